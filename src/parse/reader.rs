//! A parser joined to its input: it moves the window and locates errors.

use std::io::Read;

use super::json::JsonParser;
use super::yaml::YamlParser;
use super::{Dialect, Event, Header, Progress, Sink, Syntax, Window, explain};
use crate::error::{Error, Result};
use crate::input::Input;

/// A token longer than this is rescanned only after the window has grown by half, which keeps
/// the work linear. Below it, every read is tried at once, so that a pipe gets prompt answers.
const LONG_TOKEN: usize = 256 << 10;
/// How many unclosed brackets stay locatable after they leave the window.
const REMEMBERED_BRACKETS: usize = 16;

/// Called before a read that may block, to flush what is already printed.
pub type Idle<'a> = &'a mut dyn FnMut() -> Result<()>;

enum Grammar {
    Yaml(YamlParser),
    Json(JsonParser),
}

pub struct Reader<'a> {
    input: Input<'a>,
    grammar: Grammar,
    last: Option<Progress>,
    /// The rest of the input is an ASDF file's binary blocks.
    reached_blocks: bool,
    is_asdf: bool,
}

impl<'a> Reader<'a> {
    pub fn new(input: Input<'a>, dialect: Dialect) -> Self {
        let grammar = match dialect.syntax {
            Syntax::Yaml | Syntax::YamlOrJsonLines => Grammar::Yaml(YamlParser::new(dialect)),
            Syntax::SingleJson | Syntax::Json | Syntax::JsonLines => Grammar::Json(JsonParser::new(dialect)),
        };
        Self { input, grammar, last: None, reached_blocks: false, is_asdf: false }
    }

    pub fn input(&self) -> &Input<'a> {
        &self.input
    }

    pub fn input_mut(&mut self) -> &mut Input<'a> {
        &mut self.input
    }

    /// Whether the document just read is an ASDF tree with binary blocks after it.
    pub fn has_blocks(&mut self) -> Result<bool> {
        Ok(self.reached_blocks && self.input.has_bytes_after(self.parsed().len())?)
    }

    /// What follows the parsed text. Once the stream has ended, that is only such blocks.
    pub fn into_rest(self) -> impl Read + 'a {
        let parsed = self.parsed().len();
        self.input.into_rest(parsed)
    }

    /// The header of the document being read.
    pub fn header(&self) -> &Header {
        match &self.grammar {
            Grammar::Yaml(parser) => parser.header(),
            Grammar::Json(parser) => parser.header(),
        }
    }

    /// The part of the window that is parsed. After [`Reader::document`], the whole document.
    pub fn parsed(&self) -> &str {
        let end = match &self.grammar {
            Grammar::Yaml(parser) => parser.position(),
            Grammar::Json(parser) => parser.position(),
        };
        &self.input.text()[..end]
    }

    /// Parses the next document, which then starts the window. Returns whether there was one.
    pub fn document(&mut self, sink: &mut impl Sink, idle: Idle<'_>) -> Result<bool> {
        self.discard_parsed();
        loop {
            match self.advance(sink, idle)? {
                Progress::NeedsInput => {}
                progress => return Ok(progress == Progress::DocumentEnded),
            }
        }
    }

    /// Drops the text of the last events, and parses what one more read brings, up to the end
    /// of a document. Events before an error are still delivered.
    pub fn events(&mut self, events: &mut Vec<Event>, idle: Idle<'_>) -> Result<Progress> {
        if let Grammar::Yaml(parser) = &self.grammar {
            self.input.remember(&parser.open_brackets(REMEMBERED_BRACKETS));
        } else if let Grammar::Json(parser) = &self.grammar {
            self.input.remember(&parser.open_brackets(REMEMBERED_BRACKETS));
        }
        self.discard_parsed();
        events.clear();
        self.advance(events, idle)
    }

    /// Gives an error its file, line and column, and names a cause that its line shows.
    pub fn locate(&mut self, error: Error) -> Error {
        if error.is_located() {
            return error;
        }
        // The quoted line must not depend on where a pipe happened to split it.
        while let Some(at) = error.reach().and_then(|offset| offset.checked_sub(self.input.origin())) {
            let rest = self.input.text().as_bytes().get(at..).unwrap_or_default();
            let is_enough = rest.len() > 300 || rest.contains(&b'\n') || rest.contains(&b'\r');
            if is_enough || self.input.is_complete() || self.input.extend(1).is_err() {
                break;
            }
        }
        explain(self.input.locate(error))
    }

    fn discard_parsed(&mut self) {
        self.input.discard(self.parsed().len());
        match &mut self.grammar {
            Grammar::Yaml(parser) => parser.rebase(),
            Grammar::Json(parser) => parser.rebase(),
        }
    }

    fn advance(&mut self, sink: &mut impl Sink, idle: Idle<'_>) -> Result<Progress> {
        if self.reached_blocks {
            return Ok(Progress::StreamEnded);
        }
        if matches!(self.last, None | Some(Progress::NeedsInput)) {
            if self.input.resident().is_none() {
                idle()?;
            }
            let unparsed = self.input.text().len() - self.parsed().len();
            let wanted = if unparsed > LONG_TOKEN { unparsed / 2 } else { 1 };
            self.input.extend(wanted).map_err(|error| self.input.locate(error))?;
            self.is_asdf |= self.input.origin() == 0 && self.input.text().starts_with("#ASDF");
        }
        let input = &self.input;
        let window = Window {
            text: input.text().as_bytes(),
            origin: input.origin(),
            is_complete: input.is_complete(),
        };
        let progress = match &mut self.grammar {
            Grammar::Yaml(parser) => parser.run(window, sink),
            Grammar::Json(parser) => parser.run(window, sink),
        };
        let progress = progress.map_err(|error| self.locate(error))?;
        self.reached_blocks = self.is_asdf && progress == Progress::DocumentEnded && self.ended_with_marker();
        self.last = Some(progress);
        Ok(progress)
    }

    fn ended_with_marker(&self) -> bool {
        matches!(&self.grammar, Grammar::Yaml(parser) if parser.ended_with_marker())
    }
}
