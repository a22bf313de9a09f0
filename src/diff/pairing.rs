//! Which new entry or item is which old one.

use std::collections::hash_map::Entry as Slot;
use std::hash::Hash;

use foldhash::{HashMap, HashMapExt};

use super::{Entry, Revised};

/// Old and new are numbered from 0. Each is in at most one pair.
pub struct Pairing {
    pub old_of: Vec<Option<usize>>,
    pub new_of: Vec<Option<usize>>,
}

impl Pairing {
    pub fn new(old_count: usize, new_count: usize) -> Self {
        Self { old_of: vec![None; new_count], new_of: vec![None; old_count] }
    }

    /// Pairs entries of the same key.
    pub fn by_key(old: &[Entry<'_>], new: &[Entry<'_>]) -> Self {
        let mut pairing = Self::new(old.len(), new.len());
        pairing.pair_by_label(|from| Some(&*old[from].0), |to| Some(&*new[to].0));
        pairing
    }

    /// [`Pairing::pair_equal`] for labels that are mostly in the same order, and need no hashing there.
    pub fn pair_by_label<L: Eq + Hash>(
        &mut self,
        old_label: impl Fn(usize) -> Option<L>,
        new_label: impl Fn(usize) -> Option<L>,
    ) {
        let alike =
            (0..self.new_of.len().min(self.old_of.len())).take_while(|&at| old_label(at) == new_label(at));
        alike.for_each(|at| self.pair(at, at));
        self.pair_equal(old_label, new_label);
    }

    /// Like [`Pairing::by_key`], and a key that is gone pairs with a new key that has its very value.
    pub fn of_entries(old: &[Entry<'_>], new: &[Entry<'_>]) -> Self {
        let mut pairing = Self::by_key(old, new);
        pairing.pair_equal(|from| identity(&old[from].1), |to| identity(&new[to].1));
        pairing
    }

    /// Does nothing if either is in a pair already.
    pub fn pair(&mut self, old: usize, new: usize) {
        if self.new_of[old].is_none() && self.old_of[new].is_none() {
            (self.new_of[old], self.old_of[new]) = (Some(new), Some(old));
        }
    }

    /// Pairs those that are still alone and have the same label, in order.
    pub fn pair_equal<L: Eq + Hash>(
        &mut self,
        old_label: impl Fn(usize) -> Option<L>,
        new_label: impl Fn(usize) -> Option<L>,
    ) {
        let added: Vec<usize> = self.added().collect();
        if added.is_empty() {
            return;
        }
        // For each label its first old one, and for an old one the next with the same label, if there is one.
        let (mut first, mut next) = (HashMap::with_capacity(added.len()), HashMap::new());
        for old in self.removed().rev() {
            if let Some(later) = old_label(old).and_then(|label| first.insert(label, old)) {
                next.insert(old, later);
            }
        }
        for new in added {
            if let Some(Slot::Occupied(mut slot)) = new_label(new).map(|label| first.entry(label)) {
                let old = match next.get(slot.get()) {
                    Some(&later) => slot.insert(later),
                    None => slot.remove(),
                };
                self.pair(old, new);
            }
        }
    }

    /// Old and new, in the new order.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        self.old_of.iter().enumerate().filter_map(|(new, old)| Some(((*old)?, new)))
    }

    pub fn added(&self) -> impl Iterator<Item = usize> {
        (0..self.old_of.len()).filter(|&new| self.old_of[new].is_none())
    }

    pub fn removed(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.new_of.len()).filter(|&old| self.new_of[old].is_none())
    }

    /// The pairs that are not [`Pairing::unmoved`].
    pub fn moved(&self) -> Vec<(usize, usize)> {
        let mut unmoved = self.unmoved().into_iter().peekable();
        self.pairs().filter(|pair| unmoved.next_if_eq(pair).is_none()).collect()
    }

    /// The most pairs that are in the same order on both sides. The others have moved.
    pub fn unmoved(&self) -> Vec<(usize, usize)> {
        let pairs: Vec<_> = self.pairs().collect();
        // The last pair of the best run of each length, and the pair before each in its run.
        let (mut ends, mut before) = (Vec::<usize>::new(), vec![None; pairs.len()]);
        for (number, &(old, _)) in pairs.iter().enumerate() {
            let length = ends.partition_point(|&end| pairs[end].0 < old);
            before[number] = length.checked_sub(1).map(|shorter| ends[shorter]);
            if length == ends.len() { ends.push(number) } else { ends[length] = number }
        }
        let mut run: Vec<_> = std::iter::successors(ends.last().copied(), |&number| before[number])
            .map(|number| pairs[number])
            .collect();
        run.reverse();
        run
    }
}

/// What is equal for a node and for whatever a program has made of it.
pub(super) fn identity(value: &Revised<'_>) -> Option<(usize, usize)> {
    value.place().map(|place| (std::ptr::from_ref(place.tree.shape).addr(), place.id))
}
