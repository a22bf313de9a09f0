//! The pairs of files that the operands stand for: two files, two folders, or what git passes.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::cli::files::folders::{self, Scope};
use crate::cli::files::many::each_file;
use crate::cli::files::source::Source;
use crate::cli::report::usage;
use crate::cli::session::Session;
use crate::error;
use crate::input::{decoded, front_matter};

/// One of the files to compare.
pub struct Side<'a> {
    /// Its name in reports, which also says how it is read.
    pub named: Source<'a>,
    /// Where its bytes are. `None` if the file does not exist on this side.
    stored: Option<Source<'a>>,
}

impl<'a> Side<'a> {
    fn of(source: Source<'a>) -> Self {
        Self { named: source.clone(), stored: Some(source) }
    }

    pub fn read(&self) -> error::Result<Vec<u8>> {
        self.stored.as_ref().map_or(Ok(Vec::new()), Source::read)
    }

    pub fn yaml_in<'t>(&self, content: &'t [u8]) -> error::Result<Cow<'t, str>> {
        let name = self.named.name();
        decoded(name, if self.named.has_body() { front_matter::split(name, content)?.0 } else { content })
    }
}

pub struct FilePair<'a> {
    pub old: Side<'a>,
    pub new: Side<'a>,
    pub is_one_of_many: bool,
    /// What git knows beyond the content.
    pub remark: Option<String>,
}

type Compare<'a> = &'a (dyn Fn(&mut Session<'_, '_>, &FilePair<'_>) -> Result<()> + Sync);

pub fn each_pair(session: &mut Session<'_, '_>, operands: &[OsString], compare: Compare<'_>) -> Result<()> {
    let has_bodies = session.settings.reading.front_matter;
    let file = |path: PathBuf| Source::file(path).with_front_matter(has_bodies);
    let from_git = |name: &OsString, stored: &OsString| Side {
        named: file(name.into()),
        stored: (stored != "/dev/null" && stored != "nul").then(|| Source::file(stored.into())),
    };
    let (old, new, remark) = match operands {
        [old, new] if Path::new(old).is_dir() && Path::new(new).is_dir() => {
            return each_in_folders(session, [old, new].map(Path::new), compare);
        }
        [old, new] if old == "-" && new == "-" => return Err(usage("only one file can be standard input")),
        [_, _] => {
            let sources = session.settings.sources(operands);
            // As for diff(1), a folder beside a file stands for its file of that name.
            let [old, new] = [0, 1].map(|at| {
                let folder = sources[at].path().filter(|path| path.is_dir());
                let inside =
                    folder.and_then(|folder| Some(folder.join(sources[1 - at].path()?.file_name()?)));
                Side::of(inside.map_or_else(|| sources[at].clone(), file))
            });
            (old, new, None)
        }
        [name, old, _, old_mode, new, _, new_mode] => {
            let is_changed = old_mode != new_mode && old_mode != "." && new_mode != ".";
            let remark = format!("the mode changed from {} to {}", old_mode.display(), new_mode.display());
            (from_git(name, old), from_git(name, new), is_changed.then_some(remark))
        }
        [name, old, _, _, new, _, _, new_name, _] => {
            (from_git(name, old), from_git(new_name, new), Some(format!("comes from {}", name.display())))
        }
        // git gives only the name of a file that has conflicts.
        [name] if std::env::var_os("GIT_DIFF_PATH_COUNTER").is_some() => {
            let absent = || Side { named: file(name.into()), stored: None };
            (absent(), absent(), Some("not merged yet".to_owned()))
        }
        _ => return Err(usage("give two files or two folders")),
    };
    compare(session, &FilePair { old, new, is_one_of_many: operands.len() != 2, remark })
}

fn each_in_folders(session: &mut Session<'_, '_>, folders: [&Path; 2], compare: Compare<'_>) -> Result<()> {
    // For each path below the folders, the file on either side.
    let mut files = BTreeMap::<OsString, [Option<PathBuf>; 2]>::new();
    for (at, folder) in folders.into_iter().enumerate() {
        let (paths, errors) = folders::find(folder, &session.settings.folders, Scope::EveryFile)?;
        errors.into_iter().for_each(|error| session.reporter.fail(&error.into()));
        for path in paths {
            let below = path.strip_prefix(folder.strip_prefix(".").unwrap_or(folder)).unwrap_or(&path);
            files.entry(below.into()).or_default()[at] = Some(path.clone());
        }
    }
    let has_bodies = session.settings.reading.front_matter;
    let (mut sources, mut pairs) = (Vec::new(), BTreeMap::new());
    for (below, paths) in files {
        let [old, new] = [0, 1].map(|at| Side {
            named: Source::file(paths[at].clone().unwrap_or_else(|| folders[at].join(&below)))
                .with_front_matter(has_bodies),
            stored: paths[at].clone().map(Source::found),
        });
        if let Some(source) = new.stored.clone().or_else(|| old.stored.clone()) {
            pairs.insert(
                source.path().map(Path::to_owned),
                FilePair { old, new, is_one_of_many: true, remark: None },
            );
            sources.push(source);
        }
    }
    each_file(session, &sources, &|session, source| {
        compare(session, &pairs[&source.path().map(Path::to_owned)])
    })
}
