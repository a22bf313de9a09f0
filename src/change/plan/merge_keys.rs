//! From the entries of a mapping as data to those that are written. An inherited entry is left to its `<<`
//! if that brings the right value, and is written as an override if not.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};

use super::collections::{Base, PendingMember};
use super::pairing::pair_entries;
use super::{Planner, TargetPlace};
use crate::change::entry::WrittenEntry;
use crate::change::{Changed, ChangedContent, ChangedEntry, NodeRef};
use crate::syntax::{Flags, Kind};
use crate::text::Result;

/// What the `<<` keys of a mapping bring in, overridden or not.
#[derive(Default)]
struct Inheritance<'a> {
    before: HashMap<Cow<'a, str>, Changed<'a>>,
    /// With the changes to the anchors.
    after: HashMap<Cow<'a, str>, Changed<'a>>,
    /// Whether `after` is all that the anchors show.
    is_exact: bool,
    /// Whether an entry that is left alone shows a change to its anchor.
    follows: bool,
}

impl<'a> Inheritance<'a> {
    /// Whether the `<<` brings no key that the mapping must not have.
    fn suits(&self, entries: &[ChangedEntry<'a>]) -> bool {
        let names: HashSet<&str> = entries.iter().map(|(name, _)| &**name).collect();
        let is_wanted = |name: &Cow<'a, str>| {
            names.contains(&**name) || (self.follows && !self.before.contains_key(name))
        };
        (self.is_exact || self.follows) && self.after.keys().all(is_wanted)
    }

    fn brings(&self, name: &str, value: &Changed<'a>) -> bool {
        let is_left_alone =
            || self.before.get(name).and_then(|old| old.origin).is_some_and(|old| value.is_untouched(old));
        (self.follows && is_left_alone())
            || (self.is_exact && self.after.get(name).is_some_and(|new| new.is_same(value)))
    }
}

fn is_merge(entry: &WrittenEntry<'_>) -> bool {
    entry.key.is_some_and(|key| entry.tree.is_merge_key(key))
}

