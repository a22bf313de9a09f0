//! From a reader or a slice to a buffer of bytes, whose start is checked to be UTF-8 text.
//!
//! Files are read and never mapped: a mapping changes under the parser when another process
//! rewrites the file. Text is checked a step at a time, so the parser finds it still in the cache.

use std::borrow::Cow;
use std::io::{Cursor, ErrorKind, Read};

use super::feed::Feed;
use crate::runtime::pages::Growable;
use crate::text::diagnostic::{Error, Result};
use crate::text::encoding::{Encoding, check_utf8};
use crate::text::position::Position;

const FIRST_READ: usize = 8 << 10;
const DEFAULT_STEP: usize = 128 << 10;

/// This many bytes tell the encoding.
const SIGNATURE: usize = 4;

/// `bytes[..start]` is parsed, `bytes[start..checked]` is the window, `bytes[checked..filled]` is
/// read but not checked, and the rest is room.
pub struct Buffer<'a> {
    bytes: Cow<'a, [u8]>,
    start: usize,
    checked: usize,
    filled: usize,
    /// How many bytes are read and checked at a time.
    pub step: usize,
    /// Where `bytes` start in the input.
    pub origin: Position,
    /// `None` once it has ended.
    feed: Option<Box<dyn Feed + 'a>>,
    pub encoding: Option<Encoding>,
    /// UTF-16 or UTF-32 that is read and not yet converted: the start of a character.
    unconverted: Vec<u8>,
    /// What is wrong with the input after `filled`.
    conversion_error: Option<String>,
    /// Some checked text has a character that YAML 1.1 readers cannot take as it is.
    pub has_unportable: bool,
    /// The line breaks of all checked text, if all are LF.
    pub line_feeds: Option<usize>,
}

pub enum ReadError {
    BadText(String),
    Io(Error),
}

impl<'a> Buffer<'a> {
    pub fn new(feed: Box<dyn Feed + 'a>) -> Self {
        Self { feed: Some(feed), encoding: None, bytes: Cow::Owned(Vec::new()), ..Self::holding(b"") }
    }

    /// A buffer over bytes that are meant as UTF-8.
    pub fn holding(bytes: &'a [u8]) -> Self {
        Self {
            bytes: bytes.into(),
            start: 0,
            checked: 0,
            filled: bytes.len(),
            step: DEFAULT_STEP,
            origin: Position::default(),
            feed: None,
            encoding: Some(Encoding::Utf8),
            unconverted: Vec::new(),
            conversion_error: None,
            has_unportable: false,
            line_feeds: Some(0),
        }
    }

    pub fn text(&self) -> &str {
        // SAFETY: `check` has validated this range, and `discard` cuts it only between characters.
        // The bytes are ours or borrowed, so nothing else can change them.
        unsafe { std::str::from_utf8_unchecked(&self.bytes[self.start..self.checked]) }
    }

    /// The offset of the window in the input.
    pub fn window_offset(&self) -> usize {
        self.origin.offset + self.start
    }

    /// The bytes that are still held, and where they start.
    pub fn retained(&self) -> (Position, &[u8]) {
        (self.origin, &self.bytes[..self.checked])
    }

    /// The bytes known to lie ahead, from the start of the window.
    pub fn known_size(&self) -> usize {
        self.filled - self.start + self.feed.as_ref().and_then(|feed| feed.remaining()).unwrap_or(0)
    }

    /// Whether the input is of unknown length, so that a read may block.
    pub fn may_block(&self) -> bool {
        self.feed.as_ref().is_some_and(|feed| feed.remaining().is_none())
    }

    /// Whether the window can grow without a long wait.
    pub fn is_ready(&mut self) -> bool {
        self.feed.as_mut().is_none_or(|feed| feed.is_ready())
    }

    pub fn discard(&mut self, count: usize) {
        self.start = self.checked - self.text()[count..].len();
    }

    /// Drops the first `count` bytes of the window, and returns them. A large text is not copied.
    pub fn take(&mut self, count: usize, has_ended: bool) -> String {
        let end = self.start + self.text()[..count].len();
        let is_worth_moving = count > self.step && count >= self.filled - end;
        let (true, Cow::Owned(bytes)) = (is_worth_moving, &mut self.bytes) else {
            let text = self.text()[..count].to_owned();
            self.start = end;
            return text;
        };
        if has_ended && end == self.filled {
            // No later text needs its line.
            self.origin.offset += end;
        } else {
            self.origin.advance(&bytes[..end]);
        }
        let rest = bytes[end..self.filled].to_vec();
        let mut text = std::mem::replace(bytes, rest);
        text.truncate(end);
        text.drain(..self.start);
        text.shrink_to_fit();
        (self.start, self.checked, self.filled) = (0, self.checked - end, self.filled - end);
        // SAFETY: these bytes were the start of the window, cut between two characters.
        unsafe { String::from_utf8_unchecked(text) }
    }

    /// Grows the window by at least `wanted` bytes. Returns whether the input has ended.
    pub fn extend(&mut self, wanted: usize) -> Result<bool, ReadError> {
        self.compact();
        let goal = self.checked.saturating_add(wanted.max(1));
        loop {
            let has_checked_all = self.check()?;
            if has_checked_all && let Some(error) = self.conversion_error.take() {
                return Err(ReadError::BadText(error));
            }
            if has_checked_all && self.feed.is_none() {
                let is_whole = self.checked == self.filled && self.unconverted.is_empty();
                let encoding = self.encoding.unwrap_or_default();
                return if is_whole { Ok(true) } else { Err(ReadError::BadText(encoding.cut_short())) };
            }
            if self.checked >= goal {
                return Ok(false);
            }
            if has_checked_all {
                self.read().map_err(ReadError::Io)?;
            }
        }
    }

