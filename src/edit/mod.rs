//! Changing a document by splicing its text.
//!
//! An [`Edit`] or a join becomes a list of [`Change`]s to nodes. Each change becomes splices, and
//! the spliced text is parsed again and held against what the changes should have given.

mod action;
mod block;
mod flow;
mod fresh;
mod habits;
mod patch;
mod plan;
mod splice;
mod verify;

pub use action::Action;
use fresh::Fresh;
use habits::Habits;
pub use patch::patch;
pub use plan::Edit;
pub use splice::Splices;

use crate::document::{LoadOptions, NodeId, Owned, Parents, Tree};
use crate::error::{Error, Result};
use crate::input::Lines;
use crate::parse::{Flags, Kind};

enum Change<'a> {
    /// The node's anchor stays.
    Replace(NodeId, Fresh<'a>),
    /// Each addition is a collection of the same kind, with one entry.
    Extend(NodeId, Vec<Fresh<'a>>),
    /// The collection, and the first node of each entry to go, in order.
    Delete(NodeId, Vec<NodeId>),
}

impl Change<'_> {
    fn node(&self) -> NodeId {
        match *self {
            Self::Replace(node, _) | Self::Extend(node, _) | Self::Delete(node, _) => node,
        }
    }
}

/// The text of a document after some changes.
pub struct Rewritten {
    pub splices: Splices,
    /// The new text and its shape, if they were asked for.
    pub document: Option<Owned>,
}

/// What a rewrite needs to know beyond the document.
#[derive(Clone, Copy)]
pub struct Context {
    /// How the document was read, and so how the result must read.
    pub options: LoadOptions,
    pub alias_limit: u64,
    /// For a document of one line, which shows none of its own.
    pub line_break: &'static str,
    pub wants_document: bool,
}

/// Turns changes into splices.
struct Splicer<'a> {
    tree: Tree<'a>,
    parents: Parents<'a>,
    habits: Habits<'a>,
    splices: Splices,
    /// New text has no block scalars, since the lines after one can become part of it.
    is_cautious: bool,
}

/// One entry of a collection, from its `-`, `?` or key to the end of its value.
#[derive(Clone, Copy)]
struct Entry {
    first: NodeId,
    value: NodeId,
    start: usize,
    end: usize,
}

/// `changes` are sorted by node, and none lies inside a node that another removes.
fn rewrite(tree: Tree<'_>, changes: &[Change<'_>], context: Context) -> Result<Rewritten> {
    verify::check_anchors_survive(tree, changes)?;
    let attempt = |is_cautious: bool| {
        let habits = Habits::new(tree, context);
        let mut splicer =
            Splicer { tree, parents: Parents::new(tree), habits, splices: Splices::default(), is_cautious };
        // Where two changes add text at one offset, the deeper one's must come first.
        for change in changes.iter().rev() {
            splicer.change(change).map_err(|error| {
                error.with_offsets(|_| tree.offset(change.node())).or_at(tree.offset(change.node()))
            })?;
        }
        splicer.splices.settle(splicer.habits.line_break);
        let document = verify::verify(tree, changes, &splicer.splices, &splicer.habits, context)?;
        Ok(Rewritten { splices: splicer.splices, document })
    };
    attempt(false).or_else(|_: Error| attempt(true))
}

impl Splicer<'_> {
    fn change(&mut self, change: &Change<'_>) -> Result<()> {
        let (tree, node) = (self.tree, change.node());
        let is_flow = tree.has(node, Flags::FLOW);
        match change {
            Change::Replace(_, fresh) => match self.parents.of(node) {
                Some(parent) if tree.has(parent, Flags::FLOW) => {
                    self.replace_in_flow(Some(parent), node, fresh)
                }
                None if self.habits.is_json() => self.replace_in_flow(None, node, fresh),
                parent => self.replace_in_block(parent, node, fresh),
            },
            Change::Extend(_, additions) if is_flow => self.extend_flow(node, additions),
            Change::Extend(_, additions) => self.extend_block(node, additions),
            Change::Delete(_, doomed) => {
                let entries = self.entries(node);
                let is_doomed: Vec<bool> =
                    entries.iter().map(|entry| doomed.binary_search(&entry.first).is_ok()).collect();
                if is_flow {
                    self.delete_in_flow(node, &entries, &is_doomed)
                } else {
                    self.delete_in_block(node, &entries, &is_doomed)
                }
                Ok(())
            }
        }
    }

    fn entries(&self, collection: NodeId) -> Vec<Entry> {
        let (tree, span) = (self.tree, self.tree.span(collection));
        let is_flow = tree.has(collection, Flags::FLOW);
        let mut at = span.start + usize::from(is_flow && !tree.has(collection, Flags::BRACELESS));
        let mut entries = Vec::new();
        let mut children = tree.children(collection);
        while let Some(first) = children.next() {
            let value =
                if tree.kind(collection) == Kind::Mapping { children.next().unwrap_or(first) } else { first };
            let entry = Entry { first, value, start: tree.next_token(at), end: tree.span(value).end };
            at = if is_flow { tree.next_token(entry.end) + 1 } else { entry.end };
            entries.push(entry);
        }
        entries
    }

    /// Removes the old tag. Returns the labels to write: the new value's, but for an anchor that
    /// the old one's displaces.
    fn relabel(&mut self, node: NodeId, fresh: &Fresh<'_>) -> String {
        let (text, [anchor, tag]) = (self.tree.text, self.tree.label_spans(node));
        let labels = fresh.labels(anchor.is_empty() && !self.habits.is_json(), !self.habits.is_json());
        if tag.is_empty() {
            return labels;
        }
        let is_last = text.ends_line(tag.end) || self.tree.token(node).is_absent();
        self.splices.remove(if is_last {
            text.before_blanks(tag.start)..tag.end
        } else {
            tag.start..text.after_blanks(tag.end)
        });
        labels
    }

    /// Whether `node` is a mapping's value that has not even a `:`.
    fn lacks_colon(&self, parent: Option<NodeId>, node: NodeId) -> bool {
        let key = parent
            .filter(|_| self.tree.token(node).is_absent())
            .and_then(|parent| self.parents.key_of(parent, node));
        key.is_some_and(|key| self.tree.span(key).end == self.tree.span(node).start)
    }
}

/// Joins the pieces that are not empty with spaces.
fn spaced(pieces: &[&str]) -> String {
    pieces.iter().filter(|piece| !piece.is_empty()).copied().collect::<Vec<_>>().join(" ")
}
