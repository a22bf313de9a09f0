//! From the drafts of a join to an ordinary tree.
//!
//! If the join has dropped an anchor, its first alias is replaced by the
//! anchored value, and the later ones name that.

use std::ops::Range;

use hashbrown::{HashMap, HashSet};

use super::drafts::{Drafts, JoinedValue, Reached};
use crate::document::{Graft, NodeComments, NodeId, NodeTable, Tree};
use crate::text::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Placement {
    /// The value is at its own place, with its anchor and its comments.
    Own,
    /// It replaces an alias whose anchor was dropped, and has only its anchor.
    Stray,
    Copy,
}

enum BuildTask {
    Place(JoinedValue, Placement),
    Close(NodeId),
}

struct TreeBuilder<'a> {
    drafts: Drafts<'a>,
    graft: Graft<'a>,
    kept: Kept,
    /// The result's node for each value that an alias may name.
    homes: HashMap<JoinedValue, NodeId>,
    /// Each alias of the result, with the value that it names.
    aliases: Vec<(NodeId, JoinedValue)>,
}

pub fn lay_out(drafts: Drafts<'_>) -> Result<NodeTable> {
    let tree = drafts.tree;
    let kept = if drafts.has_aliases { Kept::find(&drafts) } else { Kept::default() };
    let mut layout =
        TreeBuilder { graft: Graft::new(tree), drafts, kept, homes: HashMap::new(), aliases: Vec::new() };
    let mut tasks = vec![BuildTask::Place(JoinedValue::Draft(Drafts::ROOT), Placement::Own)];
    while let Some(task) = tasks.pop() {
        match task {
            BuildTask::Place(slot, role) => layout.place(slot, role, &mut tasks)?,
            BuildTask::Close(id) => layout.graft.close(id),
        }
    }
    let mut table = layout.graft.finish();
    for (alias, named) in layout.aliases {
        layout.homes.get(&named).into_iter().for_each(|&home| table.bind(alias, home));
    }
    let broken_merge = Tree { text: tree.text, table: &table }.check_merges().err();
    match broken_merge.filter(|_| tree.check_merges().is_ok()) {
        Some(error) => Err(error.reworded(
            "the join replaces the mapping that is merged here with a value that `<<` cannot merge",
        )),
        None => Ok(table),
    }
}

/// The values that the result holds at their own place.
#[derive(Default)]
struct Kept {
    drafts: HashSet<usize>,
    /// Sorted subtrees.
    nodes: Vec<Range<NodeId>>,
}

impl Kept {
    fn find(drafts: &Drafts<'_>) -> Self {
        let (mut kept, mut pending) = (Self::default(), vec![JoinedValue::Draft(Drafts::ROOT)]);
        while let Some(slot) = pending.pop() {
            match slot {
                JoinedValue::Node(id) => kept.nodes.push(drafts.tree.subtree(id)),
                JoinedValue::Copy(_) => {}
                JoinedValue::Draft(id) => {
                    kept.drafts.insert(id);
                    pending.extend(drafts.children(slot));
                }
            }
        }
        kept.nodes.sort_by_key(|subtree| subtree.start);
        kept
    }

    fn contains(&self, slot: JoinedValue) -> bool {
        match slot {
            JoinedValue::Draft(id) => self.drafts.contains(&id),
            JoinedValue::Node(id) | JoinedValue::Copy(id) => {
                let before = &self.nodes[..self.nodes.partition_point(|subtree| subtree.start <= id)];
                before.last().is_some_and(|subtree| subtree.contains(&id))
            }
        }
    }
}

impl TreeBuilder<'_> {
    fn place(&mut self, slot: JoinedValue, role: Placement, tasks: &mut Vec<BuildTask>) -> Result<()> {
        let role = if matches!(slot, JoinedValue::Copy(_)) { Placement::Copy } else { role };
        let (tree, node, at) = (self.drafts.tree, self.drafts.node(slot), self.graft.next_id());
        let is_whole = !matches!(slot, JoinedValue::Draft(_)) && self.graft.try_subtree(node);
        if role == Placement::Copy {
            self.drafts.expansion.spend(node, if is_whole { tree.subtree(node).len() } else { 1 })?;
        }
        if is_whole {
            return Ok(());
        }
        if role == Placement::Own {
            self.keep_comments(slot);
        }

        if tree.follow(node) != node {
            let named = self.drafts.resolve(Reached { slot, is_shared: false }).slot;
            if self.kept.contains(named) || self.homes.contains_key(&named) {
                self.aliases.push((at, named));
                self.graft.node(node, None);
            } else {
                tasks.push(BuildTask::Place(named, Placement::Stray));
            }
            return Ok(());
        }

        let anchored =
            if let JoinedValue::Draft(id) = slot { self.drafts.get(id).anchored } else { Some(node) };
        self.graft.node(node, anchored.filter(|_| role != Placement::Copy));
        if role != Placement::Copy && self.drafts.has_aliases {
            self.homes.insert(slot, at);
        }
        if tree.kind(node).is_collection() {
            let inner = if role == Placement::Own { Placement::Own } else { Placement::Copy };
            tasks.push(BuildTask::Close(at));
            tasks.extend(
                self.drafts.children(slot).into_iter().rev().map(|child| BuildTask::Place(child, inner)),
            );
        }
        Ok(())
    }

    /// Gives the next node the comments of all that stood at its place or were merged into it.
    fn keep_comments(&mut self, slot: JoinedValue) {
        let (tree, own) = (self.drafts.tree, [self.drafts.node(slot)]);
        let commented =
            if let JoinedValue::Draft(id) = slot { &self.drafts.get(id).commented[..] } else { &own };
        let mut all = commented.iter().filter_map(|&id| tree.comments(id)).peekable();
        if all.peek().is_some() {
            let is_collection = tree.kind(own[0]).is_collection();
            self.graft.set_comments(
                all.fold(NodeComments::default(), |earlier, later| earlier.merged(later, is_collection)),
            );
        }
    }
}
