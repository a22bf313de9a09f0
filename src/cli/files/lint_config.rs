//! From the current folder and the environment to the yamllint configuration that holds there.

use std::env;
use std::path::{Path, PathBuf};

use super::project::from_current_folder;
use crate::lint::{ConfigSource, LintConfig};
use crate::text::Result;
use crate::validate::normalized;

const FILE_NAMES: [&str; 3] = [".yamllint", ".yamllint.yaml", ".yamllint.yml"];

/// The project's configuration, or else the user's, or else the default.
pub fn find() -> Result<LintConfig> {
    let file = of_project().or_else(|| of_user().filter(|file| file.is_file()));
    LintConfig::load(file.as_deref().map_or(ConfigSource::Name("default"), ConfigSource::File))
}

/// Where the configuration for a folder may be, the nearest first. The search goes up as far as the home folder.
pub fn candidates(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let home = env::home_dir();
    let levels = folder
        .ancestors()
        .position(|folder| Some(folder) == home.as_deref())
        .map_or(usize::MAX, |level| level + 1);
    folder.ancestors().take(levels).flat_map(|folder| FILE_NAMES.map(|name| folder.join(name)))
}

fn of_project() -> Option<PathBuf> {
    candidates(&normalized(Path::new("."))).find(|file| file.is_file()).map(|file| from_current_folder(&file))
}

pub fn of_user() -> Option<PathBuf> {
    let Some(named) = env::var_os("YAMLLINT_CONFIG_FILE").map(PathBuf::from) else {
        let folder = env::var_os("XDG_CONFIG_HOME")
            .map(PathBuf::from)
            .or_else(|| Some(env::home_dir()?.join(".config")));
        return Some(folder?.join("yamllint/config"));
    };
    Some(named.strip_prefix("~").ok().and_then(|rest| Some(env::home_dir()?.join(rest))).unwrap_or(named))
}
