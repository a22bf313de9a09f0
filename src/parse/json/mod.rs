//! Strict JSON (RFC 8259). A value that starts on a new line starts a new document.

mod guess;
mod text;

use std::hint::cold_path;

pub use guess::Guess;
use text::{Text, byte_at};

use super::{Dialect, Event, Flags, Header, Kind, Progress, Sink, Syntax, Window, too_deep};
use crate::error::{Error, Result};
use crate::input::BOM;
use crate::scalar::json_number_length;
use crate::scan::{self, Class, Job, Scanner, block_at};

const NOT_WHITESPACE: Class = Class::of(b" ").or_controls().inverted();
const STRING_STOP: Class = Class::of(b"\"\\").or_controls();

#[derive(Clone, Copy, PartialEq, Eq)]
enum Expect {
    Document,
    Value,
    Key,
    Colon,
    CommaOrEnd,
}

#[derive(Clone, Copy)]
struct Open {
    closer: u8,
    offset: usize,
}

pub struct JsonParser {
    header: Header,
    depth_limit: usize,
    syntax: Syntax,
    has_begun: bool,
    pos: usize,
    expect: Expect,
    open: Vec<Open>,
    /// This many collections are only guessed to be open, and the parser stops before their end.
    floor: usize,
}

/// Why a token could not be read. Nothing has changed by then, so it can be tried again.
enum Stop {
    NeedsInput,
    Fault(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Fault(error)
    }
}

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

    pub fn open_brackets(&self, most: usize) -> Vec<usize> {
        self.open[self.open.len().saturating_sub(most)..].iter().map(|open| open.offset).collect()
    }

    pub fn run(&mut self, window: Window<'_>, sink: &mut impl Sink) -> Result<Progress> {
        match scan::with_widest(Run { pos: self.pos, expect: self.expect, parser: self, window, sink }) {
            Ok(progress) => Ok(progress),
            Err(Stop::NeedsInput) => Ok(Progress::NeedsInput),
            Err(Stop::Fault(error)) => Err(error),
        }
    }
}

struct Run<'a, S> {
    parser: &'a mut JsonParser,
    window: Window<'a>,
    sink: &'a mut S,
    /// The parser's own two, held here while it runs so that they stay in registers.
    pos: usize,
    expect: Expect,
}

impl<S: Sink> Job for Run<'_, S> {
    type Output = Result<Progress, Stop>;

    #[inline(always)]
    fn run(mut self, scanner: impl Scanner) -> Self::Output {
        let outcome = self.tokens(scanner);
        (self.parser.pos, self.parser.expect) = (self.pos, self.expect);
        self.sink.settle(self.window.text)?;
        outcome
    }
}

