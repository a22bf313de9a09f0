//! From a file's path to the nearest settings and to its schemas, which are kept until a file that they came from changes.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use foldhash::HashMap;

use super::downloads::Downloads;
use crate::cli::files::folders::is_helm_templates;
use crate::cli::files::lint_config;
use crate::cli::files::project::Project;
use crate::cli::files::source::Source;
use crate::cli::modes::validate::{ChosenSchema, SchemaChooser, SchemaOptions};
use crate::cli::run::settings::Settings;
use crate::document::{AliasLimit, LoadOptions, NodeId, Tree};
use crate::lint::{ConfigSource, LintConfig};
use crate::lsp::{StyleRules, Workspace};
use crate::syntax::Syntax;
use crate::text::{Diagnostic, Error, Result, Severity};
use crate::validate::{Declared, Download, Guide, Observer};

/// When a file was changed and how long it is, or `None` while there is none.
type Stamp = Option<(SystemTime, u64)>;

pub struct DiskWorkspace<'a> {
    settings: &'a Settings,
    options: SchemaOptions,
    downloads: Arc<Downloads>,
    /// Each file that has been read or looked for, as it was just before.
    watched: Arc<Mutex<HashMap<PathBuf, Stamp>>>,
    /// Each by the path of its settings, if there are any.
    choosers: RefCell<HashMap<Option<PathBuf>, Result<Rc<SchemaChooser>>>>,
    lint_configs: RefCell<HashMap<Option<PathBuf>, Result<Rc<LintConfig>>>>,
}

fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().and_then(|about| Some((about.modified().ok()?, about.len())))
}

impl<'a> DiskWorkspace<'a> {
    pub fn new(settings: &'a Settings, options: SchemaOptions) -> Self {
        let (watched, choosers, lint_configs) = Default::default();
        Self { settings, options, downloads: Arc::new(Downloads::new()), watched, choosers, lint_configs }
    }

    fn observer(&self) -> Observer {
        let watched = Arc::clone(&self.watched);
        Arc::new(move |path| {
            _ = watched
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(path.to_owned())
                .or_insert_with(|| stamp(path))
        })
    }

    /// The first of `candidates` that is a file. One that appears before it later on counts as a change.
    fn nearest(&self, candidates: impl Iterator<Item = PathBuf>) -> Option<PathBuf> {
        let observe = self.observer();
        candidates.inspect(|path| observe(path)).find(|path| path.is_file())
    }

    fn chooser(&self, path: &Path) -> Result<Rc<SchemaChooser>> {
        let file = self.nearest(Project::candidates(path.parent().unwrap_or(path)));
        let open = || {
            let (downloads, is_allowed) = (Arc::clone(&self.downloads), self.options.download);
            let download: Download = Arc::new(move |url| match is_allowed {
                true => downloads.get(url),
                false => Err(Error::new(format!("the schema {url} is not downloaded; pass --download"))),
            });
            let project = file.as_deref().map(Project::open).transpose()?.unwrap_or_default();
            SchemaChooser::new(&self.options, self.settings, project, download, Some(self.observer()))
                .map(Rc::new)
        };
        self.choosers.borrow_mut().entry(file.clone()).or_insert_with(open).clone()
    }
}

impl Workspace for DiskWorkspace<'_> {
    fn refresh(&self) -> bool {
        let mut watched = self.watched.lock().unwrap_or_else(PoisonError::into_inner);
        let has_changed =
            self.downloads.take_news() || watched.iter().any(|(path, known)| stamp(path) != *known);
        if has_changed {
            watched.clear();
            self.choosers.take();
            self.lint_configs.take();
        }
        has_changed
    }

    fn reading(&self, path: &Path) -> Option<(LoadOptions, AliasLimit)> {
        let options = self.settings.load_options(&Source::file(path.to_owned()));
        (!matches!(options.dialect.syntax, Syntax::Unsupported(_)))
            .then_some((options, self.settings.trees.alias_limit))
    }

    fn excludes(&self, path: &Path) -> bool {
        path.ancestors().any(is_helm_templates)
            || self.chooser(path).is_ok_and(|chooser| chooser.project.excludes(path))
    }

    fn style_rules(&self, path: &Path) -> Result<StyleRules> {
        let own = self.nearest(lint_config::candidates(path.parent().unwrap_or(path)));
        let file = own.clone().or_else(|| self.nearest(lint_config::of_user().into_iter()));
        let folder = own.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let load = || {
            let source = file.as_deref().map_or(ConfigSource::Name("default"), ConfigSource::File);
            LintConfig::load_in(folder, source, &*self.observer()).map(Rc::new)
        };
        let config = self.lint_configs.borrow_mut().entry(file.clone()).or_insert_with(load).clone()?;
        Ok(StyleRules {
            config,
            path: path.strip_prefix(folder).unwrap_or(path).to_owned(),
            is_configured: own.is_some(),
        })
    }

    fn violations(&self, path: &Path, tree: Tree<'_>, declared: Option<Declared>) -> Vec<Diagnostic> {
        let chooser = self.chooser(path).map_err(|error| Error::at(tree.table.origin, error.on_one_line()));
        match chooser.and_then(|chooser| {
            chooser.check(Some(path), tree, declared, self.settings).map_err(|(error, _)| error)
        }) {
            Ok(violations) => violations.unwrap_or_default(),
            // A schema that is on its way is no fault of the file.
            Err(error) => vec![error.with_severity(if self.downloads.is_busy() {
                Severity::Note
            } else {
                Severity::Error
            })],
        }
    }

    fn each_guide(
        &self,
        path: &Path,
        tree: Tree<'_>,
        declared: Option<Declared>,
        visit: &mut dyn FnMut(Guide<'_>, NodeId),
    ) {
        let Ok(chooser) = self.chooser(path) else { return };
        for choice in chooser.choose(Some(path), tree, declared).into_iter().flatten() {
            match &choice.schema {
                Some(ChosenSchema::Schema(schema)) => visit(schema.guide(), choice.id),
                Some(ChosenSchema::Kind(check)) => visit(check.guide(), choice.id),
                None => {}
            }
        }
    }

    fn kinds(&self, path: &Path) -> Vec<[String; 2]> {
        self.chooser(path).map(|chooser| chooser.kinds_for(path)).unwrap_or_default()
    }
}
