//! Joining under [`Nulls::Delete`]: a null removes its key, and never reaches the result.

use hashbrown::{HashMap, HashSet};

use super::drafts::{DraftId, JoinedValue, Reached};
use super::mappings::MERGE_KEY;
use super::{Join, Nulls};
use crate::document::{Data, Key, NodeId};
use crate::runtime::stack::deeper;
use crate::syntax::Kind;
use crate::text::Result;

impl<'a> Join<'a> {
    pub(super) fn is_deletion(&self, value: Reached) -> bool {
        self.plan.nulls == Nulls::Delete && self.drafts.data(self.drafts.resolve(value).slot).is_null()
    }

    /// Removes an own entry of the opened mapping at `place`.
    pub(super) fn remove_key(&mut self, place: DraftId, key: &Key<'a>) {
        if let Some(position) = self.position_under(place, key) {
            self.drafts.opened(place).remove_entry(key, position);
        }
    }

    /// Replaces the mapping's `<<` with what that brings, since an inherited key cannot be removed.
    pub(super) fn inline_merge_key(&mut self, place: DraftId) -> Result<()> {
        if self.position_under(place, &MERGE_KEY).is_none() {
            return Ok(());
        }
        let inherited = self.inherited(JoinedValue::Draft(place))?;
        self.remove_key(place, &MERGE_KEY);
        inherited.into_iter().try_for_each(|entry| self.push_entry(place, entry).map(drop))
    }

    /// Every key that the `<<` of a mapping brings, even one that the mapping overrides.
    pub(super) fn merged_keys(&self, place: DraftId) -> HashSet<Key<'a>> {
        let entries =
            self.merge_sources(JoinedValue::Draft(place)).unwrap_or_default().into_iter().flat_map(|slot| {
                [
                    self.own_entries(Reached { slot, is_shared: true }),
                    self.inherited(slot).unwrap_or_default(),
                ]
                .concat()
            });
        entries.map(|entry| self.key(entry)).collect()
    }

    /// Removes the nulls of the values that were taken whole. As in RFC 7386, those in a sequence stay.
    ///
    /// It runs after their document is joined, since an alias to such a value must still delete with its nulls.
    pub(super) fn remove_taken_nulls(&mut self) -> Result<()> {
        let (mut pending, mut known) = (std::mem::take(&mut self.taken_whole), HashMap::new());
        while let Some(place) = pending.pop() {
            let written = self.drafts.data(JoinedValue::Draft(place));
            if !holds_null(written, &mut known) {
                continue;
            }
            self.drafts.open(place)?;
            self.inline_merge_key(place)?;
            for (key, value) in written.entries() {
                let key = self.drafts.tree.key(key.id);
                if value.is_null() {
                    self.remove_key(place, &key);
                } else if holds_null(value, &mut known) {
                    let position = self.position_under(place, &key);
                    pending.extend(position.map(|position| self.drafts.child(place, position)));
                }
            }
        }
        Ok(())
    }
}

/// Whether a value, as its document has it, is a mapping with a null in it or in a mapping below it.
fn holds_null(value: Data<'_>, known: &mut HashMap<NodeId, bool>) -> bool {
    if value.kind() != Kind::Mapping {
        return false;
    }
    if let Some(&answer) = known.get(&value.id) {
        return answer;
    }
    // Set first, so that a mapping which holds an alias to itself ends the search.
    known.insert(value.id, false);
    let answer = value.entries().any(|(_, inner)| inner.is_null() || deeper(|| holds_null(inner, known)));
    known.insert(value.id, answer);
    answer
}
