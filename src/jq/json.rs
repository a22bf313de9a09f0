//! From a value to JSON, byte for byte as jq prints it. `emit/json` has libfyaml's spacing and escapes instead.

use super::number::JqNumber;
use super::value::{InputNode, JqValue, ValueView};
use crate::document::{Data, NodeId};
use crate::emit::Output;
use crate::runtime::stack::deeper;
use crate::syntax::{Flags, Kind};
use crate::text::Result;
use crate::text::scan::{self, Class};

const NEEDS_ESCAPE: Class = Class::of(b"\"\\\x7f").or_controls();

#[derive(Clone, Default)]
pub struct JsonStyle {
    /// One level of indentation. Without it, a value is one line with no spaces.
    pub indent: Option<String>,
    pub colours: Option<Colours>,
    /// Whether characters outside ASCII are escaped.
    pub is_ascii: bool,
}

/// The parameters of a terminal's escape sequence, for each [`Tint`].
#[derive(Clone)]
pub struct Colours([String; 8]);

/// In the order of `JQ_COLORS`.
#[derive(Clone, Copy)]
enum Tint {
    Null,
    False,
    True,
    Number,
    String,
    Array,
    Object,
    Key,
}

impl Colours {
    /// jq's colours. A valid list such as `0;31:1;39` replaces as many of them as it has.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn new(list: &str) -> Self {
        let mut colours = ["0;90", "0;39", "0;39", "0;39", "0;32", "1;39", "1;39", "1;34"].map(str::to_owned);
        if list.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b';' | b':')) {
            colours
                .iter_mut()
                .zip(list.split_terminator(':'))
                .for_each(|(colour, own)| *colour = own.to_owned());
        }
        Self(colours)
    }
}

/// Writes a value without a line break after it.
pub fn write_json(out: &mut Output<'_>, value: &JqValue, style: &JsonStyle) -> Result<()> {
    ValueWriter { out, style, depth: 0 }.value(value)
}

pub fn compact(value: &JqValue) -> String {
    within_limit(value, usize::MAX)
}

/// At least the start of [`compact`], for a message.
pub fn preview(value: &JqValue) -> String {
    within_limit(value, 200)
}

fn within_limit(value: &JqValue, limit: usize) -> String {
    let mut out = Output::default();
    out.reset_with_limit(limit);
    // Only the limit can stop this, and what is written by then is enough.
    let _ = write_json(&mut out, value, &JsonStyle::default());
    out.into_string()
}

struct ValueWriter<'a, 'w> {
    out: &'a mut Output<'w>,
    style: &'a JsonStyle,
    depth: usize,
}

