//! The shortcut for a gap whose lines all go above the next node, so that they need no reading.

use std::ops::Range;

use crate::scan::{self, Baseline, Class, NOT_SPACE, Scanner, block_at};

/// The lines from the LF at `from` to the line that the token at `to` starts.
#[inline(always)]
pub fn lines_between(text: &[u8], from: usize, to: usize) -> Option<Range<usize>> {
    text.get(from).filter(|&&byte| byte == b'\n').and_then(|_| Some(from + 1..margin_before(text, to)?))
}

/// [`lines_between`], unless the first comment is indented further than that token, and so is about
/// what came before.
#[inline(always)]
pub fn lines_leading_to(text: &[u8], from: usize, to: usize) -> Option<Range<usize>> {
    let lines = lines_between(text, from, to)?;
    if lines.is_empty() {
        return Some(lines);
    }
    let first = scan::find(text, lines.start, Class::of(b" \n").inverted());
    let is_shallow = |margin: usize| first - margin <= to - lines.end;
    let is_leading =
        first == to || (text.get(first) == Some(&b'#') && margin_before(text, first).is_some_and(is_shallow));
    is_leading.then_some(lines)
}

/// Where the line of `at` starts, if only a few spaces precede `at` on it.
#[inline(always)]
fn margin_before(text: &[u8], at: usize) -> Option<usize> {
    let block: &[u8; 32] = block_at(text, at.checked_sub(32)?)?;
    let spaces = Baseline.mask32(block, NOT_SPACE).leading_zeros() as usize;
    (block.iter().nth_back(spaces) == Some(&b'\n')).then(|| at - spaces)
}
