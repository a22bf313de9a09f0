//! From text to a [`Document`], which takes edits and gives its text back with only those changed.

use std::fmt;

use serde::Serialize;

use super::{EmitOptions, ReadOptions};
use crate::change::{ChangeKind, Context, Rewritten, apply};
use crate::document::{Forest, Loader, NodeId, OwnedTree, ROOT, Tree};
use crate::edit::{Edit, EditAction};
use crate::emit::{Output, Printer, Selection};
use crate::join::{JoinPlan, Lists, join_as_change};
use crate::path::{Evaluator, Expr, PathRules, no_match};
use crate::runtime::parallel::Threads;
use crate::syntax::explain;
use crate::text::{Error, Input, Position, Result, SourceFile};

/// One YAML or JSON document. It displays as its own text, edits included.
///
/// [`node`](Self::node), [`get`](Self::get) and [`join`](Self::join) take a filter path, which names
/// one node. [`query`](Self::query) and the other edits take a ypath expression. An edit that
/// fails leaves the document as it was.
///
/// ```
/// use fy_tool::Document;
///
/// let mut document = Document::parse("env:\n  - {name: MODE, value: dev}  # for now\n")?;
/// assert_eq!(document.get::<&str>("/env/0/value")?, "dev");
///
/// document.set("/env/*/select(./name == MODE)/value", "live")?;
/// document.join("/", &Document::parse("debug: false")?)?;
/// assert_eq!(document.to_string(), "env:\n  - {name: MODE, value: live}  # for now\ndebug: false\n");
/// # Ok::<(), fy_tool::Error>(())
/// ```
#[derive(Clone)]
pub struct Document {
    pub(super) file: SourceFile<OwnedTree>,
    /// The text had no document. It is this long, and `file` has a null after it.
    blank_length: Option<usize>,
    pub(super) options: ReadOptions,
}

impl ReadOptions {
    /// [`Document::parse`] with these options.
    pub fn document(&self, text: &str) -> Result<Document> {
        Ok(match OwnedTree::parse(&self.name, text.to_owned(), self.load)? {
            Some(owned) => self.wrap(owned, Position::default()),
            None => Document {
                blank_length: Some(text.len()),
                ..self.wrap(OwnedTree::null_after(text, self.load)?, Position::default())
            },
        })
    }

    /// [`Document::parse_all`] with these options.
    pub fn documents(&self, text: &str) -> Result<Vec<Document>> {
        let (mut loader, mut documents) =
            (Loader::new(Input::from_text(&self.name, text), self.load), Vec::<Document>::new());
        while loader.advance(&mut || Ok(()))? {
            documents.push(self.wrap(OwnedTree::copy_of(loader.tree()), loader.position()));
        }
        if let Some(last) = documents.last_mut() {
            last.file.content.text.push_str(loader.tail());
        }
        Ok(documents)
    }

    pub(super) fn wrap(&self, owned: OwnedTree, origin: Position) -> Document {
        Document {
            file: SourceFile::starting_at(origin, &self.name, owned),
            blank_length: None,
            options: self.clone(),
        }
    }
}

impl Document {
    /// Parses one document. Text with none gives a null, and a second one is an error.
    pub fn parse(text: &str) -> Result<Self> {
        ReadOptions::new().document(text)
    }

    /// Parses a stream. The texts of its documents, one after another, are `text`.
    pub fn parse_all(text: &str) -> Result<Vec<Self>> {
        ReadOptions::new().documents(text)
    }

    /// The document that [`to_string`](crate::to_string) writes.
    pub fn from_value<T: Serialize + ?Sized>(value: &T) -> Result<Self> {
        Self::parse(&crate::to_string(value)?)
    }

    /// Gives every match a new value, and creates missing keys at the end of the path. A string
    /// keeps the old value's quotes. It is an error if nothing matches.
    pub fn set<T: Serialize + ?Sized>(&mut self, path: &str, value: &T) -> Result<()> {
        self.edit_matches(path, EditAction::set_value(written(value)?))
    }

    /// Adds an item to every matching sequence, creating one that is missing.
    pub fn append<T: Serialize + ?Sized>(&mut self, path: &str, value: &T) -> Result<()> {
        self.edit_matches(path, EditAction::Append(written(value)?))
    }

