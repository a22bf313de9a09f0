//! The comments of a document, each with the node that it is about.

mod gather;

pub use gather::lines_of;
use hashbrown::HashMap;

use super::NodeId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Line {
    Blank,
    /// With its `#`.
    Comment(String),
}

/// Whether other programs look for this comment at the top of a file, where it must then stay.
pub fn is_header_line(comment: &str) -> bool {
    const ATTACHED: [&str; 6] =
        [crate::parse::OPENCV_HEADER, "#!", "#cloud-config", "#%", "#ASDF ", "#syntax="];
    const SPACED: [&str; 9] = [
        "yaml-language-server:",
        "$schema",
        "template: jinja",
        "@package ",
        "syntax=",
        "-*-",
        "vim:",
        "yamllint disable-file",
        "code: language=",
    ];
    let words = comment.trim_start_matches(['#', ' ']);
    ATTACHED.iter().any(|start| comment.starts_with(start))
        || SPACED.iter().any(|start| words.starts_with(start))
}

/// The comments of one node, in the order that they are written.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    /// Above the entry that this node starts.
    pub above: Vec<Line>,
    /// At the end of a scalar's line, or of the line that opens a collection.
    pub beside: Option<String>,
    /// Inside a collection, after its last entry.
    pub foot: Vec<Line>,
    /// After a closing bracket.
    pub after: Option<String>,
    /// Under a scalar or a flow collection, indented as if they were part of it.
    pub below: Vec<Line>,
}

impl Notes {
    /// Adds the comments of a node that this one is joined with, unless they are the same.
    pub fn merged(mut self, other: &Self, is_collection: bool) -> Self {
        for (own, more) in [(&mut self.above, &other.above), (&mut self.below, &other.below)] {
            if own != more {
                own.extend_from_slice(more);
            }
        }
        let spare = if is_collection { &mut self.foot } else { &mut self.below };
        if *spare != other.foot {
            spare.extend_from_slice(&other.foot);
        }
        if !is_collection && self.beside.is_none() {
            self.beside = other.after.clone();
        }
        let after = if is_collection { &mut self.after } else { &mut self.beside.clone() };
        for (own, more) in [(&mut self.beside, &other.beside), (after, &other.after)] {
            match (&own, more) {
                (None, _) => own.clone_from(more),
                (Some(kept), Some(more)) if kept != more => spare.push(Line::Comment(more.clone())),
                _ => {}
            }
        }
        self
    }
}

#[derive(Clone, Debug, Default)]
pub struct Comments {
    /// Before the directives and `---`.
    pub prologue: Vec<Line>,
    notes: HashMap<NodeId, Notes>,
}

impl Comments {
    pub fn is_empty(&self) -> bool {
        self.notes.is_empty()
    }

    /// Whether there is more than blank lines.
    pub fn has_any(&self) -> bool {
        let holds_one = |lines: &[Line]| lines.iter().any(|line| *line != Line::Blank);
        let notes_one = |notes: &Notes| {
            notes.beside.is_some()
                || notes.after.is_some()
                || [&notes.above, &notes.foot, &notes.below].iter().any(|lines| holds_one(lines))
        };
        holds_one(&self.prologue) || self.notes.values().any(notes_one)
    }

    #[inline]
    pub fn of(&self, id: NodeId) -> Option<&Notes> {
        if self.is_empty() { None } else { self.notes.get(&id) }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (NodeId, &Notes)> {
        self.notes.iter().map(|(id, notes)| (*id, notes))
    }

    pub(super) fn insert(&mut self, id: NodeId, notes: Notes) {
        self.notes.insert(id, notes);
    }
}
