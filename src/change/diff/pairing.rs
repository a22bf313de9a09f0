//! The one-to-one map from old entries or items to new ones, and which of them have moved.

use std::collections::hash_map::Entry as Slot;
use std::hash::Hash;

use foldhash::{HashMap, HashMapExt};

/// Old and new are numbered from 0. Each is in at most one pair.
#[derive(Clone, PartialEq, Eq)]
pub struct Pairing {
    pub old_of: Vec<Option<usize>>,
    pub new_of: Vec<Option<usize>>,
}

impl Pairing {
    pub fn new(old_count: usize, new_count: usize) -> Self {
        Self { old_of: vec![None; new_count], new_of: vec![None; old_count] }
    }

    /// [`Pairing::pair_equal`] for keys that are mostly in the same order, and need no hashing there.
    pub fn pair_by_key<L: Eq + Hash>(
        &mut self,
        old_key: impl Fn(usize) -> Option<L>,
        new_key: impl Fn(usize) -> Option<L>,
    ) {
        let alike =
            (0..self.new_of.len().min(self.old_of.len())).take_while(|&at| old_key(at) == new_key(at));
        alike.for_each(|at| self.pair(at, at));
        self.pair_equal(old_key, new_key);
    }

    /// Does nothing if either is in a pair already.
    pub fn pair(&mut self, old: usize, new: usize) {
        if self.new_of[old].is_none() && self.old_of[new].is_none() {
            (self.new_of[old], self.old_of[new]) = (Some(new), Some(old));
        }
    }

    pub fn unpair(&mut self, old: usize) {
        if let Some(new) = self.new_of[old].take() {
            self.old_of[new] = None;
        }
    }

    /// Pairs those that are still alone and have the same key, in order.
    pub fn pair_equal<L: Eq + Hash>(
        &mut self,
        old_key: impl Fn(usize) -> Option<L>,
        new_key: impl Fn(usize) -> Option<L>,
    ) {
        let added: Vec<usize> = self.added().collect();
        if added.is_empty() {
            return;
        }
        // For each key its first old one, and for an old one the next with the same key, if there is one.
        let (mut first, mut next) = (HashMap::with_capacity(added.len()), HashMap::new());
        for old in self.removed().rev() {
            if let Some(later) = old_key(old).and_then(|key| first.insert(key, old)) {
                next.insert(old, later);
            }
        }
        for new in added {
            if let Some(Slot::Occupied(mut slot)) = new_key(new).map(|key| first.entry(key)) {
                let old = match next.get(slot.get()) {
                    Some(&later) => slot.insert(later),
                    None => slot.remove(),
                };
                self.pair(old, new);
            }
        }
    }

    /// Whether one side has nothing left to pair.
    pub fn is_settled(&self) -> bool {
        self.added().next().is_none() || self.removed().next().is_none()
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
