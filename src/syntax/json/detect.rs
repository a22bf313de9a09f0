//! From the start of an input that has no name to whether it is JSON or YAML.
//!
//! Only tokens are looked at, not their order. So JSON that lacks a comma is still JSON, and gets an error,
//! where YAML would join the two values into one string.

use super::text::byte_at;
use super::{NOT_WHITESPACE, Stop, is_word};
use crate::syntax::Window;
use crate::text::BOM;
use crate::text::scan::{self, Class};

/// An input that has only JSON's tokens this far is JSON.
const REACH: usize = 16 << 10;
/// Words that broken JSON often has in place of a value.
const NEAR_MISSES: [&[u8]; 10] =
    [b"tru", b"fals", b"nul", b"undefined", b"None", b"NaN", b"nan", b"Infinity", b"-Infinity", b"..."];

/// Whether a stream starts with JSON, by the line that ends its first value. `None` if the window does not show yet.
pub fn starts_with_json(window: Window<'_>) -> Option<bool> {
    has_only_json_tokens(window).ok()
}

/// Whether a comment or a marker of YAML follows the JSON value that ends at `end`. `None` as above.
pub fn turns_to_yaml(window: Window<'_>, end: usize) -> Option<bool> {
    let at = scan::find(window.text, end, NOT_WHITESPACE);
    Some(match byte_at(window, at).ok()? {
        b'#' => true,
        mark @ (b'-' | b'.') => byte_at(window, at + 1).ok()? == mark,
        _ => false,
    })
}

fn has_only_json_tokens(window: Window<'_>) -> Result<bool, Stop> {
    let text = window.text;
    let start =
        scan::find(text, if text.starts_with(BOM.as_bytes()) { BOM.len() } else { 0 }, NOT_WHITESPACE);
    let (mut at, mut open) = (start, Vec::new());
    while at - start < REACH {
        match (byte_at(window, at)?, open.last()) {
            (0, _) => return Ok(at > start),
            (b'\n' | b'\r', None) => return Ok(true),
            (b',' | b':' | b']' | b'}', None) => return Ok(false),
            (b':', Some(b'[')) if byte_at(window, at + 1)? == b' ' => return Ok(false),
            // A second value, which YAML cannot have after a bracket or a quote.
            (b'[' | b'{' | b'"', None) if matches!(text[start..at].last(), Some(b']' | b'}' | b'"')) => {
                return Ok(true);
            }
            (bracket @ (b'[' | b'{'), _) => open.push(bracket),
            (b']' | b'}', _) => open.truncate(open.len() - 1),
            (b'"', _) => match closing_quote(window, at, !open.is_empty())? {
                Some(quote) => at = quote,
                None => return Ok(false),
            },
            (b',' | b':' | ..=b' ', _) => {}
            _ => {
                let end = scan::find(text, at, Class::of(b" ,[]{}\"").or_controls());
                byte_at(window, end)?;
                if !is_word(&text[at..end]) {
                    return Ok(!open.is_empty() && is_meant_as_json(&text[..at], &text[at..end]));
                }
                at = end - 1;
            }
        }
        at += 1;
    }
    Ok(true)
}

/// The end of the string that opens at `at`, unless it is written as only YAML would.
fn closing_quote(window: Window<'_>, mut at: usize, is_nested: bool) -> Result<Option<usize>, Stop> {
    loop {
        at = scan::find(window.text, at + 1, Class::of(b"\"\\\n\r\t"));
        match byte_at(window, at)? {
            b'"' => return Ok(Some(at)),
            b'\\' if b"\"\\/bfnrtu".contains(&byte_at(window, at + 1)?) => at += 1,
            b'\n' | b'\r' | b'\t' if is_nested => {}
            _ => return Ok(None),
        }
    }
}

/// Whether a bare word between brackets is more likely an error in JSON than a string in YAML.
fn is_meant_as_json(before: &[u8], word: &[u8]) -> bool {
    let is_comment = word.starts_with(b"/*") || word.starts_with(b"//");
    let is_mistake = before.ends_with(b"\":") || is_comment || NEAR_MISSES.contains(&word);
    is_mistake && before.contains(&b'"')
}
