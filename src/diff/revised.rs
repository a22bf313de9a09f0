//! A value as a program has left it: parts of documents, and parts that were built around them.
//!
//! After `.image.tag = "2"`, the root and `image` are built mappings that remember their origin,
//! the tag is a built string, and every other value is still a node of the document. That is what
//! lets an edit tell what has moved, and pass over what has not changed.

use std::borrow::Cow;
use std::rc::Rc;

use crate::document::{NodeId, Tree};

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
    Mapping(Rc<Vec<(Cow<'a, str>, Revised<'a>)>>, Option<Place<'a>>),
}
