//! A stream's events as the rows of libfyaml's table: the event, where it starts and ends, its anchor,
//! its tag, its style and its text, with tabs between them.

use std::ops::Range;

use super::Output;
use crate::document::Stream;
use crate::syntax::scalar::{needs_escape, write_escape};
use crate::syntax::{Flags, Kind, Lexer, RawEvent};
use crate::text::{Lines, Location, Result};

#[derive(Clone, Copy)]
struct EventPosition {
    offset: usize,
    line: usize,
    column: usize,
}

pub struct EventTable<'a, 'w> {
    stream: Stream<'a>,
    out: &'a mut Output<'w>,
    /// Without this, the rows of the stream and of its documents have -1 for each place.
    places_documents: bool,
    /// The rows that end the open collections.
    open: Vec<&'static str>,
    /// Where the last event ended, which is the place of an empty scalar.
    last_end: EventPosition,
    anchor: Option<String>,
    tag: Option<String>,
}

impl<'a, 'w> EventTable<'a, 'w> {
    pub fn new(stream: Stream<'a>, out: &'a mut Output<'w>, places_documents: bool) -> Self {
        let last_end = EventPosition { offset: 0, line: 1, column: 1 };
        Self { stream, out, places_documents, open: Vec::new(), last_end, anchor: None, tag: None }
    }

    pub fn write(mut self) -> Result<()> {
        self.outer_row("+str", 0..0)?;
        while let Some(event) = self.stream.next_event(&mut || self.out.flush())? {
            self.event(event)?;
        }
        let end = self.stream.input().text().len();
        self.outer_row("-str", end..end)
    }

    fn event(&mut self, event: RawEvent) -> Result<()> {
        let (token, span) = (self.stream.token(event), self.span(event));
        match event.kind {
            Kind::Anchor => self.anchor = Some(token.raw()[1..].to_owned()),
            Kind::Tag => self.tag = Some(self.stream.header().resolve(token.raw()).to_string()),
            Kind::DocumentStart => self.outer_row("+doc", span)?,
            Kind::DocumentEnd => self.outer_row("-doc", span)?,
            Kind::Sequence | Kind::Mapping => {
                let (start, end, brackets) = if event.kind == Kind::Mapping {
                    ("+map", "-map", "\t{}")
                } else {
                    ("+seq", "-seq", "\t[]")
                };
                let style = if token.has(Flags::FLOW) { brackets } else { "\t" };
                self.open.push(end);
                let places = self.places(span);
                self.row(start, Some(places), style)?;
            }
            Kind::End => {
                let (end, places) = (self.open.pop().unwrap_or_default(), self.closing_places(span));
                self.row(end, Some(places), "")?;
            }
            Kind::Alias => {
                let (rest, places) = (format!("\t*\t{}", &token.raw()[1..]), self.places(span));
                self.row("=ali", Some(places), &rest)?;
            }
            _ => {
                let rest = format!("\t\"\t{}", escaped(&token.text()));
                let places = if token.is_absent() { [self.last_end; 2] } else { self.places(span) };
                self.row("=val", Some(places), &rest)?;
            }
        }
        Ok(())
    }

    /// libfyaml leaves out quotes, a `*` and a block scalar's header, and puts an end that is not written
    /// at the next token.
    fn span(&self, RawEvent { kind, start, end, .. }: RawEvent) -> Range<usize> {
        let text = self.stream.input().text();
        match kind {
            Kind::SingleQuoted | Kind::DoubleQuoted if text[start..].starts_with(['"', '\'']) => {
                start + 1..end - 1
            }
            Kind::Alias => start + 1..end,
            Kind::Literal | Kind::Folded => {
                text.next_line_start(start)..text.len() - text[end..].trim_ascii_start().len()
            }
            Kind::End | Kind::DocumentStart | Kind::DocumentEnd if start == end => {
                let next = Lexer { text, is_json: false }.skip_comments(end);
                next..next
            }
            Kind::DocumentEnd => start..end.min(start + "...".len()),
            _ => start..end,
        }
    }

    fn places(&mut self, span: Range<usize>) -> [EventPosition; 2] {
        [span.start, span.end].map(|offset| {
            let Location { line, column } = self.stream.location(offset);
            EventPosition { offset: self.stream.input().origin() + offset, line, column }
        })
    }

    /// libfyaml ends the last line, if the text does not, before it ends what is still open.
    fn closing_places(&mut self, span: Range<usize>) -> [EventPosition; 2] {
        let is_at_end = span.start == self.stream.input().text().len();
        self.places(span).map(|place| {
            if is_at_end && place.column > 1 {
                EventPosition { line: place.line + 1, column: 1, ..place }
            } else {
                place
            }
        })
    }

    fn outer_row(&mut self, name: &str, span: Range<usize>) -> Result<()> {
        let places = self.places_documents.then(|| self.closing_places(span));
        self.row(name, places, "")
    }

    fn row(&mut self, name: &str, places: Option<[EventPosition; 2]>, rest: &str) -> Result<()> {
        self.last_end = places.map_or(self.last_end, |[_, end]| end);
        let cells =
            |EventPosition { offset, line, column }: EventPosition| format!("{offset}\t{line}\t{column}");
        let places = places.map_or_else(|| ["-1"; 6].join("\t"), |places| places.map(cells).join("\t"));
        let [anchor, tag] =
            [self.anchor.take(), self.tag.take()].map(|property| property.unwrap_or("-".to_owned()));
        self.out.write(format!("{name}\t{places}\t{anchor}\t{tag}{rest}\n").as_bytes())
    }
}

/// The text on one line, with YAML's escapes for all but quotes.
fn escaped(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for character in text.chars() {
        if needs_escape(character) && character != '"' {
            // Writing to a string cannot fail.
            let _ = write_escape(&mut line, character, false);
        } else {
            line.push(character);
        }
    }
    line
}
