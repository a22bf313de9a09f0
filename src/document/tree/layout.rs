//! From a tree to how its author lays it out: indentation, spacing, and whether it is JSON. New text follows
//! that.

use super::caches::Indentation;
use super::nodes::Tree;
use super::records::{NodeId, ROOT};
use crate::syntax::scalar::json_number_length;
use crate::syntax::{Flags, Kind};
use crate::text::Lines;

/// The search for an example of a layout gives up after this many nodes.
const MOST_NODES_SEARCHED: usize = 100_000;

impl Indentation {
    fn of(tree: Tree<'_>) -> Self {
        let sequence = nesting(tree, Kind::Mapping, Kind::Sequence);
        let mapping = nesting(tree, Kind::Mapping, Kind::Mapping).or(sequence).filter(|&step| step > 0);
        let item = nesting(tree, Kind::Sequence, Kind::Mapping).unwrap_or(2).max(2);
        Self {
            mapping: mapping.unwrap_or(2),
            sequence: sequence.unwrap_or(0),
            shows_sequence: sequence.is_some(),
            item,
        }
    }

    /// The same layout with another number of columns for each level.
    pub fn with_step(self, step: usize) -> Self {
        Self { mapping: step, sequence: self.sequence.min(1) * step, ..self }
    }
}

/// How far the first block collection of kind `inner` in one of kind `outer` is indented.
fn nesting(tree: Tree<'_>, outer: Kind, inner: Kind) -> Option<usize> {
    let is_block = |id: NodeId, kind: Kind| tree.kind(id) == kind && tree.is_block_collection(id);
    let column = |id: NodeId| tree.text.column(tree.span(id).start);
    let mut parents = tree.subtree(ROOT).take(MOST_NODES_SEARCHED).filter(|&id| is_block(id, outer));
    parents.find_map(|parent| {
        let child = tree.children(parent).find(|&child| is_block(child, inner))?;
        Some(column(child).saturating_sub(column(parent)))
    })
}

impl<'a> Tree<'a> {
    pub fn indentation(self) -> Indentation {
        *self.caches().indentation.get_or_init(|| Indentation::of(self))
    }

    /// One level of indentation in a flow document whose entries start lines. It may be a tab.
    pub fn flow_level(self) -> Option<&'a str> {
        let (text, first) = (self.text, self.children(ROOT).next().filter(|_| self.has_brackets(ROOT))?);
        let (root, start) = (self.span(ROOT).start, self.span(first).start);
        let own = text.starts_line(start).then(|| &text[text.before_blanks(start)..start])?;
        Some(own.strip_prefix(&text[text.before_blanks(root)..root]).unwrap_or(own))
    }

    /// Whether the document is JSON. On a pipe that is read as YAML, so only its looks can tell, and
    /// `[1, 2]` is as likely YAML.
    pub fn is_json(self) -> bool {
        let has_string = || self.subtree(ROOT).any(|id| self.kind(id) == Kind::DoubleQuoted);
        self.header().is_json || (self.has(ROOT, Flags::FLOW) && self.suits_json() && has_string())
    }

    /// Whether each node is written as JSON allows.
    pub fn suits_json(self) -> bool {
        let suits_json = |id: NodeId| {
            let token = self.token(id);
            let is_json_word = |word: &str| {
                matches!(word, "true" | "false" | "null")
                    || json_number_length(word.as_bytes()) == Some(word.len())
            };
            match token.kind() {
                _ if token.event.flags.intersects(Flags::PROPS | Flags::BRACELESS) => false,
                Kind::Plain => is_json_word(token.raw()),
                kind => kind == Kind::DoubleQuoted || (kind.is_collection() && token.has(Flags::FLOW)),
            }
        };
        self.header().is_json
            || *self.table.looks_like_json.get_or_init(|| self.subtree(ROOT).all(suits_json))
    }

    /// Whether JSON is written with no space after `:` and `,`.
    pub fn is_dense(self) -> bool {
        let mut collections =
            self.subtree(ROOT).take(MOST_NODES_SEARCHED).filter(|&id| self.kind(id).is_collection());
        let touch = |id: NodeId| {
            let mut children = self.children(id);
            let (first, second) = (children.next()?, children.next()?);
            Some(self.span(second).start == self.span(first).end + 1)
        };
        collections.find_map(touch).unwrap_or(false)
    }
}
