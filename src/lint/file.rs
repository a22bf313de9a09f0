//! From a text to what the rules look at: its lines, tokens, comments and nodes.
//!
//! It is built from the parser's events, not from a tree, so all that precedes a syntax error is there too.

use std::ops::Range;

use crate::document::Stream;
use crate::format::LineRanges;
use crate::syntax::{Dialect, Flags, Kind, Lexer, RawEvent, Token};
use crate::text::{BOM, Diagnostic, Input, Lines};

pub struct LintedFile<'a> {
    pub text: &'a str,
    /// All but the comments.
    tokens: Vec<RawEvent>,
    pub comments: Vec<Range<usize>>,
    /// In the order of the text, each collection followed by its subtree.
    pub nodes: Vec<SyntaxNode>,
    /// The tokens and the nodes end before it.
    pub syntax_error: Option<Diagnostic>,
}

#[derive(Clone, Copy)]
pub struct SyntaxNode {
    pub event: RawEvent,
    pub role: NodeRole,
    pub has_anchor: bool,
    pub has_tag: bool,
    /// Where it starts, counting its anchor and its tag.
    pub outer_start: usize,
    /// The index of the first node after its subtree.
    pub subtree_end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NodeRole {
    Root,
    Item,
    Key,
    Value,
}

/// A token with its neighbours.
#[derive(Clone, Copy)]
pub struct Neighbours<'a> {
    pub previous: Option<Token<'a>>,
    pub token: Token<'a>,
    pub next: Option<Token<'a>>,
}

impl SyntaxNode {
    pub fn has_properties(&self) -> bool {
        self.has_anchor || self.has_tag
    }

    /// Whether nothing at all is written for it.
    pub fn is_empty(&self) -> bool {
        self.event.kind == Kind::Plain && self.event.start == self.event.end && !self.has_properties()
    }
}

impl<'a> LintedFile<'a> {
    pub fn parse(text: &'a str, dialect: Dialect) -> Self {
        let (nodes, syntax_error) = read_nodes(text, dialect);
        let leaves = nodes.iter().filter(|node| !node.event.kind.is_collection());
        let last_leaf_end = leaves.clone().next_back().map_or(0, |leaf| leaf.event.end);
        let end = if syntax_error.is_some() { last_leaf_end } else { text.len() };
        let (mut tokens, mut comments) = (Vec::new(), Vec::new());
        for token in (Lexer { text, is_json: false })
            .tokens(0..end, leaves.map(|leaf| Token { source: text, event: leaf.event }))
        {
            if token.kind() == Kind::Comment { comments.push(token.span()) } else { tokens.push(token.event) }
        }
        Self { text, tokens, comments, nodes, syntax_error }
    }

    /// Where the text starts, after any byte-order mark.
    pub fn start(&self) -> usize {
        self.text.len() - self.text.trim_start_matches(BOM).len()
    }

