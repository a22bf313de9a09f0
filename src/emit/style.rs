//! The settings of the writers.

use super::Palette;

/// The layout of the output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Block or flow, as in the input. JSON input stays JSON.
    #[default]
    Original,
    /// Block collections throughout.
    Block,
    /// Flow collections throughout, an entry a line.
    Flow,
    /// Flow collections, a document a line.
    FlowOneline,
    /// JSON, an entry a line.
    Json,
    /// JSON, a document a line.
    JsonOneline,
    /// Block collections, with double quotes removed where the value stays the same.
    Dejson,
    /// Block collections, with text of several lines as literal blocks.
    Pretty,
    /// The input's own text.
    Preserve,
}

impl Mode {
    pub(crate) fn is_json(self) -> bool {
        matches!(self, Self::Json | Self::JsonOneline)
    }

    pub(crate) fn is_flow(self) -> bool {
        matches!(self, Self::Flow | Self::FlowOneline)
    }

    pub(crate) fn is_block(self) -> bool {
        matches!(self, Self::Block | Self::Dejson | Self::Pretty)
    }

    pub(crate) fn holds_comments(self) -> bool {
        !(self.is_json() || self.is_oneline() || self == Self::Preserve)
    }

    pub(crate) fn is_oneline(self) -> bool {
        matches!(self, Self::FlowOneline | Self::JsonOneline)
    }
}

#[derive(Clone, Debug)]
pub struct Style {
    pub mode: Mode,
    /// At least 1.
    pub indent: usize,
    /// From a `-` to what follows it.
    pub item_indent: usize,
    /// From a key to the `-` of its items.
    pub sequence_indent: usize,
    /// A scalar folds at the first space past this column.
    pub width: usize,
    pub strips_anchors: bool,
    pub strips_tags: bool,
    pub strips_markers: bool,
    pub writes_comments: bool,
    /// A flow collection written on one line stays on one line.
    pub keeps_flow_layout: bool,
    /// No line ends in a space that is not data. libfyaml leaves some.
    pub is_tidy: bool,
    /// Block scalars are written in double quotes.
    pub avoids_block_scalars: bool,
    /// A `[…]` under a tag stays on one line in the block modes too.
    pub keeps_tagged_flow: bool,
    /// In a one-line mode, an entry that would start at or past the width starts a new line.
    pub is_compact: bool,
    /// The last line break of the output is to go, so the writer must say where it is data.
    pub omits_last_break: bool,
    pub shows_whitespace: bool,
    pub palette: Option<Palette>,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            mode: Mode::Original,
            indent: 2,
            item_indent: 2,
            sequence_indent: 0,
            width: 80,
            strips_anchors: false,
            strips_tags: false,
            strips_markers: false,
            writes_comments: false,
            keeps_flow_layout: false,
            is_tidy: false,
            avoids_block_scalars: false,
            keeps_tagged_flow: false,
            is_compact: false,
            omits_last_break: false,
            shows_whitespace: false,
            palette: None,
        }
    }
}

impl Style {
    pub const UNLIMITED_WIDTH: usize = usize::MAX / 2;

    /// Fills in what the options imply.
    pub fn completed(self, indents_sequences: bool) -> Self {
        Self {
            item_indent: self.indent,
            sequence_indent: if indents_sequences { self.indent } else { 0 },
            writes_comments: self.writes_comments && self.mode.holds_comments(),
            keeps_flow_layout: self.keeps_flow_layout || (self.writes_comments && !self.mode.is_json()),
            is_tidy: self.writes_comments,
            ..self
        }
    }

    /// Whether the writers need the features that are compiled only under `RICH`.
    pub(super) fn is_rich(&self) -> bool {
        self.rules_out_fast_paths() || self.writes_comments
    }

    #[inline]
    pub(super) fn rules_out_fast_paths(&self) -> bool {
        self.is_painted() || self.wraps_entries() || self.omits_last_break
    }

    #[inline]
    pub(super) fn wraps_entries(&self) -> bool {
        self.is_compact && self.width != Self::UNLIMITED_WIDTH
    }

    #[inline]
    pub(super) fn is_painted(&self) -> bool {
        self.palette.is_some() || self.shows_whitespace
    }
}
