//! What the YAML parser keeps between its steps, and the copy that one step works on.

use hashbrown::HashSet;

use crate::syntax::{Dialect, Header, RawEvent};

/// Which child of which collection is being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ChildRole {
    Root,
    Item,
    /// A flow collection that a `:` is known to follow. Scalar keys take no step of their own.
    Key,
    ExplicitKey,
    Value,
    FlowItem,
    FlowKey,
    FlowValue,
    /// The key of `[key: value]`.
    PairKey,
    PairValue,
}

impl ChildRole {
    pub(super) fn is_flow(self) -> bool {
        matches!(self, Self::FlowItem | Self::FlowKey | Self::FlowValue | Self::PairKey | Self::PairValue)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct ParserFrame {
    pub(super) role: ChildRole,
    /// The column of the nearest block collection's entries; -1 outside any.
    pub(super) indent: isize,
    /// For flow content, the stream offset of its bracket.
    pub(super) bracket: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    BetweenDocuments,
    /// A node is due.
    Node,
    /// A node is due after an indicator that allows it to be a block collection on the same line.
    CompactNode,
    /// After `[`, `{` or `,`.
    FlowEntry,
    /// After `?` in a flow collection.
    ExplicitFlowKey,
    AfterNode,
    /// After a quoted scalar or a flow collection, which `:` may follow without a space.
    AfterDelimitedNode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PreviousDocumentEnd {
    /// At a `...`, or there was no document yet.
    Marker,
    /// With the line of a JSON Lines value.
    Line,
    Implicit,
}

#[derive(Clone, Copy)]
pub(super) struct ParserState {
    pub(super) pos: usize,
    pub(super) line: CurrentLine,
    /// The end of the last token: where an empty node sits and a block collection ends.
    pub(super) token_end: usize,
    pub(super) phase: Phase,
    pub(super) top: ParserFrame,
    /// How many frames of the stack are live. `top` is not among them.
    pub(super) depth: usize,
    /// No flow collection that starts before this is a key.
    pub(super) keyless_until: usize,
    /// The root is a flow collection that could be a JSON Lines value, and whether it looks it.
    pub(super) json_line: Option<bool>,
    pub(super) last_ending: PreviousDocumentEnd,
}

impl ParserState {
    pub(super) const START: Self = Self {
        pos: 0,
        line: CurrentLine::at(0),
        token_end: 0,
        phase: Phase::BetweenDocuments,
        top: ParserFrame { role: ChildRole::Root, indent: -1, bracket: 0 },
        depth: 0,
        keyless_until: 0,
        json_line: None,
        last_ending: PreviousDocumentEnd::Marker,
    };

    #[inline]
    pub(super) fn push(&mut self, stack: &mut Vec<ParserFrame>, frame: ParserFrame) {
        if stack.len() == self.depth {
            stack.resize(2 * self.depth + 16, frame);
        }
        stack[self.depth] = std::mem::replace(&mut self.top, frame);
        self.depth += 1;
    }

    /// Leaves the stack itself alone. As no step pushes after it pops, any step can be undone.
    #[inline]
    pub(super) fn pop(&mut self, stack: &[ParserFrame]) {
        self.depth -= 1;
        self.top = stack[self.depth];
    }
}

pub struct YamlParser {
    pub(super) dialect: Dialect,
    pub(super) state: ParserState,
    pub(super) stack: Vec<ParserFrame>,
    pub(super) queued: Vec<RawEvent>,
    pub(super) header: Header,
    /// See [`Header::carried_on`].
    pub carried: Option<Header>,
    /// The names of the document's anchors that end in `:`.
    pub(super) colon_anchors: HashSet<Vec<u8>>,
    pub(super) takes_fast_paths: bool,
}

pub(super) struct YamlStep<'a> {
    pub(super) text: &'a [u8],
    pub(super) origin: usize,
    /// The step looked past the end of `text`, so more input could change its result.
    pub(super) saw_end: bool,
    pub(super) dialect: &'a Dialect,
    pub(super) state: ParserState,
    pub(super) stack: &'a mut Vec<ParserFrame>,
    pub(super) queued: &'a mut Vec<RawEvent>,
    pub(super) header: &'a mut Header,
    pub(super) carried: Option<&'a Header>,
    pub(super) colon_anchors: &'a mut HashSet<Vec<u8>>,
}

/// The line that the parser is on. Its offsets wrap once its start has left the window.
#[derive(Clone, Copy)]
pub struct CurrentLine {
    pub start: usize,
    /// The leading spaces.
    pub indent: usize,
    /// The first byte that is neither a space nor a tab.
    pub content: usize,
}

impl CurrentLine {
    pub const fn at(start: usize) -> Self {
        Self { start, indent: 0, content: start }
    }

    pub fn shifted(self, by: usize) -> Self {
        Self { start: self.start.wrapping_add(by), content: self.content.wrapping_add(by), ..self }
    }
}
