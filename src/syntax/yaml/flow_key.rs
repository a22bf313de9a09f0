//! Looks ahead from a `[` or `{` to tell whether it starts a key, since the mapping's event must come first.

use super::YamlStep;
use super::cursor::{END, is_blank, is_flow_indicator, separates};
use crate::syntax::LONGEST_KEY;
use crate::text::is_continuation;
use crate::text::scan::{self, Class, Job, LINE_BREAK, Scanner, block_at};

const REACH: usize = 4 * LONGEST_KEY + 1;

/// Finds a line break, or a colon that may follow a closing bracket. It gives the length of the text if there is none.
struct NextSuspect<'a> {
    text: &'a [u8],
    from: usize,
}

impl Job for NextSuspect<'_> {
    type Output = usize;

    #[inline(always)]
    fn run(self, scanner: impl Scanner) -> usize {
        let Self { text, mut from } = self;
        while let Some(block) = block_at::<65>(text, from - 1) {
            let ([before @ .., _], [_, own @ ..]) = (block, block);
            let colons = scanner.mask64(own, Class::of(b":")) & scanner.mask64(before, Class::of(b"]} \t"));
            match colons | scanner.mask64(own, LINE_BREAK) {
                0 => from += own.len(),
                suspects => return from + suspects.trailing_zeros() as usize,
            }
        }
        scanner.find(text, from, Class::of(b":\n\r"))
    }
}

impl YamlStep<'_> {
    /// Whether the collection that opens here closes on this line, with a `:` after it.
    pub(super) fn flow_key_is_ahead(&mut self) -> bool {
        let (start, state) = (self.state.pos, self.state);
        if start < state.keyless_until || !self.may_be_key(start) {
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

    /// A cheap test that spares nearly all collections from being read twice. It needs no more input.
    fn may_be_key(&mut self, start: usize) -> bool {
        let text = &self.text[..self.text.len().min(start + 4 * REACH)];
        let mut at = start;
        loop {
            at = scan::with_widest(NextSuspect { text, from: at + 1 });
            let written = text[start..at].trim_ascii_end();
            match text.get(at) {
                Some(b':') if matches!(written.last(), Some(b']' | b'}')) => return true,
                Some(b':') => continue,
                Some(_) => self.state.keyless_until = at,
                // What follows a collection that starts before this has been seen.
                None => self.state.keyless_until = (start + written.len()).saturating_sub(REACH),
            }
            return start >= self.state.keyless_until;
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
