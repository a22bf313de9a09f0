//! From a JSON Schema and a document to the violations.
//!
//! The `jsonschema` crate decides what is valid, and reads the tree in place through `instance.rs`.
//! The rest of this folder finds schemas, and turns the crate's errors into what an author needs:
//!
//! ```text
//! crate:  {"run":"make","working-dir":"src"} is not valid under any of the schemas in `oneOf`
//! ours:   7:9: /steps/0/working-dir: unknown key `working-dir`; did you mean `working-directory`?
//! ```

mod batches;
mod branches;
mod branching;
mod compile;
#[cfg(feature = "cli")]
mod declared;
mod explain;
mod graph;
#[cfg(feature = "cli")]
mod guide;
mod instance;
mod kubernetes;
mod locator;
mod mismatch;
mod number;
mod paths;
mod rebase;
mod sources;
mod templates;
mod violation;
mod wording;

use std::sync::Arc;

use branching::Branching;
use instance::{Subject, Yaml};
use jsonschema::{Registry, Validator};
pub use sources::{Access, SchemaFile, uri_of};
pub use templates::add_templates;

#[cfg(feature = "cli")]
pub use self::{
    declared::{Declarations, Declared},
    guide::{Expectation, Guide},
    kubernetes::{KindCheck, Kinds, resources_of},
    paths::{normalized, repository_of},
    sources::{Download, Downloaded, Observer, is_web},
    violation::{nested_under, violation},
};
use crate::document::{NodeId, Tree};
use crate::runtime::parallel::Threads;
use crate::runtime::stack::with_room;
use crate::text::{Diagnostic, Result};

/// A compiled schema, which any number of threads can use.
pub struct CompiledSchema {
    validator: Validator<Yaml>,
    /// The schema's own text, in which messages look up what would have been right.
    registry: Arc<Registry<'static>>,
    /// Where the schema is in `registry`.
    uri: String,
    branching: Branching,
    /// The conditions that a [`Guide`] has asked about, by their addresses.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    parts: std::sync::Mutex<foldhash::HashMap<usize, Option<Self>>>,
}

impl CompiledSchema {
    /// Fails if the schema leads back to itself without end on a value under `id`, which the validator would let pass.
    pub fn check_ends(&self, tree: Tree<'_>, id: NodeId) -> Result<()> {
        if !self.branching.may_loop {
            return Ok(());
        }
        let subject = Subject::new(tree).watching_for_loops();
        let _ = with_room(|| self.validator.is_valid(subject.at(id)));
        subject.check_no_loop()
    }

    /// The violations under `id`, in the order of the text. The tree must have passed [`Tree::check_data_and_alias_limit`].
    pub fn violations(&self, tree: Tree<'_>, id: NodeId, threads: Threads) -> Result<Vec<Diagnostic>> {
        with_room(|| {
            if self.accepts_in_batches(tree, id, threads) {
                return Ok(Vec::new());
            }
            let subject = Subject::new(tree);
            if self.validator.is_valid(subject.at(id)) {
                return subject.check_limits().map(|()| Vec::new());
            }
            // The verdict reuses what is known of a subschema, but errors are gathered anew on each way to it.
            if self.branching.is_explosive {
                return Err(tree.error(
                    id,
                    "the document is invalid, but its schema branches in too many ways to say why",
                ));
            }
            let errors: Vec<_> = self.validator.iter_errors(subject.at(id)).collect();
            subject.check_limits()?;
            Ok(explain::violations(&errors, tree, id, &self.registry))
        })
    }
}
