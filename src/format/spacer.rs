//! Changing the gap before each token: spaces, line breaks and comments.
//!
//! The text is copied only once something differs, and then in long runs.

use std::ops::Range;

use crate::input::{BOM, Growable, Lines};
use crate::scalar::starts_with_marker;
use crate::scan::{self, NOT_SPACE};

const MOST_BLANK_LINES: usize = 2;
const BEFORE_COMMENT: usize = 2;
const SPACES: &str = "                                ";

/// What parts a token from the one before, if they share a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Space {
    None,
    One,
    AtMostOne,
    AsWritten,
}

/// Where something stood, and where it stands now.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Column {
    pub old: usize,
    pub new: usize,
}

impl Column {
    /// Where `other` goes if it moves along.
    pub fn carry(self, other: usize) -> usize {
        (other + self.new).saturating_sub(self.old)
    }
}

pub struct Spacer<'a> {
    pub text: &'a str,
    /// The end of what has been seen to.
    pub at: usize,
    new: String,
    /// The text from here on is not yet in `new`.
    kept_from: usize,
    /// Blank lines that an earlier document has left over.
    held_back: String,
    /// An earlier document has text.
    follows_text: bool,
    /// The first token has been reached.
    has_begun: bool,
    line_start: usize,
    /// How far `at` has moved to the right.
    shift: isize,
    /// The new column of the line's first token.
    pub line_indent: usize,
    /// The columns of the blocks around the last token, which a comment may be aligned with.
    levels: Vec<Column>,
    /// After a block scalar, a comment this far right would become its text.
    pub comment_limit: Option<usize>,
    /// A line of JSON that looks like a directive or a marker is in a comment.
    pub is_json: bool,
    /// A final line break would become part of a block scalar.
    pub must_end_mid_line: bool,
}

impl<'a> Spacer<'a> {
    pub fn new(text: &'a str, held_back: String, follows_text: bool) -> Self {
        let start = if text.starts_with(BOM) { BOM.len() } else { 0 };
        Self {
            text,
            at: start,
            new: String::new(),
            kept_from: 0,
            held_back,
            follows_text,
            has_begun: false,
            line_start: start,
            shift: 0,
            line_indent: 0,
            levels: Vec::new(),
            comment_limit: None,
            is_json: false,
            must_end_mid_line: false,
        }
    }

    /// A spacer in the same state, which has changed nothing yet.
    pub fn fork(&self) -> Self {
        Self {
            new: String::new(),
            kept_from: self.at,
            held_back: String::new(),
            levels: self.levels.clone(),
            ..*self
        }
    }

    /// A fork at `at`, the first token of a later line, in this spacer's column. It takes the buffer of a `spent` one.
    pub fn fork_at(&self, at: usize, spent: Option<Self>) -> Self {
        // With no room, the first change would set aside enough for the whole text.
        let (mut new, column) =
            (spent.map_or_else(|| String::with_capacity(1), |spent| spent.new), self.column());
        new.clear();
        let line_start = at.saturating_sub(column.old);
        Self { at, new, kept_from: at, line_start, line_indent: column.new, ..self.fork() }
    }

    /// Whether both stand in the same column of the same blocks.
    pub fn is_aligned_with(&self, other: &Spacer<'_>) -> bool {
        self.column() == other.column() && self.levels == other.levels
    }

    /// Takes on the changes and the state of a `fork` that started at `start`.
    pub fn join(&mut self, start: usize, fork: &Self) {
        if fork.kept_from > start {
            self.replace(start..fork.kept_from, &fork.new);
        }
        *self = Self { new: std::mem::take(&mut self.new), kept_from: self.kept_from, ..fork.fork() };
    }

    fn replace(&mut self, range: Range<usize>, with: &str) {
        if self.new.capacity() == 0 {
            self.new.try_set_aside(self.text.len() + self.text.len() / 4);
        }
        self.new.push_str(&self.text[self.kept_from..range.start]);
        self.new.push_str(with);
        self.kept_from = range.end;
    }

