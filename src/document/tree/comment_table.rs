//! From a node to its comments. Most are stored as spans of the document's text. Only those at the head of a
//! document, and those that are joined from several places, are copied.

use std::ops::Range;

use super::comments::{NodeComments, tidied};
use super::records::NodeId;
use crate::runtime::pages::Growable;

/// [`CommentTable::counts`] grows by this many nodes at a time.
const COUNTS_AHEAD: usize = 64;

/// Where the comments of one place are.
#[derive(Clone, Copy, Debug)]
pub enum Stored {
    /// In the document's text.
    Span { start: u32, end: u32 },
    /// In [`CommentTable::copies`].
    Copy(u32),
}

impl Default for Stored {
    fn default() -> Self {
        Self::span(0..0)
    }
}

impl Stored {
    #[inline]
    pub fn span(Range { start, end }: Range<usize>) -> Self {
        Self::Span { start: start as u32, end: end as u32 }
    }
}

/// One of the places for a node's comments.
pub type CommentPlace = fn(&mut NodeComments<Stored>) -> &mut Stored;

pub const ABOVE: CommentPlace = |comments| &mut comments.above;

pub const BESIDE: CommentPlace = |comments| &mut comments.beside;

pub const FOOT: CommentPlace = |comments| &mut comments.foot;

pub const AFTER: CommentPlace = |comments| &mut comments.after;

pub const BELOW: CommentPlace = |comments| &mut comments.below;

/// Its methods take the document's `text`.
#[derive(Clone, Debug, Default)]
pub struct CommentTable {
    /// The lines before the directives and `---`, [`tidied`].
    pub prologue: String,
    copies: Vec<String>,
    comments: Vec<NodeComments<Stored>>,
    /// For each node, its index in `comments` plus one, or 0 if it has none. Later nodes may be missing.
    pub counts: Vec<u32>,
}

impl CommentTable {
    /// Whether there is more than blank lines.
    pub fn has_any(&self, text: &str) -> bool {
        let all = self
            .comments
            .iter()
            .flat_map(|comments| comments.into_array())
            .map(|stored| self.read(text, stored));
        all.chain([&*self.prologue]).any(|lines| !lines.trim_ascii().is_empty())
    }

    /// Whether no node has a comment, or a blank line to keep.
    pub fn is_empty(&self) -> bool {
        self.comments.is_empty()
    }

    #[inline]
    pub fn has(&self, id: NodeId) -> bool {
        self.counts.get(id).is_some_and(|&count| count > 0)
    }

    #[inline]
    pub fn of<'a>(&'a self, text: &'a str, id: NodeId) -> Option<NodeComments<&'a str>> {
        let at = self.counts.get(id)?.checked_sub(1)?;
        Some(self.comments[at as usize].map(|&stored| self.read(text, stored)))
    }

    #[inline]
    fn read<'a>(&'a self, text: &'a str, stored: Stored) -> &'a str {
        match stored {
            Stored::Span { start, end } if start == end => "",
            Stored::Span { start, end } => &text[start as usize..end as usize],
            Stored::Copy(number) => &self.copies[number as usize],
        }
    }

    /// The nodes that have comments.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        (0..self.counts.len()).filter(|&id| self.has(id))
    }

    pub fn insert(&mut self, id: NodeId, comments: NodeComments<String>) {
        let [above, beside, foot, after, below] = comments.into_array().map(|lines| self.keep(lines));
        *self.stored_for(id) = NodeComments { above, beside, foot, after, below };
    }

    pub fn keep(&mut self, copy: String) -> Stored {
        if copy.is_empty() {
            return Stored::default();
        }
        self.copies.push(copy);
        Stored::Copy(self.copies.len() as u32 - 1)
    }

    pub fn clear(&mut self) {
        self.prologue.clear();
        self.copies.clear();
        self.comments.clear();
        self.counts.clear();
    }

    /// Adds the comments of `later`, whose text starts at `shift` of this one. `node_at` tells which node a
    /// number in `later` stands for.
    pub fn append(&mut self, text: &str, later: &Self, shift: usize, node_at: impl Fn(usize) -> NodeId) {
        let base = self.copies.len() as u32;
        self.copies.extend_from_slice(&later.copies);
        let moved = |stored: &Stored| match *stored {
            Stored::Span { start, end } => Stored::span(start as usize + shift..end as usize + shift),
            Stored::Copy(number) => Stored::Copy(base + number),
        };
        for (number, &count) in later.counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            let (id, mut comments) = (node_at(number), later.comments[count as usize - 1].map(moved));
            if self.has(id) {
                [ABOVE, BESIDE, FOOT, AFTER, BELOW]
                    .into_iter()
                    .for_each(|place| self.add(text, id, place, *place(&mut comments)));
            } else {
                *self.stored_for(id) = comments;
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
        let is_short = |comments: &NodeComments<Stored>| {
            comments.into_array().map(length_of).iter().sum::<usize>() <= length
        };
        self.prologue.len() <= length && self.comments.iter().all(is_short)
    }

    /// The index of a node's entry in `comments`, which is added if it is missing.
    #[inline]
    fn index_of(&mut self, id: NodeId) -> usize {
        if self.counts.len() <= id {
            self.counts.resize(id + COUNTS_AHEAD, 0);
        }
        if self.counts[id] == 0 {
            self.comments.make_room(1);
            self.comments.push(NodeComments::default());
            self.counts[id] = self.comments.len() as u32;
        }
        self.counts[id] as usize - 1
    }

    #[inline]
    pub fn stored_for(&mut self, id: NodeId) -> &mut NodeComments<Stored> {
        let at = self.index_of(id);
        &mut self.comments[at]
    }

    /// Puts `more` after what a node has in one place.
    #[inline]
    pub fn add(&mut self, text: &str, id: NodeId, place: CommentPlace, more: Stored) {
        let at = self.index_of(id);
        *place(&mut self.comments[at]) = match (*place(&mut self.comments[at]), more) {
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
