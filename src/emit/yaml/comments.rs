//! Writing comments. They wait until the line that they follow is complete, comma and all.

use super::{Layout, Slot, YamlWriter};
use crate::document::{Line, Notes, Props};
use crate::emit::Ink;
use crate::parse::Token;

#[derive(Default)]
pub struct Pending {
    beside: Option<String>,
    /// Each with its column.
    lines: Vec<(Line, usize)>,
    /// The comments of each open collection.
    open: Vec<Option<Box<Notes>>>,
    /// The last thing written is a block scalar: a comment on its last line would be its text.
    after_block_scalar: bool,
    /// A blank line here would be text of that scalar too.
    keeps_blank_lines: bool,
    pub follows_output: bool,
}

impl<const RICH: bool> YamlWriter<'_, '_, RICH> {
    fn takes_comments(&self) -> bool {
        self.canvas.style.writes_comments && !self.mode().is_oneline()
    }

    pub(super) fn queue_lines(&mut self, lines: &[Line], column: usize) {
        if self.takes_comments() {
            self.pending.lines.extend(lines.iter().map(|line| (line.clone(), column)));
        }
    }

    fn queue_beside(&mut self, comment: Option<&String>, column: usize) {
        let Some(comment) = comment.filter(|_| self.takes_comments()) else { return };
        let pending = &mut self.pending;
        if pending.beside.is_none()
            && pending.lines.is_empty()
            && !pending.after_block_scalar
            && self.lead != Some(0)
        {
            pending.beside = Some(comment.clone());
        } else {
            pending.lines.push((Line::Comment(comment.clone()), column));
        }
    }

    pub(super) fn queue_above(&mut self, props: &Props<'_>) {
        let Some(mut above) = props.notes.map(|notes| &notes.above[..]) else { return };
        // After a bare `-`, the first comment shares its line.
        if self.lead.is_some()
            && !self.is_spaced
            && self.pending.beside.is_none()
            && self.pending.lines.is_empty()
        {
            above = above.strip_prefix(&[Line::Blank]).unwrap_or(above);
            if let [Line::Comment(first), rest @ ..] = above {
                self.queue_beside(Some(first), self.top.indent);
                above = rest;
            }
        }
        self.queue_lines(above, self.top.indent);
    }

    /// Returns whether the comments must be written before the root's anchor and tag.
    pub(super) fn queue_above_root(&mut self, token: Token<'_>, props: &Props<'_>) -> bool {
        let Some(notes) = props.notes else { return !self.pending.lines.is_empty() };
        let is_block = token.kind().is_collection() && self.layout_of(token) == Layout::Block;
        let has_prologue = !self.pending.lines.is_empty();
        if !is_block {
            self.queue_lines(&notes.above, 0);
        }
        has_prologue || !self.pending.lines.is_empty()
    }

    pub(super) fn header_comment(&mut self, props: &Props<'_>, keeps_blank_lines: bool) {
        if let Some(comment) =
            props.notes.and_then(|notes| notes.beside.as_ref()).filter(|_| self.takes_comments())
        {
            self.canvas.space();
            self.canvas.put(Ink::Comment, comment);
        }
        (self.pending.after_block_scalar, self.pending.keeps_blank_lines) = (true, keeps_blank_lines);
    }

    pub(super) fn leaf_comments(&mut self, props: &Props<'_>) {
        let Some(notes) = props.notes else { return };
        if self.pending.after_block_scalar {
            return self.queue_lines(&notes.below, self.top.indent);
        }
        self.queue_beside(notes.beside.as_ref(), self.inner_indent());
        self.queue_lines(&notes.below, self.below_column());
    }

    fn below_column(&self) -> usize {
        if self.top.layout == Layout::Block { self.inner_indent() } else { self.top.indent }
    }

    pub(super) fn open_comments(&mut self, token: Token<'_>, props: &Props<'_>) {
        let mut notes = props.notes.cloned().map(Box::new);
        if let Some(notes) = &mut notes {
            let is_block = self.top.layout == Layout::Block;
            // A one-line `[…] # comment` that becomes a block keeps its comment on its first line.
            if is_block && token.is_one_line_flow() && notes.beside.is_none() {
                notes.beside = notes.after.take();
            }
            self.queue_beside(notes.beside.as_ref(), self.top.indent);
            if is_block && self.outer.last().is_some_and(|outer| outer.slot == Slot::Root) {
                self.queue_lines(&notes.above, 0);
            }
        }
        self.pending.open.push(notes);
    }

    pub(super) fn queue_foot(&mut self) {
        let Some(Some(notes)) = self.pending.open.last_mut() else { return };
        let mut foot = std::mem::take(&mut notes.foot);
        if self.top.layout == Layout::Block {
            foot.extend(notes.after.take().map(Line::Comment));
            foot.append(&mut notes.below);
        }
        self.queue_lines(&foot, self.top.indent);
    }

    pub(super) fn close_comments(&mut self) {
        if let Some(Some(notes)) = self.pending.open.pop() {
            self.queue_beside(notes.after.as_ref(), self.below_column());
            self.queue_lines(&notes.below, self.below_column());
        }
    }

    /// Ends the line with the comments that wait for that.
    pub(super) fn write_pending(&mut self) {
        if let Some(comment) = self.pending.beside.take() {
            self.canvas.space();
            self.canvas.put(Ink::Comment, &comment);
            self.lead = None;
        }
        let mut may_be_blank =
            !self.pending.keeps_blank_lines && (self.lead != Some(0) || self.pending.follows_output);
        for (line, column) in std::mem::take(&mut self.pending.lines) {
            match line {
                Line::Blank if !may_be_blank => continue,
                _ if self.lead != Some(0) => self.canvas.new_line(0),
                _ => {}
            }
            may_be_blank = line != Line::Blank;
            if let Line::Comment(comment) = line {
                self.canvas.pad(column);
                self.canvas.put(Ink::Comment, &comment);
            }
            self.lead = None;
        }
        (self.pending.after_block_scalar, self.pending.keeps_blank_lines) = (false, false);
    }
}
