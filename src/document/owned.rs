//! A document that owns its text.

use super::{LoadOptions, Loader, Shape, Tree};
use crate::error::{Error, Result};
use crate::input::Input;

#[derive(Clone, Debug, Default)]
pub struct Owned {
    pub text: String,
    pub shape: Shape,
}

impl Owned {
    /// The only document of `text`, or `None` if it has none. The result keeps all of the text.
    pub fn parse(name: &str, text: String, options: LoadOptions) -> Result<Option<Self>> {
        let shape = Shape::parse(name, &text, options)?;
        Ok(shape.map(|shape| Self { text, shape }))
    }

    /// [`Owned::parse`] for a value on its own, where no text means null.
    pub fn value(name: &str, text: &str) -> Result<Self> {
        let mut options = LoadOptions::default();
        options.dialect.flow_indentation = crate::parse::FlowIndentation::Sloppy;
        match Self::parse(name, text.to_owned(), options)? {
            Some(value) => Ok(value),
            None => Self::value(name, "null"),
        }
    }

    pub fn tree(&self) -> Tree<'_> {
        Tree { text: &self.text, shape: &self.shape }
    }
}

impl Shape {
    /// The shape of the only document of `text`, or `None` if it has none.
    pub fn parse(name: &str, text: &str, options: LoadOptions) -> Result<Option<Self>> {
        let mut loader = Loader::new(Input::from_text(name, text), options);
        if !loader.advance(&mut || Ok(()))? {
            return Ok(None);
        }
        let shape = std::mem::take(loader.parts().1);
        if loader.advance(&mut || Ok(()))? {
            let second = Error::at(
                loader.tree().offset(super::ROOT),
                "expected one document, but a second one starts here",
            );
            return Err(loader.locate(second));
        }
        Ok(Some(shape))
    }
}
