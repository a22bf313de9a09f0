//! From a path and new bytes to the file on disk, which is written whole or not at all.

use std::fs::{self, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use crate::cli::os;
use crate::cli::os::streams::is_unchanged;

/// Replaces what `path` leads to, so that a crash at any point leaves the old file or the new.
/// `before` describes the file as it was when it was read.
pub fn replace(path: &Path, before: &Metadata, content: &[u8]) -> io::Result<()> {
    if !before.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let target = fs::canonicalize(path)?;
    let folder = target.parent().unwrap_or(Path::new("/"));
    let _signals = os::defer_signals();
    let mut temporary =
        tempfile::Builder::new().prefix(".fy-tool-").tempfile_in(folder).map_err(|error| {
            io::Error::other(format!("the new text needs a temporary file in its folder: {}", error.kind()))
        })?;
    temporary.as_file_mut().write_all(content)?;
    os::copy_attributes(&target, before, temporary.as_file())?;
    temporary.as_file().sync_all()?;
    if !is_unchanged(before, &fs::metadata(&target)?) {
        return Err(io::Error::other("another program has changed it since it was read"));
    }
    temporary.persist(&target).map_err(|failure| explain_rename(failure.error))?;
    // The file is whole either way; some file systems cannot sync a folder.
    let _ = fs::File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Writes a file that is not there yet, and makes its folders.
pub fn create(path: &Path, content: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let _signals = os::defer_signals();
    // Unlike a usual temporary file, this gets the mode of any new file.
    let mut temporary =
        tempfile::Builder::new().prefix(".fy-tool-").make_in(folder, |path| fs::File::create_new(path))?;
    temporary.as_file_mut().write_all(content)?;
    temporary.persist_noclobber(path)?;
    Ok(())
}

fn explain_rename(error: io::Error) -> io::Error {
    if !matches!(error.kind(), ErrorKind::ResourceBusy | ErrorKind::CrossesDevices) {
        return error;
    }
    io::Error::other(
        "it is a mount point, such as a bind mount into a container, so no file can be renamed over it; \
         mount its folder, or print the result to another file and copy that over it",
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_busy_target_is_called_a_mount() {
        assert!(explain_rename(ErrorKind::ResourceBusy.into()).to_string().contains("bind mount"));
        assert_eq!(explain_rename(ErrorKind::NotFound.into()).kind(), ErrorKind::NotFound);
    }

    #[test]
    fn a_file_that_has_changed_is_left_alone() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let before = fs::metadata(&file).unwrap();
        fs::write(&file, "theirs").unwrap();
        assert!(replace(file.path(), &before, b"ours").unwrap_err().to_string().contains("has changed"));
        assert_eq!(fs::read(&file).unwrap(), b"theirs");
    }
}
