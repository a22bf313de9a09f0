//! Strict JSON (RFC 8259). A value that starts on a new line starts a new document.

mod guess;

pub use guess::Guess;

use super::{Dialect, Event, Flags, Header, Kind, Progress, Sink, Syntax, Window, describe, too_deep};
use crate::error::{Error, Result, quoted};
use crate::input::BOM;
use crate::scalar::{BadEscape, json_number_length, read_escape};
use crate::scan::{self, Class, Job, Scanner};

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
        match scan::with_widest(Run { parser: self, window, sink }) {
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
}

impl<S: Sink> Job for Run<'_, S> {
    type Output = Result<Progress, Stop>;

    #[inline(always)]
    fn run(mut self, scanner: impl Scanner) -> Self::Output {
        if self.parser.expect == Expect::Document && !self.start_document()? {
            return Ok(Progress::StreamEnded);
        }
        // Each part falls through to the one that usually follows, which predicts well.
        loop {
            if self.parser.expect == Expect::Key {
                self.key(scanner)?;
            }
            if self.parser.expect == Expect::Colon {
                self.colon(scanner)?;
            }
            if self.parser.expect == Expect::Value {
                self.value(scanner)?;
            }
            while self.parser.expect == Expect::CommaOrEnd {
                match self.parser.open.last() {
                    Some(open) => self.comma_or_end(scanner, open.closer)?,
                    None => return self.end_document(),
                }
            }
        }
    }
}

