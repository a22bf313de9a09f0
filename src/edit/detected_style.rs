//! The style of a document's author: indentation, line breaks, and whether it is JSON. New text
//! follows it. Each part is detected only when an edit first needs it.

use std::cell::OnceCell;

use super::Context;
use crate::document::{AliasLimit, NodeId, ROOT, Tree};
use crate::emit::{Mode, Style};
use crate::input::{Lines, line_break_of};
use crate::parse::Kind;

/// A kind of nesting that has not come by then is unlikely to come at all.
const MOST_NODES_SEARCHED: usize = 100_000;

pub struct DetectedStyle<'a> {
    tree: Tree<'a>,
    pub line_break: &'static str,
    pub alias_limit: AliasLimit,

    style: OnceCell<Style>,
}

impl<'a> DetectedStyle<'a> {
    pub fn new(tree: Tree<'a>, context: Context) -> Self {
        let line_break = line_break_of(tree.text).unwrap_or(context.line_break);
        Self { line_break, alias_limit: context.alias_limit, ..Self::of(tree) }
    }

    /// The style alone, for text that goes elsewhere.
    pub fn of(tree: Tree<'a>) -> Self {
        Self { tree, line_break: "\n", alias_limit: AliasLimit::default(), style: OnceCell::new() }
    }

    /// JSON on a pipe is read as YAML, and must stay JSON all the same.
    pub fn is_json(&self) -> bool {
        self.tree.is_json()
    }

    pub fn block_style(&self) -> Style {
        self.style(Mode::Block)
    }

    /// A style with the document's indentation, in which nothing folds.
    pub fn style(&self, mode: Mode) -> Style {
        let learnt = self.style.get_or_init(|| {
            let sequence_indent = self.nesting(Kind::Mapping, Kind::Sequence);
            let indent = self
                .nesting(Kind::Mapping, Kind::Mapping)
                .or(sequence_indent)
                .filter(|&indent| indent > 0)
                .unwrap_or(2);
            let item_indent = self.nesting(Kind::Sequence, Kind::Mapping).unwrap_or(2).max(2);
            Style {
                indent,
                item_indent,
                sequence_indent: sequence_indent.unwrap_or(0),
                width: Style::UNLIMITED_WIDTH,
                keeps_flow_layout: true,
                strips_markers: true,
                ..Style::default()
            }
        });
        Style { mode, ..learnt.clone() }
    }

    /// How far the first block collection of kind `inner` in one of kind `outer` is indented.
    fn nesting(&self, outer: Kind, inner: Kind) -> Option<usize> {
        let tree = self.tree;
        let is_block = |id: NodeId, kind: Kind| tree.kind(id) == kind && tree.is_block_collection(id);
        let column = |id: NodeId| tree.text.column(tree.span(id).start);
        let mut parents = tree.subtree(ROOT).take(MOST_NODES_SEARCHED).filter(|&id| is_block(id, outer));
        parents.find_map(|parent| {
            tree.children(parent)
                .find(|&child| is_block(child, inner))
                .map(|child| column(child).saturating_sub(column(parent)))
        })
    }

    /// One level of indentation in a flow document whose entries start lines. It may be a tab.
    pub fn flow_indent(&self) -> Option<&'a str> {
        let (text, first) = (self.tree.text, self.tree.children(ROOT).next()?);
        let (root, start) = (self.tree.span(ROOT).start, self.tree.span(first).start);
        let own = text.starts_line(start).then(|| &text[text.before_blanks(start)..start])?;
        Some(own.strip_prefix(&text[text.before_blanks(root)..root]).unwrap_or(own))
    }
}
