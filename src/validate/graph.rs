//! Questions about a schema's own text, which follow its references.

use foldhash::{HashMap, HashSet};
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

    fn address(&self) -> *const Value {
        self.contents
    }

    fn enter(&self, contents: &'r Value) -> Self {
        let inner = self.resolver.in_subresource(self.draft.create_resource_ref(contents));
        Self { contents, resolver: inner.unwrap_or_else(|_| self.resolver.clone()), ..*self }
    }

    pub fn reference(&self) -> Option<&'r str> {
        self.contents.get("$ref")?.as_str()
    }

    fn target(&self) -> Option<Self> {
        let (contents, resolver, draft) = self.resolver.lookup(self.reference()?).ok()?.into_inner();
        Some(Self { contents, resolver, draft })
    }

    /// Before draft 2019-09, a `$ref` hides what stands beside it.
    fn has_own_keywords(&self) -> bool {
        self.reference().is_none() || !matches!(self.draft, Draft::Draft4 | Draft::Draft6 | Draft::Draft7)
    }

    /// The target of `$ref`, and the schemas under `keywords`, each of which holds one or a list.
    fn applied(&self, keywords: &[&str]) -> Vec<Self> {
        let held =
            keywords.iter().filter(|_| self.has_own_keywords()).filter_map(|name| self.contents.get(name));
        let schemas = held.flat_map(|held| held.as_array().map_or(std::slice::from_ref(held), Vec::as_slice));
        schemas.map(|contents| self.enter(contents)).chain(self.target()).collect()
    }

    /// Each schema that `next` leads to, this one first.
    fn reach(self, next: impl Fn(&Self) -> Vec<Self>) -> Vec<Self> {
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

    /// Whether a sequence is sure to be valid if each run of its items is, as a sequence of its own.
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

    /// A schema whose `$ref` leads back to it with the same value, whatever that value is.
    pub fn find_endless_loop(self) -> Option<Self> {
        let always_applied = |schema: &Self| {
            let first_alternative = schema.contents.pointer("/anyOf/0").filter(|_| schema.has_own_keywords());
            let mut applied = schema.applied(&["allOf", "oneOf", "not", "if"]);
            applied.extend(first_alternative.map(|contents| schema.enter(contents)));
            applied
        };
        // For each schema met, whether the search is still inside it.
        let mut is_open = HashMap::<*const Value, bool>::default();
        for start in self.reach(Self::used) {
            let mut stack = vec![(None::<Self>, vec![start])];
            while let Some((current, pending)) = stack.last_mut() {
                let Some(next) = pending.pop() else {
                    is_open.extend(current.as_ref().map(|schema| (schema.address(), false)));
                    stack.pop();
                    continue;
                };
                match is_open.get(&next.address()) {
                    Some(true) => return current.take(),
                    Some(false) => {}
                    None => {
                        is_open.insert(next.address(), true);
                        let applied = always_applied(&next);
                        stack.push((Some(next), applied));
                    }
                }
            }
        }
        None
    }

    /// The schemas that this one applies to its value or to a part of it. A definition is none of them.
    fn used(&self) -> Vec<Self> {
        let tables =
            ["definitions", "$defs"].into_iter().filter_map(|name| self.contents.get(name)?.as_object());
        let defined: HashSet<*const Value> =
            tables.flat_map(|table| table.values()).map(std::ptr::from_ref).collect();
        let inner = self.draft.subresources_of(self.contents).filter(|_| self.has_own_keywords());
        let used = inner.filter(|&contents| !defined.contains(&std::ptr::from_ref(contents)));
        used.map(|contents| self.enter(contents)).chain(self.target()).collect()
    }
}
