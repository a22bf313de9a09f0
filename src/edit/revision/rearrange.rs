//! Moving and deleting the entries of a document, once the new ones have been appended.
//!
//! Entries are known by their numbers here, since each pass parses the text anew. An entry moves as
//! text, with the comments above it, beside it and indented under it. Other comments, blank lines
//! and commas stay between the entries.

use std::ops::Range;

use super::comments::{end_with_comments, start_with_comments, start_with_json_comments};
use crate::document::{NodeId, ROOT, Tree};
use crate::edit::{Change, Entry, Splicer, Splices};
use crate::input::Lines;
use crate::parse::{Flags, Kind};
use crate::stack::deeper;

/// What happens to the entries of one collection, and inside them.
#[derive(Default)]
pub struct Rearrangement {
    /// For each position, the entry that comes there. Empty if none moves.
    order: Vec<usize>,
    /// The old entries keep their order, and new ones are put between them.
    only_inserts: bool,
    deleted: Vec<usize>,
    inner: Vec<(usize, Rearrangement)>,
}

impl Rearrangement {
    /// `sources` are the entries that are wanted, in order: an old one, or else the next appended one.
    /// Old entries that are not among them keep their positions.
    pub fn new(
        sources: &[Option<usize>],
        old_count: usize,
        deleted: Vec<usize>,
        mut inner: Vec<(usize, Self)>,
    ) -> Self {
        let mut appended = old_count..;
        let wanted: Vec<usize> =
            sources.iter().filter_map(|source| source.or_else(|| appended.next())).collect();
        let only_inserts = sources.iter().flatten().is_sorted();
        let mut order = Vec::new();
        if !wanted.is_sorted() {
            let mut positions = wanted.clone();
            positions.sort_unstable();
            order.extend(0..appended.start);
            positions.into_iter().zip(wanted).for_each(|(position, entry)| order[position] = entry);
        }
        inner.sort_by_key(|(entry, _)| *entry);
        Self { order, only_inserts, deleted, inner }
    }

    pub fn is_empty(&self) -> bool {
        self.order.is_empty() && self.deleted.is_empty() && self.inner.is_empty()
    }

    /// The splices that put all entries in order.
    pub fn reorder(&self, splicer: &Splicer<'_>) -> Splices {
        let mut splices = Splices::default();
        self.reorder_in(splicer, ROOT, &mut splices);
        splices.settle("\n");
        splices
    }

    fn reorder_in(&self, splicer: &Splicer<'_>, collection: NodeId, splices: &mut Splices) {
        if self.order.is_empty() && self.inner.is_empty() {
            return;
        }
        let entries = splicer.entries(collection);
        if self.order.len() != entries.len() {
            for (entry, inner) in
                self.inner.iter().filter_map(|(number, inner)| Some((entries.get(*number)?, inner)))
            {
                deeper(|| inner.reorder_in(splicer, entry.value, splices));
            }
            return;
        }
        let text_of = |number: usize, range: Range<usize>| {
            let mut own = Splices::default();
            if let Ok(at) = self.inner.binary_search_by_key(&number, |(entry, _)| *entry) {
                deeper(|| self.inner[at].1.reorder_in(splicer, entries[number].value, &mut own));
            }
            splicer.close_unterminated(entries[number].value, &mut own);
            own.settle("\n");
            let range = if own.is_empty() {
                range
            } else {
                range.start.min(own.reach().start)..range.end.max(own.reach().end)
            };
            own.pieces(splicer.tree.text, range).collect::<String>()
        };
        if splicer.tree.has(collection, Flags::FLOW) {
            self.reorder_flow(splicer.tree, &entries, text_of, splices);
        } else {
            self.reorder_block(splicer, &entries, text_of, splices);
        }
    }

