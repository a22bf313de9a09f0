//! The kinds of output that can have a colour, and the escape sequence for each.

/// What a piece of output is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Marker,
    Directive,
    Indicator,
    Key,
    Plain,
    Quoted,
    Property,
    Whitespace,
    Comment,
    /// `+SEQ` and `-SEQ` in the test suite's events.
    SequenceEvent,
}

impl Ink {
    pub const ALL: [Self; 10] = [
        Self::Marker,
        Self::Directive,
        Self::Indicator,
        Self::Key,
        Self::Plain,
        Self::Quoted,
        Self::Property,
        Self::Whitespace,
        Self::Comment,
        Self::SequenceEvent,
    ];
}

/// The sequence that starts each of [`Ink::ALL`].
#[derive(Clone, Debug)]
pub struct Palette(pub [String; Ink::ALL.len()]);
