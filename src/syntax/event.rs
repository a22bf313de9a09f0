//! What parsers produce: a kind, a span and a few flags. Text is decoded only on demand.

use std::ops::Range;

use crate::text::{Result, scan};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
// With one byte, a node's kind and padding would be stored and loaded at different widths, which is slow.
#[repr(u16)]
pub enum Kind {
    Plain,
    SingleQuoted,
    DoubleQuoted,
    Literal,
    Folded,
    Alias,
    Sequence,
    Mapping,
    /// Closes the innermost sequence or mapping.
    End,
    /// Belongs to the node that follows, as does a tag.
    Anchor,
    Tag,
    DocumentStart,
    DocumentEnd,
    /// One of `- ? : , [ ] { }`. This and the kinds below come only from the [`Lexer`](super::Lexer).
    Indicator,
    Directive,
    Comment,
}

impl Kind {
    #[inline]
    pub fn is_scalar(self) -> bool {
        matches!(self, Self::Plain | Self::SingleQuoted | Self::DoubleQuoted | Self::Literal | Self::Folded)
    }

    /// Whether a node with `flags` is a scalar that needs no decoding, and has none of `unwanted`.
    #[inline]
    pub fn is_verbatim(self, flags: Flags, unwanted: Flags) -> bool {
        // One test covers both fields of a node. It lets the first four kinds pass, and a literal is always encoded.
        let pair = |kind: u16, flags: Flags| u32::from(kind) << 16 | u32::from(flags.bits());
        pair(self as u16, flags) & pair(!(Self::Literal as u16), unwanted | Flags::ENCODED) == 0
    }

    /// The length of the quote at each end of a scalar that needs no decoding.
    #[inline]
    pub fn quote_length(self) -> usize {
        usize::from(self != Self::Plain)
    }

    pub fn is_block_scalar(self) -> bool {
        matches!(self, Self::Literal | Self::Folded)
    }

    #[inline]
    pub fn is_collection(self) -> bool {
        matches!(self, Self::Sequence | Self::Mapping)
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Flags: u16 {
        /// A flow collection, or a node inside one.
        const FLOW = 1;
        /// A collection with no entries.
        const EMPTY = 1 << 1;
        /// A scalar whose text is not simply its span less the quotes.
        const ENCODED = 1 << 2;
        /// A key written after `?`, or a document marker that was written out.
        const EXPLICIT = 1 << 3;
        /// A block scalar whose last line has no line break.
        const UNTERMINATED = 1 << 4;
        /// The mapping of `[key: value]`.
        const BRACELESS = 1 << 5;
        /// In a tree: the node has an anchor or a tag.
        const PROPS = 1 << 6;
        /// In a tree: a mapping with a `<<` key.
        const MERGES = 1 << 7;
        /// A scalar with a character that YAML 1.1 forbids or takes for a line break. Writers escape it.
        const UNPORTABLE = 1 << 8;
        /// A number, `true`, `false` or `null` that the JSON parser has checked.
        const JSON_WORD = 1 << 9;
        /// A string with JSON5's escapes, or a bare key of JSON5 that YAML would not read as a string.
        const JSON5 = 1 << 10;
        /// A document's mapping, whose anchor Unity has followed with [`super::UNITY_STRIPPED`].
        const STRIPPED = 1 << 11;
    }
}

/// The span of a scalar includes its quotes or header, and never a final line break. An empty
/// scalar sits right after the token before it. A collection starts at its first entry or bracket.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RawEvent {
    pub kind: Kind,
    pub flags: Flags,
    /// For a block scalar, the indentation of its text.
    pub indent: u32,
    pub start: usize,
    pub end: usize,
}

impl RawEvent {
    #[inline]
    pub fn new(kind: Kind, flags: Flags, start: usize, end: usize) -> Self {
        Self { kind, flags, indent: 0, start, end }
    }
}

/// Where a parser sends its events. Their spans are offsets in `text`.
pub trait Sink {
    fn event(&mut self, text: &[u8], event: RawEvent) -> Result<()>;

    /// Takes an event, unless that needs an allocation or a check: a fast path's loop must make no call.
    /// After the start of a collection, there is room for one scalar.
    fn offer(&mut self, event: RawEvent) -> Option<()>;

    /// Offers a tag and its scalar as one.
    fn offer_tagged(&mut self, tag: Range<usize>, scalar: RawEvent) -> Option<()>;

    /// Makes the checks that [`Sink::offer`] has put off. A parser calls it before it returns.
    fn settle(&mut self, _: &[u8]) -> Result<()> {
        Ok(())
    }
}

impl Sink for Vec<RawEvent> {
    #[inline(always)]
    fn event(&mut self, _: &[u8], event: RawEvent) -> Result<()> {
        self.push(event);
        Ok(())
    }

    #[inline(always)]
    fn offer(&mut self, event: RawEvent) -> Option<()> {
        self.push(event);
        Some(())
    }

    #[inline(always)]
    fn offer_tagged(&mut self, tag: Range<usize>, scalar: RawEvent) -> Option<()> {
        self.extend([RawEvent::new(Kind::Tag, Flags::empty(), tag.start, tag.end), scalar]);
        Some(())
    }
}

/// An event together with the text that its span points into.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub source: &'a str,
    pub event: RawEvent,
}

impl<'a> Token<'a> {
    /// A token that is all of `source`.
    pub fn whole(kind: Kind, flags: Flags, source: &'a str) -> Self {
        Self { source, event: RawEvent::new(kind, flags, 0, source.len()) }
    }

    #[inline]
    pub fn kind(self) -> Kind {
        self.event.kind
    }

    #[inline]
    pub fn has(self, flags: Flags) -> bool {
        self.event.flags.contains(flags)
    }

    #[inline]
    pub fn span(self) -> Range<usize> {
        self.event.start..self.event.end
    }

    /// The token as it was written.
    #[inline]
    pub fn raw(self) -> &'a str {
        &self.source[self.event.start..self.event.end]
    }

    /// Whether both have the same [`Token::raw`]. Short ones take one comparison, and no call.
    #[inline]
    pub fn is_spelt_as(self, other: Token<'_>) -> bool {
        let length = self.event.end - self.event.start;
        let block = |token: Token<'_>| {
            scan::block_at(token.source.as_bytes(), token.event.start).copied().map(u128::from_le_bytes)
        };
        length == other.event.end - other.event.start
            && match (block(self), block(other)) {
                (Some(own), Some(others)) if length <= 16 => {
                    (own ^ others).trailing_zeros() as usize >= 8 * length
                }
                _ => self.raw() == other.raw(),
            }
    }

    /// The flags that a scalar gains if it has a character that must be written as an escape.
    pub fn portability_flags(self) -> Flags {
        let needs_escapes = self.kind().is_scalar() && scan::survey(self.raw().as_bytes()).has_unportable;
        if needs_escapes { Flags::UNPORTABLE | Flags::ENCODED } else { Flags::empty() }
    }

    /// Whether this is a flow collection on one line. It needs a tree: in a stream, the span is only the
    /// bracket.
    #[inline]
    pub fn is_one_line_flow(self) -> bool {
        self.has(Flags::FLOW)
            && memchr::memchr2(b'\n', b'\r', &self.source.as_bytes()[self.event.start..self.event.end])
                .is_none()
    }

    /// Whether this is the scalar that stands for nothing written.
    #[inline]
    pub fn is_absent(self) -> bool {
        self.kind() == Kind::Plain && self.event.start == self.event.end
    }
}
