//! From a document's tree to the space that is due before each token, or its column if it starts a line.

use super::rules::{FormatRules, Sequences, Spaces, Steps};
use super::scalars::{move_block_scalar, move_flow_scalar};
use super::spacer::{Column, Spacer};
use crate::document::{NodeId, ROOT, Tree};
use crate::runtime::stack::deeper;
use crate::syntax::{Flags, Kind, UNITY_STRIPPED};
use crate::text::Lines;

pub fn lay_out(tree: Tree<'_>, spacer: &mut Spacer<'_>, steps: Steps, sequences: &mut Sequences) {
    spacer.markers_before(tree.outer_start(ROOT));
    let mut layout = SpacingWalk { tree, rules: spacer.rules, spacer, steps, sequences, block: None };
    layout.node(ROOT, Spaces::ANY, 0);
    spacer.markers_before(tree.text.len());
}

pub fn is_block_sequence(tree: Tree<'_>, id: NodeId) -> bool {
    tree.kind(id) == Kind::Sequence && tree.is_block_collection(id)
}

struct SpacingWalk<'l, 't, 's> {
    tree: Tree<'t>,
    spacer: &'l mut Spacer<'s>,
    steps: Steps,
    rules: &'s FormatRules,
    sequences: &'l mut Sequences,
    /// The column of the innermost block collection.
    block: Option<Column>,
}

