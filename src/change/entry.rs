//! From a node to the ranges of its entry's text, and of the comments that belong to that entry.
//!
//! ```text
//! # above
//! key: &anchor value  # beside
//!   # below
//! ```
//!
//! An entry starts at its `-`, its `?` or its key. Its prefix is the text from there through the `:` or the `-`.

use std::borrow::Cow;
use std::ops::Range;

use super::NodeRef;
use crate::document::{NodeId, ROOT, Tree, is_header_line};
use crate::syntax::{Flags, Kind};
use crate::text::Lines;

/// An entry of a mapping, an item of a sequence, or a document's root.
#[derive(Clone, Copy)]
pub struct WrittenEntry<'a> {
    pub tree: Tree<'a>,
    pub parent: Option<NodeId>,
    pub key: Option<NodeId>,
    pub value: NodeId,
}

/// The comments of an entry, as written. `None` leaves one unspecified, and an empty text removes it.
#[derive(Clone, Default)]
pub struct EntryComments<'a> {
    pub above: Option<Cow<'a, str>>,
    /// With the blanks before it.
    pub beside: Option<&'a str>,
    /// New lines that are not indented go in the entry's own column.
    pub below: Option<&'a str>,
}

impl<'a> EntryComments<'a> {
    pub fn is_unspecified(&self) -> bool {
        self.above.is_none() && self.beside.is_none() && self.below.is_none()
    }

    /// These comments, with those of `other` where these are unspecified.
    pub fn or(self, other: Self) -> Self {
        let (beside, below) = (self.beside.or(other.beside), self.below.or(other.below));
        Self { above: self.above.or(other.above), beside, below }
    }
}

impl<'a> WrittenEntry<'a> {
    pub fn root(tree: Tree<'a>) -> Self {
        Self { tree, parent: None, key: None, value: ROOT }
    }

    /// The entry whose value is `node`.
    pub fn of(node: NodeRef<'a>) -> Self {
        let (parent, key) = node.tree.parent_and_key(node.id).unzip();
        Self { tree: node.tree, parent, key: key.flatten(), value: node.id }
    }

    pub fn all_in(collection: NodeRef<'a>) -> impl Iterator<Item = Self> + use<'a> {
        Self::from_child(collection, collection.id + 1)
    }

    /// This entry and those after it in its collection.
    pub fn onwards(self) -> impl Iterator<Item = Self> + use<'a> {
        Self::from_child(self.node().at(self.parent.unwrap_or(ROOT)), self.first())
    }

    fn from_child(collection: NodeRef<'a>, first: NodeId) -> impl Iterator<Item = Self> + use<'a> {
        let (tree, is_mapping) = (collection.tree, collection.kind() == Kind::Mapping);
        let mut children = tree.siblings(first..tree.subtree_end(collection.id));
        std::iter::from_fn(move || {
            let key = if is_mapping { children.next() } else { None };
            Some(Self { tree, parent: Some(collection.id), key, value: children.next()? })
        })
    }

    #[inline]
    pub fn node(self) -> NodeRef<'a> {
        NodeRef { tree: self.tree, id: self.value }
    }

    #[inline]
    pub fn first(self) -> NodeId {
        self.key.unwrap_or(self.value)
    }

    #[inline]
    pub fn is_in_flow(self) -> bool {
        self.parent.is_some_and(|parent| self.tree.has(parent, Flags::FLOW))
    }

    /// Whether it is the `a: b` of `[a: b]`. The comments around that are the item's.
    fn is_bare_pair(self) -> bool {
        self.is_in_flow() && self.parent.is_some_and(|parent| !self.tree.has_brackets(parent))
    }

    pub fn start(self) -> usize {
        let (tree, at) = (self.tree, self.tree.outer_start(self.first()));
        match self.key {
            Some(key) if tree.has(key, Flags::EXPLICIT) => self.indicator_before(at, '?'),
            Some(_) => tree.next_token(at),
            None if self.parent.is_none() || self.is_in_flow() => at,
            None => self.indicator_before(at, '-'),
        }
    }

    /// The last `-` or `?` before `at` that is in no comment.
    fn indicator_before(self, mut at: usize, indicator: char) -> usize {
        let text = self.tree.text;
        loop {
            at = text.before_blanks(at);
            match text.before_break(at) {
                Some(end) => {
                    let comment = self.tree.lexer().last_comment(text.line_start(end)..end);
                    at = comment.map_or(end, |comment| comment.event.start);
                }
                None => return at - usize::from(text[..at].ends_with(indicator)),
            }
        }
    }

    #[inline]
    pub fn end(self) -> usize {
        self.tree.span(self.value).end
    }

    /// After the `:` or the `-`. A key may have no `:`, and then this is its end.
    #[inline]
    pub fn prefix_end(self) -> usize {
        match self.key {
            Some(_) if self.lacks_colon() => self.end(),
            Some(key) => self.tree.next_token(self.tree.span(key).end) + 1,
            None if self.parent.is_none() || self.is_in_flow() => self.start(),
            None => self.start() + 1,
        }
    }

    #[inline]
    pub fn lacks_colon(self) -> bool {
        self.key.is_some_and(|key| self.tree.span(key).end == self.end())
    }

