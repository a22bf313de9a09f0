//! The files that the operands stand for: the pairs in two files, two folders or what git passes, or
//! the streams in a folder and a file.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::callers::{Caller, NO_MODE};
use super::versions::YamlText;
use crate::cli::files::folders::{self, FileChoice};
use crate::cli::files::source::Source;
use crate::cli::options::FolderOptions;
use crate::cli::report::usage;
use crate::cli::run::each_file::each_file;
use crate::cli::run::session::Session;
use crate::document::{Documents, ROOT, Tree};
use crate::syntax::Kind;
use crate::text::{decoded, diagnostic, front_matter};

/// The files of a folder that make up a stream. kubectl reads the same.
const MANIFESTS: [&str; 3] = ["*.yaml", "*.yml", "*.json"];

/// One of the files to compare.
pub struct DiffOperand<'a> {
    /// Its name in reports, which also says how it is read.
    pub named: Source<'a>,
    /// Where its bytes are. `None` if the file does not exist on this side.
    stored: Option<Source<'a>>,
}

impl<'a> DiffOperand<'a> {
    pub fn of(source: Source<'a>) -> Self {
        Self { named: source.clone(), stored: Some(source) }
    }

    pub fn exists(&self) -> bool {
        self.stored.is_some()
    }

    pub fn read(&self) -> diagnostic::Result<Vec<u8>> {
        self.stored.as_ref().map_or(Ok(Vec::new()), Source::read)
    }

    pub fn yaml_in<'t>(&self, content: &'t [u8]) -> diagnostic::Result<YamlText<'t>> {
        if self.exists()
            && let Some((yaml, map)) = self.named.convert(content)?
        {
            return Ok(YamlText { text: yaml.into(), map: Some(map.into()) });
        }
        let name = self.named.name();
        let yaml = if self.named.has_body() { front_matter::split(name, content)?.0 } else { content };
        Ok(YamlText { text: decoded(name, yaml)?, map: None })
    }

    /// What follows the front matter, if the file is read as having one.
    pub fn body_in<'t>(&self, content: &'t [u8]) -> &'t [u8] {
        let parts = self.named.has_body().then(|| front_matter::split(self.named.name(), content).ok());
        parts.flatten().map_or(&[], |(_, body)| body)
    }

    /// Whether this is prose or a script, which YAML reads as one unquoted string.
    pub fn is_plain_text(&self, file: &Documents<'_>) -> bool {
        let is_yaml =
            |extension: &OsStr| ["yaml", "yml"].iter().any(|yaml| extension.eq_ignore_ascii_case(yaml));
        let is_words = |tree: Tree<'_>| tree.kind(ROOT) == Kind::Plain && tree.data(ROOT).string().is_some();
        self.named.path().is_some_and(|path| !path.extension().is_some_and(is_yaml))
            && file.trees().any(is_words)
    }
}

pub struct FilePair<'a> {
    pub old: DiffOperand<'a>,
    pub new: DiffOperand<'a>,
    pub is_one_of_many: bool,
    /// Changes that git reports besides the content, such as a rename or a new mode.
    pub remarks: Vec<String>,
}

