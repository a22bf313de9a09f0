//! Finding the line around an offset, whether lines end in LF, CRLF or CR.

use memchr::{memchr2, memrchr2};

pub const BOM: &str = "\u{feff}";
/// As a pattern, a string would build a searcher at each use.
const BOM_CHARACTER: char = '\u{feff}';

pub trait Lines {
    /// After any byte-order mark.
    fn line_start(&self, at: usize) -> usize;

    /// At the line break, or at the end of the text.
    fn line_end(&self, at: usize) -> usize;

    fn next_line_start(&self, at: usize) -> usize;

    /// Before the line break that ends at `at`, if one does.
    fn before_break(&self, at: usize) -> Option<usize>;

    /// Before the spaces and tabs that precede `at`.
    fn before_blanks(&self, at: usize) -> usize;

    /// After the spaces and tabs that follow `at`.
    fn after_blanks(&self, at: usize) -> usize;

    /// Whether only blanks precede `at` on its line.
    fn starts_line(&self, at: usize) -> bool;

    /// Whether only blanks and a comment follow `at` on its line.
    fn ends_line(&self, at: usize) -> bool;

    /// In bytes from 0, which for indentation are columns.
    fn column(&self, at: usize) -> usize {
        at - self.line_start(at)
    }
}

impl Lines for str {
    fn line_start(&self, at: usize) -> usize {
        let start = memrchr2(b'\n', b'\r', &self.as_bytes()[..at]).map_or(0, |line_break| line_break + 1);
        at - self[start..at].trim_start_matches(BOM_CHARACTER).len()
    }

    fn line_end(&self, at: usize) -> usize {
        memchr2(b'\n', b'\r', &self.as_bytes()[at..]).map_or(self.len(), |length| at + length)
    }

    fn next_line_start(&self, at: usize) -> usize {
        after_break(self.as_bytes(), self.line_end(at))
    }

    fn before_break(&self, at: usize) -> Option<usize> {
        self[..at].strip_suffix("\r\n").or_else(|| self[..at].strip_suffix(['\n', '\r'])).map(str::len)
    }

    fn before_blanks(&self, at: usize) -> usize {
        self[..at].trim_end_matches([' ', '\t']).len()
    }

    fn after_blanks(&self, at: usize) -> usize {
        self.len() - self[at..].trim_start_matches([' ', '\t']).len()
    }

    fn starts_line(&self, at: usize) -> bool {
        let before = self[..self.before_blanks(at)].trim_end_matches(BOM_CHARACTER);
        before.is_empty() || before.ends_with(['\n', '\r'])
    }

    fn ends_line(&self, at: usize) -> bool {
        matches!(self.as_bytes().get(self.after_blanks(at)), None | Some(b'\n' | b'\r' | b'#'))
    }
}

/// After the line break at `at`, if there is one.
#[inline]
pub fn after_break(text: &[u8], at: usize) -> usize {
    match text[at..] {
        [b'\n', ..] => at + 1,
        [b'\r', b'\n', ..] => at + 2,
        [b'\r', ..] => at + 1,
        _ => at,
    }
}

/// The line break that `text` uses first.
pub fn line_break_of(text: &str) -> Option<&'static str> {
    let rest = &text[text.line_end(0)..];
    ["\r\n", "\n", "\r"].into_iter().find(|line_break| rest.starts_with(line_break))
}
