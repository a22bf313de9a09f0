//! Getting the text of a schema, from a file or a URL, as far as the user has allowed.
//!
//! A file under check may be a stranger's. By naming a schema it cannot cause a download, and the
//! faults of the file that it names are reported without quoting that file.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;

use super::instance::to_json;
use crate::document::{AliasLimit, LoadOptions, Loader, Owned, ROOT, Tree};
use crate::error::{Error, Result};
use crate::input::{Input, Position, locate_in};
use crate::parse::{FlowIndentation, Kind, Syntax};

const ESCAPED_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');
/// The keywords whose value can lead to another file.
const LINKS: [&str; 6] = ["$ref", "$dynamicRef", "$recursiveRef", "$id", "id", "$schema"];

pub type Download = Arc<dyn Fn(&str) -> Result<Vec<u8>> + Send + Sync>;

/// Where a schema, and those that it refers to, may come from.
#[derive(Clone, Default)]
pub struct Access {
    /// Each prefix of a URL with the folder that serves it.
    pub folders: Vec<(String, PathBuf)>,
    pub download: Option<Download>,
    /// What to say of a URL where there is no `download`.
    pub download_advice: &'static str,
    /// The schema was chosen by a file under check, and not by the user.
    pub is_chosen_by_input: bool,
    pub alias_limit: AliasLimit,
}

/// The documents of a file that holds a schema, a catalog or Kubernetes definitions.
pub struct SchemaFile {
    /// With no fragment.
    pub uri: String,
    name: String,
    documents: Vec<(Owned, Position)>,
    may_be_quoted: bool,
}

fn has_scheme(uri: &str, scheme: &str) -> bool {
    uri.split_once(':').is_some_and(|(own, _)| own.eq_ignore_ascii_case(scheme))
}

pub fn is_web(uri: &str) -> bool {
    has_scheme(uri, "http") || has_scheme(uri, "https")
}

/// The URI of a URL, or of a path from `folder` that may end in a `#/pointer`.
pub fn uri_of(written: &str, folder: &Path) -> String {
    if is_web(written) || has_scheme(written, "file") {
        return written.to_owned();
    }
    let fragment_start = written.rfind('#').filter(|_| !folder.join(written).exists());
    let (path, fragment) = written.split_at(fragment_start.unwrap_or(written.len()));
    let path = folder.join(path);
    let path = path.canonicalize().or_else(|_| std::path::absolute(&path)).unwrap_or(path);
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    // Windows puts `\\?\` before a canonical path.
    let path = path.trim_start_matches("//?").trim_start_matches('/');
    format!("file:///{}{fragment}", utf8_percent_encode(path, ESCAPED_IN_PATHS))
}

fn decoded(path: &str) -> PathBuf {
    percent_decode_str(path).decode_utf8_lossy().as_ref().into()
}

impl Access {
    pub fn open(&self, uri: &str) -> Result<SchemaFile> {
        let uri = uri.split('#').next().unwrap_or(uri);
        let Some(path) = self.local_path(uri)? else {
            let download = self.download.as_ref().ok_or_else(|| {
                Error::new(format!("the schema {uri} is not downloaded; {}", self.download_advice))
            })?;
            let file = self.parse(uri, uri, &download(uri)?, true)?;
            return file.check_stays_remote().map(|()| file);
        };
        let here = std::env::current_dir().unwrap_or_default();
        let name = path.strip_prefix(here).unwrap_or(&path).display().to_string();
        // A device or a pipe might never end.
        if self.is_chosen_by_input && path.exists() && !path.is_file() {
            return Err(Error::new(format!("the schema {name} is not a regular file")));
        }
        let bytes = std::fs::read(&path)
            .map_err(|error| Error::io(&format!("cannot read the schema {name}"), error))?;
        self.parse(uri, &name, &bytes, !self.is_chosen_by_input)
    }

    /// `None` for a URL that no folder serves.
    fn local_path(&self, uri: &str) -> Result<Option<PathBuf>> {
        let served =
            self.folders.iter().filter_map(|(prefix, folder)| Some((uri.strip_prefix(prefix)?, folder)));
        if let Some((rest, folder)) = served.min_by_key(|(rest, _)| rest.len()) {
            let below = decoded(rest.trim_start_matches('/'));
            if !below.components().all(|part| matches!(part, Component::Normal(_))) {
                return Err(Error::new(format!("{uri} leads out of the folder {}", folder.display())));
            }
            return Ok(Some(if rest.is_empty() { folder.clone() } else { folder.join(below) }));
        }
        match uri.strip_prefix(if cfg!(windows) { "file:///" } else { "file://" }) {
            Some(path) => Ok(Some(decoded(path))),
            None if is_web(uri) => Ok(None),
            None => Err(Error::new(format!("{uri} is neither a file nor an HTTP address"))),
        }
    }

