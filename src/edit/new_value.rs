//! A value that an edit puts into a document, and the text that it is written as.
//!
//! The value is a node of some other tree. Keys that the edit has to create are put around it, so
//! setting `/a/b` to `1` in an empty mapping adds the new value `{a: {b: 1}}`.

use super::detected_style::DetectedStyle;
use crate::document::{Content, Expansion, NodeId, Owned, Props, ROOT, Tree, View, Visitor, Walk};
use crate::emit::{Mode, Opening, Output, Printer, Style};
use crate::error::Result;
use crate::parse::{Flags, Header, Kind, Token};
use crate::scalar::{double_quoted, is_safe_in_flow};

/// A collection of one entry that is put around a value.
#[derive(Clone)]
pub enum Wrap {
    Item,
    /// A key as it is to be written.
    Key(String),
    /// A key from the value's own tree.
    KeyNode(NodeId),
}

/// The kind of collection that a value is written in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Within {
    Block,
    Flow,
}

#[derive(Clone)]
pub struct NewValue<'a> {
    pub tree: Tree<'a>,
    pub node: NodeId,
    /// The outermost first.
    pub wraps: Vec<Wrap>,
    /// Its anchors and aliases would mean nothing in the document, so they are expanded.
    pub is_foreign: bool,
    /// Its text is written to go into the document, and is copied with its comments where a block can stand.
    pub keeps_text: bool,
}

impl<'a> NewValue<'a> {
    pub fn new(tree: Tree<'a>, node: NodeId) -> Self {
        Self { tree, node, wraps: Vec::new(), is_foreign: false, keeps_text: false }
    }

    pub fn rendered(text: &'a Owned) -> Self {
        Self { keeps_text: true, ..Self::new(text.tree(), ROOT) }
    }

    /// Whether its flow collections stay so, rather than taking the style around them.
    pub fn keeps_layout(&self) -> bool {
        self.is_foreign || self.keeps_text
    }

    pub fn wrapped(&self, wraps: Vec<Wrap>) -> Self {
        Self { wraps, ..*self }
    }

    fn root(&self) -> NodeId {
        if self.is_foreign { self.tree.follow(self.node) } else { self.node }
    }

    pub fn kind(&self) -> Kind {
        match self.wraps.first() {
            None => self.tree.kind(self.root()),
            Some(Wrap::Item) => Kind::Sequence,
            Some(_) => Kind::Mapping,
        }
    }

    pub fn has_entries(&self) -> bool {
        !self.wraps.is_empty() || self.tree.subtree(self.root()).len() > 1
    }

    /// Whether an addition to a sequence is a mapping with entries.
    pub fn holds_mapping(&self) -> bool {
        let value = self.root() + usize::from(self.keeps_text);
        let is_mapping = self.tree.kind(value) == Kind::Mapping && self.tree.subtree(value).len() > 1;
        is_mapping || self.wraps.iter().skip(1).any(|wrap| !matches!(wrap, Wrap::Item))
    }

    pub fn is_written_as_block(&self) -> bool {
        !self.wraps.is_empty() || !self.tree.has(self.root(), Flags::FLOW)
    }

    /// Whether it is a `[…]` under a tag, as in `!reference [.setup, script]`, which is a call and not a list.
    pub fn is_tagged_flow_sequence(&self) -> bool {
        self.kind() == Kind::Sequence && !self.is_written_as_block() && self.tree.tag(self.root()).is_some()
    }

