//! What the server does to a resource before it checks it: unknown fields and nulls go, and defaults come.

use serde_json::{Map, Value};

use super::kind::SchemaOrigin;
use super::violations::{ValuePath, Violations};
use crate::runtime::stack::deeper;
use crate::text::{nearest, quoted};

/// The schema of a value that has none. Each keyword of it is null.
static NO_SCHEMA: Value = Value::Null;

/// The rewritten schemas of one file.
#[derive(Clone, Copy)]
pub struct Schemas<'a> {
    pub document: &'a Value,
    pub provenance: SchemaOrigin,
}

impl<'a> Schemas<'a> {
    /// Follows a reference, which OpenAPI 3 wraps in an `allOf`.
    fn resolve(self, schema: &'a Value) -> &'a Value {
        let reference = schema["$ref"].as_str().or_else(|| schema["allOf"][0]["$ref"].as_str());
        reference.and_then(|reference| self.document.pointer(reference.strip_prefix('#')?)).unwrap_or(schema)
    }

    /// `None` for an unknown field.
    pub fn field(self, mapping: &'a Value, name: &str) -> Option<&'a Value> {
        let others = || mapping.get("additionalProperties").filter(|others| **others != false);
        mapping["properties"].get(name).or_else(others).map(|schema| self.resolve(schema))
    }

    pub fn item(self, sequence: &'a Value) -> &'a Value {
        sequence.get("items").map_or(&NO_SCHEMA, |schema| self.resolve(schema))
    }

    fn default_of(self, schema: &Value) -> Option<Value> {
        schema
            .get("default")
            .filter(|_| matches!(self.provenance, SchemaOrigin::Custom | SchemaOrigin::Unpruned))
            .cloned()
    }

    /// What a null in a sequence becomes. Go decodes one of a built-in kind as an empty value.
    fn null_item(self, schema: &Value) -> Value {
        match schema["type"].as_str().filter(|_| self.provenance == SchemaOrigin::BuiltIn) {
            Some("string") => "".into(),
            Some("integer") => 0.into(),
            Some("object") => Map::new().into(),
            _ => self.default_of(schema).unwrap_or_default(),
        }
    }

    /// Each unknown field is a violation, as under kubectl's strict validation.
    pub fn prune_and_default(self, schema: &'a Value, resource: &mut Value, violations: &mut Violations<'_>) {
        Pruner { schemas: self, violations }.value(schema, resource, &ValuePath::Root, false);
    }
}

struct Pruner<'a, 'c, 't> {
    schemas: Schemas<'a>,
    violations: &'c mut Violations<'t>,
}

impl<'a> Pruner<'a, '_, '_> {
    /// A sequence that preserves unknown fields does so for its items, which are then `is_preserved`.
    fn value(&mut self, schema: &'a Value, value: &mut Value, path: &ValuePath<'_>, is_preserved: bool) {
        let is_preserved = is_preserved || schema["x-kubernetes-preserve-unknown-fields"] == true;
        // The wrong type is the one thing to say of such a value.
        let may_be = |found: &str| match &schema["type"] {
            Value::Null => true,
            Value::Array(types) => types.iter().any(|wanted| wanted == found),
            wanted => wanted == found,
        };
        match value {
            Value::Object(fields) if may_be("object") => {
                let is_closed = match self.schemas.provenance {
                    SchemaOrigin::Custom => true,
                    SchemaOrigin::Unpruned => false,
                    SchemaOrigin::Abridged | SchemaOrigin::BuiltIn => schema.get("properties").is_some(),
                };
                deeper(|| self.mapping(schema, fields, path, is_closed && !is_preserved));
            }
            Value::Array(items) if may_be("array") => {
                let schema = self.schemas.item(schema);
                for (at, item) in items.iter_mut().enumerate() {
                    if item.is_null() && schema["nullable"] != true {
                        *item = self.schemas.null_item(schema);
                    }
                    deeper(|| self.value(schema, item, &path.index(at), is_preserved));
                }
            }
            _ => {}
        }
    }

    fn mapping(
        &mut self,
        schema: &'a Value,
        fields: &mut Map<String, Value>,
        path: &ValuePath<'_>,
        is_closed: bool,
    ) {
        let schemas = self.schemas;
        let properties = || schema["properties"].as_object().into_iter().flatten();
        if is_closed {
            let unknown = fields.keys().filter(|name| schemas.field(schema, name).is_none());
            for name in unknown.cloned().collect::<Vec<_>>() {
                let unused = properties()
                    .map(|(known, _)| known.as_str())
                    .filter(|known| !fields.contains_key(*known));
                self.unknown_field(&path.key(&name), &name, unused);
                fields.remove(&name);
            }
        }
        fields.retain(|name, value| {
            // To the code of a built-in kind, an empty string is no choice made.
            if schemas.provenance == SchemaOrigin::BuiltIn && *value == "" {
                return schemas.field(schema, name).is_none_or(|own| own["enum"].is_null());
            }
            let own = value.is_null().then(|| schemas.field(schema, name)).flatten();
            let Some(own) = own.filter(|own| own.is_object() && own["nullable"] != true) else { return true };
            *value = schemas.default_of(own).unwrap_or_default();
            !value.is_null()
        });
        for (name, default) in properties().filter_map(|(name, own)| Some((name, schemas.default_of(own)?))) {
            fields.entry(name).or_insert(default);
        }
        for (name, value) in fields {
            if let Some(own) = schemas.field(schema, name) {
                self.value(own, value, &path.key(name), false);
            }
        }
    }

    fn unknown_field<'k>(&mut self, path: &ValuePath<'_>, name: &str, unused: impl Iterator<Item = &'k str>) {
        let locator = &self.violations.locator;
        let written = locator.find(&path.pointer()).key.map(|key| locator.tree.data(key));
        let retyped = written
            .filter(|key| key.key_text() != name && super::key_name(*key).is_some_and(|own| own == name));
        let nearest = nearest(name, unused).filter(|_| retyped.is_none());
        let advice = match (retyped, nearest) {
            (Some(key), _) => {
                format!(", which is how Kubernetes reads {}; quote it", quoted(&key.key_text()))
            }
            (None, Some(nearest)) => format!("; did you mean {}?", quoted(nearest)),
            (None, None) => String::new(),
        };
        self.violations.at_key(path, format!("unknown key {}{advice}", quoted(name)));
        nearest.inspect(|right| self.violations.respell_key(path, right));
    }
}
