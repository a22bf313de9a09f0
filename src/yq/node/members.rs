//! The members of a collection: opening it, finding them through merge keys, and adding, removing and ordering them.

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::HashSet;

use super::state::{Cell, Content, Members, Place, State};
use super::{Shape, UpdateRules, YqNode, YqStyle};
use crate::runtime::stack::{Nested, deeper};
use crate::yq::document::Origin;

/// A mapping with more cells gets an index.
const MOST_SEARCHED: usize = 64;
const MERGE_KEY: &str = "<<";

impl YqNode {
    /// The members become its own, so each must be new or a copy.
    pub fn collection(shape: Shape, members: impl IntoIterator<Item = Self>) -> Self {
        let node = Self::from(Content::Collection(
            Members { shape, cells: Nested::default(), layout: None, index: None }.into(),
        ));
        node.set_children(members);
        node
    }

    pub fn sequence(items: impl IntoIterator<Item = Self>) -> Self {
        Self::collection(Shape::Sequence, items)
    }

    pub fn mapping(entries: impl IntoIterator<Item = (Self, Self)>) -> Self {
        Self::collection(Shape::Mapping, entries.into_iter().flat_map(<[Self; 2]>::from))
    }

    /// `None` for a scalar and for an alias.
    pub(super) fn with_members<T>(&self, work: impl FnOnce(&mut Members) -> T) -> Option<T> {
        if let Some(source) = self.written().filter(|source| source.node().kind().is_collection()) {
            let cell = |(at, id)| {
                Rc::new(RefCell::new(State {
                    place: Place::Member(Rc::downgrade(&self.cell), at),
                    ..State::written(source.at(id))
                }))
            };
            let cells = Nested(source.document.tree().children(source.id).enumerate().map(cell).collect());
            let members = Members { shape: self.shape(), cells, layout: Some(source), index: None };
            self.cell.borrow_mut().content = Content::Collection(members.into());
        }
        if let Content::Collection(members) = &mut self.cell.borrow_mut().content {
            Some(work(members))
        } else {
            None
        }
    }

    pub fn layout(&self) -> Option<Origin> {
        self.written().or_else(|| self.with_members(|members| members.layout.clone())?)
    }

    /// As they are written: the items, or each key and then its value. An alias has none.
    pub fn children(&self) -> Vec<Self> {
        self.with_members(|members| members.cells.0.iter().map(|cell| self.at(Rc::clone(cell))).collect())
            .unwrap_or_default()
    }

    pub fn child(&self, at: usize) -> Option<Self> {
        self.with_members(|members| members.cells.0.get(at).cloned())?.map(|cell| self.at(cell))
    }

    pub fn child_count(&self) -> usize {
        self.with_members(|members| members.cells.0.len()).unwrap_or(0)
    }

    pub fn set_children(&self, children: impl IntoIterator<Item = Self>) {
        let children: Vec<_> = children.into_iter().collect();
        self.with_members(|members| {
            (members.cells.0, members.index) = (Vec::with_capacity(children.len()), None)
        });
        children.iter().for_each(|child| self.push(child));
    }

    /// Adds an item, a key or the value of the last key.
    pub fn push(&self, child: &Self) {
        let at = self.with_members(|members| {
            if let Some(index) = members.index.as_mut().filter(|_| members.cells.0.len() % 2 == 0) {
                index.insert(child.text(), members.cells.0.len());
            }
            members.cells.0.push(Rc::clone(&child.cell));
            members.cells.0.len() - 1
        });
        child.cell.borrow_mut().place =
            at.map_or(Place::Nowhere, |at| Place::Member(Rc::downgrade(&self.cell), at));
    }

    /// Adds a copy of an entry, or gives its value to the entry that has its key.
    pub fn insert(&self, key: &Self, value: &Self) {
        match key.scalar().and_then(|name| self.own_value(&name.text)) {
            Some(own) => own.update(value, UpdateRules { replaces_tag: true, brings_anchor: true }),
            None => [key, value].into_iter().for_each(|node| self.push(&node.copy())),
        }
    }

