//! The shortcut for collections, and for short scalars that at most need quotes. A property test holds
//! its output equal to that of the general path.

use super::{Glance, JsonWriter, Slot, glance};
use crate::document::{Offer, Short, Shortcut};
use crate::emit::Style;
use crate::emit::escaping::MAY_NEED_ESCAPE;
use crate::emit::pen::{Burst, Pen};
use crate::error::Result;
use crate::parse::{Flags, Kind, Token};
use crate::room::PushInRoom;
use crate::scalar::{Schema, decimal_length};
use crate::scan::Scanner;

struct Quick<'a, 'p, const IS_ONELINE: bool> {
    pen: Pen<'p>,
    style: &'a Style,
    schema: Schema,
    slot: Slot,
    outer: &'a mut Vec<Slot>,
    indent: usize,
}

impl<const RICH: bool> JsonWriter<'_, '_, RICH> {
    #[inline(always)]
    pub(super) fn write_quickly(&mut self, nodes: impl Offer) -> Result<bool> {
        if self.is_oneline { self.feed::<true>(nodes) } else { self.feed::<false>(nodes) }
    }

    #[inline(always)]
    fn feed<const IS_ONELINE: bool>(&mut self, nodes: impl Offer) -> Result<bool> {
        self.canvas.out.flush_if_full()?;
        let (style, schema) = (self.canvas.style, self.header.schema);
        let Self { canvas, slot, outer, indent, .. } = self;
        Ok(canvas.out.with_pen(
            #[inline(always)]
            |pen| {
                let (start, margin) = (pen.len, pen.margin);
                let mut quick =
                    Quick::<IS_ONELINE> { pen, style, schema, slot: *slot, outer, indent: *indent };
                let is_done = nodes.feed(&mut quick);
                (*slot, *indent) = (quick.slot, quick.indent);
                // For JSON it only matters that the line has text, so the loop need not follow the margin.
                quick.pen.margin = if quick.pen.len > start { quick.pen.len - 1 } else { margin };
                (quick.pen, is_done)
            },
        ))
    }
}

impl<const IS_ONELINE: bool> Quick<'_, '_, IS_ONELINE> {
    #[inline(always)]
    fn is_decimal(&self, scanner: impl Scanner, plain: Short<'_>) -> bool {
        let (halves, _) = plain.written().as_chunks();
        self.schema == Schema::Core && decimal_length(scanner, &halves[0]) == Some(plain.length)
    }

