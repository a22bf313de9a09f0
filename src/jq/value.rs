//! The value that a program works on: a node of a document, or something that it has built.
//!
//! Changing a node's entry copies at most that one level. The copy remembers its origin, and its other
//! entries stay handles.

use std::cell::{Cell, OnceCell, RefCell};
use std::hash::BuildHasher;
use std::rc::Rc;

use hashbrown::HashMap;

use super::number::JqNumber;
use crate::document::{NodeId, OwnedTree};
use crate::runtime::stack::deeper;
use crate::text::SourceFile;

pub type SharedText = Rc<String>;
pub type Entries = indexmap::IndexMap<ObjectKey, JqValue, foldhash::fast::RandomState>;
pub type ObjectKey = Rc<str>;

#[derive(Clone, Default)]
pub enum JqValue {
    #[default]
    Null,
    Bool(bool),
    Integer(i64),
    Float(f64),
    /// A number of the program, with its digits.
    Written(SharedText),
    String(SharedText),
    Node(InputNode),
    Array(Rc<OwnedCollection<Vec<JqValue>>>),
    Object(Rc<OwnedCollection<Entries>>),
    Amended(Rc<AmendedMapping>),
    Traced(Rc<Traced>),
}

#[derive(Clone)]
pub struct OwnedCollection<T: Default> {
    pub members: T,
    pub origin: Option<InputNode>,
}

/// A program can nest values deeper than any stack.
impl<T: Default> Drop for OwnedCollection<T> {
    fn drop(&mut self) {
        deeper(|| drop(std::mem::take(&mut self.members)));
    }
}

/// A loaded document, which the values of a program point into.
pub struct InputDocument {
    pub file: SourceFile<OwnedTree>,
    /// The scalars whose text is not their span, each with that text once it is needed.
    pub(super) decoded: OnceCell<Vec<(NodeId, OnceCell<String>)>>,
    pub(super) indexes: RefCell<HashMap<NodeId, Searches>>,
    /// Whether what is computed from its nodes remembers them. Only YAML output has a use for that.
    pub(super) is_traced: Cell<bool>,
}

/// How often a long sequence has been searched, and then its items.
type Searches = (usize, Option<Rc<[NodeId]>>);

/// A handle on one node of a document.
#[derive(Clone)]
pub struct InputNode {
    pub document: Rc<InputDocument>,
    /// As it is written, so it may be an alias.
    pub(super) id: u32,
    /// `explode` has asked for its aliases to be written out.
    pub is_exploded: bool,
}

/// A small mapping of a document in which only values have been replaced.
#[derive(Clone)]
pub struct AmendedMapping {
    pub origin: InputNode,
    /// The node of each replaced value, with its replacement.
    pub new_values: Vec<(NodeId, JqValue)>,
}

/// A program can nest values deeper than any stack.
impl Drop for AmendedMapping {
    fn drop(&mut self) {
        deeper(|| self.new_values.clear());
    }
}

/// A value with the nodes that it came from.
#[derive(Clone)]
pub struct Traced {
    /// Never traced itself.
    pub value: JqValue,
    pub(super) trace: Trace,
}

/// The nodes that a value came from. With none, it was computed from several and belongs to none of them.
#[derive(Clone, Default)]
pub struct Trace {
    pub(super) computed_from: Option<InputNode>,
    /// The node that was at its place before the program ran.
    pub(super) replaces: Option<InputNode>,
    /// The node that this literal took over from, if either has moved since.
    pub(super) succeeds: Option<InputNode>,
}

/// Records repeat their keys, so a recent copy of one is used again.
pub fn shared_key(text: &str) -> ObjectKey {
    const SLOTS: usize = 256;
    thread_local! {
        static RECENT: RefCell<[Option<ObjectKey>; SLOTS]> = const { RefCell::new([const { None }; SLOTS]) };
    }
    let slot = foldhash::fast::FixedState::default().hash_one(text) as usize % SLOTS;
    RECENT.with_borrow_mut(|recent| match &mut recent[slot] {
        Some(key) if **key == *text => Rc::clone(key),
        other => Rc::clone(other.insert(text.into())),
    })
}

