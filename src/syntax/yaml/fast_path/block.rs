//! The fast path for lines of the form `- key: value # comment`, with any part left out.

use std::convert::Infallible;
use std::ops::Range;

use super::content_lines::ContentLine;
use super::{YamlFastPath, all_but};
use crate::syntax::yaml::{ChildRole, ParserFrame, Phase};
use crate::syntax::{Flags, Kind, RawEvent, Sink};
use crate::text::scan::{Class, Scanner, block_at};

pub const PLAIN_STOP: Class = Class::of(b":#").or_controls();

const COLON_OR_BREAK: Class = Class::of(b":\n\r");

/// Whether a value that starts with a byte can only be a scalar on this line.
const STARTS_SCALAR: [bool; 256] = all_but(b"#[{|>!");

#[derive(Clone, Copy)]
struct ScannedScalar {
    kind: Kind,
    start: usize,
    end: usize,
    /// The `:` after a key, or where the rest of the line starts.
    stop: usize,
    is_key: bool,
}

impl<K: Sink, S: Scanner> YamlFastPath<'_, K, S> {
    /// Reads lines until one is declined or leaves a flow collection open.
    #[inline(always)]
    pub(super) fn block_lines(&mut self) -> Option<Infallible> {
        if !matches!(self.state.top.role, ChildRole::Value | ChildRole::Item) {
            return None;
        }
        let is_at_content = self.state.pos == self.state.line.content;
        let start = if is_at_content { self.state.line.start } else { self.after_break(self.state.pos)? };
        let mut line = self.line_from(start)?;
        loop {
            line = self.entry(line)?;
        }
    }

    /// Reads one line, and returns the next line.
    #[inline(always)]
    fn entry(&mut self, line: ContentLine) -> Option<ContentLine> {
        if let Some(key) = self.plain_key(line) {
            self.enter(ChildRole::Value, line)?;
            self.key(line, Kind::Plain, line.content..key.colon(), key.colon())?;
            if let Some(next) = self.plain_value(key) {
                return Some(next);
            }
        } else if line.first == b'-' && self.byte(line.content + 1)? <= b' ' {
            self.enter(ChildRole::Item, line)?;
            self.state.line = line.to_current();
            self.reach(line.content + 1, Phase::CompactNode);
            let (start, first) = self.token_after_indicator(line.content)?;
            match first {
                ..=b' ' | b'#' => return self.line_after(start),
                b'!' => return self.tagged_scalar(start),
                _ => {}
            }
            // With no colon on its line, the sequence cannot be a key.
            if first == b'['
                && let (end, b'\n' | b'\r') = self.find(start, COLON_OR_BREAK)?
            {
                self.state.keyless_until = end;
                return self.open_flow(start, first).and(None);
            }
            let scalar = self.scalar(line.start, start, first)?;
            if !scalar.is_key {
                return self.last_scalar(scalar);
            }
            let frame =
                ParserFrame { role: ChildRole::Value, indent: (start - line.start) as isize, bracket: 0 };
            self.open(Kind::Mapping, Flags::empty(), start..start, frame)?;
            self.key(line, scalar.kind, start..scalar.end, scalar.stop)?;
        } else {
            let key = self.scalar(line.content, line.content, line.first).filter(|key| key.is_key)?;
            self.enter(ChildRole::Value, line)?;
            self.key(line, key.kind, key.start..key.end, key.stop)?;
        }
        self.value()
    }

    /// Emits a key, and moves past its colon.
    #[inline(always)]
    fn key(&mut self, line: ContentLine, kind: Kind, span: Range<usize>, colon: usize) -> Option<()> {
        self.emit(kind, Flags::empty(), span.start, span.end)?;
        self.state.line = line.to_current();
        self.reach(colon + 1, Phase::Node);
        Some(())
    }

    /// Reads the rest of a line after its key.
    #[inline(always)]
    fn value(&mut self) -> Option<ContentLine> {
        match self.token_after_indicator(self.state.pos - 1)? {
            (start, first) if STARTS_SCALAR[usize::from(first)] => {
                self.last_scalar(self.scalar(start, start, first).filter(|value| !value.is_key)?)
            }
            (start, bracket @ (b'[' | b'{')) => self.open_flow(start, bracket).and(None),
            (start, b'|' | b'>') => self.block_scalar(start),
            (start, b'!') => self.tagged_scalar(start),
            (start, _) => self.line_after(start),
        }
    }

    /// The scalar at `start`. The search for its end may begin earlier, at `from`, if no stop lies between.
    #[inline(always)]
    fn scalar(&self, mut from: usize, start: usize, first: u8) -> Option<ScannedScalar> {
        if !self.starts_plain(start, first)? {
            let (kind, end) = self.quoted(start, first)?;
            let is_key = self.byte(end)? == b':' && self.byte(end + 1)? <= b' ';
            return Some(ScannedScalar { kind, start, end, stop: end, is_key });
        }
        loop {
            // The bytes on both sides of a stop are wanted too.
            let block: &[u8; 67] = block_at(self.text, from.wrapping_sub(1))?;
            let [_, searched @ .., _, _] = block;
            let at = self.scanner.mask64(searched, PLAIN_STOP).trailing_zeros() as usize;
            let (stop, before, byte) = (from + at, block[at], block[at + 1]);
            let is_key = byte == b':' && block[at + 2] <= b' ';
            if is_key || byte < b' ' || (byte == b'#' && before == b' ') {
                let end = if before == b' ' { self.before_spaces(stop) } else { stop };
                return Some(ScannedScalar { kind: Kind::Plain, start, end, stop, is_key });
            }
            from = stop + 1;
        }
    }

    /// Reads a value such as `!Ref name` that ends its line.
    #[inline(always)]
    fn tagged_scalar(&mut self, sign: usize) -> Option<ContentLine> {
        let name = self.text.get(sign + 1..)?.iter().take_while(|byte| byte.is_ascii_alphanumeric());
        let tag = sign..sign + 1 + name.count();
        let [b' ', first] = *block_at(self.text, tag.end)? else { return None };
        let value = self.scalar(tag.end + 1, tag.end + 1, first).filter(|value| !value.is_key)?;
        let next = self.line_after(value.stop).filter(|next| next.column() <= self.state.top.indent)?;
        self.sink.offer_tagged(tag, RawEvent::new(value.kind, Flags::empty(), value.start, value.end))?;
        self.reach(value.end, Phase::AfterNode);
        Some(next)
    }

    #[inline(always)]
    fn token_after_indicator(&self, indicator: usize) -> Option<(usize, u8)> {
        match *block_at(self.text, indicator + 1)? {
            [b' ', first @ b'!'..=u8::MAX] => Some((indicator + 2, first)),
            _ => self.token_after(indicator + 1),
        }
    }

    /// The first byte from `at` on that is no space.
    #[inline(always)]
    pub(super) fn token_after(&self, mut at: usize) -> Option<(usize, u8)> {
        loop {
            match self.byte(at)? {
                b' ' => at += 1,
                byte => return Some((at, byte)),
            }
        }
    }

    #[inline(always)]
    fn last_scalar(&mut self, value: ScannedScalar) -> Option<ContentLine> {
        self.finish_line(value.kind, value.start..value.end, self.line_after(value.stop)?)
    }

    /// Emits a value, if the `next` line shows that it does not go on there.
    #[inline(always)]
    pub(super) fn finish_line(
        &mut self,
        kind: Kind,
        span: Range<usize>,
        next: ContentLine,
    ) -> Option<ContentLine> {
        if next.column() > self.state.top.indent {
            return None;
        }
        self.emit(kind, Flags::empty(), span.start, span.end)?;
        self.reach(span.end, Phase::AfterNode);
        Some(next)
    }

    /// Opens or closes collections until an entry of `role` can start the line.
    #[inline(always)]
    fn enter(&mut self, role: ChildRole, line: ContentLine) -> Option<()> {
        let (top, start, column) = (self.state.top, line.content, line.column());
        if matches!(self.state.phase, Phase::Node | Phase::CompactNode) {
            if column > top.indent
                || (column == top.indent && role == ChildRole::Item && top.role == ChildRole::Value)
            {
                let kind = if role == ChildRole::Item { Kind::Sequence } else { Kind::Mapping };
                return self.open(
                    kind,
                    Flags::empty(),
                    start..start,
                    ParserFrame { role, indent: column, bracket: 0 },
                );
            }
            self.emit(Kind::Plain, Flags::empty(), self.state.token_end, self.state.token_end)?;
            self.state.phase = Phase::AfterNode;
        }
        loop {
            let top = self.state.top;
            if top.indent == column && top.role == role {
                return Some(());
            }
            let is_level_sequence = top.role == ChildRole::Item
                && top.indent == column
                && self.stack[self.state.depth - 1].indent == column;
            let ends_here = is_level_sequence || (top.indent > column && top.role != ChildRole::ExplicitKey);
            if !ends_here || self.state.depth == 1 {
                return None;
            }
            self.emit(Kind::End, Flags::empty(), self.state.token_end, self.state.token_end)?;
            self.state.pop(self.stack);
        }
    }
}
