//! From the nodes of one tree, in a new order, to a new node table over the same text.

use crate::document::tree::records::{Alias, PropertySpans};
use crate::document::{NodeComments, NodeId, NodeTable, Tree};
use crate::runtime::pages::Growable;
use crate::syntax::{Flags, Kind};

/// Nodes are added in document order. Each collection that is added alone must be closed.
pub struct Graft<'a> {
    source: Tree<'a>,
    table: NodeTable,
    /// Sorted: the nodes of the source that are in a side table, or that an alias names.
    special: Vec<NodeId>,
}

impl<'a> Graft<'a> {
    pub fn new(source: Tree<'a>) -> Self {
        let old = source.table;
        let mut special: Vec<NodeId> = old.properties.iter().map(|property| property.node).collect();
        special.extend(old.aliases.iter().flat_map(|alias| [alias.node, alias.target.unwrap_or(alias.node)]));
        special.extend(old.comments.nodes().chain(old.irregular_mappings.iter().copied()));
        special.sort_unstable();

        let mut table = NodeTable {
            header: old.header.clone(),
            has_end_marker: old.has_end_marker,
            is_rearranged: true,
            may_have_duplicates: old.may_have_duplicates,
            ..NodeTable::default()
        };
        table.nodes.make_room(old.nodes.len());
        table.comments.prologue.clone_from(&old.comments.prologue);
        Self { source, table, special }
    }

    /// The id that the next node gets.
    pub fn next_id(&self) -> NodeId {
        self.table.nodes.len()
    }

    /// Adds a whole subtree, unless a node of it has properties, aliases or comments to see to.
    pub fn try_subtree(&mut self, id: NodeId) -> bool {
        let next_special = self.special.get(self.special.partition_point(|&special| special < id));
        let is_simple = next_special.is_none_or(|&special| special >= self.source.subtree_end(id));
        if is_simple {
            self.table.nodes.extend(&self.source.table.nodes[self.source.subtree(id)]);
        }
        is_simple
    }

    /// Adds one node with its own tag, and with the anchor of `anchored`.
    pub fn node(&mut self, id: NodeId, anchored: Option<NodeId>) {
        let (at, mut node) = (self.next_id(), self.source.table.nodes[id]);
        let anchor =
            anchored.map(|anchored| self.source.property_spans(anchored)[0].clone()).unwrap_or_default();
        let tag = self.source.property_spans(id)[1].clone();
        node.flags.set(Flags::PROPS, !(anchor.is_empty() && tag.is_empty()));
        if node.flags.contains(Flags::PROPS) {
            self.table.properties.push(PropertySpans { node: at, anchor, tag });
        }
        if node.kind == Kind::Alias {
            self.table.aliases.push(Alias { node: at, target: None });
        }
        self.table.nodes.push(node);
    }

    /// Gives the next node comments.
    pub fn set_comments(&mut self, comments: NodeComments<String>) {
        self.table.comments.insert(self.next_id(), comments);
    }

    /// Ends the collection that got the id `at`.
    pub fn close(&mut self, at: NodeId) {
        let size = self.next_id() - at;
        self.table.nodes[at].extent = size as u32;
        let tree = Tree { text: self.source.text, table: &self.table };
        let keys = || tree.pairs(at).map(|(key, _)| key).filter(|_| tree.kind(at) == Kind::Mapping);
        let merges = keys().any(|key| tree.is_merge_key(key));
        if merges || keys().any(|key| !tree.kind(key).is_scalar()) {
            self.table.irregular_mappings.push(at);
        }
        self.table.nodes[at].flags.set(Flags::MERGES, merges);
        self.table.nodes[at].flags.set(Flags::EMPTY, size == 1);
    }

    /// The aliases of the result are yet to be bound.
    pub fn finish(self) -> NodeTable {
        self.table
    }
}
