//! `--split`: results go to files that a program names, below the current folder.
//!
//! The names come from the input, so none is trusted. Nothing is written until the run has gone well.

use std::fs;
use std::path::{Component, Path, PathBuf};

use super::replace::{create, replace};
use super::source::Source;
use crate::cli::os;
use crate::emit::{Output, Printer, Style};
use crate::error::{Error, Result, quoted};

pub struct SplitFiles<'a> {
    style: &'a Style,
    inputs: Vec<fs::Metadata>,
    files: std::collections::BTreeMap<PathBuf, Printer<'a, 'static>>,
}

impl<'a> SplitFiles<'a> {
    pub fn new(style: &'a Style, sources: &[Source<'_>]) -> Self {
        Self {
            style,
            inputs: sources.iter().filter_map(Source::metadata).collect(),
            files: Default::default(),
        }
    }

    /// The printer of the file `name`.
    pub fn printer(&mut self, name: &str) -> Result<&mut Printer<'a, 'static>> {
        let refusal =
            |reason: &str| Error::new(format!("--split gives the name {}, which {reason}", quoted(name)));
        let path = resolve(Path::new(name)).map_err(refusal)?;
        if fs::metadata(&path)
            .is_ok_and(|about| self.inputs.iter().any(|input| os::is_same_file(input, &about)))
        {
            return Err(refusal("is an input"));
        }
        Ok(self.files.entry(path).or_insert_with(|| Printer::new(Output::default(), self.style)))
    }

    pub fn write(self) -> Result<()> {
        for (path, printer) in self.files {
            let written = match fs::metadata(&path) {
                Ok(before) => replace(&path, &before, printer.out.bytes()),
                Err(_) => create(&path, printer.out.bytes()),
            };
            written.map_err(|error| {
                Error::io("cannot write", error).located(&path.display().to_string(), |_| None)
            })?;
        }
        Ok(())
    }
}

/// The absolute path of a file below the current folder, with its symbolic links followed.
fn resolve(name: &Path) -> Result<PathBuf, &'static str> {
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
    let below = path.strip_prefix(&folder).map_err(|_| OUTSIDE)?;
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
