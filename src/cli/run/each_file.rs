//! From a list of files and a mode's work on one file to the output and the messages, in the order of the files.
//!
//! Small files run on any thread, into buffers that are printed in order. A large file runs on the calling
//! thread, as does one whose buffered output would differ from that of a sequential run.

use std::ops::ControlFlow;

use anyhow::Result;
use is_terminal::IsTerminal;

use super::handler::Findings;
use super::session::Session;
use super::settings::Settings;
use crate::cli::files::source::Source;
use crate::cli::report::{FileProgress, Reporter};
use crate::emit::{Output, Previous, Printer};
use crate::runtime::parallel::{Stages, pipeline};

/// A larger file runs alone, so that its own documents can use the threads.
const LARGEST_FILE: u64 = 512 << 10;
const MOST_OUTPUT: usize = 16 << 20;
/// Sending a batch to a thread costs about as much as a small file.
const MOST_FILES_PER_BATCH: usize = 16;

/// What a mode does with one file. Like a handler, it has no effect but on its session and on that file.
pub type FileWork<'a> = &'a (dyn Fn(&mut Session<'_, '_>, &Source<'_>) -> Result<()> + Sync);

/// The output and the outcome of a file that ran on a worker thread.
struct BufferedResult {
    out: Vec<u8>,
    /// What the output before it was assumed to end with, and what its own ends with.
    ends: (Previous, Previous),
    reporter: Reporter,
    findings: Findings,
    outcome: Result<()>,
}

#[derive(Default)]
struct FileBatch {
    files: std::ops::Range<usize>,
    assumed: Previous,
    buffered: Vec<Option<BufferedResult>>,
}

pub fn each_file(session: &mut Session<'_, '_>, sources: &[Source<'_>], work: FileWork<'_>) -> Result<()> {
    let (settings, mixes_files) = (session.settings, session.mixes_files);
    // Named files are written in order: an error must leave the later ones alone, and two names may be one file.
    let may_run_ahead =
        sources.len() > 1 && (!settings.writes_files() || sources.iter().all(Source::is_found));
    let threads = if may_run_ahead && !session.needs_order { settings.trees.threads.count() } else { 1 };
    session.reporter.progress = FileProgress::start(sources.len());
    let batch_size = (sources.len() / (8 * threads)).clamp(1, MOST_FILES_PER_BATCH);
    let mut ordered = OrderedFiles {
        session,
        sources,
        work,
        prepared: 0,
        batch_size,
        is_output_on_terminal: std::io::stdout().is_terminal(),
    };
    let outcome = if threads == 1 {
        sources.iter().try_for_each(|source| ordered.finish(source, None))
    } else {
        let run = |batch: &mut FileBatch| {
            let mut previous = batch.assumed;
            for source in &sources[batch.files.clone()] {
                let buffered = run_buffered(settings, mixes_files, previous, source, work);
                previous = buffered.as_ref().map_or(previous, |buffered| buffered.ends.1);
                batch.buffered.push(buffered);
            }
        };
        pipeline(threads, &mut ordered, &run).map_or(Ok(()), |stopped| Err(stopped.reason))
    };
    std::mem::take(&mut session.reporter.progress).erase();
    outcome
}

fn run_buffered(
    settings: &Settings,
    mixes_files: bool,
    previous: Previous,
    source: &Source<'_>,
    work: FileWork<'_>,
) -> Option<BufferedResult> {
    source.path().and(source.metadata()).filter(|file| file.is_file() && file.len() <= LARGEST_FILE)?;
    let (mut reporter, mut out) = (Reporter::buffering(settings.writing.color), Output::default());
    out.reset_with_limit(MOST_OUTPUT);
    let printer = Printer { previous, ..Printer::new(out, &settings.style) };
    let mut session = Session { mixes_files, ..Session::new(settings, printer, &mut reporter) };
    let outcome = work(&mut session, source);
    let Session { printer, findings, .. } = session;
    let (stands_alone, ends, out) =
        (printer.is_between_documents(), (previous, printer.previous), printer.out.into_bytes());
    let mixes_streams = reporter.has_buffered() && !out.is_empty();
    let can_be_replayed = outcome.is_ok() && !mixes_streams && stands_alone;
    // A file that has been rewritten must not run a second time.
    (can_be_replayed || settings.files.in_place || settings.files.check).then_some(BufferedResult {
        ends,
        out,
        reporter,
        findings,
        outcome,
    })
}

struct OrderedFiles<'t, 'a, 'w> {
    session: &'t mut Session<'a, 'w>,
    sources: &'t [Source<'t>],
    work: FileWork<'t>,
    prepared: usize,
    /// The files of one batch.
    batch_size: usize,
    /// If so, the progress bar must be erased before a result is printed.
    is_output_on_terminal: bool,
}

impl OrderedFiles<'_, '_, '_> {
    fn finish(&mut self, source: &Source<'_>, buffered: Option<BufferedResult>) -> Result<()> {
        let session = &mut *self.session;
        let buffered = buffered.filter(|buffered| {
            buffered.ends.0 == session.printer.previous && session.printer.is_between_documents()
        });
        let is_silent =
            buffered.as_ref().map_or(session.settings.writes_files(), |buffered| buffered.out.is_empty());
        if self.is_output_on_terminal && !is_silent {
            session.reporter.progress.erase();
        }
        let outcome = match buffered {
            None => (self.work)(session, source),
            Some(buffered) => {
                if buffered.reporter.has_buffered() {
                    session.printer.out.flush()?;
                }
                session.reporter.absorb(buffered.reporter);
                session.findings.absorb(buffered.findings);
                session.printer.previous = buffered.ends.1;
                session.printer.out.write(&buffered.out)?;
                buffered.outcome
            }
        };
        session.report_or_fail(source, outcome)?;
        if session.reporter.progress.advance() {
            session.printer.out.flush()?;
            session.reporter.progress.draw();
        }
        Ok(())
    }
}

impl Stages for OrderedFiles<'_, '_, '_> {
    type Batch = FileBatch;
    type Stop = anyhow::Error;

    fn prepare(&mut self, batch: &mut FileBatch) -> bool {
        batch.files = self.prepared..self.sources.len().min(self.prepared + self.batch_size);
        (self.prepared, batch.assumed) = (batch.files.end, self.session.printer.previous);
        !batch.files.is_empty()
    }

    fn take(&mut self, batch: &mut FileBatch) -> ControlFlow<anyhow::Error> {
        let mut files = self.sources[batch.files.clone()].iter().zip(batch.buffered.drain(..));
        files
            .try_for_each(|(source, buffered)| self.finish(source, buffered))
            .map_or_else(ControlFlow::Break, ControlFlow::Continue)
    }
}
