//! From a folder, `--glob` and `--exclude` to the paths of the files to read.

use std::path::{Path, PathBuf};

use anyhow::Result;
use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

use crate::cli::options::FolderOptions;
use crate::cli::report::usage;
use crate::text::Error;

const YAML_FILES: [&str; 2] = ["*.yaml", "*.yml"];

/// As in .gitignore, a pattern with no `/` is about a name, and any other about the path below the folder.
fn patterns(written: impl IntoIterator<Item = impl AsRef<str>>) -> Result<GlobSet> {
    let mut set = GlobSetBuilder::new();
    for pattern in written {
        let pattern = pattern.as_ref().trim_end_matches('/');
        let anchored = pattern.trim_start_matches("./").trim_start_matches('/');
        let whole = if pattern.contains('/') { anchored.to_owned() } else { format!("**/{pattern}") };
        set.add(
            GlobBuilder::new(&whole)
                .literal_separator(true)
                .build()
                .map_err(|error| usage(error.to_string()))?,
        );
    }
    Ok(set.build()?)
}

/// A pattern may also spell the path as it is printed.
fn matches(patterns: &GlobSet, folder: &Path, path: &Path) -> bool {
    let below = path.strip_prefix(folder).unwrap_or(path);
    patterns.is_match(below) || patterns.is_match(path.strip_prefix(".").unwrap_or(path))
}

/// A chart's templates are YAML only once they are rendered.
pub fn is_helm_templates(path: &Path) -> bool {
    path.ends_with("templates") && path.with_file_name("Chart.yaml").is_file()
}

/// The files of a folder that count, unless `--glob` chooses others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileChoice {
    /// The YAML files that git does not ignore, but for the templates of Helm charts.
    Yaml,
    /// Every file and link to one, but for those templates, with its path as yamllint spells it.
    Linted,
    EveryFile,
}

/// The files in byte order of their paths, and the errors of what could not be searched.
pub fn find(folder: &Path, options: &FolderOptions, scope: FileChoice) -> Result<(Vec<PathBuf>, Vec<Error>)> {
    let wanted = match scope {
        _ if !options.glob.is_empty() => patterns(&options.glob)?,
        FileChoice::Yaml => patterns(YAML_FILES)?,
        FileChoice::Linted | FileChoice::EveryFile => patterns(["*"])?,
    };
    let (excluded, root) = (patterns(&options.exclude)?, folder.to_owned());
    let walk = ignore::WalkBuilder::new(folder)
        .standard_filters(scope == FileChoice::Yaml)
        .hidden(false)
        .ignore(false)
        .filter_entry(move |entry| {
            let is_passed_over = entry.file_name() == ".git"
                || (scope != FileChoice::EveryFile && is_helm_templates(entry.path()));
            !is_passed_over && !matches(&excluded, &root, entry.path())
        })
        .build();
    let (mut files, mut errors) = (Vec::new(), Vec::new());
    let is_file = |entry: &ignore::DirEntry| {
        entry.file_type().is_some_and(|kind| kind.is_file())
            || (scope == FileChoice::Linted && entry.path_is_symlink() && entry.path().is_file())
    };
    for entry in walk {
        match entry {
            Ok(entry) if is_file(&entry) && matches(&wanted, folder, entry.path()) => {
                let path = entry.path();
                files.push(
                    path.strip_prefix(".")
                        .ok()
                        .filter(|_| scope != FileChoice::Linted)
                        .unwrap_or(path)
                        .to_owned(),
                );
            }
            Ok(_) => {}
            Err(error) => errors.push(Error::new(format!("cannot search {error}"))),
        }
    }
    files.sort_unstable_by(|left, right| left.as_os_str().cmp(right.as_os_str()));
    Ok((files, errors))
}
