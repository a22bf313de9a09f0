//! The comments that wait until the line that they follow is complete.

use crate::document::{Cut, NodeComments};

#[derive(Default)]
pub struct Pending {
    pub(super) beside: String,
    pub(super) lines: String,
    /// Where each group of `lines` ends, and its column.
    pub(super) groups: Vec<(usize, usize)>,
    /// For each open collection, the comments that come at its end.
    pub(super) open: Vec<Option<Box<NodeComments<String>>>>,
    /// The last thing written is a block scalar: a comment on its last line would be its text.
    pub(super) after_block_scalar: bool,
    /// A blank line here would be text of that scalar too.
    pub(super) keeps_blank_lines: bool,
    pub follows_output: bool,
    /// A cut that waits for the start of the next entry.
    pub cut: Option<Cut>,
}

impl Pending {
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.beside.is_empty() && self.groups.is_empty() && !self.after_block_scalar
    }

    /// Records that a collection without comments opens.
    #[inline]
    pub fn open_bare(&mut self) {
        self.open.push(None);
    }

    /// Whether no comments come at the end of the innermost collection.
    #[inline]
    pub fn is_innermost_bare(&self) -> bool {
        matches!(self.open.last(), Some(None))
    }

    #[inline]
    pub fn close_bare(&mut self) {
        self.open.pop();
    }
}
