//! From bytes to a writer or to memory, through a buffer that knows its column.

use std::io::Write;
use std::ops::Range;

use super::pen::{Burst, NEW_LINE, Pen};
use crate::document::Cut;
use crate::text::scan::{self, Class, Scanner, block_at};
use crate::text::{Error, Result, is_continuation};

/// What is held back before it goes to the target: enough to fill a pipe.
const BATCH: usize = 64 << 10;

/// The start of a colour sequence, or a part of a longer character.
const NOT_ONE_COLUMN: Class = Class::of(b"\x1b").or_from(0x80);

pub struct Output<'w> {
    /// Only `buffer[..len]` is output. The rest is room.
    buffer: Vec<u8>,
    len: usize,
    line_start: usize,
    /// The columns of this line that have gone to the target.
    flushed_columns: usize,
    /// Without one, everything stays in the buffer.
    target: Option<&'w mut (dyn Write + Send)>,
    /// At this length the buffer is flushed. With no target, that is an error.
    limit: usize,
    failure: Option<std::io::ErrorKind>,
    cut: Range<usize>,
}

impl Default for Output<'_> {
    fn default() -> Self {
        let (buffer, len, line_start, flushed_columns, target, failure) = Default::default();
        Self {
            buffer,
            len,
            line_start,
            flushed_columns,
            target,
            limit: usize::MAX,
            failure,
            cut: 0..usize::MAX,
        }
    }
}

