//! The interface between whatever has nodes, a tree or a stream, and whatever writes them.

use super::{Notes, Offer};
use crate::error::Result;
use crate::parse::Token;

/// What a node carries besides its content.
#[derive(Clone, Copy, Default)]
pub struct Props<'a> {
    /// Without the `&`.
    pub anchor: Option<&'a str>,
    /// As written.
    pub tag: Option<&'a str>,
    pub notes: Option<&'a Notes<&'a str>>,
}

impl Props<'_> {
    pub const NONE: Props<'static> = Props { anchor: None, tag: None, notes: None };

    #[inline(always)]
    pub fn has_label(&self) -> bool {
        self.anchor.is_some() || self.tag.is_some()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cut {
    Start,
    End,
}

/// Takes nodes in document order. An error without a place is given that of the node.
pub trait Visitor {
    /// Without this, a walk need not look for comments.
    const TAKES_NOTES: bool = false;
    /// A scalar, an alias, or the start of a collection.
    fn node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()>;

    /// [`Visitor::node`] for one that the shortcut has just declined.
    #[inline(always)]
    fn declined_node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        self.node(token, props)
    }

    /// Whether [`Visitor::offer`] may take anything.
    fn has_shortcut(&self) -> bool {
        false
    }

    /// Feeds the nodes to this visitor's [`super::Shortcut`]. Returns whether it took them all.
    fn offer(&mut self, _: impl Offer) -> Result<bool> {
        Ok(false)
    }

    /// The end of the innermost collection.
    fn close(&mut self) -> Result<()>;

    /// Where a document is written in pieces, this piece's own part starts or ends here. A visitor that
    /// takes notes may wait for the next entry, since the comments before it depend on both pieces.
    fn cut(&mut self, _: Cut) {}

    /// The next node may be long in coming.
    fn idle(&mut self) -> Result<()> {
        Ok(())
    }
}

/// The nodes of one document.
pub trait Content {
    /// Returns whether the document ends with `...`.
    fn visit(self, visitor: &mut impl Visitor) -> Result<bool>;
}
