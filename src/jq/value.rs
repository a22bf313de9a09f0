//! The value that a program works on: a node of a document, or something that it has built.
//!
//! Changing a node's entry copies at most that one level. The copy remembers its origin, and its other
//! entries stay handles.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::rc::Rc;

use super::amended::Amended;
use super::number::Number;
use super::source::Node;
use crate::diff::{NewValues, Revised};
use crate::document::{NodeId, ROOT, Tree};
use crate::stack::deeper;

pub type Text = Rc<String>;
pub type Entries = indexmap::IndexMap<Key, Value, foldhash::fast::RandomState>;
pub type Key = Rc<str>;

#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Null,
    Bool(bool),
    Integer(i64),
    Float(f64),
    /// A number of the program, with its digits.
    Written(Text),
    String(Text),
    Node(Node),
    Array(Rc<Collection<Vec<Value>>>),
    Object(Rc<Collection<Entries>>),
    Amended(Rc<Amended>),
}

#[derive(Clone)]
pub struct Collection<T: Default> {
    pub members: T,
    pub origin: Option<Node>,
}

/// A program can nest values deeper than any stack.
impl<T: Default> Drop for Collection<T> {
    fn drop(&mut self) {
        deeper(|| drop(std::mem::take(&mut self.members)));
    }
}

/// Records repeat their keys, so a recent copy of one is used again.
fn shared_key(text: &str) -> Key {
    const SLOTS: usize = 256;
    thread_local! {
        static RECENT: RefCell<[Option<Key>; SLOTS]> = const { RefCell::new([const { None }; SLOTS]) };
    }
    let slot = foldhash::fast::FixedState::default().hash_one(text) as usize % SLOTS;
    RECENT.with_borrow_mut(|recent| match &mut recent[slot] {
        Some(key) if **key == *text => Rc::clone(key),
        other => Rc::clone(other.insert(text.into())),
    })
}

/// A copy of a mapping, with what `value_at` gives for the node of each value.
fn entries_of(mapping: &Node, value_at: impl Fn(NodeId) -> Value) -> Rc<Collection<Entries>> {
    let data = mapping.data();
    let mut members = Entries::with_capacity_and_hasher(data.tree.pairs(data.id).count(), Default::default());
    members.extend(
        data.pairs().map(|(key, value)| (shared_key(&data.tree.data(key).key_text()), value_at(value))),
    );
    Rc::new(Collection { members, origin: Some(mapping.clone()) })
}

