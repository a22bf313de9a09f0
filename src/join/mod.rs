//! Joining documents by their data: mappings merge key by key, sequences by a rule, and any other
//! value is replaced.
//!
//! The documents go into one [`Forest`], whose nodes never change. The places that a join touches
//! become [`Drafts`], and the result is laid out once, at the end. A collection behind an alias or
//! a `<<` is copied to the place where it is joined, so that its other uses stay as they are:
//!
//! ```text
//! {d: &d {a: 1}, web: *d}  +  {web: {b: 2}}  =  {d: &d {a: 1}, web: {a: 1, b: 2}}
//! ```

mod change;
mod drafts;
mod layout;
mod mappings;
mod nulls;
mod sequences;

use std::cell::OnceCell;

use drafts::{DraftId, Drafts, JoinedValue, Reached};
use hashbrown::HashMap;

use crate::change::Changed;
use crate::document::{AliasLimit, Data, Expansion, Fingerprint, Forest, NodeId, NodeTable, Tree};
use crate::syntax::Kind;
use crate::syntax::scalar::CORE_TAG_PREFIX;
use crate::text::Result;

/// How two sequences join.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lists {
    /// The new items follow the old.
    #[default]
    Append,
    /// The new sequence replaces the old.
    Replace,
    /// Only items that are not there yet are added.
    Unique,
    /// Mappings with the same value under this key are joined. Other items go as in `Unique`.
    ByKey(String),
}

/// What a null in a later document's mapping does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Nulls {
    /// It replaces the old value.
    #[default]
    Replace,
    /// It removes its key.
    Delete,
}

/// What to join into the first document of a forest, where, and by which rules.
#[derive(Default)]
pub struct JoinPlan {
    /// The document that takes the place of the first, if that is empty.
    pub base: Option<NodeId>,
    /// Empty documents, which add only their comments.
    pub empty_documents: Vec<NodeId>,
    /// The values on the way from the root to the target, without the root.
    pub route: Vec<NodeId>,
    pub additions: Vec<NodeId>,
    pub lists: Lists,
    pub nulls: Nulls,
}

/// Joins each addition into the forest's first document. The result's text is the forest's.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub fn join(forest: &mut Forest, plan: &JoinPlan, limit: AliasLimit) -> Result<NodeTable> {
    let table = layout::lay_out(draft(Drafts::new(forest.tree(), limit, false), plan)?)?;
    Ok(forest.adopt(table))
}

/// [`join`] as a change to the first document. `documents` are those that were planted in the forest.
pub fn join_as_change<'a>(
    forest: &Forest,
    documents: &[Tree<'a>],
    plan: &JoinPlan,
    limit: AliasLimit,
) -> Result<Changed<'a>> {
    if documents.first().is_some_and(|first| first.is_json()) {
        // JSON has no aliases, so all will be expanded. Counting them first makes a refusal quick.
        let mut expansion = Expansion::new(forest.tree(), limit.in_memory());
        plan.additions.iter().try_for_each(|&addition| expansion.foresee(addition))?;
    }
    change::as_change(&draft(Drafts::new(forest.tree(), limit, true), plan)?, documents)
}

fn draft<'a>(drafts: Drafts<'a>, plan: &'a JoinPlan) -> Result<Drafts<'a>> {
    let mut join = Join {
        drafts,
        plan,
        taken_whole: Vec::new(),
        joined_into: HashMap::new(),
        fingerprints: OnceCell::new(),
    };
    for &document in &plan.empty_documents {
        join.drafts.absorb(Drafts::ROOT, Reached::node(document));
    }
    if let Some(base) = plan.base {
        join.drafts.replace(Drafts::ROOT, Reached::node(base))?;
    }
    let target = plan.route.iter().try_fold(Drafts::ROOT, |parent, &child| join.descend(parent, child))?;
    plan.additions.iter().try_for_each(|&addition| join.add(target, addition))?;
    Ok(join.drafts)
}

