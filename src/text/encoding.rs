//! From bytes in UTF-8, UTF-16 or UTF-32 to checked text, and back.

use std::borrow::Cow;

use super::diagnostic::{Error, Result};
use super::scan::{self, Survey};
use super::source_file::SourceFile;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    Utf32 {
        big_endian: bool,
    },
}

/// The longest prefix of some bytes that is valid text.
pub struct Checked {
    pub length: usize,
    /// Why the bytes after it can never be read. `None` if they only lack their end.
    pub error: Option<String>,
    /// Whether it has a character that YAML 1.1 readers cannot take as it is.
    pub has_unportable: bool,
    /// The number of line breaks, if all are LF. It is meaningless after an error.
    pub line_feeds: Option<usize>,
}

impl Encoding {
    /// Tells the encoding from a byte-order mark or from where the zeros are (YAML 1.2.2, 5.2).
    pub fn detect(start: &[u8]) -> Self {
        match start {
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, _, ..] => Self::Utf32 { big_endian: true },
            [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => Self::Utf32 { big_endian: false },
            [0xfe, 0xff, ..] | [0, _, ..] => Self::Utf16 { big_endian: true },
            [0xff, 0xfe, ..] | [_, 0, ..] => Self::Utf16 { big_endian: false },
            _ => Self::Utf8,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16 { .. } => "UTF-16",
            Self::Utf32 { .. } => "UTF-32",
        }
    }

    /// Appends to `text` what `bytes` hold. Returns the bytes used, and what is wrong with the next.
    pub fn decode(self, bytes: &[u8], text: &mut String) -> (usize, Option<String>) {
        let mut used = 0;
        let is_malformed = match self {
            Self::Utf8 => {
                let checked = check_utf8(bytes);
                text.push_str(simdutf8::basic::from_utf8(&bytes[..checked.length]).unwrap_or_default());
                return (checked.length, checked.error);
            }
            Self::Utf16 { big_endian } => {
                let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
                let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
                text.extend(
                    char::decode_utf16(units).map_while(Result::ok).inspect(|c| used += 2 * c.len_utf16()),
                );
                bytes.len() - used >= 4
            }
            Self::Utf32 { big_endian } => {
                let unit = if big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
                let units = bytes.as_chunks().0.iter().map(|&quad| unit(quad));
                text.extend(units.map_while(char::from_u32).inspect(|_| used += 4));
                bytes.len() - used >= 4
            }
        };
        (
            used,
            is_malformed.then(|| format!("the file starts as {0}, but this is not valid {0}", self.name())),
        )
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.as_bytes().to_vec(),
            Self::Utf16 { big_endian } => text
                .encode_utf16()
                .flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
                .collect(),
            Self::Utf32 { big_endian } => text
                .chars()
                .map(u32::from)
                .flat_map(if big_endian { u32::to_be_bytes } else { u32::to_le_bytes })
                .collect(),
        }
    }

    pub fn cut_short(self) -> String {
        format!("the file is not {}: it ends in the middle of a character", self.name())
    }
}

/// All of the file `name` as text.
pub fn decoded<'a>(name: &str, bytes: &'a [u8]) -> Result<Cow<'a, str>> {
    let (encoding, mut text) = (Encoding::detect(bytes), String::new());
    if let (Encoding::Utf8, Ok(text)) = (encoding, simdutf8::basic::from_utf8(bytes)) {
        return Ok(text.into());
    }
    let (used, error) = encoding.decode(bytes, &mut text);
    if used == bytes.len() {
        return Ok(text.into());
    }
    let error = Error::at(text.len(), error.unwrap_or_else(|| encoding.cut_short()));
    Err(SourceFile::new(name, &text).locate(error))
}

pub fn check_utf8(bytes: &[u8]) -> Checked {
    let Survey { first_control: control, has_unportable, line_feeds, ascii } = scan::survey(bytes);
    let end = control.unwrap_or(bytes.len());
    let (length, error) = match simdutf8::compat::from_utf8(&bytes[ascii..end]) {
        Ok(_) => (end, control.map(|at| forbidden(bytes[at]))),
        Err(error) => {
            let length = ascii + error.valid_up_to();
            let is_cut_short = error.error_len().is_none() && control.is_none();
            (length, (!is_cut_short).then(|| not_utf8(bytes[length])))
        }
    };
    Checked { length, error, has_unportable, line_feeds }
}

fn not_utf8(byte: u8) -> String {
    format!(
        "the file is not UTF-8 (byte 0x{byte:02X}); if it is in a legacy code page, \
         convert it first, as with `iconv -f cp1252 -t utf-8`"
    )
}

fn forbidden(byte: u8) -> String {
    format!(
        "the control character U+{byte:04X} is not allowed; inside double quotes it is written \\u{byte:04X}"
    )
}
