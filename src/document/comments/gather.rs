//! Finding comments in the gaps between spans, and deciding which node each is about.

use super::{Comments, Line, Notes, is_header_line};
use crate::document::{NodeId, ROOT, Shape, Tree};
use crate::input::{BOM, Lines};
use crate::parse::{Flags, Kind};
use crate::scan::{self, LINE_BREAK};

impl Shape {
    pub fn with_comments(self, text: &str) -> Self {
        let tree = Tree { text, shape: &self };
        let (comments, open, closed) = Default::default();
        let mut gatherer = Gatherer { tree, comments, read: 0, open, closed, last: Last::Nothing };
        tree.subtree(ROOT).for_each(|id| gatherer.node(id));
        Self { comments: gatherer.finish(), ..self }
    }
}

/// The comment lines of a text that holds nothing else.
pub fn lines_of(text: &str) -> Vec<Line> {
    let mut lines = Vec::new();
    remarks(text, 0, text.len()).0.into_iter().for_each(|remark| remark.add_to(&mut lines));
    lines
}

/// A comment as it was found.
struct Remark {
    text: String,
    offset: usize,
    /// `None` if something precedes it on its line.
    column: Option<usize>,
    follows_blank: bool,
}

impl Remark {
    fn add_to(self, lines: &mut Vec<Line>) {
        lines.extend(self.follows_blank.then_some(Line::Blank));
        lines.push(Line::Comment(self.text));
    }
}

/// The comments between two tokens, and whether a blank line follows the last of them. Only
/// indicators, markers and properties lie in between, and a `#` in those follows no blank.
fn remarks(text: &str, start: usize, end: usize) -> (Vec<Remark>, bool) {
    let bytes = text.as_bytes();
    let (mut found, mut follows_blank, mut at) = (Vec::new(), false, start);
    while at < end {
        let line_end = scan::find(&bytes[..end], at, LINE_BREAK);
        let is_whole = at == 0 || at > start;
        let line = if is_whole { text[at..line_end].trim_start_matches(BOM) } else { &text[at..line_end] };
        let hash = line
            .match_indices('#')
            .map(|(hash, _)| hash)
            .find(|&hash| hash == 0 || line.as_bytes()[hash - 1] <= b' ');
        let hash = if is_whole && line.starts_with(crate::parse::OPENCV_HEADER) { Some(0) } else { hash };
        if let Some(hash) = hash {
            let column = (is_whole && line[..hash].trim_ascii().is_empty()).then_some(hash);
            found.push(Remark {
                text: line[hash..].trim_ascii_end().to_owned(),
                offset: at,
                column,
                follows_blank,
            });
            follows_blank = false;
        } else if is_whole && line_end < end && line.trim_ascii().is_empty() {
            follows_blank = true;
        }
        at = line_end + if bytes[line_end..].starts_with(b"\r\n") { 2 } else { 1 };
    }
    (found, follows_blank)
}

/// The last token before a gap.
#[derive(Clone, Copy)]
enum Last {
    Nothing,
    Leaf(NodeId),
    Opened(NodeId),
    Closed(NodeId),
}

struct Open {
    id: NodeId,
    /// The first node of the entry being read.
    entry: NodeId,
    children: usize,
}

struct Gatherer<'a> {
    tree: Tree<'a>,
    comments: Comments,
    /// The end of the last token.
    read: usize,
    open: Vec<Open>,
    /// Block collections that ended with the last token, the innermost first.
    closed: Vec<NodeId>,
    last: Last,
}

