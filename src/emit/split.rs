//! Writing one large document on several threads.
//!
//! The nodes are cut into runs that start at entries. For each run, a writer is first shown the
//! collections around it, and what it writes for those is thrown away.

use std::ops::{ControlFlow, Range};

use super::{Opening, Output, Previous, Printer, Style};
use crate::document::{Content, Cut, NodeId, Props, Tree, Visitor, Walk};
use crate::error::Result;
use crate::parallel::in_order;
use crate::parse::{Flags, Kind, Token};

pub const RUN_NODES: usize = if cfg!(test) { 4 } else { 8 << 10 };

/// A run of nodes, and the way down to its first one.
struct Run {
    nodes: Range<NodeId>,
    /// The collections around it, each after its key if it has one.
    lead: Vec<NodeId>,
}

/// Cuts a subtree before entries that are neither the first of their collection nor inside a key.
fn runs(tree: Tree<'_>, root: NodeId) -> Vec<Run> {
    /// Showing a writer the way down must stay cheap beside the run.
    const DEEPEST: usize = 64;
    let mut runs = vec![Run { nodes: tree.subtree(root), lead: Vec::new() }];
    let (mut lead, mut open) = (vec![root], vec![(root, 0)]);
    let (mut next, mut start) = (root + 1, root);
    while let Some(&(parent, lead_length)) = open.last() {
        if next == tree.past(parent) {
            lead.truncate(lead_length);
            open.pop();
            continue;
        }
        if next - start >= RUN_NODES && next > parent + 1 {
            runs.last_mut().into_iter().for_each(|last| last.nodes.end = next);
            runs.push(Run { nodes: next..tree.past(root), lead: lead.clone() });
            start = next;
        }
        let value = if tree.kind(parent) == Kind::Mapping { tree.past(next) } else { next };
        if tree.subtree(value).len() > RUN_NODES && value <= next + 1 && open.len() < DEEPEST {
            open.push((value, lead.len()));
            lead.extend(next..=value);
            next = value + 1;
        } else {
            next = tree.past(value);
        }
    }
    runs
}

struct Piece<'a> {
    walk: &'a Walk<'a>,
    run: &'a Run,
    is_last: bool,
}

impl Content for Piece<'_> {
    fn visit(self, visitor: &mut impl Visitor) -> Result<bool> {
        let (tree, mut open_ends) = (self.walk.tree(), Vec::new());
        for &id in &self.run.lead {
            visitor.node(tree.token(id), &tree.props(id))?;
            open_ends.extend((tree.past(id) > self.run.nodes.start).then(|| tree.past(id)));
        }
        if let Some(&innermost) = self.run.lead.last() {
            // An entry to stand for those before the run.
            for _ in 0..1 + usize::from(tree.kind(innermost) == Kind::Mapping) {
                visitor.node(Token::whole(Kind::Plain, Flags::empty(), "x"), &Props::NONE)?;
            }
            visitor.cut(Cut::Start);
        }
        self.walk.visit_run(self.run.nodes.clone(), open_ends, visitor)?;
        if !self.is_last {
            visitor.cut(Cut::End);
        }
        Ok(tree.shape.has_end_marker)
    }
}

#[derive(Default)]
struct Written {
    out: Output<'static>,
    outcome: Option<Result<Previous>>,
}

/// Writes the subtree of `root` as a document. `walk` must be linear.
pub fn document(
    printer: &mut Printer<'_, '_>,
    opening: Opening<'_>,
    walk: &Walk<'_>,
    root: NodeId,
    threads: usize,
) -> Result<()> {
    let runs = runs(walk.tree(), root);
    let (style, previous): (&Style, _) = (printer.style, printer.previous);
    let write = |number: usize, written: &mut Written| {
        written.out.reset();
        let mut apart = Printer { previous, ..Printer::new(std::mem::take(&mut written.out), style) };
        let outcome =
            apart.document(opening, Piece { walk, run: &runs[number], is_last: number + 1 == runs.len() });
        *written = Written { outcome: Some(outcome.map(|()| apart.previous)), out: apart.out };
    };
    let outcome = in_order(threads, runs.len(), &write, |written| {
        let outcome = written.outcome.take().transpose().and_then(|previous| {
            printer.previous = previous.unwrap_or_default();
            printer.out.write(written.out.cut_bytes())
        });
        outcome.map_or_else(ControlFlow::Break, ControlFlow::Continue)
    });
    outcome.break_value().map_or(Ok(()), Err)
}
