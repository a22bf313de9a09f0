//! Deciding which node each comment is about.

use std::ops::Range;

use super::gap::{Gap, Remark};
use super::runs::Run;
use super::{ABOVE, AFTER, BELOW, BESIDE, Comments, FOOT, Place, Stored, is_header_line, unread};
use crate::document::{NodeId, ROOT, Tree};
use crate::input::Lines;
use crate::parse::{Flags, Kind, OPENCV_HEADER};
use crate::scan;

/// Adds the comments of a run's gaps to `comments`, under the run's own numbers for the nodes.
pub fn gather(tree: Tree<'_>, run: &Run, comments: &mut Comments) {
    let (gap, closed, open, mut nodes) = (Gap::default(), Vec::new(), run.open.clone(), run.nodes.clone());
    let mut gatherer = Gatherer { tree, run, comments, gap, read: 0, open, closed, last: Last::Nothing };
    if nodes.start != ROOT
        && let Some(scalar) = nodes.next()
    {
        (gatherer.read, gatherer.last) = (tree.span(scalar).end, Last::Leaf(scalar));
    }
    nodes.for_each(|id| gatherer.node(id));
    if run.nodes.end == tree.past(ROOT) {
        gatherer.finish();
    }
}

/// The last token before a gap.
#[derive(Clone, Copy)]
enum Last {
    Nothing,
    Leaf(NodeId),
    Opened(NodeId),
    Closed(NodeId),
}

#[derive(Clone)]
pub struct Open {
    pub id: NodeId,
    /// The first node of the entry being read.
    pub entry: NodeId,
    pub children: usize,
}

struct Gatherer<'a> {
    tree: Tree<'a>,
    run: &'a Run,
    comments: &'a mut Comments,
    gap: Gap<'a>,
    /// The end of the last token.
    read: usize,
    open: Vec<Open>,
    /// Block collections that ended with the last token, the innermost first.
    closed: Vec<NodeId>,
    last: Last,
}

fn is_deeper(remark: &Remark<'_>, column: usize) -> bool {
    remark.column.is_some_and(|own| own > column)
}

