//! A document that owns its text, for those that must outlive the input that they were read from.

use super::{LoadOptions, Loader, Shape, Tree};
use crate::error::Result;
use crate::input::{BOM, Input, line_break_of};
use crate::parse::{FlowIndentation, Header};

#[derive(Clone, Debug, Default)]
pub struct Owned {
    pub text: String,
    pub shape: Shape,
}

impl Owned {
    /// The only document of `text`, or `None` if it has none. The result keeps all of the text.
    pub fn parse(name: &str, text: String, options: LoadOptions) -> Result<Option<Self>> {
        Self::load(name, &Header::default(), text, options)
    }

    /// [`Owned::parse`] for a new text of the document with `header`, whose directives may be inherited.
    pub fn parse_under(header: &Header, text: String, options: LoadOptions) -> Result<Option<Self>> {
        Self::load("", header, text, options)
    }

    fn load(name: &str, header: &Header, text: String, options: LoadOptions) -> Result<Option<Self>> {
        let loader = Loader::new(Input::from_text(name, &text), options).inheriting(header);
        let shape = loader.only_document(|loader| Ok(std::mem::take(loader.parts().1)))?;
        Ok(shape.map(|shape| Self { text, shape }))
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
        Self { text: tree.text.to_owned(), shape: Shape { origin: 0, ..tree.shape.clone() } }
    }

    pub fn tree(&self) -> Tree<'_> {
        Tree { text: &self.text, shape: &self.shape }
    }
}
