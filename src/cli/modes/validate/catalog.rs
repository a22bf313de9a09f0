//! A list of schemas with the names of the files that each is for, in SchemaStore's format.

use std::path::Path;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

use crate::error::{Error, Result};
use crate::validate::SchemaFile;

pub struct Catalog {
    globs: GlobSet,
    /// One for each glob.
    rules: Vec<Rule>,
}

struct Rule {
    uri: String,
    /// Of several patterns that match, the longest is taken as the most specific.
    length: usize,
    is_exception: bool,
}

impl Catalog {
    pub fn of(file: &SchemaFile) -> Result<Self> {
        let contents = file.to_json()?;
        let entries = contents["schemas"]
            .as_array()
            .ok_or_else(|| file.locate(Error::new("a catalog needs a list under `schemas`")))?;
        let (mut globs, mut rules) = (GlobSetBuilder::new(), Vec::new());
        for entry in entries {
            let Some(uri) = entry["url"].as_str().and_then(|url| file.resolve(url)) else { continue };
            for written in
                entry["fileMatch"].as_array().into_iter().flatten().filter_map(|pattern| pattern.as_str())
            {
                let pattern =
                    written.trim_start_matches('!').trim_start_matches("**/").trim_start_matches('/');
                // A catalog serves many tools, so one pattern in another dialect must not spoil it.
                if let Ok(glob) = GlobBuilder::new(&format!("**/{pattern}")).literal_separator(true).build() {
                    globs.add(glob);
                    rules.push(Rule {
                        uri: uri.clone(),
                        length: pattern.len(),
                        is_exception: written.starts_with('!'),
                    });
                }
            }
        }
        let globs = globs.build().map_err(|error| file.locate(Error::new(error.to_string())))?;
        Ok(Self { globs, rules })
    }

    pub fn schema_for(&self, file: &Path) -> Option<&str> {
        let matches = self.globs.matches(std::path::absolute(file).ok()?);
        let (exceptions, rules): (Vec<&Rule>, Vec<&Rule>) =
            matches.into_iter().map(|number| &self.rules[number]).partition(|rule| rule.is_exception);
        let applying =
            rules.into_iter().filter(|rule| exceptions.iter().all(|exception| exception.uri != rule.uri));
        applying.rev().max_by_key(|rule| rule.length).map(|rule| rule.uri.as_str())
    }
}
