//! From text or a reader to events, one at a time.

use std::borrow::Cow;
use std::io::Read;

use super::{NodeStyle, ReadOptions};
use crate::document::Stream;
use crate::syntax::{Kind, Token};
use crate::text::{Input, Location, Result};

/// The events of a YAML or JSON stream. After an error there are no more.
///
/// Memory stays constant, so duplicate keys and aliases go unchecked.
///
/// ```
/// use fy_tool::{EventKind, Parser};
///
/// let mut scalars = Vec::new();
/// for event in Parser::new("name: web\nports: [80]") {
///     let event = event?;
///     if event.kind() == EventKind::Scalar {
///         scalars.push((event.location().line, event.into_text().unwrap()));
///     }
/// }
/// assert_eq!(scalars, [(1, "name".into()), (1, "web".into()), (2, "ports".into()), (2, "80".into())]);
/// # Ok::<(), fy_tool::Error>(())
/// ```
pub struct Parser<'a> {
    stream: Stream<'a>,
    /// All of the input, if events may borrow from it.
    text: Option<&'a str>,
    /// The event that ends each open collection.
    ends: Vec<EventKind>,
}

/// What an [`Event`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EventKind {
    /// One node follows, then [`EventKind::DocumentEnd`].
    DocumentStart,
    /// The end of a document.
    DocumentEnd,
    /// The items follow, then [`EventKind::SequenceEnd`].
    SequenceStart,
    /// The end of a sequence.
    SequenceEnd,
    /// Keys and values follow in turn, then [`EventKind::MappingEnd`].
    MappingStart,
    /// The end of a mapping.
    MappingEnd,
    /// A scalar, which may be empty.
    Scalar,
    /// A `*name`.
    Alias,
}

/// One step of a [`Parser`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event<'a> {
    kind: EventKind,
    location: Location,
    style: Option<NodeStyle>,
    text: Option<Cow<'a, str>>,
    anchor: Option<Cow<'a, str>>,
    tag: Option<String>,
}

impl<'a> Event<'a> {
    /// What the event is.
    pub fn kind(&self) -> EventKind {
        self.kind
    }

    /// Where it starts, with any anchor and tag.
    pub fn location(&self) -> Location {
        self.location
    }

    /// How a scalar or a collection that starts here is written.
    pub fn style(&self) -> Option<NodeStyle> {
        self.style
    }

    /// A scalar's decoded text, or the name in an alias.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// [`Event::text`], borrowed from the input where it needed no decoding.
    pub fn into_text(self) -> Option<Cow<'a, str>> {
        self.text
    }

    /// The node's anchor, without its `&`.
    pub fn anchor(&self) -> Option<&str> {
        self.anchor.as_deref()
    }

    /// The full name of the node's tag.
    pub fn tag(&self) -> Option<&str> {
        self.tag.as_deref()
    }
}

impl ReadOptions {
    /// [`Parser::new`] with these options.
    pub fn parser<'a>(&self, text: &'a str) -> Parser<'a> {
        Parser { text: Some(text), ..self.parser_of(Input::from_text(&self.name, text)) }
    }

    /// [`Parser::from_reader`] with these options.
    pub fn parser_from_reader<'a>(&self, reader: impl Read + 'a) -> Parser<'a> {
        self.parser_of(Input::from_reader(&self.name, reader))
    }

    fn parser_of<'a>(&self, input: Input<'a>) -> Parser<'a> {
        Parser { stream: Stream::new(input, self.load.dialect), text: None, ends: Vec::new() }
    }
}

impl<'a> Parser<'a> {
    /// Parses `text`. Events borrow from it where they can.
    pub fn new(text: &'a str) -> Self {
        ReadOptions::new().parser(text)
    }

    /// Parses UTF-8, UTF-16 or UTF-32, reading no further ahead than it must.
    pub fn from_reader(reader: impl Read + 'a) -> Self {
        ReadOptions::new().parser_from_reader(reader)
    }

    fn text_of(&self, mut event: crate::syntax::RawEvent) -> Cow<'a, str> {
        let Some(source) = self.text else { return self.stream.token(event).text().into_owned().into() };
        let origin = self.stream.input().origin();
        (event.start, event.end) = (origin + event.start, origin + event.end);
        Token { source, event }.text()
    }

    fn next_event(&mut self) -> Result<Option<Event<'a>>> {
        let (mut start, mut anchor, mut tag) = (None, None, None);
        while let Some(event) = self.stream.next_event(&mut || Ok(()))? {
            let start = *start.get_or_insert(event.start);
            let kind = match event.kind {
                Kind::Anchor => {
                    anchor = Some(self.text_of(event));
                    continue;
                }
                Kind::Tag => {
                    tag = Some(self.stream.header().resolve(self.stream.token(event).raw()).into_owned());
                    continue;
                }
                Kind::DocumentStart => EventKind::DocumentStart,
                Kind::DocumentEnd => EventKind::DocumentEnd,
                Kind::Sequence => self.open(EventKind::SequenceStart, EventKind::SequenceEnd),
                Kind::Mapping => self.open(EventKind::MappingStart, EventKind::MappingEnd),
                Kind::End => self.ends.pop().unwrap_or(EventKind::MappingEnd),
                Kind::Alias => EventKind::Alias,
                _ => EventKind::Scalar,
            };
            let text = matches!(kind, EventKind::Scalar | EventKind::Alias).then(|| self.text_of(event));
            return Ok(Some(Event {
                kind,
                location: self.stream.location(start),
                style: NodeStyle::of(event),
                text,
                anchor,
                tag,
            }));
        }
        Ok(None)
    }

    fn open(&mut self, start: EventKind, end: EventKind) -> EventKind {
        self.ends.push(end);
        start
    }
}

impl<'a> Iterator for Parser<'a> {
    type Item = Result<Event<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_event().transpose()
    }
}

impl std::fmt::Debug for Parser<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Parser").field("input", &self.stream.input().name()).finish_non_exhaustive()
    }
}
