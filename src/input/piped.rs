//! Input that arrives in pieces from a reader, in any encoding.

use std::io::{Cursor, ErrorKind, Read};

use super::Growable;
use super::encoding::Encoding;
use super::position::Position;
use crate::error::{Error, Result};

const FIRST_READ: usize = 8 << 10;
const LARGEST_READ: usize = 128 << 10;
/// Enough to tell the encoding.
const SIGNATURE: usize = 4;

pub struct Piped<'a> {
    pub reader: Box<dyn Read + 'a>,
    pub encoding: Option<Encoding>,
    /// `raw[..undecoded]` was read and is not yet in `decoded`: the start of a character.
    raw: Vec<u8>,
    undecoded: usize,
    /// Starts at `origin`. The window starts `start` bytes in.
    pub decoded: String,
    pub origin: Position,
    pub start: usize,
}

pub enum Shortfall {
    BadText(String),
    Io(Error),
}

impl<'a> Piped<'a> {
    pub fn new(reader: Box<dyn Read + 'a>) -> Self {
        let (decoded, origin) = Default::default();
        Self { reader, encoding: None, raw: vec![0; FIRST_READ], undecoded: 0, decoded, origin, start: 0 }
    }

    /// Frees the text before the window, but for enough to show the start of its line.
    pub fn compact(&mut self) {
        const KEPT: usize = 400;
        let cut =
            (0..=self.start.saturating_sub(KEPT)).rfind(|&at| self.decoded.is_char_boundary(at)).unwrap_or(0);
        self.origin.advance(&self.decoded.as_bytes()[..cut]);
        self.decoded.drain(..cut);
        self.start -= cut;
    }

    /// Reads until at least `wanted` more bytes of text are there. Returns whether the input ended.
    pub fn extend(&mut self, wanted: usize) -> Result<bool, Shortfall> {
        let goal = self.decoded.len() + wanted.max(1);
        while self.decoded.len() < goal {
            let ended = self.read().map_err(Shortfall::Io)? == 0;
            let raw = &self.raw[..self.undecoded];
            if self.encoding.is_none()
                && raw.len() < SIGNATURE
                && !ended
                && !matches!(raw, [1..=0x7f, 1..=0x7f, ..])
            {
                continue;
            }
            let encoding = *self.encoding.get_or_insert_with(|| Encoding::detect(raw));
            self.decoded.make_room(raw.len());
            let (used, fault) = encoding.decode(raw, &mut self.decoded);
            self.raw.copy_within(used..self.undecoded, 0);
            self.undecoded -= used;
            match fault {
                Some(fault) => return Err(Shortfall::BadText(fault)),
                None if ended && self.undecoded > 0 => return Err(Shortfall::BadText(encoding.cut_short())),
                None if ended => return Ok(true),
                None => {}
            }
        }
        Ok(false)
    }

    /// What has been read after the first `count` bytes of the window.
    pub fn into_buffered(self, count: usize) -> Cursor<Vec<u8>> {
        Cursor::new([&self.decoded.as_bytes()[self.start + count..], &self.raw[..self.undecoded]].concat())
    }

    fn read(&mut self) -> Result<usize> {
        loop {
            match self.reader.read(&mut self.raw[self.undecoded..]) {
                Ok(count) => {
                    self.undecoded += count;
                    if self.undecoded == self.raw.len() {
                        self.raw.resize(LARGEST_READ, 0);
                    }
                    return Ok(count);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::io("cannot read", error)),
            }
        }
    }
}
