//! Questions about a changed value: whether it equals some data, whether it is a node that was left alone, and
//! whether it is a whole document or a part of one.

use super::diff::Pairing;
use super::{Changed, ChangedContent, NodeRef};
use crate::document::{ROOT, Tree};
use crate::runtime::stack::deeper;
use crate::syntax::scalar::ScalarValue;

impl<'a> Changed<'a> {
    /// `None` for a collection. A computed scalar has the custom tag of its origin.
    pub(super) fn scalar_value(&self) -> Option<ScalarValue<'a>> {
        match &self.content {
            _ if self.collection_kind().is_some() => None,
            ChangedContent::Plain(text) => Some(ScalarValue::new(text.clone(), true, None)),
            ChangedContent::Text(text) => {
                let tag = self.origin.and_then(|origin| origin.data().custom_tag());
                Some(ScalarValue::new(text.clone(), false, tag))
            }
            _ => self.origin.map(|node| node.data().scalar_value()),
        }
    }

    /// [`crate::document::Data::is_same`] for changed values.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        if let (ChangedContent::Node(left), ChangedContent::Node(right)) = (&self.content, &other.content) {
            return left.data().is_same(right.data());
        }
        if self.collection_kind().is_none() {
            return self.scalar_value() == other.scalar_value();
        }
        let tag = |value: &Self| value.origin.and_then(|origin| origin.data().custom_tag());
        tag(self) == tag(other) && self.members_match(other, Self::is_same)
    }

    /// Whether this is `node`, or is put together again from all of its parts.
    pub(super) fn is_untouched(&self, node: NodeRef<'a>) -> bool {
        let is_part = |new: &Self, old: &Self| old.origin.is_some_and(|old| new.is_untouched(old));
        match self.content {
            ChangedContent::Node(own) => own == node,
            ChangedContent::Plain(_) | ChangedContent::Text(_) => false,
            _ => self.origin.is_none_or(|origin| origin == node) && self.members_match(&node.into(), is_part),
        }
    }

    /// Whether both are collections of one kind, whose items or whose values of each key match.
    pub fn members_match(&self, other: &Self, matches: impl Fn(&Self, &Self) -> bool) -> bool {
        let (items, other_items) = (&self.items().0, &other.items().0);
        let (entries, other_entries) = (&self.entries().0, &other.entries().0);
        let mut pairing = Pairing::new(entries.len(), other_entries.len());
        pairing.pair_by_key(|at| Some(&entries[at].0), |at| Some(&other_entries[at].0));
        let values = pairing.pairs().map(|(left, right)| (&entries[left].1, &other_entries[right].1));
        self.collection_kind() == other.collection_kind()
            && (items.len(), entries.len()) == (other_items.len(), other_entries.len())
            && pairing.added().next().is_none()
            && deeper(|| items.iter().zip(other_items).chain(values).all(|(new, old)| matches(new, old)))
    }

    /// Whether this is the document with changes, rather than a part of it or something new. A collection
    /// that was built afresh, as by `map`, is so if it has the root, or at least half of its members.
    #[cfg_attr(not(feature = "jq"), allow(dead_code))]
    pub fn is_revision_of(&self, tree: Tree<'a>) -> bool {
        let root = NodeRef { tree, id: ROOT };
        if self.origin.is_some_and(|origin| origin.is_in(tree)) {
            return self.origin == Some(root);
        }
        if tree.is_block_collection(ROOT) && self.members().any(|member| member.origin == Some(root)) {
            return true;
        }
        if self.collection_kind() != Some(root.kind()) {
            return false;
        }
        let is_child = |node: &NodeRef<'_>| node.is_in(tree) && tree.parent(node.id) == Some(ROOT);
        let (items, entries) = (&self.items().0, &self.entries().0);
        let kept_items = items.iter().filter(|item| item.ancestor().as_ref().is_some_and(is_child));
        let kept_entries = entries.iter().filter(|(key, value)| {
            value.ancestor().as_ref().is_some_and(is_child) || root.data().node_under(key).is_some()
        });
        let shared = kept_items.count() + 2 * kept_entries.count();
        shared > 0 && tree.children(ROOT).nth(2 * shared).is_none()
    }

    /// The node that this came from, or else the one that it replaced.
    pub(super) fn ancestor(&self) -> Option<NodeRef<'a>> {
        self.origin.or(self.replaces)
    }

    /// Whether this leaves out the rest of the document, and has a change to what it keeps.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn is_edited_part_of(&self, tree: Tree<'a>) -> bool {
        let root = Some(NodeRef { tree, id: ROOT });
        let is_edit = |value: &Self| {
            let is_changed = |origin: NodeRef<'a>| origin.is_in(tree) && !value.is_untouched(origin);
            value.collection_kind().is_some() && value.origin.is_some_and(is_changed)
        };
        let has_edited_items = |value: &Self| {
            let is_computed =
                |item: &Self| matches!(item.content, ChangedContent::Plain(_) | ChangedContent::Text(_));
            value.items().0.iter().any(|item| is_computed(item) && item.ancestor().is_some())
        };
        !self.is_revision_of(tree)
            && !self.holds(&|value| value.origin == root)
            && (self.holds(&is_edit) || has_edited_items(self))
    }

    /// Whether this, or anything that was built inside it, passes a test.
    pub(super) fn holds(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || deeper(|| self.members().any(|member| member.holds(test)))
    }
}
