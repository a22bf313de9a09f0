//! Files, pipes and encodings, seen as a sliding window of checked UTF-8.

mod encoding;
mod lines;
mod mapped;
mod pages;
mod piped;
mod position;

use std::fs::File;
use std::io::{Cursor, Read, Seek};
use std::ops::Range;

pub use encoding::Encoding;
pub use lines::{Lines, line_break_of};
pub use mapped::Bytes;
use mapped::Resident;
pub use pages::{Growable, prefer_huge_pages};
use piped::{Piped, Shortfall};
pub use position::{Position, is_continuation, locate_in};

use crate::error::{Error, Excerpt, Result};

pub const BOM: &str = "\u{feff}";

/// Below this size, reading a file is quicker than mapping it.
const SMALLEST_MAPPED: u64 = 256 << 10;

pub struct Input<'a> {
    name: String,
    store: Store<'a>,
    complete: bool,
    /// What is wrong right after the window. It is raised only once the parser needs those
    /// bytes, so the documents before them are still read.
    fault: Option<String>,
    /// The last place located. Counting on from it keeps many warnings linear.
    last_located: Position,
    /// Places that have left the window and that an error may still point at.
    landmarks: Vec<(usize, Excerpt)>,
}

enum Store<'a> {
    Resident(Resident<'a>),
    Piped(Piped<'a>),
}

impl<'a> Input<'a> {
    pub fn from_reader(name: &str, reader: impl Read + 'a) -> Self {
        Self::new(name, Store::Piped(Piped::new(Box::new(reader))))
    }

    pub fn from_text(name: &str, text: &'a str) -> Self {
        Self::from_part(name, Bytes::Borrowed(text.as_bytes()), 0..text.len())
    }

    pub fn from_bytes(name: &str, bytes: &'a [u8]) -> Self {
        match Encoding::detect(bytes) {
            Encoding::Utf8 => Self::from_part(name, Bytes::Borrowed(bytes), 0..bytes.len()),
            _ => Self::from_reader(name, Cursor::new(bytes)),
        }
    }

    /// A part of some UTF-8. Offsets and lines still count from the start of `bytes`.
    pub fn from_part(name: &str, bytes: Bytes<'a>, range: Range<usize>) -> Self {
        Self::new(name, Store::Resident(Resident::new(bytes, range)))
    }

    /// Maps a large UTF-8 file, and reads any other.
    pub fn from_file(name: &str, mut file: File) -> Self {
        let is_large = file.metadata().is_ok_and(|about| about.is_file() && about.len() >= SMALLEST_MAPPED);
        if is_large
            && file.stream_position().is_ok_and(|at| at == 0)
            && let Ok(bytes) = Bytes::map(&file)
            && Encoding::detect(bytes.get()) == Encoding::Utf8
        {
            let whole = 0..bytes.get().len();
            return Self::from_part(name, bytes, whole);
        }
        Self::from_reader(name, file)
    }

    fn new(name: &str, store: Store<'a>) -> Self {
        let (last_located, landmarks) = Default::default();
        Self { name: name.to_owned(), store, complete: false, fault: None, last_located, landmarks }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// UTF-8 until the first read shows otherwise.
    pub fn encoding(&self) -> Encoding {
        match &self.store {
            Store::Resident(_) => Encoding::Utf8,
            Store::Piped(piped) => piped.encoding.unwrap_or_default(),
        }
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
        match self.store {
            Store::Resident(resident) => {
                let mut rest = Cursor::new(resident.bytes().clone());
                rest.set_position((resident.start() + count) as u64);
                Box::new(rest)
            }
            Store::Piped(piped) if self.complete => Box::new(piped.into_buffered(count)),
            Store::Piped(mut piped) => {
                let reader = std::mem::replace(&mut piped.reader, Box::new(std::io::empty()));
                Box::new(piped.into_buffered(count).chain(reader))
            }
        }
    }

    /// The window.
    pub fn text(&self) -> &str {
        match &self.store {
            Store::Resident(resident) => resident.text(),
            Store::Piped(piped) => &piped.decoded[piped.start..],
        }
    }

    /// The offset of the window in the whole text.
    pub fn origin(&self) -> usize {
        match &self.store {
            Store::Resident(resident) => resident.start(),
            Store::Piped(piped) => piped.origin.offset + piped.start,
        }
    }

    /// Whether the window reaches the end of the input.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// All of the input, if it is in memory.
    pub fn resident(&self) -> Option<&Bytes<'a>> {
        match &self.store {
            Store::Resident(resident) => Some(resident.bytes()),
            Store::Piped(_) => None,
        }
    }

    /// The bytes known to lie ahead, from the start of the window.
    pub fn known_size(&self) -> usize {
        match &self.store {
            Store::Resident(resident) => resident.remaining(),
            Store::Piped(_) => self.text().len(),
        }
    }

    /// Grows the window by `wanted` bytes, or as far as the input goes. A pipe may block.
    pub fn extend(&mut self, wanted: usize) -> Result<()> {
        if let Some(fault) = &self.fault {
            return Err(Error::at(self.origin() + self.text().len(), fault));
        }
        let outcome = match &mut self.store {
            Store::Resident(resident) => resident.extend(wanted).map_err(Shortfall::BadText),
            Store::Piped(piped) => {
                piped.compact();
                piped.extend(wanted)
            }
        };
        match outcome {
            Ok(complete) => self.complete = complete,
            Err(Shortfall::BadText(fault)) => self.fault = Some(fault),
            Err(Shortfall::Io(error)) => return Err(error),
        }
        Ok(())
    }

    /// Drops the first `count` bytes of the window.
    pub fn discard(&mut self, count: usize) {
        match &mut self.store {
            Store::Resident(resident) => resident.discard(count),
            Store::Piped(piped) => piped.start += count,
        }
    }

    /// Keeps these ascending offsets locatable after they leave the window, and forgets the rest.
    pub fn remember(&mut self, offsets: &[usize]) {
        if matches!(self.store, Store::Piped(_)) {
            self.landmarks =
                offsets.iter().filter_map(|&offset| Some((offset, self.excerpt(offset)?))).collect();
        }
    }

    /// The text that can still be read, and where it starts.
    fn retained(&self) -> (Position, &[u8]) {
        match &self.store {
            Store::Resident(resident) => (Position::default(), resident.bytes().get()),
            Store::Piped(piped) => (piped.origin, piped.decoded.as_bytes()),
        }
    }

    /// The position of an offset that is in the window.
    pub fn position(&mut self, offset: usize) -> Position {
        let (origin, text) = self.retained();
        self.last_located = self.last_located.moved_to(offset, origin, text);
        self.last_located
    }

    fn excerpt(&mut self, offset: usize) -> Option<Excerpt> {
        if offset < self.retained().0.offset {
            return self
                .landmarks
                .iter()
                .find(|(known, _)| *known == offset)
                .map(|(_, excerpt)| excerpt.clone());
        }
        let position = self.position(offset);
        let (origin, text) = self.retained();
        Some(position.excerpt(text, position.offset - origin.offset))
    }

    /// Gives an error this input's name, and the lines that its offsets fall on.
    pub fn locate(&mut self, error: Error) -> Error {
        let name = self.name.clone();
        error.located(&name, |offset| self.excerpt(offset))
    }
}
