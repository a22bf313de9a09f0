//! Showing a visitor nodes that are next to each other in the array.
//!
//! A writer takes most of them in a tight loop, through its [`Shortcut`]. Each node that the shortcut
//! declines is shown to the writer itself, and the loop then goes on.

use std::cell::Cell;
use std::ops::Range;
use std::slice::Iter;

use super::tree::{Node, NodeId, Tree};
use super::{Props, Short, Visitor};
use crate::error::Result;
use crate::parse::{Flags, Kind, Token};
use crate::room::PushInRoom;
use crate::scan::{self, Job, Scanner};

/// A writer's state, copied so that it stays in registers. Its nodes have no labels and no comments.
/// Each method returns `None`, and changes nothing, if the writer itself must do the work.
pub trait Shortcut {
    fn expects_key(&self) -> bool;

    fn key(&mut self, scanner: impl Scanner, scalar: Short<'_>) -> Option<()>;

    /// An item or a value that is no collection.
    fn leaf(&mut self, scanner: impl Scanner, scalar: Short<'_>) -> Option<()>;

    /// An item or a value that is a collection.
    fn open(&mut self, token: Token<'_>) -> Option<()>;

    fn close(&mut self) -> Option<()>;

    /// An item or a value that is a collection with no entries, from its start to its end.
    fn empty(&mut self, kind: Kind) -> Option<()>;
}

/// Nodes that are offered to a shortcut.
pub trait Offer {
    /// Returns whether all were taken.
    fn feed(self, shortcut: &mut impl Shortcut) -> bool;
}

impl Offer for Token<'_> {
    #[inline(always)]
    fn feed(self, shortcut: &mut impl Shortcut) -> bool {
        let taken = match Short::of(self) {
            Some(key) if shortcut.expects_key() => shortcut.key(scan::Baseline, key),
            Some(leaf) => shortcut.leaf(scan::Baseline, leaf),
            None if self.kind().is_collection() && !shortcut.expects_key() => shortcut.open(self),
            None => None,
        };
        taken.is_some()
    }
}

/// What is left of a run. A collection's end is the address after its last node, which is only compared.
struct Rest<'a> {
    nodes: Iter<'a, Node>,
    innermost_end: *const Node,
    outer_ends: Vec<*const Node>,
}

/// The end of the collection around a run, which the run does not close.
const NEVER: *const Node = std::ptr::null();

fn end_of(collection: &Node) -> *const Node {
    std::ptr::from_ref(collection).wrapping_add(collection.extent as usize)
}

/// The [`Rest`] of a run, while a shortcut takes from it.
struct Feeder<'a, 'r, S> {
    tree: Tree<'a>,
    nodes: Iter<'a, Node>,
    innermost_end: *const Node,
    outer_ends: &'r mut Vec<*const Node>,
    /// The node that follows the run.
    past: NodeId,
    stops_at_notes: bool,
    scanner: S,
}

impl<'a, S: Scanner> Feeder<'a, '_, S> {
    /// The next node, unless it has comments to write.
    #[inline(always)]
    fn next(&self) -> Option<&'a Node> {
        let has_notes = || self.stops_at_notes && self.tree.shape.comments.has(self.past - self.nodes.len());
        self.nodes.clone().next().filter(|_| !has_notes())
    }

    #[inline(always)]
    fn value(&mut self, shortcut: &mut impl Shortcut) -> Option<()> {
        let node = self.next()?;
        let token = self.tree.token_of(*node);
        if Short::admits(token) {
            shortcut.leaf(self.scanner, Short::of(token)?)?;
        } else if !node.kind.is_collection() || token.has(Flags::PROPS) {
            return None;
        } else if node.extent == 1 {
            shortcut.empty(token.has(Flags::EMPTY).then_some(node.kind)?)?;
        } else {
            self.outer_ends.push_in_room(self.innermost_end)?;
            if shortcut.open(token).is_none() {
                self.outer_ends.pop();
                return None;
            }
            self.innermost_end = end_of(node);
        }
        self.nodes.next();
        Some(())
    }

    #[inline(always)]
    fn entry(&mut self, shortcut: &mut impl Shortcut) -> Option<()> {
        while self.nodes.as_slice().as_ptr() == self.innermost_end {
            shortcut.close()?;
            self.innermost_end = self.outer_ends.pop().unwrap_or(NEVER);
        }
        if !shortcut.expects_key() {
            return self.value(shortcut);
        }
        let key = self.tree.token_of(*self.next()?);
        // The text of a large document has left the cache since it was parsed.
        scan::prefetch(key.source.as_bytes(), key.event.start + 2048);
        shortcut.key(self.scanner, Short::of(key)?)?;
        self.nodes.next();
        self.value(shortcut)
    }
}

impl<S: Scanner> Offer for &mut Feeder<'_, '_, S> {
    #[inline(always)]
    fn feed(self, shortcut: &mut impl Shortcut) -> bool {
        while self.entry(shortcut).is_some() {}
        self.nodes.len() == 0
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
            nodes: rest.nodes.clone(),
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

thread_local! {
    /// The empty stack of the last run, since a run can be as short as one line of JSON.
    static SPARE_ENDS: Cell<Vec<*const Node>> = const { Cell::new(Vec::new()) };
}

pub fn visit_run<V: Visitor>(tree: Tree<'_>, nodes: Range<NodeId>, visitor: &mut V) -> Result<()> {
    let (past, mut next_label) = (nodes.end, 0);
    let mut rest = Rest {
        nodes: tree.shape.nodes[nodes].iter(),
        innermost_end: NEVER,
        outer_ends: SPARE_ENDS.try_with(Cell::take).unwrap_or_default(),
    };
    rest.outer_ends.reserve(16);
    loop {
        if visitor.has_shortcut() {
            scan::with_widest(Turn { tree, rest: &mut rest, past, visitor })?;
        }
        if rest.nodes.as_slice().as_ptr() == rest.innermost_end {
            visitor.close()?;
            rest.innermost_end = rest.outer_ends.pop().unwrap_or(NEVER);
            continue;
        }
        let id = past - rest.nodes.len();
        let Some(node) = rest.nodes.next() else {
            _ = SPARE_ENDS.try_with(|spare| spare.set(rest.outer_ends));
            return Ok(());
        };
        show(&tree, id, visitor, &mut next_label, V::declined_node)?;
        if node.kind.is_collection() {
            rest.outer_ends.push(std::mem::replace(&mut rest.innermost_end, end_of(node)));
        }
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
    show(tree, id, visitor, next_label, V::node)
}

#[inline(always)]
fn show<V: Visitor>(
    tree: &Tree<'_>,
    id: NodeId,
    visitor: &mut V,
    next_label: &mut usize,
    method: impl FnOnce(&mut V, Token<'_>, &Props<'_>) -> Result<()>,
) -> Result<()> {
    let notes = if V::TAKES_NOTES { tree.notes(id) } else { None };
    let props = Props { notes: notes.as_ref(), ..tree.props_in_turn(id, next_label) };
    method(visitor, tree.token(id), &props).map_err(|error| error.or_at(tree.offset(id)))
}
