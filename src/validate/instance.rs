//! From a tree to the JSON instance that the `jsonschema` crate reads, without a copy.
//!
//! The crate's accessors cannot fail. So when a limit is passed, the [`Subject`] notes that and shows
//! every further node as null and every collection as empty, which ends the walk.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::ops::Range;

use foldhash::HashMap;
use jsonschema::JsonType;
use jsonschema::json::{Array, Json, JsonNumber, Node, NodeIdentity, Object, cmp};
use jsonschema_value::LazyInstance;
use serde_json::Value as JsonValue;

use super::number::InstanceNumber;
use crate::document::{Data, NodeId, Pair, Tree};
use crate::syntax::scalar::TypedScalar;
use crate::syntax::{DEFAULT_DEPTH_LIMIT, Flags, Kind};
use crate::text::Result;

/// Alternatives within alternatives can multiply errors without bound. This many are allowed, and
/// some more for each node.
const MOST_ERRORS: usize = 300_000;
const ERRORS_PER_NODE: usize = 4;
/// No schema that ends nests so deeply on one value that it takes this much of the stack.
const MOST_STACK_PER_VALUE: usize = 512 << 10;
const ENDLESS: &str = "bad schema: on this value it refers to itself without end";

pub struct Yaml;

impl Json for Yaml {
    type Node<'a> = Instance<'a>;
    type PreparedKey = String;
    type StringBuffer = ();

    // A lookup is itself a pass over the keys.
    const KEYS_PER_LOOKUP: usize = 1 << 10;
    const MEMBERS_PER_PROPERTY: usize = 1 << 10;
    const ACYCLIC: bool = true;

    fn prepare_key(key: &str) -> String {
        key.to_owned()
    }

    fn with_string_node<T>((): &mut (), name: &str, read: impl FnOnce(Instance<'_>) -> T) -> T {
        read(Instance::Name(name))
    }
}

/// A document under check.
pub struct Subject<'a> {
    tree: Tree<'a>,
    /// The nodes that the outermost collection is shown to hold, if not all.
    shown: Option<Range<NodeId>>,
    errors_left: Cell<usize>,
    /// Where a limit was passed, and which.
    refusal: Cell<Option<(NodeId, &'static str)>>,
    /// If loops are watched for: the stack that was left when each node was first met, by its id and depth.
    stack_at_entry: Option<RefCell<HashMap<(NodeId, usize), usize>>>,
}

impl<'a> Subject<'a> {
    pub fn new(tree: Tree<'a>) -> Self {
        let errors = MOST_ERRORS + ERRORS_PER_NODE * tree.subtree_end(crate::document::ROOT);
        Self {
            tree,
            shown: None,
            errors_left: Cell::new(errors),
            refusal: Cell::new(None),
            stack_at_entry: None,
        }
    }

    /// The crate breaks a loop by taking it for a success, and tells no one. It needs a node's identity
    /// for that. So this subject gives none until a loop shows itself by the stack that it takes.
    pub fn watching_for_loops(self) -> Self {
        Self { stack_at_entry: Some(RefCell::default()), ..self }
    }

    pub fn check_no_loop(&self) -> Result<()> {
        let looping = self.refusal.get().filter(|&(_, reason)| reason == ENDLESS);
        looping.map_or(Ok(()), |(id, reason)| Err(self.tree.error(id, reason)))
    }

    /// Hides all but some neighbouring `items` of the sequence that is checked.
    pub fn showing_only(self, items: Range<NodeId>) -> Self {
        Self { shown: Some(items), ..self }
    }

    pub fn at(&'a self, id: NodeId) -> Instance<'a> {
        Instance::Node(Handle { subject: self, id: self.tree.follow(id), depth: 0 })
    }

    pub fn check_limits(&self) -> Result<()> {
        self.refusal.get().map_or(Ok(()), |(id, reason)| Err(self.tree.error(id, reason)))
    }

    fn refuse(&self, id: NodeId, reason: &'static str) {
        self.refusal.set(self.refusal.get().or(Some((id, reason))));
    }
}

/// A copy of the data at `id`. The tree must have passed [`Tree::check_data_and_alias_limit`].
pub fn to_json(tree: Tree<'_>, id: NodeId) -> Result<JsonValue> {
    let subject = Subject::new(tree);
    let value = subject.at(id).to_value().into_owned();
    subject.check_limits().map(|()| value)
}

#[derive(Clone, Copy)]
pub enum Instance<'a> {
    Node(Handle<'a>),
    /// A key, for `propertyNames`.
    Name(&'a str),
    /// Any node after a refusal.
    Refused,
}

#[derive(Clone, Copy)]
pub struct Handle<'a> {
    subject: &'a Subject<'a>,
    /// Never an alias.
    id: NodeId,
    depth: usize,
}

impl<'a> Handle<'a> {
    fn data(self) -> Data<'a> {
        Data { tree: self.subject.tree, id: self.id }
    }

