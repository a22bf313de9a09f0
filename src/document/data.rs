//! The one view of a document as data, however it is spelt.
//!
//! A [`Data`] sees through aliases and merge keys, types scalars by the schema, and takes a key as
//! its text. In `{d: &d {n: 0x10}, job: {<<: *d}}`, the value of `job` has one entry, the number 16.
//! Whatever compares, converts or joins values asks here, and never looks at the spelling.

use std::borrow::Cow;
use std::ops::Range;

use super::entries::MergeOrder;
use super::tree::Node;
use super::{AliasLimit, Expansion, Key, NodeId, Pair, ROOT, Tree};
use crate::error::{Error, Result};
use crate::parse::{Flags, Header, Kind, Token};
use crate::scalar::{Value, is_custom_tag};

/// A value of a document.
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
    pub fn value<'t>(self, id: NodeId, text: &'t str) -> Result<Value<'t>> {
        match (self.has(id, Flags::PROPS), self.kind(id)) {
            (true, _) => self.labelled_value(id, text),
            (false, Kind::Plain) => Ok(self.header().schema.read_plain(text)),
            (false, _) => Ok(Value::Text),
        }
    }

    fn labelled_value<'t>(self, id: NodeId, text: &'t str) -> Result<Value<'t>> {
        let value = self.header().schema.read(self.kind(id) == Kind::Plain, text, self.tag(id).as_deref());
        value.map_err(|error| error.or_at(self.offset(id)))
    }

    /// Fails if the document has no data: a `<<` names no mappings, or a scalar does not fit its tag.
    pub fn check_data(self) -> Result<()> {
        self.check_tags().and_then(|()| self.check_merges())
    }

    fn check_tags(self) -> Result<()> {
        // Without a `%TAG`, only `!!int` and `!<…>` can name a type.
        let may_name_type =
            |tag: &[u8]| self.header().declares_handles() || matches!(tag, [_, b'!' | b'<', ..]);
        let labels =
            self.shape.labels.iter().filter(|label| may_name_type(&self.text.as_bytes()[label.tag.clone()]));
        let mut scalars = labels.map(|label| label.node).filter(|&id| self.kind(id).is_scalar());
        scalars.try_for_each(|id| self.value(id, &self.token(id).text()).map(drop))
    }

    /// Whether each key is a scalar, and [`Tree::check_data`] passes.
    pub fn is_surely_data(self) -> bool {
        let mut irregular_pairs =
            self.shape.irregular_mappings.iter().flat_map(|&mapping| self.pairs(mapping));
        irregular_pairs.all(|(key, _)| self.kind(key).is_scalar()) && self.check_data().is_ok()
    }

    /// Like [`Tree::check_data`], and it fails too if the aliases stand for more than memory should hold.
    pub fn admit_data(self, limit: AliasLimit) -> Result<()> {
        Expansion::new(self, limit.in_memory()).admit(ROOT).and_then(|()| self.check_data())
    }

    /// Whether neighbouring subtrees are written just as those of `original` are, with no label or alias that
    /// could give them another meaning.
    pub fn is_copy(self, nodes: Range<NodeId>, original: Tree<'_>, originals: Range<NodeId>) -> bool {
        let (nodes, originals) = (&self.shape.nodes[nodes], &original.shape.nodes[originals]);
        let (Some(first), Some(first_original)) = (nodes.first(), originals.first()) else {
            return nodes.len() == originals.len();
        };
        let (shift, mut end) = (first.start.wrapping_sub(first_original.start), first.start);
        let is_copy = |(node, original): (&Node, &Node)| {
            let moved = Node {
                start: original.start.wrapping_add(shift),
                end: original.end.wrapping_add(shift),
                ..*original
            };
            end = end.max(node.end);
            *node == moved && node.kind != Kind::Alias && !node.flags.contains(Flags::PROPS)
        };
        nodes.len() == originals.len()
            && nodes.iter().zip(originals).all(is_copy)
            && self.header().schema == original.header().schema
            && original.text.as_bytes()[first_original.start as usize..]
                .starts_with(&self.text.as_bytes()[first.start as usize..end as usize])
    }

    /// Whether nothing is written in the document but markers and comments.
    pub fn is_empty_document(self) -> bool {
        self.token(ROOT).is_absent() && !self.has(ROOT, Flags::PROPS)
    }

    /// The first unquoted `{{ name }}` under `id`.
    pub fn find_template(self, id: NodeId) -> Option<NodeId> {
        let inside = self.subtree(id);
        let mappings = self.shape.irregular_mappings.iter().copied();
        mappings.filter(|mapping| inside.contains(mapping) && self.data(*mapping).is_template()).min()
    }
}

