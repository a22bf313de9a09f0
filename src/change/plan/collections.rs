//! From a changed collection to its plan: the old one whose text it keeps, and its members paired with that one's.

use std::borrow::Cow;

use super::pairing::{pair_items, pair_unrelated_items};
use super::{Planner, TargetPlace};
use crate::change::entry::WrittenEntry;
use crate::change::planned::{Body, ChangedMember, CommentsTaken, Planned, PlannedCollection, PlannedMember};
use crate::change::{Amended, ChangeKind, Changed, ChangedContent, NodeRef};
use crate::document::template_diagnostic;
use crate::runtime::stack::Nested;
use crate::syntax::{Flags, Kind};
use crate::text::Result;

/// A member that is still to be planned.
pub struct PendingMember<'a> {
    /// The old entry that it is.
    pub written: Option<WrittenEntry<'a>>,
    /// The inherited value that it overrides.
    pub inherited: Option<NodeRef<'a>>,
    /// `None` for an item, and for a key that stays.
    pub key: Option<Changed<'a>>,
    pub value: Changed<'a>,
    pub is_merge_key: bool,
}

impl<'a> PendingMember<'a> {
    pub fn new(written: Option<WrittenEntry<'a>>, key: Option<Changed<'a>>, value: Changed<'a>) -> Self {
        Self { written, inherited: None, key, value, is_merge_key: false }
    }
}

/// The collection whose text a new one keeps.
#[derive(Clone, Copy)]
pub struct Base<'a> {
    pub node: NodeRef<'a>,
    /// The new collection is this very one, and not a copy.
    pub is_own: bool,
}

impl<'a> Base<'a> {
    fn at(node: NodeRef<'a>, is_own: bool) -> Self {
        Self { node: node.target(), is_own: is_own && node.kind() != Kind::Alias }
    }
}

impl<'a> Planner<'a> {
    pub(super) fn collection(
        &mut self,
        value: &Changed<'a>,
        kind: Kind,
        place: TargetPlace<'a>,
    ) -> Result<Planned<'a>> {
        let old = place.old.filter(|&old| value.origin != Some(old) && self.is_home(old));
        if let (ChangedContent::Node(node), Some(old)) = (&value.content, old)
            && self.destination.change_kind == ChangeKind::Update
            && self.is_home(*node)
            && !place.owns_origin
            && old.tree.aliases_in(old.id).is_empty()
            && old.data().is_same(node.data())
        {
            return self.collection(&old.into(), kind, TargetPlace { owns_origin: place.owns_old, ..place });
        }
        let arrivals = old.map(|old| self.moves.arrivals_of(old.id));
        let (base, members) = self.members(value, kind, place)?;
        if let Some(old) = old.filter(|old| arrivals == Some(0) && self.moves.arrivals_of(old.id) == 1)
            && base.is_none_or(|base| base.node != old)
        {
            self.moves.displace(old.id, place.owns_old);
        }

