//! Durations and times as Go and the API server read them: a text in, and nanoseconds or an instant out.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;

use super::pattern::pattern;

const SECOND: i64 = 1_000_000_000;
/// Each unit's length and its names. The last name may go on, as in `seconds`.
const UNITS: [(i64, &[&str]); 8] = [
    (1, &["ns", "nano"]),
    (1_000, &["us", "µs", "μs", "micro"]),
    (1_000_000, &["ms", "milli"]),
    (SECOND, &["s", "sec"]),
    (60 * SECOND, &["m", "min"]),
    (3_600 * SECOND, &["h", "hr", "hour"]),
    (86_400 * SECOND, &["d", "day"]),
    (604_800 * SECOND, &["w", "wk", "week"]),
];

/// Go's own form, such as `-1h30.5m`.
pub fn duration(text: &str) -> Option<i64> {
    let magnitude = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (mut rest, mut total) = (if magnitude == "0" { "0s" } else { magnitude }, 0_i64);
    loop {
        let (term, [whole, fraction, unit]) =
            pattern!(r"^([0-9]*)\.?([0-9]*)(ns|us|µs|μs|ms|s|m|h)").captures(rest)?.extract();
        let &(length, _) = UNITS.iter().find(|(_, names)| names.contains(&unit))?;
        let whole: i64 = if whole.is_empty() && !fraction.is_empty() { 0 } else { whole.parse().ok()? };
        let part = format!("0.{fraction}").parse::<f64>().ok()? * length as f64;
        total = total.checked_add(whole.checked_mul(length)?)?.checked_add(part.round() as i64)?;
        rest = &rest[term.len()..];
        if rest.is_empty() {
            return Some(if text.starts_with('-') { -total } else { total });
        }
    }
}

/// The format `duration`. Besides Go's form, it adds up whatever looks like `3 days` anywhere in the text.
pub fn loose_duration(text: &str) -> Option<i64> {
    duration(text).or_else(|| {
        let terms = pattern!(r"([0-9]+)\s*([A-Za-zµ]+)").captures_iter(text).filter_map(|term| {
            let unit = term[2].to_lowercase();
            let is_named = |names: &[&str]| {
                names.contains(&&*unit) || names.last().is_some_and(|long| unit.starts_with(long))
            };
            let (length, _) = UNITS.iter().find(|(_, names)| is_named(names))?;
            Some(term[1].parse::<i64>().ok()?.wrapping_mul(*length))
        });
        terms.reduce(i64::wrapping_add)
    })
}

pub fn date(text: &str) -> Option<Date> {
    pattern!("^[0-9]{4}-[0-9]{2}-[0-9]{2}$").is_match(text).then(|| text.parse().ok())?
}

/// RFC 3339, with no leap second.
pub fn is_date_time(text: &str) -> bool {
    let time = pattern!(r"^(?i)([01][0-9]|2[0-3])(:[0-5][0-9]){2}(.[0-9]+)?(z|[+-][0-9]{2}:[0-9]{2})$");
    text.split_once(['T', 't']).is_some_and(|(day, rest)| date(day).is_some() && time.is_match(rest))
}

/// A date stands for its first instant in UTC.
pub fn instant(text: &str) -> Option<Timestamp> {
    match date(text) {
        Some(day) => Offset::UTC.to_timestamp(day.into()).ok(),
        None => is_date_time(text).then(|| text.parse().ok())?,
    }
}
