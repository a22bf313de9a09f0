//! Windows. `unix.rs` says what each function is for.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, SeekFrom, Write};
use std::os::windows::fs::{FileExt, MetadataExt};
use std::os::windows::io::AsHandle;
use std::path::Path;
use std::time::Duration;

use is_terminal::IsTerminal;

use super::Direction;

pub fn duplicate(stream: impl AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

pub fn regular_file(file: &File) -> io::Result<Option<Metadata>> {
    winapi_util::file::typ(file)?.is_disk().then(|| file.metadata()).transpose()
}

/// A console takes UTF-16, which only the standard library's own handles convert to.
pub fn write(file: &mut File, bytes: &[u8]) -> io::Result<usize> {
    if !file.is_terminal() {
        return file.write(bytes);
    }
    anstyle_query::windows::enable_ansi_colors();
    let mut console: Box<dyn Write> =
        if io::stdout().is_terminal() { Box::new(io::stdout()) } else { Box::new(io::stderr()) };
    console.write(bytes).and_then(|count| console.flush().map(|()| count))
}

/// A pipe cannot be polled, so it never counts as ready and is not read ahead.
pub fn wait(_: &File, _: Direction, timeout: Option<Duration>) -> io::Result<bool> {
    if timeout.is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    Ok(timeout.is_none())
}

pub fn enlarge_pipe(_: &File) {}

pub fn read_at(mut file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    let position = file.stream_position()?;
    let count = file.seek_read(buffer, offset)?;
    file.seek(SeekFrom::Start(position)).map(|_| count)
}

/// Stable Rust gives no file's number here, so the times and the size stand in for it.
pub fn is_same_file(left: &Metadata, right: &Metadata) -> bool {
    let identity = |about: &Metadata| (about.creation_time(), about.last_write_time(), about.len());
    identity(left) == identity(right)
}

/// The new file has the access rules that its folder gives.
pub fn copy_attributes(_: &Path, about: &Metadata, new: &File) -> io::Result<()> {
    new.set_permissions(about.permissions())
}

/// A symbolic link needs a privilege, so this makes a hard link, or else a copy.
pub fn link(target: &Path, link: &Path) -> io::Result<()> {
    let target = link.with_file_name("").join(target);
    fs::hard_link(&target, link).or_else(|_| fs::copy(&target, link).map(drop))
}

/// Any version of this program holds its description.
pub fn is_link_to_program(link: &Path, _binary: &Path) -> bool {
    let description = env!("CARGO_PKG_DESCRIPTION").as_bytes();
    fs::read(link).is_ok_and(|program| memchr::memmem::find(&program, description).is_some())
}

/// Windows has no signals to hold back.
pub fn defer_signals() -> impl Sized {}