    #[inline]
    fn child(self, id: NodeId) -> Instance<'a> {
        if self.depth >= DEFAULT_DEPTH_LIMIT {
            self.subject.refuse(id, "with aliases expanded, this is nested too deeply to be validated");
        }
        if self.subject.refusal.get().is_some() {
            return Instance::Refused;
        }
        Instance::Node(Self { id: self.subject.tree.follow(id), depth: self.depth + 1, ..self })
    }

    /// Whether a loop on this node is left to run, since it is watched for and has not shown itself yet.
    fn lets_loop_run(self) -> bool {
        let Some(stack_at_entry) = &self.subject.stack_at_entry else { return false };
        let Some(left) = stacker::remaining_stack() else { return false };
        let at_entry = *stack_at_entry.borrow_mut().entry((self.id, self.depth)).or_insert(left);
        if at_entry.saturating_sub(left) > MOST_STACK_PER_VALUE {
            self.subject.refuse(self.id, ENDLESS);
        }
        self.subject.refusal.get().is_none()
    }

    fn children(self) -> Children<'a> {
        Children { parent: self, next: self.id + 1, end: self.subject.tree.subtree_end(self.id) }
    }
}

impl<'a> Instance<'a> {
    fn collection(self, kind: Kind) -> Option<Handle<'a>> {
        match self {
            Self::Node(handle) if handle.data().kind() == kind => Some(handle),
            _ => None,
        }
    }

    /// What `read` makes of a scalar's value. `None` for a collection.
    #[inline]
    fn scalar<T>(self, read: impl FnOnce(TypedScalar<'_>) -> Option<T>) -> Option<T> {
        match self {
            Self::Node(handle) if handle.data().kind().is_collection() => None,
            Self::Node(handle) => {
                read(handle.subject.tree.value(handle.id, &handle.data().text()).unwrap_or(TypedScalar::Text))
            }
            Self::Name(_) => read(TypedScalar::Text),
            Self::Refused => read(TypedScalar::Null),
        }
    }
}

impl<'a> Node<'a, Yaml> for Instance<'a> {
    type Object = Handle<'a>;
    type Array = Handle<'a>;
    type Number = InstanceNumber;

    fn as_object(&self) -> Option<Handle<'a>> {
        self.collection(Kind::Mapping)
    }

    fn as_array(&self) -> Option<Handle<'a>> {
        self.collection(Kind::Sequence)
    }

    fn as_string(&self) -> Option<Cow<'a, str>> {
        match *self {
            Self::Node(handle) if handle.data().kind().is_scalar() => {
                let text = handle.data().text();
                matches!(handle.subject.tree.value(handle.id, &text), Ok(TypedScalar::Text)).then_some(text)
            }
            Self::Name(name) => Some(name.into()),
            _ => None,
        }
    }

    fn as_number(&self) -> Option<InstanceNumber> {
        self.scalar(InstanceNumber::of)
    }

    fn as_boolean(&self) -> Option<bool> {
        self.scalar(|value| if let TypedScalar::Bool(truth) = value { Some(truth) } else { None })
    }

    fn is_null(&self) -> bool {
        self.json_type() == JsonType::Null
    }

    fn is_number(&self) -> bool {
        self.json_type() == JsonType::Number
    }

    fn json_type(&self) -> JsonType {
        let of_scalar = self.scalar(|value| {
            Some(match value {
                TypedScalar::Null => JsonType::Null,
                TypedScalar::Bool(_) => JsonType::Boolean,
                TypedScalar::Number(_) | TypedScalar::NonFinite(_) => JsonType::Number,
                TypedScalar::Text => JsonType::String,
            })
        });
        of_scalar.unwrap_or_else(|| self.as_array().map_or(JsonType::Object, |_| JsonType::Array))
    }

    /// Unlike the default, it copies no collection to compare it with a scalar.
    fn equals_value(&self, expected: &JsonValue) -> bool {
        match expected {
            JsonValue::String(text) => self.as_string().is_some_and(|own| own == *text),
            _ => JsonType::from(expected) == self.json_type() && cmp::equal(&self.to_value(), expected),
        }
    }

    fn to_value(&self) -> Cow<'a, JsonValue> {
        let copy = |value: Self| crate::runtime::stack::deeper(|| value.to_value().into_owned());
        Cow::Owned(if let Some(mapping) = self.as_object() {
            mapping.members().map(|(name, value)| (name, copy(value))).collect()
        } else if let Some(sequence) = self.as_array() {
            sequence.elements().map(copy).collect()
        } else if let Some(number) = self.as_number() {
            number.to_number().into_owned().into()
        } else {
            self.as_string().map_or_else(|| self.as_boolean().into(), JsonValue::from)
        })
    }

    /// An error's path leads to its node, so only a key is copied into it.
    fn lazy_value(&self) -> LazyInstance<'a> {
        let Self::Node(Handle { subject, id, .. }) = *self else {
            return LazyInstance::Ready(self.to_value());
        };
        match subject.errors_left.get().checked_sub(1) {
            Some(left) => subject.errors_left.set(left),
            None => subject.refuse(id, "the document is invalid here, in too many ways to list"),
        }
        LazyInstance::Ready(Cow::Owned(JsonValue::Null))
    }

    fn identity(&self) -> Option<NodeIdentity> {
        Some(match *self {
            Self::Node(handle) if handle.lets_loop_run() => return None,
            Self::Node(handle) => NodeIdentity::tagged(handle.id, 0),
            Self::Name(name) => NodeIdentity::tagged(name.as_ptr().addr(), 1),
            Self::Refused => NodeIdentity::tagged(0, 2),
        })
    }

    /// Results are kept under this, also while loops are watched for.
    fn container_identity(&self) -> Option<NodeIdentity> {
        let handle = self.as_object().or_else(|| self.as_array())?;
        Some(NodeIdentity::tagged(handle.id, 0))
    }
}

