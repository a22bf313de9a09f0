//! The fast path for collections, and for short scalars that at most need quotes. A property test holds
//! its output equal to that of the general path.

use super::{JsonPosition, JsonWriter, PlainType, plain_type};
use crate::document::{FastWriter, Offer, Short};
use crate::emit::Style;
use crate::emit::escaping::MAY_NEED_ESCAPE;
use crate::emit::pen::{Burst, Pen};
use crate::runtime::room::PushInRoom;
use crate::syntax::scalar::{ScalarSchema, decimal_length};
use crate::syntax::{Flags, Kind, Token};
use crate::text::Result;
use crate::text::scan::Scanner;

struct JsonFastWriter<'a, 'p, const IS_ONELINE: bool> {
    pen: Pen<'p>,
    style: &'a Style,
    schema: ScalarSchema,
    position: JsonPosition,
    outer: &'a mut Vec<JsonPosition>,
    indent: usize,
}

impl<const RICH: bool> JsonWriter<'_, '_, RICH> {
    #[inline(always)]
    pub(super) fn write_fast(&mut self, nodes: impl Offer) -> Result<bool> {
        if self.is_oneline { self.feed::<true>(nodes) } else { self.feed::<false>(nodes) }
    }

    #[inline(always)]
    fn feed<const IS_ONELINE: bool>(&mut self, nodes: impl Offer) -> Result<bool> {
        self.canvas.out.flush_if_full()?;
        let (style, schema) = (self.canvas.style, self.header.schema);
        let Self { canvas, position, outer, indent, .. } = self;
        Ok(canvas.out.with_pen(
            #[inline(always)]
            |pen| {
                let (start, margin) = (pen.len, pen.margin);
                let mut writer = JsonFastWriter::<IS_ONELINE> {
                    pen,
                    style,
                    schema,
                    position: *position,
                    outer,
                    indent: *indent,
                };
                let is_done = nodes.feed(&mut writer);
                (*position, *indent) = (writer.position, writer.indent);
                // For JSON it only matters that the line has text, so the loop need not follow the margin.
                writer.pen.margin = if writer.pen.len > start { writer.pen.len - 1 } else { margin };
                (writer.pen, is_done)
            },
        ))
    }
}

impl<const IS_ONELINE: bool> JsonFastWriter<'_, '_, IS_ONELINE> {
    #[inline(always)]
    fn is_decimal(&self, scanner: impl Scanner, plain: Short<'_>) -> bool {
        let (halves, _) = plain.written().as_chunks();
        self.schema == ScalarSchema::Core && decimal_length(scanner, &halves[0]) == Some(plain.length)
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
            self.position == JsonPosition::Key,
            #[inline(always)]
            |burst| fill(burst).byte(b':').byte(b' '),
        )?;
        self.position = JsonPosition::Value;
        Some(())
    }

    /// Stores what comes before an item's or a value's first token, and then what `fill` adds.
    #[inline(always)]
    fn token(&mut self, fill: impl FnOnce(Burst<'_>) -> Burst<'_>) -> Option<()> {
        self.position = match self.position {
            JsonPosition::Value => self.pen.burst(fill).and(Some(JsonPosition::Key))?,
            JsonPosition::Root => self.pen.burst(fill).and(Some(JsonPosition::Root))?,
            position => self.entry(position == JsonPosition::Item, fill).and(Some(JsonPosition::Item))?,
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

impl<const IS_ONELINE: bool> FastWriter for JsonFastWriter<'_, '_, IS_ONELINE> {
    #[inline(always)]
    fn expects_key(&self) -> bool {
        matches!(self.position, JsonPosition::FirstKey | JsonPosition::Key)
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
        let plain_type = match scalar.kind {
            Kind::DoubleQuoted => PlainType::Json,
            Kind::Plain if scalar.flags.contains(Flags::JSON_WORD) => PlainType::Json,
            Kind::Plain if text[0] <= b'9' && self.is_decimal(scanner, scalar) => PlainType::Json,
            Kind::Plain => plain_type(self.schema, &text[..length]),
            _ => PlainType::Text,
        };
        match plain_type {
            PlainType::Json => self.token(
                #[inline(always)]
                |burst| burst.text(text, length),
            ),
            PlainType::Text => self.token(quoting(scanner, scalar)?),
            PlainType::Unsure => None,
        }
    }

    #[inline(always)]
    fn open(&mut self, token: Token<'_>) -> Option<()> {
        if self.style.keeps_flow_layout || !self.outer.has_room() {
            return None;
        }
        let (bracket, first) = if token.kind() == Kind::Sequence {
            (b'[', JsonPosition::FirstItem)
        } else {
            (b'{', JsonPosition::FirstKey)
        };
        self.token(
            #[inline(always)]
            |burst| burst.byte(bracket),
        )?;
        self.outer.push_in_room(std::mem::replace(&mut self.position, first));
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
        let has_own_line = matches!(self.position, JsonPosition::Item | JsonPosition::Key) && !IS_ONELINE;
        let bracket = if self.expects_key() { b'}' } else { b']' };
        self.pen.burst(
            #[inline(always)]
            |burst| if has_own_line { burst.new_line(indent) } else { burst }.byte(bracket),
        )?;
        (self.position, self.indent) = (self.outer.pop().unwrap_or(JsonPosition::Root), indent);
        Some(())
    }
}
