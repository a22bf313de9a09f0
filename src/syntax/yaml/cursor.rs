//! Looking at the text, and moving over what separates tokens.

use super::YamlStep;
use super::state::CurrentLine;
use crate::syntax::describe;
use crate::text::scan::{self, Class, LINE_BREAK, NOT_SPACE};
use crate::text::{BOM, Error};

/// What [`YamlStep::byte`] gives past the end. Checked input holds no zero byte.
pub const END: u8 = 0;

pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

pub fn ends_line(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r' | END)
}

/// A blank, a line break or the end.
pub fn separates(byte: u8) -> bool {
    byte <= b' '
}

pub fn is_flow_indicator(byte: u8) -> bool {
    matches!(byte, b',' | b'[' | b']' | b'{' | b'}')
}

impl YamlStep<'_> {
    #[inline]
    pub(super) fn byte(&mut self, at: usize) -> u8 {
        self.text.get(at).copied().unwrap_or_else(|| {
            self.saw_end = true;
            END
        })
    }

    #[inline]
    pub(super) fn peek(&mut self) -> u8 {
        self.byte(self.state.pos)
    }

    #[inline]
    pub(super) fn find(&mut self, from: usize, class: Class) -> usize {
        let at = scan::find(self.text, from, class);
        self.saw_end |= at == self.text.len();
        at
    }

    pub(super) fn skip_while(&mut self, mut from: usize, wanted: impl Fn(u8) -> bool) -> usize {
        while wanted(self.byte(from)) {
            from += 1;
        }
        from
    }

    pub(super) fn has_at(&mut self, at: usize, expected: &[u8]) -> bool {
        expected.iter().enumerate().all(|(n, &byte)| self.byte(at + n) == byte)
    }

    /// Whether the parser is at `indicator` with nothing after it that would make it text.
    pub(super) fn at_indicator(&mut self, indicator: u8) -> bool {
        self.peek() == indicator && self.ends_plain(self.state.pos + 1, self.state.top.role.is_flow())
    }

    pub(super) fn ends_plain(&mut self, at: usize, in_flow: bool) -> bool {
        let byte = self.byte(at);
        separates(byte) || (in_flow && is_flow_indicator(byte))
    }

    pub(super) fn has_marker_at(&mut self, line_start: usize, marker: &[u8; 3]) -> bool {
        self.has_at(line_start, marker) && separates(self.byte(line_start + 3))
    }

    /// Whether no document goes on into the line at `line_start`.
    pub(super) fn has_boundary_at(&mut self, line_start: usize) -> bool {
        self.has_marker_at(line_start, b"---")
            || self.has_marker_at(line_start, b"...")
            || self.has_at(line_start, BOM.as_bytes())
    }

    pub(super) fn at_boundary(&mut self) -> bool {
        self.peek() == END || (self.column() == 0 && self.has_boundary_at(self.state.pos))
    }

    pub(super) fn column(&self) -> isize {
        self.state.pos.wrapping_sub(self.state.line.start) as isize
    }

    pub(super) fn indent(&self) -> isize {
        self.state.line.indent as isize
    }

    pub(super) fn is_first_on_line(&self) -> bool {
        self.state.pos == self.state.line.content
    }

    /// The start of the line after the one that ends at `line_end`.
    pub(super) fn after_break(&mut self, line_end: usize) -> usize {
        match self.byte(line_end) {
            END => line_end,
            b'\r' if self.byte(line_end + 1) == b'\n' => line_end + 2,
            _ => line_end + 1,
        }
    }

    /// Moves to the content of the line at `start`.
    pub(super) fn enter_line(&mut self, start: usize) {
        let spaces_end = self.find(start, NOT_SPACE);
        let content = self.skip_while(spaces_end, is_blank);
        self.state.line = CurrentLine { start, indent: spaces_end - start, content };
        self.state.pos = content;
    }

    /// From the end of a line, moves to the content of the next one that has any.
    pub(super) fn enter_next_filled_line(&mut self) {
        while matches!(self.peek(), b'\n' | b'\r') {
            let start = self.after_break(self.state.pos);
            self.enter_line(start);
        }
    }

    /// Moves over blanks and a comment. Returns whether that reaches the end of the line.
    pub(super) fn skip_to_line_end(&mut self) -> bool {
        let from = self.state.pos;
        self.state.pos = self.skip_while(from, is_blank);
        if self.peek() == b'#' && (self.state.pos > from || self.is_first_on_line()) {
            self.state.pos = self.find(self.state.pos, LINE_BREAK);
        }
        ends_line(self.peek())
    }

    pub(super) fn skip_to_token(&mut self) {
        while self.skip_to_line_end() && self.peek() != END {
            self.enter_next_filled_line();
        }
    }

    pub(super) fn error(&self, at: usize, message: impl Into<String>) -> Error {
        Error::at(self.origin + at, message)
    }

    pub(super) fn found(&self) -> String {
        describe(self.text, self.state.pos)
    }

    /// The error for what follows a complete token on its line.
    pub(super) fn trailing_content(&mut self, after: &str) -> Error {
        match self.peek() {
            b'#' => self.error(self.state.pos, "a comment needs a space before its `#`"),
            _ => self.error(self.state.pos, format!("unexpected {} after {after}", self.found())),
        }
    }
}
