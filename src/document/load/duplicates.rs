//! From the mappings that have just closed to the first duplicate key among them.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::hash_table::Entry;
use hashbrown::{HashMap, HashTable};

use super::key_screen::KeyScreen;
use crate::document::data::keys::{is_simple, simple_text};
use crate::document::tree::nodes::{NodeTable, Tree};
use crate::document::tree::records::{NodeId, NodeRecord};
use crate::syntax::{Flags, Kind};
use crate::text::{Code, Error, Result, quoted};

#[cold]
fn duplicate_key_error(table: &NodeTable, text: &[u8], first: NodeId, again: NodeId) -> Error {
    let (first, again) = (table.nodes[first], table.nodes[again]);
    let key = quoted(&String::from_utf8_lossy(&text[again.start as usize..again.end as usize]));
    let span = table.origin + again.start as usize..table.origin + again.end as usize;
    Error::over(span, format!("duplicate key {key}"))
        .with_code(Code::DUPLICATE_KEY)
        .with_note(table.origin + first.start as usize, "it first appears here")
}

/// Checks closed mappings: all with the [`KeyScreen`], and those that it suspects exactly.
#[derive(Default)]
pub struct DuplicateFinder {
    screen: KeyScreen,
    table: HashTable<u32>,
    hasher: RandomState,
}

/// The keys of a mapping, as long as each is a single node.
#[inline]
fn keys(nodes: &[NodeRecord], mapping: NodeId) -> impl Iterator<Item = NodeId> + Clone {
    let end = mapping + nodes[mapping].size();
    let inside = move |key: NodeId| (key + 1 < end).then_some(key);
    std::iter::successors(inside(mapping + 1), move |&key| inside(key + 1 + nodes[key + 1].size()))
}

impl DuplicateFinder {
    pub fn check(
        &mut self,
        table: &mut NodeTable,
        text: &[u8],
        mut mappings: &[u32],
        allows_duplicates: bool,
    ) -> Result<()> {
        while let Some(at) = self.screen.first_suspect(&table.nodes, text, mappings) {
            self.check_exactly(table, text, mappings[at] as usize, allows_duplicates)?;
            mappings = &mappings[at + 1..];
        }
        Ok(())
    }

    fn check_exactly(
        &mut self,
        table: &mut NodeTable,
        text: &[u8],
        mapping: NodeId,
        allows_duplicates: bool,
    ) -> Result<()> {
        let is_regular = |key: NodeRecord| is_simple(key) && simple_text(text, key) != b"<<";
        let count = keys(&table.nodes, mapping)
            .try_fold(0, |count, key| is_regular(table.nodes[key]).then_some(count + 1));
        match count {
            None => Self::record_irregular(table, text, mapping),
            Some(count) if !allows_duplicates => self.compare(table, text, mapping, count)?,
            Some(_) => {}
        }
        Ok(())
    }

    #[cold]
    fn record_irregular(table: &mut NodeTable, text: &[u8], mapping: NodeId) {
        let tree = Tree { text: "", table };
        let is_merge = |key: NodeRecord| key.kind == Kind::Plain && simple_text(text, key) == b"<<";
        if tree.pairs(mapping).any(|(key, _)| is_merge(table.nodes[key])) {
            table.nodes[mapping].flags |= Flags::MERGES;
        }
        table.irregular_mappings.push(mapping);
    }

    fn compare(&mut self, table: &NodeTable, text: &[u8], mapping: NodeId, count: usize) -> Result<()> {
        let text_of = |key: NodeId| simple_text(text, table.nodes[key]);
        // Clearing takes time in step with the capacity, so the table of one huge mapping is not kept.
        if self.table.capacity() > 8 * count.max(64) {
            self.table = HashTable::new();
        }
        let hash = |key: &u32| self.hasher.hash_one(text_of(*key as usize));
        self.table.clear();
        self.table.reserve(count, hash);
        for key in keys(&table.nodes, mapping) {
            let name = simple_text(text, table.nodes[key]);
            match self.table.entry(self.hasher.hash_one(name), |&other| text_of(other as usize) == name, hash)
            {
                Entry::Occupied(first) => {
                    return Err(duplicate_key_error(table, text, *first.get() as usize, key));
                }
                Entry::Vacant(slot) => slot.insert(key as u32),
            };
        }
        Ok(())
    }
}

impl Tree<'_> {
    /// Checks the mappings that [`DuplicateFinder`] had to leave until aliases were bound.
    pub fn check_irregular_keys(self) -> Result<()> {
        for &mapping in &self.table.irregular_mappings {
            let mut seen = HashMap::new();
            for (key, _) in self.pairs(mapping) {
                if let Some(first) = seen.insert(self.key(key), key) {
                    return Err(duplicate_key_error(self.table, self.text.as_bytes(), first, key));
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::document::{LoadOptions, OwnedTree, ROOT};

    /// Whether a mapping with these keys is accepted, and whether that took the exact comparison.
    fn checked(keys: &[String]) -> (bool, bool) {
        let text = keys.iter().map(|key| format!("{key}: [1]\n")).collect();
        let options = LoadOptions { allows_duplicates: true, ..LoadOptions::default() };
        let mut document = OwnedTree::parse("", text, options).unwrap().unwrap();
        let mut finder = DuplicateFinder::default();
        let outcome = finder.check(&mut document.table, document.text.as_bytes(), &[ROOT as u32], false);
        (outcome.is_ok(), finder.table.capacity() > 0)
    }

    #[test]
    fn the_screen_alone_clears_ordinary_keys() {
        let keys = ["apiVersion", "kind", "metadata", "'spec'", "port1", "port2", "a_1_and_z", "a_2_and_z"];
        assert_eq!(checked(&keys.map(String::from)), (true, false));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn the_screen_hides_no_duplicate(keys in prop::collection::vec("a[ab]{0,6}(|_long_suffix)", 1..12)) {
            let are_distinct = keys.iter().collect::<std::collections::HashSet<_>>().len() == keys.len();
            prop_assert_eq!(checked(&keys).0, are_distinct);
        }
    }
}
