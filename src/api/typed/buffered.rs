//! Enum tags in values that serde buffers before it knows their type.
//!
//! Under `#[serde(flatten)]`, serde first copies a value into a buffer that has no place for a tag.
//! Dropping the tag is right for `!Ref name` as a string, but would turn `!Run Skip` into the variant
//! `Skip`. So each tag is tried once: its value is replaced by a probe, and if serde calls that an
//! unknown variant, the tag names variants. Such a value then goes in as `{Run: Skip}`.

use std::cell::RefCell;

use crate::text::{Error, Result};

pub const PROBE: &str = "fy-tool probe";
/// Each tag costs one more reading of the document.
const MOST_TAGS: usize = 256;

/// Whether `T` is serde's buffer. The type is private, so only its name tells; a test holds serde to it.
pub fn is_buffer<T>() -> bool {
    let name = std::any::type_name::<T>();
    name.starts_with("serde") && name.contains("::Content")
}

pub enum TagUse {
    Probe,
    Variant,
    Dropped,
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

    /// How to show serde's buffer a value that has the tag `!name`.
    pub fn of(&self, name: &str) -> Result<TagUse> {
        let known = self.known.borrow();
        match known.iter().find(|(tag, _)| tag == name) {
            Some((_, true)) => Ok(TagUse::Variant),
            None if known.len() >= MOST_TAGS => {
                Err(Error::new(format!("a flattened value can have at most {MOST_TAGS} different tags")))
            }
            None if *self.on_trial.borrow_mut().get_or_insert_with(|| name.to_owned()) == name => {
                Ok(TagUse::Probe)
            }
            _ => Ok(TagUse::Dropped),
        }
    }
}
