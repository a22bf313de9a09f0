//! Definitions and a resource in, and out what the Kubernetes API server would say to creating it.
//!
//! `definitions` finds the schema of each kind and `dialect` rewrites it as draft 7. `manifest` reads
//! a resource as kubectl does, and `admission` takes it through the server's steps.

mod admission;
mod definitions;
mod dialect;
mod formats;
mod go_url;
mod kind;
mod manifest;
mod metadata;
mod names;
mod pruning;
mod rules;
mod violations;

use std::collections::BTreeMap;

use admission::Admission;
use kind::{Definition, TypeMeta};
#[cfg(feature = "cli")]
pub use manifest::resources_of;
pub use manifest::{Resource, key_name};
use rules::CelRules;

use super::{SchemaFile, wording};
use crate::document::{NodeId, Tree};
use crate::runtime::stack::with_room;
use crate::text::{Diagnostic, Error, Result, quoted};

/// The kinds that a server would know. Any number of threads can use them.
pub struct Kinds {
    /// By kind, and then by `apiVersion`.
    definitions: BTreeMap<String, BTreeMap<String, Definition>>,
    rules: CelRules,
}

/// What a resource of a known kind has to pass.
pub enum KindCheck<'a> {
    Served(Admission<'a>),
    /// With what is wrong with the `apiVersion`.
    Unserved(String),
}

#[cfg_attr(not(feature = "cli"), allow(dead_code))]
impl Kinds {
    /// If `needs_every_rule`, a CEL rule that cannot be run makes its resource invalid.
    pub fn new(needs_every_rule: bool) -> Self {
        Self { definitions: BTreeMap::new(), rules: CelRules::new(needs_every_rule) }
    }

    pub fn is_empty(&self) -> bool {
        self.definitions.is_empty()
    }

    /// The `apiVersion` and the `kind` of all that are served.
    pub fn served(&self) -> impl Iterator<Item = [String; 2]> {
        let served = self.definitions.values().flat_map(BTreeMap::values).filter(|own| own.is_served);
        served.map(|own| [own.type_meta.api_version.clone(), own.type_meta.kind.clone()])
    }

    /// Returns whether the file defines any kind. Of two definitions, the later counts.
    pub fn add(&mut self, file: &SchemaFile) -> Result<bool> {
        let found = with_room(|| definitions::of(file))?;
        let has_any = !found.is_empty();
        for definition in found {
            let TypeMeta { api_version, kind } = definition.type_meta.clone();
            self.definitions.entry(kind).or_default().insert(api_version, definition);
        }
        Ok(has_any)
    }

    /// `None` if the resource is of another kind. The error is that of a bad definition.
    pub fn check_for(&self, tree: Tree<'_>, resource: &Resource) -> Option<Result<KindCheck<'_>>> {
        let TypeMeta { api_version, kind } = &resource.type_meta;
        let versions = self.definitions.get(kind)?;
        if let Some(definition) = versions.get(api_version).filter(|definition| definition.is_served) {
            let admission = Admission::new(definition, &self.rules).map(KindCheck::Served);
            return Some(
                admission.map_err(|why| tree.error(resource.id, format!("bad schema for {kind}: {why}"))),
            );
        }
        let related = || versions.iter().filter(|(_, own)| own.is_meant_by(api_version));
        related().next()?;
        let served: Vec<_> = related().filter(|(_, own)| own.is_served).map(|(known, _)| known).collect();
        let problem = match api_version.as_str() {
            "" => "the key `apiVersion` is missing".to_owned(),
            known if versions.contains_key(known) => format!("{} of {kind} is not served", quoted(known)),
            unknown => format!("there is no {kind} in {}", quoted(unknown)),
        };
        let advice =
            if served.is_empty() { String::new() } else { format!("; use {}", wording::keys(&served, "or")) };
        Some(Ok(KindCheck::Unserved(problem + &advice)))
    }

    /// A warning for each CEL rule that applied to a resource so far, and could not be run.
    pub fn rules_not_run(&self) -> Vec<Error> {
        self.rules.not_run()
    }
}

#[cfg_attr(not(feature = "cli"), allow(dead_code))]
impl KindCheck<'_> {
    #[cfg(feature = "cli")]
    pub fn guide(&self) -> super::Guide<'_> {
        super::Guide::of(if let Self::Served(admission) = self { admission.subschema() } else { None })
    }

    /// The violations under `id`, in the order of the text. The tree must have passed [`Tree::check_data_and_alias_limit`].
    pub fn violations(&self, tree: Tree<'_>, id: NodeId) -> Result<Vec<Diagnostic>> {
        match self {
            Self::Served(admission) => with_room(|| admission.violations(tree, id)),
            Self::Unserved(message) => {
                let mut violations = violations::Violations::new(tree, id);
                violations.at_value(&violations::ValuePath::Root.key("apiVersion"), message.clone());
                Ok(violations.into_sorted())
            }
        }
    }
}
