//! From the sources of a run to one sequence of inputs, which the main loop and `input` share.

use std::cell::RefCell;
use std::io::Write;

use super::options::InputOptions;
use super::printing::{ResultFormat, ResultOrigin};
use super::reading::SourceReader;
use crate::cli::files::source::Source;
use crate::cli::os::streams;
use crate::cli::run::session::Session;
use crate::document::OwnedTree;
use crate::jq::{self, Host, JqValue};
use crate::text::{Error, Position, Result};

/// The host of a program that runs on one document and cannot read others.
pub struct OneDocument<'a> {
    pub source: &'a Source<'a>,
    pub index: usize,
}

impl Host for OneDocument<'_> {
    fn filename(&self) -> Option<String> {
        self.source.path().map(|path| path.display().to_string())
    }

    fn input_name(&self) -> Option<String> {
        self.filename().or_else(|| Some("<stdin>".to_owned()))
    }

    fn document_index(&self) -> usize {
        self.index
    }

    fn log(&self, text: &str) {
        // With standard error gone, there is nowhere left to say so.
        let _ = streams::standard_error().and_then(|mut stream| stream.write_all(text.as_bytes()));
    }
}

#[derive(Default)]
struct InputState<'r> {
    /// How many sources have been opened.
    opened: usize,
    reader: Option<SourceReader<'r>>,
    /// The last reader that came to its end.
    finished: Option<SourceReader<'r>>,
    /// How many inputs the last source has given.
    taken: usize,
    slurped: Option<(JqValue, ResultOrigin)>,
    /// The error of a failed `input`, with its place in the file, which the jq error lacks.
    failure: Option<Error>,
}

pub struct Inputs<'r, 'a, 'w> {
    pub session: RefCell<&'r mut Session<'a, 'w>>,
    sources: &'r [Source<'r>],
    format: &'r ResultFormat,
    options: &'r InputOptions,
    state: RefCell<InputState<'r>>,
}

impl<'r, 'a, 'w> Inputs<'r, 'a, 'w> {
    pub fn new(
        session: &'r mut Session<'a, 'w>,
        sources: &'r [Source<'r>],
        format: &'r ResultFormat,
        options: &'r InputOptions,
    ) -> Self {
        Self { session: RefCell::new(session), sources, format, options, state: RefCell::default() }
    }

    /// The origin for an input that is not from a file, such as the null of `-n`.
    pub fn nowhere(&self) -> Result<ResultOrigin> {
        let context = self.session.borrow().settings.edit_context(&Source::default());
        let source =
            jq::InputDocument::new(OwnedTree::value("", "")?, "", Position::default(), context.alias_limit)?;
        Ok(ResultOrigin { source, context, is_json: self.options.raw_input, is_input: false })
    }

    pub fn next(&self) -> Result<Option<(JqValue, ResultOrigin)>> {
        let mut state = self.state.borrow_mut();
        if let Some(slurped) = state.slurped.take() {
            return Ok(Some(slurped));
        }
        loop {
            if state.reader.is_none() {
                let Some(source) = self.sources.get(state.opened) else { return Ok(None) };
                (state.opened, state.taken) = (state.opened + 1, 0);
                state.reader =
                    Some(SourceReader::open(source, self.options, self.session.borrow().settings)?);
            }
            let InputState { reader: Some(reader), opened, .. } = &mut *state else { continue };
            let source = &self.sources[*opened - 1];
            let outcome = reader.next(&mut self.session.borrow_mut(), source, self.format);
            let Some((value, home)) =
                outcome.map_err(|error| source.about(error)).inspect_err(|_| state.reader = None)?
            else {
                state.finished = state.reader.take();
                continue;
            };
            state.taken += 1;
            let home =
                home.map_or_else(|| self.nowhere().map(|home| ResultOrigin { is_json: true, ..home }), Ok)?;
            return Ok(Some((value, home)));
        }
    }

    /// Makes all inputs one: an array, or one string of raw input.
    pub fn slurp(&self) -> Result<()> {
        let mut home = self.nowhere()?;
        let all = if self.options.raw_input {
            self.state.borrow_mut().opened = self.sources.len();
            self.sources.iter().map(Source::read_text).collect::<Result<String>>()?.into()
        } else {
            let mut values = Vec::new();
            while let Some((value, own)) = self.next()? {
                home.is_json = own.is_json && (home.is_json || values.is_empty());
                values.push(value);
            }
            JqValue::array(values)
        };
        self.state.borrow_mut().slurped = Some((all, home));
        Ok(())
    }

    /// Reports an error, and goes on with the next file.
    pub fn give_up_file(&self, error: Error) -> Result<()> {
        self.state.borrow_mut().reader = None;
        let mut session = self.session.borrow_mut();
        if session.printer.out.failure().is_some() {
            return Err(error);
        }
        session.printer.out.flush()?;
        session.reporter.fail(error.into());
        Ok(())
    }

    pub fn take_failure(&self) -> Option<Error> {
        self.state.borrow_mut().failure.take()
    }

    pub fn last(&self) -> Option<OneDocument<'_>> {
        let state = self.state.borrow();
        let source = self.sources.get(state.opened.saturating_sub(1))?;
        Some(OneDocument { source, index: state.taken.saturating_sub(1) })
    }
}

impl Host for Inputs<'_, '_, '_> {
    fn next_input(&self) -> Result<Option<JqValue>> {
        self.next().map(|input| input.map(|(value, _)| value)).map_err(|error| {
            let thrown = Error::new(error.message());
            self.state.borrow_mut().failure = Some(error);
            thrown
        })
    }

    fn filename(&self) -> Option<String> {
        self.last()?.filename()
    }

    fn input_name(&self) -> Option<String> {
        self.last().filter(|_| self.state.borrow().opened > 0)?.input_name()
    }

    fn lines_read(&self) -> usize {
        let state = self.state.borrow();
        state.reader.as_ref().or(state.finished.as_ref()).map_or(0, SourceReader::lines_read)
    }

    fn document_index(&self) -> usize {
        self.last().map_or(0, |last| last.index)
    }

    fn log(&self, text: &str) {
        // A failed write is noticed at the next result.
        let _ = self.session.borrow_mut().printer.out.flush();
        self.last().into_iter().for_each(|last| last.log(text));
    }
}
