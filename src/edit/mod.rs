//! Changing a document by splicing its text.
//!
//! An [`Edit`] or a join becomes a list of [`Change`]s to nodes. Each change becomes splices, and
//! the spliced text is parsed again and held against what the changes should have given.

mod action;
mod block;
mod detected_style;
mod flow;
mod new_value;
mod patch;
mod plan;
mod splice;
mod targets;
mod verify;

pub use action::{Action, typed_value};
use detected_style::DetectedStyle;
use new_value::NewValue;
pub use patch::patch;
pub use plan::Edit;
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
        let detected = DetectedStyle::new(tree, context);
        let mut splicer = Splicer {
            tree,
            parents: Parents::new(tree),
            detected,
            splices: Splices::default(),
            avoids_risks,
        };
        // Where two changes add text at one offset, the deeper one's must come first.
        for change in changes.iter().rev() {
            splicer.change(change).map_err(|error| {
                error.with_offsets(|_| tree.offset(change.node())).or_at(tree.offset(change.node()))
            })?;
        }
        splicer.splices.settle(splicer.detected.line_break);
        let document = verify::verify(tree, changes, &splicer.splices, &splicer.detected, context)?;
        Ok(Rewritten { splices: splicer.splices, document })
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

impl Splicer<'_> {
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
    fn relabel(&mut self, node: NodeId, new_value: &NewValue<'_>) -> String {
        let (text, [anchor, tag]) = (self.tree.text, self.tree.label_spans(node));
        let new_anchor = new_value.anchor().filter(|_| anchor.is_empty());
        let labels = [new_anchor, new_value.tag()]
            .map(|label| label.filter(|_| !self.detected.is_json()).unwrap_or_default());
        let labels = spaced(&[&labels[0], &labels[1]]);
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
