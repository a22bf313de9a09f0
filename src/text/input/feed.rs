//! The source of an input's bytes: a reader that may also know what lies ahead.

use std::io::{self, Read};

pub trait Feed: Read {
    /// How many bytes are left, if that is known.
    fn remaining(&self) -> Option<usize> {
        None
    }

    /// Whether the next read will return without a long wait. Reading ahead stops where it will
    /// not, so that a slow pipe gets each answer at once.
    fn is_ready(&mut self) -> bool {
        self.remaining().is_some()
    }
}

impl Feed for &[u8] {
    fn remaining(&self) -> Option<usize> {
        Some(self.len())
    }
}

/// A caller's reader, of which nothing more is known.
pub struct AnyReader<R>(pub R);

impl<R: Read> Read for AnyReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl<R: Read> Feed for AnyReader<R> {}
