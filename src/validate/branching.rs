//! From the subschemas of a schema to whether they loop or multiply on one value, before any value is tried.
//!
//! Twenty-six definitions that each refer twice to the next are 67 million ways to the last.

use foldhash::HashMap;
use serde_json::Value;

use super::graph::Subschema;
use crate::text::{Error, Result};

/// A value may be led through subschemas this often, and some more times for each that the schema has.
const MOST_VISITS: usize = 10_000;
const VISITS_PER_SUBSCHEMA: usize = 4;

#[derive(Clone, Copy, Default)]
pub struct Branching {
    /// For some values, a reference may lead back to itself.
    pub may_loop: bool,
    /// There are too many ways through the schema to list the errors of each.
    pub is_explosive: bool,
}

impl Branching {
    /// Fails if even the verdict would have to try every way.
    pub fn of(used: &[Subschema<'_>]) -> Result<Self> {
        let (most_visits, looping) = search(used, possibly_applied);
        let may_loop = looping.is_some() || used.iter().any(|schema| schema.dynamic_reference().is_some());
        let is_explosive = most_visits > MOST_VISITS + VISITS_PER_SUBSCHEMA * used.len();
        let tracks_evaluation = |schema: &Subschema<'_>| {
            ["unevaluatedProperties", "unevaluatedItems"]
                .iter()
                .any(|name| schema.contents.get(name).is_some())
        };
        if is_explosive && (may_loop || used.iter().any(tracks_evaluation)) {
            return Err(Error::new("bad schema: it branches in too many ways on one value"));
        }
        Ok(Self { may_loop, is_explosive })
    }
}

/// A schema whose `$ref` leads back to it with the same value, whatever that value is.
pub fn find_endless_loop<'r>(used: &[Subschema<'r>]) -> Option<Subschema<'r>> {
    search(used, always_applied).1
}

/// Where a dynamic reference leads is known only with a value, so it does not count.
fn always_applied<'r>(schema: &Subschema<'r>) -> Vec<Subschema<'r>> {
    if schema.dynamic_reference().is_some() {
        return Vec::new();
    }
    let first_alternative = schema.contents.pointer("/anyOf/0").filter(|_| schema.has_own_keywords());
    let mut applied = schema.applied(&["allOf", "oneOf", "not", "if"]);
    applied.extend(first_alternative.map(|contents| schema.enter(contents)));
    applied
}

fn possibly_applied<'r>(schema: &Subschema<'r>) -> Vec<Subschema<'r>> {
    let tables = ["dependencies", "dependentSchemas"].into_iter().filter(|_| schema.has_own_keywords());
    let dependent =
        tables.filter_map(|name| schema.contents.get(name)?.as_object()).flat_map(|table| table.values());
    let mut applied = schema.applied(&["allOf", "anyOf", "oneOf", "not", "if", "then", "else"]);
    applied.extend(dependent.filter(|contents| contents.is_object()).map(|contents| schema.enter(contents)));
    applied
}

/// A schema that the search is inside of.
struct OpenSubschema<'r> {
    schema: Option<Subschema<'r>>,
    pending: Vec<Subschema<'r>>,
    visits: usize,
}

/// The most visits that `applied` leads to from any one schema, and a schema that closes a loop if one does.
fn search<'r>(
    used: &[Subschema<'r>],
    applied: fn(&Subschema<'r>) -> Vec<Subschema<'r>>,
) -> (usize, Option<Subschema<'r>>) {
    // `None` while the search is still inside the schema.
    let mut visits = HashMap::<*const Value, Option<usize>>::default();
    let mut stack =
        vec![OpenSubschema { schema: None, pending: used.iter().rev().cloned().collect(), visits: 0 }];
    let mut looping = None;
    while let Some(open) = stack.last_mut() {
        let Some(next) = open.pending.last() else {
            visits.extend(open.schema.as_ref().map(|schema| (schema.address(), Some(open.visits))));
            stack.pop();
            continue;
        };
        match visits.get(&next.address()) {
            Some(Some(known)) => open.visits = open.visits.saturating_add(*known),
            Some(None) => looping = looping.or_else(|| open.schema.clone()),
            None => {
                visits.insert(next.address(), None);
                let inner = OpenSubschema { schema: Some(next.clone()), pending: applied(next), visits: 1 };
                stack.push(inner);
                continue;
            }
        }
        open.pending.pop();
    }
    (visits.into_values().flatten().max().unwrap_or(0), looping)
}
