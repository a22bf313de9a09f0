//! The entries of a mapping, the items of a sequence and the documents of a file, seen as one thing.

use std::borrow::Cow;

use super::compare::hash;
use super::items::{Name, Names, own_name};
use super::{Pairing, Revised};
use crate::document::{Data, Documents, Key, NodeId, Pair, ROOT, Tree};
use crate::parse::Kind;
use crate::path::spell_step_to;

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

    pub fn value(self) -> Revised<'a> {
        Revised::of(self.tree, self.id)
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
    pub fn step(self) -> String {
        self.key.map_or_else(|| self.index.to_string(), |key| spell_step_to(self.tree.data(key)))
    }

    /// What an item or a document calls itself.
    pub fn title(self) -> Option<Cow<'a, str>> {
        match (self.key, self.id) {
            (Some(_), _) => None,
            (None, ROOT) => self.resource_name().map(Cow::from),
            (None, _) => own_name(&self.value()),
        }
    }

    /// Such as `Service/shop/web`, for a Kubernetes resource.
    fn resource_name(self) -> Option<String> {
        let text = |value: Option<Data<'a>>| value.filter(|value| value.kind().is_scalar()).map(Data::text);
        let (kind, metadata) = (text(self.data().get("kind"))?, self.data().get("metadata")?);
        let namespace = text(metadata.get("namespace")).map(|name| format!("{name}/")).unwrap_or_default();
        Some(format!("{kind}/{namespace}{}", text(metadata.get("name"))?))
    }

    /// Equal for equal keys, however a key that is a collection is laid out.
    pub fn key_name(self) -> Option<Key<'a>> {
        self.key.map(|key| self.tree.key(key))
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

fn values<'a>(members: &[Member<'a>]) -> Vec<Revised<'a>> {
    members.iter().map(|member| member.value()).collect()
}

impl Holder {
    /// What tells the members apart, if anything does.
    pub fn names<'a>(self, old: &[Member<'a>], new: &[Member<'a>]) -> Option<Names> {
        let name: fn(&Member<'a>) -> Option<Name> = match self {
            Self::Sequence => return Names::find(&values(old), &values(new)),
            Self::Mapping => |entry| entry.key_name().map(hash),
            Self::File => |document| document.title().map(hash),
        };
        Some(Names { old: old.iter().map(name).collect(), new: new.iter().map(name).collect() })
    }

    pub fn pair<'a>(self, old: &[Member<'a>], new: &[Member<'a>]) -> Pairing {
        let mut pairing = Pairing::new(old.len(), new.len());
        match self {
            Self::Mapping => pairing.pair_by_label(|from| old[from].key_name(), |to| new[to].key_name()),
            // Two lone documents are there to be compared, whatever they are called.
            Self::File if old.len() == 1 && new.len() == 1 => pairing.pair(0, 0),
            Self::File => pairing.pair_items(&values(old), &values(new), self.names(old, new)),
            Self::Sequence => {
                let (old, new) = (values(old), values(new));
                pairing.pair_items(&old, &new, Names::find(&old, &new));
            }
        }
        pairing
    }
}
