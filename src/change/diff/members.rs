//! The entries of a mapping, the items of a sequence and the documents of a file, seen as one thing.

use std::borrow::Cow;

use super::Pairing;
use super::items::{Names, own_name};
use super::resources::{IsIgnored, ResourceName};
use crate::document::{Data, Documents, KeyIdentity, NodeId, Pair, ROOT, Tree, hash};
use crate::path::spell_step_to;
use crate::syntax::Kind;

/// What holds some members.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holder {
    Mapping,
    Sequence,
    File,
}

#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub tree: Tree<'a>,
    pub key: Option<NodeId>,
    /// The value as it is written, so it may be an alias.
    pub id: NodeId,
    /// Among the members of its holder, from 0.
    pub index: usize,
}

impl<'a> Member<'a> {
    /// The documents that are not empty.
    pub fn documents(file: &'a Documents<'_>) -> Vec<Self> {
        Self::roots(file.trees().filter(|tree| !tree.is_empty_document()))
    }

    pub fn roots(trees: impl Iterator<Item = Tree<'a>>) -> Vec<Self> {
        trees.enumerate().map(|(index, tree)| Self { tree, key: None, id: ROOT, index }).collect()
    }

    pub fn data(self) -> Data<'a> {
        self.tree.data(self.id)
    }

    /// `None` for a scalar, and for a `{{ template }}`, which is a mapping only by accident.
    pub fn holder(self) -> Option<Holder> {
        match self.data().kind() {
            Kind::Mapping if !self.data().is_template() => Some(Holder::Mapping),
            Kind::Sequence => Some(Holder::Sequence),
            _ => None,
        }
    }

    /// Those of the value as data, so inherited entries are among them.
    pub fn members(self) -> Vec<Self> {
        self.members_with(self.data().pairs())
    }

    /// Those that stand in the text, where `<<` is a key like any other.
    pub fn written_members(self) -> Vec<Self> {
        self.members_with(self.tree.pairs(self.data().id))
    }

    fn members_with(self, pairs: impl Iterator<Item = Pair>) -> Vec<Self> {
        let member = |(index, (key, id))| Self { tree: self.tree, key, id, index };
        match self.data().kind() {
            Kind::Mapping => pairs.map(|(key, id)| (Some(key), id)).enumerate().map(member).collect(),
            _ => self.tree.children(self.data().id).map(|id| (None, id)).enumerate().map(member).collect(),
        }
    }

    /// Where its key, or else its value, is in the file.
    pub fn offset(self) -> usize {
        self.tree.offset(self.key.unwrap_or(self.id))
    }

    /// The step that leads to it in a ypath.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn step(self) -> String {
        self.key.map_or_else(|| self.index.to_string(), |key| spell_step_to(self.tree.data(key)))
    }

    /// What an item or a document calls itself.
    pub fn title(self) -> Option<Cow<'a, str>> {
        if self.key.is_some() {
            return None;
        }
        let resource = ResourceName::of(self.data()).map(|resource| resource.title().into());
        resource.or_else(|| own_name(self.data()).filter(|_| self.id != ROOT))
    }

    /// The resources in a `kind: List`, if this is one and holds some and nothing else.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn listed_resources(self) -> Option<Vec<Self>> {
        self.data().get("kind")?.string().filter(|kind| kind == "List")?;
        let list = self.data().get("items").filter(|items| items.kind() == Kind::Sequence)?;
        let items = Self { id: list.id, ..self }.members();
        (!items.is_empty() && items.iter().all(|item| ResourceName::of(item.data()).is_some()))
            .then_some(items)
    }

    /// Equal for equal keys, however a key that is a collection is laid out.
    pub fn key_name(self) -> Option<KeyIdentity<'a>> {
        self.key.map(|key| self.tree.data(key).key_identity())
    }
}

/// Whether one is a `{{ template }}`, and the other that very mapping in any layout.
pub fn is_same_template(old: Member<'_>, new: Member<'_>) -> bool {
    let is_same_entry = || match (&old.members()[..], &new.members()[..]) {
        ([old], [new]) => old.key_name() == new.key_name() && old.data().is_null() && new.data().is_null(),
        _ => false,
    };
    (old.data().is_template() || new.data().is_template()) && is_same_entry()
}

pub fn values<'a>(members: &[Member<'a>]) -> Vec<Data<'a>> {
    members.iter().map(|member| member.data()).collect()
}

impl Holder {
    /// What tells the members apart, where anything does.
    pub fn names<'a>(self, old: &[Member<'a>], new: &[Member<'a>]) -> Names {
        match self {
            Self::Sequence => Names::find(&values(old), &values(new)),
            Self::File => Names::of_resources(&values(old), &values(new)),
            Self::Mapping => {
                let name = |entry: &Member<'a>| entry.key_name().as_ref().map(hash);
                Names::new(old.iter().map(name).collect(), new.iter().map(name).collect())
            }
        }
    }

    pub fn pair<'a>(self, old: &[Member<'a>], new: &[Member<'a>]) -> Pairing {
        self.pair_ignoring(old, new, &|_| false)
    }

    /// A part of a resource's name that is ignored does not keep it from its other version.
    pub(super) fn pair_ignoring<'a>(
        self,
        old: &[Member<'a>],
        new: &[Member<'a>],
        is_ignored: IsIgnored<'_>,
    ) -> Pairing {
        let mut pairing = Pairing::new(old.len(), new.len());
        match self {
            Self::Mapping => pairing.pair_by_key(|from| old[from].key_name(), |to| new[to].key_name()),
            // Two lone documents are there to be compared, whatever they are called.
            Self::File if old.len() == 1 && new.len() == 1 => pairing.pair(0, 0),
            Self::File => {
                let (old, new) = (values(old), values(new));
                return Pairing::of_documents(&old, &new, &Names::of_resources(&old, &new), is_ignored);
            }
            Self::Sequence => {
                let (old, new) = (values(old), values(new));
                return Pairing::of_sequences(&old, &new, &Names::find(&old, &new), is_ignored);
            }
        }
        pairing
    }
}
