//! The evaluator's nodes: from a document to a mutable tree whose parts stay the document's until they are looked into.
//!
//! Whatever holds an anchor or an alias is opened at once, so a part that is still closed can be copied anywhere.

mod attributes;
mod comments;
mod members;
mod place;
mod state;
mod update;

use std::cell::RefCell;
use std::rc::Rc;

pub use attributes::Attribute;
pub use comments::CommentSide;
use hashbrown::HashMap;
use state::{Cell, Place, State};
pub use state::{Content, Looks, Shape, YqNode, YqStyle, scalar_of};
pub use update::UpdateRules;

use super::document::{Origin, YqDocument};
use super::scalar::{Scalar, Type};
use crate::document::{AliasLimit, NodeId, ROOT};
use crate::runtime::stack::deeper;
use crate::syntax::Kind;
use crate::text::Result;

impl From<Content> for YqNode {
    fn from(content: Content) -> Self {
        Self::of_state(State::new(content))
    }
}

impl From<Scalar> for YqNode {
    fn from(scalar: Scalar) -> Self {
        Content::Scalar(scalar).into()
    }
}

impl YqNode {
    fn of_state(state: State) -> Self {
        let cell = Rc::new(RefCell::new(state));
        Self { top: Rc::clone(&cell), cell }
    }

    /// Fails if the document has no data, or too much behind its aliases.
    pub fn root_of(document: YqDocument, limit: AliasLimit) -> Result<Self> {
        document.tree().check_data_and_alias_limit(limit).map_err(|error| document.file.locate(error))?;
        let origin = Origin { document: Rc::new(document), id: ROOT };
        let root = Self::of_state(State {
            place: Place::Root(Rc::clone(&origin.document)),
            ..State::written(origin)
        });
        let (mut anchored, mut aliases) = (HashMap::new(), Vec::new());
        root.open_to_anchors(&mut anchored, &mut aliases);
        for (alias, target) in aliases {
            alias.cell.borrow_mut().content =
                anchored.get(&target).cloned().map_or(Content::Scalar(Scalar::null()), Content::Alias);
        }
        Ok(root)
    }

    fn open_to_anchors(&self, anchored: &mut HashMap<NodeId, Rc<Cell>>, aliases: &mut Vec<(Self, NodeId)>) {
        let Some(origin) = self.written() else { return };
        let (tree, id) = (origin.document.tree(), origin.id);
        if tree.kind(id) == Kind::Alias {
            aliases.push((self.clone(), tree.follow(id)));
        } else if tree.anchors_in(id).next().is_some() || !tree.aliases_in(id).is_empty() {
            anchored.extend(tree.props(id).anchor.map(|_| (id, Rc::clone(&self.cell))));
            deeper(|| self.children().iter().for_each(|child| child.open_to_anchors(anchored, aliases)));
        }
    }

    /// Another node of the same tree.
    fn at(&self, cell: Rc<Cell>) -> Self {
        Self { cell, top: Rc::clone(&self.top) }
    }

    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.cell, &other.cell)
    }

    /// The same for two handles only if they are on one node.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.cell).addr()
    }

    /// The node of a document that this was opened, copied or computed from.
    pub fn origin(&self) -> Option<Origin> {
        self.cell.borrow().origin.clone()
    }

    /// The node whose content this has, if that is still closed.
    pub fn written(&self) -> Option<Origin> {
        if let Content::Written(source) = &self.cell.borrow().content { Some(source.clone()) } else { None }
    }

    pub fn alias_target(&self) -> Option<Self> {
        if let Content::Alias(target) = &self.cell.borrow().content {
            Some(self.at(Rc::clone(target)))
        } else {
            None
        }
    }

    /// The node that an alias names, or else this one.
    pub fn followed(&self) -> Self {
        self.alias_target().unwrap_or_else(|| self.clone())
    }

    /// An alias has that of its anchor, as it has its scalar.
    pub fn shape(&self) -> Shape {
        match &self.cell.borrow().content {
            Content::Written(source) => match source.node().kind() {
                Kind::Mapping => Shape::Mapping,
                Kind::Sequence => Shape::Sequence,
                _ => Shape::Scalar,
            },
            Content::Scalar(_) => Shape::Scalar,
            Content::Collection(members) => members.shape,
            Content::Alias(_) => self.followed().shape(),
        }
    }

    /// Unlike its shape, this does not see through an alias.
    pub fn is_written_collection(&self) -> bool {
        self.shape() != Shape::Scalar && self.alias_target().is_none()
    }

    pub fn scalar(&self) -> Option<Scalar> {
        match &self.cell.borrow().content {
            Content::Written(source) => scalar_of(source.node()),
            Content::Scalar(scalar) => Some(scalar.clone()),
            Content::Collection(_) => None,
            Content::Alias(_) => self.followed().scalar(),
        }
    }

    /// Looks at a scalar's text without copying it. A collection has none.
    pub fn with_text<T>(&self, look: impl FnOnce(&str) -> T) -> T {
        match &self.cell.borrow().content {
            Content::Written(source) if source.node().kind().is_scalar() => {
                look(&source.node().data().text())
            }
            Content::Scalar(scalar) => look(&scalar.text),
            Content::Alias(_) => self.followed().with_text(look),
            _ => look(""),
        }
    }

    pub fn text(&self) -> String {
        self.with_text(str::to_owned)
    }

    pub fn is_null(&self) -> bool {
        self.scalar().is_some_and(|scalar| scalar.type_ == Type::Null)
    }

    pub fn is_truthy(&self) -> bool {
        self.scalar().is_none_or(|scalar| scalar.is_truthy())
    }

    /// The tag of its type, whatever custom one it has.
    pub fn type_tag(&self) -> &'static str {
        match self.shape() {
            Shape::Mapping => "!!map",
            Shape::Sequence => "!!seq",
            Shape::Scalar => self.scalar().map_or("", |scalar| scalar.type_.tag()),
        }
    }

    pub fn looks(&self) -> Looks {
        let state = self.cell.borrow();
        state
            .looks
            .as_deref()
            .cloned()
            .or_else(|| Some(Looks::of(state.origin.as_ref()?.node())))
            .unwrap_or_default()
    }

    pub fn restyle(&self, change: impl FnOnce(&mut Looks)) {
        let mut looks = self.looks();
        change(&mut looks);
        self.cell.borrow_mut().looks = Some(looks.into());
    }

    /// Its origin, if neither its content, its looks nor its comments have been touched.
    pub fn untouched(&self) -> Option<Origin> {
        let state = self.cell.borrow();
        let is_own = |source: &Origin| {
            state.origin.as_ref().is_some_and(|origin| origin.identity() == source.identity())
        };
        self.written().filter(|source| state.looks.is_none() && state.comments.is_none() && is_own(source))
    }
}
