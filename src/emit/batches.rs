//! From one large document to its output, on several threads.
//!
//! The nodes are cut into batches that start at entries. For each batch, a writer is first shown the
//! collections around it, and what it writes for those is thrown away.

use std::ops::{ControlFlow, Range};

use super::{DocumentOpening, Output, Previous, Printer, Style};
use crate::document::{Cut, NodeId, Props, Visitable, Visitor, Walk, visit_alone};
use crate::runtime::parallel::{Threads, in_order};
use crate::syntax::{Flags, Kind, Token};
use crate::text::Result;

/// Consecutive entries that one thread writes.
#[derive(Default)]
struct EntryBatch {
    /// The collections around it, each after its key if it has one.
    ancestors: Vec<NodeId>,
    parts: Vec<BatchPart>,
    /// The nodes of its steps.
    size: usize,
    /// The first node of the batch that follows.
    next: Option<NodeId>,
}

enum BatchPart {
    /// Subtrees that are next to each other.
    Whole(Range<NodeId>),
    /// A collection that is cut, after its key if it has one.
    Open(Range<NodeId>),
    Close,
}

impl EntryBatch {
    fn add(&mut self, nodes: Range<NodeId>) {
        self.size += nodes.len();
        match self.parts.last_mut() {
            Some(BatchPart::Whole(last)) if last.end == nodes.start => last.end = nodes.end,
            _ => self.parts.push(BatchPart::Whole(nodes)),
        }
    }
}

/// Cuts a collection before entries that are neither the first of their collection nor inside a key.
fn batches<'a>(
    walk: &'a Walk<'_>,
    root: NodeId,
    batch_nodes: usize,
) -> impl Iterator<Item = EntryBatch> + 'a {
    /// Each batch repeats its ancestors, so collections deeper than this are not cut.
    const DEEPEST: usize = 64;
    let (tree, mut ancestors, mut open) = (walk.tree(), vec![root], vec![(walk.entries(root), 0)]);
    let mut current =
        Some(EntryBatch { parts: vec![BatchPart::Open(root..root + 1)], ..EntryBatch::default() });
    std::iter::from_fn(move || {
        let mut done = None;
        while let (None, Some(batch), Some((entries, ancestors_length))) =
            (&done, &mut current, open.last_mut())
        {
            let Some((first, value)) = entries.next() else {
                ancestors.truncate(*ancestors_length);
                batch.parts.push(BatchPart::Close);
                open.pop();
                continue;
            };
            if batch.size >= batch_nodes && !matches!(batch.parts.last(), Some(BatchPart::Open(_))) {
                batch.next = Some(first);
                done = Some(std::mem::replace(
                    batch,
                    EntryBatch { ancestors: ancestors.clone(), ..EntryBatch::default() },
                ));
            }
            if tree.subtree(value).len() > batch_nodes && value <= first + 1 && open.len() < DEEPEST {
                open.push((walk.entries(value), ancestors.len()));
                ancestors.extend(first..=value);
                batch.parts.push(BatchPart::Open(first..value + 1));
            } else {
                batch.add(first..tree.subtree_end(value));
            }
        }
        done.or_else(|| current.take())
    })
}

struct BatchContent<'a> {
    walk: &'a Walk<'a>,
    batch: EntryBatch,
}

impl Visitable for BatchContent<'_> {
    fn visit(self, visitor: &mut impl Visitor) -> Result<bool> {
        let tree = self.walk.tree();
        self.batch.ancestors.iter().try_for_each(|&id| visit_alone(&tree, id, visitor, &mut 0))?;
        if let Some(&innermost) = self.batch.ancestors.last() {
            // A dummy entry stands for those before the batch, so that the writer adds the right separator.
            for _ in 0..1 + usize::from(tree.kind(innermost) == Kind::Mapping) {
                visitor.node(Token::whole(Kind::Plain, Flags::empty(), "x"), &Props::NONE)?;
            }
            visitor.cut(Cut::Start);
        }
        for part in &self.batch.parts {
            match part {
                BatchPart::Whole(nodes) => self.walk.visit_subtrees(nodes.clone(), visitor)?,
                BatchPart::Open(nodes) => {
                    nodes.clone().try_for_each(|id| visit_alone(&tree, id, visitor, &mut 0))?
                }
                BatchPart::Close => visitor.close()?,
            }
        }
        if let Some(next) = self.batch.next {
            visitor.cut(Cut::End);
            visit_alone(&tree, next, visitor, &mut 0)?;
        }
        Ok(tree.table.has_end_marker)
    }
}

#[derive(Default)]
struct Written {
    out: Output<'static>,
    outcome: Option<Result<Previous>>,
}

/// Writes the subtree of `root` as a document. `walk` must be divisible.
pub fn write_document(
    printer: &mut Printer<'_, '_>,
    opening: DocumentOpening<'_>,
    walk: &Walk<'_>,
    root: NodeId,
    threads: Threads,
) -> Result<()> {
    let (style, previous): (&Style, _) = (printer.style, printer.previous);
    let write = |batch: EntryBatch, written: &mut Written| {
        written.out.reset();
        let mut apart = Printer { previous, ..Printer::new(std::mem::take(&mut written.out), style) };
        let outcome = apart.document(opening, BatchContent { walk, batch });
        *written = Written { outcome: Some(outcome.map(|()| apart.previous)), out: apart.out };
    };
    let outcome = in_order(threads.count(), batches(walk, root, threads.batch_nodes), &write, |written| {
        let outcome = written.outcome.take().transpose().and_then(|previous| {
            printer.previous = previous.unwrap_or_default();
            printer.out.write(written.out.cut_bytes())
        });
        outcome.map_or_else(ControlFlow::Break, ControlFlow::Continue)
    });
    outcome.break_value().map_or(Ok(()), Err)
}
