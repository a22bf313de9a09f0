//! What the two path parsers share: moving through the text, and keys written as YAML.

use crate::document::{Key, OwnedTree, ROOT};
use crate::text::{Error, Result, SourceFile};

pub struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// What follows any spaces.
    pub fn ahead(&self) -> &'a str {
        self.rest().trim_ascii_start()
    }

    pub fn skip_spaces(&mut self) {
        self.at = self.text.len() - self.ahead().len();
    }

    /// Moves past any spaces and `token`, if it is next.
    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.ahead().strip_prefix(token);
        self.at = found.map_or(self.at, |rest| self.text.len() - rest.len());
        found.is_some()
    }

    pub fn take(&mut self, length: usize) -> &'a str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    pub fn error(&self, at: usize, message: impl Into<String>) -> Error {
        SourceFile::new("path", self.text).locate(Error::at(at, message))
    }

    /// Takes a quoted scalar or a flow collection, and reads it as a key.
    pub fn delimited_key(&mut self) -> Result<(Key<'static>, &'a str)> {
        let start = self.at;
        let Some(length) = delimited_length(self.rest().as_bytes()) else {
            return Err(self.error(start, format!("this `{}` is never closed", &self.rest()[..1])));
        };
        let written = self.take(length);
        Ok((read_key(written).map_err(|error| self.error(start, error.message()))?, written))
    }
}

/// The key that some YAML spells.
pub fn read_key(written: &str) -> Result<Key<'static>> {
    Ok(OwnedTree::value("path", written)?.tree().key(ROOT).into_owned())
}

/// The length up to the quote or bracket that closes the one at the start.
fn delimited_length(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth, mut quote) = (0, 0_usize, None);
    loop {
        let starts_token = at == 0 || b" [{,:".contains(&text[at - 1]);
        match (quote, *text.get(at)?) {
            (Some(b'"'), b'\\') => at += 1,
            (Some(b'\''), b'\'') if text.get(at + 1) == Some(&b'\'') => at += 1,
            (Some(open), byte) if byte == open => quote = None,
            (None, byte @ (b'"' | b'\'')) if starts_token => quote = Some(byte),
            (None, b'[' | b'{') => depth += 1,
            (None, b']' | b'}') => depth -= 1,
            _ => {}
        }
        at += 1;
        if at >= text.len() && (depth > 0 || quote.is_some()) {
            return None;
        }
        if depth == 0 && quote.is_none() {
            return Some(at);
        }
    }
}

/// A decimal integer with an optional `-`. One too large for any sequence saturates.
pub fn read_index(text: &str) -> Option<i64> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| text.parse().unwrap_or(if digits.len() < text.len() { -i64::MAX } else { i64::MAX }))
}
