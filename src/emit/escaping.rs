//! From text to its escaped form between double quotes.

use std::ops::Range;

use super::Output;
use crate::syntax::scalar::{needs_escape, write_escape};
use crate::text::scan::{self, Class, Job, Scanner, block_at};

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
        escape_span(scanner, self.out, self.text, 0..self.text.len(), self.as_json);
    }
}

/// [`escape`] for a part of `source`. The bytes after it only serve to fill a vector.
#[inline(always)]
pub fn escape_span(
    scanner: impl Scanner,
    out: &mut Output<'_>,
    source: &str,
    span: Range<usize>,
    as_json: bool,
) {
    let (bytes, Range { start: mut at, end }) = (source.as_bytes(), span);
    while at < end {
        let stop = if let Some(block) = block_at(bytes, at) {
            let length = (scanner.mask64(block, MAY_NEED_ESCAPE).trailing_zeros() as usize).min(end - at);
            out.push_start_of(block, length);
            if length == block.len() {
                at += length;
                continue;
            }
            at + length
        } else {
            let stop = scanner.find(bytes, at, MAY_NEED_ESCAPE).min(end);
            out.push(&bytes[at..stop]);
            stop
        };
        at = stop
            + match bytes[..end].get(stop) {
                None => return,
                Some(&byte) if (byte == b'"') | (byte == b'\\') | (byte == b'\n') => {
                    out.push(&[b'\\', if byte == b'\n' { b'n' } else { byte }]);
                    1
                }
                _ => source[stop..].chars().next().map_or(1, |c| write_character(out, c, as_json)),
            };
    }
}

/// Returns the bytes that `c` takes in the source.
fn write_character(out: &mut Output<'_>, c: char, as_json: bool) -> usize {
    if needs_escape(c) {
        // Writing to the buffer cannot fail.
        let _ = write_escape(out, c, as_json);
    } else {
        let mut encoded = [0; 4];
        let length = c.encode_utf8(&mut encoded).len();
        out.push_start_of(&encoded, length);
    }
    c.len_utf8()
}
