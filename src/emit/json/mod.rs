//! The JSON writer. It types each scalar by the document's schema and never passes a number through a
//! float. Aliases and merge keys must have been expanded by the walk that feeds it.

mod quick;
mod strings;

use strings::copy_string;

use super::Ink;
use super::paint::Canvas;
use crate::document::{Cut, Offer, Props, Visitor};
use crate::error::{Error, Result};
use crate::parse::{Flags, Header, Kind, Token};
use crate::scalar::{Schema, Value, json_number_length};

/// What the next node is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Slot {
    Root,
    FirstItem,
    Item,
    FirstKey,
    Key,
    Value,
}

/// The room that one writer leaves to the next, which in JSON Lines saves an allocation for each line.
#[derive(Default)]
pub struct Spare(Vec<Slot>);

pub struct JsonWriter<'a, 'w, const RICH: bool> {
    pub canvas: Canvas<'a, 'w, RICH>,
    header: &'a Header,
    is_oneline: bool,
    /// The depth of a collection that keeps the one line that it was written on.
    kept_line: Option<usize>,
    slot: Slot,
    /// The slot that follows each open collection.
    outer: Vec<Slot>,
    indent: usize,
    scratch: String,
}

impl<'a, 'w, const RICH: bool> JsonWriter<'a, 'w, RICH> {
    pub fn new(canvas: Canvas<'a, 'w, RICH>, header: &'a Header, Spare(mut outer): Spare) -> Self {
        outer.clear();
        // A tiny block may share its cache line with another thread's.
        outer.reserve(256);
        let is_oneline = canvas.style.mode.is_oneline();
        Self {
            canvas,
            header,
            is_oneline,
            kept_line: None,
            slot: Slot::Root,
            outer,
            indent: 0,
            scratch: String::new(),
        }
    }

    pub fn finish(self) -> Spare {
        Spare(self.outer)
    }

    #[inline(always)]
    fn start_entry(&mut self, is_first: bool) -> Result<()> {
        self.canvas.out.flush_if_full()?;
        if !is_first {
            self.canvas.put(Ink::Indicator, ",");
        }
        if !self.is_oneline {
            self.canvas.new_line(self.indent);
        } else if !is_first {
            self.canvas.space();
        }
        Ok(())
    }

    #[inline(always)]
    fn start_item(&mut self) -> Result<()> {
        let is_first = std::mem::replace(&mut self.slot, Slot::Item) == Slot::FirstItem;
        self.start_entry(is_first)
    }

    #[inline(never)]
    fn any_node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        match self.slot {
            Slot::Value => self.slot = Slot::Key,
            Slot::Key | Slot::FirstKey => {
                self.start_entry(self.slot == Slot::FirstKey)?;
                return self.key(token, props);
            }
            Slot::Item | Slot::FirstItem => self.start_item()?,
            Slot::Root => {}
        }
        self.value(token, props)
    }

    #[inline(always)]
    fn key(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        let may_be_merge = token.kind() == Kind::Plain && token.event.end - token.event.start == 2;
        if !token.kind().is_scalar() || may_be_merge {
            check_key(token, props)?;
        }
        self.string(token, Ink::Key);
        self.canvas.put(Ink::Indicator, ":");
        self.canvas.space();
        self.slot = Slot::Value;
        Ok(())
    }

    #[inline(always)]
    fn value(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        let (start, end) = (token.event.start, token.event.end);
        match token.kind() {
            Kind::Sequence => self.open(token, "[", Slot::FirstItem),
            Kind::Mapping => self.open(token, "{", Slot::FirstKey),
            Kind::Alias => return Err(unexpanded("an alias")),
            _ if props.tag.is_some() => return self.typed(token, props.tag),
            Kind::Plain => match glance(self.header.schema, &token.source.as_bytes()[start..end]) {
                Glance::Text => self.string(token, Ink::Quoted),
                Glance::Json => self.canvas.put_span(Ink::Plain, token.source, start, end),
                Glance::Unsure => return self.typed(token, None),
            },
            _ => self.string(token, Ink::Quoted),
        }
        Ok(())
    }

    #[inline(never)]
    fn typed(&mut self, token: Token<'_>, tag: Option<&str>) -> Result<()> {
        let (text, tag) = (token.text(), tag.map(|tag| self.header.resolve(tag)));
        match self.header.schema.read(token.kind() == Kind::Plain, &text, tag.as_deref())? {
            Value::Null => self.canvas.put(Ink::Plain, "null"),
            Value::Bool(truth) => self.canvas.put(Ink::Plain, if truth { "true" } else { "false" }),
            Value::Number(number) => self.canvas.put(Ink::Plain, &number.to_decimal()),
            Value::NonFinite(_) | Value::Text => self.string(token, Ink::Quoted),
        }
        Ok(())
    }

    #[inline(never)]
    fn string(&mut self, token: Token<'_>, ink: Ink) {
        if token.kind() == Kind::DoubleQuoted && !token.has(Flags::ENCODED) {
            self.canvas.put_quoted_span(ink, token.source, token.event.start, token.event.end);
        } else if RICH || !copy_string(self.canvas.out, token) {
            self.canvas.put(ink, "\"");
            self.canvas.put_escaped(ink, token.text_in(&mut self.scratch), true);
            self.canvas.put(ink, "\"");
        }
    }

    #[inline(always)]
    fn open(&mut self, token: Token<'_>, bracket: &str, first: Slot) {
        if self.canvas.style.keeps_flow_layout && !self.is_oneline && token.is_one_line_flow() {
            (self.is_oneline, self.kept_line) = (true, Some(self.outer.len()));
        }
        self.canvas.put(Ink::Indicator, bracket);
        self.outer.push(std::mem::replace(&mut self.slot, first));
        self.indent += self.canvas.style.indent;
    }
}

