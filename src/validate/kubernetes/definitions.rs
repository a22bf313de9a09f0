//! From CustomResourceDefinitions, or the API server's OpenAPI document, to the definition of each kind.

use std::sync::{Arc, OnceLock};

use jsonschema::{Draft, Registry};
use serde_json::{Map, Value, json};

use super::kind::{Definition, SchemaOrigin, TypeMeta, URI};
use super::{dialect, formats, manifest};
use crate::document::{ROOT, Tree};
use crate::text::{Error, Result};
use crate::validate::SchemaFile;

const KINDS: &str = "x-kubernetes-group-version-kind";
const OPENAPI_TABLES: [&str; 2] = ["/definitions", "/components/schemas"];
/// How the names of the server's own kinds start in its OpenAPI document.
const BUILT_IN_PACKAGES: [&str; 4] =
    ["io.k8s.api.", "io.k8s.apimachinery.", "io.k8s.apiextensions-apiserver.", "io.k8s.kube-aggregator."];

/// A definition before its file is complete.
struct PendingDefinition {
    type_meta: TypeMeta,
    provenance: SchemaOrigin,
    pointer: String,
    /// The fields of its CustomResourceDefinition that bear on it.
    settings: Value,
}

/// Empty if the file is an ordinary schema.
pub fn of(file: &SchemaFile) -> Result<Vec<Definition>> {
    let (mut schemas, mut entries) = (Map::new(), Vec::new());
    for tree in file.trees() {
        for resource in manifest::resources_of(tree) {
            if resource.type_meta.kind == "CustomResourceDefinition" {
                let definition = manifest::to_json(tree.data(resource.id))
                    .map_err(|error| file.locate(Error::new(format!("bad schema: {}", error.message()))))?;
                let api_version = &resource.type_meta.api_version;
                entries.extend(custom_kinds(api_version, &definition["spec"], &mut schemas));
            }
        }
    }
    let is_openapi =
        |tree: Tree<'_>| ["swagger", "openapi"].iter().any(|key| tree.data(ROOT).get(key).is_some());
    let mut document = Value::from_iter([("definitions", schemas)]);
    if entries.is_empty() && file.only_tree().is_ok_and(is_openapi) {
        document = file.to_json()?;
        entries = published_kinds(&mut document);
    }
    if entries.is_empty() {
        return Ok(Vec::new());
    }
    let registry = Registry::new()
        .draft(Draft::Draft7)
        .add(URI, Draft::Draft7.create_resource(document))
        .and_then(|builder| builder.prepare())
        .map_err(|error| file.locate(Error::new(format!("bad schema: {error}"))))?;
    let registry = Arc::new(registry);
    let definition = |PendingDefinition { type_meta, provenance, pointer, settings }| Definition {
        type_meta,
        provenance,
        is_served: settings["served"] != false,
        is_cluster_scoped: settings["scope"] == "Cluster",
        subresources: settings["subresources"].clone(),
        registry: Arc::clone(&registry),
        pointer,
        validator: OnceLock::new(),
    };
    Ok(entries.into_iter().map(definition).collect())
}

fn type_meta(group: &Value, version: &Value, kind: &Value) -> Option<TypeMeta> {
    let (group, version) = (group.as_str()?, version.as_str()?);
    let api_version = if group.is_empty() { version.to_owned() } else { format!("{group}/{version}") };
    Some(TypeMeta { api_version, kind: kind.as_str()?.to_owned() })
}

/// Adds the schema of each version to `schemas`. In v1beta1, one may serve them all, or there may be none.
fn custom_kinds(api_version: &str, spec: &Value, schemas: &mut Map<String, Value>) -> Vec<PendingDefinition> {
    let prunes = api_version != "apiextensions.k8s.io/v1beta1" || spec["preserveUnknownFields"] == false;
    let only_version = [json!({"name": spec["version"]})];
    let versions = spec["versions"].as_array().map_or(&only_version[..], Vec::as_slice);
    let entry = |version: &Value| {
        let type_meta = type_meta(&spec["group"], &version["name"], &spec["names"]["kind"])?;
        let written = version.get("schema").unwrap_or(&spec["validation"])["openAPIV3Schema"].as_object();
        let provenance =
            if prunes && written.is_some() { SchemaOrigin::Custom } else { SchemaOrigin::Unpruned };
        let mut schema = written.cloned().unwrap_or_default().into();
        dialect::rewrite_resource(&mut schema);
        let name = schemas.len().to_string();
        let pointer = format!("/definitions/{name}");
        schemas.insert(name, schema);
        let subresources = version.get("subresources").unwrap_or(&spec["subresources"]);
        let settings =
            json!({"served": version["served"], "scope": spec["scope"], "subresources": subresources});
        Some(PendingDefinition { type_meta, provenance, pointer, settings })
    };
    versions.iter().filter_map(entry).collect()
}

/// Rewrites the schemas of an OpenAPI document, and lists the kinds among them.
fn published_kinds(document: &mut Value) -> Vec<PendingDefinition> {
    let is_abridged = document.get("swagger").is_some();
    let paths = document.get_mut("paths").map(Value::take).unwrap_or_default();
    let kinds_served = |method: &str, is_wanted: fn(&str) -> bool| -> Vec<&Value> {
        let routes = paths.as_object().into_iter().flatten().filter(|(path, _)| is_wanted(path));
        routes.map(|(_, route)| &route[method][KINDS]).collect()
    };
    let with_status = kinds_served("put", |path| path.ends_with("/status"));
    let cluster_scoped = kinds_served("post", |path| !path.contains("{namespace}"));
    let mut entries = Vec::new();
    for table in OPENAPI_TABLES {
        for (name, schema) in document.pointer_mut(table).and_then(Value::as_object_mut).into_iter().flatten()
        {
            let kinds = schema[KINDS].as_array().cloned().unwrap_or_default();
            let is_custom = !BUILT_IN_PACKAGES.iter().any(|package| name.starts_with(package))
                && kinds.iter().any(|kind| kind["group"].as_str().is_some_and(|group| group.contains('.')));
            if name.ends_with(".resource.Quantity") {
                *schema = json!({"type": ["string", "number"], "format": formats::QUANTITY_FORMAT});
            } else if is_custom {
                dialect::rewrite_resource(schema);
            } else {
                dialect::rewrite(schema);
            }
            let provenance = match is_custom {
                false => SchemaOrigin::BuiltIn,
                // The server writes a custom schema out in full. Through a reference, defaults might never end.
                true if is_abridged || has_reference(schema) => SchemaOrigin::Abridged,
                true => SchemaOrigin::Custom,
            };
            entries.extend(kinds.iter().filter_map(|kind| {
                let type_meta = type_meta(&kind["group"], &kind["version"], &kind["kind"])?;
                let settings = json!({
                    "scope": cluster_scoped.contains(&kind).then_some("Cluster"),
                    "subresources": {"status": with_status.contains(&kind).then(Map::new)},
                });
                Some(PendingDefinition {
                    type_meta,
                    provenance,
                    pointer: format!("{table}/{name}"),
                    settings,
                })
            }));
        }
    }
    entries
}

fn has_reference(schema: &Value) -> bool {
    let (fields, items) =
        (schema.as_object().into_iter().flat_map(Map::values), schema.as_array().into_iter().flatten());
    schema["$ref"].is_string() || fields.chain(items).any(has_reference)
}
