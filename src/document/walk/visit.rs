//! The interface between whatever has nodes, a tree or a stream, and whatever writes them.

use crate::document::Short;
use crate::document::tree::properties::Props;
use crate::syntax::{Kind, Token};
use crate::text::Result;
use crate::text::scan::Scanner;

/// An end of the part of a batch's output that is kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cut {
    Start,
    End,
}

/// Takes nodes in document order. An error without a place is given that of the node.
pub trait Visitor {
    /// Without this, a walk need not look for comments.
    const TAKES_COMMENTS: bool = false;
    /// A scalar, an alias, or the start of a collection.
    fn node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()>;

    /// [`Visitor::node`] for one that the fast path has just declined.
    #[inline]
    fn declined_node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        self.node(token, props)
    }

    /// Whether [`Visitor::offer`] may take anything.
    fn has_fast_path(&self) -> bool {
        false
    }

    /// Feeds the nodes to this visitor's [`crate::document::FastWriter`]. Returns whether it took them all.
    fn offer(&mut self, _: impl Offer) -> Result<bool> {
        Ok(false)
    }

    /// The end of the innermost collection.
    fn close(&mut self) -> Result<()>;

    /// Marks where a batch's own output starts or ends. A visitor that takes comments may wait for the next
    /// entry, since the comments before it depend on both batches.
    fn cut(&mut self, _: Cut) {}

    /// The next node may be long in coming.
    fn idle(&mut self) -> Result<()> {
        Ok(())
    }
}

/// The nodes of one document.
pub trait Visitable {
    /// Returns whether the document ends with `...`.
    fn visit(self, visitor: &mut impl Visitor) -> Result<bool>;
}

/// A writer's fast path, with its state copied so that it stays in registers. Its nodes have no properties
/// and no comments. Each method returns `None`, and changes nothing, if the general path must do the work.
pub trait FastWriter {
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

/// Nodes that are offered to a fast path.
pub trait Offer {
    /// Returns whether all were taken.
    fn feed(self, writer: &mut impl FastWriter) -> bool;
}
