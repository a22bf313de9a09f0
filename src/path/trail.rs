//! Where a path has got to, and the aliases and merge keys that it took on the way.
//!
//! A node behind an alias has two parents: the one around its anchor, and the one around the alias.
//! The trail remembers which applies, so that `..` gives what it would with the aliases expanded.

use crate::document::{NodeId, Parents, Tree};
use crate::parse::Kind;

/// A node that a path has reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    pub id: NodeId,
    /// The number of the last jump on the way, from 1.
    jump: usize,
}

impl Found {
    pub fn direct(id: NodeId) -> Self {
        Self { id, jump: 0 }
    }

    /// Whether the way led through an alias or a merge key.
    pub fn is_indirect(self) -> bool {
        self.jump > 0
    }

    /// A child that is written in this node.
    pub fn child(self, id: NodeId) -> Self {
        Self { id, ..self }
    }
}

pub struct Trail<'a> {
    tree: Tree<'a>,
    parents: Parents<'a>,
    /// Each from an alias to its target, or from a mapping to a node that it inherits.
    jumps: Vec<(Found, NodeId)>,
}

impl<'a> Trail<'a> {
    pub fn new(tree: Tree<'a>) -> Self {
        Self { tree, parents: Parents::new(tree), jumps: Vec::new() }
    }

    pub fn jump(&mut self, from: Found, id: NodeId) -> Found {
        self.jumps.push((from, id));
        Found { id, jump: self.jumps.len() }
    }

    /// The alias or the mapping from which the path jumped to this very node.
    fn origin(&self, found: Found) -> Option<Found> {
        let &(from, id) = self.jumps.get(found.jump.checked_sub(1)?)?;
        (id == found.id).then_some(from)
    }

    /// The place that stands for `found`: the alias that led to it, or else itself.
    pub fn place(&self, found: Found) -> Found {
        self.origin(found).filter(|from| self.tree.kind(from.id) == Kind::Alias).unwrap_or(found)
    }

    /// The mapping that has `found` only through `<<`.
    pub fn heir(&self, found: Found) -> Option<Found> {
        self.origin(found).filter(|from| self.tree.kind(from.id) == Kind::Mapping)
    }

    pub fn parent(&self, found: Found) -> Option<Found> {
        let place = self.place(found);
        self.heir(place).or_else(|| self.parents.of(place.id).map(|id| place.child(id)))
    }

    /// The key of a value, in the mapping where it is written.
    pub fn key_of(&self, value: NodeId) -> Option<NodeId> {
        self.parents.key_of(self.parents.of(value)?, value)
    }

    /// The values on the way from the root to `found`, without the root.
    pub fn route(&self, found: Found) -> Vec<NodeId> {
        let places = std::iter::successors(Some(found), |&found| self.parent(found));
        let mut route: Vec<NodeId> = places.map(|found| self.place(found).id).collect();
        route.pop();
        route.reverse();
        route
    }
}
