//! Pairing the items of two sequences, which have no keys to go by.
//!
//! In turn: an item that a program took from an old one is that one; items with the same `name`,
//! `id` or `key` are one; equal items pair as the lines of a diff do; and what is left between two
//! pairs has changed in place.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet, HashSetExt};
use imara_diff::{Algorithm, Diff, Token};

use super::Place;
use super::compare::{are_equal, fingerprint};
use super::pairing::identity;
use super::{FETCHED_AT_ONCE, Form, Pairing, Revised};

const NAMING_KEYS: [&str; 3] = ["name", "id", "key"];
/// How many neighbours an item that has changed is compared with.
const SEARCH_WIDTH: usize = 40;

/// A hash of what an item is called.
pub type Name = u64;

/// Each item's value under the key that tells the items apart.
pub struct Names {
    pub old: Vec<Option<Name>>,
    pub new: Vec<Option<Name>>,
}

impl Names {
    /// A key that all items have is better than one that only some have.
    pub fn find(old: &[Revised<'_>], new: &[Revised<'_>]) -> Option<Self> {
        let mut partial = None;
        for key in NAMING_KEYS {
            let Some((old, new)) = names_under(key, old).and_then(|old| Some((old, names_under(key, new)?)))
            else {
                continue;
            };
            let names = Self { old, new };
            match names.old.iter().chain(&names.new).flatten().count() {
                0 => {}
                count if count == names.old.len() + names.new.len() => return Some(names),
                _ => partial = partial.or(Some(names)),
            }
        }
        partial
    }
}

fn name_under<'a>(key: &str, item: &Revised<'a>) -> Option<Revised<'a>> {
    item.get(key).filter(|name| name.form() == Form::Scalar)
}

pub fn own_name<'a>(item: &Revised<'a>) -> Option<Cow<'a, str>> {
    NAMING_KEYS.iter().find_map(|key| name_under(key, item)).map(|name| name.canonical().1)
}

/// `None` if two items have the same name.
fn names_under(key: &str, items: &[Revised<'_>]) -> Option<Vec<Option<Name>>> {
    let (mut names, mut seen) = (Vec::with_capacity(items.len()), HashSet::with_capacity(items.len()));
    for batch in items.chunks(FETCHED_AT_ONCE) {
        batch.iter().filter_map(Revised::place).for_each(|place| place.tree.fetch(place.id));
        names.extend(batch.iter().map(|item| name_under(key, item).map(|name| fingerprint(&name))));
        if !names[names.len() - batch.len()..].iter().flatten().all(|&name| seen.insert(name)) {
            return None;
        }
    }
    Some(names)
}

impl Pairing {
    pub fn of_items<'a>(old: &[Revised<'a>], new: &[Revised<'a>]) -> Self {
        let mut pairing = Self::new(old.len(), new.len());
        let is_same =
            |at: &usize| identity(&old[*at]).is_some() && identity(&old[*at]) == identity(&new[*at]);
        (0..old.len().min(new.len())).filter(is_same).for_each(|at| pairing.pair(at, at));
        pairing.pair_equal(|from| identity(&old[from]), |to| identity(&new[to]));
        if pairing.is_settled() {
            return pairing;
        }
        pairing.pair_items(old, new, Names::find(old, new));
        pairing
    }

    pub(super) fn pair_items(&mut self, old: &[Revised<'_>], new: &[Revised<'_>], names: Option<Names>) {
        if let Some(names) = &names {
            self.pair_equal(|from| names.old[from], |to| names.new[to]);
        }
        self.pair_equal_items(old, new);
        self.pair_rebuilt_items(old, new);
        self.pair_changed_items(old, new, names.as_ref());
    }

    /// Whether one side has nothing left to pair.
    fn is_settled(&self) -> bool {
        self.added().next().is_none() || self.removed().next().is_none()
    }

    fn pair_equal_items(&mut self, old: &[Revised<'_>], new: &[Revised<'_>]) {
        let (mut removed, mut added): (Vec<usize>, Vec<usize>) =
            (self.removed().collect(), self.added().collect());
        // Equal ends need no hashing. After the second turn, the order is as it was.
        for _ in 0..2 {
            let alike = removed
                .iter()
                .zip(&added)
                .take_while(|&(&from, &to)| are_equal(&old[from], &new[to]))
                .count();
            removed.drain(..alike).zip(added.drain(..alike)).for_each(|(from, to)| self.pair(from, to));
            removed.reverse();
            added.reverse();
        }
        if self.is_settled() {
            return;
        }
        let mut tokens = HashMap::<u64, Token>::default();
        let mut token_of = |item: &Revised<'_>| {
            let next = Token(tokens.len() as u32);
            *tokens.entry(fingerprint(item)).or_insert(next)
        };
        let before: Vec<Token> = removed.iter().map(|&from| token_of(&old[from])).collect();
        let after: Vec<Token> = added.iter().map(|&to| token_of(&new[to])).collect();

        // Only where an item occurs twice is there a choice for a line diff to make.
        if [&before, &after].iter().any(|side| side.iter().collect::<HashSet<_>>().len() < side.len()) {
            let mut diff = Diff::default();
            diff.compute_with(Algorithm::Myers, &before, &after, tokens.len() as u32);
            let kept_before = (0..before.len()).filter(|&at| !diff.is_removed(at as u32));
            let kept_after = (0..after.len()).filter(|&at| !diff.is_added(at as u32));
            kept_before.zip(kept_after).for_each(|(from, to)| self.pair(removed[from], added[to]));
        }
        self.pair_equal(
            |from| Some(before[removed.binary_search(&from).ok()?]),
            |to| Some(after[added.binary_search(&to).ok()?]),
        );
    }

    /// A collection that was built afresh is the item that its parts come from.
    fn pair_rebuilt_items(&mut self, old: &[Revised<'_>], new: &[Revised<'_>]) {
        for to in self.added().filter(|&to| new[to].place().is_none()).collect::<Vec<_>>() {
            let holder = |part: Place<'_>| {
                let before = old.partition_point(|item| item.place().is_some_and(|place| place.id < part.id));
                let from = before.checked_sub(1)?;
                old[from]
                    .place()
                    .filter(|place| place.is_in(part.tree) && part.id < part.tree.past(place.id))
                    .map(|_| from)
            };
            if let Some(from) = find_in_parts(&new[to], &holder)
                && self.new_of[from].is_none()
                && old[from].form() == new[to].form()
            {
                self.pair(from, to);
            }
        }
    }

    /// An item whose name is gone has been removed, however alike another may be.
    fn pair_changed_items(&mut self, old: &[Revised<'_>], new: &[Revised<'_>], names: Option<&Names>) {
        if self.is_settled() {
            return;
        }
        let mut start = (0, 0);
        for end in self.unmoved().into_iter().chain([(old.len(), new.len())]) {
            let is_unnamed_old = |&from: &usize| {
                self.new_of[from].is_none() && names.is_none_or(|names| names.old[from].is_none())
            };
            let is_unnamed_new =
                |&to: &usize| self.old_of[to].is_none() && names.is_none_or(|names| names.new[to].is_none());
            let removed: Vec<usize> = (start.0..end.0).filter(is_unnamed_old).collect();
            let added: Vec<usize> = (start.1..end.1).filter(is_unnamed_new).collect();
            if removed.len() <= added.len() {
                align(&removed, &added, |from, to| likeness(&old[from], &new[to]))
                    .for_each(|(from, to)| self.pair(from, to));
            } else {
                align(&added, &removed, |to, from| likeness(&old[from], &new[to]))
                    .for_each(|(to, from)| self.pair(from, to));
            }
            start = (end.0 + 1, end.1 + 1);
        }
    }
}

