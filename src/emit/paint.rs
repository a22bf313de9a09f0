//! From text to output with colour and visible white space. A writer is compiled with and without `RICH`,
//! which turns on these and comments, so that plain output pays nothing for them.

use super::escaping::escape;
use super::palette::Ink;
use super::{Output, Style};

pub const RESET: &[u8] = b"\x1b[0m";

/// An output together with how it is painted.
pub struct Canvas<'a, 'w, const RICH: bool> {
    pub out: &'a mut Output<'w>,
    pub style: &'a Style,
}

impl<const RICH: bool> Canvas<'_, '_, RICH> {
    /// Whether the next entry of a compact collection starts a new line.
    pub fn is_due_to_wrap(&self) -> bool {
        let width = self.style.width;
        self.style.wraps_entries() && self.out.column_bound() >= width && self.out.column() >= width
    }

    #[inline]
    fn start_ink(&mut self, ink: Ink) {
        if RICH && let Some(palette) = &self.style.palette {
            self.out.push(palette.0[ink as usize].as_bytes());
        }
    }

    #[inline]
    fn end_ink(&mut self) {
        if RICH && self.style.palette.is_some() {
            self.out.push(RESET);
        }
    }

    #[inline]
    pub fn put(&mut self, ink: Ink, text: &str) {
        if !(RICH && text.is_empty()) {
            self.start_ink(ink);
            self.out.push(text.as_bytes());
            self.end_ink();
        }
    }

    #[inline]
    pub fn put_span(&mut self, ink: Ink, source: &str, start: usize, end: usize) {
        if !(RICH && start == end) {
            self.start_ink(ink);
            self.out.push_span::<32>(source.as_bytes(), start, end);
            self.end_ink();
        }
    }

    /// Writes a quoted scalar that needs no change.
    #[inline]
    pub fn put_quoted_span(&mut self, ink: Ink, source: &str, start: usize, end: usize) {
        if RICH {
            [(start, start + 1), (start + 1, end - 1), (end - 1, end)]
                .into_iter()
                .for_each(|(start, end)| self.put_span(ink, source, start, end));
        } else {
            self.put_span(ink, source, start, end);
        }
    }

    /// Writes text as it stands between double quotes.
    pub fn put_escaped(&mut self, ink: Ink, text: &str, as_json: bool) {
        if text.is_empty() {
            return;
        }
        self.start_ink(ink);
        escape(self.out, text, as_json);
        self.end_ink();
    }

    #[inline]
    fn shows_whitespace(&self) -> bool {
        RICH && self.style.shows_whitespace
    }

    #[inline]
    pub fn space(&mut self) {
        if self.shows_whitespace() { self.put(Ink::Whitespace, "·") } else { self.out.push(b" ") }
    }

    #[inline]
    pub fn pad(&mut self, count: usize) {
        if self.shows_whitespace() {
            self.put(Ink::Whitespace, &"␣".repeat(count))
        } else if count == 1 {
            self.out.push(b" ")
        } else {
            self.out.push_spaces(count)
        }
    }

    #[inline]
    pub fn new_line(&mut self, indent: usize) {
        if self.shows_whitespace() {
            self.put(Ink::Whitespace, "↓\n");
            self.out.start_line();
            self.pad(indent);
        } else {
            self.out.new_line(indent);
        }
    }
}
