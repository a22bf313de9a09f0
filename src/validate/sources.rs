//! From a path or a URL to the parsed schema file, as far as the user has allowed.
//!
//! A file under check may be a stranger's. By naming a schema it cannot cause a download or reach
//! out of its repository, and errors in the file that it names are reported without quoting that file.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;

use super::instance::to_json;
use super::paths::is_in_work_tree;
use crate::document::{AliasLimit, LoadOptions, Loader, OwnedTree, ROOT, Tree};
use crate::syntax::{FlowIndentation, Kind, Syntax};
use crate::text::{Code, Error, Input, Position, Result, SourceFile};

const ESCAPED_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');
/// The keywords whose value can lead to another file.
const LINKS: [&str; 6] = ["$ref", "$dynamicRef", "$recursiveRef", "$id", "id", "$schema"];

pub type Download = Arc<dyn Fn(&str) -> Result<Downloaded> + Send + Sync>;

pub type Observer = Arc<dyn Fn(&Path) + Send + Sync>;

#[derive(Clone)]
pub struct Downloaded {
    /// After any redirects.
    pub url: String,
    pub bytes: Vec<u8>,
}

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
    /// The top of the work tree that `file:` URIs must stay in.
    pub repository: Option<PathBuf>,
    pub alias_limit: AliasLimit,
    /// It is told of each file that is about to be read.
    pub observer: Option<Observer>,
}

/// The documents of a file that holds a schema, a catalog or Kubernetes definitions.
pub struct SchemaFile {
    /// After any redirects, and with no fragment.
    pub uri: String,
    name: String,
    documents: Vec<(OwnedTree, Position)>,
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
    // Editors take `#definitions/job` for a pointer too.
    let is_pointer = fragment.contains('/') && !fragment.starts_with("#/");
    let fragment = if is_pointer { fragment.replacen('#', "#/", 1) } else { fragment.to_owned() };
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
    pub fn open(&self, whole: &str) -> Result<SchemaFile> {
        let uri = whole.split('#').next().unwrap_or(whole);
        if is_web(uri) && referencing::uri::from_str(uri).is_err() {
            // Only with all of it can a message tell which part is a password.
            let shown = whole.replace(char::is_whitespace, "%20");
            return Err(Error::new(format!("{shown} is not a valid URL; some characters need a %XX escape")));
        }
        let Some(path) = self.local_path(uri)? else {
            let download = self.download.as_ref().ok_or_else(|| {
                Error::new(format!("the schema {uri} is not downloaded; {}", self.download_advice))
            })?;
            let Downloaded { url, bytes } = download(uri)?;
            let file = self.parse(&url, uri, &bytes, true)?;
            return file.check_stays_remote().map(|()| file);
        };
        let here = std::env::current_dir().unwrap_or_default();
        let name = path.strip_prefix(here).unwrap_or(&path).display().to_string();
        if !is_web(uri) && self.repository.as_ref().is_some_and(|top| !is_in_work_tree(&path, top)) {
            return Err(Error::new(format!(
                "the schema {name} is outside the repository of the file that names it"
            )));
        }
        self.observer.iter().for_each(|observe| observe(&path));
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
        let file_name =
            name.split_once('?').filter(|_| is_web(name)).map_or(name, |(address, _query)| address);
        options.dialect.syntax = match Syntax::of_file(Path::new(file_name)) {
            Some(Syntax::Json) => Syntax::JsonWithComments,
            // An address may end in the name of the file that its schema is for.
            Some(Syntax::Unsupported(_)) if is_web(uri) => Syntax::Yaml,
            named => named.unwrap_or(Syntax::Yaml),
        };
        // Published schemas have keys twice, and their usual readers take the last.
        options.allows_duplicates = options.dialect.syntax.has_json_comments();
        let mut loader = Loader::new(Input::from_bytes(name, bytes), options);
        while loader.advance(&mut || Ok(())).map_err(|error| file.without_details(error))? {
            loader
                .tree()
                .check_data_and_alias_limit(self.alias_limit)
                .map_err(|error| file.without_details(loader.locate(error)))?;
            if !loader.tree().is_empty_document() {
                file.documents.push((OwnedTree::copy_of(loader.tree()), loader.position()));
            }
        }
        Ok(file)
    }
}

impl SchemaFile {
    /// A schema that is in memory already, and has no place that a reference could start from.
    pub fn of(tree: Tree<'_>, name: &str, origin: Position) -> Self {
        let documents = vec![(OwnedTree::copy_of(tree), origin)];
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
        self.without_details(self.locate_and_quote(error))
    }

    fn locate_and_quote(&self, error: Error) -> Error {
        let (text, origin) = self
            .documents
            .first()
            .map_or(("", Position::default()), |(document, origin)| (&document.text, *origin));
        SourceFile::starting_at(origin, &self.name, text).locate(error)
    }

    /// Places an error that tells nothing of this file but a reference in it.
    pub fn locate_reference(&self, error: Error) -> Error {
        let (code, located) = (error.code().map(Code), self.locate_and_quote(error));
        if self.may_be_quoted { located } else { Error::new(located.on_one_line()).with_code(code) }
    }

    fn without_details(&self, error: Error) -> Error {
        if self.may_be_quoted {
            return error;
        }
        Error::new(error.reworded("this is not a valid schema").on_one_line())
            .with_code(Code::UNTRUSTED_SCHEMA)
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
