//! Handling the documents of a large stream on several threads.
//!
//! The stream is cut where a document seems to start. A piece that gives an error or a warning is
//! put back for the caller's own loop, so a wrong cut costs only time, and messages never depend on threads.

use std::ops::ControlFlow;

use memchr::memmem;

use super::handler::{Findings, Handler};
use super::settings::Settings;
use crate::document::{LoadOptions, Loader};
use crate::emit::{Output, Previous, Printer, Style};
use crate::error::{Error, Result};
use crate::input::{Encoding, Input, Position};
use crate::parallel::{Stages, Threads, pipeline};
use crate::parse::Syntax;
use crate::scalar::starts_with_marker;

const PIECE: usize = 256 << 10;
/// What is read at a time while looking for the end of a piece.
const STEP: usize = 16 << 10;
/// A document longer than this is better split itself.
const LONGEST_PIECE: usize = 16 * PIECE;
/// What aliases expand to belongs in the output, not in memory.
const MOST_OUTPUT: usize = 8 * LONGEST_PIECE;

#[derive(Default)]
struct Piece {
    /// Only `buffer[..length]` is text. The rest is room.
    buffer: Vec<u8>,
    length: usize,
    /// The lines of the text.
    extent: Position,
    out: Output<'static>,
    findings: Findings,
    /// What the output before the piece is assumed to end with.
    assumed: Previous,
    /// What the piece's own output ends with, if all went well.
    outcome: Option<Previous>,
}

/// What any thread needs to handle a piece.
#[derive(Clone, Copy)]
pub struct Worker<'a> {
    pub settings: &'a Settings,
    pub style: &'a Style,
    pub handler: Handler<'a>,
    pub ignores_warnings: bool,
    pub is_in_memory: bool,
    pub options: LoadOptions,
    /// The documents are read as YAML, but the last one was a JSON value that ends its line.
    pub has_json_lines: bool,
}

impl Worker<'_> {
    fn run(&self, piece: &mut Piece) {
        let text = &piece.buffer[..piece.length];
        piece.out.reset_with_limit(MOST_OUTPUT);
        piece.findings = Findings::default();
        // Only the caller's loop can count what the aliases of all documents take together.
        let memory_left = self.is_in_memory.then_some(0);
        let mut printer = Printer {
            previous: piece.assumed,
            memory_left,
            ..Printer::new(std::mem::take(&mut piece.out), self.style)
        };
        let options = LoadOptions { threads: Threads::One, ..self.options.allowing_no_document() };
        let mut loader = Loader::new(Input::from_piece("", text), options);
        let is_clean = self.handle(&mut loader, &mut printer, &mut piece.findings).unwrap_or(false);
        piece.extent = loader.input().extent_of_piece(text);
        (piece.outcome, piece.out) = (is_clean.then_some(printer.previous), printer.out);
    }

    /// Returns whether there was nothing that the caller's loop must see to.
    fn handle(
        &self,
        loader: &mut Loader<'_>,
        printer: &mut Printer<'_, '_>,
        findings: &mut Findings,
    ) -> Result<bool> {
        while self.settings.advance(loader, &mut || Ok(()))? {
            findings.warnings.extend(loader.tree().header().warnings());
            (self.handler)(loader, printer, findings)?;
            let breaks_pattern = self.has_json_lines && !loader.ends_json_line();
            let has_warnings = !self.ignores_warnings && !findings.warnings.is_empty();
            if breaks_pattern || has_warnings || loader.passes_directives_on() {
                return Ok(false);
            }
            findings.warnings.clear();
        }
        let tail_counts = self.options.keeps_comments || self.has_json_lines;
        Ok(!printer.is_mid_line && (!tail_counts || loader.tail().is_empty()))
    }

    fn is_json(&self) -> bool {
        self.has_json_lines || matches!(self.options.dialect.syntax, Syntax::Json | Syntax::JsonLines)
    }

    /// Where the first document after `from` seems to start.
    fn next_start(&self, text: &[u8], from: usize) -> Option<usize> {
        let opening = if self.is_json() { "\n{" } else { "\n---" };
        let mut starts = memmem::find_iter(text.get(from..)?, opening).map(|at| from + at + 1);
        starts.find(|&at| self.is_json() || text.get(at + 3).is_some_and(|&next| next <= b' '))
    }
}

