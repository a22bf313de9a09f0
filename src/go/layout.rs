//! From a time to text and back, by one of Go's layouts, which show how to write `Mon Jan 2 15:04:05 MST 2006`.

use jiff::civil::DateTime;
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};

use super::pattern::pattern;

pub const RFC_3339: &str = "2006-01-02T15:04:05Z07:00";

/// The fields of a layout, each before any that it starts with. A fraction of a second is followed by no digit.
fn fields(layout: &str) -> impl Iterator<Item = (&str, &str)> {
    let field = pattern!(
        r"January|Jan|Monday|Mon|MST|_?2006|__2|_2|002|0[1-6]|15|[1-5]|PM|pm|[-Z]07(:00:00|0000|:00|00)?|[.,](0+|9+)(?-u:\b|Z)"
    );
    let mut rest = Some(layout);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let Some(found) = field.find(text) else { return Some((text, "")) };
        let start = found.start() + usize::from(found.as_str() == "_2006");
        let end = found.end()
            - usize::from(found.as_str().starts_with(['.', ',']) && found.as_str().ends_with('Z'));
        rest = Some(&text[end..]);
        Some((&text[..start], &text[start..end]))
    })
}

/// The same field for strftime, if it has one.
fn directive(field: &str) -> Option<&'static str> {
    const DIRECTIVES: [(&str, &str); 22] = [
        ("January", "%B"),
        ("Jan", "%b"),
        ("Monday", "%A"),
        ("Mon", "%a"),
        ("2006", "%Y"),
        ("06", "%y"),
        ("01", "%m"),
        ("1", "%-m"),
        ("02", "%d"),
        ("_2", "%e"),
        ("2", "%-d"),
        ("002", "%j"),
        ("__2", "%_j"),
        ("15", "%H"),
        ("03", "%I"),
        ("3", "%-I"),
        ("04", "%M"),
        ("4", "%-M"),
        ("05", "%S"),
        ("5", "%-S"),
        ("PM", "%p"),
        ("pm", "%P"),
    ];
    DIRECTIVES.iter().find(|(own, _)| *own == field).map(|(_, directive)| *directive)
}

#[derive(Clone)]
pub struct Time {
    pub instant: Timestamp,
    offset: Offset,
    /// Such as `AEDT`, if one is known.
    abbreviation: Option<String>,
}

impl Time {
    pub fn in_zone(instant: Timestamp, zone: &TimeZone) -> Self {
        let info = zone.to_offset_info(instant);
        Self { instant, offset: info.offset(), abbreviation: Some(info.abbreviation().to_owned()) }
    }

    pub fn plus(self, nanoseconds: i64) -> Option<Self> {
        Some(Self {
            instant: self.instant.checked_add(SignedDuration::from_nanos(nanoseconds)).ok()?,
            ..self
        })
    }

