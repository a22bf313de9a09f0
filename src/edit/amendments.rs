//! From changes at single nodes to the changed value of the whole document.

use std::iter::Peekable;

use crate::change::{Amended, Changed, ChangedContent, NodeRef};
use crate::document::NodeId;
use crate::runtime::stack::{Nested, deeper};

pub enum Amendment<'a> {
    Replace(Changed<'a>),
    /// A new last entry of a collection, with its key in a mapping.
    Add(Option<Changed<'a>>, Changed<'a>),
    /// Of the entry that the node is part of.
    Remove,
}

/// What becomes of `node`, which is `None` if it is removed. The amendments are sorted by node, and none lies
/// inside a node that another replaces or removes.
pub fn amend<'a>(
    node: NodeRef<'a>,
    amendments: &mut Peekable<impl Iterator<Item = (NodeId, Amendment<'a>)>>,
) -> Option<Changed<'a>> {
    let (mut children, mut added) = (Vec::new(), Vec::new());
    while let Some((_, amendment)) = amendments.next_if(|(id, _)| *id == node.id) {
        match amendment {
            Amendment::Replace(value) => return Some(value),
            Amendment::Remove => return None,
            Amendment::Add(key, value) => added.push((key, value)),
        }
    }
    for child in node.tree.children(node.id) {
        match amendments.peek().map(|(id, _)| *id).filter(|&id| id < node.tree.subtree_end(node.id)) {
            Some(id) if id < node.tree.subtree_end(child) => {
                children.push((child, deeper(|| amend(node.at(child), amendments))))
            }
            Some(_) => {}
            None => break,
        }
    }
    Some(
        ChangedContent::Amended(
            Amended { collection: node, children: Nested(children), added: Nested(added) }.into(),
        )
        .into(),
    )
}
