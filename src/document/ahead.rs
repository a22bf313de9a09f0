//! Building one large tree on several threads.
//!
//! Each piece of the text is parsed on a guess of where its entries start. The real parser then
//! goes through the pieces in order, takes the nodes of each right guess, and parses the rest.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::builder::Builder;
use crate::error::Result;
use crate::input::PagesAhead;
use crate::parallel::{Stages, pipeline_with_chores};
use crate::parse::{Dialect, Form, Guess, Guessed, Header, Reader, Verdict, Window};

pub const PIECE: usize = if cfg!(test) { 96 } else { 128 << 10 };
/// Where guesses keep failing, as in a long block scalar, they are spaced ever wider.
const FAILURES_BEFORE_SKIPPING: usize = 8;
const MOST_RUNS: usize = 64;

#[derive(Default)]
struct Piece {
    /// A copy, since the reader's own text moves as it grows.
    text: Vec<u8>,
    /// Where the text starts in the document.
    offset: usize,
    runs: Vec<Guessed>,
    /// One for each run, and spare ones.
    builders: Vec<Builder>,
}

/// What the pieces of a document are parsed under.
struct Setting {
    dialect: Dialect,
    header: Header,
    form: Form,
    /// Where the document starts in its stream.
    origin: usize,
    allows_duplicates: bool,
}

impl Piece {
    fn parse(&mut self, setting: &Setting) {
        self.runs.clear();
        let window = Window { text: &self.text, origin: setting.origin + self.offset, is_complete: false };
        let (mut from, mut failures) = (0, 0_usize);
        while self.runs.len() < MOST_RUNS
            && let Some(guess) = Guess::after(setting.form, window.text, from)
        {
            if self.builders.len() == self.runs.len() {
                self.builders.push(Builder::default());
            }
            let builder = &mut self.builders[self.runs.len()];
            builder.reset(window.origin);
            builder.allows_duplicates = setting.allows_duplicates;
            let guessed = guess.parse(setting.dialect, &setting.header, window, builder);
            failures += usize::from(guessed.is_none());
            let skip = 1 << failures.saturating_sub(FAILURES_BEFORE_SKIPPING).min(20);
            from = guessed.as_ref().map_or(guess.offset() + skip - 1, Guessed::end);
            if let Some(guessed) = guessed {
                self.runs.push(guessed.shifted(self.offset));
            }
        }
    }
}

struct Assembly<'a, 'input> {
    reader: &'a mut Reader<'input>,
    builder: &'a mut Builder,
    /// Where the next piece starts in the document.
    next: usize,
    /// How many pieces wait for a thread.
    unclaimed: &'a AtomicUsize,
    threads: usize,
    text_pages: &'a PagesAhead,
    node_pages: &'a PagesAhead,
}

impl Assembly<'_, '_> {
    /// The tree is expected to grow in step with the text.
    fn note_growth(&self) {
        let (input, nodes) = (self.reader.input(), &self.builder.shape.nodes);
        let text = input.text().as_bytes();
        let unread = input.known_size() - text.len();
        self.text_pages.follow(text, unread);
        let more_nodes = (unread / PIECE).saturating_mul(nodes.len() / text.len().div_ceil(PIECE));
        self.node_pages.follow(nodes, more_nodes.min(nodes.capacity() - nodes.len()));
    }
}

impl Stages for Assembly<'_, '_> {
    type Piece = Piece;
    /// The document has ended, or has a fault.
    type Stop = Result<()>;
    const MAY_DROP_PIECES: bool = true;

    fn prepare(&mut self, piece: &mut Piece) -> bool {
        // While the other threads have work, a stretch is left to the real parser, which copies nothing.
        if self.unclaimed.fetch_add(1, Relaxed) >= self.threads {
            self.next += PIECE;
        }
        let end = self.next + PIECE;
        if u32::try_from(end).is_err() || !self.reader.read_ahead_to(end) {
            return false;
        }
        self.note_growth();
        piece.text.clear();
        piece.text.extend_from_slice(&self.reader.input().text().as_bytes()[self.next..end]);
        piece.offset = std::mem::replace(&mut self.next, end);
        true
    }

    fn take(&mut self, piece: &mut Piece) -> ControlFlow<Result<()>> {
        for (guessed, ahead) in piece.runs.iter().zip(&piece.builders) {
            match self.reader.confirm(guessed, self.builder) {
                Ok(Verdict::Right) => self.builder.continue_from(ahead, piece.offset),
                Ok(Verdict::Wrong) => {}
                Ok(Verdict::DocumentEnded) => return ControlFlow::Break(Ok(())),
                Err(error) => return ControlFlow::Break(Err(error)),
            }
        }
        self.builder.follow_root(self.reader.parsed().as_bytes());
        // Text that yields no guess must not be read ahead without bound.
        match self.reader.catch_up(piece.offset + piece.text.len(), self.builder) {
            Ok(false) => ControlFlow::Continue(()),
            outcome => ControlFlow::Break(outcome.map(drop)),
        }
    }
}

/// Parses on in the reader's document, for as long as input is at hand. Returns whether that
/// reached the document's end.
pub fn build(
    reader: &mut Reader<'_>,
    builder: &mut Builder,
    dialect: Dialect,
    threads: usize,
) -> Result<bool> {
    let setting = Setting {
        dialect,
        header: reader.header().clone(),
        form: reader.form_ahead(),
        origin: reader.input().origin(),
        allows_duplicates: builder.allows_duplicates,
    };
    let (text_pages, node_pages, unclaimed) = &Default::default();
    let mut assembly =
        Assembly { next: reader.parsed().len(), reader, builder, unclaimed, threads, text_pages, node_pages };
    let fault_pages = || text_pages.fault_next() | node_pages.fault_next();
    let parse = |piece: &mut Piece| {
        unclaimed.fetch_sub(1, Relaxed);
        piece.parse(&setting);
    };
    let stopped = pipeline_with_chores(threads, &mut assembly, &parse, &fault_pages);
    stopped.map_or(Ok(false), |stopped| stopped.reason.map(|()| true))
}
