//! From what JSON5 adds to events: bare keys, single quotes, and more escapes and numbers.

use super::{Expect, JsonStep, Stop, WORD_STOP};
use crate::syntax::scalar::{BadEscape, Number, ScalarSchema, is_bare_string, read_escape};
use crate::syntax::{Flags, Kind, Sink};
use crate::text::scan::Class;
use crate::text::{after_break, quoted};

impl<S: Sink> JsonStep<'_, S> {
    pub(super) fn json5_key(&mut self, start: usize) -> Result<(), Stop> {
        let (end, _) = self.find(start, Class::of(b" :,[]{}/\"'").or_controls())?;
        let name = String::from_utf8_lossy(&self.window.text[start..end]);
        let is_name = name.starts_with(|first: char| !first.is_numeric())
            && name.chars().all(|c| c.is_alphanumeric() || "_$".contains(c));
        if !is_name {
            return Err(self
                .text()
                .unexpected(start, "a key in quotes, or one of letters, digits, `_` and `$`"));
        }
        // As a key of YAML, `null` or `on` must not be copied as it stands.
        let flags =
            if is_bare_string(&name) { Flags::FLOW } else { Flags::FLOW | Flags::ENCODED | Flags::JSON5 };
        self.emit(Kind::Plain, flags, start, end, Expect::Colon)
    }

    /// A string with an escape counts as double-quoted, since YAML's single quotes have none.
    pub(super) fn json5_string(&mut self, start: usize, next: Expect) -> Result<(), Stop> {
        let (text, quote) = (self.window.text, self.window.text[start]);
        let mut kind = if quote == b'"' { Kind::DoubleQuoted } else { Kind::SingleQuoted };
        let (mut at, mut flags) = (start + 1, Flags::FLOW);
        loop {
            let (stop, byte) = self.find(at, Class::of(b"\"'\\").or_controls())?;
            at = match byte {
                _ if byte == quote => return self.emit(kind, flags, start, stop + 1, next),
                b'"' | b'\'' => stop + 1,
                b'\\' | b'\t' => {
                    (kind, flags) = (Kind::DoubleQuoted, flags | Flags::ENCODED | Flags::JSON5);
                    match read_json5_escape(&text[stop..]) {
                        Ok((_, length)) => stop + length,
                        Err(BadEscape::CutShort) if !self.window.is_complete => return Err(Stop::NeedsInput),
                        Err(bad) => return Err(self.text().error(stop, bad.message())),
                    }
                }
                _ => return Err(self.text().error(start, "this quote is never closed on its line")),
            };
        }
    }

    /// A value that is no word of JSON.
    pub(super) fn json5_number(&mut self, start: usize) -> Result<(), Stop> {
        let (end, _) = self.find(start, WORD_STOP)?;
        let word = String::from_utf8_lossy(&self.window.text[start..end]);
        let advice = match word.strip_prefix(['+', '-']).unwrap_or(&word).as_bytes() {
            [b'0', b'0'..=b'9' | b'o', ..] => "is not a JSON5 value",
            _ if Number::parse(&word, ScalarSchema::Core).is_some() => {
                return self.emit(Kind::Plain, Flags::FLOW, start, end, Expect::CommaOrEnd);
            }
            b"Infinity" | b"NaN" => "cannot be read, since JSON has no such number",
            [b'0', b'x' | b'X', ..] => {
                "cannot be read; write it as `0x` and digits with no sign, or in decimal"
            }
            [] => return Err(self.text().unexpected(start, "a value")),
            _ => "is not a JSON5 value; quote it if it is text",
        };
        Err(self.text().error(start, &format!("{} {advice}", quoted(&word))))
    }
}

/// The character that the escape or the tab at the start of `text` gives, if it gives one, and its length.
fn read_json5_escape(text: &[u8]) -> Result<(Option<char>, usize), BadEscape> {
    match text {
        [b'\t', ..] => Ok((Some('\t'), 1)),
        [_, b'1'..=b'9', ..] | [_, b'0', b'0'..=b'9', ..] => Err(BadEscape::Unknown),
        [_, b'\n' | b'\r', ..] => Ok((None, after_break(text, 1))),
        // The separators of lines and of paragraphs, U+2028 and U+2029.
        [_, 0xe2, 0x80, 0xa8 | 0xa9, ..] => Ok((None, 4)),
        [_] | [_, b'b' | b'f' | b'n' | b'r' | b't' | b'v' | b'0' | b'x' | b'u', ..] => {
            read_escape(text).map(|(c, length)| (Some(c), length))
        }
        [_, itself @ (b'"' | b'\'' | b'\\'), ..] => Ok((Some(char::from(*itself)), 2)),
        // Any other character stands for itself.
        _ => Ok((None, 1)),
    }
}

/// Adds the text of a string whose escapes the parser has checked.
pub fn decode_json5(mut rest: &str, out: &mut String) {
    while let Some(backslash) = rest.find('\\') {
        let (c, length) = read_json5_escape(&rest.as_bytes()[backslash..]).unwrap_or((None, 1));
        out.push_str(&rest[..backslash]);
        out.extend(c);
        rest = &rest[backslash + length..];
    }
    out.push_str(rest);
}
