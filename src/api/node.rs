//! From a [`Document`] to its nodes, and from a node to its text, its value and the nodes under it.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;

use super::typed::deserialize;
use super::{Document, EmitOptions};
use crate::document::{NodeId, ROOT, Tree};
use crate::path::{Evaluator, Expr, Operand, PathRules, no_match};
use crate::syntax::{self, Flags, Kind};
use crate::text::{Location, Result};

/// A scalar, a collection or an alias in a [`Document`].
///
/// ```
/// use fy_tool::{Document, NodeKind};
///
/// let document = Document::parse("base: &b !size {w: 2}\ncopy: *b")?;
/// let (key, copy) = document.root().entries().last().unwrap();
/// assert_eq!((key.text().as_deref(), copy.kind()), (Some("copy"), NodeKind::Alias));
/// assert_eq!(copy.target().tag().as_deref(), Some("!size"));
/// assert_eq!(copy.get::<u8>("w")?, 2);
/// # Ok::<(), fy_tool::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(super) document: &'a Document,
    pub(super) id: NodeId,
}

/// What a [`Node`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeKind {
    /// Text, which a schema may read as a number, a boolean or null.
    Scalar,
    /// Items in order.
    Sequence,
    /// Keys with their values.
    Mapping,
    /// A `*name` that stands for an anchored node.
    Alias,
}

/// How a node is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeStyle {
    /// A scalar without quotes.
    Plain,
    /// `'text'`
    SingleQuoted,
    /// `"text"`
    DoubleQuoted,
    /// A scalar under `|`.
    Literal,
    /// A scalar under `>`.
    Folded,
    /// A collection laid out by indentation.
    Block,
    /// A collection in brackets.
    Flow,
}

impl NodeStyle {
    pub(super) fn of(event: syntax::RawEvent) -> Option<Self> {
        Some(match event.kind {
            Kind::Plain => Self::Plain,
            Kind::SingleQuoted => Self::SingleQuoted,
            Kind::DoubleQuoted => Self::DoubleQuoted,
            Kind::Literal => Self::Literal,
            Kind::Folded => Self::Folded,
            Kind::Sequence | Kind::Mapping if event.flags.contains(Flags::FLOW) => Self::Flow,
            Kind::Sequence | Kind::Mapping => Self::Block,
            _ => return None,
        })
    }
}

impl<'a> Node<'a> {
    fn tree(self) -> Tree<'a> {
        self.document.tree()
    }

    fn with(self, id: NodeId) -> Self {
        Self { id, ..self }
    }

    /// What the node is.
    pub fn kind(self) -> NodeKind {
        match self.tree().kind(self.id) {
            Kind::Sequence => NodeKind::Sequence,
            Kind::Mapping => NodeKind::Mapping,
            Kind::Alias => NodeKind::Alias,
            _ => NodeKind::Scalar,
        }
    }

    /// How the node is written. An alias has no style.
    pub fn style(self) -> Option<NodeStyle> {
        NodeStyle::of(self.tree().token(self.id).event)
    }

    /// A scalar's decoded text, or the name in an alias.
    pub fn text(self) -> Option<Cow<'a, str>> {
        let token = self.tree().token(self.id);
        (!token.kind().is_collection()).then(|| token.text())
    }

    /// The full name of the tag that is written on the node.
    pub fn tag(self) -> Option<Cow<'a, str>> {
        self.tree().tag(self.id)
    }

    /// The node's anchor, without its `&`.
    pub fn anchor(self) -> Option<&'a str> {
        self.tree().props(self.id).anchor
    }

    /// Where the node starts, with any anchor and tag.
    pub fn location(self) -> Location {
        self.document.file.location(self.tree().outer_start(self.id))
    }

    /// The node that an alias names. Any other node, and an alias without an anchor, gives itself.
    pub fn target(self) -> Self {
        self.with(self.tree().follow(self.id))
    }

    /// The items of a sequence, or of one that this alias names. Other nodes have none.
    pub fn items(self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let sequence = Some(self.target()).filter(|target| target.kind() == NodeKind::Sequence);
        sequence
            .into_iter()
            .flat_map(move |sequence| self.tree().children(sequence.id))
            .map(move |id| self.with(id))
    }

    /// The keys and values of a mapping as they are written, so that `<<` is a key like any other.
    pub fn entries(self) -> impl Iterator<Item = (Node<'a>, Node<'a>)> + use<'a> {
        let mapping = Some(self.target()).filter(|target| target.kind() == NodeKind::Mapping);
        mapping
            .into_iter()
            .flat_map(move |mapping| self.tree().pairs(mapping.id))
            .map(move |(key, value)| (self.with(key), self.with(value)))
    }

    /// The node at a filter path from here, such as `ports/0`. It is an error if there is none.
    pub fn node(self, path: &str) -> Result<Self> {
        let found = self.run(&Expr::filter_path(path)?.relative())?.first().copied();
        found.ok_or_else(|| self.document.locate(no_match(path, None).or_at(self.tree().offset(self.id))))
    }

    /// The nodes that a ypath expression matches. It starts here, and `/` is the document's root.
    pub fn query(self, expression: &str) -> Result<Vec<Self>> {
        self.run(&Expr::ypath(expression)?)
    }

    fn run(self, expr: &Expr) -> Result<Vec<Self>> {
        let rules = PathRules {
            merges: true,
            alias_limit: self.document.options.alias_limit,
            ..PathRules::default()
        };
        let found = Evaluator::new(self.tree(), rules)
            .run(expr, self.id)
            .map_err(|error| self.document.locate(error))?;
        Ok(found.iter().filter_map(Operand::node).map(|found| self.with(found.id)).collect())
    }

    /// The value at a filter path from here. The empty path is this node.
    pub fn get<T: Deserialize<'a>>(self, path: &str) -> Result<T> {
        let (tree, id) = (self.tree(), self.node(path)?.id);
        deserialize(tree, tree.text, id, self.document.options.limits())
            .map_err(|error| self.document.locate(error))
    }

    /// Writes the node as a document of its own.
    pub fn emit(self, options: &EmitOptions) -> Result<String> {
        self.document.emit_node(self.id, options)
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Node")
            .field("kind", &self.kind())
            .field("text", &self.text())
            .field("location", &self.location())
            .finish()
    }
}

impl Document {
    /// The top-level node.
    pub fn root(&self) -> Node<'_> {
        Node { document: self, id: ROOT }
    }

    /// The node at a filter path, through aliases and merge keys. It is an error if there is none.
    pub fn node(&self, path: &str) -> Result<Node<'_>> {
        self.root().node(path)
    }

    /// The nodes that a ypath expression matches.
    pub fn query(&self, expression: &str) -> Result<Vec<Node<'_>>> {
        self.root().query(expression)
    }

    /// The value at a filter path, as any serde type.
    pub fn get<'a, T: Deserialize<'a>>(&'a self, path: &str) -> Result<T> {
        self.root().get(path)
    }
}
