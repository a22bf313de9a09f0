//! From an input to events. It reads more when the parser has used up the window, and gives each error its
//! file, line and column.

use std::io::Read;

use super::json::{JsonParser, detect};
use super::yaml::YamlParser;
use super::{Dialect, Header, ParseProgress, RawEvent, Sink, Syntax, Window, explain};
use crate::text::{Code, Error, Input, Result};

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
    fn new(dialect: Dialect) -> Self {
        if dialect.syntax.is_yaml() {
            Self::Yaml(YamlParser::new(dialect).into())
        } else {
            Self::Json(JsonParser::new(dialect).into())
        }
    }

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
    /// Its syntax is that of `grammar`, once the input has shown which one that is.
    dialect: Dialect,
    /// The input only looks like JSON, and may turn out a stream of YAML documents.
    may_turn_to_yaml: bool,
    /// The parser has had all of the window.
    is_starved: bool,
    /// Guesses before this offset of the window are passed over.
    pub(super) next_try: usize,
    is_asdf: bool,
    /// The rest of the input is an ASDF file's binary blocks.
    reached_blocks: bool,
}

fn unsupported(format: &str) -> Error {
    Error::new(format!("this file's name says {format}, and only YAML and JSON are taken here"))
        .with_code(Code::OTHER_FORMAT)
}

/// Whether a file starts with `#ASDF` and a version.
pub fn is_asdf(start: &[u8]) -> bool {
    start.strip_prefix(b"#ASDF ").and_then(<[u8]>::first).is_some_and(u8::is_ascii_digit)
}

impl<'a> Reader<'a> {
    pub fn new(input: Input<'a>, dialect: Dialect) -> Self {
        let (grammar, may_turn_to_yaml) = (Grammar::new(dialect), dialect.syntax == Syntax::YamlOrJsonValues);
        Self {
            input,
            grammar,
            dialect,
            may_turn_to_yaml,
            is_starved: true,
            next_try: 0,
            is_asdf: false,
            reached_blocks: false,
        }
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
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn ends_json_line(&self) -> bool {
        matches!(&self.grammar, Grammar::Yaml(parser) if parser.ended_with_line())
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect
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
    pub fn advance(&mut self, sink: &mut impl Sink, idle: Idle<'_>) -> Result<ParseProgress> {
        if self.reached_blocks {
            return Ok(ParseProgress::StreamEnded);
        }
        if self.is_starved {
            if let Syntax::Unsupported(format) = self.dialect.syntax {
                return Err(self.input.locate(unsupported(format)));
            }
            if self.input.may_block() {
                idle()?;
            }
            let unparsed = self.input.text().len() - self.grammar.position();
            let wanted = if unparsed > LONG_TOKEN { unparsed / 2 } else { 1 };
            self.input.extend(wanted).map_err(|error| self.input.locate(error))?;
            self.is_asdf |= self.input.origin() == 0 && is_asdf(self.input.text().as_bytes());
        }
        let is_undecided = self.may_turn_to_yaml && self.choose_grammar().is_none();
        let progress = if is_undecided { ParseProgress::NeedsInput } else { self.run(usize::MAX, sink)? };
        self.is_starved = progress == ParseProgress::NeedsInput;
        Ok(progress)
    }

    /// Before a document, chooses between JSON and YAML. `None` if that takes more input.
    fn choose_grammar(&mut self) -> Option<()> {
        let is_first = self.dialect.syntax == Syntax::YamlOrJsonValues;
        let (window, grammar) = self.window_and_grammar();
        let position = grammar.position();
        let is_json = match grammar {
            _ if is_first => detect::starts_with_json(window)?,
            Grammar::Json(parser) if parser.is_between_documents() => {
                !detect::turns_to_yaml(window, position)?
            }
            _ => true,
        };
        if is_first || !is_json {
            self.dialect.syntax = if is_json { Syntax::JsonValues } else { Syntax::YamlOrJsonLines };
            (self.grammar, self.may_turn_to_yaml) = (Grammar::new(self.dialect), is_json);
            self.grammar.shift(position);
        }
        if let Grammar::Yaml(parser) = &mut self.grammar
            && !is_first
        {
            parser.follow_json_line();
        }
        Some(())
    }

    /// [`Reader::advance`] for a caller that is done with the last events and their text. Events
    /// before an error are still delivered.
    pub fn next_events(&mut self, events: &mut Vec<RawEvent>, idle: Idle<'_>) -> Result<ParseProgress> {
        self.discard_parsed();
        events.clear();
        self.advance(events, idle)
    }

    /// Grows the window to `length` with input that is at hand. Returns whether there was enough.
    /// An error is left for the parser to report when it gets there.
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
        let (text, origin, is_complete) = (input.text().as_bytes(), input.origin(), input.is_complete());
        (Window { text, origin, is_complete }, &mut self.grammar)
    }

    pub(super) fn run(&mut self, end: usize, sink: &mut impl Sink) -> Result<ParseProgress> {
        let (mut window, grammar) = self.window_and_grammar();
        if end < window.text.len() {
            (window.text, window.is_complete) = (&window.text[..end], false);
        }
        let progress =
            either!(grammar, parser => parser.run(window, sink)).map_err(|error| self.locate(error))?;
        let ended_with_marker = matches!(&self.grammar, Grammar::Yaml(parser) if parser.ended_with_marker());
        self.reached_blocks = self.is_asdf && progress == ParseProgress::DocumentEnded && ended_with_marker;
        Ok(progress)
    }

    /// Whether the document just read is an ASDF tree with binary blocks after it.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn has_blocks(&mut self) -> Result<bool> {
        Ok(self.reached_blocks && self.input.has_bytes_after(self.grammar.position())?)
    }

    /// What follows the parsed text. Once the stream has ended, that is only such blocks.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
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
