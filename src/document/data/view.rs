//! From a tree's node to its value, however that is spelt.
//!
//! A [`Data`] sees through aliases and merge keys, types scalars by the schema, and takes a key as
//! its text. In `{d: &d {n: 0x10}, job: {<<: *d}}`, the value of `job` has one entry, the number 16.
//! Whatever compares, converts or joins values asks here, and never looks at the spelling.

use std::borrow::Cow;

use super::entries::MergeOrder;
use crate::document::{Key, NodeId, Pair, ROOT, Tree};
use crate::syntax::scalar::{TypedScalar, is_custom_tag};
use crate::syntax::{Flags, Kind};
use crate::text::Result;

/// A node as a value. It is `Copy`, and decodes nothing until it is asked.
#[derive(Clone, Copy)]
pub struct Data<'a> {
    pub tree: Tree<'a>,
    /// An alias only if it has no anchor.
    pub id: NodeId,
}

impl<'a> Tree<'a> {
    /// The value that stands at `id`.
    #[inline]
    pub fn data(self, id: NodeId) -> Data<'a> {
        Data { tree: self, id: self.follow(id) }
    }

    /// The value of the scalar `id`, whose text is `text`. It is an error if that does not fit its tag.
    #[inline]
    pub fn value<'t>(self, id: NodeId, text: &'t str) -> Result<TypedScalar<'t>> {
        match (self.has(id, Flags::PROPS), self.kind(id)) {
            (true, _) => self.tagged_value(id, text),
            (false, Kind::Plain) => Ok(self.header().schema.read_plain(text)),
            (false, _) => Ok(TypedScalar::Text),
        }
    }

    fn tagged_value<'t>(self, id: NodeId, text: &'t str) -> Result<TypedScalar<'t>> {
        let value = self.header().schema.read(self.kind(id) == Kind::Plain, text, self.tag(id).as_deref());
        value.map_err(|error| error.or_at(self.offset(id)))
    }

    /// Whether nothing is written in the document but markers and comments.
    pub fn is_empty_document(self) -> bool {
        self.token(ROOT).is_absent() && !self.has(ROOT, Flags::PROPS)
    }
}

impl<'a> Data<'a> {
    #[inline]
    pub fn kind(self) -> Kind {
        self.tree.kind(self.id)
    }

    /// A scalar's text.
    #[inline]
    pub fn text(self) -> Cow<'a, str> {
        self.tree.token(self.id).text()
    }

    /// A key as text. A collection is as it is written.
    #[inline]
    pub fn key_text(self) -> Cow<'a, str> {
        if self.kind().is_scalar() { self.text() } else { self.tree.token(self.id).raw().into() }
    }

    pub fn is_null(self) -> bool {
        self.kind().is_scalar() && matches!(self.tree.value(self.id, &self.text()), Ok(TypedScalar::Null))
    }

    /// The text of a scalar that is a string.
    pub fn string(self) -> Option<Cow<'a, str>> {
        let text = self.kind().is_scalar().then(|| self.text());
        text.filter(|text| matches!(self.tree.value(self.id, text), Ok(TypedScalar::Text)))
    }

    /// The full name of a tag that says more than the value's type.
    #[inline]
    pub fn custom_tag(self) -> Option<Cow<'a, str>> {
        self.tree.tag(self.id).filter(|tag| is_custom_tag(tag))
    }

    /// Whether this is `{{ name }}`, which YAML reads as a mapping with a mapping as its key.
    pub fn is_template(self) -> bool {
        let (tree, id) = (self.tree, self.id);
        let has_one_bare_key = || {
            tree.subtree_end(id + 1) + 1 == tree.subtree_end(id)
                && tree.token(tree.subtree_end(id + 1)).is_absent()
        };
        self.kind() == Kind::Mapping
            && tree.has(id, Flags::FLOW)
            && tree.token(id).raw().starts_with("{{")
            && has_one_bare_key()
    }

    /// The nodes of a mapping's keys and values. Inherited ones stand in the place of their `<<`,
    /// unless that names something other than mappings, and so is an ordinary key.
    #[inline]
    pub fn pairs(self) -> impl Iterator<Item = Pair> + use<'a> {
        let (tree, has_merges) = (self.tree, self.tree.has(self.id, Flags::MERGES));
        let merged = has_merges.then(|| tree.merged_pairs(self.id, MergeOrder::AsWritten).ok()).flatten();
        let (mut own, mut merged) = (tree.pairs(self.id), merged.map(Vec::into_iter));
        std::iter::from_fn(move || merged.as_mut().map_or_else(|| own.next(), Iterator::next))
    }

    /// [`Data::pairs`] as values.
    pub fn entries(self) -> impl Iterator<Item = (Data<'a>, Data<'a>)> + use<'a> {
        self.pairs().map(move |(key, value)| (self.tree.data(key), self.tree.data(value)))
    }

    /// The items of a sequence.
    pub fn items(self) -> impl Iterator<Item = Data<'a>> + use<'a> {
        self.tree.children(self.id).map(move |item| self.tree.data(item))
    }

    /// Whether a mapping's `<<` brings in a key, be it overridden or not.
    pub fn merges_in(self, name: &str) -> bool {
        let (tree, key) = (self.tree, Key::Text(name.into()));
        let inherited = |source: NodeId| (source != self.id).then(|| tree.value_of(source, &key)).flatten();
        matches!(tree.find_merged(self.id, inherited), Ok(Some(_)))
    }

    /// The value under a key, if this is a mapping that has or inherits it.
    pub fn get(self, name: &str) -> Option<Self> {
        self.node_under(name).map(|id| self.tree.data(id))
    }

    /// [`Data::get`] as the value is written, so it may be an alias.
    #[inline]
    pub fn node_under(self, name: &str) -> Option<NodeId> {
        let tree = self.tree;
        let mapping = Some(self.id).filter(|_| self.kind() == Kind::Mapping)?;
        let key = Key::Text(name.into());
        if tree.has(mapping, Flags::MERGES) {
            self.node_through_merges(&key)
        } else {
            tree.value_of(mapping, &key)
        }
    }

    fn node_through_merges(self, key: &Key<'_>) -> Option<NodeId> {
        let tree = self.tree;
        let own = |source: NodeId| tree.entry_of(source, key).filter(|&(key, _)| !tree.is_merge_key(key));
        Some(tree.find_merged(self.id, own).ok()??.1)
    }

    /// Whether a mapping has a key only through `<<`.
    pub fn inherits(self, name: &str) -> bool {
        self.tree.has(self.id, Flags::MERGES)
            && self.tree.value_of(self.id, &Key::Text(name.into())).is_none()
            && self.get(name).is_some()
    }
}
