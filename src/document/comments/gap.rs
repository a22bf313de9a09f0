//! From the text between two tokens, a gap, to its comments and blank lines.

use std::collections::VecDeque;
use std::ops::Range;

use crate::syntax::{Kind, Lexer};
use crate::text::scan::{Baseline, Class, Scanner, block_at};
use crate::text::{BOM, Lines, after_break};

/// A comment as it was found.
pub struct Comment<'a> {
    pub text: &'a str,
    pub offset: usize,
    /// `None` if something precedes it on its line.
    pub column: Option<usize>,
    /// The last blank lines between it and the comment before.
    pub blank_lines: Range<usize>,
    /// From its indentation, if it starts its line, to after its line break.
    pub line: Range<usize>,
}

impl Comment<'_> {
    pub fn follows_blank(&self) -> bool {
        !self.blank_lines.is_empty()
    }

    /// Where `text` is.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        let start = self.line.start + self.column.unwrap_or(0);
        start..start + self.text.len()
    }
}

/// The comments of a gap that are not yet given to a node.
#[derive(Default)]
pub struct GapComments<'a> {
    pub comments: VecDeque<Comment<'a>>,
    /// The last blank lines after the last of them.
    pub blank_lines: Range<usize>,
}

impl<'a> GapComments<'a> {
    pub fn ends_with_blank(&self) -> bool {
        !self.blank_lines.is_empty()
    }

    #[inline]
    pub fn read(&mut self, text: &'a str, range: Range<usize>) {
        self.blank_lines = 0..0;
        if !is_surely_empty(text.as_bytes(), &range) {
            self.read_lines(text, range);
        }
    }

    fn read_lines(&mut self, text: &'a str, gap: Range<usize>) {
        let (mut read, mut offset) = (gap.start, gap.start);
        for token in (Lexer { text, is_json: false }).tokens_between(gap.clone()) {
            let margin = self.read_white_space(text, read..token.event.start);
            let start = token.event.start;
            (read, offset) = (token.event.end, margin.unwrap_or(offset));
            if token.kind() == Kind::Comment {
                read = text.after_blanks(read).min(gap.end);
                self.comments.push_back(Comment {
                    text: token.raw(),
                    offset,
                    blank_lines: std::mem::take(&mut self.blank_lines),
                    line: margin.unwrap_or(start)..after_break(text.as_bytes(), read),
                    column: margin.map(|margin| start - margin),
                });
            }
        }
        self.read_white_space(text, read..gap.end);
    }

    /// Records the blank lines in `space`. Returns where its last line starts, unless that is before it.
    #[inline]
    fn read_white_space(&mut self, text: &str, space: Range<usize>) -> Option<usize> {
        let (mut at, mut margin) = (space.start, (space.start == 0).then_some(0));
        loop {
            while margin == Some(at) && at < space.end && text[at..].starts_with(BOM) {
                at += BOM.len();
                margin = Some(at);
            }
            let line_end = text[..space.end].line_end(at.min(space.end));
            if line_end >= space.end {
                return margin;
            }
            at = after_break(text.as_bytes(), line_end);
            if let Some(margin) = margin {
                let goes_on = self.blank_lines.end == margin;
                self.blank_lines = if goes_on { self.blank_lines.start } else { margin }..at;
            }
            margin = Some(at);
        }
    }

    #[inline]
    pub fn next_if(&mut self, is_wanted: impl FnOnce(&Comment<'a>) -> bool) -> Option<Comment<'a>> {
        self.comments.front().filter(|comment| is_wanted(comment))?;
        self.comments.pop_front()
    }

    /// Takes the first `count` comments, as tidied lines.
    pub fn take_lines(&mut self, count: usize) -> String {
        let lines =
            |comment: Comment<'a>| [if comment.follows_blank() { "\n" } else { "" }, comment.text, "\n"];
        self.comments.drain(..count).flat_map(lines).collect()
    }
}

/// Whether a gap is short, and has neither a comment nor a blank line.
#[inline]
fn is_surely_empty(text: &[u8], gap: &Range<usize>) -> bool {
    let is_bare = |block: &[u8; 32]| {
        let mask = |class| Baseline.mask32(block, class) & ((1 << gap.len()) - 1);
        let breaks = mask(Class::of(b"\n"));
        mask(Class::of(b"#%\r")) == 0 && breaks & breaks.wrapping_sub(1) == 0
    };
    gap.start > 0 && gap.len() < 32 && block_at(text, gap.start).is_some_and(is_bare)
}

/// The comment lines of a text that holds nothing else.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub fn extract_comments(text: &str) -> String {
    let mut gap = GapComments::default();
    gap.read(text, 0..text.len());
    gap.take_lines(gap.comments.len())
}
