//! The YAML writer: collections and the lines they stand on. Its layout is libfyaml's.

mod comments;
mod folding;
mod frame;
mod literal;
mod long;
mod markers;
mod quick;
mod scalar;

use comments::Pending;
use frame::{Frame, Layout, Slot};

use super::paint::Canvas;
use super::{Ink, Mode};
use crate::document::{Cut, Offer, Props, Visitor};
use crate::error::Result;
use crate::parse::{Flags, Header, Kind, LONGEST_KEY, Token};
use crate::scalar::escaped_width;

/// A `lead` that no entry can continue from, though the line is empty.
const AFTER_EMPTY_LITERAL: usize = usize::MAX;

pub struct YamlWriter<'a, 'w, const RICH: bool> {
    pub canvas: Canvas<'a, 'w, RICH>,
    header: &'a Header,
    top: Frame,
    outer: Vec<Frame>,
    /// The column, while the line holds only indentation and `-`, `?` or `:`.
    lead: Option<usize>,
    /// The next token needs no space before it.
    is_spaced: bool,
    has_start_marker: bool,
    /// Where each open collection that is a key without `?` starts in the buffer.
    open_keys: Vec<usize>,
    scratch: String,
    pending: Pending,
}

impl<'a, 'w, const RICH: bool> YamlWriter<'a, 'w, RICH> {
    pub fn new(canvas: Canvas<'a, 'w, RICH>, header: &'a Header) -> Self {
        let top =
            Frame { slot: Slot::Root, layout: Layout::Block, is_first: true, indent: 0, closing_indent: 0 };
        let (open_keys, scratch, pending) = Default::default();
        Self {
            canvas,
            header,
            top,
            outer: Vec::with_capacity(16),
            lead: Some(0),
            is_spaced: true,
            has_start_marker: false,
            open_keys,
            scratch,
            pending,
        }
    }

    #[inline(always)]
    fn mode(&self) -> Mode {
        self.canvas.style.mode
    }

    /// The indentation of what the current node continues on later lines.
    #[inline(always)]
    fn inner_indent(&self) -> usize {
        self.top.inner_indent(self.canvas.style)
    }

    /// Moves to `column`, on this line if it has only led up to there.
    #[inline(always)]
    fn go_to(&mut self, column: usize) {
        if RICH && !self.pending.is_idle() {
            self.write_pending();
        }
        match self.lead {
            Some(lead) if lead < column || (lead == column && self.is_spaced) => {
                self.canvas.pad(column - lead)
            }
            _ => self.canvas.new_line(column),
        }
        (self.lead, self.is_spaced) = (Some(column), true);
    }

    /// Puts a space before a token that needs one.
    #[inline(always)]
    fn start_token(&mut self) {
        if !self.is_spaced {
            self.canvas.space();
        }
        (self.lead, self.is_spaced) = (None, false);
    }

    /// Writes `-`, `?` or `:` at the start of an entry.
    #[inline(always)]
    fn leader(&mut self, indicator: &str) {
        self.canvas.put(Ink::Indicator, indicator);
        (self.lead, self.is_spaced) = (self.lead.map(|column| column + 1), false);
    }

    #[inline(always)]
    fn start_entry(&mut self, props: &Props<'_>) -> Result<()> {
        if self.open_keys.is_empty() {
            self.canvas.out.flush_if_full()?;
        }
        if self.top.layout != Layout::Block && !self.top.is_first {
            self.canvas.put(Ink::Indicator, ",");
            self.is_spaced = false;
        }
        self.top.is_first = false;
        if RICH {
            self.queue_above(props);
        }
        if self.top.layout != Layout::OneLine {
            self.go_to(self.top.indent);
        }
        if RICH && let Some(cut) = self.pending.cut.take() {
            self.canvas.out.cut(cut);
        }
        Ok(())
    }

