//! Files, pipes and strings in any encoding, seen as a sliding window of checked UTF-8.
//!
//! A parser looks at [`Input::text`], asks for more with [`Input::extend`], and gives up what it is
//! done with by [`Input::discard`]. So memory follows the window, and not the input.

mod buffer;
mod encoding;
mod feed;
pub mod front_matter;
mod line_index;
mod lines;
mod pages;
mod position;

use std::io::Read;

use buffer::{Buffer, Shortfall};
pub use encoding::{Encoding, decoded};
pub use feed::{AnyReader, Feed};
pub use line_index::LineIndex;
pub use lines::{Lines, after_break, line_break_of};
#[cfg(feature = "cli")]
pub use pages::widen_heap;
pub use pages::{Growable, PagesAhead, settle_heap, use_huge_heap};
pub use position::{Position, is_continuation, locate_in};

use crate::error::{Error, Excerpt, Result};

pub const BOM: &str = "\u{feff}";

pub struct Input<'a> {
    name: String,
    buffer: Buffer<'a>,
    complete: bool,
    /// The lines before this input are not known, so its own are not worth counting.
    is_piece: bool,
    /// What is wrong right after the window. It is raised only once the parser needs those
    /// bytes, so the documents before them are still read.
    fault: Option<String>,
    /// The last place located. Counting on from it keeps many warnings linear.
    last_located: Position,
    /// Places that have left the window and that an error may still point at.
    landmarks: Vec<(usize, Excerpt)>,
}

impl<'a> Input<'a> {
    pub fn from_feed(name: &str, feed: Box<dyn Feed + 'a>) -> Self {
        Self::new(name, Buffer::new(feed))
    }

    pub fn from_reader(name: &str, reader: impl Read + 'a) -> Self {
        Self::from_feed(name, Box::new(AnyReader(reader)))
    }

    pub fn from_text(name: &str, text: &'a str) -> Self {
        Self::from_utf8(name, text.as_bytes())
    }

    /// Bytes that are meant as UTF-8, and are yet to be checked.
    pub fn from_utf8(name: &str, bytes: &'a [u8]) -> Self {
        Self::new(name, Buffer::holding(bytes))
    }

    /// Like [`Input::from_utf8`], for bytes that follow others in their stream. Their places are not known.
    pub fn from_piece(name: &str, bytes: &'a [u8]) -> Self {
        let mut input = Self::from_utf8(name, bytes);
        input.buffer.origin.advance(b"\n");
        Self { is_piece: true, ..input }
    }

    /// Where the `bytes` of a piece lead from the default position. Their lines may have been counted as they were checked.
    pub fn extent_of_piece(&self, bytes: &[u8]) -> Position {
        let line_feeds = self.buffer.line_feeds.filter(|_| self.complete && bytes.ends_with(b"\n"));
        let mut extent =
            line_feeds.map_or_else(Position::default, |lines| Position::at_line(bytes.len(), lines));
        extent.advance(&bytes[extent.offset..]);
        extent
    }

    /// Bytes in any encoding.
    pub fn from_bytes(name: &str, bytes: &'a [u8]) -> Self {
        match Encoding::detect(bytes) {
            Encoding::Utf8 => Self::from_utf8(name, bytes),
            _ => Self::from_feed(name, Box::new(bytes)),
        }
    }

