//! From a node to where it is: its parent, its key, its path and its document. A missing node is put in its place here.

use std::rc::Rc;

use super::state::{Content, Place};
use super::{Shape, YqNode};
use crate::runtime::stack::deeper;
use crate::text::{Error, Result};
use crate::yq::document::YqDocument;
use crate::yq::scalar::{Scalar, Type};

/// An assignment past the end of a sequence fills the gap with nulls, but not with more than this.
const MOST_PADDING: usize = 1_000_000;

impl YqNode {
    /// The null that stands for a key or an index which `self` lacks.
    pub fn missing(&self, key: Scalar) -> Self {
        let node = self.at(Self::from(Scalar::null()).cell);
        node.cell.borrow_mut().place = Place::Missing((self.clone(), key).into());
        node
    }

    /// Gives a new node the path and the document of `model`.
    pub fn placed_like(self, model: &Self) -> Self {
        self.cell.borrow_mut().place = Place::Like(model.original());
        self
    }

    pub fn make_document(&self, index: usize) {
        self.cell.borrow_mut().place = Place::Split(index);
    }

    fn place(&self) -> Place {
        self.cell.borrow().place.clone()
    }

    /// The node whose place this has.
    pub fn original(&self) -> Self {
        if let Place::Like(model) = self.place() { model } else { self.clone() }
    }

    /// Its parent and its position among that one's children, if it is still there.
    pub(super) fn position(&self) -> Option<(Self, usize)> {
        let node = self.original();
        let Place::Member(parent, at) = node.place() else { return None };
        Some((node.at(parent.upgrade()?), at))
            .filter(|(parent, at)| parent.child(*at).is_some_and(|child| child.is(&node)))
    }

    pub fn parent(&self) -> Option<Self> {
        let node = self.original();
        match node.place() {
            Place::Member(parent, _) => parent.upgrade().map(|parent| node.at(parent)),
            Place::Missing(place) => Some(place.0),
            _ => None,
        }
    }

    pub fn ancestors(&self) -> impl Iterator<Item = Self> + use<> {
        std::iter::successors(self.parent(), Self::parent)
    }

    /// The key of its entry, or its index. A key is its own.
    pub fn key(&self) -> Option<Self> {
        match (self.original().place(), self.position()) {
            (Place::Missing(place), _) => Some(place.1.into()),
            (_, Some((parent, at))) if parent.shape() == Shape::Mapping => parent.child(at - at % 2),
            (_, position) => position.map(|(_, at)| Self::from(Scalar::from(at)).placed_like(self)),
        }
    }

    pub fn is_key(&self) -> bool {
        self.position().is_some_and(|(parent, at)| parent.shape() == Shape::Mapping && at % 2 == 0)
    }

    pub fn path(&self) -> Vec<Self> {
        let mut keys: Vec<_> =
            [self.clone()].into_iter().chain(self.ancestors()).filter_map(|node| node.key()).collect();
        keys.reverse();
        keys
    }

    /// The input that it is part of, or was computed from.
    pub fn document(&self) -> Option<Rc<YqDocument>> {
        if let Place::Root(document) = self.top_place() { Some(document) } else { None }
    }

    /// The numbers of its file and of its document.
    pub fn document_number(&self) -> Option<(usize, usize)> {
        match self.top_place() {
            Place::Root(document) if document.is_input() => Some((document.file_index, document.index)),
            Place::Split(index) => Some((0, index)),
            _ => None,
        }
    }

    fn top_place(&self) -> Place {
        self.ancestors().last().unwrap_or_else(|| self.clone()).original().place()
    }

    /// Whether it is a whole input, or a copy of one.
    pub fn is_document(&self) -> bool {
        matches!(self.original().place(), Place::Root(document) if document.is_input())
            && self.origin().is_some()
    }

    /// What stands at the place of a node that was missing, if something has been put there since.
    pub fn arrived(&self) -> Option<Self> {
        let Place::Missing(place) = self.place() else { return None };
        let (parent, key) = (deeper(|| place.0.arrived()).unwrap_or(place.0).followed(), place.1);
        if parent.shape() == Shape::Mapping {
            parent.own_value(&key.text)
        } else {
            parent.child(key.index()?.try_into().ok()?)
        }
    }

    /// The node itself, after it and what leads to it have been made if they were missing.
    pub fn attached(&self) -> Result<Self> {
        let Place::Missing(place) = self.place() else { return Ok(self.clone()) };
        let (parent, key) = (deeper(|| place.0.attached())?.followed(), place.1);
        if parent.is_null() {
            let shape = if key.type_ == Type::Int { Shape::Sequence } else { Shape::Mapping };
            parent.become_empty(shape);
        }
        let index = key.index().and_then(|index| usize::try_from(index).ok());
        let existing = match (parent.shape(), index) {
            (Shape::Mapping, _) => parent.own_value(&key.text),
            (Shape::Sequence, Some(index)) if index > parent.child_count() + MOST_PADDING => {
                return Err(Error::new(format!(
                    "the index {index} is more than {MOST_PADDING} past the end"
                )));
            }
            (Shape::Sequence, Some(index)) => {
                (parent.child_count()..index).for_each(|_| parent.push(&Scalar::null().into()));
                parent.child(index)
            }
            _ => return Ok(self.clone()),
        };
        if existing.is_none() {
            if parent.child_count() == 0 {
                // What is added to `{}` or `[]` makes it a block.
                parent.restyle(|looks| looks.style = Default::default());
            }
            if parent.shape() == Shape::Mapping {
                parent.push(&key.into());
            }
            parent.push(self);
        }
        Ok(existing.unwrap_or_else(|| self.clone()))
    }

    pub fn become_empty(&self, shape: Shape) {
        let empty = Self::collection(shape, []);
        let content =
            std::mem::replace(&mut empty.cell.borrow_mut().content, Content::Scalar(Scalar::null()));
        self.restyle(|looks| (looks.style, looks.tag) = (Default::default(), looks.custom_tag().cloned()));
        self.cell.borrow_mut().content = content;
    }
}
