//! The shortcut for nodes without labels that are written as they were read. A property test
//! holds its output equal to that of the general path.

use super::{Layout, Slot, YamlWriter};
use crate::document::Props;
use crate::emit::Mode;
use crate::emit::output::Burst;
use crate::error::Result;
use crate::parse::{Flags, Kind, Token};
use crate::scalar::is_plainly_bare;
use crate::scan::block_at;

impl<const RICH: bool> YamlWriter<'_, '_, RICH> {
    /// Returns whether the node was written.
    #[inline(always)]
    pub(super) fn quick_node(&mut self, token: Token<'_>) -> Result<bool> {
        if !token.kind().is_collection() {
            return self.quick_scalar(token);
        }
        match self.top.slot {
            Slot::Value => {}
            Slot::Item => self.start_item(&Props::NONE)?,
            _ => return Ok(false),
        }
        self.open(token, &Props::NONE);
        Ok(true)
    }

    #[inline(always)]
    fn quick_scalar(&mut self, token: Token<'_>) -> Result<bool> {
        let (mut kind, mut span) = (token.kind(), token.event.start..token.event.end);
        if token.event.flags.intersects(Flags::ENCODED | Flags::EXPLICIT) || (RICH && !self.pending.is_idle())
        {
            return Ok(false);
        }
        let is_unquoted = kind == Kind::DoubleQuoted
            && self.mode() == Mode::Dejson
            && self.top.layout == Layout::Block
            && is_plainly_bare(token.source.as_bytes(), span.start + 1..span.end - 1);
        if is_unquoted {
            (kind, span) = (Kind::Plain, span.start + 1..span.end - 1);
        }
        let length = span.end - span.start;
        let Some(text) = block_at(token.source.as_bytes(), span.start) else { return Ok(false) };
        if !(1..=Burst::TEXT).contains(&length) {
            return Ok(false);
        }
        let is_as_read = match kind {
            _ if is_unquoted => true,
            Kind::Plain if self.mode() == Mode::Dejson && text[0] <= b'9' => {
                !text[..length].iter().any(|byte| byte | 0x20 == b'e') && self.top.layout == Layout::Block
            }
            Kind::Plain => self.top.layout == Layout::Block || token.has(Flags::FLOW),
            _ => kind != Kind::Alias && self.mode() != Mode::Dejson,
        };
        if !is_as_read {
            return Ok(false);
        }

        let (indent, width) = (self.top.indent, self.canvas.style.width);
        if self.top.slot == Slot::Value {
            if self.canvas.out.column_bound() + 1 + length > width && kind == Kind::Plain {
                return Ok(false);
            }
            self.canvas.out.burst(|burst| burst.byte(b' ').text(text, length));
            (self.top.slot, self.lead) = (Slot::Key, None);
            return Ok(true);
        }
        if indent > Burst::MOST_INDENT || !self.open_keys.is_empty() {
            return Ok(false);
        }
        self.canvas.out.flush_if_full()?;
        match (self.top.slot, self.top.layout) {
            // At the margin, a key could pass for a document marker or a byte-order mark.
            (Slot::Key, Layout::Block) if indent > 0 || !matches!(text[0], b'-' | b'.' | 0xef) => {
                if self.lead.is_none() {
                    self.canvas.out.burst(|burst| burst.new_line(indent).text(text, length).byte(b':'));
                } else {
                    self.go_to(indent);
                    self.canvas.out.burst(|burst| burst.text(text, length).byte(b':'));
                }
                self.top.slot = Slot::Value;
            }
            (Slot::Item, Layout::Block) if indent + 2 + length <= width => {
                self.go_to(indent);
                self.canvas.out.burst(|burst| burst.byte(b'-').byte(b' ').text(text, length));
            }
            (slot @ (Slot::Key | Slot::Item), Layout::Flow) if indent + length <= width => {
                let (has_comma, is_key) = (!self.top.is_first, slot == Slot::Key);
                self.canvas.out.burst(|burst| {
                    burst.byte_if(has_comma, b',').new_line(indent).text(text, length).byte_if(is_key, b':')
                });
                self.top.slot = if is_key { Slot::Value } else { slot };
            }
            _ => return Ok(false),
        }
        (self.top.is_first, self.lead, self.is_spaced) = (false, None, false);
        Ok(true)
    }
}