    /// Checks one more step. Returns whether that reached the end of what is read.
    fn check(&mut self) -> Result<bool, ReadError> {
        if self.encoding.is_none() {
            return Ok(true);
        }
        let stop = self.filled.min(self.checked + self.step + SIGNATURE);
        let checked = check_utf8(&self.bytes[self.checked..stop]);
        self.has_unportable = self.has_unportable || checked.has_unportable;
        self.line_feeds = self.line_feeds.zip(checked.line_feeds).map(|(before, more)| before + more);
        self.checked += checked.length;
        checked.error.map_or(Ok(stop == self.filled), |error| Err(ReadError::BadText(error)))
    }

    /// Frees the text before the window, but for enough to show the start of its line.
    fn compact(&mut self) {
        const KEPT: usize = 400;
        // Compacting counts lines, which is wasted once the input has ended.
        let has_more = self.known_size() > self.checked - self.start || self.may_block();
        let (true, Cow::Owned(bytes)) = (has_more, &mut self.bytes) else { return };
        let cut = self.start.saturating_sub(KEPT);
        // Moving more bytes than are freed would take quadratic time.
        if cut >= self.filled - self.start && cut > 0 {
            self.origin.advance(&bytes[..cut]);
            bytes.copy_within(cut..self.filled, 0);
            (self.start, self.checked, self.filled) =
                (self.start - cut, self.checked - cut, self.filled - cut);
        }
    }

    fn read(&mut self) -> Result<()> {
        let remaining = self.feed.as_ref().and_then(|feed| feed.remaining());
        let unknown = if self.origin.offset + self.filled < FIRST_READ { FIRST_READ } else { self.step };
        // One more byte than is left shows the end.
        let end = self.filled + remaining.map_or(unknown, |remaining| remaining + 1).min(self.step);
        let bytes = self.bytes.to_mut();
        // A large document then grows in place. Many small ones touch only the start of the room.
        if let Some(remaining) = remaining.filter(|_| bytes.is_empty()) {
            bytes.try_set_aside(remaining.min(u32::MAX as usize) + 1);
        }
        bytes.make_room(end.saturating_sub(bytes.len()));
        bytes.resize(end.max(bytes.len()), 0);
        let fresh = self.filled;
        self.filled += read_from(&mut self.feed, &mut bytes[fresh..end])?;
        self.convert(if self.encoding.is_some() { fresh } else { 0 });
        Ok(())
    }

    /// Turns `bytes[fresh..filled]` into UTF-8, once the encoding is known.
    fn convert(&mut self, fresh: usize) {
        let read = &self.bytes[fresh..self.filled];
        let shows_encoding = read.len() >= SIGNATURE || matches!(read, [1..=0x7f, 1..=0x7f, ..]);
        if self.encoding.is_none() && (shows_encoding || self.feed.is_none()) {
            self.encoding = Some(Encoding::detect(read));
        }
        let Some(encoding) = self.encoding.filter(|&encoding| encoding != Encoding::Utf8) else { return };
        self.unconverted.extend_from_slice(read);
        let mut text = String::new();
        let (used, error) = encoding.decode(&self.unconverted, &mut text);
        self.conversion_error = error;
        self.unconverted.drain(..used);
        let bytes = self.bytes.to_mut();
        bytes.truncate(fresh);
        bytes.extend_from_slice(text.as_bytes());
        self.filled = bytes.len();
    }

    /// The bytes after the first `count` of the window, unchecked.
    pub fn into_rest(self, count: usize) -> Box<dyn Read + 'a> {
        let buffered =
            Cursor::new([&self.bytes[self.start + count..self.filled], &self.unconverted].concat());
        match self.feed {
            Some(feed) => Box::new(buffered.chain(feed)),
            None => Box::new(buffered),
        }
    }

    /// Gives up the window and all that is read after it. [`Buffer::resume`] undoes this.
    pub fn suspend(&mut self) -> Vec<u8> {
        self.origin.advance(&self.bytes[..self.start]);
        let unparsed = self.bytes[self.start..self.filled].to_vec();
        (self.start, self.checked, self.filled) = (0, 0, 0);
        unparsed
    }

    /// While suspended, reads unchecked bytes into `room`. Zero means that the input has ended.
    pub fn read_unchecked(&mut self, room: &mut [u8]) -> Result<usize> {
        read_from(&mut self.feed, room)
    }

    /// Goes on with `unparsed`, which starts `skipped` after the place of the suspension.
    pub fn resume(&mut self, skipped: Position, unparsed: Vec<u8>) {
        self.origin = self.origin.followed_by(skipped);
        self.filled = unparsed.len();
        self.bytes = unparsed.into();
    }
}

/// Reads once. A feed that has ended is dropped, since a terminal would wait for a second end.
fn read_from(feed: &mut Option<Box<dyn Feed + '_>>, room: &mut [u8]) -> Result<usize> {
    while let Some(reader) = feed {
        match reader.read(room) {
            Ok(0) => *feed = None,
            Ok(count) => return Ok(count),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(Error::io("cannot read", error)),
        }
    }
    Ok(0)
}
