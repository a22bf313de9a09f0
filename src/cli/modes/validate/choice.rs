//! From a document and the options to its schemas, and to their verdict. Each is compiled once, for all files and threads.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use foldhash::{HashMap, HashSet};

use super::catalog::Catalog;
use super::options::SchemaOptions;
use super::schema_set::{Choice, ChosenSchema, SchemaSet};
use crate::cli::files::project::Project;
use crate::cli::report::{Status, with_advice};
use crate::cli::run::settings::Settings;
use crate::document::{ROOT, Tree};
use crate::text::{Diagnostic, Error, Result, quoted};
use crate::validate::{
    Access, CompiledSchema, Declared, Download, Observer, add_templates, is_web, nested_under, repository_of,
    uri_of, violation,
};

/// A URI, whether a file named it, and the repository outside which it may read no file.
type SchemaKey = (String, bool, Option<PathBuf>);
type LazySchema = Arc<OnceLock<Result<Arc<CompiledSchema>, String>>>;

/// The violations of a document, or `None` if no schema applies. The error says why it could not be checked, and how bad that is.
pub type DocumentVerdict = Result<Option<Vec<Diagnostic>>, (Error, Status)>;

pub struct SchemaChooser {
    given: SchemaSet,
    pub project: Project,
    /// For each of the project's `schemas`, compiled when a file needs it.
    of_project: Vec<OnceLock<Result<SchemaSet, String>>>,
    needs_every_rule: bool,
    catalogs: Vec<(Catalog, Access)>,
    /// For the schemas that files name.
    declared: Access,
    compiled: Mutex<HashMap<SchemaKey, LazySchema>>,
}

impl SchemaChooser {
    /// `observer` is told of each file of a schema that is about to be read.
    pub fn new(
        options: &SchemaOptions,
        settings: &Settings,
        project: Project,
        download: Download,
        observer: Option<Observer>,
    ) -> Result<Self> {
        let folder = |written: &String| {
            let (prefix, folder) = written.rsplit_once('=').ok_or_else(|| {
                Error::new(format!("--schema-map takes URL=FOLDER, not {}", quoted(written)))
            })?;
            Ok((prefix.to_owned(), folder.into()))
        };
        let access = Access {
            folders: options.schema_map.iter().map(folder).collect::<Result<_>>()?,
            download: options.download.then(|| Arc::clone(&download)),
            download_advice: "pass --download, or serve it from a folder with --schema-map",
            is_chosen_by_input: false,
            repository: None,
            alias_limit: settings.trees.alias_limit,
            observer,
        };
        // A URL on the command line is a request for it, and for what it refers to.
        let open = |written: &str| {
            let uri = uri_of(written, Path::new(""));
            let download = (options.download || is_web(&uri)).then(|| Arc::clone(&download));
            (uri, Access { download, ..access.clone() })
        };
        let (mut given, mut catalogs) = (SchemaSet::new(options.require_schema), Vec::new());
        for written in &options.schema {
            given.add(written, Path::new(""), &open(written).1)?;
        }
        for (uri, access) in options.catalog.iter().map(|written| open(written)) {
            catalogs.push((access.open(&uri).and_then(|file| Catalog::of(&file))?, access));
        }
        let declared = Access { is_chosen_by_input: true, ..access };
        let needs_every_rule = options.require_schema;
        let of_project = project.schemas.iter().map(|_| OnceLock::new()).collect();
        Ok(Self {
            given,
            project,
            of_project,
            needs_every_rule,
            catalogs,
            declared,
            compiled: Mutex::default(),
        })
    }

    pub fn rules_not_run(&self) -> Vec<Error> {
        let sets = self.of_project.iter().filter_map(|set| set.get()?.as_ref().ok());
        sets.chain([&self.given]).flat_map(|set| set.kinds.rules_not_run()).collect()
    }

