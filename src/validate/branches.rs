//! From the mismatches of each branch of a `oneOf` or an `anyOf` to those of the branch that the author meant.
//!
//! A branch for another type is out. Among the rest, the one that the value resembles most wins: a
//! wrong discriminator such as `type: git` counts most against it, then missing or unknown keys, and
//! mismatches further down count least. Where the branches are level, their demands are merged.

use foldhash::HashSet;
use jsonschema::JsonType;

use super::locator::Site;
use super::mismatch::{Cause, Mismatch, Want, extend_distinct};

pub const WRONG_DISCRIMINATOR: usize = 1000;
pub const WRONG_KEY: usize = 10;
const MISSPELT_KEY: usize = 4;
const WRONG_MEMBER: usize = 2;

/// The mismatches to report for the value at `site`, which has the type `found` and fits no branch.
pub fn choose(site: &Site, found: JsonType, branches: Vec<Vec<Mismatch>>) -> Vec<Mismatch> {
    let depth = site.steps.len();
    let is_here = |mismatch: &Mismatch| mismatch.depth() == depth;
    let rules_out = |mismatch: &Mismatch| {
        let wants_other_type = |wants: &[Want]| wants.iter().all(|want| want.json_type() != found);
        is_here(mismatch)
            && (mismatch.cause == Cause::Forbidden || mismatch.wants().is_some_and(wants_other_type))
    };
    let is_candidate = |branch: &Vec<Mismatch>| !branch.iter().any(rules_out);
    let is_mere_mismatch = |branch: &Vec<Mismatch>| {
        branch.iter().any(|mismatch| is_here(mismatch) && mismatch.wants().is_some())
    };

    if branches.iter().filter(|branch| is_candidate(branch)).all(is_mere_mismatch)
        && let Some(merged) = merged_wants(branches.iter().flatten().filter(|mismatch| is_here(mismatch)))
    {
        return vec![merged];
    }
    let (mut candidates, others): (Vec<_>, Vec<_>) =
        branches.into_iter().partition(|branch| is_candidate(branch) && !is_mere_mismatch(branch));
    if candidates.is_empty() {
        candidates = others;
    }
    if let Some(merged) = unknown_discriminator(&candidates, depth) {
        return vec![merged];
    }
    let distances: Vec<_> = candidates.iter().map(|branch| distance(branch, &candidates, depth)).collect();
    let least = distances.iter().min();
    let mut nearest = candidates.into_iter().zip(&distances).filter(|&(_, own)| Some(own) == least);
    let first = nearest.next().map(|(branch, _)| branch).unwrap_or_default();
    nearest.fold(first, |chosen, (rival, _)| merged_if_alike(chosen, &rival))
}

/// One mismatch that accepts what any of `mismatches` expects.
fn merged_wants<'a>(mismatches: impl Iterator<Item = &'a Mismatch>) -> Option<Mismatch> {
    let mut mismatches = mismatches.filter(|mismatch| mismatch.wants().is_some()).peekable();
    let (first, mut wants) = ((*mismatches.peek()?).clone(), Vec::new());
    mismatches.filter_map(Mismatch::wants).for_each(|more| extend_distinct(&mut wants, more));
    Some(Mismatch { cause: Cause::Expected(wants), ..first })
}

/// The values that a mismatch wants directly under the mapping at `depth`, if it wants only certain values.
fn listed_values(mismatch: &Mismatch, depth: usize) -> Option<&[Want]> {
    let is_member = mismatch.depth() == depth + 1 && mismatch.site.key.is_some() && !mismatch.is_of_key;
    mismatch.wants().filter(|wants| is_member && wants.iter().all(|want| matches!(want, Want::Value(_))))
}

/// Whether a mismatch is about a member that tells the branches apart.
fn is_wrong_discriminator(mismatch: &Mismatch, branches: &[Vec<Mismatch>], depth: usize) -> bool {
    listed_values(mismatch, depth).is_some_and(|values| {
        let wants_others = |other: &Mismatch| {
            other.site.id == mismatch.site.id && listed_values(other, depth).is_some_and(|own| own != values)
        };
        values.len() == 1 || branches.iter().flatten().any(wants_others)
    })
}

/// If a discriminator names none of the branches, it is the only mismatch.
fn unknown_discriminator(branches: &[Vec<Mismatch>], depth: usize) -> Option<Mismatch> {
    let mut candidates = branches.first().filter(|_| branches.len() > 1)?.iter();
    candidates.find_map(|candidate| {
        let is_same_member = |mismatch: &&Mismatch| {
            mismatch.site.id == candidate.site.id && listed_values(mismatch, depth).is_some()
        };
        let is_everywhere =
            || branches.iter().all(|branch| branch.iter().any(|mismatch| is_same_member(&mismatch)));
        (is_wrong_discriminator(candidate, branches, depth) && is_everywhere())
            .then(|| merged_wants(branches.iter().flatten().filter(is_same_member)))?
    })
}

/// How unlike a branch the value is. Of two that are level, the one with the deeper mismatches is nearer.
fn distance(branch: &[Mismatch], branches: &[Vec<Mismatch>], depth: usize) -> (usize, isize) {
    let mut members = HashSet::default();
    let weight = |mismatch: &Mismatch| match &mismatch.cause {
        Cause::Unknown { nearest: Some(_), .. } if mismatch.depth() == depth + 1 => MISSPELT_KEY,
        _ if mismatch.depth() == depth || (mismatch.depth() == depth + 1 && mismatch.is_of_key) => WRONG_KEY,
        _ if is_wrong_discriminator(mismatch, branches, depth) => WRONG_DISCRIMINATOR,
        _ => WRONG_MEMBER * usize::from(members.insert(mismatch.site.steps.get(depth).cloned())),
    };
    let shallowest = branch.iter().map(Mismatch::depth).min().unwrap_or(0);
    (branch.iter().map(weight).sum(), -(shallowest as isize))
}

/// `chosen`, with what `rival` would take instead, if the two differ in only one demand.
fn merged_if_alike(mut chosen: Vec<Mismatch>, rival: &[Mismatch]) -> Vec<Mismatch> {
    let mut differing = (0..chosen.len().min(rival.len())).filter(|&at| chosen[at] != rival[at]);
    if let (Some(at), None) = (differing.next(), differing.next())
        && chosen.len() == rival.len()
        && chosen[at].site == rival[at].site
    {
        match (&mut chosen[at].cause, &rival[at].cause) {
            (Cause::Missing(keys), Cause::Missing(more)) => extend_distinct(keys, more),
            (Cause::Expected(wants), Cause::Expected(more)) => extend_distinct(wants, more),
            _ => {}
        }
    }
    chosen
}
