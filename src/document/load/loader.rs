//! From an input to its documents, one tree at a time.

use super::builder::Builder;
use super::parallel;
use crate::document::tree::nodes::{NodeTable, Tree};
use crate::document::tree::records::ROOT;
use crate::runtime::parallel::Threads;
use crate::syntax::{Dialect, Flags, Idle, Kind, ParseProgress, Reader, Syntax};
use crate::text::scan::survey;
use crate::text::{Code, Error, Input, Position, Result};

#[derive(Clone, Copy, Debug, Default)]
pub struct LoadOptions {
    pub dialect: Dialect,
    pub allows_duplicates: bool,
    pub keeps_comments: bool,
    pub threads: Threads,
}

impl LoadOptions {
    /// Accepts an input with no document, which otherwise only JSON refuses.
    pub fn allowing_no_document(mut self) -> Self {
        if self.dialect.syntax == Syntax::Json {
            self.dialect.syntax = Syntax::JsonLines;
        }
        self
    }
}

pub struct Loader<'a> {
    reader: Reader<'a>,
    builder: Builder,
    options: LoadOptions,
}

impl<'a> Loader<'a> {
    pub fn new(input: Input<'a>, options: LoadOptions) -> Self {
        let mut builder = Builder::default();
        builder.allows_duplicates = options.allows_duplicates;
        builder.text_ahead = input.known_size();
        Self { reader: Reader::new(input, options.dialect), builder, options }
    }

    /// Reads the next document in place of the last. Returns whether there was one.
    pub fn advance(&mut self, idle: Idle<'_>) -> Result<bool> {
        self.builder.reset(self.offset());
        if !self.build(idle)? {
            return Ok(false);
        }
        let (text, table) = (self.reader.parsed(), &mut self.builder.table);
        // All documents of JSON Lines have the same header.
        if !(table.header.is_bare_json() && self.reader.header().is_bare_json()) {
            table.header.clone_from(self.reader.header());
        }
        table.may_have_duplicates = self.options.allows_duplicates;
        table.bind_aliases(text);
        if self.reader.input().has_unportable() {
            flag_unportable(table, text);
        }
        if self.reader.dialect().syntax == Syntax::YamlOrJsonLines
            && let Some(offset) = json_comment(Tree { text, table })
        {
            table.header.warn(
                offset,
                Some(Code::JSON_COMMENT_IN_YAML),
                "this looks like a comment in JSON, but is read as YAML text".to_owned(),
            );
        }
        if self.options.keeps_comments && table.header.is_json {
            if (Tree { text, table }).has_written_comments() {
                table.header.warn(
                    table.origin,
                    Some(Code::DROPPED_JSON_COMMENT),
                    "the comments of JSON cannot be kept in reformatted output".to_owned(),
                );
            }
        } else if self.options.keeps_comments {
            *table = std::mem::take(table).with_comments(text, self.options.threads);
        }
        if !self.options.allows_duplicates {
            self.tree().check_irregular_keys().map_err(|error| self.locate(error))?;
        }
        Ok(true)
    }

    /// Hands `read` the input's one document. `None` if it has none; a second one is an error.
    pub fn only_document<T>(mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        if !self.advance(&mut || Ok(()))? {
            return Ok(None);
        }
        let value = read(&mut self).map_err(|error| self.locate(error))?;
        if self.advance(&mut || Ok(()))? {
            return Err(
                self.locate(self.tree().error(ROOT, "expected one document, but a second one starts here"))
            );
        }
        Ok(Some(value))
    }

    #[inline]
    fn build(&mut self, idle: Idle<'_>) -> Result<bool> {
        let (reader, threads) = (&mut self.reader, self.options.threads);
        reader.discard_parsed();
        // Threads start only once this much of the document is parsed, and sooner at the start of a large
        // file.
        let starts_large_file =
            reader.input().origin() == 0 && reader.input().known_size() > 16 * threads.batch_bytes;
        let mut split_from =
            if starts_large_file { threads.batch_bytes / 2 } else { 2 * threads.batch_bytes };
        loop {
            match reader.advance(&mut self.builder, idle)? {
                ParseProgress::NeedsInput => {}
                progress => return Ok(progress == ParseProgress::DocumentEnded),
            }
            if u32::try_from(reader.parsed().len()).is_err() {
                return Err(reader.locate(self.builder.too_large()));
            }
            if reader.parsed().len() >= split_from && threads.count() > 1 {
                if parallel::build(reader, &mut self.builder, reader.dialect(), threads)? {
                    return Ok(true);
                }
                split_from = reader.parsed().len() + 2 * threads.batch_bytes;
            }
        }
    }

