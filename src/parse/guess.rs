//! Parsing the middle of a large document before its start is done, for either grammar.

use super::json::{self, JsonParser};
use super::reader::Grammar;
use super::yaml::{self, YamlParser};
use super::{Dialect, Header, Reader, Sink, Window};
use crate::error::Result;

/// How much of the input past a guess is looked at to confirm it.
const LOOK_AHEAD: usize = 4096;

#[derive(Clone, Copy)]
pub enum Guess {
    Yaml(yaml::Guess),
    Json(json::Guess),
}

/// The parser that a guess has left.
pub struct Guessed {
    guess: Guess,
    parser: Grammar,
}

impl Guess {
    /// The first place after `from` where an entry may start.
    pub fn after(header: &Header, text: &[u8], from: usize) -> Option<Self> {
        if header.is_json {
            json::Guess::after(text, from).map(Self::Json)
        } else {
            yaml::Guess::after(text, from).map(Self::Yaml)
        }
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

impl Guessed {
    pub fn end(&self) -> usize {
        self.parser.position()
    }
}

impl Reader<'_> {
    /// Parses up to a guess. If the guess was right, moves on to its end and returns `Some(true)`:
    /// the caller must then give `sink` what the guess's sink got. `None` if the document ended.
    pub fn confirm(&mut self, guessed: &Guessed, sink: &mut impl Sink) -> Result<Option<bool>> {
        let start = guessed.guess.offset();
        if start < self.next_try || self.window_and_grammar().1.has_passed(start) {
            return Ok(Some(false));
        }
        if self.parse_up_to(start, sink)? {
            return Ok(None);
        }
        // Guesses inside one long token must not have it scanned again for each of them.
        self.next_try = start + start.saturating_sub(self.parsed().len() + LOOK_AHEAD);
        // Text with a fault is left to the real parser, which reports it when it gets there.
        if !self.check_up_to(guessed.end() + 1) {
            return Ok(Some(false));
        }
        let (mut window, grammar) = self.window_and_grammar();
        (window.text, window.is_complete) =
            (&window.text[..window.text.len().min(start + LOOK_AHEAD)], false);
        let is_right = match (grammar, guessed.guess, &guessed.parser) {
            (Grammar::Yaml(own), Guess::Yaml(guess), Grammar::Yaml(ahead)) => own
                .arrives_at(guess, window, sink)
                .map(|arrives| arrives.then(|| own.continue_from(ahead)).is_some()),
            (Grammar::Json(own), Guess::Json(guess), Grammar::Json(ahead)) => {
                Ok(own.arrives_at(guess, window).then(|| own.continue_from(ahead)).is_some())
            }
            _ => Ok(false),
        };
        is_right.map(Some).map_err(|error| self.locate(error))
    }
}
