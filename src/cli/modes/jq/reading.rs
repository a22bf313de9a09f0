//! From one source to the inputs of a program: documents, lines, or the events of `--stream`.

use std::io::{BufRead, BufReader};

use super::options::InputOptions;
use super::printing::{ResultFormat, ResultOrigin};
use crate::cli::files::source::Source;
use crate::cli::run::session::Session;
use crate::cli::run::settings::Settings;
use crate::document::{LoadOptions, Loader};
use crate::jq::{JqValue, JsonEvents, StreamError};
use crate::syntax::Syntax;
use crate::text::{AnyReader, Error, Feed, Input, Result};

/// The documents of a source. Unless its name says otherwise, they may be any sequence of JSON values.
pub fn loader<'s>(source: &Source<'s>, options: LoadOptions) -> Result<Loader<'s>> {
    Ok(loader_of(source.open()?, source, options))
}

fn loader_of<'s>(input: Input<'s>, source: &Source<'_>, mut options: LoadOptions) -> Loader<'s> {
    if source.named_syntax().is_none() {
        options.dialect.syntax = options.dialect.syntax.with_json_values();
    }
    Loader::new(input, options.allowing_no_document())
}

type Buffered<'r> = BufReader<Box<dyn Feed + 'r>>;
/// An input, and the document that it is from, if there is one.
type Reading = (JqValue, Option<ResultOrigin>);

enum Units<'r> {
    /// With the last document, and its events that are still to come.
    Documents(Box<Loader<'r>>, Option<ResultOrigin>, std::vec::IntoIter<JqValue>),
    /// With the number of line breaks so far.
    Lines(Buffered<'r>, usize),
    Json(JsonEvents<Buffered<'r>>),
}

pub struct SourceReader<'r> {
    units: Units<'r>,
    options: &'r InputOptions,
}

fn cannot_read(error: std::io::Error) -> Error {
    Error::io("cannot read", error)
}

impl<'r> SourceReader<'r> {
    pub fn open(source: &Source<'r>, options: &'r InputOptions, settings: &Settings) -> Result<Self> {
        let load = settings.edit_context(source).options;
        let documents =
            |input| Units::Documents(loader_of(input, source, load).into(), None, Vec::new().into_iter());
        let units = if options.raw_input {
            Units::Lines(BufReader::new(source.whole_feed()?), 0)
        } else if (options.seq || options.is_streamed()) && source.format().is_none() {
            let mut text = BufReader::new(source.feed()?);
            let start = text.fill_buf().map_err(|error| source.about(cannot_read(error)))?.trim_ascii_start();
            let is_json = match load.dialect.syntax {
                Syntax::Json | Syntax::JsonLines => true,
                Syntax::YamlOrJsonLines => {
                    options.seq || options.stream_errors || matches!(start, [b'[' | b'{', ..])
                }
                _ => false,
            };
            match is_json {
                true => Units::Json(JsonEvents::new(text, options.seq)),
                false => documents(Input::from_feed(source.name(), Box::new(AnyReader(text)))),
            }
        } else {
            documents(source.open()?)
        };
        Ok(Self { units, options })
    }

    pub fn next(
        &mut self,
        session: &mut Session<'_, '_>,
        source: &Source<'_>,
        format: &ResultFormat,
    ) -> Result<Option<Reading>> {
        match &mut self.units {
            Units::Documents(loader, last, events) => loop {
                if let Some(event) = events.next() {
                    return Ok(Some((event, last.clone())));
                }
                if !session.next_document(loader)? {
                    return Ok(None);
                }
                if !loader.is_spare_document()? {
                    let home = last.insert(ResultOrigin::take(
                        loader,
                        session.settings.edit_context(source),
                        format,
                    )?);
                    if !self.options.is_streamed() {
                        return Ok(Some((home.source.root(), last.clone())));
                    }
                    *events = home.source.root().to_events().into_iter();
                }
            },
            Units::Lines(lines, count) => {
                flush_before_waiting(lines, session)?;
                let mut bytes = Vec::new();
                let length = lines.read_until(b'\n', &mut bytes).map_err(cannot_read)?;
                *count += usize::from(bytes.pop_if(|last| *last == b'\n').is_some());
                let line = String::from_utf8(bytes).map_err(|_| Error::new("the file is not UTF-8"))?;
                Ok((length > 0).then(|| (line.into(), None)))
            }
            Units::Json(events) => {
                Ok(next_json(events, self.options, session, source)?.map(|value| (value, None)))
            }
        }
    }

    /// What `input_line_number` gives.
    pub fn lines_read(&self) -> usize {
        match &self.units {
            Units::Documents(loader, last, _) => {
                last.as_ref().map_or(0, |ResultOrigin { source, .. }| {
                    // jq reads whole lines, also where another value follows on the last.
                    let shares_line =
                        !source.tree().text.ends_with('\n') && loader.input().text().contains('\n');
                    source.lines_to_end() + usize::from(shares_line)
                })
            }
            Units::Lines(_, count) => *count,
            Units::Json(events) => events.lines_read(events.reader.buffer()),
        }
    }
}

fn flush_before_waiting(text: &Buffered<'_>, session: &mut Session<'_, '_>) -> Result<()> {
    if text.buffer().trim_ascii().is_empty() { session.printer.out.flush() } else { Ok(()) }
}

fn next_json(
    events: &mut JsonEvents<Buffered<'_>>,
    options: &InputOptions,
    session: &mut Session<'_, '_>,
    source: &Source<'_>,
) -> Result<Option<JqValue>> {
    loop {
        flush_before_waiting(&events.reader, session)?;
        match if options.is_streamed() { events.next_event() } else { events.next_value() } {
            Ok(value) => return Ok(value),
            Err(StreamError::Io(error)) => return Err(cannot_read(error)),
            Err(StreamError::Syntax(message, path)) if options.stream_errors => {
                return Ok(Some(JqValue::array(vec![message.into(), path])));
            }
            Err(StreamError::Syntax(message, _)) if options.seq => {
                let warning = Error::new(format!("a broken text is passed over: {message}"));
                session.warn_all(vec![warning], |warning| source.about(warning))?;
            }
            Err(StreamError::Syntax(message, _)) => return Err(Error::new(message)),
        }
    }
}
