//! From the items of two sequences, which have no keys to go by, to their pairing.
//!
//! In turn: items with the same `name`, `id`, `key` or resource name are one; the same items pair as the
//! lines of a diff do; those that are much alike are one; and what is left between two pairs has changed in place.

use std::borrow::Cow;

use foldhash::{HashSet, HashSetExt};

use super::Pairing;
use super::leftovers::{UnpairedStretch, Values};
use super::resources::{IsIgnored, ItemName, ResourceName};
use crate::document::Data;

const NAMING_KEYS: [&str; 3] = ["name", "id", "key"];

/// Each item's value under the key that tells the items apart.
pub struct Names {
    pub old: Vec<Option<ItemName>>,
    pub new: Vec<Option<ItemName>>,
    are_of_resources: bool,
}

impl Names {
    pub(super) fn new(old: Vec<Option<ItemName>>, new: Vec<Option<ItemName>>) -> Self {
        Self { old, new, are_of_resources: false }
    }

    pub(super) fn of_resources(old: &[Data<'_>], new: &[Data<'_>]) -> Self {
        let [old, new]: [Vec<_>; 2] =
            [old, new].map(|items| items.iter().map(|&item| resource_name(item)).collect());
        Self { are_of_resources: old.iter().any(Option::is_some), old, new }
    }

    /// A key that all items have is better than one that only some have.
    pub fn find(old: &[Data<'_>], new: &[Data<'_>]) -> Self {
        let has_resource =
            |items: &[Data<'_>]| items.first().is_some_and(|&first| first.get("metadata").is_some());
        let resources = (has_resource(old) || has_resource(new)).then(|| Self::of_resources(old, new));
        let mut partial = match resources.filter(Self::tell_some_apart) {
            Some(names) if names.old.iter().chain(&names.new).all(Option::is_some) => return names,
            partial => partial,
        };
        for key in NAMING_KEYS {
            let Some((old, new)) = names_under(key, old).and_then(|old| Some((old, names_under(key, new)?)))
            else {
                continue;
            };
            let names = Self::new(old, new);
            match names.old.iter().chain(&names.new).flatten().count() {
                0 => {}
                count if count == names.old.len() + names.new.len() => return names,
                _ => partial = partial.or(Some(names)),
            }
        }
        partial.unwrap_or_else(|| Self::new(vec![None; old.len()], vec![None; new.len()]))
    }

    /// Whether there is a name, and none stands twice on a side.
    fn tell_some_apart(&self) -> bool {
        let are_distinct = |names: &[Option<ItemName>]| {
            let mut seen = HashSet::with_capacity(names.len());
            names.iter().flatten().all(|name| seen.insert(name))
        };
        self.old.iter().chain(&self.new).any(Option::is_some)
            && are_distinct(&self.old)
            && are_distinct(&self.new)
    }
}

fn resource_name(item: Data<'_>) -> Option<ItemName> {
    ResourceName::of(item).map(|resource| resource.name())
}

fn name_under<'a>(key: &str, item: Data<'a>) -> Option<Data<'a>> {
    item.get(key).filter(|name| name.kind().is_scalar())
}