struct Cutter<'a, 'input, 'style, 'w> {
    worker: Worker<'a>,
    input: &'a mut Input<'input>,
    printer: &'a mut Printer<'style, 'w>,
    findings: &'a mut Findings,
    /// What has been read after the last piece.
    uncut: Vec<u8>,
    /// The lines of the pieces that are done.
    done: Position,
    read_error: Option<Error>,
}

impl Stages for Cutter<'_, '_, '_, '_> {
    type Piece = Piece;
    /// No error means that the piece is for the caller's loop.
    type Stop = Result<()>;

    fn prepare(&mut self, piece: &mut Piece) -> bool {
        let (buffer, mut filled, mut searched) = (&mut piece.buffer, self.uncut.len(), PIECE);
        buffer.resize(buffer.len().max(filled), 0);
        buffer[..filled].copy_from_slice(&self.uncut);
        piece.length = loop {
            if let Some(start) = self.worker.next_start(&buffer[..filled], searched) {
                break start;
            }
            searched = searched.max(filled.saturating_sub("\n--- ".len()));
            if filled > LONGEST_PIECE || !self.input.is_ready() {
                break 0;
            }
            let end = filled.max(PIECE) + STEP.max(filled / 4);
            buffer.resize(buffer.len().max(end), 0);
            match self.input.read_unchecked(&mut buffer[filled..end]) {
                Ok(0) => break filled,
                Ok(count) => filled += count,
                Err(error) => {
                    self.read_error = Some(error);
                    break 0;
                }
            }
        };
        self.uncut.clear();
        self.uncut.extend_from_slice(&buffer[piece.length..filled]);
        piece.assumed = self.printer.previous;
        piece.length > 0
    }

    fn take(&mut self, piece: &mut Piece) -> ControlFlow<Result<()>> {
        if piece.outcome.is_some() && piece.assumed != self.printer.previous {
            piece.assumed = self.printer.previous;
            self.worker.run(piece);
        }
        let Some(previous) = piece.outcome else { return ControlFlow::Break(Ok(())) };
        (self.printer.previous, self.done) = (previous, self.done.followed_by(piece.extent));
        self.findings.absorb(std::mem::take(&mut piece.findings));
        match self.printer.out.write(piece.out.bytes()) {
            Ok(()) => ControlFlow::Continue(()),
            failure => ControlFlow::Break(failure),
        }
    }
}

/// Decides when a stream is worth cutting into pieces.
#[derive(Default)]
pub struct Schedule {
    /// The offset before which it is no use to try.
    next_try: usize,
    /// Doubles with each try that achieves little, so that the wasted work stays small.
    pause: usize,
}

impl Schedule {
    pub fn is_due(&mut self, loader: &Loader<'_>) -> bool {
        let (input, offset) = (loader.input(), loader.offset());
        if offset < self.next_try {
            return false;
        }
        let is_large = if input.may_block() {
            offset >= 2 * PIECE
        } else {
            input.origin() + input.known_size() >= offset + 4 * PIECE
        };
        is_large && input.encoding() == Encoding::Utf8 && loader.options().threads.count() > 1
    }

    /// Handles as many of the documents after the loader's as can be done in pieces, and moves the
    /// loader past them.
    pub fn handle_ahead(
        &mut self,
        worker: Worker<'_>,
        loader: &mut Loader<'_>,
        printer: &mut Printer<'_, '_>,
        findings: &mut Findings,
    ) -> Result<()> {
        if !worker.is_json() && !starts_with_marker(loader.text_ahead()) {
            return Ok(());
        }
        let start = loader.offset();
        let outcome = loader.skip_documents(|input| {
            let uncut = input.suspend();
            let mut cutter = Cutter {
                worker,
                input,
                printer,
                findings,
                uncut,
                done: Position::default(),
                read_error: None,
            };
            let stopped = pipeline(worker.options.threads.count(), &mut cutter, &|piece| worker.run(piece));
            let (outcome, put_back) =
                stopped.map_or((Ok(()), Vec::new()), |stopped| (stopped.reason, stopped.pieces));
            let unparsed =
                put_back.iter().map(|piece| &piece.buffer[..piece.length]).chain([&cutter.uncut[..]]);
            cutter.input.resume(cutter.done, unparsed.collect::<Vec<_>>().concat());
            outcome.and(cutter.read_error.map_or(Ok(()), Err))
        });
        self.pause =
            if loader.offset() - start > self.pause { 2 * PIECE } else { (2 * self.pause).max(2 * PIECE) };
        self.next_try = loader.offset() + self.pause;
        outcome.map_err(|error| loader.locate(error))
    }
}
