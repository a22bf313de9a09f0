//! Keys, and the check for duplicates. Two scalar keys are the same if their text is, so `1` and `"1"`
//! clash. Collections as keys are compared by a fingerprint of their structure.

use std::borrow::Cow;
use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::hash_table::Entry;
use hashbrown::{HashMap, HashTable};

use super::fingerprint::Fingerprint;
use super::tree::{Node, NodeId, Shape, Tree};
use crate::error::{Error, Result, quoted};
use crate::parse::{Flags, Kind};

/// Up to this many keys, comparing pairs beats hashing.
const FEW_KEYS: usize = 24;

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
        let has_one = !self.shape.may_have_duplicates && self.shape.irregular_mappings.is_empty();
        if has_one { found.next() } else { found.last() }.map(|(_, value)| value)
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

/// Checks each mapping as it closes, while its nodes are still in the cache.
#[derive(Default)]
pub(super) struct DuplicateFinder {
    table: HashTable<u32>,
    hasher: RandomState,
}

/// The text of a scalar that needs no decoding.
#[inline(always)]
fn simple_text(text: &[u8], key: Node) -> &[u8] {
    let quote = usize::from(key.kind != Kind::Plain);
    &text[key.start as usize + quote..key.end as usize - quote]
}

/// The keys of the mapping that ends `nodes`, as long as each is a single node.
#[inline(always)]
fn keys(nodes: &[Node], mapping: NodeId) -> impl Iterator<Item = NodeId> + Clone {
    let inside = |key: NodeId| (key + 1 < nodes.len()).then_some(key);
    std::iter::successors(inside(mapping + 1), move |&key| inside(key + 1 + nodes[key + 1].size()))
}

impl DuplicateFinder {
    #[inline(always)]
    pub fn check(
        &mut self,
        shape: &mut Shape,
        text: &[u8],
        mapping: NodeId,
        allows_duplicates: bool,
    ) -> Result<()> {
        // One bit for each key's rough look. Keys with different bits differ.
        let (mut looks, mut alike, mut count, mut at) = (0_u64, 0, 0, mapping + 1);
        let mut is_regular = true;
        while let Some(&[key, value]) = shape.nodes.get(at..).and_then(<[Node]>::first_chunk) {
            if !key.kind.is_scalar() || key.flags.contains(Flags::ENCODED) {
                is_regular = false;
                break;
            }
            let bit = look(simple_text(text, key));
            alike |= looks & bit;
            looks |= bit;
            count += 1;
            at += 1 + value.size();
        }
        let has_merge_key =
            || keys(&shape.nodes, mapping).any(|key| simple_text(text, shape.nodes[key]) == b"<<");
        if !is_regular || (looks & look(b"<<") != 0 && has_merge_key()) {
            Self::note_irregular(shape, text, mapping);
        } else if alike != 0 && !allows_duplicates {
            return self.compare(shape, text, mapping, count, alike);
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

    #[inline(never)]
    fn compare(
        &mut self,
        shape: &Shape,
        text: &[u8],
        mapping: NodeId,
        count: usize,
        alike: u64,
    ) -> Result<()> {
        if count <= FEW_KEYS {
            let (mut suspects, mut known) = ([(0, &b""[..]); FEW_KEYS], 0);
            for key in keys(&shape.nodes, mapping) {
                let name = simple_text(text, shape.nodes[key]);
                suspects[known] = (key, name);
                known += usize::from(look(name) & alike != 0);
            }
            for (later, &(key, name)) in suspects[..known].iter().enumerate() {
                if let Some(&(first, _)) = suspects[..later].iter().find(|(_, earlier)| *earlier == name) {
                    return Err(duplicate(shape, text, first, key));
                }
            }
            return Ok(());
        }
        let text_of = |key: NodeId| simple_text(text, shape.nodes[key]);
        // Clearing costs the table's size, so one huge mapping must not tax all that follow.
        if self.table.capacity() > 8 * count {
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
fn look(key: &[u8]) -> u64 {
    let (Some(&first), Some(&last)) = (key.first(), key.last()) else { return 1 };
    let features = u32::from_le_bytes([first, last, key[key.len() / 2], key.len() as u8]);
    1 << (features.wrapping_mul(0x9e37_79b1) >> 26)
}
