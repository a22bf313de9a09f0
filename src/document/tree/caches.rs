//! Indexes and facts about a tree that are computed on first use and then kept.

use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use foldhash::fast::RandomState;
use hashbrown::{HashMap, HashTable};

use super::records::NodeId;

/// A hash that is equal for equal subtrees, whatever the order of their keys. It has 128 bits and a random
/// seed for each process, so collisions are negligible.
pub type Fingerprint = u128;

/// The index of each large mapping that has been searched.
#[derive(Debug, Default)]
pub struct KeyIndexes(RwLock<HashMap<NodeId, Arc<KeyIndex>>>);

#[derive(Debug, Default)]
pub struct KeyIndex {
    pub searches: AtomicUsize,
    pub hasher: RandomState,
    pub keys: OnceLock<HashTable<u32>>,
}

impl KeyIndexes {
    pub fn of(&self, mapping: NodeId) -> Arc<KeyIndex> {
        let known = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&mapping).cloned();
        known.unwrap_or_else(|| {
            Arc::clone(self.0.write().unwrap_or_else(PoisonError::into_inner).entry(mapping).or_default())
        })
    }
}

#[derive(Debug, Default)]
pub struct Parents {
    pub descents: AtomicUsize,
    /// For each node its parent, and the key before it or else the root.
    pub table: OnceLock<Vec<(u32, u32)>>,
}

/// How far a document indents, in columns.
#[derive(Clone, Copy, Debug)]
pub struct Indentation {
    /// Of a mapping under a key.
    pub mapping: usize,
    /// Of a sequence under a key.
    pub sequence: usize,
    /// If not, `sequence` is only a default.
    pub shows_sequence: bool,
    /// Of a collection after a `-`.
    pub item: usize,
}

#[derive(Debug, Default)]
pub struct Caches {
    pub text_fingerprints: OnceLock<Vec<Fingerprint>>,
    pub data_fingerprints: OnceLock<Vec<Fingerprint>>,
    pub templates: OnceLock<Vec<NodeId>>,
    pub mappings_with_merges: OnceLock<Vec<NodeId>>,
    pub key_indexes: KeyIndexes,
    pub parents: Parents,
    pub indentation: OnceLock<Indentation>,
}
