//! From what `--schema` takes to compiled schemas, and from a document to those that apply to its parts.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::cli::files::folders;
use crate::document::{NodeId, ROOT, Tree};
use crate::text::{Error, Result};
use crate::validate::{Access, CompiledSchema, KindCheck, Kinds, resources_of, uri_of};

/// A part of a document, and a schema for it if there is one.
pub struct Choice<'a> {
    pub schema: Option<ChosenSchema<'a>>,
    pub id: NodeId,
    pub path: String,
}

pub enum ChosenSchema<'a> {
    Schema(Arc<CompiledSchema>),
    Kind(KindCheck<'a>),
}

/// Schemas for whole documents, and Kubernetes definitions for the resources of their kinds.
pub struct SchemaSet {
    whole: Vec<Arc<CompiledSchema>>,
    pub kinds: Kinds,
}

impl Choice<'_> {
    pub fn whole(schema: Option<Arc<CompiledSchema>>) -> Self {
        Self { schema: schema.map(ChosenSchema::Schema), id: ROOT, path: String::new() }
    }
}

impl SchemaSet {
    pub fn new(needs_every_rule: bool) -> Self {
        Self { whole: Vec::new(), kinds: Kinds::new(needs_every_rule) }
    }

    /// `written` is a URL, or a path that starts at `base`.
    pub fn add(&mut self, written: &str, base: &Path, access: &Access) -> Result<()> {
        let uri = uri_of(written, base);
        if base.join(written).is_dir() {
            return add_folder(&mut self.kinds, &base.join(written), access);
        }
        if let Some(meta_schema) = CompiledSchema::built_in(&uri) {
            self.whole.push(Arc::new(meta_schema?));
            return Ok(());
        }
        let file = access.open(&uri)?;
        if uri.contains("#/") || !self.kinds.add(&file)? {
            self.whole.push(Arc::new(CompiledSchema::compile(file, &uri, access)?));
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.whole.is_empty() && self.kinds.is_empty()
    }

    pub fn choose(&self, tree: Tree<'_>) -> Result<Vec<Choice<'_>>> {
        let mut choices: Vec<Choice> = self.whole.iter().cloned().map(Some).map(Choice::whole).collect();
        for resource in if self.kinds.is_empty() { Vec::new() } else { resources_of(tree) } {
            let schema = self.kinds.check_for(tree, &resource).transpose()?.map(ChosenSchema::Kind);
            if schema.is_some() || self.whole.is_empty() {
                choices.push(Choice { schema, id: resource.id, path: resource.path });
            }
        }
        Ok(choices)
    }
}

/// Adds the Kubernetes definitions among the YAML and JSON files below `folder`.
fn add_folder(kinds: &mut Kinds, folder: &Path, access: &Access) -> Result<()> {
    access.observer.iter().for_each(|observe| observe(folder));
    let (files, errors) = folders::find(folder, &Default::default(), folders::FileChoice::EveryFile)
        .map_err(|error| Error::new(error.to_string()))?;
    errors.into_iter().try_for_each(Err)?;
    let is_data = |path: &&PathBuf| {
        path.extension().is_some_and(|ending| ["yaml", "yml", "json"].iter().any(|known| ending == *known))
    };
    let mut has_any = false;
    for path in files.iter().filter(is_data) {
        has_any |=
            access.open(&uri_of(&path.to_string_lossy(), Path::new(""))).and_then(|file| kinds.add(&file))?;
    }
    if has_any {
        Ok(())
    } else {
        Err(Error::new(format!("the folder {} has no Kubernetes definitions", folder.display())))
    }
}
