//! What the server asks of its surroundings: from a file's path to the settings and the schemas that hold for it.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::document::{AliasLimit, LoadOptions, NodeId, Tree};
use crate::lint::LintConfig;
use crate::text::{Diagnostic, Result};
use crate::validate::{Declared, Guide};

pub trait Workspace {
    /// Forgets what has changed on disk or has been downloaded. Returns whether there was any.
    fn refresh(&self) -> bool;

    /// `None` for a file that is neither YAML nor JSON.
    fn reading(&self, path: &Path) -> Option<(LoadOptions, AliasLimit)>;

    /// Whether a check of the whole project would pass over the file.
    fn excludes(&self, path: &Path) -> bool;

    fn style_rules(&self, path: &Path) -> Result<StyleRules>;

    /// What `fy-validate` says of a document.
    fn violations(&self, path: &Path, tree: Tree<'_>, declared: Option<Declared>) -> Vec<Diagnostic>;

    /// Calls `visit` with each schema of a document, and the node that it is for.
    fn each_guide(
        &self,
        path: &Path,
        tree: Tree<'_>,
        declared: Option<Declared>,
        visit: &mut dyn FnMut(Guide<'_>, NodeId),
    );

    /// Each `apiVersion` and `kind` that the file's Kubernetes definitions have.
    fn kinds(&self, path: &Path) -> Vec<[String; 2]>;
}

pub struct StyleRules {
    pub config: Rc<LintConfig>,
    /// As the configuration's patterns see it.
    pub path: PathBuf,
    /// The project has a configuration. Without one, a file is formatted but not linted.
    pub is_configured: bool,
}
