//! Choosing the branch of a `oneOf` or an `anyOf` that the author meant.
//!
//! A branch for another type is out. Among the rest, the one that the value resembles most wins: a
//! wrong tag such as `type: git` counts most against it, then keys that are missing or unknown, and
//! faults further down count least. Where the branches are level, their demands are merged.

use foldhash::HashSet;
use jsonschema::JsonType;

use super::fault::{Cause, Fault, Want, extend_distinct};
use super::locator::Spot;

const WRONG_TAG: usize = 1000;
const WRONG_KEY: usize = 10;
const MISSPELT_KEY: usize = 4;
const WRONG_MEMBER: usize = 2;

/// The faults to report for the value at `spot`, which has the type `found` and fits no branch.
pub fn choose(spot: &Spot, found: JsonType, branches: Vec<Vec<Fault>>) -> Vec<Fault> {
    let depth = spot.steps.len();
    let is_here = |fault: &Fault| fault.depth() == depth;
    let rules_out = |fault: &Fault| {
        let wants_other_type = |wants: &[Want]| wants.iter().all(|want| want.json_type() != found);
        is_here(fault) && (fault.cause == Cause::Forbidden || fault.wants().is_some_and(wants_other_type))
    };
    let is_candidate = |branch: &Vec<Fault>| !branch.iter().any(rules_out);
    let is_mere_mismatch =
        |branch: &Vec<Fault>| branch.iter().any(|fault| is_here(fault) && fault.wants().is_some());

    if branches.iter().filter(|branch| is_candidate(branch)).all(is_mere_mismatch)
        && let Some(merged) = merged_wants(branches.iter().flatten().filter(|fault| is_here(fault)))
    {
        return vec![merged];
    }
    let (mut candidates, others): (Vec<_>, Vec<_>) =
        branches.into_iter().partition(|branch| is_candidate(branch) && !is_mere_mismatch(branch));
    if candidates.is_empty() {
        candidates = others;
    }
    if let Some(merged) = wrong_tag_everywhere(&candidates, depth) {
        return vec![merged];
    }
    let distances: Vec<_> = candidates.iter().map(|branch| distance(branch, &candidates, depth)).collect();
    let least = distances.iter().min();
    let mut nearest = candidates.into_iter().zip(&distances).filter(|&(_, own)| Some(own) == least);
    let first = nearest.next().map(|(branch, _)| branch).unwrap_or_default();
    nearest.fold(first, |chosen, (rival, _)| merged_if_alike(chosen, &rival))
}

/// One fault that would be content with what any of `faults` wants.
fn merged_wants<'a>(faults: impl Iterator<Item = &'a Fault>) -> Option<Fault> {
    let mut faults = faults.filter(|fault| fault.wants().is_some()).peekable();
    let (first, mut wants) = ((*faults.peek()?).clone(), Vec::new());
    faults.filter_map(Fault::wants).for_each(|more| extend_distinct(&mut wants, more));
    Some(Fault { cause: Cause::Expected(wants), ..first })
}

/// The values that a fault wants directly under the mapping at `depth`, if it wants only certain values.
fn listed_values(fault: &Fault, depth: usize) -> Option<&[Want]> {
    let is_member = fault.depth() == depth + 1 && fault.spot.key.is_some() && !fault.is_of_key;
    fault.wants().filter(|wants| is_member && wants.iter().all(|want| matches!(want, Want::Value(_))))
}

/// Whether a fault is about a member that tells the branches apart.
fn is_wrong_tag(fault: &Fault, branches: &[Vec<Fault>], depth: usize) -> bool {
    listed_values(fault, depth).is_some_and(|values| {
        let wants_others = |other: &Fault| {
            other.spot.id == fault.spot.id && listed_values(other, depth).is_some_and(|own| own != values)
        };
        values.len() == 1 || branches.iter().flatten().any(wants_others)
    })
}

/// If a tag names none of the branches, it alone is the fault.
fn wrong_tag_everywhere(branches: &[Vec<Fault>], depth: usize) -> Option<Fault> {
    let mut tags = branches.first().filter(|_| branches.len() > 1)?.iter();
    tags.find_map(|tag| {
        let is_same_member =
            |fault: &&Fault| fault.spot.id == tag.spot.id && listed_values(fault, depth).is_some();
        let is_everywhere =
            || branches.iter().all(|branch| branch.iter().any(|fault| is_same_member(&fault)));
        (is_wrong_tag(tag, branches, depth) && is_everywhere())
            .then(|| merged_wants(branches.iter().flatten().filter(is_same_member)))?
    })
}

/// How unlike a branch the value is. Of two that are level, the one with the deeper faults is nearer.
fn distance(branch: &[Fault], branches: &[Vec<Fault>], depth: usize) -> (usize, isize) {
    let mut members = HashSet::default();
    let weight = |fault: &Fault| match &fault.cause {
        Cause::Unknown { nearest: Some(_), .. } if fault.depth() == depth + 1 => MISSPELT_KEY,
        _ if fault.depth() == depth || (fault.depth() == depth + 1 && fault.is_of_key) => WRONG_KEY,
        _ if is_wrong_tag(fault, branches, depth) => WRONG_TAG,
        _ => WRONG_MEMBER * usize::from(members.insert(fault.spot.steps.get(depth).cloned())),
    };
    let shallowest = branch.iter().map(Fault::depth).min().unwrap_or(0);
    (branch.iter().map(weight).sum(), -(shallowest as isize))
}

/// `chosen`, with what `rival` would take instead, if the two differ in only one demand.
fn merged_if_alike(mut chosen: Vec<Fault>, rival: &[Fault]) -> Vec<Fault> {
    let mut differing = (0..chosen.len().min(rival.len())).filter(|&at| chosen[at] != rival[at]);
    if let (Some(at), None) = (differing.next(), differing.next())
        && chosen.len() == rival.len()
        && chosen[at].spot == rival[at].spot
    {
        match (&mut chosen[at].cause, &rival[at].cause) {
            (Cause::Missing(keys), Cause::Missing(more)) => extend_distinct(keys, more),
            (Cause::Expected(wants), Cause::Expected(more)) => extend_distinct(wants, more),
            _ => {}
        }
    }
    chosen
}
