//! The comments of a document, each with the node that it is about.
//!
//! A run of comment lines is one text, in which each line has its `#` and ends with `\n`, and a blank line
//! is empty. All runs of a document share one buffer, so a comment costs no allocation.

mod gap;
mod gather;
mod runs;

pub use gap::lines_of;

use super::NodeId;
use crate::input::Growable;

/// [`Comments::counts`] grows by this many nodes at a time.
const COUNTS_AHEAD: usize = 64;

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

/// The comments of one node, in the order that they are written. An empty text means none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Notes<Text> {
    /// The lines above the entry that this node starts.
    pub above: Text,
    /// The comment at the end of a scalar's line, or of the line that opens a collection.
    pub beside: Text,
    /// The lines inside a collection, after its last entry.
    pub foot: Text,
    /// The comment after a closing bracket.
    pub after: Text,
    /// The lines under a scalar or a flow collection, indented as if they were part of it.
    pub below: Text,
}

impl<Text> Notes<Text> {
    #[inline]
    pub fn map<'a, New>(&'a self, mut convert: impl FnMut(&'a Text) -> New) -> Notes<New> {
        let Self { above, beside, foot, after, below } = self;
        let (above, beside, foot) = (convert(above), convert(beside), convert(foot));
        Notes { above, beside, foot, after: convert(after), below: convert(below) }
    }
}

impl Notes<&str> {
    pub fn owned(&self) -> Notes<String> {
        self.map(|&text| text.to_owned())
    }
}

impl Notes<String> {
    /// Adds the comments of a node that this one is joined with, unless they are the same.
    pub fn merged(mut self, other: Notes<&str>, is_collection: bool) -> Self {
        for (own, more) in [(&mut self.above, other.above), (&mut self.below, other.below)] {
            if own != more {
                *own += more;
            }
        }
        let spare = if is_collection { &mut self.foot } else { &mut self.below };
        if spare != other.foot {
            *spare += other.foot;
        }
        if !is_collection && self.beside.is_empty() {
            self.beside += other.after;
        }
        let after = if is_collection { &mut self.after } else { &mut self.beside.clone() };
        for (own, more) in [(&mut self.beside, other.beside), (after, other.after)] {
            if own.is_empty() {
                *own += more;
            } else if own != more && !more.is_empty() {
                spare.extend([more, "\n"]);
            }
        }
        self
    }
}

/// A part of [`Comments::text`].
#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: usize,
    end: usize,
}

/// One of the places for a node's comments.
type Place = fn(&mut Notes<Span>) -> &mut Span;

const ABOVE: Place = |notes| &mut notes.above;
const BESIDE: Place = |notes| &mut notes.beside;
const FOOT: Place = |notes| &mut notes.foot;
const AFTER: Place = |notes| &mut notes.after;
const BELOW: Place = |notes| &mut notes.below;

#[derive(Clone, Debug, Default)]
pub struct Comments {
    /// The lines before the directives and `---`.
    pub prologue: String,
    text: String,
    notes: Vec<Notes<Span>>,
    /// For each node, at least up to the last that has notes, how many of `notes` lead up to its own, or 0.
    counts: Vec<u32>,
}

impl Comments {
    /// Whether there is more than blank lines.
    pub fn has_any(&self) -> bool {
        [&self.prologue, &self.text].iter().any(|text| !text.trim_ascii().is_empty())
    }

    /// Whether no node has a comment, or a blank line to keep.
    pub fn is_empty(&self) -> bool {
        self.notes.is_empty()
    }

    #[inline(always)]
    pub fn has(&self, id: NodeId) -> bool {
        self.counts.get(id).is_some_and(|&count| count > 0)
    }

    #[inline]
    pub fn of(&self, id: NodeId) -> Option<Notes<&str>> {
        let at = self.counts.get(id)?.checked_sub(1)?;
        Some(self.notes[at as usize].map(|span| &self.text[span.start..span.end]))
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (NodeId, Notes<&str>)> {
        (0..self.counts.len()).filter_map(|id| Some((id, self.of(id)?)))
    }

    pub(super) fn insert(&mut self, id: NodeId, notes: &Notes<impl AsRef<str>>) {
        let spans = notes.map(|text| {
            let start = self.text.len();
            self.text.push_str(text.as_ref());
            Span { start, end: self.text.len() }
        });
        *self.spans_of(id) = spans;
    }

    fn clear(&mut self) {
        self.prologue.clear();
        self.text.clear();
        self.notes.clear();
        self.counts.clear();
    }

    /// Adds the comments that follow these in the text. `node_at` tells which node a number in `later` stands for.
    fn append(&mut self, later: &Self, node_at: impl Fn(usize) -> NodeId) {
        let base = self.text.len();
        self.prologue += &later.prologue;
        self.text += &later.text;
        for (number, &count) in later.counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            let (id, spans) = (node_at(number), &later.notes[count as usize - 1]);
            let mut spans = spans.map(|span| Span { start: base + span.start, end: base + span.end });
            if !self.has(id) {
                *self.spans_of(id) = spans;
                continue;
            }
            for place in [ABOVE, BESIDE, FOOT, AFTER, BELOW] {
                let Span { start, end } = *place(&mut spans);
                if start < end {
                    self.extend(id, place, |text| text.extend_from_within(start..end));
                }
            }
        }
    }

    /// Whether the prologue and each node's comments have at most `length` bytes.
    pub fn are_no_longer_than(&self, length: usize) -> bool {
        let is_short = |notes: &Notes<Span>| {
            let Notes { above, beside, foot, after, below } = notes.map(|span| span.end - span.start);
            above + beside + foot + after + below <= length
        };
        self.prologue.len() <= length && self.notes.iter().all(is_short)
    }

    /// Where a node's notes are in `notes`. They are added if it has none.
    #[inline(always)]
    fn index_of(&mut self, id: NodeId) -> usize {
        if self.counts.len() <= id {
            self.counts.resize(id + COUNTS_AHEAD, 0);
        }
        if self.counts[id] == 0 {
            self.notes.make_room(1);
            self.notes.push(Notes::default());
            self.counts[id] = self.notes.len() as u32;
        }
        self.counts[id] as usize - 1
    }

    fn spans_of(&mut self, id: NodeId) -> &mut Notes<Span> {
        let at = self.index_of(id);
        &mut self.notes[at]
    }

    /// Lets `add` append to the text in one place of a node.
    #[inline(always)]
    fn extend(&mut self, id: NodeId, place: Place, add: impl FnOnce(&mut String)) {
        let at = self.index_of(id);
        let (span, text) = (place(&mut self.notes[at]), &mut self.text);
        if span.end != text.len() {
            let old = std::mem::replace(&mut span.start, text.len())..span.end;
            if !old.is_empty() {
                text.extend_from_within(old);
            }
        }
        add(text);
        span.end = text.len();
    }
}
