//! From a text or a loader to a document that owns its text, and so can outlive its input.

use crate::document::{LoadOptions, Loader, NodeTable, Tree};
use crate::syntax::{FlowIndentation, Header};
use crate::text::{BOM, Input, Result, line_break_of};

#[derive(Clone, Debug, Default)]
pub struct OwnedTree {
    pub text: String,
    pub table: NodeTable,
}

impl OwnedTree {
    /// The only document of `text`, or `None` if it has none. The result keeps all of the text.
    pub fn parse(name: &str, text: String, options: LoadOptions) -> Result<Option<Self>> {
        Self::load(name, &Header::default(), text, options)
    }

    /// [`OwnedTree::parse`] for a new text of the document with `header`, whose directives may be inherited.
    pub fn parse_under(header: &Header, text: String, options: LoadOptions) -> Result<Option<Self>> {
        Self::load("", header, text, options)
    }

    fn load(name: &str, header: &Header, text: String, options: LoadOptions) -> Result<Option<Self>> {
        let loader = Loader::new(Input::from_text(name, &text), options).inheriting(header);
        let table = loader.only_document(|loader| Ok(std::mem::take(loader.parts().1)))?;
        Ok(table.map(|table| Self { text, table }))
    }

    /// A value on its own, where no text means null.
    pub fn value(name: &str, text: &str) -> Result<Self> {
        let mut options = LoadOptions::default();
        options.dialect.flow_indentation = FlowIndentation::Sloppy;
        Self::parse(name, text.to_owned(), options)?.map_or_else(|| Self::null_after("", options), Ok)
    }

    /// A null after a text that holds no document, which gives edits something to replace.
    pub fn null_after(comments: &str, options: LoadOptions) -> Result<Self> {
        let line_break = line_break_of(comments).unwrap_or("\n");
        let is_mid_line = !comments.trim_start_matches(BOM).is_empty() && !comments.ends_with(['\n', '\r']);
        let text = format!("{comments}{}null{line_break}", if is_mid_line { line_break } else { "" });
        Ok(Self::parse("", text, options)?.unwrap_or_default())
    }

    /// The copy's offsets count from its own start.
    pub fn copy_of(tree: Tree<'_>) -> Self {
        Self { text: tree.text.to_owned(), table: NodeTable { origin: 0, ..tree.table.clone() } }
    }

    pub fn tree(&self) -> Tree<'_> {
        Tree { text: &self.text, table: &self.table }
    }
}

impl Loader<'_> {
    /// Hands over the document, whose offsets then count from its own start. There is no tree until the next one.
    #[cfg_attr(not(feature = "jq"), allow(dead_code))]
    pub fn take_document(&mut self) -> OwnedTree {
        OwnedTree { table: NodeTable { origin: 0, ..self.take_table() }, text: self.take_text() }
    }
}

impl AsRef<str> for OwnedTree {
    fn as_ref(&self) -> &str {
        &self.text
    }
}
