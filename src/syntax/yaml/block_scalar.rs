//! From a literal or folded scalar to its event, with its indentation and its end.

use super::YamlStep;
use super::block::tab_as_indentation;
use super::cursor::{END, ends_line};
use crate::syntax::{Flags, Kind, RawEvent};
use crate::text::Result;
use crate::text::scan::{LINE_BREAK, NOT_SPACE};

impl YamlStep<'_> {
    pub(super) fn block_scalar(&mut self) -> Result<RawEvent> {
        let start = self.state.pos;
        let kind = if self.peek() == b'|' { Kind::Literal } else { Kind::Folded };
        let (keeps_trailing_lines, stated_indent) = self.block_header()?;
        let mut event = RawEvent::new(kind, Flags::ENCODED, start, self.state.pos);
        if !self.skip_to_line_end() {
            return Err(self.trailing_content("a block scalar's header; its text starts on the next line"));
        }

        let mut line_start = self.after_break(self.state.pos);
        let indent = match stated_indent {
            // At the top level, libyaml and libfyaml count from column 0 rather than -1.
            Some(increment) => self.state.top.indent.max(0) as usize + increment,
            None => self.detect_indent(line_start)?,
        };
        loop {
            if self.byte(line_start) == END {
                break;
            }
            let content = self.find(line_start, NOT_SPACE);
            let (spaces, first) = (content - line_start, self.byte(content));
            if spaces < indent && first == b'\t' {
                return Err(tab_as_indentation(self.origin + content));
            }
            if (spaces < indent && !ends_line(first)) || (spaces == 0 && self.has_boundary_at(line_start)) {
                break;
            }
            let line_end = self.find(content, LINE_BREAK);
            if keeps_trailing_lines || line_end - line_start > indent {
                event.end = line_end;
                event.flags.set(Flags::UNTERMINATED, line_end == self.text.len() && line_end > content);
            }
            line_start = self.after_break(line_end);
        }
        self.state.pos = event.end;
        event.indent =
            u32::try_from(indent).map_err(|_| self.error(start, "this scalar is indented too far"))?;
        Ok(event)
    }

    /// Returns whether the header has `+`, and its digit.
    fn block_header(&mut self) -> Result<(bool, Option<usize>)> {
        let (mut chomping, mut digit) = (None, None);
        loop {
            self.state.pos += 1;
            match self.peek() {
                byte @ (b'+' | b'-') if chomping.is_none() => chomping = Some(byte),
                byte @ b'1'..=b'9' if digit.is_none() => digit = Some(usize::from(byte - b'0')),
                b'0'..=b'9' => {
                    return Err(
                        self.error(self.state.pos, "a block scalar's indentation is one digit, 1 to 9")
                    );
                }
                _ => return Ok((chomping == Some(b'+'), digit)),
            }
        }
    }

    /// The indentation of the first line with text, or one that makes all lines empty.
    fn detect_indent(&mut self, mut line_start: usize) -> Result<usize> {
        let least = (self.state.top.indent + 1) as usize;
        let (mut widest, mut widest_at) = (0, line_start);
        loop {
            let content = self.find(line_start, NOT_SPACE);
            let (spaces, first) = (content - line_start, self.byte(content));
            if ends_line(first) && spaces > widest {
                (widest, widest_at) = (spaces, line_start);
            }
            if matches!(first, b'\n' | b'\r') {
                line_start = self.after_break(content);
            } else if first == END || spaces < least || self.has_boundary_at(line_start) {
                return Ok(widest.max(least));
            } else if widest > spaces {
                return Err(self
                    .error(widest_at, "this empty line has more spaces than the block scalar's first text"));
            } else {
                return Ok(spaces);
            }
        }
    }
}
