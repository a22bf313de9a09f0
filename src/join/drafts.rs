//! The result of a join while it is being made: the forest's nodes, under a layer of changed places.

use hashbrown::{HashMap, HashSet};

use crate::document::{AliasLimit, Data, Expansion, Key, NodeId, ROOT, Tree};
use crate::syntax::Kind;
use crate::text::Result;

pub type DraftId = usize;

/// What stands at a place of the result.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum JoinedValue {
    /// An unchanged subtree.
    Node(NodeId),
    /// A copy of one, which has neither its anchors nor its comments.
    Copy(NodeId),
    Draft(DraftId),
}

/// A value, with whether other places share it.
#[derive(Clone, Copy)]
pub struct Reached {
    pub slot: JoinedValue,
    /// The way led through an alias or a `<<`, so only a copy may be put elsewhere.
    pub is_shared: bool,
}

impl Reached {
    pub fn node(id: NodeId) -> Self {
        Self { slot: JoinedValue::Node(id), is_shared: false }
    }

    pub fn draft(id: DraftId) -> Self {
        Self { slot: JoinedValue::Draft(id), is_shared: false }
    }
}

/// A place that the join has touched.
#[derive(Default)]
pub struct Draft<'a> {
    /// The node that gives the place its kind, its tag and, for a scalar, its text.
    pub node: NodeId,
    pub is_copy: bool,
    /// The first node here that had an anchor. Its aliases see whatever stands here now.
    pub anchored: Option<NodeId>,
    /// The nodes whose comments the place has.
    pub commented: Vec<NodeId>,
    /// Until the collection is opened, its children are those of `node`.
    pub opened: Option<Box<Opened<'a>>>,
}

#[derive(Default)]
pub struct Opened<'a> {
    pub children: Vec<JoinedValue>,
    /// From a key to the position of its value, or from an item's identity to the item's.
    pub index: HashMap<Key<'a>, usize>,
    /// How many of the children the index covers.
    pub indexed: usize,
    /// The positions of removed keys and values. They stay in `children`, so that no position shifts.
    pub removed: HashSet<usize>,
}

impl<'a> Opened<'a> {
    /// `position` is that of the value.
    pub fn remove_entry(&mut self, key: &Key<'a>, position: usize) {
        self.index.remove(key);
        self.removed.extend([position - 1, position]);
    }

    fn remaining(&self) -> impl Iterator<Item = JoinedValue> {
        let children = self.children.iter().enumerate();
        children.filter(|(position, _)| !self.removed.contains(position)).map(|(_, &slot)| slot)
    }
}

pub struct Drafts<'a> {
    pub tree: Tree<'a>,
    pub has_aliases: bool,
    /// The result is to be a change to the first document's text.
    pub keeps_text: bool,
    pub expansion: Expansion<'a>,
    all: Vec<Draft<'a>>,
    /// The place of each touched node, for the aliases that name it.
    places: HashMap<NodeId, DraftId>,
}

impl<'a> Drafts<'a> {
    pub const ROOT: DraftId = 0;

    pub fn new(tree: Tree<'a>, limit: AliasLimit, keeps_text: bool) -> Self {
        let (has_aliases, expansion) = (tree.has_aliases(), Expansion::new(tree, limit.in_memory()));
        let mut drafts =
            Self { tree, has_aliases, keeps_text, expansion, all: Vec::new(), places: HashMap::new() };
        drafts.draft_of(JoinedValue::Node(ROOT));
        drafts
    }

