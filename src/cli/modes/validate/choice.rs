//! Which schemas apply to a document. Each is compiled once, for all files and threads.

use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use foldhash::HashMap;

use super::Options;
use super::catalog::Catalog;
use super::download::Downloader;
use crate::cli::files::source::Source;
use crate::cli::report::{Usage, usage};
use crate::cli::settings::Settings;
use crate::document::{NodeId, ROOT, Tree};
use crate::error::{Error, Result, quoted};
use crate::validate::{Access, Declared, Download, Kinds, Schema, is_web, resources_of, uri_of};

/// A part of a document, and a schema for it if there is one.
pub struct Choice {
    pub schema: Option<Arc<Schema>>,
    pub id: NodeId,
    pub path: String,
}

type Compiled = Arc<OnceLock<Result<Arc<Schema>, String>>>;

pub struct Chooser {
    given: Vec<Arc<Schema>>,
    kinds: Vec<Kinds>,
    catalogs: Vec<(Catalog, Access)>,
    /// For the schemas that files name.
    declared: Access,
    /// By URI, and by whether a file named it.
    compiled: Mutex<HashMap<(String, bool), Compiled>>,
    downloader: Arc<Downloader>,
}

impl Chooser {
    pub fn new(options: &Options, settings: &Settings) -> anyhow::Result<Self> {
        let downloader = Arc::new(Downloader::new());
        let download: Download = {
            let downloader = Arc::clone(&downloader);
            Arc::new(move |url| downloader.get(url))
        };
        let folder = |written: &String| {
            let (prefix, folder) = written
                .rsplit_once('=')
                .ok_or_else(|| usage(format!("--schema-map takes URL=FOLDER, not {}", quoted(written))))?;
            anyhow::Ok((prefix.to_owned(), folder.into()))
        };
        let access = Access {
            folders: options.schema_map.iter().map(folder).collect::<Result<_, _>>()?,
            download: options.download.then(|| Arc::clone(&download)),
            download_advice: "pass --download, or serve it from a folder with --schema-map",
            is_chosen_by_input: false,
            alias_limit: settings.trees.alias_limit,
        };
        // A URL on the command line is a request for it, and for what it refers to.
        let open = |written: &str| {
            let uri = uri_of(written, Path::new(""));
            let download = (options.download || is_web(&uri)).then(|| Arc::clone(&download));
            (uri, Access { download, ..access.clone() })
        };
        let (mut given, mut kinds, mut catalogs) = (Vec::new(), Vec::new(), Vec::new());
        for (uri, access) in options.schema.iter().map(|written| open(written)) {
            if let Some(meta_schema) = Schema::built_in(&uri) {
                given.push(Arc::new(meta_schema.map_err(Usage)?));
                continue;
            }
            let file = access.open(&uri).map_err(Usage)?;
            match if uri.contains("#/") { None } else { Kinds::of(&file).map_err(Usage)? } {
                Some(found) => kinds.push(found),
                None => given.push(Arc::new(Schema::compile(file, &uri, &access).map_err(Usage)?)),
            }
        }
        for (uri, access) in options.catalog.iter().map(|written| open(written)) {
            catalogs.push((access.open(&uri).and_then(|file| Catalog::of(&file)).map_err(Usage)?, access));
        }
        let declared = Access { is_chosen_by_input: true, ..access };
        Ok(Self { given, kinds, catalogs, declared, compiled: Mutex::default(), downloader })
    }

    pub fn take_warnings(&self) -> Vec<Error> {
        self.downloader.take_warnings()
    }

    /// The error is that of a schema which is bad or cannot be had.
    pub fn choose(
        &self,
        source: &Source<'_>,
        tree: Tree<'_>,
        declared: Option<Declared>,
    ) -> Result<Vec<Choice>> {
        let whole = |schema: Option<Arc<Schema>>| Choice { schema, id: ROOT, path: String::new() };
        if self.given.is_empty() && self.kinds.is_empty() {
            return Ok(vec![whole(self.own_schema(source, tree, declared)?)]);
        }
        let mut choices: Vec<Choice> = self.given.iter().cloned().map(Some).map(whole).collect();
        for (path, id) in if self.kinds.is_empty() { Vec::new() } else { resources_of(tree) } {
            let schema =
                self.kinds.iter().rev().find_map(|kinds| kinds.schema_for(tree.data(id))).transpose()?;
            if schema.is_some() || self.given.is_empty() {
                choices.push(Choice { schema, id, path });
            }
        }
        Ok(choices)
    }

    fn own_schema(
        &self,
        source: &Source<'_>,
        tree: Tree<'_>,
        declared: Option<Declared>,
    ) -> Result<Option<Arc<Schema>>> {
        let (uri, access, offset) = if let Some(Declared { location, offset }) = declared {
            if location == "none" {
                return Ok(None);
            }
            let folder = source.path().and_then(Path::parent).unwrap_or(Path::new(""));
            (uri_of(&location, folder), &self.declared, offset)
        } else {
            let listed = self
                .catalogs
                .iter()
                .find_map(|(catalog, access)| Some((catalog.schema_for(source.path()?)?, access)));
            let Some((uri, access)) = listed else { return Ok(None) };
            (uri.to_owned(), access, tree.offset(ROOT))
        };
        let slot = {
            let mut compiled = self.compiled.lock().unwrap_or_else(PoisonError::into_inner);
            Arc::clone(compiled.entry((uri.clone(), access.is_chosen_by_input)).or_default())
        };
        let compile = || Schema::open(&uri, access).map(Arc::new).map_err(|error| error.on_one_line());
        slot.get_or_init(compile).clone().map(Some).map_err(|message| Error::at(offset, message))
    }
}
