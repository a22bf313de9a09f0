//! From a file's text to the pieces that are merged separately. No byte is lost but dashes and commas.
//!
//! ```text
//! ports:  # open      the head of the entry `ports`
//!   # the old one     `before` its item: from the previous line break to the dash
//!   - 80  # http      the item's `own` text ` 80`, and `after` it `  # http`
//! ```
//!
//! A line break belongs to the piece after it, which is why each text starts with one. So a piece
//! moves to another column by changing the blanks after each of its line breaks.

use std::borrow::Cow;
use std::ops::Range;

use crate::change::diff::{Holder, Member};
use crate::change::end_with_comments;
use crate::document::{Documents, NodeId, ROOT, Tree};
use crate::syntax::{Flags, Kind, Lexer, Token};
use crate::text::{BOM, Lines};

/// A text without the line break that was put before it.
pub fn content(text: &str) -> &str {
    &text[1..]
}

pub fn new_line(column: usize) -> String {
    format!("\n{}", " ".repeat(column))
}

/// An entry, an item or a document. Its offsets are in the text of the whole file.
#[derive(Clone)]
pub struct EntryText<'a> {
    pub member: Member<'a>,
    /// The number of its document.
    pub document: usize,
    text: &'a str,
    /// The indentation that its later lines are measured from.
    pub column: usize,
    pub before: Cow<'a, str>,
    pub own: Range<usize>,
    after: Cow<'a, str>,
}

/// The pieces of an entry whose value is a collection.
pub struct CollectionText<'a> {
    pub is_flow: bool,
    pub head: Range<usize>,
    /// The blanks before the first entry, if that shares the line of the head.
    pub opening: Option<&'a str>,
    pub entries: Vec<EntryText<'a>>,
    /// Whether each entry starts a line.
    pub is_tall: bool,
    pub has_last_comma: bool,
    pub tail: Range<usize>,
}

/// The documents of a file, and the text after them.
pub fn documents<'a>(text: &'a str, file: &'a Documents<'_>) -> (Vec<EntryText<'a>>, &'a str) {
    let boundary = |offset: usize| before_break(text, offset + 1);
    let entry = |member: Member<'a>| {
        let origin = member.tree.table.origin;
        let own = boundary(origin)..boundary(origin + member.tree.text.len());
        EntryText {
            member,
            document: member.index,
            text,
            column: 0,
            before: "".into(),
            own,
            after: "".into(),
        }
        .split_off_after()
    };
    (Member::roots(file.trees()).into_iter().map(entry).collect(), &text[boundary(file.end())..])
}

fn before_break(text: &str, at: usize) -> usize {
    text.before_break(text[..at].trim_end_matches(BOM).len()).unwrap_or(at)
}

impl<'a> EntryText<'a> {
    /// Moves what follows the value into `after`, unless that belongs to a block collection's last entry.
    fn split_off_after(self) -> Self {
        let (Member { tree, id, .. }, end) =
            (self.member, self.span(self.member.id).end.clamp(self.own.start, self.own.end));
        if tree.is_block_collection(id) {
            return self;
        }
        Self { after: self.text[end..self.own.end].into(), own: self.own.start..end, ..self }
    }

    fn offset(&self) -> usize {
        self.member.tree.table.origin + 1
    }

    pub fn span(&self, id: NodeId) -> Range<usize> {
        let span = self.member.tree.span(id);
        span.start + self.offset()..span.end + self.offset()
    }

    /// For finding tokens and comments by their offsets in the file.
    fn scanner(&self) -> Tree<'a> {
        Tree { text: self.text, table: self.member.tree.table }
    }

    /// A part of its text, as it would be if the entry stood in `column`.
    pub fn piece(&self, range: Range<usize>, column: usize) -> Cow<'a, str> {
        self.moved(self.text.get(range).unwrap_or_default().into(), column)
    }

    pub fn text_before(&self, column: usize) -> Cow<'a, str> {
        let before = self.moved(self.before.clone(), column);
        // Its last line is the entry's indentation, even where there was none to move.
        let is_unindented = before.ends_with('\n') && column > self.column;
        if is_unindented { format!("{before}{}", " ".repeat(column - self.column)).into() } else { before }
    }

    pub fn text_after(&self, column: usize) -> Cow<'a, str> {
        self.moved(self.after.clone(), column)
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
        Self { member, before: "".into(), own: self.value_start()..self.own.end, after: "".into(), ..*self }
    }

    /// The words of its comments, anchors, tags and directives.
    pub fn annotations(&self) -> Vec<&str> {
        let Member { tree, key, id, .. } = self.member;
        let [start, end] = [self.own.start, self.own.end].map(|at| at.saturating_sub(self.offset()));
        let inside = tree.tokens_in(key.unwrap_or(id)..tree.subtree_end(id), start..end);
        let around = |text| Lexer { text, ..tree.lexer() }.tokens_between(0..text.len());
        let tokens = around(&self.before).chain(inside).chain(around(&self.after));
        tokens.flat_map(|token| words(tree.lexer(), token)).collect()
    }

    /// `None` if the value is written as a whole: a scalar, an alias, a template or a pair in a sequence.
    pub fn holder(&self) -> Option<Holder> {
        let Member { tree, id, .. } = self.member;
        self.member.holder().filter(|_| tree.kind(id) != Kind::Alias && !tree.has(id, Flags::BRACELESS))
    }

    pub fn layout(&self) -> CollectionText<'a> {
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
        let (mut entries, mut at, mut has_last_comma) = (Vec::<EntryText<'a>>::new(), head_end, false);
        for member in self.member.written_members() {
            let start = scanner.next_token(at);
            let (before, end) = (&text[at..start], self.span(member.id).end.max(start));

            let entry =
                Self { member, column, before: before.into(), own: start..end, after: "".into(), ..*self };
            entries.push(if is_flow {
                let comma = Some(scanner.next_token(end)).filter(|&next| text[next..].starts_with(','));
                let rest = comma.map_or(end, |comma| comma + 1);
                (at, has_last_comma) = (self.past_comment(rest), comma.is_some());
                Self { after: [&text[end..comma.unwrap_or(end)], &text[rest..at]].concat().into(), ..entry }
            } else {
                at = end_with_comments(text, end, column + 1).min(self.own.end).max(end);
                Self { own: start + usize::from(member.key.is_none())..at, ..entry }.split_off_after()
            });
        }
        let is_tall = entries.iter().all(|entry| entry.before.contains('\n'));
        let opening = (!starts_line).then(|| &text[head_end..first.max(head_end)]);
        if let Some(first) = entries.first_mut().filter(|_| opening.is_some()) {
            first.before = if is_flow { " ".into() } else { new_line(first.column).into() };
        }
        let (head, tail) = (self.own.start..head_end, at..self.own.end);
        CollectionText { is_flow, head, opening, entries, is_tall, has_last_comma, tail }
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

/// The words of a token that is no data and no punctuation.
fn words<'a>(lexer: Lexer<'a>, token: Token<'a>) -> impl Iterator<Item = &'a str> {
    let annotation = match token.kind() {
        Kind::Anchor | Kind::Tag | Kind::Directive | Kind::DocumentEnd => Some(token),
        _ => lexer.comment_in(token),
    };
    annotation.into_iter().flat_map(|annotation| annotation.raw().split_whitespace())
}
