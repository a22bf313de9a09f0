//! From a token to a short scalar, the only kind that the writers' fast paths take.

use crate::syntax::{Flags, Kind, RawEvent, Token};
use crate::text::scan::block_at;

/// A scalar that fits a few vectors, and whose text is its span less the quotes.
#[derive(Clone, Copy)]
pub struct Short<'a> {
    /// The text from the scalar's start on.
    block: &'a [u8; Short::LONGEST + 1],
    /// With the quotes. It is not zero.
    pub length: usize,
    pub kind: Kind,
    pub flags: Flags,
}

impl<'a> Short<'a> {
    pub const LONGEST: usize = 64;

    /// Whether a token is such a scalar, but for its length.
    #[inline(always)]
    pub fn admits(token: Token<'_>) -> bool {
        token.kind().is_verbatim(token.event.flags, Flags::EXPLICIT | Flags::PROPS)
    }

    #[inline(always)]
    pub fn of(token: Token<'a>) -> Option<Self> {
        let RawEvent { kind, flags, start, end, .. } = token.event;
        let length = end.wrapping_sub(start);
        if Self::admits(token) && (1..=Self::LONGEST).contains(&length) {
            Some(Self { block: block_at(token.source.as_bytes(), start)?, length, kind, flags })
        } else {
            None
        }
    }

    /// The block that starts with the scalar as written.
    #[inline(always)]
    pub fn written(self) -> &'a [u8; Short::LONGEST] {
        let [written @ .., _] = self.block;
        written
    }

    /// The block that starts after the opening quote, and the length up to the closing one.
    #[inline(always)]
    pub fn unquoted(self) -> Option<(&'a [u8; Short::LONGEST], usize)> {
        let [_, text @ ..] = self.block;
        Some((text, self.length.checked_sub(2)?))
    }
}
