//! The rows of a tree's tables: a node, its properties, and an alias.

use std::ops::Range;

use crate::syntax::{Flags, Kind};

pub type NodeId = usize;

pub const ROOT: NodeId = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeRecord {
    pub start: u32,
    pub end: u32,
    /// For a collection, the nodes of its subtree. For a block scalar, its indentation.
    pub extent: u32,
    pub kind: Kind,
    pub flags: Flags,
}

impl NodeRecord {
    #[inline]
    pub fn size(self) -> usize {
        if self.kind.is_collection() { self.extent as usize } else { 1 }
    }
}

/// The spans of a node's anchor and tag, each with its sign. An empty span means none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PropertySpans {
    pub node: NodeId,
    pub anchor: Range<usize>,
    pub tag: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Alias {
    pub node: NodeId,
    pub target: Option<NodeId>,
}
