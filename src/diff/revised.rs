//! A value as a program has left it: parts of documents, and parts that were built around them.
//!
//! After `.image.tag = "2"`, the root and `image` are changed mappings that remember their origin,
//! the tag is a built string, and every other value is still a node of the document. That is what
//! lets an edit tell what has moved, and pass over what has not changed.

use std::borrow::Cow;
use std::rc::Rc;

use crate::document::{Data, NodeId, Tree};
use crate::parse::Kind;
use crate::scalar::{Schema, Value};

pub type Entry<'a> = (Cow<'a, str>, Revised<'a>);

/// A node of some document.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub tree: Tree<'a>,
    /// The node as it is written, which may be an alias.
    pub id: NodeId,
    /// Its aliases and merge keys are to be written out, and its anchors dropped.
    pub is_exploded: bool,
}

#[derive(Clone)]
pub enum Revised<'a> {
    Node(Place<'a>),
    Null,
    Bool(bool),
    /// As JSON spells it, or `.inf`, `-.inf` or `.nan`.
    Number(Cow<'a, str>),
    Text(Cow<'a, str>),
    /// The place is that of the collection of which this is a changed copy, if any.
    Sequence(Rc<Vec<Revised<'a>>>, Option<Place<'a>>),
    Mapping(Rc<Vec<Entry<'a>>>, Option<Place<'a>>),
    /// A mapping with simple keys, in which some values are replaced.
    Amended(Rc<NewValues<'a>>, Place<'a>),
}

/// Each with the node of the value that it replaces.
pub struct NewValues<'a>(pub Vec<(NodeId, Revised<'a>)>);

impl<'a> NewValues<'a> {
    #[inline]
    pub fn instead_of(&self, old: NodeId) -> Option<&Revised<'a>> {
        self.0.iter().find(|(replaced, _)| *replaced == old).map(|(_, new)| new)
    }

    /// What now stands at the place of an old value.
    fn at(&self, old: Place<'a>) -> Revised<'a> {
        self.instead_of(old.id).cloned().unwrap_or(Revised::Node(old))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Scalar,
    Sequence,
    Mapping,
}

impl<'a> Place<'a> {
    #[inline]
    pub fn data(self) -> Data<'a> {
        self.tree.data(self.id)
    }

    pub fn is_in(self, tree: Tree<'_>) -> bool {
        std::ptr::eq(self.tree.shape, tree.shape)
    }

    /// Whether both have one value because they are one node, or aliases of it.
    pub fn is_same(self, other: Place<'_>) -> bool {
        self.is_in(other.tree) && self.data().id == other.data().id
    }
}

impl<'a> Revised<'a> {
    /// A node as it stands.
    pub fn of(tree: Tree<'a>, id: NodeId) -> Self {
        Self::Node(Place { tree, id, is_exploded: false })
    }

