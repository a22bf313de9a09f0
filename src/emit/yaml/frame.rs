//! An open collection as the YAML writer sees it, and the layout and indentation of those inside it.

use crate::emit::{Mode, Style};
use crate::syntax::{Flags, Token};

/// What the next node is.
#[derive(Clone, Copy, PartialEq, Eq)]
// These widths leave a frame no padding, which makes it faster to copy.
#[repr(u32)]
pub enum YamlPosition {
    Root,
    Item,
    Key,
    /// A key that is being written after its `?`.
    ExplicitKey,
    Value,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u16)]
pub enum CollectionStyle {
    Block,
    Flow,
    OneLine,
}

#[derive(Clone, Copy)]
pub struct WriterFrame {
    pub position: YamlPosition,
    pub layout: CollectionStyle,
    pub is_first: bool,
    /// The column of the entries.
    pub indent: usize,
    /// The column of the closing bracket.
    pub closing_indent: usize,
}

impl WriterFrame {
    /// The indentation of what the current node continues on later lines.
    #[inline(always)]
    pub fn inner_indent(&self, style: &Style) -> usize {
        match self.position {
            YamlPosition::Root => 0,
            YamlPosition::Item => self.indent + style.item_indent,
            _ => self.indent + style.indent,
        }
    }

    /// The layout of a collection that is the current node.
    #[inline(always)]
    pub fn inner_layout(&self, style: &Style, token: Token<'_>) -> CollectionStyle {
        let (mode, outer) = (style.mode, self.layout);
        if outer == CollectionStyle::OneLine || mode == Mode::FlowOneline || token.has(Flags::EMPTY) {
            CollectionStyle::OneLine
        } else if !(outer == CollectionStyle::Flow || mode == Mode::Flow || token.has(Flags::FLOW))
            || mode.is_block()
        {
            CollectionStyle::Block
        } else if style.keeps_flow_layout && token.is_one_line_flow() {
            CollectionStyle::OneLine
        } else {
            CollectionStyle::Flow
        }
    }

    /// The frame of a collection that is the current node.
    #[inline(always)]
    pub fn inner(&self, style: &Style, layout: CollectionStyle, is_sequence: bool) -> Self {
        // A sequence in a block mapping takes one step of indentation less than other nodes.
        let is_level = is_sequence
            && self.layout == CollectionStyle::Block
            && !matches!(self.position, YamlPosition::Root | YamlPosition::Item);
        let inner_indent = self.inner_indent(style);
        let (indent, closing_indent) = match (layout, self.layout) {
            (CollectionStyle::Block, _) if is_level => (self.indent + style.sequence_indent, 0),
            (CollectionStyle::Block, _) => (inner_indent, 0),
            (_, CollectionStyle::Block) => {
                (inner_indent + if is_level { 0 } else { style.indent }, inner_indent)
            }
            _ => (inner_indent, self.indent),
        };
        let position = if is_sequence { YamlPosition::Item } else { YamlPosition::Key };
        Self { position, layout, is_first: true, indent, closing_indent }
    }
}
