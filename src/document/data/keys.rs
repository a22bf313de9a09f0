//! From a node to its identity as a key. Two scalar keys are the same if their text is, so `1` and `"1"`
//! clash. Collections as keys are compared by a fingerprint of their structure.

use std::borrow::Cow;
use std::ops::Range;

use crate::document::tree::caches::Fingerprint;
use crate::document::tree::nodes::Tree;
use crate::document::tree::records::{NodeId, NodeRecord};
use crate::syntax::Flags;

/// A node's identity as a key: its text however it is quoted, or its whole structure.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key<'a> {
    Text(Cow<'a, str>),
    Structure(Fingerprint),
}

impl Key<'_> {
    pub fn into_owned(self) -> Key<'static> {
        match self {
            Self::Text(text) => Key::Text(text.into_owned().into()),
            Self::Structure(form) => Key::Structure(form),
        }
    }
}

impl<'a> Tree<'a> {
    #[inline]
    pub fn key(self, id: NodeId) -> Key<'a> {
        let id = self.follow(id);
        if self.kind(id).is_scalar() {
            return Key::Text(self.token(id).text());
        }
        Key::Structure(self.text_fingerprint(id))
    }

    /// Whether all keys are scalars, and none is `<<` or a duplicate.
    #[inline]
    pub fn has_simple_keys(self) -> bool {
        !self.table.may_have_duplicates && self.table.irregular_mappings.is_empty()
    }

    /// Whether `id` is a scalar with the text `name`.
    #[inline]
    pub fn is_named(self, id: NodeId, name: &str) -> bool {
        let key = self.table.nodes[id];
        if is_simple(key) {
            return simple_text(self.text.as_bytes(), key) == name.as_bytes();
        }
        self.decodes_to(id, name)
    }

    #[cold]
    fn decodes_to(self, id: NodeId, name: &str) -> bool {
        self.kind(id).is_scalar() && self.token(id).text() == name
    }
}

/// The span of a scalar that needs no decoding, less its quotes.
#[inline]
pub fn simple_span(key: NodeRecord) -> Range<usize> {
    let quote = key.kind.quote_length();
    key.start as usize + quote..(key.end as usize).wrapping_sub(quote)
}

#[inline]
pub fn simple_text(text: &[u8], key: NodeRecord) -> &[u8] {
    &text[simple_span(key)]
}

/// Whether a key is a scalar that needs no decoding.
#[inline]
pub fn is_simple(key: NodeRecord) -> bool {
    key.kind.is_verbatim(key.flags, Flags::empty())
}
