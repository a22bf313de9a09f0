//! Where a path has got to, and the aliases and merge keys that it took on the way.
//!
//! A node behind an alias has two parents: the one around its anchor, and the one around the alias.
//! The trail remembers which applies, so that `..` gives what it would with the aliases expanded.

use crate::document::{NodeId, Tree};
use crate::syntax::Kind;

/// A node that a path has reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PathMatch {
    pub id: NodeId,
    /// The number of the last jump on the way, from 1.
    jump: usize,
}

impl PathMatch {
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
    /// Each from an alias to its target, or from a mapping to a node that it inherits.
    jumps: Vec<(PathMatch, NodeId)>,
}

impl<'a> Trail<'a> {
    pub fn new(tree: Tree<'a>) -> Self {
        Self { tree, jumps: Vec::new() }
    }

    pub fn jump(&mut self, from: PathMatch, id: NodeId) -> PathMatch {
        self.jumps.push((from, id));
        PathMatch { id, jump: self.jumps.len() }
    }

    /// The alias or the mapping from which the path jumped to this very node.
    fn origin(&self, found: PathMatch) -> Option<PathMatch> {
        let &(from, id) = self.jumps.get(found.jump.checked_sub(1)?)?;
        (id == found.id).then_some(from)
    }

    /// The place that stands for `found`: the alias that led to it, or else itself.
    pub fn place(&self, found: PathMatch) -> PathMatch {
        self.origin(found).filter(|from| self.tree.kind(from.id) == Kind::Alias).unwrap_or(found)
    }

    /// The mapping that has `found` only through `<<`.
    pub fn heir(&self, found: PathMatch) -> Option<PathMatch> {
        self.origin(found).filter(|from| self.tree.kind(from.id) == Kind::Mapping)
    }

    pub fn parent(&self, found: PathMatch) -> Option<PathMatch> {
        let place = self.place(found);
        self.heir(place).or_else(|| self.tree.parent(place.id).map(|id| place.child(id)))
    }

    /// The values on the way from the root to `found`, without the root.
    pub fn route(&self, found: PathMatch) -> Vec<NodeId> {
        let places = std::iter::successors(Some(found), |&found| self.parent(found));
        let mut route: Vec<NodeId> = places.map(|found| self.place(found).id).collect();
        route.pop();
        route.reverse();
        route
    }
}
