//! From patterns in the form of .gitignore to whether they name a file.

use std::path::{Component, Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::text::{BOM, Error, Result};

#[derive(Clone, Default)]
pub struct FilePatterns(Option<Gitignore>);

impl FilePatterns {
    /// Each text has a pattern a line.
    pub fn new(texts: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let (mut builder, bad) =
            (GitignoreBuilder::new(""), |error: ignore::Error| Error::new(error.to_string()));
        for text in texts {
            for line in text.as_ref().trim_start_matches(BOM).lines() {
                builder.add_line(None, line).map_err(bad)?;
            }
        }
        Ok(Self(Some(builder.build().map_err(bad)?)))
    }

    /// Whether they name a file, or a folder that holds it.
    pub fn cover(&self, file: &Path) -> bool {
        let names = || {
            file.components()
                .filter(|part| matches!(part, Component::Normal(_) | Component::ParentDir))
                .collect::<PathBuf>()
        };
        self.0
            .as_ref()
            .is_some_and(|patterns| patterns.matched_path_or_any_parents(names(), false).is_ignore())
    }
}
