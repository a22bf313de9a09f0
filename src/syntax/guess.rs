//! From a batch of text in the middle of a document to events, on a guess of the parser's state there. The
//! real parser confirms or rejects each guess when it arrives.

use super::json::{self, JsonParser};
use super::reader::Grammar;
use super::yaml::{self, YamlParser};
use super::{Dialect, Header, ParseProgress, Reader, Sink, Window};
use crate::text::Result;

/// How much of the input past a guess is looked at to confirm it.
const LOOK_AHEAD: usize = 4096;

/// What the rest of a document is taken to be.
#[derive(Clone, Copy)]
pub enum Form {
    Block,
    Flow,
    Json,
}

#[derive(Clone, Copy)]
pub enum Guess {
    Yaml(yaml::YamlGuess),
    Json(json::JsonGuess),
}

/// A guess, and the parser's state at the end of what it parsed.
pub struct Guessed {
    guess: Guess,
    parser: Grammar,
}

impl Guess {
    /// The first place after `from` where an entry may start.
    pub fn after(form: Form, text: &[u8], from: usize) -> Option<Self> {
        Some(match form {
            Form::Block => Self::Yaml(yaml::YamlGuess::after(text, from)?),
            Form::Flow => {
                let as_json = json::JsonGuess::after(text, from)?;
                Self::Yaml(yaml::YamlGuess::at_comma(as_json.offset(), as_json.is_in_object()))
            }
            Form::Json => Self::Json(json::JsonGuess::after(text, from)?),
        })
    }

    pub fn offset(self) -> usize {
        match self {
            Self::Yaml(guess) => guess.offset(),
            Self::Json(guess) => guess.offset(),
        }
    }

    /// Parses entries from here on, for as long as the guess alone can tell how.
    pub fn parse(
        self,
        dialect: Dialect,
        header: &Header,
        window: Window<'_>,
        sink: &mut impl Sink,
    ) -> Option<Guessed> {
        let parser = match self {
            Self::Yaml(guess) => {
                Grammar::Yaml(YamlParser::from_guess(dialect, header, guess, window, sink).ok()?.into())
            }
            Self::Json(guess) => Grammar::Json(JsonParser::from_guess(dialect, guess, window, sink)?.into()),
        };
        Some(Guessed { guess: self, parser }).filter(|guessed| guessed.end() > self.offset())
    }
}

/// What the real parser makes of a guess.
pub enum GuessVerdict {
    /// It has moved on to the end of the guess. Its sink must now get what the guess's sink got.
    Right,
    Wrong,
    DocumentEnded,
}

impl Guessed {
    /// Moves all offsets on, from a batch of the window to the whole.
    pub fn shifted(mut self, by: usize) -> Self {
        match &mut self.guess {
            Guess::Yaml(guess) => guess.shift(by),
            Guess::Json(guess) => guess.shift(by),
        }
        self.parser.shift(by);
        self
    }

    pub fn end(&self) -> usize {
        self.parser.position()
    }
}

impl Reader<'_> {
    pub fn form_ahead(&mut self) -> Form {
        match self.window_and_grammar().1 {
            Grammar::Yaml(parser) if parser.is_in_flow_root() => Form::Flow,
            Grammar::Yaml(_) => Form::Block,
            Grammar::Json(_) => Form::Json,
        }
    }

    /// Parses up to a guess, and judges it. The window must hold the guess's text.
    pub fn confirm(&mut self, guessed: &Guessed, sink: &mut impl Sink) -> Result<GuessVerdict> {
        let start = guessed.guess.offset();
        if start < self.next_try || self.window_and_grammar().1.has_passed(start) {
            return Ok(GuessVerdict::Wrong);
        }
        if self.parse_up_to(start, sink)? {
            return Ok(GuessVerdict::DocumentEnded);
        }
        let (mut window, grammar) = self.window_and_grammar();
        (window.text, window.is_complete) =
            (&window.text[..window.text.len().min(start + LOOK_AHEAD)], false);
        let is_right = match (grammar, guessed.guess, &guessed.parser) {
            (Grammar::Yaml(own), Guess::Yaml(guess), Grammar::Yaml(ahead)) => own
                .arrives_at(guess, window, sink)
                .map(|arrives| arrives.then(|| own.continue_from(guess, ahead)).is_some()),
            (Grammar::Json(own), Guess::Json(guess), Grammar::Json(ahead)) => {
                Ok(own.arrives_at(guess, window).then(|| own.continue_from(ahead)).is_some())
            }
            _ => Ok(false),
        };
        let is_right = is_right.map_err(|error| self.locate(error))?;
        Ok(if is_right { GuessVerdict::Right } else { GuessVerdict::Wrong })
    }

    /// Parses up to `end` of the window, if the guesses have left the parser far behind it. Returns
    /// whether the document ended.
    pub fn catch_up(&mut self, end: usize, sink: &mut impl Sink) -> Result<bool> {
        let is_behind = end >= self.next_try.max(self.parsed().len() + LOOK_AHEAD);
        Ok(is_behind && self.parse_up_to(end, sink)?)
    }

    /// Parses as if the window ended at `end`. Returns whether the document did.
    fn parse_up_to(&mut self, end: usize, sink: &mut impl Sink) -> Result<bool> {
        let has_ended = self.run(end, sink)? == ParseProgress::DocumentEnded;
        // One long token must not be scanned again for each guess inside it.
        self.next_try = end + end.saturating_sub(self.parsed().len() + LOOK_AHEAD);
        Ok(has_ended)
    }
}
