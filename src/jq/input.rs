//! From a loaded document to values that point into it, and reading those values in place.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::number::JqNumber;
use super::value::{InputDocument, InputNode, JqValue, ValueView};
use crate::change::NodeRef;
use crate::document::{AliasLimit, Data, LoadOptions, Loader, NodeId, OwnedTree, ROOT, Tree};
use crate::syntax::{Flags, Kind, scalar};
use crate::text::{Error, Input, Position, Result, SourceFile};

/// Up to this many items, a search is quicker than an index.
const FEW: usize = 16;
const SEARCHES_BEFORE_INDEX: usize = 3;

impl InputDocument {
    /// The name of a document that a program has parsed from a string.
    pub const STRING: &str = "<string>";
    /// The name of a document that was given as the JSON value of a variable.
    pub const ARGUMENT: &str = "argument";

    pub fn is_string(&self) -> bool {
        self.file.name == Self::STRING
    }

    /// Whether this is JSON that the program was given as a string. Its values count as literals.
    #[inline]
    pub fn is_literal(&self) -> bool {
        self.tree().header().is_json && (self.is_string() || self.file.name == Self::ARGUMENT)
    }

    #[inline]
    pub fn is_traced(&self) -> bool {
        self.is_traced.get()
    }

    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn stop_tracing(&self) {
        self.is_traced.set(false);
    }

    /// Fails if the document has no data, or too much behind its aliases.
    pub fn new(tree: OwnedTree, name: &str, origin: Position, limit: AliasLimit) -> Result<Rc<Self>> {
        Self::of_file(SourceFile::starting_at(origin, name, tree), limit)
    }

    fn of_file(file: SourceFile<OwnedTree>, limit: AliasLimit) -> Result<Rc<Self>> {
        let (decoded, indexes) = Default::default();
        let is_traced = Cell::new(file.name != Self::STRING && file.name != Self::ARGUMENT);
        let document = Self { file, decoded, indexes, is_traced };
        document.tree().check_data_and_alias_limit(limit).map_err(|error| document.locate(error))?;
        Ok(Rc::new(document))
    }

    /// Takes the loader's document.
    pub fn take(loader: &mut Loader<'_>, limit: AliasLimit) -> Result<Rc<Self>> {
        let (origin, tree, input) = (loader.position(), loader.take_document(), loader.input());
        Self::of_file(SourceFile::starting_at(origin, input.name(), tree).mapped(input.source_map()), limit)
    }

    /// The value of each document of a text.
    pub fn read_all(input: Input<'_>, options: LoadOptions, limit: AliasLimit) -> Result<Vec<JqValue>> {
        let (mut loader, mut values) = (Loader::new(input, options), Vec::new());
        while loader.advance(&mut || Ok(()))? {
            if !loader.tree().is_empty_document() {
                values.push(Self::take(&mut loader, limit)?.root());
            }
        }
        Ok(values)
    }

    pub fn root(self: &Rc<Self>) -> JqValue {
        JqValue::Node(InputNode { document: Rc::clone(self), id: ROOT as u32, is_exploded: false })
    }

    #[inline]
    pub fn tree(&self) -> Tree<'_> {
        self.file.content.tree()
    }

    /// The number of line breaks in its file, up to the end of this document.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn lines_to_end(&self) -> usize {
        self.file.location(self.tree().text.len()).line - 1
    }

    pub fn locate(&self, error: Error) -> Error {
        self.file.locate(error)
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

    /// The items of a long sequence that is searched often.
    fn index(&self, data: Data<'_>) -> Option<Rc<[NodeId]>> {
        data.tree.children(data.id).nth(2 * FEW)?;
        let mut indexes = self.indexes.borrow_mut();
        let (searches, index) = indexes.entry(data.id).or_default();
        *searches += 1;
        if *searches == SEARCHES_BEFORE_INDEX {
            *index = Some(data.tree.children(data.id).collect());
        }
        index.clone()
    }
}

impl PartialEq for InputNode {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && Rc::ptr_eq(&self.document, &other.document)
    }
}

impl InputNode {
    #[inline]
    pub fn node_ref(&self) -> NodeRef<'_> {
        NodeRef { tree: self.document.tree(), id: self.id as NodeId }
    }

    #[inline]
    pub fn data(&self) -> Data<'_> {
        self.node_ref().data()
    }

    #[inline]
    pub fn child(&self, id: NodeId) -> JqValue {
        JqValue::Node(Self { id: id as u32, ..self.clone() })
    }

    #[inline]
    pub fn view(&self) -> ValueView<'_> {
        let data = self.data();
        match data.kind() {
            Kind::Sequence => ValueView::Array,
            Kind::Mapping => ValueView::Object,
            _ => {
                let text = self.document.text(data.id);
                match data.tree.value(data.id, text) {
                    Ok(scalar::TypedScalar::Null) => ValueView::Null,
                    Ok(scalar::TypedScalar::Bool(truth)) => ValueView::Bool(truth),
                    Ok(scalar::TypedScalar::Number(number)) => {
                        ValueView::Number(JqNumber::read(number.to_decimal()))
                    }
                    Ok(scalar::TypedScalar::NonFinite(float)) => ValueView::Number(JqNumber::Float(float)),
                    Ok(scalar::TypedScalar::Text) | Err(_) => ValueView::String(text),
                }
            }
        }
    }

    pub fn line(&self) -> usize {
        let (document, place) = (&self.document, self.node_ref());
        document.file.location(place.tree.outer_start(place.id)).line
    }

    pub fn error(&self, message: String) -> Error {
        self.document.locate(self.document.tree().error(self.id as NodeId, message))
    }

    /// The number of a sequence's items.
    pub fn count(&self) -> usize {
        let data = self.data();
        self.document.index(data).map_or_else(|| data.tree.children(data.id).count(), |index| index.len())
    }

    pub fn item(&self, number: usize) -> Option<JqValue> {
        let data = self.data();
        let index = if number < FEW { None } else { self.document.index(data) };
        index
            .map_or_else(|| data.tree.children(data.id).nth(number), |index| index.get(number).copied())
            .map(|id| self.child(id))
    }

    pub fn get(&self, key: &str) -> Option<JqValue> {
        let data = self.data();
        // To a program, a key that is a collection is its text.
        let as_written = || {
            let pairs = (!data.tree.has_simple_keys() && may_be_collection(key)).then(|| data.pairs());
            pairs?.filter(|&(name, _)| data.tree.data(name).key_text() == key).last().map(|(_, value)| value)
        };
        data.node_under(key).or_else(as_written).map(|id| self.child(id))
    }
}

fn may_be_collection(text: &str) -> bool {
    text.starts_with(['[', '{', '-', '?']) || text.contains(':')
}
