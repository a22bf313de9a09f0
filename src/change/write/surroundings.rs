//! What stands around a value that is written: its prefix in a block, or its indentation in brackets.

use super::output::CopiedText;
use crate::change::entry::WrittenEntry;
use crate::syntax::Kind;
use crate::text::Lines;

/// What precedes a value, with the column of that key or `-`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prefix {
    Root,
    Key(usize),
    Dash(usize),
}

impl Prefix {
    pub(super) fn in_collection(kind: Kind, column: usize) -> Self {
        if kind == Kind::Mapping { Self::Key(column) } else { Self::Dash(column) }
    }

    pub fn column(self) -> usize {
        match self {
            Self::Root => 0,
            Self::Key(column) | Self::Dash(column) => column,
        }
    }
}

/// What is around a value that is written with no block of its own.
#[derive(Clone, Copy)]
pub struct FlowContext {
    /// The column of the entry that it stands in, if that starts a line.
    pub margin: Option<usize>,
    pub is_in_flow: bool,
}

impl FlowContext {
    pub const ONE_LINE: Self = Self { margin: None, is_in_flow: true };

    pub fn after(prefix: Prefix) -> Self {
        Self { margin: Some(prefix.column()), is_in_flow: false }
    }

    /// For the value of an old entry in brackets.
    pub fn around(source: CopiedText<'_>, entry: WrittenEntry<'_>) -> Self {
        let margin = entry.tree.text.starts_line(entry.start()).then(|| source.column(entry.start()));
        Self { margin, is_in_flow: true }
    }
}
