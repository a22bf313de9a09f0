//! A parser joined to its input. It reads more when the parser has had all of the window, and gives
//! each error its file, line and column.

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

pub(super) enum Grammar {
    Yaml(Box<YamlParser>),
    Json(Box<JsonParser>),
}

/// Evaluates `$work` with whichever parser there is.
macro_rules! either {
    ($grammar:expr, $parser:ident => $work:expr) => {
        match $grammar {
            Grammar::Yaml($parser) => $work,
            Grammar::Json($parser) => $work,
        }
    };
}

impl Grammar {
    pub fn position(&self) -> usize {
        either!(self, parser => parser.position())
    }

    pub fn shift(&mut self, by: usize) {
        either!(self, parser => parser.shift(by));
    }

    pub fn has_passed(&self, offset: usize) -> bool {
        either!(self, parser => parser.has_passed(offset))
    }
}

pub struct Reader<'a> {
    input: Input<'a>,
    grammar: Grammar,
    /// The parser has had all of the window.
    is_starved: bool,
    /// Guesses before this offset of the window are passed over.
    pub(super) next_try: usize,
    is_asdf: bool,
    /// The rest of the input is an ASDF file's binary blocks.
    reached_blocks: bool,
}

impl Grammar {
    fn new(dialect: Dialect) -> Self {
        match dialect.syntax {
            Syntax::Yaml | Syntax::YamlOrJsonLines => Self::Yaml(YamlParser::new(dialect).into()),
            Syntax::SingleJson | Syntax::Json | Syntax::JsonLines | Syntax::JsonWithComments => {
                Self::Json(JsonParser::new(dialect).into())
            }
        }
    }
}

/// Whether a file starts with `#ASDF` and a version.
pub fn is_asdf(start: &[u8]) -> bool {
    start.strip_prefix(b"#ASDF ").and_then(<[u8]>::first).is_some_and(u8::is_ascii_digit)
}

impl<'a> Reader<'a> {
    pub fn new(input: Input<'a>, dialect: Dialect) -> Self {
        let grammar = Grammar::new(dialect);
        Self { input, grammar, is_starved: true, next_try: 0, is_asdf: false, reached_blocks: false }
    }

    /// Starts afresh at the start of the window, which is that of a document.
    pub fn restart(&mut self, dialect: Dialect) {
        match &mut self.grammar {
            Grammar::Yaml(parser) => parser.restart(),
            Grammar::Json(parser) => **parser = JsonParser::new(dialect),
        }
        self.is_starved = true;
    }

    /// Whether the last document was read as YAML, and ended with its line because it looks like JSON.
    pub fn ends_json_line(&self) -> bool {
        matches!(&self.grammar, Grammar::Yaml(parser) if parser.ended_with_line())
    }

    pub fn input(&self) -> &Input<'a> {
        &self.input
    }

    pub fn input_mut(&mut self) -> &mut Input<'a> {
        &mut self.input
    }

    /// Reads the first document as if it followed one with `header`.
    pub fn follow(&mut self, header: &Header) {
        if let Grammar::Yaml(parser) = &mut self.grammar {
            parser.carried = header.carried_on();
        }
    }

    /// The header of the document being read.
    pub fn header(&self) -> &Header {
        either!(&self.grammar, parser => parser.header())
    }

    /// The part of the window that is parsed. At the end of a document that the window has
    /// followed from its start, the whole document.
    pub fn parsed(&self) -> &str {
        &self.input.text()[..self.grammar.position()]
    }

    /// Moves the start of the window to the end of what is parsed.
    #[inline]
    pub fn discard_parsed(&mut self) {
        let brackets = either!(&self.grammar, parser => parser.open_brackets(REMEMBERED_BRACKETS));
        if !brackets.is_empty() {
            self.input.remember(&brackets);
        }
        self.next_try = 0;
        self.input.discard(self.grammar.position());
        self.grammar.shift(self.grammar.position().wrapping_neg());
    }

    /// Like [`Reader::discard_parsed`] at the end of a document, and returns its text.
    pub fn take_parsed(&mut self) -> String {
        let length = self.grammar.position();
        self.grammar.shift(length.wrapping_neg());
        self.input.take(length)
    }

    /// Parses what one more read brings, up to the end of a document.
    pub fn advance(&mut self, sink: &mut impl Sink, idle: Idle<'_>) -> Result<Progress> {
        if self.reached_blocks {
            return Ok(Progress::StreamEnded);
        }
        if self.is_starved {
            if self.input.may_block() {
                idle()?;
            }
            let unparsed = self.input.text().len() - self.grammar.position();
            let wanted = if unparsed > LONG_TOKEN { unparsed / 2 } else { 1 };
            self.input.extend(wanted).map_err(|error| self.input.locate(error))?;
            self.is_asdf |= self.input.origin() == 0 && is_asdf(self.input.text().as_bytes());
        }
        let progress = self.run(usize::MAX, sink)?;
        self.is_starved = progress == Progress::NeedsInput;
        Ok(progress)
    }

    /// [`Reader::advance`] for a caller that is done with the last events and their text. Events
    /// before an error are still delivered.
    pub fn next_events(&mut self, events: &mut Vec<Event>, idle: Idle<'_>) -> Result<Progress> {
        self.discard_parsed();
        events.clear();
        self.advance(events, idle)
    }

    /// Grows the window to `length` with input that is at hand. Returns whether there was enough.
    /// A fault is left for the parser to report when it gets there.
    pub fn read_ahead_to(&mut self, length: usize) -> bool {
        self.is_starved = false;
        while self.input.text().len() < length {
            if !self.input.is_ready() || self.input.extend(1).is_err() {
                return false;
            }
        }
        true
    }

    pub(super) fn window_and_grammar(&mut self) -> (Window<'_>, &mut Grammar) {
        let input = &self.input;
        (
            Window {
                text: input.text().as_bytes(),
                origin: input.origin(),
                is_complete: input.is_complete(),
            },
            &mut self.grammar,
        )
    }

    pub(super) fn run(&mut self, end: usize, sink: &mut impl Sink) -> Result<Progress> {
        let (mut window, grammar) = self.window_and_grammar();
        if end < window.text.len() {
            (window.text, window.is_complete) = (&window.text[..end], false);
        }
        let progress =
            either!(grammar, parser => parser.run(window, sink)).map_err(|error| self.locate(error))?;
        let ended_with_marker = matches!(&self.grammar, Grammar::Yaml(parser) if parser.ended_with_marker());
        self.reached_blocks = self.is_asdf && progress == Progress::DocumentEnded && ended_with_marker;
        Ok(progress)
    }

    /// Whether the document just read is an ASDF tree with binary blocks after it.
    pub fn has_blocks(&mut self) -> Result<bool> {
        Ok(self.reached_blocks && self.input.has_bytes_after(self.grammar.position())?)
    }

    /// What follows the parsed text. Once the stream has ended, that is only such blocks.
    pub fn into_rest(self) -> impl Read + 'a {
        self.input.into_rest(self.grammar.position())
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
}