    /// Makes the blanks of `range` so many spaces.
    #[inline]
    pub fn set_spaces(&mut self, range: Range<usize>, count: usize) {
        if range.len() != count || !self.is_spaces(range.clone()) {
            self.shift += count as isize - range.len() as isize;
            self.replace(range, &SPACES[..count % SPACES.len()]);
            self.new.extend(std::iter::repeat_n(SPACES, count / SPACES.len()));
        }
    }

    #[inline(always)]
    fn is_spaces(&self, range: Range<usize>) -> bool {
        !scan::any_between(self.text.as_bytes(), range.start, range.end, NOT_SPACE)
    }

    pub fn start_line(&mut self, at: usize) {
        (self.line_start, self.shift) = (at, 0);
    }

    /// In bytes, which before a block's entries are columns.
    pub fn column(&self) -> Column {
        let old = self.at - self.line_start;
        Column { old, new: old.saturating_add_signed(self.shift) }
    }

    pub fn new_column_in_characters(&self) -> usize {
        self.text[self.line_start..self.at].chars().count().saturating_add_signed(self.shift)
    }

    /// Notes that the entries of a block stand in the current column.
    #[inline(always)]
    pub fn open_level(&mut self) -> Column {
        let column = self.column();
        while self.levels.pop_if(|level| level.old >= column.old).is_some() {}
        self.levels.push(column);
        column
    }

    /// Moves to the token at `to`. If it starts a line, it goes to the column `indent`.
    #[inline(always)]
    pub fn go_to(&mut self, to: usize, space: Space, indent: usize) {
        let from = std::mem::replace(&mut self.at, to);
        match &self.text.as_bytes()[from..to] {
            [] if self.has_begun && space != Space::One => {}
            [b' '] if self.has_begun && space != Space::None => {}
            [b'\n', ..] if self.has_begun && self.is_spaces(from + 1..to) => {
                self.start_line(from + 1);
                if to - self.line_start != indent {
                    self.set_spaces(self.line_start..to, indent);
                }
                self.note_first_token(indent);
            }
            _ => self.cross_gap(from, space, indent),
        }
    }

    /// [`Spacer::go_to`] for any gap, which starts at `from`.
    fn cross_gap(&mut self, from: usize, space: Space, indent: usize) {
        let to = self.at;
        match &self.text.as_bytes()[from..to] {
            _ if !self.has_begun => self.lines(from, indent),
            gap if gap.iter().any(|byte| matches!(byte, b'\n' | b'\r')) => {
                self.end_line(from);
                self.lines(self.text.next_line_start(from), indent);
            }
            gap => {
                // JSON can have a comment inside a line.
                if space != Space::AsWritten && gap.iter().all(u8::is_ascii_whitespace) {
                    self.set_spaces(from..to, usize::from(space != Space::None));
                }
                return;
            }
        }
        // A comment of JSON may precede the token on its line.
        if self.text[self.line_start..to].trim_ascii().is_empty() {
            self.set_spaces(self.line_start..to, indent);
        }
        self.note_first_token(indent);
    }

    #[inline(always)]
    fn note_first_token(&mut self, indent: usize) {
        (self.line_indent, self.comment_limit) = (indent, None);
        self.open_level();
    }

    /// Sees to what follows a line's last token, which ends at `from`.
    pub fn end_line(&mut self, from: usize) {
        let (text, end) = (self.text, self.text.line_end(from));
        let comment = text.after_blanks(from);
        if comment < end && comment - from < BEFORE_COMMENT {
            self.set_spaces(from..comment, BEFORE_COMMENT);
        }
        self.set_spaces(text.before_blanks(end).max(from)..end, 0);
    }

