//! Finding a node's parent, which the tree does not store.

use std::cell::{Cell, OnceCell, RefCell};

use hashbrown::HashMap;

use super::{NodeId, ROOT, Tree};
use crate::parse::Kind;

/// A few questions are cheaper to answer by descending from the root than by building the table.
const DESCENTS_BEFORE_TABLE: usize = 8;

pub struct Parents<'a> {
    tree: Tree<'a>,
    descents: Cell<usize>,
    table: OnceCell<Vec<u32>>,
    keys: RefCell<HashMap<NodeId, Vec<NodeId>>>,
}

impl<'a> Parents<'a> {
    pub fn new(tree: Tree<'a>) -> Self {
        Self { tree, descents: Cell::new(0), table: OnceCell::new(), keys: RefCell::default() }
    }

    pub fn of(&self, id: NodeId) -> Option<NodeId> {
        let tree = self.tree;
        if self.descents.replace(self.descents.get() + 1) >= DESCENTS_BEFORE_TABLE {
            return (id != ROOT).then(|| self.table.get_or_init(|| self.build_table())[id] as NodeId);
        }
        let towards = |&node: &NodeId| tree.children(node).find(|&child| id < tree.past(child));
        std::iter::successors(Some(ROOT), towards).take_while(|&node| node != id).last()
    }

    fn build_table(&self) -> Vec<u32> {
        let mut table = vec![0; self.tree.past(ROOT)];
        for parent in self.tree.subtree(ROOT) {
            self.tree.children(parent).for_each(|child| table[child] = parent as u32);
        }
        table
    }

    /// The key of `id`, if that is a value in the mapping `parent`.
    pub fn key_of(&self, parent: NodeId, id: NodeId) -> Option<NodeId> {
        if self.tree.kind(parent) != Kind::Mapping {
            return None;
        }
        let mut known = self.keys.borrow_mut();
        let keys =
            known.entry(parent).or_insert_with(|| self.tree.pairs(parent).map(|(key, _)| key).collect());
        keys[..keys.partition_point(|&key| key <= id)].last().copied().filter(|&key| key != id)
    }
}
