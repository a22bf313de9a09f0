//! The shortcut for collections, and for short scalars that are written as they were read. A property
//! test holds its output equal to that of the general path.

use super::comments::Pending;
use super::{AFTER_EMPTY_LITERAL, Frame, Layout, Slot, YamlWriter};
use crate::document::{Offer, Short, Shortcut};
use crate::emit::pen::{Burst, Pen};
use crate::emit::{Mode, Style};
use crate::error::Result;
use crate::parse::{Flags, Kind, Token};
use crate::room::PushInRoom;
use crate::scalar::is_plainly_bare;
use crate::scan::{Class, Scanner};

/// No entry continues from it.
const NO_LEAD: usize = AFTER_EMPTY_LITERAL - 1;

/// With `ONLY_BLOCK` it declines flow collections, and so need not look at layouts.
struct Quick<'a, 'p, const RICH: bool, const DROPS_QUOTES: bool, const ONLY_BLOCK: bool> {
    pen: Pen<'p>,
    style: &'a Style,
    top: Frame,
    outer: &'a mut Vec<Frame>,
    /// The writer's, or [`NO_LEAD`].
    lead: usize,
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
    pub(super) fn write_quickly(&mut self, nodes: impl Offer) -> Result<bool> {
        match (self.mode(), self.top.layout) {
            (Mode::Dejson, Layout::Block) => self.feed::<true, true>(nodes),
            (Mode::Dejson, _) => Ok(false),
            (_, Layout::Block) => self.feed::<false, true>(nodes),
            _ => self.feed::<false, false>(nodes),
        }
    }

    #[inline(always)]
    fn feed<const DROPS_QUOTES: bool, const ONLY_BLOCK: bool>(&mut self, nodes: impl Offer) -> Result<bool> {
        let follows_bracket = |top: Frame| top.is_first && top.layout != Layout::Block;
        let is_usual = matches!(self.top.slot, Slot::Item | Slot::Key | Slot::Value)
            && self.is_spaced == follows_bracket(self.top)
            && self.open_keys.is_empty();
        if !is_usual {
            return Ok(false);
        }
        self.canvas.out.flush_if_full()?;
        let Self { canvas, top, outer, lead, is_spaced, pending, .. } = self;
        let style = canvas.style;
        Ok(canvas.out.with_pen(
            #[inline(always)]
            |pen| {
                let mut quick = Quick::<RICH, DROPS_QUOTES, ONLY_BLOCK> {
                    pen,
                    style,
                    top: top.narrowed::<ONLY_BLOCK>(),
                    outer,
                    lead: lead.unwrap_or(NO_LEAD),
                    pending,
                };
                let is_done = nodes.feed(&mut quick);
                (*top, *lead, *is_spaced) =
                    (quick.top, Some(quick.lead).filter(|&lead| lead != NO_LEAD), follows_bracket(quick.top));
                (quick.pen, is_done)
            },
        ))
    }
}

impl<const RICH: bool, const DROPS_QUOTES: bool, const ONLY_BLOCK: bool>
    Quick<'_, '_, RICH, DROPS_QUOTES, ONLY_BLOCK>
{
    #[inline(always)]
    fn spelling<'t>(&self, scanner: impl Scanner, scalar: Short<'t>) -> Option<Spelling<'t>> {
        let Short { kind, length, flags, .. } = scalar;
        let as_read = Spelling { text: scalar.written(), length, is_plain: kind == Kind::Plain };
        if self.top.layout != Layout::Block {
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
        let Frame { layout, is_first, indent, .. } = self.top;
        if indent > Burst::MOST_INDENT {
            return None;
        }
        let lead = self.lead;
        self.pen.burst(
            #[inline(always)]
            |burst| {
                fill(match layout {
                    Layout::Block if lead < indent => burst.spaces(indent - lead),
                    Layout::Block => burst.new_line(indent),
                    Layout::Flow => burst.byte_if(!is_first, b',').new_line(indent),
                    Layout::OneLine => burst.byte_if(!is_first, b',').byte_if(!is_first, b' '),
                })
            },
        )?;
        (self.top.is_first, self.lead) = (false, NO_LEAD);
        Some(())
    }

    /// Stores what comes before an item's or a value's first token, and then what `fill` adds.
    #[inline(always)]
    fn token(&mut self, fill: impl FnOnce(Burst<'_>) -> Burst<'_>) -> Option<()> {
        if self.top.slot == Slot::Value {
            self.pen.burst(
                #[inline(always)]
                |burst| fill(burst.byte(b' ')),
            )?;
            self.lead = NO_LEAD;
            return Some(());
        }
        let has_dash = self.top.layout == Layout::Block;
        self.entry(
            #[inline(always)]
            |burst| fill(if has_dash { burst.byte(b'-').byte(b' ') } else { burst }),
        )
    }
}