    /// Sees to the blank lines and comment lines from `start` to the line of `at`, which goes to `indent`.
    fn lines(&mut self, mut start: usize, indent: usize) {
        let text = self.text;
        let last = text.line_start(self.at).max(start);
        // A token that follows the end of a JSON comment does not move.
        let next = if text.starts_line(self.at) {
            Column { old: self.at - last, new: indent }
        } else {
            Column::default()
        };
        let is_top = !self.follows_text && !self.has_begun;
        let mut blank_lines = if is_top { MOST_BLANK_LINES } else { self.release_blank_lines(start) };
        // The last line starts after its byte-order mark, if it has one.
        while start < last && text.line_end(start) < last {
            let (content, end) = (text.after_blanks(start), text.line_end(start));
            let following = text.next_line_start(end);
            blank_lines = if content == end { blank_lines + 1 } else { 0 };
            if blank_lines > MOST_BLANK_LINES {
                self.replace(start..following, "");
            } else if content == end {
                self.set_spaces(start..end, 0);
            } else {
                self.set_spaces(start..content, self.comment_column(content - start, next));
                self.set_spaces(text.before_blanks(end)..end, 0);
            }
            start = following;
        }
        self.start_line(last);
        self.has_begun = true;
    }

    /// Puts in the blank lines that were held back, and returns their number.
    fn release_blank_lines(&mut self, at: usize) -> usize {
        let lines = std::mem::take(&mut self.held_back);
        if !lines.is_empty() {
            self.replace(at..at, &lines);
        }
        lines.replace("\r\n", "\n").len()
    }

    /// A comment moves with the line after it, or else with the block that it is in.
    fn comment_column(&self, old: usize, next: Column) -> usize {
        let around = self.levels.iter().rfind(|level| level.old <= old);
        let new = match around {
            Some(level) if old != next.old && (level.old >= next.old || old < next.old) => level.carry(old),
            _ if old < next.old => old.min(next.new),
            _ => next.carry(old),
        };
        if self.comment_limit.is_some_and(|limit| new >= limit) { next.new } else { new }
    }

    /// Moves over the directives and the markers before `limit`.
    pub fn markers_before(&mut self, limit: usize) {
        let text = self.text;
        let mut line = if self.has_begun { text.next_line_start(self.at) } else { self.at };
        while line < limit && !self.is_json {
            let length = match &text[line..] {
                rest if rest.starts_with('%') => rest.before_blanks(rest.line_end(0)),
                rest if starts_with_marker(rest) => "---".len(),
                _ => 0,
            };
            if length > 0 {
                self.go_to(line, Space::AsWritten, 0);
                self.at += length;
            }
            line = text.next_line_start(line);
        }
    }

    /// Returns the new text if it differs, and the blank lines that end it.
    pub fn finish(mut self, line_break: &str) -> (Option<String>, String) {
        let text = self.text;
        let last = self.at + text[self.at..].trim_ascii_end().len();
        let (mut rest, last_line) = (last, text.after_blanks(text.line_start(last)));
        if (self.at..last).contains(&last_line) {
            // A final comment line is placed as if a token in the first column followed it.
            let column = self.comment_column(text.column(last_line), Column::default());
            self.go_to(last_line, Space::AsWritten, column);
            self.at = last;
        }
        if self.has_begun && !self.must_end_mid_line {
            self.end_line(self.at);
            rest = text.next_line_start(last);
            if text.line_end(last) == text.len() {
                self.replace(rest..rest, line_break);
            }
        }
        let breaks = std::iter::successors(Some(rest), |&line| Some(text.next_line_start(line)));
        let blank_lines = breaks
            .take(MOST_BLANK_LINES)
            .map(|line| &text[text.line_end(line)..text.next_line_start(line)])
            .collect();
        if rest < text.len() {
            self.replace(rest..text.len(), "");
        }
        let is_changed = self.kept_from > 0 || !self.new.is_empty();
        (is_changed.then(|| self.new + &text[self.kept_from..]), blank_lines)
    }
}
