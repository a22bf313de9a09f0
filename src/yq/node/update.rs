//! Copying a node, and giving one the value of another by yq's rules for the style, the tag and the comments.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::state::{Cell, Content, Members, Place, State};
use super::{CommentSide, Shape, YqNode, YqStyle};
use crate::runtime::stack::{Nested, deeper};
use crate::syntax::scalar::is_bare_string;
use crate::yq::scalar::Scalar;

#[derive(Clone, Copy, Default)]
pub struct UpdateRules {
    /// A custom tag goes too.
    pub replaces_tag: bool,
    pub brings_anchor: bool,
}

impl YqNode {
    /// A deep copy, which has the path of this node. An alias in it names the copy of its anchor, if that is in it too.
    pub fn copy(&self) -> Self {
        self.copy_noting(&mut HashMap::new()).placed_like(self)
    }

    fn copy_noting(&self, anchored: &mut HashMap<usize, Rc<Cell>>) -> Self {
        let copy = self.copy_with(match &self.cell.borrow().content {
            Content::Written(source) => Content::Written(source.clone()),
            Content::Scalar(scalar) => Content::Scalar(scalar.clone()),
            Content::Alias(target) => {
                Content::Alias(Rc::clone(anchored.get(&Rc::as_ptr(target).addr()).unwrap_or(target)))
            }
            Content::Collection(members) => Content::Collection(
                Members {
                    cells: Nested::default(),
                    layout: members.layout.clone(),
                    index: None,
                    shape: members.shape,
                }
                .into(),
            ),
        });
        if self.has_anchor() {
            anchored.insert(self.address(), Rc::clone(&copy.cell));
        }
        if self.written().is_none() {
            deeper(|| self.children().iter().for_each(|child| copy.push(&child.copy_noting(anchored))));
        }
        copy
    }

    /// A node with the origin, the looks and the comments of this one.
    fn copy_with(&self, content: Content) -> Self {
        let State { origin, looks, comments, .. } = &*self.cell.borrow();
        Self::of_state(State {
            content,
            origin: origin.clone(),
            looks: looks.clone(),
            comments: comments.clone(),
            place: Place::Nowhere,
        })
    }

    pub fn has_anchor(&self) -> bool {
        let state = self.cell.borrow();
        let is_written = || {
            state.origin.as_ref().is_some_and(|origin| origin.node().tree.props(origin.id).anchor.is_some())
        };
        state.looks.as_ref().map_or_else(is_written, |looks| looks.anchor.is_some())
    }

    /// A copy of the value that this is or names, with the comments of this node and no anchor of another's.
    pub fn copy_of_value(&self) -> Self {
        let Some(target) = self.alias_target() else { return self.copy() };
        let copy = self.copy_with(Content::Scalar(Scalar::null()));
        copy.take_content(&target.copy());
        copy.restyle(|looks| (looks.style, looks.tag) = (target.looks().style, target.looks().tag));
        copy.placed_like(self)
    }

    /// A scalar that was computed from this one, and keeps its looks and its comments.
    pub fn revised(&self, scalar: Scalar) -> Self {
        let node = self.copy_of_value();
        if node.scalar().as_ref() != Some(&scalar) {
            if node.type_tag() != scalar.type_.tag() {
                node.restyle(|looks| {
                    (looks.style, looks.tag) = (YqStyle::Plain, looks.custom_tag().cloned())
                });
            }
            node.set_scalar(scalar);
        }
        node
    }

    /// This collection with other children, which must be new or copies.
    pub fn refilled(&self, children: impl IntoIterator<Item = Self>) -> Self {
        let own = self.followed();
        let node = own.copy_with(Content::Collection(
            Members { shape: own.shape(), cells: Nested::default(), layout: own.layout(), index: None }
                .into(),
        ));
        node.set_children(children);
        node.placed_like(self)
    }

    /// Makes a collection that a program has built a revision of `model`, whose text it then keeps.
    pub fn adopt_origin(&self, model: &Self) {
        self.restyle(|_| {});
        self.with_members(|members| members.layout = model.layout());
        self.cell.borrow_mut().origin = model.origin();
    }

    pub fn set_scalar(&self, scalar: Scalar) {
        self.set_content(Content::Scalar(scalar));
    }

