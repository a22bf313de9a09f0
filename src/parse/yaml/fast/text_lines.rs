//! The shortcut for the lines of a block scalar.

use crate::scan::{self, Job, LINE_BREAK, NOT_SPACE, Scanner};

/// Where the lines from `start` on end, as far as they have text after `indent` spaces and end in LF.
pub fn text_lines(text: &[u8], start: usize, indent: usize) -> Option<usize> {
    // At the margin, a line could be a document marker.
    (indent > 0).then(|| scan::with_widest(TextLines { text, start, indent }))?
}

struct TextLines<'a> {
    text: &'a [u8],
    start: usize,
    indent: usize,
}

impl Job for TextLines<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run(self, scanner: impl Scanner) -> Option<usize> {
        let next_start = after_text_lines(scanner, self.text, self.start, self.indent);
        (next_start > self.start).then(|| next_start - 1)
    }
}

/// The start of the first line that [`text_lines`] does not take.
#[inline(always)]
pub fn after_text_lines(scanner: impl Scanner, text: &[u8], mut start: usize, indent: usize) -> usize {
    while let Some((content, _)) = scanner.find_near(text, start, NOT_SPACE)
        && let Some((end, b'\n')) = scanner.find_far(text, start, LINE_BREAK)
        && content - start >= indent
        && end > content
    {
        start = end + 1;
    }
    start
}
