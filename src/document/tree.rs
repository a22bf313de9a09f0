//! Nodes in one array, in document order. A mapping's children alternate between key and value.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use super::comments::Comments;
use super::fingerprint::Fingerprint;
use super::{Line, Notes, Props};
use crate::error::Error;
use crate::parse::{Event, Flags, Header, Kind, Token};
use crate::scan::{self, Class, LINE_BREAK};

pub type NodeId = usize;
pub const ROOT: NodeId = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub start: u32,
    pub end: u32,
    /// For a collection, the nodes of its subtree. For a block scalar, its indentation.
    pub extent: u32,
    pub kind: Kind,
    pub flags: Flags,
}

impl Node {
    #[inline(always)]
    pub fn size(self) -> usize {
        if self.kind.is_collection() { self.extent as usize } else { 1 }
    }
}

/// The spans of a node's anchor and tag, each with its sign. An empty span means none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Label {
    pub node: NodeId,
    pub anchor: Range<usize>,
    pub tag: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Alias {
    pub node: NodeId,
    pub target: Option<NodeId>,
}

/// All of a document but its text. The side tables are sorted by node.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    pub(super) nodes: Vec<Node>,
    pub(super) labels: Vec<Label>,
    pub(super) aliases: Vec<Alias>,
    pub(super) comments: Comments,
    /// Mappings with a key that is `<<`, or more than a run of text.
    pub(super) irregular_mappings: Vec<NodeId>,
    /// Nodes came from several places, so an alias may not follow the anchor that it means.
    pub(super) is_rearranged: bool,
    pub(super) text_fingerprints: OnceLock<Vec<Fingerprint>>,
    pub header: Header,
    pub has_end_marker: bool,
    /// The offset of the text in its stream.
    pub origin: usize,
}

/// A document. Its text runs from the end of the one before to its own end, comments included.
#[derive(Clone, Copy)]
pub struct Tree<'a> {
    pub text: &'a str,
    pub shape: &'a Shape,
}

