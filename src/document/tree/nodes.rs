//! A document as one array of nodes, in the order of the text. A collection is followed by its
//! subtree, and a mapping's children alternate between key and value:
//!
//! ```text
//! {a: [x, y]}   0 Mapping (5 nodes)   1 a   2 Sequence (3 nodes)   3 x   4 y
//! ```

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::caches::Caches;
use super::comment_table::CommentTable;
use super::comments::NodeComments;
use super::records::{Alias, NodeId, NodeRecord, PropertySpans};
use crate::syntax::{Flags, Header, Kind, RawEvent, Token};
use crate::text::Error;

/// All of a document but its text. The side tables are sorted by node.
#[derive(Clone, Debug, Default)]
pub struct NodeTable {
    pub nodes: Vec<NodeRecord>,
    pub properties: Vec<PropertySpans>,
    pub aliases: Vec<Alias>,
    pub comments: CommentTable,
    /// Mappings with a `<<` key, or with a key that is an alias, a collection or needs decoding.
    pub irregular_mappings: Vec<NodeId>,
    /// Nodes came from several places, so an alias may not follow the anchor that it means.
    pub is_rearranged: bool,
    /// They must be cleared when a node or an alias changes.
    pub caches: OnceLock<Arc<Caches>>,
    pub may_have_duplicates: bool,
    pub looks_like_json: OnceLock<bool>,
    pub header: Header,
    pub has_end_marker: bool,
    /// The offset of the text in its stream.
    pub origin: usize,
}

/// A document. Its text runs from the end of the one before to its own end, comments included.
#[derive(Clone, Copy)]
pub struct Tree<'a> {
    pub text: &'a str,
    pub table: &'a NodeTable,
}

impl<'a> Tree<'a> {
    pub fn header(self) -> &'a Header {
        &self.table.header
    }

    pub fn caches(self) -> &'a Caches {
        self.table.caches.get_or_init(Arc::default)
    }

    #[inline]
    pub fn kind(self, id: NodeId) -> Kind {
        self.table.nodes[id].kind
    }

    #[inline]
    pub fn has(self, id: NodeId, flags: Flags) -> bool {
        self.table.nodes[id].flags.contains(flags)
    }

    #[inline]
    pub fn is_block_collection(self, id: NodeId) -> bool {
        self.kind(id).is_collection() && !self.has(id, Flags::FLOW)
    }

    /// Whether a collection is in flow style, and is not the pair of `[key: value]`.
    #[inline]
    pub fn has_brackets(self, collection: NodeId) -> bool {
        self.has(collection, Flags::FLOW) && !self.has(collection, Flags::BRACELESS)
    }

    /// The node's text, without its anchor and tag.
    #[inline]
    pub fn span(self, id: NodeId) -> Range<usize> {
        let node = self.table.nodes[id];
        node.start as usize..node.end as usize
    }

    #[inline]
    pub fn token(self, id: NodeId) -> Token<'a> {
        self.token_of(self.table.nodes[id])
    }

    #[inline]
    pub fn token_of(self, node: NodeRecord) -> Token<'a> {
        let NodeRecord { start, end, extent, kind, flags } = node;
        Token {
            source: self.text,
            event: RawEvent { kind, flags, indent: extent, start: start as usize, end: end as usize },
        }
    }

    /// The first node after the subtree of `id`.
    #[inline]
    pub fn subtree_end(self, id: NodeId) -> NodeId {
        id + self.table.nodes[id].size()
    }

    /// The block scalar that ends the subtree of `id`, if the input ends on its last line.
    pub fn unterminated_scalar(self, id: NodeId) -> Option<NodeId> {
        let last_written = self.subtree(id).rfind(|&node| !self.token(node).is_absent());
        last_written.filter(|&node| self.has(node, Flags::UNTERMINATED))
    }

    pub fn subtree(self, id: NodeId) -> Range<NodeId> {
        id..self.subtree_end(id)
    }

    #[inline]
    pub fn children(self, id: NodeId) -> impl Iterator<Item = NodeId> + Clone + use<'a> {
        self.siblings(id + 1..self.subtree_end(id))
    }

    /// The outermost of `nodes`, which must be whole subtrees.
    #[inline]
    pub fn siblings(self, nodes: Range<NodeId>) -> impl Iterator<Item = NodeId> + Clone + use<'a> {
        let inside = move |child: NodeId| (child < nodes.end).then_some(child);
        std::iter::successors(inside(nodes.start), move |&child| inside(self.subtree_end(child)))
    }

    /// The keys and values of a mapping, as written.
    #[inline]
    pub fn pairs(self, id: NodeId) -> impl Iterator<Item = (NodeId, NodeId)> + Clone + use<'a> {
        let (mut next, end) = (id + 1, self.subtree_end(id));
        std::iter::from_fn(move || {
            let key = Some(next).filter(|&key| key < end)?;
            let value = Some(self.subtree_end(key)).filter(|&value| value < end)?;
            next = self.subtree_end(value);
            Some((key, value))
        })
    }

    /// The first node after the entry of `collection` that starts with `first`.
    pub fn entry_end(self, collection: NodeId, first: NodeId) -> NodeId {
        self.subtree_end(if self.kind(collection) == Kind::Mapping { self.subtree_end(first) } else { first })
    }

    /// The nodes of a collection's entries, in batches of about `batch_nodes` for threads to take. An entry
    /// that is larger than that is a batch of its own.
    #[cfg_attr(not(feature = "validate"), allow(dead_code))]
    pub fn entry_batches(
        self,
        collection: NodeId,
        batch_nodes: usize,
    ) -> impl Iterator<Item = Range<NodeId>> + use<'a> {
        let (mut next, end) = (collection + 1, self.subtree_end(collection));
        std::iter::from_fn(move || {
            let first = Some(next).filter(|&first| first < end)?;
            next = self.entry_end(collection, first);
            while next < end && self.entry_end(collection, next) - first <= batch_nodes {
                next = self.entry_end(collection, next);
            }
            Some(first..next)
        })
    }

    pub fn comments(self, id: NodeId) -> Option<NodeComments<&'a str>> {
        self.table.comments.of(self.text, id)
    }

    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn has_comments(self) -> bool {
        self.table.comments.has_any(self.text)
    }

    /// The comments before the document's `---`.
    pub fn prologue(self) -> &'a str {
        &self.table.comments.prologue
    }

    /// Whether there are only untagged nodes under keys of simple text, which any writer takes.
    pub fn is_regular(self) -> bool {
        self.table.irregular_mappings.is_empty()
            && self.table.properties.iter().all(|property| property.tag.is_empty())
    }

    /// In the order of the text.
    pub fn irregular_mappings_where(self, test: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
        let mut mappings: Vec<_> =
            self.table.irregular_mappings.iter().copied().filter(|&id| test(id)).collect();
        mappings.sort_unstable();
        mappings
    }

    pub fn may_have_duplicates(self) -> bool {
        self.table.may_have_duplicates
    }

    /// The node's offset in the stream.
    pub fn offset(self, id: NodeId) -> usize {
        self.table.origin + self.span(id).start
    }

    pub fn error(self, id: NodeId, message: impl Into<String>) -> Error {
        Error::over(self.offset(id)..self.table.origin + self.span(id).end, message)
    }
}
