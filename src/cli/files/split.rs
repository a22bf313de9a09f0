//! `--split` and `--split-exp`: results go to files that a program names, below the current folder.
//!
//! The names come from the input, so none is trusted. Nothing is written until the run has gone well.

use std::fs;
use std::path::{Component, Path, PathBuf};

use super::replace::{create, replace};
use super::source::Source;
use crate::cli::os;
use crate::emit::{Output, Printer, Style};
use crate::formats::Format;
use crate::text::{Error, Result, quoted};

pub struct SplitFiles<'a> {
    /// The option that asked for them, for messages.
    option: &'static str,
    /// The names are the program's own, and may lead anywhere.
    pub is_trusted: bool,
    style: &'a Style,
    inputs: Vec<fs::Metadata>,
    files: std::collections::BTreeMap<PathBuf, Printer<'a, 'static>>,
}

impl<'a> SplitFiles<'a> {
    pub fn new(option: &'static str, style: &'a Style, sources: &[Source<'_>]) -> Self {
        Self {
            option,
            is_trusted: false,
            style,
            inputs: sources.iter().filter_map(Source::metadata).collect(),
            files: Default::default(),
        }
    }

    /// The printer of the file `name`, for YAML and JSON or else for `format`.
    pub fn printer(&mut self, name: &str, format: Option<Format>) -> Result<&mut Printer<'a, 'static>> {
        let refusal = |reason: &str| {
            Error::new(format!("{} gives the name {}, which {reason}", self.option, quoted(name)))
        };
        if Format::of_file(Path::new(name)).is_some_and(|named| Some(named) != format) {
            return Err(refusal("says another format than is written"));
        }
        let path = resolve(Path::new(name), self.is_trusted).map_err(refusal)?;
        if fs::metadata(&path)
            .is_ok_and(|about| self.inputs.iter().any(|input| os::is_same_file(input, &about)))
        {
            return Err(refusal("is an input"));
        }
        Ok(self.files.entry(path).or_insert_with(|| Printer::new(Output::default(), self.style)))
    }

    /// Writes nothing if a file holds other text, unless `overwrites`.
    pub fn write(self, overwrites: bool) -> Result<()> {
        let mut changes = Vec::new();
        for (path, printer) in &self.files {
            let (text, before) = (printer.out.bytes(), fs::metadata(path).ok());
            let old_length = before.as_ref().map(fs::Metadata::len);
            if old_length == Some(text.len() as u64)
                && path.is_file()
                && fs::read(path).is_ok_and(|old| old == text)
            {
                continue;
            }
            if !overwrites && old_length.is_some_and(|length| length > 0) {
                let refusal =
                    "--split would replace this file's text, so nothing is written; --overwrite allows it";
                return Err(about(path, Error::new(refusal)));
            }
            changes.push((path, before, text));
        }
        changes.into_iter().try_for_each(|(path, before, text)| {
            before
                .map_or_else(|| create(path, text), |before| replace(path, &before, text))
                .map_err(|error| about(path, Error::io("cannot write", error)))
        })
    }
}

/// Names a file, from the current folder, in an error.
fn about(path: &Path, error: Error) -> Error {
    let folder = fs::canonicalize(".").unwrap_or_default();
    error.located(&path.strip_prefix(folder).unwrap_or(path).display().to_string(), |_| None)
}

/// The absolute path of a file below the current folder, with its symbolic links followed.
fn resolve(name: &Path, may_be_outside: bool) -> Result<PathBuf, &'static str> {
    const OUTSIDE: &str = "leads outside the current folder";
    let folder = fs::canonicalize(".").map_err(|_| "is in a folder that cannot be found")?;
    let mut path = folder.clone();
    for component in name.components() {
        if component == Component::ParentDir {
            path.pop();
            continue;
        }
        path.push(component);
        if path.is_symlink() {
            path = fs::canonicalize(&path).map_err(|_| "is a broken link")?;
        }
    }
    let below = path.strip_prefix(&folder).ok().or(may_be_outside.then_some(&path)).ok_or(OUTSIDE)?;
    // git runs what it finds in its own folder.
    if below.components().any(|component| component.as_os_str().eq_ignore_ascii_case(".git")) {
        return Err("leads into a .git folder");
    }
    if path.is_dir() || name.as_os_str().as_encoded_bytes().ends_with(b"/") {
        Err("is a folder")
    } else {
        Ok(path)
    }
}
