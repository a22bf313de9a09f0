//! Working on many files at once, with output and messages in the order of the files.
//!
//! Small files are done apart, on any thread, and what they print is held back. A large file, and one
//! whose held output would differ from that of a run in order, is done in its turn on the calling thread.

use std::io::IsTerminal;
use std::ops::ControlFlow;

use anyhow::Result;

use super::source::Source;
use crate::cli::handler::Findings;
use crate::cli::progress::Progress;
use crate::cli::report::Reporter;
use crate::cli::session::Session;
use crate::cli::settings::Settings;
use crate::emit::{Output, Previous, Printer};
use crate::parallel::{Stages, pipeline};

/// A larger file is better split itself.
const LARGEST_FILE: u64 = 512 << 10;
const MOST_OUTPUT: usize = 16 << 20;
/// Handing over a piece costs about as much as a small file.
const MOST_FILES_A_PIECE: usize = 16;

/// What a mode does with one file. Like a handler, it has no effect but on its session and on that file.
pub type FileWork<'a> = &'a (dyn Fn(&mut Session<'_, '_>, &Source<'_>) -> Result<()> + Sync);

/// What became of a file that was done apart.
struct Held {
    out: Vec<u8>,
    /// What the output before it was assumed to end with, and what its own ends with.
    ends: (Previous, Previous),
    reporter: Reporter,
    findings: Findings,
    outcome: Result<()>,
}

#[derive(Default)]
struct Piece {
    files: std::ops::Range<usize>,
    assumed: Previous,
    held: Vec<Option<Held>>,
}

pub fn each_file(session: &mut Session<'_, '_>, sources: &[Source<'_>], work: FileWork<'_>) -> Result<()> {
    let (settings, mixes_files) = (session.settings, session.mixes_files);
    // A run that may stop at a named file must not have written later ones, and names may mean one file.
    let may_run_ahead =
        sources.len() > 1 && (!settings.writes_files() || sources.iter().all(Source::is_found));
    let threads = if may_run_ahead && !session.needs_order { settings.trees.threads.count() } else { 1 };
    session.reporter.progress = Progress::start(sources.len());
    let share = (sources.len() / (8 * threads)).clamp(1, MOST_FILES_A_PIECE);
    let mut turns =
        Turns { session, sources, work, prepared: 0, share, shows_output: std::io::stdout().is_terminal() };
    let outcome = if threads == 1 {
        sources.iter().try_for_each(|source| turns.finish(source, None))
    } else {
        let run = |piece: &mut Piece| {
            let mut previous = piece.assumed;
            for source in &sources[piece.files.clone()] {
                let held = run_apart(settings, mixes_files, previous, source, work);
                previous = held.as_ref().map_or(previous, |held| held.ends.1);
                piece.held.push(held);
            }
        };
        pipeline(threads, &mut turns, &run).map_or(Ok(()), |stopped| Err(stopped.reason))
    };
    std::mem::take(&mut session.reporter.progress).erase();
    outcome
}

fn run_apart(
    settings: &Settings,
    mixes_files: bool,
    previous: Previous,
    source: &Source<'_>,
    work: FileWork<'_>,
) -> Option<Held> {
    source.path().and(source.metadata()).filter(|file| file.is_file() && file.len() <= LARGEST_FILE)?;
    let (mut reporter, mut out) = (Reporter::holding_back(settings.writing.color), Output::default());
    out.reset_with_limit(MOST_OUTPUT);
    let printer = Printer { previous, ..Printer::new(out, &settings.style) };
    let mut session = Session { mixes_files, ..Session::new(settings, printer, &mut reporter) };
    let outcome = work(&mut session, source);
    let Session { printer, findings, .. } = session;
    let (stands_alone, ends, out) =
        (printer.is_between_documents(), (previous, printer.previous), printer.out.into_bytes());
    let mixes_streams = reporter.has_held_back() && !out.is_empty();
    let is_plain = outcome.is_ok() && !mixes_streams && stands_alone;
    // A file that has been written cannot be done again, and prints no documents.
    (is_plain || settings.files.in_place || settings.files.check).then_some(Held {
        ends,
        out,
        reporter,
        findings,
        outcome,
    })
}

struct Turns<'t, 'a, 'w> {
    session: &'t mut Session<'a, 'w>,
    sources: &'t [Source<'t>],
    work: FileWork<'t>,
    prepared: usize,
    /// The files of one piece.
    share: usize,
    /// Results may land on the line that shows the progress.
    shows_output: bool,
}

impl Turns<'_, '_, '_> {
    fn finish(&mut self, source: &Source<'_>, held: Option<Held>) -> Result<()> {
        let session = &mut *self.session;
        let held = held
            .filter(|held| held.ends.0 == session.printer.previous && session.printer.is_between_documents());
        let is_silent = held.as_ref().map_or(session.settings.writes_files(), |held| held.out.is_empty());
        if self.shows_output && !is_silent {
            session.reporter.progress.erase();
        }
        let outcome = match held {
            None => (self.work)(session, source),
            Some(held) => {
                if held.reporter.has_held_back() {
                    session.printer.out.flush()?;
                }
                session.reporter.absorb(held.reporter);
                session.findings.absorb(held.findings);
                session.printer.previous = held.ends.1;
                session.printer.out.write(&held.out)?;
                held.outcome
            }
        };
        session.settle(source, outcome)?;
        if session.reporter.progress.advance() {
            session.printer.out.flush()?;
            session.reporter.progress.draw();
        }
        Ok(())
    }
}

impl Stages for Turns<'_, '_, '_> {
    type Piece = Piece;
    type Stop = anyhow::Error;

    fn prepare(&mut self, piece: &mut Piece) -> bool {
        piece.files = self.prepared..self.sources.len().min(self.prepared + self.share);
        (self.prepared, piece.assumed) = (piece.files.end, self.session.printer.previous);
        !piece.files.is_empty()
    }

    fn take(&mut self, piece: &mut Piece) -> ControlFlow<anyhow::Error> {
        let mut files = self.sources[piece.files.clone()].iter().zip(piece.held.drain(..));
        files
            .try_for_each(|(source, held)| self.finish(source, held))
            .map_or_else(ControlFlow::Break, ControlFlow::Continue)
    }
}
