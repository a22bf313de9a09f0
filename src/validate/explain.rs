//! From the errors of the `jsonschema` crate to violations: one for each mistake, at its place.

use foldhash::{HashMap, HashSet};
use jsonschema::error::{TypeKind, ValidationErrorKind as Keyword};
use jsonschema::json::Node;
use jsonschema::{Registry, ValidationError};
use serde_json::Value;

use super::fault::{Cause, Fault, Want};
use super::graph::Subschema;
use super::instance::Subject;
use super::locator::{Locator, Spot};
use super::{Violation, branches, wording};
use crate::diff::{Revised, fingerprint};
use crate::document::{Data, NodeId, Tree};
use crate::parse::Kind;

pub fn violations(
    errors: &[ValidationError<'_>],
    tree: Tree<'_>,
    root: NodeId,
    registry: &Registry<'_>,
) -> Vec<Violation> {
    let explainer = Explainer { locator: Locator::new(tree, root), registry };
    let violation = |fault: &Fault| {
        let id = fault.spot.key.filter(|_| fault.is_of_key).unwrap_or(fault.spot.id);
        let message = wording::message(fault, tree.data(id));
        Violation { offset: tree.offset(id), path: fault.spot.path(), message }
    };
    let mut violations: Vec<_> = explainer.faults(errors).iter().map(violation).collect();
    violations.sort_by_key(|violation| violation.offset);
    // Aliases show one mistake under many paths.
    let mut seen = HashSet::default();
    violations.retain(|violation| seen.insert((violation.offset, violation.message.clone())));
    violations
}

struct Explainer<'a> {
    locator: Locator<'a>,
    registry: &'a Registry<'a>,
}

impl<'a> Explainer<'a> {
    /// The faults of errors that all apply.
    fn faults(&self, errors: &[ValidationError<'_>]) -> Vec<Fault> {
        let at_its_spot = |error: &ValidationError<'_>| {
            self.faults_of(error, &self.locator.find(error.instance_path().as_str()))
        };
        let mut faults: Vec<Fault> = errors.iter().flat_map(at_its_spot).collect();
        if faults.len() > 1 {
            drop_consequences(&mut faults);
        }
        faults
    }

    fn faults_of(&self, error: &ValidationError<'_>, spot: &Spot) -> Vec<Fault> {
        let cause = match error.kind() {
            Keyword::AnyOf { context } | Keyword::OneOfNotValid { context } => {
                let found = Subject::new(self.locator.tree).at(spot.id).json_type();
                return branches::choose(
                    spot,
                    found,
                    context.iter().map(|errors| self.faults(errors)).collect(),
                );
            }
            Keyword::AdditionalProperties { unexpected } => {
                let known: Vec<_> = self.schema_of(error).iter().flat_map(Subschema::own_keys).collect();
                let patterns: Vec<_> =
                    self.schema_of(error).iter().flat_map(Subschema::key_patterns).collect();
                if known.is_empty() && !patterns.is_empty() {
                    let cause = Cause::Expected(patterns.into_iter().cloned().map(Want::Pattern).collect());
                    let keys = unexpected.iter().filter_map(|name| self.locator.child(spot, name));
                    return keys.map(|spot| Fault { spot, cause: cause.clone(), is_of_key: true }).collect();
                }
                return self.unknown_keys(spot, unexpected, &known);
            }
            Keyword::UnevaluatedProperties { unexpected } => {
                let known = self.schema_of(error).map(Subschema::all_keys).unwrap_or_default();
                return self.unknown_keys(spot, unexpected, &known);
            }
            Keyword::FalseSchema if self.is_closed_mapping(error, spot) => {
                let keys = self.locator.data(spot).entries().map(|(key, _)| key.key_text().into_owned());
                return self.unknown_keys(spot, &keys.collect::<Vec<_>>(), &[]);
            }
            Keyword::PropertyNames { error: inner } => {
                return self.bad_name(spot, inner).into_iter().collect();
            }
            Keyword::Not { schema } => return vec![self.negation(spot, schema)],
            Keyword::Required { property } => return vec![self.missing(error, spot, property)],
            Keyword::UniqueItems => return self.repeated_items(spot),
            Keyword::AdditionalItems { limit } => {
                let extra = self.locator.child(spot, &limit.to_string()).unwrap_or_else(|| spot.clone());
                return vec![of_value(
                    &extra,
                    Cause::Other(format!("the sequence allows only {limit} items")),
                )];
            }
            Keyword::OneOfMultipleValid { context } => self.ambiguity(error, spot, context),
            Keyword::FalseSchema => return vec![forbidden(spot)],
            keyword => cause_of(keyword, self.locator.data(spot)),
        };
        vec![of_value(spot, cause)]
    }

