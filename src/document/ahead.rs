//! Building one large tree on several threads.
//!
//! Each piece of the text is parsed on a guess of where its entries start. The real parser then
//! goes through the pieces in order, takes the nodes of each right guess, and parses the rest.

use std::ops::{ControlFlow, Range};

use super::builder::Builder;
use crate::error::Result;
use crate::parallel::in_order;
use crate::parse::{Dialect, Guess, Guessed, Header, Reader, Window};
use crate::scan;

pub const PIECE: usize = if cfg!(test) { 96 } else { 256 << 10 };
/// Where guesses keep failing, as in a long block scalar, they are spaced ever wider.
const FAILURES_BEFORE_SKIPPING: usize = 8;
const MOST_RUNS: usize = 64;

#[derive(Default)]
struct Piece {
    runs: Vec<Guessed>,
    /// One for each run, and spare ones.
    builders: Vec<Builder>,
}

impl Piece {
    fn parse(
        &mut self,
        dialect: Dialect,
        header: &Header,
        window: Window<'_>,
        start: usize,
        allows_duplicates: bool,
    ) {
        self.runs.clear();
        // The parsers rely on checked text having no stray control characters.
        if scan::first_forbidden(&window.text[start..]).is_some() {
            return;
        }
        let (mut from, mut failures) = (start, 0_usize);
        while let Some(guess) =
            Guess::after(header, window.text, from).filter(|_| self.runs.len() < MOST_RUNS)
        {
            if self.builders.len() == self.runs.len() {
                self.builders.push(Builder::default());
            }
            let builder = &mut self.builders[self.runs.len()];
            builder.reset(window.origin);
            builder.allows_duplicates = allows_duplicates;
            let guessed = guess.parse(dialect, header, window, builder);
            failures += usize::from(guessed.is_none());
            let skip = 1 << failures.saturating_sub(FAILURES_BEFORE_SKIPPING).min(20);
            from = guessed.as_ref().map_or(guess.offset() + skip - 1, Guessed::end);
            self.runs.extend(guessed);
        }
    }
}

/// Parses on in the reader's document. Returns whether that reached its end.
pub fn build(
    reader: &mut Reader<'_>,
    builder: &mut Builder,
    dialect: Dialect,
    threads: usize,
) -> Result<bool> {
    let Some(bytes) = reader.input().resident().cloned() else { return Ok(false) };
    let (origin, start, header) = (reader.input().origin(), reader.parsed().len(), reader.header().clone());
    let text = &bytes.get()[origin..origin + reader.input().known_size().min(u32::MAX as usize)];
    let range = |number: usize| -> Range<usize> {
        start + number * PIECE..text.len().min(start + (number + 1) * PIECE)
    };
    let allows_duplicates = builder.allows_duplicates;
    let work = |number: usize, piece: &mut Piece| {
        let window = Window { text: &text[..range(number).end], origin, is_complete: false };
        piece.parse(dialect, &header, window, range(number).start, allows_duplicates);
    };
    let outcome = in_order(threads, (text.len() - start).div_ceil(PIECE), &work, |piece| {
        for (guessed, ahead) in piece.runs.iter().zip(&piece.builders) {
            match reader.confirm(guessed, builder) {
                Ok(Some(true)) => builder.continue_from(ahead),
                Ok(Some(false)) => {}
                Ok(None) => return ControlFlow::Break(Ok(true)),
                Err(error) => return ControlFlow::Break(Err(error)),
            }
        }
        ControlFlow::Continue(())
    });
    outcome.break_value().unwrap_or(Ok(false))
}
