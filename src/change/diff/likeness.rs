//! How much two values that are not the same have in common.

use crate::document::{Data, Fingerprint, hash};
use crate::syntax::Kind;

/// What lies deeper counts as one leaf, so that nested lists are not taken apart again at every level.
const DEEPEST_LEAF: usize = 8;

/// The scalars in a collection, each hashed with the keys that lead to it, and sorted.
/// Each line of a text is a leaf of its own.
#[derive(Default)]
pub struct Leaves(pub(super) Vec<u64>);

impl Leaves {
    /// A scalar has none.
    pub fn of(value: Data<'_>) -> Self {
        let mut leaves = Self::default();
        if value.kind().is_collection() {
            leaves.gather(value, 0, 0);
            leaves.0.sort_unstable();
            leaves.0.dedup();
        }
        leaves
    }

    fn gather(&mut self, value: Data<'_>, path: Fingerprint, depth: usize) {
        let is_opened = depth < DEEPEST_LEAF && value.tree.children(value.id).next().is_some();
        match value.kind() {
            Kind::Mapping if is_opened => value
                .entries()
                .for_each(|(key, value)| self.gather(value, hash((path, &key.key_identity())), depth + 1)),
            Kind::Sequence if is_opened => {
                value.items().for_each(|item| self.gather(item, hash(path), depth + 1))
            }
            kind if kind.is_block_scalar() => {
                self.0.extend(value.text().lines().map(|line| hash((path, line)) as u64));
            }
            _ => self.0.push(hash((path, value.fingerprint())) as u64),
        }
    }

    pub fn likeness(&self, other: &Self) -> Likeness {
        let (fewer, more) =
            if self.0.len() <= other.0.len() { (&self.0, &other.0) } else { (&other.0, &self.0) };
        let shared = fewer.iter().filter(|leaf| more.binary_search(leaf).is_ok()).count();
        Likeness { shared, fewer: fewer.len(), more: more.len() }
    }
}

/// How many leaves two values share, and how many each has.
#[derive(Clone, Copy)]
pub struct Likeness {
    pub shared: usize,
    fewer: usize,
    more: usize,
}

impl Likeness {
    /// Enough for an item that stands in the other's place: half of the smaller one is in both, or a name is all that they have.
    pub fn is_fair(self) -> bool {
        self.fewer > 0 && (2 * self.shared >= self.fewer || self.more == 1)
    }

    /// Half of their leaves are shared.
    pub fn is_good(self) -> bool {
        self.shared > 0 && 4 * self.shared >= self.fewer + self.more
    }

    /// Too much to be chance: several leaves are shared, and most of each value.
    pub fn is_strong(self) -> bool {
        self.shared > 1 && 2 * self.shared > self.more
    }

    /// The leaves that only one of them has.
    pub fn differences(self) -> usize {
        self.fewer + self.more - 2 * self.shared
    }
}

/// A rough measure for values that share no leaf: their common keys, and how their texts start and end.
pub fn resemblance(old: Data<'_>, new: Data<'_>) -> usize {
    if old.kind() != Kind::Mapping || new.kind() != Kind::Mapping {
        return shallow_resemblance(old, new);
    }
    let of_entry = |(key, value): (Data<'_>, Data<'_>)| {
        new.get(&key.key_text()).map_or(0, |other| 1 + shallow_resemblance(value, other))
    };
    1 + old.entries().map(of_entry).sum::<usize>()
}

fn shallow_resemblance(old: Data<'_>, new: Data<'_>) -> usize {
    if !old.kind().is_scalar() || !new.kind().is_scalar() {
        return usize::from(old.kind() == new.kind());
    }
    let (old, new) = (old.text(), new.text());
    let is_same = |(old, new): &(u8, u8)| old == new;
    let start = old.bytes().zip(new.bytes()).take_while(is_same).count();
    1 + start + old.bytes().skip(start).rev().zip(new.bytes().skip(start).rev()).take_while(is_same).count()
}
