//! From a node's comments to output. They wait until the line that they follow is complete, with its comma.

use super::{CollectionStyle, YamlPosition, YamlWriter};
use crate::document::{NodeComments, Props, comment_lines};
use crate::emit::Ink;
use crate::syntax::Token;
use crate::text::Lines;

impl<const RICH: bool> YamlWriter<'_, '_, RICH> {
    fn takes_comments(&self) -> bool {
        self.canvas.style.writes_comments && !self.mode().is_oneline()
    }

    #[inline]
    pub(super) fn queue_lines(&mut self, lines: &str, column: usize) {
        if !lines.is_empty() && self.takes_comments() {
            self.pending.lines += lines;
            self.pending.groups.push((self.pending.lines.len(), column));
        }
    }

    #[inline]
    fn queue_beside(&mut self, comment: &str, column: usize) {
        if comment.is_empty() || !self.takes_comments() {
            return;
        }
        if self.pending.is_idle() && self.prefix_end != Some(0) {
            self.pending.beside += comment;
        } else {
            self.queue_lines(comment, column);
        }
    }

    pub(super) fn queue_above(&mut self, props: &Props<'_>) {
        let Some(mut above) = props.comments.map(|comments| comments.above) else { return };
        // After a bare `-`, the first comment shares its line.
        if self.prefix_end.is_some()
            && !self.is_spaced
            && self.pending.beside.is_empty()
            && self.pending.groups.is_empty()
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
        let is_block = token.kind().is_collection() && self.layout_of(token) == CollectionStyle::Block;
        if let Some(comments) = props.comments.filter(|_| !is_block) {
            self.queue_lines(comments.above, 0);
        }
        !self.pending.groups.is_empty()
    }

    pub(super) fn header_comment(&mut self, props: &Props<'_>, keeps_blank_lines: bool) {
        if let Some(comments) =
            props.comments.filter(|comments| !comments.beside.is_empty() && self.takes_comments())
        {
            self.canvas.space();
            self.canvas.put(Ink::Comment, comments.beside);
        }
        (self.pending.after_block_scalar, self.pending.keeps_blank_lines) = (true, keeps_blank_lines);
    }

    pub(super) fn leaf_comments(&mut self, props: &Props<'_>) {
        let Some(comments) = props.comments else { return };
        if self.pending.after_block_scalar {
            return self.queue_lines(comments.below, self.top.indent);
        }
        self.queue_beside(comments.beside, self.inner_indent());
        self.queue_lines(comments.below, self.below_column());
    }

    fn below_column(&self) -> usize {
        if self.top.layout == CollectionStyle::Block { self.inner_indent() } else { self.top.indent }
    }

    pub(super) fn open_comments(&mut self, token: Token<'_>, props: &Props<'_>) {
        let Some(mut comments) = props.comments.copied() else { return self.pending.open_bare() };
        let is_block = self.top.layout == CollectionStyle::Block;
        // A one-line `[…] # comment` that becomes a block keeps its comment on its first line.
        if is_block && comments.beside.is_empty() && !comments.after.is_empty() && token.is_one_line_flow() {
            comments.beside = std::mem::take(&mut comments.after);
        }
        self.queue_beside(comments.beside, self.top.indent);
        if is_block && self.outer.last().is_some_and(|outer| outer.position == YamlPosition::Root) {
            self.queue_lines(comments.above, 0);
        }
        let has_more = [comments.foot, comments.after, comments.below].iter().any(|text| !text.is_empty());
        self.pending.open.push(
            has_more.then(|| {
                NodeComments { above: "", beside: "", ..comments }.map(|&text| text.to_owned()).into()
            }),
        );
    }

    pub(super) fn queue_foot(&mut self) {
        let Some(Some(comments)) = self.pending.open.last_mut() else { return };
        let foot = std::mem::take(&mut comments.foot);
        let is_block = self.top.layout == CollectionStyle::Block;
        let NodeComments { after, below, .. } =
            if is_block { std::mem::take(&mut **comments) } else { NodeComments::default() };
        [foot, after, below].iter().for_each(|lines| self.queue_lines(lines, self.top.indent));
    }

    pub(super) fn close_comments(&mut self) {
        if let Some(Some(comments)) = self.pending.open.pop() {
            self.queue_beside(&comments.after, self.below_column());
            self.queue_lines(&comments.below, self.below_column());
        }
    }

    /// Ends the line with the comments that wait for that.
    pub(super) fn write_pending(&mut self) {
        let (pending, canvas) = (&mut self.pending, &mut self.canvas);
        if !pending.beside.is_empty() {
            canvas.space();
            canvas.put(Ink::Comment, &pending.beside);
            self.prefix_end = None;
        }
        let (mut start, mut may_be_blank) =
            (0, !pending.keeps_blank_lines && (self.prefix_end != Some(0) || pending.follows_output));
        for (end, column) in pending.groups.drain(..) {
            for line in comment_lines(&pending.lines[std::mem::replace(&mut start, end)..end]) {
                if line.is_empty() && !may_be_blank {
                    continue;
                }
                may_be_blank = !line.is_empty();
                pending.follows_output |= may_be_blank;
                let indent = if line.is_empty() { 0 } else { column };
                if self.prefix_end.take() == Some(0) {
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