    fn new(name: &str, buffer: Buffer<'a>) -> Self {
        let (last_located, landmarks) = Default::default();
        Self {
            name: name.to_owned(),
            buffer,
            complete: false,
            is_piece: false,
            fault: None,
            last_located,
            landmarks,
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// UTF-8 until the first read shows otherwise.
    pub fn encoding(&self) -> Encoding {
        self.buffer.encoding.unwrap_or_default()
    }

    /// Whether the text so far has a character that YAML 1.1 readers cannot take as it is.
    pub fn has_unportable(&self) -> bool {
        self.buffer.has_unportable
    }

    /// Whether any bytes follow the first `count` of the window, be they text or not.
    pub fn has_bytes_after(&mut self, count: usize) -> Result<bool> {
        while self.text().len() == count && !self.complete && self.fault.is_none() {
            self.extend(1)?;
        }
        Ok(self.text().len() > count || self.fault.is_some())
    }

    /// The bytes after the first `count` of the window, unchecked.
    pub fn into_rest(self, count: usize) -> Box<dyn Read + 'a> {
        self.buffer.into_rest(count)
    }

    /// The window.
    pub fn text(&self) -> &str {
        self.buffer.text()
    }

    /// The offset of the window in the whole text.
    pub fn origin(&self) -> usize {
        self.buffer.window_offset()
    }

    /// Whether the window reaches the end of the input.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// Whether [`Input::extend`] may have to wait for a pipe or a terminal.
    pub fn may_block(&self) -> bool {
        self.buffer.may_block()
    }

    /// Whether there is more input, and it can be had without a long wait.
    pub fn is_ready(&mut self) -> bool {
        !self.complete && self.fault.is_none() && self.buffer.is_ready()
    }

    /// The bytes known to lie ahead, from the start of the window.
    pub fn known_size(&self) -> usize {
        self.buffer.known_size()
    }

    /// Grows the window by `wanted` bytes, or as far as the input goes. A pipe may block.
    pub fn extend(&mut self, wanted: usize) -> Result<()> {
        if let Some(fault) = &self.fault {
            return Err(Error::at(self.origin() + self.text().len(), fault));
        }
        match self.buffer.extend(wanted) {
            Ok(complete) => self.complete = complete,
            Err(Shortfall::BadText(fault)) => self.fault = Some(fault),
            Err(Shortfall::Io(error)) => return Err(error),
        }
        Ok(())
    }

    /// Drops the first `count` bytes of the window.
    pub fn discard(&mut self, count: usize) {
        self.buffer.discard(count);
    }

    /// Like [`Input::discard`], and returns the text.
    pub fn take(&mut self, count: usize) -> String {
        self.buffer.take(count, self.complete)
    }

    /// Gives up the bytes from the start of the window on, for other threads to check and parse.
    pub fn suspend(&mut self) -> Vec<u8> {
        (self.complete, self.fault) = (false, None);
        self.buffer.suspend()
    }

    /// While suspended, reads unchecked bytes into `room`. Zero means that the input has ended.
    pub fn read_unchecked(&mut self, room: &mut [u8]) -> Result<usize> {
        self.buffer.read_unchecked(room)
    }

    /// Ends a suspension, of whose bytes `skipped` have been dealt with and `unparsed` have not.
    pub fn resume(&mut self, skipped: Position, unparsed: Vec<u8>) {
        self.buffer.resume(skipped, unparsed);
    }

    /// Keeps these ascending offsets locatable after they leave the window, and forgets the rest.
    pub fn remember(&mut self, offsets: &[usize]) {
        self.landmarks = offsets.iter().filter_map(|&offset| Some((offset, self.excerpt(offset)?))).collect();
    }

    /// Where the text from `offset` on starts. In a piece, that is known only as an offset.
    pub fn start_of(&mut self, offset: usize) -> Position {
        if self.is_piece { Position::at_offset(offset) } else { self.position(offset) }
    }

    /// The position of an offset that is in the window.
    pub fn position(&mut self, offset: usize) -> Position {
        let (origin, text) = self.buffer.retained();
        self.last_located = self.last_located.moved_to(offset, origin, text);
        self.last_located
    }

    fn excerpt(&mut self, offset: usize) -> Option<Excerpt> {
        if offset < self.buffer.retained().0.offset {
            return self
                .landmarks
                .iter()
                .find(|(known, _)| *known == offset)
                .map(|(_, excerpt)| excerpt.clone());
        }
        let position = self.position(offset);
        let (origin, text) = self.buffer.retained();
        Some(position.excerpt(text, position.offset - origin.offset))
    }

    /// Gives an error this input's name, and the lines that its offsets fall on.
    pub fn locate(&mut self, error: Error) -> Error {
        let name = self.name.clone();
        error.located(&name, |offset| self.excerpt(offset))
    }
}
