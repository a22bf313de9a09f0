//! From an input to calls of a [`Visitor`] as it is parsed, with no tree.

use crate::document::{Props, Visitable, Visitor, dropped_tag_diagnostic, template_diagnostic};
use crate::syntax::scalar::is_custom_tag;
use crate::syntax::{Dialect, Flags, Header, Idle, Kind, ParseProgress, RawEvent, Reader, Token};
use crate::text::{Error, Input, Lines, Location, Result};

pub struct Stream<'a> {
    reader: Reader<'a>,
    events: Vec<RawEvent>,
    /// The first of `events` not yet taken.
    next: usize,
    /// Comes after `events`.
    error: Option<Error>,
    is_finished: bool,
    has_met_alias: bool,
    /// The located diagnostic about the first `{{ name }}`.
    template: Option<Error>,
    /// The located diagnostic about the first custom tag, for output that cannot hold it.
    tag: Option<Error>,
}

impl<'a> Stream<'a> {
    pub fn new(input: Input<'a>, dialect: Dialect) -> Self {
        Self {
            reader: Reader::new(input, dialect),
            events: Vec::new(),
            next: 0,
            error: None,
            is_finished: false,
            has_met_alias: false,
            template: None,
            tag: None,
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

    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn has_met_alias(&self) -> bool {
        self.has_met_alias
    }

    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn take_template(&mut self) -> Option<Error> {
        self.template.take()
    }

    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn take_dropped_tag(&mut self) -> Option<Error> {
        self.tag.take()
    }

    #[cold]
    fn record_tag(&mut self, tag: RawEvent) {
        let written = self.token(tag).raw();
        if is_custom_tag(&self.header().resolve(written)) {
            let diagnostic = dropped_tag_diagnostic(self.input().origin() + tag.start, written);
            self.tag = Some(self.reader.input_mut().locate(diagnostic));
        }
    }

    /// Records a template, while its line is still in the window.
    #[cold]
    fn record_template(&mut self, opening: RawEvent) {
        let rest = &self.input().text()[opening.start..];
        let inside = rest[2..rest.line_end(0)].split_once("}}").map(|(inside, _)| inside);
        if self.template.is_none() && inside.is_none_or(|inside| !inside.contains('}')) {
            let diagnostic = template_diagnostic(self.input().origin() + opening.start);
            self.template = Some(self.reader.input_mut().locate(diagnostic));
        }
    }

    /// Takes the start of the next document, if there is one.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn next_document(&mut self, idle: Idle<'_>) -> Result<Option<Header>> {
        Ok(self.next_event(idle)?.map(|_| self.header().clone()))
    }

    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn locate(&mut self, error: Error) -> Error {
        self.reader.locate(error)
    }

    /// An event's span stays good until the node that it belongs to has been taken.
    #[inline]
    pub fn next_event(&mut self, idle: Idle<'_>) -> Result<Option<RawEvent>> {
        while self.next == self.events.len() {
            if self.is_finished {
                return self.error.take().map_or(Ok(None), Err);
            }
            self.next = 0;
            let progress = self.reader.next_events(&mut self.events, idle);
            self.is_finished =
                !matches!(progress, Ok(ParseProgress::NeedsInput | ParseProgress::DocumentEnded));
            self.error = progress.err();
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

    pub fn token(&self, event: RawEvent) -> Token<'_> {
        Token { source: self.input().text(), event }
    }
}

/// The rest of the document whose start was just taken.
impl Visitable for &mut Stream<'_> {
    fn visit(self, visitor: &mut impl Visitor) -> Result<bool> {
        let (mut anchor, mut tag) = (None, None);
        while let Some(event) = self.next_event(&mut || visitor.idle())? {
            match event.kind {
                Kind::Anchor => anchor = Some(event),
                Kind::Tag => {
                    tag = Some(event);
                    if self.tag.is_none() {
                        self.record_tag(event);
                    }
                }
                Kind::End => visitor.close()?,
                Kind::DocumentStart | Kind::DocumentEnd => return Ok(event.flags.contains(Flags::EXPLICIT)),
                kind => {
                    self.has_met_alias |= kind == Kind::Alias;
                    if kind == Kind::Mapping
                        && event.end > event.start
                        && self.input().text().as_bytes()[event.start..].starts_with(b"{{")
                    {
                        self.record_template(event);
                    }
                    let written =
                        |property: Option<RawEvent>| property.map(|property| self.token(property).raw());
                    let props = Props {
                        anchor: written(anchor.take()).map(|name| &name[1..]),
                        tag: written(tag.take()),
                        comments: None,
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
