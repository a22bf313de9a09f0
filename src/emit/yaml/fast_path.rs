//! The fast path for collections, and for short scalars that are written as they were read. A property
//! test holds its output equal to that of the general path.

use super::pending::Pending;
use super::{AFTER_EMPTY_LITERAL, CollectionStyle, WriterFrame, YamlPosition, YamlWriter};
use crate::document::{FastWriter, Offer, Short};
use crate::emit::pen::{Burst, Pen};
use crate::emit::{Mode, Style};
use crate::runtime::room::PushInRoom;
use crate::syntax::scalar::is_plainly_bare;
use crate::syntax::{Flags, Kind, Token};
use crate::text::Result;
use crate::text::scan::{Class, Scanner};

/// Stands for a `prefix_end` of `None`.
const NO_PREFIX: usize = AFTER_EMPTY_LITERAL - 1;

/// With `DROPS_QUOTES`, as under `-mdejson`, it writes a string without quotes where that is safe.
struct YamlFastWriter<'a, 'p, const RICH: bool, const DROPS_QUOTES: bool> {
    pen: Pen<'p>,
    style: &'a Style,
    top: WriterFrame,
    outer: &'a mut Vec<WriterFrame>,
    /// The writer's, or [`NO_PREFIX`].
    prefix_end: usize,
    pending: &'a mut Pending,
}

/// A scalar as it is to be written: the first `length` bytes of `text`.
#[derive(Clone, Copy)]
struct Spelling<'a> {
    text: &'a [u8; Burst::TEXT],
    length: usize,
    is_plain: bool,
}

impl<const RICH: bool> YamlWriter<'_, '_, RICH> {
    #[inline(always)]
    pub(super) fn write_fast(&mut self, nodes: impl Offer) -> Result<bool> {
        match (self.mode(), self.top.layout) {
            (Mode::Dejson, CollectionStyle::Block) => self.feed::<true>(nodes),
            (Mode::Dejson, _) => Ok(false),
            _ => self.feed::<false>(nodes),
        }
    }

    #[inline(always)]
    fn feed<const DROPS_QUOTES: bool>(&mut self, nodes: impl Offer) -> Result<bool> {
        let follows_bracket = |top: WriterFrame| top.is_first && top.layout != CollectionStyle::Block;
        let is_usual =
            matches!(self.top.position, YamlPosition::Item | YamlPosition::Key | YamlPosition::Value)
                && self.is_spaced == follows_bracket(self.top)
                && self.open_keys.is_empty();
        if !is_usual {
            return Ok(false);
        }
        self.canvas.out.flush_if_full()?;
        let Self { canvas, top, outer, prefix_end, is_spaced, pending, .. } = self;
        let style = canvas.style;
        Ok(canvas.out.with_pen(
            #[inline(always)]
            |pen| {
                let mut writer = YamlFastWriter::<RICH, DROPS_QUOTES> {
                    pen,
                    style,
                    top: *top,
                    outer,
                    prefix_end: prefix_end.unwrap_or(NO_PREFIX),
                    pending,
                };
                let is_done = nodes.feed(&mut writer);
                (*top, *prefix_end, *is_spaced) = (
                    writer.top,
                    Some(writer.prefix_end).filter(|&prefix_end| prefix_end != NO_PREFIX),
                    follows_bracket(writer.top),
                );
                (writer.pen, is_done)
            },
        ))
    }
}

