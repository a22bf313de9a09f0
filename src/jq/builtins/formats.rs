//! `format`, which is what `@csv`, `@base64` and the like call.

use base64::Engine;
use base64::alphabet::STANDARD as BASE64;
use base64::engine::general_purpose::{GeneralPurpose, NO_PAD, STANDARD};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::strings::{text_of, to_json};
use crate::jq::error::{Outcome, value_error};
use crate::jq::term::{Builtin, Native};
use crate::jq::value::{JqValue, ValueView};

const BASE32: &[u8; 32] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
const HTML_ESCAPES: &[(char, &str)] =
    &[('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('\'', "&apos;"), ('"', "&quot;")];
const RESERVED_IN_URI: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

pub const BUILTINS: &[Builtin] = &[("format", Native::One(format))];

fn format(value: JqValue, name: JqValue) -> Outcome {
    let of_text = |convert: fn(&str) -> Option<String>| {
        let text = value.clone().into_string();
        convert(text_of(&text)?)
            .map(JqValue::from)
            .ok_or_else(|| value_error(&text, &format!("is not valid data for {name}")))
    };
    match text_of(&name)? {
        "text" => Ok(value.into_string()),
        "json" => Ok(to_json(&value)),
        "csv" => row(&value, "csv", ",", |text| format!("\"{}\"", escape(text, &[('"', "\"\"")]))),
        "tsv" => row(&value, "tsv", "\t", |text| {
            escape(text, &[('\\', r"\\"), ('\t', r"\t"), ('\n', r"\n"), ('\r', r"\r")])
        }),
        "sh" => shell_words(&value),
        "html" => of_text(|text| Some(escape(text, HTML_ESCAPES))),
        "uri" => of_text(|text| Some(utf8_percent_encode(text, RESERVED_IN_URI).to_string())),
        "urid" => of_text(from_uri),
        "base64" => of_text(|text| Some(STANDARD.encode(text))),
        "base64d" => of_text(from_base64),
        "base32" => of_text(|text| Some(to_base32(text))),
        "base32d" => of_text(from_base32),
        _ => Err(value_error(&name, "is not a valid format")),
    }
}

fn escape(text: &str, escapes: &[(char, &str)]) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match escapes.iter().chain(&[('\0', r"\0")]).find(|(special, _)| *special == c) {
            Some((_, replacement)) => escaped += replacement,
            None => escaped.push(c),
        }
    }
    escaped
}

fn row(cells: &JqValue, name: &str, separator: &str, quote: fn(&str) -> String) -> Outcome {
    if !matches!(cells.view(), ValueView::Array) {
        return Err(value_error(cells, &format!("cannot be {name}-formatted, only an array can be")));
    }
    let cell = |cell: JqValue| match cell.view() {
        ValueView::String(text) => Ok(quote(text)),
        ValueView::Array | ValueView::Object => {
            Err(value_error(&cell, &format!("is not valid in a {name} row")))
        }
        _ => Ok(if cell.is_null() || cell.is_nan() { String::new() } else { cell.to_string() }),
    };
    Ok(cells.values()?.map(cell).collect::<Outcome<Vec<_>>>()?.join(separator).into())
}

fn shell_words(value: &JqValue) -> Outcome {
    let word = |word: &JqValue| match word.view() {
        ValueView::String(text) => Ok(format!("'{}'", escape(text, &[('\'', r"'\''")]))),
        ValueView::Array | ValueView::Object => Err(value_error(word, "can not be escaped for shell")),
        _ => Ok(word.to_string()),
    };
    match value.view() {
        ValueView::Array => {
            Ok(value.items().members.iter().map(word).collect::<Outcome<Vec<_>>>()?.join(" ").into())
        }
        _ => word(value).map(JqValue::from),
    }
}

fn from_uri(text: &str) -> Option<String> {
    let is_escape = |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    let decoded = text.split('%').skip(1).all(is_escape).then(|| percent_decode_str(text).decode_utf8());
    Some(decoded?.ok()?.into_owned())
}

/// The data ends at the first `=`.
fn from_base64(text: &str) -> Option<String> {
    const LENIENT: GeneralPurpose =
        GeneralPurpose::new(&BASE64, NO_PAD.with_decode_allow_trailing_bits(true));
    LENIENT.decode(text.split('=').next()?).ok().map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
}

fn to_base32(text: &str) -> String {
    let mut encoded = String::new();
    for chunk in text.as_bytes().chunks(5) {
        let bits = (0..5).fold(0_u64, |bits, at| bits << 8 | u64::from(*chunk.get(at).unwrap_or(&0)));
        let digits = (chunk.len() * 8).div_ceil(5);
        encoded.extend((0..8).map(|at| {
            if at < digits { char::from(BASE32[(bits >> (35 - 5 * at)) as usize & 31]) } else { '=' }
        }));
    }
    encoded
}

fn from_base32(text: &str) -> Option<String> {
    let (mut bytes, mut bits, mut count) = (Vec::new(), 0_usize, 0);
    for digit in text.trim_end_matches('=').bytes() {
        bits = bits << 5 | BASE32.iter().position(|&known| known == digit)?;
        count += 5;
        if count >= 8 {
            count -= 8;
            bytes.push((bits >> count) as u8);
        }
    }
    Some(String::from_utf8_lossy(&bytes).into_owned())
}