    /// The tree must have passed [`Tree::check_data_and_alias_limit`].
    pub fn check(
        &self,
        file: Option<&Path>,
        tree: Tree<'_>,
        declared: Option<Declared>,
        settings: &Settings,
    ) -> DocumentVerdict {
        let choices = self.choose(file, tree, declared).map_err(|error| (error, Status::Misused))?;
        let (mut violations, mut is_checked) = (Vec::new(), false);
        for Choice { schema, id, path } in &choices {
            let found = match schema {
                Some(ChosenSchema::Kind(check)) => {
                    is_checked = true;
                    check.violations(tree, *id).map_err(|error| (error, Status::Failed))?
                }
                Some(ChosenSchema::Schema(schema)) => {
                    is_checked = true;
                    schema.check_ends(tree, *id).map_err(|error| (error, Status::Misused))?;
                    schema
                        .violations(tree, *id, settings.trees.threads)
                        .map_err(|error| (error, Status::Failed))?
                }
                None if self.needs_every_rule => {
                    let message = "no schema applies to this, and --require-schema wants one";
                    vec![violation(tree, *id, "", message)]
                }
                None => continue,
            };
            violations.extend(found.into_iter().map(|own| nested_under(path, own)));
        }
        add_templates(tree, &mut violations);
        Ok((is_checked || !violations.is_empty()).then_some(violations))
    }

    /// The `apiVersion` and the `kind` of each Kubernetes definition that a file could be checked by.
    pub fn kinds_for(&self, file: &Path) -> Vec<[String; 2]> {
        let of_project = self.project.schemas_for(file).filter(|_| self.given.is_empty());
        let sets = of_project.filter_map(|index| self.project_set(index).ok()).chain([&self.given]);
        sets.flat_map(|set| set.kinds.served()).collect()
    }

    /// The error is that of a schema which is bad or cannot be had.
    pub fn choose(
        &self,
        file: Option<&Path>,
        tree: Tree<'_>,
        declared: Option<Declared>,
    ) -> Result<Vec<Choice<'_>>> {
        if !self.given.is_empty() {
            return self.given.choose(tree);
        }
        let is_declared = declared.is_some();
        let mut choices: Vec<_> =
            self.own_schemas(file, tree, declared)?.into_iter().map(Some).map(Choice::whole).collect();
        if let Some(file) = file.filter(|_| choices.is_empty() && !is_declared) {
            for index in self.project.schemas_for(file) {
                let set = self.project_set(index).map_err(|message| tree.error(ROOT, message))?;
                choices.extend(set.choose(tree)?);
            }
        }
        // What one entry leaves unchecked, another may check.
        let checked: HashSet<_> =
            choices.iter().filter(|choice| choice.schema.is_some()).map(|choice| choice.id).collect();
        choices.retain(|choice| {
            choice.schema.is_some() || !(checked.contains(&choice.id) || checked.contains(&ROOT))
        });
        Ok(if choices.is_empty() { vec![Choice::whole(None)] } else { choices })
    }

    /// The settings come with the repository, and so are trusted no more than its files.
    fn project_set(&self, index: usize) -> Result<&SchemaSet, &String> {
        let compile = || {
            let (mut set, folder) = (SchemaSet::new(self.needs_every_rule), &self.project.folder);
            let access = Access { repository: repository_of(folder), ..self.declared.clone() };
            set.add(&self.project.schemas[index].schema, folder, &access)
                .map_err(|error| with_advice(error).on_one_line())?;
            Ok(set)
        };
        self.of_project[index].get_or_init(compile).as_ref()
    }

    fn own_schemas(
        &self,
        file: Option<&Path>,
        tree: Tree<'_>,
        declared: Option<Declared>,
    ) -> Result<Vec<Arc<CompiledSchema>>> {
        match declared {
            Some(Declared { location, .. }) if location.eq_ignore_ascii_case("none") => Ok(Vec::new()),
            Some(Declared { location, offset }) => {
                let folder = file.and_then(Path::parent).unwrap_or(Path::new(""));
                let access = Access { repository: repository_of(folder), ..self.declared.clone() };
                Ok(vec![self.compiled(&uri_of(&location, folder), &access, offset)?])
            }
            None => {
                let listed = self.catalogs.iter().find_map(|(catalog, access)| {
                    Some((catalog.schemas_for(file?), access)).filter(|(uris, _)| !uris.is_empty())
                });
                let Some((uris, access)) = listed else { return Ok(Vec::new()) };
                uris.into_iter().map(|uri| self.compiled(uri, access, tree.offset(ROOT))).collect()
            }
        }
    }

    /// An error is placed at `offset`, in the file that wants the schema.
    fn compiled(&self, uri: &str, access: &Access, offset: usize) -> Result<Arc<CompiledSchema>> {
        let slot = {
            let key = (uri.to_owned(), access.is_chosen_by_input, access.repository.clone());
            Arc::clone(self.compiled.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_default())
        };
        let compile = || {
            CompiledSchema::open(uri, access).map(Arc::new).map_err(|error| with_advice(error).on_one_line())
        };
        slot.get_or_init(compile).clone().map_err(|message| Error::at(offset, message))
    }
}
