//! The state that a mode runs with. Sources go in, their documents go to the mode's handler, and its output is printed.

use std::ffi::OsString;
use std::io::ErrorKind;

use super::batches::{Schedule, Worker};
use super::handler::{Findings, Handler, TreeHandler};
use super::settings::Settings;
use crate::cli::files::folders::{self, FileChoice};
use crate::cli::files::project::Project;
use crate::cli::files::source::Source;
use crate::cli::report::Reporter;
use crate::document::Loader;
use crate::emit::{Mode, Printer};
use crate::text::{Error, Result};

pub struct Session<'a, 'w> {
    pub settings: &'a Settings,
    pub printer: Printer<'a, 'w>,
    pub reporter: &'a mut Reporter,
    /// The output holds the text of several files.
    pub mixes_files: bool,
    /// The work on one file has effects that must follow those on the file before.
    pub needs_order: bool,
    pub findings: Findings,
}

impl<'a, 'w> Session<'a, 'w> {
    pub fn new(settings: &'a Settings, printer: Printer<'a, 'w>, reporter: &'a mut Reporter) -> Self {
        Self {
            settings,
            printer,
            reporter,
            mixes_files: false,
            needs_order: false,
            findings: Findings::default(),
        }
    }

    /// Stops at the first bad source, unless errors are collected.
    pub fn each_source<'s>(
        &mut self,
        sources: &[Source<'s>],
        mut run: impl FnMut(&mut Self, &Source<'s>) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        for source in sources {
            let outcome = run(self, source);
            self.report_or_fail(source, outcome)?;
        }
        Ok(())
    }

    /// Reports the error of a source if the run goes on after it, and else returns it.
    pub fn report_or_fail(&mut self, source: &Source<'_>, outcome: anyhow::Result<()>) -> anyhow::Result<()> {
        let goes_on = self.settings.goes_on_after_errors || source.is_found();
        match outcome {
            Err(error) if goes_on && self.printer.out.failure().is_none() => {
                self.printer.out.flush()?;
                self.reporter.fail(error);
                Ok(())
            }
            outcome => outcome,
        }
    }

    /// The sources that `operands` name, with each folder's files in its place.
    pub fn sources_with_folders<'s>(&mut self, operands: &'s [OsString]) -> anyhow::Result<Vec<Source<'s>>> {
        self.sources_in(operands, FileChoice::Yaml)
    }

    /// [`Session::sources_with_folders`] for another choice of a folder's files.
    pub fn sources_in<'s>(
        &mut self,
        operands: &'s [OsString],
        scope: FileChoice,
    ) -> anyhow::Result<Vec<Source<'s>>> {
        let (settings, mut sources) = (self.settings, Vec::new());
        for source in settings.sources(operands) {
            let Some(folder) = source.path().filter(|path| path.is_dir()) else {
                sources.push(source);
                continue;
            };
            let (project, (mut files, errors)) =
                (Project::find()?, folders::find(folder, &settings.folders, scope)?);
            files.retain(|file| !project.excludes(file));
            if files.is_empty() && errors.is_empty() && scope == FileChoice::Yaml {
                self.reporter.warn(source.about(Error::new("no file in this folder is chosen; see --glob")));
            }
            errors.into_iter().for_each(|error| self.reporter.fail(error.into()));
            sources.extend(files.into_iter().map(|path| Source::found(path).with_options(&settings.reading)));
        }
        Ok(sources)
    }

    pub fn loader<'s>(&self, source: &Source<'s>) -> Result<Loader<'s>> {
        Ok(Loader::new(source.open()?, self.settings.load_options(source)))
    }

    /// Runs `handler` on each document that `loader` has left.
    pub fn each_document(&mut self, loader: &mut Loader<'_>, handler: TreeHandler<'_>) -> Result<()> {
        self.each_loaded(loader, &|loader, printer, findings| handler(loader.tree(), printer, findings))
    }

    /// [`Session::each_document`] for a handler that takes the document from the loader.
    pub fn each_loaded(&mut self, loader: &mut Loader<'_>, handler: Handler<'_>) -> Result<()> {
        // `-mpreserve` and the check for `--in-place` depend on earlier output, so they cannot run in parallel.
        let may_split = self.printer.style.mode != Mode::Preserve && self.printer.printed.is_none();
        let mut schedule = Schedule::default();
        while self.next_document(loader)? {
            let outcome = handler(loader, &mut self.printer, &mut self.findings);
            let warnings = std::mem::take(&mut self.findings.warnings);
            self.warn_all(warnings, |warning| loader.locate(warning))?;
            outcome.map_err(|error| loader.locate(error))?;
            let stands_alone = self.printer.is_between_documents() && !loader.passes_directives_on();
            if may_split && stands_alone && schedule.is_due(loader) && !loader.has_blocks()? {
                let worker = Worker {
                    settings: self.settings,
                    style: self.printer.style,
                    handler,
                    ignores_warnings: self.reporter.is_quiet,
                    is_in_memory: self.printer.memory_left.is_some(),
                    options: loader.options(),
                    has_json_lines: loader.ends_json_line(),
                };
                schedule.handle_ahead(worker, loader, &mut self.printer, &mut self.findings)?;
            }
        }
        Ok(())
    }

    /// Moves `loader` to its next document. Returns whether there is one.
    pub fn next_document(&mut self, loader: &mut Loader<'_>) -> Result<bool> {
        let has_document = self.settings.advance(loader, &mut || self.printer.out.flush())?;
        if has_document {
            self.warn_all(loader.tree().header().warnings(), |warning| loader.locate(warning))?;
        }
        Ok(has_document)
    }

    /// Prints warnings after the output that precedes them.
    pub fn warn_all(&mut self, warnings: Vec<Error>, locate: impl FnMut(Error) -> Error) -> Result<()> {
        if !warnings.is_empty() && !self.reporter.is_quiet {
            self.printer.out.flush()?;
            warnings.into_iter().map(locate).for_each(|warning| self.reporter.warn(warning));
        }
        Ok(())
    }

    /// Writes what is buffered and reports how the run went. A closed pipe is no fault.
    pub fn finish(mut self, outcome: anyhow::Result<()>) {
        let flushed = if self.printer.out.failure().is_none() { self.printer.out.flush() } else { Ok(()) };
        if self.printer.out.failure() != Some(ErrorKind::BrokenPipe) {
            [flushed.map_err(Into::into), outcome]
                .into_iter()
                .filter_map(Result::err)
                .for_each(|error| self.reporter.fail(error));
        }
    }
}
