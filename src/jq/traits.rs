//! What jaq needs of a value type.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use jaq_core::ValX;
use jaq_core::path::Opt;
use jaq_core::val::Range;

use super::fault::{Fault, Outcome, blame, check_stack, complain, describe};
use super::number::Number;
use super::value::{Key, Value, View};
use crate::scalar::Schema;

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Bool(truth)
    }
}

impl From<isize> for Value {
    fn from(integer: isize) -> Self {
        Self::Integer(integer as i64)
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Integer(count as i64)
    }
}

impl From<f64> for Value {
    fn from(float: f64) -> Self {
        let is_whole = float.abs() < 9e15 && (float as i64 as f64).to_bits() == float.to_bits();
        if is_whole { Self::Integer(float as i64) } else { Self::Float(float) }
    }
}

impl From<Number<'_>> for Value {
    fn from(number: Number<'_>) -> Self {
        match number {
            Number::Integer(integer) => Self::Integer(integer),
            Number::Float(float) => float.into(),
            Number::Written(digits) => Self::Written(Rc::new(digits.into_owned())),
        }
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::String(Rc::new(text))
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<Range<Self>> for Value {
    fn from(range: Range<Self>) -> Self {
        Self::object([("start", range.start.unwrap_or_default()), ("end", range.end.unwrap_or_default())])
    }
}

impl FromIterator<Self> for Value {
    fn from_iter<I: IntoIterator<Item = Self>>(items: I) -> Self {
        Self::array(items.into_iter().collect())
    }
}

impl Value {
    fn is_nan(&self) -> bool {
        matches!(self, Self::Float(_) | Self::Node(_))
            && matches!(self.view(), View::Number(Number::Float(float)) if float.is_nan())
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.compare(other).is_eq() && !self.is_nan()
    }
}

impl Eq for Value {}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        self.compare(other)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&super::json::compact(self))
    }
}

fn cannot_iterate(value: &Value) -> Fault {
    blame(&[value], format!("Cannot iterate over {}", describe(value)))
}

/// Updates are rewritten to go by paths, as in jq, so the `map_` methods serve only jaq's own definitions.
impl jaq_core::ValT for Value {
    fn from_num(digits: &str) -> Outcome {
        // jaq reads a literal each time that it is used.
        if let Ok(integer @ 1..) = digits.parse() {
            return Ok(Self::Integer(integer));
        }
        let number = crate::scalar::Number::parse(digits, Schema::Core);
        number
            .map(|number| Number::read(number.to_decimal()).into())
            .ok_or_else(|| complain(&digits.into(), "cannot be parsed as a number"))
    }

    fn from_map<I: IntoIterator<Item = (Self, Self)>>(entries: I) -> Outcome {
        let mut object = Self::Null;
        object.edit_entries(|members| {
            entries.into_iter().try_for_each(|(key, value)| {
                let name = key
                    .as_str()
                    .ok_or_else(|| blame(&[&key], format!("Cannot use {} as object key", describe(&key))))?;
                members.insert(Key::from(name), value);
                Ok(())
            })
        })?;
        Ok(object)
    }

    fn key_values(self) -> Box<dyn Iterator<Item = Outcome<(Self, Self)>>> {
        match self.view() {
            View::Array => Box::new(self.values().enumerate().map(|(index, item)| Ok((index.into(), item?)))),
            View::Object if check_stack().is_ok() => {
                let object = self.entries();
                Box::new((0..object.members.len()).filter_map(move |at| {
                    object.members.get_index(at).map(|(key, value)| Ok((Self::from(&**key), value.clone())))
                }))
            }
            _ => Box::new(std::iter::once(Err(cannot_iterate(&self)))),
        }
    }

