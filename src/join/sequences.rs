//! Joining two sequences by the rule of `--lists`.

use super::drafts::{DraftId, Reached, Slot};
use super::{Join, Lists};
use crate::document::Key;
use crate::error::Result;

impl<'a> Join<'a> {
    /// Adds the items that the opened sequence at `place` lacks. Returns the position of each
    /// named item that it has too, with the new one.
    pub(super) fn join_items(&mut self, place: DraftId, new: Reached) -> Result<Vec<(usize, Reached)>> {
        let (items, mut tasks) = (self.drafts.children(new.slot), Vec::new());
        if new.is_shared {
            self.drafts.expansion.spend(self.drafts.node(new.slot), items.len())?;
        }
        for item in items.into_iter().map(|slot| Reached { slot, ..new }) {
            let known =
                if *self.lists == Lists::Append { None } else { self.position_like(place, item.slot) };
            match known {
                None => _ = self.drafts.push(place, item)?,
                Some(position) if self.name_of(item.slot).is_some() => tasks.push((position, item)),
                Some(position) => {
                    let old = self.drafts.child(place, position);
                    self.drafts.absorb(old, item);
                }
            }
        }
        Ok(tasks)
    }

    /// The position of the first item of an opened sequence that has the identity of `item`.
    fn position_like(&mut self, place: DraftId, item: Slot) -> Option<usize> {
        for position in self.drafts.opened(place).indexed..self.drafts.opened(place).children.len() {
            let child = self.drafts.opened(place).children[position];
            let identity = self.identity(child);
            let opened = self.drafts.opened(place);
            opened.index.entry(identity).or_insert(position);
            opened.indexed = position + 1;
        }
        let identity = self.identity(item);
        self.drafts.opened(place).index.get(&identity).copied()
    }

    /// The node of the value that names an item, if items have names.
    fn name_of(&self, item: Slot) -> Option<usize> {
        let Lists::ByKey(name) = self.lists else { return None };
        self.drafts.data(item).get(name).map(|name| name.id)
    }

    /// What makes an item the same as another: its name, or else all of its data.
    fn identity(&self, item: Slot) -> Key<'a> {
        let prints = self.fingerprints.get_or_init(|| self.drafts.tree.data_fingerprints());
        // Flipping its bits keeps a name apart from an item that is the same scalar.
        Key::Structure(self.name_of(item).map_or(prints[self.drafts.data(item).id], |name| !prints[name]))
    }
}
