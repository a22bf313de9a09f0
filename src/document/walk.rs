//! Showing a subtree to a writer, one node at a time.
//!
//! A plain walk runs straight through the array. Sorting, expanding aliases and leaving out empty
//! entries happen on the way too, so that no changed copy of the tree is ever made.

use std::ops::Range;

use super::relabel::{Labels, Visit};
use super::run::visit_run;
use super::sorted::{sorted_pairs, visit_sorted};
use super::tree::{NodeId, ROOT, Tree};
use super::{MergeOrder, Pair, Props, Visitor};
use crate::error::Result;
use crate::parse::{Flags, Kind, Token};

/// How a tree differs from its source when it is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct View {
    /// Aliases and merge keys are expanded.
    pub resolves: bool,
    pub sorts: bool,
    /// Entries whose value holds no text are left out.
    pub strips_empty: bool,
}

pub struct Walk<'a> {
    tree: Tree<'a>,
    view: View,
    /// Under `strips_empty`, whether each node holds no text.
    hollow: Vec<bool>,
    /// Under `resolves`, the mappings with a `<<`, in order.
    merging: Vec<NodeId>,
}

/// A step of the walk that may reorder.
#[derive(Clone, Copy)]
enum Task {
    Close,
    /// A copy is what an alias or a merge key expands to. It has no anchors and no comments.
    Node {
        id: NodeId,
        is_copy: bool,
    },
}

impl<'a> Walk<'a> {
    /// A walk that resolves must first be admitted by an [`super::Expansion`].
    #[inline]
    pub fn new(tree: Tree<'a>, mut view: View) -> Self {
        let merging = if view.resolves { mappings_with_merges(tree) } else { Vec::new() };
        view.resolves &= tree.has_aliases() || !merging.is_empty();
        let mut walk = Self { tree, view, hollow: Vec::new(), merging };
        if view.strips_empty {
            walk.find_hollow_nodes();
        }
        walk
    }

    /// The same walk, as if each collection had a `<<`, so that none is taken as a run.
    #[cfg(test)]
    pub fn node_by_node(self) -> Self {
        Self { merging: self.tree.subtree(ROOT).collect(), ..self }
    }

