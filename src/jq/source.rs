//! A document that a program's values point into, and the handle on one of its nodes.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use hashbrown::HashMap;

use super::number::Number;
use super::value::{Value, View};
use crate::diff::Place;
use crate::document::{AliasLimit, Data, LoadOptions, Loader, NodeId, Owned, ROOT, Tree};
use crate::error::{Error, Result};
use crate::input::{Input, LineIndex, Position, locate_in};
use crate::parse::{Flags, Kind};
use crate::scalar;

/// Up to this many entries, a search is quicker than an index.
const FEW: usize = 16;
const SEARCHES_BEFORE_INDEX: usize = 3;

pub struct Source {
    document: Owned,
    name: String,
    /// Where the text starts in its file.
    pub origin: Position,
    /// The scalars whose text is not their span, each with that text once it is needed.
    decoded: OnceCell<Vec<(NodeId, OnceCell<String>)>>,

    indexes: RefCell<HashMap<NodeId, Searches>>,
    lines: LineIndex,
}

/// How often a large collection has been searched, and then its index.
type Searches = (usize, Option<Rc<Index>>);

#[derive(Default)]
struct Index {
    items: Vec<NodeId>,
    values: HashMap<String, NodeId>,
}

impl Source {
    /// The name of a document that a program has parsed from a string.
    pub const STRING: &str = "<string>";

    pub fn is_string(&self) -> bool {
        self.name == Self::STRING
    }

    /// Fails if the document has no data, or too much behind its aliases.
    pub fn new(document: Owned, name: &str, origin: Position, limit: AliasLimit) -> Result<Rc<Self>> {
        let (decoded, indexes, lines) = Default::default();
        let source = Self { document, name: name.to_owned(), origin, decoded, indexes, lines };
        source.tree().admit_data(limit).map_err(|error| source.locate(error))?;
        Ok(Rc::new(source))
    }

    /// Takes the loader's document.
    pub fn take(loader: &mut Loader<'_>, limit: AliasLimit) -> Result<Rc<Self>> {
        let origin = loader.position();
        Self::new(loader.take_document(), loader.input().name(), origin, limit)
    }

    /// The value of each document of a text.
    pub fn read_all(input: Input<'_>, options: LoadOptions, limit: AliasLimit) -> Result<Vec<Value>> {
        let (mut loader, mut values) = (Loader::new(input, options), Vec::new());
        while loader.advance(&mut || Ok(()))? {
            if !loader.tree().is_empty_document() {
                values.push(Self::take(&mut loader, limit)?.root());
            }
        }
        Ok(values)
    }

    pub fn root(self: &Rc<Self>) -> Value {
        Value::Node(Node { source: Rc::clone(self), id: ROOT as u32, is_exploded: false })
    }

    #[inline]
    pub fn tree(&self) -> Tree<'_> {
        self.document.tree()
    }

    pub fn locate(&self, error: Error) -> Error {
        locate_in(error, &self.name, self.origin, &self.document.text)
    }

    #[inline]
    fn text(&self, id: NodeId) -> &str {
        let (tree, token) = (self.tree(), self.tree().token(id));
        if let Some(text) = token.unencoded_text() {
            return text;
        }
        let encoded = || {
            tree.subtree(ROOT)
                .filter(|&id| tree.has(id, Flags::ENCODED))
                .map(|id| (id, OnceCell::new()))
                .collect()
        };
        let decoded = self.decoded.get_or_init(encoded);
        let at = decoded.partition_point(|(node, _)| *node < id);
        decoded[at].1.get_or_init(|| token.text().into_owned())
    }

    /// The index of a large collection that is searched often.
    fn index(&self, data: Data<'_>) -> Option<Rc<Index>> {
        data.tree.children(data.id).nth(2 * FEW)?;
        let mut indexes = self.indexes.borrow_mut();
        let (searches, index) = indexes.entry(data.id).or_default();
        *searches += 1;
        if *searches == SEARCHES_BEFORE_INDEX {
            *index = Some(Rc::new(match data.kind() {
                Kind::Mapping => Index {
                    values: data
                        .pairs()
                        .map(|(key, value)| (data.tree.data(key).key_text().into_owned(), value))
                        .collect(),
                    ..Index::default()
                },
                _ => Index { items: data.tree.children(data.id).collect(), ..Index::default() },
            }));
        }
        index.clone()
    }
}

#[derive(Clone)]
pub struct Node {
    pub source: Rc<Source>,
    /// As it is written, so it may be an alias.
    id: u32,
    pub is_exploded: bool,
}

impl Node {
    #[inline]
    pub fn place(&self) -> Place<'_> {
        Place { tree: self.source.tree(), id: self.id as NodeId, is_exploded: self.is_exploded }
    }

    #[inline]
    pub fn data(&self) -> Data<'_> {
        self.place().data()
    }

    #[inline]
    pub fn child(&self, id: NodeId) -> Value {
        Value::Node(Self { id: id as u32, ..self.clone() })
    }

    #[inline]
    pub fn view(&self) -> View<'_> {
        let data = self.data();
        match data.kind() {
            Kind::Sequence => View::Array,
            Kind::Mapping => View::Object,
            _ => {
                let text = self.source.text(data.id);
                match data.tree.value(data.id, text) {
                    Ok(scalar::Value::Null) => View::Null,
                    Ok(scalar::Value::Bool(truth)) => View::Bool(truth),
                    Ok(scalar::Value::Number(number)) => View::Number(Number::read(number.to_decimal())),
                    Ok(scalar::Value::NonFinite(float)) => View::Number(Number::Float(float)),
                    Ok(scalar::Value::Text) | Err(_) => View::String(text),
                }
            }
        }
    }

    pub fn line(&self) -> usize {
        let (source, place) = (&self.source, self.place());
        source.lines.location(place.tree.text, source.origin, place.tree.outer_start(place.id)).line
    }

    pub fn error(&self, message: String) -> Error {
        self.source.locate(self.source.tree().error(self.id as NodeId, message))
    }

    /// The number of a sequence's items.
    pub fn count(&self) -> usize {
        let data = self.data();
        self.source.index(data).map_or_else(|| data.tree.children(data.id).count(), |index| index.items.len())
    }

    pub fn item(&self, number: usize) -> Option<Value> {
        let data = self.data();
        let index = if number < FEW { None } else { self.source.index(data) };
        index
            .map_or_else(|| data.tree.children(data.id).nth(number), |index| index.items.get(number).copied())
            .map(|id| self.child(id))
    }

    pub fn get(&self, key: &str) -> Option<Value> {
        let data = self.data();
        let index = if data.tree.subtree(data.id).len() <= 2 * FEW { None } else { self.source.index(data) };
        let search = || {
            if data.tree.has_simple_keys() {
                return data.node_under(key);
            }
            let named = data.pairs().filter(|&(name, _)| data.tree.data(name).key_text() == key);
            named.last().map(|(_, value)| value)
        };
        index.map_or_else(search, |index| index.values.get(key).copied()).map(|id| self.child(id))
    }
}