        let source = base.map(|base| base.node);
        let is_flow = self.is_flow(value, source, &members, place);
        // The comment above a key that is deleted is often about a whole section, and stays.
        let is_deletion = value.origin.map(NodeRef::target) == source;
        let comments_taken = match self.destination.change_kind {
            ChangeKind::Edit | ChangeKind::Patch if is_deletion && self.destination.home.is_some() => {
                CommentsTaken::None
            }
            _ if is_deletion && kind == Kind::Mapping => CommentsTaken::Below,
            _ => CommentsTaken::All,
        };
        let body =
            self.body(PlannedCollection { kind, is_flow, source, members: Nested(members), comments_taken });
        let template = [value.origin.map(NodeRef::target), source]
            .into_iter()
            .flatten()
            .find(|node| node.data().is_template());
        if let Some(template) =
            template.filter(|_| !matches!(&body, Body::Copy(_, replacements) if replacements.0.is_empty()))
        {
            return Err(self.error_about(template, template_diagnostic(template.tree.offset(template.id))));
        }
        // A node has its own tag or none. What was built anew from a collection has that one's.
        let has_custom_tag = |node: &NodeRef<'a>| node.data().custom_tag().is_some();
        let origin = value.origin.map(NodeRef::target).filter(|origin| origin.kind() == kind);
        let kept = source
            .filter(|source| !matches!(value.content, ChangedContent::Node(_)) || !has_custom_tag(source));
        let tag = origin.filter(has_custom_tag).or(kept).and_then(|node| self.tag_of(node));
        Ok(Planned { tag, ..body.into() })
    }

    fn members(
        &mut self,
        value: &Changed<'a>,
        kind: Kind,
        place: TargetPlace<'a>,
    ) -> Result<(Option<Base<'a>>, Vec<PlannedMember<'a>>)> {
        if let Some(base) = self.old_as_base(value, kind, place) {
            let pending_members = self.pending_members(value, Some(base), place)?;
            if pending_members.iter().any(|pending| pending.written.is_some()) {
                return Ok((Some(base), self.plan_members(pending_members, Some(base), place)?));
            }
        }
        let origin = value.origin.filter(|origin| origin.data().kind() == kind);
        let base = origin.map(|origin| Base::at(origin, place.owns_origin));
        let has_comments = |node: NodeRef<'a>| node.tree.token(node.id).raw().contains('#');
        let base = base
            .filter(|base| self.reads_alike(base.node) && !(place.omits_comments && has_comments(base.node)));
        let members = match (&value.content, base) {
            (ChangedContent::Node(_), Some(base)) if self.keeps_merge_keys(base, place) => {
                self.amend(base, None, place)?
            }
            (ChangedContent::Amended(amended), Some(base)) => self.amend(base, Some(amended), place)?,
            _ => {
                let pending_members = self.pending_members(value, base, place)?;
                self.plan_members(pending_members, base, place)?
            }
        };
        Ok((base, members))
    }

    /// The old collection at the place, if a value that came from elsewhere is to be written as changes to it.
    fn old_as_base(&self, value: &Changed<'a>, kind: Kind, place: TargetPlace<'a>) -> Option<Base<'a>> {
        let old = place.old.filter(|&old| value.origin != Some(old) && old.data().kind() == kind)?;
        let (inside, target) = (old.tree.subtree(old.data().id), old.target());
        let is_whole = match self.destination.change_kind {
            ChangeKind::Edit => true,
            ChangeKind::Join => matches!(value.content, ChangedContent::Amended(_)),
            ChangeKind::Patch | ChangeKind::Update | ChangeKind::Stated => false,
        };
        if is_whole || old.data().is_template() || value.members().any(|member| member.origin == Some(old)) {
            return None;
        }
        let is_inside = |node: NodeRef<'a>| node.is_in(old.tree) && inside.contains(&node.id);
        let is_from_home = value.origin.is_some_and(|origin| origin.is_in(old.tree));
        let is_made_of_it = !value.origin.is_some_and(is_inside)
            && value.members().any(|member| member.ancestor().is_some_and(is_inside));
        let is_retagged =
            value.origin.is_some_and(|origin| origin.data().custom_tag() != old.data().custom_tag());
        (is_made_of_it || (!is_from_home && old == target && !is_retagged))
            .then(|| Base::at(old, place.owns_old))
    }

    fn pending_members(
        &mut self,
        value: &Changed<'a>,
        base: Option<Base<'a>>,
        place: TargetPlace<'a>,
    ) -> Result<Vec<PendingMember<'a>>> {
        let written: Vec<_> = base.into_iter().flat_map(|base| WrittenEntry::all_in(base.node)).collect();
        if value.collection_kind() == Some(Kind::Mapping) {
            self.check_merge_cycles(value)?;
            return Ok(self.pending_entries(&value.entries().0, base, &written, place));
        }
        let items = value.items();
        let mut pairing = pair_items(&written, &items.0);
        let is_unrelated = base.is_some_and(|base| value.origin.map(NodeRef::target) != Some(base.node));
        if is_unrelated && pairing.pairs().next().is_none() {
            pairing = pair_unrelated_items(&written, &items.0);
        }
        let pending = |(item, from): (&Changed<'a>, Option<usize>)| {
            PendingMember::new(from.map(|from| written[from]), None, item.clone())
        };
        Ok(items.0.iter().zip(pairing.old_of).map(pending).collect())
    }

    fn plan_members(
        &mut self,
        pending_members: Vec<PendingMember<'a>>,
        base: Option<Base<'a>>,
        place: TargetPlace<'a>,
    ) -> Result<Vec<PlannedMember<'a>>> {
        if let Some(base) = base.filter(|base| base.is_own && self.is_home(base.node)) {
            let mut kept: Vec<_> =
                pending_members.iter().filter_map(|pending| Some(pending.written?.value)).collect();
            kept.sort_unstable();
            for entry in
                WrittenEntry::all_in(base.node).filter(|entry| kept.binary_search(&entry.value).is_err())
            {
                self.moves.remove(entry.first()..entry.tree.subtree_end(entry.value));
            }
        }
        let is_own = base.map_or(place.owns_origin, |base| base.is_own);
        pending_members.into_iter().map(|pending| self.member(pending, is_own, place)).collect()
    }

    /// The members of a collection as it is written, with any amendments.
    fn amend(
        &mut self,
        base: Base<'a>,
        amended: Option<&Amended<'a>>,
        place: TargetPlace<'a>,
    ) -> Result<Vec<PlannedMember<'a>>> {
        let mut changes = amended.into_iter().flat_map(|amended| &amended.children.0).peekable();
        let (is_plain, mut members) = (self.stays_as_it_is(base.node, place), Vec::new());
        for entry in WrittenEntry::all_in(base.node) {
            let key = changes.next_if(|(id, _)| Some(*id) == entry.key).map(|(_, key)| key);
            let pending = match (key, changes.next_if(|(id, _)| *id == entry.value).map(|(_, value)| value)) {
                (None, None) if is_plain => {
                    members.push(PlannedMember::Kept(entry));
                    continue;
                }
                (Some(None), _) | (_, Some(None)) => continue,
                (key, value) => {
                    let value = value.cloned().flatten().unwrap_or(entry.node().into());
                    PendingMember::new(Some(entry), key.cloned().flatten(), value)
                }
            };
            members.push(self.member(pending, base.is_own, place)?);
        }
        for (key, value) in amended.into_iter().flat_map(|amended| &amended.added.0) {
            let new = PendingMember::new(None, key.clone(), value.clone());
            members.push(self.member(new, base.is_own, place)?);
        }
        Ok(members)
    }

    pub(super) fn member(
        &mut self,
        pending: PendingMember<'a>,
        is_own: bool,
        around: TargetPlace<'a>,
    ) -> Result<PlannedMember<'a>> {
        let PendingMember { written, inherited, key, value, is_merge_key } = pending;
        let old_key = written.and_then(|entry| Some(entry.node().at(entry.key?)));
        let place = TargetPlace {
            old: written.map(WrittenEntry::node).or(inherited),
            owns_old: is_own && inherited.is_none(),
            is_key: false,
            ..around
        };
        if let Some(entry) = written
            && matches!(value.content, ChangedContent::Node(node) if node == entry.node())
            && key.is_none()
            && value.restyling.is_none()
            && old_key.into_iter().chain([entry.node()]).all(|node| self.stays_as_it_is(node, place))
        {
            return Ok(PlannedMember::Kept(entry));
        }

        let key = key.or(old_key.map(Changed::from));
        let mut key_place = TargetPlace {
            old: old_key,
            is_key: true,
            style: None,
            is_exploded: place.is_exploded || value.is_exploded,
            ..place
        };
        let planned_key = key.as_ref().map(|key| {
            key_place.owns_origin = self.owns_origin(key, key_place);
            self.node(key, key_place)
        });
        let planned_key = planned_key.transpose()?;
        let mut place = TargetPlace { keeps_aliases: place.keeps_aliases || is_merge_key, ..place };
        place.owns_origin = self.owns_origin(&value, place);
        let mut planned = self.node(&value, place)?;
        planned.comments = self.comments(&value, key.as_ref(), written, place).map(Box::new);

        let member = ChangedMember { written, key: planned_key, value: planned };
        Ok(match written.filter(|_| member.view().is_kept()) {
            Some(entry) => PlannedMember::Kept(entry),
            None => PlannedMember::Changed(member.into()),
        })
    }

    /// The key for a new entry. One that came with its value keeps its spelling.
    pub(super) fn key_for(name: Cow<'a, str>, value: &Changed<'a>) -> Changed<'a> {
        if let Some(key) = value.restyling.as_ref().and_then(|restyling| restyling.key.clone()) {
            return key;
        }
        for node in [value.origin, value.replaces].into_iter().flatten() {
            let key = WrittenEntry::of(node).key.map(|key| node.at(key));
            if let Some(key) =
                key.filter(|key| key.data().key_text() == name && !key.tree.is_merge_key(key.id))
            {
                return key.into();
            }
        }
        ChangedContent::Text(name).into()
    }

    /// A collection whose entries all stay in their order is a copy, with only values replaced.
    pub(super) fn body(&self, mut collection: PlannedCollection<'a>) -> Body<'a> {
        let keeps_layout = |source: &NodeRef<'a>| {
            let is_flow = source.tree.has(source.id, Flags::FLOW);
            collection.is_flow == is_flow
                && collection.comments_taken != CommentsTaken::EvenLoose
                && (is_flow || self.destination.home.is_none() || self.is_home(*source))
        };
        let stays = |member: &PlannedMember<'a>, entry: WrittenEntry<'a>| match member {
            PlannedMember::Kept(kept) => kept.value == entry.value,
            PlannedMember::Changed(changed) => {
                changed.written.is_some_and(|written| written.value == entry.value)
                    && !(entry.is_in_flow() && entry.lacks_colon())
                    && changed.value.comments.is_none()
                    && changed.view().keeps_key()
            }
        };
        let has_same_entries = |source: &NodeRef<'a>| {
            let mut members = collection.members.0.iter();
            WrittenEntry::all_in(*source)
                .all(|entry| members.next().is_some_and(|member| stays(member, entry)))
                && members.next().is_none()
        };
        let Some(source) = collection.source.filter(keeps_layout).filter(has_same_entries) else {
            return Body::Collection(collection.into());
        };
        let count =
            collection.members.0.iter().filter(|member| matches!(member, PlannedMember::Changed(_))).count();
        let replacements = collection.members.0.drain(..).filter_map(|member| match member {
            PlannedMember::Kept(_) => None,
            PlannedMember::Changed(changed) => Some((changed.written?, changed.value)),
        });
        let mut exact = Vec::with_capacity(count);
        exact.extend(replacements);
        Body::Copy(source, Nested(exact))
    }
}
