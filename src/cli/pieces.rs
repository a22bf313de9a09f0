//! Handling the documents of a large file on several threads.
//!
//! The file is cut where a document seems to start. A piece that gives an error or a warning is
//! left to the caller's loop, so a wrong cut costs only time and messages never depend on threads.

use std::ops::{ControlFlow, Range};
use std::sync::{Mutex, PoisonError};

use memchr::memmem;

use super::session::{Handler, Session};
use crate::document::Loader;
use crate::emit::{Output, Previous, Printer};
use crate::error::Result;
use crate::input::{Bytes, Input};
use crate::parallel::{Threads, in_order};
use crate::parse::Syntax;
use crate::scalar::starts_with_marker;

const PIECE: usize = 256 << 10;
/// A piece is cut off here, in the middle of its large document, which is better split itself.
const LONGEST_PIECE: usize = 16 * PIECE;
/// What aliases expand to belongs in the output, not in memory.
const MOST_OUTPUT: usize = 8 * LONGEST_PIECE;
const RELEASE_STEP: usize = 32 * PIECE;

#[derive(Default)]
struct Piece {
    range: Range<usize>,
    out: Output<'static>,
    assumed: Previous,
    /// What the output ends with, if all went well.
    outcome: Option<Previous>,
}

struct Cutter<'a> {
    bytes: &'a [u8],
    start: usize,
    is_json: bool,
}

impl Cutter<'_> {
    fn starts_document(&self, at: usize) -> bool {
        self.is_json
            || str::from_utf8(&self.bytes[at..self.bytes.len().min(at + 4)]).is_ok_and(starts_with_marker)
    }

    fn document_within(&self, from: usize, reach: usize) -> Option<usize> {
        let opening = if self.is_json { "\n{" } else { "\n---" };
        let ahead =
            &self.bytes[from.min(self.bytes.len())..self.bytes.len().min(from + reach + opening.len() - 1)];
        memmem::find_iter(ahead, opening).map(|at| from + at + 1).find(|&at| self.starts_document(at))
    }

    /// The documents that start in stretch `number` of the file. An error gives how far the last
    /// of them was followed without finding its end.
    fn piece(&self, number: usize) -> Result<Option<Range<usize>>, usize> {
        let (from, next) = (self.start + number * PIECE, self.start + (number + 1) * PIECE);
        let Some(start) = (number == 0).then_some(from).or_else(|| self.document_within(from, PIECE)) else {
            return Ok(None);
        };
        let file_end = (self.bytes.len() <= next + LONGEST_PIECE).then_some(self.bytes.len());
        self.document_within(next, LONGEST_PIECE)
            .or(file_end)
            .map(|end| Some(start..end))
            .ok_or(next + LONGEST_PIECE)
    }
}

/// Handles as many of the documents after the loader's as can be done in pieces, and moves the
/// loader past them. Returns the offset before which it is no use to try again.
pub fn handle_ahead(
    session: &mut Session<'_, '_>,
    loader: &mut Loader<'_>,
    handle: Handler<'_>,
) -> Result<usize> {
    let (start, mut options) = (loader.offset(), loader.options());
    let is_json = matches!(options.dialect.syntax, Syntax::Json | Syntax::JsonLines);
    let is_worth_it =
        |bytes: &&Bytes<'_>| bytes.get().len() - start >= 4 * PIECE && options.threads.count() > 1;
    let Some(bytes) = loader.input().resident().filter(is_worth_it).cloned() else { return Ok(usize::MAX) };
    let cutter = Cutter { bytes: bytes.get(), start, is_json };
    if !cutter.starts_document(start) {
        return Ok(start + 1);
    }
    let threads = std::mem::replace(&mut options.threads, Threads::One).count();
    let (settings, is_quiet) = (session.settings, session.reporter.is_quiet);

    let run = |piece: &mut Piece, assumed: Previous| {
        piece.out.reset_with_limit(MOST_OUTPUT);
        let mut printer =
            Printer { previous: assumed, ..Printer::new(std::mem::take(&mut piece.out), &settings.style) };
        let mut loader = Loader::new(
            Input::from_part("", bytes.clone(), piece.range.clone()),
            options.allowing_no_document(),
        );
        let mut is_clean = || -> Result<bool> {
            let mut warnings = Vec::new();
            while (is_quiet || warnings.is_empty()) && settings.advance(&mut loader, &mut || Ok(()))? {
                warnings.extend(loader.tree().header().warnings());
                handle(loader.tree(), &mut printer, &mut warnings)?;
            }
            let has_loose_comments = options.keeps_comments && !loader.tail().is_empty();
            Ok((is_quiet || warnings.is_empty()) && !has_loose_comments)
        };
        piece.outcome = is_clean().unwrap_or(false).then_some(printer.previous);
        (piece.out, piece.assumed) = (printer.out, assumed);
    };
    let latest = Mutex::new(session.printer.previous);
    let latest = || latest.lock().unwrap_or_else(PoisonError::into_inner);
    let work = |number: usize, piece: &mut Piece| match cutter.piece(number) {
        Ok(range) => {
            let assumed = *latest();
            piece.range = range.unwrap_or_default();
            run(piece, assumed);
        }
        Err(followed_to) => (piece.range, piece.outcome) = (0..followed_to, None),
    };

    let (mut reached, mut released) = (start, start);
    let stop = in_order(threads, (cutter.bytes.len() - start).div_ceil(PIECE), &work, |piece| {
        if piece.outcome.is_some() && piece.assumed != session.printer.previous {
            run(piece, session.printer.previous);
        }
        let Some(previous) = piece.outcome else { return ControlFlow::Break(Ok(piece.range.end)) };
        (session.printer.previous, *latest(), reached) = (previous, previous, reached.max(piece.range.end));
        if reached - released >= RELEASE_STEP {
            bytes.release(std::mem::replace(&mut released, reached)..reached);
        }
        session
            .printer
            .out
            .write(piece.out.bytes())
            .map_or_else(|error| ControlFlow::Break(Err(error)), ControlFlow::Continue)
    });
    let rest = Input::from_part(loader.input().name(), bytes.clone(), reached..cutter.bytes.len());
    *loader = Loader::new(rest, loader.options().allowing_no_document());
    stop.break_value().unwrap_or(Ok(usize::MAX))
}