pub fn own_name(item: Data<'_>) -> Option<Cow<'_, str>> {
    NAMING_KEYS.iter().find_map(|key| name_under(key, item)).map(Data::text)
}

/// `None` if two items have the same name.
fn names_under(key: &str, items: &[Data<'_>]) -> Option<Vec<Option<ItemName>>> {
    let names: Vec<_> = items.iter().map(|&item| name_under(key, item).map(Data::fingerprint)).collect();
    let mut seen = HashSet::with_capacity(names.len());
    names.iter().flatten().all(|&name| seen.insert(name)).then_some(names)
}

impl Pairing {
    pub(super) fn of_sequences(
        old: &[Data<'_>],
        new: &[Data<'_>],
        names: &Names,
        is_ignored: IsIgnored<'_>,
    ) -> Self {
        let mut pairing = Self::by_name(old, new, names, is_ignored);
        pairing.pair_same_items(old, new, names);
        pairing.pair_alike_items(old, new, names);
        pairing
    }

    /// Documents that have no name go in order if that pairs like with like, unless it takes fewer
    /// changes to say that some have come, gone or moved.
    pub(super) fn of_documents(
        old: &[Data<'_>],
        new: &[Data<'_>],
        names: &Names,
        is_ignored: IsIgnored<'_>,
    ) -> Self {
        let as_items = Self::of_sequences(old, new, names, is_ignored);
        let unnamed = |names: &[Option<ItemName>]| {
            (0..names.len()).filter(|&at| names[at].is_none()).collect::<Vec<_>>()
        };
        let (before, after) = (unnamed(&names.old), unnamed(&names.new));
        let in_order = before.iter().copied().zip(after.iter().copied());
        if before.len() != after.len() || in_order.clone().all(|(from, to)| as_items.new_of[from] == Some(to))
        {
            return as_items;
        }
        let (old_values, new_values) = (Values::new(old), Values::new(new));
        let likeness = |(from, to): (usize, usize)| old_values.leaves(from).likeness(new_values.leaves(to));
        if !in_order.clone().all(|pair| likeness(pair).is_good()) {
            return as_items;
        }
        let mut by_place = Self::by_name(old, new, names, is_ignored);
        in_order.for_each(|(from, to)| by_place.pair(from, to));
        by_place.pair_alike_items(old, new, names);
        let changes = |pairing: &Self| {
            let changed = pairing.pairs().filter(|&(from, to)| !old[from].is_same(new[to]));
            let changed = changed.map(likeness);
            let removed = pairing.removed().map(|from| old_values.leaves(from));
            let lone = removed.chain(pairing.added().map(|to| new_values.leaves(to)));
            changed
                .map(|likeness| likeness.differences().max(2))
                .chain(lone.map(|leaves| leaves.0.len() + 1))
                .sum::<usize>()
                + 2 * pairing.moved().len()
        };
        if changes(&as_items) < changes(&by_place) { as_items } else { by_place }
    }

    fn by_name(old: &[Data<'_>], new: &[Data<'_>], names: &Names, is_ignored: IsIgnored<'_>) -> Self {
        let mut pairing = Self::new(names.old.len(), names.new.len());
        pairing.pair_equal(|from| names.old[from], |to| names.new[to]);
        if names.are_of_resources {
            let loose_name =
                |item: Data<'_>| ResourceName::of(item).map(|resource| resource.loose_name(is_ignored));
            pairing.pair_equal(|from| loose_name(old[from]), |to| loose_name(new[to]));
        }
        pairing
    }

    fn pair_same_items(&mut self, old: &[Data<'_>], new: &[Data<'_>], names: &Names) {
        let (mut removed, mut added): (Vec<usize>, Vec<usize>) =
            (self.removed().collect(), self.added().collect());
        // Ends of the same text need no hashing. The second pass reverses again, which restores the order.
        for _ in 0..2 {
            let is_same = |&(&from, &to): &(&usize, &usize)| old[from].is_same_text(new[to]);
            let alike = removed.iter().zip(&added).take_while(is_same).count();
            removed.drain(..alike).zip(added.drain(..alike)).for_each(|(from, to)| self.pair(from, to));
            removed.reverse();
            added.reverse();
        }
        // Nor does the usual change, of one item in its place.
        if let ([from], [to]) = (&removed[..], &added[..])
            && names.old[*from].or(names.new[*to]).is_none()
            && self.gaps().len() == 1
        {
            self.pair(*from, *to);
        }
        if self.is_settled() {
            return;
        }
        let prints = |items: &[Data<'_>], partners: &[Option<usize>]| -> Vec<_> {
            items
                .iter()
                .zip(partners)
                .map(|(item, partner)| partner.is_none().then(|| item.fingerprint()))
                .collect()
        };
        let (before, after) = (prints(old, &self.new_of), prints(new, &self.old_of));
        self.pair_in_order(&before, &after);
        self.pair_equal(|from| before[from], |to| after[to]);
    }

    /// To be another under a new name, an item must be like it; and the more so if it stands elsewhere.
    fn pair_alike_items(&mut self, old: &[Data<'_>], new: &[Data<'_>], names: &Names) {
        if self.is_settled() {
            return;
        }
        let (old, new) = (&Values::new(old), &Values::new(new));
        self.pair_by_rare_leaves(old, new, |pair| {
            match (pair.is_in_place, names.old[pair.from].and(names.new[pair.to])) {
                (true, _) => pair.likeness.is_fair(),
                (false, None) => pair.likeness.is_good(),
                (false, Some(_)) => pair.likeness.is_strong(),
            }
        });
        for UnpairedStretch { mut removed, mut added } in self.gaps() {
            let is_renamed = |from: usize, to: usize| old.leaves(from).likeness(new.leaves(to)).is_fair();
            let (named_removed, named_added) = (
                removed.extract_if(.., |from| names.old[*from].is_some()).collect(),
                added.extract_if(.., |to| names.new[*to].is_some()).collect(),
            );
            self.pair_in_gap(
                &UnpairedStretch { removed: named_removed, added: named_added },
                (old, new),
                is_renamed,
            );
            self.pair_in_gap(&UnpairedStretch { removed, added }, (old, new), |_, _| true);
        }
    }
}
