//! Tracks which node a value came from, and turns the value into a [`Changed`] that keeps that node's tag, anchor
//! and comments.
//!
//! A node and a changed copy of a collection know that anyway. Any other value is wrapped in a [`Traced`]
//! when it is computed from a node, or is put in the place of one.

use std::rc::Rc;

use super::number::JqNumber;
use super::value::{InputNode, JqValue, Trace, Traced, ValueView};
use crate::change::{Amended, Changed, ChangedContent};
use crate::runtime::stack::{Nested, deeper};
use crate::syntax::Kind;
use crate::syntax::scalar::{is_bare_string, spell_float};

/// The node at a value's place in the document, and the node that has been put there since, if any.
#[derive(Clone, PartialEq)]
pub struct ReplacedOrigin {
    node: InputNode,
    occupant: Option<InputNode>,
}

impl Trace {
    /// The trace of a result that is computed from two scalars.
    #[inline]
    pub fn of_both(left: &JqValue, right: &JqValue) -> Option<Self> {
        match (left.trace(), right.trace()) {
            (Some(left), Some(right)) => {
                Some(if left.computed_from == right.computed_from { left } else { Self::default() })
            }
            (left, right) => left.or(right),
        }
    }
}

impl JqValue {
    #[inline]
    pub fn untraced(&self) -> &Self {
        if let Self::Traced(traced) = self { &traced.value } else { self }
    }

    /// The value to change in its place, which keeps its trace.
    #[inline]
    pub fn untraced_mut(&mut self) -> &mut Self {
        if let Self::Traced(traced) = self { &mut Rc::make_mut(traced).value } else { self }
    }

    #[inline]
    pub fn into_untraced(self) -> Self {
        if let Self::Traced(traced) = self { Rc::unwrap_or_clone(traced).value } else { self }
    }

    /// What a value that is computed from this scalar is to remember.
    #[inline]
    pub fn trace(&self) -> Option<Trace> {
        let (own, node) = match self {
            Self::Traced(traced) => (traced.trace.clone(), self.node()),
            Self::Node(node) if node.document.is_traced() => (Trace::default(), Some(node)),
            _ => return None,
        };
        (!self.is_collection()).then(|| Trace { computed_from: node.cloned().or(own.computed_from), ..own })
    }

    /// Records what a result was computed from. Each part of a string that is split remembers it.
    #[inline]
    pub fn with_trace(self, trace: Option<Trace>) -> Self {
        match trace {
            Some(trace) => self.traced(trace),
            None => self,
        }
    }

    fn traced(mut self, trace: Trace) -> Self {
        let as_json = trace.computed_from.as_ref().filter(|node| node.data().kind().is_collection());
        match (as_json, self.is_collection()) {
            (Some(original), true) => self.retraced(original),
            _ if self.node().is_some_and(|node| !node.document.is_literal()) => self,
            (_, true) => {
                self.edit_members(|member| *member = std::mem::take(member).traced(trace.clone()));
                self
            }
            (_, false) => Self::Traced(Traced { value: self.into_untraced(), trace }.into()),
        }
    }

    /// The JSON text of a collection remembers it, for `tojson | gsub(…) | fromjson`.
    pub fn traced_to(self, original: &Self) -> Self {
        match original.untraced() {
            Self::Node(node) if node.document.is_traced() => {
                self.traced(Trace { computed_from: Some(node.clone()), ..Trace::default() })
            }
            _ => self.with_trace(original.trace()),
        }
    }

    /// Traces each part of what was parsed from the text of `original` to the part that stood at its place.
    fn retraced(mut self, original: &InputNode) -> Self {
        let retrace = |member: &mut Self, old: Option<Self>| {
            if let Some(Self::Node(old)) = old {
                *member = deeper(|| std::mem::take(member).retraced(&old));
            }
        };
        match (self.view(), original.view()) {
            (ValueView::Object, ValueView::Object) => {
                let old = Self::Node(original.clone()).entries();
                self.edit_entries(|entries| {
                    // A key that is new among as many entries as before has been renamed.
                    let is_as_long = entries.len() == old.members.len();
                    for (at, (key, value)) in entries.iter_mut().enumerate() {
                        let was = old.members.get(key).or(is_as_long.then(|| &old.members[at]));
                        retrace(value, was.cloned());
                    }
                });
            }
            (ValueView::Array, ValueView::Array) if self.count() == original.count() => {
                self.edit_items(|items| {
                    items.iter_mut().enumerate().for_each(|(at, item)| retrace(item, original.item(at)))
                });
            }
            (ValueView::Object | ValueView::Array, _) | (_, ValueView::Object | ValueView::Array) => {
                return self.replacing(Self::Node(original.clone()).place());
            }
            _ => return self.traced(Trace { computed_from: Some(original.clone()), ..Trace::default() }),
        }
        self.set_origin(Some(original.clone()));
        self
    }

