//! The changes from one file's data to another's, in the order in which they are read.

use super::members::is_same_template;
use super::{FETCHED_AT_ONCE, Holder, Member, are_equal, is_same_text};
use crate::error::Result;
use crate::stack::deeper;

/// The old and the new version of one member.
pub type Versions<'a> = (Member<'a>, Member<'a>);

pub enum Change<'c, 'a> {
    Added(Member<'a>),
    Removed(Member<'a>),
    Changed(Versions<'a>),
    /// These items of a sequence, or documents of a file, have moved past the others.
    Reordered(&'c [Versions<'a>]),
}

/// What becomes of items that have moved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Moves {
    Reported,
    Ignored,
    RemovedAndAdded,
}

/// It gets each change, with the members that lead to it. The first of those is the document.
pub type Listener<'c, 'a> = &'c mut dyn FnMut(&[Versions<'a>], Change<'_, 'a>) -> Result<()>;

pub struct Comparison<'c, 'a> {
    pub moves: Moves,
    pub is_ignored: &'c dyn Fn(Member<'_>) -> bool,
    pub listener: Listener<'c, 'a>,
}

impl<'a> Comparison<'_, 'a> {
    /// The documents must have passed `Tree::admit_data`.
    pub fn files(&mut self, old: &[Member<'a>], new: &[Member<'a>]) -> Result<()> {
        self.members(&mut Vec::new(), Holder::File, old, new)
    }

    fn members(
        &mut self,
        route: &mut Vec<Versions<'a>>,
        holder: Holder,
        old: &[Member<'a>],
        new: &[Member<'a>],
    ) -> Result<()> {
        let mut pairing = holder.pair(old, new);
        if holder != Holder::Mapping && self.moves != Moves::Ignored {
            let moved = pairing.moved();
            if self.moves == Moves::RemovedAndAdded {
                moved
                    .into_iter()
                    .for_each(|(from, to)| (pairing.new_of[from], pairing.old_of[to]) = (None, None));
            } else {
                let versions = moved.into_iter().map(|(from, to)| (old[from], new[to]));
                let moved: Vec<_> = versions.filter(|&versions| !self.ignores(versions)).collect();
                if !moved.is_empty() {
                    (self.listener)(route, Change::Reordered(&moved))?;
                }
            }
        }
        let removed_from =
            |start: usize| (start..old.len()).take_while(|&from| pairing.new_of[from].is_none());
        removed_from(0).try_for_each(|from| self.lone(route, old[from], Change::Removed))?;
        for (&member, from) in new.iter().zip(&pairing.old_of) {
            if member.index % FETCHED_AT_ONCE == FETCHED_AT_ONCE - 1 {
                for &from in pairing.old_of.iter().skip(member.index + 1).take(FETCHED_AT_ONCE).flatten() {
                    old[from].tree.fetch(old[from].id);
                    std::hint::black_box(pairing.new_of.get(from + 1).copied());
                }
            }
            let Some(from) = *from else {
                self.lone(route, member, Change::Added)?;
                continue;
            };
            self.pair(route, (old[from], member))?;
            removed_from(from + 1).try_for_each(|from| self.lone(route, old[from], Change::Removed))?;
        }
        Ok(())
    }

    fn ignores(&self, (old, new): Versions<'a>) -> bool {
        (self.is_ignored)(old) || (self.is_ignored)(new)
    }

    fn lone(
        &mut self,
        route: &[Versions<'a>],
        member: Member<'a>,
        change: fn(Member<'a>) -> Change<'a, 'a>,
    ) -> Result<()> {
        if (self.is_ignored)(member) { Ok(()) } else { (self.listener)(route, change(member)) }
    }

    fn pair(&mut self, route: &mut Vec<Versions<'a>>, (old, new): Versions<'a>) -> Result<()> {
        if is_same_text(old.data(), new.data()) || self.ignores((old, new)) || is_same_template(old, new) {
            return Ok(());
        }
        let is_same_type = old.holder() == new.holder() && old.data().custom_tag() == new.data().custom_tag();
        match old.holder().filter(|_| is_same_type) {
            Some(holder) => {
                route.push((old, new));
                deeper(|| self.members(route, holder, &old.members(), &new.members()))?;
                route.pop();
                Ok(())
            }
            None if is_same_type && are_equal(&old.value(), &new.value()) => Ok(()),
            None => (self.listener)(route, Change::Changed((old, new))),
        }
    }
}
