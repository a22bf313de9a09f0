//! From a number's text to its parts, and to other spellings. It works on digits, never through a float.

use std::borrow::Cow;

use num_bigint::BigUint;

use super::ScalarSchema;
use crate::text::scan::{Class, Scanner};

/// A number's parts. Digits may hold YAML 1.1's `_`, and in base 60 its `:`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number<'a> {
    written: &'a str,
    radix: u32,
    whole: &'a str,
    /// After the point, if there is one.
    fraction: Option<&'a str>,
    /// With its `e`.
    exponent: &'a str,
}

/// The length of the JSON number that starts `text`.
#[inline(always)]
pub fn json_number_length(text: &[u8]) -> Option<usize> {
    let digits_from = |from: usize| {
        let count = text.get(from..)?.iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then_some(from + count)
    };
    let start = usize::from(text.first() == Some(&b'-'));
    let mut end = if text.get(start) == Some(&b'0') { start + 1 } else { digits_from(start)? };
    if text.get(end) == Some(&b'.') {
        end = digits_from(end + 1)?;
    }
    if matches!(text.get(end), Some(b'e' | b'E')) {
        end = digits_from(end + 1 + usize::from(matches!(text.get(end + 1), Some(b'+' | b'-'))))?;
    }
    Some(end)
}

/// [`json_number_length`] without the exponent, and without a branch on each digit. `None` too if the number is long.
#[inline(always)]
pub fn decimal_length(scanner: impl Scanner, block: &[u8; 32]) -> Option<usize> {
    let from = |least: u8| scanner.mask32(block, Class::of(b"").or_from(least));
    let sign = usize::from(block[0] == b'-');
    let stops = (!from(b'0') | from(b'9' + 1)) & !(sign as u32);
    let whole_end = stops.trailing_zeros() as usize;
    let fraction_end = (stops & stops.wrapping_sub(1)).trailing_zeros() as usize;
    let has_point = *block.get(whole_end)? == b'.';
    let (last_start, end) = if has_point { (whole_end + 1, fraction_end) } else { (sign, whole_end) };
    let has_good_start = (whole_end == sign + 1) | ((whole_end > sign) & (block[sign] != b'0'));
    (has_good_start & (last_start < end) & (end < block.len())).then_some(end)
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['-', '+']).unwrap_or(text)
}

