//! Enum tags in values that serde buffers before it knows their type.
//!
//! Under `#[serde(flatten)]`, serde first copies a value into a buffer that has no place for a tag.
//! Dropping the tag is right for `!Ref name` as a string, but would turn `!Run Skip` into the variant
//! `Skip`. So each tag is tried once: its value is replaced by a probe, and if serde calls that an
//! unknown variant, the tag names variants. Such a value then goes in as `{Run: Skip}`.

use std::cell::RefCell;

use serde::de::value::StrDeserializer;
use serde::de::{DeserializeSeed, MapAccess, Visitor};

use super::de::Deserializer;
use crate::error::{Error, Result};

const PROBE: &str = "fy-tool probe";
/// Each tag costs one more reading of the document.
const MOST_TAGS: usize = 256;

/// Whether `T` is serde's buffer. The type is private, so only its name tells; a test holds serde to it.
pub fn is_buffer<T>() -> bool {
    let name = std::any::type_name::<T>();
    name.starts_with("serde") && name.contains("::Content")
}

#[derive(Default)]
pub struct TagUses {
    /// Each tag that has been tried, and whether it names variants.
    known: RefCell<Vec<(String, bool)>>,
    on_trial: RefCell<Option<String>>,
}

impl TagUses {
    /// Calls `read` until it has met no tag that is yet to be tried.
    pub fn settle<T>(&self, read: impl Fn() -> Result<T>) -> Result<T> {
        loop {
            let outcome = read();
            let Some(tag) = self.on_trial.take() else { return outcome };
            let is_variant =
                outcome.is_err_and(|error| error.message().contains(&format!("unknown variant `{PROBE}`")));
            self.known.borrow_mut().push((tag, is_variant));
        }
    }

    /// Shows a buffer the `content` that has the tag `!name`.
    pub fn visit<'de, V: Visitor<'de>>(
        &self,
        name: &str,
        content: Deserializer<'_, 'de>,
        visitor: V,
    ) -> Result<V::Value> {
        let known =
            self.known.borrow().iter().find(|(tag, _)| tag == name).map(|(_, is_variant)| *is_variant);
        let may_try = known.is_none() && self.known.borrow().len() < MOST_TAGS;
        if may_try && *self.on_trial.borrow_mut().get_or_insert_with(|| name.to_owned()) == name {
            return visitor.visit_str(PROBE);
        }
        match known {
            Some(true) => visitor.visit_map(Tagged { name: Some(name), content: content.without_tag() }),
            None if !may_try => {
                Err(Error::new(format!("a flattened value can have at most {MOST_TAGS} different tags")))
            }
            _ => content.visit(visitor, false),
        }
    }
}

/// The mapping `{name: content}`.
struct Tagged<'a, 't, 'de> {
    name: Option<&'a str>,
    content: Deserializer<'t, 'de>,
}

impl<'de> MapAccess<'de> for Tagged<'_, '_, 'de> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.name.take().map(|name| seed.deserialize(StrDeserializer::new(name))).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        seed.deserialize(self.content)
    }
}