impl<const RICH: bool, const DROPS_QUOTES: bool, const ONLY_BLOCK: bool> Shortcut
    for Quick<'_, '_, RICH, DROPS_QUOTES, ONLY_BLOCK>
{
    #[inline(always)]
    fn expects_key(&self) -> bool {
        self.top.slot == Slot::Key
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
        self.top.slot = Slot::Value;
        Some(())
    }

    #[inline(always)]
    fn leaf(&mut self, scanner: impl Scanner, scalar: Short<'_>) -> Option<()> {
        let Spelling { text, length, is_plain } = self.spelling(scanner, scalar)?;
        let is_value = self.top.slot == Slot::Value;
        let column = if is_value { self.pen.column_bound() + 1 } else { self.top.indent + 2 };
        if column + length > self.style.width && is_plain && scanner.any_in(text, length, Class::of(b" ")) {
            return None;
        }
        self.token(
            #[inline(always)]
            |burst| burst.text(text, length),
        )?;
        self.top.slot = if is_value { Slot::Key } else { Slot::Item };
        Some(())
    }

    #[inline(always)]
    fn open(&mut self, token: Token<'_>) -> Option<()> {
        if !self.outer.has_room() {
            return None;
        }
        let is_sequence = token.kind() == Kind::Sequence;
        let is_surely_block = ONLY_BLOCK && !token.event.flags.intersects(Flags::FLOW | Flags::EMPTY);
        let layout = if is_surely_block { Layout::Block } else { self.top.inner_layout(self.style, token) };
        if ONLY_BLOCK && layout != Layout::Block {
            return None;
        }
        if layout != Layout::Block {
            self.token(
                #[inline(always)]
                |burst| burst.byte(if is_sequence { b'[' } else { b'{' }),
            )?;
        } else if self.top.slot == Slot::Item {
            self.entry(
                #[inline(always)]
                |burst| burst.byte(b'-'),
            )?;
            self.lead = self.top.indent + 1;
        }
        let frame = self.top.inner(self.style, layout, is_sequence);
        self.outer.push_in_room(self.top.narrowed::<ONLY_BLOCK>());
        self.top = frame.narrowed::<ONLY_BLOCK>();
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
        self.top.slot = if self.top.slot == Slot::Value { Slot::Key } else { Slot::Item };
        Some(())
    }

    #[inline(always)]
    fn close(&mut self) -> Option<()> {
        let mut parent = *self.outer.last()?;
        parent.slot = match parent.slot {
            _ if RICH && !self.pending.is_innermost_bare() => return None,
            Slot::Value => Slot::Key,
            Slot::Item => Slot::Item,
            _ => return None,
        };
        let Frame { slot, layout, closing_indent, .. } = self.top;
        if layout != Layout::Block {
            if closing_indent > Burst::MOST_INDENT || self.lead != NO_LEAD {
                return None;
            }
            self.pen.burst(
                #[inline(always)]
                |burst| {
                    let burst = if layout == Layout::Flow { burst.new_line(closing_indent) } else { burst };
                    burst.byte(if slot == Slot::Item { b']' } else { b'}' })
                },
            )?;
        }
        self.top = parent.narrowed::<ONLY_BLOCK>();
        self.outer.pop();
        if RICH {
            self.pending.close_bare();
        }
        Some(())
    }
}
