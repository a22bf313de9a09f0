//! A document as one array of nodes, in the order of the text. A collection is followed by its
//! subtree, and a mapping's children alternate between key and value:
//!
//! ```text
//! {a: [x, y]}   0 Mapping (5 nodes)   1 a   2 Sequence (3 nodes)   3 x   4 y
//! ```

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use super::comments::Comments;
use super::fingerprint::Fingerprint;
use super::{Notes, Props};
use crate::error::Error;
use crate::input::Lines;
use crate::parallel::Threads;
use crate::parse::{Event, Flags, Header, Kind, Token};
use crate::scalar::json_number_length;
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
    pub(super) may_have_duplicates: bool,
    pub(super) looks_like_json: OnceLock<bool>,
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

    #[inline(always)]
    pub fn is_block_collection(self, id: NodeId) -> bool {
        self.kind(id).is_collection() && !self.has(id, Flags::FLOW)
    }

    /// Whether a collection is in flow style, and is not the pair of `[key: value]`.
    #[inline(always)]
    pub fn has_brackets(self, collection: NodeId) -> bool {
        self.has(collection, Flags::FLOW) && !self.has(collection, Flags::BRACELESS)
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

    /// Starts to bring the ends of a subtree and of its text into the cache.
    #[inline]
    pub fn fetch(self, id: NodeId) {
        let span = self.span(id);
        for at in [span.start, span.start + 64, span.end] {
            scan::prefetch(self.text.as_bytes(), at);
        }
        std::hint::black_box(self.kind(self.past(id) - 1));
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
        self.siblings(id + 1..self.past(id))
    }

    /// The outermost of `nodes`, which must be whole subtrees.
    #[inline]
    pub fn siblings(self, nodes: Range<NodeId>) -> impl Iterator<Item = NodeId> + Clone + use<'a> {
        let inside = move |child: NodeId| (child < nodes.end).then_some(child);
        std::iter::successors(inside(nodes.start), move |&child| inside(self.past(child)))
    }

    /// The keys and values of a mapping, as written.
    #[inline]
    pub fn pairs(self, id: NodeId) -> impl Iterator<Item = (NodeId, NodeId)> + Clone + use<'a> {
        let (mut next, end) = (id + 1, self.past(id));
        std::iter::from_fn(move || {
            let key = Some(next).filter(|&key| key < end)?;
            let value = Some(self.past(key)).filter(|&value| value < end)?;
            next = self.past(value);
            Some((key, value))
        })
    }

    /// The first node after the entry of `collection` that starts with `first`.
    pub fn entry_past(self, collection: NodeId, first: NodeId) -> NodeId {
        self.past(if self.kind(collection) == Kind::Mapping { self.past(first) } else { first })
    }

    #[inline]
    pub(super) fn label(self, id: NodeId) -> Option<&'a Label> {
        let labels = &self.shape.labels;
        self.has(id, Flags::PROPS)
            .then(|| labels.binary_search_by_key(&id, |label| label.node).ok().map(|at| &labels[at]))?
    }

    /// The spans of the node's anchor and tag, each empty if it has none.
    #[inline]
    pub fn label_spans(self, id: NodeId) -> [Range<usize>; 2] {
        self.label(id).map_or([0..0, 0..0], |label| [label.anchor.clone(), label.tag.clone()])
    }

    /// Where the node starts, counting its anchor and tag.
    #[inline]
    pub fn outer_start(self, id: NodeId) -> usize {
        let Some(label) = self.label(id) else { return self.span(id).start };
        let labels = [&label.anchor, &label.tag].into_iter().filter(|span| span.start < span.end);
        labels.map(|span| span.start).fold(self.span(id).start, usize::min)
    }

    /// Where the entry of `first` starts in the block collection `parent`: at its `-`, its `?` or
    /// its key. `previous_end` is where the entry before it ends.
    pub fn entry_start(self, parent: NodeId, first: NodeId, previous_end: usize) -> usize {
        if first == parent + 1 { self.span(parent).start } else { self.next_token(previous_end) }
    }

    /// The first offset from `at` on that is neither white space nor in a comment.
    #[inline]
    pub fn next_token(self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        loop {
            at = scan::find(bytes, at, Class::of(b" ").or_controls().inverted());
            match self.comment_end(at) {
                Some(end) => at = end,
                None => return at,
            }
        }
    }

    /// The end of the comment at `at`, which is between tokens, if one starts there.
    #[inline]
    pub fn comment_end(self, at: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        match bytes.get(at..)? {
            [b'/', b'*', ..] if self.header().is_json => {
                self.text[at + 2..].find("*/").map(|length| at + length + "/**/".len())
            }
            [b'/', ..] if self.header().is_json => Some(scan::find(bytes, at, LINE_BREAK)),
            [b'#', ..] => Some(scan::find(bytes, at, LINE_BREAK)),
            _ => None,
        }
    }

    /// Whether only blanks and comments follow `at` on its line.
    pub fn ends_line(self, mut at: usize) -> bool {
        let text = self.text;
        while let Some(end) =
            self.comment_end(text.after_blanks(at)).filter(|&end| !text[at..end].contains('\n'))
        {
            at = end;
        }
        matches!(text.as_bytes().get(text.after_blanks(at)), None | Some(b'\n' | b'\r'))
    }

    /// The node's anchor and tag, without its [`Tree::notes`].
    pub fn props(self, id: NodeId) -> Props<'a> {
        self.props_in_turn(id, &mut 0)
    }

    /// [`Tree::props`] for nodes that mostly come in order. `next_label` remembers where to look first.
    #[inline(always)]
    pub(super) fn props_in_turn(self, id: NodeId, next_label: &mut usize) -> Props<'a> {
        if self.has(id, Flags::PROPS) { self.labelled_props(id, next_label) } else { Props::NONE }
    }

    fn labelled_props(self, id: NodeId, next_label: &mut usize) -> Props<'a> {
        let labels = &self.shape.labels;
        if labels.get(*next_label).is_none_or(|label| label.node != id) {
            *next_label = labels.partition_point(|label| label.node < id);
        }
        let Some(label) = labels.get(*next_label).filter(|label| label.node == id) else {
            return Props::NONE;
        };
        *next_label += 1;
        let [anchor, tag] = [&label.anchor, &label.tag]
            .map(|span| Some(&self.text[span.clone()]).filter(|text| !text.is_empty()));
        Props { anchor: anchor.map(|anchor| &anchor[1..]), tag, notes: None }
    }

    pub fn notes(self, id: NodeId) -> Option<Notes<&'a str>> {
        self.shape.comments.of(self.text, id)
    }

    pub fn has_comments(self) -> bool {
        self.shape.comments.has_any(self.text)
    }

    /// [`Tree::has_comments`] for a tree whose comments have not been gathered.
    pub fn has_written_comments(self) -> bool {
        if self.suits_json() {
            return self.has_comment_in_json();
        }
        self.text.contains('#')
            && self.shape.clone().with_comments(self.text, Threads::One).comments.has_any(self.text)
    }

    /// The comments before the document's `---`.
    pub fn prologue(self) -> &'a str {
        &self.shape.comments.prologue
    }

    /// The full name of the node's tag.
    #[inline]
    pub fn tag(self, id: NodeId) -> Option<Cow<'a, str>> {
        let written = &self.text[self.label(id)?.tag.clone()];
        (!written.is_empty()).then(|| self.header().resolve(written))
    }

    /// The nodes that have an anchor, with its name.
    pub fn anchors(self) -> impl DoubleEndedIterator<Item = (NodeId, &'a str)> {
        self.anchors_in(ROOT)
    }

    pub fn anchors_in(self, id: NodeId) -> impl DoubleEndedIterator<Item = (NodeId, &'a str)> {
        let anchored = self.labels_in(id).iter().filter(|label| !label.anchor.is_empty());
        anchored.map(move |label| (label.node, &self.text[label.anchor.start + 1..label.anchor.end]))
    }

    pub(super) fn labels_in(self, id: NodeId) -> &'a [Label] {
        let labels = &self.shape.labels[..];
        let before = |end: NodeId| labels.partition_point(|label| label.node < end);
        &labels[before(id)..before(self.past(id))]
    }

    /// The first node in the subtree of `id` whose tag is `wanted`.
    pub fn find_tag(self, id: NodeId, wanted: impl Fn(&str) -> bool) -> Option<NodeId> {
        self.labels_in(id)
            .iter()
            .map(|label| label.node)
            .find(|&node| self.tag(node).is_some_and(|tag| wanted(&tag)))
    }

    /// Whether there are only untagged nodes under keys of simple text, which any writer takes.
    pub fn is_regular(self) -> bool {
        self.shape.irregular_mappings.is_empty() && self.shape.labels.iter().all(|label| label.tag.is_empty())
    }

    pub fn may_have_duplicates(self) -> bool {
        self.shape.may_have_duplicates
    }

    /// Whether the document is JSON. On a pipe that is read as YAML, so only its looks can tell, and
    /// `[1, 2]` is as likely YAML.
    pub fn is_json(self) -> bool {
        let has_string = || self.subtree(ROOT).any(|id| self.kind(id) == Kind::DoubleQuoted);
        self.header().is_json || (self.has(ROOT, Flags::FLOW) && self.suits_json() && has_string())
    }

    /// Whether each node is written as JSON allows.
    pub fn suits_json(self) -> bool {
        let suits_json = |id: NodeId| {
            let token = self.token(id);
            let is_json_word = |word: &str| {
                matches!(word, "true" | "false" | "null")
                    || json_number_length(word.as_bytes()) == Some(word.len())
            };
            match token.kind() {
                _ if token.event.flags.intersects(Flags::PROPS | Flags::BRACELESS) => false,
                Kind::Plain => is_json_word(token.raw()),
                kind => kind == Kind::DoubleQuoted || (kind.is_collection() && token.has(Flags::FLOW)),
            }
        };
        self.header().is_json
            || *self.shape.looks_like_json.get_or_init(|| self.subtree(ROOT).all(suits_json))
    }

    /// In JSON, a `#` or a `/` outside the strings can only start a comment.
    fn has_comment_in_json(self) -> bool {
        let mut scalars =
            self.subtree(ROOT).filter(|&id| self.kind(id).is_scalar()).map(|id| self.span(id)).peekable();
        memchr::memchr2_iter(b'#', b'/', self.text.as_bytes()).any(|at| {
            while scalars.next_if(|span| span.end <= at).is_some() {}
            scalars.peek().is_none_or(|span| at < span.start)
        })
    }

    /// The node's offset in the stream.
    pub fn offset(self, id: NodeId) -> usize {
        self.shape.origin + self.span(id).start
    }

    pub fn error(self, id: NodeId, message: impl Into<String>) -> Error {
        Error::at(self.offset(id), message)
    }
}
