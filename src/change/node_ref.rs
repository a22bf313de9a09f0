//! A node together with its document, which is how a changed value names its origin.

use std::hash::{Hash, Hasher};

use crate::document::{Data, NodeId, Tree};
use crate::syntax::Kind;

/// A node of some document, as it is written, so it may be an alias. Two are equal if they are one node.
#[derive(Clone, Copy)]
pub struct NodeRef<'a> {
    pub tree: Tree<'a>,
    pub id: NodeId,
}

impl<'a> NodeRef<'a> {
    #[inline]
    pub fn data(self) -> Data<'a> {
        self.tree.data(self.id)
    }

    #[inline]
    pub fn kind(self) -> Kind {
        self.tree.kind(self.id)
    }

    /// Another node of the same document.
    #[inline]
    pub fn at(self, id: NodeId) -> Self {
        Self { id, ..self }
    }

    /// The node that this one names if it is an alias, or else itself.
    #[inline]
    pub fn target(self) -> Self {
        self.at(self.tree.follow(self.id))
    }

    /// Whether this is an alias inside the node that it names.
    pub fn is_circular(self) -> bool {
        let target = self.target();
        target != self && self.tree.subtree(target.id).contains(&self.id)
    }

    #[inline]
    pub fn is_in(self, tree: Tree<'_>) -> bool {
        std::ptr::eq(self.tree.table, tree.table)
    }
}

impl PartialEq for NodeRef<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && self.is_in(other.tree)
    }
}

impl Eq for NodeRef<'_> {}

impl Hash for NodeRef<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (std::ptr::from_ref(self.tree.table), self.id).hash(state);
    }
}