impl<S: Sink> Run<'_, S> {
    #[inline(always)]
    fn emit(&mut self, kind: Kind, flags: Flags, start: usize, end: usize, next: Expect) -> Result<(), Stop> {
        self.sink.event(self.window.text, Event::new(kind, flags, start, end))?;
        (self.parser.pos, self.parser.expect) = (end, next);
        Ok(())
    }

    /// The byte at `at`, or zero at the end of the input.
    #[inline(always)]
    fn byte(&self, at: usize) -> Result<u8, Stop> {
        match self.window.text.get(at) {
            Some(&byte) => Ok(byte),
            None if self.window.is_complete => Ok(0),
            None => Err(Stop::NeedsInput),
        }
    }

    #[inline(always)]
    fn token_after(&self, scanner: impl Scanner, from: usize) -> Result<(usize, u8), Stop> {
        let byte = self.byte(from)?;
        let at = if byte > b' ' { from } else { scanner.find(self.window.text, from, NOT_WHITESPACE) };
        match self.byte(at)? {
            b'/' => self.after_comments(at).and_then(|at| Ok((at, self.byte(at)?))),
            byte => Ok((at, byte)),
        }
    }

    /// Moves over white space, and over comments if they are allowed.
    #[cold]
    fn after_comments(&self, mut at: usize) -> Result<usize, Stop> {
        let text = self.window.text;
        loop {
            at = scan::find(text, at, NOT_WHITESPACE);
            if self.parser.syntax != Syntax::JsonWithComments || self.byte(at)? != b'/' {
                return Ok(at);
            }
            at = match self.byte(at + 1)? {
                b'/' => scan::find(text, at, scan::LINE_BREAK),
                b'*' => match memchr::memmem::find(&text[at + 2..], b"*/") {
                    Some(length) => at + length + "/**/".len(),
                    None => {
                        return self
                            .byte(text.len())
                            .and(Err(self.fault(at, "this comment is never closed")));
                    }
                },
                _ => return Err(self.fault(at, "a comment starts with `//` or `/*`")),
            };
        }
    }

    fn start_document(&mut self) -> Result<bool, Stop> {
        let text = self.window.text;
        let mut at = scan::find(text, self.parser.pos, NOT_WHITESPACE);
        if text[at..].starts_with(BOM.as_bytes()) {
            at = scan::find(text, at + BOM.len(), NOT_WHITESPACE);
        }
        let (at, JsonParser { syntax, has_begun, .. }) = (self.after_comments(at)?, &*self.parser);
        let (syntax, has_begun) = (*syntax, *has_begun);
        if self.byte(at)? == 0
            && (has_begun || matches!(syntax, Syntax::JsonLines | Syntax::JsonWithComments))
        {
            self.parser.pos = at;
            return Ok(false);
        }
        if has_begun && syntax == Syntax::SingleJson {
            return Err(self.unexpected(at, "the end of the input after the value"));
        }
        self.parser.has_begun = true;
        self.emit(Kind::DocumentStart, Flags::empty(), at, at, Expect::Value)?;
        Ok(true)
    }

    fn end_document(&mut self) -> Result<Progress, Stop> {
        let text = self.window.text;
        let at = scan::find(text, self.parser.pos, Class::of(b" \t").inverted());
        let end = match self.byte(at)? {
            b'/' if self.parser.syntax == Syntax::JsonWithComments => self.after_comments(at)?,
            0 => at,
            b'\r' if self.byte(at + 1)? == b'\n' => at + 2,
            b'\n' | b'\r' => at + 1,
            _ => return Err(self.unexpected(at, "the end of the line after the value")),
        };
        self.emit(Kind::DocumentEnd, Flags::empty(), end, end, Expect::Document)?;
        Ok(Progress::DocumentEnded)
    }

    #[inline(always)]
    fn key(&mut self, scanner: impl Scanner) -> Result<(), Stop> {
        match self.token_after(scanner, self.parser.pos)? {
            (at, b'"') => self.string(scanner, at, Expect::Colon),
            (at, _) => Err(self.unexpected(at, "a key in double quotes")),
        }
    }

    #[inline(always)]
    fn colon(&mut self, scanner: impl Scanner) -> Result<(), Stop> {
        let (at, byte) = self.token_after(scanner, self.parser.pos)?;
        if byte != b':' {
            return Err(self.unexpected(at, "`:` after the key"));
        }
        let space = usize::from(self.window.text.get(at + 1) == Some(&b' '));
        (self.parser.pos, self.parser.expect) = (at + 1 + space, Expect::Value);
        Ok(())
    }

    #[inline(always)]
    fn value(&mut self, scanner: impl Scanner) -> Result<(), Stop> {
        match self.token_after(scanner, self.parser.pos)? {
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
        self.parser.pos = next;
        Ok(())
    }

    #[inline(always)]
    fn comma_or_end(&mut self, scanner: impl Scanner, closer: u8) -> Result<(), Stop> {
        let (at, byte) = self.token_after(scanner, self.parser.pos)?;
        if byte == b',' {
            let (next, byte) = self.token_after(scanner, at + 1)?;
            if byte == closer && self.parser.syntax == Syntax::JsonWithComments {
                self.parser.pos = next;
                return Ok(());
            } else if byte == closer {
                return Err(self.fault(at, "JSON does not allow a trailing comma; --json=comments does"));
            }
            (self.parser.pos, self.parser.expect) =
                (next, if closer == b'}' { Expect::Key } else { Expect::Value });
            Ok(())
        } else if byte == closer {
            if self.parser.open.len() == self.parser.floor {
                return Err(Stop::NeedsInput);
            }
            self.parser.open.pop();
            self.emit(Kind::End, Flags::FLOW, at, at + 1, Expect::CommaOrEnd)
        } else {
            Err(self.unexpected(at, if closer == b'}' { "`,` or `}`" } else { "`,` or `]`" }))
        }
    }

    #[inline(always)]
    fn string(&mut self, scanner: impl Scanner, start: usize, next: Expect) -> Result<(), Stop> {
        let (mut at, mut flags) = (start + 1, Flags::FLOW);
        loop {
            at = scanner.find(self.window.text, at, STRING_STOP);
            if self.byte(at)? == b'"' {
                return self.emit(Kind::DoubleQuoted, flags, start, at + 1, next);
            }
            at = self.escape(start, at)?;
            flags |= Flags::ENCODED;
        }
    }

    /// Returns the end of the escape at `at`, in the string that opens at `start`.
    fn escape(&self, start: usize, at: usize) -> Result<usize, Stop> {
        match self.byte(at)? {
            b'\\' => {}
            b'\t' => return Err(self.fault(at, "a tab in a JSON string must be written \\t")),
            _ => return Err(self.fault(start, "this quote is never closed on its line")),
        }
        if !b"\"\\/bfnrtu".contains(&self.byte(at + 1)?) {
            let message =
                format!("a backslash before {} is not a JSON escape", describe(self.window.text, at + 1));
            return Err(self.fault(at, &message));
        }
        match read_escape(&self.window.text[at..]) {
            Ok((_, length)) => Ok(at + length),
            Err(BadEscape::CutShort) if !self.window.is_complete => Err(Stop::NeedsInput),
            Err(bad) => Err(self.fault(at, bad.message())),
        }
    }

    /// A number, `true`, `false` or `null`.
    #[inline(always)]
    fn word(&mut self, scanner: impl Scanner, start: usize) -> Result<(), Stop> {
        let end = scanner.find(self.window.text, start, Class::of(b" ,]}/#").or_controls());
        self.byte(end)?;
        let word = &self.window.text[start..end];
        if matches!(word, b"true" | b"false" | b"null") || json_number_length(word) == Some(word.len()) {
            return self.emit(Kind::Plain, Flags::FLOW, start, end, Expect::CommaOrEnd);
        }
        if !word.first().is_some_and(|first| first.is_ascii_alphanumeric() || b"+-.".contains(first)) {
            return Err(self.unexpected(start, "a value"));
        }
        let word = quoted(&String::from_utf8_lossy(word));
        Err(self.fault(start, &format!("{word} is not a JSON value; --json=no reads the input as YAML")))
    }

    #[cold]
    fn fault(&self, at: usize, message: &str) -> Stop {
        Stop::Fault(Error::at(self.window.origin + at, message))
    }

    #[cold]
    fn unexpected(&self, at: usize, expected: &str) -> Stop {
        match (self.window.text.get(at), self.parser.open.last()) {
            (None, Some(open)) => {
                let bracket = if open.closer == b'}' { '{' } else { '[' };
                Stop::Fault(Error::at(open.offset, format!("this `{bracket}` is never closed")))
            }
            (Some(b'/'), _) => self.fault(at, "JSON does not allow comments; --json=comments does"),
            (Some(b'#'), _) => {
                self.fault(at, "JSON does not allow comments; --json=no reads the input as YAML")
            }
            (Some(b'\''), _) => {
                self.fault(at, "JSON strings take double quotes; --json=no reads the input as YAML")
            }
            _ => self.fault(at, &format!("expected {expected}, found {}", describe(self.window.text, at))),
        }
    }
}