impl Gatherer<'_> {
    fn notes(&mut self, id: NodeId) -> &mut Notes {
        self.comments.notes.entry(id).or_default()
    }

    fn take_gap(&mut self, end: usize) -> (Vec<Remark>, bool) {
        let start = self.read.min(end);
        self.read = self.read.max(end);
        remarks(self.tree.text, start, end)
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
            self.open.push(Open { id, entry: id, children: 0 });
            self.read += usize::from(self.has_brackets(id));
            self.last = Last::Opened(id);
            return;
        }
        if token.kind().is_block_scalar() || token.has(Flags::EMPTY) {
            let end =
                if token.has(Flags::EMPTY) { token.event.end } else { tree.text.line_end(token.event.start) };
            self.attach_to_leaf(id, remarks(tree.text, token.event.start, end).0);
            self.read = end;
        }
        self.read = self.read.max(token.event.end);
        self.last = Last::Leaf(id);
    }

    fn has_brackets(&self, id: NodeId) -> bool {
        self.tree.has(id, Flags::FLOW) && !self.tree.has(id, Flags::BRACELESS)
    }

    fn attach_to_leaf(&mut self, id: NodeId, remarks: Vec<Remark>) {
        for remark in remarks {
            let notes = self.notes(id);
            if remark.column.is_none() && notes.beside.is_none() && notes.below.is_empty() {
                notes.beside = Some(remark.text);
            } else {
                remark.add_to(&mut notes.below);
            }
        }
    }

    /// Closes the collections that end before node `id`.
    fn close_before(&mut self, id: NodeId) {
        while let Some(open) = self.open.pop_if(|open| self.tree.past(open.id) <= id) {
            if self.has_brackets(open.id) {
                let end = self.tree.span(open.id).end;
                let (mut found, _) = self.take_gap(end);
                self.give_to_last(&mut found, usize::MAX);
                found.into_iter().for_each(|remark| remark.add_to(&mut self.notes(open.id).foot));
                self.last = Last::Closed(open.id);
            } else if !self.tree.has(open.id, Flags::FLOW) {
                self.closed.push(open.id);
            }
        }
    }

    /// Gives what came before a gap the comments that are about it: one on its line, and those
    /// indented further than `next_column`.
    fn give_to_last(&mut self, found: &mut Vec<Remark>, next_column: usize) {
        let mut found_in_order = std::mem::take(found).into_iter().peekable();
        // Lines can be long, so their ends and starts are looked for only when a comment needs them.
        let is_on_last_line = |remark: &Remark| {
            remark.column.is_none() && remark.offset <= self.tree.text.line_end(self.last_end())
        };
        if let Some(remark) = found_in_order.next_if(is_on_last_line) {
            match self.last {
                Last::Leaf(id) => self.attach_to_leaf(id, vec![remark]),
                Last::Opened(id) => self.notes(id).beside = Some(remark.text),
                Last::Closed(id) => self.notes(id).after = Some(remark.text),
                Last::Nothing => found.push(remark),
            }
        }
        let is_deeper = |remark: &Remark, column: usize| remark.column.is_some_and(|own| own > column);
        if let Last::Leaf(id) | Last::Closed(id) = self.last
            && found_in_order.peek().is_some_and(|remark| is_deeper(remark, next_column))
            && !self.tree.kind(id).is_block_scalar()
        {
            let own_column = self
                .closed
                .first()
                .map_or(next_column, |&parent| self.tree.text.column(self.tree.span(parent).start));
            while let Some(remark) = found_in_order.next_if(|remark| is_deeper(remark, own_column)) {
                remark.add_to(&mut self.notes(id).below);
            }
        }
        for id in std::mem::take(&mut self.closed) {
            if !found_in_order.peek().is_some_and(|remark| is_deeper(remark, next_column)) {
                break;
            }
            let column = self.tree.text.column(self.tree.span(id).start);
            while let Some(remark) =
                found_in_order.next_if(|remark| column > next_column && is_deeper(remark, column - 1))
            {
                remark.add_to(&mut self.notes(id).foot);
            }
        }
        found.extend(found_in_order);
    }

    fn last_end(&self) -> usize {
        match self.last {
            Last::Nothing => 0,
            Last::Leaf(id) | Last::Closed(id) => self.tree.span(id).end,
            Last::Opened(id) => self.tree.span(id).start,
        }
    }

    fn put_above(&mut self, id: NodeId, found: Vec<Remark>, ends_with_blank: bool) {
        if !found.is_empty() || ends_with_blank {
            let above = &mut self.notes(id).above;
            found.into_iter().for_each(|remark| remark.add_to(above));
            above.extend(ends_with_blank.then_some(Line::Blank));
        }
    }

    fn is_block_collection(&self, id: NodeId) -> bool {
        self.tree.kind(id).is_collection() && !self.tree.has(id, Flags::FLOW)
    }

    /// Comments up to the last blank line head the document. The rest are about its first entry.
    fn before_root(&mut self) {
        let tree = self.tree;
        let start = tree.span(ROOT).start;
        if tree.header().has_start_marker {
            let (found, ends_with_blank) = self.take_gap(tree.header().start_marker_offset);
            found.into_iter().for_each(|remark| remark.add_to(&mut self.comments.prologue));
            self.comments.prologue.extend(ends_with_blank.then_some(Line::Blank));
        }
        let (mut found, ends_with_blank) = self.take_gap(start);
        if !self.is_block_collection(ROOT) {
            return self.put_above(ROOT, found, ends_with_blank);
        }
        if found.first().is_some_and(|first| first.column.is_none()) {
            self.notes(ROOT).beside = Some(found.remove(0).text);
        }
        let pinned =
            found.iter().take_while(|remark| !remark.follows_blank && is_header_line(&remark.text)).count();
        if !tree.header().has_start_marker {
            found.drain(..pinned).for_each(|remark| remark.add_to(&mut self.comments.prologue));
        }
        let least_head = if tree.header().has_start_marker { pinned } else { 0 };
        let head = if ends_with_blank {
            found.len()
        } else {
            found.iter().rposition(|remark| remark.follows_blank).unwrap_or(least_head)
        };
        let mut about_first = found.split_off(head);
        let is_parted = ends_with_blank
            || about_first.first_mut().is_some_and(|first| std::mem::take(&mut first.follows_blank));
        if tree.header().has_start_marker || tree.outer_start(ROOT) == start {
            self.put_above(ROOT, found, is_parted);
        } else {
            found.into_iter().for_each(|remark| remark.add_to(&mut self.comments.prologue));
            self.comments.prologue.extend(is_parted.then_some(Line::Blank));
        }
        self.put_above(ROOT + 1, about_first, false);
    }

    /// The gap before a block collection, from its `:` or `-` on.
    fn open_block(&mut self, id: NodeId, mut found: Vec<Remark>, ends_with_blank: bool) {
        if found.first().is_some_and(|first| first.column.is_none()) {
            self.notes(id).beside = Some(found.remove(0).text);
        }
        self.put_above(id + 1, found, ends_with_blank);
    }

    fn before_value(&mut self, id: NodeId) {
        let (found, ends_with_blank) = self.take_gap(self.tree.span(id).start);
        if self.is_block_collection(id) {
            self.open_block(id, found, ends_with_blank);
        } else if let Some(open) = self.open.last() {
            self.put_above(open.entry, found, false);
        }
    }

    fn before_entry(&mut self, id: NodeId) {
        let tree = self.tree;
        let Some(parent) = self.open.last().map(|open| open.id) else { return };
        let start = tree.span(id).start;
        let is_block = !tree.has(parent, Flags::FLOW);
        // An item's gap holds its `-`: what follows that is about the item alone.
        let entry_start = if is_block { tree.entry_start(parent, id, self.read) } else { start };
        let (mut found, ends_with_blank) = self.take_gap(entry_start);
        if !found.is_empty() {
            self.give_to_last(
                &mut found,
                if is_block { self.tree.text.column(entry_start) } else { usize::MAX },
            );
        }
        self.put_above(id, found, ends_with_blank);

        self.read += usize::from(self.read < start);
        let (found, ends_with_blank) = self.take_gap(start);
        if self.is_block_collection(id) {
            self.open_block(id, found, ends_with_blank);
        } else {
            self.put_above(id, found, false);
        }
    }

    fn finish(mut self) -> Comments {
        self.close_before(NodeId::MAX);
        let (mut found, _) = self.take_gap(self.tree.text.len());
        self.give_to_last(&mut found, 0);
        let is_block = self.is_block_collection(ROOT);
        for remark in found {
            let notes = self.notes(ROOT);
            remark.add_to(if is_block { &mut notes.foot } else { &mut notes.below });
        }
        self.comments
    }
}