    fn set_content(&self, content: Content) {
        if let Some((parent, _)) = self.position().filter(|(_, at)| at % 2 == 0) {
            parent.with_members(|members| members.index = None);
        }
        // The old content is dropped after the borrow has ended.
        let _old = std::mem::replace(&mut self.cell.borrow_mut().content, content);
    }

    /// Moves the content out of a copy.
    fn take_content(&self, copy: &Self) {
        let children = copy.written().is_none().then(|| copy.children());
        self.set_content(std::mem::replace(
            &mut copy.cell.borrow_mut().content,
            Content::Scalar(Scalar::null()),
        ));
        children.into_iter().for_each(|children| self.set_children(children));
    }

    pub fn update(&self, value: &Self, rules: UpdateRules) {
        if self.is(value) {
            return;
        }
        let is_computed = matches!(value.cell.borrow().place, Place::Like(_));
        let mut value = if self.has_anchor() { value.copy_of_value() } else { value.copy() };
        if self.would_contain_itself(&value) {
            value = value.copy_of_value();
            value.explode();
        }
        let (new, old) = (value.looks(), self.looks());
        let is_retyped =
            self.type_tag() != value.type_tag() || (self.shape() != Shape::Scalar && self.child_count() == 0);
        // A plain `no` keeps its text unless a literal says that the string is meant.
        let keeps_text = self.alias_target().is_none()
            && value.alias_target().is_none()
            && self.scalar().is_some_and(|own| {
                value.scalar().as_ref() == Some(&own)
                    && (is_computed
                        || !own.is_string()
                        || old.style != YqStyle::Plain
                        || is_bare_string(&own.text))
            });
        let is_alias = value.alias_target().is_some();
        if !keeps_text {
            self.take_content(&value);
        }
        self.restyle(|looks| {
            if is_retyped || is_alias || old.style == YqStyle::Plain {
                looks.style = new.style;
            }
            if rules.replaces_tag
                || is_alias
                || (old.custom_tag().is_none() && (is_retyped || new.tag.is_some()))
            {
                looks.tag = new.tag;
            }
            looks.anchor = old.anchor.or(new.anchor.filter(|_| rules.brings_anchor));
        });
        self.take_comments(&value);
    }

    /// Those that `other` lacks stay.
    pub fn take_comments(&self, other: &Self) {
        for side in CommentSide::ALL {
            let comment = other.written_comment(side);
            if !comment.is_empty() && comment != self.written_comment(side) {
                self.set_written_comment(side, comment);
            }
        }
    }

    pub fn alias_of(target: &Self) -> Self {
        Content::Alias(Rc::clone(&target.cell)).into()
    }

    /// Whether an alias in `value` leads to this node or to one around it.
    fn would_contain_itself(&self, value: &Self) -> bool {
        let around: HashSet<_> = self
            .ancestors()
            .chain([self.clone()])
            .filter(Self::has_anchor)
            .map(|node| node.address())
            .collect();
        let (mut pending, mut seen) =
            (Vec::from_iter((!around.is_empty()).then(|| value.clone())), HashSet::new());
        while let Some(node) = pending.pop() {
            if around.contains(&node.address()) {
                return true;
            }
            pending.extend(node.alias_target().filter(|target| seen.insert(target.address())));
            pending.extend(node.written().is_none().then(|| node.children()).into_iter().flatten());
        }
        false
    }

    /// Writes out each alias and merge key, and drops the anchors.
    pub fn explode(&self) {
        if self.alias_target().is_some() {
            let value = self.copy_of_value();
            self.take_content(&value);
            self.restyle(|looks| *looks = value.looks());
        }
        if self.has_anchor() {
            self.restyle(|looks| looks.anchor = None);
        }
        if self.written().is_some_and(|source| {
            source.document.tree().has_simple_keys() || !source.node().kind().is_collection()
        }) {
            return;
        }
        if self.shape() == Shape::Mapping && self.own_entries().iter().any(|(key, _)| key.is_merge_key()) {
            let own_or_copy = |node: Self| {
                if node.parent().is_some_and(|parent| parent.is(self)) { node } else { node.copy() }
            };
            self.set_children(self.entries().into_iter().flat_map(<[Self; 2]>::from).map(own_or_copy));
        }
        deeper(|| self.children().iter().for_each(Self::explode));
    }
}
