//! Passes output on without its last line break.

use std::io::{self, Write};

pub struct Unterminated<W> {
    target: W,
    /// A line break is held back until more follows.
    owes_break: bool,
}

impl<W> Unterminated<W> {
    pub fn new(target: W) -> Self {
        Self { target, owes_break: false }
    }
}

impl<W: Write> Write for Unterminated<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(&last) = bytes.last() else { return Ok(0) };
        if std::mem::replace(&mut self.owes_break, last == b'\n') {
            self.target.write_all(b"\n")?;
        }
        self.target.write_all(&bytes[..bytes.len() - usize::from(self.owes_break)])?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.target.flush()
    }
}
