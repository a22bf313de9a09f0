//! A node, and what it holds: its content, its looks, its comments and its place.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use hashbrown::HashMap;

use crate::change::NodeRef;
use crate::runtime::stack::Nested;
use crate::syntax::scalar::{CORE_TAG_PREFIX, is_custom_tag};
use crate::syntax::{Flags, Kind};
use crate::yq::document::{Origin, YqDocument};
use crate::yq::scalar::{Scalar, Type};

/// A handle on a node. Cloning it copies nothing.
#[derive(Clone)]
pub struct YqNode {
    pub(super) cell: Rc<Cell>,
    /// The top of its tree. A node holds its parent only weakly, so this keeps that alive.
    pub(super) top: Rc<Cell>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Scalar,
    Sequence,
    Mapping,
}

pub type Cell = RefCell<State>;

pub struct State {
    pub content: Content,
    pub origin: Option<Origin>,
    /// `None` while they are the origin's.
    pub looks: Option<Box<Looks>>,
    /// As they are written, by [`super::CommentSide`]. `None` while one is the origin's.
    pub comments: Option<Box<[Option<Rc<str>>; 3]>>,
    pub place: Place,
}

pub enum Content {
    /// That of a node which has not been opened.
    Written(Origin),
    Scalar(Scalar),
    Collection(Box<Members>),
    Alias(Rc<Cell>),
}

pub struct Members {
    pub shape: Shape,
    /// In a mapping, each key and then its value.
    pub cells: Nested<Rc<Cell>>,
    /// The collection whose text the members that came from it keep.
    pub layout: Option<Origin>,
    /// The position of each key's text in a large mapping, once one has been looked up.
    pub index: Option<HashMap<String, usize>>,
}

#[derive(Clone)]
pub enum Place {
    Nowhere,
    Root(Rc<YqDocument>),
    /// With its position among the parent's cells.
    Member(Weak<Cell>, usize),
    /// It was copied or computed from that node, and has its path.
    Like(YqNode),
    /// The null for a key that the node lacks. It is put there only if something is assigned to it.
    Missing(Box<(YqNode, Scalar)>),
    /// `split_doc` has made it the document of this number.
    Split(usize),
}

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Looks {
    pub style: YqStyle,
    /// As it is written, so it may be that of the node's type.
    pub tag: Option<Rc<str>>,
    pub anchor: Option<Rc<str>>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum YqStyle {
    /// A block, or a scalar with quotes only if it needs them.
    #[default]
    Plain,
    Single,
    Double,
    Literal,
    Folded,
    Flow,
}

impl State {
    pub fn new(content: Content) -> Self {
        Self { content, origin: None, looks: None, comments: None, place: Place::Nowhere }
    }

    pub fn written(origin: Origin) -> Self {
        Self { origin: Some(origin.clone()), ..Self::new(Content::Written(origin)) }
    }
}

impl Looks {
    pub fn of(node: NodeRef<'_>) -> Self {
        let (props, header) = (node.tree.props(node.id), node.tree.header());
        // A handle that a `%TAG` declares means nothing in another document.
        let tag = props.tag.map(|tag| header.standalone(tag).as_deref().unwrap_or(tag).into());
        Self { style: YqStyle::of(node), tag, anchor: props.anchor.map(Rc::from) }
    }

    pub fn custom_tag(&self) -> Option<&Rc<str>> {
        self.tag.as_ref().filter(|tag| {
            Type::of_tag(tag).is_none() && !matches!(&***tag, "!!map" | "!!seq" | "!!merge" | "!")
        })
    }
}

impl YqStyle {
    /// JSON has no choice of style, so its quotes and brackets say nothing.
    pub fn of(node: NodeRef<'_>) -> Self {
        match node.kind() {
            _ if node.tree.header().is_json => Self::Plain,
            Kind::SingleQuoted => Self::Single,
            Kind::DoubleQuoted => Self::Double,
            Kind::Literal => Self::Literal,
            Kind::Folded => Self::Folded,
            kind if kind.is_collection() && node.tree.has(node.id, Flags::FLOW) => Self::Flow,
            _ => Self::Plain,
        }
    }
}

/// Under a custom tag, a plain scalar has the type of its text, as in yq.
pub fn scalar_of(node: NodeRef<'_>) -> Option<Scalar> {
    let (text, tag) = (node.kind().is_scalar().then(|| node.data().text())?, node.tree.tag(node.id));
    let type_ = match tag.as_deref().filter(|tag| !is_custom_tag(tag)) {
        Some(tag) => tag
            .strip_prefix(CORE_TAG_PREFIX)
            .and_then(|name| Type::of_tag(&format!("!!{name}")))
            .unwrap_or(Type::String),
        None if node.kind() == Kind::Plain => Type::of_plain(&text, node.tree.header().schema),
        None => Type::String,
    };
    Some(Scalar { text: text.into(), type_ })
}
