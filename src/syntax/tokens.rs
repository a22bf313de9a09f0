//! The tokens of a parsed text, in order and with their spans: the parser's scalars and aliases, and the
//! indicators, properties, markers and comments between them.
//!
//! The parser reports no comments, so that a plain dump pays nothing for them. All code that needs them asks here.

use std::ops::Range;

use super::OPENCV_HEADER;
use super::event::{Flags, Kind, RawEvent, Token};
use super::scalar::starts_with_marker;
use crate::text::scan::{self, Class, LINE_BREAK};
use crate::text::{BOM, Lines};

const NOT_WHITE_SPACE: Class = Class::of(b" ").or_controls().inverted();
const AFTER_WORD: Class = Class::of(b" ,[]{}").or_controls();

/// Finds tokens in a text that the parser has accepted.
#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    pub text: &'a str,
    /// Comments start with `//` or `/*`.
    pub is_json: bool,
}

impl<'a> Lexer<'a> {
    /// All tokens in `span`, whose scalars and aliases are `leaves`.
    pub fn tokens(
        self,
        span: Range<usize>,
        leaves: impl Iterator<Item = Token<'a>>,
    ) -> impl Iterator<Item = Token<'a>> {
        let mut at = span.start;
        leaves.filter(|leaf| !leaf.is_absent()).map(Some).chain([None]).flat_map(move |leaf| {
            let next = leaf.map_or(span.end..span.end, Token::span);
            self.tokens_between(std::mem::replace(&mut at, next.end)..next.start).chain(leaf)
        })
    }

    /// The tokens in `gap`, which holds no scalar and no alias.
    #[inline]
    pub fn tokens_between(self, gap: Range<usize>) -> impl Iterator<Item = Token<'a>> {
        let mut at = gap.start;
        std::iter::from_fn(move || {
            let mut start = scan::find(self.text.as_bytes(), at, NOT_WHITE_SPACE);
            while self.text[start..].starts_with(BOM) {
                start = scan::find(self.text.as_bytes(), start + BOM.len(), NOT_WHITE_SPACE);
            }
            let (kind, end) = (start < gap.end).then(|| self.token_at(start))?;
            at = end.min(gap.end);
            Some(Token { source: self.text, event: RawEvent::new(kind, Flags::empty(), start, at) })
        })
    }

    /// The comment that a token is, or that follows the `|` or `>` of a block scalar.
    pub fn comment_in(self, token: Token<'a>) -> Option<Token<'a>> {
        match token.kind() {
            Kind::Comment => Some(token),
            kind if kind.is_block_scalar() => {
                self.last_comment(token.event.start..self.text.line_end(token.event.start))
            }
            _ => None,
        }
    }

    /// The comment that ends `gap`, if one does.
    pub fn last_comment(self, gap: Range<usize>) -> Option<Token<'a>> {
        self.tokens_between(gap).last().filter(|token| token.kind() == Kind::Comment)
    }

    /// The first offset from `at` on that is neither white space nor in a comment.
    #[inline]
    pub fn skip_comments(self, mut at: usize) -> usize {
        loop {
            at = scan::find(self.text.as_bytes(), at, NOT_WHITE_SPACE);
            match self.comment_end(at) {
                Some(end) => at = end,
                None => return at,
            }
        }
    }

    /// The end of the comment at `at`, which is between tokens, if one starts there.
    #[inline]
    pub fn comment_end(self, at: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        match bytes.get(at..)? {
            [b'/', b'*', ..] if self.is_json => {
                self.text[at + 2..].find("*/").map(|length| at + length + "/**/".len())
            }
            [b'/', ..] if self.is_json => Some(scan::find(bytes, at, LINE_BREAK)),
            [b'#', ..] => Some(scan::find(bytes, at, LINE_BREAK)),
            _ => None,
        }
    }

    /// The kind and the end of the token at `start`, which is in a gap.
    #[inline]
    fn token_at(self, start: usize) -> (Kind, usize) {
        let (text, rest) = (self.text, &self.text[start..]);
        if let Some(end) = self.comment_end(start) {
            return (Kind::Comment, text.before_blanks(end));
        }
        let is_marker = || starts_with_marker(rest) && text.line_start(start) == start;
        let word_end = || scan::find(text.as_bytes(), start + 1, AFTER_WORD);
        match rest.as_bytes() {
            [b'%', ..] => {
                let line = &rest[..rest.line_end(0)];
                if line.starts_with(OPENCV_HEADER) {
                    return (Kind::Comment, text.before_blanks(start + line.len()));
                }
                let comment = line.match_indices('#').find(|&(at, _)| line.before_blanks(at) < at);
                (Kind::Directive, text.before_blanks(start + comment.map_or(line.len(), |(at, _)| at)))
            }
            [b'-', ..] if is_marker() => (Kind::DocumentStart, start + "---".len()),
            [b'.', ..] if is_marker() => (Kind::DocumentEnd, start + "...".len()),
            [b'-' | b'?' | b':' | b',' | b'[' | b']' | b'{' | b'}', ..] => (Kind::Indicator, start + 1),
            [b'&', ..] => (Kind::Anchor, word_end()),
            [b'!', b'<', ..] => (Kind::Tag, rest.find('>').map_or_else(word_end, |at| start + at + 1)),
            [b'!', ..] => (Kind::Tag, word_end()),
            _ => (Kind::Indicator, word_end()),
        }
    }
}
