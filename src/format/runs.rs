//! Laying out a large block collection on several threads.
//!
//! Each later entry starts a line, so the spacer's state there can be foreseen. A run of entries is laid
//! out from that state, and is taken only if the real spacer arrives in it.

use std::ops::{ControlFlow, Range};

use super::layout::Layout;
use super::spacer::{Column, Space, Spacer};
use crate::document::{NodeId, Tree};
use crate::parallel::in_order;

const RUN_NODES: usize = if cfg!(test) { 2 } else { 8 << 10 };
/// A collection of more nodes is cut into runs. An entry of more is in no run, so that it can be cut itself.
pub const MANY_NODES: usize = if cfg!(test) { 8 } else { 8 * RUN_NODES };

/// Neighbouring entries.
struct Run {
    nodes: Range<NodeId>,
    /// Where the first one's `-`, `?` or key stands.
    start: usize,
}

impl<'s> Layout<'_, '_, 's> {
    /// [`Layout::entries`] for all of `parent`, at whose start the spacer stands.
    #[inline(never)]
    pub fn entries_in_runs(&mut self, parent: NodeId, column: Column) {
        let Self { tree, steps, rules, block, threads, .. } = *self;
        let opening = self.spacer.fork();
        let lay_out = |run: Run, done: &mut Option<(Run, Spacer<'s>)>| {
            let mut spacer = opening.fork_at(run.start, done.take().map(|(_, spent)| spent));
            let mut layout = Layout { tree, spacer: &mut spacer, steps, rules, block, threads };
            layout.entries(parent, run.nodes.clone(), column);
            *done = Some((run, spacer));
        };
        let mut runs = runs(tree, parent).peekable();
        while runs.peek().is_some() {
            let small = std::iter::from_fn(|| runs.next_if(|run| run.nodes.len() <= MANY_NODES));
            let _: ControlFlow<()> = in_order(threads.count(), small, &lay_out, |done| {
                match done {
                    Some((run, spacer)) if self.arrives_as(&opening, run.start) => {
                        self.spacer.join(run.start, spacer)
                    }
                    Some((run, _)) => self.entries(parent, run.nodes.clone(), column),
                    None => {}
                }
                ControlFlow::Continue(())
            });
            if let Some(large) = runs.next() {
                self.entries(parent, large.nodes, column);
            }
        }
    }

    /// Moves to the next entry, if it is at `start`. Returns whether all stands there as at the `opening`.
    fn arrives_as(&mut self, opening: &Spacer<'_>, start: usize) -> bool {
        let is_next = self.tree.next_token(self.spacer.at) == start;
        if is_next {
            self.spacer.go_to(start, Space::AsWritten, opening.column().new);
        }
        is_next && self.spacer.is_aligned_with(opening)
    }
}

fn runs(tree: Tree<'_>, parent: NodeId) -> impl Iterator<Item = Run> {
    let (mut children, end) = (tree.children(parent).peekable(), tree.past(parent));
    let (mut next, mut previous_end) = (parent + 1, 0);
    std::iter::from_fn(move || {
        let first = Some(next).filter(|&first| first < end)?;
        let start = tree.entry_start(parent, first, previous_end);
        next = tree.entry_past(parent, first);
        while next < end.min(first + RUN_NODES) && tree.entry_past(parent, next) - first <= MANY_NODES {
            next = tree.entry_past(parent, next);
        }
        while let Some(child) = children.next_if(|&child| child < next) {
            previous_end = tree.span(child).end;
        }
        Some(Run { nodes: first..next, start })
    })
}
