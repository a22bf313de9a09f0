//! Writing comments. They wait until the line that they follow is complete, comma and all.

use super::{Layout, Slot, YamlWriter};
use crate::document::{Cut, Notes, Props, comment_lines};
use crate::emit::Ink;
use crate::input::Lines;
use crate::parse::Token;

#[derive(Default)]
pub struct Pending {
    beside: String,
    lines: String,
    /// Where each run of `lines` ends, and its column.
    runs: Vec<(usize, usize)>,
    /// For each open collection, the comments that come at its end.
    open: Vec<Option<Box<Notes<String>>>>,
    /// The last thing written is a block scalar: a comment on its last line would be its text.
    after_block_scalar: bool,
    /// A blank line here would be text of that scalar too.
    keeps_blank_lines: bool,
    pub follows_output: bool,
    /// It is made where the next entry starts.
    pub cut: Option<Cut>,
}

impl Pending {
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.beside.is_empty() && self.runs.is_empty() && !self.after_block_scalar
    }

    /// Notes that a collection without comments opens.
    #[inline(always)]
    pub fn open_bare(&mut self) {
        self.open.push(None);
    }

    /// Whether no comments come at the end of the innermost collection.
    #[inline(always)]
    pub fn is_innermost_bare(&self) -> bool {
        matches!(self.open.last(), Some(None))
    }

    #[inline(always)]
    pub fn close_bare(&mut self) {
        self.open.pop();
    }
}

impl<const RICH: bool> YamlWriter<'_, '_, RICH> {
    fn takes_comments(&self) -> bool {
        self.canvas.style.writes_comments && !self.mode().is_oneline()
    }

    #[inline]
    pub(super) fn queue_lines(&mut self, lines: &str, column: usize) {
        if !lines.is_empty() && self.takes_comments() {
            self.pending.lines += lines;
            self.pending.runs.push((self.pending.lines.len(), column));
        }
    }

    #[inline]
    fn queue_beside(&mut self, comment: &str, column: usize) {
        if comment.is_empty() || !self.takes_comments() {
            return;
        }
        if self.pending.is_idle() && self.lead != Some(0) {
            self.pending.beside += comment;
        } else {
            self.queue_lines(comment, column);
        }
    }

    pub(super) fn queue_above(&mut self, props: &Props<'_>) {
        let Some(mut above) = props.notes.map(|notes| notes.above) else { return };
        // After a bare `-`, the first comment shares its line.
        if self.lead.is_some()
            && !self.is_spaced
            && self.pending.beside.is_empty()
            && self.pending.runs.is_empty()
        {
            let lines = above.trim_ascii_start();
            let (first, rest) = lines.split_at(lines.next_line_start(0));
            self.queue_beside(first.trim_ascii_end(), self.top.indent);
            above = rest;
        }
        self.queue_lines(above, self.top.indent);
    }

    /// Returns whether the comments must be written before the root's anchor and tag.
    pub(super) fn queue_above_root(&mut self, token: Token<'_>, props: &Props<'_>) -> bool {
        let is_block = token.kind().is_collection() && self.layout_of(token) == Layout::Block;
        if let Some(notes) = props.notes.filter(|_| !is_block) {
            self.queue_lines(notes.above, 0);
        }
        !self.pending.runs.is_empty()
    }

    pub(super) fn header_comment(&mut self, props: &Props<'_>, keeps_blank_lines: bool) {
        if let Some(notes) = props.notes.filter(|notes| !notes.beside.is_empty() && self.takes_comments()) {
            self.canvas.space();
            self.canvas.put(Ink::Comment, notes.beside);
        }
        (self.pending.after_block_scalar, self.pending.keeps_blank_lines) = (true, keeps_blank_lines);
    }

    pub(super) fn leaf_comments(&mut self, props: &Props<'_>) {
        let Some(notes) = props.notes else { return };
        if self.pending.after_block_scalar {
            return self.queue_lines(notes.below, self.top.indent);
        }
        self.queue_beside(notes.beside, self.inner_indent());
        self.queue_lines(notes.below, self.below_column());
    }

    fn below_column(&self) -> usize {
        if self.top.layout == Layout::Block { self.inner_indent() } else { self.top.indent }
    }

    pub(super) fn open_comments(&mut self, token: Token<'_>, props: &Props<'_>) {
        let Some(mut notes) = props.notes.copied() else { return self.pending.open_bare() };
        let is_block = self.top.layout == Layout::Block;
        // A one-line `[…] # comment` that becomes a block keeps its comment on its first line.
        if is_block && notes.beside.is_empty() && !notes.after.is_empty() && token.is_one_line_flow() {
            notes.beside = std::mem::take(&mut notes.after);
        }
        self.queue_beside(notes.beside, self.top.indent);
        if is_block && self.outer.last().is_some_and(|outer| outer.slot == Slot::Root) {
            self.queue_lines(notes.above, 0);
        }
        let has_more = [notes.foot, notes.after, notes.below].iter().any(|text| !text.is_empty());
        self.pending.open.push(
            has_more.then(|| Notes { above: "", beside: "", ..notes }.map(|&text| text.to_owned()).into()),
        );
    }

    pub(super) fn queue_foot(&mut self) {
        let Some(Some(notes)) = self.pending.open.last_mut() else { return };
        let foot = std::mem::take(&mut notes.foot);
        let is_block = self.top.layout == Layout::Block;
        let Notes { after, below, .. } =
            if is_block { std::mem::take(&mut **notes) } else { Notes::default() };
        [foot, after, below].iter().for_each(|lines| self.queue_lines(lines, self.top.indent));
    }

    pub(super) fn close_comments(&mut self) {
        if let Some(Some(notes)) = self.pending.open.pop() {
            self.queue_beside(&notes.after, self.below_column());
            self.queue_lines(&notes.below, self.below_column());
        }
    }

    /// Ends the line with the comments that wait for that.
    pub(super) fn write_pending(&mut self) {
        let (pending, canvas) = (&mut self.pending, &mut self.canvas);
        if !pending.beside.is_empty() {
            canvas.space();
            canvas.put(Ink::Comment, &pending.beside);
            self.lead = None;
        }
        let (mut start, mut may_be_blank) =
            (0, !pending.keeps_blank_lines && (self.lead != Some(0) || pending.follows_output));
        for (end, column) in pending.runs.drain(..) {
            for line in comment_lines(&pending.lines[std::mem::replace(&mut start, end)..end]) {
                if line.is_empty() && !may_be_blank {
                    continue;
                }
                may_be_blank = !line.is_empty();
                let indent = if line.is_empty() { 0 } else { column };
                if self.lead.take() == Some(0) {
                    canvas.pad(indent)
                } else {
                    canvas.new_line(indent)
                }
                canvas.put(Ink::Comment, line);
            }
        }
        pending.beside.clear();
        pending.lines.clear();
        (pending.after_block_scalar, pending.keeps_blank_lines) = (false, false);
    }
}
