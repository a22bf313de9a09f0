//! From a range of consecutive nodes to calls of a [`Visitor`].
//!
//! A writer takes most of them in a tight loop, through its [`FastWriter`]. Each node that the fast path
//! declines is shown to the writer itself, and the loop then goes on.

use std::ops::Range;
use std::slice::Iter;

use super::visit::{FastWriter, Offer};
use crate::document::tree::nodes::Tree;
use crate::document::tree::records::{NodeId, NodeRecord};
use crate::document::{Props, Short, Visitor};
use crate::runtime::room::PushInRoom;
use crate::syntax::{Flags, Token};
use crate::text::Result;
use crate::text::scan::{self, Job, Scanner};

impl Offer for Token<'_> {
    #[inline(always)]
    fn feed(self, writer: &mut impl FastWriter) -> bool {
        let taken = match Short::of(self) {
            Some(key) if writer.expects_key() => writer.key(scan::Baseline, key),
            Some(leaf) => writer.leaf(scan::Baseline, leaf),
            None if self.kind().is_collection() && !writer.expects_key() => writer.open(self),
            None => None,
        };
        taken.is_some()
    }
}

/// What is left of a range. A collection's end is the address after its last node, which is only compared.
struct Rest<'a> {
    nodes: Iter<'a, NodeRecord>,
    innermost_end: *const NodeRecord,
    outer_ends: Vec<*const NodeRecord>,
}

/// The end of the collection around a range, which the range does not close.
const NEVER: *const NodeRecord = std::ptr::null();

fn end_of(collection: &NodeRecord) -> *const NodeRecord {
    std::ptr::from_ref(collection).wrapping_add(collection.extent as usize)
}

/// The [`Rest`] of a range, while a fast path takes from it.
struct Feeder<'a, 'r, S> {
    tree: Tree<'a>,
    nodes: Iter<'a, NodeRecord>,
    innermost_end: *const NodeRecord,
    outer_ends: &'r mut Vec<*const NodeRecord>,
    /// The node that follows the range.
    end: NodeId,
    stops_at_comments: bool,
    scanner: S,
}

impl<'a, S: Scanner> Feeder<'a, '_, S> {
    /// The next node, unless it has comments to write.
    #[inline(always)]
    fn next(&self) -> Option<&'a NodeRecord> {
        let has_comments =
            || self.stops_at_comments && self.tree.table.comments.has(self.end - self.nodes.len());
        self.nodes.clone().next().filter(|_| !has_comments())
    }

    #[inline(always)]
    fn value(&mut self, writer: &mut impl FastWriter) -> Option<()> {
        let node = self.next()?;
        let token = self.tree.token_of(*node);
        if Short::admits(token) {
            writer.leaf(self.scanner, Short::of(token)?)?;
        } else if !node.kind.is_collection() || token.has(Flags::PROPS) {
            return None;
        } else if node.extent == 1 {
            writer.empty(token.has(Flags::EMPTY).then_some(node.kind)?)?;
        } else {
            self.outer_ends.push_in_room(self.innermost_end)?;
            if writer.open(token).is_none() {
                self.outer_ends.pop();
                return None;
            }
            self.innermost_end = end_of(node);
        }
        self.nodes.next();
        Some(())
    }

    #[inline(always)]
    fn entry(&mut self, writer: &mut impl FastWriter) -> Option<()> {
        while self.nodes.as_slice().as_ptr() == self.innermost_end {
            writer.close()?;
            self.innermost_end = self.outer_ends.pop().unwrap_or(NEVER);
        }
        if !writer.expects_key() {
            return self.value(writer);
        }
        let key = self.tree.token_of(*self.next()?);
        writer.key(self.scanner, Short::of(key)?)?;
        self.nodes.next();
        self.value(writer)
    }
}

impl<S: Scanner> Offer for &mut Feeder<'_, '_, S> {
    #[inline(always)]
    fn feed(self, writer: &mut impl FastWriter) -> bool {
        while self.entry(writer).is_some() {}
        self.nodes.len() == 0
    }
}

/// Runs the writer's fast path until it meets a node that it cannot write. It is a [`Job`] of its own, so
/// that its loop has no call that would spill registers.
struct FastWriterLoop<'a, 'r, V> {
    tree: Tree<'a>,
    rest: &'r mut Rest<'a>,
    end: NodeId,
    visitor: &'r mut V,
}

impl<V: Visitor> Job for FastWriterLoop<'_, '_, V> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(self, scanner: impl Scanner) -> Result<()> {
        let Self { tree, rest, end, visitor } = self;
        let mut feeder = Feeder {
            tree,
            nodes: rest.nodes.clone(),
            innermost_end: rest.innermost_end,
            outer_ends: &mut rest.outer_ends,
            end,
            stops_at_comments: V::TAKES_COMMENTS,
            scanner,
        };
        let outcome = visitor.offer(&mut feeder);
        (rest.nodes, rest.innermost_end) = (feeder.nodes, feeder.innermost_end);
        outcome.map(drop)
    }
}

pub fn visit_range<V: Visitor>(tree: Tree<'_>, nodes: Range<NodeId>, visitor: &mut V) -> Result<()> {
    let (end, mut next_property) = (nodes.end, 0);
    let mut rest = Rest {
        nodes: tree.table.nodes[nodes].iter(),
        innermost_end: NEVER,
        outer_ends: Vec::with_capacity(16),
    };
    loop {
        if visitor.has_fast_path() {
            scan::with_widest(FastWriterLoop { tree, rest: &mut rest, end, visitor })?;
        }
        if rest.nodes.as_slice().as_ptr() == rest.innermost_end {
            visitor.close()?;
            rest.innermost_end = rest.outer_ends.pop().unwrap_or(NEVER);
            continue;
        }
        let id = end - rest.nodes.len();
        let Some(node) = rest.nodes.next() else { return Ok(()) };
        show(&tree, id, visitor, &mut next_property, V::declined_node)?;
        if node.kind.is_collection() {
            rest.outer_ends.push(std::mem::replace(&mut rest.innermost_end, end_of(node)));
        }
    }
}

/// Shows a visitor one node, with its properties and its comments. For `next_property`, see [`Tree::props_in_turn`].
#[inline(always)]
pub fn visit_alone<V: Visitor>(
    tree: &Tree<'_>,
    id: NodeId,
    visitor: &mut V,
    next_property: &mut usize,
) -> Result<()> {
    show(tree, id, visitor, next_property, V::node)
}

#[inline(always)]
fn show<V: Visitor>(
    tree: &Tree<'_>,
    id: NodeId,
    visitor: &mut V,
    next_property: &mut usize,
    method: impl FnOnce(&mut V, Token<'_>, &Props<'_>) -> Result<()>,
) -> Result<()> {
    let comments = if V::TAKES_COMMENTS { tree.comments(id) } else { None };
    let props = Props { comments: comments.as_ref(), ..tree.props_in_turn(id, next_property) };
    method(visitor, tree.token(id), &props).map_err(|error| error.or_at(tree.offset(id)))
}
