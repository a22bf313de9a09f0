//! What the JSON parser keeps between its steps, and why a step stops.

use crate::syntax::scalar::json_number_length;
use crate::syntax::{Header, Syntax};
use crate::text::Error;
use crate::text::scan::Class;

/// In checked input, all bytes below these are white space.
pub(super) const NOT_WHITESPACE: Class = Class::of(b"").or_from(b'!');

pub(super) const STRING_STOP: Class = Class::of(b"\"\\").or_controls();

pub(super) const WORD_STOP: Class = Class::of(b" ,]}/#").or_controls();

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expect {
    Document,
    Value,
    Key,
    Colon,
    CommaOrEnd,
}

#[derive(Clone, Copy)]
pub(super) struct OpenBracket {
    pub(super) closer: u8,
    pub(super) offset: usize,
}

pub struct JsonParser {
    pub(super) header: Header,
    pub(super) depth_limit: usize,
    pub(super) syntax: Syntax,
    pub(super) has_begun: bool,
    pub(super) pos: usize,
    pub(super) expect: Expect,
    pub(super) open: Vec<OpenBracket>,
    /// This many collections are only guessed to be open, and the parser stops before their end.
    pub(super) floor: usize,
}

/// Why a token could not be read. Nothing has changed by then, so it can be tried again.
pub(super) enum Stop {
    NeedsInput,
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// Whether a text is a number, `true`, `false` or `null`.
#[inline]
pub(super) fn is_word(text: &[u8]) -> bool {
    matches!(text, b"true" | b"false" | b"null") || json_number_length(text) == Some(text.len())
}
