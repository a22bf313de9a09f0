//! Schemas by `apiVersion` and `kind`, from CustomResourceDefinitions or the API server's OpenAPI document.
//!
//! Kubernetes has a dialect of its own, and a server that does more than the schema says. Each
//! definition is rewritten as draft 7 with those rules spelt out, and compiled when it is first needed.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use jsonschema::{Draft, PatternSyntax, Registry};
use serde_json::{Map, Value, json};

use super::instance::to_json;
use super::{Schema, SchemaFile, go_pattern};
use crate::document::{Data, NodeId, ROOT, Tree};
use crate::error::{Error, Result};
use crate::stack::{deeper, with_room};

/// Under the crate's own scheme, `json-schema:`, an error would not say which schema it is from.
const URI: &str = "fy-tool://kubernetes/definitions";
const OPENAPI_TABLES: [&str; 2] = ["/definitions", "/components/schemas"];
/// The formats that mean the same to Kubernetes and to JSON Schema.
const FORMATS: [&str; 4] = ["date", "date-time", "ipv4", "ipv6"];

/// An `apiVersion` and a `kind`.
type TypeMeta = (String, String);

type Compiled = OnceLock<Result<Arc<Schema>, String>>;

pub struct Kinds {
    registry: Arc<Registry<'static>>,
    /// Each with the pointer to its definition.
    schemas: HashMap<TypeMeta, (String, Compiled)>,
}

fn text_under(data: Data<'_>, key: &str) -> Option<String> {
    data.get(key).filter(|value| value.kind().is_scalar()).map(|value| value.text().into_owned())
}

/// The resources of a document, each with its path: the items of a `List`, or else the document itself.
pub fn resources_of(tree: Tree<'_>) -> Vec<(String, NodeId)> {
    let root = tree.data(ROOT);
    let is_list =
        text_under(root, "kind").is_some_and(|kind| kind == "List" || kind == "CustomResourceDefinitionList");
    match root.get("items").filter(|_| is_list) {
        Some(items) => {
            tree.children(items.id).enumerate().map(|(at, id)| (format!("/items/{at}"), id)).collect()
        }
        None => vec![(String::new(), ROOT)],
    }
}

impl Kinds {
    /// `None` if the file is an ordinary schema.
    pub fn of(file: &SchemaFile) -> Result<Option<Self>> {
        with_room(|| {
            let (mut custom, mut pointers) = (Map::new(), Vec::new());
            for (tree, id) in
                file.trees().flat_map(|tree| resources_of(tree).into_iter().map(move |(_, id)| (tree, id)))
            {
                if text_under(tree.data(id), "kind").is_some_and(|kind| kind == "CustomResourceDefinition") {
                    for (type_meta, schema) in custom_resources(&to_json(tree, id)?) {
                        pointers.push((type_meta, format!("/definitions/{}", custom.len())));
                        custom.insert(custom.len().to_string(), schema);
                    }
                }
            }
            let is_openapi =
                |tree: Tree<'_>| ["swagger", "openapi"].iter().any(|key| tree.data(ROOT).get(key).is_some());
            let mut document = json!({"definitions": custom});
            if pointers.is_empty() && file.only_tree().is_ok_and(is_openapi) {
                document = file.to_json()?;
                pointers = built_in_resources(&mut document);
            }
            if pointers.is_empty() {
                return Ok(None);
            }
            let registry =
                Registry::new().draft(Draft::Draft7).add(URI, Draft::Draft7.create_resource(document));
            let registry = registry
                .and_then(|builder| builder.prepare())
                .map_err(|error| file.locate(Error::new(format!("bad schema: {error}"))))?;
            let schemas =
                pointers.into_iter().map(|(type_meta, pointer)| (type_meta, (pointer, OnceLock::new())));
            Ok(Some(Self { registry: Arc::new(registry), schemas: schemas.collect() }))
        })
    }