impl<'w> Output<'w> {
    pub fn to(target: &'w mut (dyn Write + Send)) -> Self {
        Self { target: Some(target), limit: BATCH, ..Self::default() }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.len]
    }

    pub fn into_bytes(mut self) -> Vec<u8> {
        self.buffer.truncate(self.len);
        self.buffer
    }

    pub fn into_string(self) -> String {
        String::from_utf8(self.into_bytes())
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }

    /// Why a write failed, if one did.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn failure(&self) -> Option<std::io::ErrorKind> {
        self.failure
    }

    /// Starts afresh with the same buffer.
    pub fn reset(&mut self) {
        *self = Self { buffer: std::mem::take(&mut self.buffer), ..Self::default() };
    }

    /// Without a target, makes it an error to add more than `room` bytes. Returns the limit to restore.
    pub fn restrict(&mut self, room: usize) -> usize {
        let limit = self.limit.min(self.len.saturating_add(room));
        std::mem::replace(&mut self.limit, limit)
    }

    /// Ends a restriction. Returns whether the output had reached it.
    pub fn restore(&mut self, limit: usize) -> bool {
        self.len >= std::mem::replace(&mut self.limit, limit)
    }

    #[cfg_attr(not(feature = "jq"), allow(dead_code))]
    pub fn reset_with_limit(&mut self, limit: usize) {
        self.reset();
        self.limit = limit;
    }

    /// Marks the start or the end of [`Output::cut_bytes`].
    pub fn cut(&mut self, cut: Cut) {
        *(if cut == Cut::Start { &mut self.cut.start } else { &mut self.cut.end }) = self.len;
    }

    pub fn cut_bytes(&self) -> &[u8] {
        &self.buffer[self.cut.start..self.cut.end.min(self.len)]
    }

    /// Whether this output goes to a writer, rather than staying in memory.
    pub fn has_target(&self) -> bool {
        self.target.is_some()
    }

    pub fn flush(&mut self) -> Result<()> {
        self.write_through(&[])
    }

    #[inline]
    pub fn flush_if_full(&mut self) -> Result<()> {
        if self.len < self.limit { Ok(()) } else { self.flush() }
    }

    /// Adds text that may be large. Columns are not tracked over it.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        if self.target.is_some() && bytes.len() >= BATCH {
            return self.write_through(bytes);
        }
        self.push(bytes);
        self.start_line();
        self.flush_if_full()
    }

    fn write_through(&mut self, more: &[u8]) -> Result<()> {
        let Some(target) = &mut self.target else {
            return if self.len < self.limit {
                Ok(())
            } else {
                Err(Error::new("the output is too large to hold"))
            };
        };
        let outcome = target.write_all(&self.buffer[..self.len]).and_then(|()| target.write_all(more));
        (self.flushed_columns, self.len, self.line_start) = (self.column(), 0, 0);
        outcome.map_err(|error| {
            self.failure = Some(error.kind());
            Error::io("cannot write the output", error).without_place()
        })
    }

    #[inline(always)]
    fn room<const N: usize>(&mut self) -> &mut [u8; N] {
        &mut self.reserve(N).as_chunks_mut().0[0]
    }

    #[inline(always)]
    fn reserve(&mut self, count: usize) -> &mut [u8] {
        let range = self.len..self.len + count;
        if self.buffer.get(range.clone()).is_none() {
            return self.grow(range);
        }
        &mut self.buffer[range]
    }

    #[cold]
    fn grow(&mut self, wanted: Range<usize>) -> &mut [u8] {
        self.buffer.resize(wanted.end.max(self.len + self.len / 2).max(2048), 0);
        &mut self.buffer[wanted]
    }

    #[inline]
    pub fn push(&mut self, bytes: &[u8]) {
        self.reserve(bytes.len()).copy_from_slice(bytes);
        self.len += bytes.len();
    }

    /// Lends the buffer to a fast path, with room for at least one burst.
    #[inline(always)]
    pub fn with_pen<T>(&mut self, write: impl FnOnce(Pen<'_>) -> (Pen<'_>, T)) -> T {
        self.reserve(Burst::ROOM);
        let margin = self.line_start.wrapping_sub(self.flushed_columns);
        let (pen, outcome) = write(Pen { buffer: &mut self.buffer, len: self.len, margin });
        if pen.margin != margin {
            (self.line_start, self.flushed_columns) = (pen.margin, 0);
        }
        self.len = pen.len;
        outcome
    }

    /// Adds `source[start..end]`, which is quickest if that is no longer than `N`.
    #[inline(always)]
    pub fn push_span<const N: usize>(&mut self, source: &[u8], start: usize, end: usize) {
        match block_at::<N>(source, start) {
            Some(block) if end - start <= N => self.push_start_of(block, end - start),
            _ => self.push(&source[start..end]),
        }
    }

    /// Adds the first `length` bytes of `block`.
    #[inline(always)]
    pub fn push_start_of<const N: usize>(&mut self, block: &[u8; N], length: usize) {
        *self.room() = *block;
        self.len += length;
    }

    pub fn push_spaces(&mut self, count: usize) {
        self.reserve(count).fill(b' ');
        self.len += count;
    }

    #[inline(always)]
    pub fn new_line(&mut self, indent: usize) {
        *self.room() = NEW_LINE;
        self.len += 1;
        self.start_line();
        if indent < NEW_LINE.len() {
            self.len += indent;
        } else {
            self.push_spaces(indent);
        }
    }

    /// Records that a line break was just pushed.
    #[inline]
    pub fn start_line(&mut self) {
        (self.line_start, self.flushed_columns) = (self.len, 0);
    }

    /// Puts `bytes` before the last `count` bytes, which must still be buffered.
    pub fn insert(&mut self, count: usize, bytes: &[u8]) {
        let at = self.len - count;
        self.push(bytes);
        self.buffer[at..self.len].rotate_right(bytes.len());
    }

    /// An upper bound of [`Output::column`], which needs no scan.
    #[inline]
    pub fn column_bound(&self) -> usize {
        self.flushed_columns + self.len - self.line_start
    }

    /// [`Output::column`] inside a job.
    #[inline(always)]
    pub fn column_with(&self, scanner: impl Scanner) -> usize {
        let is_irregular = scanner.may_hold(&self.buffer, self.line_start..self.len, NOT_ONE_COLUMN);
        if is_irregular { self.column() } else { self.column_bound() }
    }

    /// The characters on this line, leaving out colour sequences.
    pub fn column(&self) -> usize {
        let line = &self.buffer[self.line_start..self.len];
        if !scan::any_between(&self.buffer, self.line_start, self.len, NOT_ONE_COLUMN) {
            return self.column_bound();
        }
        let characters = line.iter().filter(|&&byte| !is_continuation(byte)).count();
        let sequences = memchr::memchr_iter(0x1b, line)
            .map(|at| memchr::memchr(b'm', &line[at..]).map_or(0, |end| end + 1));
        self.flushed_columns + characters - sequences.sum::<usize>()
    }
}

impl std::fmt::Write for Output<'_> {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.push(text.as_bytes());
        Ok(())
    }
}
