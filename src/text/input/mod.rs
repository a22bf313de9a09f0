//! Files, pipes and strings in any encoding, seen as a sliding window of checked UTF-8.
//!
//! A parser looks at [`Input::text`], asks for more with [`Input::extend`], and gives up what it is
//! done with by [`Input::discard`]. So memory follows the window, and not the input.

mod buffer;
mod feed;

use std::io::Read;
use std::sync::Arc;

use buffer::{Buffer, ReadError};
pub use feed::{AnyReader, Feed};

use super::diagnostic::{Error, Excerpt, Result};
use super::encoding::Encoding;
use super::position::Position;
use super::source_file::SourceMap;

pub struct Input<'a> {
    name: String,
    buffer: Buffer<'a>,
    complete: bool,
    /// The input is a batch from the middle of a stream, so its line numbers are not known.
    is_batch: bool,
    /// What is wrong right after the window. It is raised only once the parser needs those
    /// bytes, so the documents before them are still read.
    error: Option<String>,
    /// The last place located. Counting on from it keeps many warnings linear.
    last_located: Position,
    /// Places that have left the window and that an error may still point at.
    landmarks: Vec<(usize, Excerpt)>,
    map: Option<Arc<SourceMap>>,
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
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn from_batch(name: &str, bytes: &'a [u8]) -> Self {
        let mut input = Self::from_utf8(name, bytes);
        input.buffer.origin.advance(b"\n");
        Self { is_batch: true, ..input }
    }

    /// The position after a batch's `bytes`, counted from its start. It reuses the check's count of lines.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn extent_of_batch(&self, bytes: &[u8]) -> Position {
        let line_feeds = self.buffer.line_feeds.filter(|_| self.complete && bytes.ends_with(b"\n"));
        let mut extent =
            line_feeds.map_or_else(Position::default, |lines| Position::at_line(bytes.len(), lines));
        extent.advance(&bytes[extent.offset..]);
        extent
    }

    /// Bytes in any encoding.
    #[cfg_attr(not(any(feature = "jq", feature = "validate")), allow(dead_code))]
    pub fn from_bytes(name: &str, bytes: &'a [u8]) -> Self {
        match Encoding::detect(bytes) {
            Encoding::Utf8 => Self::from_utf8(name, bytes),
            _ => Self::from_feed(name, Box::new(bytes)),
        }
    }

    /// A text that was converted from a file, whose places its errors get.
    #[cfg(feature = "cli")]
    pub fn converted(text: String, map: SourceMap) -> Self {
        Self::from_reader(&map.original.name, std::io::Cursor::new(text)).mapped(Some(Arc::new(map)))
    }

    pub fn mapped(self, map: Option<Arc<SourceMap>>) -> Self {
        Self { map, ..self }
    }

    #[cfg_attr(not(feature = "jq"), allow(dead_code))]
    pub fn source_map(&self) -> Option<Arc<SourceMap>> {
        self.map.clone()
    }

    fn new(name: &str, buffer: Buffer<'a>) -> Self {
        let (last_located, landmarks) = Default::default();
        Self {
            name: name.to_owned(),
            buffer,
            complete: false,
            is_batch: false,
            error: None,
            last_located,
            landmarks,
            map: None,
        }
    }

    /// The same input, whose window grows by `step` bytes at a time.
    #[cfg(test)]
    pub fn with_step(mut self, step: usize) -> Self {
        self.buffer.step = step;
        self
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// UTF-8 until the first read shows otherwise.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn encoding(&self) -> Encoding {
        self.buffer.encoding.unwrap_or_default()
    }

    /// Whether the text so far has a character that YAML 1.1 readers cannot take as it is.
    pub fn has_unportable(&self) -> bool {
        self.buffer.has_unportable
    }

    /// Whether any bytes follow the first `count` of the window, be they text or not.
    pub fn has_bytes_after(&mut self, count: usize) -> Result<bool> {
        while self.text().len() == count && !self.complete && self.error.is_none() {
            self.extend(1)?;
        }
        Ok(self.text().len() > count || self.error.is_some())
    }

    /// The bytes after the first `count` of the window, unchecked.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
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
        !self.complete && self.error.is_none() && self.buffer.is_ready()
    }

    /// The bytes known to lie ahead, from the start of the window.
    pub fn known_size(&self) -> usize {
        self.buffer.known_size()
    }

    /// Grows the window by `wanted` bytes, or as far as the input goes. A pipe may block.
    pub fn extend(&mut self, wanted: usize) -> Result<()> {
        if let Some(error) = &self.error {
            return Err(Error::at(self.origin() + self.text().len(), error));
        }
        match self.buffer.extend(wanted) {
            Ok(complete) => self.complete = complete,
            Err(ReadError::BadText(error)) => self.error = Some(error),
            Err(ReadError::Io(error)) => return Err(error),
        }
        Ok(())
    }

    /// Drops the first `count` bytes of the window.
    pub fn discard(&mut self, count: usize) {
        self.buffer.discard(count);
    }

    /// Like [`Input::discard`], and returns the text.
    #[cfg_attr(not(feature = "jq"), allow(dead_code))]
    pub fn take(&mut self, count: usize) -> String {
        self.buffer.take(count, self.complete)
    }

    /// Gives up the bytes from the start of the window on, for other threads to check and parse.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn suspend(&mut self) -> Vec<u8> {
        (self.complete, self.error) = (false, None);
        self.buffer.suspend()
    }

    /// While suspended, reads unchecked bytes into `room`. Zero means that the input has ended.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn read_unchecked(&mut self, room: &mut [u8]) -> Result<usize> {
        self.buffer.read_unchecked(room)
    }

    /// Undoes [`Input::suspend`]. Other threads have parsed up to `skipped`, and `unparsed` comes next.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn resume(&mut self, skipped: Position, unparsed: Vec<u8>) {
        self.buffer.resume(skipped, unparsed);
    }

    /// Keeps these ascending offsets locatable after they leave the window, and forgets the rest.
    pub fn remember(&mut self, offsets: &[usize]) {
        self.landmarks = offsets.iter().filter_map(|&offset| Some((offset, self.excerpt(offset)?))).collect();
    }

    /// The position of `offset`. In a batch it has no line or column.
    pub fn start_of(&mut self, offset: usize) -> Position {
        if self.is_batch { Position::at_offset(offset) } else { self.position(offset) }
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
        if let Some(map) = &self.map {
            return map.locate(error);
        }
        let name = self.name.clone();
        error.located(&name, |offset| self.excerpt(offset))
    }
}
