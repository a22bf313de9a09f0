//! From a located diagnostic and its file to the fields that the reports for programs share.

use std::path::{MAIN_SEPARATOR, Path};

use crate::text::{Diagnostic, Location, Severity, without_passwords};
use crate::validate::normalized;

pub struct Finding<'a> {
    pub diagnostic: &'a Diagnostic,
    pub name: &'a str,
    /// `None` for an input that is no file.
    path: Option<&'a Path>,
    pub line: usize,
    pub column: usize,
}

impl<'a> Finding<'a> {
    pub fn new(diagnostic: &'a Diagnostic, name: &'a str, path: Option<&'a Path>) -> Self {
        let Location { line, column } = diagnostic.location().unwrap_or(Location { line: 1, column: 1 });
        Self { diagnostic, name, path, line, column }
    }

    /// From the current folder if the file is below that, since GitHub finds no file by another spelling.
    pub fn repository_path(&self) -> String {
        let below = |path| {
            Some(normalized(path).strip_prefix(normalized(Path::new("."))).ok()?.display().to_string())
        };
        let path = self.path.filter(|path| path.exists()).and_then(below);
        without_passwords(path.as_deref().unwrap_or(self.name)).replace(MAIN_SEPARATOR, "/")
    }

    /// Where its range ends on its first line. A point reaches to the end of the line's text.
    pub fn end_column(&self) -> usize {
        let rest = self.diagnostic.excerpt().map_or("", |excerpt| &excerpt.after);
        let marked = match self.diagnostic.range().map_or(0, |range| range.len()) {
            0 => rest.split(" #").next().unwrap_or_default().trim_end(),
            length => &rest[..rest.floor_char_boundary(length)],
        };
        self.column + marked.chars().count().max(1)
    }

    pub fn level(&self) -> &'static str {
        if self.diagnostic.severity() == Severity::Error { "error" } else { "warning" }
    }

    pub fn message(&self) -> String {
        without_passwords(self.diagnostic.message()).into_owned()
    }
}
