//! The shortcut for nodes without labels that are written as they were read. A property test
//! holds its output equal to that of the general path.

use super::{Layout, Slot, YamlWriter};
use crate::document::Props;
use crate::emit::Mode;
use crate::emit::output::Burst;
use crate::error::Result;
use crate::parse::{Flags, Kind, Token};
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
        let (top, kind, length) = (self.top, token.kind(), token.event.end - token.event.start);
        let is_as_read = match kind {
            Kind::Plain => top.layout == Layout::Block || token.has(Flags::FLOW),
            Kind::SingleQuoted | Kind::DoubleQuoted => self.mode() != Mode::Dejson,
            _ => false,
        };
        let Some(text) = block_at::<{ Burst::TEXT }>(token.source.as_bytes(), token.event.start) else {
            return Ok(false);
        };
        let is_special = token.event.flags.intersects(Flags::ENCODED | Flags::EXPLICIT)
            || matches!(text[0], b'-' | b'.' | b'?');
        if !is_as_read || is_special || !(1..=text.len()).contains(&length) || text[length - 1] == b':' {
            return Ok(false);
        }
        let width = if kind == Kind::Plain { self.canvas.style.width } else { usize::MAX };

        if top.slot == Slot::Value {
            if self.canvas.out.column_bound() + 1 + length > width {
                return Ok(false);
            }
            self.canvas.out.burst(|burst| burst.byte(b' ').text(text, length));
            (self.top.slot, self.lead) = (Slot::Key, None);
            return Ok(true);
        }
        let is_key = top.slot == Slot::Key;
        let fits = is_key || (top.slot == Slot::Item && top.indent + 2 + length <= width);
        if !fits || top.layout == Layout::OneLine || top.indent > Burst::MOST_INDENT {
            return Ok(false);
        }
        if self.open_keys.is_empty() {
            self.canvas.out.flush_if_full()?;
        }
        if self.lead.is_some() {
            self.go_to(top.indent);
        } else {
            let has_comma = top.layout == Layout::Flow && !top.is_first;
            self.canvas.out.burst(|burst| burst.byte_if(has_comma, b',').new_line(top.indent));
        }
        let has_dash = !is_key && top.layout == Layout::Block;
        self.canvas.out.burst(|burst| {
            burst.byte_if(has_dash, b'-').byte_if(has_dash, b' ').text(text, length).byte_if(is_key, b':')
        });
        self.top.is_first = false;
        self.top.slot = if is_key { Slot::Value } else { Slot::Item };
        (self.lead, self.is_spaced) = (None, false);
        Ok(true)
    }
}
