//! The fast path from JSON text to events, for JSON without comments and rare escapes.
//!
//! It reports no errors. At anything else, near the end of the window, or when the sink has no room,
//! it stops in a state from which the general path can go on.

use super::{Expect, JsonParser, NOT_WHITESPACE, OpenBracket, STRING_STOP, WORD_STOP, is_word};
use crate::runtime::room::PushInRoom;
use crate::syntax::scalar::decimal_length;
use crate::syntax::{Flags, Kind, RawEvent, Sink, Window};
use crate::text::scan::{self, Job, Scanner, block_at};

pub fn run(parser: &mut JsonParser, window: Window<'_>, sink: &mut impl Sink) {
    scan::with_widest(JsonFastLoop { parser, text: window.text, origin: window.origin, sink });
}

struct JsonFastLoop<'a, K> {
    parser: &'a mut JsonParser,
    text: &'a [u8],
    origin: usize,
    sink: &'a mut K,
}

impl<K: Sink> Job for JsonFastLoop<'_, K> {
    type Output = ();

    #[inline(always)]
    fn run(self, scanner: impl Scanner) {
        let Self { parser, text, origin, sink } = self;
        JsonFastPath { parser, text, origin, sink, scanner }.read_on();
    }
}

struct JsonFastPath<'a, K, S> {
    parser: &'a mut JsonParser,
    text: &'a [u8],
    origin: usize,
    sink: &'a mut K,
    scanner: S,
}

/// A token's first byte.
#[derive(Clone, Copy)]
struct JsonLookahead {
    at: usize,
    byte: u8,
}

/// The length of a common escape. One that may be half of a surrogate pair is not.
#[inline(always)]
fn escape_length(text: &[u8; 6]) -> Option<usize> {
    match text {
        [b'\\', b'"' | b'\\' | b'/' | b'n' | b'r' | b't', ..] => Some(2),
        [b'\\', b'u', b'd' | b'D', ..] => None,
        [b'\\', b'u', digits @ ..] => digits.iter().all(u8::is_ascii_hexdigit).then_some(text.len()),
        _ => None,
    }
}

