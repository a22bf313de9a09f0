//! From a changed scalar to its plan: the old text, or the quotes and the tag of a new one.

use std::borrow::Cow;

use super::{Planner, TargetPlace};
use crate::change::planned::{Body, Planned};
use crate::change::{ChangeKind, Changed, ChangedContent, NodeRef};
use crate::runtime::stack::Nested;
use crate::syntax::Kind;
use crate::syntax::scalar::{CORE_TAG_PREFIX, Number, ScalarSchema, ScalarValue};
use crate::text::Result;

impl<'a> Planner<'a> {
    pub(super) fn scalar(&mut self, value: &Changed<'a>, place: TargetPlace<'a>) -> Result<Planned<'a>> {
        let old = place.old.filter(|old| old.kind().is_scalar());
        let ChangedContent::Node(node) = value.content else {
            let is_scalar = |node: &NodeRef<'a>| node.data().kind().is_scalar();
            let computed_from = value.origin.filter(|&origin| place.owns_origin || Some(origin) == place.old);
            let computed_from = computed_from.filter(is_scalar).map(NodeRef::target);
            let model = computed_from.or(place.old.filter(is_scalar).map(NodeRef::target));
            let planned = self.new_scalar(&value.content, model, computed_from.is_some(), place);
            // What was computed and came out equal is handed over as the node itself.
            return Ok(self.old_if_same(planned, old.filter(|&old| value.origin != Some(old))));
        };
        if !self.reads_alike(node) {
            let content = if place.is_key {
                ChangedContent::Text(node.data().text())
            } else {
                ChangedContent::of_scalar(node.data())
            };
            let tag = node.data().custom_tag().and_then(|_| self.tag_of(node));
            let planned = Planned { tag, ..self.new_scalar(&content, None, false, place) };
            return Ok(self.old_if_same(planned, old));
        }
        // What is typed is written as it was typed, and a node that has moved keeps its own text.
        let may_keep_old =
            self.destination.change_kind != ChangeKind::Edit && !(place.owns_origin && self.is_home(node));
        let source = old.filter(|&old| old != node && may_keep_old && old.data().is_same(node.data()));
        Ok(Planned { anchor: None, ..Planned::copy_of(source.unwrap_or(node)) })
    }

    /// A scalar that has no text yet. It gets the quotes and the tag of `model`.
    fn new_scalar(
        &mut self,
        content: &ChangedContent<'a>,
        model: Option<NodeRef<'a>>,
        is_computed: bool,
        place: TargetPlace<'a>,
    ) -> Planned<'a> {
        let is_json = self.destination.is_json;
        let has_custom_tag = model.is_some_and(|model| model.data().custom_tag().is_some());
        let (body, keeps_tag) = match content {
            ChangedContent::Plain(text) if place.is_key && !is_json => {
                (Body::Plain(text.clone()), has_custom_tag)
            }
            ChangedContent::Plain(text) if !place.is_key => match Number::parse(text, ScalarSchema::Core) {
                Some(number) if !is_json && text.contains(['e', 'E']) => {
                    (Body::Plain(number.to_portable().into()), is_computed && has_custom_tag)
                }
                number => (Body::Plain(text.clone()), is_computed && has_custom_tag && number.is_some()),
            },
            ChangedContent::Plain(text) | ChangedContent::Text(text) => {
                let style = model.filter(|&model| self.reads_alike(model)).map_or(Kind::Plain, NodeRef::kind);
                let is_string = |tag: Cow<'_, str>| tag.strip_prefix(CORE_TAG_PREFIX) == Some("str");
                let is_tagged_string =
                    model.and_then(|model| model.tree.tag(model.id)).is_some_and(is_string);
                let style = if is_json { Kind::DoubleQuoted } else { style };
                (Body::Text(text.clone(), style), has_custom_tag || (is_tagged_string && !is_json))
            }
            _ => (Body::Plain("null".into()), false),
        };
        Planned { tag: model.filter(|_| keeps_tag).and_then(|model| self.tag_of(model)), ..body.into() }
    }

    /// The old scalar in place of a new one that is the same.
    fn old_if_same(&self, planned: Planned<'a>, old: Option<NodeRef<'a>>) -> Planned<'a> {
        let is_same = |old: &NodeRef<'a>| {
            let tag = planned.tag.as_deref().map(|tag| old.tree.header().resolve(tag));
            let new = match &planned.body {
                Body::Plain(text) => ScalarValue::under(self.destination.schema, text.clone(), true, tag),
                Body::Text(text, _) => ScalarValue::new(text.clone(), false, tag),
                _ => return false,
            };
            new == old.data().scalar_value()
        };
        match old.filter(is_same) {
            Some(old) => Planned {
                tag: old.tree.props(old.id).tag.map(Cow::from),
                ..Body::Copy(old, Nested::default()).into()
            },
            None => planned,
        }
    }

    /// A node's tag, spelt so that it means the same at the destination.
    pub(super) fn tag_of(&self, node: NodeRef<'a>) -> Option<Cow<'a, str>> {
        let (written, header) = (node.tree.props(node.id).tag?, node.tree.header());
        let is_alike = match self.destination.home {
            Some(home) => home.header().expand(written) == header.expand(written),
            None => header.standalone(written).is_none(),
        };
        Some(if is_alike { written.into() } else { format!("!<{}>", header.expand(written)).into() })
    }
}
