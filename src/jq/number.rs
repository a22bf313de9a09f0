//! jq's numbers. One that is written keeps its digits until it is computed with, and whole numbers
//! are exact as far as 64 bits go.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;

use crate::syntax::scalar::{self, ScalarSchema};

#[derive(Clone)]
pub enum JqNumber<'a> {
    Integer(i64),
    Float(f64),
    /// As JSON spells it.
    Written(Cow<'a, str>),
}

impl<'a> JqNumber<'a> {
    /// `decimal` is a JSON number.
    #[inline]
    pub fn read(decimal: Cow<'a, str>) -> Self {
        decimal.parse().ok().filter(|_| decimal != "-0").map_or(Self::Written(decimal), Self::Integer)
    }

    /// Takes what jq does, which is more than JSON: `+1`, `01`, `1.`, `.5`, `nan` and `infinity`.
    pub fn parse(text: &'a str) -> Option<Self> {
        let float: f64 = text.parse().ok()?;
        let decimal = scalar::Number::parse(text, ScalarSchema::Core).map(scalar::Number::to_decimal);
        Some(decimal.map_or(Self::Float(float), Self::read))
    }

    #[inline]
    pub fn to_float(&self) -> f64 {
        match self {
            Self::Integer(integer) => *integer as f64,
            Self::Float(float) => *float,
            Self::Written(decimal) => decimal.parse().unwrap_or(f64::NAN),
        }
    }

    /// Rounded towards zero, and clamped.
    pub fn to_integer(&self) -> i64 {
        if let Self::Integer(integer) = self { *integer } else { self.to_float() as i64 }
    }

    /// A total order, in which NaN is the least.
    pub fn compare(&self, other: &Self) -> Ordering {
        if let (Self::Integer(left), Self::Integer(right)) = (self, other) {
            return left.cmp(right);
        }
        let (left, right) = (self.to_float(), other.to_float());
        let exactly = |number: &Self| number.spelling().parse::<BigInt>().ok();
        match left.partial_cmp(&right) {
            Some(Ordering::Equal) if left.abs() >= 9e15 => {
                exactly(self).zip(exactly(other)).map_or(Ordering::Equal, |(left, right)| left.cmp(&right))
            }
            Some(order) => order,
            None => right.is_nan().cmp(&left.is_nan()),
        }
    }

    /// As jq prints it.
    pub fn spelling(&self) -> Cow<'_, str> {
        match self {
            Self::Integer(integer) => integer.to_string().into(),
            Self::Float(float) if float.is_nan() => "null".into(),
            Self::Float(float) => spell_float(float.clamp(f64::MIN, f64::MAX)).into(),
            Self::Written(decimal) => Cow::Borrowed(decimal),
        }
    }
}

/// The shortest digits, with an exponent where jq has one.
fn spell_float(float: f64) -> String {
    let scientific = format!("{float:e}");
    let (mantissa, power) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let (power, digits) =
        (power.parse::<i32>().unwrap_or(0), mantissa.bytes().filter(u8::is_ascii_digit).count() as i32);
    if power < -4 || power >= digits + 15 { format!("{mantissa}e{power:+03}") } else { float.to_string() }
}
