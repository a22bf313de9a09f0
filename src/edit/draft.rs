//! The value that a patch's operations work on, which ends as a [`Changed`]. A collection is copied when a pointer
//! first leads into it.

use std::borrow::Cow;

use hashbrown::HashMap;

use crate::change::{Changed, ChangedContent, NodeRef};
use crate::runtime::stack::{Nested, deeper};
use crate::syntax::Kind;

pub struct PatchedValue<'a> {
    value: Changed<'a>,
    /// Once it is opened, these take the place of the value's own.
    members: Option<PatchedMembers<'a>>,
}

enum PatchedMembers<'a> {
    Items(Nested<PatchedValue<'a>>),
    /// In their order, with `None` for one that was removed, and where each key is among them.
    Entries(Nested<Option<(Cow<'a, str>, PatchedValue<'a>)>>, HashMap<Cow<'a, str>, usize>),
}

impl<'a> From<Changed<'a>> for PatchedValue<'a> {
    fn from(value: Changed<'a>) -> Self {
        Self { value, members: None }
    }
}

/// An index has no sign and no leading zero.
fn index(step: &str) -> Option<usize> {
    step.parse().ok().filter(|at: &usize| at.to_string() == step)
}

impl<'a> PatchedValue<'a> {
    pub fn origin(&self) -> Option<NodeRef<'a>> {
        self.value.origin
    }

    fn opened(&mut self) -> Option<&mut PatchedMembers<'a>> {
        let (kind, value) = (self.value.collection_kind()?, &self.value);
        Some(self.members.get_or_insert_with(|| {
            if kind == Kind::Sequence {
                return PatchedMembers::Items(Nested(
                    value.items().0.iter().cloned().map(Self::from).collect(),
                ));
            }
            let entries = &value.entries().0;
            let places = entries.iter().enumerate().map(|(at, (key, _))| (key.clone(), at)).collect();
            let drafts = entries.iter().map(|(key, value)| Some((key.clone(), value.clone().into())));
            PatchedMembers::Entries(Nested(drafts.collect()), places)
        }))
    }

    pub fn child(&mut self, step: &str) -> Option<&mut Self> {
        match self.opened()? {
            PatchedMembers::Items(items) => items.0.get_mut(index(step)?),
            PatchedMembers::Entries(entries, places) => {
                entries.0[*places.get(step)?].as_mut().map(|(_, value)| value)
            }
        }
    }

    pub fn replace(&mut self, mut new: Self) {
        new.value.replaces = self.value.replaces.or(self.value.origin);
        *self = new;
    }

    /// `None` if there is no such place.
    pub fn add(&mut self, step: &str, new: Self) -> Option<()> {
        match self.opened()? {
            PatchedMembers::Items(Nested(items)) => {
                let at =
                    if step == "-" { items.len() } else { index(step).filter(|&at| at <= items.len())? };
                items.insert(at, new);
            }
            PatchedMembers::Entries(Nested(entries), places) => match places.get(step) {
                Some(&at) => entries[at].as_mut()?.1.replace(new),
                None => {
                    places.insert(step.to_owned().into(), entries.len());
                    entries.push(Some((step.to_owned().into(), new)));
                }
            },
        }
        Some(())
    }

    pub fn remove(&mut self, step: &str) -> Option<Self> {
        match self.opened()? {
            PatchedMembers::Items(Nested(items)) => {
                index(step).filter(|&at| at < items.len()).map(|at| items.remove(at))
            }
            PatchedMembers::Entries(entries, places) => {
                entries.0[places.remove(step)?].take().map(|(_, value)| value)
            }
        }
    }

    pub fn to_changed(&self) -> Changed<'a> {
        let content = deeper(|| match &self.members {
            None => self.value.content.clone(),
            Some(PatchedMembers::Items(items)) => {
                ChangedContent::sequence(items.0.iter().map(Self::to_changed))
            }
            Some(PatchedMembers::Entries(entries, _)) => ChangedContent::mapping(
                entries.0.iter().flatten().map(|(key, value)| (key.clone(), value.to_changed())),
            ),
        });
        Changed { content, ..self.value.clone() }
    }
}
