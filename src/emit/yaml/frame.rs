//! An open collection as the YAML writer sees it, and the layout and indentation of those inside it.

use crate::emit::{Mode, Style};
use crate::parse::{Flags, Token};

/// What the next node is.
#[derive(Clone, Copy, PartialEq, Eq)]
// With a wide layout, this leaves a frame no padding, which would be copied too.
#[repr(u32)]
pub enum Slot {
    Root,
    Item,
    Key,
    /// A key that is being written after its `?`.
    ExplicitKey,
    Value,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u16)]
pub enum Layout {
    Block,
    Flow,
    OneLine,
}

#[derive(Clone, Copy)]
pub struct Frame {
    pub slot: Slot,
    pub layout: Layout,
    pub is_first: bool,
    /// The column of the entries.
    pub indent: usize,
    /// The column of the closing bracket.
    pub closing_indent: usize,
}

impl Frame {
    /// This frame. If it `IS_BLOCK`, the fields that only flow collections use become constants.
    #[inline(always)]
    pub fn narrowed<const IS_BLOCK: bool>(&self) -> Self {
        let (slot, indent) = (self.slot, self.indent);
        let block = Self { slot, indent, layout: Layout::Block, is_first: false, closing_indent: 0 };
        if IS_BLOCK { block } else { *self }
    }

    /// The indentation of what the current node continues on later lines.
    #[inline(always)]
    pub fn inner_indent(&self, style: &Style) -> usize {
        match self.slot {
            Slot::Root => 0,
            Slot::Item => self.indent + style.item_indent,
            _ => self.indent + style.indent,
        }
    }

    /// The layout of a collection that is the current node.
    #[inline(always)]
    pub fn inner_layout(&self, style: &Style, token: Token<'_>) -> Layout {
        let (mode, outer) = (style.mode, self.layout);
        if outer == Layout::OneLine || mode == Mode::FlowOneline || token.has(Flags::EMPTY) {
            Layout::OneLine
        } else if !(outer == Layout::Flow || mode == Mode::Flow || token.has(Flags::FLOW)) || mode.is_block()
        {
            Layout::Block
        } else if style.keeps_flow_layout && token.is_one_line_flow() {
            Layout::OneLine
        } else {
            Layout::Flow
        }
    }

    /// The frame of a collection that is the current node.
    #[inline(always)]
    pub fn inner(&self, style: &Style, layout: Layout, is_sequence: bool) -> Self {
        // A sequence in a block mapping takes one step of indentation less than other nodes.
        let is_level =
            is_sequence && self.layout == Layout::Block && !matches!(self.slot, Slot::Root | Slot::Item);
        let inner_indent = self.inner_indent(style);
        let (indent, closing_indent) = match (layout, self.layout) {
            (Layout::Block, _) if is_level => (self.indent + style.sequence_indent, 0),
            (Layout::Block, _) => (inner_indent, 0),
            (_, Layout::Block) => (inner_indent + if is_level { 0 } else { style.indent }, inner_indent),
            _ => (inner_indent, self.indent),
        };
        let slot = if is_sequence { Slot::Item } else { Slot::Key };
        Self { slot, layout, is_first: true, indent, closing_indent }
    }
}