    /// The entries as they are written, so a `<<` is one of them.
    pub fn own_entries(&self) -> Vec<(Self, Self)> {
        let mut children = self.followed().children().into_iter();
        std::iter::from_fn(|| children.next().zip(children.next())).collect()
    }

    /// The value of a key that is written in this mapping. Of two, the later counts.
    pub fn own_value(&self, name: &str) -> Option<Self> {
        let text_is = |cell: &Rc<Cell>| self.at(Rc::clone(cell)).with_text(|text| text == name);
        let at = self.with_members(|Members { cells: Nested(cells), index, .. }| {
            let mut keys = (0..cells.len()).step_by(2);
            if cells.len() <= MOST_SEARCHED {
                return keys.rfind(|&at| text_is(&cells[at]));
            }
            index
                .get_or_insert_with(|| keys.map(|at| (self.at(Rc::clone(&cells[at])).text(), at)).collect())
                .get(name)
                .copied()
        });
        self.child(at?? + 1)
    }

    /// The value of a key that this mapping has or inherits.
    pub fn value(&self, name: &str) -> Option<Self> {
        let inherited = || {
            let merge = self
                .own_value(MERGE_KEY)
                .filter(|value| value.key().is_some_and(|key| key.is_merge_key()))?;
            deeper(|| merge.merged_mappings().iter().find_map(|mapping| mapping.value(name)))
        };
        self.own_value(name).or_else(inherited)
    }

    /// The entries as data. Inherited ones stand in the place of their `<<`, unless a key or an earlier mapping beats them.
    pub fn entries(&self) -> Vec<(Self, Self)> {
        let own = self.own_entries();
        if !own.iter().any(|(key, _)| key.is_merge_key()) {
            return own;
        }
        let (mut names, mut entries) =
            (own.iter().map(|(key, _)| key.text()).collect::<HashSet<_>>(), Vec::new());
        for (key, value) in own {
            let mappings = if key.is_merge_key() { value.merged_mappings() } else { Vec::new() };
            if mappings.is_empty() {
                entries.push((key, value));
            }
            entries.extend(
                mappings
                    .iter()
                    .flat_map(|mapping| deeper(|| mapping.entries()))
                    .filter(|(key, _)| names.insert(key.text())),
            );
        }
        entries
    }

    /// The items of a sequence or the values of a mapping, seen through an alias.
    pub fn values(&self) -> Vec<Self> {
        match self.shape() {
            Shape::Mapping => self.entries().into_iter().map(|(_, value)| value).collect(),
            _ => self.followed().children(),
        }
    }

    /// A `<<` in quotes, or in JSON, is an ordinary key.
    pub fn is_merge_key(&self) -> bool {
        self.with_text(|text| text == MERGE_KEY)
            && self.looks().style == YqStyle::Plain
            && self.written().is_none_or(|key| !key.node().tree.header().is_json)
    }

    /// The mappings that the value of a `<<` names, the strongest first.
    fn merged_mappings(&self) -> Vec<Self> {
        let named = if self.shape() == Shape::Sequence { self.values() } else { vec![self.clone()] };
        named.iter().map(Self::followed).filter(|node| node.shape() == Shape::Mapping).collect()
    }

    /// Takes each node out of its parent, with its key or its value.
    pub fn remove_all(nodes: &[Self]) {
        let (mut removed, mut parents) = (HashSet::new(), hashbrown::HashMap::new());
        for (parent, at) in nodes.iter().filter_map(Self::position) {
            removed.insert((parent.address(), at / parent.cells_per_member()));
            parents.insert(parent.address(), parent);
        }
        for (address, parent) in parents {
            let (children, size) = (parent.children().into_iter().enumerate(), parent.cells_per_member());
            parent.set_children(
                children.filter(|(at, _)| !removed.contains(&(address, at / size))).map(|(_, child)| child),
            );
        }
    }

    fn cells_per_member(&self) -> usize {
        if self.shape() == Shape::Mapping { 2 } else { 1 }
    }
}