    pub fn get(&self, id: DraftId) -> &Draft<'a> {
        &self.all[id]
    }

    /// The node of a value, which may be an alias.
    pub fn node(&self, slot: JoinedValue) -> NodeId {
        match slot {
            JoinedValue::Node(id) | JoinedValue::Copy(id) => id,
            JoinedValue::Draft(id) => self.all[id].node,
        }
    }

    /// The kind, tag and text of a value. Its children may have changed since.
    pub fn data(&self, slot: JoinedValue) -> Data<'a> {
        self.tree.data(self.node(slot))
    }

    pub fn children(&self, slot: JoinedValue) -> Vec<JoinedValue> {
        let is_copy = match slot {
            JoinedValue::Draft(id) => match &self.all[id].opened {
                Some(opened) => return opened.remaining().collect(),
                None => self.all[id].is_copy,
            },
            _ => matches!(slot, JoinedValue::Copy(_)),
        };
        self.tree
            .children(self.node(slot))
            .map(if is_copy { JoinedValue::Copy } else { JoinedValue::Node })
            .collect()
    }

    /// The value that an alias has by now. No alias is ever made to name itself.
    pub fn resolve(&self, mut value: Reached) -> Reached {
        loop {
            let node = self.node(value.slot);
            let target = self.tree.follow(node);
            if target == node {
                return value;
            }
            let slot = self
                .places
                .get(&target)
                .map_or(JoinedValue::Node(target), |&place| JoinedValue::Draft(place));
            value = Reached { slot, is_shared: true };
        }
    }

    fn draft_of(&mut self, slot: JoinedValue) -> DraftId {
        if let JoinedValue::Draft(id) = slot {
            return id;
        }
        self.all.push(Draft::default());
        self.put(self.all.len() - 1, slot);
        self.all.len() - 1
    }

    /// Makes the child at `position` of an opened collection a place that can change.
    pub fn child(&mut self, parent: DraftId, position: usize) -> DraftId {
        let slot = self.opened(parent).children[position];
        let child = self.draft_of(slot);
        self.opened(parent).children[position] = JoinedValue::Draft(child);
        child
    }

    pub fn position_of(&self, parent: DraftId, node: NodeId) -> Option<usize> {
        self.children(JoinedValue::Draft(parent)).into_iter().position(|child| self.node(child) == node)
    }

    /// Makes `slot`, which stands nowhere else, the value of `place`.
    fn put(&mut self, place: DraftId, slot: JoinedValue) {
        let node = self.node(slot);
        let opened = if let JoinedValue::Draft(copy) = slot { self.all[copy].opened.take() } else { None };
        let draft = &mut self.all[place];
        (draft.node, draft.is_copy, draft.opened) = (node, slot != JoinedValue::Node(node), opened);
        if !draft.is_copy {
            draft.anchored = draft.anchored.or(self.tree.props(node).anchor.map(|_| node));
            self.absorb(place, Reached::node(node));
            if self.has_aliases {
                self.places.insert(node, place);
            }
        }
    }

    pub fn replace(&mut self, place: DraftId, new: Reached) -> Result<()> {
        let slot = self.take(new)?;
        self.put(place, slot);
        Ok(())
    }

    /// Gives a place the comments of a value that is merged into it.
    pub fn absorb(&mut self, place: DraftId, merged: Reached) {
        if let Reached { slot: JoinedValue::Node(node), is_shared: false } = merged
            && (self.keeps_text || self.tree.comments(node).is_some())
        {
            self.all[place].commented.push(node);
        }
    }

    /// Readies a collection to be changed. If the place has an alias, it gets a copy first.
    pub fn open(&mut self, place: DraftId) -> Result<()> {
        if self.tree.kind(self.all[place].node) == Kind::Alias {
            self.replace(place, self.resolve(Reached::draft(place)))?;
        }
        if self.all[place].opened.is_none() {
            let children = self.children(JoinedValue::Draft(place));
            if self.all[place].is_copy {
                self.expansion.spend(self.all[place].node, children.len())?;
            }
            self.opened(place).children = children;
        }
        Ok(())
    }

    pub fn opened(&mut self, place: DraftId) -> &mut Opened<'a> {
        self.all[place].opened.get_or_insert_default()
    }

    /// Adds a child to an opened collection, and returns its position.
    pub fn push(&mut self, parent: DraftId, child: Reached) -> Result<usize> {
        let slot = self.take(child)?;
        let children = &mut self.opened(parent).children;
        children.push(slot);
        Ok(children.len() - 1)
    }

    /// The value itself, or a copy of it as it is now if it is shared.
    fn take(&mut self, value: Reached) -> Result<JoinedValue> {
        if !value.is_shared {
            return Ok(value.slot);
        }
        let mut pending = Vec::new();
        let copy = self.shallow_copy(value.slot, &mut pending);
        while let Some((original, copy)) = pending.pop() {
            let Opened { children, removed, .. } = self.opened(original);
            let (children, removed) = (children.clone(), removed.clone());
            self.expansion.spend(self.all[original].node, children.len())?;
            let children = children.into_iter().map(|child| self.shallow_copy(child, &mut pending)).collect();
            *self.opened(copy) = Opened { children, removed, ..Opened::default() };
        }
        Ok(copy)
    }

    fn shallow_copy(&mut self, slot: JoinedValue, unfilled: &mut Vec<(DraftId, DraftId)>) -> JoinedValue {
        let node = self.node(slot);
        match slot {
            JoinedValue::Draft(original) if self.all[original].opened.is_some() => {
                let copy = self.draft_of(JoinedValue::Copy(node));
                unfilled.push((original, copy));
                JoinedValue::Draft(copy)
            }
            _ => JoinedValue::Copy(node),
        }
    }
}
