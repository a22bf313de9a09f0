//! From a subtree to calls of a [`Visitor`], one node at a time.
//!
//! A plain walk runs straight through the array. Sorting, expanding aliases and leaving out empty
//! entries happen on the way too, so that no changed copy of the tree is ever made.

use std::borrow::Cow;
use std::ops::Range;

use super::anchor_names::{AnchorNames, Visit};
use super::fast_path::visit_range;
use super::sorted::{sorted_pairs, visit_sorted};
use crate::document::tree::nodes::Tree;
use crate::document::tree::records::{NodeId, ROOT};
use crate::document::{MergeOrder, Pair, Props, Visitor};
use crate::syntax::{Flags, Kind, Token};
use crate::text::Result;

/// How a tree differs from its source when it is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct WalkOptions {
    /// Aliases and merge keys are expanded.
    pub resolves: bool,
    pub sorts: bool,
    /// Entries whose value holds no text are left out.
    pub strips_empty: bool,
}

pub struct Walk<'a> {
    tree: Tree<'a>,
    options: WalkOptions,
    /// Under `strips_empty`, whether each node holds no text.
    is_textless: Vec<bool>,
    /// Under `resolves`, the mappings with a `<<`, in order.
    merging: Cow<'a, [NodeId]>,
}

#[derive(Clone, Copy)]
enum WalkTask {
    Close,
    /// A copy is what an alias or a merge key expands to. It has no anchors and no comments.
    Node {
        id: NodeId,
        is_copy: bool,
    },
}

impl<'a> Walk<'a> {
    /// A walk that resolves must first be admitted by an [`crate::document::Expansion`].
    #[inline]
    pub fn new(tree: Tree<'a>, mut options: WalkOptions) -> Self {
        let merging = if options.resolves { mappings_with_merges(tree) } else { &[] };
        options.resolves &= tree.has_aliases() || !merging.is_empty();
        let mut walk = Self { tree, options, is_textless: Vec::new(), merging: merging.into() };
        if options.strips_empty {
            walk.find_textless_nodes();
        }
        walk
    }

    /// The same walk, as if each collection had a `<<`, which turns off the fast path.
    #[cfg(test)]
    pub fn node_by_node(self) -> Self {
        Self { merging: self.tree.subtree(ROOT).collect(), ..self }
    }

