//! From two mappings to one, key by key, where either may inherit keys through `<<`.

use std::cell::OnceCell;

use hashbrown::{HashMap, HashSet};

use super::drafts::{DraftId, JoinedValue, Reached};
use super::{Join, Nulls};
use crate::document::{Key, NodeId, merge_precedence};
use crate::syntax::Kind;
use crate::text::Result;

pub(super) const MERGE_KEY: Key<'static> = Key::Text(std::borrow::Cow::Borrowed("<<"));

#[derive(Clone, Copy)]
pub(super) struct JoinEntry {
    key: Reached,
    value: Reached,
}

impl<'a> Join<'a> {
    /// Adds the entries that the opened mapping at `place` lacks. Returns the position of each
    /// value that it has too, with the new one.
    pub(super) fn join_entries(&mut self, place: DraftId, new: Reached) -> Result<Vec<(usize, Reached)>> {
        // What a `<<` that names no mapping would bring is unknown. Printing the result reports it.
        let inherits = self.position_under(place, &MERGE_KEY).is_some();
        let old_inherited =
            if inherits { self.inherited(JoinedValue::Draft(place)).unwrap_or_default() } else { Vec::new() };
        let old_inherited: HashMap<Key<'a>, JoinEntry> =
            old_inherited.into_iter().map(|entry| (self.key(entry), entry)).collect();

        let merged_keys = OnceCell::new();

        let mut tasks = Vec::new();
        for entry in self.entries_to_join(place, new)? {
            let key = self.key(entry);
            if self.is_deletion(entry.value) {
                if merged_keys.get_or_init(|| self.merged_keys(place)).contains(&key) {
                    self.inline_merge_key(place)?;
                }
                self.remove_key(place, &key);
                continue;
            }
            if let Some(position) = self.position_under(place, &key) {
                self.check_not_merge_key(place, position, entry)?;
                if self.drafts.tree.comments(self.drafts.node(entry.key.slot)).is_some() {
                    let old_key = self.drafts.child(place, position - 1);
                    self.drafts.absorb(old_key, entry.key);
                }
                tasks.push((position, entry.value));
                continue;
            }
            match old_inherited.get(&key).map(|old| old.value) {
                Some(old)
                    if self.drafts.resolve(entry.value).is_shared && self.shows_already(old, entry.value) => {
                }
                Some(old) if self.is_collection(old) => {
                    tasks.push((self.push_entry(place, JoinEntry { value: old, ..entry })?, entry.value));
                }
                _ => {
                    let position = self.push_entry(place, entry)?;
                    if self.plan.nulls == Nulls::Delete && self.is_collection(entry.value) {
                        self.taken_whole.push(self.drafts.child(place, position));
                    }
                }
            }
        }
        Ok(tasks)
    }

    /// Gives the mapping at `place` an entry of its own for the value `node`, which it inherits.
    pub(super) fn own_inherited(&mut self, place: DraftId, node: NodeId) -> Result<usize> {
        let inherited = self.inherited(JoinedValue::Draft(place))?;
        match inherited.into_iter().find(|entry| self.drafts.node(entry.value.slot) == node) {
            Some(entry) => self.push_entry(place, entry),
            None => Err(self.drafts.tree.error(node, "nothing can be joined into this value")),
        }
    }

    /// The new mapping's entries. Its `<<` stays as it is where that brings in just what it did.
    fn entries_to_join(&mut self, place: DraftId, new: Reached) -> Result<Vec<JoinEntry>> {
        let mut entries = self.own_entries(new);
        if new.is_shared {
            self.drafts.expansion.spend(self.drafts.node(new.slot), 2 * entries.len())?;
        }
        let Some(at) = entries.iter().position(|&entry| self.is_merge(entry)) else { return Ok(entries) };
        let inherited = self.inherited(new.slot);
        let keys: Vec<Key<'a>> = inherited.iter().flatten().map(|&entry| self.key(entry)).collect();
        let has_one_merge = entries.iter().filter(|&&entry| self.is_merge(entry)).count() == 1;
        // In a text that is kept, the anchor that it names might come after it.
        if has_one_merge
            && !self.drafts.keeps_text
            && self.plan.nulls == Nulls::Replace
            && keys.iter().chain([&MERGE_KEY]).all(|key| self.position_under(place, key).is_none())
        {
            return Ok(entries);
        }
        entries.splice(at..at, inherited?);
        entries.retain(|&entry| !self.is_merge(entry));
        Ok(entries)
    }

