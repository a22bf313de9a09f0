//! From the space that is due before each token to edits of the spaces, line breaks and comments there.
//!
//! Each difference becomes one small edit.

use std::ops::Range;

use super::rules::{FormatRules, Spaces};
use crate::syntax::scalar::starts_with_marker;
use crate::text::scan::{self, NOT_SPACE};
use crate::text::{BOM, Lines, TextEdits};

const SPACES: &str = "                                ";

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
    /// Where the text starts in its file.
    origin: usize,
    pub rules: &'a FormatRules,
    /// The text up to here has been formatted.
    pub at: usize,
    edits: TextEdits,
    /// Blank lines that an earlier document has left over.
    held_back: Vec<String>,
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
    pub fn new(
        text: &'a str,
        origin: usize,
        rules: &'a FormatRules,
        held_back: Vec<String>,
        follows_text: bool,
    ) -> Self {
        let start = if text.starts_with(BOM) { BOM.len() } else { 0 };
        Self {
            text,
            origin,
            rules,
            at: start,
            edits: TextEdits::default(),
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

    /// Makes the blanks of `range` so many spaces.
    #[inline]
    pub fn set_spaces(&mut self, range: Range<usize>, count: usize) {
        if range.len() != count || !self.is_spaces(range.clone()) {
            self.shift += count as isize - range.len() as isize;
            self.edits.push(range.clone(), &SPACES[..count % SPACES.len()]);
            (0..count / SPACES.len()).for_each(|_| self.edits.push(range.end..range.end, SPACES));
        }
    }

    /// Removes the blanks at the end of a line.
    pub fn trim(&mut self, blanks: Range<usize>) {
        if self.rules.trims_lines && !self.is_exempt(blanks.start) {
            self.set_spaces(blanks, 0);
        }
    }

    fn is_exempt(&self, at: usize) -> bool {
        self.rules.exempt_from_spacing.contains(self.origin + at)
    }

    #[inline]
    pub fn keeps_indentation(&self, at: usize) -> bool {
        self.rules.keeps_indentation || self.rules.exempt_from_indentation.contains(self.origin + at)
    }

    /// The column of a token that starts its line at `at`: `wanted`, unless it only moves with its block.
    #[inline]
    fn column_for(&self, at: usize, wanted: usize) -> usize {
        if !self.keeps_indentation(at) {
            return wanted;
        }
        let old = self.text.column(at);
        self.levels.iter().rfind(|level| level.old <= old).map_or(old, |level| level.carry(old))
    }

    #[inline]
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

    /// Records that the entries of a block stand in the current column.
    #[inline]
    pub fn open_level(&mut self) -> Column {
        let column = self.column();
        while self.levels.pop_if(|level| level.old >= column.old).is_some() {}
        self.levels.push(column);
        column
    }

    /// Moves to the token at `to`. If it starts a line, it goes to the column `indent`.
    #[inline]
    pub fn go_to(&mut self, to: usize, space: Spaces, indent: usize) {
        let from = std::mem::replace(&mut self.at, to);
        match &self.text.as_bytes()[from..to] {
            [] if self.has_begun && space.least == 0 => {}
            [b' '] if self.has_begun && space.fit(1) == 1 => {}
            [b'\n', ..] if self.has_begun && self.is_spaces(from + 1..to) => {
                let indent = self.column_for(to, indent);
                self.start_line(from + 1);
                if to - self.line_start != indent {
                    self.set_spaces(self.line_start..to, indent);
                }
                self.record_first_token(indent);
            }
            _ => self.cross_gap(from, space, indent),
        }
    }

    /// [`Spacer::go_to`] for any gap, which starts at `from`.
    fn cross_gap(&mut self, from: usize, space: Spaces, indent: usize) {
        let to = self.at;
        let indent = if self.text.starts_line(to) { self.column_for(to, indent) } else { indent };
        match &self.text.as_bytes()[from..to] {
            _ if !self.has_begun => self.lines(from, indent),
            gap if gap.iter().any(|byte| matches!(byte, b'\n' | b'\r')) => {
                self.end_line(from);
                self.lines(self.text.next_line_start(from), indent);
            }
            gap => {
                // JSON can have a comment inside a line.
                if space != Spaces::ANY && !self.is_exempt(from) && gap.iter().all(u8::is_ascii_whitespace) {
                    self.set_spaces(from..to, space.fit(gap.len()));
                }
                return;
            }
        }
        // A comment of JSON may precede the token on its line.
        if self.text[self.line_start..to].trim_ascii().is_empty() {
            self.set_spaces(self.line_start..to, indent);
        }
        self.record_first_token(indent);
    }

    #[inline]
    fn record_first_token(&mut self, indent: usize) {
        (self.line_indent, self.comment_limit) = (indent, None);
        self.open_level();
    }

    /// Formats what follows a line's last token, which ends at `from`.
    pub fn end_line(&mut self, from: usize) {
        let (text, end) = (self.text, self.text.line_end(from));
        let comment = text.after_blanks(from);
        if comment < end && comment - from < self.rules.before_comment && !self.is_exempt(from) {
            self.set_spaces(from..comment, self.rules.before_comment);
        }
        self.trim(text.before_blanks(end).max(from)..end);
    }

    /// Formats the blank lines and comment lines from `start` to the line of `at`, which goes to `indent`.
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
        let mut room = if is_top { self.rules.blank_lines.at_start } else { self.release_blank_lines(start) };
        // The last line starts after its byte-order mark, if it has one.
        while start < last && text.line_end(start) < last {
            let (content, end) = (text.after_blanks(start), text.line_end(start));
            let following = text.next_line_start(end);
            if content < end {
                self.set_spaces(start..content, self.comment_column(content - start, next));
            }
            if !self.is_blank(start..end) {
                room = self.rules.blank_lines.most;
            } else if room == 0 {
                self.edits.push(std::mem::replace(&mut start, following)..following, "");
                continue;
            } else {
                room -= 1;
            }
            self.trim(text.before_blanks(end).max(start)..end);
            start = following;
        }
        self.start_line(last);
        self.has_begun = true;
    }

    /// Whether a line counts against the limits on blank lines.
    fn is_blank(&self, line: Range<usize>) -> bool {
        let is_emptied = self.rules.trims_lines && self.text.after_blanks(line.start) == line.end;
        (line.is_empty() || is_emptied) && !self.is_exempt(line.start)
    }

    /// Puts in the blank lines that were held back, and returns how many more may follow.
    fn release_blank_lines(&mut self, at: usize) -> usize {
        let (lines, most) = (std::mem::take(&mut self.held_back), self.rules.blank_lines.most);
        lines.iter().take(most).for_each(|line| self.edits.push(at..at, line));
        most.saturating_sub(lines.len())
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
                self.go_to(line, Spaces::ANY, 0);
                self.at += length;
            }
            line = text.next_line_start(line);
        }
    }

    /// Returns the edits, and the blank lines that they take off the end.
    pub fn finish(mut self, line_break: &str) -> (TextEdits, Vec<String>) {
        let text = self.text;
        let last = self.at + text[self.at..].trim_ascii_end().len();
        let (mut rest, last_line) = (last, text.after_blanks(text.line_start(last)));
        if (self.at..last).contains(&last_line) {
            // A final comment line is placed as if a token in the first column followed it.
            let column = self.comment_column(text.column(last_line), Column::default());
            self.go_to(last_line, Spaces::ANY, column);
            self.at = last;
        }
        if self.has_begun && !self.must_end_mid_line {
            self.end_line(self.at);
            rest = text.next_line_start(last);
            if text.line_end(last) == text.len() && self.rules.ends_last_line {
                self.edits.push(rest..rest, line_break);
            }
        }
        let starts = std::iter::successors(Some(rest), |&start| Some(text.next_line_start(start)));
        let lines = starts.take_while(|&start| start < text.len()).map(|start| start..text.line_end(start));
        if rest == text.len() || !lines.clone().all(|line| self.is_blank(line)) {
            return (self.edits, self.held_back);
        }
        self.edits.push(rest..text.len(), "");
        let most = self.rules.blank_lines.most.max(self.rules.blank_lines.at_end);
        self.held_back
            .extend(lines.take(most).map(|line| text[line.end..text.next_line_start(line.end)].to_owned()));
        (self.edits, self.held_back)
    }
}
