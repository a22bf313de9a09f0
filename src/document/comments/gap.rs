//! Reading the comments between two tokens.

use std::collections::VecDeque;
use std::ops::Range;

use crate::input::BOM;
use crate::parse::OPENCV_HEADER;
use crate::scan::{self, Baseline, Class, LINE_BREAK, NOT_SPACE, Scanner, block_at};

/// A comment as it was found.
#[derive(Clone, Copy)]
pub struct Remark<'a> {
    pub text: &'a str,
    pub offset: usize,
    /// `None` if something precedes it on its line.
    pub column: Option<usize>,
    pub follows_blank: bool,
}

impl<'a> Remark<'a> {
    /// What it adds to a run of lines.
    #[inline]
    pub fn as_lines(self) -> [&'a str; 3] {
        [if self.follows_blank { "\n" } else { "" }, self.text, "\n"]
    }
}

/// The comments of a gap that are not yet given to a node.
#[derive(Default)]
pub struct Gap<'a> {
    pub remarks: VecDeque<Remark<'a>>,
    /// A blank line follows the last of them.
    pub ends_with_blank: bool,
}

impl<'a> Gap<'a> {
    #[inline(always)]
    pub fn read(&mut self, text: &'a str, range: Range<usize>) {
        self.ends_with_blank = false;
        if !is_plainly_bare(text.as_bytes(), &range) {
            self.read_lines(text, range);
        }
    }

    /// Only indicators, markers and properties lie between tokens, and a `#` in those follows no blank.
    fn read_lines(&mut self, text: &'a str, Range { start, end }: Range<usize>) {
        let bytes = text.as_bytes();
        let (mut at, mut offset) = (start, start);
        // Where the line starts, as long as it has had only blanks.
        let mut margin = (start == 0).then_some(0);
        while at < end {
            match bytes[at] {
                b' ' | b'\t' => at = scan::find(bytes, at, Class::of(b" \t").inverted()),
                byte @ (b'\n' | b'\r') => {
                    self.ends_with_blank |= margin.is_some();
                    at += 1 + usize::from(byte == b'\r' && bytes.get(at + 1) == Some(&b'\n'));
                    (offset, margin) = (at, Some(at));
                    at = scan::find(bytes, at, NOT_SPACE);
                }
                0xef if margin == Some(at) && text[at..].starts_with(BOM) => {
                    at += BOM.len();
                    margin = Some(at);
                }
                byte if byte == b'#' || (margin == Some(at) && text[at..].starts_with(OPENCV_HEADER)) => {
                    let line_end = scan::find(bytes, at, LINE_BREAK).min(end);
                    self.remarks.push_back(Remark {
                        text: text[at..line_end].trim_ascii_end(),
                        offset,
                        column: margin.take().map(|margin| at - margin),
                        follows_blank: std::mem::take(&mut self.ends_with_blank),
                    });
                    at = line_end;
                }
                _ => {
                    margin = None;
                    at += bytes[at..end].iter().take_while(|&&byte| byte > b' ').count().max(1);
                }
            }
        }
    }

    #[inline]
    pub fn next_if(&mut self, is_wanted: impl FnOnce(&Remark<'a>) -> bool) -> Option<Remark<'a>> {
        self.remarks.front().filter(|remark| is_wanted(remark))?;
        self.remarks.pop_front()
    }

    /// Takes the first `count` comments, as a run of lines.
    pub fn take_lines(&mut self, count: usize) -> String {
        self.remarks.drain(..count).flat_map(Remark::as_lines).collect()
    }
}

/// Whether a gap is short, and has neither a comment nor a blank line.
#[inline(always)]
fn is_plainly_bare(text: &[u8], gap: &Range<usize>) -> bool {
    let is_bare = |block: &[u8; 32]| {
        let mask = |class| Baseline.mask32(block, class) & ((1 << gap.len()) - 1);
        let breaks = mask(Class::of(b"\n"));
        mask(Class::of(b"#%\r")) == 0 && breaks & breaks.wrapping_sub(1) == 0
    };
    gap.start > 0 && gap.len() < 32 && block_at(text, gap.start).is_some_and(is_bare)
}

/// The comment lines of a text that holds nothing else.
pub fn lines_of(text: &str) -> String {
    let mut gap = Gap::default();
    gap.read(text, 0..text.len());
    gap.take_lines(gap.remarks.len())
}