impl SpacingWalk<'_, '_, '_> {
    /// The next `-`, `?`, `:` or `,`, if there is one before `limit`.
    #[inline]
    fn indicator_before(&self, limit: usize) -> Option<(usize, u8)> {
        let (bytes, mut at) = (self.tree.text.as_bytes(), self.spacer.at);
        if at < limit && !matches!(bytes[at], b':' | b',' | b'-') {
            at = self.tree.next_token(at);
        }
        (at < limit).then(|| (at, bytes[at]))
    }

    #[inline]
    fn indicator(&mut self, at: usize, space: Spaces, indent: usize) {
        self.spacer.go_to(at, space, indent);
        self.spacer.at += 1;
    }

    /// Whether a `:` or a `,` right after the node would become part of it.
    fn needs_space_after(&self, id: NodeId) -> bool {
        self.tree.kind(id) == Kind::Alias || self.tree.token(id).is_absent()
    }

    #[inline]
    fn node(&mut self, id: NodeId, space: Spaces, indent: usize) {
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

    fn any_node(&mut self, id: NodeId, space: Spaces, indent: usize) {
        let space = self.properties(id, space, indent);
        self.content(id, space, indent);
    }

    /// Passes over a node's anchor and tag. Returns the space that is due before its content.
    fn properties(&mut self, id: NodeId, mut space: Spaces, indent: usize) -> Spaces {
        let tree = self.tree;
        if !tree.has(id, Flags::PROPS) {
            return space;
        }
        let mut properties = tree.property_spans(id);
        properties.sort_by_key(|property| property.start);
        for property in properties.into_iter().filter(|property| !property.is_empty()) {
            self.spacer.go_to(property.start, std::mem::replace(&mut space, Spaces::ANY), indent);
            self.spacer.at = property.end;
        }
        if tree.has(id, Flags::STRIPPED) {
            self.spacer.go_to(tree.next_token(self.spacer.at), Spaces::ANY, indent);
            self.spacer.at += UNITY_STRIPPED.len();
        }
        space
    }

    fn content(&mut self, id: NodeId, space: Spaces, indent: usize) {
        let (tree, token) = (self.tree, self.tree.token(id));
        if token.is_absent() {
            return;
        }
        self.spacer.go_to(token.event.start, space, indent);
        match token.kind() {
            _ if tree.is_block_collection(id) => deeper(|| self.block_collection(id)),
            Kind::Sequence | Kind::Mapping if !tree.data(id).is_template() => {
                deeper(|| self.flow_collection(id, indent))
            }
            Kind::Literal | Kind::Folded => move_block_scalar(self.spacer, token, self.block, self.steps),
            Kind::Mapping => move_flow_scalar(self.spacer, token.event.end, self.block),
            // In JSON5, the indentation of a string's later lines is text.
            _ if token.has(Flags::ENCODED) && !token.has(Flags::JSON5) => {
                move_flow_scalar(self.spacer, token.event.end, self.block)
            }
            _ => self.spacer.at = token.event.end,
        }
    }

    fn block_collection(&mut self, id: NodeId) {
        let column = self.spacer.open_level();
        let outer = self.block.replace(column);
        self.entries(id, column);
        self.block = outer;
    }

    fn entries(&mut self, parent: NodeId, column: Column) {
        let (tree, rules, inner) = (self.tree, self.rules, self.steps.inside(column.new));
        let is_mapping = tree.kind(parent) == Kind::Mapping;
        let after = if is_mapping { rules.after_colon } else { rules.after_dash }.allowing_one();
        let mut before_colon = rules.before_colon;
        for (number, child) in tree.children(parent).enumerate() {
            let is_value = is_mapping && number % 2 == 1;
            match self.indicator_before(self.tree.outer_start(child)) {
                Some((at, _)) => {
                    self.indicator(at, if is_value { before_colon } else { Spaces::ANY }, column.new);
                    let is_flush = || tree.text.column(tree.span(child).start) == column.old;
                    if is_value && is_block_sequence(tree, child) && self.sequences.wants_flush(is_flush()) {
                        let space = self.properties(child, after, inner);
                        self.content(child, space, column.new);
                    } else {
                        self.node(child, after, inner);
                    }
                }
                None => self.node(child, Spaces::ANY, column.new),
            }
            before_colon = kept_apart(rules.before_colon, self.needs_space_after(child));
        }
    }

    /// `indent` is where the collection would start a line.
    fn flow_collection(&mut self, id: NodeId, indent: usize) {
        let (tree, rules, span) = (self.tree, self.rules, self.tree.span(id));
        let has_brackets = tree.has_brackets(id);
        let inside = if tree.kind(id) == Kind::Mapping { rules.braces } else { rules.brackets };
        let (mut entries, closer) = if has_brackets { self.open_bracket() } else { (indent, indent) };
        let is_aligned =
            has_brackets && !tree.token(id).is_one_line_flow() && !tree.ends_line(span.start + 1);
        // The space that is due before the next node, and whether an indicator needs one before it.
        let (mut space, mut is_open) = (if has_brackets { inside.filled } else { Spaces::ANY }, false);
        if is_aligned {
            self.spacer.go_to(
                tree.next_token(self.spacer.at),
                std::mem::replace(&mut space, Spaces::ANY),
                entries,
            );
            entries = self.spacer.new_column_in_characters().max(self.block.map_or(0, |block| block.new + 1));
        }
        let end = span.end - usize::from(has_brackets);
        for child in tree.children(id).map(Some).chain([None]) {
            let mut column = entries;
            while let Some((at, indicator)) =
                self.indicator_before(child.map_or(end, |child| self.tree.outer_start(child)))
            {
                let before = match indicator {
                    b'?' => space,
                    b',' => kept_apart(rules.before_comma, is_open),
                    _ => kept_apart(rules.before_colon, is_open),
                };
                self.indicator(at, before, entries);
                (space, column) = match indicator {
                    b',' => (rules.after_comma, entries),
                    _ => (rules.after_colon.allowing_one(), entries + self.steps.new),
                };
                is_open = true;
            }
            let Some(child) = child else { break };
            self.node(child, space, column);
            if !tree.token(child).is_absent() || tree.has(child, Flags::PROPS) {
                let is_key = tree.text[tree.next_token(self.spacer.at)..].starts_with(':');
                is_open = self.needs_space_after(child) && (is_key || tree.kind(child) != Kind::Alias);
            }
        }
        if has_brackets {
            let follows_comma = tree.text[..self.spacer.at].ends_with(',');
            let before = if tree.subtree(id).len() == 1 { inside.empty } else { inside.filled };
            self.indicator(end, kept_apart(before, is_open && !follows_comma), closer);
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

fn kept_apart(spaces: Spaces, needs_one: bool) -> Spaces {
    if needs_one { spaces.allowing_one() } else { spaces }
}
