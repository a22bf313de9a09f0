//! From copied and new text to a list of edits. Text that is copied in its order and at its indentation needs no
//! edit.

use std::ops::Range;

use crate::document::Tree;
use crate::text::{Lines, TextEdits, after_break};

/// A document that text is copied from, and how many columns its lines move to the right.
#[derive(Clone, Copy)]
pub struct CopiedText<'a> {
    pub tree: Tree<'a>,
    pub shift: isize,
}

impl<'a> CopiedText<'a> {
    /// Copies so that column `from` becomes column `to`.
    pub fn moving(tree: Tree<'a>, from: usize, to: usize) -> Self {
        Self { tree, shift: to as isize - from as isize }
    }

    /// The column that an offset comes to, if only blanks and indicators are before it.
    pub fn column(self, at: usize) -> usize {
        self.tree.text.column(at).saturating_add_signed(self.shift)
    }
}

/// Where the next line of a block may start, if not after a line break.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BlockOpening {
    /// Nothing is on the present line.
    LineStart,
    /// On the present line, which ends in a `-` at this column.
    AfterDash(usize),
}

/// A block scalar that has just been written. The lines after it must not become part of it.
#[derive(Clone, Copy)]
pub struct OpenScalar {
    pub indent: usize,
    pub keeps_blank_lines: bool,
}

pub struct EditedText<'a> {
    old: &'a str,
    edits: TextEdits,
    /// The old text up to here has been kept or replaced.
    reached: usize,
    /// New text that comes after that.
    pending: String,
    line_break: &'static str,
    /// A space, or a tab in JSON that is indented with those.
    blank: char,
    pub opening: Option<BlockOpening>,
    pub open_scalar: Option<OpenScalar>,
    /// The comment above the first key of an item starts on the line of its `-`.
    pub comments_follow_dash: bool,
}

impl<'a> EditedText<'a> {
    pub fn new(old: &'a str, line_break: &'static str, blank: char) -> Self {
        let (edits, pending) = Default::default();
        Self {
            old,
            edits,
            reached: 0,
            pending,
            line_break,
            blank,
            opening: None,
            open_scalar: None,
            comments_follow_dash: false,
        }
    }

    pub fn push(&mut self, text: &str) {
        if !text.is_empty() {
            self.opening = None;
            self.pending.push_str(text);
        }
    }

    /// Writes `gap` and a word, or the word alone at the start of a line.
    pub fn word(&mut self, gap: &str, word: &str) {
        self.push(if self.opening == Some(BlockOpening::LineStart) { "" } else { gap });
        self.push(word);
    }

    /// The columns of indentation that start `line`.
    pub fn indent_of(&self, line: &str) -> usize {
        line.len() - line.trim_start_matches(self.blank).len()
    }

    fn indent(&mut self, columns: usize) {
        self.pending.extend(std::iter::repeat_n(self.blank, columns));
    }

    /// Goes to `column` of the next line.
    pub fn start_line(&mut self, column: usize, is_comment: bool) {
        let column =
            self.open_scalar.take().map_or(column, |scalar| column.min(scalar.indent.saturating_sub(1)));
        match self.opening.take() {
            Some(BlockOpening::LineStart) => self.indent(column),
            Some(BlockOpening::AfterDash(dash))
                if (!is_comment || self.comments_follow_dash) && column > dash + 1 =>
            {
                self.indent(column - dash - 1)
            }
            _ => {
                self.pending.push_str(self.line_break);
                self.indent(column);
            }
        }
    }

    /// Goes to the place of the content at `at`, with the line break and the indentation that it has.
    pub fn start_line_at(&mut self, source: CopiedText<'a>, at: usize, is_comment: bool) {
        let text = source.tree.text;
        match text.before_break(text.before_blanks(at)).filter(|_| self.opening.is_none()) {
            Some(previous_end) => self.copy(source, previous_end..at),
            None => self.start_line(source.column(at), is_comment),
        }
    }

    pub fn blank_line(&mut self) {
        if self.opening.is_none() && !self.open_scalar.is_some_and(|scalar| scalar.keeps_blank_lines) {
            self.pending.push_str(self.line_break);
        }
    }

    /// Writes a line of a block scalar.
    pub fn text_line(&mut self, column: usize, line: &str) {
        self.pending.push_str(self.line_break);
        self.indent(if line.is_empty() { 0 } else { column });
        self.pending.push_str(line);
    }

    pub fn copy(&mut self, source: CopiedText<'a>, mut range: Range<usize>) {
        let text = source.tree.text;
        while let Some(scalar) = self.open_scalar.filter(|_| !range.is_empty()) {
            let end = text.line_end(range.start).min(range.end);
            self.copy_lines(source, range.start..end);
            if end == range.end {
                return;
            }
            let (line, content) = (text.next_line_start(end), text.after_blanks(text.next_line_start(end)));
            let is_too_deep = (content - line).saturating_add_signed(source.shift) >= scalar.indent;
            let is_blank = text.line_end(content) == content;
            range.start = content.min(range.end);
            match (is_blank, is_too_deep) {
                (true, _) if scalar.keeps_blank_lines && content < text.len() => {}
                (true, _) if content > line && (is_too_deep || text[line..content].contains('\t')) => {
                    self.blank_line()
                }
                (false, _) if is_too_deep || text[line..content].contains('\t') => {
                    self.start_line(scalar.indent, true)
                }
                _ => self.copy_lines(source, end..range.start),
            }
            if !is_blank || content == text.len() {
                self.open_scalar = None;
            }
        }
        self.copy_lines(source, range);
    }

    fn copy_lines(&mut self, CopiedText { tree, shift }: CopiedText<'a>, range: Range<usize>) {
        let (text, is_home) = (tree.text, std::ptr::eq(tree.text, self.old));
        if range.is_empty() {
            return;
        }
        self.opening = None;
        if is_home && shift == 0 && range.start >= self.reached {
            self.replace_up_to(range.start);
            self.reached = range.end;
            return;
        }
        let mut at = range.start;
        while let Some(length) = text[at..range.end].find(['\n', '\r']) {
            let line = after_break(text.as_bytes(), at + length).min(range.end);
            self.pending.push_str(&text[at..at + length]);
            self.pending.push_str(if is_home { &text[at + length..line] } else { self.line_break });
            let is_empty = matches!(text.as_bytes().get(line), None | Some(b'\n' | b'\r'));
            self.indent(if is_empty { 0 } else { shift.max(0) as usize });
            at = line + self.indent_of(&text[line..range.end]).min(shift.min(0).unsigned_abs());
            // A CR and an LF that lose the blanks between them must stay two line breaks.
            if is_home && at > line && self.pending.ends_with('\r') && text[at..].starts_with('\n') {
                self.pending.push('\n');
            }
        }
        self.pending.push_str(&text[at..range.end]);
    }

    fn replace_up_to(&mut self, end: usize) {
        if self.old[self.reached..end] != self.pending {
            self.edits.push(self.reached..end, &self.pending);
        }
        self.pending.clear();
    }

    pub fn finish(mut self, ends_line: bool) -> TextEdits {
        // Without its line break, a block scalar would lose the one that ends its text.
        if ends_line || self.open_scalar.is_some() {
            self.pending.push_str(self.line_break);
        }
        self.replace_up_to(self.old.len());
        self.edits
    }
}
