//! The one check before any text is replaced. The new text is parsed, and each node is compared with the expected
//! one: its value, its properties and its comments.
//!
//! What is expected comes from the plan for an edit, from a walk of the old tree for a reformatting, and is the
//! old tree itself where only white space or style changes.

mod planned;
#[cfg(feature = "cli")]
mod reformatted;
mod respaced;
#[cfg(feature = "lint")]
mod restyled;

use std::borrow::Cow;
use std::ops::Range;

pub use planned::check_planned;
#[cfg(feature = "cli")]
pub use planned::check_written;
#[cfg(feature = "cli")]
pub use reformatted::check_reformatted;
pub use respaced::is_only_respaced;
#[cfg(feature = "lint")]
pub use restyled::is_only_restyled;

use crate::document::{NodeId, ROOT, Tree, comment_lines};
use crate::syntax::Kind;
use crate::text::{Lines, Result, quoted};

/// Goes through the new tree in document order.
struct Guard<'n> {
    tree: Tree<'n>,
    next: NodeId,
    open: Vec<NodeId>,
    /// The old document, if it is known to have no comment that could be lost.
    uncommented: Option<Tree<'n>>,
}

/// The anchor and the full tag that a node is to have.
struct ExpectedProperties<'e> {
    anchor: Option<&'e str>,
    tag: Option<Cow<'e, str>>,
}

/// Where a comment stands, seen from its entry.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ExpectedSide {
    Above,
    After,
    /// A reformatting may move it from the one to the other.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    Either,
}

impl<'n> Guard<'n> {
    fn new(tree: Tree<'n>) -> Self {
        Self { tree, next: ROOT, open: Vec::new(), uncommented: None }
    }

    /// Where the innermost collection's nodes end.
    fn end(&self) -> NodeId {
        self.tree.subtree_end(self.open.last().copied().unwrap_or(ROOT))
    }

    /// Checks the next node. `is_expected` judges a scalar's value or an alias's name.
    fn node(
        &mut self,
        kind: Kind,
        properties: ExpectedProperties<'_>,
        is_expected: impl FnOnce(NodeId) -> bool,
    ) -> Result<()> {
        let (tree, id) = (self.tree, self.next);
        if id >= self.end() {
            return Err(tree.error(id - 1, "a value would be missing"));
        }
        let is_same_kind = tree.kind(id) == kind || (kind.is_scalar() && tree.kind(id).is_scalar());
        if !is_same_kind || !(kind.is_collection() || is_expected(id)) {
            return Err(tree.error(id, "a value would be read differently"));
        }
        if tree.props(id).anchor != properties.anchor || tree.tag(id) != properties.tag {
            return Err(tree.error(id, "a value would not have its own tag or anchor"));
        }
        self.next += 1;
        self.open.extend(kind.is_collection().then_some(id));
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        if self.next != self.end() {
            return Err(self.tree.error(self.next, "a collection would have an entry too many"));
        }
        self.open.pop();
        Ok(())
    }

    /// Checks that each line of `comments` stands by the entry that has the nodes `entry`.
    fn comments(&self, entry: Range<NodeId>, comments: &str, side: ExpectedSide) -> Result<()> {
        if comments.is_empty() {
            return Ok(());
        }
        let (tree, text) = (self.tree, self.tree.text);
        let is_written = |id: &NodeId| !tree.kind(*id).is_collection() && !tree.token(*id).is_absent();
        let previous = (ROOT..entry.start).rfind(is_written).map(|id| tree.span(id).end);
        let previous_end = previous.unwrap_or(0);
        let next_start = |from: NodeId| {
            (from..tree.subtree_end(ROOT)).find(is_written).map_or(text.len(), |id| tree.span(id).start)
        };
        // What is on the line of the scalar before is about that one, unless the entry is on that line too.
        let own_start = || previous.map_or(0, |end| text.line_end(end).min(tree.outer_start(entry.start)));
        let around = match side {
            ExpectedSide::Above => previous_end..next_start(entry.start),
            ExpectedSide::After => own_start()..next_start(entry.end),
            ExpectedSide::Either => previous_end..next_start(entry.end),
        };
        match comment_lines(comments).find(|line| !text[around.clone()].contains(line)) {
            Some(lost) => Err(tree
                .error(entry.start, format!("the comment {} would not stay with its value", quoted(lost)))),
            None => Ok(()),
        }
    }
}
