//! Rewrites a schema from Kubernetes' dialect of OpenAPI into draft 7. The `x-kubernetes-` keywords stay.

use serde_json::{Map, Value, json};

use super::{formats, metadata};
use crate::go;
use crate::runtime::stack::deeper;

pub const EMBEDDED_RESOURCE: &str = "x-kubernetes-embedded-resource";
pub const INT_OR_STRING: &str = "x-kubernetes-int-or-string";

/// For the schema of a whole custom resource.
pub fn rewrite_resource(schema: &mut Value) {
    if let Some(keywords) = schema.as_object_mut() {
        add_resource_keys(keywords);
    }
    rewrite(schema);
}

pub fn rewrite(schema: &mut Value) {
    let Some(keywords) = schema.as_object_mut() else { return };
    keywords.retain(|_, value| !value.is_null());
    if is_set(keywords, EMBEDDED_RESOURCE) {
        add_resource_keys(keywords);
    }
    for (name, value) in keywords.iter_mut() {
        let inner: Vec<&mut Value> = match (name.as_str(), value) {
            ("properties", Value::Object(properties)) => properties.values_mut().collect(),
            ("allOf" | "anyOf" | "oneOf", Value::Array(branches)) => branches.iter_mut().collect(),
            ("items" | "additionalProperties" | "not", inner) => vec![inner],
            _ => continue,
        };
        inner.into_iter().for_each(|inner| deeper(|| rewrite(inner)));
    }
    rewrite_scalar_rules(keywords);
    if is_set(keywords, "nullable") {
        allow_null(keywords);
    }
}

fn is_set(keywords: &Map<String, Value>, name: &str) -> bool {
    keywords.get(name).is_some_and(|value| *value == true)
}

fn rewrite_scalar_rules(keywords: &mut Map<String, Value>) {
    for (flag, bound) in [("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")] {
        if keywords.get(flag).is_some_and(Value::is_boolean)
            && keywords.remove(flag) == Some(true.into())
            && let Some(limit) = keywords.remove(bound)
        {
            keywords.insert(flag.to_owned(), limit);
        }
    }
    let format = keywords.remove("format").unwrap_or_default();
    if is_set(keywords, INT_OR_STRING) || format == "int-or-string" {
        keywords.insert("type".to_owned(), json!(["integer", "string"]));
    }
    if let Some(known) = format.as_str().and_then(formats::known_name) {
        keywords.insert("format".to_owned(), known.into());
    }
    if let Some(Value::String(pattern)) = keywords.get_mut("pattern") {
        *pattern = go::pattern::translate(pattern);
    }
    // Go does not tell an empty list from none.
    keywords.retain(|name, value| {
        !matches!(&**name, "enum" | "allOf" | "anyOf" | "oneOf") || *value != json!([])
    });
}

/// The server asks nothing of an allowed null, except that an `enum` lists it.
fn allow_null(keywords: &mut Map<String, Value>) {
    match keywords.get_mut("type") {
        Some(Value::Array(types)) => types.push("null".into()),
        Some(only) => *only = json!([only.take(), "null"]),
        None => {}
    }
    let combinators = ["allOf", "anyOf", "oneOf", "not"].into_iter();
    let otherwise: Map<_, _> = combinators.filter_map(|name| keywords.remove_entry(name)).collect();
    if !otherwise.is_empty() {
        keywords.extend([("if".to_owned(), json!({"type": "null"})), ("else".to_owned(), otherwise.into())]);
    }
}

/// Every resource has these keys, whatever its definition says.
fn add_resource_keys(keywords: &mut Map<String, Value>) {
    let Some(properties) = keywords.entry("properties").or_insert(json!({})).as_object_mut() else { return };
    let mut standard = metadata::schema();
    if let Some(own) = properties.remove("metadata") {
        // A definition may narrow the standard fields, and can add none.
        for (name, field) in own["properties"].as_object().into_iter().flatten() {
            if let (Some(Value::Object(known)), Value::Object(narrower)) =
                (standard["properties"].get_mut(name), field)
            {
                known.extend(narrower.clone());
            }
        }
        for keyword in ["required", "x-kubernetes-validations"] {
            standard[keyword] = own[keyword].clone();
        }
    }
    properties.insert("metadata".to_owned(), standard);
    for name in ["apiVersion", "kind"] {
        properties.entry(name).or_insert(json!({"type": "string"}));
    }
}