impl<const RICH: bool, const DROPS_QUOTES: bool> YamlFastWriter<'_, '_, RICH, DROPS_QUOTES> {
    #[inline(always)]
    fn spelling<'t>(&self, scanner: impl Scanner, scalar: Short<'t>) -> Option<Spelling<'t>> {
        let Short { kind, length, flags, .. } = scalar;
        let as_read = Spelling { text: scalar.written(), length, is_plain: kind == Kind::Plain };
        if self.top.layout != CollectionStyle::Block {
            return (flags.contains(Flags::FLOW) || kind != Kind::Plain).then_some(as_read);
        }
        match kind {
            _ if !DROPS_QUOTES => Some(as_read),
            // A `$ref` starts so, and needs its quotes.
            Kind::DoubleQuoted if as_read.text[1] == b'#' => Some(as_read),
            Kind::DoubleQuoted => {
                let (text, length) = scalar.unquoted()?;
                is_plainly_bare(scanner, text, length).then_some(Spelling { text, length, is_plain: true })
            }
            _ => {
                let has_exponent =
                    as_read.text[0] <= b'9' && scanner.any_in(as_read.text, length, Class::of(b"eE"));
                (!has_exponent).then_some(as_read)
            }
        }
    }

    /// Starts a key or an item, and stores what `fill` adds.
    #[inline(always)]
    fn entry(&mut self, fill: impl FnOnce(Burst<'_>) -> Burst<'_>) -> Option<()> {
        let WriterFrame { layout, is_first, indent, .. } = self.top;
        if indent > Burst::MOST_INDENT {
            return None;
        }
        let prefix_end = self.prefix_end;
        self.pen.burst(
            #[inline(always)]
            |burst| {
                fill(match layout {
                    CollectionStyle::Block if prefix_end < indent => burst.spaces(indent - prefix_end),
                    CollectionStyle::Block => burst.new_line(indent),
                    CollectionStyle::Flow => burst.byte_if(!is_first, b',').new_line(indent),
                    CollectionStyle::OneLine => burst.byte_if(!is_first, b',').byte_if(!is_first, b' '),
                })
            },
        )?;
        (self.top.is_first, self.prefix_end) = (false, NO_PREFIX);
        Some(())
    }

    /// Stores what comes before an item's or a value's first token, and then what `fill` adds.
    #[inline(always)]
    fn token(&mut self, fill: impl FnOnce(Burst<'_>) -> Burst<'_>) -> Option<()> {
        if self.top.position == YamlPosition::Value {
            self.pen.burst(
                #[inline(always)]
                |burst| fill(burst.byte(b' ')),
            )?;
            self.prefix_end = NO_PREFIX;
            return Some(());
        }
        let has_dash = self.top.layout == CollectionStyle::Block;
        self.entry(
            #[inline(always)]
            |burst| fill(if has_dash { burst.byte(b'-').byte(b' ') } else { burst }),
        )
    }
}

impl<const RICH: bool, const DROPS_QUOTES: bool> FastWriter for YamlFastWriter<'_, '_, RICH, DROPS_QUOTES> {
    #[inline(always)]
    fn expects_key(&self) -> bool {
        self.top.position == YamlPosition::Key
    }

    #[inline(always)]
    fn key(&mut self, scanner: impl Scanner, scalar: Short<'_>) -> Option<()> {
        let Spelling { text, length, .. } = self.spelling(scanner, scalar)?;
        // At the margin, a key could pass for a document marker or a byte-order mark.
        if self.top.indent == 0 && matches!(text[0], b'-' | b'.' | 0xef) {
            return None;
        }
        self.entry(
            #[inline(always)]
            |burst| burst.text(text, length).byte(b':'),
        )?;
        self.top.position = YamlPosition::Value;
        Some(())
    }

    #[inline(always)]
    fn leaf(&mut self, scanner: impl Scanner, scalar: Short<'_>) -> Option<()> {
        let Spelling { text, length, is_plain } = self.spelling(scanner, scalar)?;
        let is_value = self.top.position == YamlPosition::Value;
        let column = if is_value { self.pen.column_bound() + 1 } else { self.top.indent + 2 };
        if column + length > self.style.width && is_plain && scanner.any_in(text, length, Class::of(b" ")) {
            return None;
        }
        self.token(
            #[inline(always)]
            |burst| burst.text(text, length),
        )?;
        self.top.position = if is_value { YamlPosition::Key } else { YamlPosition::Item };
        Some(())
    }

    #[inline(always)]
    fn open(&mut self, token: Token<'_>) -> Option<()> {
        if !self.outer.has_room() {
            return None;
        }
        let is_sequence = token.kind() == Kind::Sequence;
        let layout = self.top.inner_layout(self.style, token);
        if layout != CollectionStyle::Block {
            self.token(
                #[inline(always)]
                |burst| burst.byte(if is_sequence { b'[' } else { b'{' }),
            )?;
        } else if self.top.position == YamlPosition::Item {
            self.entry(
                #[inline(always)]
                |burst| burst.byte(b'-'),
            )?;
            self.prefix_end = self.top.indent + 1;
        }
        self.outer.push_in_room(self.top);
        self.top = self.top.inner(self.style, layout, is_sequence);
        if RICH {
            self.pending.open_bare();
        }
        Some(())
    }

    #[inline(always)]
    fn empty(&mut self, kind: Kind) -> Option<()> {
        self.token(
            #[inline(always)]
            |burst| burst.empty(kind),
        )?;
        self.top.position =
            if self.top.position == YamlPosition::Value { YamlPosition::Key } else { YamlPosition::Item };
        Some(())
    }

    #[inline(always)]
    fn close(&mut self) -> Option<()> {
        let mut parent = *self.outer.last()?;
        parent.position = match parent.position {
            _ if RICH && !self.pending.is_innermost_bare() => return None,
            YamlPosition::Value => YamlPosition::Key,
            YamlPosition::Item => YamlPosition::Item,
            _ => return None,
        };
        let WriterFrame { position, layout, closing_indent, .. } = self.top;
        if layout != CollectionStyle::Block {
            if closing_indent > Burst::MOST_INDENT || self.prefix_end != NO_PREFIX {
                return None;
            }
            self.pen.burst(
                #[inline(always)]
                |burst| {
                    let burst =
                        if layout == CollectionStyle::Flow { burst.new_line(closing_indent) } else { burst };
                    burst.byte(if position == YamlPosition::Item { b']' } else { b'}' })
                },
            )?;
        }
        self.top = parent;
        self.outer.pop();
        if RICH {
            self.pending.close_bare();
        }
        Some(())
    }
}
