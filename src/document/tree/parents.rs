//! From a node to its parent and its key, which the tree does not store, and from a tree to its post-order.

use std::ops::Range;
use std::sync::atomic::Ordering;

use super::nodes::Tree;
use super::records::{NodeId, ROOT};
use crate::syntax::Kind;

/// A few questions are cheaper to answer by descending from the root than by building the table.
const DESCENTS_BEFORE_TABLE: usize = 8;

impl Tree<'_> {
    pub fn parent(self, id: NodeId) -> Option<NodeId> {
        self.parent_and_key(id).map(|(parent, _)| parent)
    }

    /// The key of `id`, if that is a value in a mapping.
    pub fn key_of(self, id: NodeId) -> Option<NodeId> {
        self.parent_and_key(id)?.1
    }

    /// `None` for the root.
    pub fn parent_and_key(self, id: NodeId) -> Option<(NodeId, Option<NodeId>)> {
        let parents = &self.caches().parents;
        if parents.descents.fetch_add(1, Ordering::Relaxed) >= DESCENTS_BEFORE_TABLE {
            let (parent, key) = parents.table.get_or_init(|| self.parent_table())[id];
            return (id != ROOT)
                .then_some((parent as NodeId, Some(key as NodeId).filter(|&key| key != ROOT)));
        }
        let towards = |&node: &NodeId| self.children(node).find(|&child| id < self.subtree_end(child));
        let parent = std::iter::successors(Some(ROOT), towards).take_while(|&node| node != id).last()?;
        let mut pairs =
            (self.kind(parent) == Kind::Mapping).then(|| self.pairs(parent)).into_iter().flatten();
        Some((parent, pairs.find(|&(_, value)| value == id).map(|(key, _)| key)))
    }

    /// All nodes in the order that they end: children before their parent, and a node before the
    /// aliases that follow it.
    pub fn children_first(self) -> Vec<NodeId> {
        self.children_first_in(ROOT..self.table.nodes.len())
    }

    pub fn children_first_in(self, nodes: Range<NodeId>) -> Vec<NodeId> {
        let (mut order, mut open) = (Vec::with_capacity(nodes.len()), Vec::new());
        for id in nodes {
            open.push(id);
            while let Some(ended) = open.pop_if(|node| self.subtree_end(*node) == id + 1) {
                order.push(ended);
            }
        }
        order
    }

    fn parent_table(self) -> Vec<(u32, u32)> {
        let mut table = vec![(0, ROOT as u32); self.subtree_end(ROOT)];
        for parent in self.subtree(ROOT) {
            self.children(parent).for_each(|child| table[child].0 = parent as u32);
            if self.kind(parent) == Kind::Mapping {
                self.pairs(parent).for_each(|(key, value)| table[value].1 = key as u32);
            }
        }
        table
    }
}
