//! From a large stream and a handler to its output in order, with batches of documents on several threads.
//!
//! The stream is cut where a document seems to start. A batch that gives an error or a warning is
//! put back for the main loop, so a wrong cut costs only time, and messages never depend on threads.

use std::ops::ControlFlow;

use memchr::memmem;

use super::handler::{Findings, Handler};
use super::settings::Settings;
use crate::document::{LoadOptions, Loader};
use crate::emit::{Output, Previous, Printer, Style};
use crate::runtime::parallel::{Stages, Threads, pipeline};
use crate::syntax::Syntax;
use crate::syntax::scalar::starts_with_marker;
use crate::text::{Encoding, Error, Input, Position, Result};

const BATCH: usize = 256 << 10;
/// What is read at a time while looking for the end of a batch.
const STEP: usize = 16 << 10;
/// A longer document is left to the main loop, where its parser can use the threads.
const LONGEST_BATCH: usize = 16 * BATCH;
/// Aliases can make the output huge. A batch that passes this is left to the main loop, which streams it.
const MOST_OUTPUT: usize = 8 * LONGEST_BATCH;

#[derive(Default)]
struct DocumentBatch {
    /// Only `buffer[..length]` is text. The rest is kept for the next batch.
    buffer: Vec<u8>,
    length: usize,
    /// The lines of the text.
    extent: Position,
    out: Output<'static>,
    findings: Findings,
    /// What the output before the batch is assumed to end with.
    assumed: Previous,
    /// What the batch's own output ends with, if all went well.
    outcome: Option<Previous>,
}

/// What any thread needs to handle a batch.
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
    fn run(&self, batch: &mut DocumentBatch) {
        let text = &batch.buffer[..batch.length];
        batch.out.reset_with_limit(MOST_OUTPUT);
        batch.findings = Findings::default();
        // Only the main loop can count what the aliases of all documents take together.
        let memory_left = self.is_in_memory.then_some(0);
        let mut printer = Printer {
            previous: batch.assumed,
            memory_left,
            ..Printer::new(std::mem::take(&mut batch.out), self.style)
        };
        let options = LoadOptions { threads: Threads::ONE, ..self.options.allowing_no_document() };
        let mut loader = Loader::new(Input::from_batch("", text), options);
        let is_clean = self.handle(&mut loader, &mut printer, &mut batch.findings).unwrap_or(false);
        batch.extent = loader.input().extent_of_batch(text);
        (batch.outcome, batch.out) = (is_clean.then_some(printer.previous), printer.out);
    }

    /// Returns `false` if the main loop must do the batch again, as after a warning or a directive.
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
        Ok(!printer.is_mid_line
            && (loader.tail().is_empty() || !(tail_counts || loader.tail().contains('#'))))
    }

    fn is_json(&self) -> bool {
        self.has_json_lines
            || matches!(self.options.dialect.syntax, Syntax::Json | Syntax::JsonLines | Syntax::JsonValues)
    }

    /// Where the first document after `from` seems to start.
    fn next_start(&self, text: &[u8], from: usize) -> Option<usize> {
        let opening = if self.is_json() { "\n{" } else { "\n---" };
        let mut starts = memmem::find_iter(text.get(from..)?, opening).map(|at| from + at + 1);
        starts.find(|&at| self.is_json() || text.get(at + 3).is_some_and(|&next| next <= b' '))
    }
}

struct BatchReader<'a, 'input, 'style, 'w> {
    worker: Worker<'a>,
    input: &'a mut Input<'input>,
    printer: &'a mut Printer<'style, 'w>,
    findings: &'a mut Findings,
    /// What has been read after the last batch.
    uncut: Vec<u8>,
    /// The lines of the batches that are done.
    done: Position,
    read_error: Option<Error>,
}

impl Stages for BatchReader<'_, '_, '_, '_> {
    type Batch = DocumentBatch;
    /// `Ok` stops the threads and leaves the batch to the main loop.
    type Stop = Result<()>;

    fn prepare(&mut self, batch: &mut DocumentBatch) -> bool {
        let (buffer, mut filled, mut searched) = (&mut batch.buffer, self.uncut.len(), BATCH);
        buffer.resize(buffer.len().max(filled), 0);
        buffer[..filled].copy_from_slice(&self.uncut);
        batch.length = loop {
            if let Some(start) = self.worker.next_start(&buffer[..filled], searched) {
                break start;
            }
            searched = searched.max(filled.saturating_sub("\n--- ".len()));
            if filled > LONGEST_BATCH || !self.input.is_ready() {
                break 0;
            }
            let end = filled.max(BATCH) + STEP.max(filled / 4);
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
        self.uncut.extend_from_slice(&buffer[batch.length..filled]);
        batch.assumed = self.printer.previous;
        batch.length > 0
    }

    fn take(&mut self, batch: &mut DocumentBatch) -> ControlFlow<Result<()>> {
        if batch.outcome.is_some() && batch.assumed != self.printer.previous {
            batch.assumed = self.printer.previous;
            self.worker.run(batch);
        }
        let Some(previous) = batch.outcome else { return ControlFlow::Break(Ok(())) };
        (self.printer.previous, self.done) = (previous, self.done.followed_by(batch.extent));
        self.findings.absorb(std::mem::take(&mut batch.findings));
        match self.printer.out.write(batch.out.bytes()) {
            Ok(()) => ControlFlow::Continue(()),
            failure => ControlFlow::Break(failure),
        }
    }
}

/// Decides when a stream is worth cutting into batches.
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
            offset >= 2 * BATCH
        } else {
            input.origin() + input.known_size() >= offset + 4 * BATCH
        };
        is_large && input.encoding() == Encoding::Utf8 && loader.options().threads.count() > 1
    }

    /// Handles as many of the documents after the loader's as can be done in batches, and moves the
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
            let mut reader = BatchReader {
                worker,
                input,
                printer,
                findings,
                uncut,
                done: Position::default(),
                read_error: None,
            };
            let stopped = pipeline(worker.options.threads.count(), &mut reader, &|batch| worker.run(batch));
            let (outcome, put_back) =
                stopped.map_or((Ok(()), Vec::new()), |stopped| (stopped.reason, stopped.batches));
            let unparsed =
                put_back.iter().map(|batch| &batch.buffer[..batch.length]).chain([&reader.uncut[..]]);
            reader.input.resume(reader.done, unparsed.collect::<Vec<_>>().concat());
            outcome.and(reader.read_error.map_or(Ok(()), Err))
        });
        self.pause =
            if loader.offset() - start > self.pause { 2 * BATCH } else { (2 * self.pause).max(2 * BATCH) };
        self.next_try = loader.offset() + self.pause;
        outcome.map_err(|error| loader.locate(error))
    }
}
