//! From a backslash escape to its character, and back.

use std::fmt::Write;

/// The escapes of one letter. JSON has the first seven.
const SHORT: [(u8, char); 15] = [
    (b'n', '\n'),
    (b'"', '"'),
    (b'\\', '\\'),
    (b't', '\t'),
    (b'r', '\r'),
    (b'b', '\u{8}'),
    (b'f', '\u{c}'),
    (b'0', '\0'),
    (b'a', '\u{7}'),
    (b'v', '\u{b}'),
    (b'e', '\u{1b}'),
    (b'N', '\u{85}'),
    (b'_', '\u{a0}'),
    (b'L', '\u{2028}'),
    (b'P', '\u{2029}'),
];
const SHORT_IN_JSON: usize = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadEscape {
    Unknown,
    NotHex,
    NoCharacter,
    CutShort,
}

impl BadEscape {
    pub fn message(self) -> &'static str {
        match self {
            Self::Unknown => "unknown escape; write a backslash as `\\\\`, or use single quotes",
            Self::NotHex | Self::CutShort => {
                "this escape lacks its hexadecimal digits; write a backslash as `\\\\`"
            }
            Self::NoCharacter => "this escape names no character; half of a surrogate pair is none",
        }
    }
}

/// The character of the escape that starts `text`, and the escape's length.
pub fn read_escape(text: &[u8]) -> Result<(char, usize), BadEscape> {
    let digits = match *text.get(1).ok_or(BadEscape::CutShort)? {
        b'x' => 2,
        b'u' => 4,
        b'U' => 8,
        itself @ (b' ' | b'\t' | b'/') => return Ok((char::from(itself), 2)),
        letter => {
            return SHORT
                .iter()
                .find(|short| short.0 == letter)
                .map(|short| (short.1, 2))
                .ok_or(BadEscape::Unknown);
        }
    };
    let (mut code, mut length) = (hex(text, 2, digits)?, 2 + digits);
    if digits == 4 && (0xd800..0xdc00).contains(&code) {
        match text[length..] {
            [] | [b'\\'] => return Err(BadEscape::CutShort),
            [b'\\', b'u', ..] => {}
            _ => return Err(BadEscape::NoCharacter),
        }
        let low = hex(text, length + 2, 4)?
            .checked_sub(0xdc00)
            .filter(|low| *low < 0x400)
            .ok_or(BadEscape::NoCharacter)?;
        (code, length) = (0x10000 + ((code - 0xd800) << 10) + low, length + 6);
    }
    char::from_u32(code).map(|c| (c, length)).ok_or(BadEscape::NoCharacter)
}

fn hex(text: &[u8], start: usize, digits: usize) -> Result<u32, BadEscape> {
    (start..start + digits).try_fold(0, |code, at| {
        let digit =
            char::from(*text.get(at).ok_or(BadEscape::CutShort)?).to_digit(16).ok_or(BadEscape::NotHex)?;
        Ok(code << 4 | digit)
    })
}

/// Whether `c` is escaped between double quotes. As in libfyaml, that is more than must be.
#[inline]
pub fn needs_escape(c: char) -> bool {
    matches!(c, '\0'..='\u{1f}' | '"' | '\\' | '\u{7f}'..='\u{a0}' | '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}'..)
}

pub fn write_escape(out: &mut impl Write, c: char, as_json: bool) -> std::fmt::Result {
    let known = if as_json { &SHORT[..SHORT_IN_JSON] } else { &SHORT };
    if let Some(&(letter, _)) = known.iter().find(|short| short.1 == c) {
        out.write_char('\\')?;
        return out.write_char(char::from(letter));
    }
    match u32::from(c) {
        _ if as_json => c.encode_utf16(&mut [0; 2]).iter().try_for_each(|unit| write!(out, "\\u{unit:04X}")),
        code @ ..=0xff => write!(out, "\\x{code:02X}"),
        code @ ..=0xffff => write!(out, "\\u{code:04X}"),
        code => write!(out, "\\U{code:08X}"),
    }
}

/// The columns that `c` takes between YAML's double quotes.
pub fn escaped_width(c: char) -> usize {
    match u32::from(c) {
        _ if !needs_escape(c) => 1,
        _ if SHORT.iter().any(|short| short.1 == c) => 2,
        ..=0xff => 4,
        0x100..=0xffff => 6,
        _ => 10,
    }
}