    /// `None` if the resource is of another kind.
    pub fn schema_for(&self, resource: Data<'_>) -> Option<Result<Arc<Schema>>> {
        let type_meta = (text_under(resource, "apiVersion")?, text_under(resource, "kind")?);
        let (pointer, compiled) = self.schemas.get(&type_meta)?;
        let compile = || {
            let schema = Schema::within(
                Arc::clone(&self.registry),
                &format!("{URI}#{pointer}"),
                PatternSyntax::Engine,
            );
            schema.map(Arc::new).map_err(|error| {
                format!(
                    "bad schema for {}: {}: {}",
                    type_meta.1,
                    error.instance_path(),
                    error.masked_with("this")
                )
            })
        };
        let schema = compiled.get_or_init(|| with_room(compile)).clone();
        Some(schema.map_err(|message| resource.tree.error(resource.id, message)))
    }
}

fn type_meta(group: &Value, version: &Value, kind: &Value) -> Option<TypeMeta> {
    let (group, version) = (group.as_str()?, version.as_str()?);
    let api_version = if group.is_empty() { version.to_owned() } else { format!("{group}/{version}") };
    Some((api_version, kind.as_str()?.to_owned()))
}

/// The schema of each version of a CustomResourceDefinition. In v1beta1, one may serve them all.
fn custom_resources(definition: &Value) -> Vec<(TypeMeta, Value)> {
    let spec = &definition["spec"];
    let only_version = [json!({"name": spec["version"]})];
    let versions = spec["versions"].as_array().map_or(&only_version[..], Vec::as_slice);
    let of_version = |version: &Value| {
        let mut schema = version.get("schema").or(spec.get("validation"))?.get("openAPIV3Schema")?.clone();
        schema.as_object_mut()?.insert("x-kubernetes-embedded-resource".to_owned(), true.into());
        let prunes = definition["apiVersion"] != "apiextensions.k8s.io/v1beta1"
            || spec["preserveUnknownFields"] == false;
        rewrite(&mut schema, if prunes { Role::Custom } else { Role::Constraint });
        Some((type_meta(&spec["group"], &version["name"], &spec["names"]["kind"])?, schema))
    };
    versions.iter().filter_map(of_version).collect()
}

/// Rewrites the definitions of an OpenAPI document. Returns the pointer to each kind.
fn built_in_resources(document: &mut Value) -> Vec<(TypeMeta, String)> {
    let mut pointers = Vec::new();
    for table in OPENAPI_TABLES {
        for (name, schema) in document.pointer_mut(table).and_then(Value::as_object_mut).into_iter().flatten()
        {
            let kinds = schema["x-kubernetes-group-version-kind"].as_array().into_iter().flatten();
            let kinds = kinds.filter_map(|kind| type_meta(&kind["group"], &kind["version"], &kind["kind"]));
            pointers.extend(kinds.map(|type_meta| (type_meta, format!("{table}/{name}"))));
            if name.ends_with(".resource.Quantity") {
                *schema = json!({"type": ["string", "number"]});
            }
            rewrite(schema, Role::BuiltIn);
        }
    }
    pointers
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// A mapping has only the keys that its schema names, or any if it names none.
    BuiltIn,
    /// A mapping has only the keys that its schema names, and defaults are filled in before the check.
    Custom,
    /// The schema only adds demands, as a branch of `anyOf` does.
    Constraint,
}

fn rewrite(schema: &mut Value, role: Role) {
    let Some(keywords) = schema.as_object_mut() else { return };
    for (name, value) in keywords.iter_mut() {
        let (inner, role): (Vec<&mut Value>, _) = match (name.as_str(), value) {
            ("properties", Value::Object(properties)) => (properties.values_mut().collect(), role),
            ("allOf" | "anyOf" | "oneOf", Value::Array(branches)) => {
                (branches.iter_mut().collect(), Role::Constraint)
            }
            ("items" | "additionalProperties", inner) => (vec![inner], role),
            ("not", inner) => (vec![inner], Role::Constraint),
            _ => continue,
        };
        inner.into_iter().for_each(|inner| deeper(|| rewrite(inner, role)));
    }
    rewrite_scalar_rules(keywords);
    if role != Role::Constraint {
        rewrite_mapping_rules(keywords, role);
    }
    if keywords.remove("nullable") == Some(true.into()) {
        allow_null(schema);
    }
}

