//! Showing a visitor subtrees with their entries sorted.
//!
//! A subtree that fits the cache is copied in its new order, which a writer's shortcut then takes as one run.

use std::ops::Range;

use super::keys::{is_simple, simple_span};
use super::run::{visit_alone, visit_run};
use super::tree::{NodeId, Shape, Tree};
use super::{Pair, Visitor};
use crate::error::Result;
use crate::parse::Kind;
use crate::scan::{self, block_at};

const MOST_COPIED_NODES: usize = if cfg!(test) { 24 } else { 16 << 10 };

#[derive(Default)]
struct Sorter {
    ranked: Vec<(u64, Pair)>,
    pairs: Vec<Pair>,
    copy: Shape,
    /// Collections whose children are yet to be copied, each with its place in the copy.
    unfilled: Vec<(NodeId, NodeId)>,
}

/// A number that orders keys as [`Tree::sort_pairs`] does, as far as their first eight bytes tell.
#[inline(always)]
fn rank(tree: Tree<'_>, key: NodeId) -> u64 {
    let (node, source) = (tree.shape.nodes[key], tree.text.as_bytes());
    let leading = |text: &[u8]| u64::from_be_bytes(std::array::from_fn(|at| *text.get(at).unwrap_or(&0)));
    if !is_simple(node) {
        return if node.kind.is_scalar() { leading(tree.token(key).text().as_bytes()) } else { 0 };
    }
    let span = simple_span(node);
    scan::prefetch(source, span.start + 2048);
    match block_at(source, span.start) {
        Some(&block) if !span.is_empty() => {
            u64::from_be_bytes(block) & u64::MAX << (64 - 8 * span.len().min(8))
        }
        _ => leading(&source[span]),
    }
}

/// The entries of a mapping, sorted.
pub fn sorted_pairs(tree: Tree<'_>, mapping: NodeId) -> Vec<Pair> {
    let mut sorter = Sorter::default();
    sorter.sort(tree, mapping);
    sorter.pairs
}

impl Sorter {
    /// Leaves the sorted entries of `mapping` in `pairs`.
    fn sort(&mut self, tree: Tree<'_>, mapping: NodeId) {
        self.ranked.clear();
        for pair in tree.pairs(mapping) {
            self.ranked.push((rank(tree, pair.0), pair));
        }
        self.ranked.sort_by_key(|&(rank, _)| rank);
        self.pairs.clear();
        for alike in self.ranked.chunk_by(|left, right| left.0 == right.0) {
            let first = self.pairs.len();
            self.pairs.extend(alike.iter().map(|&(_, pair)| pair));
            if alike.len() > 1 {
                tree.sort_pairs(&mut self.pairs[first..], false);
            }
        }
    }

    /// The nodes of a subtree in sorted order. It must need no side table.
    fn copy<'a>(&'a mut self, tree: Tree<'a>, root: NodeId) -> Tree<'a> {
        let nodes = &tree.shape.nodes;
        self.copy.origin = tree.shape.origin;
        self.copy.nodes.clear();
        self.copy.nodes.resize(nodes[root].size(), nodes[root]);
        self.unfilled.push((root, 0));
        while let Some((collection, mut place)) = self.unfilled.pop() {
            let is_mapping = nodes[collection].kind == Kind::Mapping;
            if is_mapping {
                self.sort(tree, collection);
            }
            place += 1;
            let mut put = |child: NodeId| {
                let node = nodes[child];
                self.copy.nodes[place] = node;
                if node.size() > 1 {
                    self.unfilled.push((child, place));
                }
                place += node.size();
            };
            if is_mapping {
                for &(key, value) in &self.pairs {
                    put(key);
                    put(value);
                }
            } else {
                tree.children(collection).for_each(put);
            }
        }
        Tree { shape: &self.copy, ..tree }
    }
}

pub fn visit_sorted<V: Visitor>(tree: Tree<'_>, nodes: Range<NodeId>, visitor: &mut V) -> Result<()> {
    let needs_notes = V::TAKES_NOTES && !tree.shape.comments.is_empty();
    // Runs of subtrees, the next one last. `None` closes a collection.
    let (mut waiting, mut sorter, mut next_label) = (vec![Some(nodes)], Sorter::default(), 0);
    while let Some(next) = waiting.pop() {
        let Some(Range { start: mut id, end }) = next else {
            visitor.close()?;
            continue;
        };
        while id < end {
            let size = tree.subtree(id).len();
            if (2..=MOST_COPIED_NODES).contains(&size) && !needs_notes && tree.labels_in(id).is_empty() {
                visit_run(sorter.copy(tree, id), 0..size, visitor)?;
                id += size;
                continue;
            }
            visit_alone(&tree, id, visitor, &mut next_label)?;
            if !tree.kind(id).is_collection() {
                id += 1;
                continue;
            }
            waiting.extend((id + size < end).then_some(Some(id + size..end)));
            waiting.push(None);
            if tree.kind(id) == Kind::Mapping {
                sorter.sort(tree, id);
                waiting.extend(sorter.pairs.iter().rev().map(|&(key, value)| Some(key..tree.past(value))));
            } else {
                waiting.push(Some(id + 1..id + size));
            }
            break;
        }
    }
    Ok(())
}