enum Glance {
    Text,
    /// JSON spells it the same way.
    Json,
    Unsure,
}

/// Types most plain scalars without the schema's full rules.
#[inline(always)]
fn glance(schema: Schema, plain: &[u8]) -> Glance {
    match plain {
        [b':'..=u8::MAX, ..] if plain.len() > "false".len() && schema == Schema::Core => Glance::Text,
        b"true" | b"false" | b"null" => Glance::Json,
        _ if schema != Schema::Core => Glance::Unsure,
        [b'0'..=b'9' | b'-', ..] if json_number_length(plain) == Some(plain.len()) => Glance::Json,
        // A quantity such as `30s` or `128Mi`.
        [b'0'..=b'9', .., b'g'..=b'z'] => Glance::Text,
        [] | [b'+' | b'-' | b'.' | b'0'..=b'9' | b'~', ..] | [b'N' | b'T', _, _, _] | [b'F', _, _, _, _] => {
            Glance::Unsure
        }
        _ => Glance::Text,
    }
}

#[inline(never)]
fn check_key(token: Token<'_>, props: &Props<'_>) -> Result<()> {
    match token.kind() {
        Kind::Alias => Err(unexpanded("an alias")),
        Kind::Mapping
            if token.source.as_bytes()[..token.event.start].ends_with(b"{") && token.has(Flags::FLOW) =>
        {
            Err(Error::new(
                "JSON cannot have a mapping as a key; if this is a template, quote it or render it first",
            ))
        }
        Kind::Sequence | Kind::Mapping => {
            Err(Error::new("JSON cannot have a mapping or a sequence as a key"))
        }
        _ if token.raw() == "<<" && props.tag.is_none() => Err(unexpanded("a merge key")),
        _ => Ok(()),
    }
}

#[cold]
fn unexpanded(what: &str) -> Error {
    Error::new(format!(
        "JSON output must expand {what}, which needs the whole document; leave out --streaming"
    ))
}

impl<const RICH: bool> Visitor for JsonWriter<'_, '_, RICH> {
    #[inline(always)]
    fn node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        if !RICH && props.tag.is_none() && self.offer(token)? { Ok(()) } else { self.any_node(token, props) }
    }

    #[inline(always)]
    fn declined_node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        self.any_node(token, props)
    }

    #[inline(always)]
    fn has_shortcut(&self) -> bool {
        !RICH
    }

    #[inline(always)]
    fn offer(&mut self, nodes: impl Offer) -> Result<bool> {
        self.write_quickly(nodes)
    }

    #[inline(always)]
    fn close(&mut self) -> Result<()> {
        self.indent -= self.canvas.style.indent;
        if matches!(self.slot, Slot::Item | Slot::Key) && !self.is_oneline {
            self.canvas.new_line(self.indent);
        }
        let is_sequence = matches!(self.slot, Slot::FirstItem | Slot::Item);
        self.canvas.put(Ink::Indicator, if is_sequence { "]" } else { "}" });
        self.slot = self.outer.pop().unwrap_or(Slot::Root);
        if self.kept_line == Some(self.outer.len()) {
            (self.is_oneline, self.kept_line) = (false, None);
        }
        self.canvas.out.flush_if_full()
    }

    fn cut(&mut self, cut: Cut) {
        self.canvas.out.cut(cut);
    }

    fn idle(&mut self) -> Result<()> {
        self.canvas.out.flush()
    }
}
