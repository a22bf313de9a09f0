//! Input that is in memory whole: a mapped file or a caller's bytes. It is checked a step at a
//! time, so that the parser finds each step still in the cache.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::sync::Arc;

use memmap2::Mmap;

use super::encoding::{Encoding, check_utf8};

const STEP: usize = if cfg!(test) { 200 } else { 128 << 10 };
/// Pages behind the window are given back in runs of this size.
const RELEASE_STEP: usize = 4 << 20;

#[derive(Clone)]
pub enum Bytes<'a> {
    Borrowed(&'a [u8]),
    Mapped(Arc<Mmap>),
}

impl Bytes<'_> {
    pub fn map(file: &File) -> io::Result<Self> {
        // SAFETY: the map is read-only. Like every tool that maps its input, we rely on no other
        // process rewriting the file during the run; docs/limits.md says so.
        let map = unsafe { Mmap::map(file) }?;
        Ok(Self::Mapped(Arc::new(map)))
    }

    pub fn get(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Mapped(map) => map,
        }
    }

    /// Gives back pages that have been read, so that memory follows the window and not the file.
    pub fn release(&self, range: Range<usize>) {
        #[cfg(unix)]
        if let Self::Mapped(map) = self {
            // SAFETY: pages of a read-only file mapping come back from the file, unchanged, if
            // they are read again. A refusal only leaves them resident.
            let _ = unsafe {
                map.unchecked_advise_range(memmap2::UncheckedAdvice::DontNeed, range.start, range.len())
            };
        }
    }
}

impl AsRef<[u8]> for Bytes<'_> {
    fn as_ref(&self) -> &[u8] {
        self.get()
    }
}

pub struct Resident<'a> {
    bytes: Bytes<'a>,
    /// `bytes[start..checked]` is valid UTF-8. Only `extend`, `discard` and `new` set them.
    start: usize,
    checked: usize,
    end: usize,
    released: usize,
}

impl<'a> Resident<'a> {
    pub fn new(bytes: Bytes<'a>, range: Range<usize>) -> Self {
        Self { bytes, start: range.start, checked: range.start, end: range.end, released: range.start }
    }

    pub fn bytes(&self) -> &Bytes<'a> {
        &self.bytes
    }

    pub fn start(&self) -> usize {
        self.start
    }

    pub fn remaining(&self) -> usize {
        self.end - self.start
    }

    pub fn text(&self) -> &str {
        // SAFETY: `extend` has validated this range, and `discard` cuts it only between characters.
        unsafe { std::str::from_utf8_unchecked(&self.bytes.get()[self.start..self.checked]) }
    }

    /// Checks `wanted` more bytes or a step, whichever is more. Returns whether that is all of them.
    pub fn extend(&mut self, wanted: usize) -> Result<bool, String> {
        let stop = self.end.min(self.checked.saturating_add(wanted.max(STEP)));
        let checked = check_utf8(&self.bytes.get()[self.checked..stop]);
        self.checked += checked.text.len();
        match checked.fault {
            Some(fault) => Err(fault),
            None if stop == self.end && self.checked < stop => Err(Encoding::Utf8.cut_short()),
            None => Ok(stop == self.end),
        }
    }

    pub fn discard(&mut self, count: usize) {
        self.start = self.checked - self.text()[count..].len();
        if self.start - self.released >= RELEASE_STEP {
            self.bytes.release(std::mem::replace(&mut self.released, self.start)..self.start);
        }
    }
}
