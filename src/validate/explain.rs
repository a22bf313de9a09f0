//! From the errors of the `jsonschema` crate to violations: one for each mistake, at its place.

use foldhash::{HashMap, HashSet};
use jsonschema::error::{TypeKind, ValidationErrorKind as Keyword};
use jsonschema::json::Node;
use jsonschema::{Registry, ValidationError};
use serde_json::Value;

use super::graph::Subschema;
use super::instance::Subject;
use super::locator::{Locator, REFERENCE_TAG, Site, is_reference};
use super::mismatch::{Cause, Mismatch, Want};
use super::violation::{sort_and_deduplicate, violation, with_replacement};
use super::{branches, wording};
use crate::document::{Data, NodeId, ROOT, Tree};
use crate::syntax::Kind;
use crate::text::{Diagnostic, is_slip, nearest};

pub fn violations(
    errors: &[ValidationError<'_>],
    tree: Tree<'_>,
    root: NodeId,
    registry: &Registry<'_>,
) -> Vec<Diagnostic> {
    let has_references = tree.find_tag(ROOT, |tag| tag == REFERENCE_TAG).is_some();
    let explainer = Explainer { locator: Locator::new(tree, root), registry, has_references };
    let word = |mismatch: &Mismatch| {
        let id = mismatch.site.key.filter(|_| mismatch.is_of_key).unwrap_or(mismatch.site.id);
        let (message, code) = wording::message(mismatch, tree.data(id));
        let violation = violation(tree, id, &mismatch.site.path(), message).with_code(code);
        match wording::correction(mismatch, tree.data(id)) {
            Some(spelling) => with_replacement(violation, tree, id, &spelling),
            None => violation,
        }
    };
    let mut violations: Vec<_> = explainer.mismatches(errors).iter().map(word).collect();
    sort_and_deduplicate(&mut violations);
    violations
}

struct Explainer<'a> {
    locator: Locator<'a>,
    registry: &'a Registry<'a>,
    has_references: bool,
}