fn is_decimal(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Digits with underscores among them.
fn is_grouped(text: &str, radix: u32) -> bool {
    text.chars().all(|c| c == '_' || c.is_digit(radix))
}

impl<'a> Number<'a> {
    #[inline]
    pub fn parse(written: &'a str, schema: ScalarSchema) -> Option<Self> {
        // Most numbers are digits, with at most a point among them.
        let (whole, rest) = written.split_at(written.bytes().take_while(u8::is_ascii_digit).count());
        let fraction = rest.strip_prefix('.');
        if schema == ScalarSchema::Core && !whole.is_empty() && fraction.map_or(rest.is_empty(), is_decimal) {
            return Some(Self { written, radix: 10, whole, fraction, exponent: "" });
        }
        Self::parse_any(written, schema)
    }

    fn parse_any(written: &'a str, schema: ScalarSchema) -> Option<Self> {
        let magnitude = unsigned(written);
        let radix = match (magnitude.as_bytes(), schema) {
            ([b'0', b'x', ..], _) => 16,
            ([b'0', b'o', ..], ScalarSchema::Core) => 8,
            ([b'0', b'b', ..], ScalarSchema::Yaml11) => 2,
            ([b'0'..=b'9' | b'.', ..], _) => return Self::decimal(written, schema),
            _ => return None,
        };
        let whole = &magnitude[2..];
        let is_allowed =
            schema == ScalarSchema::Yaml11 || (magnitude.len() == written.len() && !whole.contains('_'));
        let is_valid = is_allowed && is_grouped(whole, radix) && whole.bytes().any(|byte| byte != b'_');
        is_valid.then_some(Self { written, radix, whole, fraction: None, exponent: "" })
    }

    fn decimal(written: &'a str, schema: ScalarSchema) -> Option<Self> {
        let magnitude = unsigned(written);
        let (mantissa, exponent) = magnitude
            .split_at(magnitude.bytes().position(|byte| byte | 0x20 == b'e').unwrap_or(magnitude.len()));
        let (whole, fraction) = match mantissa.bytes().position(|byte| byte == b'.') {
            Some(point) => (&mantissa[..point], Some(&mantissa[point + 1..])),
            None => (mantissa, None),
        };
        let power = exponent.get(1..).map(unsigned);
        let starts_with_digit =
            mantissa.strip_prefix('.').unwrap_or(mantissa).starts_with(|c: char| c.is_ascii_digit());
        if !starts_with_digit || power.is_some_and(|power| power.is_empty() || !is_decimal(power)) {
            return None;
        }
        let number = Self { written, radix: 10, whole, fraction, exponent };
        match schema {
            ScalarSchema::Core => (is_decimal(whole) && fraction.is_none_or(is_decimal)).then_some(number),
            ScalarSchema::Yaml11 => number.under_yaml_11(),
        }
    }

    /// In YAML 1.1 a leading zero means octal, colons mean base 60, and an exponent needs a
    /// point and a sign.
    fn under_yaml_11(mut self) -> Option<Self> {
        let mut places = self.whole.split(':');
        let first = places.next()?;
        let is_octal = self.fraction.is_none() && first.starts_with('0');
        let is_place = |place: &str| matches!(place.as_bytes(), [b'0'..=b'9'] | [b'0'..=b'5', b'0'..=b'9']);
        let has_good_exponent =
            self.fraction.is_some() && matches!(self.exponent.as_bytes(), [_, b'+' | b'-', ..]);
        let is_valid = if first.len() < self.whole.len() {
            self.radix = 60;
            !is_octal && self.exponent.is_empty() && is_grouped(first, 10) && places.all(is_place)
        } else {
            self.radix = if is_octal { 8 } else { 10 };
            is_grouped(first, self.radix) && (self.exponent.is_empty() || has_good_exponent)
        };
        (is_valid && self.fraction.is_none_or(|fraction| is_grouped(fraction, 10))).then_some(self)
    }

    pub fn is_integer(self) -> bool {
        self.fraction.is_none() && self.exponent.is_empty()
    }

    /// The same value as JSON spells it, which is also what Rust's `parse` reads.
    #[inline]
    pub fn to_decimal(self) -> Cow<'a, str> {
        let is_json = json_number_length(self.written.as_bytes()) == Some(self.written.len());
        if is_json { self.written.into() } else { self.respelt().into() }
    }

    fn respelt(self) -> String {
        let sign = if self.written.starts_with('-') { "-" } else { "" };
        let digits = self.whole.replace('_', "");
        let whole = match self.radix {
            10 => digits.trim_start_matches('0').to_owned(),
            60 => sexagesimal(&digits).to_string(),
            radix => BigUint::parse_bytes(digits.as_bytes(), radix).unwrap_or_default().to_string(),
        };
        let fraction =
            self.fraction.map(|digits| format!(".{:0<1}", digits.replace('_', ""))).unwrap_or_default();
        format!("{sign}{whole:0<1}{fraction}{}", self.exponent)
    }

    /// The one spelling of this value: digits for an integer, and digits with an exponent for a float.
    pub fn to_canonical(self) -> Cow<'a, str> {
        let decimal = self.to_decimal();
        if self.is_integer() {
            return if decimal == "-0" { "0".into() } else { decimal };
        }
        let (mantissa, power) = decimal.split_once(['e', 'E']).unwrap_or((&decimal, "0"));
        let (whole, fraction) = unsigned(mantissa).split_once('.').unwrap_or((unsigned(mantissa), ""));
        let digits = format!("{whole}{fraction}");
        let significant = digits.trim_end_matches('0');
        let Ok(power) = power.parse::<i64>() else { return decimal };
        let power = if significant.is_empty() {
            0
        } else {
            i128::from(power) + whole.len() as i128 - significant.len() as i128
        };
        let sign = if mantissa.starts_with('-') { "-" } else { "" };
        format!("{sign}{:0<1}e{power}", significant.trim_start_matches('0')).into()
    }

    /// The number as it is written, less what is no digit and says nothing: `+`, `_` and the case of `e`.
    pub(super) fn digits(self) -> Cow<'a, str> {
        if self.written.contains(['+', '_', 'E']) {
            return self.written.replace(['+', '_'], "").replace('E', "e").into();
        }
        self.written.into()
    }

    /// The same value, spelt so that YAML 1.1 and 1.2 agree on it.
    pub fn to_portable(self) -> String {
        with_full_exponent(&self.to_decimal())
    }
}

fn sexagesimal(digits: &str) -> BigUint {
    let mut places = digits.split(':');
    let first =
        places.next().and_then(|first| BigUint::parse_bytes(first.as_bytes(), 10)).unwrap_or_default();
    let rest: Vec<u8> = places.map(|place| place.parse().unwrap_or(0)).collect();
    first * BigUint::from(60_u8).pow(rest.len() as u32)
        + BigUint::from_radix_be(&rest, 60).unwrap_or_default()
}

/// YAML 1.1 takes an exponent only after a point, and with a sign.
fn with_full_exponent(decimal: &str) -> String {
    let Some(at) = decimal.bytes().position(|byte| byte | 0x20 == b'e') else { return decimal.to_owned() };
    let (mantissa, power) = (&decimal[..at], &decimal[at + 1..]);
    if mantissa.contains('.') && power.starts_with(['+', '-']) {
        return decimal.to_owned();
    }
    let point = if mantissa.contains('.') { "" } else { ".0" };
    let sign = if power.starts_with(['+', '-']) { "" } else { "+" };
    format!("{mantissa}{point}e{sign}{power}")
}

/// The shortest text that reads back as `float` under both schemas.
pub fn spell_float<F: Into<f64> + Copy + std::fmt::Debug>(float: F) -> String {
    match float.into() {
        f64::INFINITY => ".inf".to_owned(),
        f64::NEG_INFINITY => "-.inf".to_owned(),
        wide if wide.is_nan() => ".nan".to_owned(),
        _ => with_full_exponent(&format!("{float:?}")),
    }
}
