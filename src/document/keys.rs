//! Keys, and the check for duplicates. Two scalar keys are the same if their text is, so `1` and `"1"`
//! clash. Collections as keys are compared by a fingerprint of their structure.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::hash_table::Entry;
use hashbrown::{HashMap, HashTable};

use super::fingerprint::Fingerprint;
use super::key_screen::KeyScreen;
use super::tree::{Node, NodeId, Shape, Tree};
use crate::error::{Error, Result, quoted};
use crate::parse::{Flags, Kind};
use crate::scan::prefetch;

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

    /// The value of `key` among a mapping's own entries. Of duplicates, the last counts.
    pub fn value_of(self, mapping: NodeId, key: &Key<'_>) -> Option<NodeId> {
        let mut found = self.pairs(mapping).filter(|&(candidate, _)| self.key(candidate) == *key);
        if self.has_simple_keys() { found.next() } else { found.last() }.map(|(_, value)| value)
    }

    /// Whether all keys are scalars, and none is `<<` or a duplicate.
    #[inline]
    pub fn has_simple_keys(self) -> bool {
        !self.shape.may_have_duplicates && self.shape.irregular_mappings.is_empty()
    }

    /// Whether `id` is a scalar with the text `name`.
    #[inline(always)]
    pub fn is_named(self, id: NodeId, name: &str) -> bool {
        let key = self.shape.nodes[id];
        if is_simple(key) {
            return simple_text(self.text.as_bytes(), key) == name.as_bytes();
        }
        self.decodes_to(id, name)
    }

    #[cold]
    fn decodes_to(self, id: NodeId, name: &str) -> bool {
        self.kind(id).is_scalar() && self.token(id).text() == name
    }

    /// Checks the mappings that [`DuplicateFinder`] had to leave until aliases were bound.
    pub(super) fn check_irregular_keys(self) -> Result<()> {
        for &mapping in &self.shape.irregular_mappings {
            let mut seen = HashMap::new();
            for (key, _) in self.pairs(mapping) {
                if let Some(first) = seen.insert(self.key(key), key) {
                    return Err(duplicate(self.shape, self.text.as_bytes(), first, key));
                }
            }
        }
        Ok(())
    }
}

#[cold]
fn duplicate(shape: &Shape, text: &[u8], first: NodeId, again: NodeId) -> Error {
    let (first, again) = (shape.nodes[first], shape.nodes[again]);
    let key = quoted(&String::from_utf8_lossy(&text[again.start as usize..again.end as usize]));
    Error::at(
        shape.origin + again.start as usize,
        format!("duplicate key {key}; --allow-duplicate-keys keeps both"),
    )
    .with_note(shape.origin + first.start as usize, "it first appears here")
}

/// Checks mappings that have closed, with no more than a glance at most keys.
#[derive(Default)]
pub(super) struct DuplicateFinder {
    screen: KeyScreen,
    table: HashTable<u32>,
    hasher: RandomState,
}

/// The span of a scalar that needs no decoding, less its quotes.
#[inline(always)]
pub(super) fn simple_span(key: Node) -> Range<usize> {
    let quote = key.kind.quote_length();
    key.start as usize + quote..(key.end as usize).wrapping_sub(quote)
}

#[inline(always)]
fn simple_text(text: &[u8], key: Node) -> &[u8] {
    &text[simple_span(key)]
}

/// The text of a key that is no more than that, and no merge key.
#[inline(always)]
pub(super) fn regular_text(text: &[u8], key: Node) -> Option<&[u8]> {
    is_simple(key).then(|| simple_text(text, key)).filter(|&name| name != b"<<")
}

/// The keys of a mapping, as long as each is a single node.
#[inline(always)]
fn keys(nodes: &[Node], mapping: NodeId) -> impl Iterator<Item = NodeId> + Clone {
    let past = mapping + nodes[mapping].size();
    let inside = move |key: NodeId| (key + 1 < past).then_some(key);
    std::iter::successors(inside(mapping + 1), move |&key| inside(key + 1 + nodes[key + 1].size()))
}

impl DuplicateFinder {
    pub fn check(
        &mut self,
        shape: &mut Shape,
        text: &[u8],
        mut mappings: &[u32],
        allows_duplicates: bool,
    ) -> Result<()> {
        while let Some(at) = self.screen.first_suspect(&shape.nodes, text, mappings) {
            self.check_closely(shape, text, mappings[at] as usize, allows_duplicates)?;
            mappings = &mappings[at + 1..];
        }
        Ok(())
    }

    #[inline(never)]
    fn check_closely(
        &mut self,
        shape: &mut Shape,
        text: &[u8],
        mapping: NodeId,
        allows_duplicates: bool,
    ) -> Result<()> {
        let is_regular = |key: Node| {
            // The keys of a large mapping lie far apart, and have left the cache.
            prefetch(text, key.start as usize);
            regular_text(text, key).is_some()
        };
        let count = keys(&shape.nodes, mapping)
            .try_fold(0, |count, key| is_regular(shape.nodes[key]).then_some(count + 1));
        match count {
            None => Self::note_irregular(shape, text, mapping),
            Some(count) if !allows_duplicates => self.compare(shape, text, mapping, count)?,
            Some(_) => {}
        }
        Ok(())
    }

    #[cold]
    fn note_irregular(shape: &mut Shape, text: &[u8], mapping: NodeId) {
        let tree = Tree { text: "", shape };
        let is_merge = |key: Node| key.kind == Kind::Plain && simple_text(text, key) == b"<<";
        if tree.pairs(mapping).any(|(key, _)| is_merge(shape.nodes[key])) {
            shape.nodes[mapping].flags |= Flags::MERGES;
        }
        shape.irregular_mappings.push(mapping);
    }

    fn compare(&mut self, shape: &Shape, text: &[u8], mapping: NodeId, count: usize) -> Result<()> {
        let text_of = |key: NodeId| simple_text(text, shape.nodes[key]);
        // Clearing costs the table's size, so one huge mapping must not tax all that follow.
        if self.table.capacity() > 8 * count.max(64) {
            self.table = HashTable::new();
        }
        let hash = |key: &u32| self.hasher.hash_one(text_of(*key as usize));
        self.table.clear();
        self.table.reserve(count, hash);
        for key in keys(&shape.nodes, mapping) {
            let name = simple_text(text, shape.nodes[key]);
            match self.table.entry(self.hasher.hash_one(name), |&other| text_of(other as usize) == name, hash)
            {
                Entry::Occupied(first) => return Err(duplicate(shape, text, *first.get() as usize, key)),
                Entry::Vacant(slot) => slot.insert(key as u32),
            };
        }
        Ok(())
    }
}

#[inline(always)]
pub(super) fn is_simple(key: Node) -> bool {
    key.kind.is_verbatim(key.flags, Flags::empty())
}
