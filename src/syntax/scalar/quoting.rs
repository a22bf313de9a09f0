//! From a text to the scalar styles in which it reads back the same under YAML 1.1 and 1.2.

use std::borrow::Cow;

use super::{Number, ScalarSchema, TypedScalar, needs_escape, write_escape};
use crate::text::BOM;
use crate::text::scan::{self, Class, Scanner};

/// Whether every character but a newline can be written as it is, for any reader.
pub fn is_printable(text: &str) -> bool {
    let first_unusual = scan::find(text.as_bytes(), 0, Class::of(b"").or_controls().or_from(0x7f));
    text[first_unusual..]
        .chars()
        .all(|c| matches!(c, '\n' | '"' | '\\' | '\u{a0}' | '\u{10000}'..) || !needs_escape(c))
}

/// Whether `text` would be a document marker at the start of a line.
pub fn starts_with_marker(text: &str) -> bool {
    matches!(text.as_bytes(), [b'-', b'-', b'-', rest @ ..] | [b'.', b'.', b'.', rest @ ..] if rest.first().is_none_or(|next| *next <= b' '))
}

/// Whether `text` would be read as a document marker or a byte-order mark at the start of a line.
pub fn starts_with_marker_or_bom(text: &str) -> bool {
    starts_with_marker(text) || text.starts_with(BOM)
}

/// Whether nothing in `text` would be read as syntax in a block collection.
fn is_free_of_indicators(text: &str) -> bool {
    let starts_well =
        text.bytes().next().is_some_and(|first| first > b' ' && !b"-?:,[]{}#&*!|>'\"%@`".contains(&first));
    let bytes = text.as_bytes();
    let has_bad_pair = memchr::memchr2_iter(b':', b'#', bytes).any(|at| {
        let neighbour = if bytes[at] == b':' { at + 1 } else { at.wrapping_sub(1) };
        bytes.get(neighbour).is_some_and(|&byte| byte <= b' ')
    });
    starts_well && !has_bad_pair && !text.ends_with(':')
}

/// Whether `text` reads back the same when written plain in a block collection.
pub fn is_safe_plain(text: &str) -> bool {
    // An option such as `--all` is no indicator.
    is_free_of_indicators(text.trim_start_matches('-'))
        && !text.ends_with(' ')
        && memchr::memchr(b'\n', text.as_bytes()).is_none()
        && is_printable(text)
        && !starts_with_marker(text)
}

/// Whether a text that is safe plain in a block collection is so in a flow collection too.
/// libyaml reads a leading `:` or `?` there as an indicator, and refuses `:?`.
pub fn is_safe_in_flow(text: &str) -> bool {
    !text.contains([',', '[', ']', '{', '}'])
        && !text.starts_with([':', '?'])
        && !text.contains(":?")
        && text != "-"
}

/// [`is_safe_in_flow`] for text that need not be libfyaml's. PyYAML, and so yamllint, refuses any bare `?` there.
pub fn is_portable_in_flow(text: &str) -> bool {
    is_safe_in_flow(text) && !text.contains('?')
}

/// Whether `-mpretty` writes a quoted text as a literal block.
pub fn suits_literal(text: &str) -> bool {
    text.contains('\n') && is_free_of_indicators(text) && is_printable(text)
}

/// Whether `text`, written plain, is that same string to YAML 1.1 and 1.2.
pub fn is_bare_string(text: &str) -> bool {
    let is_text = |schema: ScalarSchema| schema.read_plain(text) == TypedScalar::Text;
    is_safe_plain(text)
        && is_text(ScalarSchema::Core)
        && is_text(ScalarSchema::Yaml11)
        && !is_typed_by_some_reader(text)
}

/// A string on one line as yq writes it: bare if it can be, in double quotes if it would have another type or needs
/// an escape, and else in single quotes.
pub fn least_quoted(text: &str, is_in_flow: bool) -> Cow<'_, str> {
    let fits = !is_in_flow || (is_portable_in_flow(text) && !text.contains(':'));
    if is_bare_string(text) && !is_special_at_margin(text) && fits {
        text.into()
    } else if text.is_empty()
        || (is_safe_plain(text) && (fits || !is_bare_string(text)))
        || text.contains('\n')
        || !is_printable(text)
    {
        double_quoted(text).into()
    } else {
        format!("'{}'", text.replace('\'', "''")).into()
    }
}

