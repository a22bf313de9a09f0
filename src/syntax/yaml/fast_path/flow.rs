//! The fast path for flow content as JSON has it, with plain scalars allowed too.

use super::{STARTS_PLAIN, YamlFastPath};
use crate::syntax::yaml::guess::UNKNOWN_BRACKET;
use crate::syntax::yaml::state::CurrentLine;
use crate::syntax::yaml::{ChildRole, ParserFrame, Phase};
use crate::syntax::{Flags, Kind, Sink};
use crate::text::scan::{Class, NOT_SPACE, Scanner, block_at};

const PLAIN_STOP: Class = Class::of(b":#,[]{}").or_controls();

/// A token's first byte.
#[derive(Clone, Copy)]
struct FlowLookahead {
    at: usize,
    byte: u8,
    /// Where its line starts, if it is the first there.
    line_start: Option<usize>,
}

impl<K: Sink, S: Scanner> YamlFastPath<'_, K, S> {
    /// Reads tokens until the outermost flow collection closes.
    #[inline(always)]
    pub(super) fn flow_content(&mut self) -> Option<()> {
        if self.state.pos == self.state.line.content {
            return None;
        }
        match (self.state.phase, self.state.top.role) {
            (Phase::FlowEntry, _) => {}
            (Phase::AfterNode | Phase::AfterDelimitedNode, ChildRole::FlowItem | ChildRole::FlowValue) => {
                self.end_entry(self.next_token(self.state.pos)?)?
            }
            _ => return None,
        }
        while self.state.phase == Phase::FlowEntry {
            if self.state.top.role == ChildRole::FlowItem
                && let Some(bracket) = self.plain_items()
            {
                self.end_entry(bracket)?;
                continue;
            }
            let next = self.next_token(self.state.pos)?;
            if matches!(next.byte, b']' | b'}') {
                self.end_entry(next)?;
            } else if self.state.top.role == ChildRole::FlowItem {
                self.flow_value(next)?;
            } else {
                let after_colon = self.flow_key(next)?;
                self.flow_value(self.next_token(after_colon)?)?;
            }
        }
        Some(())
    }

    /// Takes short plain items on one line, as in a row of numbers. Returns the bracket after them, if it gets there.
    #[inline(always)]
    fn plain_items(&mut self) -> Option<FlowLookahead> {
        let mut start = self.state.pos;
        loop {
            start += usize::from(self.byte(start)? == b' ');
            let block: &[u8; 33] = block_at(self.text, start)?;
            let [searched @ .., _] = block;
            if !(STARTS_PLAIN[usize::from(block[0])] | ((block[0] == b'-') & block[1].is_ascii_digit())) {
                return None;
            }
            let length = self.scanner.mask32(searched, PLAIN_STOP).trailing_zeros() as usize;
            let (end, stop) = (start + length, block[length]);
            if !matches!(stop, b',' | b']') || *block.get(length.wrapping_sub(1))? == b' ' {
                return None;
            }
            self.emit(Kind::Plain, Flags::FLOW, start, end)?;
            if stop == b']' {
                self.reach(end, Phase::AfterNode);
                return Some(FlowLookahead { at: end, byte: stop, line_start: None });
            }
            start = end + 1;
            self.reach(start, Phase::FlowEntry);
        }
    }

    #[inline(always)]
    fn next_token(&self, from: usize) -> Option<FlowLookahead> {
        let start = match *block_at(self.text, from)? {
            [byte @ b'!'..=u8::MAX, _] => return Some(FlowLookahead { at: from, byte, line_start: None }),
            [b' ', byte @ b'!'..=u8::MAX] => {
                return Some(FlowLookahead { at: from + 1, byte, line_start: None });
            }
            [b'\n', _] => from + 1,
            _ => match self.token_after(from)? {
                (at, byte @ b'!'..=u8::MAX) => return Some(FlowLookahead { at, byte, line_start: None }),
                (at, _) => self.after_break(at)?,
            },
        };
        let (at, byte) = self.find(start, NOT_SPACE)?;
        if byte <= b' ' || (at - start) as isize <= self.state.top.indent {
            return None;
        }
        Some(FlowLookahead { at, byte, line_start: Some(start) })
    }

    /// Moves to the line of a token that has been taken.
    #[inline(always)]
    fn follow(&mut self, taken: FlowLookahead) {
        if let Some(start) = taken.line_start {
            self.state.line = CurrentLine { start, indent: taken.at - start, content: taken.at };
        }
    }

    /// Takes the closing brackets and the comma after an entry.
    #[inline(always)]
    fn end_entry(&mut self, mut next: FlowLookahead) -> Option<()> {
        while next.byte != b',' {
            self.close_flow(next)?;
            match self.state.top.role {
                ChildRole::FlowItem | ChildRole::FlowValue => next = self.next_token(next.at + 1)?,
                role => return (!role.is_flow()).then_some(()),
            }
        }
        if self.state.top.role == ChildRole::FlowValue {
            self.state.top.role = ChildRole::FlowKey;
        }
        self.reach(next.at + 1, Phase::FlowEntry);
        self.follow(next);
        Some(())
    }

    #[inline(always)]
    fn close_flow(&mut self, next: FlowLookahead) -> Option<()> {
        let ParserFrame { role, bracket, .. } = self.state.top;
        if bracket == UNKNOWN_BRACKET || next.byte != if role == ChildRole::FlowItem { b']' } else { b'}' } {
            return None;
        }
        self.emit(Kind::End, Flags::FLOW, next.at, next.at + 1)?;
        self.state.pop(self.stack);
        self.reach(next.at + 1, Phase::AfterDelimitedNode);
        self.follow(next);
        Some(())
    }

    #[inline(always)]
    pub(super) fn open_flow(&mut self, at: usize, bracket: u8) -> Option<()> {
        let flags = match self.next_token(at + 1)?.byte {
            b'#' => return None,
            b']' | b'}' => Flags::FLOW | Flags::EMPTY,
            _ => Flags::FLOW,
        };
        let (kind, role) = if bracket == b'[' {
            (Kind::Sequence, ChildRole::FlowItem)
        } else {
            (Kind::Mapping, ChildRole::FlowKey)
        };
        let frame = ParserFrame { role, indent: self.state.top.indent, bracket: self.origin + at };
        self.open(kind, flags, at..at + 1, frame)?;
        self.reach(at + 1, Phase::FlowEntry);
        Some(())
    }

    /// The kind and end of a scalar. A plain one ends at the first byte that might end it.
    #[inline(always)]
    fn flow_scalar(&self, start: usize, first: u8) -> Option<(Kind, usize)> {
        if first != b':' && self.starts_plain(start, first)? {
            Some((Kind::Plain, self.before_spaces(self.find(start, PLAIN_STOP)?.0)))
        } else {
            self.quoted(start, first)
        }
    }

    /// Returns the offset after the key's colon.
    #[inline(always)]
    fn flow_key(&mut self, key: FlowLookahead) -> Option<usize> {
        let (kind, end) = self.flow_scalar(key.at, key.byte)?;
        if self.byte(end)? != b':' || (kind == Kind::Plain && self.byte(end + 1)? != b' ') {
            return None;
        }
        self.emit(kind, Flags::FLOW, key.at, end)?;
        self.state.top.role = ChildRole::FlowValue;
        self.reach(end + 1, Phase::Node);
        self.follow(key);
        Some(end + 1)
    }

    #[inline(always)]
    fn flow_value(&mut self, value: FlowLookahead) -> Option<()> {
        let FlowLookahead { at, byte, .. } = value;
        if matches!(byte, b'[' | b'{') {
            let may_be_key = self.state.top.role == ChildRole::FlowItem
                && at >= self.state.keyless_until
                && self.byte(at + 1)? != b'\n';
            if may_be_key {
                return None;
            }
            self.open_flow(at, byte)?;
            self.follow(value);
            return Some(());
        }
        let (kind, end) = self.flow_scalar(at, byte)?;
        let next = self.next_token(end)?;
        if !matches!(next.byte, b',' | b']' | b'}') {
            return None;
        }
        self.emit(kind, Flags::FLOW, at, end)?;
        self.reach(end, Phase::AfterNode);
        self.follow(value);
        self.end_entry(next)
    }
}
