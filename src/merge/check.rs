//! Whether a merged text holds the changes that both sides have made to the data, and no others.
//!
//! An alias that stands as one side wrote it may show the other side's change to its anchor.

use foldhash::{HashMap, HashSet};

use super::slots::arrange;
use super::{Referee, Three, lines, pick};
use crate::diff::{Holder, Member, Revised, are_equal};
use crate::document::{Documents, NodeId, Tree};
use crate::error::Error;
use crate::input::{Position, locate_in};
use crate::parse::{Flags, Kind};
use crate::stack::deeper;

/// A node, by the number of its document among all of a file, and its own.
pub type Address = (usize, NodeId);

/// Where a merge may be wrong.
#[derive(Default)]
pub struct Doubt {
    pub suspects: Three<Option<Address>>,
    offsets: Three<Option<usize>>,
}

impl Doubt {
    pub fn explain(&self, names: Three<&str>, texts: Three<&str>) -> Error {
        let message = "the changes of both sides cannot be put together safely";
        match [1, 2].into_iter().filter_map(|side| Some((side, self.offsets[side]?))).next_back() {
            Some((side, offset)) => locate_in(
                Error::at(offset, format!("{message} here")),
                names[side],
                Position::default(),
                texts[side],
            ),
            None => Error::new(message).located(names[1], |_| None),
        }
    }
}

pub fn holds_both_sides(files: &Three<Documents<'_>>, result: &Documents<'_>) -> Result<(), Doubt> {
    let documents = files.each_ref().map(Member::documents);
    let check = Check { files, redefined: result.trees().flat_map(Tree::redefined_anchors).collect() };
    check.items(Holder::File, documents.each_ref().map(Vec::as_slice), &Member::documents(result), [None; 3])
}

/// Whether two values are the same as they are written, where an alias is its name.
pub fn are_alike(left: Member<'_>, right: Member<'_>) -> bool {
    let kinds = [left, right].map(|member| member.tree.kind(member.id));
    if kinds.contains(&Kind::Alias) {
        return kinds[0] == kinds[1] && left.tree.token(left.id).raw() == right.tree.token(right.id).raw();
    }
    if left.tree.aliases_in(left.id).is_empty() && right.tree.aliases_in(right.id).is_empty() {
        return are_equal(&left.value(), &right.value());
    }
    let (lefts, rights) = (left.written_members(), right.written_members());
    let is_alike = |(left, right): (&Member<'_>, &Member<'_>)| {
        left.key_name() == right.key_name() && are_alike(*left, *right)
    };
    kinds[0] == kinds[1]
        && left.data().custom_tag() == right.data().custom_tag()
        && lefts.len() == rights.len()
        && deeper(|| lefts.iter().zip(&rights).all(is_alike))
}

struct Check<'a> {
    files: &'a Three<Documents<'a>>,
    /// An alias of such a name may have come to mean another of its anchors.
    redefined: HashSet<&'a str>,
}

type Value<'a> = Option<Member<'a>>;

fn are_same(left: Value<'_>, right: Value<'_>) -> bool {
    left.zip(right)
        .map_or(left.is_none() && right.is_none(), |(left, right)| are_equal(&left.value(), &right.value()))
}

fn are_written_alike(left: Value<'_>, right: Value<'_>) -> bool {
    left.zip(right).is_some_and(|(left, right)| are_alike(left, right))
}

