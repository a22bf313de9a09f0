//! From a schema and a place in a document to what may be written there, for completion and hover.
//!
//! An `if` is decided by the validator. A value that is half typed fits no branch of a `oneOf`, so of those the
//! branches are kept that it contradicts least.

use std::sync::{Arc, PoisonError};

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;

use super::CompiledSchema;
use super::branches::{WRONG_DISCRIMINATOR, WRONG_KEY};
use super::graph::Subschema;
use super::instance::{Subject, to_json};
use crate::document::{Data, NodeId, Tree};
use crate::syntax::Kind;

/// The schemas that apply to one value.
#[derive(Clone)]
pub struct Guide<'r> {
    /// Before their references and branches have been followed.
    schemas: Vec<Subschema<'r>>,
    /// What decides an `if`. Kubernetes has none.
    owner: Option<&'r CompiledSchema>,
}

/// What the schemas of a value say of it.
pub struct Expectation<'r>(Guide<'r>);

pub struct Description<'r> {
    pub text: &'r str,
    pub is_markdown: bool,
}

impl CompiledSchema {
    pub fn guide(&self) -> Guide<'_> {
        Guide { schemas: Vec::from_iter(Subschema::at(&self.registry, &self.uri)), owner: Some(self) }
    }

    /// Whether a part of this schema accepts a value. Each part is compiled when it is first asked.
    fn part_accepts(&self, part: &Subschema<'_>, data: Data<'_>) -> Option<bool> {
        let compile = || {
            let (base, steps) = part.location()?;
            let step = |name: &String| {
                format!(
                    "/{}",
                    utf8_percent_encode(&name.replace('~', "~0").replace('/', "~1"), NON_ALPHANUMERIC)
                )
            };
            Self::build(
                Arc::clone(&self.registry),
                &format!("{base}#{}", steps.iter().map(step).collect::<String>()),
                false,
            )
            .ok()
        };
        let mut parts = self.parts.lock().unwrap_or_else(PoisonError::into_inner);
        let compiled = parts.entry(part.address().addr()).or_insert_with(compile).as_ref()?;
        Some(compiled.validator.is_valid(Subject::new(data.tree).at(data.id)))
    }
}

impl<'r> Guide<'r> {
    pub(super) fn of(schema: Option<Subschema<'r>>) -> Self {
        Self { schemas: Vec::from_iter(schema), owner: None }
    }

    /// From the guide of `top` to that of `id`, which is inside it. The node `typed` is not finished, and decides nothing.
    pub fn descend(self, tree: Tree<'_>, top: NodeId, id: NodeId, typed: Option<NodeId>) -> Self {
        let way: Vec<_> =
            std::iter::successors(Some(id), |&id| tree.parent(id)).take_while(|&id| id > top).collect();
        way.into_iter().rev().fold(self, |guide, id| {
            let Some((parent, key)) = tree.parent_and_key(id) else { return guide };
            let around = guide.expectation(Some(tree.data(parent)), typed);
            match key {
                Some(key) if tree.is_merge_key(key) => around.0,
                Some(key) => around.member(&tree.data(key).key_text()),
                None => around.item(tree.children(parent).take_while(|&item| item < id).count()),
            }
        })
    }

    /// With no value, every branch counts.
    pub fn expectation(&self, value: Option<Data<'_>>, typed: Option<NodeId>) -> Expectation<'r> {
        let applied = |schema: &Subschema<'r>| {
            let mut next = schema.applied(&["allOf"]);
            for keyword in ["anyOf", "oneOf"] {
                let branches = schema.held(keyword);
                let distances: Vec<_> = branches
                    .iter()
                    .map(|branch| value.map_or(0, |value| distance(branch, value, typed)))
                    .collect();
                let nearest = branches
                    .into_iter()
                    .zip(&distances)
                    .filter(|(_, own)| Some(*own) == distances.iter().min());
                next.extend(nearest.map(|(branch, _)| branch));
            }
            for condition in schema.held("if") {
                let verdict =
                    self.owner.zip(value).and_then(|(owner, value)| owner.part_accepts(&condition, value));
                let outcomes =
                    [("then", true), ("else", false)].into_iter().filter(|&(_, own)| verdict != Some(!own));
                next.extend(outcomes.flat_map(|(keyword, _)| schema.held(keyword)));
            }
            let dependent =
                ["dependentSchemas", "dependencies"].into_iter().flat_map(|keyword| schema.named(keyword));
            next.extend(
                dependent
                    .filter(|(key, _)| value.is_some_and(|value| value.get(key).is_some()))
                    .map(|(_, own)| own),
            );
            next
        };
        let mut seen = foldhash::HashSet::default();
        let schemas = self
            .schemas
            .iter()
            .flat_map(|schema| schema.clone().reach(applied))
            .filter(|schema| seen.insert(schema.address()));
        Expectation(Self { schemas: schemas.collect(), owner: self.owner })
    }
}

/// A schema with those that always apply beside it.
fn in_place<'r>(schema: &Subschema<'r>) -> Expectation<'r> {
    Expectation(Guide { schemas: schema.clone().reach(|schema| schema.applied(&["allOf"])), owner: None })
}

