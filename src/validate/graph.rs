//! From a schema to the subschemas and the keys that it names, following its references.

use foldhash::HashSet;
use jsonschema::{Draft, Registry, Uri};
use referencing::Resolver;
use serde_json::Value;

/// A schema, with what it takes to resolve its `$ref`.
#[derive(Clone)]
pub struct Subschema<'r> {
    pub contents: &'r Value,
    resolver: Resolver<'r>,
    draft: Draft,
}

impl<'r> Subschema<'r> {
    pub fn at(registry: &'r Registry<'_>, uri: &str) -> Option<Self> {
        let base: Uri<String> = referencing::uri::from_str(uri.split('#').next()?).ok()?;
        let (contents, resolver, draft) = registry.resolver(base).lookup(uri).ok()?.into_inner();
        Some(Self { contents, resolver, draft })
    }

    pub fn address(&self) -> *const Value {
        self.contents
    }

    pub fn enter(&self, contents: &'r Value) -> Self {
        let inner = self.resolver.in_subresource(self.draft.create_resource_ref(contents));
        Self { contents, resolver: inner.unwrap_or_else(|_| self.resolver.clone()), ..*self }
    }

    pub fn reference(&self) -> Option<&'r str> {
        self.contents.get("$ref")?.as_str()
    }

    pub fn dynamic_reference(&self) -> Option<&'r str> {
        self.contents.get("$dynamicRef").or_else(|| self.contents.get("$recursiveRef"))?.as_str()
    }

    /// For a dynamic reference, this is where the search for its anchor starts.
    fn target(&self) -> Option<Self> {
        let link = self.reference().or_else(|| self.dynamic_reference())?;
        let (contents, resolver, draft) = self.resolver.lookup(link).ok()?.into_inner();
        Some(Self { contents, resolver, draft })
    }

    /// Before draft 2019-09, a `$ref` hides what stands beside it.
    pub fn has_own_keywords(&self) -> bool {
        self.reference().is_none() || !matches!(self.draft, Draft::Draft4 | Draft::Draft6 | Draft::Draft7)
    }

    /// The target of `$ref`, and the schemas under `keywords`, each of which holds one or a list.
    pub fn applied(&self, keywords: &[&str]) -> Vec<Self> {
        keywords.iter().flat_map(|keyword| self.held(keyword)).chain(self.target()).collect()
    }

    /// The schema, or each of the list, under a keyword.
    pub fn held(&self, keyword: &str) -> Vec<Self> {
        let held = self.contents.get(keyword).filter(|_| self.has_own_keywords());
        let schemas =
            held.map_or(&[][..], |held| held.as_array().map_or(std::slice::from_ref(held), Vec::as_slice));
        schemas.iter().map(|contents| self.enter(contents)).collect()
    }

    /// The schemas of a keyword that holds a table, with their names.
    #[cfg(feature = "cli")]
    pub fn named(&self, keyword: &str) -> impl Iterator<Item = (&'r str, Self)> {
        let table = self.contents.get(keyword).and_then(Value::as_object).into_iter().flatten();
        table.map(|(name, contents)| (name.as_str(), self.enter(contents)))
    }

    /// The URI of the resource that it is in, and the steps to it from there.
    #[cfg(feature = "cli")]
    pub fn location(&self) -> Option<(String, Vec<String>)> {
        fn steps_back(from: &Value, wanted: *const Value) -> Option<Vec<String>> {
            let through = |child: &Value, step: &dyn ToString| {
                let mut steps = crate::runtime::stack::deeper(|| steps_back(child, wanted))?;
                steps.push(step.to_string());
                Some(steps)
            };
            match from {
                _ if std::ptr::eq(from, wanted) => Some(Vec::new()),
                Value::Object(entries) => entries.iter().find_map(|(key, child)| through(child, key)),
                Value::Array(items) => items.iter().enumerate().find_map(|(at, child)| through(child, &at)),
                _ => None,
            }
        }
        let steps = steps_back(self.resolver.lookup("#").ok()?.contents(), self.address())?;
        Some((self.resolver.base_uri().as_str().to_owned(), steps.into_iter().rev().collect()))
    }

    /// Each schema that `next` leads to, this one first.
    pub fn reach(self, next: impl Fn(&Self) -> Vec<Self>) -> Vec<Self> {
        let (mut seen, mut reached, mut done) = (HashSet::from_iter([self.address()]), vec![self], 0);
        while let Some(more) = reached.get(done).map(&next) {
            reached.extend(more.into_iter().filter(|schema| seen.insert(schema.address())));
            done += 1;
        }
        reached
    }

    /// The keys under `properties` alone.
    pub fn own_keys(&self) -> impl Iterator<Item = &'r str> + use<'r> {
        let properties = self.contents.get("properties").and_then(Value::as_object).into_iter().flatten();
        properties.filter(|(_, schema)| **schema != false).map(|(name, _)| name.as_str())
    }

    pub fn key_patterns(&self) -> impl Iterator<Item = &'r String> + use<'r> {
        self.contents
            .get("patternProperties")
            .and_then(Value::as_object)
            .into_iter()
            .flat_map(|table| table.keys())
    }

    /// The keys that this schema names for a mapping, itself or through any branch.
    pub fn all_keys(self) -> Vec<&'r str> {
        let in_place = self.reach(|schema| schema.applied(&["allOf", "anyOf", "oneOf", "then", "else"]));
        in_place.iter().flat_map(Self::own_keys).collect()
    }

    /// Whether a sequence is sure to be valid if each batch of its items is, as a sequence of its own.
    pub fn judges_items_apart(self) -> bool {
        const HARMLESS: [&str; 10] = [
            "$schema",
            "$id",
            "id",
            "$defs",
            "definitions",
            "$comment",
            "title",
            "description",
            "type",
            "minItems",
        ];
        self.reach(|schema| schema.applied(&[])).iter().all(|schema| {
            let is_harmless = |(name, value): (&String, &Value)| match name.as_str() {
                "items" => !value.is_array(),
                "$ref" => {
                    schema.reference().is_some_and(|link| link.starts_with('#')) && schema.target().is_some()
                }
                name => HARMLESS.contains(&name),
            };
            schema.contents.as_object().is_some_and(|keywords| keywords.iter().all(is_harmless))
        })
    }

    /// The schemas that this one applies to its value or to a part of it. A definition is none of them.
    pub fn used(&self) -> Vec<Self> {
        let tables =
            ["definitions", "$defs"].into_iter().filter_map(|name| self.contents.get(name)?.as_object());
        let defined: HashSet<*const Value> =
            tables.flat_map(|table| table.values()).map(std::ptr::from_ref).collect();
        let inner = self.draft.subresources_of(self.contents).filter(|_| self.has_own_keywords());
        let used = inner.filter(|&contents| !defined.contains(&std::ptr::from_ref(contents)));
        used.map(|contents| self.enter(contents)).chain(self.target()).collect()
    }
}