    /// An abbreviation says nothing of the offset, as in Go.
    pub fn parse(layout: &str, mut text: &str) -> Option<Self> {
        let (mut parts, mut nanoseconds, mut offset, mut abbreviation) =
            (jiff::fmt::strtime::BrokenDownTime::default(), 0, Offset::UTC, Some("UTC".to_owned()));
        let (mut format, mut values) = (String::new(), String::new());
        for (literal, field) in fields(layout) {
            text = text.strip_prefix(literal)?;
            let form = match field {
                "" => break,
                "MST" => pattern!("^([A-Z]{3,5}|[-+][0-9]{2,4})"),
                "January" | "Monday" => pattern!("^[A-Za-z]+"),
                "Jan" | "Mon" => pattern!("^[A-Za-z]{3}"),
                "PM" | "pm" => pattern!("^[AaPp][Mm]"),
                "2006" => pattern!("^[0-9]{4}"),
                "002" | "__2" => pattern!("^ {0,2}[0-9]{1,3}"),
                "05" | "5" => pattern!("^[0-9]{1,2}([.,][0-9]+)?"),
                _ if field.starts_with(['.', ',']) => continue,
                _ if field.starts_with(['-', 'Z']) => pattern!("^(Z|[-+][0-9]{2}(:?[0-9]{2}){0,2})"),
                _ if field.starts_with('0') => pattern!("^[0-9]{2}"),
                _ => pattern!("^ ?[0-9]{1,2}"),
            };
            let written = form.find(text)?.as_str();
            text = &text[written.len()..];
            let (whole, fraction) = written.split_once(['.', ',']).unwrap_or((written, ""));
            if !fraction.is_empty() {
                nanoseconds = format!("{fraction:0<9.9}").parse().ok()?;
            }
            match directive(field) {
                // Go reads a weekday and does not check it.
                Some("%A" | "%a") => {}
                Some(directive) => (format, values) = (format + directive + "|", values + whole + "|"),
                None if field == "MST" => abbreviation = Some(written.to_owned()),
                None if written != "Z" => (offset, abbreviation) = (offset_of(written)?, None),
                None => {}
            }
        }
        if !format.is_empty() {
            parts = jiff::fmt::strtime::parse(format, values).ok()?;
        }
        let date = || {
            jiff::civil::Date::new(
                parts.year().unwrap_or(0),
                parts.month().unwrap_or(1),
                parts.day().unwrap_or(1),
            )
        };
        let time = jiff::civil::Time::new(
            parts.hour().unwrap_or(0),
            parts.minute().unwrap_or(0),
            parts.second().unwrap_or(0),
            nanoseconds,
        );
        let civil = DateTime::from_parts(parts.to_date().or_else(|_| date()).ok()?, time.ok()?);
        text.is_empty().then_some(Self { instant: offset.to_timestamp(civil).ok()?, offset, abbreviation })
    }

    pub fn format(&self, layout: &str) -> String {
        let civil = self.offset.to_datetime(self.instant);
        let written = |field: &str| match (directive(field), field.as_bytes()) {
            (Some(directive), _) => civil.strftime(directive).to_string(),
            (_, []) => String::new(),
            (_, b"MST") => self.abbreviation.clone().unwrap_or_else(|| self.format_offset("-0700")),
            (_, [b'-' | b'Z', ..]) => self.format_offset(field),
            _ => {
                let fraction = format!("{}{:09}", &field[..1], civil.subsec_nanosecond());
                let fraction = &fraction[..field.len().min(fraction.len())];
                if field.ends_with('9') {
                    fraction.trim_end_matches('0').trim_end_matches(['.', ','])
                } else {
                    fraction
                }
                .to_owned()
            }
        };
        fields(layout).map(|(literal, field)| literal.to_owned() + &written(field)).collect()
    }

    fn format_offset(&self, field: &str) -> String {
        let seconds = self.offset.seconds().abs();
        if seconds == 0 && field.starts_with('Z') {
            return "Z".to_owned();
        }
        let parts = [seconds / 3600, seconds / 60 % 60, seconds % 60].map(|part| format!("{part:02}"));
        let text = parts.join(if field.contains(':') { ":" } else { "" });
        format!("{}{}", if self.offset.is_negative() { '-' } else { '+' }, &text[..field.len() - 1])
    }
}

/// `written` is a sign and pairs of digits, perhaps with colons.
fn offset_of(written: &str) -> Option<Offset> {
    let digits = written[1..].replace(':', "");
    let part = |at: usize| digits.get(at..at + 2).and_then(|pair| pair.parse().ok()).unwrap_or(0);
    let seconds: i32 = part(0) * 3600 + part(2) * 60 + part(4);
    Offset::from_seconds(if written.starts_with('-') { -seconds } else { seconds }).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_comes_back_in_each_layout() {
        let time = Time::parse(RFC_3339, "2001-02-03T16:05:06.120+05:30").unwrap();
        for (layout, text) in [
            ("2006-01-02T15:04:05.999Z07:00", "2001-02-03T16:05:06.12+05:30"),
            ("Mon Jan _2 3:04PM 06 -0700", "Sat Feb  3 4:05PM 01 +0530"),
            ("January 2, 2006 at 03:04:05.000 pm", "February 3, 2001 at 04:05:06.120 pm"),
            ("20060102_150405", "20010203_160506"),
            ("2006.01.02", "2001.02.03"),
        ] {
            assert_eq!(time.format(layout), text);
            assert_eq!(Time::parse(layout, text).unwrap().format(layout), text);
        }
        assert!(Time::parse(RFC_3339, "2001-02-30T00:00:00Z").is_none());
    }
}