impl<'a> Explainer<'a> {
    /// The mismatches of errors that all apply.
    fn mismatches(&self, errors: &[ValidationError<'_>]) -> Vec<Mismatch> {
        let sited = errors.iter().map(|error| (error, self.locator.find(error.instance_path().as_str())));
        let certain = sited.filter(|(error, site)| !self.depends_on_reference(error, site));
        let mut mismatches: Vec<_> =
            certain.flat_map(|(error, site)| self.mismatches_of(error, &site)).collect();
        if mismatches.len() > 1 {
            drop_consequences(&mut mismatches);
        }
        mismatches
    }

    /// Whether what a `!reference` stands for could mend an error. GitLab splices in the items of one in a sequence.
    fn depends_on_reference(&self, error: &ValidationError<'_>, site: &Site) -> bool {
        let data = self.locator.data(site);
        let wants_items = matches!(
            error.kind(),
            Keyword::Contains | Keyword::MinContains { .. } | Keyword::MinItems { .. }
        );
        self.has_references && (is_reference(data) || (wants_items && data.items().any(is_reference)))
    }

    fn mismatches_of(&self, error: &ValidationError<'_>, site: &Site) -> Vec<Mismatch> {
        let cause = match error.kind() {
            Keyword::AnyOf { context } | Keyword::OneOfNotValid { context } => {
                let found = Subject::new(self.locator.tree).at(site.id).json_type();
                let branches: Vec<_> = context.iter().map(|errors| self.mismatches(errors)).collect();
                let fits_one = self.has_references && branches.iter().any(Vec::is_empty);
                return if fits_one { Vec::new() } else { branches::choose(site, found, branches) };
            }
            Keyword::AdditionalProperties { unexpected } => {
                let known: Vec<_> = self.schema_of(error).iter().flat_map(Subschema::own_keys).collect();
                let patterns: Vec<_> =
                    self.schema_of(error).iter().flat_map(Subschema::key_patterns).collect();
                if known.is_empty() && !patterns.is_empty() {
                    let cause = Cause::Expected(patterns.into_iter().cloned().map(Want::Pattern).collect());
                    let keys = unexpected.iter().filter_map(|name| self.locator.child(site, name));
                    return keys.map(|site| of_key(site, cause.clone())).collect();
                }
                return self.unknown_keys(site, unexpected, &known);
            }
            Keyword::UnevaluatedProperties { unexpected } => {
                let known = self.schema_of(error).map(Subschema::all_keys).unwrap_or_default();
                let mut mismatches = self.unknown_keys(site, unexpected, &known);
                // A branch that fails only on a `!reference` has evaluated none of its keys.
                let mapping = self.locator.data(site);
                if self.has_references
                    && mapping.tree.find_tag(mapping.id, |tag| tag == REFERENCE_TAG).is_some()
                {
                    mismatches.retain(|mismatch| {
                        !matches!(mismatch.cause, Cause::Unknown { is_named_by_schema: true, .. })
                    });
                }
                return mismatches;
            }
            Keyword::FalseSchema if self.is_closed_mapping(error, site) => {
                let keys = self.locator.data(site).entries().map(|(key, _)| key.key_text().into_owned());
                return self.unknown_keys(site, &keys.collect::<Vec<_>>(), &[]);
            }
            Keyword::PropertyNames { error: inner } => {
                return self.bad_name(site, inner).into_iter().collect();
            }
            Keyword::Not { schema } => return vec![self.negation(site, schema)],
            Keyword::Required { property } => return vec![self.missing(error, site, property)],
            Keyword::UniqueItems => return self.repeated_items(site),
            Keyword::AdditionalItems { limit } => {
                let extra = self.locator.child(site, &limit.to_string()).unwrap_or_else(|| site.clone());
                let cause = Cause::Other(format!("the sequence allows only {limit} items"));
                return vec![of_value(&extra, cause)];
            }
            Keyword::OneOfMultipleValid { context } => self.ambiguity(error, site, context),
            Keyword::FalseSchema => return vec![forbidden(site)],
            keyword => cause_of(keyword, self.locator.data(site)),
        };
        vec![of_value(site, cause)]
    }

    /// The schema that holds the keyword of an error.
    fn schema_of(&self, error: &ValidationError<'_>) -> Option<Subschema<'a>> {
        let (schema, _keyword) = error.absolute_keyword_location()?.as_str().rsplit_once('/')?;
        Subschema::at(self.registry, schema)
    }

    /// With no `properties` beside it, `additionalProperties: false` is reported on the whole mapping.
    fn is_closed_mapping(&self, error: &ValidationError<'_>, site: &Site) -> bool {
        let is_keyword = |schema: Subschema<'_>| schema.own_keys().next().is_none();
        error.schema_path().as_str().ends_with("/additionalProperties")
            && !error.schema_path().as_str().ends_with("/properties/additionalProperties")
            && self.locator.data(site).kind() == Kind::Mapping
            && self.schema_of(error).is_none_or(is_keyword)
    }

    fn unknown_keys(&self, mapping: &Site, names: &[String], known: &[&str]) -> Vec<Mismatch> {
        let unused: Vec<&str> =
            known.iter().copied().filter(|key| self.locator.child(mapping, key).is_none()).collect();
        let mismatch = |name: &String| {
            let is_named_by_schema = known.contains(&name.as_str());
            let nearest = nearest(name, unused.iter().copied()).filter(|_| !is_named_by_schema);
            let cause = Cause::Unknown { nearest: nearest.map(str::to_owned), is_named_by_schema };
            Some(of_key(self.locator.child(mapping, name)?, cause))
        };
        names.iter().filter_map(mismatch).collect()
    }

    /// Where any key is allowed, a misspelt one shows only as a missing one.
    fn missing(&self, error: &ValidationError<'_>, mapping: &Site, key: &Value) -> Mismatch {
        const MOST_KEYS_SEARCHED: usize = 100;
        let key = key.as_str().unwrap_or_default();
        let entries = self.locator.data(mapping).entries().take(MOST_KEYS_SEARCHED);
        let misspelt = entries.map(|(name, _)| name.key_text()).find(|name| {
            let is_known =
                || self.schema_of(error).is_some_and(|schema| schema.all_keys().contains(&&**name));
            is_slip(name, key) && !is_known()
        });
        match misspelt.and_then(|name| self.locator.child(mapping, &name)) {
            Some(site) => {
                of_key(site, Cause::Unknown { nearest: Some(key.into()), is_named_by_schema: false })
            }
            None => of_value(mapping, Cause::Missing(vec![key.to_owned()])),
        }
    }

    fn bad_name(&self, mapping: &Site, error: &ValidationError<'_>) -> Option<Mismatch> {
        let site = self.locator.child(mapping, error.instance().as_str()?)?;
        let key = self.locator.tree.data(site.key?);
        let mut wants = Vec::new();
        let cause = match error.kind() {
            Keyword::Not { .. } | Keyword::FalseSchema => Cause::Forbidden,
            _ if gather_wants(error, key, &mut wants) => Cause::Expected(wants),
            keyword => cause_of(keyword, key),
        };
        Some(of_key(site, cause))
    }

    fn negation(&self, site: &Site, schema: &Value) -> Mismatch {
        let is_present = |key: &&str| self.locator.child(site, key).is_some();
        let alternatives =
            ["anyOf", "oneOf"].into_iter().filter_map(|name| schema.get(name)?.as_array()).flatten();
        let mut lists = alternatives.chain([schema]).map(required_keys);
        let keys = lists.find(|keys| !keys.is_empty() && keys.iter().all(is_present)).unwrap_or_default();
        let last = keys.iter().filter_map(|key| self.locator.child(site, key)).max_by_key(|child| child.id);
        match last {
            Some(last) if keys.len() == 1 && schema.get("properties").is_none() => forbidden(&last),
            Some(last) if keys.len() > 1 => {
                of_key(last, Cause::Other(format!("{} cannot be used together", wording::keys(&keys, "and"))))
            }
            _ if schema.as_object().is_none_or(|keywords| keywords.is_empty()) => forbidden(site),
            _ => of_value(site, Cause::Forbidden),
        }
    }

    fn ambiguity(
        &self,
        error: &ValidationError<'_>,
        site: &Site,
        context: &[Vec<ValidationError<'_>>],
    ) -> Cause {
        let branches = self.schema_of(error).and_then(|schema| schema.contents.get("oneOf")?.as_array());
        let fitting = branches.into_iter().flatten().zip(context).filter(|(_, errors)| errors.is_empty());
        let lists: Vec<Vec<&str>> = fitting.map(|(branch, _)| required_keys(branch)).collect();
        let is_distinctive = |key: &&str| !lists.iter().all(|list| list.contains(key));
        let keys: Vec<&str> =
            lists.iter().filter_map(|list| list.iter().copied().find(is_distinctive)).collect();
        Cause::Other(if keys.len() > 1 && self.locator.data(site).kind() == Kind::Mapping {
            format!("only one of {} may be given", wording::keys(&keys, "and"))
        } else {
            "this fits several of the schema's alternatives, and must fit exactly one".to_owned()
        })
    }

    fn repeated_items(&self, sequence: &Site) -> Vec<Mismatch> {
        let (tree, mut firsts) = (self.locator.tree, HashMap::default());
        let items = tree.children(self.locator.data(sequence).id).enumerate();
        let mut repeats: Vec<Mismatch> = items
            .filter_map(|(at, id)| {
                let first = *firsts.entry(tree.data(id).fingerprint()).or_insert(at);
                let site = (first != at).then(|| self.locator.child(sequence, &at.to_string()))??;
                let message = format!("this repeats item {first}, and the items must differ");
                Some(of_value(&site, Cause::Other(message)))
            })
            .collect();
        if repeats.is_empty() {
            let message = "two items are equal, and the items must differ".to_owned();
            repeats.push(of_value(sequence, Cause::Other(message)));
        }
        repeats
    }
}

fn of_value(site: &Site, cause: Cause) -> Mismatch {
    Mismatch { site: site.clone(), cause, is_of_key: false }
}

fn of_key(site: Site, cause: Cause) -> Mismatch {
    Mismatch { site, cause, is_of_key: true }
}

fn forbidden(site: &Site) -> Mismatch {
    Mismatch { site: site.clone(), cause: Cause::Forbidden, is_of_key: site.key.is_some() }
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
        keyword => return Cause::Other(wording::broken_keyword(keyword, found)),
    })
}

/// Drops the mismatches that only follow from others.
fn drop_consequences(mismatches: &mut Vec<Mismatch>) {
    let parent_of = |mismatch: &Mismatch| mismatch.site.steps[..mismatch.depth().saturating_sub(1)].to_vec();
    let (mut suggested, mut listed, mut troubled) =
        (HashSet::default(), HashSet::default(), HashSet::default());
    for mismatch in mismatches.iter() {
        match &mismatch.cause {
            Cause::Unknown { is_named_by_schema: true, .. } => continue,
            Cause::Unknown { nearest: Some(key), .. } => {
                _ = suggested.insert((parent_of(mismatch), key.clone()))
            }
            Cause::Expected(wants) if matches!(wants[..], [Want::Value(_), ..]) => {
                listed.insert((mismatch.site.id, mismatch.is_of_key));
            }
            _ => {}
        }
        troubled.extend((0..=mismatch.depth()).map(|depth| mismatch.site.steps[..depth].to_vec()));
    }
    let unexpected = mismatches.iter().filter(|mismatch| !mismatch.is_of_key && mismatch.wants().is_some());
    let mismatched: HashSet<NodeId> = unexpected.map(|mismatch| mismatch.site.id).collect();
    mismatches.retain(|mismatch| match &mismatch.cause {
        // The key is there, and misspelt.
        Cause::Missing(keys) => {
            !keys.iter().any(|key| suggested.contains(&(mismatch.site.steps.clone(), key.clone())))
        }
        // To `unevaluatedProperties`, all keys of a branch that fails are unknown.
        Cause::Unknown { is_named_by_schema: true, .. } => !troubled.contains(&parent_of(mismatch)),
        // A list of values says more than their type.
        Cause::Expected(wants) if wants.iter().all(|want| matches!(want, Want::Type(_))) => {
            !listed.contains(&(mismatch.site.id, mismatch.is_of_key))
        }
        // That a value is of the wrong type says more than that it is refused.
        Cause::Forbidden if !mismatch.is_of_key => !mismatched.contains(&mismatch.site.id),
        _ => true,
    });
    // Several parts of a schema may refuse one key.
    let mut refused = HashSet::default();
    mismatches.retain(|mismatch| !mismatch.is_of_key || refused.insert(mismatch.site.id));
}
