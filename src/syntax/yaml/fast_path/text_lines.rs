//! The fast path for the lines of a block scalar.

use std::ops::Range;

use crate::text::scan::{self, Job, LINE_BREAK, NOT_SPACE, Scanner, block_at};

/// The span of an LF or a CRLF.
type LineBreak = Range<usize>;

/// The break after the lines from `start` on, as far as they have text after `indent` spaces.
pub fn text_lines(text: &[u8], start: usize, indent: usize) -> Option<LineBreak> {
    // At the margin, a line could be a document marker.
    (indent > 0).then(|| scan::with_widest(TextLines { text, start, indent }))?
}

struct TextLines<'a> {
    text: &'a [u8],
    start: usize,
    indent: usize,
}

impl Job for TextLines<'_> {
    type Output = Option<LineBreak>;

    #[inline(always)]
    fn run(self, scanner: impl Scanner) -> Option<LineBreak> {
        break_after_text(scanner, self.text, self.start, self.indent)
    }
}

/// [`text_lines`] inside a job.
#[inline(always)]
pub fn break_after_text(
    scanner: impl Scanner,
    text: &[u8],
    start: usize,
    indent: usize,
) -> Option<LineBreak> {
    let mut last = start..start;
    while let Some((content, _)) = scanner.find_near(text, last.end, NOT_SPACE)
        && let Some((end, byte)) = scanner.find_far(text, last.end, LINE_BREAK)
        && content - last.end >= indent
        && end > content
    {
        last = match byte {
            b'\n' => end..end + 1,
            _ if block_at(text, end) == Some(b"\r\n") => end..end + 2,
            _ => break,
        };
    }
    (last.end > start).then_some(last)
}
