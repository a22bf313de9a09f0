//! Laying out the drafts of a join as an ordinary tree.
//!
//! An alias whose anchor the join has dropped is a stray. The first such alias gives way to the
//! anchored value, and the later ones name that.

use std::ops::Range;

use hashbrown::{HashMap, HashSet};

use super::drafts::{Drafts, Reached, Slot};
use crate::document::{Graft, NodeId, Notes, Shape, Tree};
use crate::error::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// The value is at its own place, with its anchor and its comments.
    Own,
    /// It stands in for a stray alias, and has only its anchor.
    Stray,
    Copy,
}

enum Task {
    Place(Slot, Role),
    Close(NodeId),
}

struct Layout<'a> {
    drafts: Drafts<'a>,
    graft: Graft<'a>,
    kept: Kept,
    /// The result's node for each value that an alias may name.
    homes: HashMap<Slot, NodeId>,
    /// Each alias of the result, with the value that it names.
    aliases: Vec<(NodeId, Slot)>,
}

pub fn lay_out(drafts: Drafts<'_>) -> Result<Shape> {
    let tree = drafts.tree;
    let kept = if drafts.has_aliases { Kept::find(&drafts) } else { Kept::default() };
    let mut layout =
        Layout { graft: Graft::new(tree), drafts, kept, homes: HashMap::new(), aliases: Vec::new() };
    let mut tasks = vec![Task::Place(Slot::Draft(Drafts::ROOT), Role::Own)];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Place(slot, role) => layout.place(slot, role, &mut tasks)?,
            Task::Close(id) => layout.graft.close(id),
        }
    }
    let mut shape = layout.graft.finish();
    for (alias, named) in layout.aliases {
        layout.homes.get(&named).into_iter().for_each(|&home| shape.bind(alias, home));
    }
    let broken_merge = Tree { text: tree.text, shape: &shape }.check_merges().err();
    match broken_merge.filter(|_| tree.check_merges().is_ok()) {
        Some(error) => Err(error.reworded(
            "the join replaces the mapping that is merged here with a value that `<<` cannot merge",
        )),
        None => Ok(shape),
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
        let (mut kept, mut pending) = (Self::default(), vec![Slot::Draft(Drafts::ROOT)]);
        while let Some(slot) = pending.pop() {
            match slot {
                Slot::Node(id) => kept.nodes.push(drafts.tree.subtree(id)),
                Slot::Copy(_) => {}
                Slot::Draft(id) => {
                    kept.drafts.insert(id);
                    pending.extend(drafts.children(slot));
                }
            }
        }
        kept.nodes.sort_by_key(|subtree| subtree.start);
        kept
    }

    fn contains(&self, slot: Slot) -> bool {
        match slot {
            Slot::Draft(id) => self.drafts.contains(&id),
            Slot::Node(id) | Slot::Copy(id) => {
                let before = &self.nodes[..self.nodes.partition_point(|subtree| subtree.start <= id)];
                before.last().is_some_and(|subtree| subtree.contains(&id))
            }
        }
    }
}

impl Layout<'_> {
    fn place(&mut self, slot: Slot, role: Role, tasks: &mut Vec<Task>) -> Result<()> {
        let role = if matches!(slot, Slot::Copy(_)) { Role::Copy } else { role };
        let (tree, node, at) = (self.drafts.tree, self.drafts.node(slot), self.graft.next_id());
        let is_whole = !matches!(slot, Slot::Draft(_)) && self.graft.try_subtree(node);
        if role == Role::Copy {
            self.drafts.expansion.spend(node, if is_whole { tree.subtree(node).len() } else { 1 })?;
        }
        if is_whole {
            return Ok(());
        }
        if role == Role::Own {
            self.keep_comments(slot);
        }

        if tree.follow(node) != node {
            let named = self.drafts.resolve(Reached { slot, is_shared: false }).slot;
            if self.kept.contains(named) || self.homes.contains_key(&named) {
                self.aliases.push((at, named));
                self.graft.node(node, None);
            } else {
                tasks.push(Task::Place(named, Role::Stray));
            }
            return Ok(());
        }

        let anchored = if let Slot::Draft(id) = slot { self.drafts.get(id).anchored } else { Some(node) };
        self.graft.node(node, anchored.filter(|_| role != Role::Copy));
        if role != Role::Copy && self.drafts.has_aliases {
            self.homes.insert(slot, at);
        }
        if tree.kind(node).is_collection() {
            let inner = if role == Role::Own { Role::Own } else { Role::Copy };
            tasks.push(Task::Close(at));
            tasks.extend(self.drafts.children(slot).into_iter().rev().map(|child| Task::Place(child, inner)));
        }
        Ok(())
    }

    /// Gives the next node the comments of all that stood at its place or were merged into it.
    fn keep_comments(&mut self, slot: Slot) {
        let (tree, own) = (self.drafts.tree, [self.drafts.node(slot)]);
        let commented = if let Slot::Draft(id) = slot { &self.drafts.get(id).commented[..] } else { &own };
        let mut all = commented.iter().filter_map(|&id| tree.notes(id)).peekable();
        if all.peek().is_some() {
            let is_collection = tree.kind(own[0]).is_collection();
            self.graft.annotate(all.fold(Notes::default(), |notes, more| notes.merged(more, is_collection)));
        }
    }
}
