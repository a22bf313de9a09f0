//! From subtrees to calls of a [`Visitor`], with the entries of each mapping sorted.
//!
//! A subtree that fits the cache is copied in its new order, so that a writer's fast path can take it.

use std::ops::Range;

use super::fast_path::{visit_alone, visit_range};
use crate::document::data::keys::{is_simple, simple_span};
use crate::document::tree::nodes::{NodeTable, Tree};
use crate::document::tree::records::NodeId;
use crate::document::{Pair, Visitor};
use crate::syntax::Kind;
use crate::text::Result;
use crate::text::scan::block_at;

const MOST_COPIED_NODES: usize = 16 << 10;

#[derive(Default)]
struct Sorter {
    ranked: Vec<(u64, Pair)>,
    pairs: Vec<Pair>,
    copy: NodeTable,
    /// Collections whose children are yet to be copied, each with its place in the copy.
    unfilled: Vec<(NodeId, NodeId)>,
}

/// A number that orders keys as [`Tree::sort_pairs`] does, as far as their first eight bytes tell.
#[inline]
fn rank(tree: Tree<'_>, key: NodeId) -> u64 {
    let (node, source) = (tree.table.nodes[key], tree.text.as_bytes());
    let leading = |text: &[u8]| u64::from_be_bytes(std::array::from_fn(|at| *text.get(at).unwrap_or(&0)));
    if !is_simple(node) {
        return if node.kind.is_scalar() { leading(tree.token(key).text().as_bytes()) } else { 0 };
    }
    let span = simple_span(node);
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
        let nodes = &tree.table.nodes;
        self.copy.origin = tree.table.origin;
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
        Tree { table: &self.copy, ..tree }
    }
}

pub fn visit_sorted<V: Visitor>(tree: Tree<'_>, nodes: Range<NodeId>, visitor: &mut V) -> Result<()> {
    let needs_comments = V::TAKES_COMMENTS && !tree.table.comments.is_empty();
    // Ranges of subtrees, the next one last. `None` closes a collection.
    let (mut waiting, mut sorter, mut next_property) = (vec![Some(nodes)], Sorter::default(), 0);
    while let Some(next) = waiting.pop() {
        let Some(Range { start: mut id, end }) = next else {
            visitor.close()?;
            continue;
        };
        while id < end {
            let size = tree.subtree(id).len();
            if (2..=MOST_COPIED_NODES).contains(&size) && !needs_comments && tree.properties_in(id).is_empty()
            {
                visit_range(sorter.copy(tree, id), 0..size, visitor)?;
                id += size;
                continue;
            }
            visit_alone(&tree, id, visitor, &mut next_property)?;
            if !tree.kind(id).is_collection() {
                id += 1;
                continue;
            }
            waiting.extend((id + size < end).then_some(Some(id + size..end)));
            waiting.push(None);
            if tree.kind(id) == Kind::Mapping {
                sorter.sort(tree, id);
                waiting.extend(
                    sorter.pairs.iter().rev().map(|&(key, value)| Some(key..tree.subtree_end(value))),
                );
            } else {
                waiting.push(Some(id + 1..id + size));
            }
            break;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::WalkOptions;
    use crate::emit::Style;
    use crate::testing::write_counting;

    /// Checks the order of a mapping with `count` records, and returns how many nodes were in no copy.
    fn uncopied_nodes(count: usize) -> usize {
        let unsorted = format!("z:\n{}a: 0\n", "- y: 1\n  x: 2\n".repeat(count));
        let (output, counts) = write_counting(
            &unsorted,
            Style::default(),
            WalkOptions { sorts: true, ..WalkOptions::default() },
        );
        assert!(output == format!("a: 0\nz:\n{}", "- x: 2\n  y: 1\n".repeat(count)));
        counts.alone
    }

    #[test]
    fn a_small_tree_is_copied_whole() {
        assert_eq!(uncopied_nodes(10), 0);
    }

    #[test]
    fn a_tree_too_large_to_copy_has_its_parts_copied() {
        // The root, its two keys and their values.
        assert_eq!(uncopied_nodes(MOST_COPIED_NODES / 5 + 1), 5);
    }
}
