//! The one look ahead: whether a flow collection is a key. Its mapping must be announced first.

use super::Step;
use super::cursor::{END, ends_line, is_blank, is_flow_indicator, separates};
use crate::input::is_continuation;
use crate::parse::LONGEST_KEY;
use crate::scan::{self, Class};

const REACH: usize = 4 * LONGEST_KEY + 1;

impl Step<'_> {
    /// Whether the collection that opens here closes on this line, with a `:` after it.
    pub(super) fn flow_key_is_ahead(&mut self) -> bool {
        let (start, state) = (self.state.pos, self.state);
        if start < state.keyless_until || !self.has_bracket_before_colon(start) {
            return false;
        }
        let is_closed = self.skip_collection(start + REACH) && self.state.line.start == state.line.start;
        let is_key = is_closed && self.finds_colon(state.top.role.is_flow()) && {
            let characters = self.text[start..self.state.pos].iter().filter(|&&byte| !is_continuation(byte));
            characters.count() <= LONGEST_KEY
        };
        self.state = state;
        is_key
    }

    /// A quick test that spares nearly all collections from being read twice.
    fn has_bracket_before_colon(&mut self, start: usize) -> bool {
        let limit = start + 4 * REACH;
        let text = &self.text[..self.text.len().min(limit)];
        let mut at = start;
        loop {
            at = scan::find(text, at + 1, Class::of(b":\n\r"));
            if at == limit || ends_line(self.byte(at)) {
                self.state.keyless_until = if at == limit { limit - REACH } else { at };
                return false;
            }
            if matches!(text[start..at].trim_ascii_end().last(), Some(b']' | b'}')) {
                return true;
            }
        }
    }

    /// Moves past the matching bracket, if it comes before `limit` and before the line ends.
    fn skip_collection(&mut self, limit: usize) -> bool {
        let (mut depth, mut after_delimiter) = (0_usize, false);
        while self.state.pos < limit {
            let (at, byte) = (self.state.pos, self.peek());
            match byte {
                b'\n' | b'\r' | b'#' | END => return false,
                b'"' | b'\'' if self.quoted().is_err() => return false,
                b'"' | b'\'' => {}
                b'!' if self.byte(at + 1) == b'<' => {
                    self.state.pos = self.skip_while(at, |byte| !separates(byte) && byte != b'>')
                }
                b'!' | b'&' | b'*' => {
                    self.state.pos = self.skip_while(at, |byte| !separates(byte) && !is_flow_indicator(byte))
                }
                b':' | b'?' if after_delimiter || self.ends_plain(at + 1, true) => self.state.pos += 1,
                _ if is_blank(byte) || is_flow_indicator(byte) => self.state.pos += 1,
                _ => self.plain_line(true),
            }
            match byte {
                b'[' | b'{' => depth += 1,
                b']' | b'}' if depth == 1 => return true,
                b']' | b'}' => depth -= 1,
                _ => {}
            }
            if !is_blank(byte) {
                after_delimiter = matches!(byte, b'"' | b'\'' | b']' | b'}');
            }
        }
        false
    }
}
