//! How the fast paths write to the output buffer. Short texts are stored as whole vectors, past their end,
//! which is faster than copying their exact length.

use crate::document::Short;
use crate::syntax::Kind;
use crate::text::scan::block_at_mut;

pub const NEW_LINE: [u8; 64] = {
    let mut line = [b' '; 64];
    line[0] = b'\n';
    line
};

/// An output's buffer, which a pen neither grows nor flushes.
pub struct Pen<'a> {
    pub(super) buffer: &'a mut [u8],
    pub(super) len: usize,
    /// Where this line starts. It wraps if that part has left the buffer.
    pub(super) margin: usize,
}

impl Pen<'_> {
    /// Stores what `fill` adds, unless the buffer lacks the room.
    #[inline(always)]
    pub fn burst(&mut self, fill: impl FnOnce(Burst<'_>) -> Burst<'_>) -> Option<()> {
        let room = block_at_mut(self.buffer, self.len)?;
        let Burst { len, margin, .. } = fill(Burst { room, start: self.len, len: 0, margin: self.margin });
        (self.len, self.margin) = (self.len + len, margin);
        Some(())
    }

    /// The bytes on this line, which are at least as many as its columns.
    #[inline(always)]
    pub fn column_bound(&self) -> usize {
        self.len.wrapping_sub(self.margin)
    }
}

/// Room for one entry. The lengths of its pieces are checked before, so the compiler drops all checks here.
pub struct Burst<'a> {
    room: &'a mut [u8; Burst::ROOM],
    /// Where the room starts in the buffer.
    start: usize,
    len: usize,
    margin: usize,
}

impl Burst<'_> {
    pub const TEXT: usize = Short::LONGEST;
    pub const ROOM: usize = 5 * Self::TEXT;
    pub const MOST_INDENT: usize = NEW_LINE.len() - 1;

    #[inline(always)]
    pub fn byte(self, byte: u8) -> Self {
        self.byte_if(true, byte)
    }

    #[inline(always)]
    pub fn byte_if(mut self, is_wanted: bool, byte: u8) -> Self {
        self.room[self.len] = byte;
        self.len += usize::from(is_wanted);
        self
    }

    #[inline(always)]
    pub fn empty(self, collection: Kind) -> Self {
        let [opening, closing] = if collection == Kind::Sequence { *b"[]" } else { *b"{}" };
        self.byte(opening).byte(closing)
    }

    /// The first `length` bytes of `text`.
    #[inline(always)]
    pub fn text(mut self, text: &[u8; Burst::TEXT], length: usize) -> Self {
        self.room[self.len..][..text.len()].copy_from_slice(text);
        self.len += length;
        self
    }

    #[inline(always)]
    pub fn spaces(self, count: usize) -> Self {
        self.text(&[b' '; Self::TEXT], count)
    }

    #[inline(always)]
    pub fn new_line(mut self, indent: usize) -> Self {
        self.margin = self.start + self.len + 1;
        self.text(&NEW_LINE, 1 + indent)
    }
}
