//! From a result to text: the edits of its document if it is a revision of one, and else YAML or JSON of its own.

mod changed;
mod json;

use std::rc::Rc;

use changed::Converter;
pub use json::NodeJsonWriter;
use typed_arena::Arena;

use super::document::YqDocument;
use super::node::{Shape, YqNode};
use super::scope::YqSettings;
use crate::change::{ChangeKind, Context, apply, render_stated};
use crate::document::{LoadOptions, NodeId, OwnedTree, ROOT, Tree};
use crate::format::{FormatRules, Sequences, format_text};
use crate::syntax::Syntax;
use crate::text::{Error, Result, TextEdits, line_break_of};

impl YqNode {
    /// The input that this is the root of, with any changes.
    pub fn revised_document(&self) -> Option<Rc<YqDocument>> {
        self.origin()
            .filter(|origin| origin.id == ROOT && origin.document.is_input())
            .map(|origin| origin.document)
    }
}

fn context(settings: &YqSettings, tree: Tree<'_>, syntax: Syntax) -> Context {
    let mut options = settings.load;
    options.dialect.syntax = syntax;
    Context {
        options,
        alias_limit: settings.alias_limit,
        line_break: line_break_of(tree.text).unwrap_or("\n"),
        wants_document: false,
    }
}

/// The edits that make `document` hold the node. `syntax` is that by which it was read.
pub fn revised(
    node: &YqNode,
    document: &YqDocument,
    syntax: Syntax,
    settings: &YqSettings,
) -> Result<TextEdits> {
    if node.untouched().is_some() {
        return Ok(TextEdits::default());
    }
    let (documents, texts, tree) = (Arena::new(), Arena::new(), document.tree());
    let value = Converter::new(&documents, &texts, Some(document)).root(node);
    let rewritten = apply(tree, &value, ChangeKind::Stated, context(settings, tree, syntax));
    rewritten.map(|new| new.edits).map_err(|error| document.file.locate(error))
}

/// The node as a YAML document of its own. What comes from a document keeps its text.
pub fn rendered(node: &YqNode, settings: &YqSettings) -> Result<String> {
    let (documents, texts, blank) = (Arena::new(), Arena::new(), OwnedTree::value("", "")?);
    let value = Converter::new(&documents, &texts, None).root(node);
    let model = node.layout().or_else(|| node.origin());
    let model = model
        .as_ref()
        .map(|origin| origin.document.tree())
        .filter(|tree| !tree.header().is_json)
        .unwrap_or(blank.tree());
    render_stated(&value, model, context(settings, model, Syntax::Yaml)).map_err(|error| error.detached())
}

/// As in yq, a scalar is its bare text.
pub fn yaml_of(node: &YqNode, indent: Option<usize>, settings: &YqSettings) -> Result<String> {
    if node.shape() == Shape::Scalar && node.alias_target().is_none() {
        return Ok(node.text() + "\n");
    }
    let text = rendered(node, settings)?;
    Ok(match indent {
        None | Some(2) => text,
        Some(indent) => reindented(text, indent, false),
    })
}

/// A scalar's text, or a collection as YAML.
pub fn as_text(node: &YqNode, settings: &YqSettings) -> Result<String> {
    if node.shape() == Shape::Scalar {
        Ok(node.text())
    } else {
        Ok(yaml_of(node, None, settings)?.trim_end_matches('\n').to_owned())
    }
}

/// Gives `read` a tree that holds the node, with its comments gathered.
pub fn with_tree<T>(
    node: &YqNode,
    settings: &YqSettings,
    read: impl FnOnce(Tree<'_>, NodeId) -> Result<T>,
) -> Result<T> {
    let detached = |error: Error| error.detached();
    if let Some(origin) = node.untouched().filter(|origin| !origin.document.may_have_comments()) {
        return read(origin.document.tree(), origin.id).map_err(detached);
    }
    let text = match node.revised_document().filter(|document| !document.tree().header().is_json) {
        Some(document) => revised(node, &document, Syntax::Yaml, settings)?.applied(document.tree().text),
        None => rendered(node, settings)?,
    };
    let document = OwnedTree::parse("", text, LoadOptions { keeps_comments: true, ..settings.load })
        .map_err(detached)?
        .map_or_else(|| OwnedTree::value("", ""), Ok)?;
    read(document.tree(), ROOT).map_err(detached)
}

/// The text with another step of indentation, and nothing else changed. As in yq, a step of 0 is one of 4.
pub fn reindented(text: String, step: usize, has_flush_sequences: bool) -> String {
    let rules = FormatRules::only_indenting(
        if step == 0 { 4 } else { step.max(2) },
        Sequences::of(has_flush_sequences),
    );
    let options = LoadOptions { allows_duplicates: true, ..LoadOptions::default() };
    format_text("", &text, &rules, options).map(|edits| edits.applied(&text)).unwrap_or(text)
}
