//! The shortcut for lines of the form `- key: value # comment`, with any part left out, and for simple block scalars as values.

use std::hint::cold_path;

use super::text_lines::after_text_lines;
use super::{Fast, all_but};
use crate::parse::yaml::cursor::Line;
use crate::parse::yaml::{Frame, Phase, Role};
use crate::parse::{Event, Flags, Kind, Sink};
use crate::scan::{CONTROL, Class, LINE_BREAK, NOT_SPACE, Scanner, block_at};

const PLAIN_STOP: Class = Class::of(b":#").or_controls();

const COLON_OR_BREAK: Class = Class::of(b":\n\r");

/// Whether a value that starts with a byte can only be a scalar on this line.
const STARTS_SCALAR: [bool; 256] = all_but(b"#[{|>");

/// Whether a byte up to `#` starts a token. These are tested apart, so that all others take one comparison.
#[inline(always)]
fn is_rare_start(first: u8) -> bool {
    cold_path();
    matches!(first, b'!' | b'"')
}

/// A line with more than a comment.
#[derive(Clone, Copy)]
struct Row {
    start: usize,
    content: usize,
    first: u8,
    /// Found from `start` alone, so that the next line need not wait for this one's tokens.
    end: usize,
    next_start: usize,
}

#[derive(Clone, Copy)]
struct Scalar {
    kind: Kind,
    start: usize,
    end: usize,
    /// The `:` after a key, or where the rest of the line starts.
    stop: usize,
    is_key: bool,
}