    #[inline]
    pub fn place(&self) -> Option<ReplacedOrigin> {
        let trace = if let Self::Traced(traced) = self { Some(&traced.trace) } else { None };
        let own =
            trace.and_then(|trace| trace.computed_from.as_ref().or(trace.succeeds.as_ref())).or(self.node());
        let replaces = trace.and_then(|trace| trace.replaces.as_ref());
        let node = replaces.or(own).filter(|node| node.document.is_traced())?;
        Some(ReplacedOrigin { node: node.clone(), occupant: own.filter(|&own| own != node).cloned() })
    }

    /// Records that this value replaces another.
    #[inline]
    pub fn replacing(self, place: Option<ReplacedOrigin>) -> Self {
        let Some(ReplacedOrigin { node, occupant }) =
            place.filter(|place| self.place().as_ref() != Some(place))
        else {
            return self;
        };
        let mut trace =
            if let Self::Traced(traced) = &self { traced.trace.clone() } else { Trace::default() };
        let has_several_origins =
            matches!(self, Self::Traced(_)) && trace.computed_from.is_none() && trace.replaces.is_none();
        if has_several_origins {
            trace.computed_from = Some(occupant.as_ref().unwrap_or(&node).clone());
        }
        let is_literal = trace.computed_from.is_none() && self.node().is_none();
        let succeeds = trace.succeeds.take().or(trace.replaces.take()).or(occupant).filter(|_| is_literal);
        let trace = Trace { replaces: Some(node), succeeds, ..trace };
        Self::Traced(Traced { value: self.into_untraced(), trace }.into())
    }

    /// Whether a value that was computed from `node` has come out equal to it.
    fn is_still(&self, node: &InputNode) -> bool {
        match (self.view(), node.view()) {
            (ValueView::Number(JqNumber::Written(new)), ValueView::Number(old)) => new == old.spelling(),
            _ => !self.is_collection() && *self == Self::Node(node.clone()),
        }
    }

    /// The value as `change/` takes it.
    pub fn to_changed(&self) -> Changed<'_> {
        let plain = |spelling: String| ChangedContent::Plain(spelling.into());
        let content = match self {
            Self::Traced(traced) => return traced.to_changed(),
            Self::Node(node) => return node.to_changed(),
            Self::Null => ChangedContent::Plain("null".into()),
            Self::Bool(truth) => plain(truth.to_string()),
            Self::Integer(integer) => plain(integer.to_string()),
            Self::Float(float) if !float.is_finite() => plain(spell_float(*float)),
            Self::Float(float) => plain(JqNumber::Float(*float).spelling().into_owned()),
            Self::Written(digits) => ChangedContent::Plain(digits.as_str().into()),
            Self::String(text) => ChangedContent::Text(text.as_str().into()),
            Self::Array(array) => {
                deeper(|| ChangedContent::sequence(array.members.iter().map(Self::to_changed)))
            }
            Self::Object(object) => deeper(|| {
                ChangedContent::mapping(
                    object.members.iter().map(|(key, value)| ((&**key).into(), value.to_changed())),
                )
            }),
            Self::Amended(object) => deeper(|| {
                let mut children: Vec<_> =
                    object.new_values.iter().map(|(id, value)| (*id, Some(value.to_changed()))).collect();
                children.sort_unstable_by_key(|(id, _)| *id);
                let amended = Amended {
                    collection: object.origin.node_ref(),
                    children: Nested(children),
                    added: Nested::default(),
                };
                ChangedContent::Amended(amended.into())
            }),
        };
        let origin = self.node().filter(|node| !node.document.is_literal());
        let is_exploded = origin.is_some_and(|node| node.is_exploded);
        Changed { origin: origin.map(InputNode::node_ref), is_exploded, ..content.into() }
    }
}

impl Traced {
    fn to_changed(&self) -> Changed<'_> {
        let Trace { computed_from, replaces, succeeds } = &self.trace;
        let computed_from = computed_from.as_ref().filter(|node| !node.document.is_literal());
        let mut changed = match computed_from {
            Some(node) if self.value.is_still(node) => node.to_changed(),
            Some(node) if node.data().kind().is_scalar() => Changed {
                origin: Some(node.node_ref()),
                is_exploded: node.is_exploded,
                ..self.value.to_changed()
            },
            _ => self.value.to_changed(),
        };
        let is_of_its_kind =
            |node: &&InputNode| node.data().kind().is_collection() == self.value.is_collection();
        changed.origin = changed.origin.or(succeeds.as_ref().filter(is_of_its_kind).map(InputNode::node_ref));
        let replaces = replaces.as_ref().or(computed_from).map(InputNode::node_ref);
        changed.replaces = replaces.filter(|&node| changed.origin != Some(node));
        changed
    }
}

impl InputNode {
    fn to_changed(&self) -> Changed<'_> {
        // A word from `env` is a string like any in the program, and takes the quotes of the one that it replaces.
        let is_word = || {
            self.document.is_string()
                && self.data().kind() == Kind::Plain
                && self.data().custom_tag().is_none()
                && is_bare_string(&self.data().text())
        };
        match self.document.is_literal() || is_word() {
            true => Changed::literal(self.node_ref()),
            false => Changed { is_exploded: self.is_exploded, ..self.node_ref().into() },
        }
    }
}