/// A copy of a mapping, with what `value_at` gives for the node of each value.
fn entries_of(mapping: &InputNode, value_at: impl Fn(NodeId) -> JqValue) -> Rc<OwnedCollection<Entries>> {
    let data = mapping.data();
    let mut members = Entries::with_capacity_and_hasher(data.tree.pairs(data.id).count(), Default::default());
    members.extend(
        data.pairs().map(|(key, value)| (shared_key(&data.tree.data(key).key_text()), value_at(value))),
    );
    Rc::new(OwnedCollection { members, origin: Some(mapping.clone()) })
}

/// A value's type, with the content of a scalar, whether it is a node or not.
pub enum ValueView<'a> {
    Null,
    Bool(bool),
    Number(JqNumber<'a>),
    String(&'a str),
    Array,
    Object,
}

impl JqValue {
    pub fn array(members: Vec<Self>) -> Self {
        Self::Array(Rc::new(OwnedCollection { members, origin: None }))
    }

    pub fn object<K: Into<ObjectKey>>(entries: impl IntoIterator<Item = (K, Self)>) -> Self {
        entries.into_iter().map(|(key, value)| (key.into(), value)).collect::<Entries>().into()
    }

    #[inline]
    pub fn view(&self) -> ValueView<'_> {
        match self.untraced() {
            Self::Null | Self::Traced(_) => ValueView::Null,
            Self::Bool(truth) => ValueView::Bool(*truth),
            Self::Integer(integer) => ValueView::Number(JqNumber::Integer(*integer)),
            Self::Float(float) => ValueView::Number(JqNumber::Float(*float)),
            Self::Written(digits) => ValueView::Number(JqNumber::Written(digits.as_str().into())),
            Self::String(text) => ValueView::String(text),
            Self::Node(node) => node.view(),
            Self::Array(_) => ValueView::Array,
            Self::Object(_) | Self::Amended(_) => ValueView::Object,
        }
    }

    pub fn type_name(&self) -> &'static str {
        match self.view() {
            ValueView::Null => "null",
            ValueView::Bool(_) => "boolean",
            ValueView::Number(_) => "number",
            ValueView::String(_) => "string",
            ValueView::Array => "array",
            ValueView::Object => "object",
        }
    }

    pub fn as_str(&self) -> Option<&str> {
        if let ValueView::String(text) = self.view() { Some(text) } else { None }
    }

    pub fn as_number(&self) -> Option<JqNumber<'_>> {
        if let ValueView::Number(number) = self.view() { Some(number) } else { None }
    }

    /// Whether what the program has built nests in more than so many levels.
    pub fn is_deeper_than(&self, levels: usize) -> bool {
        let is_too_deep = |member: &Self| levels == 0 || member.is_deeper_than(levels - 1);
        match self.untraced() {
            Self::Array(array) => array.members.iter().any(is_too_deep),
            Self::Object(object) => object.members.values().any(is_too_deep),
            Self::Amended(object) => {
                levels == 0 || object.new_values.iter().map(|(_, value)| value).any(is_too_deep)
            }
            _ => false,
        }
    }

    pub fn is_null(&self) -> bool {
        matches!(self.view(), ValueView::Null)
    }

    pub fn is_true(&self) -> bool {
        !matches!(self.view(), ValueView::Null | ValueView::Bool(false))
    }

    pub fn is_collection(&self) -> bool {
        // A view would read a number's digits.
        match self.untraced() {
            Self::Node(node) => node.data().kind().is_collection(),
            value => matches!(value, Self::Array(_) | Self::Object(_) | Self::Amended(_)),
        }
    }

    /// The node that this is, or that it is a changed copy of.
    pub fn node(&self) -> Option<&InputNode> {
        match self.untraced() {
            Self::Node(node) => Some(node),
            Self::Array(array) => array.origin.as_ref(),
            Self::Object(object) => object.origin.as_ref(),
            Self::Amended(object) => Some(&object.origin),
            _ => None,
        }
    }

    /// The items of an array. Any other value has none.
    pub fn items(&self) -> Rc<OwnedCollection<Vec<Self>>> {
        match self.untraced() {
            Self::Array(array) => Rc::clone(array),
            Self::Node(node) if matches!(node.view(), ValueView::Array) => {
                let members = node.data().tree.children(node.data().id).map(|id| node.child(id)).collect();
                Rc::new(OwnedCollection { members, origin: Some(node.clone()) })
            }
            _ => Rc::new(OwnedCollection { members: Vec::new(), origin: None }),
        }
    }

    /// The entries of an object. Any other value has none.
    pub fn entries(&self) -> Rc<OwnedCollection<Entries>> {
        match self.untraced() {
            Self::Object(object) => Rc::clone(object),
            Self::Node(node) if matches!(node.view(), ValueView::Object) => {
                entries_of(node, |id| node.child(id))
            }
            Self::Amended(object) => entries_of(&object.origin, |id| object.value_at(id)),
            _ => Rc::new(OwnedCollection { members: Entries::default(), origin: None }),
        }
    }

    /// Makes an array or an object that was built a changed copy of `origin`.
    pub fn set_origin(&mut self, origin: Option<InputNode>) {
        match self.untraced_mut() {
            Self::Array(array) => Rc::make_mut(array).origin = origin,
            Self::Object(object) => Rc::make_mut(object).origin = origin,
            _ => {}
        }
    }

    /// The first that `find` gives for a node in this value, or for one that a part of it is a changed copy of.
    /// It is told whether all of the node is there.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn find_node<T>(&self, find: &impl Fn(&InputNode, bool) -> Option<T>) -> Option<T> {
        let inside = |member: &Self| member.find_node(find);
        let own = self.node().and_then(|node| find(node, matches!(self.untraced(), Self::Node(_))));
        own.or_else(|| match self.untraced() {
            Self::Array(array) => deeper(|| array.members.iter().find_map(inside)),
            Self::Object(_) | Self::Amended(_) => deeper(|| self.entries().members.values().find_map(inside)),
            _ => None,
        })
    }

    /// Changes the items of an array, or of a new one in place of any other value.
    pub fn edit_items<T>(&mut self, edit: impl FnOnce(&mut Vec<Self>) -> T) -> T {
        let this = self.untraced_mut();
        let mut array = std::mem::take(this).items();
        let outcome = edit(&mut Rc::make_mut(&mut array).members);
        *this = Self::Array(array);
        outcome
    }

    /// Changes the entries of an object, or of a new one in place of any other value.
    pub fn edit_entries<T>(&mut self, edit: impl FnOnce(&mut Entries) -> T) -> T {
        let this = self.untraced_mut();
        let mut object = std::mem::take(this).entries();
        let outcome = edit(&mut Rc::make_mut(&mut object).members);
        *this = Self::Object(object);
        outcome
    }

    /// Changes each item or entry's value of a collection.
    pub fn edit_members(&mut self, mut edit: impl FnMut(&mut Self)) {
        match self.view() {
            ValueView::Array => {
                self.edit_items(|items| items.iter_mut().for_each(|item| deeper(|| edit(item))))
            }
            ValueView::Object => {
                self.edit_entries(|entries| entries.values_mut().for_each(|value| deeper(|| edit(value))))
            }
            _ => {}
        }
    }

    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn sort_keys(&mut self) {
        if matches!(self.view(), ValueView::Object) {
            self.edit_entries(Entries::sort_keys);
        }
        self.edit_members(Self::sort_keys);
    }
}
