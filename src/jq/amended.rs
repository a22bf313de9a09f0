//! A small mapping of a document in which a program has only replaced values.
//!
//! `.[].id += 1` makes one for each record. It holds the new `id` alone, where a copy would hold every entry.

use super::source::Node;
use super::value::Value;
use crate::document::NodeId;
use crate::parse::Kind;
use crate::stack::deeper;

/// Keys are searched one by one, and most other uses list all entries anew.
const MOST_ENTRIES: usize = 32;

#[derive(Clone)]
pub struct Amended {
    pub origin: Node,
    /// Each with the node of the value that it replaces.
    pub new_values: Vec<(NodeId, Value)>,
}

/// A program can nest values deeper than any stack.
impl Drop for Amended {
    fn drop(&mut self) {
        deeper(|| self.new_values.clear());
    }
}

impl Amended {
    /// The node of the value under `key`, if `mapping` has that key and can be amended.
    pub fn place_of(mapping: &Node, key: &str) -> Option<NodeId> {
        let data = mapping.data();
        let is_small = || {
            data.tree.subtree(data.id).len() <= 2 * MOST_ENTRIES
                || data.tree.pairs(data.id).nth(MOST_ENTRIES).is_none()
        };
        let is_suitable = data.kind() == Kind::Mapping && data.tree.has_simple_keys() && is_small();
        is_suitable.then(|| data.node_under(key))?
    }

    pub fn new(origin: Node) -> Self {
        Self { origin, new_values: Vec::with_capacity(1) }
    }

    /// The value that now stands in the place of node `id`.
    pub fn value_at(&self, id: NodeId) -> Value {
        let new = self.new_values.iter().find(|(place, _)| *place == id);
        new.map_or_else(|| self.origin.child(id), |(_, value)| value.clone())
    }

    /// [`Amended::value_at`], to change.
    pub fn value_at_mut(&mut self, id: NodeId) -> &mut Value {
        let at = self.new_values.iter().position(|(place, _)| *place == id).unwrap_or_else(|| {
            self.new_values.push((id, self.origin.child(id)));
            self.new_values.len() - 1
        });
        &mut self.new_values[at].1
    }
}
