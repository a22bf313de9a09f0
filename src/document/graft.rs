//! Building a tree out of the nodes of another, in a new order and with the same text.

use super::tree::{Alias, Label};
use super::{NodeId, Notes, Shape, Tree};
use crate::input::Growable;
use crate::parse::{Flags, Kind};

/// Nodes are added in document order. Each collection that is added alone must be closed.
pub struct Graft<'a> {
    source: Tree<'a>,
    shape: Shape,
    /// Sorted: the nodes of the source that are in a side table, or that an alias names.
    special: Vec<NodeId>,
}

impl<'a> Graft<'a> {
    pub fn new(source: Tree<'a>) -> Self {
        let old = source.shape;
        let mut special: Vec<NodeId> = old.labels.iter().map(|label| label.node).collect();
        special.extend(old.aliases.iter().flat_map(|alias| [alias.node, alias.target.unwrap_or(alias.node)]));
        special.extend(old.comments.nodes().chain(old.irregular_mappings.iter().copied()));
        special.sort_unstable();

        let mut shape = Shape {
            header: old.header.clone(),
            has_end_marker: old.has_end_marker,
            is_rearranged: true,
            may_have_duplicates: old.may_have_duplicates,
            ..Shape::default()
        };
        shape.nodes.make_room(old.nodes.len());
        shape.comments.prologue.clone_from(&old.comments.prologue);
        Self { source, shape, special }
    }

    /// The id that the next node gets.
    pub fn next_id(&self) -> NodeId {
        self.shape.nodes.len()
    }

    /// Adds a whole subtree, unless a node of it has labels, aliases or comments to see to.
    pub fn try_subtree(&mut self, id: NodeId) -> bool {
        let next_special = self.special.get(self.special.partition_point(|&special| special < id));
        let is_simple = next_special.is_none_or(|&special| special >= self.source.past(id));
        if is_simple {
            self.shape.nodes.extend(&self.source.shape.nodes[self.source.subtree(id)]);
        }
        is_simple
    }

    /// Adds one node with its own tag, and with the anchor of `anchored`.
    pub fn node(&mut self, id: NodeId, anchored: Option<NodeId>) {
        let (at, mut node) = (self.next_id(), self.source.shape.nodes[id]);
        let anchor =
            anchored.map(|anchored| self.source.label_spans(anchored)[0].clone()).unwrap_or_default();
        let tag = self.source.label_spans(id)[1].clone();
        node.flags.set(Flags::PROPS, !(anchor.is_empty() && tag.is_empty()));
        if node.flags.contains(Flags::PROPS) {
            self.shape.labels.push(Label { node: at, anchor, tag });
        }
        if node.kind == Kind::Alias {
            self.shape.aliases.push(Alias { node: at, target: None });
        }
        self.shape.nodes.push(node);
    }

    /// Gives the next node comments.
    pub fn annotate(&mut self, notes: Notes<String>) {
        self.shape.comments.insert(self.next_id(), notes);
    }

    /// Ends the collection that got the id `at`.
    pub fn close(&mut self, at: NodeId) {
        let size = self.next_id() - at;
        self.shape.nodes[at].extent = size as u32;
        let tree = Tree { text: self.source.text, shape: &self.shape };
        let keys = || tree.pairs(at).map(|(key, _)| key).filter(|_| tree.kind(at) == Kind::Mapping);
        let merges = keys().any(|key| tree.is_merge_key(key));
        if merges || keys().any(|key| !tree.kind(key).is_scalar()) {
            self.shape.irregular_mappings.push(at);
        }
        self.shape.nodes[at].flags.set(Flags::MERGES, merges);
        self.shape.nodes[at].flags.set(Flags::EMPTY, size == 1);
    }

    /// The aliases of the result are yet to be bound.
    pub fn finish(self) -> Shape {
        self.shape
    }
}
