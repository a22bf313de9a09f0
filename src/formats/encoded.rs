//! Between a string and its encoding in base64, or as a value in a URI's query.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::node::FormatNode;
use super::output::unfit;
use crate::document::Data;
use crate::text::{Error, Result};

const RESERVED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~').remove(b' ');

pub fn read_base64(text: &str) -> Result<FormatNode> {
    let digits: String = text.split_ascii_whitespace().collect();
    let bytes = STANDARD_NO_PAD.decode(digits.trim_end_matches('=')).map_err(|_| {
        let stray =
            text.find(|c: char| !(c.is_ascii_alphanumeric() || c.is_ascii_whitespace() || "+/=".contains(c)));
        Error::at(stray.unwrap_or(text.trim_end().len()), "this is not valid base64")
    })?;
    string_of(bytes)
}

pub fn read_uri(text: &str) -> Result<FormatNode> {
    let is_escape = |at: usize| {
        text.as_bytes().get(at + 1..at + 3).is_some_and(|pair| pair.iter().all(u8::is_ascii_hexdigit))
    };
    if let Some((at, _)) = text.match_indices('%').find(|&(at, _)| !is_escape(at)) {
        return Err(Error::at(at, "`%` must be followed by two hexadecimal digits"));
    }
    string_of(percent_decode_str(&text.replace('+', " ")).collect())
}

fn string_of(bytes: Vec<u8>) -> Result<FormatNode> {
    let text = String::from_utf8(bytes).map_err(|_| Error::at(0, "the decoded bytes are not UTF-8 text"))?;
    Ok(FormatNode::string(0, text))
}

pub fn write_base64(data: Data<'_>) -> Result<String> {
    let text = data.string().ok_or_else(|| unfit(data, "only a string can be written as base64"))?;
    Ok(STANDARD.encode(&*text))
}

pub fn write_uri(data: Data<'_>) -> Result<String> {
    let text = data.string().ok_or_else(|| unfit(data, "only a string can be written as part of a URI"))?;
    Ok(utf8_percent_encode(&text, RESERVED).to_string().replace(' ', "+"))
}
