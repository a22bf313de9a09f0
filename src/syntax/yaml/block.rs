//! From block sequences and mappings to events.

use super::cursor::ends_line;
use super::properties::Properties;
use super::{ChildRole, ParserFrame, Phase, YamlStep};
use crate::syntax::{Flags, Kind, RawEvent, UNITY_STRIPPED};
use crate::text::{Error, Result};

const COLON_IN_PLAIN: &str =
    "`: ` cannot be part of a plain value; quote the value, or put the nested key on its own line";

/// Where a node's first token stands, which decides whether it may open a block collection.
#[derive(Clone, Copy)]
struct NodeStart {
    start: usize,
    column: isize,
    /// First on its line, or after only `-`, `?` and `:`.
    may_open: bool,
    /// The stream offset of a tab among the blanks before it.
    tab: Option<usize>,
}

/// What follows the properties on a line.
enum LineContent {
    /// A scalar or an alias, with the parser at the `:` after it.
    Key(RawEvent),
    /// The parser is at the bracket of a collection that a `:` follows.
    FlowKey,
    /// A quoted scalar, an alias, or the first line of a plain scalar.
    Scalar(RawEvent),
    /// The parser is at the start of a flow collection or a block scalar.
    Other,
}

impl YamlStep<'_> {
    pub(super) fn block_node(&mut self) -> Result<()> {
        let mut is_compact = self.state.phase == Phase::CompactNode;
        // Properties on earlier lines belong to a collection, those on a key's line to the key.
        let mut above = Properties::default();
        loop {
            let from = self.state.pos;
            self.skip_to_token();
            if self.node_is_absent() {
                self.emit_properties(above);
                self.emit_absent();
                return Ok(());
            }
            let place = self.place(from, is_compact);
            if self.at_indicator(b'-') {
                self.open_block(Kind::Sequence, above, place)?;
                self.indicator(ChildRole::Item, Phase::CompactNode);
                return Ok(());
            }
            if self.at_indicator(b'?') {
                self.open_block(Kind::Mapping, above, place)?;
                self.indicator(ChildRole::ExplicitKey, Phase::CompactNode);
                return Ok(());
            }
            let beside = self.properties()?;
            if !place.may_open && self.state.top.role == ChildRole::Root && self.stripped_mapping(beside)? {
                return Ok(());
            }
            if !ends_line(self.peek()) {
                return self.node_content(above, beside, place);
            }
            above = self.merged(above, beside)?;
            is_compact = false;
        }
    }

    /// On the line of `---`, reads Unity's `stripped` and opens the mapping after it. Returns whether both are there.
    /// With a key after it, the word cannot start a scalar, so no valid document is read otherwise.
    fn stripped_mapping(&mut self, properties: Properties) -> Result<bool> {
        let before = self.state;
        if self.dialect.is_pedantic
            || !properties.has_anchor()
            || !self.has_at(before.pos, UNITY_STRIPPED.as_bytes())
        {
            return Ok(false);
        }
        self.state.pos += UNITY_STRIPPED.len();
        if self.skip_to_line_end() {
            self.skip_to_token();
            let place = self.place(self.state.pos, false);
            if !self.at_boundary()
                && let Ok(key @ LineContent::Key(_)) = self.content(place)
            {
                self.open_block(Kind::Mapping, properties, place)?;
                self.queued.last_mut().into_iter().for_each(|mapping| mapping.flags |= Flags::STRIPPED);
                return self.implicit_key(Properties::default(), key).map(|()| true);
            }
        }
        self.state = before;
        Ok(false)
    }

    fn node_is_absent(&mut self) -> bool {
        let ParserFrame { role, indent, .. } = self.state.top;
        if self.at_boundary() {
            return true;
        }
        // A sequence may stand in the column of its parent's keys.
        let is_level_sequence = self.indent() == indent && role != ChildRole::Item && self.at_indicator(b'-');
        self.is_first_on_line() && self.indent() <= indent && !is_level_sequence
    }

    /// The place of the token that the parser has reached from `from`.
    fn place(&self, from: usize, is_compact: bool) -> NodeStart {
        let (start, column) = (self.state.pos, self.column());
        if self.is_first_on_line() {
            NodeStart { start, column, may_open: true, tab: self.tab_in_indentation() }
        } else {
            NodeStart {
                start,
                column,
                may_open: is_compact,
                tab: memchr::memchr(b'\t', &self.text[from..start]).map(|at| self.origin + from + at),
            }
        }
    }

    fn node_content(&mut self, above: Properties, beside: Properties, place: NodeStart) -> Result<()> {
        let content = self.content(place)?;
        if let LineContent::Key(_) | LineContent::FlowKey = content {
            self.open_block(Kind::Mapping, above, place)?;
            return self.implicit_key(beside, content);
        }
        let properties = self.merged(above, beside)?;
        let scalar = match content {
            LineContent::Scalar(first_line) if first_line.kind == Kind::Plain => {
                self.rest_of_block_plain(first_line)?
            }
            LineContent::Scalar(scalar) => scalar,
            _ if matches!(self.peek(), b'|' | b'>') => self.block_scalar()?,
            _ => {
                self.emit_properties(properties);
                return self.open_flow();
            }
        };
        self.emit_with_properties(properties, scalar)
    }

    fn content(&mut self, place: NodeStart) -> Result<LineContent> {
        let line = self.state.line.start;
        let scalar = match self.peek() {
            b'[' | b'{' if place.may_open && self.flow_key_is_ahead() => return Ok(LineContent::FlowKey),
            b'[' | b'{' | b'|' | b'>' => return Ok(LineContent::Other),
            b':' if self.at_indicator(b':') => {
                RawEvent::new(Kind::Plain, Flags::empty(), self.state.pos, self.state.pos)
            }
            _ => self.flow_scalar_start()?,
        };
        if !self.finds_colon(false) {
            Ok(LineContent::Scalar(scalar))
        } else if self.state.line.start == line {
            Ok(LineContent::Key(scalar))
        } else {
            Err(self
                .error(scalar.start, "a key must be on one line; is this quote closed where it should be?"))
        }
    }

    fn rest_of_block_plain(&mut self, first_line: RawEvent) -> Result<RawEvent> {
        let scalar = self.rest_of_plain(first_line);
        if self.finds_colon(false) {
            let message = "`: ` inside a value that began on an earlier line; check this line's indentation, or quote the value";
            return Err(self
                .error(self.state.pos, message)
                .with_note(self.origin + scalar.start, "the value began here"));
        }
        Ok(scalar)
    }

    fn open_block(&mut self, kind: Kind, properties: Properties, place: NodeStart) -> Result<()> {
        if !place.may_open {
            let message = match self.peek() {
                _ if self.state.top.role == ChildRole::Root => {
                    "a block collection cannot start on the line of `---`"
                }
                b':' => COLON_IN_PLAIN,
                _ => "a block collection must start on its own line; quote the value if it is text",
            };
            return Err(self.error(self.state.pos, message));
        }
        if let Some(tab) = place.tab {
            return Err(tab_as_indentation(tab));
        }
        self.emit_properties(properties);
        let role = if kind == Kind::Sequence { ChildRole::Item } else { ChildRole::Key };
        self.open(
            RawEvent::new(kind, Flags::empty(), place.start, place.start),
            ParserFrame { role, indent: place.column, bracket: 0 },
        )
    }

    fn implicit_key(&mut self, properties: Properties, content: LineContent) -> Result<()> {
        self.state.top.role = ChildRole::Key;
        if let LineContent::Key(key) = content {
            self.emit_with_properties(properties, key)?;
            self.indicator(ChildRole::Value, Phase::Node);
            return Ok(());
        }
        self.emit_properties(properties);
        self.open_flow()
    }

    pub(super) fn colon_after_flow_key(&mut self) -> Result<()> {
        if !self.finds_colon(false) {
            return Err(self.error(self.state.pos, "expected `: ` after this key"));
        }
        self.indicator(ChildRole::Value, Phase::Node);
        Ok(())
    }

    /// After a node: starts the collection's next entry, or closes the collection.
    pub(super) fn next_block_entry(&mut self) -> Result<()> {
        self.skip_to_token();
        let ParserFrame { role, indent, .. } = self.state.top;
        let at_boundary = self.at_boundary();
        if !at_boundary {
            self.check_entry_alignment()?;
        }
        let is_aligned = !at_boundary && self.indent() == indent;
        match role {
            ChildRole::ExplicitKey if is_aligned && self.at_indicator(b':') => {
                self.indicator(ChildRole::Value, Phase::CompactNode)
            }
            ChildRole::ExplicitKey => {
                self.state.top.role = ChildRole::Value;
                self.emit_absent();
            }
            _ if !is_aligned => self.close_implicitly(),
            ChildRole::Item if self.at_indicator(b'-') => self.indicator(ChildRole::Item, Phase::CompactNode),
            ChildRole::Item if self.stack[self.state.depth - 1].indent == indent => self.close_implicitly(),
            ChildRole::Item => {
                return Err(self.error(self.state.pos, "expected `- ` before an item of this sequence"));
            }
            _ if self.at_indicator(b'?') => self.indicator(ChildRole::ExplicitKey, Phase::CompactNode),
            _ => return self.next_key(),
        }
        Ok(())
    }

    fn check_entry_alignment(&mut self) -> Result<()> {
        if !self.is_first_on_line() {
            return Err(match self.peek() {
                b':' => self.error(self.state.pos, "a key cannot start here; a `[…]` or `{…}` key must start its line and fit in 1,024 characters"),
                _ => self.trailing_content("the value; if it is part of the value, quote all of it"),
            });
        }
        if let Some(tab) = self.tab_in_indentation() {
            return Err(tab_as_indentation(tab));
        }
        if self.indent() > self.state.top.indent {
            return Err(self.error(self.state.pos, "bad indentation: this lines up with no entry above it"));
        }
        Ok(())
    }

    fn next_key(&mut self) -> Result<()> {
        let place = self.place(self.state.pos, false);
        if self.at_indicator(b'-') {
            return Err(
                self.error(place.start, "expected a key, found a sequence item; check the indentation")
            );
        }
        let properties = self.properties()?;
        let content = if ends_line(self.peek()) { LineContent::Other } else { self.content(place)? };
        match content {
            LineContent::Key(_) | LineContent::FlowKey => self.implicit_key(properties, content),
            _ => Err(self.error(place.start, "expected `key: value`, but there is no `: ` after a key here")),
        }
    }

    /// For a token that is first on its line. The line's start may have left the window.
    fn tab_in_indentation(&self) -> Option<usize> {
        let blanks_after_spaces = (self.column() - self.indent()) as usize;
        (blanks_after_spaces > 0).then(|| self.origin + self.state.pos - blanks_after_spaces)
    }
}

pub fn tab_as_indentation(offset: usize) -> Error {
    Error::at(offset, "a tab cannot be used as indentation; use spaces")
}
