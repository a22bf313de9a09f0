//! Changing a document by splicing its text.
//!
//! An [`Edit`] or a join becomes a list of [`Change`]s to nodes. Each change becomes splices, and
//! the spliced text is parsed again and held against what the changes should have given.

mod action;
mod block;
mod detected_style;
mod flow;
mod json_patch;
mod new_value;
mod patch;
mod plan;
mod revision;
mod splice;
mod targets;
mod verify;

pub use action::{Action, typed_value};
use detected_style::DetectedStyle;
pub use json_patch::JsonPatch;
use new_value::NewValue;
pub use patch::patch;
pub use plan::Edit;
pub use revision::{end_with_comments, is_revision_of, render, revise};
pub use splice::Splices;

use crate::document::{AliasLimit, Expansion, LoadOptions, NodeId, Owned, Parents, Tree, template_complaint};
use crate::error::{Error, Result};
use crate::input::Lines;
use crate::parse::{Flags, Kind};

enum Change<'a> {
    /// The node's anchor stays.
    Replace(NodeId, NewValue<'a>),
    /// Each addition is a collection of the same kind, with one entry.
    Extend(NodeId, Vec<NewValue<'a>>),
    /// The collection, and the first node of each entry to go, in order.
    Delete(NodeId, Vec<NodeId>),
}

impl<'a> Change<'a> {
    fn new_values(&self) -> &[NewValue<'a>] {
        match self {
            Self::Replace(_, value) => std::slice::from_ref(value),
            Self::Extend(_, additions) => additions,
            Self::Delete(..) => &[],
        }
    }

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
    pub alias_limit: AliasLimit,
    /// For a document of one line, which shows none of its own.
    pub line_break: &'static str,
    pub wants_document: bool,
}

/// Turns changes into splices.
struct Splicer<'a> {
    tree: Tree<'a>,
    parents: Parents<'a>,
    detected: DetectedStyle<'a>,
    splices: Splices,
    /// This is the second try. New text has no block scalars and blank lines stay as they are,
    /// since the lines after a block scalar can become part of it.
    avoids_risks: bool,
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
    check_new_values(changes, context)?;
    let attempt = |avoids_risks: bool| {
        let splices = Splicer::new(tree, context, avoids_risks).finish(changes)?;
        let document = verify::verify(tree, changes, &splices, &DetectedStyle::new(tree, context), context)?;
        Ok(Rewritten { splices, document })
    };
    attempt(false).or_else(|_: Error| attempt(true))
}

/// Refuses values that would be written as something else, or that expand too far together.
fn check_new_values(changes: &[Change<'_>], context: Context) -> Result<()> {
    let mut expansion = None;
    for value in changes.iter().flat_map(Change::new_values).filter(|value| value.is_foreign) {
        if let Some(template) = value.tree.find_template(value.node) {
            return Err(template_complaint(value.tree.offset(template)));
        }
        expansion.get_or_insert_with(|| Expansion::new(value.tree, context.alias_limit)).admit(value.node)?;
    }
    Ok(())
}

impl<'a> Splicer<'a> {
    fn new(tree: Tree<'a>, context: Context, avoids_risks: bool) -> Self {
        let detected = DetectedStyle::new(tree, context);
        Self { tree, parents: Parents::new(tree), detected, splices: Splices::default(), avoids_risks }
    }

    /// Makes `changes`, which are sorted by node, and returns all splices in order.
    fn finish(mut self, changes: &[Change<'_>]) -> Result<Splices> {
        // Where two changes add text at one offset, the deeper one's must come first.
        for change in changes.iter().rev() {
            let offset = self.tree.offset(change.node());
            self.change(change).map_err(|error| error.with_offsets(|_| offset).or_at(offset))?;
        }
        self.splices.settle(self.detected.line_break);
        Ok(self.splices)
    }

    fn change(&mut self, change: &Change<'_>) -> Result<()> {
        let (tree, node) = (self.tree, change.node());
        let is_flow = tree.has(node, Flags::FLOW);
        match change {
            Change::Replace(_, new_value) => match self.parents.of(node) {
                Some(parent) if tree.has(parent, Flags::FLOW) => {
                    self.replace_in_flow(Some(parent), node, new_value)
                }
                None if self.detected.is_json() => self.replace_in_flow(None, node, new_value),
                parent => self.replace_in_block(parent, node, new_value),
            },
            Change::Extend(_, additions) if self.outgrows_brackets(node, additions) => {
                self.fill_as_block(node, additions)
            }
            Change::Extend(_, additions) if is_flow => self.extend_flow(node, additions),
            Change::Extend(_, additions) => self.extend_block(node, additions),
            Change::Delete(_, deleted) => {
                let entries = self.entries(node);
                let is_deleted: Vec<bool> =
                    entries.iter().map(|entry| deleted.binary_search(&entry.first).is_ok()).collect();
                if is_flow {
                    self.delete_in_flow(node, &entries, &is_deleted)
                } else {
                    self.delete_in_block(node, &entries, &is_deleted)
                }
                Ok(())
            }
        }
    }

    fn entries(&self, collection: NodeId) -> Vec<Entry> {
        let (tree, span) = (self.tree, self.tree.span(collection));
        let is_flow = tree.has(collection, Flags::FLOW);
        let mut at = span.start + usize::from(tree.has_brackets(collection));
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
    fn relabel(&mut self, node: NodeId, new_value: &NewValue<'_>) -> String {
        let [anchor, tag] = self.tree.label_spans(node);
        let new_anchor = new_value.anchor().filter(|_| anchor.is_empty());
        let labels = [new_anchor, new_value.tag()]
            .map(|label| label.filter(|_| !self.detected.is_json()).unwrap_or_default());
        if !tag.is_empty() {
            self.remove_label(node, tag);
        }
        spaced(&[&labels[0], &labels[1]])
    }

    /// Removes the anchor or the tag of `node` that is at `label`, and the blanks on one side of it.
    fn remove_label(&mut self, node: NodeId, label: std::ops::Range<usize>) {
        let text = self.tree.text;
        let is_last = text.ends_line(label.end) || self.tree.token(node).is_absent();
        self.splices.remove(if is_last {
            text.before_blanks(label.start)..label.end
        } else {
            label.start..text.after_blanks(label.end)
        });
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
