//! From two nodes to whether they are equal, and to their order.

use std::cmp::Ordering;

use super::times::time_of;
use crate::runtime::stack::deeper;
use crate::text::{Error, Result};
use crate::yq::node::{Shape, YqNode};
use crate::yq::scalar::{Scalar, Type};
use crate::yq::scope::{Scope, describe};

/// `*` stands for any text, and `?` for one character.
pub fn matches_wildcards(text: &str, pattern: &str) -> bool {
    let (mut text, mut pattern, mut last_star) = (text.chars(), pattern.chars(), None);
    loop {
        let before = text.clone();
        match (pattern.next(), text.next()) {
            (Some('*'), _) => (text, last_star) = (before.clone(), Some((before, pattern.clone()))),
            (None, None) => return true,
            (Some(wanted), Some(found)) if wanted == found || wanted == '?' => {}
            _ => {
                let Some((skipped, after_star)) = last_star.as_mut() else { return false };
                if skipped.next().is_none() {
                    return false;
                }
                (text, pattern) = (skipped.clone(), after_star.clone());
            }
        }
    }
}

/// `==`. Scalars go by their text, in which the right one may have wildcards, and a side with no result is null.
pub fn are_equal(left: Option<&YqNode>, right: Option<&YqNode>) -> bool {
    let (Some(left), Some(right)) = (left, right) else { return left.or(right).is_none_or(YqNode::is_null) };
    match left.scalar().zip(right.scalar()) {
        Some((left, right)) if left.type_ == Type::Null => right.type_ == Type::Null,
        Some((left, right)) => matches_wildcards(&left.text, &right.text),
        None => is_same_data(left, right),
    }
}

/// Whether both have the same types and texts. The order of keys does not count.
pub fn is_same_data(left: &YqNode, right: &YqNode) -> bool {
    match (left.shape(), right.shape()) {
        (Shape::Scalar, Shape::Scalar) => {
            left.scalar() == right.scalar() || (left.is_null() && right.is_null())
        }
        (Shape::Sequence, Shape::Sequence) => {
            let (left, right) = (left.values(), right.values());
            left.len() == right.len()
                && deeper(|| left.iter().zip(&right).all(|(left, right)| is_same_data(left, right)))
        }
        (Shape::Mapping, Shape::Mapping) => {
            let has_entry = |(key, value): &(YqNode, YqNode)| {
                right.followed().value(&key.text()).is_some_and(|own| is_same_data(value, &own))
            };
            left.entries().len() == right.entries().len() && deeper(|| left.entries().iter().all(has_entry))
        }
        _ => false,
    }
}

/// For `<` and `>`. `None` if just one of them is null.
pub fn order(scope: Scope<'_>, left: &YqNode, right: &YqNode) -> Result<Option<Ordering>> {
    let refusal = || Error::new(format!("{} cannot be compared with {}", describe(left), describe(right)));
    let (left, right) = left.scalar().zip(right.scalar()).ok_or_else(refusal)?;
    let is_text = |scalar: &Scalar| matches!(scalar.type_, Type::String | Type::Timestamp);
    match (left.type_, right.type_) {
        (Type::Null, Type::Null) => Ok(Some(Ordering::Equal)),
        (Type::Null, _) | (_, Type::Null) => Ok(None),
        _ => by_value(scope, &left, &right)
            .or_else(|| (is_text(&left) && is_text(&right)).then(|| left.text.cmp(&right.text)))
            .map(Some)
            .ok_or_else(refusal),
    }
}

fn by_value(scope: Scope<'_>, left: &Scalar, right: &Scalar) -> Option<Ordering> {
    let as_times = || Some(time_of(scope, left)?.instant.cmp(&time_of(scope, right)?.instant));
    left.number().zip(right.number()).map(|(left, right)| left.compare(&right)).or_else(as_times)
}

/// What sorting goes by: null, booleans, collections, numbers, times, and then other text.
pub enum YqSortKey {
    Null,
    Bool(bool),
    Collection,
    Number(crate::yq::scalar::YqNumber),
    Time(jiff::Timestamp),
    Text(Scalar),
}

impl YqSortKey {
    pub fn of(scope: Scope<'_>, node: &YqNode) -> Self {
        match node.scalar() {
            None => Self::Collection,
            Some(Scalar { type_: Type::Null, .. }) => Self::Null,
            Some(scalar) if scalar.type_ == Type::Bool => Self::Bool(scalar.is_truthy()),
            Some(scalar) => {
                let time = || time_of(scope, &scalar).map(|time| Self::Time(time.instant));
                scalar.number().map(Self::Number).or_else(time).unwrap_or(Self::Text(scalar))
            }
        }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Bool(left), Self::Bool(right)) => left.cmp(right),
            (Self::Number(left), Self::Number(right)) => left.compare(right),
            (Self::Time(left), Self::Time(right)) => left.cmp(right),
            (Self::Text(left), Self::Text(right)) => left.text.cmp(&right.text),
            _ => self.rank().cmp(&other.rank()),
        }
    }

    fn rank(&self) -> u8 {
        match self {
            Self::Null => 0,
            Self::Bool(_) => 1,
            Self::Collection => 2,
            Self::Number(_) => 3,
            Self::Time(_) => 4,
            Self::Text(_) => 5,
        }
    }
}