    /// Lets `skip` take whole documents straight from the input, which then starts after the last one read.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn skip_documents<T>(&mut self, skip: impl FnOnce(&mut Input<'a>) -> T) -> T {
        self.reader.discard_parsed();
        self.reader.restart(self.options().allowing_no_document().dialect);
        skip(self.reader.input_mut())
    }

    /// Whether later documents have the last one's directives, unless they have their own.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn passes_directives_on(&self) -> bool {
        self.reader.header().carries_on()
    }

    /// See [`Reader::ends_json_line`].
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn ends_json_line(&self) -> bool {
        self.reader.ends_json_line()
    }

    /// Gives the first document the directives that `header` has inherited.
    pub fn inheriting(mut self, header: &crate::syntax::Header) -> Self {
        if header.is_inherited {
            self.reader.follow(header);
        }
        self
    }

    /// Where the next document's text starts.
    pub fn offset(&self) -> usize {
        self.reader.input().origin() + self.reader.parsed().len()
    }

    /// With the syntax that the input has turned out to have.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn options(&self) -> LoadOptions {
        LoadOptions { dialect: self.reader.dialect(), ..self.options }
    }

    pub fn tree(&self) -> Tree<'_> {
        Tree { text: self.reader.parsed(), table: &self.builder.table }
    }

    /// [`Loader::tree`] for a writer. Its text goes on past its end, so that fast paths can load whole
    /// vectors on the last line. Comments and the limit on aliases need the true end.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn tree_to_write(&self) -> Tree<'_> {
        let (tree, window) = (self.tree(), self.reader.input().text());
        let may_pad = tree.header().is_json || !(self.options.keeps_comments || tree.has_aliases());
        Tree { text: window.get(..tree.text.len() + 64).filter(|_| may_pad).unwrap_or(tree.text), ..tree }
    }

    /// The document's text, and its node table to change or to take.
    pub fn parts(&mut self) -> (&str, &mut NodeTable) {
        (self.reader.parsed(), &mut self.builder.table)
    }

    /// Once no document is left: the comments and blank lines after the last one.
    pub fn tail(&self) -> &str {
        self.reader.parsed()
    }

    /// See [`Reader::has_blocks`].
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn has_blocks(&mut self) -> Result<bool> {
        self.reader.has_blocks()
    }

    /// See [`Reader::into_rest`].
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn into_rest(self) -> impl std::io::Read + 'a {
        self.reader.into_rest()
    }

    #[cfg_attr(not(feature = "jq"), allow(dead_code))]
    pub fn input(&self) -> &Input<'a> {
        self.reader.input()
    }

    pub fn take_text(&mut self) -> String {
        self.reader.take_parsed()
    }

    /// Hands over the document's node table. There is no tree until the next one.
    pub fn take_table(&mut self) -> NodeTable {
        let table = &mut self.builder.table;
        /// A small tree's buffers are worth keeping for the next document.
        const MOST_CLONED_NODES: usize = 128 << 10;
        if table.nodes.len() > MOST_CLONED_NODES { std::mem::take(table) } else { table.clone() }
    }

    /// Whether the document is an empty one in a stream that has others.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn is_spare_document(&mut self) -> Result<bool> {
        let end = self.reader.parsed().len();
        Ok(self.tree().is_empty_document()
            && (self.builder.table.origin > 0 || self.reader.input_mut().has_bytes_after(end)?))
    }

    /// What has been read after the document.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn text_ahead(&self) -> &str {
        &self.reader.input().text()[self.reader.parsed().len()..]
    }

    /// Where the document's text starts.
    pub fn position(&mut self) -> Position {
        self.reader.input_mut().start_of(self.builder.table.origin)
    }

    pub fn locate(&mut self, error: Error) -> Error {
        self.reader.locate(error)
    }
}

/// Flags the scalars with a character that writers must escape. Those are rare, so many are checked at once.
fn flag_unportable(table: &mut NodeTable, text: &str) {
    const NODES_AT_ONCE: usize = 256;
    for first in (0..table.nodes.len()).step_by(NODES_AT_ONCE) {
        let ids = first..table.nodes.len().min(first + NODES_AT_ONCE);
        let mut scalars = table.nodes[ids.clone()].iter().filter(|node| node.kind.is_scalar());
        let (Some(first), Some(last)) = (scalars.clone().next(), scalars.next_back()) else { continue };
        let written = text.as_bytes().get(first.start as usize..last.end as usize);
        if written.is_none_or(|written| survey(written).has_unportable) {
            for id in ids {
                let flags = Tree { text, table }.token(id).portability_flags();
                table.nodes[id].flags |= flags;
            }
        }
    }
}

/// Where a document that may be meant as JSON has a plain scalar with a `//` or `/*` comment in it.
fn json_comment(tree: Tree<'_>) -> Option<usize> {
    let has_slash = || memchr::memchr(b'/', tree.text.as_bytes()).is_some();
    if !tree.has(ROOT, Flags::FLOW) || tree.header().has_start_marker || !has_slash() {
        return None;
    }
    let is_comment = |word: &str| word.starts_with("//") || word.starts_with("/*");
    let mut plain = tree.subtree(ROOT).filter(|&id| tree.kind(id) == Kind::Plain);
    let found = plain.find(|&id| tree.token(id).raw().split_ascii_whitespace().any(is_comment))?;
    tree.text.contains('"').then(|| tree.offset(found))
}
