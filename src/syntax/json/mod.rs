//! From JSON text (RFC 8259), or a dialect with comments, to events. Each top-level value is a document.

pub mod detect;
mod fast_path;
mod guess;
mod json5;
mod state;
mod text;

pub use guess::JsonGuess;
pub use json5::decode_json5;
pub use state::JsonParser;
use state::{Expect, NOT_WHITESPACE, OpenBracket, STRING_STOP, Stop, WORD_STOP, is_word};
use text::{JsonText, byte_at};

use super::{Dialect, Flags, Header, Kind, ParseProgress, RawEvent, Sink, Syntax, Window, too_deep};
use crate::text::scan::{self, Class};
use crate::text::{BOM, Code, Error, Result, TextEdits};

impl JsonParser {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            header: Header::json(),
            depth_limit: dialect.depth_limit,
            syntax: dialect.syntax,
            has_begun: false,
            pos: 0,
            expect: Expect::Document,
            open: Vec::new(),
            floor: 0,
        }
    }

    pub fn header(&self) -> &Header {
        &self.header
    }

    pub fn is_between_documents(&self) -> bool {
        self.expect == Expect::Document
    }

    pub fn position(&self) -> usize {
        self.pos
    }

    pub fn has_passed(&self, offset: usize) -> bool {
        self.pos > offset
    }

    /// Moves the offsets in the window on. The addition wraps, so it can move them back too.
    pub fn shift(&mut self, by: usize) {
        self.pos = self.pos.wrapping_add(by);
    }

    #[inline]
    pub fn open_brackets(&self, most: usize) -> Vec<usize> {
        self.open[self.open.len().saturating_sub(most)..].iter().map(|open| open.offset).collect()
    }

    #[inline]
    pub fn run(&mut self, window: Window<'_>, sink: &mut impl Sink) -> Result<ParseProgress> {
        let outcome = JsonStep { parser: self, window, sink }.tokens();
        sink.settle(window.text)?;
        match outcome {
            Ok(progress) => Ok(progress),
            Err(Stop::NeedsInput) => Ok(ParseProgress::NeedsInput),
            Err(Stop::Error(error)) => Err(error),
        }
    }
}

struct JsonStep<'a, S> {
    parser: &'a mut JsonParser,
    window: Window<'a>,
    sink: &'a mut S,
}

