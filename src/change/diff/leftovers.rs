//! Pairing by likeness what neither a name nor the same value has paired: items that have changed,
//! and may have been renamed or moved as well.

use std::cell::OnceCell;
use std::cmp::Reverse;

use foldhash::HashMap;

use super::Pairing;
use super::likeness::{Leaves, Likeness, resemblance};
use crate::document::Data;

/// How many neighbours an item is compared with.
const SEARCH_WIDTH: usize = 40;

/// An old and a new value that may be one.
pub struct Candidate {
    pub from: usize,
    pub to: usize,
    pub likeness: Likeness,
    /// Both stand between the same two pairs.
    pub is_in_place: bool,
}

/// The values of one side, whose leaves are gathered when they are first needed.
pub struct Values<'v, 'a> {
    data: &'v [Data<'a>],
    leaves: Vec<OnceCell<Leaves>>,
}

impl<'v, 'a> Values<'v, 'a> {
    pub fn new(data: &'v [Data<'a>]) -> Self {
        Self { data, leaves: data.iter().map(|_| OnceCell::new()).collect() }
    }

    pub(super) fn leaves(&self, at: usize) -> &Leaves {
        self.leaves[at].get_or_init(|| Leaves::of(self.data[at]))
    }
}

/// The old and the new ones that are alone between two neighbouring unmoved pairs.
pub struct UnpairedStretch {
    pub removed: Vec<usize>,
    pub added: Vec<usize>,
}

impl Pairing {
    /// Those that have something in them.
    pub fn gaps(&self) -> Vec<UnpairedStretch> {
        let (mut start, mut gaps) = ((0, 0), Vec::new());
        for end in self.unmoved().into_iter().chain([(self.new_of.len(), self.old_of.len())]) {
            let removed: Vec<_> = (start.0..end.0).filter(|&from| self.new_of[from].is_none()).collect();
            let added: Vec<_> = (start.1..end.1).filter(|&to| self.old_of[to].is_none()).collect();
            gaps.extend((removed.len() + added.len() > 0).then_some(UnpairedStretch { removed, added }));
            start = (end.0 + 1, end.1 + 1);
        }
        gaps
    }

    /// Pairs those that share leaves which no other that is alone has, wherever they stand.
    pub fn pair_by_rare_leaves(
        &mut self,
        old: &Values<'_, '_>,
        new: &Values<'_, '_>,
        accepts: impl Fn(&Candidate) -> bool,
    ) {
        if self.is_settled() {
            return;
        }
        /// A value, with the number of its gap and its place there.
        type Holder = (usize, usize, usize);
        // For each leaf and each side, how many values have it and the last of them.
        let mut holders = HashMap::<u64, [(usize, Holder); 2]>::default();
        for (number, gap) in self.gaps().iter().enumerate() {
            for (side, values, alone) in [(0, old, &gap.removed), (1, new, &gap.added)] {
                for (place, &at) in alone.iter().enumerate() {
                    for &leaf in &values.leaves(at).0 {
                        let holder = &mut holders.entry(leaf).or_default()[side];
                        *holder = (holder.0 + 1, (at, number, place));
                    }
                }
            }
        }
        let mut votes = HashMap::<(Holder, Holder), usize>::default();
        for holder in holders.into_values() {
            if let [(1, from), (1, to)] = holder {
                *votes.entry((from, to)).or_default() += 1;
            }
        }
        // The most votes come first, and then the shortest way.
        let rank =
            |(((from, old_gap, old_place), (to, new_gap, new_place)), count): ((Holder, Holder), usize)| {
                (Reverse(count), old_gap != new_gap, old_place.abs_diff(new_place), from, to)
            };
        let mut ranked: Vec<_> = votes.into_iter().map(rank).collect();
        ranked.sort_unstable();
        let mut has_had_turn = vec![false; self.new_of.len()];
        for (_, has_moved, _, from, to) in ranked {
            if self.old_of[to].is_none() && !std::mem::replace(&mut has_had_turn[from], true) {
                let likeness = old.leaves(from).likeness(new.leaves(to));
                if accepts(&Candidate { from, to, likeness, is_in_place: !has_moved }) {
                    self.pair(from, to);
                }
            }
        }
    }

    /// Offers each one on the shorter side of a gap, in order, the most alike that leaves enough for the rest.
    pub fn pair_in_gap(
        &mut self,
        gap: &UnpairedStretch,
        (old, new): (&Values<'_, '_>, &Values<'_, '_>),
        accepts: impl Fn(usize, usize) -> bool,
    ) {
        let is_shrinking = gap.added.len() < gap.removed.len();
        let (fewer, more) =
            if is_shrinking { (&gap.added, &gap.removed) } else { (&gap.removed, &gap.added) };
        let mut next = 0;
        for (number, &one) in fewer.iter().enumerate() {
            let pair_with = |other: usize| if is_shrinking { (more[other], one) } else { (one, more[other]) };
            let score = |&other: &usize| {
                let (from, to) = pair_with(other);
                (old.leaves(from).likeness(new.leaves(to)).shared, resemblance(old.data[from], new.data[to]))
            };
            let last = (more.len() - fewer.len() + number).min(next + SEARCH_WIDTH);
            let best =
                if last == next { next } else { (next..=last).rev().max_by_key(score).unwrap_or(next) };
            let (from, to) = pair_with(best);
            if accepts(from, to) {
                self.pair(from, to);
                next = best + 1;
            }
        }
    }
}
