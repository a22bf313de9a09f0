//! The standard traits of a [`JqValue`]: conversions from Rust's types, and jq's equality and order.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use super::number::JqNumber;
use super::value::{Entries, JqValue, OwnedCollection, ValueView};
use crate::runtime::stack::deeper;

impl From<bool> for JqValue {
    fn from(truth: bool) -> Self {
        Self::Bool(truth)
    }
}

impl From<usize> for JqValue {
    fn from(count: usize) -> Self {
        Self::Integer(count as i64)
    }
}

impl From<f64> for JqValue {
    fn from(float: f64) -> Self {
        let is_whole = float.abs() < 9e15 && (float as i64 as f64).to_bits() == float.to_bits();
        if is_whole { Self::Integer(float as i64) } else { Self::Float(float) }
    }
}

impl From<JqNumber<'_>> for JqValue {
    fn from(number: JqNumber<'_>) -> Self {
        match number {
            JqNumber::Integer(integer) => Self::Integer(integer),
            JqNumber::Float(float) => float.into(),
            JqNumber::Written(digits) => Self::Written(Rc::new(digits.into_owned())),
        }
    }
}

impl From<String> for JqValue {
    fn from(text: String) -> Self {
        Self::String(Rc::new(text))
    }
}

impl From<&str> for JqValue {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<Entries> for JqValue {
    fn from(members: Entries) -> Self {
        Self::Object(Rc::new(OwnedCollection { members, origin: None }))
    }
}

impl FromIterator<Self> for JqValue {
    fn from_iter<I: IntoIterator<Item = Self>>(items: I) -> Self {
        Self::array(items.into_iter().collect())
    }
}

impl JqValue {
    /// What `tostring` gives.
    pub fn into_string(self) -> Self {
        if self.as_str().is_some() { self } else { Self::from(self.to_string()).traced_to(&self) }
    }

    /// Whether this is the very same value, and not just an equal one.
    pub fn is_identical(&self, other: &Self) -> bool {
        match (self.untraced(), other.untraced()) {
            (Self::Node(left), Self::Node(right)) if left == right => true,
            (Self::String(left), Self::String(right)) | (Self::Written(left), Self::Written(right)) => {
                Rc::ptr_eq(left, right)
            }
            (Self::Array(left), Self::Array(right)) => Rc::ptr_eq(left, right),
            (Self::Object(left), Self::Object(right)) => Rc::ptr_eq(left, right),
            (Self::Amended(left), Self::Amended(right)) => Rc::ptr_eq(left, right),
            // These are copied, so equality is all that can be known.
            (Self::Integer(_), Self::Integer(_)) | (Self::Float(_), Self::Float(_)) => self == other,
            _ => matches!(self.view(), ValueView::Null | ValueView::Bool(_)) && self == other,
        }
    }

    pub fn is_nan(&self) -> bool {
        matches!(self.untraced(), Self::Float(_) | Self::Node(_))
            && matches!(self.view(), ValueView::Number(JqNumber::Float(float)) if float.is_nan())
    }
}

impl PartialEq for JqValue {
    fn eq(&self, other: &Self) -> bool {
        match (self.view(), other.view()) {
            (ValueView::Null, ValueView::Null) => true,
            (ValueView::Bool(left), ValueView::Bool(right)) => left == right,
            (ValueView::Number(left), ValueView::Number(right)) => {
                left.compare(&right).is_eq() && !self.is_nan()
            }
            (ValueView::String(left), ValueView::String(right)) => left == right,
            (ValueView::Array, ValueView::Array) => {
                self.is_identical(other) || deeper(|| self.items().members == other.items().members)
            }
            (ValueView::Object, ValueView::Object) => {
                self.is_identical(other) || deeper(|| self.entries().members == other.entries().members)
            }
            _ => false,
        }
    }
}

impl Eq for JqValue {}

impl PartialOrd for JqValue {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for JqValue {
    /// jq's order: by type, then by content. Objects go by their sorted keys, and then by their values.
    fn cmp(&self, other: &Self) -> Ordering {
        let rank = |view: &ValueView<'_>| match view {
            ValueView::Null => 0,
            ValueView::Bool(truth) => 1 + u8::from(*truth),
            ValueView::Number(_) => 3,
            ValueView::String(_) => 4,
            ValueView::Array => 5,
            ValueView::Object => 6,
        };
        match (self.view(), other.view()) {
            (ValueView::Number(left), ValueView::Number(right)) => left.compare(&right),
            (ValueView::String(left), ValueView::String(right)) => left.cmp(right),
            (ValueView::Array, ValueView::Array) => {
                deeper(|| self.items().members.cmp(&other.items().members))
            }
            (ValueView::Object, ValueView::Object) => deeper(|| {
                let objects = [self.entries(), other.entries()];
                let [left, right] = [0, 1].map(|side| {
                    let mut entries: Vec<_> = objects[side].members.iter().collect();
                    entries.sort_by_key(|(key, _)| *key);
                    entries.into_iter().unzip::<_, _, Vec<_>, Vec<_>>()
                });
                left.cmp(&right)
            }),
            (left, right) => rank(&left).cmp(&rank(&right)),
        }
    }
}

impl fmt::Display for JqValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&super::json::compact(self))
    }
}
