//! Building a tree from nodes that were never parsed.

use super::Owned;
use super::builder::Builder;
use crate::error::Result;
use crate::parse::{Event, Flags, Kind, Sink};

/// The text is the scalars one after another, and the collections are in block style.
#[derive(Default)]
pub struct Assembler {
    text: String,
    builder: Builder,
}

impl Assembler {
    fn add(&mut self, kind: Kind, flags: Flags, written: &str) -> Result<()> {
        let start = self.text.len();
        self.text.push_str(written);
        self.builder.event(self.text.as_bytes(), Event::new(kind, flags, start, self.text.len()))
    }

    /// `written` is a plain or a double-quoted scalar on one line.
    pub fn scalar(&mut self, kind: Kind, written: &str) -> Result<()> {
        let has_escapes = kind == Kind::DoubleQuoted && written.contains('\\');
        self.add(kind, if has_escapes { Flags::ENCODED } else { Flags::empty() }, written)
    }

    pub fn open(&mut self, kind: Kind) -> Result<()> {
        self.add(kind, Flags::empty(), "")
    }

    pub fn close(&mut self) -> Result<()> {
        self.add(Kind::End, Flags::empty(), "")
    }

    pub fn finish(mut self) -> Result<Owned> {
        self.add(Kind::DocumentEnd, Flags::empty(), "")?;
        let mut shape = self.builder.shape;
        let empty = shape.nodes.iter_mut().filter(|node| node.kind.is_collection() && node.size() == 1);
        empty.for_each(|node| node.flags |= Flags::EMPTY | Flags::FLOW);
        let owned = Owned { text: self.text, shape };
        owned.tree().check_irregular_keys().map(|()| owned)
    }
}
