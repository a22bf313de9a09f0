//! Cutting a text into the pieces that are merged apart. No byte is lost but dashes and commas.
//!
//! ```text
//! ports:  # open      the head of the entry `ports`
//!   # the old one     the lead of its item, from the line break before to the dash
//!   - 80  # http      the item's own text ` 80`, and its trail `  # http`
//! ```
//!
//! A line break belongs to the piece after it, which is why each text starts with one. So a piece
//! moves to another column by changing the blanks after each of its line breaks.

use std::borrow::Cow;
use std::ops::Range;

use crate::diff::{Holder, Member};
use crate::document::{Documents, NodeId, ROOT, Tree};
use crate::edit::end_with_comments;
use crate::input::{BOM, Lines};
use crate::parse::{Flags, Kind};

/// A text without the line break that was put before it.
pub fn content(text: &str) -> &str {
    &text[1..]
}

pub fn new_line(column: usize) -> String {
    format!("\n{}", " ".repeat(column))
}

/// An entry, an item or a document. Its offsets are in the text of the whole file.
#[derive(Clone)]
pub struct Entry<'a> {
    pub member: Member<'a>,
    /// The number of its document.
    pub document: usize,
    text: &'a str,
    /// The indentation that its later lines are measured from.
    pub column: usize,
    pub lead: Cow<'a, str>,
    pub own: Range<usize>,
    trail: Cow<'a, str>,
}

/// The pieces of an entry whose value is a collection.
pub struct Layout<'a> {
    pub is_flow: bool,
    pub head: Range<usize>,
    /// The blanks before the first entry, if that shares the line of the head.
    pub opening: Option<&'a str>,
    pub entries: Vec<Entry<'a>>,
    /// Whether each entry starts a line.
    pub is_tall: bool,
    pub has_last_comma: bool,
    pub tail: Range<usize>,
}

/// The documents of a file, and the text after them.
pub fn documents<'a>(text: &'a str, file: &'a Documents<'_>) -> (Vec<Entry<'a>>, &'a str) {
    let boundary = |offset: usize| before_break(text, offset + 1);
    let entry = |member: Member<'a>| {
        let origin = member.tree.shape.origin;
        let own = boundary(origin)..boundary(origin + member.tree.text.len());
        Entry { member, document: member.index, text, column: 0, lead: "".into(), own, trail: "".into() }
            .with_trail()
    };
    (Member::roots(file.trees()).into_iter().map(entry).collect(), &text[boundary(file.end())..])
}

fn before_break(text: &str, at: usize) -> usize {
    text.before_break(text[..at].trim_end_matches(BOM).len()).unwrap_or(at)
}

impl<'a> Entry<'a> {
    /// Makes what follows the value the trail, unless that belongs to a block collection's last entry.
    fn with_trail(self) -> Self {
        let (Member { tree, id, .. }, end) =
            (self.member, self.span(self.member.id).end.clamp(self.own.start, self.own.end));
        if tree.is_block_collection(id) {
            return self;
        }
        Self { trail: self.text[end..self.own.end].into(), own: self.own.start..end, ..self }
    }

    fn offset(&self) -> usize {
        self.member.tree.shape.origin + 1
    }

    pub fn span(&self, id: NodeId) -> Range<usize> {
        let span = self.member.tree.span(id);
        span.start + self.offset()..span.end + self.offset()
    }

