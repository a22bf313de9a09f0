//! Reading the comments between two tokens.

use std::collections::VecDeque;
use std::ops::Range;

use crate::input::{BOM, after_break};
use crate::parse::OPENCV_HEADER;
use crate::scan::{self, Baseline, Class, LINE_BREAK, NOT_SPACE, Scanner, block_at};

/// A comment as it was found.
pub struct Remark<'a> {
    pub text: &'a str,
    pub offset: usize,
    /// `None` if something precedes it on its line.
    pub column: Option<usize>,
    /// The last blank lines between it and the comment before.
    pub blank_lines: Range<usize>,
    /// From its indentation, if it starts its line, to after its line break.
    pub line: Range<usize>,
}

impl Remark<'_> {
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
pub struct Gap<'a> {
    pub remarks: VecDeque<Remark<'a>>,
    /// The last blank lines after the last of them.
    pub blank_lines: Range<usize>,
}

impl<'a> Gap<'a> {
    pub fn ends_with_blank(&self) -> bool {
        !self.blank_lines.is_empty()
    }

    #[inline(always)]
    pub fn read(&mut self, text: &'a str, range: Range<usize>) {
        self.blank_lines = 0..0;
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
                b'\n' | b'\r' => {
                    at = after_break(bytes, at);
                    if let Some(margin) = margin {
                        let goes_on = self.blank_lines.end == margin;
                        self.blank_lines = if goes_on { self.blank_lines.start } else { margin }..at;
                    }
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
                        blank_lines: std::mem::take(&mut self.blank_lines),
                        line: margin.unwrap_or(at)..after_break(bytes, line_end),
                        column: margin.take().map(|margin| at - margin),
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

    /// Takes the first `count` comments, as a tidied run of lines.
    pub fn take_lines(&mut self, count: usize) -> String {
        let lines = |remark: Remark<'a>| [if remark.follows_blank() { "\n" } else { "" }, remark.text, "\n"];
        self.remarks.drain(..count).flat_map(lines).collect()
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
