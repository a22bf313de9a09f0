//! A second check for a merge by lines, for when one side has put values under other keys.
//!
//! A side that splits a job in two by adding a heading has, as data, deleted steps and added others.
//! A change to one of those steps still merges rightly by lines. It shows as the same change again,
//! between the side that was rearranged and the result.

use foldhash::HashMap;

use super::Three;
use crate::change::diff::{Change, Member, OrderPolicy, TreeComparison, Versions};
use crate::document::{Documents, Fingerprint, ROOT, hash};
use crate::syntax::Kind;

/// Whether the result is one side with just the changes of the other, each where it belongs.
pub fn replays_a_side([base, ours, theirs]: &Three<Documents<'_>>, result: &Documents<'_>) -> bool {
    [(ours, theirs), (theirs, ours)].into_iter().any(|(changed, rearranged)| {
        let (made, replayed, counts) =
            (changes(base, changed), changes(rearranged, result), counts(rearranged));
        let is_unique = |fingerprint: &Fingerprint| counts.get(fingerprint) == Some(&1);
        let is_replayed = |(made, replayed): (&ReplayedChange, &ReplayedChange)| {
            let is_at_landmark = |at: usize| {
                made.landmarks[at] == replayed.landmarks[at]
                    && made.landmarks[at].as_ref().is_some_and(is_unique)
            };
            made.what == replayed.what
                && ((made.path.is_some() && made.path == replayed.path)
                    || is_at_landmark(0)
                    || is_at_landmark(1))
        };
        let has_new_keys = made.iter().zip(&replayed).any(|(made, replayed)| made.keys != replayed.keys);
        has_new_keys && made.len() == replayed.len() && made.iter().zip(&replayed).all(is_replayed)
    })
}

struct ReplayedChange {
    /// The key, the old value and the new one.
    what: Fingerprint,
    /// The number of the document and the keys that lead from there.
    keys: Fingerprint,
    /// With the names of items too. `None` for a whole document, or if an item has no name.
    path: Option<Fingerprint>,
    /// The old entry and the old collection around it, either of which may be unique.
    landmarks: [Option<Fingerprint>; 2],
}

fn entry_fingerprint(member: Member<'_>) -> Fingerprint {
    hash((&member.key_name(), member.data().fingerprint()))
}

fn changes(old: &Documents<'_>, new: &Documents<'_>) -> Vec<ReplayedChange> {
    let ([old, new], mut found) = ([old, new].map(Member::documents), Vec::new());
    let is_one_document = old.len() == 1;
    let listener = &mut |route: &[Versions<'_>], change: Change<'_, '_>| {
        let (before, after) = match change {
            Change::Added(new) => (None, Some(new)),
            Change::Removed(old) => (Some(old), None),
            Change::Changed((old, new)) => (Some(old), Some(new)),
            Change::Reordered(_) => route.last().copied().unzip(),
        };
        let step = |path: Fingerprint, member: Member<'_>| match (member.key_name(), member.title()) {
            _ if member.id == ROOT && is_one_document => Some(path),
            (None, None) => None,
            names => Some(hash((path, &names))),
        };
        // Where an item goes among its neighbours shows only in the whole of the new sequence.
        let is_new_item = before.is_none() && after.is_some_and(|member| member.key.is_none());
        let around = route.last().filter(|_| is_new_item).map(|(_, new)| new.data().fingerprint());
        let mut members = route.iter().map(|&(old, _)| old).chain(before);
        found.push(ReplayedChange {
            what: hash((before.map(entry_fingerprint), after.map(entry_fingerprint), around)),
            keys: route.iter().fold(route.first().map_or(0, |(old, _)| hash(old.index)), |keys, (old, _)| {
                hash((keys, &old.key_name()))
            }),
            path: members.try_fold(0, step).filter(|_| !route.is_empty()),
            landmarks: [before.map(entry_fingerprint), route.last().map(|(old, _)| old.data().fingerprint())],
        });
        Ok(())
    };
    let outcome =
        TreeComparison { moves: OrderPolicy::Reported, is_ignored: &|_| false, listener }.files(&old, &new);
    outcome.map(|()| found).unwrap_or_default()
}

/// How often a file has each collection, and each entry or item.
fn counts(file: &Documents<'_>) -> HashMap<Fingerprint, usize> {
    let mut counts = HashMap::default();
    for tree in file.trees() {
        for id in tree.subtree(ROOT).filter(|&id| matches!(tree.kind(id), Kind::Mapping | Kind::Sequence)) {
            let collection = Member { tree, key: None, id, index: 0 };
            let members = collection.written_members().into_iter().map(entry_fingerprint);
            for fingerprint in members.chain([collection.data().fingerprint()]) {
                *counts.entry(fingerprint).or_default() += 1;
            }
        }
    }
    counts
}
