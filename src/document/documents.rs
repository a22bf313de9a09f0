//! All documents of a text at once, for the jobs that compare whole files.

use super::{AliasLimit, LoadOptions, Loader, Shape, Tree};
use crate::error::Result;
use crate::input::{Input, Position, locate_in};

#[derive(Default)]
pub struct Documents<'a> {
    pub text: &'a str,
    /// Each with the offset at which its document ends.
    shapes: Vec<(Shape, usize)>,
}

impl<'a> Documents<'a> {
    pub fn parse(name: &str, text: &'a str, options: LoadOptions) -> Result<Self> {
        let mut loader = Loader::new(Input::from_text(name, text), options.allowing_no_document());
        let mut shapes = Vec::new();
        while loader.advance(&mut || Ok(()))? {
            shapes.push((loader.take_shape(), loader.offset()));
        }
        Ok(Self { text, shapes })
    }

    /// Fails unless each document passes [`Tree::admit_data`].
    pub fn admitted(self, name: &str, limit: AliasLimit) -> Result<Self> {
        let outcome = self.trees().try_for_each(|tree| tree.admit_data(limit));
        outcome.map_err(|error| locate_in(error, name, Position::default(), self.text)).map(|()| self)
    }

    pub fn trees(&self) -> impl Iterator<Item = Tree<'_>> {
        self.shapes.iter().map(|(shape, end)| Tree { text: &self.text[shape.origin..*end], shape })
    }

    /// Where the comments after the last document start.
    pub fn end(&self) -> usize {
        self.shapes.last().map_or(0, |&(_, end)| end)
    }
}