impl Check<'_> {
    fn doubt(&self, versions: Three<Value<'_>>) -> Doubt {
        let address = |side: usize| {
            let member = versions[side]?;
            let number =
                self.files[side].trees().position(|tree| std::ptr::eq(tree.shape, member.tree.shape))?;
            Some((number, member.id))
        };
        Doubt { suspects: [0, 1, 2].map(address), offsets: versions.map(|member| member.map(Member::offset)) }
    }

    fn has_sure_aliases(&self, Member { tree, id, .. }: Member<'_>) -> bool {
        let is_sure = |alias: NodeId| {
            tree.follow(alias) != alias && !self.redefined.contains(&tree.token(alias).raw()[1..])
        };
        tree.aliases_in(id).iter().all(|alias| is_sure(alias.node))
    }

    fn value(&self, versions: Three<Value<'_>>, result: Value<'_>) -> Result<(), Doubt> {
        let [base, ours, theirs] = versions;
        let shows = |side: Value<'_>| {
            are_same(side, result)
                || (result.is_some_and(|own| self.has_sure_aliases(own)) && are_written_alike(side, result))
        };
        let yields = |side: Value<'_>, other: Value<'_>| {
            are_same(base, side) || are_same(side, other) || are_written_alike(side, other.or(base))
        };
        if (yields(ours, theirs) && shows(theirs)) || (yields(theirs, ours) && shows(ours)) {
            return Ok(());
        }
        let ([Some(base), Some(ours), Some(theirs)], Some(result)) = (versions, result) else {
            return Err(self.doubt(versions));
        };
        let members = [base, ours, theirs];
        let is_one_type = members.iter().all(|member| member.holder() == result.holder())
            && pick(members.map(|member| member.data().custom_tag())) == Some(result.data().custom_tag());
        match result.holder() {
            Some(Holder::Mapping) if is_one_type => deeper(|| self.entries(members, result)),
            Some(holder) if is_one_type => {
                let items = members.map(Member::members);
                deeper(|| {
                    self.items(holder, items.each_ref().map(Vec::as_slice), &result.members(), versions)
                })
            }
            None if is_one_type && is_merged_scalar(members, result) => Ok(()),
            _ => Err(self.doubt(versions)),
        }
    }

    /// A key that every version only inherits is checked where it is written.
    fn entries<'m>(&self, [base, ours, theirs]: Three<Member<'m>>, result: Member<'m>) -> Result<(), Doubt> {
        let mappings = [base, ours, theirs, result];
        let written = mappings.map(Member::written_members);
        let by_key = [0, 1, 2, 3].map(|at| {
            let inherited_too = mappings[at].members().into_iter().chain(written[at].iter().copied());
            inherited_too.map(|entry| (entry.key_name(), entry)).collect::<HashMap<_, _>>()
        });
        let mut seen = HashSet::default();
        let keys =
            written.iter().flatten().map(|entry| entry.key_name()).filter(|key| seen.insert(key.clone()));
        self.members(keys.map(|key| {
            let [base, ours, theirs, result] = by_key.each_ref().map(|entries| entries.get(&key).copied());
            ([base, ours, theirs], result)
        }))
    }

    fn items(
        &self,
        holder: Holder,
        items: Three<&[Member<'_>]>,
        result: &[Member<'_>],
        around: Three<Value<'_>>,
    ) -> Result<(), Doubt> {
        let (mut referee, mut results) = (Referee::default(), result.iter().copied());
        let slots = arrange(holder, items, &mut referee);
        if referee.has_decided {
            return Err(self.doubt(around));
        }
        self.members(slots.into_iter().map(|slot| {
            let is_removed = slot[0].is_some() && slot.contains(&None);
            (
                [0, 1, 2].map(|side| slot[side].map(|at| items[side][at])),
                if is_removed { None } else { results.next() },
            )
        }))?;
        if results.next().is_none() { Ok(()) } else { Err(self.doubt(around)) }
    }

    /// A member that one side has renamed may hold, under its new name, what the other has changed in it.
    fn members<'m>(&self, rows: impl Iterator<Item = (Three<Value<'m>>, Value<'m>)>) -> Result<(), Doubt> {
        let (mut removed, mut added) = (Vec::new(), Vec::new());
        for (versions, result) in rows {
            match (self.value(versions, result), versions, result) {
                (Ok(()), ..) => {}
                (Err(_), [Some(_), None, _] | [Some(_), _, None], None) => removed.push(versions),
                (Err(_), [None, None, _] | [None, _, None], Some(_)) => added.push((versions, result)),
                (Err(doubt), ..) => return Err(doubt),
            }
        }
        for (old, (new, result)) in removed.iter().zip(&added) {
            let renamed = [0, 1, 2].map(|side| old[side].or(new[side]));
            if renamed.iter().any(Option::is_none) || self.value(renamed, *result).is_err() {
                return Err(self.doubt(*old));
            }
        }
        let unpaired = removed.get(added.len()).or(added.get(removed.len()).map(|(versions, _)| versions));
        unpaired.map_or(Ok(()), |versions| Err(self.doubt(*versions)))
    }
}

/// Whether each side has changed other lines of a text, or one its tag and the other its lines.
fn is_merged_scalar(versions: Three<Member<'_>>, result: Member<'_>) -> bool {
    let is_line_merge = |text_of: fn(Member<'_>) -> String| {
        let (texts, mut referee) = (versions.map(text_of), Referee::default());
        lines::merge_text(texts.each_ref().map(String::as_str), &mut referee) == text_of(result)
            && !referee.has_decided
    };
    let is_text = |member: &Member<'_>| matches!(member.value().unspelt(), Revised::Text(_));
    // Whether the file ends on a block scalar's last line is part of its value.
    let spelling = |member: Member<'_>| {
        let token = member.tree.token(member.data().id);
        format!("{}{}", token.raw(), if token.has(Flags::UNTERMINATED) { "" } else { "\n" })
    };
    versions.iter().chain([&result]).all(is_text)
        && (is_line_merge(|member| member.data().text().into_owned()) || is_line_merge(spelling))
}