    pub(super) fn own_entries(&self, mapping: Reached) -> Vec<JoinEntry> {
        let children = self.drafts.children(mapping.slot);
        let reached = |slot: JoinedValue| Reached { slot, ..mapping };
        children
            .as_chunks()
            .0
            .iter()
            .map(|&[key, value]| JoinEntry { key: reached(key), value: reached(value) })
            .collect()
    }

    /// The entries that a mapping has only through `<<`, as they are by now.
    pub(super) fn inherited(&self, mapping: JoinedValue) -> Result<Vec<JoinEntry>> {
        let (mut keys, mut inherited) = (HashSet::new(), Vec::new());
        let collect = |source: JoinedValue| {
            let mut entries = self.own_entries(Reached { slot: source, is_shared: true });
            // Of duplicate keys, the last counts.
            entries.reverse();
            entries
                .retain(|&entry| !self.is_merge(entry) && keys.insert(self.key(entry)) && source != mapping);
            inherited.extend(entries.into_iter().rev());
            None::<()>
        };
        merge_precedence(mapping, |source| self.merge_sources(source), collect)?;
        Ok(inherited)
    }

    /// The mappings that the `<<` keys of one mapping name, the strongest first.
    pub(super) fn merge_sources(&self, mapping: JoinedValue) -> Result<Vec<JoinedValue>> {
        let drafts = &self.drafts;
        let resolve = |slot: JoinedValue| drafts.resolve(Reached { slot, is_shared: true }).slot;
        let mut named = Vec::new();
        for entry in self.own_entries(Reached { slot: mapping, is_shared: true }).into_iter().rev() {
            match resolve(entry.value.slot) {
                _ if !self.is_merge(entry) => {}
                list if drafts.data(list).kind() == Kind::Sequence => named.extend(drafts.children(list)),
                _ => named.push(entry.value.slot),
            }
        }
        let source = |slot: JoinedValue| match resolve(slot) {
            source if drafts.data(source).kind() == Kind::Mapping => Ok(source),
            _ => Err(drafts.tree.bad_merge(drafts.node(slot))),
        };
        named.into_iter().map(source).collect()
    }

    /// The position of the value under `key` among the own entries of an opened mapping.
    pub(super) fn position_under(&mut self, place: DraftId, key: &Key<'a>) -> Option<usize> {
        let tree = self.drafts.tree;
        let unindexed = self.drafts.opened(place).indexed..self.drafts.opened(place).children.len();
        for position in unindexed.step_by(2) {
            if self.drafts.opened(place).removed.contains(&position) {
                continue;
            }
            let slot = self.drafts.opened(place).children[position];
            let key = tree.key(self.drafts.node(slot));
            let opened = self.drafts.opened(place);
            opened.index.insert(key, position + 1);
            opened.indexed = position + 2;
        }
        self.drafts.opened(place).index.get(key).copied()
    }

    /// Returns the position of the value.
    pub(super) fn push_entry(&mut self, place: DraftId, entry: JoinEntry) -> Result<usize> {
        self.drafts.push(place, entry.key)?;
        self.drafts.push(place, entry.value)
    }

    fn check_not_merge_key(&mut self, place: DraftId, position: usize, new: JoinEntry) -> Result<()> {
        let (tree, old_key) = (self.drafts.tree, self.drafts.opened(place).children[position - 1]);
        if tree.is_merge_key(self.drafts.node(old_key)) {
            let message = "this ordinary key cannot be joined into a mapping that has the merge key `<<`";
            return Err(tree.error(self.drafts.node(new.key.slot), message));
        }
        Ok(())
    }

    /// Whether an inherited value needs no entry of its own to hold the new one.
    fn shows_already(&self, old: Reached, new: Reached) -> bool {
        let [old, new] = [old, new].map(|value| self.drafts.resolve(value).slot);
        let (value, other) = (self.drafts.data(old), self.drafts.data(new));
        self.is_joined_already(old, new) || (value.kind().is_scalar() && value.is_same(other))
    }

    fn is_collection(&self, value: Reached) -> bool {
        self.drafts.data(self.drafts.resolve(value).slot).kind().is_collection()
    }

    pub(super) fn key(&self, entry: JoinEntry) -> Key<'a> {
        self.drafts.tree.key(self.drafts.node(entry.key.slot))
    }

    fn is_merge(&self, entry: JoinEntry) -> bool {
        self.drafts.tree.is_merge_key(self.drafts.node(entry.key.slot))
    }
}
