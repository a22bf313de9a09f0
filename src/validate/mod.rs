//! JSON Schema on documents.
//!
//! The `jsonschema` crate decides what is valid, and reads the tree in place through `instance.rs`.
//! The rest of this folder finds schemas, and turns the crate's errors into what an author needs:
//!
//! ```text
//! crate:  {"run":"make","working-dir":"src"} is not valid under any of the schemas in `oneOf`
//! ours:   7:9: /steps/0/working-dir: unknown key `working-dir`; did you mean `working-directory`?
//! ```

mod branches;
mod compile;
mod declared;
mod explain;
mod fault;
mod go_pattern;
mod graph;
mod instance;
mod kubernetes;
mod locator;
mod number;
mod runs;
mod sources;
mod wording;

use std::sync::Arc;

pub use declared::{Declarations, Declared};
use instance::{Subject, Yaml};
use jsonschema::{Registry, Validator};
pub use kubernetes::{Kinds, resources_of};
pub use sources::{Access, Download, SchemaFile, is_web, uri_of};

use crate::document::{NodeId, Tree};
use crate::error::{Error, Result};
use crate::parallel::Threads;
use crate::stack::with_room;

/// A compiled schema, which any number of threads can use.
pub struct Schema {
    validator: Validator<Yaml>,
    /// The schema's own text, in which messages look up what would have been right.
    registry: Arc<Registry<'static>>,
    /// Where the schema is in `registry`.
    uri: String,
}

/// One way in which a document breaks its schema.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Violation {
    /// In the stream.
    pub offset: usize,
    /// As `fy-ypath` takes it. The root's is empty.
    pub path: String,
    pub message: String,
}

impl Violation {
    pub fn shown_path(&self) -> &str {
        if self.path.is_empty() { "/" } else { &self.path }
    }

    pub fn to_error(&self) -> Error {
        Error::at(self.offset, format!("{}: {}", self.shown_path(), self.message))
    }
}

impl Schema {
    /// The violations under `id`, in the order of the text. The tree must have passed [`Tree::admit_data`].
    pub fn violations(&self, tree: Tree<'_>, id: NodeId, threads: Threads) -> Result<Vec<Violation>> {
        with_room(|| {
            if self.accepts_in_runs(tree, id, threads) {
                return Ok(Vec::new());
            }
            let subject = Subject::new(tree);
            let errors: Vec<_> = if self.validator.is_valid(subject.at(id)) {
                Vec::new()
            } else {
                self.validator.iter_errors(subject.at(id)).collect()
            };
            subject.check_limits()?;
            Ok(explain::violations(&errors, tree, id, &self.registry))
        })
    }
}
