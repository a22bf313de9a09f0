//! From a scalar's text and tag to its type and value, by the 1.2 core schema or by YAML 1.1's.

use super::Number;
use super::version::ScalarSchema;
use crate::text::{Error, Result, quoted};

pub const CORE_TAG_PREFIX: &str = "tag:yaml.org,2002:";

/// Whether a tag, by its full name, says more than one of the types that JSON has too.
pub fn is_custom_tag(tag: &str) -> bool {
    let name = tag.strip_prefix(CORE_TAG_PREFIX);
    tag != "!" && !matches!(name, Some("str" | "int" | "float" | "bool" | "null" | "map" | "seq" | "merge"))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TypedScalar<'a> {
    Null,
    Bool(bool),
    Number(Number<'a>),
    /// An infinity, or not a number.
    NonFinite(f64),
    Text,
}

impl ScalarSchema {
    /// The value of a plain scalar with no tag.
    #[inline]
    pub fn read_plain(self, text: &str) -> TypedScalar<'_> {
        match text.as_bytes().first() {
            Some(b'0'..=b'9') => Number::parse(text, self).map_or(TypedScalar::Text, TypedScalar::Number),
            Some(b':'..) if text.len() > "false".len() => TypedScalar::Text,
            _ => self.read_word(text),
        }
    }

    fn read_word(self, text: &str) -> TypedScalar<'_> {
        match text {
            "" | "~" | "null" | "Null" | "NULL" => TypedScalar::Null,
            "true" | "True" | "TRUE" => TypedScalar::Bool(true),
            "false" | "False" | "FALSE" => TypedScalar::Bool(false),
            "y" | "Y" | "yes" | "Yes" | "YES" | "on" | "On" | "ON" if self == Self::Yaml11 => {
                TypedScalar::Bool(true)
            }
            "n" | "N" | "no" | "No" | "NO" | "off" | "Off" | "OFF" if self == Self::Yaml11 => {
                TypedScalar::Bool(false)
            }
            ".inf" | ".Inf" | ".INF" | "+.inf" | "+.Inf" | "+.INF" => TypedScalar::NonFinite(f64::INFINITY),
            "-.inf" | "-.Inf" | "-.INF" => TypedScalar::NonFinite(f64::NEG_INFINITY),
            ".nan" | ".NaN" | ".NAN" => TypedScalar::NonFinite(f64::NAN),
            _ => Number::parse(text, self).map_or(TypedScalar::Text, TypedScalar::Number),
        }
    }

    /// The value of any scalar, given its resolved tag. It is an error for the text not to fit the tag.
    pub fn read<'a>(self, is_plain: bool, text: &'a str, tag: Option<&str>) -> Result<TypedScalar<'a>> {
        let Some(tag) = tag else {
            return Ok(if is_plain { self.read_plain(text) } else { TypedScalar::Text });
        };
        let Some(name @ ("null" | "bool" | "int" | "float")) = tag.strip_prefix(CORE_TAG_PREFIX) else {
            return Ok(TypedScalar::Text);
        };
        // With the type stated, a spelling from the other schema is not ambiguous.
        let other = if self == Self::Core { Self::Yaml11 } else { Self::Core };
        let mut readings = [self, other].into_iter().map(|schema| schema.read_plain(text.trim_ascii()));
        let value = readings.find(|value| match value {
            TypedScalar::Null => name == "null",
            TypedScalar::Bool(_) => name == "bool",
            TypedScalar::Number(number) => name == "float" || (name == "int" && number.is_integer()),
            TypedScalar::NonFinite(_) => name == "float",
            TypedScalar::Text => false,
        });
        value.ok_or_else(|| Error::new(format!("{} is not a valid !!{name}", quoted(text))))
    }
}