    /// Each without its line break. After a final break there is an empty one.
    pub fn lines(&self) -> impl Iterator<Item = Range<usize>> + use<'a> {
        let (text, mut start) = (self.text, self.start());
        memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).map(move |end| {
            let has_return = end < text.len() && text[..end].ends_with('\r');
            std::mem::replace(&mut start, end + 1)..end - usize::from(has_return)
        })
    }

    /// Each `{{ … }}` that is not inside a scalar.
    pub fn templates(&self) -> LineRanges {
        let is_doubled = |at: &Neighbours<'_>| {
            at.next.is_some_and(|next| next.raw() == at.token.raw() && next.event.start == at.token.event.end)
        };
        let mut opening = None;
        let pairs = self.indicators(b"{}").filter(is_doubled).filter_map(|at| {
            if is_indicator(at.token, b'{') {
                opening.get_or_insert(at.token.event.start);
                return None;
            }
            opening.take().map(|start| start..at.token.event.end + 1)
        });
        if self.text.contains("{{") { pairs.collect() } else { LineRanges::default() }
    }

    /// Whether the text stops in the middle of a block scalar's line, so that a line break would be data to some reader.
    pub fn ends_inside_block_scalar(&self) -> bool {
        let last = self
            .token_before(self.text.len())
            .filter(|last| last.kind().is_block_scalar() && last.event.end == self.text.len());
        last.is_some_and(|scalar| !block_header(scalar).contains('-')) && !self.text.ends_with(['\n', '\r'])
    }

    /// The line break for new lines.
    pub fn line_break(&self) -> &'static str {
        crate::text::line_break_of(self.text).unwrap_or("\n")
    }

    /// In characters, from 0.
    pub fn column(&self, offset: usize) -> usize {
        self.text[self.text.line_start(offset)..offset].chars().count()
    }

    pub fn token(&self, index: usize) -> Option<Token<'a>> {
        self.tokens.get(index).map(|&event| Token { source: self.text, event })
    }

    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Neighbours<'a>> {
        (0..self.tokens.len()).map(|index| self.neighbours(index))
    }

    /// The indicators that are one of `characters`.
    pub fn indicators(&self, characters: &'static [u8]) -> impl Iterator<Item = Neighbours<'a>> {
        let is_wanted = move |token: &RawEvent| {
            token.kind == Kind::Indicator && characters.contains(&self.text.as_bytes()[token.start])
        };
        (0..self.tokens.len())
            .filter(move |&index| is_wanted(&self.tokens[index]))
            .map(|index| self.neighbours(index))
    }

    fn neighbours(&self, index: usize) -> Neighbours<'a> {
        let token = Token { source: self.text, event: self.tokens[index] };
        Neighbours { previous: self.token(index.wrapping_sub(1)), token, next: self.token(index + 1) }
    }

    /// The last token that starts before `offset`.
    pub fn token_before(&self, offset: usize) -> Option<Token<'a>> {
        self.token(self.tokens.partition_point(|token| token.start < offset).wrapping_sub(1))
    }

    /// The first token that starts at `offset` or after it.
    pub fn token_from(&self, offset: usize) -> Option<Token<'a>> {
        self.token(self.tokens.partition_point(|token| token.start < offset))
    }

    /// The scalar that `offset` is inside of.
    pub fn scalar_around(&self, offset: usize) -> Option<Token<'a>> {
        self.token_before(offset).filter(|token| token.kind().is_scalar() && offset < token.event.end)
    }

    pub fn token_of(&self, node: &SyntaxNode) -> Token<'a> {
        Token { source: self.text, event: node.event }
    }

    /// The plain scalars whose type goes by their text, since no tag stands right before them.
    pub fn untagged_plain_scalars(&self) -> impl Iterator<Item = (&SyntaxNode, Token<'a>)> {
        let follows_tag = |node: &SyntaxNode| {
            node.has_tag && self.token_before(node.event.start).is_some_and(|token| token.kind() == Kind::Tag)
        };
        let nodes =
            self.nodes.iter().filter(move |node| node.event.kind == Kind::Plain && !follows_tag(node));
        nodes.map(|node| (node, self.token_of(node)))
    }

    /// The indexes of a collection's children.
    pub fn children(&self, index: usize) -> impl Iterator<Item = usize> {
        let inside = move |child: usize| Some(child).filter(|&child| child < self.nodes[index].subtree_end);
        std::iter::successors(inside(index + 1), move |&child| inside(self.nodes[child].subtree_end))
    }

    /// Whether a node is a key that is written as one. The `a` of `{a}` is not.
    pub fn is_written_key(&self, node: &SyntaxNode) -> bool {
        let has_colon = || self.token_from(node.event.end).is_some_and(|token| is_indicator(token, b':'));
        node.role == NodeRole::Key
            && (!node.event.flags.contains(Flags::FLOW)
                || node.event.flags.contains(Flags::EXPLICIT)
                || has_colon())
    }

    /// For each mapping, its keys that are scalars without an anchor or a tag.
    pub fn keys_of_mappings(&self) -> impl Iterator<Item = impl Iterator<Item = Token<'a>>> {
        (0..self.nodes.len()).filter(|&index| self.nodes[index].event.kind == Kind::Mapping).map(|mapping| {
            let keys = self.children(mapping).step_by(2).map(|key| &self.nodes[key]);
            let keys = keys.filter(|key| {
                key.event.kind.is_scalar()
                    && !key.has_properties()
                    && !key.is_empty()
                    && self.is_written_key(key)
            });
            keys.map(|key| self.token_of(key))
        })
    }
}

pub fn is_indicator(token: Token<'_>, character: u8) -> bool {
    token.kind() == Kind::Indicator && token.source.as_bytes().get(token.span()) == Some(&[character])
}

/// The `|` or `>` of a block scalar, with its indicators.
pub fn block_header(scalar: Token<'_>) -> &str {
    scalar.raw().split_ascii_whitespace().next().unwrap_or_default()
}

fn read_nodes(text: &str, dialect: Dialect) -> (Vec<SyntaxNode>, Option<Diagnostic>) {
    let mut stream = Stream::new(Input::from_text("", text), dialect);
    let (mut nodes, mut properties) = (Vec::<SyntaxNode>::new(), Vec::<RawEvent>::new());
    // Each open collection, with the role of its next child.
    let mut open = Vec::<(usize, NodeRole)>::new();
    let error = loop {
        let mut event = match stream.next_event(&mut || Ok(())) {
            Ok(Some(event)) => event,
            end => break end.err(),
        };
        let origin = stream.input().origin();
        (event.start, event.end) = (origin + event.start, origin + event.end);
        match event.kind {
            Kind::Anchor | Kind::Tag => properties.push(event),
            Kind::DocumentStart | Kind::DocumentEnd => {}
            Kind::End => {
                let subtree_end = nodes.len();
                open.pop().into_iter().for_each(|(index, _)| nodes[index].subtree_end = subtree_end);
            }
            kind => {
                let role = open
                    .last_mut()
                    .map_or(NodeRole::Root, |(_, role)| std::mem::replace(role, role.following()));
                let has = |kind: Kind| properties.iter().any(|property| property.kind == kind);
                let (has_anchor, has_tag) = (has(Kind::Anchor), has(Kind::Tag));
                let outer_start =
                    properties.drain(..).map(|property| property.start).fold(event.start, usize::min);
                if kind.is_collection() {
                    open.push((
                        nodes.len(),
                        if kind == Kind::Mapping { NodeRole::Key } else { NodeRole::Item },
                    ));
                }
                nodes.push(SyntaxNode {
                    event,
                    role,
                    has_anchor,
                    has_tag,
                    outer_start,
                    subtree_end: nodes.len() + 1,
                });
            }
        }
    };
    let subtree_end = nodes.len();
    open.into_iter().for_each(|(index, _)| nodes[index].subtree_end = subtree_end);
    (nodes, error)
}

impl NodeRole {
    fn following(self) -> Self {
        match self {
            Self::Key => Self::Value,
            Self::Value => Self::Key,
            same => same,
        }
    }
}
