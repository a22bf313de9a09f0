//! Parsing from the middle of a JSON value, on the guess that a comma separates two entries.

use super::{Expect, JsonParser, NOT_WHITESPACE, OpenBracket};
use crate::syntax::{Dialect, GUESSED_DEPTH, ParseProgress, Sink, Window};
use crate::text::scan::{self, Class};

#[derive(Clone, Copy)]
pub struct JsonGuess {
    comma: usize,
    closer: u8,
}

impl JsonGuess {
    pub fn after(text: &[u8], from: usize) -> Option<Self> {
        let comma = scan::find(text, from + 1, Class::of(b","));
        let next = scan::find(text, comma + 1, NOT_WHITESPACE);
        let is_key = *text.get(next)? == b'"'
            && text.get(scan::find(text, next + 1, Class::of(b"\"")) + 1) == Some(&b':');
        Some(Self { comma, closer: if is_key { b'}' } else { b']' } })
    }

    pub fn is_in_object(self) -> bool {
        self.closer == b'}'
    }

    pub fn shift(&mut self, by: usize) {
        self.comma += by;
    }

    pub fn offset(self) -> usize {
        self.comma
    }
}

impl JsonParser {
    /// Parses from `guess` until the guessed collection closes or the window ends.
    pub fn from_guess(
        dialect: Dialect,
        guess: JsonGuess,
        window: Window<'_>,
        sink: &mut impl Sink,
    ) -> Option<Self> {
        let mut parser = Self::new(Dialect { depth_limit: GUESSED_DEPTH, ..dialect });
        (parser.pos, parser.expect, parser.floor) = (guess.comma, Expect::CommaOrEnd, 1);
        parser.open.push(OpenBracket { closer: guess.closer, offset: 0 });
        matches!(parser.run(window, sink), Ok(ParseProgress::NeedsInput)).then_some(parser)
    }

    pub fn arrives_at(&self, guess: JsonGuess, window: Window<'_>) -> bool {
        self.expect == Expect::CommaOrEnd
            && scan::find(window.text, self.pos, NOT_WHITESPACE) == guess.comma
            && self.open.last().is_some_and(|open| open.closer == guess.closer)
            && self.open.len() + GUESSED_DEPTH <= self.depth_limit
    }

    pub fn continue_from(&mut self, ahead: &Self) {
        self.open.extend(&ahead.open[1..]);
        (self.pos, self.expect) = (ahead.pos, ahead.expect);
    }
}
