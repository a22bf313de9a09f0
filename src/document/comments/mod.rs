//! The comments of a document, each with the node that it is about.
//!
//! A comment, or a run of comment lines, is a span of the document's text. Only those at the head of a
//! document, and those that come together from several places, are copied.

mod gap;
mod gather;
mod lines;
mod notes;
mod runs;
mod unread;

use std::ops::Range;

pub use gap::lines_of;
pub use lines::comment_lines;
use lines::tidied;
pub use notes::Notes;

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

/// Where the comments of one place are.
#[derive(Clone, Copy, Debug)]
enum Stored {
    /// In the document's text.
    Span { start: u32, end: u32 },
    /// In [`Comments::copies`].
    Copy(u32),
}

impl Default for Stored {
    fn default() -> Self {
        Self::span(0..0)
    }
}

impl Stored {
    #[inline(always)]
    fn span(Range { start, end }: Range<usize>) -> Self {
        Self::Span { start: start as u32, end: end as u32 }
    }
}

/// One of the places for a node's comments.
type Place = fn(&mut Notes<Stored>) -> &mut Stored;

const ABOVE: Place = |notes| &mut notes.above;
const BESIDE: Place = |notes| &mut notes.beside;
const FOOT: Place = |notes| &mut notes.foot;
const AFTER: Place = |notes| &mut notes.after;
const BELOW: Place = |notes| &mut notes.below;

/// Its methods take the document's `text`.
#[derive(Clone, Debug, Default)]
pub struct Comments {
    /// The lines before the directives and `---`, [`tidied`].
    pub prologue: String,
    copies: Vec<String>,
    notes: Vec<Notes<Stored>>,
    /// For each node, at least up to the last that has notes, how many of `notes` lead up to its own, or 0.
    counts: Vec<u32>,
}

impl Comments {
    /// Whether there is more than blank lines.
    pub fn has_any(&self, text: &str) -> bool {
        let all =
            self.notes.iter().flat_map(|notes| notes.into_array()).map(|stored| self.read(text, stored));
        all.chain([&*self.prologue]).any(|lines| !lines.trim_ascii().is_empty())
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
    pub fn of<'a>(&'a self, text: &'a str, id: NodeId) -> Option<Notes<&'a str>> {
        let at = self.counts.get(id)?.checked_sub(1)?;
        Some(self.notes[at as usize].map(|&stored| self.read(text, stored)))
    }

    #[inline(always)]
    fn read<'a>(&'a self, text: &'a str, stored: Stored) -> &'a str {
        match stored {
            Stored::Span { start, end } if start == end => "",
            Stored::Span { start, end } => &text[start as usize..end as usize],
            Stored::Copy(number) => &self.copies[number as usize],
        }
    }

    /// The nodes that have notes.
    pub(super) fn nodes(&self) -> impl Iterator<Item = NodeId> {
        (0..self.counts.len()).filter(|&id| self.has(id))
    }

    pub(super) fn insert(&mut self, id: NodeId, notes: Notes<String>) {
        let [above, beside, foot, after, below] = notes.into_array().map(|lines| self.keep(lines));
        *self.stored_for(id) = Notes { above, beside, foot, after, below };
    }

    fn keep(&mut self, copy: String) -> Stored {
        if copy.is_empty() {
            return Stored::default();
        }
        self.copies.push(copy);
        Stored::Copy(self.copies.len() as u32 - 1)
    }

    fn clear(&mut self) {
        self.prologue.clear();
        self.copies.clear();
        self.notes.clear();
        self.counts.clear();
    }

    /// Adds the notes of `later`, whose text starts at `shift` of this one. `node_at` tells which node a
    /// number in `later` stands for.
    pub(super) fn append(
        &mut self,
        text: &str,
        later: &Self,
        shift: usize,
        node_at: impl Fn(usize) -> NodeId,
    ) {
        let base = self.copies.len() as u32;
        self.copies.extend_from_slice(&later.copies);
        let moved = |stored: &Stored| match *stored {
            Stored::Span { start, end } => Stored::span(start as usize + shift..end as usize + shift),
            Stored::Copy(number) => Stored::Copy(base + number),
        };
        for (number, &count) in later.counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            let (id, mut notes) = (node_at(number), later.notes[count as usize - 1].map(moved));
            if self.has(id) {
                [ABOVE, BESIDE, FOOT, AFTER, BELOW]
                    .into_iter()
                    .for_each(|place| self.add(text, id, place, *place(&mut notes)));
            } else {
                *self.stored_for(id) = notes;
            }
        }
    }

    /// Whether the prologue and each node's comments have at most `length` bytes.
    pub fn are_no_longer_than(&self, length: usize) -> bool {
        // `read` would touch the text, which has left the cache.
        let length_of = |stored: Stored| match stored {
            Stored::Span { start, end } => (end - start) as usize,
            Stored::Copy(number) => self.copies[number as usize].len(),
        };
        let is_short =
            |notes: &Notes<Stored>| notes.into_array().map(length_of).iter().sum::<usize>() <= length;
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

    #[inline(always)]
    fn stored_for(&mut self, id: NodeId) -> &mut Notes<Stored> {
        let at = self.index_of(id);
        &mut self.notes[at]
    }

    /// Puts `more` after what a node has in one place.
    #[inline(always)]
    fn add(&mut self, text: &str, id: NodeId, place: Place, more: Stored) {
        let at = self.index_of(id);
        *place(&mut self.notes[at]) = match (*place(&mut self.notes[at]), more) {
            (Stored::Span { start, end }, more) if start == end => more,
            (own, Stored::Span { start, end }) if start == end => own,
            (Stored::Span { start, end: seam }, Stored::Span { start: next, end }) if seam == next => {
                Stored::Span { start, end }
            }
            (own, more) => self.copy_together(text, own, more),
        };
    }

    #[cold]
    fn copy_together(&mut self, text: &str, own: Stored, more: Stored) -> Stored {
        let more = tidied(self.read(text, more));
        match own {
            Stored::Span { .. } => self.keep(tidied(self.read(text, own)) + &more),
            Stored::Copy(number) => {
                self.copies[number as usize] += &more;
                own
            }
        }
    }
}
