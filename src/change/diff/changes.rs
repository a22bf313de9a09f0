//! From the documents of two files to the changes in their data, in reading order.

use super::members::is_same_template;
use super::{Holder, Member};
use crate::document::Data;
use crate::runtime::stack::deeper;
use crate::text::Result;

/// The old and the new version of one member.
pub type Versions<'a> = (Member<'a>, Member<'a>);

pub enum Change<'c, 'a> {
    Added(Member<'a>),
    Removed(Member<'a>),
    Changed(Versions<'a>),
    /// These items of a sequence, or documents of a file, have moved past the others.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    Reordered(&'c [Versions<'a>]),
}

/// What becomes of items that have moved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OrderPolicy {
    Reported,
    Ignored,
    RemovedAndAdded,
}

/// It gets each change, with the members that lead to it. The first of those is the document.
pub type Listener<'c, 'a> = &'c mut dyn FnMut(&[Versions<'a>], Change<'_, 'a>) -> Result<()>;

pub struct TreeComparison<'c, 'a> {
    pub moves: OrderPolicy,
    pub is_ignored: &'c dyn Fn(Member<'_>) -> bool,
    pub listener: Listener<'c, 'a>,
}

impl<'a> TreeComparison<'_, 'a> {
    /// The documents must have passed `Tree::check_data_and_alias_limit`.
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
        let is_ignored =
            |Data { tree, id, .. }: Data<'_>| (self.is_ignored)(Member { tree, key: None, id, index: 0 });
        let mut pairing = holder.pair_ignoring(old, new, &is_ignored);
        if holder != Holder::Mapping && self.moves != OrderPolicy::Ignored {
            let moved = pairing.moved();
            if self.moves == OrderPolicy::RemovedAndAdded {
                moved.into_iter().for_each(|(from, _)| pairing.unpair(from));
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
        if old.data().is_same_text(new.data()) || self.ignores((old, new)) || is_same_template(old, new) {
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
            None if old.data().is_same(new.data()) => Ok(()),
            None => (self.listener)(route, Change::Changed((old, new))),
        }
    }
}