fn is_set(keywords: &Map<String, Value>, name: &str) -> bool {
    keywords.get(name).is_some_and(|value| *value == true)
}

fn rewrite_scalar_rules(keywords: &mut Map<String, Value>) {
    let format = keywords.remove("format").unwrap_or_default();
    if is_set(keywords, "x-kubernetes-int-or-string") || format == "int-or-string" {
        keywords.insert("type".to_owned(), json!(["integer", "string"]));
    } else if FORMATS.iter().any(|known| format == *known) {
        keywords.insert("format".to_owned(), format);
    }
    if let Some(Value::String(pattern)) = keywords.get_mut("pattern") {
        *pattern = go_pattern::translate(pattern);
    }
    for (flag, bound) in [("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")] {
        if keywords.get(flag).is_some_and(Value::is_boolean)
            && keywords.remove(flag) == Some(true.into())
            && let Some(limit) = keywords.remove(bound)
        {
            keywords.insert(flag.to_owned(), limit);
        }
    }
    if keywords.get("x-kubernetes-list-type").is_some_and(|kind| kind == "set") {
        keywords.insert("uniqueItems".to_owned(), true.into());
    }
}

fn rewrite_mapping_rules(keywords: &mut Map<String, Value>, role: Role) {
    let is_resource = is_set(keywords, "x-kubernetes-embedded-resource");
    let is_mapping = keywords.contains_key("properties")
        || is_resource
        || (role == Role::Custom && keywords.get("type").is_some_and(|kind| kind == "object"));
    if !is_mapping {
        return;
    }
    if !is_set(keywords, "x-kubernetes-preserve-unknown-fields") {
        keywords.entry("additionalProperties").or_insert(false.into());
    }
    let mut required =
        keywords.remove("required").and_then(|keys| keys.as_array().cloned()).unwrap_or_default();
    if let Some(properties) = keywords.entry("properties").or_insert(json!({})).as_object_mut() {
        let default_of = |key: &Value| {
            let schema = properties.get(key.as_str()?)?;
            schema.get("else").unwrap_or(schema).get("default")
        };
        required.retain(|key| role != Role::Custom || default_of(key).is_none());
        if is_resource {
            add_resource_keys(properties);
        }
        // The server drops a null, such as `creationTimestamp: null`, before it checks anything.
        let optional = properties.iter_mut().filter(|(name, _)| !required.iter().any(|key| key == *name));
        optional.for_each(|(_, schema)| allow_null(schema));
    }
    keywords.insert("required".to_owned(), required.into());
}

/// Every resource has these keys, whatever its definition says.
fn add_resource_keys(properties: &mut Map<String, Value>) {
    let (text, labels) = (
        json!({"type": "string"}),
        json!({"type": "object", "additionalProperties": {"type": ["string", "null"]}}),
    );
    let mut metadata = json!({"type": "object", "properties": {
        "name": text, "generateName": text, "namespace": text, "uid": text, "resourceVersion": text, "selfLink": text,
        "labels": labels, "annotations": labels, "finalizers": {"type": "array", "items": text},
        "generation": {}, "creationTimestamp": {}, "deletionTimestamp": {}, "deletionGracePeriodSeconds": {},
        "ownerReferences": {"type": "array"}, "managedFields": {"type": "array"},
    }});
    // A definition may only narrow the two names.
    for name in ["name", "generateName"] {
        if let Some(own) = properties.get("metadata").and_then(|own| own.get("properties")?.get(name)) {
            metadata["properties"][name] = own.clone();
        }
    }
    rewrite(&mut metadata, Role::BuiltIn);
    properties.insert("metadata".to_owned(), metadata);
    for name in ["apiVersion", "kind"] {
        properties.entry(name).or_insert_with(|| text.clone());
    }
}

/// Unlike one more type, this keeps null out of the messages.
fn allow_null(schema: &mut Value) {
    *schema = Value::from_iter([("if", json!({"type": "null"})), ("else", schema.take())]);
}
