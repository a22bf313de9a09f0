//! Whether a merged text holds the changes that both sides have made to the data, and no others.
//!
//! An alias that stands as one side wrote it may show the other side's change to its anchor.

use foldhash::{HashMap, HashSet};

use super::origins::Origins;
use super::slots::arrange;
use super::{Referee, Three, lines, pick};
use crate::change::diff::{Holder, Member};
use crate::document::{Documents, NodeId, ROOT, Tree};
use crate::runtime::stack::deeper;
use crate::syntax::{Flags, Kind};
use crate::text::{Error, SourceFile};

/// A document's number in its file, and a node in that document.
pub type Address = (usize, NodeId);

/// Where a merge may be wrong.
#[derive(Default)]
pub struct FailedCheck {
    pub suspects: Three<Option<Address>>,
    offsets: Three<Option<usize>>,
}

impl FailedCheck {
    pub fn explain(&self, names: Three<&str>, texts: Three<&str>) -> Error {
        let message = "the changes of both sides cannot be put together safely";
        match [1, 2].into_iter().filter_map(|side| Some((side, self.offsets[side]?))).next_back() {
            Some((side, offset)) => {
                SourceFile::new(names[side], texts[side]).locate(Error::at(offset, format!("{message} here")))
            }
            None => Error::new(message).located(names[1], |_| None),
        }
    }
}

pub fn holds_both_sides(files: &Three<Documents<'_>>, result: &Documents<'_>) -> Result<(), FailedCheck> {
    let documents = files.each_ref().map(Member::documents);
    let check = MergeCheck {
        starts: files.each_ref().map(|file| file.trees().map(|tree| tree.table.origin).collect()),
        redefined: result.trees().flat_map(Tree::redefined_anchors).collect(),
    };
    check.items(Holder::File, documents.each_ref().map(Vec::as_slice), &Member::documents(result), [None; 3])
}

/// Whether a move has put an alias before its anchor, which few readers take.
pub fn has_new_early_alias(files: &Three<Documents<'_>>, result: &Documents<'_>) -> bool {
    let is_early = |tree: Tree<'_>| tree.aliases_in(ROOT).iter().any(|alias| alias.target > Some(alias.node));
    result.trees().any(is_early) && !files.iter().flat_map(Documents::trees).any(is_early)
}

