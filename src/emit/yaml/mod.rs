//! From nodes to YAML text, in libfyaml's layout. This file writes collections and keys.

mod comments;
mod fast_path;
mod folding;
mod frame;
mod literal;
mod long_value;
mod markers;
mod pending;
mod scalar;

use frame::{CollectionStyle, WriterFrame, YamlPosition};
use pending::Pending;

use super::paint::Canvas;
use super::{Ink, Mode};
use crate::document::{Cut, Offer, Props, Visitor};
use crate::syntax::scalar::{escaped_width, is_special_at_margin};
use crate::syntax::{Flags, Header, Kind, LONGEST_KEY, Token};
use crate::text::Result;

/// A `prefix_end` that no entry can continue from, though the line is empty.
const AFTER_EMPTY_LITERAL: usize = usize::MAX;

pub struct YamlWriter<'a, 'w, const RICH: bool> {
    pub canvas: Canvas<'a, 'w, RICH>,
    header: &'a Header,
    top: WriterFrame,
    outer: Vec<WriterFrame>,
    /// The column, while the line holds only indentation and `-`, `?` or `:`.
    prefix_end: Option<usize>,
    /// The next token needs no space before it.
    is_spaced: bool,
    has_start_marker: bool,
    /// The last node is a block scalar that ends in a line break. It is set only under `RICH`.
    needs_last_break: bool,
    /// Where each open collection that is a key without `?` starts in the buffer.
    open_keys: Vec<usize>,
    scratch: String,
    pending: Pending,
}

impl<'a, 'w, const RICH: bool> YamlWriter<'a, 'w, RICH> {
    pub fn new(canvas: Canvas<'a, 'w, RICH>, header: &'a Header) -> Self {
        let top = WriterFrame {
            position: YamlPosition::Root,
            layout: CollectionStyle::Block,
            is_first: true,
            indent: 0,
            closing_indent: 0,
        };
        let (open_keys, scratch, pending) = Default::default();
        Self {
            canvas,
            header,
            top,
            outer: Vec::with_capacity(16),
            prefix_end: Some(0),
            is_spaced: true,
            has_start_marker: false,
            needs_last_break: false,
            open_keys,
            scratch,
            pending,
        }
    }

    #[inline]
    fn mode(&self) -> Mode {
        self.canvas.style.mode
    }

    /// The indentation of what the current node continues on later lines.
    #[inline]
    fn inner_indent(&self) -> usize {
        self.top.inner_indent(self.canvas.style)
    }

    /// Moves to `column`: on this line if it holds only a prefix that ends by there, or else on a new one.
    #[inline]
    fn go_to(&mut self, column: usize) {
        if RICH && !self.pending.is_idle() {
            self.write_pending();
        }
        match self.prefix_end {
            Some(prefix_end) if prefix_end < column || (prefix_end == column && self.is_spaced) => {
                self.canvas.pad(column - prefix_end)
            }
            _ => self.canvas.new_line(column),
        }
        (self.prefix_end, self.is_spaced) = (Some(column), true);
    }

    /// Puts a space before a token that needs one.
    #[inline]
    fn start_token(&mut self) {
        if !self.is_spaced {
            self.canvas.space();
        }
        (self.prefix_end, self.is_spaced) = (None, false);
    }

    /// Writes `-`, `?` or `:` at the start of an entry.
    #[inline]
    fn entry_indicator(&mut self, indicator: &str) {
        self.canvas.put(Ink::Indicator, indicator);
        (self.prefix_end, self.is_spaced) = (self.prefix_end.map(|column| column + 1), false);
    }

    #[inline]
    fn start_entry(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        if self.open_keys.is_empty() {
            self.canvas.out.flush_if_full()?;
        }
        if self.top.layout != CollectionStyle::Block && !self.top.is_first {
            self.canvas.put(Ink::Indicator, ",");
            self.is_spaced = false;
        }
        self.top.is_first = false;
        if RICH {
            self.queue_above(props);
        }
        if self.top.layout != CollectionStyle::OneLine {
            self.go_to(self.top.indent);
        } else if RICH && self.canvas.is_due_to_wrap() && self.may_start_line(token) {
            self.go_to(0);
        }
        if RICH && let Some(cut) = self.pending.cut.take() {
            self.canvas.out.cut(cut);
        }
        Ok(())
    }