impl<S: Sink> JsonStep<'_, S> {
    fn tokens(&mut self) -> Result<ParseProgress, Stop> {
        if self.parser.expect == Expect::Document && !self.start_document()? {
            return Ok(ParseProgress::StreamEnded);
        }
        loop {
            fast_path::run(self.parser, self.window, self.sink);
            match (self.parser.expect, self.parser.open.last()) {
                (Expect::Key, _) => self.key()?,
                (Expect::Colon, _) => self.colon()?,
                (Expect::Value | Expect::Document, _) => self.value()?,
                (Expect::CommaOrEnd, Some(open)) => self.comma_or_end(open.closer)?,
                (Expect::CommaOrEnd, None) => return self.end_document(),
            }
        }
    }

    fn is_json5(&self) -> bool {
        self.parser.syntax == Syntax::Json5
    }

    fn text(&self) -> JsonText<'_> {
        JsonText {
            window: self.window,
            syntax: self.parser.syntax,
            innermost: self.parser.open.last().copied(),
        }
    }

    #[inline]
    fn emit(&mut self, kind: Kind, flags: Flags, start: usize, end: usize, next: Expect) -> Result<(), Stop> {
        self.sink.event(self.window.text, RawEvent::new(kind, flags, start, end))?;
        (self.parser.pos, self.parser.expect) = (end, next);
        Ok(())
    }

    fn byte(&self, at: usize) -> Result<u8, Stop> {
        byte_at(self.window, at)
    }

    fn token_after(&self, from: usize) -> Result<(usize, u8), Stop> {
        match self.find(from, NOT_WHITESPACE)? {
            (at, b'/') => self.text().after_comments(at).and_then(|at| Ok((at, self.byte(at)?))),
            token => Ok(token),
        }
    }

    #[inline]
    fn find(&self, from: usize, class: Class) -> Result<(usize, u8), Stop> {
        let at = scan::find(self.window.text, from, class);
        Ok((at, self.byte(at)?))
    }

    /// The next byte of `class`, which in JSON Lines is `likely` and stands right here.
    #[inline]
    fn find_likely(&self, likely: u8, class: Class) -> usize {
        let (text, at) = (self.window.text, self.parser.pos);
        if text.get(at) == Some(&likely) { at } else { scan::find(text, at, class) }
    }

    fn start_document(&mut self) -> Result<bool, Stop> {
        let text = self.window.text;
        let mut at = self.find_likely(b'{', NOT_WHITESPACE);
        if text[at..].starts_with(BOM.as_bytes()) {
            at = scan::find(text, at + BOM.len(), NOT_WHITESPACE);
        }
        if self.byte(at)? == b'/' {
            at = self.text().after_comments(at)?;
        }
        let JsonParser { syntax, has_begun, .. } = *self.parser;
        if self.byte(at)? == 0 && (has_begun || !matches!(syntax, Syntax::Json | Syntax::SingleJson)) {
            self.parser.pos = at;
            return Ok(false);
        }
        if has_begun && syntax == Syntax::SingleJson {
            return Err(self.text().unexpected(at, "the end of the input after the value"));
        }
        self.parser.has_begun = true;
        self.emit(Kind::DocumentStart, Flags::empty(), at, at, Expect::Value)?;
        Ok(true)
    }

    fn end_document(&mut self) -> Result<ParseProgress, Stop> {
        let at = self.find_likely(b'\n', Class::of(b" \t").inverted());
        let end = match self.byte(at)? {
            b'/' if self.parser.syntax.has_json_comments() => self.text().after_comments(at)?,
            0 => at,
            b'\r' if self.byte(at + 1)? == b'\n' => at + 2,
            b'\n' | b'\r' => at + 1,
            b'{' | b'[' | b'"' | b'-' | b'0'..=b'9' | b't' | b'f' | b'n'
                if self.parser.syntax == Syntax::JsonValues && !self.window.text[at..].starts_with(b"--") =>
            {
                at
            }
            _ => return Err(self.text().unexpected(at, "the end of the line after the value")),
        };
        self.emit(Kind::DocumentEnd, Flags::empty(), end, end, Expect::Document)?;
        Ok(ParseProgress::DocumentEnded)
    }

    fn key(&mut self) -> Result<(), Stop> {
        match self.token_after(self.parser.pos)? {
            (at, b'"' | b'\'') if self.is_json5() => self.json5_string(at, Expect::Colon),
            (at, _) if self.is_json5() => self.json5_key(at),
            (at, b'"') => self.string(at, Expect::Colon),
            (at, _) => Err(self.text().unexpected(at, "a key in double quotes")),
        }
    }

    fn colon(&mut self) -> Result<(), Stop> {
        let (at, byte) = self.token_after(self.parser.pos)?;
        if byte != b':' {
            return Err(self.text().unexpected(at, "`:` after the key"));
        }
        (self.parser.pos, self.parser.expect) = (at + 1, Expect::Value);
        Ok(())
    }

    fn value(&mut self) -> Result<(), Stop> {
        match self.token_after(self.parser.pos)? {
            (at, b'"' | b'\'') if self.is_json5() => self.json5_string(at, Expect::CommaOrEnd),
            (at, b'"') => self.string(at, Expect::CommaOrEnd),
            (at, b'{') => self.open(at, Kind::Mapping, b'}', Expect::Key),
            (at, b'[') => self.open(at, Kind::Sequence, b']', Expect::Value),
            (at, _) => self.word(at),
        }
    }

    fn open(&mut self, at: usize, kind: Kind, closer: u8, first: Expect) -> Result<(), Stop> {
        let (next, byte) = self.token_after(at + 1)?;
        let offset = self.window.origin + at;
        if self.parser.open.len() >= self.parser.depth_limit {
            return Err(too_deep(offset, self.parser.depth_limit).into());
        }
        self.parser.open.push(OpenBracket { closer, offset });
        let (flags, first) =
            if byte == closer { (Flags::EMPTY, Expect::CommaOrEnd) } else { (Flags::empty(), first) };
        self.emit(kind, flags | Flags::FLOW, at, at + 1, first)?;
        self.parser.pos = next;
        Ok(())
    }

    fn comma_or_end(&mut self, closer: u8) -> Result<(), Stop> {
        let member = if closer == b'}' { Expect::Key } else { Expect::Value };
        let (at, byte) = self.token_after(self.parser.pos)?;
        if byte == b',' {
            let (next, byte) = self.token_after(at + 1)?;
            if byte == closer && self.parser.syntax.has_json_comments() {
                self.parser.pos = next;
                return Ok(());
            } else if byte == closer {
                let comma = self.window.origin + at..self.window.origin + at + 1;
                let error = Error::over(comma.clone(), "JSON does not allow a trailing comma")
                    .with_code(Code::LENIENT_JSON);
                return Err(error.with_fix("Remove the comma", TextEdits::single(comma, "")).into());
            }
            (self.parser.pos, self.parser.expect) = (next, member);
            Ok(())
        } else if byte == closer {
            if self.parser.open.len() == self.parser.floor {
                return Err(Stop::NeedsInput);
            }
            self.parser.open.pop();
            self.emit(Kind::End, Flags::FLOW, at, at + 1, Expect::CommaOrEnd)
        } else {
            Err(self.text().unexpected(at, if closer == b'}' { "`,` or `}`" } else { "`,` or `]`" }))
        }
    }

    fn string(&mut self, start: usize, next: Expect) -> Result<(), Stop> {
        let (mut at, mut flags) = (start + 1, Flags::FLOW);
        loop {
            let (stop, byte) = self.find(at, STRING_STOP)?;
            if byte == b'"' {
                return self.emit(Kind::DoubleQuoted, flags, start, stop + 1, next);
            }
            at = self.text().escape(start, stop)?;
            flags |= Flags::ENCODED;
        }
    }

    fn word(&mut self, start: usize) -> Result<(), Stop> {
        let (end, _) = self.find(start, WORD_STOP)?;
        let word = &self.window.text[start..end];
        if is_word(word) {
            return self.emit(Kind::Plain, Flags::FLOW | Flags::JSON_WORD, start, end, Expect::CommaOrEnd);
        }
        if self.is_json5() { self.json5_number(start) } else { Err(self.text().bad_word(start, word)) }
    }
}