    pub fn tree(&self) -> Tree<'a> {
        self.tree
    }

    /// Whether each node is written as it is, whatever came before it.
    fn keeps_nodes(&self) -> bool {
        let (table, options) = (self.tree.table, self.options);
        let may_move_anchors = (table.is_rearranged || options.sorts) && !table.aliases.is_empty();
        !options.resolves && !options.strips_empty && !may_move_anchors
    }

    /// [`Walk::keeps_nodes`] for one collection, since most of a document with aliases has none.
    fn keeps_subtree(&self, id: NodeId, is_copy: bool) -> bool {
        let tree = self.tree;
        let next_merging = self.merging.get(self.merging.partition_point(|&mapping| mapping < id));
        let has_merges = next_merging.is_some_and(|&mapping| mapping < tree.subtree_end(id));
        let keeps_properties = (self.options.resolves && !is_copy) || tree.properties_in(id).is_empty();
        let keeps_comments = !is_copy || tree.table.comments.is_empty();
        !self.options.strips_empty
            && !has_merges
            && tree.aliases_in(id).is_empty()
            && keeps_properties
            && keeps_comments
    }

    /// Whether batches of entries can be written independently, on several threads.
    pub fn is_divisible(&self) -> bool {
        // Each batch writes the comments of the collections around it again, so they must be short.
        self.keeps_nodes() && self.tree.table.comments.are_no_longer_than(64 << 10)
    }

    /// The first node and the value of each entry or item, in the order of a walk that [`Walk::is_divisible`].
    pub fn entries(&self, collection: NodeId) -> Box<dyn Iterator<Item = Pair> + 'a> {
        let tree = self.tree;
        match tree.kind(collection) {
            Kind::Mapping if self.options.sorts => Box::new(sorted_pairs(tree, collection).into_iter()),
            Kind::Mapping => Box::new(tree.pairs(collection)),
            _ => Box::new(tree.children(collection).map(|item| (item, item))),
        }
    }

    pub fn is_stripped(&self, id: NodeId) -> bool {
        self.is_textless.get(id) == Some(&true)
    }

    pub fn visit(&self, root: NodeId, visitor: &mut impl Visitor) -> Result<()> {
        if self.keeps_nodes() {
            return self.visit_subtrees(self.tree.subtree(root), visitor);
        }
        let may_misbind = !self.options.resolves && (self.options.sorts || self.tree.table.is_rearranged);
        let mut names = AnchorNames::new(self.tree, root, may_misbind);
        if names.needs_dry_run() {
            self.visit_tasks(root, &mut names, &mut DryRun)?;
            names.settle_names();
        }
        self.visit_tasks(root, &mut names, visitor)
    }

    /// Visits subtrees that are next to each other. Only the order of their entries may change.
    pub fn visit_subtrees(&self, nodes: Range<NodeId>, visitor: &mut impl Visitor) -> Result<()> {
        if self.options.sorts {
            visit_sorted(self.tree, nodes, visitor)
        } else {
            visit_range(self.tree, nodes, visitor)
        }
    }

    fn visit_tasks(
        &self,
        root: NodeId,
        names: &mut AnchorNames<'a>,
        visitor: &mut impl Visitor,
    ) -> Result<()> {
        let tree = self.tree;
        let mut tasks = vec![WalkTask::Node { id: root, is_copy: false }];
        while let Some(task) = tasks.pop() {
            let WalkTask::Node { id: place, is_copy } = task else {
                visitor.close()?;
                continue;
            };
            if tree.subtree(place).len() > 1 && self.keeps_subtree(place, is_copy) {
                self.visit_subtrees(tree.subtree(place), visitor)?;
                continue;
            }
            let comments = tree.comments(place);
            let comments = comments.as_ref().filter(|_| !is_copy);
            let (id, anchor, is_copy) = if self.options.resolves {
                let id = tree.resolve(place)?;
                let is_copy = is_copy || id != place;
                (id, tree.props(id).anchor.filter(|_| !is_copy), is_copy)
            } else {
                match names.visit(place) {
                    Visit::Node(id, anchor) => (id, anchor, false),
                    Visit::Alias(written) => {
                        let alias = Token::whole(Kind::Alias, Flags::empty(), &written);
                        visitor.node(alias, &Props { comments, ..Props::NONE })?;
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
                tasks.push(WalkTask::Close);
                let first = tasks.len();
                self.queue_children(id, is_copy, &mut tasks)?;
                tasks[first..].reverse();
                token.event.flags.set(Flags::EMPTY, tasks.len() == first);
            }
            let props = Props { anchor, tag: tree.props(id).tag, comments };
            visitor.node(token, &props).map_err(|error| error.or_at(tree.offset(place)))?;
        }
        Ok(())
    }

    fn queue_children(&self, parent: NodeId, is_copy: bool, tasks: &mut Vec<WalkTask>) -> Result<()> {
        let tree = self.tree;
        if tree.kind(parent) == Kind::Sequence {
            tasks.extend(tree.children(parent).map(|id| WalkTask::Node { id, is_copy }));
            return Ok(());
        }
        let mut pairs = if self.options.resolves {
            tree.merged_pairs(parent, MergeOrder::Reversed)?
        } else {
            tree.pairs(parent).collect()
        };
        pairs.retain(|&(_, value)| !self.is_stripped(value));
        if self.options.sorts {
            tree.sort_pairs(&mut pairs, self.options.resolves);
        }
        for (key, value) in pairs {
            let is_copy = is_copy || !tree.subtree(parent).contains(&key);
            tasks.extend([key, value].map(|id| WalkTask::Node { id, is_copy }));
        }
        Ok(())
    }

    fn find_textless_nodes(&mut self) {
        let tree = self.tree;
        self.is_textless = vec![false; tree.subtree_end(ROOT)];
        for id in tree.children_first() {
            self.is_textless[id] = match tree.kind(id) {
                Kind::Alias => self.options.resolves && self.is_textless[tree.follow(id)],
                Kind::Sequence => tree.children(id).all(|item| self.is_textless[item]),
                Kind::Mapping => tree.pairs(id).all(|(_, value)| self.is_textless[value]),
                _ => tree.token(id).text().is_empty(),
            };
        }
    }
}

fn mappings_with_merges(tree: Tree<'_>) -> &[NodeId] {
    if tree.table.irregular_mappings.is_empty() {
        return &[];
    }
    tree.caches()
        .mappings_with_merges
        .get_or_init(|| tree.irregular_mappings_where(|id| tree.has(id, Flags::MERGES)))
}

struct DryRun;

impl Visitor for DryRun {
    fn node(&mut self, _: Token<'_>, _: &Props<'_>) -> Result<()> {
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        Ok(())
    }
}