    /// The comma after an entry in brackets.
    pub fn comma(self) -> Option<usize> {
        let next = self.is_in_flow().then(|| self.tree.next_token(self.end()));
        next.filter(|&at| self.tree.text[at..].starts_with(','))
    }

    /// The whole lines right above the entry. Those that are indented further belong to the entry
    /// before, and a header line such as `#cloud-config` stays where it is.
    pub fn above(self) -> Range<usize> {
        let (tree, text, start) = (self.tree, self.tree.text, self.start());
        if !text.starts_line(start) || self.is_bare_pair() {
            return start..start;
        }
        let (own_line, column) = (text.line_start(start), text.column(start));
        let (floor, mut top) = (self.previous_scalar_end(), own_line);
        while let Some(end) = text.before_break(top) {
            let mut at = text.after_blanks(text.line_start(end));
            if tree.header().is_json && text[at..end].trim_ascii_end().ends_with("*/") {
                at = text[floor.min(end)..end].rfind("/*").map_or(at, |opening| floor + opening);
            }
            let is_comment = at >= floor && text.starts_line(at) && tree.lexer().comment_end(at).is_some();
            let is_deeper = text.column(at) > column && !self.is_in_flow();
            if !is_comment || !tree.ends_line(at) || is_deeper || is_header_line(&text[at..end]) {
                break;
            }
            top = text.line_start(at);
        }
        top..own_line
    }

    fn previous_scalar_end(self) -> usize {
        let previous = self.first().checked_sub(1).filter(|&id| !self.tree.kind(id).is_collection());
        previous.map_or(0, |id| self.tree.span(id).end)
    }

    /// The comment on the line that opens a block, or else on the value's last line, with the blanks before it.
    pub fn beside(self) -> Range<usize> {
        let (tree, text, span) = (self.tree, self.tree.text, self.tree.span(self.value));
        if self.is_bare_pair() {
            return span.end..span.end;
        }
        let from = if tree.is_block_collection(self.value) {
            let prefix_end = self.prefix_end();
            let properties = tree.property_spans(self.value).into_iter().map(|property| property.end);
            properties.filter(|&end| end <= text.line_end(prefix_end)).fold(prefix_end, usize::max)
        } else if tree.kind(self.value).is_block_scalar() {
            block_scalar_header(self.node()).end
        } else {
            self.comma().filter(|&comma| comma == text.after_blanks(span.end)).map_or(span.end, |at| at + 1)
        };
        let mut end = from;
        while let Some(comment_end) = tree.lexer().comment_end(text.after_blanks(end)) {
            end = comment_end;
        }
        from..end
    }

    /// The lines under an entry of a block that are indented as if they were part of it.
    pub fn below(self) -> Range<usize> {
        let (text, end) = (self.tree.text, self.end());
        if self.is_in_flow() || self.parent.is_none() {
            return end..end;
        }
        text.line_end(end)..end_with_comments(text, end, text.column(self.start()) + 1)
    }

    /// The entry's own comments. Those under a block collection are the collection's.
    pub fn comments(self) -> EntryComments<'a> {
        let text_of = |range: Range<usize>| Some(&self.tree.text[range]).filter(|text| !text.is_empty());
        let below = if self.tree.is_block_collection(self.value) { None } else { text_of(self.below()) };
        EntryComments { above: text_of(self.above()).map(Cow::from), beside: text_of(self.beside()), below }
    }
}

/// The `|` or `>` with its indicators.
pub fn block_scalar_header(scalar: NodeRef<'_>) -> Range<usize> {
    let (start, raw) = (scalar.tree.span(scalar.id).start, scalar.tree.token(scalar.id).raw());
    start..start + raw.find([' ', '\t', '\n', '\r']).unwrap_or(raw.len())
}

/// The lines of a block collection, with the comments before its first entry and under its last.
pub fn block_extent(collection: NodeRef<'_>) -> Range<usize> {
    let (text, span) = (collection.tree.text, collection.tree.span(collection.id));
    // A sequence may stand in its key's column, where a comment is about the next key.
    let may_be_flush = collection.kind() == Kind::Sequence && collection.id != ROOT;
    let end = end_with_comments(text, span.end, text.column(span.start) + usize::from(may_be_flush));
    if !text.starts_line(span.start) {
        return span.start..end;
    }
    let previous_line = |&line: &usize| text.before_break(line).map(|end| text.line_start(end));
    let lines = std::iter::successors(Some(text.line_start(span.start)), previous_line).skip(1);
    let gap = lines.map(|line| text.after_blanks(line)).take_while(|&content| text.ends_line(content));
    gap.filter(|&content| text[content..].starts_with('#')).last().unwrap_or(span.start)..end
}

/// The end of the line of `end`, or of the last comment line after it that is indented at least to `column`.
pub fn end_with_comments(text: &str, end: usize, column: usize) -> usize {
    let (mut end, mut line) = (text.line_end(end), text.next_line_start(end));
    while line < text.len() && text.ends_line(line) {
        let content = text.after_blanks(line);
        if text[content..].starts_with('#') {
            if content - line < column {
                break;
            }
            end = text.line_end(content);
        }
        line = text.next_line_start(content);
    }
    end
}