    /// Starts a key or an item, and stores what `fill` adds.
    #[inline(always)]
    fn entry(&mut self, has_comma: bool, fill: impl FnOnce(Burst<'_>) -> Burst<'_>) -> Option<()> {
        let indent = self.indent;
        if indent > Burst::MOST_INDENT {
            return None;
        }
        self.pen.burst(
            #[inline(always)]
            |burst| {
                let burst = burst.byte_if(has_comma, b',');
                fill(if IS_ONELINE { burst.byte_if(has_comma, b' ') } else { burst.new_line(indent) })
            },
        )
    }

    #[inline(always)]
    fn key_entry(&mut self, fill: impl FnOnce(Burst<'_>) -> Burst<'_>) -> Option<()> {
        self.entry(
            self.slot == Slot::Key,
            #[inline(always)]
            |burst| fill(burst).byte(b':').byte(b' '),
        )?;
        self.slot = Slot::Value;
        Some(())
    }

    /// Stores what comes before an item's or a value's first token, and then what `fill` adds.
    #[inline(always)]
    fn token(&mut self, fill: impl FnOnce(Burst<'_>) -> Burst<'_>) -> Option<()> {
        self.slot = match self.slot {
            Slot::Value => self.pen.burst(fill).and(Some(Slot::Key))?,
            Slot::Root => self.pen.burst(fill).and(Some(Slot::Root))?,
            slot => self.entry(slot == Slot::Item, fill).and(Some(Slot::Item))?,
        };
        Some(())
    }
}

/// A plain or single-quoted scalar between double quotes, if it needs no escapes.
#[inline(always)]
fn quoting(scanner: impl Scanner, scalar: Short<'_>) -> Option<impl FnOnce(Burst<'_>) -> Burst<'_>> {
    let (text, length) =
        if scalar.kind == Kind::Plain { (scalar.written(), scalar.length) } else { scalar.unquoted()? };
    if scanner.any_in(text, length, MAY_NEED_ESCAPE) {
        return None;
    }
    Some(as_fill(
        #[inline(always)]
        move |burst| burst.byte(b'"').text(text, length).byte(b'"'),
    ))
}

/// Tells the compiler that a closure works for a burst of any lifetime.
#[inline(always)]
fn as_fill<F: FnOnce(Burst<'_>) -> Burst<'_>>(fill: F) -> F {
    fill
}

impl<const IS_ONELINE: bool> Shortcut for Quick<'_, '_, IS_ONELINE> {
    #[inline(always)]
    fn expects_key(&self) -> bool {
        matches!(self.slot, Slot::FirstKey | Slot::Key)
    }

    #[inline(always)]
    fn key(&mut self, scanner: impl Scanner, scalar: Short<'_>) -> Option<()> {
        let (text, length) = (scalar.written(), scalar.length);
        match scalar.kind {
            Kind::DoubleQuoted => self.key_entry(
                #[inline(always)]
                |burst| burst.text(text, length),
            ),
            _ if text[0] != b'<' => self.key_entry(quoting(scanner, scalar)?),
            _ => None,
        }
    }

    #[inline(always)]
    fn leaf(&mut self, scanner: impl Scanner, scalar: Short<'_>) -> Option<()> {
        let (text, length) = (scalar.written(), scalar.length);
        let glance = match scalar.kind {
            Kind::DoubleQuoted => Glance::Json,
            Kind::Plain if scalar.flags.contains(Flags::JSON_WORD) => Glance::Json,
            Kind::Plain if text[0] <= b'9' && self.is_decimal(scanner, scalar) => Glance::Json,
            Kind::Plain => glance(self.schema, &text[..length]),
            _ => Glance::Text,
        };
        match glance {
            Glance::Json => self.token(
                #[inline(always)]
                |burst| burst.text(text, length),
            ),
            Glance::Text => self.token(quoting(scanner, scalar)?),
            Glance::Unsure => None,
        }
    }

    #[inline(always)]
    fn open(&mut self, token: Token<'_>) -> Option<()> {
        if self.style.keeps_flow_layout || !self.outer.has_room() {
            return None;
        }
        let (bracket, first) =
            if token.kind() == Kind::Sequence { (b'[', Slot::FirstItem) } else { (b'{', Slot::FirstKey) };
        self.token(
            #[inline(always)]
            |burst| burst.byte(bracket),
        )?;
        self.outer.push_in_room(std::mem::replace(&mut self.slot, first));
        self.indent += self.style.indent;
        Some(())
    }

    #[inline(always)]
    fn empty(&mut self, kind: Kind) -> Option<()> {
        self.token(
            #[inline(always)]
            |burst| burst.empty(kind),
        )
    }

    #[inline(always)]
    fn close(&mut self) -> Option<()> {
        let indent = self.indent - self.style.indent;
        if self.style.keeps_flow_layout || indent > Burst::MOST_INDENT {
            return None;
        }
        let has_own_line = matches!(self.slot, Slot::Item | Slot::Key) && !IS_ONELINE;
        let bracket = if self.expects_key() { b'}' } else { b']' };
        self.pen.burst(
            #[inline(always)]
            |burst| if has_own_line { burst.new_line(indent) } else { burst }.byte(bracket),
        )?;
        (self.slot, self.indent) = (self.outer.pop().unwrap_or(Slot::Root), indent);
        Some(())
    }
}