    pub fn tree(&self) -> Tree<'a> {
        self.tree
    }

    /// Whether each node is written as it is, whatever came before it.
    fn keeps_nodes(&self) -> bool {
        let (shape, view) = (self.tree.shape, self.view);
        let needs_relabelling = (shape.is_rearranged || view.sorts) && !shape.aliases.is_empty();
        !view.resolves && !view.strips_empty && !needs_relabelling
    }

    /// [`Walk::keeps_nodes`] for one collection, since most of a document with aliases has none.
    fn keeps_subtree(&self, id: NodeId, is_copy: bool) -> bool {
        let tree = self.tree;
        let next_merging = self.merging.get(self.merging.partition_point(|&mapping| mapping < id));
        let has_merges = next_merging.is_some_and(|&mapping| mapping < tree.past(id));
        let keeps_labels = (self.view.resolves && !is_copy) || tree.labels_in(id).is_empty();
        let keeps_comments = !is_copy || tree.shape.comments.is_empty();
        !self.view.strips_empty
            && !has_merges
            && tree.aliases_in(id).is_empty()
            && keeps_labels
            && keeps_comments
    }

    /// Whether any run of entries can be written alone.
    pub fn is_divisible(&self) -> bool {
        // The comments of the collections around a run are written again for each.
        self.keeps_nodes() && self.tree.shape.comments.are_no_longer_than(64 << 10)
    }

    /// The first node and the value of each entry or item, in the order of a walk that [`Walk::is_divisible`].
    pub fn entries(&self, collection: NodeId) -> Box<dyn Iterator<Item = Pair> + 'a> {
        let tree = self.tree;
        match tree.kind(collection) {
            Kind::Mapping if self.view.sorts => Box::new(sorted_pairs(tree, collection).into_iter()),
            Kind::Mapping => Box::new(tree.pairs(collection)),
            _ => Box::new(tree.children(collection).map(|item| (item, item))),
        }
    }

    pub fn is_stripped(&self, id: NodeId) -> bool {
        self.hollow.get(id) == Some(&true)
    }

    pub fn visit(&self, root: NodeId, visitor: &mut impl Visitor) -> Result<()> {
        if self.keeps_nodes() {
            return self.visit_subtrees(self.tree.subtree(root), visitor);
        }
        let may_misbind = !self.view.resolves && (self.view.sorts || self.tree.shape.is_rearranged);
        let mut labels = Labels::new(self.tree, root, may_misbind);
        if labels.needs_rehearsal() {
            self.visit_tasks(root, &mut labels, &mut Unseen)?;
            labels.settle_names();
        }
        self.visit_tasks(root, &mut labels, visitor)
    }

    /// Visits subtrees that are next to each other. Only the order of their entries may change.
    pub fn visit_subtrees(&self, nodes: Range<NodeId>, visitor: &mut impl Visitor) -> Result<()> {
        if self.view.sorts {
            visit_sorted(self.tree, nodes, visitor)
        } else {
            visit_run(self.tree, nodes, visitor)
        }
    }

    fn visit_tasks(&self, root: NodeId, labels: &mut Labels<'a>, visitor: &mut impl Visitor) -> Result<()> {
        let tree = self.tree;
        let mut tasks = vec![Task::Node { id: root, is_copy: false }];
        while let Some(task) = tasks.pop() {
            let Task::Node { id: place, is_copy } = task else {
                visitor.close()?;
                continue;
            };
            if tree.subtree(place).len() > 1 && self.keeps_subtree(place, is_copy) {
                self.visit_subtrees(tree.subtree(place), visitor)?;
                continue;
            }
            let notes = tree.notes(place);
            let notes = notes.as_ref().filter(|_| !is_copy);
            let (id, anchor, is_copy) = if self.view.resolves {
                let id = tree.resolve(place)?;
                let is_copy = is_copy || id != place;
                (id, tree.props(id).anchor.filter(|_| !is_copy), is_copy)
            } else {
                match labels.visit(place) {
                    Visit::Node(id, anchor) => (id, anchor, false),
                    Visit::Alias(written) => {
                        let alias = Token::whole(Kind::Alias, Flags::empty(), &written);
                        visitor.node(alias, &Props { notes, ..Props::NONE })?;
                        continue;
                    }
                }
            };
            let mut token = tree.token(id);
            // A key such as `a:` cannot be plain as a value, so writers must look at what has moved.
            if id != place && token.kind() == Kind::Plain {
                token.event.flags |= Flags::ENCODED;
            }
            if token.kind().is_collection() {
                tasks.push(Task::Close);
                let first = tasks.len();
                self.queue_children(id, is_copy, &mut tasks)?;
                tasks[first..].reverse();
                token.event.flags.set(Flags::EMPTY, tasks.len() == first);
            }
            let props = Props { anchor, tag: tree.props(id).tag, notes };
            visitor.node(token, &props).map_err(|error| error.or_at(tree.offset(place)))?;
        }
        Ok(())
    }

    fn queue_children(&self, parent: NodeId, is_copy: bool, tasks: &mut Vec<Task>) -> Result<()> {
        let tree = self.tree;
        if tree.kind(parent) == Kind::Sequence {
            tasks.extend(tree.children(parent).map(|id| Task::Node { id, is_copy }));
            return Ok(());
        }
        let mut pairs = if self.view.resolves {
            tree.merged_pairs(parent, MergeOrder::Reversed)?
        } else {
            tree.pairs(parent).collect()
        };
        pairs.retain(|&(_, value)| !self.is_stripped(value));
        if self.view.sorts {
            tree.sort_pairs(&mut pairs, self.view.resolves);
        }
        for (key, value) in pairs {
            let is_copy = is_copy || !tree.subtree(parent).contains(&key);
            tasks.extend([key, value].map(|id| Task::Node { id, is_copy }));
        }
        Ok(())
    }

    fn find_hollow_nodes(&mut self) {
        let tree = self.tree;
        self.hollow = vec![false; tree.past(ROOT)];
        for id in tree.children_first() {
            self.hollow[id] = match tree.kind(id) {
                Kind::Alias => self.view.resolves && self.hollow[tree.follow(id)],
                Kind::Sequence => tree.children(id).all(|item| self.hollow[item]),
                Kind::Mapping => tree.pairs(id).all(|(_, value)| self.hollow[value]),
                _ => tree.token(id).text().is_empty(),
            };
        }
    }
}

fn mappings_with_merges(tree: Tree<'_>) -> Vec<NodeId> {
    let irregular = tree.shape.irregular_mappings.iter().copied();
    let mut mappings: Vec<_> = irregular.filter(|&id| tree.has(id, Flags::MERGES)).collect();
    mappings.sort_unstable();
    mappings
}

/// The visitor of a rehearsal.
struct Unseen;

impl Visitor for Unseen {
    fn node(&mut self, _: Token<'_>, _: &Props<'_>) -> Result<()> {
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        Ok(())
    }
}
