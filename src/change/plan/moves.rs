//! From where nodes turn up and vanish to which have moved. A node that is still at its own place was copied.

use std::ops::Range;

use hashbrown::HashMap;

use crate::document::NodeId;

/// What a node takes along when it leaves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Departure {
    /// Its entry is gone too, so it takes all of that entry's comments.
    WithEntry,
    /// Its entry stays for another value, and keeps the comments above it.
    Alone,
}

#[derive(Default)]
pub struct MovedNodes {
    /// How often each node has been met away from its place.
    arrivals: HashMap<NodeId, usize>,
    /// Subtrees that are gone from their places.
    removed: Vec<Range<NodeId>>,
    /// Nodes that another node has displaced, or that were put inside what replaces them. Each comes with
    /// whether that was at its own place. If not, it counts only if what holds it has moved there.
    displaced: HashMap<NodeId, bool>,
    /// What [`MovedNodes::find_departures`] has found.
    departures: HashMap<NodeId, Departure>,
}

impl MovedNodes {
    /// Records a node away from its place. Returns whether this is where it has moved to.
    pub fn arrive(&mut self, node: NodeId) -> bool {
        let count = self.arrivals.entry(node).or_default();
        *count += 1;
        *count == 1 && self.departures.contains_key(&node)
    }

    pub fn remove(&mut self, nodes: Range<NodeId>) {
        self.removed.extend(Some(nodes).filter(|nodes| !nodes.is_empty()));
    }

    pub fn displace(&mut self, node: NodeId, is_own_place: bool) {
        *self.displaced.entry(node).or_default() |= is_own_place;
    }

    pub fn arrivals_of(&self, node: NodeId) -> usize {
        self.arrivals.get(&node).copied().unwrap_or(0)
    }

    pub fn departure(&self, node: NodeId) -> Option<Departure> {
        self.departures.get(&node).copied()
    }

    /// Finds the nodes that have moved, for a second pass. Returns whether there are any.
    pub fn find_departures(&mut self) -> bool {
        let Self { arrivals, mut removed, displaced, .. } = std::mem::take(self);
        removed.sort_unstable_by_key(|nodes| nodes.start);
        let departure = |node: NodeId| {
            let around = removed[..removed.partition_point(|nodes| nodes.start <= node)].last();
            match (around.is_some_and(|nodes| nodes.contains(&node)), displaced.get(&node)) {
                (true, None) => Some((node, Departure::WithEntry)),
                (true, Some(_)) | (false, Some(true)) => Some((node, Departure::Alone)),
                (false, _) => None,
            }
        };
        self.departures = arrivals.into_keys().filter_map(departure).collect();
        !self.departures.is_empty()
    }
}