/// How far what has been written is from a branch. What is missing does not count.
fn distance(branch: &Subschema<'_>, value: Data<'_>, typed: Option<NodeId>) -> usize {
    let own = in_place(branch);
    let is_of_type = match value.kind() {
        Kind::Mapping => own.allows("object"),
        Kind::Sequence => own.allows("array"),
        _ => ["string", "number", "integer", "boolean", "null"].into_iter().any(|name| own.allows(name)),
    };
    let weight = |(key, member): (Data<'_>, Data<'_>)| {
        let schemas = own.member(&key.key_text()).schemas;
        let is_unlisted = |schema: &Subschema<'_>| {
            let (own, found) = (in_place(schema), || to_json(member.tree, member.id).unwrap_or_default());
            member.kind().is_scalar()
                && own.listed().next().is_some()
                && own.listed().all(|listed| *listed != found())
        };
        match Some(member.id) != typed && schemas.iter().any(is_unlisted) {
            true => WRONG_DISCRIMINATOR,
            false => {
                WRONG_KEY
                    * usize::from(
                        Some(key.id) != typed && schemas.iter().any(|schema| *schema.contents == false),
                    )
            }
        }
    };
    if is_of_type { value.entries().map(weight).sum() } else { usize::MAX }
}

impl<'r> Expectation<'r> {
    fn keyword(&self, name: &'static str) -> impl Iterator<Item = &'r Value> {
        self.0.schemas.iter().filter_map(move |schema| schema.contents.get(name))
    }

    fn guide(&self, schemas: impl Fn(&Subschema<'r>) -> Vec<Subschema<'r>>) -> Guide<'r> {
        Guide { schemas: self.0.schemas.iter().flat_map(schemas).collect(), owner: self.0.owner }
    }

    pub fn member(&self, key: &str) -> Guide<'r> {
        self.guide(|schema| {
            let matches = |pattern: &str| {
                fancy_regex::Regex::new(pattern).is_ok_and(|regex| regex.is_match(key).unwrap_or(false))
            };
            let by_name = schema
                .contents
                .get("properties")
                .and_then(|table| table.get(key))
                .map(|own| schema.enter(own));
            let by_pattern =
                schema.named("patternProperties").filter(|(pattern, _)| matches(pattern)).map(|(_, own)| own);
            let found: Vec<_> = by_name.into_iter().chain(by_pattern).collect();
            if found.is_empty() { schema.held("additionalProperties") } else { found }
        })
    }

    pub fn item(&self, index: usize) -> Guide<'r> {
        self.guide(|schema| {
            let is_tuple = schema.contents.get("items").is_some_and(Value::is_array);
            let (first, rest) =
                if is_tuple { ("items", "additionalItems") } else { ("prefixItems", "items") };
            schema.held(first).into_iter().nth(index).map_or_else(|| schema.held(rest), |own| vec![own])
        })
    }

    /// The keys that are named and not forbidden, each with whether it is required.
    pub fn keys(&self) -> Vec<(&'r str, bool)> {
        let required: Vec<_> = self
            .keyword("required")
            .filter_map(Value::as_array)
            .flatten()
            .filter_map(Value::as_str)
            .collect();
        let listed = self.guide(|schema| schema.held("propertyNames")).expectation(None, None);
        let named = self
            .0
            .schemas
            .iter()
            .flat_map(Subschema::own_keys)
            .chain(listed.listed().filter_map(Value::as_str));
        let is_forbidden = |key: &&str| self.keyword("properties").any(|table| table[*key] == false);
        let mut keys: Vec<_> = named
            .chain(required.iter().copied())
            .filter(|key| !is_forbidden(key))
            .map(|key| (key, required.contains(&key)))
            .collect();
        keys.sort_unstable();
        keys.dedup();
        keys
    }

    fn listed(&self) -> impl Iterator<Item = &'r Value> {
        self.keyword("enum").filter_map(Value::as_array).flatten().chain(self.keyword("const"))
    }

    /// The scalars that the schemas list, or give as a default or an example.
    pub fn values(&self) -> Vec<&'r Value> {
        static TRUTHS: [Value; 2] = [Value::Bool(true), Value::Bool(false)];
        let truths =
            TRUTHS.iter().filter(|_| self.types().contains(&"boolean") && self.listed().next().is_none());
        let examples = self.keyword("examples").filter_map(Value::as_array).flatten();
        let all = self.listed().chain(truths).chain(self.keyword("default")).chain(examples);
        let mut seen = foldhash::HashSet::default();
        all.filter(|value| {
            !value.is_object() && !value.is_array() && !value.is_null() && seen.insert(value.to_string())
        })
        .collect()
    }

    /// The names of the types that any of the schemas asks for, but for null.
    pub fn types(&self) -> Vec<&'r str> {
        let named = self
            .keyword("type")
            .flat_map(|own| own.as_array().map_or(std::slice::from_ref(own), Vec::as_slice));
        let mut types: Vec<_> = named.filter_map(Value::as_str).filter(|name| *name != "null").collect();
        types.sort_unstable();
        types.dedup();
        types
    }

    fn allows(&self, name: &str) -> bool {
        let is_listed_only = self.listed().next().is_some() && matches!(name, "object" | "array");
        (self.types().is_empty() && !is_listed_only) || self.types().contains(&name)
    }

    pub fn description(&self) -> Option<Description<'r>> {
        self.0.schemas.iter().find_map(|schema| {
            let text = |keyword: &str| schema.contents.get(keyword)?.as_str();
            let plain =
                || text("description").or(text("title")).map(|text| Description { text, is_markdown: false });
            text("markdownDescription").map(|text| Description { text, is_markdown: true }).or_else(plain)
        })
    }

    pub fn is_deprecated(&self) -> bool {
        self.keyword("deprecated").any(|own| *own == true)
            || self.keyword("deprecationMessage").next().is_some()
    }
}