impl<S: Sink> Run<'_, S> {
    #[inline(always)]
    fn tokens(&mut self, scanner: impl Scanner) -> Result<Progress, Stop> {
        if self.expect == Expect::Document && !self.start_document()? {
            return Ok(Progress::StreamEnded);
        }
        // Each part falls through to the one that usually follows, which predicts well.
        loop {
            if self.expect == Expect::Key {
                self.key(scanner)?;
            }
            if self.expect == Expect::Colon {
                self.colon(scanner)?;
            }
            if self.expect == Expect::Value {
                self.value(scanner)?;
            }
            while self.expect == Expect::CommaOrEnd {
                match self.parser.open.last() {
                    Some(open) => self.comma_or_end(scanner, open.closer)?,
                    None => return self.end_document(),
                }
            }
        }
    }

    /// What the rare paths need. It is a copy, so that calling them keeps nothing of the run in memory.
    #[inline(always)]
    fn text(&self) -> Text<'_> {
        Text { window: self.window, syntax: self.parser.syntax, innermost: self.parser.open.last().copied() }
    }

    #[inline(always)]
    fn emit(&mut self, kind: Kind, flags: Flags, start: usize, end: usize, next: Expect) -> Result<(), Stop> {
        let event = || Event::new(kind, flags, start, end);
        if self.sink.offer(event()).is_none() {
            cold_path();
            self.sink.event(self.window.text, event())?;
        }
        (self.pos, self.expect) = (end, next);
        Ok(())
    }

    /// The start or the end of a document.
    #[inline(always)]
    fn emit_bound(&mut self, kind: Kind, at: usize, next: Expect) -> Result<(), Stop> {
        cold_path();
        self.sink.event(self.window.text, Event::new(kind, Flags::empty(), at, at))?;
        (self.pos, self.expect) = (at, next);
        Ok(())
    }

    #[inline(always)]
    fn byte(&self, at: usize) -> Result<u8, Stop> {
        byte_at(self.window, at)
    }

    #[inline(always)]
    fn token_after(&self, scanner: impl Scanner, from: usize) -> Result<(usize, u8), Stop> {
        match block_at(self.window.text, from) {
            Some(&[b'\n', _]) => {}
            Some(&[byte, _]) if byte > b'/' || byte == b'"' => return Ok((from, byte)),
            Some(&[b' ', byte]) if byte > b'/' || byte == b'"' => return Ok((from + 1, byte)),
            _ => {}
        }
        match self.find(scanner, from, NOT_WHITESPACE)? {
            (at, b'/') => self.text().after_comments(at).and_then(|at| Ok((at, self.byte(at)?))),
            token => Ok(token),
        }
    }

    /// The next token, which most likely stands right here and starts with `likely`.
    #[inline(always)]
    fn next_token(&self, scanner: impl Scanner, likely: u8) -> Result<(usize, u8), Stop> {
        if self.window.text.get(self.pos) == Some(&likely) {
            Ok((self.pos, likely))
        } else {
            self.token_after(scanner, self.pos)
        }
    }

    #[inline(always)]
    fn find(&self, scanner: impl Scanner, from: usize, class: Class) -> Result<(usize, u8), Stop> {
        if let Some(found) = scanner.find_near(self.window.text, from, class) {
            return Ok(found);
        }
        cold_path();
        let at = scanner.find(self.window.text, from, class);
        Ok((at, self.byte(at)?))
    }

    #[inline(always)]
    fn start_document(&mut self) -> Result<bool, Stop> {
        let text = self.window.text;
        let mut at = scan::find(text, self.pos, NOT_WHITESPACE);
        if text[at..].starts_with(BOM.as_bytes()) {
            at = scan::find(text, at + BOM.len(), NOT_WHITESPACE);
        }
        if self.byte(at)? == b'/' {
            at = self.text().after_comments(at)?;
        }
        let JsonParser { syntax, has_begun, .. } = *self.parser;
        if self.byte(at)? == 0
            && (has_begun || matches!(syntax, Syntax::JsonLines | Syntax::JsonWithComments))
        {
            self.pos = at;
            return Ok(false);
        }
        if has_begun && syntax == Syntax::SingleJson {
            return Err(self.text().unexpected(at, "the end of the input after the value"));
        }
        self.parser.has_begun = true;
        self.emit_bound(Kind::DocumentStart, at, Expect::Value)?;
        Ok(true)
    }

    #[inline(always)]
    fn end_document(&mut self) -> Result<Progress, Stop> {
        let text = self.window.text;
        let at = scan::find(text, self.pos, Class::of(b" \t").inverted());
        let end = match self.byte(at)? {
            b'/' if self.parser.syntax == Syntax::JsonWithComments => self.text().after_comments(at)?,
            0 => at,
            b'\r' if self.byte(at + 1)? == b'\n' => at + 2,
            b'\n' | b'\r' => at + 1,
            _ => return Err(self.text().unexpected(at, "the end of the line after the value")),
        };
        self.emit_bound(Kind::DocumentEnd, end, Expect::Document)?;
        Ok(Progress::DocumentEnded)
    }

    #[inline(always)]
    fn key(&mut self, scanner: impl Scanner) -> Result<(), Stop> {
        match self.next_token(scanner, b'"')? {
            (at, b'"') => self.string(scanner, at, Expect::Colon),
            (at, _) => Err(self.text().unexpected(at, "a key in double quotes")),
        }
    }

    #[inline(always)]
    fn colon(&mut self, scanner: impl Scanner) -> Result<(), Stop> {
        let (at, byte) = self.next_token(scanner, b':')?;
        if byte != b':' {
            return Err(self.text().unexpected(at, "`:` after the key"));
        }
        let space = usize::from(self.window.text.get(at + 1) == Some(&b' '));
        (self.pos, self.expect) = (at + 1 + space, Expect::Value);
        Ok(())
    }

    #[inline(always)]
    fn value(&mut self, scanner: impl Scanner) -> Result<(), Stop> {
        match self.next_token(scanner, b'"')? {
            (at, b'"') => self.string(scanner, at, Expect::CommaOrEnd),
            (at, b'{') => self.open(scanner, at, Kind::Mapping, b'}', Expect::Key),
            (at, b'[') => self.open(scanner, at, Kind::Sequence, b']', Expect::Value),
            (at, _) => self.word(scanner, at),
        }
    }

    #[inline(always)]
    fn open(
        &mut self,
        scanner: impl Scanner,
        at: usize,
        kind: Kind,
        closer: u8,
        first: Expect,
    ) -> Result<(), Stop> {
        let (next, byte) = self.token_after(scanner, at + 1)?;
        let offset = self.window.origin + at;
        if self.parser.open.len() >= self.parser.depth_limit {
            return Err(too_deep(offset, self.parser.depth_limit).into());
        }
        self.parser.open.push(Open { closer, offset });
        let (flags, first) =
            if byte == closer { (Flags::EMPTY, Expect::CommaOrEnd) } else { (Flags::empty(), first) };
        self.emit(kind, flags | Flags::FLOW, at, at + 1, first)?;
        self.pos = next;
        Ok(())
    }

    #[inline(always)]
    fn comma_or_end(&mut self, scanner: impl Scanner, closer: u8) -> Result<(), Stop> {
        let member = if closer == b'}' { Expect::Key } else { Expect::Value };
        let (at, byte) = self.next_token(scanner, b',')?;
        if byte == b',' {
            let (next, byte) = self.token_after(scanner, at + 1)?;
            if byte == closer && self.parser.syntax == Syntax::JsonWithComments {
                self.pos = next;
                return Ok(());
            } else if byte == closer {
                return Err(self
                    .text()
                    .fault(at, "JSON does not allow a trailing comma; --json=comments does"));
            }
            (self.pos, self.expect) = (next, member);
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

    #[inline(always)]
    fn string(&mut self, scanner: impl Scanner, start: usize, next: Expect) -> Result<(), Stop> {
        let (mut at, mut flags) = (start + 1, Flags::FLOW);
        loop {
            let (stop, byte) = self.find(scanner, at, STRING_STOP)?;
            if byte == b'"' {
                return self.emit(Kind::DoubleQuoted, flags, start, stop + 1, next);
            }
            at = self.text().escape(start, stop)?;
            flags |= Flags::ENCODED;
        }
    }

    /// A number, `true`, `false` or `null`.
    #[inline(always)]
    fn word(&mut self, scanner: impl Scanner, start: usize) -> Result<(), Stop> {
        let (end, _) = self.find(scanner, start, Class::of(b" ,]}/#").or_controls())?;
        let word = &self.window.text[start..end];
        if matches!(word, b"true" | b"false" | b"null") || json_number_length(word) == Some(word.len()) {
            return self.emit(Kind::Plain, Flags::FLOW | Flags::JSON_WORD, start, end, Expect::CommaOrEnd);
        }
        Err(self.text().bad_word(start, word))
    }
}
