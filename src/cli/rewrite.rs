//! `--in-place` and `--check`: a file's result goes back to the file, or is compared with it.

use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::Path;

use anyhow::Result;

use super::report::{Status, usage};
use super::session::Session;
use super::settings::refuse;
use super::source::Source;
use crate::document::{LoadOptions, Loader, lines_of};
use crate::emit::{Mode, Output, Printer};
use crate::error::{self, Error};
use crate::input::{BOM, Encoding, Input, line_break_of};

/// Runs `produce` on each source, and sends its output where the options say. Output that
/// `is_verbatim` already has the file's encoding, line ends and comments.
pub fn each_output(
    session: &mut Session<'_, '_>,
    sources: &[Source<'_>],
    is_verbatim: bool,
    mut produce: impl FnMut(&mut Session<'_, '_>, &Source<'_>) -> Result<()>,
) -> Result<()> {
    let settings = session.settings;
    let (is_in_place, is_checked) = (settings.options.files.in_place, settings.options.files.check);
    if !is_in_place && !is_checked {
        session.mixes_files = sources.len() > 1;
        return session.each_source(sources, produce);
    }
    if !is_checked {
        refuse(
            "--in-place replaces a file with the output",
            &[(settings.options.writing.null_output, "--null-output")],
        )?;
        if sources.iter().any(|source| source.path().is_none()) {
            return Err(usage("--in-place needs the name of a file"));
        }
    }
    session.each_source(sources, |session, source| {
        let old = source.read()?;
        let printer = Printer::new(Output::default(), &settings.style);
        let mut apart = Session { settings, printer, reporter: session.reporter, mixes_files: false };
        produce(&mut apart, &source.holding(&old))?;
        let output = apart.printer.out;
        let new = if is_verbatim { output.into_bytes() } else { saved_like(&old, &output.into_string()) };
        if new == old {
            return Ok(());
        }
        if is_checked {
            session.reporter.print(&source.about(Error::new("this file would change")), "check");
            session.reporter.raise(Status::Signalled);
            return Ok(());
        }
        if !is_verbatim {
            check_nothing_is_lost(&old, settings.load_options(source), settings.style.mode)
                .map_err(|error| source.about(error))?;
        }
        Ok(source
            .path()
            .map_or(Ok(()), |path| replace(path, &new))
            .map_err(|error| source.about(Error::io("cannot write", error)))?)
    })
}

/// `text` with the byte-order mark, the line ends and the encoding of `model`.
fn saved_like(model: &[u8], text: &str) -> Vec<u8> {
    let (encoding, mut decoded) = (Encoding::detect(model), String::new());
    encoding.decode(model, &mut decoded);
    let mark = if decoded.starts_with(BOM) { BOM } else { "" };
    encoding.encode(&format!("{mark}{}", text.replace('\n', line_break_of(&decoded).unwrap_or("\n"))))
}

/// Refuses to reformat a file that has more than the output keeps of it.
fn check_nothing_is_lost(old: &[u8], options: LoadOptions, mode: Mode) -> error::Result<()> {
    let may_drop_comments = !options.keeps_comments && old.contains(&b'#');
    if !may_drop_comments && !old.starts_with(b"#ASDF") {
        return Ok(());
    }
    let mut loader = Loader::new(Input::from_bytes("", old), LoadOptions { keeps_comments: true, ..options });
    let mut has_comments = false;
    while loader.advance(&mut || Ok(()))? {
        has_comments |= loader.tree().has_comments();
    }
    if loader.has_blocks()? {
        return Err(Error::new("reformatting would drop this ASDF file's binary blocks"));
    }
    match may_drop_comments && (has_comments || !lines_of(loader.tail()).is_empty()) {
        true if mode.holds_comments() => {
            Err(Error::new("--in-place would drop this file's comments; -c keeps them"))
        }
        true => Err(Error::new(
            "--in-place would drop this file's comments, and in this --mode even -c cannot keep them",
        )),
        false => Ok(()),
    }
}

/// Replaces what `path` leads to, so that a crash at any point leaves the old file or the new.
fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let target = fs::canonicalize(path)?;
    let (about, folder) = (fs::metadata(&target)?, target.parent().unwrap_or(Path::new("/")));
    if !about.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let mut temporary = tempfile::Builder::new().prefix(".fy-tool-").tempfile_in(folder)?;
    temporary.as_file_mut().write_all(content)?;
    // Only root can give a file away. Anyone else may at least keep its group.
    let _ = fchown(temporary.as_file(), Some(about.uid()), Some(about.gid()))
        .or_else(|_| fchown(temporary.as_file(), None, Some(about.gid())));
    temporary.as_file().set_permissions(about.permissions())?;
    temporary.as_file().sync_all()?;
    temporary.persist(&target)?;
    // The file is whole either way; some file systems cannot sync a folder.
    let _ = fs::File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}
