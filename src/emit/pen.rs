//! How shortcuts write. Short pieces are stored as whole vectors, past their end, which is quicker
//! than copying their exact length.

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
        let room = self.buffer.get_mut(self.len..)?.first_chunk_mut()?;
        let Burst { len, line_start, .. } = fill(Burst { room, len: 0, line_start: None });
        if let Some(start) = line_start {
            self.margin = self.len + start;
        }
        self.len += len;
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
    len: usize,
    line_start: Option<usize>,
}

impl Burst<'_> {
    pub const TEXT: usize = 64;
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
        self.line_start = Some(self.len + 1);
        self.text(&NEW_LINE, 1 + indent)
    }
}
