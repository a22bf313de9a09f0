//! From nodes to JSON text. Each scalar is typed by the document's schema, and no number passes through a
//! float. Aliases and merge keys must have been expanded by the walk.

mod fast_path;
mod strings;

use strings::copy_string;

use super::Ink;
use super::paint::Canvas;
use crate::document::{Cut, Offer, Props, Visitor};
use crate::syntax::scalar::{ScalarSchema, TypedScalar, json_number_length};
use crate::syntax::{Flags, Header, Kind, Token};
use crate::text::{Code, Error, Result};

/// What the next node is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum JsonPosition {
    Root,
    FirstItem,
    Item,
    FirstKey,
    Key,
    Value,
}

pub struct JsonWriter<'a, 'w, const RICH: bool> {
    pub canvas: Canvas<'a, 'w, RICH>,
    header: &'a Header,
    is_oneline: bool,
    /// The depth of a collection that keeps the one line that it was written on.
    kept_line: Option<usize>,
    position: JsonPosition,
    /// The position that follows each open collection.
    outer: Vec<JsonPosition>,
    indent: usize,
    scratch: String,
}

impl<'a, 'w, const RICH: bool> JsonWriter<'a, 'w, RICH> {
    pub fn new(canvas: Canvas<'a, 'w, RICH>, header: &'a Header) -> Self {
        let is_oneline = canvas.style.mode.is_oneline();
        Self {
            canvas,
            header,
            is_oneline,
            kept_line: None,
            position: JsonPosition::Root,
            outer: Vec::with_capacity(64),
            indent: 0,
            scratch: String::new(),
        }
    }

    #[inline]
    fn start_entry(&mut self, is_first: bool) -> Result<()> {
        self.canvas.out.flush_if_full()?;
        if !is_first {
            self.canvas.put(Ink::Indicator, ",");
        }
        if !self.is_oneline {
            self.canvas.new_line(self.indent);
        } else if RICH && self.canvas.is_due_to_wrap() {
            self.canvas.new_line(0);
        } else if !is_first {
            self.canvas.space();
        }
        Ok(())
    }

    #[inline]
    fn start_item(&mut self) -> Result<()> {
        let is_first = std::mem::replace(&mut self.position, JsonPosition::Item) == JsonPosition::FirstItem;
        self.start_entry(is_first)
    }

    fn any_node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        match self.position {
            JsonPosition::Value => self.position = JsonPosition::Key,
            JsonPosition::Key | JsonPosition::FirstKey => {
                self.start_entry(self.position == JsonPosition::FirstKey)?;
                return self.key(token, props);
            }
            JsonPosition::Item | JsonPosition::FirstItem => self.start_item()?,
            JsonPosition::Root => {}
        }
        self.value(token, props)
    }

    #[inline]
    fn key(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        let may_be_merge = token.kind() == Kind::Plain && token.event.end - token.event.start == 2;
        if !token.kind().is_scalar() || may_be_merge {
            check_key(token, props)?;
        }
        self.string(token, Ink::Key);
        self.canvas.put(Ink::Indicator, ":");
        self.canvas.space();
        self.position = JsonPosition::Value;
        Ok(())
    }

    #[inline]
    fn value(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        let (start, end) = (token.event.start, token.event.end);
        match token.kind() {
            Kind::Sequence => self.open(token, "[", JsonPosition::FirstItem),
            Kind::Mapping => self.open(token, "{", JsonPosition::FirstKey),
            Kind::Alias => return Err(unexpanded("an alias")),
            _ if props.tag.is_some() => return self.typed(token, props.tag),
            Kind::Plain => match plain_type(self.header.schema, &token.source.as_bytes()[start..end]) {
                PlainType::Text => self.string(token, Ink::Quoted),
                PlainType::Json => self.canvas.put_span(Ink::Plain, token.source, start, end),
                PlainType::Unsure => return self.typed(token, None),
            },
            _ => self.string(token, Ink::Quoted),
        }
        Ok(())
    }

    fn typed(&mut self, token: Token<'_>, tag: Option<&str>) -> Result<()> {
        let (text, tag) = (token.text(), tag.map(|tag| self.header.resolve(tag)));
        match self.header.schema.read(token.kind() == Kind::Plain, &text, tag.as_deref())? {
            TypedScalar::Null => self.canvas.put(Ink::Plain, "null"),
            TypedScalar::Bool(truth) => self.canvas.put(Ink::Plain, if truth { "true" } else { "false" }),
            TypedScalar::Number(number) => self.canvas.put(Ink::Plain, &number.to_decimal()),
            TypedScalar::NonFinite(_) | TypedScalar::Text => self.string(token, Ink::Quoted),
        }
        Ok(())
    }

    fn string(&mut self, token: Token<'_>, ink: Ink) {
        if token.kind() == Kind::DoubleQuoted && !token.has(Flags::ENCODED) {
            self.canvas.put_quoted_span(ink, token.source, token.event.start, token.event.end);
        } else if RICH || !copy_string(self.canvas.out, token) {
            self.canvas.put(ink, "\"");
            self.canvas.put_escaped(ink, token.text_in(&mut self.scratch), true);
            self.canvas.put(ink, "\"");
        }
    }

    #[inline]
    fn open(&mut self, token: Token<'_>, bracket: &str, first: JsonPosition) {
        if self.canvas.style.keeps_flow_layout && !self.is_oneline && token.is_one_line_flow() {
            (self.is_oneline, self.kept_line) = (true, Some(self.outer.len()));
        }
        self.canvas.put(Ink::Indicator, bracket);
        self.outer.push(std::mem::replace(&mut self.position, first));
        self.indent += self.canvas.style.indent;
    }
}

enum PlainType {
    Text,
    /// JSON spells it the same way.
    Json,
    Unsure,
}

/// Types most plain scalars without the schema's full rules.
#[inline(always)]
fn plain_type(schema: ScalarSchema, plain: &[u8]) -> PlainType {
    match plain {
        [b':'..=u8::MAX, ..] if plain.len() > "false".len() && schema == ScalarSchema::Core => {
            PlainType::Text
        }
        b"true" | b"false" | b"null" => PlainType::Json,
        _ if schema != ScalarSchema::Core => PlainType::Unsure,
        [b'0'..=b'9' | b'-', ..] if json_number_length(plain) == Some(plain.len()) => PlainType::Json,
        // A quantity such as `30s` or `128Mi`.
        [b'0'..=b'9', .., b'g'..=b'z'] => PlainType::Text,
        [] | [b'+' | b'-' | b'.' | b'0'..=b'9' | b'~', ..] | [b'N' | b'T', _, _, _] | [b'F', _, _, _, _] => {
            PlainType::Unsure
        }
        _ => PlainType::Text,
    }
}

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
    Error::new(format!("JSON output must expand {what}, which needs the whole document"))
        .with_code(Code::NEEDS_TREE)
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
    fn has_fast_path(&self) -> bool {
        !RICH
    }

    #[inline(always)]
    fn offer(&mut self, nodes: impl Offer) -> Result<bool> {
        self.write_fast(nodes)
    }

    #[inline]
    fn close(&mut self) -> Result<()> {
        self.indent -= self.canvas.style.indent;
        if matches!(self.position, JsonPosition::Item | JsonPosition::Key) && !self.is_oneline {
            self.canvas.new_line(self.indent);
        }
        let is_sequence = matches!(self.position, JsonPosition::FirstItem | JsonPosition::Item);
        self.canvas.put(Ink::Indicator, if is_sequence { "]" } else { "}" });
        self.position = self.outer.pop().unwrap_or(JsonPosition::Root);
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
