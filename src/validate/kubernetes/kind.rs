//! One version of one kind of resource: what `definitions` finds, and `admission` checks against.

use std::sync::{Arc, OnceLock};

use jsonschema::{Registry, Validator};
use serde_json::Value;

/// Under the crate's own scheme, `json-schema:`, an error would not say which schema it is from.
pub const URI: &str = "fy-tool://kubernetes/definitions";

/// A part that a resource lacks is empty.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct TypeMeta {
    pub api_version: String,
    pub kind: String,
}

/// Where a schema comes from, which decides how much it says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SchemaOrigin {
    Custom,
    /// A v1beta1 definition, under which unknown fields stay.
    Unpruned,
    /// A custom kind as OpenAPI 2 shows it, without its defaults and alternatives.
    Abridged,
    /// The server checks these kinds with code. Their defaults and list types only describe it.
    BuiltIn,
}

/// One version of one kind.
pub struct Definition {
    pub type_meta: TypeMeta,
    pub provenance: SchemaOrigin,
    pub is_served: bool,
    pub is_cluster_scoped: bool,
    /// As in a CustomResourceDefinition.
    pub subresources: Value,
    /// Holds the rewritten schemas of a whole file, under [`URI`].
    pub registry: Arc<Registry<'static>>,
    /// The JSON pointer to the schema in that file.
    pub pointer: String,
    /// Compiled when it is first needed.
    pub validator: OnceLock<Result<Validator, String>>,
}

impl Definition {
    /// Whether a resource of this kind with the version `written` cannot be some other kind of the same name.
    pub fn is_meant_by(&self, written: &str) -> bool {
        let group_of = |api_version| str::split_once(api_version, '/').map_or("", |(group, _)| group);
        let own = group_of(&self.type_meta.api_version);
        // A custom group has a dot.
        let is_built_in = self.provenance == SchemaOrigin::BuiltIn && !group_of(written).contains('.');
        written.is_empty() || written == own || group_of(written) == own || is_built_in
    }
}