/// A value's type, with the content of a scalar, whether it is a node or not.
pub enum View<'a> {
    Null,
    Bool(bool),
    Number(Number<'a>),
    String(&'a str),
    Array,
    Object,
}

impl Value {
    pub fn array(members: Vec<Self>) -> Self {
        Self::Array(Rc::new(Collection { members, origin: None }))
    }

    pub fn object<K: Into<Key>>(entries: impl IntoIterator<Item = (K, Self)>) -> Self {
        Self::Object(Rc::new(Collection {
            members: entries.into_iter().map(|(key, value)| (key.into(), value)).collect(),
            origin: None,
        }))
    }

    #[inline]
    pub fn view(&self) -> View<'_> {
        match self {
            Self::Null => View::Null,
            Self::Bool(truth) => View::Bool(*truth),
            Self::Integer(integer) => View::Number(Number::Integer(*integer)),
            Self::Float(float) => View::Number(Number::Float(*float)),
            Self::Written(digits) => View::Number(Number::Written(digits.as_str().into())),
            Self::String(text) => View::String(text),
            Self::Node(node) => node.view(),
            Self::Array(_) => View::Array,
            Self::Object(_) | Self::Amended(_) => View::Object,
        }
    }

    pub fn type_name(&self) -> &'static str {
        match self.view() {
            View::Null => "null",
            View::Bool(_) => "boolean",
            View::Number(_) => "number",
            View::String(_) => "string",
            View::Array => "array",
            View::Object => "object",
        }
    }

    pub fn as_str(&self) -> Option<&str> {
        if let View::String(text) = self.view() { Some(text) } else { None }
    }

    pub fn as_number(&self) -> Option<Number<'_>> {
        if let View::Number(number) = self.view() { Some(number) } else { None }
    }

    /// Whether what the program has built nests in more than so many levels.
    pub fn is_deeper_than(&self, levels: usize) -> bool {
        let is_too_deep = |member: &Self| levels == 0 || member.is_deeper_than(levels - 1);
        match self {
            Self::Array(array) => array.members.iter().any(is_too_deep),
            Self::Object(object) => object.members.values().any(is_too_deep),
            Self::Amended(object) => {
                levels == 0 || object.new_values.iter().map(|(_, value)| value).any(is_too_deep)
            }
            _ => false,
        }
    }

    pub fn is_null(&self) -> bool {
        matches!(self.view(), View::Null)
    }

    pub fn is_true(&self) -> bool {
        !matches!(self.view(), View::Null | View::Bool(false))
    }

    pub fn is_collection(&self) -> bool {
        matches!(self.view(), View::Array | View::Object)
    }

    /// The node that this is, or that it is a changed copy of.
    pub fn node(&self) -> Option<&Node> {
        match self {
            Self::Node(node) => Some(node),
            Self::Array(array) => array.origin.as_ref(),
            Self::Object(object) => object.origin.as_ref(),
            Self::Amended(object) => Some(&object.origin),
            _ => None,
        }
    }

    /// The items of an array. Any other value has none.
    pub fn items(&self) -> Rc<Collection<Vec<Self>>> {
        match self {
            Self::Array(array) => Rc::clone(array),
            Self::Node(node) if matches!(node.view(), View::Array) => {
                let members = node.data().tree.children(node.data().id).map(|id| node.child(id)).collect();
                Rc::new(Collection { members, origin: Some(node.clone()) })
            }
            _ => Rc::new(Collection { members: Vec::new(), origin: None }),
        }
    }

    /// The entries of an object. Any other value has none.
    pub fn entries(&self) -> Rc<Collection<Entries>> {
        match self {
            Self::Object(object) => Rc::clone(object),
            Self::Node(node) if matches!(node.view(), View::Object) => entries_of(node, |id| node.child(id)),
            Self::Amended(object) => entries_of(&object.origin, |id| object.value_at(id)),
            _ => Rc::new(Collection { members: Entries::default(), origin: None }),
        }
    }

    /// Changes the items of an array, or of a new one in place of any other value.
    pub fn edit_items<T>(&mut self, edit: impl FnOnce(&mut Vec<Self>) -> T) -> T {
        let mut array = std::mem::take(self).items();
        let outcome = edit(&mut Rc::make_mut(&mut array).members);
        *self = Self::Array(array);
        outcome
    }

    /// Changes the entries of an object, or of a new one in place of any other value.
    pub fn edit_entries<T>(&mut self, edit: impl FnOnce(&mut Entries) -> T) -> T {
        let mut object = std::mem::take(self).entries();
        let outcome = edit(&mut Rc::make_mut(&mut object).members);
        *self = Self::Object(object);
        outcome
    }

    /// Changes the value under `key` of an object, or of a new one in place of any other value.
    pub fn edit_under<T>(&mut self, key: &str, edit: impl FnOnce(&mut Self) -> T) -> T {
        let place = match &*self {
            Self::Node(node) => Amended::place_of(node, key),
            Self::Amended(object) => Amended::place_of(&object.origin, key),
            _ => None,
        };
        if let (Self::Node(node), Some(_)) = (&*self, place) {
            *self = Self::Amended(Amended::new(node.clone()).into());
        }
        if let (Self::Amended(object), Some(id)) = (&mut *self, place) {
            return edit(Rc::make_mut(object).value_at_mut(id));
        }
        self.edit_entries(|entries| {
            let at =
                entries.get_index_of(key).unwrap_or_else(|| entries.insert_full(key.into(), Self::Null).0);
            edit(&mut entries[at])
        })
    }

    /// Changes each item or entry's value of a collection.
    pub fn edit_members(&mut self, mut edit: impl FnMut(&mut Self)) {
        match self.view() {
            View::Array => self.edit_items(|items| items.iter_mut().for_each(|item| deeper(|| edit(item)))),
            View::Object => {
                self.edit_entries(|entries| entries.values_mut().for_each(|value| deeper(|| edit(value))))
            }
            _ => {}
        }
    }

    /// Refuses a scalar in place of a document that is a collection, which is what `==` for `=` gives.
    pub fn check_replaces(&self, document: Tree<'_>) -> crate::error::Result<()> {
        if self.is_collection() || !document.kind(ROOT).is_collection() {
            return Ok(());
        }
        let message = format!(
            "{} would replace the whole document; an update is written with `=` or `|=`",
            super::fault::describe(self)
        );
        Err(document.error(ROOT, message))
    }

    pub fn sort_keys(&mut self) {
        if matches!(self.view(), View::Object) {
            self.edit_entries(Entries::sort_keys);
        }
        self.edit_members(Self::sort_keys);
    }

    /// jq's order: by type, then by content. Objects go by their sorted keys, and then by their values.
    pub fn compare(&self, other: &Self) -> Ordering {
        let rank = |view: &View<'_>| match view {
            View::Null => 0,
            View::Bool(truth) => 1 + u8::from(*truth),
            View::Number(_) => 3,
            View::String(_) => 4,
            View::Array => 5,
            View::Object => 6,
        };
        match (self.view(), other.view()) {
            (View::Number(left), View::Number(right)) => left.compare(&right),
            (View::String(left), View::String(right)) => left.cmp(right),
            (View::Array, View::Array) => deeper(|| self.items().members.cmp(&other.items().members)),
            (View::Object, View::Object) => deeper(|| {
                let objects = [self.entries(), other.entries()];
                let [left, right] = [0, 1].map(|side| {
                    let mut entries: Vec<_> = objects[side].members.iter().collect();
                    entries.sort_by_key(|(key, _)| *key);
                    entries.into_iter().unzip::<_, _, Vec<_>, Vec<_>>()
                });
                left.cmp(&right)
            }),
            (left, right) => rank(&left).cmp(&rank(&right)),
        }
    }

    pub fn to_revised(&self) -> Revised<'_> {
        let origin = self.node().map(Node::place);
        match self {
            Self::Null => Revised::Null,
            Self::Bool(truth) => Revised::Bool(*truth),
            Self::Integer(integer) => Revised::Number(integer.to_string().into()),
            Self::Float(float) if !float.is_finite() => {
                Revised::Number(crate::scalar::spell_float(*float).into())
            }
            Self::Float(float) => Revised::Number(Number::Float(*float).spelling().into_owned().into()),
            Self::Written(digits) => Revised::Number(digits.as_str().into()),
            Self::String(text) => Revised::Text(text.as_str().into()),
            Self::Node(node) => Revised::Node(node.place()),
            Self::Array(array) => deeper(|| {
                Revised::Sequence(Rc::new(array.members.iter().map(Self::to_revised).collect()), origin)
            }),
            Self::Object(object) => deeper(|| {
                let entries = object.members.iter().map(|(key, value)| ((&**key).into(), value.to_revised()));
                Revised::Mapping(Rc::new(entries.collect()), origin)
            }),
            Self::Amended(object) => deeper(|| {
                let new_values = object.new_values.iter().map(|(id, value)| (*id, value.to_revised()));
                Revised::Amended(NewValues(new_values.collect()).into(), object.origin.place())
            }),
        }
    }
}