    /// The node that this is, or that it is a changed copy of.
    pub fn place(&self) -> Option<Place<'a>> {
        match *self {
            Self::Node(place) | Self::Amended(_, place) => Some(place),
            Self::Sequence(_, origin) | Self::Mapping(_, origin) => origin,
            _ => None,
        }
    }

    pub fn is_exploded(&self) -> bool {
        self.place().is_some_and(|place| place.is_exploded)
    }

    #[inline]
    pub fn form(&self) -> Form {
        match self {
            Self::Node(place) => match place.data().kind() {
                Kind::Sequence => Form::Sequence,
                Kind::Mapping => Form::Mapping,
                _ => Form::Scalar,
            },
            Self::Sequence(..) => Form::Sequence,
            Self::Mapping(..) | Self::Amended(..) => Form::Mapping,
            _ => Form::Scalar,
        }
    }

    /// The items of a sequence. Any other value has none.
    pub fn items(&self) -> Rc<Vec<Self>> {
        match *self {
            Self::Sequence(ref items, _) => Rc::clone(items),
            Self::Node(place) if self.form() == Form::Sequence => Rc::new(
                place.tree.children(place.data().id).map(|id| Self::Node(Place { id, ..place })).collect(),
            ),
            _ => Rc::default(),
        }
    }

    /// The entries of a mapping, inherited ones included. Any other value has none.
    pub fn entries(&self) -> Rc<Vec<Entry<'a>>> {
        self.entries_named(Data::key_text)
    }

    /// [`Revised::entries`], where `name` gives the text for a key of a document.
    pub(super) fn entries_named(&self, name: impl Fn(Data<'a>) -> Cow<'a, str>) -> Rc<Vec<Entry<'a>>> {
        match *self {
            Self::Mapping(ref entries, _) => Rc::clone(entries),
            Self::Node(place) if self.form() == Form::Mapping => {
                let entry = |(key, id)| (name(place.tree.data(key)), Self::Node(Place { id, ..place }));
                Rc::new(place.data().pairs().map(entry).collect())
            }
            Self::Amended(ref new_values, place) => {
                let entry = |(key, id)| (name(place.tree.data(key)), new_values.at(Place { id, ..place }));
                Rc::new(place.data().pairs().map(entry).collect())
            }
            _ => Rc::default(),
        }
    }

    /// The value under a key, if this is a mapping that has it.
    pub fn get(&self, key: &str) -> Option<Self> {
        match self {
            Self::Node(place) => {
                place.data().get(key).map(|value| Self::Node(Place { id: value.id, ..*place }))
            }
            Self::Mapping(entries, _) => {
                entries.iter().rfind(|(name, _)| name == key).map(|(_, value)| value.clone())
            }
            Self::Amended(new_values, place) => {
                place.data().node_under(key).map(|id| new_values.at(Place { id, ..*place }))
            }
            _ => None,
        }
    }

    /// The same value, which is cloned without copying any text.
    #[inline]
    pub fn borrowed(&self) -> Revised<'_> {
        match self {
            Self::Number(digits) => Revised::Number(Cow::Borrowed(digits)),
            Self::Text(text) => Revised::Text(Cow::Borrowed(text)),
            _ => self.clone(),
        }
    }

    /// A scalar without its spelling and its tag. A collection stays as it is.
    pub fn unspelt(&self) -> Self {
        let Self::Node(place) = self else { return self.clone() };
        if self.form() != Form::Scalar {
            return self.clone();
        }
        let (data, text) = (place.data(), place.data().text());
        match data.tree.value(data.id, &text) {
            Ok(Value::Null) => Self::Null,
            Ok(Value::Bool(truth)) => Self::Bool(truth),
            Ok(Value::Number(number)) if number.to_decimal() == text => Self::Number(text),
            Ok(Value::Number(number)) => Self::Number(number.to_decimal().into_owned().into()),
            Ok(Value::NonFinite(float)) => Self::Number(crate::scalar::spell_float(float).into()),
            Ok(Value::Text) | Err(_) => Self::Text(text),
        }
    }

    /// A letter for a scalar's type, and a text that is equal for equal values of that type.
    pub fn canonical(&self) -> (char, Cow<'a, str>) {
        match self.unspelt() {
            Self::Bool(truth) => ('b', if truth { "true" } else { "false" }.into()),
            Self::Number(digits) if digits.bytes().all(|byte| byte.is_ascii_digit()) => ('n', digits),
            Self::Number(spelling) => match Schema::Core.read_plain(&spelling) {
                Value::Number(number) if !number.is_integer() || spelling == "-0" => {
                    ('n', number.to_canonical().into_owned().into())
                }
                _ => ('n', spelling),
            },
            Self::Text(text) => ('s', text),
            _ => ('~', "".into()),
        }
    }

    /// The full name of a custom tag that the value has in its document.
    pub fn custom_tag(&self) -> Option<Cow<'a, str>> {
        self.place()?.data().custom_tag()
    }
}
