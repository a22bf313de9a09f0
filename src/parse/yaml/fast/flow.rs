//! The shortcut for flow content as JSON has it, with plain scalars allowed too.

use super::{DECLINED, Fast, Stop};
use crate::parse::yaml::cursor::Line;
use crate::parse::yaml::{Frame, Phase, Role};
use crate::parse::{Flags, Kind, Sink};
use crate::scan::{Class, NOT_SPACE, Scanner};

const PLAIN_STOP: Class = Class::of(b":#,[]{}").or_controls();

/// A token's first byte, and the line that it is on.
#[derive(Clone, Copy)]
struct Next {
    at: usize,
    byte: u8,
    line: Line,
}

impl<K: Sink, S: Scanner> Fast<'_, K, S> {
    /// Reads tokens until the outermost flow collection closes.
    #[inline(always)]
    pub(super) fn flow_content(&mut self) -> Result<(), Stop> {
        if self.state.pos == self.state.line.content {
            return Err(DECLINED);
        }
        loop {
            let Next { at, byte, line } = self.next_token(self.state.pos)?;
            let (phase, role) = (self.state.phase, self.state.top.role);
            let is_after_entry = matches!(phase, Phase::AfterNode | Phase::AfterDelimitedNode)
                && matches!(role, Role::FlowItem | Role::FlowValue);
            let is_value_due =
                matches!((phase, role), (Phase::FlowEntry, Role::FlowItem) | (Phase::Node, Role::FlowValue));
            match byte {
                b',' if is_after_entry => {
                    self.state.top.role = if role == Role::FlowItem { role } else { Role::FlowKey };
                    self.reach(at + 1, Phase::FlowEntry);
                }
                b']' | b'}'
                    if (is_after_entry || phase == Phase::FlowEntry)
                        && (byte == b']') == (role == Role::FlowItem) =>
                {
                    self.emit(Kind::End, Flags::FLOW, at, at + 1)?;
                    self.state.pop(self.stack);
                    self.reach(at + 1, Phase::AfterDelimitedNode);
                }
                b'[' | b'{' if is_value_due => {
                    let may_be_key = role == Role::FlowItem
                        && at >= self.state.keyless_until
                        && self.byte(at + 1)? != b'\n';
                    if may_be_key {
                        return Err(DECLINED);
                    }
                    self.open_flow(at, byte)?;
                }
                _ if is_value_due => self.flow_value(at, byte)?,
                _ if phase == Phase::FlowEntry => self.flow_key(at, byte)?,
                _ => return Err(DECLINED),
            }
            self.state.line = line;
            if !self.state.top.role.is_flow() {
                return Ok(());
            }
        }
    }

    #[inline(always)]
    fn next_token(&self, from: usize) -> Result<Next, Stop> {
        let (at, byte) = self.token_after(from)?;
        if byte > b' ' {
            return Ok(Next { at, byte, line: self.state.line });
        }
        let start = self.after_break(at)?;
        let at = self.scanner.find(self.text, start, NOT_SPACE);
        let (byte, indent) = (self.byte(at)?, at - start);
        if byte <= b' ' || indent as isize <= self.state.top.indent {
            return Err(DECLINED);
        }
        Ok(Next { at, byte, line: Line { start, indent, content: at } })
    }

    #[inline(always)]
    pub(super) fn open_flow(&mut self, at: usize, bracket: u8) -> Result<(), Stop> {
        let flags = match self.next_token(at + 1)?.byte {
            b'#' => return Err(DECLINED),
            b']' | b'}' => Flags::FLOW | Flags::EMPTY,
            _ => Flags::FLOW,
        };
        let (kind, role) =
            if bracket == b'[' { (Kind::Sequence, Role::FlowItem) } else { (Kind::Mapping, Role::FlowKey) };
        let frame = Frame { role, indent: self.state.top.indent, bracket: self.origin + at };
        self.open(kind, flags, at..at + 1, frame)?;
        self.reach(at + 1, Phase::FlowEntry);
        Ok(())
    }

    /// The kind and end of a scalar. A plain one ends at the first byte that might end it.
    #[inline(always)]
    fn flow_scalar(&self, start: usize, first: u8) -> Result<(Kind, usize), Stop> {
        if first != b':' && self.starts_plain(start, first)? {
            Ok((Kind::Plain, self.before_spaces(self.scanner.find(self.text, start, PLAIN_STOP))))
        } else {
            self.quoted(start, first)
        }
    }

    #[inline(always)]
    fn flow_key(&mut self, start: usize, first: u8) -> Result<(), Stop> {
        let (kind, end) = self.flow_scalar(start, first)?;
        if self.byte(end)? != b':' || (kind == Kind::Plain && self.byte(end + 1)? != b' ') {
            return Err(DECLINED);
        }
        self.emit(kind, Flags::FLOW, start, end)?;
        self.state.top.role = Role::FlowValue;
        self.reach(end + 1, Phase::Node);
        Ok(())
    }

    #[inline(always)]
    fn flow_value(&mut self, start: usize, first: u8) -> Result<(), Stop> {
        let (kind, end) = self.flow_scalar(start, first)?;
        if !matches!(self.next_token(end)?.byte, b',' | b']' | b'}') {
            return Err(DECLINED);
        }
        self.emit(kind, Flags::FLOW, start, end)?;
        self.reach(end, Phase::AfterNode);
        Ok(())
    }
}
