//! From a resource to its violations, by the server's steps: pruning, defaults, metadata, schema, lists and rules.

use foldhash::{HashMap, HashSet};
use jsonschema::error::{TypeKind, ValidationErrorKind as Keyword};
use jsonschema::{Draft, JsonType, PatternOptions, PatternSyntax, ValidationError, Validator};
use serde_json::{Value, json};

use super::dialect::EMBEDDED_RESOURCE;
use super::kind::{Definition, SchemaOrigin, URI};
use super::pruning::Schemas;
use super::rules::CelRules;
use super::violations::{ValuePath, Violations};
use super::{formats, manifest, metadata};
use crate::document::{NodeId, Tree};
use crate::runtime::stack::{deeper, with_room};
use crate::text::{Diagnostic, Result, quoted};
use crate::validate::graph::Subschema;
use crate::validate::{explain, wording};

pub struct Admission<'a> {
    definition: &'a Definition,
    schemas: Schemas<'a>,
    schema: &'a Value,
    validator: &'a Validator,
    rules: &'a CelRules,
}

fn compile(definition: &Definition) -> Result<Validator, String> {
    let options = jsonschema::options()
        .with_draft(Draft::Draft7)
        .with_registry(&definition.registry)
        .with_pattern_options(PatternOptions::regex().syntax(PatternSyntax::Engine));
    let formats = formats::checks(definition.provenance);
    let options = formats.fold(options, |options, (name, check)| options.with_format(name, check));
    options
        .build(&json!({"$ref": format!("{URI}#{}", definition.pointer)}))
        .map_err(|error| format!("{}: {}", error.instance_path(), error.masked_with("this")))
}

impl<'a> Admission<'a> {
    /// The error says what is wrong with the definition.
    pub(super) fn new(definition: &'a Definition, rules: &'a CelRules) -> Result<Self, String> {
        let validator = definition.validator.get_or_init(|| with_room(|| compile(definition))).as_ref()?;
        let document = Subschema::at(&definition.registry, URI).map(|whole| whole.contents);
        let (document, schema) = document
            .and_then(|document| Some((document, document.pointer(&definition.pointer)?)))
            .ok_or_else(|| format!("there is nothing at {}", quoted(&definition.pointer)))?;
        let schemas = Schemas { document, provenance: definition.provenance };
        Ok(Self { definition, schemas, schema, validator, rules })
    }

    #[cfg(feature = "cli")]
    pub(super) fn subschema(&self) -> Option<Subschema<'a>> {
        Subschema::at(&self.definition.registry, &format!("{URI}#{}", self.definition.pointer))
    }

    pub(super) fn violations(&self, tree: Tree<'_>, id: NodeId) -> Result<Vec<Diagnostic>> {
        let (definition, mut violations) = (self.definition, Violations::new(tree, id));
        let mut resource = manifest::to_json(tree.data(id))?;
        self.schemas.prune_and_default(self.schema, &mut resource, &mut violations);
        let has_unknown_fields = !violations.is_empty();
        self.prepare_for_creation(&mut resource);
        let has_name = self.schema["properties"].get("metadata").is_none()
            || metadata::check_resource(&mut resource, definition, &mut violations);
        self.check_scale(&resource, &mut violations);

        let errors: Vec<_> = if self.validator.is_valid(&resource) {
            Vec::new()
        } else {
            self.validator.iter_errors(&resource).collect()
        };
        // Rules are written for data of the right shape, so the server runs them on no other.
        let runs_rules = has_name && !has_unknown_fields && !errors.iter().any(is_structural);
        let errors = without_retyped(errors, &mut violations);
        if !errors.is_empty() {
            violations.extend(explain::violations(&errors, tree, id, &definition.registry));
        }

        let rules = runs_rules.then(|| self.rules.run_on(self.schemas));
        self.each_value(self.schema, &resource, &ValuePath::Root, &mut |schema, value, path| {
            check_range(schema, value, path, &mut violations);
            if definition.provenance != SchemaOrigin::BuiltIn {
                check_list(schema, value, path, &mut violations);
            }
            if schema[EMBEDDED_RESOURCE] == true && value.is_object() {
                metadata::check_embedded(value, path, &mut violations);
            }
            if let Some(rules) = &rules {
                rules.check(schema, value, path, &mut violations);
            }
        });
        Ok(violations.into_sorted())
    }

    /// An item of a typed list gets its kind. A status that has a route of its own cannot be set here.
    fn prepare_for_creation(&self, resource: &mut Value) {
        let Some(fields) = resource.as_object_mut() else { return };
        let Definition { type_meta, subresources, .. } = self.definition;
        fields.entry("apiVersion").or_insert_with(|| type_meta.api_version.as_str().into());
        fields.entry("kind").or_insert_with(|| type_meta.kind.as_str().into());
        if subresources["status"].is_object() && self.definition.provenance != SchemaOrigin::BuiltIn {
            fields.remove("status");
        }
    }

    fn check_scale(&self, resource: &Value, violations: &mut Violations<'_>) {
        for path in ["specReplicasPath", "statusReplicasPath"] {
            let Some(path) = self.definition.subresources["scale"][path].as_str() else { continue };
            let pointer = path.replace('.', "/");
            let is_count =
                |replicas: &Value| replicas.as_u64().is_some_and(|count| i32::try_from(count).is_ok());
            if resource.pointer(&pointer).is_some_and(|replicas| !is_count(replicas)) {
                violations
                    .at_pointer(&pointer, format!("a count of replicas must be from 0 to {}", i32::MAX));
            }
        }
    }

    /// Visits each value that has a schema and is not null.
    fn each_value(
        &self,
        schema: &'a Value,
        value: &Value,
        path: &ValuePath<'_>,
        visit: &mut dyn FnMut(&'a Value, &Value, &ValuePath<'_>),
    ) {
        if value.is_null() || !schema.is_object() {
            return;
        }
        visit(schema, value, path);
        for (name, field) in value.as_object().into_iter().flatten() {
            if let Some(own) = self.schemas.field(schema, name) {
                deeper(|| self.each_value(own, field, &path.key(name), visit));
            }
        }
        for (at, item) in value.as_array().into_iter().flatten().enumerate() {
            deeper(|| self.each_value(self.schemas.item(schema), item, &path.index(at), visit));
        }
    }
}