/// The first answer of `find` for the parts of `value` that come from a document.
fn find_in_parts(value: &Revised<'_>, find: &dyn Fn(Place<'_>) -> Option<usize>) -> Option<usize> {
    if let Some(place) = value.place() {
        return find(place);
    }
    let (items, entries) = (value.items(), value.entries());
    let mut members = items.iter().chain(entries.iter().map(|(_, member)| member));
    members.find_map(|member| crate::stack::deeper(|| find_in_parts(member, find)))
}

/// Gives each of `fewer`, in order, the most alike of `more` that leaves enough for the rest.
fn align(
    fewer: &[usize],
    more: &[usize],
    likeness: impl Fn(usize, usize) -> usize,
) -> impl Iterator<Item = (usize, usize)> {
    let mut next = 0;
    fewer.iter().enumerate().map(move |(number, &one)| {
        let last = (more.len() - fewer.len() + number).min(next + SEARCH_WIDTH);
        let best = if last == next {
            None
        } else {
            (next..=last).rev().max_by_key(|&other| likeness(one, more[other]))
        };
        next = best.unwrap_or(next) + 1;
        (one, more[next - 1])
    })
}

/// A rough count of what two values have in common.
fn likeness(old: &Revised<'_>, new: &Revised<'_>) -> usize {
    match (old.form(), new.form()) {
        (Form::Mapping, Form::Mapping) => {
            let (old, new) = (old.entries(), new.entries());
            let score = |(from, to): (usize, usize)| if are_equal(&old[from].1, &new[to].1) { 4 } else { 1 };
            1 + Pairing::by_key(&old, &new).pairs().map(score).sum::<usize>()
        }
        (Form::Scalar, Form::Scalar) => {
            let (old, new) = (old.canonical().1, new.canonical().1);
            1 + old.bytes().zip(new.bytes()).take_while(|(old, new)| old == new).count()
        }
        (old, new) => usize::from(old == new),
    }
}
