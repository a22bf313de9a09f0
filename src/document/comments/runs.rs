//! Gathering the comments of a large document on several threads.
//!
//! The nodes are cut into runs at plain scalars. After such a scalar no comment is left over, so a gatherer
//! needs to know only the collections around it.

use std::ops::{ControlFlow, Range};

use super::Comments;
use super::gather::{Open, gather};
use crate::document::{NodeId, ROOT, Shape, Tree};
use crate::input::Growable;
use crate::parallel::{Threads, in_order};
use crate::parse::Kind;

const RUN_NODES: usize = if cfg!(test) { 3 } else { 4 << 10 };

#[derive(Default)]
pub struct Run {
    /// Unless the first is the root, it is the scalar that ended the run before.
    pub nodes: Range<NodeId>,
    /// The collections around the first node, the outermost first.
    pub open: Vec<Open>,
}

impl Run {
    /// A node's number in the run's own comments, where the open collections come first.
    #[inline(always)]
    pub fn number_of(&self, id: NodeId) -> usize {
        match id.checked_sub(self.nodes.start) {
            Some(offset) => self.open.len() + offset,
            None => self.open.partition_point(|open| open.id < id),
        }
    }

    fn node_at(&self, number: usize) -> NodeId {
        self.open.get(number).map_or_else(|| self.nodes.start + number - self.open.len(), |open| open.id)
    }
}

impl Shape {
    pub fn with_comments(self, text: &str, threads: Threads) -> Self {
        let (tree, mut comments) = (Tree { text, shape: &self }, Comments::default());
        comments.counts.try_set_aside(self.nodes.len());
        if self.nodes.len() < 4 * RUN_NODES || threads.count() == 1 {
            gather(tree, &Run { nodes: tree.subtree(ROOT), open: Vec::new() }, &mut comments);
        } else {
            let gather_run = |run: Run, (own_run, own): &mut (Run, Comments)| {
                own.clear();
                gather(tree, &run, own);
                *own_run = run;
            };
            let _: ControlFlow<()> = in_order(threads.count(), runs(tree), &gather_run, |(run, own)| {
                comments.prologue += &own.prologue;
                comments.append(text, own, 0, |number| run.node_at(number));
                ControlFlow::Continue(())
            });
        }
        Self { comments, ..self }
    }
}

fn runs(tree: Tree<'_>) -> impl Iterator<Item = Run> {
    let (mut open, mut next, end) = (Vec::<Open>::new(), ROOT, tree.past(ROOT));
    std::iter::from_fn(move || {
        let (start, around) = (next.saturating_sub(1), (next < end).then(|| open.clone())?);
        // Copying the open collections must stay cheap beside the run.
        let least_end = start + RUN_NODES.max(open.len());
        while next < end {
            let id = next;
            while open.pop_if(|open| tree.past(open.id) <= id).is_some() {}
            if let Some(parent) = open.last_mut() {
                (parent.entry, parent.children) = (id, parent.children + 1);
            }
            next = tree.past(id);
            if next > least_end && next > id + 1 {
                open.push(Open { id, entry: id, children: 0 });
                next = id + 1;
            } else if next > least_end && tree.kind(id) == Kind::Plain && !tree.token(id).is_absent() {
                break;
            }
        }
        Some(Run { nodes: start..next, open: around })
    })
}