fn is_structural(error: &ValidationError<'_>) -> bool {
    matches!(
        error.kind(),
        Keyword::Type { .. }
            | Keyword::Format { .. }
            | Keyword::Required { .. }
            | Keyword::Enum { .. }
            | Keyword::MaxLength { .. }
            | Keyword::MaxItems { .. }
            | Keyword::MaxProperties { .. }
    )
}

/// Words the errors of scalars such as `no`, which are strings to us and not to kubectl. Returns the others.
fn without_retyped<'i>(
    mut errors: Vec<ValidationError<'i>>,
    violations: &mut Violations<'_>,
) -> Vec<ValidationError<'i>> {
    let mut retyped = HashSet::default();
    for error in &errors {
        let wants_string = match error.kind() {
            Keyword::Type { kind: TypeKind::Single(wanted) } => *wanted == JsonType::String,
            Keyword::Type { kind: TypeKind::Multiple(wanted) } => wanted.contains(JsonType::String),
            _ => false,
        };
        let (pointer, locator) = (error.instance_path().as_str(), &violations.locator);
        if wants_string && let Some(text) = locator.data(&locator.find(pointer)).string() {
            let read = error.instance();
            let what = if read.is_boolean() { "boolean" } else { "number" };
            let message = format!(
                "expected a string, but Kubernetes reads {} as the {what} `{read}`; quote it",
                quoted(&text)
            );
            violations.at_pointer(pointer, message);
            retyped.insert(pointer.to_owned());
        }
    }
    errors.retain(|error| !retyped.contains(error.instance_path().as_str()));
    errors
}

fn check_range(schema: &Value, value: &Value, path: &ValuePath<'_>, violations: &mut Violations<'_>) {
    if schema["format"] == "float" && value.as_f64().is_some_and(|number| number.abs() > f32::MAX.into()) {
        violations.at_value(path, "this does not fit in a float of 32 bits".to_owned());
    }
    let is_wanted = schema["type"] == "integer" || schema["type"][0] == "integer";
    if !is_wanted || value.as_f64().is_none_or(|number| number.fract() != 0.0) {
        return;
    }
    let bits = if schema["format"] == "int32" { 32 } else { 64 };
    if value.as_i64().is_none_or(|integer| bits == 32 && i32::try_from(integer).is_err()) {
        violations.at_value(path, format!("this does not fit in an integer of {bits} bits"));
    }
}

/// The items of a set must differ, and those of a map must differ in their keys.
fn check_list(schema: &Value, value: &Value, path: &ValuePath<'_>, violations: &mut Violations<'_>) {
    let Some(items) = value.as_array() else { return };
    let Some(list_type @ ("set" | "map")) = schema["x-kubernetes-list-type"].as_str() else { return };
    let keys = schema["x-kubernetes-list-map-keys"].as_array().into_iter().flatten();
    let keys: Vec<&str> = keys.filter_map(Value::as_str).collect();
    let mut firsts = HashMap::default();
    for (at, item) in items.iter().enumerate().filter(|(_, item)| list_type == "set" || item.is_object()) {
        let identity: Vec<_> = if list_type == "set" {
            vec![Some(item)]
        } else {
            keys.iter().map(|key| item.get(key)).collect()
        };
        let first = *firsts.entry(identity).or_insert(at);
        if first != at {
            let part = if list_type == "set" {
                String::new()
            } else {
                format!("the {} of ", wording::keys(&keys, "and"))
            };
            violations.at_value(
                &path.index(at),
                format!("this repeats {part}item {first}, and the items must differ"),
            );
        }
    }
}
