//! Showing a visitor nodes that are next to each other in the array.
//!
//! A writer takes most of them in a tight loop, through its [`Shortcut`]. Each node that the shortcut
//! declines is shown to the writer itself, and the loop then goes on.

use std::ops::Range;

use super::tree::{Node, NodeId, Tree};
use super::{Props, Visitor};
use crate::error::Result;
use crate::parse::{Flags, Token};
use crate::scan::{self, Job, Scanner};

/// A writer's state, copied so that it stays in registers. Its nodes have no labels and no comments.
/// Each method returns `None`, and changes nothing, if the writer itself must do the work.
pub trait Shortcut {
    fn expects_key(&self) -> bool;

    fn key(&mut self, scanner: impl Scanner, token: Token<'_>) -> Option<()>;

    /// An item or a value that is no collection.
    fn leaf(&mut self, scanner: impl Scanner, token: Token<'_>) -> Option<()>;

    /// An item or a value that is a collection.
    fn open(&mut self, token: Token<'_>) -> Option<()>;

    fn close(&mut self) -> Option<()>;
}

/// Nodes that are offered to a shortcut.
pub trait Offer {
    /// Returns whether all were taken.
    fn feed(self, shortcut: &mut impl Shortcut) -> bool;
}

impl Offer for Token<'_> {
    #[inline(always)]
    fn feed(self, shortcut: &mut impl Shortcut) -> bool {
        let taken = if shortcut.expects_key() {
            shortcut.key(scan::Baseline, self)
        } else if self.kind().is_collection() {
            shortcut.open(self)
        } else {
            shortcut.leaf(scan::Baseline, self)
        };
        taken.is_some()
    }
}

/// What is left of a run. A collection's end is given as the number of nodes that are left there.
struct Rest<'a> {
    nodes: &'a [Node],
    innermost_end: usize,
    outer_ends: Vec<usize>,
}

/// The end of the collection around a run, which the run does not close.
const NEVER: usize = usize::MAX;

/// The [`Rest`] of a run, while a shortcut takes from it.
struct Feeder<'a, 'r, S> {
    tree: Tree<'a>,
    nodes: &'a [Node],
    innermost_end: usize,
    outer_ends: &'r mut Vec<usize>,
    /// The node that follows the run.
    past: NodeId,
    stops_at_notes: bool,
    scanner: S,
}

impl<'a, S: Scanner> Feeder<'a, '_, S> {
    #[inline(always)]
    fn next_bare(&self) -> Option<(Token<'a>, &'a [Node])> {
        let (&node, rest) = self.nodes.split_first()?;
        let has_notes = self.stops_at_notes && self.tree.shape.comments.has(self.past - self.nodes.len());
        (!node.flags.contains(Flags::PROPS) && !has_notes).then(|| (self.tree.token_of(node), rest))
    }

    #[inline(always)]
    fn value(&mut self, shortcut: &mut impl Shortcut) -> Option<()> {
        let (token, rest) = self.next_bare()?;
        if token.kind().is_collection() {
            shortcut.open(token)?;
            let end = self.nodes.len() - self.nodes[0].size();
            self.outer_ends.push(std::mem::replace(&mut self.innermost_end, end));
        } else {
            shortcut.leaf(self.scanner, token)?;
        }
        self.nodes = rest;
        Some(())
    }

    #[inline(always)]
    fn entry(&mut self, shortcut: &mut impl Shortcut) -> Option<()> {
        while self.nodes.len() == self.innermost_end {
            shortcut.close()?;
            self.innermost_end = self.outer_ends.pop().unwrap_or(NEVER);
        }
        if !shortcut.expects_key() {
            return self.value(shortcut);
        }
        let (key, rest) = self.next_bare()?;
        // The text of a large document has left the cache since it was parsed.
        scan::prefetch(key.source.as_bytes(), key.event.start + 2048);
        shortcut.key(self.scanner, key)?;
        self.nodes = rest;
        self.value(shortcut)
    }
}

impl<S: Scanner> Offer for &mut Feeder<'_, '_, S> {
    #[inline(always)]
    fn feed(self, shortcut: &mut impl Shortcut) -> bool {
        while self.entry(shortcut).is_some() {}
        self.nodes.is_empty()
    }
}

/// One turn of a shortcut. It is a job of its own, so that no call disturbs the registers of its loop.
struct Turn<'a, 'r, V> {
    tree: Tree<'a>,
    rest: &'r mut Rest<'a>,
    past: NodeId,
    visitor: &'r mut V,
}

impl<V: Visitor> Job for Turn<'_, '_, V> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(self, scanner: impl Scanner) -> Result<()> {
        let Self { tree, rest, past, visitor } = self;
        let mut feeder = Feeder {
            tree,
            nodes: rest.nodes,
            innermost_end: rest.innermost_end,
            outer_ends: &mut rest.outer_ends,
            past,
            stops_at_notes: V::TAKES_NOTES,
            scanner,
        };
        let outcome = visitor.offer(&mut feeder);
        (rest.nodes, rest.innermost_end) = (feeder.nodes, feeder.innermost_end);
        outcome.map(drop)
    }
}

pub fn visit_run<V: Visitor>(tree: Tree<'_>, nodes: Range<NodeId>, visitor: &mut V) -> Result<()> {
    let (past, mut next_label) = (nodes.end, 0);
    let mut rest =
        Rest { nodes: &tree.shape.nodes[nodes], innermost_end: NEVER, outer_ends: Vec::with_capacity(16) };
    loop {
        if visitor.has_shortcut() {
            scan::with_widest(Turn { tree, rest: &mut rest, past, visitor })?;
        }
        if rest.nodes.len() == rest.innermost_end {
            visitor.close()?;
            rest.innermost_end = rest.outer_ends.pop().unwrap_or(NEVER);
            continue;
        }
        let Some((node, later)) = rest.nodes.split_first() else { return Ok(()) };
        visit_alone(&tree, past - rest.nodes.len(), visitor, &mut next_label)?;
        if node.kind.is_collection() {
            let end = rest.nodes.len() - node.size();
            rest.outer_ends.push(std::mem::replace(&mut rest.innermost_end, end));
        }
        rest.nodes = later;
    }
}

/// Shows a visitor one node, with its labels and its comments. For `next_label`, see [`Tree::props_in_turn`].
#[inline(always)]
pub fn visit_alone<V: Visitor>(
    tree: &Tree<'_>,
    id: NodeId,
    visitor: &mut V,
    next_label: &mut usize,
) -> Result<()> {
    let notes = if V::TAKES_NOTES { tree.notes(id) } else { None };
    let props = Props { notes: notes.as_ref(), ..tree.props_in_turn(id, next_label) };
    visitor.node(tree.token(id), &props).map_err(|error| error.or_at(tree.offset(id)))
}
