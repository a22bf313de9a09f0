//! The inputs of a run, one after another across files, for the main loop and for `input` alike.

use std::cell::RefCell;
use std::io::{BufRead, BufReader, Write};

use super::printing::Home;
use crate::cli::files::source::Source;
use crate::cli::files::streams;
use crate::cli::session::Session;
use crate::document::{Loader, Owned};
use crate::error::{Error, Result};
use crate::input::{Feed, Position, widen_heap};
use crate::jq::{self, Host, Value};

/// The surroundings of a program that sees one document alone.
pub struct OneDocument<'a> {
    pub source: &'a Source<'a>,
    pub index: usize,
}

impl Host for OneDocument<'_> {
    fn filename(&self) -> Option<String> {
        self.source.path().map(|path| path.display().to_string())
    }

    fn document_index(&self) -> usize {
        self.index
    }

    fn log(&self, text: &str) {
        // With standard error gone, there is nowhere left to say so.
        let _ = streams::standard_error().and_then(|mut stream| stream.write_all(text.as_bytes()));
    }
}

enum Reader<'r> {
    Documents(Box<Loader<'r>>),
    Lines(BufReader<Box<dyn Feed + 'r>>),
}

#[derive(Default)]
struct State<'r> {
    /// How many sources have been opened.
    opened: usize,
    reader: Option<Reader<'r>>,
    /// How many inputs the last source has given.
    taken: usize,
    slurped: Option<(Value, Home)>,
    /// The located error behind one that `input` has thrown.
    failure: Option<Error>,
}

pub struct Inputs<'r, 'a, 'w> {
    pub session: RefCell<&'r mut Session<'a, 'w>>,
    sources: &'r [Source<'r>],
    is_raw: bool,
    state: RefCell<State<'r>>,
}

impl<'r, 'a, 'w> Inputs<'r, 'a, 'w> {
    pub fn new(session: &'r mut Session<'a, 'w>, sources: &'r [Source<'r>], is_raw: bool) -> Self {
        Self { session: RefCell::new(session), sources, is_raw, state: RefCell::default() }
    }

    /// The home of a value that is no document.
    pub fn nowhere(&self) -> Result<Home> {
        let context = self.session.borrow().settings.edit_context(&Source::default());
        let source = jq::Source::new(Owned::value("", "")?, "", Position::default(), context.alias_limit)?;
        Ok(Home { source, context, is_json: self.is_raw, is_input: false })
    }

    pub fn next(&self) -> Result<Option<(Value, Home)>> {
        let mut state = self.state.borrow_mut();
        if let Some(slurped) = state.slurped.take() {
            return Ok(Some(slurped));
        }
        loop {
            if state.reader.is_none() {
                let Some(source) = self.sources.get(state.opened) else { return Ok(None) };
                (state.opened, state.taken) = (state.opened + 1, 0);
                state.reader = Some(self.open(source)?);
            }
            let source = &self.sources[state.opened - 1];
            match state
                .reader
                .as_mut()
                .map(|reader| self.read(reader, source))
                .transpose()
                .map(Option::flatten)
            {
                Ok(None) => state.reader = None,
                outcome => {
                    state.taken += 1;
                    return outcome.inspect_err(|_| state.reader = None);
                }
            }
        }
    }

    fn open(&self, source: &Source<'r>) -> Result<Reader<'r>> {
        if self.is_raw {
            return Ok(Reader::Lines(BufReader::new(source.whole_feed()?)));
        }
        let options = self.session.borrow().settings.edit_context(source).options;
        Ok(Reader::Documents(Loader::new(source.open()?, options.allowing_no_document()).into()))
    }

    fn read(&self, reader: &mut Reader<'_>, source: &Source<'_>) -> Result<Option<(Value, Home)>> {
        match reader {
            Reader::Documents(loader) => {
                let mut session = self.session.borrow_mut();
                while session.next_document(loader)? {
                    if !loader.is_spare_document()? {
                        let home = Home::take(loader, session.settings.edit_context(source))?;
                        return Ok(Some((home.source.root(), home)));
                    }
                }
                Ok(None)
            }
            Reader::Lines(lines) => {
                if lines.buffer().is_empty() {
                    self.session.borrow_mut().printer.out.flush()?;
                }
                let mut line = String::new();
                let length = lines
                    .read_line(&mut line)
                    .map_err(|error| source.about(Error::io("cannot read", error)))?;
                Ok((length > 0).then_some((line.strip_suffix('\n').unwrap_or(&line).into(), self.nowhere()?)))
            }
        }
    }

    /// Makes all inputs one: an array, or one string of raw input.
    pub fn slurp(&self) -> Result<()> {
        let mut home = self.nowhere()?;
        let all = if self.is_raw {
            self.state.borrow_mut().opened = self.sources.len();
            self.sources.iter().map(Source::read_text).collect::<Result<String>>()?.into()
        } else {
            // All documents stay in memory, like one large one.
            let size: u64 = self.sources.iter().filter_map(Source::metadata).map(|file| file.len()).sum();
            widen_heap(usize::try_from(size).unwrap_or(usize::MAX));
            let mut values = Vec::new();
            while let Some((value, own)) = self.next()? {
                home.is_json = own.is_json && (home.is_json || values.is_empty());
                values.push(value);
            }
            Value::array(values)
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
        session.reporter.fail(&error.into());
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
    fn next_input(&self) -> Result<Option<Value>> {
        self.next().map(|input| input.map(|(value, _)| value)).map_err(|error| {
            let thrown = Error::new(error.message());
            self.state.borrow_mut().failure = Some(error);
            thrown
        })
    }

    fn filename(&self) -> Option<String> {
        self.last()?.filename()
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
