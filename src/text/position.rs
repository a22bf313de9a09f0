//! From byte offsets to lines and columns. Nothing counts lines until a message needs them.

use memchr::{memchr_iter, memrchr2};

use super::diagnostic::{Excerpt, Location, without_passwords};

/// Characters of the line shown on each side of a place.
const CONTEXT: usize = 70;

/// A known point of the stream, from which later ones are counted.
#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    pub offset: usize,
    lines_before: usize,
    columns_before: usize,
    after_cr: bool,
}

impl Position {
    /// A position whose line is not known.
    pub fn at_offset(offset: usize) -> Self {
        Self { offset, ..Self::default() }
    }

    /// The start of a line that follows an LF.
    pub(super) fn at_line(offset: usize, lines_before: usize) -> Self {
        Self { offset, lines_before, ..Self::default() }
    }

    /// Moves over `text`, which starts at this position.
    pub fn advance(&mut self, text: &[u8]) {
        let Some(&last) = text.last() else { return };
        let carriage_returns = memchr_iter(b'\r', text).filter(|at| text.get(at + 1) != Some(&b'\n')).count();
        let split_crlf = usize::from(self.after_cr && text[0] == b'\n');
        self.lines_before += memchr_iter(b'\n', text).count() + carriage_returns - split_crlf;
        let mut line = text;
        if let Some(at) = memrchr2(b'\n', b'\r', text) {
            self.columns_before = 0;
            line = &text[at + 1..];
        }
        if self.columns_before == 0 {
            line = line.strip_prefix(super::lines::BOM.as_bytes()).unwrap_or(line);
        }
        self.columns_before += line.iter().filter(|&&byte| !is_continuation(byte)).count();
        self.offset += text.len();
        self.after_cr = last == b'\r';
    }

    /// The position after more text, which starts a line here. `later` is its end, counted from its start.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn followed_by(self, later: Self) -> Self {
        if later.offset == 0 {
            return self;
        }
        Self {
            offset: self.offset + later.offset,
            lines_before: self.lines_before + later.lines_before,
            ..later
        }
    }

    pub fn location(&self) -> Location {
        Location { line: self.lines_before + 1, column: self.columns_before + 1 }
    }

    /// This position, which is at `text[at]`, with the line around it.
    pub fn excerpt(&self, text: &[u8], at: usize) -> Excerpt {
        let reach = 4 * (CONTEXT + 2);
        let before = String::from_utf8_lossy(&text[at.saturating_sub(reach)..at]);
        let before =
            before.rsplit(['\n', '\r']).next().unwrap_or_default().trim_start_matches(super::lines::BOM);
        let after = String::from_utf8_lossy(&text[at..text.len().min(at + reach)]);
        let after = after.split(['\n', '\r']).next().unwrap_or_default();

        // Passwords go before the line is clipped. One that outruns `reach` gets its `@` here.
        let end = if after.len() >= reach { "@" } else { "" };
        let line = without_passwords(&format!("{before}{after}{end}")).into_owned();
        let place = line.char_indices().nth(before.chars().count()).map_or(line.len(), |(place, _)| place);
        let (before, after) = line.split_at(place);

        let before = before.char_indices().nth_back(CONTEXT).map_or(before, |(cut, _)| &before[cut..]);
        let ellipsis = if before.chars().count() < self.columns_before { "…" } else { "" };
        let after = match after.char_indices().nth(CONTEXT) {
            Some((cut, _)) => format!("{}…", &after[..cut]),
            None => after.to_owned(),
        };
        Excerpt { location: self.location(), before: format!("{ellipsis}{before}"), after }
    }

    /// The position of `offset` in `text`, which starts at `origin`. It counts on from here where it can.
    pub fn moved_to(self, offset: usize, origin: Position, text: &[u8]) -> Self {
        let at = offset.saturating_sub(origin.offset).min(text.len());
        let mut position =
            if (origin.offset..=origin.offset + at).contains(&self.offset) { self } else { origin };
        position.advance(&text[position.offset - origin.offset..at]);
        position
    }
}

pub fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crlf_split_between_reads_is_one_line() {
        let mut position = Position::default();
        position.advance(b"a\r");
        position.advance("\nb\ré".as_bytes());
        assert_eq!(position.location(), Location { line: 3, column: 2 });
    }
}
