//! From an index or an anchor's name to a node. A large sequence that is searched often gets a table of its
//! items, so that many lookups take linear time overall.

use std::cell::OnceCell;

use hashbrown::HashMap;

use crate::document::{NodeId, Tree};

/// A collection of fewer nodes is always searched.
const SMALL: usize = 64;
const SEARCHES_BEFORE_INDEX: u8 = 3;

pub struct Lookup<'a> {
    tree: Tree<'a>,
    searches: HashMap<NodeId, u8>,
    items: HashMap<NodeId, Vec<NodeId>>,

    anchors: OnceCell<HashMap<&'a str, NodeId>>,
}

impl<'a> Lookup<'a> {
    pub fn new(tree: Tree<'a>) -> Self {
        let (searches, items, anchors) = Default::default();
        Self { tree, searches, items, anchors }
    }

    fn deserves_index(&mut self, collection: NodeId) -> bool {
        self.tree.subtree(collection).len() >= SMALL && {
            let searches = self.searches.entry(collection).or_default();
            *searches = searches.saturating_add(1);
            *searches > SEARCHES_BEFORE_INDEX
        }
    }

    /// A negative index counts from the end.
    pub fn item(&mut self, sequence: NodeId, index: i64) -> Option<NodeId> {
        let tree = self.tree;
        let distance = usize::try_from(index.unsigned_abs()).ok()?;
        if !self.deserves_index(sequence) {
            let at =
                if index < 0 { tree.children(sequence).count().checked_sub(distance)? } else { distance };
            return tree.children(sequence).nth(at);
        }
        let items = self.items.entry(sequence).or_insert_with(|| tree.children(sequence).collect());
        items.get(if index < 0 { items.len().checked_sub(distance)? } else { distance }).copied()
    }

    /// The last node with this anchor.
    pub fn anchored(&self, name: &str) -> Option<NodeId> {
        self.anchors
            .get_or_init(|| self.tree.anchors().map(|(node, name)| (name, node)).collect())
            .get(name)
            .copied()
    }
}
