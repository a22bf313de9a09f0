//! From the name of a module to its file, by jq's search path.

use std::path::{Path, PathBuf};

use super::value::{JqValue, ValueView};
use crate::text::{Error, Result, quoted};

/// Where modules are found.
#[derive(Clone)]
pub struct Library {
    /// One may start with `~/`, or with `$ORIGIN/` for the folder of the executable.
    pub folders: Vec<String>,
    /// The folder of the program.
    pub origin: PathBuf,
    /// Whether the definitions of a file `~/.jq` are in scope.
    pub has_home_file: bool,
}

impl Default for Library {
    fn default() -> Self {
        let folders = ["~/.jq", "$ORIGIN/../lib/jq", "$ORIGIN/../lib"].map(str::to_owned).into();
        Self { folders, origin: ".".into(), has_home_file: false }
    }
}

impl Library {
    pub fn executable_folder() -> Option<PathBuf> {
        Some(std::env::current_exe().ok()?.parent()?.to_owned())
    }

    fn expand(folder: &str, origin: &Path) -> Option<PathBuf> {
        match folder.split_once('/').unwrap_or((folder, "")) {
            ("~", rest) => Some(std::env::home_dir()?.join(rest)),
            ("$ORIGIN", rest) => Some(Self::executable_folder()?.join(rest)),
            _ if folder == "." => Some(folder.into()),
            _ => Some(origin.join(folder)),
        }
    }

    /// `search` is the metadata of that name, which takes the place of the usual folders.
    pub(super) fn find(&self, name: &str, suffix: &str, search: &JqValue, origin: &Path) -> Result<PathBuf> {
        let steps: Vec<_> = name.split('/').collect();
        if name.contains('\\') || steps.contains(&"..") || steps.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(Error::new(format!("{} is not a valid name for a module", quoted(name))));
        }
        let listed = search.items();
        let folders: Vec<&str> = match search.view() {
            ValueView::Null => ["."].into_iter().chain(self.folders.iter().map(String::as_str)).collect(),
            ValueView::String(folder) => vec![folder],
            _ => listed.members.iter().filter_map(JqValue::as_str).collect(),
        };
        let (name, base) = (name.trim_start_matches('/'), steps[steps.len() - 1]);
        let files =
            [format!("{name}{suffix}"), format!("{name}/jq/main{suffix}"), format!("{name}/{base}{suffix}")];
        let folders = folders.into_iter().filter_map(|folder| Self::expand(folder, origin));
        let mut paths = folders.flat_map(|folder| files.each_ref().map(|file| folder.join(file)));
        paths
            .find_map(|path| path.canonicalize().ok())
            .ok_or_else(|| Error::new(format!("module not found: {name}")))
    }
}
