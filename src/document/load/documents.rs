//! From a text to all its documents at once, for the jobs that compare whole files.

use std::sync::Arc;

use crate::document::{AliasLimit, LoadOptions, Loader, NodeTable, Tree};
use crate::text::{Input, Result, SourceFile, SourceMap};

#[derive(Default)]
pub struct Documents<'a> {
    pub text: &'a str,
    /// Each with the offset at which its document ends.
    tables: Vec<(NodeTable, usize)>,
}

impl<'a> Documents<'a> {
    pub fn parse(name: &str, text: &'a str, options: LoadOptions) -> Result<Self> {
        Self::parse_mapped(name, text, None, options)
    }

    /// [`Documents::parse`] for a text that may have been converted from its file.
    pub fn parse_mapped(
        name: &str,
        text: &'a str,
        map: Option<Arc<SourceMap>>,
        options: LoadOptions,
    ) -> Result<Self> {
        let mut loader =
            Loader::new(Input::from_text(name, text).mapped(map), options.allowing_no_document());
        let mut tables = Vec::new();
        while loader.advance(&mut || Ok(()))? {
            tables.push((loader.take_table(), loader.offset()));
        }
        Ok(Self { text, tables })
    }

    /// Fails unless each document passes [`Tree::check_data_and_alias_limit`].
    pub fn checked(self, name: &str, limit: AliasLimit) -> Result<Self> {
        let outcome = self.trees().try_for_each(|tree| tree.check_data_and_alias_limit(limit));
        outcome.map_err(|error| SourceFile::new(name, self.text).locate(error)).map(|()| self)
    }

    pub fn trees(&self) -> impl Iterator<Item = Tree<'_>> {
        self.tables.iter().map(|(table, end)| Tree { text: &self.text[table.origin..*end], table })
    }

    /// Where the comments after the last document start.
    pub fn end(&self) -> usize {
        self.tables.last().map_or(0, |&(_, end)| end)
    }
}
