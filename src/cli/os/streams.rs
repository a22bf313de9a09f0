//! The process's files and pipes, made safe to read and write.
//!
//! A file is read to the length that it had, and it is an error if it changes meanwhile. A pipe
//! that another program has set not to block is waited for all the same.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::sync::OnceLock;
use std::time::Duration;

use crate::cli::os::{self, Direction};
use crate::text::Feed;

/// How much of a file's end is kept, to tell an append from a rewrite.
const TAIL: u64 = 512;
/// If a pipe is silent for this long, the documents read so far are printed without waiting for more.
const READ_AHEAD_TIMEOUT: Duration = Duration::from_millis(5);

/// The file that standard output goes to, as it was before anything was written.
static OUTPUT: OnceLock<Option<Metadata>> = OnceLock::new();

pub fn standard_output() -> io::Result<impl Write + Send> {
    // Rust's own handle would search every write for line breaks.
    let file = os::duplicate(io::stdout())?;
    OUTPUT.get_or_init(|| os::regular_file(&file).ok().flatten());
    Ok(Pipe::new(file))
}

pub fn standard_error() -> io::Result<impl Write> {
    os::duplicate(io::stderr()).map(Pipe::new)
}

pub fn standard_input() -> io::Result<Box<dyn Feed>> {
    let mut file = os::duplicate(io::stdin())?;
    let position = file.stream_position().unwrap_or(0);
    feed_from(file, position)
}

/// Reads an open file of any kind from `position`, where it must stand.
pub fn feed_from(file: File, position: u64) -> io::Result<Box<dyn Feed>> {
    let Some(about) = os::regular_file(&file)? else { return Ok(Box::new(Pipe::new(file))) };
    let as_output = OUTPUT.get().and_then(Option::as_ref).filter(|output| os::is_same_file(output, &about));
    // The files of /proc have content, and a length of zero.
    if about.len() == 0 && as_output.is_none() {
        return Ok(Box::new(Pipe::new(file)));
    }
    let length = as_output.unwrap_or(&about).len();
    let tail = tail_of(&file, length)?;
    Ok(Box::new(Snapshot { file, about, length, tail, remaining: length.saturating_sub(position) }))
}

/// A regular file, as it was when it was opened.
struct Snapshot {
    file: File,
    about: Metadata,
    length: u64,
    tail: Vec<u8>,
    remaining: u64,
}

fn tail_of(file: &File, length: u64) -> io::Result<Vec<u8>> {
    let mut tail = vec![0; length.min(TAIL) as usize];
    let count = os::read_at(file, &mut tail, length.saturating_sub(TAIL))?;
    tail.truncate(count);
    Ok(tail)
}

/// Whether nothing has been written to a file between two looks at it.
pub fn is_unchanged(before: &Metadata, now: &Metadata) -> bool {
    now.len() == before.len()
        && now.modified().ok() == before.modified().ok()
        && os::is_same_file(before, now)
}

impl Read for Snapshot {
    /// Reading ahead ignores errors, so a change must fail each later read too, even after the last bytes.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.remaining == 0 {
            return Ok(0);
        }
        let count = (&self.file).take(self.remaining).read(buffer)?;
        let now = self.file.metadata()?;
        let has_only_grown = || {
            Ok::<_, io::Error>(now.len() > self.about.len() && tail_of(&self.file, self.length)? == self.tail)
        };
        if !is_unchanged(&self.about, &now) && !has_only_grown()? {
            return Err(io::Error::other("the file changed while it was being read"));
        }
        self.remaining -= count as u64;
        Ok(count)
    }
}

impl Feed for Snapshot {
    fn remaining(&self) -> Option<usize> {
        usize::try_from(self.remaining).ok()
    }
}

/// A pipe, a terminal or a device.
struct Pipe {
    file: File,
    is_enlarged: bool,
}

impl Pipe {
    fn new(file: File) -> Self {
        Self { file, is_enlarged: false }
    }

    fn transfer(
        &mut self,
        direction: Direction,
        mut call: impl FnMut(&mut File) -> io::Result<usize>,
    ) -> io::Result<usize> {
        /// A transfer of this size shows that much data flows, which a larger buffer speeds up.
        const FULL: usize = 32 << 10;
        loop {
            match call(&mut self.file) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    _ = os::wait(&self.file, direction, None)?
                }
                Ok(count) if count >= FULL && !std::mem::replace(&mut self.is_enlarged, true) => {
                    os::enlarge_pipe(&self.file);
                    return Ok(count);
                }
                outcome => return outcome,
            }
        }
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.transfer(Direction::Read, |file| file.read(buffer))
    }
}

impl Feed for Pipe {
    fn is_ready(&mut self) -> bool {
        os::wait(&self.file, Direction::Read, Some(READ_AHEAD_TIMEOUT)).unwrap_or(false)
    }
}

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.transfer(Direction::Write, |file| os::write(file, bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_before_the_last_read_never_passes_for_the_end() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "a: 1\n").unwrap();
        let mut feed = feed_from(file.reopen().unwrap(), 0).unwrap();
        std::fs::write(&file, "b: 2\n").unwrap();
        file.as_file().set_modified(std::time::UNIX_EPOCH).unwrap();
        for _ in 0..2 {
            assert!(feed.read(&mut [0; 16]).unwrap_err().to_string().contains("changed"));
        }
    }
}
