//! A scalar as yq sees it: a text and a type. A number is read from the text only to compute with it.

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;

use crate::syntax::scalar::{ScalarSchema, TypedScalar, spell_float};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Null,
    Bool,
    Int,
    Float,
    String,
    Timestamp,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scalar {
    pub text: Arc<str>,
    pub type_: Type,
}

#[derive(Clone)]
pub enum YqNumber {
    Int(BigInt),
    Float(f64),
}

impl Type {
    const TAGS: [(Self, &str); 6] = [
        (Self::Null, "!!null"),
        (Self::Bool, "!!bool"),
        (Self::Int, "!!int"),
        (Self::Float, "!!float"),
        (Self::String, "!!str"),
        (Self::Timestamp, "!!timestamp"),
    ];

    pub fn tag(self) -> &'static str {
        Self::TAGS[self as usize].1
    }

    pub fn of_tag(tag: &str) -> Option<Self> {
        Self::TAGS.iter().find(|(_, own)| *own == tag).map(|&(type_, _)| type_)
    }

    /// The type of a text that has neither quotes nor a tag.
    pub fn of_plain(text: &str, schema: ScalarSchema) -> Self {
        match schema.read_plain(text) {
            TypedScalar::Null => Self::Null,
            TypedScalar::Bool(_) => Self::Bool,
            TypedScalar::Number(number) if number.is_integer() => Self::Int,
            TypedScalar::Number(_) | TypedScalar::NonFinite(_) => Self::Float,
            TypedScalar::Text if is_timestamp(text) => Self::Timestamp,
            TypedScalar::Text => Self::String,
        }
    }
}

fn is_timestamp(text: &str) -> bool {
    let starts_with_year = matches!(text.as_bytes(), [b'0'..=b'9', _, _, _, b'-', ..]);
    starts_with_year
        && if text.contains(['T', 't']) {
            text.parse::<jiff::Timestamp>().is_ok()
        } else {
            text.parse::<jiff::civil::DateTime>().is_ok()
        }
}

impl Scalar {
    pub fn string(text: &str) -> Self {
        Self { text: text.into(), type_: Type::String }
    }

    pub fn plain(text: &str) -> Self {
        Self { text: text.into(), type_: Type::of_plain(text, ScalarSchema::Core) }
    }

    pub fn null() -> Self {
        Self { text: "null".into(), type_: Type::Null }
    }

    pub fn is_string(&self) -> bool {
        self.type_ == Type::String
    }

    pub fn is_truthy(&self) -> bool {
        match self.type_ {
            Type::Bool => ["true", "yes", "y", "on"].iter().any(|word| self.text.eq_ignore_ascii_case(word)),
            type_ => type_ != Type::Null,
        }
    }

    pub fn number(&self) -> Option<YqNumber> {
        // Only a document that is YAML 1.1 gives a number the other spellings.
        let read = |schema: ScalarSchema| match schema.read_plain(&self.text) {
            TypedScalar::Number(number) if self.type_ == Type::Int => {
                number.to_decimal().parse().ok().map(YqNumber::Int)
            }
            TypedScalar::Number(number) => number.to_decimal().parse().ok().map(YqNumber::Float),
            TypedScalar::NonFinite(float) => Some(YqNumber::Float(float)),
            _ => None,
        };
        matches!(self.type_, Type::Int | Type::Float)
            .then(|| read(ScalarSchema::Core).or_else(|| read(ScalarSchema::Yaml11)))
            .flatten()
    }

    /// The text as a whole number, whatever the type.
    pub fn index(&self) -> Option<i64> {
        self.text.parse().ok().or_else(|| match self.number()? {
            YqNumber::Int(integer) => integer.try_into().ok(),
            YqNumber::Float(_) => None,
        })
    }

    /// A float in Go's shortest form. A whole one has no `.`, and so needs its tag in YAML.
    pub fn float(float: f64) -> Self {
        let text = match format!("{float:e}")
            .split_once('e')
            .and_then(|(digits, power)| Some((digits, power.parse::<i32>().ok()?)))
        {
            None => spell_float(float),
            Some((_, -4..21)) => float.to_string(),
            Some((digits, power)) => format!("{digits}e{power:+03}"),
        };
        Self { text: text.into(), type_: Type::Float }
    }
}

impl From<bool> for Scalar {
    fn from(truth: bool) -> Self {
        Self { text: if truth { "true" } else { "false" }.into(), type_: Type::Bool }
    }
}

impl From<i64> for Scalar {
    fn from(integer: i64) -> Self {
        Self { text: integer.to_string().into(), type_: Type::Int }
    }
}

impl From<usize> for Scalar {
    fn from(count: usize) -> Self {
        Self { text: count.to_string().into(), type_: Type::Int }
    }
}

impl YqNumber {
    pub fn to_float(&self) -> f64 {
        match self {
            Self::Int(integer) => integer.to_string().parse().unwrap_or(f64::NAN),
            Self::Float(float) => *float,
        }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Int(left), Self::Int(right)) => left.cmp(right),
            // The sum turns a negative zero into zero.
            _ => (self.to_float() + 0.0).total_cmp(&(other.to_float() + 0.0)),
        }
    }
}