    fn reorder_block(
        &self,
        splicer: &Splicer<'_>,
        entries: &[Entry],
        text_of: impl Fn(usize, Range<usize>) -> String,
        splices: &mut Splices,
    ) {
        let (tree, text) = (splicer.tree, splicer.tree.text);
        let (column, is_compact) = (text.column(entries[0].start), !text.starts_line(entries[0].start));
        let lines_of = |entry: &Entry| {
            let start = if text.starts_line(entry.start) {
                start_with_comments(text, entry.start)
            } else {
                entry.start
            };
            start..end_with_comments(text, entry.end, column + 1)
        };
        let chunks: Vec<Range<usize>> = entries.iter().map(lines_of).collect();
        let gap_before =
            |number: usize| text.get(chunks[number - 1].end..chunks[number].start).unwrap_or_default();
        // A block scalar that keeps its final line breaks would take in blank lines after it.
        let keeps_breaks = |entry: &Entry| {
            let last = tree.token(tree.past(entry.value) - 1);
            last.kind().is_block_scalar() && last.raw().bytes().take(3).any(|byte| byte == b'+')
        };

        let mut new = String::new();
        for (position, &number) in self.order.iter().enumerate() {
            if position > 0 {
                let owner = if !self.only_inserts {
                    position
                } else if number == 0 {
                    self.order[0]
                } else {
                    number
                };
                let is_blank = gap_before(owner).trim_ascii().is_empty();
                new += if is_blank && keeps_breaks(&entries[self.order[position - 1]]) {
                    splicer.detected.line_break
                } else {
                    gap_before(owner)
                };
            }
            let margin = if is_compact && number == 0 { " ".repeat(column) } else { String::new() };
            let lines = margin + &text_of(number, chunks[number].clone());
            new += if is_compact && position == 0 { lines.trim_start_matches(' ') } else { &lines };
        }
        let whole = chunks[0].start..chunks[chunks.len() - 1].end;
        let last = entries[self.order[entries.len() - 1]].value;
        if whole.end == text.len() && tree.kind(tree.past(last) - 1).is_block_scalar() {
            new += splicer.detected.line_break;
        }
        splices.replace(whole, new);
    }

    fn reorder_flow(
        &self,
        tree: Tree<'_>,
        entries: &[Entry],
        text_of: impl Fn(usize, Range<usize>) -> String,
        splices: &mut Splices,
    ) {
        let text = tree.text;
        let after_comma = |entry: &Entry| {
            Some(text.after_blanks(entry.end))
                .filter(|&at| text[at..].starts_with(','))
                .map_or(entry.end, |at| at + 1)
        };
        let has_own_lines =
            entries.iter().all(|entry| text.starts_line(entry.start) && tree.ends_line(after_comma(entry)));
        let above = |entry: &Entry| {
            let start = if tree.header().is_json { start_with_json_comments } else { start_with_comments };
            start(text, entry.start)..text.line_start(entry.start)
        };
        let beside = |entry: &Entry| {
            let at = after_comma(entry);
            at..if tree.comment_end(text.after_blanks(at)).is_some() { text.line_end(at) } else { at }
        };
        for (slot, &number) in entries.iter().zip(&self.order) {
            let entry = &entries[number];
            if has_own_lines {
                splices.replace(above(slot), &text[above(entry)]);
                splices.replace(beside(slot), &text[beside(entry)]);
            }
            splices.replace(slot.start..slot.end, text_of(number, entry.start..entry.end));
        }
    }

    /// The deletions in a tree whose entries have been put in order.
    pub fn deletions(&self, tree: Tree<'_>) -> Vec<Change<'static>> {
        let (mut changes, mut pending) = (Vec::new(), vec![(self, ROOT)]);
        while let Some((rearrangement, collection)) = pending.pop() {
            let is_mapping = tree.kind(collection) == Kind::Mapping;
            let mut firsts: Vec<NodeId> =
                tree.children(collection).step_by(1 + usize::from(is_mapping)).collect();
            if rearrangement.order.len() == firsts.len() {
                let by_position = firsts.clone();
                rearrangement
                    .order
                    .iter()
                    .zip(by_position)
                    .for_each(|(&number, first)| firsts[number] = first);
            }
            let mut deleted: Vec<NodeId> =
                rearrangement.deleted.iter().filter_map(|&number| firsts.get(number).copied()).collect();
            deleted.sort_unstable();
            changes.extend((!deleted.is_empty()).then_some(Change::Delete(collection, deleted)));
            let value_of = |first: NodeId| if is_mapping { tree.past(first) } else { first };
            pending.extend(
                rearrangement
                    .inner
                    .iter()
                    .filter_map(|(number, inner)| Some((inner, value_of(*firsts.get(*number)?)))),
            );
        }
        changes.sort_by_key(Change::node);
        changes
    }
}
