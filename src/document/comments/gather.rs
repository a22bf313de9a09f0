//! From a tree's gaps between tokens to a comment table: decides which node each comment is about.

use std::ops::Range;

use super::gap::{Comment, GapComments};
use super::is_header_line;
use crate::document::tree::comment_table::{
    ABOVE, AFTER, BELOW, BESIDE, CommentPlace, CommentTable, FOOT, Stored,
};
use crate::document::{NodeId, ROOT, Tree};
use crate::syntax::{Flags, Kind, OPENCV_HEADER};
use crate::text::Lines;

/// Adds the comments of a batch's gaps to `comments`, under the batch's own numbers for the nodes.
pub fn gather(tree: Tree<'_>, batch: &CommentBatch, comments: &mut CommentTable) {
    let (gap, closed, open, mut nodes) =
        (GapComments::default(), Vec::new(), batch.open.clone(), batch.nodes.clone());
    let mut gatherer =
        Gatherer { tree, batch, comments, gap, read: 0, open, closed, last: PreviousToken::Nothing };
    if nodes.start != ROOT
        && let Some(scalar) = nodes.next()
    {
        (gatherer.read, gatherer.last) = (tree.span(scalar).end, PreviousToken::Leaf(scalar));
    }
    nodes.for_each(|id| gatherer.node(id));
    if batch.nodes.end == tree.subtree_end(ROOT) {
        gatherer.finish();
    }
}

/// The last token before a gap.
#[derive(Clone, Copy)]
enum PreviousToken {
    Nothing,
    Leaf(NodeId),
    Opened(NodeId),
    Closed(NodeId),
}

#[derive(Clone)]
pub struct OpenCollection {
    pub id: NodeId,
    /// The first node of the entry being read.
    pub entry: NodeId,
    pub children: usize,
}

struct Gatherer<'a> {
    tree: Tree<'a>,
    batch: &'a CommentBatch,
    comments: &'a mut CommentTable,
    gap: GapComments<'a>,
    /// The end of the last token.
    read: usize,
    open: Vec<OpenCollection>,
    /// Block collections that ended with the last token, the innermost first.
    closed: Vec<NodeId>,
    last: PreviousToken,
}

fn is_deeper(comment: &Comment<'_>, column: usize) -> bool {
    comment.column.is_some_and(|own| own > column)
}