    fn own_props(&self) -> Props<'a> {
        if self.wraps.is_empty() { self.tree.props(self.root()) } else { Props::NONE }
    }

    /// The outermost node's anchor, as it is to be written.
    pub fn anchor(&self) -> Option<String> {
        self.own_props().anchor.filter(|_| !self.is_foreign).map(|name| format!("&{name}"))
    }

    /// The outermost node's tag, spelt so that it needs no directive.
    pub fn tag(&self) -> Option<String> {
        self.own_props().tag.map(|tag| self.tree.header().standalone(tag).unwrap_or_else(|| tag.to_owned()))
    }

    /// The value on one line, without its own labels. A scalar stays as it was typed if it can.
    pub fn inline(&self, detected: &DetectedStyle<'_>, within: Within) -> Result<String> {
        let in_flow = within == Within::Flow;
        if detected.is_json() {
            return self.text(detected, &detected.style(Mode::JsonOneline));
        }
        if self.kind().is_collection() {
            return self.text(
                detected,
                &Style { mode: Mode::FlowOneline, strips_markers: true, ..Style::default() },
            );
        }
        let token = self.tree.token(self.root());
        let is_unsafe = token.kind() == Kind::Plain && in_flow && !is_safe_in_flow(token.raw());
        Ok(match token.raw() {
            "" if in_flow => "null".to_owned(),
            raw if is_unsafe
                || token.has(Flags::UNPORTABLE)
                || token.kind().is_block_scalar()
                || raw.contains(['\n', '\r']) =>
            {
                double_quoted(&token.text())
            }
            raw => raw.to_owned(),
        })
    }

    /// The value as a document of its own, without its own labels or the final line break.
    pub fn text(&self, detected: &DetectedStyle<'_>, style: &Style) -> Result<String> {
        let is_as_rendered = style.mode == Mode::Original && !style.avoids_block_scalars;
        if self.keeps_text && self.kind().is_collection() && is_as_rendered {
            let start = if self.tree.has(ROOT, Flags::PROPS) { self.tree.span(ROOT).start } else { 0 };
            return Ok(self.tree.text[start..].trim_end_matches('\n').to_owned());
        }
        let mut printer = Printer::new(Output::default(), style);
        let header = Header::with_schema(self.tree.header().schema);
        let content = Written { new_value: self, detected, keeps_root_labels: style.mode.is_json() };
        printer.document(Opening::of(&header), content)?;
        let mut text = printer.out.into_string();
        text.pop();
        Ok(text)
    }

    /// Shows a visitor the value with its labels.
    pub fn visit(&self, detected: &DetectedStyle<'_>, visitor: &mut impl Visitor) -> Result<()> {
        let resolves = self.is_foreign || detected.is_json();
        let walk = Walk::new(self.tree, View { resolves, ..View::default() });
        let mut visitor = Standalone { visitor, header: self.tree.header(), keeps_anchors: !resolves };
        let show = |node: NodeId, visitor: &mut Standalone<'_, _>| {
            if resolves {
                Expansion::new(self.tree, detected.alias_limit).admit(node)?;
            }
            walk.visit(node, visitor)
        };
        for wrap in &self.wraps {
            let kind = if matches!(wrap, Wrap::Item) { Kind::Sequence } else { Kind::Mapping };
            visitor.node(Token::whole(kind, Flags::empty(), ""), &Props::NONE)?;
            match wrap {
                Wrap::Item => {}
                Wrap::KeyNode(key) => show(*key, &mut visitor)?,
                Wrap::Key(key) if key.starts_with('"') => {
                    visitor.node(Token::whole(Kind::DoubleQuoted, Flags::ENCODED, key), &Props::NONE)?
                }
                Wrap::Key(key) if detected.is_json() => visitor.node(
                    Token::whole(Kind::DoubleQuoted, Flags::ENCODED, &double_quoted(key)),
                    &Props::NONE,
                )?,
                Wrap::Key(key) => {
                    visitor.node(Token::whole(Kind::Plain, Flags::empty(), key), &Props::NONE)?
                }
            }
        }
        show(self.node, &mut visitor)?;
        self.wraps.iter().try_for_each(|_| visitor.close())
    }
}

/// Passes nodes on with labels that do not depend on the document they came from.
struct Standalone<'a, V> {
    visitor: &'a mut V,
    header: &'a Header,
    keeps_anchors: bool,
}

impl<V: Visitor> Visitor for Standalone<'_, V> {
    fn node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        let tag = props.tag.and_then(|tag| self.header.standalone(tag));
        self.visitor.node(
            token,
            &Props {
                anchor: props.anchor.filter(|_| self.keeps_anchors),
                tag: tag.as_deref().or(props.tag),
                notes: None,
            },
        )
    }

    fn close(&mut self) -> Result<()> {
        self.visitor.close()
    }
}

struct Written<'a> {
    new_value: &'a NewValue<'a>,
    detected: &'a DetectedStyle<'a>,
    keeps_root_labels: bool,
}

impl Content for Written<'_> {
    fn visit(self, visitor: &mut impl Visitor) -> Result<bool> {
        let mut visitor = Unlabelled { visitor, is_root: !self.keeps_root_labels };
        self.new_value.visit(self.detected, &mut visitor).map(|()| false)
    }
}

/// Passes nodes on, the first without its labels.
struct Unlabelled<'a, V> {
    visitor: &'a mut V,
    is_root: bool,
}

impl<V: Visitor> Visitor for Unlabelled<'_, V> {
    fn node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        self.visitor.node(token, if std::mem::take(&mut self.is_root) { &Props::NONE } else { props })
    }

    fn close(&mut self) -> Result<()> {
        self.visitor.close()
    }
}

/// `text` with `margin` before each line after the first. Empty lines stay empty.
pub fn indented(text: &str, margin: &str) -> String {
    let mut lines = text.split('\n');
    let first = lines.next().unwrap_or_default().to_owned();
    lines.fold(first, |text, line| text + "\n" + if line.is_empty() { "" } else { margin } + line)
}
