//! Showing events to a visitor as they are parsed, with no tree.

use super::{Content, Props, Visitor, template_complaint};
use crate::error::{Error, Location, Result};
use crate::input::{Input, Lines};
use crate::parse::{Dialect, Event, Flags, Header, Idle, Kind, Progress, Reader, Token};

pub struct Stream<'a> {
    reader: Reader<'a>,
    events: Vec<Event>,
    /// The first of `events` not yet taken.
    next: usize,
    /// Comes after `events`.
    fault: Option<Error>,
    is_finished: bool,
    has_met_alias: bool,
    /// The located complaint about the first `{{ name }}`.
    template: Option<Error>,
}

impl<'a> Stream<'a> {
    pub fn new(input: Input<'a>, dialect: Dialect) -> Self {
        Self {
            reader: Reader::new(input, dialect),
            events: Vec::new(),
            next: 0,
            fault: None,
            is_finished: false,
            has_met_alias: false,
            template: None,
        }
    }

    pub fn header(&self) -> &Header {
        self.reader.header()
    }

    pub fn input(&self) -> &Input<'a> {
        self.reader.input()
    }

    /// The line and column of an offset that an event just taken has.
    pub fn location(&mut self, offset: usize) -> Location {
        let input = self.reader.input_mut();
        input.position(input.origin() + offset).location()
    }

    pub fn has_met_alias(&self) -> bool {
        self.has_met_alias
    }

    pub fn take_template(&mut self) -> Option<Error> {
        self.template.take()
    }

    /// Notes a template, while its line is still in the window.
    #[cold]
    fn note_template(&mut self, opening: Event) {
        let rest = &self.input().text()[opening.start..];
        let inside = rest[2..rest.line_end(0)].split_once("}}").map(|(inside, _)| inside);
        if self.template.is_none() && inside.is_none_or(|inside| !inside.contains('}')) {
            let complaint = template_complaint(self.input().origin() + opening.start);
            self.template = Some(self.reader.input_mut().locate(complaint));
        }
    }

    /// Takes the start of the next document, if there is one.
    pub fn next_document(&mut self, idle: Idle<'_>) -> Result<Option<Header>> {
        Ok(self.next_event(idle)?.map(|_| self.header().clone()))
    }

    pub fn locate(&mut self, error: Error) -> Error {
        self.reader.locate(error)
    }

    /// An event's span stays good until the node that it belongs to has been taken.
    #[inline]
    pub fn next_event(&mut self, idle: Idle<'_>) -> Result<Option<Event>> {
        while self.next == self.events.len() {
            if self.is_finished {
                return self.fault.take().map_or(Ok(None), Err);
            }
            self.next = 0;
            let progress = self.reader.next_events(&mut self.events, idle);
            self.is_finished = !matches!(progress, Ok(Progress::NeedsInput | Progress::DocumentEnded));
            self.fault = progress.err();
            if self.reader.input().has_unportable() {
                let source = self.reader.input().text();
                for event in &mut self.events {
                    event.flags |= Token { source, event: *event }.portability_flags();
                }
            }
        }
        self.next += 1;
        Ok(Some(self.events[self.next - 1]))
    }

    pub fn token(&self, event: Event) -> Token<'_> {
        Token { source: self.input().text(), event }
    }
}

/// The rest of the document whose start was just taken.
impl Content for &mut Stream<'_> {
    fn visit(self, visitor: &mut impl Visitor) -> Result<bool> {
        let (mut anchor, mut tag) = (None, None);
        while let Some(event) = self.next_event(&mut || visitor.idle())? {
            match event.kind {
                Kind::Anchor => anchor = Some(event),
                Kind::Tag => tag = Some(event),
                Kind::End => visitor.close()?,
                Kind::DocumentStart | Kind::DocumentEnd => return Ok(event.flags.contains(Flags::EXPLICIT)),
                kind => {
                    self.has_met_alias |= kind == Kind::Alias;
                    if kind == Kind::Mapping
                        && event.end > event.start
                        && self.input().text().as_bytes()[event.start..].starts_with(b"{{")
                    {
                        self.note_template(event);
                    }
                    let written = |label: Option<Event>| label.map(|label| self.token(label).raw());
                    let props = Props {
                        anchor: written(anchor.take()).map(|name| &name[1..]),
                        tag: written(tag.take()),
                        notes: None,
                    };
                    visitor
                        .node(self.token(event), &props)
                        .map_err(|error| error.or_at(self.input().origin() + event.start))?;
                }
            }
        }
        Ok(false)
    }
}
