//! Writing a value as JSON, in jq's bytes. These differ from `fy-dump`'s, which are libfyaml's, in
//! their spacing and their escapes.

use super::number::Number;
use super::source::Node;
use super::value::{Value, View};
use crate::document::{Data, NodeId};
use crate::emit::Output;
use crate::error::Result;
use crate::parse::{Flags, Kind};
use crate::scan::{self, Class};
use crate::stack::deeper;

const NEEDS_ESCAPE: Class = Class::of(b"\"\\\x7f").or_controls();

#[derive(Clone, Default)]
pub struct JsonStyle {
    /// One level of indentation. Without any, a value is one line with no spaces.
    pub indent: String,
    pub is_coloured: bool,
}

/// Writes a value without a line break after it.
pub fn write_json(out: &mut Output<'_>, value: &Value, style: &JsonStyle) -> Result<()> {
    Writer { out, style, depth: 0 }.value(value)
}

pub fn compact(value: &Value) -> String {
    within_limit(value, usize::MAX)
}

/// At least the start of [`compact`], for a message.
pub fn preview(value: &Value) -> String {
    within_limit(value, 200)
}

fn within_limit(value: &Value, limit: usize) -> String {
    let mut out = Output::default();
    out.reset_with_limit(limit);
    // Only the limit can stop this, and what is written by then is enough.
    let _ = write_json(&mut out, value, &JsonStyle::default());
    out.into_string()
}

struct Writer<'a, 'w> {
    out: &'a mut Output<'w>,
    style: &'a JsonStyle,
    depth: usize,
}

impl Writer<'_, '_> {
    #[inline(always)]
    fn painted(&mut self, colour: &str, write: impl FnOnce(&mut Output<'_>)) {
        if self.style.is_coloured {
            self.out.push(format!("\x1b[{colour}m").as_bytes());
        }
        write(self.out);
        if self.style.is_coloured {
            self.out.push(b"\x1b[0m");
        }
    }

    #[inline(always)]
    fn punctuation(&mut self, sign: u8) {
        self.painted("1;39", |out| out.push(&[sign]));
    }

    #[inline(always)]
    fn new_line(&mut self) {
        match self.style.indent.as_bytes() {
            [] => {}
            spaces @ [b' ', ..] => self.out.new_line(self.depth * spaces.len()),
            _ => self.out.push(format!("\n{}", self.style.indent.repeat(self.depth)).as_bytes()),
        }
    }

    #[inline(always)]
    fn colon(&mut self) {
        self.punctuation(b':');
        if !self.style.indent.is_empty() {
            self.out.push(b" ");
        }
    }

    #[inline(always)]
    fn collection<M>(
        &mut self,
        brackets: &[u8; 2],
        members: impl Iterator<Item = M>,
        write: impl Fn(&mut Self, M) -> Result<()>,
    ) -> Result<()> {
        self.punctuation(brackets[0]);
        self.depth += 1;
        let mut is_empty = true;
        for member in members {
            if !std::mem::replace(&mut is_empty, false) {
                self.punctuation(b',');
            }
            self.new_line();
            self.out.flush_if_full()?;
            write(self, member)?;
        }
        self.depth -= 1;
        if !is_empty {
            self.new_line();
        }
        self.punctuation(brackets[1]);
        Ok(())
    }

    fn value(&mut self, value: &Value) -> Result<()> {
        match (value, value.view()) {
            (Value::Node(node), View::Array | View::Object) if !node.source.tree().may_have_duplicates() => {
                return self.subtree(node, node.data());
            }
            (_, View::Array) => {
                return deeper(|| self.collection(b"[]", value.items().members.iter(), Self::value));
            }
            (_, View::Object) => {
                return deeper(|| {
                    self.collection(b"{}", value.entries().members.iter(), |writer, (key, value)| {
                        writer.painted("34;1", |out| write_string(out, key));
                        writer.colon();
                        writer.value(value)
                    })
                });
            }
            (_, View::Null) => self.painted("0;90", |out| out.push(b"null")),
            (_, View::Bool(truth)) => {
                self.painted("0;39", |out| out.push(if truth { b"true" } else { b"false" }))
            }
            (_, View::Number(Number::Integer(integer))) => {
                self.painted("0;39", |out| out.push(itoa::Buffer::new().format(integer).as_bytes()))
            }
            (_, View::Number(number)) => self.painted("0;39", |out| out.push(number.spelling().as_bytes())),
            (_, View::String(text)) => self.painted("0;32", |out| write_string(out, text)),
        }
        Ok(())
    }

    /// Writes a collection of a document straight from its tree.
    fn subtree(&mut self, handle: &Node, data: Data<'_>) -> Result<()> {
        let tree = data.tree;
        let entry = |writer: &mut Self, (key, value): (NodeId, NodeId)| {
            if !writer.copy_string(tree.data(key), "34;1") {
                writer.painted("34;1", |out| write_string(out, &tree.data(key).key_text()));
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

    #[inline(always)]
    fn member(&mut self, handle: &Node, data: Data<'_>) -> Result<()> {
        if data.kind().is_collection() {
            self.subtree(handle, data)
        } else if self.copy_string(data, "0;32") {
            Ok(())
        } else {
            self.value(&handle.child(data.id))
        }
    }

    /// Copies a scalar that JSON spells the same way. Returns whether it is one.
    #[inline(always)]
    fn copy_string(&mut self, data: Data<'_>, colour: &str) -> bool {
        let token = data.tree.token(data.id);
        let is_json = token.kind() == Kind::DoubleQuoted
            && !token.event.flags.intersects(Flags::ENCODED | Flags::PROPS);
        if is_json {
            self.painted(colour, |out| {
                out.push_span::<32>(token.source.as_bytes(), token.event.start, token.event.end)
            });
        }
        is_json
    }
}

fn write_string(out: &mut Output<'_>, text: &str) {
    let mut rest = text.as_bytes();
    out.push(b"\"");
    loop {
        let at = scan::find(rest, 0, NEEDS_ESCAPE);
        out.push(&rest[..at]);
        match rest.get(at) {
            None => return out.push(b"\""),
            Some(byte) => match b"\"\\\n\t\r\x08\x0c".iter().position(|short| short == byte) {
                Some(short) => out.push(&[b'\\', b"\"\\ntrbf"[short]]),
                None => out.push(format!("\\u{byte:04x}").as_bytes()),
            },
        }
        rest = &rest[at + 1..];
    }
}
