//! The keys of a large root mapping, hashed as they arrive.
//!
//! By the time that it closes they have left the cache, and each leads to the next. Reading them
//! then would hold all threads up.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashSet;

use super::keys::regular_text;
use super::tree::{Node, NodeId, ROOT};

/// The table must stay in the cache itself.
const MOST_KEYS: usize = if cfg!(test) { 16 } else { 50_000 };

pub struct RootKeys {
    next: NodeId,
    /// `None` once two keys hash alike, one is more than a run of text, or there are too many.
    hashes: Option<HashSet<u64>>,
    hasher: RandomState,
}

impl Default for RootKeys {
    fn default() -> Self {
        Self { next: ROOT + 1, hashes: Some(HashSet::new()), hasher: RandomState::default() }
    }
}

impl RootKeys {
    /// Takes the entries in `nodes`, whose subtrees must have closed. Returns whether all keys so far are sure to differ.
    pub fn take(&mut self, nodes: &[Node], text: &[u8]) -> bool {
        while let (Some(hashes), Some(&[key, value, ..])) = (&mut self.hashes, nodes.get(self.next..)) {
            let is_new =
                regular_text(text, key).is_some_and(|name| hashes.insert(self.hasher.hash_one(name)));
            if !is_new || hashes.len() > MOST_KEYS {
                self.hashes = None;
            }
            self.next += 1 + value.size();
        }
        self.hashes.is_some()
    }
}
