//! From two lists to their common subsequence, as a line diff finds it.
//!
//! Myers's algorithm is quadratic where the lists differ throughout, so it only sees short stretches.
//! A long one is cut at what each list has just once. If nothing is, it is compared a window at a time.

use std::hash::Hash;
use std::ops::Range;

use foldhash::HashMap;
use imara_diff::{Algorithm, Diff, InternedInput, Interner, Token};

use super::Pairing;

/// How many items of each list Myers's algorithm is given at once.
const WINDOW: usize = 512;
/// The lengths of the runs to cut at. A long run is the surer sign, and is unique even among few distinct items.
const RUN_LENGTHS: [usize; 2] = [32, 1];

/// The places of the common items in the old list and in the new one.
pub fn common_subsequence<L: Eq + Hash>(
    old: impl Iterator<Item = L>,
    new: impl Iterator<Item = L>,
) -> Vec<(usize, usize)> {
    let input = interned(old, new);
    let mut search = SubsequenceSearch { old: &input.before, new: &input.after, common: Vec::new() };
    search.stretch(0..input.before.len(), 0..input.after.len(), &RUN_LENGTHS);
    search.common
}

fn interned<L: Eq + Hash>(old: impl Iterator<Item = L>, new: impl Iterator<Item = L>) -> InternedInput<L> {
    let mut input = InternedInput { before: Vec::new(), after: Vec::new(), interner: Interner::new(0) };
    input.update_before(old);
    input.update_after(new);
    input
}

struct SubsequenceSearch<'a> {
    old: &'a [Token],
    new: &'a [Token],
    common: Vec<(usize, usize)>,
}

impl SubsequenceSearch<'_> {
    fn stretch(&mut self, mut old: Range<usize>, mut new: Range<usize>, run_lengths: &[usize]) {
        if old.len().max(new.len()) <= WINDOW {
            return self.common.extend(self.myers(old, new));
        }
        let is_common = |&(from, to): &(usize, usize)| self.old[from] == self.new[to];
        let head = old.clone().zip(new.clone()).take_while(is_common).count();
        let tail =
            old.clone().skip(head).rev().zip(new.clone().skip(head).rev()).take_while(is_common).count();
        self.common.extend(old.by_ref().zip(new.by_ref()).take(head));
        (old.end, new.end) = (old.end - tail, new.end - tail);
        match run_lengths.split_first() {
            Some((&length, shorter)) => {
                for (from, to) in self.unique_runs(old.clone(), new.clone(), length) {
                    self.stretch(old.start..from, new.start..to, shorter);
                    self.common.push((from, to));
                    (old.start, new.start) = (from + 1, to + 1);
                }
                self.stretch(old.clone(), new.clone(), shorter);
            }
            None => self.windows(old.clone(), new.clone()),
        }
        self.common.extend((old.end..).zip(new.end..).take(tail));
    }

    /// Where runs start that each list has once: the most that are in the same order in both.
    fn unique_runs(&self, old: Range<usize>, new: Range<usize>, length: usize) -> Vec<(usize, usize)> {
        // For each run and each list, how often it is there and where last.
        let mut places = HashMap::<&[Token], [(u32, u32); 2]>::default();
        for (side, tokens) in [&self.old[old.clone()], &self.new[new.clone()]].into_iter().enumerate() {
            for (at, run) in tokens.windows(length).enumerate() {
                let place = &mut places.entry(run).or_default()[side];
                *place = (place.0 + 1, at as u32);
            }
        }
        let mut pairing = Pairing::new(old.len(), new.len());
        for place in places.into_values() {
            if let [(1, from), (1, to)] = place {
                pairing.pair(from as usize, to as usize);
            }
        }
        pairing.unmoved().into_iter().map(|(from, to)| (old.start + from, new.start + to)).collect()
    }

    /// Only the first half of a window is trusted, since the lists go on beyond it.
    fn windows(&mut self, mut old: Range<usize>, mut new: Range<usize>) {
        while old.len().max(new.len()) > WINDOW && !old.is_empty() && !new.is_empty() {
            let part = |list: &Range<usize>, length: usize| list.start..list.end.min(list.start + length);
            let mut next = (part(&old, WINDOW / 2).end, part(&new, WINDOW / 2).end);
            for (from, to) in self.myers(part(&old, WINDOW), part(&new, WINDOW)) {
                if from >= next.0 || to >= next.1 {
                    next = (from, to);
                    break;
                }
                self.common.push((from, to));
            }
            (old.start, new.start) = next;
        }
        self.common.extend(self.myers(old, new));
    }

    fn myers(&self, old: Range<usize>, new: Range<usize>) -> Vec<(usize, usize)> {
        if old.is_empty() || new.is_empty() {
            return Vec::new();
        }
        // The work grows with the number of distinct tokens, so these are numbered anew.
        let input = interned(self.old[old.clone()].iter(), self.new[new.clone()].iter());
        let mut diff = Diff::compute(Algorithm::Myers, &input);
        diff.postprocess_no_heuristic(&input);
        let kept_before = old.clone().filter(|from| !diff.is_removed((from - old.start) as u32));
        kept_before.zip(new.clone().filter(|to| !diff.is_added((to - new.start) as u32))).collect()
    }
}

impl Pairing {
    /// Pairs those that are still alone as a line diff of their keys would, in time close to linear.
    /// There is a key for each old and each new one, be it alone or not.
    pub fn pair_in_order<L: Eq + Hash>(&mut self, old: &[L], new: &[L]) {
        let (removed, added): (Vec<usize>, Vec<usize>) = (self.removed().collect(), self.added().collect());
        let common = common_subsequence(removed.iter().map(|&at| &old[at]), added.iter().map(|&at| &new[at]));
        common.into_iter().for_each(|(from, to)| self.pair(removed[from], added[to]));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_longer_than_a_window_keep_what_they_have_in_common() {
        // With 1,000 distinct items the lists are cut at unique runs. With three, nothing is unique.
        for distinct in [1000, 3] {
            let old: Vec<usize> =
                (0..8 * WINDOW).map(|at| at % distinct + at / 1000 % 2 * (distinct - 3)).collect();
            let new: Vec<_> = old
                .iter()
                .enumerate()
                .map(|(at, &item)| if at % 20 == 7 { usize::MAX } else { item })
                .collect();
            let common = common_subsequence(old.iter(), new.iter());
            assert!(common.iter().all(|&(from, to)| old[from] == new[to]));
            assert!(common.is_sorted_by(|first, second| first.0 < second.0 && first.1 < second.1));
            assert_eq!(common.len(), new.iter().filter(|&&item| item != usize::MAX).count());
        }
    }
}
