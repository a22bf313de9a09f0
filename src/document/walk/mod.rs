//! From a tree or a stream of events to calls of a writer, node by node.

pub(super) mod anchor_names;
pub(super) mod blank_lines;
pub(super) mod fast_path;
pub(super) mod short;
pub(super) mod sorted;
pub(super) mod stream;
pub(super) mod visit;
pub(super) mod walker;
