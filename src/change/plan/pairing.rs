//! Which old item or entry each new one is. Origins decide that. Values are compared only in a list that
//! shares no history with the old one, as a diff would compare them.

use std::borrow::Cow;

use crate::change::diff::Pairing;
use crate::change::entry::WrittenEntry;
use crate::change::{Changed, ChangedContent, ChangedEntry, NodeRef};
use crate::runtime::stack::deeper;
use crate::syntax::Kind;
use crate::syntax::scalar::ScalarValue;

/// The position of the entry whose value is `node`.
pub fn position_of(entries: &[WrittenEntry<'_>], node: Option<NodeRef<'_>>) -> Option<usize> {
    let node = node.filter(|node| entries.first().is_some_and(|entry| node.is_in(entry.tree)))?;
    entries.binary_search_by_key(&node.id, |entry| entry.value).ok()
}

/// The position of the entry that holds the first node that went into `value`.
fn position_around(entries: &[WrittenEntry<'_>], value: &Changed<'_>) -> Option<usize> {
    let Some(node) = value.origin else {
        return deeper(|| value.members().find_map(|member| position_around(entries, member)));
    };
    let at = entries.partition_point(|entry| entry.value <= node.id).checked_sub(1)?;
    (node.is_in(entries[at].tree) && node.id < node.tree.subtree_end(entries[at].value)).then_some(at)
}

/// From a new item and its position to the position of the old one that it may be.
type Claim<'c, 'a> = &'c dyn Fn(usize, &Changed<'a>) -> Option<usize>;

pub fn pair_items<'a>(old: &[WrittenEntry<'a>], new: &[Changed<'a>]) -> Pairing {
    let by_origin = |item: &Changed<'a>| position_of(old, item.origin);
    let is_left_alone =
        |item: &Changed<'a>| item.replaces.is_none() && matches!(item.content, ChangedContent::Node(_));
    // Where several new items come from one old one, the strongest claim gets it.
    let claims: [Claim<'_, 'a>; 7] = [
        &|at, item| {
            old.get(at).filter(|old| is_left_alone(item) && item.origin == Some(old.node())).map(|_| at)
        },
        &|_, item| by_origin(item).filter(|_| is_left_alone(item)),
        &|_, item| by_origin(item).filter(|_| item.replaces.is_none()),
        &|_, item| position_of(old, item.replaces).filter(|_| item.origin.is_none()),
        &|_, item| by_origin(item),
        &|_, item| position_of(old, item.replaces),
        &|_, item| position_around(old, item),
    ];
    let mut pairing = Pairing::new(old.len(), new.len());
    for claim in claims {
        for (at, item) in new.iter().enumerate() {
            if let Some(from) = pairing.old_of[at].is_none().then(|| claim(at, item)).flatten() {
                pairing.pair(from, at);
            }
        }
    }
    pairing
}

/// Pairs the items that have one name, or are the same data.
pub fn pair_unrelated_items<'a>(old: &[WrittenEntry<'a>], new: &[Changed<'a>]) -> Pairing {
    let old: Vec<Changed<'a>> = old.iter().map(|entry| entry.node().into()).collect();
    let identities = |items: &[Changed<'a>]| items.iter().map(ItemIdentity::of).collect::<Vec<_>>();
    let (old_identities, new_identities) = (identities(&old), identities(new));
    let mut candidates = Pairing::new(old.len(), new.len());
    candidates.pair_in_order(&old_identities, &new_identities);
    let mut pairing = Pairing::new(old.len(), new.len());
    let is_alike = |&(from, to): &(usize, usize)| new_identities[to].is_name || old[from].is_same(&new[to]);
    candidates.pairs().filter(is_alike).for_each(|(from, to)| pairing.pair(from, to));
    pairing
}

/// What is equal for items that may be the same.
#[derive(PartialEq, Eq, Hash)]
struct ItemIdentity<'a> {
    kind: Option<Kind>,
    /// The item's name, or else its first scalar.
    scalar: Option<ScalarValue<'a>>,
    is_name: bool,
}

impl<'a> ItemIdentity<'a> {
    fn of(item: &Changed<'a>) -> Self {
        let entries = item.entries();
        let named = |key: &str| entries.0.iter().find(|(name, _)| name == key)?.1.scalar_value();
        let name = ["name", "id", "key"].into_iter().find_map(named);
        let first_member = |value: &Changed<'a>| {
            let least_key = value.entries().0.iter().min_by_key(|(key, _)| key.clone()).cloned();
            least_key.map(|(_, value)| value).or_else(|| value.items().0.first().cloned())
        };
        let first = || std::iter::successors(Some(item.clone()), first_member).last()?.scalar_value();
        Self { kind: item.collection_kind(), is_name: name.is_some(), scalar: name.or_else(first) }
    }
}

/// `names` are the keys of `old`. An entry whose value was under another key has been renamed.
pub fn pair_entries<'a>(
    old: &[WrittenEntry<'a>],
    names: &[Cow<'a, str>],
    new: &[ChangedEntry<'a>],
) -> Pairing {
    let mut by_name = Pairing::new(old.len(), new.len());
    by_name.pair_by_key(|from| Some(&names[from]), |to| Some(&new[to].0));
    let mut pairing = Pairing::new(old.len(), new.len());
    for (from, to) in by_name.pairs() {
        if [new[to].1.origin, new[to].1.replaces].contains(&Some(old[from].node())) {
            pairing.pair(from, to);
        }
    }

    let came_from = |to: usize| {
        let value = &new[to].1;
        position_of(old, value.origin).or(position_of(old, value.replaces))
    };
    let renamed: Vec<(usize, usize)> = pairing.added().filter_map(|to| Some((came_from(to)?, to))).collect();
    let has_moved_on: hashbrown::HashSet<usize> = renamed.iter().map(|&(from, _)| from).collect();
    for (from, to) in renamed {
        if by_name.old_of[to].is_none_or(|namesake| has_moved_on.contains(&namesake)) {
            pairing.pair(from, to);
        }
    }
    by_name.pairs().for_each(|(from, to)| pairing.pair(from, to));
    pairing
}