impl<'a> Tree<'a> {
    pub fn header(self) -> &'a Header {
        &self.shape.header
    }

    #[inline]
    pub fn kind(self, id: NodeId) -> Kind {
        self.shape.nodes[id].kind
    }

    #[inline]
    pub fn has(self, id: NodeId, flags: Flags) -> bool {
        self.shape.nodes[id].flags.contains(flags)
    }

    /// The node's text, without its anchor and tag.
    #[inline]
    pub fn span(self, id: NodeId) -> Range<usize> {
        let node = self.shape.nodes[id];
        node.start as usize..node.end as usize
    }

    #[inline(always)]
    pub fn token(self, id: NodeId) -> Token<'a> {
        self.token_of(self.shape.nodes[id])
    }

    #[inline(always)]
    pub(super) fn token_of(self, node: Node) -> Token<'a> {
        let Node { start, end, extent, kind, flags } = node;
        Token {
            source: self.text,
            event: Event { kind, flags, indent: extent, start: start as usize, end: end as usize },
        }
    }

    /// The first node after the subtree of `id`.
    #[inline]
    pub fn past(self, id: NodeId) -> NodeId {
        id + self.shape.nodes[id].size()
    }

    /// The block scalar that ends the subtree of `id`, if the input ends on its last line.
    pub fn unterminated_scalar(self, id: NodeId) -> Option<NodeId> {
        let last_written = self.subtree(id).rfind(|&node| !self.token(node).is_absent());
        last_written.filter(|&node| self.has(node, Flags::UNTERMINATED))
    }

    pub fn subtree(self, id: NodeId) -> Range<NodeId> {
        id..self.past(id)
    }

    #[inline]
    pub fn children(self, id: NodeId) -> impl Iterator<Item = NodeId> + Clone + use<'a> {
        let end = self.past(id);
        let inside = move |child: NodeId| (child < end).then_some(child);
        std::iter::successors(inside(id + 1), move |&child| inside(self.past(child)))
    }

    /// The keys and values of a mapping, as written.
    #[inline]
    pub fn pairs(self, id: NodeId) -> impl Iterator<Item = (NodeId, NodeId)> + Clone + use<'a> {
        let mut children = self.children(id);
        std::iter::from_fn(move || children.next().zip(children.next()))
    }

    /// The first node after the entry of `collection` that starts with `first`.
    pub fn entry_past(self, collection: NodeId, first: NodeId) -> NodeId {
        self.past(if self.kind(collection) == Kind::Mapping { self.past(first) } else { first })
    }

    pub(super) fn label(self, id: NodeId) -> Option<&'a Label> {
        let labels = &self.shape.labels;
        self.has(id, Flags::PROPS)
            .then(|| labels.binary_search_by_key(&id, |label| label.node).ok().map(|at| &labels[at]))?
    }

    /// The spans of the node's anchor and tag, each empty if it has none.
    pub fn label_spans(self, id: NodeId) -> [Range<usize>; 2] {
        self.label(id).map_or([0..0, 0..0], |label| [label.anchor.clone(), label.tag.clone()])
    }

    /// Where the node starts, counting its anchor and tag.
    pub fn outer_start(self, id: NodeId) -> usize {
        let labels = self.label_spans(id).into_iter().filter(|span| !span.is_empty());
        labels.map(|span| span.start).fold(self.span(id).start, usize::min)
    }

    /// Where the entry of `first` starts in the block collection `parent`: at its `-`, its `?` or
    /// its key. `previous_end` is where the entry before it ends.
    pub fn entry_start(self, parent: NodeId, first: NodeId, previous_end: usize) -> usize {
        if first == parent + 1 { self.span(parent).start } else { self.next_token(previous_end) }
    }

    /// The first offset from `at` on that is neither white space nor in a comment.
    pub fn next_token(self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        loop {
            at = scan::find(bytes, at, Class::of(b" ").or_controls().inverted());
            if bytes.get(at) != Some(&b'#') {
                return at;
            }
            at = scan::find(bytes, at, LINE_BREAK);
        }
    }

    pub fn props(self, id: NodeId) -> Props<'a> {
        let [anchor, tag] =
            self.label_spans(id).map(|span| Some(&self.text[span]).filter(|text| !text.is_empty()));
        Props { anchor: anchor.map(|anchor| &anchor[1..]), tag, notes: self.notes(id) }
    }

    pub fn notes(self, id: NodeId) -> Option<&'a Notes> {
        self.shape.comments.of(id)
    }

    pub fn has_comments(self) -> bool {
        self.shape.comments.has_any()
    }

    /// [`Tree::has_comments`] for a tree whose comments have not been gathered.
    pub fn has_written_comments(self) -> bool {
        self.text.contains('#') && self.shape.clone().with_comments(self.text).comments.has_any()
    }

    /// The comments before the document's `---`.
    pub fn prologue(self) -> &'a [Line] {
        &self.shape.comments.prologue
    }

    /// The full name of the node's tag.
    pub fn tag(self, id: NodeId) -> Option<Cow<'a, str>> {
        let written = &self.text[self.label(id)?.tag.clone()];
        (!written.is_empty()).then(|| self.header().resolve(written))
    }

    /// The nodes that have an anchor, with its name.
    pub fn anchors(self) -> impl DoubleEndedIterator<Item = (NodeId, &'a str)> {
        let anchored = self.shape.labels.iter().filter(|label| !label.anchor.is_empty());
        anchored.map(move |label| (label.node, &self.text[label.anchor.start + 1..label.anchor.end]))
    }

    /// The first tag in the subtree of `id` that is `wanted`, with its node.
    pub fn find_tag(self, id: NodeId, wanted: impl Fn(&str) -> bool) -> Option<NodeId> {
        let labels = &self.shape.labels;
        let inside = labels[labels.partition_point(|label| label.node < id)..]
            .iter()
            .take_while(|label| label.node < self.past(id));
        inside.map(|label| label.node).find(|&node| self.tag(node).is_some_and(|tag| wanted(&tag)))
    }

    /// Whether there are only untagged nodes under keys of simple text, which any writer takes.
    pub fn is_regular(self) -> bool {
        self.shape.irregular_mappings.is_empty() && self.shape.labels.iter().all(|label| label.tag.is_empty())
    }

    /// The node's offset in the stream.
    pub fn offset(self, id: NodeId) -> usize {
        self.shape.origin + self.span(id).start
    }

    pub fn error(self, id: NodeId, message: impl Into<String>) -> Error {
        Error::at(self.offset(id), message)
    }
}