impl<K: Sink, S: Scanner> Fast<'_, K, S> {
    /// Reads lines until a flow collection opens.
    #[inline(always)]
    pub(super) fn block_lines(&mut self) -> Option<()> {
        if !matches!(self.state.top.role, Role::Value | Role::Item) {
            return None;
        }
        let is_at_content = self.state.pos == self.state.line.content;
        let start = if is_at_content { self.state.line.start } else { self.after_break(self.state.pos)? };
        let mut row = self.filled_row(start)?;
        while let Some(next) = self.entry(row)? {
            row = next;
        }
        Some(())
    }

    /// The first line from `start` on that has more than a comment.
    #[inline(always)]
    fn filled_row(&self, mut start: usize) -> Option<Row> {
        loop {
            let (content, first) = self.find(start, NOT_SPACE)?;
            if first > b'#' || is_rare_start(first) {
                let (end, next_start) = self.line_end(start)?;
                return Some(Row { start, content, first, end, next_start });
            }
            start = match self.after_comments(start)? {
                later if later > start => later,
                _ if first == b'\t' => return None,
                _ => self.line_end(start)?.1,
            };
        }
    }

    /// Moves from the start of a line over the lines that are empty or only a comment, or at least over some.
    #[inline(always)]
    fn after_comments(&self, mut line_start: usize) -> Option<usize> {
        let (mut at, mut carry) = (line_start, 1);
        loop {
            let block = block_at(self.text, at)?;
            let breaks = self.scanner.mask64(block, Class::of(b"\n"));
            let spaces = self.scanner.mask64(block, Class::of(b" "));
            // Adding a line's first bit to its run of spaces carries over to its first other byte.
            let (sum, is_in_indentation) = spaces.overflowing_add(breaks << 1 | carry);
            let others = sum & !(spaces | breaks | self.scanner.mask64(block, Class::of(b"#")));
            let stops = others | self.scanner.mask64(block, Class::of(b"\r"));
            let passed_breaks = breaks & (stops ^ stops.wrapping_sub(1));
            if passed_breaks != 0 {
                line_start = at + block.len() - passed_breaks.leading_zeros() as usize;
            }
            if stops != 0 {
                return Some(line_start);
            }
            (at, carry) = (at + block.len(), breaks >> 63 | u64::from(is_in_indentation));
        }
    }

    /// Where the line at `from` ends, and where the next one starts.
    #[inline(always)]
    fn line_end(&self, from: usize) -> Option<(usize, usize)> {
        let (mut end, byte) = self.scanner.find_far(self.text, from, CONTROL)?;
        if byte == b'\n' {
            return Some((end, end + 1));
        }
        cold_path();
        if byte == b'\t' {
            (end, _) = self.find(end, LINE_BREAK)?;
        }
        Some((end, self.after_break(end)?))
    }

    /// The next row, if only spaces and a comment follow `at` on this one.
    #[inline(always)]
    fn row_after(&self, row: Row, at: usize) -> Option<Row> {
        if at != row.end {
            cold_path();
            let (next, byte) = self.token_after(at)?;
            if next != row.end && !(byte == b'#' && self.text[next - 1] == b' ') {
                return None;
            }
        }
        self.filled_row(row.next_start)
    }

    #[inline(always)]
    fn scalar(&self, row: Row, start: usize, first: u8) -> Option<Scalar> {
        if !self.starts_plain(start, first)? {
            let (kind, end) = self.quoted(start, first)?;
            let is_key = self.byte(end)? == b':' && self.byte(end + 1)? <= b' ';
            return Some(Scalar { kind, start, end, stop: end, is_key });
        }
        let mut from = start;
        loop {
            // The bytes on both sides of a stop are wanted too.
            let block: &[u8; 35] = block_at(self.text, from.wrapping_sub(1))?;
            let [_, searched @ .., _, _] = block;
            let at = self.scanner.mask32(searched, PLAIN_STOP).trailing_zeros() as usize;
            let (stop, before, byte) = (from + at, block[at], block[at + 1]);
            let scalar = |is_key, end| Some(Scalar { kind: Kind::Plain, start, end, stop, is_key });
            let is_key = || byte == b':' && block[at + 2] <= b' ';
            if before == b' ' {
                cold_path();
                if stop == row.end || is_key() || byte == b'#' {
                    return scalar(is_key(), self.before_spaces(stop));
                }
            } else if stop == row.end {
                return scalar(false, stop);
            } else if is_key() {
                return scalar(true, stop);
            }
            if byte < b' ' {
                return None;
            }
            from = stop + 1;
        }
    }

    /// Reads one line. Returns the next, unless this one leaves a flow collection open.
    #[inline(always)]
    fn entry(&mut self, row: Row) -> Option<Option<Row>> {
        let indent = row.content - row.start;
        let line = Line { start: row.start, indent, content: row.content };
        let key = if row.first == b'-' && self.byte(row.content + 1)? <= b' ' {
            self.enter(Role::Item, row.content, indent as isize)?;
            self.state.line = line;
            self.reach(row.content + 1, Phase::CompactNode);
            let (start, first) = self.token_after_indicator(row.content)?;
            if first < b' ' || first == b'#' {
                return self.row_after(row, row.content + 1).map(Some);
            }
            // With no colon on its line, the sequence cannot be a key.
            if first == b'[' && self.find(start, COLON_OR_BREAK)?.0 == row.end {
                self.state.keyless_until = row.end;
                return self.open_flow(start, first).map(|()| None);
            }
            let scalar = self.scalar(row, start, first)?;
            if !scalar.is_key {
                return self.finish_line(row, scalar).map(Some);
            }
            let frame = Frame { role: Role::Value, indent: (start - row.start) as isize, bracket: 0 };
            self.open(Kind::Mapping, Flags::empty(), start..start, frame)?;
            scalar
        } else {
            let scalar = self.scalar(row, row.content, row.first)?;
            if !scalar.is_key {
                return None;
            }
            self.enter(Role::Value, row.content, indent as isize)?;
            scalar
        };
        self.emit(key.kind, Flags::empty(), key.start, key.end)?;
        self.state.line = line;
        self.reach(key.stop + 1, Phase::Node);

        if key.stop + 1 == row.end {
            return self.filled_row(row.next_start).map(Some);
        }
        match self.token_after_indicator(key.stop)? {
            (start, first) if STARTS_SCALAR[usize::from(first)] => match self.scalar(row, start, first)? {
                value if value.is_key => None,
                value => self.finish_line(row, value).map(Some),
            },
            (start, bracket @ (b'[' | b'{')) => {
                self.open_flow(start, bracket)?;
                if start + "[]".len() != row.end {
                    return Some(None);
                }
                self.close_flow_at(start + 1)?;
                self.filled_row(row.next_start).map(Some)
            }
            (start, b'|' | b'>') => self.block_scalar(row, start).map(Some),
            _ => self.row_after(row, key.stop + 1).map(Some),
        }
    }

    /// Reads a block scalar whose header is at most a `-`, and whose first line has text.
    #[inline(always)]
    fn block_scalar(&mut self, row: Row, start: usize) -> Option<Row> {
        let kind = match &self.text[start..row.end] {
            b"|" | b"|-" => Kind::Literal,
            b">" | b">-" => Kind::Folded,
            _ => return None,
        };
        let indent = self.find(row.next_start, NOT_SPACE)?.0 - row.next_start;
        if indent as isize <= self.state.top.indent {
            return None;
        }
        let mut line_start = after_text_lines(self.scanner, self.text, row.next_start, indent);
        if line_start == row.next_start {
            return None;
        }
        let mut end = line_start - 1;
        while self.byte(line_start)? == b'\n' {
            let after_blank = line_start + 1;
            line_start = after_text_lines(self.scanner, self.text, after_blank, indent);
            end = if line_start > after_blank { line_start - 1 } else { end };
        }
        let (content, first) = self.find(line_start, NOT_SPACE)?;
        if content - line_start >= indent || first <= b' ' {
            return None;
        }
        let next = self.filled_row(line_start)?;
        let indent = u32::try_from(indent).ok()?;
        self.sink.offer(Event { indent, ..Event::new(kind, Flags::ENCODED, start, end) })?;
        self.reach(end, Phase::AfterNode);
        Some(next)
    }

    #[inline(always)]
    fn token_after_indicator(&self, indicator: usize) -> Option<(usize, u8)> {
        match *block_at(self.text, indicator + 1)? {
            [b' ', first @ b'!'..=u8::MAX] => Some((indicator + 2, first)),
            _ => {
                cold_path();
                self.token_after(indicator + 1)
            }
        }
    }

    /// The first byte from `at` on that is no space.
    #[inline(always)]
    pub(super) fn token_after(&self, mut at: usize) -> Option<(usize, u8)> {
        loop {
            match self.byte(at)? {
                b' ' => at += 1,
                byte => return Some((at, byte)),
            }
        }
    }

    /// Emits a value once the next line shows that it does not go on there.
    #[inline(always)]
    fn finish_line(&mut self, row: Row, value: Scalar) -> Option<Row> {
        let next = self.row_after(row, value.stop)?;
        if (next.content - next.start) as isize > self.state.top.indent {
            return None;
        }
        self.emit(value.kind, Flags::empty(), value.start, value.end)?;
        self.reach(value.end, Phase::AfterNode);
        Some(next)
    }

    /// Opens or closes collections until an entry of `role` can start at `column`.
    #[inline(always)]
    fn enter(&mut self, role: Role, start: usize, column: isize) -> Option<()> {
        let top = self.state.top;
        if matches!(self.state.phase, Phase::Node | Phase::CompactNode) {
            if column > top.indent || (column == top.indent && role == Role::Item && top.role == Role::Value)
            {
                let kind = if role == Role::Item { Kind::Sequence } else { Kind::Mapping };
                return self.open(
                    kind,
                    Flags::empty(),
                    start..start,
                    Frame { role, indent: column, bracket: 0 },
                );
            }
            cold_path();
            self.emit(Kind::Plain, Flags::empty(), self.state.token_end, self.state.token_end)?;
            self.state.phase = Phase::AfterNode;
        }
        loop {
            let top = self.state.top;
            if top.indent == column && top.role == role {
                return Some(());
            }
            let is_level_sequence = top.role == Role::Item
                && top.indent == column
                && self.stack[self.state.depth - 1].indent == column;
            let ends_here = is_level_sequence || (top.indent > column && top.role != Role::ExplicitKey);
            if !ends_here || self.state.depth == 1 {
                return None;
            }
            self.emit(Kind::End, Flags::empty(), self.state.token_end, self.state.token_end)?;
            self.state.pop(self.stack);
        }
    }
}
