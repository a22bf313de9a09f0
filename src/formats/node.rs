//! What a reader makes of a file: values with their comments and their offsets in it.

use indexmap::IndexMap;

use crate::runtime::stack::Nested;
use crate::text::{Error, Result, quoted};

/// Each line of a comment is held without its `#`, and ends in `\n`.
#[derive(Default)]
pub struct FormatNode {
    pub value: Value,
    pub at: usize,
    /// In a format of `key = value` lines, from its key to an offset on its last line.
    pub statement: Option<std::ops::Range<usize>>,
    pub above: String,
    pub beside: String,
    pub below: String,
}

pub enum Value {
    String(String),
    /// YAML that can follow a key on its line. Nothing is null.
    Inline(String),
    /// A YAML block collection of one line.
    Block(String),
    Sequence(Nested<FormatNode>),
    Mapping(Nested<Entry>),
}

impl Default for Value {
    fn default() -> Self {
        Self::Inline(String::new())
    }
}

pub struct Entry {
    pub key: String,
    pub at: usize,
    pub node: FormatNode,
}

impl FormatNode {
    pub fn new(at: usize, value: Value) -> Self {
        Self { value, at, ..Self::default() }
    }

    pub fn string(at: usize, text: impl Into<String>) -> Self {
        Self::new(at, Value::String(text.into()))
    }

    pub fn sequence(at: usize, items: Vec<FormatNode>) -> Self {
        Self::new(at, Value::Sequence(Nested(items)))
    }

    pub fn mapping(at: usize, entries: Vec<Entry>) -> Self {
        Self::new(at, Value::Mapping(Nested(entries)))
    }
}

/// A map that keeps the order of its keys.
pub type Ordered<T> = IndexMap<String, T, foldhash::fast::RandomState>;

/// The entries of a mapping that is being read, in which no key may come twice.
#[derive(Default)]
pub struct UniqueEntries(Ordered<(usize, FormatNode)>);

impl UniqueEntries {
    pub fn insert(&mut self, key: &str, at: usize, node: FormatNode) -> Result<()> {
        match self.0.insert(key.to_owned(), (at, node)) {
            Some((first, _)) => Err(given_twice(key, first, at)),
            None => Ok(()),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn into_node(self, at: usize) -> FormatNode {
        FormatNode::mapping(at, self.0.into_iter().map(|(key, (at, node))| Entry { key, at, node }).collect())
    }
}

pub fn given_twice(key: &str, first: usize, second: usize) -> Error {
    Error::at(second, format!("{} is given twice, and one value would be lost", quoted(key)))
        .with_note(first, "it is first given here")
}

/// Adds a line to a comment.
pub fn add_line(comment: &mut String, line: &str) {
    comment.extend([line, "\n"]);
}