/// A value that is still to be joined into a place.
type PendingJoin = (DraftId, Reached);

struct Join<'a> {
    drafts: Drafts<'a>,
    plan: &'a JoinPlan,
    /// Under [`Nulls::Delete`], the places that have taken a new value with its nulls.
    taken_whole: Vec<DraftId>,
    /// Where each collection of the additions went. It is kept only if there are aliases.
    joined_into: HashMap<NodeId, DraftId>,
    fingerprints: OnceCell<Vec<Fingerprint>>,
}

impl Join<'_> {
    fn add(&mut self, target: DraftId, addition: NodeId) -> Result<()> {
        // Places are joined in the order of the result, so an anchor is final before it is copied.
        let mut pending = vec![(target, Reached::node(addition))];
        while let Some((place, new)) = pending.pop() {
            pending.extend(self.join_at(place, new)?.into_iter().rev());
        }
        self.remove_taken_nulls()
    }

    /// Returns what is to be joined inside the place, in order.
    fn join_at(&mut self, place: DraftId, new: Reached) -> Result<Vec<PendingJoin>> {
        let old_value = self.drafts.resolve(Reached::draft(place));
        let new_value = self.drafts.resolve(new);
        if self.is_joined_already(old_value.slot, new_value.slot) {
            return Ok(Vec::new());
        }
        let (old_data, new_data) = (self.drafts.data(old_value.slot), self.drafts.data(new_value.slot));
        if !self.are_joinable(old_data, new_data) {
            self.taken_whole.extend((self.plan.nulls == Nulls::Delete).then_some(place));
            return self.drafts.replace(place, new).map(|()| Vec::new());
        }
        if self.drafts.has_aliases && !new_value.is_shared {
            self.joined_into.insert(new_data.id, place);
        }
        self.drafts.open(place)?;
        self.drafts.absorb(place, new);
        let mut tasks = match old_data.kind() {
            Kind::Mapping => self.join_entries(place, new_value)?,
            _ => self.join_items(place, new_value)?,
        };
        tasks.sort_by_key(|(position, _)| *position);
        Ok(tasks.into_iter().map(|(position, new)| (self.drafts.child(place, position), new)).collect())
    }

    /// Whether the old value is the new one, or holds it. Where both documents say `web: *d`, the
    /// alias already shows the join of the two anchors, whose lists must not be appended twice.
    fn is_joined_already(&self, old: JoinedValue, new: JoinedValue) -> bool {
        let place = self.joined_into.get(&self.drafts.data(new).id);
        old == new || place.is_some_and(|&place| JoinedValue::Draft(place) == old)
    }

    fn are_joinable(&self, old: Data<'_>, new: Data<'_>) -> bool {
        // A tagged sequence is mostly a call, as in `!If [a, b, c]`. YAML's own ones are lists.
        let is_call = |data: Data<'_>| {
            data.custom_tag()
                .is_some_and(|tag| !matches!(tag.strip_prefix(CORE_TAG_PREFIX), Some("omap" | "pairs")))
        };
        let keeps_its_tag = new.custom_tag().is_none_or(|tag| old.custom_tag() == Some(tag));
        match (old.kind(), new.kind()) {
            (Kind::Mapping, Kind::Mapping) => keeps_its_tag && !old.is_template() && !new.is_template(),
            (Kind::Sequence, Kind::Sequence) => {
                keeps_its_tag && self.plan.lists != Lists::Replace && !is_call(old) && !is_call(new)
            }
            _ => false,
        }
    }

    /// The place of the value `child` of `parent`. An inherited value gets an entry of its own.
    fn descend(&mut self, parent: DraftId, child: NodeId) -> Result<DraftId> {
        self.drafts.open(parent)?;
        let position = match self.drafts.position_of(parent, child) {
            Some(position) => position,
            None => self.own_inherited(parent, child)?,
        };
        Ok(self.drafts.child(parent, position))
    }
}
