//! From two sequences to one, by a rule of [`Lists`].

use super::drafts::{DraftId, JoinedValue, Reached};
use super::{Join, Lists};
use crate::document::Key;
use crate::syntax::Kind;
use crate::syntax::scalar::CORE_TAG_PREFIX;
use crate::text::Result;

impl<'a> Join<'a> {
    /// Adds the items that the opened sequence at `place` lacks. Returns the position of each
    /// named item that it has too, with the new one.
    pub(super) fn join_items(&mut self, place: DraftId, new: Reached) -> Result<Vec<(usize, Reached)>> {
        let (items, mut tasks) = (self.drafts.children(new.slot), Vec::new());
        if new.is_shared {
            self.drafts.expansion.spend(self.drafts.node(new.slot), items.len())?;
        }
        for item in items.into_iter().map(|slot| Reached { slot, ..new }) {
            let known = if self.plan.lists == Lists::Append && !self.is_ordered_mapping(place) {
                None
            } else {
                self.position_like(place, item.slot)
            };
            match known {
                None => _ = self.drafts.push(place, item)?,
                Some(position) if self.name_of(place, item.slot).is_some() => tasks.push((position, item)),
                Some(position) => {
                    let old = self.drafts.child(place, position);
                    self.drafts.absorb(old, item);
                }
            }
        }
        Ok(tasks)
    }

    /// The position of the first item of an opened sequence that has the identity of `item`.
    fn position_like(&mut self, place: DraftId, item: JoinedValue) -> Option<usize> {
        for position in self.drafts.opened(place).indexed..self.drafts.opened(place).children.len() {
            let child = self.drafts.opened(place).children[position];
            let identity = self.identity(place, child);
            let opened = self.drafts.opened(place);
            opened.index.entry(identity).or_insert(position);
            opened.indexed = position + 1;
        }
        let identity = self.identity(place, item);
        self.drafts.opened(place).index.get(&identity).copied()
    }

    fn is_ordered_mapping(&self, place: DraftId) -> bool {
        let tag = self.drafts.data(JoinedValue::Draft(place)).custom_tag();
        tag.is_some_and(|tag| tag.strip_prefix(CORE_TAG_PREFIX) == Some("omap"))
    }

    /// The node that names an item of the sequence at `place`, if its items have names.
    fn name_of(&self, place: DraftId, item: JoinedValue) -> Option<usize> {
        let item = self.drafts.data(item);
        match &self.plan.lists {
            _ if self.is_ordered_mapping(place) && item.kind() == Kind::Mapping => {
                Some(item.entries().next()?.0.id)
            }
            Lists::ByKey(name) => item.get(name).map(|name| name.id),
            _ => None,
        }
    }

    /// What makes an item the same as another: its name, or else all of its data.
    fn identity(&self, place: DraftId, item: JoinedValue) -> Key<'a> {
        let name = self.name_of(place, item);
        if let Some(key) = name.filter(|_| self.is_ordered_mapping(place)) {
            return self.drafts.tree.key(key);
        }
        let prints = self.fingerprints.get_or_init(|| self.drafts.tree.data_fingerprints());
        // Flipping its bits keeps a name apart from an item that is the same scalar.
        Key::Structure(name.map_or(prints[self.drafts.data(item).id], |name| !prints[name]))
    }
}