    /// The schema that holds the keyword of an error.
    fn schema_of(&self, error: &ValidationError<'_>) -> Option<Subschema<'a>> {
        let (schema, _keyword) = error.absolute_keyword_location()?.as_str().rsplit_once('/')?;
        Subschema::at(self.registry, schema)
    }

    /// With no `properties` beside it, `additionalProperties: false` is reported on the whole mapping.
    fn is_closed_mapping(&self, error: &ValidationError<'_>, spot: &Spot) -> bool {
        let is_keyword = |schema: Subschema<'_>| schema.own_keys().next().is_none();
        error.schema_path().as_str().ends_with("/additionalProperties")
            && !error.schema_path().as_str().ends_with("/properties/additionalProperties")
            && self.locator.data(spot).kind() == Kind::Mapping
            && self.schema_of(error).is_none_or(is_keyword)
    }

    fn unknown_keys(&self, mapping: &Spot, names: &[String], known: &[&str]) -> Vec<Fault> {
        let unused: Vec<&str> =
            known.iter().copied().filter(|key| self.locator.child(mapping, key).is_none()).collect();
        let fault = |name: &String| {
            let is_named_by_schema = known.contains(&name.as_str());
            let nearest = wording::nearest(name, unused.iter().copied()).filter(|_| !is_named_by_schema);
            let cause = Cause::Unknown { nearest: nearest.map(str::to_owned), is_named_by_schema };
            Some(Fault { spot: self.locator.child(mapping, name)?, cause, is_of_key: true })
        };
        names.iter().filter_map(fault).collect()
    }

    /// Where any key is allowed, a misspelt one shows only as a missing one.
    fn missing(&self, error: &ValidationError<'_>, mapping: &Spot, key: &Value) -> Fault {
        const MOST_KEYS_SEARCHED: usize = 100;
        let key = key.as_str().unwrap_or_default();
        let entries = self.locator.data(mapping).entries().take(MOST_KEYS_SEARCHED);
        let misspelt = entries.map(|(name, _)| name.key_text()).find(|name| {
            let is_known =
                || self.schema_of(error).is_some_and(|schema| schema.all_keys().contains(&&**name));
            wording::is_slip(name, key) && !is_known()
        });
        match misspelt.and_then(|name| self.locator.child(mapping, &name)) {
            Some(spot) => {
                let cause = Cause::Unknown { nearest: Some(key.to_owned()), is_named_by_schema: false };
                Fault { spot, cause, is_of_key: true }
            }
            None => of_value(mapping, Cause::Missing(vec![key.to_owned()])),
        }
    }

    fn bad_name(&self, mapping: &Spot, error: &ValidationError<'_>) -> Option<Fault> {
        let spot = self.locator.child(mapping, error.instance().as_str()?)?;
        let key = self.locator.tree.data(spot.key?);
        let mut wants = Vec::new();
        let cause = match error.kind() {
            Keyword::Not { .. } | Keyword::FalseSchema => Cause::Forbidden,
            _ if gather_wants(error, key, &mut wants) => Cause::Expected(wants),
            keyword => cause_of(keyword, key),
        };
        Some(Fault { spot, cause, is_of_key: true })
    }

    fn negation(&self, spot: &Spot, schema: &Value) -> Fault {
        let is_present = |key: &&str| self.locator.child(spot, key).is_some();
        let alternatives =
            ["anyOf", "oneOf"].into_iter().filter_map(|name| schema.get(name)?.as_array()).flatten();
        let mut lists = alternatives.chain([schema]).map(required_keys);
        let keys = lists.find(|keys| !keys.is_empty() && keys.iter().all(is_present)).unwrap_or_default();
        let last = keys.iter().filter_map(|key| self.locator.child(spot, key)).max_by_key(|child| child.id);
        match last {
            Some(last) if keys.len() == 1 && schema.get("properties").is_none() => forbidden(&last),
            Some(last) if keys.len() > 1 => {
                let cause = Cause::Other(format!("{} cannot be used together", wording::keys(&keys, "and")));
                Fault { spot: last, cause, is_of_key: true }
            }
            _ if schema.as_object().is_none_or(|keywords| keywords.is_empty()) => forbidden(spot),
            _ => of_value(spot, Cause::Forbidden),
        }
    }

    fn ambiguity(
        &self,
        error: &ValidationError<'_>,
        spot: &Spot,
        context: &[Vec<ValidationError<'_>>],
    ) -> Cause {
        let branches = self.schema_of(error).and_then(|schema| schema.contents.get("oneOf")?.as_array());
        let fitting = branches.into_iter().flatten().zip(context).filter(|(_, errors)| errors.is_empty());
        let lists: Vec<Vec<&str>> = fitting.map(|(branch, _)| required_keys(branch)).collect();
        let is_distinctive = |key: &&str| !lists.iter().all(|list| list.contains(key));
        let keys: Vec<&str> =
            lists.iter().filter_map(|list| list.iter().copied().find(is_distinctive)).collect();
        Cause::Other(if keys.len() > 1 && self.locator.data(spot).kind() == Kind::Mapping {
            format!("only one of {} may be given", wording::keys(&keys, "and"))
        } else {
            "this fits several of the schema's alternatives, and must fit exactly one".to_owned()
        })
    }

    fn repeated_items(&self, sequence: &Spot) -> Vec<Fault> {
        let (tree, mut firsts) = (self.locator.tree, HashMap::default());
        let items = tree.children(self.locator.data(sequence).id).enumerate();
        let mut repeats: Vec<Fault> = items
            .filter_map(|(at, id)| {
                let first = *firsts.entry(fingerprint(&Revised::of(tree, id))).or_insert(at);
                let spot = (first != at).then(|| self.locator.child(sequence, &at.to_string()))??;
                Some(of_value(
                    &spot,
                    Cause::Other(format!("this repeats item {first}, and the items must differ")),
                ))
            })
            .collect();
        if repeats.is_empty() {
            repeats.push(of_value(
                sequence,
                Cause::Other("two items are equal, and the items must differ".to_owned()),
            ));
        }
        repeats
    }
}

fn of_value(spot: &Spot, cause: Cause) -> Fault {
    Fault { spot: spot.clone(), cause, is_of_key: false }
}

fn forbidden(spot: &Spot) -> Fault {
    Fault { spot: spot.clone(), cause: Cause::Forbidden, is_of_key: spot.key.is_some() }
}

fn required_keys(schema: &Value) -> Vec<&str> {
    let listed = schema.get("required").and_then(Value::as_array).into_iter().flatten();
    listed.filter_map(Value::as_str).collect()
}

/// Adds what would mend an error. Returns whether that is all that is wrong.
fn gather_wants(error: &ValidationError<'_>, found: Data<'_>, wants: &mut Vec<Want>) -> bool {
    match error.kind() {
        Keyword::AnyOf { context } | Keyword::OneOfNotValid { context } => {
            context.iter().flatten().all(|error| gather_wants(error, found, wants))
        }
        keyword => match cause_of(keyword, found) {
            Cause::Expected(more) => {
                wants.extend(more);
                true
            }
            _ => false,
        },
    }
}

/// For a keyword that is about one value, and needs nothing else of the schema.
fn cause_of(keyword: &Keyword, found: Data<'_>) -> Cause {
    Cause::Expected(match keyword {
        Keyword::Type { kind: TypeKind::Single(wanted) } => vec![Want::Type(*wanted)],
        Keyword::Type { kind: TypeKind::Multiple(wanted) } => wanted.iter().map(Want::Type).collect(),
        Keyword::Enum { options } => {
            options.as_array().into_iter().flatten().cloned().map(Want::Value).collect()
        }
        Keyword::Constant { expected_value } => vec![Want::Value(Value::clone(expected_value))],
        Keyword::Pattern { pattern } => vec![Want::Pattern(pattern.clone())],
        Keyword::Format { format } => vec![Want::Format(format.clone())],
        keyword => return Cause::Other(wording::breach(keyword, found)),
    })
}

/// Drops the faults that only follow from others.
fn drop_consequences(faults: &mut Vec<Fault>) {
    let parent_of = |fault: &Fault| fault.spot.steps[..fault.depth().saturating_sub(1)].to_vec();
    let (mut suggested, mut listed, mut troubled) =
        (HashSet::default(), HashSet::default(), HashSet::default());
    for fault in faults.iter() {
        match &fault.cause {
            Cause::Unknown { is_named_by_schema: true, .. } => continue,
            Cause::Unknown { nearest: Some(key), .. } => {
                _ = suggested.insert((parent_of(fault), key.clone()))
            }
            Cause::Expected(wants) if matches!(wants[..], [Want::Value(_), ..]) => {
                listed.insert((fault.spot.id, fault.is_of_key));
            }
            _ => {}
        }
        troubled.extend((0..=fault.depth()).map(|depth| fault.spot.steps[..depth].to_vec()));
    }
    let mismatches = faults.iter().filter(|fault| !fault.is_of_key && fault.wants().is_some());
    let mismatched: HashSet<NodeId> = mismatches.map(|fault| fault.spot.id).collect();
    faults.retain(|fault| match &fault.cause {
        // The key is there, and misspelt.
        Cause::Missing(keys) => {
            !keys.iter().any(|key| suggested.contains(&(fault.spot.steps.clone(), key.clone())))
        }
        // To `unevaluatedProperties`, all keys of a branch that fails are unknown.
        Cause::Unknown { is_named_by_schema: true, .. } => !troubled.contains(&parent_of(fault)),
        // A list of values says more than their type.
        Cause::Expected(wants) if wants.iter().all(|want| matches!(want, Want::Type(_))) => {
            !listed.contains(&(fault.spot.id, fault.is_of_key))
        }
        // That a value is of the wrong type says more than that it is refused.
        Cause::Forbidden if !fault.is_of_key => !mismatched.contains(&fault.spot.id),
        _ => true,
    });
    // Several parts of a schema may refuse one key.
    let mut refused = HashSet::default();
    faults.retain(|fault| !fault.is_of_key || refused.insert(fault.spot.id));
}
