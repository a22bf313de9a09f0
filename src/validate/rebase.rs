//! Making the references of a schema that was redirected start from where it was found.
//!
//! The `jsonschema` crate takes the address that it asked for as a file's base, so they are made absolute first.

use jsonschema::Draft;
use serde_json::Value;

use super::SchemaFile;
use crate::runtime::stack::deeper;

/// The keywords that hold schemas by name.
const TABLES: [&str; 5] = ["properties", "patternProperties", "definitions", "$defs", "dependentSchemas"];

pub fn rebase(schema: &mut Value, file: &SchemaFile, draft: Draft) {
    let is_identified = draft.create_resource_ref(schema).id().is_some();
    let make_absolute = |link: Option<&mut Value>| {
        if let Some(Value::String(link)) = link
            && !link.starts_with('#')
            && let Some(absolute) = file.resolve(link)
        {
            *link = absolute;
        }
    };
    // An identifier is the base of all that is under it.
    if is_identified {
        return make_absolute(schema.get_mut(draft.id_keyword()));
    }
    let descend = |inner: &mut Value| deeper(|| rebase(inner, file, draft));
    match schema {
        Value::Array(items) => items.iter_mut().for_each(descend),
        Value::Object(keywords) => {
            for (name, value) in keywords {
                match (name.as_str(), value) {
                    ("$ref" | "$dynamicRef", link) => make_absolute(Some(link)),
                    ("const" | "enum", _) => {}
                    (name, Value::Object(table)) if TABLES.contains(&name) => {
                        table.values_mut().for_each(descend)
                    }
                    (_, inner) => descend(inner),
                }
            }
        }
        _ => {}
    }
}
