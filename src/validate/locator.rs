//! From the JSON pointer of an error to its node, its key and its ypath.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;

use crate::document::{Data, NodeId, Tree};
use crate::parse::Kind;
use crate::path::spell_step_to;

/// A value, as a path has reached it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Spot {
    /// As it is written, so it may be an alias.
    pub id: NodeId,
    pub key: Option<NodeId>,
    /// Spelt for ypath.
    pub steps: Vec<Rc<str>>,
}

impl Spot {
    pub fn path(&self) -> String {
        self.steps.iter().flat_map(|step| ["/", step]).collect()
    }
}

/// The key and the value that each step leads to.
type Members<'a> = HashMap<Cow<'a, str>, (Option<NodeId>, NodeId)>;

pub struct Locator<'a> {
    pub tree: Tree<'a>,
    root: NodeId,
    /// A list can have an error in each of a million items, so each collection is searched once.
    indexes: RefCell<HashMap<NodeId, Members<'a>>>,
}

impl<'a> Locator<'a> {
    pub fn new(tree: Tree<'a>, root: NodeId) -> Self {
        Self { tree, root, indexes: RefCell::default() }
    }

    pub fn data(&self, spot: &Spot) -> Data<'a> {
        self.tree.data(spot.id)
    }

    /// The value at a pointer, or the last that there is on the way.
    pub fn find(&self, pointer: &str) -> Spot {
        let mut spot = Spot { id: self.root, key: None, steps: Vec::new() };
        for segment in pointer.split('/').skip(1) {
            match self.child(&spot, &referencing::unescape_segment(segment)) {
                Some(child) => spot = child,
                None => break,
            }
        }
        spot
    }

    /// The value under a key, or at an index in decimal.
    pub fn child(&self, parent: &Spot, name: &str) -> Option<Spot> {
        let (data, mut indexes) = (self.data(parent), self.indexes.borrow_mut());
        let &(key, id) = indexes.entry(data.id).or_insert_with(|| members(data)).get(name)?;
        let step = key.map_or_else(|| name.to_owned(), |key| spell_step_to(self.tree.data(key)));
        Some(Spot { id, key, steps: parent.steps.iter().cloned().chain([step.into()]).collect() })
    }
}

fn members(data: Data<'_>) -> Members<'_> {
    let tree = data.tree;
    match data.kind() {
        Kind::Mapping => data.pairs().map(|(key, id)| (tree.data(key).key_text(), (Some(key), id))).collect(),
        _ => tree.children(data.id).enumerate().map(|(at, id)| (at.to_string().into(), (None, id))).collect(),
    }
}
