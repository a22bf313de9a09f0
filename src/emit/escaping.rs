//! Writing text as it stands between double quotes.

use super::Output;
use crate::scalar::{needs_escape, write_escape};
use crate::scan::{self, Class, Job, Scanner, block_at};

/// The bytes that can start a character for which [`needs_escape`] holds.
pub const MAY_NEED_ESCAPE: Class = Class::of(b"\"\\\x7f\xc2\xe2").or_controls().or_from(0xef);

pub fn escape(out: &mut Output<'_>, text: &str, as_json: bool) {
    scan::with_widest(Escaping { out, text, as_json });
}

struct Escaping<'a, 'w> {
    out: &'a mut Output<'w>,
    text: &'a str,
    as_json: bool,
}

impl Job for Escaping<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run(self, scanner: impl Scanner) {
        let Self { out, text, as_json } = self;
        let (bytes, mut at) = (text.as_bytes(), 0);
        while at < bytes.len() {
            if let Some(block) = block_at(bytes, at) {
                let length = scanner.mask32(block, MAY_NEED_ESCAPE).trailing_zeros() as usize;
                out.push_start_of(block, length);
                at += length;
                if length == block.len() {
                    continue;
                }
            } else {
                let stop = scanner.find(bytes, at, MAY_NEED_ESCAPE);
                out.push(&bytes[std::mem::replace(&mut at, stop)..stop]);
            }
            at += match bytes.get(at) {
                Some(&byte) if (byte == b'"') | (byte == b'\\') | (byte == b'\n') => {
                    out.push(&[b'\\', if byte == b'\n' { b'n' } else { byte }]);
                    1
                }
                _ => first_character(out, &text[at..], as_json),
            };
        }
    }
}

/// Writes the first character of `text`, if it has one, and returns its length.
#[inline(never)]
fn first_character(out: &mut Output<'_>, text: &str, as_json: bool) -> usize {
    let Some(c) = text.chars().next() else { return 0 };
    if needs_escape(c) {
        // Writing to the buffer cannot fail.
        let _ = write_escape(out, c, as_json);
    } else {
        out.push_span(text.as_bytes(), 0, c.len_utf8());
    }
    c.len_utf8()
}
