//! From the JSON pointer of an error to its node, its key and its ypath.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;

use super::kubernetes::key_name;
use crate::document::{Data, NodeId, Tree};
use crate::path::{JsonPointer, spell_step_to};
use crate::syntax::Kind;

pub const REFERENCE_TAG: &str = "!reference";

/// A value, as a path has reached it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Site {
    /// As it is written, so it may be an alias.
    pub id: NodeId,
    pub key: Option<NodeId>,
    /// Spelt for ypath.
    pub steps: Vec<Rc<str>>,
}

impl Site {
    pub fn path(&self) -> String {
        self.steps.iter().flat_map(|step| ["/", step]).collect()
    }
}

/// The key and the value that each step leads to.
type MemberIndex<'a> = HashMap<Cow<'a, str>, (Option<NodeId>, NodeId)>;

pub struct Locator<'a> {
    pub tree: Tree<'a>,
    root: NodeId,
    /// A list can have an error in each of a million items, so each collection is searched once.
    indexes: RefCell<HashMap<NodeId, MemberIndex<'a>>>,
}

impl<'a> Locator<'a> {
    pub fn new(tree: Tree<'a>, root: NodeId) -> Self {
        Self { tree, root, indexes: RefCell::default() }
    }

    pub fn data(&self, site: &Site) -> Data<'a> {
        self.tree.data(site.id)
    }

    /// The value at a pointer, or the last that there is on the way. Nothing is inside a `!reference`.
    pub fn find(&self, pointer: &str) -> Site {
        let mut site = Site { id: self.root, key: None, steps: Vec::new() };
        for step in JsonPointer::parse_leniently(pointer).steps {
            match self.child(&site, &step).filter(|_| !is_reference(self.data(&site))) {
                Some(child) => site = child,
                None => break,
            }
        }
        site
    }

    /// The value under a key, or at an index in decimal.
    pub fn child(&self, parent: &Site, name: &str) -> Option<Site> {
        let (data, mut indexes) = (self.data(parent), self.indexes.borrow_mut());
        let &(key, id) = indexes.entry(data.id).or_insert_with(|| members(data)).get(name)?;
        let step = key.map_or_else(|| name.to_owned(), |key| spell_step_to(self.tree.data(key)));
        Some(Site { id, key, steps: parent.steps.iter().cloned().chain([step.into()]).collect() })
    }
}

/// Whether this is GitLab's `!reference [job, key]`, which stands for a value of any kind, perhaps in another file.
pub fn is_reference(data: Data<'_>) -> bool {
    data.kind() == Kind::Sequence && data.custom_tag().is_some_and(|tag| tag == REFERENCE_TAG)
}

fn members(data: Data<'_>) -> MemberIndex<'_> {
    let tree = data.tree;
    match data.kind() {
        Kind::Mapping => {
            // An error of Kubernetes has the key `on` as `true`. A key that is written so comes later, and wins.
            let retyped =
                data.pairs().filter_map(|(key, id)| Some((key_name(tree.data(key))?, (Some(key), id))));
            retyped
                .chain(data.pairs().map(|(key, id)| (tree.data(key).key_text(), (Some(key), id))))
                .collect()
        }
        _ => tree.children(data.id).enumerate().map(|(at, id)| (at.to_string().into(), (None, id))).collect(),
    }
}
