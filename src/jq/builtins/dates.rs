//! Builtins on dates. jq holds a date as seconds since 1970, or as an array of its fields.

use super::calendar::{BrokenDownTime, Zone};
use super::math::float_of;
use super::strings::text_of;
use super::{date_parsing, date_printing};
use crate::jq::error::{JqError, Outcome, value_error};
use crate::jq::term::Builtin;
use crate::jq::term::Native::{One, Plain};
use crate::jq::value::{JqValue, ValueView};

/// Beyond this many seconds, the year does not fit C's `int`.
const LATEST: f64 = 6.7e16;

pub const BUILTINS: &[Builtin] = &[
    ("now", Plain(|_| Ok((jiff::Timestamp::now().as_microsecond() as f64 / 1e6).into()))),
    ("gmtime", Plain(|seconds| break_down(&seconds, |_| 0))),
    ("localtime", Plain(|seconds| break_down(&seconds, |at| Zone::local_at(at).offset))),
    (
        "mktime",
        Plain(|fields| match time_of(&fields)?.seconds() {
            // C's `timegm` reports failure with these, so jq takes them for one.
            -2 | -1 => Err(JqError::new("invalid gmtime representation")),
            seconds => Ok(JqValue::Integer(seconds)),
        }),
    ),
    ("strftime", One(|date, format| print(&date, &format, BrokenDownTime::seconds, |_| Zone::universal()))),
    ("strflocaltime", One(|date, format| print(&date, &format, Zone::instant_of, Zone::local_at))),
    (
        "strptime",
        One(|text, format| {
            let parsed = date_parsing::parse(text_of(&text)?, text_of(&format)?);
            let (time, rest) =
                parsed.ok_or_else(|| JqError::new(format!("date {text} does not match format {format}")))?;
            Ok(fields_of(&time, 0.0).into_iter().chain((!rest.is_empty()).then(|| rest.into())).collect())
        }),
    ),
];

fn seconds_of(value: &JqValue) -> Outcome<i64> {
    let seconds = Some(float_of(value)?).filter(|seconds| seconds.abs() < LATEST);
    seconds.map(|seconds| seconds as i64).ok_or_else(|| value_error(value, "is beyond the range of dates"))
}

fn break_down(value: &JqValue, offset_at: fn(i64) -> i64) -> Outcome {
    let (seconds, exact) = (seconds_of(value)?, float_of(value)?);
    Ok(fields_of(&BrokenDownTime::at(seconds + offset_at(seconds)), exact - libm::floor(exact))
        .into_iter()
        .collect())
}

fn fields_of(time: &BrokenDownTime, fraction: f64) -> [JqValue; 8] {
    let BrokenDownTime { year, month, day, hour, minute, second, weekday, day_of_year } = *time;
    let mut fields = [year, month, day, hour, minute, second, weekday, day_of_year].map(JqValue::Integer);
    fields[5] = (second as f64 + fraction).into();
    fields
}

fn time_of(array: &JqValue) -> Outcome<BrokenDownTime> {
    let is_date = matches!(array.view(), ValueView::Array);
    let (items, mut fields) = (array.items(), [1900, 0, 0, 0, 0, 0, 0, 0]);
    if !is_date
        || items.members.iter().take(fields.len()).any(|item| item.as_number().is_none() || item.is_nan())
    {
        return Err(value_error(array, "is not a parsed datetime"));
    }
    for (field, item) in fields.iter_mut().zip(&items.members) {
        *field = i64::from(float_of(item)? as i32);
    }
    let [year, month, day, hour, minute, second, weekday, day_of_year] = fields;
    Ok(BrokenDownTime { year, month, day, hour, minute, second, weekday, day_of_year })
}

fn print(
    date: &JqValue,
    format: &JqValue,
    instant_of: fn(&BrokenDownTime) -> i64,
    zone_at: fn(i64) -> Zone,
) -> Outcome {
    let seconds = if date.as_number().is_some() { seconds_of(date)? } else { instant_of(&time_of(date)?) };
    let zone = &zone_at(seconds);
    let text = date_printing::print(&BrokenDownTime::at(seconds + zone.offset), zone, text_of(format)?);
    text.map(JqValue::from).ok_or_else(|| value_error(format, "asks for too wide a field"))
}
