//! The fast path for a literal or folded scalar that is the value of a key.

use std::ops::Range;

use super::YamlFastPath;
use super::content_lines::ContentLine;
use crate::syntax::yaml::Phase;
use crate::syntax::{Flags, Kind, RawEvent, Sink};
use crate::text::scan::{LINE_BREAK, NOT_SPACE, Scanner, block_at};

impl<K: Sink, S: Scanner> YamlFastPath<'_, K, S> {
    /// Reads a block scalar whose header is at most a `-`, and whose first line has text.
    #[inline(always)]
    pub(super) fn block_scalar(&mut self, start: usize) -> Option<ContentLine> {
        let [sign, chomping] = *block_at(self.text, start)?;
        let text_start = self.after_break(start + 1 + usize::from(chomping == b'-'))?;
        let kind = if sign == b'|' { Kind::Literal } else { Kind::Folded };
        let indent = self.find(text_start, NOT_SPACE)?.0 - text_start;
        if indent as isize <= self.state.top.indent {
            return None;
        }
        let Range { start: mut end, end: mut line_start } = self.break_after_text(text_start, indent)?;
        while let Some(after_blank) = self.after_break(line_start) {
            let last_break = self.break_after_text(after_blank, indent);
            Range { start: end, end: line_start } = last_break.unwrap_or(end..after_blank);
        }
        let (content, first) = self.find(line_start, NOT_SPACE)?;
        if content - line_start >= indent || first <= b' ' {
            return None;
        }
        let next = self.line_from(line_start)?;
        let indent = u32::try_from(indent).ok()?;
        self.sink.offer(RawEvent { indent, ..RawEvent::new(kind, Flags::ENCODED, start, end) })?;
        self.reach(end, Phase::AfterNode);
        Some(next)
    }

    /// The span of the LF or CRLF after the lines from `start` on, as far as they have text after `indent` spaces.
    #[inline(always)]
    fn break_after_text(&self, start: usize, indent: usize) -> Option<Range<usize>> {
        let mut last = start..start;
        while let Some((content, _)) = self.find(last.end, NOT_SPACE)
            && let Some((end, _)) = self.scanner.find_far(self.text, last.end, LINE_BREAK)
            && content - last.end >= indent
            && end > content
            && let Some(next_line) = self.after_break(end)
        {
            last = end..next_line;
        }
        (last.end > start).then_some(last)
    }
}
