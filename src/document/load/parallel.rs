//! From the text of one large document to its tree, on several threads.
//!
//! Each batch of the text is parsed on a guess of where its entries start. The real parser then
//! goes through the batches in order, takes the nodes of each right guess, and parses the rest.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::builder::Builder;
use crate::runtime::parallel::{Stages, Threads, pipeline};
use crate::syntax::{Dialect, Form, Guess, GuessVerdict, Guessed, Header, Reader, Window};
use crate::text::Result;

/// After this many failed guesses, as in a long block scalar, each next one skips twice as far.
const FAILURES_BEFORE_SKIPPING: usize = 8;
const MOST_GUESSES: usize = 64;

#[derive(Default)]
struct TextBatch {
    /// A copy, since the reader's own text moves as it grows.
    text: Vec<u8>,
    /// Where the text starts in the document.
    offset: usize,
    guesses: Vec<Guessed>,
    /// One for each guess, and spare ones.
    builders: Vec<Builder>,
}

struct BatchSettings {
    dialect: Dialect,
    header: Header,
    form: Form,
    /// Where the document starts in its stream.
    origin: usize,
    allows_duplicates: bool,
}

impl TextBatch {
    fn parse(&mut self, settings: &BatchSettings) {
        self.guesses.clear();
        let window = Window { text: &self.text, origin: settings.origin + self.offset, is_complete: false };
        let (mut from, mut failures) = (0, 0_usize);
        while self.guesses.len() < MOST_GUESSES
            && let Some(guess) = Guess::after(settings.form, window.text, from)
        {
            if self.builders.len() == self.guesses.len() {
                self.builders.push(Builder::default());
            }
            let builder = &mut self.builders[self.guesses.len()];
            builder.reset(window.origin);
            builder.allows_duplicates = settings.allows_duplicates;
            let guessed = guess.parse(settings.dialect, &settings.header, window, builder);
            failures += usize::from(guessed.is_none());
            let skip = 1 << failures.saturating_sub(FAILURES_BEFORE_SKIPPING).min(20);
            from = guessed.as_ref().map_or(guess.offset() + skip - 1, Guessed::end);
            if let Some(guessed) = guessed {
                self.guesses.push(guessed.shifted(self.offset));
            }
        }
    }
}

struct Assembly<'a, 'input> {
    reader: &'a mut Reader<'input>,
    builder: &'a mut Builder,
    /// Where the next batch starts in the document.
    next: usize,
    /// How many batches wait for a thread.
    unclaimed: &'a AtomicUsize,
    threads: Threads,
}

impl Stages for Assembly<'_, '_> {
    type Batch = TextBatch;
    /// The document has ended, or has an error.
    type Stop = Result<()>;

    fn prepare(&mut self, batch: &mut TextBatch) -> bool {
        // While the other threads have work, a stretch is left to the real parser, which copies nothing.
        if self.unclaimed.fetch_add(1, Relaxed) >= self.threads.count() {
            self.next += self.threads.batch_bytes;
        }
        let end = self.next + self.threads.batch_bytes;
        if u32::try_from(end).is_err() || !self.reader.read_ahead_to(end) {
            return false;
        }
        batch.text.clear();
        batch.text.extend_from_slice(&self.reader.input().text().as_bytes()[self.next..end]);
        batch.offset = std::mem::replace(&mut self.next, end);
        true
    }

    fn take(&mut self, batch: &mut TextBatch) -> ControlFlow<Result<()>> {
        for (guessed, ahead) in batch.guesses.iter().zip(&batch.builders) {
            match self.reader.confirm(guessed, self.builder) {
                Ok(GuessVerdict::Right) => self.builder.continue_from(ahead, batch.offset),
                Ok(GuessVerdict::Wrong) => {}
                Ok(GuessVerdict::DocumentEnded) => return ControlFlow::Break(Ok(())),
                Err(error) => return ControlFlow::Break(Err(error)),
            }
        }
        // Text that yields no guess must not be read ahead without bound.
        match self.reader.catch_up(batch.offset + batch.text.len(), self.builder) {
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
    threads: Threads,
) -> Result<bool> {
    let settings = BatchSettings {
        dialect,
        header: reader.header().clone(),
        form: reader.form_ahead(),
        origin: reader.input().origin(),
        allows_duplicates: builder.allows_duplicates,
    };
    let unclaimed = &AtomicUsize::new(0);
    let mut assembly = Assembly { next: reader.parsed().len(), reader, builder, unclaimed, threads };
    let parse = |batch: &mut TextBatch| {
        unclaimed.fetch_sub(1, Relaxed);
        batch.parse(&settings);
    };
    let stopped = pipeline(threads.count(), &mut assembly, &parse);
    stopped.map_or(Ok(false), |stopped| stopped.reason.map(|()| true))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::{LoadOptions, Loader};
    use crate::syntax::{Kind, Syntax};
    use crate::testing::SMALL_BATCHES;
    use crate::text::Input;

    #[test]
    fn the_nodes_of_a_right_guess_go_into_the_tree() {
        let (block, flow) = ("- 123\n".repeat(200), format!("[{}0]", "[123],\n".repeat(1000)));
        for (text, syntax) in [(&block, Syntax::Yaml), (&flow, Syntax::Yaml), (&flow, Syntax::Json)] {
            let (dialect, mut builder) = (Dialect { syntax, ..Dialect::default() }, Builder::default());
            let mut reader = Reader::new(Input::from_text("", text).with_step(200), dialect);
            while reader.parsed().len() < 100 {
                reader.advance(&mut builder, &mut || Ok(())).unwrap();
            }
            let (header, form, next) = (reader.header().clone(), reader.form_ahead(), reader.parsed().len());
            let (unclaimed, mut batch) = (&AtomicUsize::new(0), TextBatch::default());
            let mut assembly = Assembly {
                reader: &mut reader,
                builder: &mut builder,
                next,
                unclaimed,
                threads: SMALL_BATCHES,
            };
            assert!(assembly.prepare(&mut batch));
            // Only the batch's copy of the text has quotes, so each quoted node is from there.
            batch.text = str::from_utf8(&batch.text).unwrap().replace("123", "\"2\"").into();
            batch.parse(&BatchSettings { dialect, header, form, origin: 0, allows_duplicates: false });
            assert!(assembly.take(&mut batch).is_continue());
            let quoted = builder.table.nodes.iter().filter(|node| node.kind == Kind::DoubleQuoted).count();
            assert!(quoted >= 5, "{quoted} in {syntax:?} {text}");
        }
    }

    #[test]
    fn a_loader_reads_ahead_for_its_threads() {
        let text = format!("{0}---\n{0}", "- 123\n".repeat(200));
        let read_ahead = |threads| {
            let input = Input::from_text("", &text).with_step(16);
            let mut loader = Loader::new(input, LoadOptions { threads, ..LoadOptions::default() });
            assert!(loader.advance(&mut || Ok(())).unwrap());
            loader.text_ahead().len()
        };
        assert!(read_ahead(SMALL_BATCHES) > read_ahead(Threads::ONE) + 4 * SMALL_BATCHES.batch_bytes);
    }
}
