//! The most common lines: `key:` and `key: value`, with plain scalars that hold no `:` and no `#`.
//!
//! One search finds the ends of both. It starts at the margin, so that the next line need not wait
//! for this one's indentation to be counted.

use std::num::NonZero;

use super::block::PLAIN_STOP;
use super::content_lines::ContentLine;
use super::{STARTS_PLAIN, YamlFastPath};
use crate::syntax::{Kind, Sink};
use crate::text::scan::{Scanner, block_at};

#[derive(Clone, Copy)]
pub struct PlainKey<'a> {
    margin: usize,
    /// The searched bytes, with one before them and two after.
    block: &'a [u8; 67],
    colon_column: usize,
    /// A bit for each later column where a plain scalar may end.
    later_stops: u64,
}

impl PlainKey<'_> {
    #[inline(always)]
    pub fn colon(self) -> usize {
        self.margin + self.colon_column
    }
}

/// The byte before a searched column, the byte in it, and the two after it.
#[inline(always)]
fn around(block: &[u8; 67], column: usize) -> [u8; 4] {
    [block[column], block[column + 1], block[column + 2], block[column + 3]]
}

impl<'a, K: Sink, S: Scanner> YamlFastPath<'a, K, S> {
    #[inline(always)]
    pub(super) fn plain_key(&self, line: ContentLine) -> Option<PlainKey<'a>> {
        if !STARTS_PLAIN[usize::from(line.first)] {
            return None;
        }
        let block: &[u8; 67] = block_at(self.text, line.start.wrapping_sub(1))?;
        let [_, searched @ .., _, _] = block;
        let stops = NonZero::new(self.scanner.mask64(searched, PLAIN_STOP))?;
        let (colon_column, later_stops) = (stops.trailing_zeros() as usize, stops.get() & (stops.get() - 1));
        let [before, stop, after, _] = around(block, colon_column);
        let is_key = stop == b':' && before != b' ' && after <= b' ';
        is_key.then_some(PlainKey { margin: line.start, block, colon_column, later_stops })
    }

    /// Reads the rest of the key's line and returns the next line, or else changes nothing.
    #[inline(always)]
    pub(super) fn plain_value(&mut self, key: PlainKey<'_>) -> Option<ContentLine> {
        let [_, _, blank, first] = around(key.block, key.colon_column);
        if blank == b'\n' {
            return self.line_from(key.colon() + ":\n".len());
        }
        if blank == b'\r' && first == b'\n' {
            return self.line_from(key.colon() + ":\r\n".len());
        }
        let end_column = NonZero::new(key.later_stops)?.trailing_zeros() as usize;
        let [last, stop, after, _] = around(key.block, end_column);
        if blank != b' ' || !STARTS_PLAIN[usize::from(first)] || last == b' ' {
            return None;
        }
        let span = key.colon() + ": ".len()..key.margin + end_column;
        let next = match [stop, after] {
            [b'\n', _] => self.line_from(span.end + 1)?,
            [b'\r', b'\n'] => self.line_from(span.end + 2)?,
            _ => return None,
        };
        self.finish_line(Kind::Plain, span, next)
    }
}
