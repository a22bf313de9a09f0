//! Which member of the base each member of a side is.
//!
//! Each side is paired with the base as a diff would do it. A merge also knows the other side, so it
//! can follow a renamed key, and can tell where a pair is too weak a guess to carry a change.

use foldhash::HashSet;

use super::Three;
use crate::change::diff::{Holder, ItemName, Leaves, Member, Pairing, Values, values};
use crate::document::Data;

/// Each array has ours first, and then theirs.
pub struct Origins {
    pub pairings: [Pairing; 2],
    /// What tells the members of the two sides apart, where something does.
    pub names: [Vec<Option<ItemName>>; 2],
}

impl Origins {
    pub fn find(holder: Holder, [base, ours, theirs]: Three<&[Member<'_>]>) -> Self {
        let sides = [ours, theirs];
        let names = holder.names(ours, theirs);
        let names = [names.old, names.new];
        let mut origins = Self { pairings: sides.map(|side| holder.pair(base, side)), names };
        for side in 0..2 {
            let others = origins.pairings[1 - side].new_of.iter().map(|at| at.map(|at| sides[1 - side][at]));
            let others: Vec<_> = others.collect();
            match holder {
                Holder::Mapping => pair_renamed_keys(&mut origins.pairings[side], base, sides[side], &others),
                _ => {
                    drop_weak_moves(&mut origins.pairings[side], base, sides[side], &others);
                    pair_deleted_items(&mut origins.pairings[side], base, sides[side], &others);
                }
            }
        }
        let clashes = [0, 1].map(|side| origins.clashes(side, base, sides));
        for (pairing, clashes) in origins.pairings.iter_mut().zip(clashes) {
            clashes.into_iter().for_each(|from| pairing.unpair(from));
        }
        origins
    }

    /// The members of the base that one side seems to have turned into what the other has added.
    /// They are removed instead, so that the result has the new member once.
    fn clashes(&self, side: usize, base: &[Member<'_>], sides: [&[Member<'_>]; 2]) -> Vec<usize> {
        let (own, other) = (&self.pairings[side], &self.pairings[1 - side]);
        let (names, other_names) = (&self.names[side], &self.names[1 - side]);
        let is_named_apart = |&(from, to): &(usize, usize)| {
            names[to].is_some() && other.new_of[from].is_none_or(|at| other_names[at] != names[to])
        };
        let is_renamed = |&(from, to): &(usize, usize)| !has_same_name(base[from], sides[side][to]);
        let renamed: Vec<_> = own.pairs().filter(is_named_apart).filter(is_renamed).collect();
        let taken: HashSet<_> =
            if renamed.is_empty() { HashSet::default() } else { other_names.iter().collect() };
        let is_taken = |&(_, to): &(usize, usize)| taken.contains(&names[to]);

        let unnamed = other.added().filter(|&at| other_names[at].is_none());
        let additions: HashSet<_> = unnamed.map(|at| sides[1 - side][at].data().fingerprint()).collect();
        let is_added_too = |&(from, to): &(usize, usize)| {
            let (old, new) = (base[from].data(), sides[side][to].data());
            !additions.is_empty()
                && !old.is_same(new)
                && additions.contains(&new.fingerprint())
                && other.new_of[from].is_some_and(|at| old.is_same(sides[1 - side][at].data()))
        };
        let clashing = renamed.into_iter().filter(is_taken).chain(own.pairs().filter(is_added_too));
        clashing.map(|(from, _)| from).collect()
    }
}

fn has_same_name(old: Member<'_>, new: Member<'_>) -> bool {
    old.key_name() == new.key_name() && old.title() == new.title()
}

/// A key in the place of one that is gone is its new name, if its value is much like the old one or is
/// just what the other side has there. `others` has the other side's version of each member of the base.
fn pair_renamed_keys<'a>(
    pairing: &mut Pairing,
    base: &[Member<'a>],
    side: &[Member<'a>],
    others: &[Option<Member<'a>>],
) {
    if pairing.is_settled() {
        return;
    }
    let [old, new] = [base, side].map(values);
    let changed: Vec<Data<'a>> =
        others.iter().zip(&old).map(|(other, &old)| other.map_or(old, Member::data)).collect();
    let new_values = Values::new(&new);
    for old_values in [&old, &changed].map(|values| Values::new(values)) {
        pairing.pair_by_rare_leaves(&old_values, &new_values, |pair| {
            pair.is_in_place && pair.likeness.is_strong()
        });
    }
    let changed_values = Values::new(&changed);
    for gap in pairing.gaps() {
        let is_same = |from: usize, to: usize| others[from].is_some() && changed[from].is_same(new[to]);
        pairing.pair_in_gap(&gap, (&changed_values, &new_values), is_same);
    }
}

/// An item that has moved and changed much may be another item, so the other side's change must not follow it.
fn drop_weak_moves(
    pairing: &mut Pairing,
    base: &[Member<'_>],
    side: &[Member<'_>],
    others: &[Option<Member<'_>>],
) {
    for (from, to) in pairing.moved() {
        let (old, new) = (base[from].data(), side[to].data());
        let is_named = base[from].title().is_some() && has_same_name(base[from], side[to]);
        let is_contested = |other: Member<'_>| !other.data().is_same(old) && !other.data().is_same(new);
        if !is_named
            && !old.is_same(new)
            && others[from].is_some_and(is_contested)
            && !Leaves::of(old).likeness(&Leaves::of(new)).is_strong()
        {
            pairing.unpair(from);
        }
    }
}

/// An item that the other side has deleted must not come back unnoticed, under a new name in a new place.
fn pair_deleted_items<'a>(
    pairing: &mut Pairing,
    base: &[Member<'a>],
    side: &[Member<'a>],
    others: &[Option<Member<'_>>],
) {
    if pairing.removed().any(|from| others[from].is_none()) {
        let [old, new] = [base, side].map(values);
        pairing.pair_by_rare_leaves(&Values::new(&old), &Values::new(&new), |pair| {
            others[pair.from].is_none() && pair.likeness.is_good()
        });
    }
}