/// Whether two values are the same as they are written, where an alias is its name.
pub fn are_alike(left: Member<'_>, right: Member<'_>) -> bool {
    let kinds = [left, right].map(|member| member.tree.kind(member.id));
    if kinds.contains(&Kind::Alias) {
        return kinds[0] == kinds[1] && left.tree.token(left.id).raw() == right.tree.token(right.id).raw();
    }
    if left.tree.aliases_in(left.id).is_empty() && right.tree.aliases_in(right.id).is_empty() {
        return left.data().is_same(right.data());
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

struct MergeCheck<'a> {
    /// Where the documents of each version start.
    starts: Three<Vec<usize>>,
    /// An alias of such a name may have come to mean another of its anchors.
    redefined: HashSet<&'a str>,
}

type VersionValue<'a> = Option<Member<'a>>;

fn are_same(left: VersionValue<'_>, right: VersionValue<'_>) -> bool {
    left.zip(right)
        .map_or(left.is_none() && right.is_none(), |(left, right)| left.data().is_same(right.data()))
}

fn are_written_alike(left: VersionValue<'_>, right: VersionValue<'_>) -> bool {
    left.zip(right).is_some_and(|(left, right)| are_alike(left, right))
}

impl MergeCheck<'_> {
    fn failure(&self, versions: Three<VersionValue<'_>>) -> FailedCheck {
        let address = |side: usize| {
            let member = versions[side]?;
            Some((self.starts[side].binary_search(&member.tree.table.origin).ok()?, member.id))
        };
        FailedCheck {
            suspects: [0, 1, 2].map(address),
            offsets: versions.map(|member| member.map(Member::offset)),
        }
    }

    fn has_unambiguous_aliases(&self, Member { tree, id, .. }: Member<'_>) -> bool {
        let is_sure = |alias: NodeId| {
            tree.follow(alias) != alias && !self.redefined.contains(&tree.token(alias).raw()[1..])
        };
        tree.aliases_in(id).iter().all(|alias| is_sure(alias.node))
    }

    fn value(&self, versions: Three<VersionValue<'_>>, result: VersionValue<'_>) -> Result<(), FailedCheck> {
        let [base, ours, theirs] = versions;
        let shows = |side: VersionValue<'_>| {
            are_same(side, result)
                || (result.is_some_and(|own| self.has_unambiguous_aliases(own))
                    && are_written_alike(side, result))
        };
        let yields = |side: VersionValue<'_>, other: VersionValue<'_>| {
            are_same(base, side) || are_same(side, other) || are_written_alike(side, other.or(base))
        };
        if (yields(ours, theirs) && shows(theirs)) || (yields(theirs, ours) && shows(ours)) {
            return Ok(());
        }
        let ([Some(base), Some(ours), Some(theirs)], Some(result)) = (versions, result) else {
            return Err(self.failure(versions));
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
            _ => Err(self.failure(versions)),
        }
    }

    /// A key that every version only inherits is checked where it is written.
    fn entries<'m>(
        &self,
        [base, ours, theirs]: Three<Member<'m>>,
        result: Member<'m>,
    ) -> Result<(), FailedCheck> {
        let mappings = [base, ours, theirs, result];
        let written = mappings.map(Member::written_members);
        let by_key = [0, 1, 2, 3].map(|at| {
            let inherited_too = mappings[at].members().into_iter().chain(written[at].iter().copied());
            inherited_too.map(|entry| (entry.key_name(), entry)).collect::<HashMap<_, _>>()
        });
        let mut seen = HashSet::default();
        let [to_ours, to_theirs] =
            Origins::find(Holder::Mapping, [0, 1, 2].map(|at| &written[at][..])).pairings;
        for (from, &old) in written[0].iter().enumerate() {
            let versions = [
                Some(old),
                to_ours.new_of[from].map(|at| written[1][at]),
                to_theirs.new_of[from].map(|at| written[2][at]),
            ];
            if versions.iter().flatten().any(|entry| entry.key_name() != old.key_name()) {
                let keys = versions.map(|entry| entry.and_then(Member::key_name));
                let new_key = pick(keys.clone()).ok_or_else(|| self.failure(versions))?;
                self.value(versions, by_key[3].get(&new_key).copied())?;
                if by_key[3]
                    .get(&old.key_name())
                    .is_some_and(|entry| result.tree.subtree(result.data().id).contains(&entry.id))
                {
                    return Err(self.failure(versions));
                }
                seen.extend(keys);
            }
        }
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
        around: Three<VersionValue<'_>>,
    ) -> Result<(), FailedCheck> {
        let (mut referee, mut results) = (Referee::default(), result.iter().copied());
        let slots = arrange(holder, items, &mut referee);
        if referee.has_decided {
            return Err(self.failure(around));
        }
        self.members(slots.into_iter().map(|slot| {
            let is_removed = slot[0].is_some() && slot.contains(&None);
            (
                [0, 1, 2].map(|side| slot[side].map(|at| items[side][at])),
                if is_removed { None } else { results.next() },
            )
        }))?;
        if results.next().is_none() { Ok(()) } else { Err(self.failure(around)) }
    }

    /// A member that one side has renamed may hold, under its new name, what the other has changed in it.
    fn members<'m>(
        &self,
        rows: impl Iterator<Item = (Three<VersionValue<'m>>, VersionValue<'m>)>,
    ) -> Result<(), FailedCheck> {
        let (mut removed, mut added) = (Vec::new(), Vec::new());
        for (versions, result) in rows {
            match (self.value(versions, result), versions, result) {
                (Ok(()), ..) => {}
                (Err(_), [Some(_), None, _] | [Some(_), _, None], None) => removed.push(versions),
                (Err(_), [None, None, _] | [None, _, None], Some(_)) => added.push((versions, result)),
                (Err(failure), ..) => return Err(failure),
            }
        }
        for (old, (new, result)) in removed.iter().zip(&added) {
            let renamed = [0, 1, 2].map(|side| old[side].or(new[side]));
            if renamed.iter().any(Option::is_none) || self.value(renamed, *result).is_err() {
                return Err(self.failure(*old));
            }
        }
        let unpaired = removed.get(added.len()).or(added.get(removed.len()).map(|(versions, _)| versions));
        unpaired.map_or(Ok(()), |versions| Err(self.failure(*versions)))
    }
}

/// Whether each side has changed other lines of a text, or one its tag and the other its lines.
fn is_merged_scalar(versions: Three<Member<'_>>, result: Member<'_>) -> bool {
    let is_line_merge = |text_of: fn(Member<'_>) -> String| {
        let (texts, mut referee) = (versions.map(text_of), Referee::default());
        lines::merge_text(texts.each_ref().map(String::as_str), &mut referee) == text_of(result)
            && !referee.has_decided
    };
    let is_text = |member: &Member<'_>| member.data().string().is_some();
    // Whether the file ends on a block scalar's last line is part of its value.
    let spelling = |member: Member<'_>| {
        let token = member.tree.token(member.data().id);
        format!("{}{}", token.raw(), if token.has(Flags::UNTERMINATED) { "" } else { "\n" })
    };
    versions.iter().chain([&result]).all(is_text)
        && (is_line_merge(|member| member.data().text().into_owned()) || is_line_merge(spelling))
}