impl ValueWriter<'_, '_> {
    #[inline]
    fn painted(&mut self, tint: Tint, write: impl FnOnce(&mut Output<'_>)) {
        if let Some(Colours(colours)) = &self.style.colours {
            self.out.push(format!("\x1b[{}m", colours[tint as usize]).as_bytes());
        }
        write(self.out);
        if self.style.colours.is_some() {
            self.out.push(b"\x1b[0m");
        }
    }

    #[inline]
    fn punctuation(&mut self, tint: Tint, sign: u8) {
        self.painted(tint, |out| out.push(&[sign]));
    }

    #[inline]
    fn new_line(&mut self) {
        match &self.style.indent {
            None => {}
            Some(tab) if tab.starts_with('\t') => {
                self.out.push(format!("\n{}", tab.repeat(self.depth)).as_bytes())
            }
            Some(spaces) => self.out.new_line(self.depth * spaces.len()),
        }
    }

    #[inline]
    fn colon(&mut self) {
        self.punctuation(Tint::Object, b':');
        if self.style.indent.is_some() {
            self.out.push(b" ");
        }
    }

    #[inline]
    fn collection<M>(
        &mut self,
        brackets: &[u8; 2],
        members: impl Iterator<Item = M>,
        write: impl Fn(&mut Self, M) -> Result<()>,
    ) -> Result<()> {
        let (tint, mut is_empty) = (if brackets == b"[]" { Tint::Array } else { Tint::Object }, true);
        self.depth += 1;
        for member in members {
            self.punctuation(tint, if std::mem::take(&mut is_empty) { brackets[0] } else { b',' });
            self.new_line();
            self.out.flush_if_full()?;
            write(self, member)?;
        }
        self.depth -= 1;
        if is_empty {
            self.painted(tint, |out| out.push(brackets));
        } else {
            self.new_line();
            self.punctuation(tint, brackets[1]);
        }
        Ok(())
    }

    fn string(&mut self, tint: Tint, text: &str) {
        let write = if self.style.is_ascii { write_ascii } else { write_escaped };
        self.painted(tint, |out| {
            out.push(b"\"");
            write(out, text);
            out.push(b"\"");
        });
    }

    fn value(&mut self, value: &JqValue) -> Result<()> {
        match (value.untraced(), value.view()) {
            (JqValue::Node(node), ValueView::Array | ValueView::Object)
                if !node.document.tree().may_have_duplicates() =>
            {
                return self.subtree(node, node.data());
            }
            (_, ValueView::Array) => {
                return deeper(|| self.collection(b"[]", value.items().members.iter(), Self::value));
            }
            (_, ValueView::Object) => {
                return deeper(|| {
                    self.collection(b"{}", value.entries().members.iter(), |writer, (key, value)| {
                        writer.string(Tint::Key, key);
                        writer.colon();
                        writer.value(value)
                    })
                });
            }
            (_, ValueView::Null) => self.painted(Tint::Null, |out| out.push(b"null")),
            (_, ValueView::Bool(truth)) => {
                let (tint, word) = if truth { (Tint::True, "true") } else { (Tint::False, "false") };
                self.painted(tint, |out| out.push(word.as_bytes()))
            }
            (_, ValueView::Number(JqNumber::Integer(integer))) => {
                self.painted(Tint::Number, |out| out.push(itoa::Buffer::new().format(integer).as_bytes()))
            }
            (_, ValueView::Number(JqNumber::Float(float))) if float.is_nan() => {
                return self.value(&JqValue::Null);
            }
            (_, ValueView::Number(number)) => {
                self.painted(Tint::Number, |out| out.push(number.spelling().as_bytes()))
            }
            (_, ValueView::String(text)) => self.string(Tint::String, text),
        }
        Ok(())
    }

    /// Writes a collection of a document straight from its tree.
    fn subtree(&mut self, handle: &InputNode, data: Data<'_>) -> Result<()> {
        let tree = data.tree;
        let entry = |writer: &mut Self, (key, value): (NodeId, NodeId)| {
            if !writer.copy_string(tree.data(key), Tint::Key) {
                writer.string(Tint::Key, &tree.data(key).key_text());
            }
            writer.colon();
            writer.member(handle, tree.data(value))
        };
        deeper(|| match data.kind() {
            Kind::Sequence => self.collection(b"[]", tree.children(data.id), |writer, item| {
                writer.member(handle, tree.data(item))
            }),
            _ if tree.has(data.id, Flags::MERGES) => self.collection(b"{}", data.pairs(), entry),
            _ => self.collection(b"{}", tree.pairs(data.id), entry),
        })
    }

    #[inline]
    fn member(&mut self, handle: &InputNode, data: Data<'_>) -> Result<()> {
        if data.kind().is_collection() {
            self.subtree(handle, data)
        } else if self.copy_string(data, Tint::String) {
            Ok(())
        } else {
            self.value(&handle.child(data.id))
        }
    }

    /// Copies a scalar that JSON spells the same way. Returns whether it is one.
    #[inline]
    fn copy_string(&mut self, data: Data<'_>, tint: Tint) -> bool {
        let token = data.tree.token(data.id);
        let is_json = token.kind() == Kind::DoubleQuoted
            && !token.event.flags.intersects(Flags::ENCODED | Flags::PROPS)
            && !self.style.is_ascii;
        if is_json {
            self.painted(tint, |out| {
                out.push_span::<32>(token.source.as_bytes(), token.event.start, token.event.end)
            });
        }
        is_json
    }
}

fn write_ascii(out: &mut Output<'_>, text: &str) {
    for c in text.chars() {
        if c.is_ascii() {
            write_escaped(out, c.encode_utf8(&mut [0]));
        } else {
            c.encode_utf16(&mut [0; 2]).iter().for_each(|unit| out.push(format!("\\u{unit:04x}").as_bytes()));
        }
    }
}

fn write_escaped(out: &mut Output<'_>, text: &str) {
    let mut rest = text.as_bytes();
    loop {
        let at = scan::find(rest, 0, NEEDS_ESCAPE);
        out.push(&rest[..at]);
        match rest.get(at) {
            None => return,
            Some(byte) => match b"\"\\\n\t\r\x08\x0c".iter().position(|short| short == byte) {
                Some(short) => out.push(&[b'\\', b"\"\\ntrbf"[short]]),
                None => out.push(format!("\\u{byte:04x}").as_bytes()),
            },
        }
        rest = &rest[at + 1..];
    }
}