/// The aliases and mappings that the `<<` keys of a mapping name, the strongest first.
fn merge_sources(mapping: NodeRef<'_>) -> Vec<NodeRef<'_>> {
    let mut merges: Vec<_> = WrittenEntry::all_in(mapping).filter(is_merge).map(WrittenEntry::node).collect();
    merges.reverse();
    let sources = merges.into_iter().flat_map(|value| match value.data().kind() {
        Kind::Sequence => value.tree.children(value.data().id).map(|id| value.at(id)).collect(),
        _ => vec![value],
    });
    sources.collect()
}

impl<'a> Planner<'a> {
    /// Whether the `<<` keys of a mapping that is left alone can stay, with no override added.
    pub(super) fn keeps_merge_keys(&self, base: Base<'a>, place: TargetPlace<'a>) -> bool {
        let follows = self.aliases_follow(place, base.is_own);
        let can_stay = |source: NodeRef<'a>| match self.anchors.visible(source.target()) {
            _ if source.kind() != Kind::Alias || source == source.target() => true,
            // What it inherits has no end, so it cannot be written out.
            _ if source.is_circular() => follows,
            Some(anchor) => follows || anchor.shows(source.target()),
            None => follows && self.is_home(source) && !self.anchors.is_open(source.target()),
        };
        !base.node.tree.has(base.node.id, Flags::MERGES)
            || (!place.is_exploded && merge_sources(base.node).into_iter().all(can_stay))
    }

    /// Fails if writing out what a mapping inherits would have no end.
    pub(super) fn check_merge_cycles(&mut self, value: &Changed<'a>) -> Result<()> {
        let heir = value.origin.map(NodeRef::target).filter(|node| node.tree.has(node.id, Flags::MERGES));
        heir.into_iter().flat_map(merge_sources).try_for_each(|source| {
            let outcome = self.document_of(source).expansion.check_cycles(source.id);
            outcome.map_err(|error| self.error_about(source, error))
        })
    }

    /// `None` if the `<<` keys must go, so that all entries are written out.
    fn inheritance(&mut self, base: Base<'a>, place: TargetPlace<'a>) -> Option<Inheritance<'a>> {
        let follows = self.aliases_follow(place, base.is_own);
        let mut inheritance = Inheritance { is_exact: true, follows, ..Inheritance::default() };
        for source in merge_sources(base.node) {
            let (target, old) = (source.target(), Changed::from(source));
            let new = match self.anchors.visible(target) {
                _ if source == target => old.clone(),
                Some(anchor) => {
                    inheritance.is_exact &= anchor.is_exact;
                    anchor.value.clone()
                }
                None if follows && self.is_home(source) && !self.anchors.is_open(target) => {
                    self.anchors.new_value(target).unwrap_or(old.clone())
                }
                None => return None,
            };
            for (known, value) in [(&mut inheritance.before, old), (&mut inheritance.after, new)] {
                for (name, value) in value.entries().0.iter().cloned() {
                    known.entry(name).or_insert(value);
                }
            }
        }
        Some(inheritance).filter(|_| !place.is_exploded)
    }

    /// `written` are the entries of `base`.
    pub(super) fn pending_entries(
        &mut self,
        entries: &[ChangedEntry<'a>],
        base: Option<Base<'a>>,
        written: &[WrittenEntry<'a>],
        place: TargetPlace<'a>,
    ) -> Vec<PendingMember<'a>> {
        let heir = base.filter(|base| base.node.tree.has(base.node.id, Flags::MERGES));
        let inheritance = heir.and_then(|base| self.inheritance(base, place));
        let merged_values = inheritance.as_ref().filter(|inheritance| inheritance.suits(entries));
        let WrittenKeys { own, names, first_places, shadowed } = WrittenKeys::of(written);
        let pairing = pair_entries(&own, &names, entries);
        let merge_place = written.iter().find(|entry| is_merge(entry)).map_or(0, |entry| entry.value);

        // Each member comes with the old node that it is to follow, which counts if no entry has moved.
        let (mut pending_members, mut place_before) = (Vec::with_capacity(entries.len()), 0);
        let last_old = pairing.old_of.iter().rposition(Option::is_some);
        for (at, ((name, value), from)) in entries.iter().zip(&pairing.old_of).enumerate() {
            if let Some(from) = *from {
                let old_key = own[from].key.map(|key| own[from].node().at(key));
                let renamed = (names[from] != *name)
                    .then(|| Changed { origin: old_key, ..ChangedContent::Text(name.clone()).into() });
                place_before = own[from].value;
                pending_members
                    .push((place_before, PendingMember::new(Some(own[from]), renamed, value.clone())));
            } else if merged_values.is_some_and(|inheritance| inheritance.brings(name, value)) {
                place_before = merge_place;
            } else {
                let inherited =
                    inheritance.as_ref().and_then(|inheritance| inheritance.before.get(name)?.origin);
                let is_last = (inherited.is_some() && merged_values.is_some()) || last_old < Some(at);
                let pending =
                    PendingMember::new(None, Some(Self::key_for(name.clone(), value)), value.clone());
                let after = if is_last { usize::MAX } else { place_before };
                pending_members.push((after, PendingMember { inherited, ..pending }));
            }
        }

        let kept_names: HashSet<&str> = match shadowed.is_empty() {
            true => HashSet::new(),
            false => pairing
                .pairs()
                .filter(|&(from, to)| names[from] == entries[to].0)
                .map(|(from, _)| &*names[from])
                .collect(),
        };
        let shadowed =
            shadowed.iter().filter(|(name, _)| kept_names.contains(&**name)).map(|(_, entry)| entry);
        let merges = written.iter().filter(|entry| is_merge(entry) && merged_values.is_some());
        let no_data = merges.chain(shadowed).map(|&entry| {
            let kept = PendingMember::new(Some(entry), None, entry.node().into());
            (entry.value, PendingMember { is_merge_key: is_merge(&entry), ..kept })
        });
        pending_members.splice(0..0, no_data);
        if pairing.pairs().map(|(from, _)| first_places[from]).is_sorted() {
            pending_members.sort_by_key(|(place, _)| *place);
        }
        pending_members.into_iter().map(|(_, pending)| pending).collect()
    }
}

/// The entries of a mapping that are not `<<`.
struct WrittenKeys<'a> {
    /// The last entry of each key, which is the one that counts.
    own: Vec<WrittenEntry<'a>>,
    names: Vec<Cow<'a, str>>,
    /// For each of `own`, the node of the first entry with its key, which gives its place in the data.
    first_places: Vec<usize>,
    /// Duplicates that a later entry overrides. They are no data, and stay as long as their key does.
    shadowed: Vec<(Cow<'a, str>, WrittenEntry<'a>)>,
}

impl<'a> WrittenKeys<'a> {
    fn of(written: &[WrittenEntry<'a>]) -> Self {
        let named = written.iter().filter(|entry| !is_merge(entry));
        let named = named.map(|&entry| (entry.tree.data(entry.first()).key_text(), entry));
        let mut spans = HashMap::new();
        for (name, entry) in named.clone().filter(|(_, entry)| entry.tree.may_have_duplicates()) {
            spans.entry(name).or_insert((entry.value, 0)).1 = entry.value;
        }
        let (own, shadowed): (Vec<_>, Vec<_>) =
            named.partition(|(name, entry)| spans.get(name).is_none_or(|&(_, last)| last == entry.value));
        let first_places =
            own.iter().map(|(name, entry)| spans.get(name).map_or(entry.value, |span| span.0)).collect();
        let (names, own) = own.into_iter().unzip();
        Self { own, names, first_places, shadowed }
    }
}