    fn parse(&self, uri: &str, name: &str, bytes: &[u8], may_be_quoted: bool) -> Result<SchemaFile> {
        let mut file =
            SchemaFile { uri: uri.to_owned(), name: name.to_owned(), documents: Vec::new(), may_be_quoted };
        let mut options = LoadOptions::default();
        options.dialect.flow_indentation = FlowIndentation::Sloppy;
        // Published schemas have keys twice, and their usual readers take the last.
        options.allows_duplicates = name.ends_with(".json");
        options.dialect.syntax =
            if name.ends_with(".json") { Syntax::JsonWithComments } else { Syntax::Yaml };
        let mut loader = Loader::new(Input::from_bytes(name, bytes), options);
        while loader.advance(&mut || Ok(())).map_err(|error| file.discreet(error))? {
            loader
                .tree()
                .admit_data(self.alias_limit)
                .map_err(|error| file.discreet(loader.locate(error)))?;
            if !loader.tree().is_empty_document() {
                file.documents.push((Owned::copy_of(loader.tree()), loader.position()));
            }
        }
        Ok(file)
    }
}

impl SchemaFile {
    /// A schema that is in memory already, and has no place that a reference could start from.
    pub fn of(tree: Tree<'_>, name: &str, origin: Position) -> Self {
        let documents = vec![(Owned::copy_of(tree), origin)];
        Self { uri: "fy-tool:///schema".to_owned(), name: name.to_owned(), documents, may_be_quoted: true }
    }

    /// The URI of a reference in this file. A downloaded file has none to a local one.
    pub fn resolve(&self, reference: &str) -> Option<String> {
        let base = referencing::uri::from_str(&self.uri).ok()?;
        let uri = referencing::uri::resolve_against(&base.borrow(), reference).ok()?.into_string();
        Some(uri).filter(|uri| is_web(uri) || !is_web(&self.uri))
    }

    pub fn trees(&self) -> impl Iterator<Item = Tree<'_>> {
        self.documents.iter().map(|(document, _)| document.tree())
    }

    pub fn only_tree(&self) -> Result<Tree<'_>> {
        match &self.documents[..] {
            [(document, _)] => Ok(document.tree()),
            all => Err(Error::new(format!("a schema is one document, but {} has {}", self.name, all.len()))),
        }
    }

    pub fn to_json(&self) -> Result<Value> {
        to_json(self.only_tree()?, ROOT).map_err(|error| self.locate(error))
    }

    /// Locates an error of the first document.
    pub fn locate(&self, error: Error) -> Error {
        self.discreet(self.locate_and_quote(error))
    }

    fn locate_and_quote(&self, error: Error) -> Error {
        let (text, origin) = self
            .documents
            .first()
            .map_or(("", Position::default()), |(document, origin)| (&document.text, *origin));
        locate_in(error, &self.name, origin, text)
    }

    /// Places an error that tells nothing of this file but a reference in it.
    pub fn locate_reference(&self, error: Error) -> Error {
        let located = self.locate_and_quote(error);
        if self.may_be_quoted { located } else { Error::new(located.on_one_line()) }
    }

    fn discreet(&self, error: Error) -> Error {
        if self.may_be_quoted {
            return error;
        }
        Error::new(
            error.reworded("this is not a valid schema; name it with --schema to see why").on_one_line(),
        )
    }

    /// [`links_of`] the first document.
    pub fn links(&self) -> impl Iterator<Item = (usize, String)> {
        self.trees().take(1).flat_map(links_of)
    }

    fn check_stays_remote(&self) -> Result<()> {
        match self.trees().flat_map(links_of).find(|(_, link)| has_scheme(link.trim_start(), "file")) {
            Some(_) => Err(Error::new(format!("the downloaded schema {} refers to a local file", self.name))),
            None => Ok(()),
        }
    }
}

/// The offset and the text of each value that can lead to another file.
fn links_of(tree: Tree<'_>) -> impl Iterator<Item = (usize, String)> {
    let mappings = tree.subtree(ROOT).filter(move |&id| tree.kind(id) == Kind::Mapping);
    let entries = mappings.flat_map(move |id| tree.data(id).entries());
    let links = entries.filter(|(key, value)| value.kind().is_scalar() && LINKS.contains(&&*key.key_text()));
    links.map(move |(_, value)| (tree.offset(value.id), value.text().into_owned()))
}
