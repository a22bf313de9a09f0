//! Joining documents: mappings merge key by key, sequences by a rule, and all else is replaced.
//!
//! The documents go into one [`Forest`]. A join moves no node: it records what stands in for
//! what, and which entries a collection gains. The result is laid out once, at the end.

mod forest;
mod layout;

use std::cell::OnceCell;
use std::collections::VecDeque;

pub use forest::Forest;
use hashbrown::HashMap;

use super::fingerprint::Fingerprint;
use super::{Key, NodeId, Shape, Tree};
use crate::parse::Kind;

/// How two sequences join.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lists {
    /// The new items follow the old.
    #[default]
    Append,
    /// The new sequence replaces the old.
    Replace,
    /// Only items that are not there yet are added.
    Unique,
    /// Mappings with the same value under this key are joined. Other items go as in `Unique`.
    ByKey(String),
}

/// What a collection has gained, and where each of its entries is.
#[derive(Default)]
struct Growth<'a> {
    added: Vec<NodeId>,
    /// For a mapping, from a key to its node. For a sequence, from an item's identity to it.
    index: HashMap<Key<'a>, NodeId>,
}

/// A place is the node that first stood there.
struct Join<'a> {
    tree: Tree<'a>,
    lists: &'a Lists,
    /// The nodes that have stood at a place since, in order.
    successors: HashMap<NodeId, Vec<NodeId>>,
    /// From such a node back to its place.
    places: HashMap<NodeId, NodeId>,
    growths: HashMap<NodeId, Growth<'a>>,
    /// The nodes that were merged into each, for their comments.
    absorbed: HashMap<NodeId, Vec<NodeId>>,
    fingerprints: OnceCell<Vec<Fingerprint>>,
}

impl Forest {
    /// Joins each of `additions` into `target`. The result's text is the forest's.
    pub fn join(&self, target: NodeId, additions: &[NodeId], lists: &Lists) -> Shape {
        let (successors, places, growths, absorbed, fingerprints) = Default::default();
        let mut join = Join { tree: self.tree(), lists, successors, places, growths, absorbed, fingerprints };
        additions.iter().for_each(|&addition| join.add(target, addition));
        layout::lay_out(&join)
    }
}

impl<'a> Join<'a> {
    /// Joins `new` into what stands at `place`.
    fn add(&mut self, place: NodeId, new: NodeId) {
        let mut pending = VecDeque::from([(place, new)]);
        while let Some((place, new)) = pending.pop_front() {
            let old = self.occupant(place);
            match (self.tree.kind(old), self.tree.kind(new)) {
                (Kind::Mapping, Kind::Mapping) => self.add_entries(old, new, &mut pending),
                (Kind::Sequence, Kind::Sequence) if *self.lists != Lists::Replace => {
                    self.add_items(old, new, &mut pending)
                }
                // An alias to the very value that it would replace changes nothing.
                _ if self.final_place(self.tree.follow(new)) == place => {}
                _ => {
                    self.successors.entry(place).or_default().push(new);
                    self.places.insert(new, place);
                }
            }
        }
    }

    fn occupant(&self, place: NodeId) -> NodeId {
        self.successors.get(&place).and_then(|later| later.last().copied()).unwrap_or(place)
    }

    /// The place whose value an alias to `target` now has. `add` lets no cycle form.
    fn final_place(&self, mut target: NodeId) -> NodeId {
        loop {
            let place = self.places.get(&target).copied().unwrap_or(target);
            let occupant = self.occupant(place);
            target = self.tree.follow(occupant);
            if target == occupant {
                return place;
            }
        }
    }

    fn absorb(&mut self, old: NodeId, new: NodeId) {
        if self.tree.notes(new).is_some() {
            self.absorbed.entry(old).or_default().push(new);
        }
    }

    fn add_entries(&mut self, old: NodeId, new: NodeId, pending: &mut VecDeque<(NodeId, NodeId)>) {
        let tree = self.tree;
        let mut growth = self.growths.remove(&old).unwrap_or_else(|| Growth {
            added: Vec::new(),
            index: tree.pairs(old).map(|(key, _)| (tree.key(key), key)).collect(),
        });
        for (key, value) in tree.pairs(new) {
            match *growth.index.entry(tree.key(key)).or_insert(key) {
                known if known == key => growth.added.extend([key, value]),
                known => {
                    self.absorb(known, key);
                    pending.push_back((tree.past(known), value));
                }
            }
        }
        self.growths.insert(old, growth);
        self.absorb(old, new);
    }

    fn add_items(&mut self, old: NodeId, new: NodeId, pending: &mut VecDeque<(NodeId, NodeId)>) {
        let tree = self.tree;
        self.absorb(old, new);
        if *self.lists == Lists::Append {
            return self.growths.entry(old).or_default().added.extend(tree.children(new));
        }
        let mut growth = self.growths.remove(&old).unwrap_or_else(|| {
            let mut growth = Growth::default();
            tree.children(old).for_each(|item| _ = growth.index.entry(self.identity(item).0).or_insert(item));
            growth
        });
        for item in tree.children(new) {
            let (identity, is_named) = self.identity(item);
            match *growth.index.entry(identity).or_insert(item) {
                known if known == item => growth.added.push(item),
                known if is_named => pending.push_back((known, item)),
                known => self.absorb(known, item),
            }
        }
        self.growths.insert(old, growth);
    }

    /// What makes an item the same as another, and whether that is the value under its name.
    fn identity(&self, item: NodeId) -> (Key<'a>, bool) {
        let (tree, item) = (self.tree, self.tree.follow(item));
        let name = match self.lists {
            Lists::ByKey(name) if tree.kind(item) == Kind::Mapping => {
                tree.value_of(item, &Key::Text(name.into()))
            }
            _ => None,
        };
        let prints = self
            .fingerprints
            .get_or_init(|| tree.fingerprints(|scalar, form| tree.spell_datum(scalar, form)));
        // Flipping its bits keeps a name apart from an item that is the same scalar.
        (Key::Structure(name.map_or(prints[item], |name| !prints[name])), name.is_some())
    }
}