impl Gatherer<'_> {
    #[inline(always)]
    fn add(&mut self, id: NodeId, place: Place, span: Range<usize>) {
        if !span.is_empty() {
            self.comments.add(self.tree.text, self.run.number_of(id), place, Stored::span(span));
        }
    }

    /// Gives a node the next comments of the gap, as long as they are `wanted`.
    #[inline(always)]
    fn add_lines(&mut self, id: NodeId, place: Place, wanted: impl Fn(&Remark<'_>) -> bool) {
        while let Some(remark) = self.gap.next_if(&wanted) {
            self.add_line(id, place, remark);
        }
    }

    fn add_line(&mut self, id: NodeId, place: Place, remark: Remark<'_>) {
        self.add(id, place, remark.blank_lines);
        self.add(id, place, remark.line);
    }

    #[inline(always)]
    fn read_gap(&mut self, end: usize) {
        self.gap.read(self.tree.text, self.read.min(end)..end);
        self.read = self.read.max(end);
    }

    fn node(&mut self, id: NodeId) {
        let tree = self.tree;
        // The text of a large document has left the cache since it was parsed.
        scan::prefetch(tree.text.as_bytes(), self.read + 1024);
        scan::prefetch(tree.text.as_bytes(), self.read + 1024 + 64);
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
            self.open.push(Open { id, entry: id, children: 0 });
            self.read += usize::from(self.tree.has_brackets(id));
            self.last = Last::Opened(id);
            return;
        }
        if token.kind().is_block_scalar() || token.has(Flags::EMPTY) {
            let end =
                if token.has(Flags::EMPTY) { token.event.end } else { tree.text.line_end(token.event.start) };
            self.gap.read(tree.text, token.event.start..end);
            while let Some(remark) = self.gap.remarks.pop_front() {
                self.attach_to_leaf(id, remark);
            }
            self.read = end;
        }
        self.read = self.read.max(token.event.end);
        self.last = Last::Leaf(id);
    }

    fn attach_to_leaf(&mut self, id: NodeId, remark: Remark<'_>) {
        let is_first = self
            .comments
            .of(self.tree.text, self.run.number_of(id))
            .is_none_or(|notes| notes.beside.is_empty() && notes.below.is_empty());
        if remark.column.is_none() && is_first {
            self.add(id, BESIDE, remark.span());
        } else {
            self.add_line(id, BELOW, remark);
        }
    }

    /// Closes the collections that end before node `id`.
    #[inline(always)]
    fn close_before(&mut self, id: NodeId) {
        while let Some(open) = self.open.pop_if(|open| self.tree.past(open.id) <= id) {
            if self.tree.has_brackets(open.id) {
                self.read_gap(self.tree.span(open.id).end);
                self.give_to_last(usize::MAX);
                self.add_lines(open.id, FOOT, |_| true);
                self.last = Last::Closed(open.id);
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
            move |remark: &Remark<'_>| remark.column.is_none() && remark.offset <= tree.text.line_end(end)
        };
        match last {
            Last::Leaf(id) => {
                if let Some(remark) = self.gap.next_if(is_beside(tree.span(id).end)) {
                    self.attach_to_leaf(id, remark);
                }
            }
            Last::Opened(id) => self.set(id, BESIDE, is_beside(tree.span(id).start)),
            Last::Closed(id) => self.set(id, AFTER, is_beside(tree.span(id).end)),
            Last::Nothing => {}
        }
        let has_deeper =
            |gap: &Gap<'_>| gap.remarks.front().is_some_and(|remark| is_deeper(remark, next_column));
        if let Last::Leaf(id) | Last::Closed(id) = last
            && has_deeper(&self.gap)
            && !tree.kind(id).is_block_scalar()
        {
            let own_column = self.closed.first().map_or(next_column, |&parent| column_of(parent));
            self.add_lines(id, BELOW, |remark| is_deeper(remark, own_column));
        }
        for at in 0..self.closed.len() {
            if !has_deeper(&self.gap) {
                break;
            }
            let (id, column) = (self.closed[at], column_of(self.closed[at]));
            self.add_lines(id, FOOT, |remark| column > next_column && is_deeper(remark, column - 1));
        }
        self.closed.clear();
    }

    /// Makes the gap's next comment the one of a node's line, if it is `wanted`.
    #[inline(always)]
    fn set(&mut self, id: NodeId, place: Place, wanted: impl FnOnce(&Remark<'_>) -> bool) {
        if let Some(remark) = self.gap.next_if(wanted) {
            *place(self.comments.stored_for(self.run.number_of(id))) = Stored::span(remark.span());
        }
    }

    /// Puts the rest of the gap above a node, with the blank line at its end.
    #[inline(always)]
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
            self.comments.prologue = self.gap.take_lines(self.gap.remarks.len());
            self.comments.prologue.extend(self.gap.ends_with_blank().then_some('\n'));
        }
        self.read_gap(start);
        // OpenCV's header is kept like a comment, but cannot follow a marker or an entry.
        let header = self.gap.remarks.iter().rposition(|remark| remark.text.starts_with(OPENCV_HEADER));
        if let Some(at) = header {
            self.comments.prologue += &self.gap.take_lines(at + 1);
        }
        if !self.tree.is_block_collection(ROOT) {
            return self.put_above(ROOT);
        }
        self.set(ROOT, BESIDE, |remark| remark.column.is_none());
        let gap = &mut self.gap;
        let pinned = gap
            .remarks
            .iter()
            .take_while(|remark| !remark.follows_blank() && is_header_line(remark.text))
            .count();
        if !has_marker {
            self.comments.prologue += &gap.take_lines(pinned);
        }
        let last_blank = gap.remarks.iter().rposition(Remark::follows_blank);
        let least_head = if has_marker { pinned } else { 0 };
        let mut head = gap.take_lines(if gap.ends_with_blank() {
            gap.remarks.len()
        } else {
            last_blank.unwrap_or(least_head)
        });
        if gap.ends_with_blank()
            || gap.remarks.front_mut().is_some_and(|first| !std::mem::take(&mut first.blank_lines).is_empty())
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
    #[inline(always)]
    fn after_indicator(&mut self, value: NodeId, entry: NodeId) {
        self.read_gap(self.tree.span(value).start);
        if self.tree.is_block_collection(value) {
            self.set(value, BESIDE, |remark| remark.column.is_none());
            self.put_above(value + 1);
        } else {
            self.add_lines(entry, ABOVE, |_| true);
        }
    }

    fn before_value(&mut self, id: NodeId) {
        let (tree, text, start) = (self.tree, self.tree.text.as_bytes(), self.tree.span(id).start);
        if text.get(self.read..start) == Some(b": ") {
            self.read = start;
        } else if tree.is_block_collection(id)
            && !tree.has(id, Flags::PROPS)
            && text.get(self.read) == Some(&b':')
            && let Some(lines) = unread::lines_between(text, self.read + 1, start)
        {
            self.add(id + 1, ABOVE, lines);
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
        if is_block
            && let Some(lines) = unread::lines_leading_to(tree.text.as_bytes(), self.read, entry_start)
        {
            self.add(id, ABOVE, lines);
            self.read = self.read.max(entry_start);
        } else {
            self.read_gap(entry_start);
            if !self.gap.remarks.is_empty() {
                self.give_to_last(if is_block { tree.text.column(entry_start) } else { usize::MAX });
            }
            self.put_above(id);
        }
        if self.read < start {
            self.read += 1;
            self.after_indicator(id, id);
        }
    }

    fn finish(mut self) {
        self.close_before(NodeId::MAX);
        self.read_gap(self.tree.text.len());
        // OpenCV's header means nothing with no document after it, and cannot stand in this one.
        self.gap.remarks.retain(|remark| !remark.text.starts_with(OPENCV_HEADER));
        self.give_to_last(0);
        self.add_lines(ROOT, if self.tree.is_block_collection(ROOT) { FOOT } else { BELOW }, |_| true);
    }
}
