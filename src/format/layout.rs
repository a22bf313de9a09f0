//! The rules: for each token of a document, the space before it, or its column if it starts a line.

use std::ops::Range;

use super::Rules;
use super::runs::MANY_NODES;
use super::scalars::{move_block_scalar, move_flow_scalar};
use super::spacer::{Column, Space, Spacer};
use crate::document::{NodeId, ROOT, Tree};
use crate::parallel::Threads;
use crate::parse::{Flags, Kind};
use crate::scan;
use crate::stack::deeper;

/// The spaces of one level, as they were and as they are to be.
#[derive(Clone, Copy)]
pub struct Steps {
    pub old: usize,
    pub new: usize,
}

pub fn lay_out(tree: Tree<'_>, spacer: &mut Spacer<'_>, steps: Steps, rules: Rules, threads: Threads) {
    spacer.markers_before(tree.outer_start(ROOT));
    let mut layout = Layout { tree, spacer, steps, rules, block: None, threads };
    layout.node(ROOT, Space::AsWritten, 0);
    spacer.markers_before(tree.text.len());
}

pub struct Layout<'l, 't, 's> {
    pub tree: Tree<'t>,
    pub spacer: &'l mut Spacer<'s>,
    pub steps: Steps,
    pub rules: Rules,
    /// The column of the innermost block collection.
    pub block: Option<Column>,
    pub threads: Threads,
}

