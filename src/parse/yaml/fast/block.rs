//! The shortcut for lines of the form `- key: value # comment`, with any part left out.

use super::{DECLINED, Fast, Stop};
use crate::parse::yaml::cursor::Line;
use crate::parse::yaml::{Frame, Phase, Role};
use crate::parse::{Flags, Kind, Sink};
use crate::scan::{Class, LINE_BREAK, NOT_SPACE, Scanner, block_at};

const PLAIN_STOP: Class = Class::of(b":#").or_controls();

const COLON_OR_BREAK: Class = Class::of(b":\n\r");

/// A line that is not empty.
#[derive(Clone, Copy)]
struct Row {
    start: usize,
    content: usize,
    first: u8,
    /// Found from `start` alone, so that the next line need not wait for this one's tokens.
    end: usize,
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
    pub(super) fn block_lines(&mut self) -> Result<(), Stop> {
        let is_at_content = self.state.pos == self.state.line.content;
        let mut row = self.filled_row(if is_at_content {
            self.state.line.start
        } else {
            self.after_break(self.state.pos)?
        })?;
        loop {
            while row.first == b'#' {
                row = self.next_row(row)?;
            }
            match self.entry(row)? {
                Some(next) => row = next,
                None => return Ok(()),
            }
        }
    }

    /// The first line from `start` on that is not empty.
    #[inline(always)]
    fn filled_row(&self, mut start: usize) -> Result<Row, Stop> {
        loop {
            let content = self.scanner.find(self.text, start, NOT_SPACE);
            let end = self.scanner.find_far(self.text, start, LINE_BREAK);
            let first = self.byte(content)?;
            if first > b' ' {
                return Ok(Row { start, content, first, end });
            }
            if content != end {
                return Err(DECLINED);
            }
            start = self.after_break(end)?;
        }
    }

    #[inline(always)]
    fn next_row(&self, row: Row) -> Result<Row, Stop> {
        self.filled_row(self.after_break(row.end)?)
    }

    /// The next line with text, if only spaces and a comment follow `at` on this one.
    #[inline(always)]
    fn row_after(&self, row: Row, at: usize) -> Result<Row, Stop> {
        if self.byte(at)? != b'\n' {
            let (next, byte) = self.token_after(at)?;
            if next != row.end && !(byte == b'#' && self.text[next - 1] == b' ') {
                return Err(DECLINED);
            }
        }
        self.next_row(row)
    }

    #[inline(always)]
    fn scalar(&self, start: usize, first: u8) -> Result<Scalar, Stop> {
        if !self.starts_plain(start, first)? {
            let (kind, end) = self.quoted(start, first)?;
            let is_key = self.byte(end)? == b':' && self.byte(end + 1)? <= b' ';
            return Ok(Scalar { kind, start, end, stop: end, is_key });
        }
        let plain = |end: usize, stop: usize, is_key: bool| {
            Ok(Scalar { kind: Kind::Plain, start, end, stop, is_key })
        };
        let mut from = start;
        loop {
            let stop = self.scanner.find(self.text, from, PLAIN_STOP);
            let &[before, byte, after] = block_at(self.text, stop.wrapping_sub(1)).ok_or(DECLINED)?;
            // Tests of single bytes here would become a jump table, which predicts badly.
            let is_key = (byte == b':') & (after <= b' ');
            if is_key || (b'\n'..=b'\r').contains(&byte) || [before, byte] == *b" #" {
                return plain(if before == b' ' { self.before_spaces(stop) } else { stop }, stop, is_key);
            }
            if byte < b' ' {
                return Err(DECLINED);
            }
            from = stop + 1;
        }
    }

    /// Reads one line. Returns the next, unless this one opened a flow collection.
    #[inline(always)]
    fn entry(&mut self, row: Row) -> Result<Option<Row>, Stop> {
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
            if first == b'[' && self.scanner.find(self.text, start, COLON_OR_BREAK) == row.end {
                self.byte(row.end)?;
                self.state.keyless_until = row.end;
                return self.open_flow(start, first).map(|()| None);
            }
            let scalar = self.scalar(start, first)?;
            if !scalar.is_key {
                return self.finish_line(row, scalar).map(Some);
            }
            let frame = Frame { role: Role::Value, indent: (start - row.start) as isize, bracket: 0 };
            self.open(Kind::Mapping, Flags::empty(), start..start, frame)?;
            scalar
        } else {
            let scalar = self.scalar(row.content, row.first)?;
            if !scalar.is_key {
                return Err(DECLINED);
            }
            self.enter(Role::Value, row.content, indent as isize)?;
            self.state.line = line;
            scalar
        };
        self.emit(key.kind, Flags::empty(), key.start, key.end)?;
        self.reach(key.stop + 1, Phase::Node);

        match self.token_after_indicator(key.stop)? {
            (_, ..b' ' | b'#') => self.row_after(row, key.stop + 1).map(Some),
            (start, bracket @ (b'[' | b'{')) => self.open_flow(start, bracket).map(|()| None),
            (start, first) => match self.scalar(start, first)? {
                value if value.is_key => Err(DECLINED),
                value => self.finish_line(row, value).map(Some),
            },
        }
    }

    #[inline(always)]
    fn token_after_indicator(&self, indicator: usize) -> Result<(usize, u8), Stop> {
        match *block_at(self.text, indicator + 1).ok_or(DECLINED)? {
            [b' ', first @ b'!'..=u8::MAX] => Ok((indicator + 2, first)),
            _ => self.token_after(indicator + 1),
        }
    }

    /// The first byte from `at` on that is no space.
    #[inline(always)]
    pub(super) fn token_after(&self, mut at: usize) -> Result<(usize, u8), Stop> {
        loop {
            match self.byte(at)? {
                b' ' => at += 1,
                byte => return Ok((at, byte)),
            }
        }
    }

    /// Emits a value once the next line shows that it does not go on there.
    #[inline(always)]
    fn finish_line(&mut self, row: Row, value: Scalar) -> Result<Row, Stop> {
        let next = self.row_after(row, value.stop)?;
        if (next.content - next.start) as isize > self.state.top.indent && next.first != b'#' {
            return Err(DECLINED);
        }
        self.emit(value.kind, Flags::empty(), value.start, value.end)?;
        self.reach(value.end, Phase::AfterNode);
        Ok(next)
    }

    /// Opens or closes collections until an entry of `role` can start at `column`.
    #[inline(always)]
    fn enter(&mut self, role: Role, start: usize, column: isize) -> Result<(), Stop> {
        let top = self.state.top;
        if !matches!(top.role, Role::Value | Role::Item) {
            return Err(DECLINED);
        }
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
            self.emit(Kind::Plain, Flags::empty(), self.state.token_end, self.state.token_end)?;
            self.state.phase = Phase::AfterNode;
        }
        loop {
            let top = self.state.top;
            if top.indent == column && top.role == role {
                return Ok(());
            }
            let is_level_sequence = top.role == Role::Item
                && top.indent == column
                && self.stack[self.state.depth - 1].indent == column;
            let ends_here = is_level_sequence || (top.indent > column && top.role != Role::ExplicitKey);
            if !ends_here || self.state.depth == 1 {
                return Err(DECLINED);
            }
            self.emit(Kind::End, Flags::empty(), self.state.token_end, self.state.token_end)?;
            self.state.pop(self.stack);
        }
    }
}
