//! The changed value: what an edit, a patch, a join or a program has made of a document.
//!
//! Each part names the node that it came from. After `.image.tag += "-rc"`, the root and `image` are
//! amended mappings, the tag is a new string whose origin is the old one, and all else is untouched.

use std::borrow::Cow;
use std::rc::Rc;

use super::entry::EntryComments;
use super::node_ref::NodeRef;
use crate::document::{Data, NodeId};
use crate::runtime::stack::{Nested, deeper};
use crate::syntax::Kind;
use crate::syntax::scalar::{TypedScalar, spell_float};

#[derive(Clone)]
pub struct Changed<'a> {
    pub content: ChangedContent<'a>,
    /// The node that this is, or was computed from. Its tag, anchor and comments go where this goes.
    pub origin: Option<NodeRef<'a>>,
    /// The node that stood where this was assigned. It tells which item this is, once items have moved.
    pub replaces: Option<NodeRef<'a>>,
    /// All aliases and merge keys in it are to be written out, and its anchors dropped.
    pub is_exploded: bool,
    /// It is known to be a copy of its origin, so it never takes that node's anchor.
    pub is_copy: bool,
    pub restyling: Option<Rc<Restyling<'a>>>,
}

#[derive(Clone)]
pub enum ChangedContent<'a> {
    Node(NodeRef<'a>),
    /// A null, a boolean or a number, as the core schema spells it. As a key, any text to be written bare.
    Plain(Cow<'a, str>),
    Text(Cow<'a, str>),
    Sequence(Rc<Nested<Changed<'a>>>),
    /// The entries as data, so inherited ones are among them.
    Mapping(Rc<Nested<ChangedEntry<'a>>>),
    Amended(Rc<Amended<'a>>),
    /// Without its `*`. Only a [`super::ChangeKind::Stated`] value has any.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    Alias(Cow<'a, str>),
}

pub type ChangedEntry<'a> = (Cow<'a, str>, Changed<'a>);

/// A collection of a document with a few changes. Here a `<<` is an entry like any other.
pub struct Amended<'a> {
    pub collection: NodeRef<'a>,
    /// What takes the place of a key, a value or an item, sorted by node. `None` removes its entry.
    pub children: Nested<(NodeId, Option<Changed<'a>>)>,
    /// New entries for the end, with their keys in a mapping.
    pub added: Nested<(Option<Changed<'a>>, Changed<'a>)>,
}

/// How a node is to look. What is `None` stays as its origin and its place have it.
#[derive(Clone, Default)]
pub struct Restyling<'a> {
    /// It applies to the node's descendants too.
    pub style: Option<RequestedStyle>,
    /// As it is written. An empty one removes the tag.
    pub tag: Option<Cow<'a, str>>,
    /// Without its `&`.
    pub anchor: Option<Cow<'a, str>>,
    pub comments: EntryComments<'a>,
    /// The key of its entry, if that is a new one.
    pub key: Option<Changed<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RequestedStyle {
    Block,
    Flow,
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    Scalar(Kind),
}

impl<'a> From<ChangedContent<'a>> for Changed<'a> {
    /// A value that has no origin, unless its content is a node or amends one.
    #[inline]
    fn from(content: ChangedContent<'a>) -> Self {
        let origin = match &content {
            ChangedContent::Node(node) => Some(*node),
            ChangedContent::Amended(amended) => Some(amended.collection),
            _ => None,
        };
        Self { content, origin, replaces: None, is_exploded: false, is_copy: false, restyling: None }
    }
}

impl<'a> From<NodeRef<'a>> for Changed<'a> {
    #[inline]
    fn from(node: NodeRef<'a>) -> Self {
        ChangedContent::Node(node).into()
    }
}

impl<'a> ChangedContent<'a> {
    /// A scalar's value, without its spelling and its tag.
    pub fn of_scalar(scalar: Data<'a>) -> Self {
        let text = scalar.text();
        let plain = scalar.tree.value(scalar.id, &text).ok().and_then(Self::plain);
        plain.unwrap_or(Self::Text(text))
    }

    /// `None` for a string.
    pub fn plain(value: TypedScalar<'_>) -> Option<Self> {
        Some(Self::Plain(match value {
            TypedScalar::Null => "null".into(),
            TypedScalar::Bool(truth) => truth.to_string().into(),
            TypedScalar::Number(number) => number.to_decimal().into_owned().into(),
            TypedScalar::NonFinite(float) => spell_float(float).into(),
            TypedScalar::Text => return None,
        }))
    }

    pub fn sequence(items: impl IntoIterator<Item = Changed<'a>>) -> Self {
        Self::Sequence(Rc::new(Nested(items.into_iter().collect())))
    }

    pub fn mapping(entries: impl IntoIterator<Item = ChangedEntry<'a>>) -> Self {
        Self::Mapping(Rc::new(Nested(entries.into_iter().collect())))
    }
}

impl<'a> Amended<'a> {
    /// What now stands for a key, a value or an item. `None` if its entry is removed.
    pub fn child(&self, id: NodeId) -> Option<Changed<'a>> {
        match self.children.0.binary_search_by_key(&id, |(child, _)| *child) {
            Ok(at) => self.children.0[at].1.clone(),
            Err(_) => Some(self.collection.at(id).into()),
        }
    }
}

impl<'a> Changed<'a> {
    /// The data of a node without its spelling, so that it is written in the style of the place where it goes.
    /// What has a custom tag, or a spelling that says more than its value, stays the node that it is.
    #[cfg_attr(not(feature = "jq"), allow(dead_code))]
    pub fn literal(node: NodeRef<'a>) -> Self {
        let (value, data) = (Self::from(node), node.data());
        let inner = |member: &Self| deeper(|| member.origin.map_or_else(|| member.clone(), Self::literal));
        let content = match data.kind() {
            _ if data.custom_tag().is_some() || data.is_template() => return value,
            Kind::Sequence => ChangedContent::sequence(value.items().0.iter().map(inner)),
            Kind::Mapping => ChangedContent::mapping(
                value.entries().0.iter().map(|(key, value)| (key.clone(), inner(value))),
            ),
            _ => ChangedContent::of_scalar(data),
        };
        let literal = Self::from(content);
        let is_same = data.kind().is_collection() || node.tree.header().is_json || literal.is_same(&value);
        if is_same { literal } else { value }
    }

    pub fn restyled(self, restyling: Restyling<'a>) -> Self {
        Self { restyling: Some(Rc::new(restyling)), ..self }
    }

    /// `Kind::Mapping`, `Kind::Sequence`, or `None` for a scalar.
    #[inline]
    pub fn collection_kind(&self) -> Option<Kind> {
        match &self.content {
            ChangedContent::Node(node) => Some(node.data().kind()).filter(|kind| kind.is_collection()),
            ChangedContent::Amended(amended) => Some(amended.collection.data().kind()),
            ChangedContent::Sequence(_) => Some(Kind::Sequence),
            ChangedContent::Mapping(_) => Some(Kind::Mapping),
            ChangedContent::Plain(_) | ChangedContent::Text(_) | ChangedContent::Alias(_) => None,
        }
    }

    /// The items of a sequence. Any other value has none.
    pub fn items(&self) -> Rc<Nested<Self>> {
        let children = |node: NodeRef<'a>| node.tree.children(node.data().id);
        let items = match &self.content {
            ChangedContent::Sequence(items) => return Rc::clone(items),
            _ if self.collection_kind() != Some(Kind::Sequence) => Vec::new(),
            ChangedContent::Node(node) => children(*node).map(|id| node.at(id).into()).collect(),
            ChangedContent::Amended(amended) => {
                let added = amended.added.0.iter().map(|(_, item)| item.clone());
                children(amended.collection).filter_map(|id| amended.child(id)).chain(added).collect()
            }
            _ => Vec::new(),
        };
        Rc::new(Nested(items))
    }

    /// The entries of a mapping as data. Any other value has none.
    pub fn entries(&self) -> Rc<Nested<ChangedEntry<'a>>> {
        let entries = match &self.content {
            ChangedContent::Mapping(entries) => return Rc::clone(entries),
            _ if self.collection_kind() != Some(Kind::Mapping) => Vec::new(),
            ChangedContent::Node(node) => {
                let entry = |(key, value)| (node.tree.data(key).key_text(), node.at(value).into());
                node.data().pairs().map(entry).collect()
            }
            ChangedContent::Amended(amended) => {
                let added = amended.added.0.iter().filter_map(|(key, new)| Some((key.clone()?, new.clone())));
                let kept = amended.collection.data().pairs();
                let kept = kept.filter_map(|(key, value)| amended.child(key).zip(amended.child(value)));
                kept.chain(added).map(|(key, value)| (key.key_text(), value)).collect()
            }
            _ => Vec::new(),
        };
        Rc::new(Nested(without_overridden(entries)))
    }

    /// The items or the entries' values that this holds itself. A node of a document has none.
    pub fn members(&self) -> Box<dyn Iterator<Item = &Self> + '_> {
        match &self.content {
            ChangedContent::Sequence(items) => Box::new(items.0.iter()),
            ChangedContent::Mapping(entries) => Box::new(entries.0.iter().map(|(_, value)| value)),
            ChangedContent::Amended(amended) => {
                let added = amended.added.0.iter().map(|(_, value)| value);
                Box::new(amended.children.0.iter().flat_map(|(_, child)| child).chain(added))
            }
            _ => Box::new(std::iter::empty()),
        }
    }

    pub fn key_text(&self) -> Cow<'a, str> {
        match &self.content {
            ChangedContent::Plain(text) | ChangedContent::Text(text) => text.clone(),
            _ => self.origin.map(|key| key.data().key_text()).unwrap_or_default(),
        }
    }
}

/// Of two entries with one key, the later gives the value and the earlier the place.
fn without_overridden(entries: Vec<ChangedEntry<'_>>) -> Vec<ChangedEntry<'_>> {
    let (mut places, mut unique) = (hashbrown::HashMap::new(), Vec::with_capacity(entries.len()));
    for entry in entries {
        match *places.entry(entry.0.clone()).or_insert(unique.len()) {
            at if at < unique.len() => unique[at] = entry,
            _ => unique.push(entry),
        }
    }
    unique
}
