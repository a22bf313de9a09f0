//! The rare parts of JSON: from a comment or an escape to its end, and from unexpected text to an error.

use super::{NOT_WHITESPACE, OpenBracket, Stop};
use crate::syntax::scalar::{BadEscape, read_escape};
use crate::syntax::{Syntax, Window, describe};
use crate::text::{Code, Error, quoted, scan};

/// The byte at `at`, or zero at the end of the input.
#[inline]
pub fn byte_at(window: Window<'_>, at: usize) -> Result<u8, Stop> {
    match window.text.get(at) {
        Some(&byte) => Ok(byte),
        None if window.is_complete => Ok(0),
        None => Err(Stop::NeedsInput),
    }
}

#[derive(Clone, Copy)]
pub struct JsonText<'a> {
    pub window: Window<'a>,
    pub syntax: Syntax,
    pub innermost: Option<OpenBracket>,
}

impl JsonText<'_> {
    /// Moves over white space, and over comments if they are allowed.
    #[cold]
    pub fn after_comments(self, mut at: usize) -> Result<usize, Stop> {
        let text = self.window.text;
        loop {
            at = scan::find(text, at, NOT_WHITESPACE);
            if !self.syntax.has_json_comments() || byte_at(self.window, at)? != b'/' {
                return Ok(at);
            }
            at = match byte_at(self.window, at + 1)? {
                b'/' => scan::find(text, at, scan::LINE_BREAK),
                b'*' => match memchr::memmem::find(&text[at + 2..], b"*/") {
                    Some(length) => at + length + "/**/".len(),
                    None => {
                        return byte_at(self.window, text.len())
                            .and(Err(self.error(at, "this comment is never closed")));
                    }
                },
                _ => return Err(self.error(at, "a comment starts with `//` or `/*`")),
            };
        }
    }

    /// Returns the end of the escape at `at`, in the string that opens at `start`.
    pub fn escape(self, start: usize, at: usize) -> Result<usize, Stop> {
        match byte_at(self.window, at)? {
            b'\\' => {}
            b'\t' => return Err(self.error(at, "a tab in a JSON string must be written \\t")),
            _ => return Err(self.error(start, "this quote is never closed on its line")),
        }
        if !b"\"\\/bfnrtu".contains(&byte_at(self.window, at + 1)?) {
            let message =
                format!("a backslash before {} is not a JSON escape", describe(self.window.text, at + 1));
            return Err(self.error(at, &message));
        }
        match read_escape(&self.window.text[at..]) {
            Ok((_, length)) => Ok(at + length),
            Err(BadEscape::CutShort) if !self.window.is_complete => Err(Stop::NeedsInput),
            Err(bad) => Err(self.error(at, bad.message())),
        }
    }

    #[cold]
    pub fn error(self, at: usize, message: &str) -> Stop {
        Stop::Error(Error::at(self.window.origin + at, message))
    }

    #[cold]
    pub fn coded_error(self, at: usize, code: Code, message: &str) -> Stop {
        Stop::Error(Error::at(self.window.origin + at, message).with_code(code))
    }

    #[cold]
    pub fn unexpected(self, at: usize, expected: &str) -> Stop {
        match (self.window.text.get(at), self.innermost) {
            (None, Some(open)) => {
                let bracket = if open.closer == b'}' { '{' } else { '[' };
                Stop::Error(Error::at(open.offset, format!("this `{bracket}` is never closed")))
            }
            (Some(b'/'), _) if !self.syntax.has_json_comments() => {
                self.coded_error(at, Code::LENIENT_JSON, "JSON does not allow comments")
            }
            (Some(b'#'), _) => self.coded_error(at, Code::YAML_IN_JSON, "JSON does not allow comments"),
            (Some(b'\''), _) if self.syntax != Syntax::Json5 => {
                self.coded_error(at, Code::YAML_IN_JSON, "JSON strings take double quotes")
            }
            _ => self.error(at, &format!("expected {expected}, found {}", describe(self.window.text, at))),
        }
    }

    #[cold]
    pub fn bad_word(self, start: usize, word: &[u8]) -> Stop {
        if !word.first().is_some_and(|first| first.is_ascii_alphanumeric() || b"+-.".contains(first)) {
            return self.unexpected(start, "a value");
        }
        let word = quoted(&String::from_utf8_lossy(word));
        self.coded_error(start, Code::YAML_IN_JSON, &format!("{word} is not a JSON value"))
    }
}
