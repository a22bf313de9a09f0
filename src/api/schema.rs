//! From a JSON Schema and a document to the violations.

use std::fmt;
use std::path::Path;

use super::Document;
use crate::document::ROOT;
use crate::runtime::parallel::Threads;
use crate::text::{Error, Result};
use crate::validate::{self, Access, SchemaFile, uri_of};

/// A compiled JSON Schema, of any draft from 4 to 2020-12. Threads can share one.
///
/// It reads the local files that it refers to, and never uses the network.
///
/// ```
/// use fy_tool::{Document, Schema};
///
/// let schema = Schema::new(&Document::parse("properties: {replicas: {maximum: 9}}")?)?;
/// let errors = schema.validate(&Document::parse("name: web\nreplicas: 12\n")?).unwrap_err();
/// assert_eq!(errors[0].message(), "/replicas: `12` must be at most 9");
/// assert_eq!(errors[0].location().map(|at| (at.line, at.column)), Some((2, 11)));
/// # Ok::<(), fy_tool::Error>(())
/// ```
pub struct Schema(validate::CompiledSchema);

fn local_files() -> Access {
    Access { download_advice: "the library reads only local files", ..Access::default() }
}

impl Schema {
    /// Compiles a schema that stands alone.
    pub fn new(schema: &Document) -> Result<Self> {
        schema
            .tree()
            .check_data_and_alias_limit(schema.options.alias_limit)
            .map_err(|error| schema.locate(error))?;
        let file = SchemaFile::of(schema.tree(), &schema.options.name, schema.file.origin);
        let uri = file.uri.clone();
        validate::CompiledSchema::compile(file, &uri, &local_files()).map(Self)
    }

    /// Compiles the schema in a JSON or YAML file, which may refer to others by relative paths.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let uri = uri_of(&path.as_ref().to_string_lossy(), Path::new(""));
        validate::CompiledSchema::open(&uri, &local_files()).map(Self)
    }

    /// Gives every error of a document, in the order of its text, as `fy-validate` words them.
    pub fn validate(&self, document: &Document) -> Result<(), Vec<Error>> {
        let tree = document.tree();
        let violations = tree
            .check_data_and_alias_limit(document.options.alias_limit)
            .and_then(|()| self.0.check_ends(tree, ROOT))
            .and_then(|()| self.0.violations(tree, ROOT, Threads::ONE))
            .map(|mut found| {
                validate::add_templates(tree, &mut found);
                found
            });
        let errors = violations.unwrap_or_else(|error| vec![error]);
        if errors.is_empty() {
            Ok(())
        } else {
            Err(errors.into_iter().map(|error| document.locate(error)).collect())
        }
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Schema").finish_non_exhaustive()
    }
}
