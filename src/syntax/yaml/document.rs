//! From directives and markers to a document's header, and to the events that start and end it.

use super::cursor::{END, separates};
use super::properties::is_handle;
use super::state::CurrentLine;
use super::{ParserState, Phase, PreviousDocumentEnd, YamlStep};
use crate::syntax::scalar::ScalarSchema;
use crate::syntax::{Flags, Header, Kind, ParseProgress, RawEvent, Syntax};
use crate::text::{BOM, Error, Result, quoted};

impl YamlStep<'_> {
    pub(super) fn start_document(&mut self) -> Result<Option<ParseProgress>> {
        *self.header = Header::with_schema(self.dialect.schema);
        self.colon_anchors.clear();
        let first_byte = self.state.pos;
        let last_directive = self.prologue()?;

        if let Some(carried) = self.carried.filter(|_| last_directive.is_none()) {
            self.header.clone_from(carried);
        }
        let start = self.state.pos;
        self.header.start_marker_offset = start;
        self.header.has_start_marker = self.column() == 0 && self.has_marker_at(start, b"---");
        if self.header.has_start_marker {
            self.state.pos += 3;
        } else if let Some(directive) = last_directive {
            return Err(self.error(directive, "a directive must be followed by a `---` line"));
        } else if self.peek() == END {
            self.state.token_end = start;
            return Ok(Some(ParseProgress::StreamEnded));
        } else if self.dialect.syntax == Syntax::YamlOrJsonLines && self.may_start_json() {
            let first = self.skip_while(start + 1, |byte| byte != END && separates(byte));
            self.state.json_line = Some(!self.byte(first).is_ascii_alphabetic());
        } else if self.state.last_ending == PreviousDocumentEnd::Line {
            return Err(self.content_after_the_root());
        } else if self.state.last_ending == PreviousDocumentEnd::Implicit {
            let message = "a byte-order mark in the middle of a document; if files were concatenated, put `---` between them";
            return Err(self.error(first_byte, message));
        }

        let flags = if self.header.has_start_marker { Flags::EXPLICIT } else { Flags::empty() };
        self.emit(RawEvent::new(Kind::DocumentStart, flags, start, self.state.pos));
        self.state.token_end = self.state.pos;
        self.state.phase = Phase::Node;
        Ok(None)
    }

    /// Whether a JSON collection may start here. `{{` is no JSON, and more likely a template.
    fn may_start_json(&mut self) -> bool {
        matches!(self.peek(), b'[' | b'{') && !self.has_at(self.state.pos, b"{{")
    }

    /// Moves over comments, byte-order marks, spare `...` lines and directives. Returns where
    /// the last directive is.
    fn prologue(&mut self) -> Result<Option<usize>> {
        let mut last_directive = None;
        self.enter_line(self.state.pos);
        loop {
            self.skip_to_token();
            let start = self.state.pos;
            if self.column() != 0 {
                return Ok(last_directive);
            } else if self.has_at(start, crate::syntax::OPENCV_HEADER.as_bytes()) {
                self.state.pos = self.skip_while(start, |byte| !matches!(byte, b'\n' | b'\r' | END));
            } else if self.peek() == b'%' {
                last_directive = Some(start);
                self.directive()?;
            } else if last_directive.is_none() && self.has_at(start, BOM.as_bytes()) {
                self.enter_line(start + BOM.len());
            } else if last_directive.is_none() && self.has_marker_at(start, b"...") {
                self.end_marker()?;
                self.state.last_ending = PreviousDocumentEnd::Marker;
            } else {
                return Ok(last_directive);
            }
        }
    }

    fn directive(&mut self) -> Result<()> {
        let start = self.state.pos;
        let mut words = Vec::new();
        while !self.skip_to_line_end() {
            let word_start = self.state.pos;
            self.state.pos = self.skip_while(word_start, |byte| !separates(byte));
            words.push(String::from_utf8_lossy(&self.text[word_start..self.state.pos]));
        }
        let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
        let error = match words[..] {
            ["%YAML", _] if self.header.version.is_some() => "a document takes only one %YAML directive",
            ["%YAML", version] => return self.version(start, version),
            ["%YAML", ..] => "%YAML takes one version, such as 1.2",
            ["%TAG", handle, prefix]
                if is_handle(handle) && !prefix.starts_with([',', '[', ']', '{', '}']) =>
            {
                if self.header.declare(handle, prefix) {
                    return Ok(());
                }
                "this tag handle is already declared"
            }
            ["%TAG", ..] => "%TAG takes a handle such as `!e!`, and a prefix",
            _ => {
                let name = quoted(words.first().unwrap_or(&"%"));
                self.header.warn(
                    self.origin + start,
                    None,
                    format!("the unknown directive {name} is left out"),
                );
                return Ok(());
            }
        };
        Err(self.error(start, error))
    }

    fn version(&mut self, at: usize, version: &str) -> Result<()> {
        let minor =
            version.strip_prefix("1.").filter(|minor| minor.bytes().all(|byte| byte.is_ascii_digit()));
        let Some(minor) = minor.and_then(|minor| minor.parse::<u32>().ok()) else {
            return Err(
                self.error(at, format!("YAML version {} is not supported; 1.1 to 1.3 are", quoted(version)))
            );
        };
        if minor > 3 {
            self.header.warn(self.origin + at, None, format!("YAML {version} is read as 1.2"));
        }
        self.header.schema = if minor <= 1 { ScalarSchema::Yaml11 } else { ScalarSchema::Core };
        self.header.version = Some(version.to_owned());
        Ok(())
    }

    fn end_marker(&mut self) -> Result<()> {
        self.state.pos += 3;
        if self.skip_to_line_end() { Ok(()) } else { Err(self.trailing_content("`...`")) }
    }

    pub(super) fn end_document(&mut self) -> Result<ParseProgress> {
        // A JSON value is complete with its line, so a pipe need not wait for the next one.
        if self.state.json_line == Some(true) && self.skip_to_line_end() {
            let end = self.after_break(self.state.pos);
            return Ok(self.finish(end, end, PreviousDocumentEnd::Line));
        }
        self.skip_to_token();
        let at = self.state.pos;
        if self.column() == 0 && self.has_marker_at(at, b"...") {
            self.end_marker()?;
            let end = self.after_break(self.state.pos);
            Ok(self.finish(at, end, PreviousDocumentEnd::Marker))
        } else if self.at_boundary() {
            Ok(self.finish(at, at, PreviousDocumentEnd::Implicit))
        } else if !self.is_first_on_line() {
            Err(self.trailing_content("the value"))
        } else if self.state.json_line.is_some() {
            Ok(self.finish(self.state.line.start, self.state.line.start, PreviousDocumentEnd::Line))
        } else {
            Err(self
                .content_after_the_root()
                .with_note(self.origin + self.state.token_end, "that value ends here"))
        }
    }

    fn finish(&mut self, start: usize, end: usize, ending: PreviousDocumentEnd) -> ParseProgress {
        let flags = if ending == PreviousDocumentEnd::Marker { Flags::EXPLICIT } else { Flags::empty() };
        self.emit(RawEvent::new(Kind::DocumentEnd, flags, start, end));
        self.state = ParserState {
            pos: end,
            line: CurrentLine::at(end),
            token_end: end,
            last_ending: ending,
            ..ParserState::START
        };
        ParseProgress::DocumentEnded
    }

    fn content_after_the_root(&mut self) -> Error {
        let message = match self.peek() {
            b'%' => "a directive after a document needs a `...` line before it",
            _ => {
                "this is outside the document's top-level value; check the indentation, or start a new document with `---`"
            }
        };
        self.error(self.state.pos, message)
    }
}
