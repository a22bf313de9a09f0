//! From a plain or quoted scalar to its event.

use super::YamlStep;
use super::cursor::{END, is_blank, is_flow_indicator};
use crate::syntax::scalar::{BadEscape, read_escape};
use crate::syntax::{Flags, FlowIndentation, Kind, RawEvent};
use crate::text::scan::Class;
use crate::text::{Code, Error, Result};

const BLOCK_PLAIN_STOP: Class = Class::of(b":#\n\r");
const FLOW_PLAIN_STOP: Class = Class::of(b":#\n\r,[]{}");
pub const SINGLE_QUOTED_STOP: Class = Class::of(b"'\n\r");
pub const DOUBLE_QUOTED_STOP: Class = Class::of(b"\"\\").or_controls();

impl YamlStep<'_> {
    /// Reads an alias, a quoted scalar, or the first line of a plain one.
    pub(super) fn flow_scalar_start(&mut self) -> Result<RawEvent> {
        let (start, in_flow) = (self.state.pos, self.state.top.role.is_flow());
        let is_reserved = match self.peek() {
            b'*' => return self.name(Kind::Alias),
            b'\'' | b'"' => return self.quoted(),
            b'#' => return Err(self.trailing_content("the token before it")),
            b'-' | b'?' | b':' => self.ends_plain(start + 1, in_flow),
            first => is_flow_indicator(first) || b"|>%@`".contains(&first),
        };
        if is_reserved {
            return Err(self.error(
                start,
                format!("a plain value cannot start with {} here; quote it if it is text", self.found()),
            ));
        }
        self.plain_line(in_flow);
        Ok(RawEvent::new(Kind::Plain, Flags::empty(), start, self.state.pos))
    }

    /// Moves to the end of a plain scalar's text on this line.
    pub(super) fn plain_line(&mut self, in_flow: bool) {
        let start = self.state.pos;
        let mut at = start;
        loop {
            at = if in_flow { self.find(at, FLOW_PLAIN_STOP) } else { self.find(at, BLOCK_PLAIN_STOP) };
            match self.byte(at) {
                b':' if !self.ends_plain(at + 1, in_flow) => at += 1,
                b'#' if at > start && !is_blank(self.text[at - 1]) => at += 1,
                _ => break,
            }
        }
        self.state.pos = start + self.text[start..at].trim_ascii_end().len();
    }

    /// Extends a plain scalar over the lines that continue it.
    pub(super) fn rest_of_plain(&mut self, mut scalar: RawEvent) -> RawEvent {
        let in_flow = self.state.top.role.is_flow();
        loop {
            let line = self.state.line;
            self.state.pos = self.skip_while(scalar.end, is_blank);
            if matches!(self.peek(), b'\n' | b'\r') {
                self.enter_next_filled_line();
                let is_inside =
                    if in_flow { self.is_indented_for_flow() } else { self.indent() > self.state.top.indent };
                if is_inside && !self.at_boundary() {
                    self.plain_line(in_flow);
                    if !self.is_first_on_line() {
                        scalar.end = self.state.pos;
                        scalar.flags |= Flags::ENCODED;
                        continue;
                    }
                }
            }
            (self.state.pos, self.state.line) = (scalar.end, line);
            return scalar;
        }
    }

    pub(super) fn is_indented_for_flow(&self) -> bool {
        self.indent() > self.state.top.indent || self.dialect.flow_indentation == FlowIndentation::Sloppy
    }

    pub(super) fn quoted(&mut self) -> Result<RawEvent> {
        let start = self.state.pos;
        let kind = if self.peek() == b'"' { Kind::DoubleQuoted } else { Kind::SingleQuoted };
        let (mut at, mut flags) = (start + 1, Flags::empty());
        loop {
            at = if kind == Kind::DoubleQuoted {
                self.find(at, DOUBLE_QUOTED_STOP)
            } else {
                self.find(at, SINGLE_QUOTED_STOP)
            };
            at = match self.byte(at) {
                b'\'' if self.byte(at + 1) == b'\'' => at + 2,
                b'\'' | b'"' => break,
                b'\t' => at + 1,
                b'\\' => self.escape(at)?,
                _ => self.continue_quoted(start, at)?,
            };
            flags = Flags::ENCODED;
        }
        self.state.pos = at + 1;
        Ok(RawEvent::new(kind, flags, start, at + 1))
    }

    /// Returns the end of the escape at `at`. An escaped line break is left to be read as a break.
    fn escape(&mut self, at: usize) -> Result<usize> {
        if matches!(self.byte(at + 1), b'\n' | b'\r' | END) {
            return Ok(at + 1);
        }
        read_escape(&self.text[at..]).map(|(_, length)| at + length).map_err(|bad| {
            self.saw_end |= bad == BadEscape::CutShort;
            self.error(at, bad.message())
        })
    }

    /// Returns where a quoted scalar goes on after the line that ends at `line_end`.
    fn continue_quoted(&mut self, quote: usize, line_end: usize) -> Result<usize> {
        self.state.pos = line_end;
        self.enter_next_filled_line();
        if self.at_boundary() {
            Err(self.error(quote, "this quote is never closed"))
        } else if !self.is_indented_for_flow() {
            Err(self.under_indented(self.origin + quote, "quote"))
        } else {
            Ok(self.state.pos)
        }
    }

    /// The error for a line that is too far left to continue what was opened at `opening`.
    pub(super) fn under_indented(&self, opening: usize, what: &str) -> Error {
        let message = format!("this {what} is not closed before a line that is indented too little");
        let note = if self.column() == self.indent() {
            "this line is indented too little"
        } else {
            "a tab is not indentation"
        };
        Error::at(opening, message)
            .with_code(Code::FLOW_INDENTATION)
            .with_note(self.origin + self.state.pos, note)
    }
}
