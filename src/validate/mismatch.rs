//! What is wrong with a value, as data that can be compared and merged before it is put into words.

use jsonschema::JsonType;
use serde_json::Value;

use super::locator::Site;

#[derive(Clone, PartialEq)]
pub struct Mismatch {
    pub site: Site,
    pub cause: Cause,
    /// The key is at fault, and not its value.
    pub is_of_key: bool,
}

#[derive(Clone, PartialEq)]
pub enum Cause {
    /// Any one of these would do.
    Expected(Vec<Want>),
    /// A mapping needs one of these keys.
    Missing(Vec<String>),
    /// A key that the schema does not know, with the nearest that it does.
    Unknown {
        nearest: Option<String>,
        is_named_by_schema: bool,
    },
    /// The schema allows nothing here.
    Forbidden,
    Other(String),
}

#[derive(Clone, PartialEq)]
pub enum Want {
    Type(JsonType),
    Value(Value),
    Pattern(String),
    Format(String),
}

impl Mismatch {
    pub fn depth(&self) -> usize {
        self.site.steps.len()
    }

    pub fn wants(&self) -> Option<&[Want]> {
        if let Cause::Expected(wants) = &self.cause { Some(wants) } else { None }
    }
}

impl Want {
    /// The type of the values that would do. An integer counts as a number.
    pub fn json_type(&self) -> JsonType {
        match self {
            Self::Type(JsonType::Integer) => JsonType::Number,
            Self::Type(wanted) => *wanted,
            Self::Value(value) => JsonType::from(value),
            Self::Pattern(_) | Self::Format(_) => JsonType::String,
        }
    }
}

/// Adds those of `more` that `list` lacks.
pub fn extend_distinct<T: Clone + PartialEq>(list: &mut Vec<T>, more: &[T]) {
    let known = list.len();
    for item in more {
        if !list[..known].contains(item) {
            list.push(item.clone());
        }
    }
}
