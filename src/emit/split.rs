//! Writing one large document on several threads.
//!
//! The nodes are cut into runs that start at entries. For each run, a writer is first shown the
//! collections around it, and what it writes for those is thrown away.

use std::ops::{ControlFlow, Range};

use super::{Opening, Output, Previous, Printer, Style};
use crate::document::{Content, Cut, NodeId, Props, Visitor, Walk, visit_alone};
use crate::error::Result;
use crate::parallel::in_order;
use crate::parse::{Flags, Kind, Token};

pub const RUN_NODES: usize = if cfg!(test) { 4 } else { 8 << 10 };

/// A run of entries, and the way down to its first one.
#[derive(Default)]
struct Run {
    /// The collections around it, each after its key if it has one.
    lead: Vec<NodeId>,
    steps: Vec<Step>,
    /// The nodes of its steps.
    size: usize,
    /// The first node of the run that follows.
    next: Option<NodeId>,
}

enum Step {
    /// Subtrees that are next to each other.
    Whole(Range<NodeId>),
    /// A collection that is cut, after its key if it has one.
    Open(Range<NodeId>),
    Close,
}

impl Run {
    fn add(&mut self, nodes: Range<NodeId>) {
        self.size += nodes.len();
        match self.steps.last_mut() {
            Some(Step::Whole(last)) if last.end == nodes.start => last.end = nodes.end,
            _ => self.steps.push(Step::Whole(nodes)),
        }
    }
}

/// Cuts a collection before entries that are neither the first of their collection nor inside a key.
fn runs<'a>(walk: &'a Walk<'_>, root: NodeId) -> impl Iterator<Item = Run> + 'a {
    /// Showing a writer the way down must stay cheap beside the run.
    const DEEPEST: usize = 64;
    let (tree, mut lead, mut open) = (walk.tree(), vec![root], vec![(walk.entries(root), 0)]);
    let mut current = Some(Run { steps: vec![Step::Open(root..root + 1)], ..Run::default() });
    std::iter::from_fn(move || {
        let mut done = None;
        while let (None, Some(run), Some((entries, lead_length))) = (&done, &mut current, open.last_mut()) {
            let Some((first, value)) = entries.next() else {
                lead.truncate(*lead_length);
                run.steps.push(Step::Close);
                open.pop();
                continue;
            };
            if run.size >= RUN_NODES && !matches!(run.steps.last(), Some(Step::Open(_))) {
                run.next = Some(first);
                done = Some(std::mem::replace(run, Run { lead: lead.clone(), ..Run::default() }));
            }
            if tree.subtree(value).len() > RUN_NODES && value <= first + 1 && open.len() < DEEPEST {
                open.push((walk.entries(value), lead.len()));
                lead.extend(first..=value);
                run.steps.push(Step::Open(first..value + 1));
            } else {
                run.add(first..tree.past(value));
            }
        }
        done.or_else(|| current.take())
    })
}

struct Piece<'a> {
    walk: &'a Walk<'a>,
    run: Run,
}

impl Content for Piece<'_> {
    fn visit(self, visitor: &mut impl Visitor) -> Result<bool> {
        let tree = self.walk.tree();
        self.run.lead.iter().try_for_each(|&id| visit_alone(&tree, id, visitor, &mut 0))?;
        if let Some(&innermost) = self.run.lead.last() {
            // An entry to stand for those before the run.
            for _ in 0..1 + usize::from(tree.kind(innermost) == Kind::Mapping) {
                visitor.node(Token::whole(Kind::Plain, Flags::empty(), "x"), &Props::NONE)?;
            }
            visitor.cut(Cut::Start);
        }
        for step in &self.run.steps {
            match step {
                Step::Whole(nodes) => self.walk.visit_subtrees(nodes.clone(), visitor)?,
                Step::Open(nodes) => {
                    nodes.clone().try_for_each(|id| visit_alone(&tree, id, visitor, &mut 0))?
                }
                Step::Close => visitor.close()?,
            }
        }
        if let Some(next) = self.run.next {
            visitor.cut(Cut::End);
            visit_alone(&tree, next, visitor, &mut 0)?;
        }
        Ok(tree.shape.has_end_marker)
    }
}

#[derive(Default)]
struct Written {
    out: Output<'static>,
    outcome: Option<Result<Previous>>,
}

/// Writes the subtree of `root` as a document. `walk` must be divisible.
pub fn document(
    printer: &mut Printer<'_, '_>,
    opening: Opening<'_>,
    walk: &Walk<'_>,
    root: NodeId,
    threads: usize,
) -> Result<()> {
    let (style, previous): (&Style, _) = (printer.style, printer.previous);
    let write = |run: Run, written: &mut Written| {
        written.out.reset();
        let mut apart = Printer { previous, ..Printer::new(std::mem::take(&mut written.out), style) };
        let outcome = apart.document(opening, Piece { walk, run });
        *written = Written { outcome: Some(outcome.map(|()| apart.previous)), out: apart.out };
    };
    let outcome = in_order(threads, runs(walk, root), &write, |written| {
        let outcome = written.outcome.take().transpose().and_then(|previous| {
            printer.previous = previous.unwrap_or_default();
            printer.out.write(written.out.cut_bytes())
        });
        outcome.map_or_else(ControlFlow::Break, ControlFlow::Continue)
    });
    outcome.break_value().map_or(Ok(()), Err)
}