    /// A key without `?` must stay on one line, and some texts mean something else at the margin.
    fn may_start_line(&self, token: Token<'_>) -> bool {
        self.open_keys.is_empty() && !(token.kind() == Kind::Plain && is_special_at_margin(token.raw()))
    }

    #[inline]
    fn start_item(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        self.start_entry(token, props)?;
        if self.top.layout == CollectionStyle::Block {
            self.entry_indicator("-");
        }
        Ok(())
    }

    fn start_key(&mut self, token: Token<'_>, props: &Props<'_>) {
        let is_multiline = match token.kind() {
            Kind::Literal | Kind::Folded => true,
            Kind::Sequence | Kind::Mapping => !token.has(Flags::EMPTY),
            _ => token.has(Flags::ENCODED) && token.text_in(&mut self.scratch).contains('\n'),
        };
        // Flow modes write a scalar key on one line, and libfyaml gives it no `?`.
        let is_flattened =
            self.mode() == Mode::FlowOneline || (self.mode() == Mode::Flow && !token.kind().is_collection());
        let length = token.event.end - token.event.start;
        let is_beyond_libyaml = token.has(Flags::EXPLICIT)
            && token.kind().is_scalar()
            && (length >= LONGEST_KEY || (length == 0 && !props.has_properties()));
        if (is_multiline && !is_flattened) || is_beyond_libyaml || self.is_too_long_for_key(token, props) {
            if !self.is_spaced {
                self.canvas.space();
            }
            self.entry_indicator("?");
            self.top.position = YamlPosition::ExplicitKey;
        }
    }

    /// Whether a scalar or an alias, with its properties, quotes and escapes, needs a `?` to be a key.
    fn is_too_long_for_key(&self, token: Token<'_>, props: &Props<'_>) -> bool {
        /// No byte takes more columns than this when it is escaped.
        const WIDEST_ESCAPE: usize = 4;
        if token.kind().is_collection()
            || (!props.has_properties() && token.raw().len() * WIDEST_ESCAPE < LONGEST_KEY - 2)
        {
            return false;
        }
        let tag = props
            .tag
            .map(|tag| self.header.standalone(tag).map_or(tag.len(), |long| long.len().max(tag.len())));
        let properties =
            props.anchor.map_or(0, |name| name.chars().count() + 2) + tag.map_or(0, |length| length + 1);
        let text = token.text();
        let content = match self.style_for(token, &text) {
            Kind::Plain => text.chars().count(),
            Kind::SingleQuoted => text.chars().count() + text.matches('\'').count() + 2,
            _ => text.chars().map(escaped_width).sum::<usize>() + 2,
        };
        properties + content > LONGEST_KEY
    }

    /// Ends a key with its `:`, or moves on to the next key.
    #[inline]
    fn finish_node(&mut self) {
        match self.top.position {
            YamlPosition::Value => self.top.position = YamlPosition::Key,
            YamlPosition::Key => {
                self.entry_indicator(":");
                self.top.position = YamlPosition::Value;
            }
            YamlPosition::ExplicitKey => {
                if self.top.layout == CollectionStyle::Block {
                    self.go_to(self.top.indent);
                } else {
                    self.start_token();
                }
                self.entry_indicator(":");
                self.top.position = YamlPosition::Value;
            }
            YamlPosition::Root | YamlPosition::Item => {}
        }
    }

    fn properties(&mut self, props: &Props<'_>) {
        let style = self.canvas.style;
        if let Some(anchor) = props.anchor.filter(|_| !style.strips_anchors) {
            self.start_token();
            self.canvas.put(Ink::Property, "&");
            self.canvas.put(Ink::Property, anchor);
        }
        if let Some(tag) = props.tag.filter(|_| !style.strips_tags) {
            let standalone = style.strips_markers.then(|| self.header.standalone(tag)).flatten();
            self.start_token();
            self.canvas.put(Ink::Property, standalone.as_deref().unwrap_or(tag));
        }
    }

    fn layout_of(&self, token: Token<'_>) -> CollectionStyle {
        self.top.inner_layout(self.canvas.style, token)
    }

