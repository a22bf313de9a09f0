//! Finding the next line that has more than a comment.

use std::num::NonZero;

use super::YamlFastPath;
use crate::syntax::Sink;
use crate::syntax::yaml::state::CurrentLine;
use crate::text::scan::{Class, LINE_BREAK, NOT_SPACE, Scanner, block_at};

/// A line with more than a comment.
#[derive(Clone, Copy)]
pub struct ContentLine {
    pub start: usize,
    pub content: usize,
    /// The byte at `content`.
    pub first: u8,
}

impl ContentLine {
    #[inline(always)]
    pub fn column(self) -> isize {
        (self.content - self.start) as isize
    }

    #[inline(always)]
    pub fn to_current(self) -> CurrentLine {
        CurrentLine { start: self.start, indent: self.content - self.start, content: self.content }
    }
}

impl<K: Sink, S: Scanner> YamlFastPath<'_, K, S> {
    /// The first line from the line at `start` on.
    #[inline(always)]
    pub(super) fn line_from(&self, start: usize) -> Option<ContentLine> {
        let block: &[u8; 33] = block_at(self.text, start)?;
        let [searched @ .., _] = block;
        let indent = self.scanner.mask32(searched, NOT_SPACE).trailing_zeros() as usize;
        // One comparison rules out a blank, a line break and a comment.
        if block[indent] > b'#' {
            return Some(ContentLine { start, content: start + indent, first: block[indent] });
        }
        self.line_after_comments(start)
    }

    /// Passes any number of comments and empty lines in each block of text.
    #[inline(always)]
    fn line_after_comments(&self, mut start: usize) -> Option<ContentLine> {
        let (mut at, mut carry) = (start, 1);
        loop {
            let block = block_at(self.text, at)?;
            let breaks = self.scanner.mask64(block, LINE_BREAK);
            let spaces = self.scanner.mask64(block, Class::of(b" "));
            // Adding a line's first bit to its run of spaces carries over to its first other byte.
            let (sum, is_in_indentation) = spaces.overflowing_add(breaks << 1 | carry);
            let contents = sum & !(spaces | breaks | self.scanner.mask64(block, Class::of(b"#")));
            let passed_breaks = breaks & (contents ^ contents.wrapping_sub(1));
            if passed_breaks != 0 {
                start = at + block.len() - passed_breaks.leading_zeros() as usize;
            }
            if let Some(contents) = NonZero::new(contents) {
                let content = contents.trailing_zeros() as usize;
                let first = block[content];
                return (first != b'\t').then_some(ContentLine { start, content: at + content, first });
            }
            (at, carry) = (at + block.len(), breaks >> 63 | u64::from(is_in_indentation));
        }
    }

    /// The next line, if only spaces and a comment follow `at` on its line.
    #[inline(always)]
    pub(super) fn line_after(&self, at: usize) -> Option<ContentLine> {
        let next_line = match self.after_break(at) {
            Some(next_line) => next_line,
            None => self.after_break(match self.token_after(at)? {
                (hash, b'#') if self.text[hash - 1] == b' ' => self.find(hash, LINE_BREAK)?.0,
                (end, _) => end,
            })?,
        };
        self.line_from(next_line)
    }
}
