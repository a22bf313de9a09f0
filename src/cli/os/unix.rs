//! The system calls of Linux, macOS and other Unix systems, on open files and paths.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::{FileExt, MetadataExt, fchown, symlink};
use std::path::Path;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use xattr::FileExt as _;

use super::Direction;
pub use super::signals::defer_signals;

/// An unbuffered handle of a standard stream.
pub fn duplicate(stream: impl AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

/// What the file system knows of an open file. `None` for a pipe, a terminal or a device.
pub fn regular_file(file: &File) -> io::Result<Option<Metadata>> {
    file.metadata().map(|about| about.is_file().then_some(about))
}

/// Writes to what [`duplicate`] has given.
pub fn write(file: &mut File, bytes: &[u8]) -> io::Result<usize> {
    file.write(bytes)
}

/// Waits until a pipe can be used. Returns whether it can before `timeout` is over.
pub fn wait(pipe: &File, direction: Direction, timeout: Option<Duration>) -> io::Result<bool> {
    let events = match direction {
        Direction::Read => PollFlags::IN,
        Direction::Write => PollFlags::OUT,
    };
    let timeout = timeout.and_then(|timeout| Timespec::try_from(timeout).ok());
    Ok(poll(&mut [PollFd::new(pipe, events)], timeout.as_ref())? > 0)
}

/// Asks for the largest pipe buffer that any user may have. A refusal only costs speed.
pub fn enlarge_pipe(pipe: &File) {
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(pipe, 1 << 20);
    #[cfg(not(target_os = "linux"))]
    let _ = pipe;
}

/// Reads without moving the file's position.
pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    file.read_at(buffer, offset)
}

pub fn is_same_file(left: &Metadata, right: &Metadata) -> bool {
    (left.dev(), left.ino()) == (right.dev(), right.ino())
}

/// Gives `new` the owner, the extended attributes, the ACL and the mode of the file at `old`.
pub fn copy_attributes(old: &Path, about: &Metadata, new: &File) -> io::Result<()> {
    // Only root can give a file away. Anyone else may at least keep its group.
    let _ =
        fchown(new, Some(about.uid()), Some(about.gid())).or_else(|_| fchown(new, None, Some(about.gid())));

    let mut names: Vec<_> = match xattr::list(old) {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Vec::new(),
        listed => listed?.collect(),
    };
    // A folder's default ACL would let others read what they could not before.
    names.extend(new.list_xattr().into_iter().flatten());
    // The ACL, in `system`, goes last: it may take away the right to set the others.
    names.sort_by_key(|name| name.as_encoded_bytes().starts_with(b"system."));
    for name in names {
        let value = xattr::get(old, &name)?;
        let copied = match value {
            _ if new.get_xattr(&name)? == value => Ok(()),
            Some(value) => new.set_xattr(&name, &value),
            None => new.remove_xattr(&name),
        };
        // The system's security policy decides on its own labels.
        if let Err(error) = copied
            && !name.as_encoded_bytes().starts_with(b"security.")
        {
            return Err(io::Error::other(format!(
                "its attribute {} cannot be kept: {error}",
                name.display()
            )));
        }
    }
    new.set_permissions(about.permissions())
}

/// Gives a program another name. A relative `target` starts at the link's folder.
pub fn link(target: &Path, link: &Path) -> io::Result<()> {
    symlink(target, link)
}

/// Whether [`link`] has made `link`, for `binary` or for another version of it.
pub fn is_link_to_program(link: &Path, binary: &Path) -> bool {
    let is_same = || Some(is_same_file(&link.metadata().ok()?, &binary.metadata().ok()?));
    fs::read_link(link)
        .is_ok_and(|target| target.ends_with(env!("CARGO_PKG_NAME")) || is_same() == Some(true))
}
