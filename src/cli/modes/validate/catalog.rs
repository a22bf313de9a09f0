//! From a catalog in SchemaStore's format and a file's path to the schemas for that file.

use std::path::Path;

use super::file_match::FileMatch;
use crate::text::{Error, Result};
use crate::validate::{SchemaFile, normalized};

pub struct Catalog {
    /// Each the URI of a schema, and its patterns.
    entries: Vec<(String, Vec<FileMatch>)>,
}

impl Catalog {
    pub fn of(file: &SchemaFile) -> Result<Self> {
        let contents = file.to_json()?;
        let listed = contents["schemas"]
            .as_array()
            .ok_or_else(|| file.locate(Error::new("a catalog needs a list under `schemas`")))?;
        let entries = listed.iter().filter_map(|entry| {
            let patterns = entry["fileMatch"].as_array()?.iter().filter_map(|pattern| pattern.as_str());
            Some((file.resolve(entry["url"].as_str()?)?, patterns.map(FileMatch::new).collect()))
        });
        Ok(Self { entries: entries.collect() })
    }

    /// As in an editor, every entry that matches applies, and within an entry the last pattern that matches decides.
    pub fn schemas_for(&self, file: &Path) -> Vec<&str> {
        let path = normalized(file).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
        let applying = self.entries.iter().filter(|(_, patterns)| {
            patterns.iter().rfind(|pattern| pattern.matches(&path)).is_some_and(|last| !last.is_exception)
        });
        applying.map(|(uri, _)| uri.as_str()).collect()
    }
}