impl Gatherer<'_> {
    #[inline]
    fn add(&mut self, id: NodeId, place: CommentPlace, span: Range<usize>) {
        if !span.is_empty() {
            self.comments.add(self.tree.text, self.batch.number_of(id), place, Stored::span(span));
        }
    }

    /// Gives a node the next comments of the gap, as long as they are `wanted`.
    #[inline]
    fn add_lines(&mut self, id: NodeId, place: CommentPlace, wanted: impl Fn(&Comment<'_>) -> bool) {
        while let Some(comment) = self.gap.next_if(&wanted) {
            self.add_line(id, place, comment);
        }
    }

    fn add_line(&mut self, id: NodeId, place: CommentPlace, comment: Comment<'_>) {
        self.add(id, place, comment.blank_lines);
        self.add(id, place, comment.line);
    }

    #[inline]
    fn read_gap(&mut self, end: usize) {
        self.gap.read(self.tree.text, self.read.min(end)..end);
        self.read = self.read.max(end);
    }

    fn node(&mut self, id: NodeId) {
        let tree = self.tree;
        self.close_before(id);
        let is_value = self
            .open
            .last()
            .is_some_and(|open| tree.kind(open.id) == Kind::Mapping && open.children % 2 == 1);
        if id == ROOT {
            self.before_root();
        } else if is_value {
            self.before_value(id);
        } else {
            self.before_entry(id);
        }
        self.closed.clear();
        if let Some(open) = self.open.last_mut() {
            open.children += 1;
            open.entry = if is_value { open.entry } else { id };
        }

        let token = tree.token(id);
        if token.kind().is_collection() && !token.has(Flags::EMPTY) {
            self.open.push(OpenCollection { id, entry: id, children: 0 });
            self.read += usize::from(self.tree.has_brackets(id));
            self.last = PreviousToken::Opened(id);
            return;
        }
        if token.kind().is_block_scalar() || token.has(Flags::EMPTY) {
            let end =
                if token.has(Flags::EMPTY) { token.event.end } else { tree.text.line_end(token.event.start) };
            self.gap.read(tree.text, token.event.start..end);
            while let Some(comment) = self.gap.comments.pop_front() {
                self.attach_to_leaf(id, comment);
            }
            self.read = end;
        }
        self.read = self.read.max(token.event.end);
        self.last = PreviousToken::Leaf(id);
    }

    fn attach_to_leaf(&mut self, id: NodeId, comment: Comment<'_>) {
        let is_first = self
            .comments
            .of(self.tree.text, self.batch.number_of(id))
            .is_none_or(|comments| comments.beside.is_empty() && comments.below.is_empty());
        if comment.column.is_none() && is_first {
            self.add(id, BESIDE, comment.span());
        } else {
            self.add_line(id, BELOW, comment);
        }
    }

    /// Closes the collections that end before node `id`.
    #[inline]
    fn close_before(&mut self, id: NodeId) {
        while let Some(open) = self.open.pop_if(|open| self.tree.subtree_end(open.id) <= id) {
            if self.tree.has_brackets(open.id) {
                self.read_gap(self.tree.span(open.id).end);
                self.give_to_last(usize::MAX);
                self.add_lines(open.id, FOOT, |_| true);
                self.last = PreviousToken::Closed(open.id);
            } else if !self.tree.has(open.id, Flags::FLOW) {
                self.closed.push(open.id);
            }
        }
    }

    /// Gives what came before a gap the comments that are about it: one on its line, and those
    /// indented further than `next_column`.
    fn give_to_last(&mut self, next_column: usize) {
        let (tree, last) = (self.tree, self.last);
        // Lines can be long, so their ends and starts are looked for only when a comment needs them.
        let column_of = |id: NodeId| tree.text.column(tree.span(id).start);
        let is_beside = |end: usize| {
            move |comment: &Comment<'_>| comment.column.is_none() && comment.offset <= tree.text.line_end(end)
        };
        match last {
            PreviousToken::Leaf(id) => {
                if let Some(comment) = self.gap.next_if(is_beside(tree.span(id).end)) {
                    self.attach_to_leaf(id, comment);
                }
            }
            PreviousToken::Opened(id) => self.set(id, BESIDE, is_beside(tree.span(id).start)),
            PreviousToken::Closed(id) => self.set(id, AFTER, is_beside(tree.span(id).end)),
            PreviousToken::Nothing => {}
        }
        let has_deeper = |gap: &GapComments<'_>| {
            gap.comments.front().is_some_and(|comment| is_deeper(comment, next_column))
        };
        if let PreviousToken::Leaf(id) | PreviousToken::Closed(id) = last
            && has_deeper(&self.gap)
            && !tree.kind(id).is_block_scalar()
        {
            let own_column = self.closed.first().map_or(next_column, |&parent| column_of(parent));
            self.add_lines(id, BELOW, |comment| is_deeper(comment, own_column));
        }
        for at in 0..self.closed.len() {
            if !has_deeper(&self.gap) {
                break;
            }
            let (id, column) = (self.closed[at], column_of(self.closed[at]));
            self.add_lines(id, FOOT, |comment| column > next_column && is_deeper(comment, column - 1));
        }
        self.closed.clear();
    }

    /// Makes the gap's next comment the one of a node's line, if it is `wanted`.
    #[inline]
    fn set(&mut self, id: NodeId, place: CommentPlace, wanted: impl FnOnce(&Comment<'_>) -> bool) {
        if let Some(comment) = self.gap.next_if(wanted) {
            *place(self.comments.stored_for(self.batch.number_of(id))) = Stored::span(comment.span());
        }
    }

    /// Puts the rest of the gap above a node, with the blank line at its end.
    #[inline]
    fn put_above(&mut self, id: NodeId) {
        self.add_lines(id, ABOVE, |_| true);
        self.add(id, ABOVE, self.gap.blank_lines.clone());
    }

    /// Comments up to the last blank line head the document. The rest are about its first entry.
    fn before_root(&mut self) {
        let (tree, has_marker) = (self.tree, self.tree.header().has_start_marker);
        let start = tree.span(ROOT).start;
        if has_marker {
            self.read_gap(tree.header().start_marker_offset);
            self.comments.prologue = self.gap.take_lines(self.gap.comments.len());
            self.comments.prologue.extend(self.gap.ends_with_blank().then_some('\n'));
        }
        self.read_gap(start);
        // OpenCV's header is kept like a comment, but cannot follow a marker or an entry.
        let header = self.gap.comments.iter().rposition(|comment| comment.text.starts_with(OPENCV_HEADER));
        if let Some(at) = header {
            self.comments.prologue += &self.gap.take_lines(at + 1);
        }
        if !self.tree.is_block_collection(ROOT) {
            return self.put_above(ROOT);
        }
        self.set(ROOT, BESIDE, |comment| comment.column.is_none());
        let gap = &mut self.gap;
        let pinned =
            gap.comments.iter().rposition(|comment| is_header_line(comment.text)).map_or(0, |last| last + 1);
        if !has_marker {
            self.comments.prologue += &gap.take_lines(pinned);
        }
        let last_blank = gap.comments.iter().rposition(Comment::follows_blank);
        let least_head = if has_marker { pinned } else { 0 };
        let mut head = gap.take_lines(if gap.ends_with_blank() {
            gap.comments.len()
        } else {
            last_blank.unwrap_or(0).max(least_head)
        });
        if gap.ends_with_blank()
            || gap
                .comments
                .front_mut()
                .is_some_and(|first| !std::mem::take(&mut first.blank_lines).is_empty())
        {
            head.push('\n');
        }
        if !has_marker && tree.outer_start(ROOT) != start {
            self.comments.prologue += &head;
        } else if !head.is_empty() {
            self.comments.stored_for(ROOT).above = self.comments.keep(head);
        }
        self.add_lines(ROOT + 1, ABOVE, |_| true);
    }

    /// The gap from the `:` or `-` before a value. Its comments go above `entry`, unless the value is a block.
    #[inline]
    fn after_indicator(&mut self, value: NodeId, entry: NodeId) {
        self.read_gap(self.tree.span(value).start);
        if self.tree.is_block_collection(value) {
            self.set(value, BESIDE, |comment| comment.column.is_none());
            self.put_above(value + 1);
        } else {
            self.add_lines(entry, ABOVE, |_| true);
        }
    }

    fn before_value(&mut self, id: NodeId) {
        let (text, start) = (self.tree.text.as_bytes(), self.tree.span(id).start);
        if text.get(self.read..start) == Some(b": ") {
            self.read = start;
        } else {
            self.after_indicator(id, self.open.last().map_or(id, |open| open.entry));
        }
    }

    fn before_entry(&mut self, id: NodeId) {
        let tree = self.tree;
        let Some(parent) = self.open.last().map(|open| open.id) else { return };
        let (start, is_block) = (tree.span(id).start, !tree.has(parent, Flags::FLOW));
        // An item's gap holds its `-`: what follows that is about the item alone.
        let is_bare_key = tree.kind(parent) == Kind::Mapping
            && !tree.token(id).event.flags.intersects(Flags::EXPLICIT | Flags::PROPS);
        let is_at_start =
            !is_block || (is_bare_key && tree.kind(id).is_scalar() && !tree.token(id).is_absent());
        let entry_start = if is_at_start { start } else { tree.entry_start(parent, id, self.read) };
        self.read_gap(entry_start);
        if !self.gap.comments.is_empty() {
            self.give_to_last(if is_block { tree.text.column(entry_start) } else { usize::MAX });
        }
        self.put_above(id);
        if self.read < start {
            self.read += 1;
            self.after_indicator(id, id);
        }
    }

    fn finish(mut self) {
        self.close_before(NodeId::MAX);
        self.read_gap(self.tree.text.len());
        // OpenCV's header means nothing with no document after it, and cannot stand in this one.
        self.gap.comments.retain(|comment| !comment.text.starts_with(OPENCV_HEADER));
        self.give_to_last(0);
        self.add_lines(ROOT, if self.tree.is_block_collection(ROOT) { FOOT } else { BELOW }, |_| true);
    }
}

/// Consecutive nodes whose comments one thread gathers.
#[derive(Default)]
pub struct CommentBatch {
    /// Unless the first is the root, it is the scalar that ended the batch before.
    pub nodes: Range<NodeId>,
    /// The collections around the first node, the outermost first.
    pub open: Vec<OpenCollection>,
}

impl CommentBatch {
    /// A node's number in the batch's own comments, where the open collections come first.
    #[inline]
    pub fn number_of(&self, id: NodeId) -> usize {
        match id.checked_sub(self.nodes.start) {
            Some(offset) => self.open.len() + offset,
            None => self.open.partition_point(|open| open.id < id),
        }
    }

    pub(super) fn node_at(&self, number: usize) -> NodeId {
        self.open.get(number).map_or_else(|| self.nodes.start + number - self.open.len(), |open| open.id)
    }
}