    /// Removes every matching entry. Returns whether there was one.
    pub fn delete(&mut self, path: &str) -> Result<bool> {
        self.edit(path, EditAction::Delete)
    }

    /// Merges `other` into the node at a filter path. Sequences are appended.
    pub fn join(&mut self, path: &str, other: &Self) -> Result<()> {
        self.join_with(path, other, &Lists::Append)
    }

    /// [`Document::join`] with a rule for sequences.
    pub fn join_with(&mut self, path: &str, other: &Self, lists: &Lists) -> Result<()> {
        self.node(path)?;
        if other.blank_length.is_some() || other.tree().is_empty_document() {
            return Ok(());
        }
        let alias_limit = self.options.alias_limit;
        let mut evaluator =
            Evaluator::new(self.tree(), PathRules { merges: true, alias_limit, ..PathRules::default() });
        let route = evaluator.route(&Expr::filter_path(path)?)?.unwrap_or_default();
        drop(evaluator);
        let mut forest = Forest::default();
        forest.add_document(self.tree(), &self.options.name, self.file.origin)?;
        let additions = vec![forest.add_document(other.tree(), &other.options.name, other.file.origin)?];
        let plan = JoinPlan { route, additions, lists: lists.clone(), ..JoinPlan::default() };
        let documents = [self.tree(), other.tree()];
        let rewritten = join_as_change(&forest, &documents, &plan, alias_limit)
            .and_then(|joined| apply(self.tree(), &joined, ChangeKind::Join, self.context()));
        self.accept(rewritten.map_err(|error| forest.locate(error))?);
        Ok(())
    }

    /// Writes the document anew, as `fy-dump` would.
    pub fn emit(&self, options: &EmitOptions) -> Result<String> {
        self.emit_node(ROOT, options)
    }

    pub(super) fn emit_node(&self, id: NodeId, options: &EmitOptions) -> Result<String> {
        let style = options.style();
        let commented = style
            .writes_comments
            .then(|| self.file.content.table.clone().with_comments(&self.file.content.text, Threads::ONE));
        let tree = Tree { table: commented.as_ref().unwrap_or(&self.file.content.table), ..self.tree() };
        let memory_left = Some(self.options.alias_limit.memory_for(tree.text.len()));
        let mut printer = Printer { memory_left, ..Printer::new(Output::default(), &style) };
        let printed = options.trees(self.options.alias_limit).print(
            &mut printer,
            Selection { tree, roots: &[id], is_marked: false },
            &mut Vec::new(),
        );
        printed.map(|()| printer.out.into_string()).map_err(|error| self.locate(error))
    }

    fn edit_matches(&mut self, path: &str, action: EditAction) -> Result<()> {
        if self.edit(path, action)? { Ok(()) } else { Err(self.locate(no_match(path, None))) }
    }

    fn edit(&mut self, path: &str, action: EditAction) -> Result<bool> {
        let rewritten = Edit::new(path, action, false)?
            .apply(self.tree(), self.context())
            .map_err(|error| self.locate(error))?;
        Ok(rewritten.map(|rewritten| self.accept(rewritten)).is_some())
    }

    pub(super) fn context(&self) -> Context {
        Context {
            options: self.options.load,
            alias_limit: self.options.alias_limit,
            line_break: "\n",
            wants_document: true,
        }
    }

    fn accept(&mut self, rewritten: Rewritten) {
        if let Some(owned) = rewritten.document {
            *self = self.options.wrap(owned, self.file.origin);
        }
    }

    pub(super) fn tree(&self) -> Tree<'_> {
        self.file.content.tree()
    }

    pub(super) fn locate(&self, error: Error) -> Error {
        if error.is_located() { error } else { explain(self.file.locate(error)) }
    }
}

/// A value as the YAML that would be typed for it.
fn written<T: Serialize + ?Sized>(value: &T) -> Result<OwnedTree> {
    OwnedTree::value("value", &crate::to_string(value)?)
}

impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file.content.text[..self.blank_length.unwrap_or(self.file.content.text.len())])
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Document").field(&self.to_string()).finish()
    }
}

impl std::str::FromStr for Document {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text)
    }
}
