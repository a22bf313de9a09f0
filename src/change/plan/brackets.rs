//! From a collection and its place to flow or block style, as a person would choose.

use super::{Planner, TargetPlace};
use crate::change::planned::PlannedMember;
use crate::change::{Changed, NodeRef, RequestedStyle};
use crate::document::ROOT;
use crate::syntax::{Flags, Kind};

fn has_brackets(node: &NodeRef<'_>) -> bool {
    node.kind().is_collection() && node.tree.has(node.id, Flags::FLOW)
}

/// A tagged `[…]`, as in `!reference [.setup, script]`, is a call and not a list.
fn is_call(node: &NodeRef<'_>) -> bool {
    has_brackets(node) && node.kind() == Kind::Sequence && node.tree.tag(node.id).is_some()
}

impl<'a> Planner<'a> {
    /// `source` is the collection whose text the value keeps.
    pub(super) fn is_flow(
        &mut self,
        value: &Changed<'a>,
        source: Option<NodeRef<'a>>,
        members: &[PlannedMember<'a>],
        place: TargetPlace<'a>,
    ) -> bool {
        let origin = value.origin.map(NodeRef::target).filter(|origin| origin.kind().is_collection());
        // JSON has no choice, so its brackets say nothing.
        let model = source.or_else(|| origin.filter(|&origin| !self.document_of(origin).is_json));
        let keeps_own_text = source.is_some_and(|source| self.is_home(source));
        let replaced = place.old.filter(|old| has_brackets(old) && !keeps_own_text && source != Some(*old));
        match replaced.or(model.filter(has_brackets)) {
            _ if members.is_empty() || (model.as_ref().is_some_and(is_call) && !keeps_own_text) => true,
            _ if keeps_own_text && place.style.is_some() => place.style == Some(RequestedStyle::Flow),
            Some(empty) if empty.tree.has(empty.id, Flags::EMPTY) && !is_call(&empty) => {
                let is_block = value.collection_kind() == Some(Kind::Mapping)
                    || members.iter().any(is_filled_mapping)
                    || model.is_some_and(|model| !has_brackets(&model));
                let has_comments = empty.tree.token(empty.id).raw().contains('#');
                !is_block || has_comments || (empty.id == ROOT && self.is_home(empty))
            }
            _ if replaced.is_some() => true,
            brackets => place.style.map_or(brackets.is_some(), |style| style == RequestedStyle::Flow),
        }
    }
}

fn is_filled_mapping(member: &PlannedMember<'_>) -> bool {
    let value = member.view().value;
    value.kind() == Kind::Mapping && value.members().next().is_some()
}