/// Whether a plain `text` that both schemas take for a string is something else to a widely used reader.
pub(super) fn is_typed_by_some_reader(text: &str) -> bool {
    matches!(text, "<<" | "=") || is_timestamp(text) || is_loose_number(text)
}

/// [`is_bare_string`] for the first `length` bytes of `block`, by a cheap test that most names pass.
#[inline(always)]
pub fn is_plainly_bare(scanner: impl Scanner, block: &[u8; 64], length: usize) -> bool {
    let text = &block[..length];
    let Some(&last) = text.last() else { return false };
    let (words, _) = block.as_chunks();
    let start = (u64::from_le_bytes(words[0]) | u64::from_le_bytes([0x20; 8]))
        << (8 * 8_usize.saturating_sub(length));
    starts_bare(block[0])
        && TYPED_WORDS[word_slot(start)] != start
        && last != b' '
        && !scanner.any_in(block, length, Class::of(b":#").or_controls().or_from(0x7f))
}

/// Whether a byte starts neither an indicator, nor a number, nor a date.
#[inline(always)]
pub fn starts_bare(first: u8) -> bool {
    first.is_ascii_alphabetic() || matches!(first, b'$' | b'/' | b'^')
}

/// The words for null, true and false in either schema, each in the high bytes of its [`word_slot`].
const TYPED_WORDS: [u64; 16] = {
    let mut words: &[&[u8]] = &[b"y", b"n", b"no", b"on", b"yes", b"off", b"null", b"true", b"false"];
    let mut table = [0; 16];
    while let [word, rest @ ..] = words {
        let mut bytes = [0; 8];
        bytes.split_at_mut(8 - word.len()).1.copy_from_slice(word);
        let packed = u64::from_le_bytes(bytes);
        assert!(table[word_slot(packed)] == 0, "two words share a slot");
        (table[word_slot(packed)], words) = (packed, rest);
    }
    table
};

#[inline(always)]
const fn word_slot(packed: u64) -> usize {
    (packed.wrapping_mul(44) >> 60) as usize
}

/// Whether a widely used reader takes `text` for a number, though neither schema does. They allow
/// `_` among any digits, a sign before any base, and a capital in its prefix: `0x_`, `-0o17`, `1_0e3`.
fn is_loose_number(text: &str) -> bool {
    if !text.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '+' | '-' | '.')) {
        return false;
    }
    let magnitude = text.strip_prefix(['+', '-']).unwrap_or(text);
    let digits = magnitude.replace('_', "").to_ascii_lowercase();
    let has_only_underscores = magnitude.contains('_') && matches!(&*digits, "" | "." | "0x" | "0o" | "0b");
    has_only_underscores
        || [ScalarSchema::Core, ScalarSchema::Yaml11]
            .into_iter()
            .any(|schema| Number::parse(&digits, schema).is_some())
}

/// YAML 1.1's `2001-12-14`, alone or before a time.
pub fn is_timestamp(text: &str) -> bool {
    if !text.starts_with(|c: char| c.is_ascii_digit()) {
        return false;
    }
    let (date, time) = text.split_once(['T', 't', ' ']).unwrap_or((text, ""));
    let is_numeral = |part: &str, least: usize, most: usize| {
        (least..=most).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit())
    };
    let mut parts = date.split('-');
    let is_date = [(4, 4), (1, 2), (1, 2)]
        .iter()
        .all(|&(least, most)| parts.next().is_some_and(|part| is_numeral(part, least, most)));
    is_date
        && parts.next().is_none()
        && (time.is_empty()
            || time.trim_start().split_once(':').is_some_and(|(hour, _)| is_numeral(hour, 1, 2)))
}

/// `text` on one line in double quotes, as both YAML and JSON read it.
pub fn double_quoted(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    out.push('"');
    for c in text.chars() {
        // Not every YAML reader joins surrogate pairs, and all take these characters raw.
        if !needs_escape(c) || c >= '\u{10000}' || write_escape(&mut out, c, true).is_err() {
            out.push(c);
        }
    }
    out + "\""
}

/// Whether a plain text could pass for a document marker or a byte-order mark at the start of a line.
pub fn is_special_at_margin(plain: &str) -> bool {
    ["---", "...", BOM].iter().any(|start| plain.starts_with(start))
}
