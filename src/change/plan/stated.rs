//! From a value that states its own style, tag, anchor and comments to its plan. Nothing is inferred: origins only
//! say which old text can be kept.

use std::borrow::Cow;

use super::collections::PendingMember;
use super::{Planner, TargetPlace};
use crate::change::entry::{EntryComments, WrittenEntry};
use crate::change::planned::{Body, ChangedMember, CommentsTaken, Planned, PlannedCollection, PlannedMember};
use crate::change::{Changed, ChangedContent, NodeRef, RequestedStyle};
use crate::runtime::stack::{Nested, deeper};
use crate::syntax::Kind;
use crate::text::Result;

impl<'a> Planner<'a> {
    /// `beside` is the comment on the root's own line.
    pub(super) fn stated_root(
        &mut self,
        value: &Changed<'a>,
        beside: Option<&'a str>,
    ) -> Result<Planned<'a>> {
        let stated = EntryComments { beside, ..EntryComments::default() };
        let comments = differing(&stated, self.destination.home.map(WrittenEntry::root)).map(Box::new);
        Ok(Planned { comments, ..self.stated(value, false)? })
    }

    fn stated(&mut self, value: &Changed<'a>, is_key: bool) -> Result<Planned<'a>> {
        let (restyling, is_json) = (value.restyling.as_deref(), self.destination.is_json);
        let style = restyling.and_then(|restyling| restyling.style);
        let mut planned = match (&value.content, style) {
            (ChangedContent::Node(node), _) => self.copied(*node, is_key)?,
            (ChangedContent::Alias(name), _) => {
                let is_same = |old: &NodeRef<'a>| {
                    old.kind() == Kind::Alias && old.tree.token(old.id).raw()[1..] == **name
                };
                value
                    .replaces
                    .filter(is_same)
                    .map_or_else(|| Body::Alias(name.clone()).into(), Planned::copy_of)
            }
            (ChangedContent::Plain(text), _) if !(is_key && is_json) => Body::Plain(text.clone()).into(),
            (ChangedContent::Text(text), Some(RequestedStyle::Scalar(kind))) if !is_json => {
                Body::Text(text.clone(), kind).into()
            }
            (ChangedContent::Plain(text) | ChangedContent::Text(text), _) => {
                Body::Text(text.clone(), Kind::DoubleQuoted).into()
            }
            _ => deeper(|| self.stated_collection(value, is_json || style == Some(RequestedStyle::Flow)))?
                .into(),
        };
        let stated =
            |property: &Option<Cow<'a, str>>, own| property.clone().or(own).filter(|text| !text.is_empty());
        if let Some(restyling) = restyling {
            (planned.anchor, planned.tag) =
                (stated(&restyling.anchor, planned.anchor), stated(&restyling.tag, planned.tag));
        }
        Ok(planned)
    }

    /// A node that holds neither anchors nor aliases.
    fn copied(&mut self, node: NodeRef<'a>, is_key: bool) -> Result<Planned<'a>> {
        if self.is_home(node) || (self.destination.home.is_none() && self.reads_alike(node)) {
            return Ok(Planned::copy_of(node));
        }
        self.node(&node.into(), TargetPlace { is_key, ..TargetPlace::default() })
    }

    fn stated_collection(&mut self, value: &Changed<'a>, is_flow: bool) -> Result<Body<'a>> {
        let kind = value.collection_kind().unwrap_or(Kind::Sequence);
        let origin = value.origin.filter(|origin| origin.kind() == kind);
        let source = origin.filter(|&origin| self.reads_alike(origin));
        let entries: Vec<_> = origin.into_iter().flat_map(WrittenEntry::all_in).collect();
        let (mut is_claimed, mut members) = (vec![false; entries.len()], Vec::new());
        for member in value.members() {
            let at = super::pairing::position_of(&entries, member.replaces.or(member.origin));
            let entry = at.filter(|&at| !std::mem::replace(&mut is_claimed[at], true)).map(|at| entries[at]);
            members.push(self.stated_member(member, entry, source.is_some())?);
        }
        let removes_comments = |member: &Changed<'a>| {
            let comments = member.restyling.as_ref().map(|restyling| &restyling.comments);
            comments
                .is_some_and(|comments| comments.above.as_deref() == Some("") && comments.below == Some(""))
        };
        // Comments that belong to no entry can only be removed along with all others.
        let is_stripped = source.is_some_and(|source| source.tree.text.contains('#'))
            && value.members().all(removes_comments);
        let comments_taken =
            if is_stripped && !members.is_empty() { CommentsTaken::EvenLoose } else { CommentsTaken::All };
        Ok(self.body(PlannedCollection {
            kind,
            is_flow: is_flow || members.is_empty(),
            source,
            members: Nested(members),
            comments_taken,
        }))
    }

    /// A value that states nothing is that of `entry`, left alone.
    fn stated_member(
        &mut self,
        value: &Changed<'a>,
        entry: Option<WrittenEntry<'a>>,
        keeps_text: bool,
    ) -> Result<PlannedMember<'a>> {
        let written = entry.filter(|_| keeps_text);
        let Some(restyling) = &value.restyling else {
            let key =
                entry.filter(|_| !keeps_text).and_then(|entry| Some(entry.node().at(entry.key?).into()));
            return self.member(
                PendingMember::new(written, key, value.clone()),
                false,
                TargetPlace::default(),
            );
        };
        let key = restyling.key.as_ref().map(|key| self.stated(key, true)).transpose()?;
        let comments = differing(&restyling.comments, written).map(Box::new);
        let member =
            ChangedMember { written, key, value: Planned { comments, ..self.stated(value, false)? } };
        Ok(match written.filter(|_| member.view().is_kept()) {
            Some(entry) => PlannedMember::Kept(entry),
            None => PlannedMember::Changed(member.into()),
        })
    }
}

/// The comments that the old entry does not have already. `None` if there are none.
fn differing<'a>(stated: &EntryComments<'a>, written: Option<WrittenEntry<'a>>) -> Option<EntryComments<'a>> {
    let old = written.filter(|_| !stated.is_unspecified()).map(WrittenEntry::comments).unwrap_or_default();
    let differs = |new: &str, old: Option<&str>| new.trim_ascii() != old.unwrap_or_default().trim_ascii();
    let new = EntryComments {
        above: stated.above.clone().filter(|lines| differs(lines, old.above.as_deref())),
        beside: stated.beside.filter(|comment| differs(comment, old.beside)),
        below: stated.below.filter(|lines| differs(lines, old.below)),
    };
    Some(new).filter(|new| !new.is_unspecified())
}