impl Layout<'_, '_, '_> {
    /// The next `-`, `?`, `:` or `,`, if there is one before `limit`.
    #[inline(always)]
    fn indicator_before(&self, limit: usize) -> Option<(usize, u8)> {
        let (bytes, mut at) = (self.tree.text.as_bytes(), self.spacer.at);
        if at < limit && !matches!(bytes[at], b':' | b',' | b'-') {
            at = self.tree.next_token(at);
        }
        (at < limit).then(|| (at, bytes[at]))
    }

    #[inline(always)]
    fn indicator(&mut self, at: usize, space: Space, indent: usize) {
        self.spacer.go_to(at, space, indent);
        self.spacer.at += 1;
    }

    /// Whether a `:` or a `,` right after the node would become part of it.
    fn needs_space_after(&self, id: NodeId) -> bool {
        self.tree.kind(id) == Kind::Alias || self.tree.token(id).is_absent()
    }

    #[inline(always)]
    fn node(&mut self, id: NodeId, space: Space, indent: usize) {
        let token = self.tree.token(id);
        let is_word =
            token.kind().is_scalar() && !token.event.flags.intersects(Flags::PROPS | Flags::ENCODED);
        if is_word && !token.is_absent() {
            self.spacer.go_to(token.event.start, space, indent);
            self.spacer.at = token.event.end;
        } else {
            self.any_node(id, space, indent);
        }
    }

    fn any_node(&mut self, id: NodeId, mut space: Space, indent: usize) {
        let (tree, token) = (self.tree, self.tree.token(id));
        if token.has(Flags::PROPS) {
            let mut labels = tree.label_spans(id);
            labels.sort_by_key(|label| label.start);
            for label in labels.into_iter().filter(|label| !label.is_empty()) {
                self.spacer.go_to(label.start, std::mem::replace(&mut space, Space::AsWritten), indent);
                self.spacer.at = label.end;
            }
        }
        if token.is_absent() {
            return;
        }
        let is_block = tree.is_block_collection(id);
        let flush = self.block.filter(|_| is_block && self.is_flush(id));
        self.spacer.go_to(token.event.start, space, flush.map_or(indent, |block| block.new));
        match token.kind() {
            _ if is_block => deeper(|| self.block_collection(id)),
            Kind::Sequence | Kind::Mapping if !tree.data(id).is_template() => {
                deeper(|| self.flow_collection(id, indent))
            }
            Kind::Literal | Kind::Folded => move_block_scalar(self.spacer, token, self.block, self.steps),
            Kind::Mapping => move_flow_scalar(self.spacer, token.event.end, self.block),
            _ if token.has(Flags::ENCODED) => move_flow_scalar(self.spacer, token.event.end, self.block),
            _ => self.spacer.at = token.event.end,
        }
    }

    /// Whether a block collection is a sequence that is to stand in the column of its key.
    fn is_flush(&self, id: NodeId) -> bool {
        let before = || &self.tree.text[..self.spacer.at.min(self.tree.outer_start(id))];
        self.rules.has_flush_sequences
            && self.tree.kind(id) == Kind::Sequence
            && before().trim_ascii_end().ends_with(':')
    }

    fn block_collection(&mut self, id: NodeId) {
        let (nodes, column) = (id + 1..self.tree.past(id), self.spacer.open_level());
        let outer = self.block.replace(column);
        if nodes.len() > MANY_NODES && self.threads.count() > 1 {
            self.entries_in_runs(id, column);
        } else {
            self.entries(id, nodes, column);
        }
        self.block = outer;
    }

    /// The entries that `nodes` are of the block collection `parent`.
    #[inline(always)]
    pub fn entries(&mut self, parent: NodeId, nodes: Range<NodeId>, column: Column) {
        let (tree, inner) = (self.tree, column.new + self.steps.new);
        let is_mapping = tree.kind(parent) == Kind::Mapping;
        let mut before_colon = Space::None;
        // The text of a large document has left the cache since it was parsed.
        scan::prefetch(tree.text.as_bytes(), self.spacer.at + 2048);
        for (number, child) in tree.siblings(nodes).enumerate() {
            let is_value = is_mapping && number % 2 == 1;
            match self.indicator_before(self.tree.outer_start(child)) {
                Some((at, _)) => {
                    self.indicator(at, if is_value { before_colon } else { Space::AsWritten }, column.new);
                    self.node(child, Space::One, inner);
                }
                None => self.node(child, Space::AsWritten, column.new),
            }
            before_colon = if self.needs_space_after(child) { Space::AtMostOne } else { Space::None };
        }
    }

    /// `indent` is where the collection would start a line.
    fn flow_collection(&mut self, id: NodeId, indent: usize) {
        let (tree, span) = (self.tree, self.tree.span(id));
        let has_brackets = tree.has_brackets(id);
        let (mut entries, closer) = if has_brackets { self.open_bracket() } else { (indent, indent) };
        let is_aligned =
            has_brackets && !tree.token(id).is_one_line_flow() && !tree.ends_line(span.start + 1);
        let (mut space, mut before_indicator) = (Space::None, Space::None);
        if is_aligned {
            self.spacer.go_to(tree.next_token(self.spacer.at), Space::None, entries);
            entries = self.spacer.new_column_in_characters().max(self.block.map_or(0, |block| block.new + 1));
        }
        let end = span.end - usize::from(has_brackets);
        for child in tree.children(id).map(Some).chain([None]) {
            let mut column = entries;
            while let Some((at, indicator)) =
                self.indicator_before(child.map_or(end, |child| self.tree.outer_start(child)))
            {
                self.indicator(at, if indicator == b'?' { space } else { before_indicator }, entries);
                (space, column) = match indicator {
                    b',' => (Space::One, entries),
                    _ => (Space::AtMostOne, entries + self.steps.new),
                };
                before_indicator = Space::AtMostOne;
            }
            let Some(child) = child else { break };
            self.node(child, space, column);
            if !tree.token(child).is_absent() || tree.has(child, Flags::PROPS) {
                let is_key = tree.text[tree.next_token(self.spacer.at)..].starts_with(':');
                let is_open = self.needs_space_after(child) && (is_key || tree.kind(child) != Kind::Alias);
                before_indicator = if is_open { Space::AtMostOne } else { Space::None };
            }
        }
        if has_brackets {
            let follows_comma = tree.text[..self.spacer.at].ends_with(',');
            self.indicator(end, if follows_comma { Space::None } else { before_indicator }, closer);
        }
    }

    /// Passes over a `[` or a `{`. Returns the columns of entries and of the closing bracket that start lines.
    fn open_bracket(&mut self) -> (usize, usize) {
        self.spacer.at += 1;
        let (line, block) = (self.spacer.line_indent, self.block.map_or(0, |block| block.new));
        // After `- key: [`, the line's own indentation would leave the key's block.
        let closer = line.max(block);
        (closer + self.steps.new, closer)
    }
}