impl<K: Sink, S: Scanner> JsonFastPath<'_, K, S> {
    #[inline(always)]
    fn read_on(&mut self) -> Option<()> {
        let first = || self.likely_token(self.parser.pos, b'{');
        let mut value = match self.parser.expect {
            Expect::Key => self.key(first()?)?,
            Expect::Value => first()?,
            Expect::CommaOrEnd => self.next_value(self.parser.pos)?,
            Expect::Document | Expect::Colon => return None,
        };
        loop {
            value = match value.byte {
                b'"' => self.scalar(self.string(value.at)?)?,
                b'{' => self.open(value.at, Kind::Mapping, b'}')?,
                b'[' => self.open(value.at, Kind::Sequence, b']')?,
                _ => self.scalar(self.word(value.at)?)?,
            };
        }
    }

    #[inline(always)]
    fn token_after(&self, from: usize) -> Option<JsonLookahead> {
        let (at, byte) = self.scanner.find_near(self.text, from, NOT_WHITESPACE)?;
        Some(JsonLookahead { at, byte })
    }

    /// The token after a colon, a comma or a bracket. On the same line, the next token need not wait for a search.
    #[inline(always)]
    fn token_after_sign(&self, sign: usize) -> Option<JsonLookahead> {
        match *block_at(self.text, sign + 1)? {
            [b' ', byte @ b'!'..=u8::MAX] => Some(JsonLookahead { at: sign + 2, byte }),
            [byte @ b'!'..=u8::MAX, _] => Some(JsonLookahead { at: sign + 1, byte }),
            _ => self.token_after(sign + 1),
        }
    }

    /// Moves past a token.
    #[inline(always)]
    fn reach(&mut self, end: usize, expect: Expect) {
        (self.parser.pos, self.parser.expect) = (end, expect);
    }

    /// The next token, which most likely stands right here and starts with `likely`.
    #[inline(always)]
    fn likely_token(&self, at: usize, likely: u8) -> Option<JsonLookahead> {
        if *self.text.get(at)? == likely {
            Some(JsonLookahead { at, byte: likely })
        } else {
            self.token_after(at)
        }
    }

    #[inline(always)]
    fn string(&self, start: usize) -> Option<RawEvent> {
        let (mut from, mut flags) = (start + 1, Flags::FLOW);
        loop {
            let (stop, byte) = self.scanner.find_near(self.text, from, STRING_STOP)?;
            if byte == b'"' {
                return Some(RawEvent::new(Kind::DoubleQuoted, flags, start, stop + 1));
            }
            (from, flags) = (stop + escape_length(block_at(self.text, stop)?)?, flags | Flags::ENCODED);
        }
    }

    #[inline(always)]
    fn word(&self, start: usize) -> Option<RawEvent> {
        let block: &[u8; 32] = block_at(self.text, start)?;
        let length = match block {
            [b't', b'r', b'u', b'e', ..] | [b'n', b'u', b'l', b'l', ..] => 4,
            [b'f', b'a', b'l', b's', b'e', ..] => 5,
            _ => decimal_length(self.scanner, block)?,
        };
        let word = RawEvent::new(Kind::Plain, Flags::FLOW | Flags::JSON_WORD, start, start + length);
        if block[length] == b',' {
            return Some(word);
        }
        let (end, _) = self.scanner.find_near(self.text, start, WORD_STOP)?;
        (end == word.end || is_word(self.text.get(start..end)?)).then_some(RawEvent { end, ..word })
    }

    /// Takes a key and its colon. Like the methods below, it returns the start of the next value.
    #[inline(always)]
    fn key(&mut self, first: JsonLookahead) -> Option<JsonLookahead> {
        let key = if first.byte == b'"' { self.string(first.at)? } else { return None };
        let colon = self.likely_token(key.end, b':').filter(|next| next.byte == b':')?.at;
        let value = self.token_after_sign(colon)?;
        self.sink.offer(key)?;
        self.reach(colon + 1, Expect::Value);
        Some(value)
    }

    #[inline(always)]
    fn scalar(&mut self, scalar: RawEvent) -> Option<JsonLookahead> {
        self.sink.offer(scalar)?;
        self.reach(scalar.end, Expect::CommaOrEnd);
        self.next_value(scalar.end)
    }

    #[inline(always)]
    fn open(&mut self, at: usize, kind: Kind, closer: u8) -> Option<JsonLookahead> {
        let (first, open) = (self.token_after_sign(at)?, &self.parser.open);
        if first.byte == b'/' || open.len() >= self.parser.depth_limit || !open.has_room() {
            return None;
        }
        let flags = if first.byte == closer { Flags::FLOW | Flags::EMPTY } else { Flags::FLOW };
        self.sink.offer(RawEvent::new(kind, flags, at, at + 1))?;
        self.parser.open.push_in_room(OpenBracket { closer, offset: self.origin + at });
        if first.byte == closer {
            self.reach(first.at, Expect::CommaOrEnd);
            return self.next_value(first.at);
        }
        self.member(first, closer)
    }

    #[inline(always)]
    fn member(&mut self, first: JsonLookahead, closer: u8) -> Option<JsonLookahead> {
        if closer == b'}' {
            self.reach(first.at, Expect::Key);
            return self.key(first);
        }
        self.reach(first.at, Expect::Value);
        Some(first)
    }

    /// Takes the closing brackets and the comma after a value.
    #[inline(always)]
    fn next_value(&mut self, mut at: usize) -> Option<JsonLookahead> {
        loop {
            let (closer, depth) = (self.parser.open.last()?.closer, self.parser.open.len());
            let next = if self.text.get(at) == Some(&closer) {
                JsonLookahead { at, byte: closer }
            } else {
                self.likely_token(at, b',')?
            };
            if next.byte == b',' {
                let first = self
                    .token_after_sign(next.at)
                    .filter(|first| first.byte != closer && first.byte != b'/')?;
                return self.member(first, closer);
            } else if next.byte != closer || depth == self.parser.floor {
                return None;
            }
            at = next.at + 1;
            self.sink.offer(RawEvent::new(Kind::End, Flags::FLOW, next.at, at))?;
            self.parser.open.pop();
            self.reach(at, Expect::CommaOrEnd);
        }
    }
}