pub struct Children<'a> {
    parent: Handle<'a>,
    next: NodeId,
    end: NodeId,
}

impl Children<'_> {
    #[inline]
    fn next_id(&mut self) -> Option<NodeId> {
        let id =
            Some(self.next).filter(|&id| id < self.end && self.parent.subject.refusal.get().is_none())?;
        self.next = self.parent.subject.tree.subtree_end(id);
        Some(id)
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Instance<'a>;

    #[inline]
    fn next(&mut self) -> Option<Instance<'a>> {
        self.next_id().map(|id| self.parent.child(id))
    }
}

pub struct ObjectMembers<'a> {
    own: Children<'a>,
    /// In place of `own`, if the mapping has a `<<`.
    merged: Option<std::vec::IntoIter<Pair>>,
}

impl<'a> Iterator for ObjectMembers<'a> {
    type Item = (Cow<'a, str>, Instance<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (key, value) = match &mut self.merged {
            Some(pairs) => pairs.next()?,
            None => self.own.next_id().zip(self.own.next_id())?,
        };
        let mapping = self.own.parent;
        Some((mapping.subject.tree.data(key).key_text(), mapping.child(value)))
    }
}

impl<'a> Object<'a, Yaml> for Handle<'a> {
    type Node = Instance<'a>;
    type MemberName = Cow<'a, str>;
    type MembersIter = ObjectMembers<'a>;

    fn len(&self) -> usize {
        let (tree, has_merges) = (self.subject.tree, self.subject.tree.has(self.id, Flags::MERGES));
        if has_merges { self.data().pairs().count() } else { tree.pairs(self.id).count() }
    }

    fn get(&self, key: &String) -> Option<Instance<'a>> {
        self.data().node_under(key).map(|value| self.child(value))
    }

    fn members(&self) -> ObjectMembers<'a> {
        let has_merges = self.subject.tree.has(self.id, Flags::MERGES);
        let merged = has_merges.then(|| self.data().pairs().collect::<Vec<_>>().into_iter());
        ObjectMembers { own: self.children(), merged }
    }
}

impl<'a> Array<'a, Yaml> for Handle<'a> {
    type Node = Instance<'a>;
    type ElementsIter = Children<'a>;

    fn len(&self) -> usize {
        let Children { next, end, .. } = self.elements();
        self.subject.tree.siblings(next..end).count()
    }

    fn elements(&self) -> Children<'a> {
        match self.subject.shown {
            Some(Range { start, end }) if self.depth == 0 => Children { parent: *self, next: start, end },
            _ => self.children(),
        }
    }
}