    /// For finding tokens and comments by their offsets in the file.
    fn scanner(&self) -> Tree<'a> {
        Tree { text: self.text, shape: self.member.tree.shape }
    }

    /// A part of its text, as it would be if the entry stood in `column`.
    pub fn piece(&self, range: Range<usize>, column: usize) -> Cow<'a, str> {
        self.moved(self.text.get(range).unwrap_or_default().into(), column)
    }

    pub fn lead_at(&self, column: usize) -> Cow<'a, str> {
        let lead = self.moved(self.lead.clone(), column);
        // Its last line is the entry's indentation, even where there was none to move.
        let is_unindented = lead.ends_with('\n') && column > self.column;
        if is_unindented { format!("{lead}{}", " ".repeat(column - self.column)).into() } else { lead }
    }

    pub fn trail_at(&self, column: usize) -> Cow<'a, str> {
        self.moved(self.trail.clone(), column)
    }

    fn moved(&self, text: Cow<'a, str>, column: usize) -> Cow<'a, str> {
        let Some((first, rest)) = text.split_once('\n').filter(|_| column != self.column) else {
            return text;
        };
        let line = |line: &str| {
            let content = line.trim_start_matches(' ');
            let indentation = (line.len() - content.len() + column).saturating_sub(self.column);
            if line.is_empty() || line == "\r" {
                format!("\n{line}")
            } else {
                new_line(indentation) + content
            }
        };
        (first.to_owned() + &rest.split('\n').map(line).collect::<String>()).into()
    }

    /// Where its value starts, with the anchor, the tag and the white space before those.
    pub fn value_start(&self) -> usize {
        let start = (self.member.tree.outer_start(self.member.id) + self.offset())
            .clamp(self.own.start, self.own.end);
        self.own.start + self.text[self.own.start..start].trim_end().len()
    }

    pub fn value_alone(&self) -> Self {
        let member = Member { key: None, ..self.member };
        Self { member, lead: "".into(), own: self.value_start()..self.own.end, trail: "".into(), ..*self }
    }

    /// All that it says beyond its data, such as comments and anchors, without white space or punctuation.
    pub fn remarks(&self) -> String {
        let Member { tree, key, id, .. } = self.member;
        let (mut between, mut at) = (self.lead.to_string(), self.own.start);
        for leaf in (key.unwrap_or(id)..tree.past(id)).filter(|&node| !tree.kind(node).is_collection()) {
            let span = self.span(leaf);
            // A block scalar's first line may have a comment.
            let header = || self.text[span.start..self.text.line_end(span.start)].split_once('#');
            between += self.text.get(at..span.start).unwrap_or_default();
            between
                .extend(tree.kind(leaf).is_block_scalar().then(header).flatten().map(|(_, comment)| comment));
            at = at.max(span.end);
        }
        between += self.text.get(at..self.own.end).unwrap_or_default();
        (between + &self.trail).replace(|c: char| c.is_whitespace() || "-:,[]{}?".contains(c), "")
    }

    /// `None` if the value is written as a whole: a scalar, an alias, a template or a pair in a sequence.
    pub fn holder(&self) -> Option<Holder> {
        let Member { tree, id, .. } = self.member;
        self.member.holder().filter(|_| tree.kind(id) != Kind::Alias && !tree.has(id, Flags::BRACELESS))
    }

    pub fn layout(&self) -> Layout<'a> {
        let (text, scanner, span) = (self.text, self.scanner(), self.span(self.member.id));
        let is_flow = self.member.tree.has(self.member.id, Flags::FLOW);
        let first = if is_flow { scanner.next_token(span.start + 1) } else { span.start };
        let starts_line = text.starts_line(first);
        let head_end = match (is_flow, starts_line) {
            (true, _) => self.past_comment(span.start + 1),
            (false, true) => self.before_comments(first),
            (false, false) => text.before_blanks(first),
        };
        let column = if is_flow && !starts_line { self.column } else { text.column(first) };
        let (mut entries, mut at, mut has_last_comma) = (Vec::<Entry<'a>>::new(), head_end, false);
        for member in self.member.written_members() {
            let start = scanner.next_token(at);
            let (lead, end) = (&text[at..start], self.span(member.id).end.max(start));

            let entry =
                Self { member, column, lead: lead.into(), own: start..end, trail: "".into(), ..*self };
            entries.push(if is_flow {
                let comma = Some(scanner.next_token(end)).filter(|&next| text[next..].starts_with(','));
                let rest = comma.map_or(end, |comma| comma + 1);
                (at, has_last_comma) = (self.past_comment(rest), comma.is_some());
                Self { trail: [&text[end..comma.unwrap_or(end)], &text[rest..at]].concat().into(), ..entry }
            } else {
                at = end_with_comments(text, end, column + 1).min(self.own.end).max(end);
                Self { own: start + usize::from(member.key.is_none())..at, ..entry }.with_trail()
            });
        }
        let is_tall = entries.iter().all(|entry| entry.lead.contains('\n'));
        let opening = (!starts_line).then(|| &text[head_end..first.max(head_end)]);
        if let Some(first) = entries.first_mut().filter(|_| opening.is_some()) {
            first.lead = if is_flow { " ".into() } else { new_line(first.column).into() };
        }
        Layout {
            is_flow,
            head: self.own.start..head_end,
            opening,
            entries,
            is_tall,
            has_last_comma,
            tail: at..self.own.end,
        }
    }

    /// The end of the line if only a comment follows `at` there, and else `at`.
    fn past_comment(&self, at: usize) -> usize {
        if self.scanner().ends_line(at) { self.text.line_end(at) } else { at }
    }

    /// The end of the last line before that of `start` that has more than a comment.
    fn before_comments(&self, start: usize) -> usize {
        let text = self.text;
        let mut end = before_break(text, text.line_start(start));
        while end > self.own.start
            && text.line_start(end) > self.own.start
            && text.ends_line(text.line_start(end))
        {
            end = before_break(text, text.line_start(end));
        }
        end.max(self.own.start)
    }

    pub fn is_document(&self) -> bool {
        self.member.id == ROOT
    }
}
