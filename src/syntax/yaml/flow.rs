//! From flow sequences and mappings to events.

use super::cursor::ends_line;
use super::properties::Properties;
use super::{ChildRole, ParserFrame, Phase, YamlStep};
use crate::syntax::{Flags, FlowIndentation, Kind, RawEvent};
use crate::text::{Error, Result};

impl YamlStep<'_> {
    pub(super) fn open_flow(&mut self) -> Result<()> {
        let (start, line) = (self.state.pos, self.state.line);
        let (kind, role) = if self.peek() == b'[' {
            (Kind::Sequence, ChildRole::FlowItem)
        } else {
            (Kind::Mapping, ChildRole::FlowKey)
        };
        self.state.pos += 1;
        self.skip_to_token();
        let flags = if matches!(self.peek(), b']' | b'}') { Flags::FLOW | Flags::EMPTY } else { Flags::FLOW };
        (self.state.pos, self.state.line) = (start + 1, line);

        let frame = ParserFrame { role, indent: self.state.top.indent, bracket: self.origin + start };
        self.open(RawEvent::new(kind, flags, start, start + 1), frame)?;
        self.state.phase = Phase::FlowEntry;
        Ok(())
    }

    pub(super) fn flow_step(&mut self) -> Result<()> {
        self.skip_to_flow_token()?;
        let byte = self.peek();
        match (self.state.phase, self.state.top.role) {
            (Phase::Node | Phase::ExplicitFlowKey, _) => self.flow_node(false)?,
            (Phase::FlowEntry, _) => self.flow_entry()?,
            (phase, role @ (ChildRole::FlowKey | ChildRole::PairKey)) => {
                let value =
                    if role == ChildRole::FlowKey { ChildRole::FlowValue } else { ChildRole::PairValue };
                if self.at_indicator(b':') || (byte == b':' && phase == Phase::AfterDelimitedNode) {
                    self.indicator(value, Phase::Node);
                } else {
                    self.state.top.role = value;
                    self.emit_absent();
                }
            }
            (_, ChildRole::PairValue) => self.close_implicitly(),
            (_, ChildRole::FlowItem) if byte == b',' => self.indicator(ChildRole::FlowItem, Phase::FlowEntry),
            (_, _) if byte == b',' => self.indicator(ChildRole::FlowKey, Phase::FlowEntry),
            _ => self.close_flow()?,
        }
        Ok(())
    }

    /// The brackets of the innermost flow collection.
    fn brackets(&self) -> (char, char) {
        if matches!(self.state.top.role, ChildRole::FlowKey | ChildRole::FlowValue) {
            ('{', '}')
        } else {
            ('[', ']')
        }
    }

    fn skip_to_flow_token(&mut self) -> Result<()> {
        self.skip_to_token();
        let ParserFrame { bracket, indent, .. } = self.state.top;
        if self.at_boundary() {
            return Err(Error::at(bracket, format!("this `{}` is never closed", self.brackets().0)));
        }
        if !self.is_first_on_line() || self.is_indented_for_flow() {
            return Ok(());
        }
        let is_lenient = self.dialect.flow_indentation == FlowIndentation::ClosingUnderParent;
        if is_lenient && self.indent() == indent && matches!(self.peek(), b']' | b'}') {
            return Ok(());
        }
        Err(self.under_indented(bracket, &format!("`{}`", self.brackets().0)))
    }

    fn close_flow(&mut self) -> Result<()> {
        let (at, (opener, closer)) = (self.state.pos, self.brackets());
        if self.peek() == b'#' {
            return Err(self.trailing_content("the token before it"));
        }
        if self.has_at(at, b"//") || self.has_at(at, b"/*") {
            return Err(self.error(at, "JSON does not allow comments, and in YAML they start with `#`"));
        }
        if char::from(self.peek()) != closer {
            let error = self.error(at, format!("expected `,` or `{closer}`, found {}", self.found()));
            return Err(error.with_note(self.state.top.bracket, format!("the `{opener}` is here")));
        }
        self.emit(RawEvent::new(Kind::End, Flags::FLOW, at, at + 1));
        self.state.pop(self.stack);
        self.indicator(self.state.top.role, Phase::AfterDelimitedNode);
        Ok(())
    }

    fn flow_entry(&mut self) -> Result<()> {
        let in_sequence = self.state.top.role == ChildRole::FlowItem;
        match self.peek() {
            b']' | b'}' => self.close_flow(),
            b',' => Err(self.error(self.state.pos, "expected an entry before this `,`")),
            b'?' if self.at_indicator(b'?') => {
                if in_sequence {
                    self.open_pair(self.state.pos)?;
                }
                self.indicator(self.state.top.role, Phase::ExplicitFlowKey);
                Ok(())
            }
            _ => self.flow_node(in_sequence),
        }
    }

    fn open_pair(&mut self, start: usize) -> Result<()> {
        let event = RawEvent::new(Kind::Mapping, Flags::BRACELESS, start, start);
        self.open(event, ParserFrame { role: ChildRole::PairKey, ..self.state.top })
    }

    /// Reads a node. An item of a sequence starts a pair if a `:` follows it on its line.
    fn flow_node(&mut self, is_item: bool) -> Result<()> {
        let (start, line) = (self.state.pos, self.state.line.start);
        let properties = self.flow_properties()?;
        if matches!(self.peek(), b'[' | b'{') {
            if is_item && self.state.line.start == line && self.flow_key_is_ahead() {
                self.open_pair(start)?;
            }
            self.emit_properties(properties);
            return self.open_flow();
        }

        let node = if matches!(self.peek(), b',' | b']' | b'}') || self.at_indicator(b':') {
            let is_bare_key = self.state.phase == Phase::FlowEntry && properties.start().is_none();
            let at = if is_bare_key { start } else { self.state.token_end };
            RawEvent::new(Kind::Plain, Flags::empty(), at, at)
        } else {
            let node = self.flow_scalar_start()?;
            if node.kind == Kind::Plain { self.rest_of_plain(node) } else { node }
        };
        let is_quoted = matches!(node.kind, Kind::SingleQuoted | Kind::DoubleQuoted);
        if is_item && self.state.line.start == line && self.finds_colon(is_quoted) {
            self.open_pair(start)?;
        }
        self.emit_with_properties(properties, node)
    }

    fn flow_properties(&mut self) -> Result<Properties> {
        let mut properties = self.properties()?;
        while ends_line(self.peek()) {
            self.skip_to_flow_token()?;
            let more = self.properties()?;
            properties = self.merged(properties, more)?;
        }
        Ok(properties)
    }
}