type Compare<'a> = &'a (dyn Fn(&mut Session<'_, '_>, &FilePair<'_>) -> Result<()> + Sync);

pub fn each_pair(
    session: &mut Session<'_, '_>,
    operands: &[OsString],
    caller: Caller,
    compare: Compare<'_>,
) -> Result<()> {
    let reading = &session.settings.reading;
    let from_git = |name: &OsString, stored: &OsString, mode: &OsStr| DiffOperand {
        named: Source::file(name.into()).with_options(reading),
        stored: (mode != NO_MODE).then(|| Source::file(stored.into())),
    };
    let (old, new, remarks) = match (caller, operands) {
        (_, [old, new]) if Path::new(old).is_dir() && Path::new(new).is_dir() => {
            return each_in_folders(session, [old, new].map(Path::new), caller, compare);
        }
        (_, [old, new]) if old == "-" && new == "-" => {
            return Err(usage("only one file can be standard input"));
        }
        (_, [_, _]) => {
            let sources = session.settings.sources(operands);
            (DiffOperand::of(sources[0].clone()), DiffOperand::of(sources[1].clone()), Vec::new())
        }
        (Caller::Git, [name, old, _, old_mode, new, _, new_mode, renaming @ ..]) => {
            let new_name = renaming.first().unwrap_or(name);
            let is_on_both_sides = old_mode != NO_MODE && new_mode != NO_MODE;
            let has_new_mode = is_on_both_sides && old_mode != new_mode;
            let remarks = [
                (is_on_both_sides && new_name != name).then(|| format!("comes from {}", name.display())),
                has_new_mode.then(|| {
                    format!("the mode changed from {} to {}", old_mode.display(), new_mode.display())
                }),
            ];
            (
                from_git(name, old, old_mode),
                from_git(new_name, new, new_mode),
                remarks.into_iter().flatten().collect(),
            )
        }
        (Caller::Git, [name]) => {
            let absent = || from_git(name, name, NO_MODE.as_ref());
            (absent(), absent(), vec!["not merged yet".to_owned()])
        }
        _ => return Err(usage("give two files or folders")),
    };
    compare(session, &FilePair { old, new, is_one_of_many: caller == Caller::Git, remarks })
}

/// An operand, and the files that make up its stream.
type StreamFiles<'a> = (DiffOperand<'a>, Vec<DiffOperand<'a>>);

/// `None` unless the operands are a folder and a file.
pub fn streams<'a>(
    session: &mut Session<'_, '_>,
    operands: &'a [OsString],
) -> Result<Option<[StreamFiles<'a>; 2]>> {
    let settings = session.settings;
    let is_folder = |source: &Source<'_>| source.path().is_some_and(Path::is_dir);
    let Ok([old, new]) = <[_; 2]>::try_from(settings.sources(operands)) else { return Ok(None) };
    if is_folder(&old) == is_folder(&new) {
        return Ok(None);
    }
    let FolderOptions { glob, exclude } = &settings.folders;
    let glob = if glob.is_empty() { MANIFESTS.map(str::to_owned).to_vec() } else { glob.clone() };
    let choice = FolderOptions { glob, exclude: exclude.clone() };
    let mut stream = |source: Source<'a>| -> Result<_> {
        let mut files = vec![source.clone()];
        if let Some(folder) = source.path().filter(|_| is_folder(&source)) {
            let (paths, errors) = folders::find(folder, &choice, FileChoice::EveryFile)?;
            errors.into_iter().for_each(|error| session.reporter.fail(error.into()));
            let found = |path| Source::found(path).with_options(&settings.reading);
            files = paths.into_iter().map(found).collect();
        }
        Ok((DiffOperand::of(source), files.into_iter().map(DiffOperand::of).collect()))
    };
    Ok(Some([stream(old)?, stream(new)?]))
}

fn each_in_folders(
    session: &mut Session<'_, '_>,
    folders: [&Path; 2],
    caller: Caller,
    compare: Compare<'_>,
) -> Result<()> {
    // For each path below the folders, the file on either side.
    let mut files = BTreeMap::<OsString, [Option<PathBuf>; 2]>::new();
    for (at, folder) in folders.into_iter().enumerate() {
        let (paths, errors) = folders::find(folder, &session.settings.folders, FileChoice::EveryFile)?;
        errors.into_iter().for_each(|error| session.reporter.fail(error.into()));
        for path in paths {
            let below = path.strip_prefix(folder.strip_prefix(".").unwrap_or(folder)).unwrap_or(&path);
            files.entry(below.into()).or_default()[at] = Some(path.clone());
        }
    }
    let reading = &session.settings.reading;
    let named = |path: PathBuf| match caller {
        // Its files end in the name of a resource, which may be `app.json`.
        Caller::Kubectl => Source::file(path).into_yaml(),
        _ => Source::file(path).with_options(reading),
    };
    let (mut sources, mut pairs) = (Vec::new(), BTreeMap::new());
    for (below, paths) in files {
        let [old, new] = [0, 1].map(|at| DiffOperand {
            named: named(paths[at].clone().unwrap_or_else(|| folders[at].join(&below))),
            stored: paths[at].clone().map(Source::found),
        });
        if let Some(source) = new.stored.clone().or_else(|| old.stored.clone()) {
            pairs.insert(
                source.path().map(Path::to_owned),
                FilePair { old, new, is_one_of_many: true, remarks: Vec::new() },
            );
            sources.push(source);
        }
    }
    each_file(session, &sources, &|session, source| {
        compare(session, &pairs[&source.path().map(Path::to_owned)])
    })
}
