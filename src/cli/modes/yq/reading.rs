//! From a file to the documents that an expression runs on.

use super::options::DataFormat;
use super::request::Request;
use crate::cli::files::source::Source;
use crate::cli::run::session::Session;
use crate::document::{LoadOptions, Loader, OwnedTree};
use crate::formats::FormatSettings;
use crate::syntax::Syntax;
use crate::text::{BOM, Error, Input, Result, SourceFile};
use crate::yq::{Provenance, YqDocument, YqNode};

pub struct FileReader<'r, 's> {
    request: &'r Request<'r>,
    pub loader: Loader<'s>,
    pub file_index: usize,
    /// The documents so far.
    pub count: usize,
}

impl Request<'_> {
    pub fn syntax_of(&self, source: &Source<'_>) -> Syntax {
        match (self.format_of(source), source.named_syntax()) {
            (DataFormat::Json, Some(named @ (Syntax::JsonWithComments | Syntax::Json5))) => named,
            (DataFormat::Json, _) => Syntax::JsonValues,
            (DataFormat::Yaml, None) => Syntax::YamlOrJsonLines,
            _ => Syntax::Yaml,
        }
    }

    /// The null that stands in for a missing document, after any comments that the file has.
    pub fn blank(&self, name: &str, comments: &str, file_index: usize) -> Result<YqNode> {
        let file = SourceFile::new(name, OwnedTree::null_after(comments, self.yq.load)?);
        YqNode::root_of(YqDocument::new(file, Provenance::Blank).numbered(file_index, 0), self.yq.alias_limit)
    }
}

impl<'r, 's> FileReader<'r, 's> {
    pub fn open(request: &'r Request<'r>, source: &Source<'s>, file_index: usize) -> Result<Self> {
        let input = match request.format_of(source) {
            DataFormat::Other(format) => {
                let settings = FormatSettings { indent: 2, ..request.yq.formats.clone() };
                let (yaml, map) = format.read_mapped(source.name(), &source.read()?, &settings)?;
                Input::converted(yaml, map)
            }
            _ => source.open()?,
        };
        let mut options: LoadOptions = request.yq.load.allowing_no_document();
        options.dialect.syntax = request.syntax_of(source);
        Ok(Self { request, loader: Loader::new(input, options), file_index, count: 0 })
    }

    /// As in yq, empty documents at the start are no input, and a file of only comments is one null.
    pub fn next(&mut self, session: &mut Session<'_, '_>) -> Result<Option<YqNode>> {
        let mut lead = String::new();
        while session.next_document(&mut self.loader)? {
            if self.count == 0 && self.loader.is_spare_document()? {
                lead += self.loader.tree().text;
                continue;
            }
            if self.request.is_in_place && self.loader.has_blocks()? {
                return Err(Error::new("-i would drop this ASDF file's binary blocks; fy-edit keeps them"));
            }
            let mut document =
                YqDocument::take(&mut self.loader, Provenance::Input).numbered(self.file_index, self.count);
            (document.lead, self.count) = (lead, self.count + 1);
            return YqNode::root_of(document, self.request.yq.alias_limit).map(Some);
        }
        let comments = lead + self.loader.tail();
        if self.count > 0
            || comments.trim_start_matches(BOM).is_empty()
            || !self.loader.options().dialect.syntax.is_yaml()
        {
            return Ok(None);
        }
        self.count = 1;
        let comments: String =
            comments.split_inclusive('\n').filter(|line| !matches!(line.trim_end(), "---" | "...")).collect();
        self.request.blank(self.loader.input().name(), &comments, self.file_index).map(Some)
    }

    /// The comments after the last document, once that has been read.
    pub fn tail(&self) -> &str {
        if self.loader.offset() > self.loader.tail().len() { self.loader.tail() } else { "" }
    }
}