    fn values(self) -> Box<dyn Iterator<Item = Outcome>> {
        match (&self, self.view()) {
            _ if !self.is_collection() || check_stack().is_err() => {
                Box::new(std::iter::once(Err(cannot_iterate(&self))))
            }
            (Self::Node(node), View::Array) => {
                let (node, children) = (node.clone(), node.data().tree.subtree(node.data().id));
                let mut next = children.start + 1;
                Box::new(std::iter::from_fn(move || {
                    let id = Some(next).filter(|&id| id < children.end)?;
                    next = node.source.tree().past(id);
                    Some(Ok(node.child(id)))
                }))
            }
            (Self::Node(node), _) if !node.source.tree().may_have_duplicates() => Box::new(
                node.data().pairs().map(|(_, value)| Ok(node.child(value))).collect::<Vec<_>>().into_iter(),
            ),
            (_, View::Array) => {
                let array = self.items();
                Box::new((0..array.members.len()).map(move |at| Ok(array.members[at].clone())))
            }
            _ => {
                let object = self.entries();
                Box::new((0..object.members.len()).map(move |at| Ok(object.members[at].clone())))
            }
        }
    }

    fn index(self, key: &Self) -> Outcome {
        self.at(key)
    }

    fn range(self, range: Range<&Self>) -> Outcome {
        self.at(&(range.start.cloned()..range.end.cloned()).into())
    }

    fn map_values<'a, I: Iterator<Item = ValX<'a, Self>>>(
        mut self,
        opt: Opt,
        f: impl Fn(Self) -> I,
    ) -> ValX<'a, Self> {
        let first = |value: Self| f(value).next().transpose();
        match self.view() {
            View::Array => self.edit_items(|items| {
                let kept = std::mem::take(items).into_iter().filter_map(|item| first(item).transpose());
                kept.collect::<Result<_, _>>().map(|kept| *items = kept)
            })?,
            View::Object => self.edit_entries(|entries| {
                let kept = std::mem::take(entries)
                    .into_iter()
                    .filter_map(|(key, value)| first(value).map(|value| Some((key, value?))).transpose());
                kept.collect::<Result<_, _>>().map(|kept| *entries = kept)
            })?,
            _ => return opt.fail(self, |value| cannot_iterate(&value).into()),
        }
        Ok(self)
    }

    fn map_index<'a, I: Iterator<Item = ValX<'a, Self>>>(
        mut self,
        key: &Self,
        opt: Opt,
        f: impl Fn(Self) -> I,
    ) -> ValX<'a, Self> {
        match self.at(key).map(|old| f(old).next()) {
            Ok(Some(new)) => self.edit_at(std::slice::from_ref(key), |slot| new.map(|new| *slot = new))?,
            Ok(None) => self.delete_paths(&[Self::array(vec![key.clone()])])?,
            Err(error) => return opt.fail(self, |_| error.into()),
        }
        Ok(self)
    }

    fn map_range<'a, I: Iterator<Item = ValX<'a, Self>>>(
        self,
        range: Range<&Self>,
        opt: Opt,
        f: impl Fn(Self) -> I,
    ) -> ValX<'a, Self> {
        self.map_index(&(range.start.cloned()..range.end.cloned()).into(), opt, f)
    }

    fn as_bool(&self) -> bool {
        self.is_true()
    }

    fn into_string(self) -> Self {
        if self.as_str().is_some() { self } else { super::json::compact(&self).into() }
    }
}

impl jaq_std::ValT for Value {
    fn into_seq<S: FromIterator<Self>>(self) -> Result<S, Self> {
        if matches!(self.view(), View::Array) {
            Ok(self.items().members.iter().cloned().collect())
        } else {
            Err(self)
        }
    }

    fn is_int(&self) -> bool {
        matches!(self.as_number(), Some(Number::Integer(_)))
    }

    fn as_isize(&self) -> Option<isize> {
        let number = self.as_number().filter(|number| number.to_integer() as f64 == number.to_float())?;
        isize::try_from(number.to_integer()).ok()
    }

    fn as_f64(&self) -> Option<f64> {
        self.as_number().map(|number| number.to_float())
    }

    fn is_utf8_str(&self) -> bool {
        self.as_str().is_some()
    }

    fn as_bytes(&self) -> Option<&[u8]> {
        self.as_str().map(str::as_bytes)
    }

    fn as_sub_str(&self, part: &[u8]) -> Self {
        String::from_utf8_lossy(part).into_owned().into()
    }

    fn from_utf8_bytes(bytes: impl AsRef<[u8]> + Send + 'static) -> Self {
        String::from_utf8_lossy(bytes.as_ref()).into_owned().into()
    }
}
