//! The parts of JSON that are rare: comments, escapes and faults.

use super::{NOT_WHITESPACE, Open, Stop};
use crate::error::{Error, quoted};
use crate::parse::{Syntax, Window, describe};
use crate::scalar::{BadEscape, read_escape};
use crate::scan;

/// The byte at `at`, or zero at the end of the input.
#[inline(always)]
pub fn byte_at(window: Window<'_>, at: usize) -> Result<u8, Stop> {
    match window.text.get(at) {
        Some(&byte) => Ok(byte),
        None if window.is_complete => Ok(0),
        None => Err(Stop::NeedsInput),
    }
}

#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub window: Window<'a>,
    pub syntax: Syntax,
    pub innermost: Option<Open>,
}

impl Text<'_> {
    /// Moves over white space, and over comments if they are allowed.
    #[cold]
    pub fn after_comments(self, mut at: usize) -> Result<usize, Stop> {
        let text = self.window.text;
        loop {
            at = scan::find(text, at, NOT_WHITESPACE);
            if self.syntax != Syntax::JsonWithComments || byte_at(self.window, at)? != b'/' {
                return Ok(at);
            }
            at = match byte_at(self.window, at + 1)? {
                b'/' => scan::find(text, at, scan::LINE_BREAK),
                b'*' => match memchr::memmem::find(&text[at + 2..], b"*/") {
                    Some(length) => at + length + "/**/".len(),
                    None => {
                        return byte_at(self.window, text.len())
                            .and(Err(self.fault(at, "this comment is never closed")));
                    }
                },
                _ => return Err(self.fault(at, "a comment starts with `//` or `/*`")),
            };
        }
    }

    /// Returns the end of the escape at `at`, in the string that opens at `start`.
    pub fn escape(self, start: usize, at: usize) -> Result<usize, Stop> {
        match byte_at(self.window, at)? {
            b'\\' => {}
            b'\t' => return Err(self.fault(at, "a tab in a JSON string must be written \\t")),
            _ => return Err(self.fault(start, "this quote is never closed on its line")),
        }
        if !b"\"\\/bfnrtu".contains(&byte_at(self.window, at + 1)?) {
            let message =
                format!("a backslash before {} is not a JSON escape", describe(self.window.text, at + 1));
            return Err(self.fault(at, &message));
        }
        match read_escape(&self.window.text[at..]) {
            Ok((_, length)) => Ok(at + length),
            Err(BadEscape::CutShort) if !self.window.is_complete => Err(Stop::NeedsInput),
            Err(bad) => Err(self.fault(at, bad.message())),
        }
    }

    #[cold]
    pub fn fault(self, at: usize, message: &str) -> Stop {
        Stop::Fault(Error::at(self.window.origin + at, message))
    }

    #[cold]
    pub fn unexpected(self, at: usize, expected: &str) -> Stop {
        match (self.window.text.get(at), self.innermost) {
            (None, Some(open)) => {
                let bracket = if open.closer == b'}' { '{' } else { '[' };
                Stop::Fault(Error::at(open.offset, format!("this `{bracket}` is never closed")))
            }
            (Some(b'/'), _) => self.fault(at, "JSON does not allow comments; --json=comments does"),
            (Some(b'#'), _) => {
                self.fault(at, "JSON does not allow comments; --json=no reads the input as YAML")
            }
            (Some(b'\''), _) => {
                self.fault(at, "JSON strings take double quotes; --json=no reads the input as YAML")
            }
            _ => self.fault(at, &format!("expected {expected}, found {}", describe(self.window.text, at))),
        }
    }

    #[cold]
    pub fn bad_word(self, start: usize, word: &[u8]) -> Stop {
        if !word.first().is_some_and(|first| first.is_ascii_alphanumeric() || b"+-.".contains(first)) {
            return self.unexpected(start, "a value");
        }
        let word = quoted(&String::from_utf8_lossy(word));
        self.fault(start, &format!("{word} is not a JSON value; --json=no reads the input as YAML"))
    }
}
