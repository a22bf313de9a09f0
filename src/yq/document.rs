//! A document that nodes are opened from, and a node's place in it.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::change::NodeRef;
use crate::document::{Loader, NodeId, OwnedTree, Tree};
use crate::text::SourceFile;

pub struct YqDocument {
    pub file: SourceFile<OwnedTree>,
    pub file_index: usize,
    pub index: usize,
    /// The text of the empty documents that start its file. To yq they are only comments.
    pub lead: String,
    pub provenance: Provenance,
    has_comments: OnceCell<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Provenance {
    /// It is one of the documents that the expression runs on.
    Input,
    /// A null stands in for the document that the input lacks.
    Blank,
    /// The expression has read it from a file or a string.
    Loaded,
    /// From a string with no final line break, which it gets back when it is encoded.
    OneLine,
}

impl YqDocument {
    pub fn new(file: SourceFile<OwnedTree>, provenance: Provenance) -> Self {
        Self { file, file_index: 0, index: 0, lead: String::new(), provenance, has_comments: OnceCell::new() }
    }

    /// Takes the loader's document.
    pub fn take(loader: &mut Loader<'_>, provenance: Provenance) -> Self {
        let (start, tree, input) = (loader.position(), loader.take_document(), loader.input());
        Self::new(SourceFile::starting_at(start, input.name(), tree).mapped(input.source_map()), provenance)
    }

    pub fn numbered(self, file_index: usize, index: usize) -> Self {
        Self { file_index, index, ..self }
    }

    pub fn tree(&self) -> Tree<'_> {
        self.file.content.tree()
    }

    pub fn is_input(&self) -> bool {
        matches!(self.provenance, Provenance::Input | Provenance::Blank)
    }

    pub fn may_have_comments(&self) -> bool {
        *self.has_comments.get_or_init(|| !self.tree().header().is_json && self.tree().text.contains('#'))
    }
}

/// A [`NodeRef`] that keeps its document alive.
#[derive(Clone)]
pub struct Origin {
    pub document: Rc<YqDocument>,
    pub id: NodeId,
}

impl Origin {
    pub fn node(&self) -> NodeRef<'_> {
        NodeRef { tree: self.document.tree(), id: self.id }
    }

    pub fn at(&self, id: NodeId) -> Self {
        Self { document: Rc::clone(&self.document), id }
    }

    pub fn is_child_of(&self, parent: &Self) -> bool {
        Rc::ptr_eq(&self.document, &parent.document)
            && self.document.tree().parent(self.id) == Some(parent.id)
    }

    /// The same for two origins only if they are one node.
    pub fn identity(&self) -> (usize, NodeId) {
        (Rc::as_ptr(&self.document).addr(), self.id)
    }
}
