//! From a mapping and a key to the entry. A large mapping that is searched often gets an index, so that many
//! lookups take linear time overall.

use std::hash::BuildHasher;
use std::sync::atomic::Ordering;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::document::{Key, NodeId, Pair, Tree};

/// Up to this many entries, a linear search is faster than an index.
const FEW_ENTRIES: usize = 64;
/// An index costs about as much as this many searches.
const SEARCHES_BEFORE_INDEX: usize = 8;

impl Tree<'_> {
    /// The entry for `key` among a mapping's own. Of duplicates, the last counts.
    #[inline]
    pub fn entry_of(self, mapping: NodeId, key: &Key<'_>) -> Option<Pair> {
        if !self.may_have_duplicates() {
            let mut pairs = self.pairs(mapping);
            for _ in 0..FEW_ENTRIES {
                let pair = pairs.next()?;
                if self.is_key(pair.0, key) {
                    return Some(pair);
                }
            }
        }
        self.entry_among_many(mapping, key)
    }

    /// The value of [`Tree::entry_of`].
    #[inline]
    pub fn value_of(self, mapping: NodeId, key: &Key<'_>) -> Option<NodeId> {
        self.entry_of(mapping, key).map(|(_, value)| value)
    }

    #[inline]
    fn is_key(self, id: NodeId, key: &Key<'_>) -> bool {
        match key {
            Key::Text(name) => self.is_named(self.follow(id), name),
            Key::Structure(_) => self.key(id) == *key,
        }
    }

    fn entry_among_many(self, mapping: NodeId, key: &Key<'_>) -> Option<Pair> {
        let is_large = self.pairs(mapping).nth(FEW_ENTRIES).is_some();
        let index = is_large.then(|| self.caches().key_indexes.of(mapping));
        let Some(index) =
            index.filter(|index| index.searches.fetch_add(1, Ordering::Relaxed) >= SEARCHES_BEFORE_INDEX)
        else {
            let mut found = self.pairs(mapping).filter(|pair| self.is_key(pair.0, key));
            return if self.may_have_duplicates() { found.last() } else { found.next() };
        };
        let keys = index.keys.get_or_init(|| self.key_table(mapping, &index.hasher));
        let found = *keys.find(index.hasher.hash_one(key), |&id| self.is_key(id as usize, key))? as usize;
        Some((found, self.subtree_end(found)))
    }

    fn key_table(self, mapping: NodeId, hasher: &RandomState) -> HashTable<u32> {
        let mut keys = HashTable::with_capacity(self.pairs(mapping).count());
        for (id, _) in self.pairs(mapping) {
            let (key, hash_of) = (self.key(id), |&id: &u32| hasher.hash_one(self.key(id as usize)));
            keys.entry(hasher.hash_one(&key), |&other| self.is_key(other as usize, &key), hash_of)
                .insert(id as u32);
        }
        keys
    }
}
