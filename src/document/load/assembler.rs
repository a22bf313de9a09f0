//! From scalars and collections that a program gives, with no parsing, to a tree.

use super::builder::Builder;
use crate::document::OwnedTree;
use crate::syntax::{Flags, Kind, RawEvent, Sink};
use crate::text::Result;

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
        self.builder.event(self.text.as_bytes(), RawEvent::new(kind, flags, start, self.text.len()))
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

    pub fn finish(mut self) -> Result<OwnedTree> {
        self.add(Kind::DocumentEnd, Flags::empty(), "")?;
        let mut table = self.builder.table;
        let empty = table.nodes.iter_mut().filter(|node| node.kind.is_collection() && node.size() == 1);
        empty.for_each(|node| node.flags |= Flags::EMPTY | Flags::FLOW);
        let owned = OwnedTree { text: self.text, table };
        owned.tree().check_irregular_keys().map(|()| owned)
    }
}
