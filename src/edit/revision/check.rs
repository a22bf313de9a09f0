//! Reading a revised text back, and holding it against the data that it should have.
//!
//! An alias that was left alone shows a change to its anchor, so it is not held to its old data.

use std::ops::Range;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use crate::diff::{Form, NewValues, Pairing, Place, Revised, are_equal, is_same_text};
use crate::document::{NodeId, Owned, ROOT, Tree};
use crate::edit::{Context, Splices};
use crate::error::{Error, Result};
use crate::parse::{Flags, Kind};
use crate::stack::deeper;

/// An error has the offset in `new` of the first value that is not as expected.
pub fn whole(old: Tree<'_>, new: Tree<'_>, expected: &Revised<'_>) -> Result<()> {
    new.check_merges()?;
    Check { tree: new, redefined: old.redefined_anchors().collect() }.node(ROOT, expected)
}

/// Checks the root's entries that `nodes` are, whose text is `part` of the old one and has all splices.
pub fn part(
    old: Tree<'_>,
    splices: &Splices,
    part: Range<usize>,
    nodes: Range<NodeId>,
    expected: &Revised<'_>,
    context: Context,
) -> Result<()> {
    let per_entry = if old.kind(ROOT) == Kind::Mapping { 2 } else { 1 };
    let entries_before =
        |node: NodeId| old.children(ROOT).take_while(|&child| child < node).count() / per_entry;
    let (skipped, is_to_the_end) = (entries_before(nodes.start), nodes.end == old.past(ROOT));
    let count = if is_to_the_end { usize::MAX } else { entries_before(nodes.end) - skipped };
    let expected = match expected.form() {
        Form::Mapping => Revised::Mapping(
            Rc::new(expected.entries().iter().skip(skipped).take(count).cloned().collect()),
            None,
        ),
        _ => Revised::Sequence(
            Rc::new(expected.items().iter().skip(skipped).take(count).cloned().collect()),
            None,
        ),
    };
    let in_old = |error: Error| error.with_offsets(|offset| splices.old_offset(part.start + offset));
    let new =
        Owned::parse_under(old.header(), splices.pieces(old.text, part.clone()).collect(), context.options)
            .map_err(in_old)?;
    whole(old, new.ok_or_else(|| Error::new("no document would be left"))?.tree(), &expected).map_err(in_old)
}

struct Check<'a> {
    tree: Tree<'a>,
    /// An alias of such a name may have come to mean another of its anchors.
    redefined: HashSet<&'a str>,
}

impl Check<'_> {
    /// Most nodes have kept their text, and cost no call.
    #[inline(always)]
    fn node(&self, id: NodeId, expected: &Revised<'_>) -> Result<()> {
        match expected {
            Revised::Node(place) if is_same_text(place.data(), self.tree.data(id)) => Ok(()),
            _ => self.changed_node(id, expected),
        }
    }

    fn changed_node(&self, id: NodeId, expected: &Revised<'_>) -> Result<()> {
        let (tree, found) = (self.tree, Revised::of(self.tree, id));
        let is_right = match (tree.kind(id), expected.form()) {
            (Kind::Alias, _) if self.redefined.contains(&tree.token(id).raw()[1..]) => {
                are_equal(&found, expected)
            }
            (Kind::Alias, _) => tree.follow(id) != id,
            (Kind::Sequence, Form::Sequence) => deeper(|| self.items(id, expected))?,
            (Kind::Mapping, Form::Mapping) => deeper(|| self.entries(id, expected))?,
            // A scalar may have kept the tag of the one that it replaces.
            _ => are_equal(&found.unspelt(), &expected.borrowed().unspelt()),
        };
        if is_right { Ok(()) } else { Err(tree.error(id, "it would be read as other data")) }
    }

    fn items(&self, sequence: NodeId, expected: &Revised<'_>) -> Result<bool> {
        let expected = expected.items();
        let is_as_long = self.tree.children(sequence).count() == expected.len();
        self.tree
            .children(sequence)
            .zip(expected.iter())
            .filter(|_| is_as_long)
            .try_for_each(|(item, expected)| self.node(item, expected))?;
        Ok(is_as_long)
    }

    /// Checks the new values of a mapping, if all between them is a copy of what is at `place`. Returns whether it is.
    fn amended_values(&self, mapping: NodeId, place: Place<'_>, new_values: &NewValues<'_>) -> Result<bool> {
        let (tree, old) = (self.tree, place.data());
        let replaced =
            tree.pairs(mapping).zip(old.tree.pairs(old.id)).filter_map(|((_, value), (_, old_value))| {
                new_values.instead_of(old_value).map(|new| (value, old_value, new))
            });
        let (mut start, mut old_start) = (mapping + 1, old.id + 1);
        for (value, old_value, _) in replaced.clone() {
            if !tree.is_copy(start..value, old.tree, old_start..old_value) {
                return Ok(false);
            }
            (start, old_start) = (tree.past(value), old.tree.past(old_value));
        }
        if !tree.is_copy(start..tree.past(mapping), old.tree, old_start..old.tree.past(old.id)) {
            return Ok(false);
        }
        replaced.into_iter().try_for_each(|(value, _, new)| self.node(value, new)).map(|()| true)
    }

    fn entries(&self, mapping: NodeId, expected: &Revised<'_>) -> Result<bool> {
        if let Revised::Amended(new_values, place) = expected
            && self.amended_values(mapping, *place, new_values)?
        {
            return Ok(true);
        }
        let (tree, expected) = (self.tree, expected.entries());
        if crate::diff::has_keys_of(tree, mapping, &expected) {
            let mut values = tree.pairs(mapping).zip(expected.iter());
            return values
                .try_for_each(|((_, value), (_, expected))| self.node(value, expected))
                .map(|()| true);
        }
        let own = tree.pairs(mapping).filter(|&(key, _)| !tree.is_merge_key(key));
        let found: Vec<_> =
            own.map(|(key, value)| (tree.data(key).key_text(), Revised::of(tree, value))).collect();
        let mut pairs: Vec<_> = Pairing::by_key(&found, &expected).pairs().collect();
        if pairs.len() < found.len() {
            // Of duplicate keys, the last counts.
            let last: HashMap<&str, usize> =
                found.iter().enumerate().map(|(at, (key, _))| (&**key, at)).collect();
            let expected_at: HashMap<&str, usize> =
                expected.iter().enumerate().map(|(at, (key, _))| (&**key, at)).collect();
            let Some(all) = last.iter().map(|(key, &at)| Some((at, *expected_at.get(key)?))).collect() else {
                return Ok(false);
            };
            pairs = all;
        }
        for &(at, expected_at) in &pairs {
            found[at].1.place().map_or(Ok(()), |place| self.node(place.id, &expected[expected_at].1))?;
        }
        Ok(pairs.len() == expected.len() || tree.has(mapping, Flags::MERGES))
    }
}