    #[inline(always)]
    fn start_item(&mut self, props: &Props<'_>) -> Result<()> {
        self.start_entry(props)?;
        if self.top.layout == Layout::Block {
            self.leader("-");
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
            && (length >= LONGEST_KEY || (length == 0 && !props.has_label()));
        if (is_multiline && !is_flattened) || is_beyond_libyaml || self.is_too_long_for_key(token, props) {
            if !self.is_spaced {
                self.canvas.space();
            }
            self.leader("?");
            self.top.slot = Slot::ExplicitKey;
        }
    }

    /// Whether a scalar or an alias, with its labels, quotes and escapes, needs a `?` to be a key.
    fn is_too_long_for_key(&self, token: Token<'_>, props: &Props<'_>) -> bool {
        /// No byte takes more columns than this when it is escaped.
        const WIDEST_ESCAPE: usize = 4;
        if token.kind().is_collection()
            || (!props.has_label() && token.raw().len() * WIDEST_ESCAPE < LONGEST_KEY - 2)
        {
            return false;
        }
        let tag = props
            .tag
            .map(|tag| self.header.standalone(tag).map_or(tag.len(), |long| long.len().max(tag.len())));
        let labels =
            props.anchor.map_or(0, |name| name.chars().count() + 2) + tag.map_or(0, |length| length + 1);
        let text = token.text();
        let content = match self.style_for(token, &text) {
            Kind::Plain => text.chars().count(),
            Kind::SingleQuoted => text.chars().count() + text.matches('\'').count() + 2,
            _ => text.chars().map(escaped_width).sum::<usize>() + 2,
        };
        labels + content > LONGEST_KEY
    }

    /// Ends a key with its `:`, or moves on to the next key.
    #[inline(always)]
    fn finish_node(&mut self) {
        match self.top.slot {
            Slot::Value => self.top.slot = Slot::Key,
            Slot::Key => {
                self.leader(":");
                self.top.slot = Slot::Value;
            }
            Slot::ExplicitKey => {
                if self.top.layout == Layout::Block {
                    self.go_to(self.top.indent);
                } else {
                    self.start_token();
                }
                self.leader(":");
                self.top.slot = Slot::Value;
            }
            Slot::Root | Slot::Item => {}
        }
    }

    fn labels(&mut self, props: &Props<'_>) {
        let style = self.canvas.style;
        if let Some(anchor) = props.anchor.filter(|_| !style.strips_anchors) {
            self.start_token();
            self.canvas.put(Ink::Label, "&");
            self.canvas.put(Ink::Label, anchor);
        }
        if let Some(tag) = props.tag.filter(|_| !style.strips_tags) {
            let standalone = style.strips_markers.then(|| self.header.standalone(tag)).flatten();
            self.start_token();
            self.canvas.put(Ink::Label, standalone.as_deref().unwrap_or(tag));
        }
    }

    fn layout_of(&self, token: Token<'_>) -> Layout {
        self.top.inner_layout(self.canvas.style, token)
    }

    fn open(&mut self, token: Token<'_>, props: &Props<'_>) {
        let (style, is_sequence) = (self.canvas.style, token.kind() == Kind::Sequence);
        let is_call = props.tag.is_some() && style.keeps_tagged_flow && is_sequence && token.has(Flags::FLOW);
        let layout = if is_call { Layout::OneLine } else { self.layout_of(token) };
        let frame = self.top.inner(style, layout, is_sequence);
        if layout != Layout::Block {
            self.start_token();
            if self.top.slot == Slot::Key {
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
    #[inline(never)]
    fn any_node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        match self.top.slot {
            Slot::Root => self.start_root(token, props),
            Slot::Value => self.labels(props),
            Slot::Item => {
                self.start_item(props)?;
                self.labels(props);
            }
            Slot::Key | Slot::ExplicitKey => {
                self.start_entry(props)?;
                self.start_key(token, props);
                self.labels(props);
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
        if !RICH && length >= LONGEST_KEY && self.open_keys.is_empty() {
            self.canvas.out.insert(length, b"? ");
        }
    }
}

impl<const RICH: bool> Visitor for YamlWriter<'_, '_, RICH> {
    const TAKES_NOTES: bool = RICH;
    #[inline(always)]
    fn node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        let is_bare = !props.has_label() && (!RICH || props.notes.is_none());
        if is_bare && self.has_shortcut() && self.offer(token)? {
            Ok(())
        } else {
            self.any_node(token, props)
        }
    }

    #[inline(always)]
    fn declined_node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        let is_bare_value =
            !RICH && !props.has_label() && (self.top.slot, self.top.layout) == (Slot::Value, Layout::Block);
        if is_bare_value && (self.copy_long_value(token) || self.copy_literal(token)) {
            (self.top.slot, self.lead, self.is_spaced) = (Slot::Key, None, false);
            Ok(())
        } else {
            self.any_node(token, props)
        }
    }

    #[inline(always)]
    fn has_shortcut(&self) -> bool {
        !RICH || (self.pending.is_idle() && self.pending.cut.is_none() && !self.canvas.style.is_painted())
    }

    #[inline(always)]
    fn offer(&mut self, nodes: impl Offer) -> Result<bool> {
        self.write_quickly(nodes)
    }

    #[inline(always)]
    fn close(&mut self) -> Result<()> {
        let frame = self.top;
        if RICH {
            self.queue_foot();
        }
        if frame.layout == Layout::Flow {
            self.go_to(frame.closing_indent);
        }
        if frame.layout != Layout::Block {
            self.canvas.put(Ink::Indicator, if frame.slot == Slot::Item { "]" } else { "}" });
            (self.lead, self.is_spaced) = (None, false);
        }
        self.top = self.outer.pop().unwrap_or(frame);
        if RICH {
            self.close_comments();
        }
        if self.top.slot == Slot::Key {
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
