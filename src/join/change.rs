//! From the drafts of a join to a change of the first document, which so keeps its text.

use super::drafts::{Drafts, JoinedValue, Opened};
use crate::change::{Amended, Changed, ChangedContent, EntryComments, NodeRef, Restyling, WrittenEntry};
use crate::document::{NodeId, ROOT, Tree, template_diagnostic};
use crate::runtime::stack::{Nested, deeper};
use crate::syntax::Kind;
use crate::text::Result;

/// `documents` are those of the forest, in order.
pub fn as_change<'a>(drafts: &Drafts<'_>, documents: &[Tree<'a>]) -> Result<Changed<'a>> {
    let mut next_root = ROOT;
    let in_forest = documents.iter().map(|&tree| {
        let root = next_root;
        next_root += tree.subtree_end(ROOT);
        ForestDocument { tree, root }
    });
    Conversion { drafts, documents: in_forest.collect() }.value(JoinedValue::Draft(Drafts::ROOT))
}

struct ForestDocument<'a> {
    tree: Tree<'a>,
    /// The number of its root in the forest.
    root: NodeId,
}

struct Conversion<'d, 'f, 'a> {
    drafts: &'d Drafts<'f>,
    documents: Vec<ForestDocument<'a>>,
}

impl<'a> Conversion<'_, '_, 'a> {
    fn document_of(&self, node: NodeId) -> &ForestDocument<'a> {
        &self.documents[self.documents.partition_point(|document| document.root <= node) - 1]
    }

    /// A node of the forest in its own document.
    fn node(&self, node: NodeId) -> NodeRef<'a> {
        let document = self.document_of(node);
        NodeRef { tree: document.tree, id: node - document.root }
    }

    fn value(&self, slot: JoinedValue) -> Result<Changed<'a>> {
        let (forest, node) = (self.drafts.tree, self.drafts.node(slot));
        if let Some(template) = forest.find_template(node).filter(|_| self.document_of(node).root != ROOT) {
            return Err(template_diagnostic(forest.offset(template)));
        }
        let JoinedValue::Draft(id) = slot else {
            return Ok(Changed { is_copy: slot == JoinedValue::Copy(node), ..self.node(node).into() });
        };
        let draft = self.drafts.get(id);
        let mut value: Changed<'a> = match &draft.opened {
            Some(opened) => ChangedContent::Amended(deeper(|| self.amended(node, opened))?.into()).into(),
            None => self.node(node).into(),
        };
        value.is_copy = draft.is_copy;
        value.replaces = draft.anchored.map(|anchored| self.node(anchored));
        let comments = draft
            .commented
            .iter()
            .fold(EntryComments::default(), |earlier, &node| self.comments(node).or(earlier));
        Ok(if comments.is_unspecified() {
            value
        } else {
            value.restyled(Restyling { comments, ..Restyling::default() })
        })
    }

    /// The comments of an override.
    fn comments(&self, node: NodeId) -> EntryComments<'a> {
        let document = self.document_of(node);
        if document.root == ROOT || node == document.root || document.tree.header().is_json {
            return EntryComments::default();
        }
        WrittenEntry::of(self.node(node)).comments()
    }

    /// The opened children are the collection's own, or what stands in their places, and then the new ones.
    fn amended(&self, collection: NodeId, opened: &Opened<'_>) -> Result<Amended<'a>> {
        let (forest, mut slots) = (self.drafts.tree, opened.children.iter().copied().enumerate());
        let (mut children, mut added) = (Vec::new(), Vec::new());
        for (child, (position, slot)) in forest.children(collection).zip(slots.by_ref()) {
            if opened.removed.contains(&position) {
                children.extend((position % 2 == 1).then(|| (self.node(child).id, None)));
            } else if slot != JoinedValue::Node(child) && slot != JoinedValue::Copy(child) {
                children.push((self.node(child).id, Some(self.value(slot)?)));
            }
        }
        let mut slots =
            slots.filter(|(position, _)| !opened.removed.contains(position)).map(|(_, slot)| slot);
        while let Some(first) = slots.next() {
            added.push(match (forest.kind(collection) == Kind::Mapping).then(|| slots.next()).flatten() {
                Some(value) => (Some(self.value(first)?), self.value(value)?),
                None => (None, self.value(first)?),
            });
        }
        Ok(Amended { collection: self.node(collection), children: Nested(children), added: Nested(added) })
    }
}
