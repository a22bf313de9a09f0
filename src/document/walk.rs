//! Showing a subtree to a writer, one node at a time.
//!
//! A plain walk runs straight through the array. Sorting, expanding aliases and leaving out empty
//! entries happen on the way too, so that no changed copy of the tree is ever made.

use std::ops::Range;

use super::relabel::{Labels, Visit};
use super::tree::{NodeId, ROOT, Tree};
use super::{MergeOrder, Props, Visitor};
use crate::error::Result;
use crate::parse::{Flags, Kind, Token};
use crate::scan::{self, Job, Scanner};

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
    pub fn new(tree: Tree<'a>, mut view: View) -> Self {
        view.resolves &= !(tree.shape.aliases.is_empty() && tree.shape.irregular_mappings.is_empty());
        let mut walk = Self { tree, view, hollow: Vec::new() };
        if view.strips_empty {
            walk.find_hollow_nodes();
        }
        walk
    }

    pub fn tree(&self) -> Tree<'a> {
        self.tree
    }

    /// Whether nodes come as they stand in the array, so that any run of them can be visited alone.
    pub fn is_linear(&self) -> bool {
        let shape = self.tree.shape;
        let needs_relabelling = shape.is_rearranged && !shape.aliases.is_empty();
        self.view == View::default() && shape.comments.is_empty() && !needs_relabelling
    }

    pub fn is_stripped(&self, id: NodeId) -> bool {
        self.hollow.get(id) == Some(&true)
    }

    pub fn visit(&self, root: NodeId, visitor: &mut impl Visitor) -> Result<()> {
        if self.is_linear() {
            return self.visit_run(self.tree.subtree(root), Vec::new(), visitor);
        }
        let may_misbind = !self.view.resolves && (self.view.sorts || self.tree.shape.is_rearranged);
        let mut labels = Labels::new(self.tree, root, may_misbind);
        if labels.needs_rehearsal() {
            self.visit_tasks(root, &mut labels, &mut Unseen)?;
            labels.settle_names();
        }
        self.visit_tasks(root, &mut labels, visitor)
    }

    /// Visits a run of nodes, inside collections that are already open and end at `open_ends`.
    pub fn visit_run(
        &self,
        run: Range<NodeId>,
        open_ends: Vec<NodeId>,
        visitor: &mut impl Visitor,
    ) -> Result<()> {
        scan::with_widest(Run { tree: self.tree, run, open_ends, visitor })
    }

    fn visit_tasks(&self, root: NodeId, labels: &mut Labels<'a>, visitor: &mut impl Visitor) -> Result<()> {
        let tree = self.tree;
        let mut tasks = vec![Task::Node { id: root, is_copy: false }];
        while let Some(task) = tasks.pop() {
            let Task::Node { id: place, is_copy } = task else {
                visitor.close()?;
                continue;
            };
            let notes = tree.notes(place).filter(|_| !is_copy);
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

/// A job only so that the writer inlined into it gets the wider stores.
struct Run<'a, V> {
    tree: Tree<'a>,
    run: Range<NodeId>,
    open_ends: Vec<NodeId>,
    visitor: &'a mut V,
}

impl<V: Visitor> Job for Run<'_, V> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(self, _: impl Scanner) -> Result<()> {
        let Self { tree, run, mut open_ends, visitor } = self;
        let mut innermost_end = open_ends.pop().unwrap_or(NodeId::MAX);
        for (&node, id) in tree.shape.nodes[run.clone()].iter().zip(run) {
            // The text of a large document has left the cache since it was parsed.
            scan::prefetch(tree.text.as_bytes(), node.start as usize + 2048);
            let token = tree.token_of(node);
            let outcome = if token.has(Flags::PROPS) {
                visit_labelled(tree, id, visitor)
            } else {
                visitor.node(token, &Props::NONE)
            };
            outcome.map_err(|error| error.or_at(tree.offset(id)))?;
            if node.kind.is_collection() {
                open_ends.push(innermost_end);
                innermost_end = id + node.size();
            }
            while innermost_end == id + 1 {
                visitor.close()?;
                innermost_end = open_ends.pop().unwrap_or(NodeId::MAX);
            }
        }
        Ok(())
    }
}

#[inline(never)]
fn visit_labelled(tree: Tree<'_>, id: NodeId, visitor: &mut impl Visitor) -> Result<()> {
    visitor.node(tree.token(id), &tree.props(id))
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