    fn open(&mut self, token: Token<'_>, props: &Props<'_>) {
        let (style, is_sequence) = (self.canvas.style, token.kind() == Kind::Sequence);
        let is_call = props.tag.is_some() && style.keeps_tagged_flow && is_sequence && token.has(Flags::FLOW);
        let layout = if is_call { CollectionStyle::OneLine } else { self.layout_of(token) };
        let frame = self.top.inner(style, layout, is_sequence);
        if layout != CollectionStyle::Block {
            self.start_token();
            if self.top.position == YamlPosition::Key {
                self.open_keys.push(self.canvas.out.bytes().len());
            }
            self.canvas.put(Ink::Indicator, if is_sequence { "[" } else { "{" });
            self.is_spaced = true;
        }
        self.outer.push(std::mem::replace(&mut self.top, frame));
        if RICH {
            self.open_comments(token, props);
        }
    }

    /// Any node, in any place.
    fn any_node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        if RICH {
            self.needs_last_break = false;
        }
        match self.top.position {
            YamlPosition::Root => self.start_root(token, props),
            YamlPosition::Value => self.properties(props),
            YamlPosition::Item => {
                self.start_item(token, props)?;
                self.properties(props);
            }
            YamlPosition::Key | YamlPosition::ExplicitKey => {
                self.start_entry(token, props)?;
                self.start_key(token, props);
                self.properties(props);
            }
        }
        if token.kind().is_collection() {
            self.open(token, props);
        } else {
            self.leaf(token, props);
            self.finish_node();
        }
        Ok(())
    }

    /// A collection key turns out too long for libyaml only once it is written.
    fn finish_open_key(&mut self) {
        let length = self.open_keys.pop().map_or(0, |start| self.canvas.out.bytes().len() - start);
        let is_bare_text = !RICH || !(self.canvas.style.is_painted() || self.canvas.style.writes_comments);
        if is_bare_text && length >= LONGEST_KEY && self.open_keys.is_empty() {
            self.canvas.out.insert(length, b"? ");
        }
    }
}

impl<const RICH: bool> Visitor for YamlWriter<'_, '_, RICH> {
    const TAKES_COMMENTS: bool = RICH;
    #[inline(always)]
    fn node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        let is_bare = !props.has_properties() && (!RICH || props.comments.is_none());
        if is_bare && self.has_fast_path() && self.offer(token)? {
            Ok(())
        } else {
            self.any_node(token, props)
        }
    }

    #[inline(always)]
    fn declined_node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        let is_bare_value = !RICH
            && !props.has_properties()
            && (self.top.position, self.top.layout) == (YamlPosition::Value, CollectionStyle::Block);
        if is_bare_value && (self.copy_long_value(token) || self.copy_literal(token)) {
            (self.top.position, self.prefix_end, self.is_spaced) = (YamlPosition::Key, None, false);
            Ok(())
        } else {
            self.any_node(token, props)
        }
    }

    #[inline(always)]
    fn has_fast_path(&self) -> bool {
        !RICH
            || (self.pending.is_idle()
                && self.pending.cut.is_none()
                && !self.canvas.style.rules_out_fast_paths())
    }

    #[inline(always)]
    fn offer(&mut self, nodes: impl Offer) -> Result<bool> {
        self.write_fast(nodes)
    }

    #[inline]
    fn close(&mut self) -> Result<()> {
        let frame = self.top;
        if RICH {
            self.queue_foot();
        }
        if frame.layout == CollectionStyle::Flow {
            self.go_to(frame.closing_indent);
        }
        if frame.layout != CollectionStyle::Block {
            self.canvas.put(Ink::Indicator, if frame.position == YamlPosition::Item { "]" } else { "}" });
            (self.prefix_end, self.is_spaced) = (None, false);
        }
        self.top = self.outer.pop().unwrap_or(frame);
        if RICH {
            self.close_comments();
        }
        if self.top.position == YamlPosition::Key {
            self.finish_open_key();
        }
        self.finish_node();
        Ok(())
    }

    fn cut(&mut self, cut: Cut) {
        if RICH { self.pending.cut = Some(cut) } else { self.canvas.out.cut(cut) }
    }

    fn idle(&mut self) -> Result<()> {
        if self.open_keys.is_empty() { self.canvas.out.flush() } else { Ok(()) }
    }
}
