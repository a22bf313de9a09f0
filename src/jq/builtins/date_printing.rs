//! `strftime`: from a date and a format to text, with the GNU C library's conversions and flags, in English.

use super::calendar::{BrokenDownTime, MONTHS, WEEKDAYS, Zone, expansion};

const WIDEST_FIELD: usize = 1024;

enum Field {
    /// With its usual width and padding.
    Number(i64, usize, char),
    Text(String),
    /// Hours and minutes, as one number with a sign.
    Offset(i64),
}

/// `None` if a field is too wide.
pub fn print(time: &BrokenDownTime, zone: &Zone, format: &str) -> Option<String> {
    let (mut printed, mut rest) = (String::new(), format);
    while let Some((before, after)) = rest.split_once('%') {
        let (flags, after) = split_while(after, |c| "_-0^#".contains(c));
        let (width, after) = split_while(after, |c| c.is_ascii_digit());
        let width =
            if width.is_empty() { 0 } else { width.parse().ok().filter(|&width| width <= WIDEST_FIELD)? };
        let (modifier, after) = after.split_at(usize::from(after.starts_with(['E', 'O'])));
        let (conversion, after) = after.split_at(after.ceil_char_boundary(1));
        let known = conversion
            .chars()
            .next()
            .filter(|&c| takes_modifier(c, modifier))
            .and_then(|c| field(time, zone, c));
        // What is no conversion stays as it is written.
        let field =
            known.unwrap_or_else(|| Field::Text(rest[before.len()..rest.len() - after.len()].to_owned()));
        printed.extend([before, &lay_out(field, conversion, flags, width)]);
        rest = after;
    }
    Some(printed + rest)
}

fn split_while(text: &str, is_taken: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !is_taken(c)).unwrap_or(text.len()))
}

fn takes_modifier(conversion: char, modifier: &str) -> bool {
    match modifier {
        "E" => "cCnpPrRstTuxXyYzZ%".contains(conversion),
        "O" => !"aAcDFxXY".contains(conversion),
        _ => true,
    }
}

fn lay_out(field: Field, conversion: &str, flags: &str, width: usize) -> String {
    let padding = flags.chars().rfind(|flag| "_-0".contains(*flag));
    let text = match field {
        Field::Number(number, usual, usual_padding) => {
            match (padding.unwrap_or(usual_padding), width.max(usual)) {
                ('0', width) => format!("{number:0width$}"),
                ('_', width) => format!("{number:width$}"),
                _ => number.to_string(),
            }
        }
        Field::Offset(offset) => {
            let sign = Field::Text(if offset < 0 { "-" } else { "+" }.to_owned());
            return [sign, Field::Number(offset.abs(), 4, '0')]
                .map(|part| lay_out(part, conversion, flags, width))
                .concat();
        }
        Field::Text(text) => match conversion {
            "P" => text,
            "p" | "Z" if flags.contains('#') => text.to_ascii_lowercase(),
            "a" | "A" | "b" | "B" | "h" if flags.contains('#') => text.to_ascii_uppercase(),
            _ if flags.contains('^') => text.to_ascii_uppercase(),
            _ => text,
        },
    };
    if padding == Some('0') { format!("{text:0>width$}") } else { format!("{text:>width$}") }
}

fn field(time: &BrokenDownTime, zone: &Zone, conversion: char) -> Option<Field> {
    let text = |text: &str| Field::Text(text.to_owned());
    let two_digits = |number| Field::Number(number, 2, '0');
    let (weekday, month) = (WEEKDAYS[time.weekday as usize], MONTHS[time.month as usize]);
    let (clock_hour, days_since_monday) = ((time.hour + 11) % 12 + 1, (time.weekday + 6) % 7);
    // An ISO week belongs to the year of its Thursday.
    let thursday =
        || BrokenDownTime::at(BrokenDownTime { day: time.day - days_since_monday + 3, ..*time }.seconds());
    Some(match conversion {
        'a' => text(&weekday[..3]),
        'A' => text(weekday),
        'b' | 'h' => text(&month[..3]),
        'B' => text(month),
        'C' => Field::Number(time.year.div_euclid(100), 1, '0'),
        'd' => two_digits(time.day),
        'e' => Field::Number(time.day, 2, '_'),
        'g' => two_digits(thursday().year.rem_euclid(100)),
        'G' => Field::Number(thursday().year, 1, '0'),
        'H' => two_digits(time.hour),
        'I' => two_digits(clock_hour),
        'j' => Field::Number(time.day_of_year + 1, 3, '0'),
        'k' => Field::Number(time.hour, 2, '_'),
        'l' => Field::Number(clock_hour, 2, '_'),
        'm' => two_digits(time.month + 1),
        'M' => two_digits(time.minute),
        'n' => text("\n"),
        'p' => text(if time.hour < 12 { "AM" } else { "PM" }),
        'P' => text(if time.hour < 12 { "am" } else { "pm" }),
        's' => Field::Text((time.seconds() - zone.offset).to_string()),
        'S' => two_digits(time.second),
        't' => text("\t"),
        'u' => Field::Number(days_since_monday + 1, 1, '0'),
        'U' => two_digits((time.day_of_year + 7 - time.weekday) / 7),
        'V' => two_digits(thursday().day_of_year / 7 + 1),
        'w' => Field::Number(time.weekday, 1, '0'),
        'W' => two_digits((time.day_of_year + 7 - days_since_monday) / 7),
        'y' => two_digits(time.year.rem_euclid(100)),
        'Y' => Field::Number(time.year, 1, '0'),
        'z' => Field::Offset(zone.offset / 3600 * 100 + zone.offset / 60 % 60),
        'Z' => text(&zone.name),
        '%' => text("%"),
        _ => Field::Text(print(time, zone, expansion(conversion)?)?),
    })
}