impl<'a> Data<'a> {
    #[inline]
    pub fn kind(self) -> Kind {
        self.tree.kind(self.id)
    }

    /// A scalar's text.
    #[inline(always)]
    pub fn text(self) -> Cow<'a, str> {
        self.tree.token(self.id).text()
    }

    /// A key as text. A collection is as it is written.
    #[inline(always)]
    pub fn key_text(self) -> Cow<'a, str> {
        if self.kind().is_scalar() { self.text() } else { self.tree.token(self.id).raw().into() }
    }

    pub fn is_null(self) -> bool {
        self.kind().is_scalar() && matches!(self.tree.value(self.id, &self.text()), Ok(Value::Null))
    }

    /// The full name of a tag that says more than the value's type.
    #[inline]
    pub fn custom_tag(self) -> Option<Cow<'a, str>> {
        self.tree.tag(self.id).filter(|tag| is_custom_tag(tag))
    }

    /// Whether this is `{{ name }}`, which YAML reads as a mapping with a mapping as its key.
    pub fn is_template(self) -> bool {
        let (tree, id) = (self.tree, self.id);
        let has_one_bare_key =
            || tree.past(id + 1) + 1 == tree.past(id) && tree.token(tree.past(id + 1)).is_absent();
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
        if tree.has_simple_keys() {
            return tree.pairs(mapping).find(|&(key, _)| tree.is_named(key, name)).map(|(_, value)| value);
        }
        let key = Key::Text(name.into());
        tree.find_merged(mapping, |source| tree.value_of(source, &key)).ok().flatten()
    }

    /// Whether a mapping has a key only through `<<`.
    pub fn inherits(self, name: &str) -> bool {
        self.tree.has(self.id, Flags::MERGES)
            && self.tree.value_of(self.id, &Key::Text(name.into())).is_none()
            && self.get(name).is_some()
    }

    /// Whether both are scalars of one type, value and custom tag.
    pub fn is_same_scalar(self, other: Data<'_>) -> bool {
        let form = |data: Data<'_>| {
            let mut form = Vec::new();
            data.write_canonical(&mut form);
            form
        };
        self.kind().is_scalar() && other.kind().is_scalar() && form(self) == form(other)
    }

    /// See [`write_canonical`].
    pub fn write_canonical(self, form: &mut Vec<u8>) {
        write_canonical(self.tree.header(), self.tree.token(self.id), self.tree.props(self.id).tag, form);
    }
}

/// What to say of a `{{ name }}` that would be reformatted.
pub fn template_complaint(offset: usize) -> Error {
    Error::at(
        offset,
        "this looks like a template, but YAML reads it as a mapping; quote it, or render the template first",
    )
}

/// Adds bytes that are equal for scalars of the same type, value and custom tag, however those
/// are written. `tag` is as it was written.
pub fn write_canonical(header: &Header, scalar: Token<'_>, tag: Option<&str>, form: &mut Vec<u8>) {
    let (text, tag) = (scalar.text(), tag.map(|tag| header.resolve(tag)));
    let (class, spelling) = match header.schema.read(scalar.kind() == Kind::Plain, &text, tag.as_deref()) {
        Ok(Value::Null) => (b'~', "".into()),
        Ok(Value::Bool(truth)) => (b'?', if truth { "1" } else { "0" }.into()),
        Ok(Value::Number(number)) => (b'0', number.to_canonical()),
        Ok(Value::NonFinite(float)) => (b'0', float.to_string().into()),
        Ok(Value::Text) | Err(_) => (b'"', (&*text).into()),
    };
    form.extend(tag.as_deref().filter(|tag| is_custom_tag(tag)).unwrap_or_default().as_bytes());
    form.extend([0, class]);
    form.extend(spelling.as_bytes());
}
