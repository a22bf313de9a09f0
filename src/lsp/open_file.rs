//! One version of a file in the editor: from its text to its documents, and between its offsets and the protocol's places.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::PathBuf;

use gen_lsp_types as lsp;
use percent_encoding::percent_decode_str;

use super::workspace::Workspace;
use crate::document::{NodeId, ROOT, Recovered, Tree};
use crate::text::{Diagnostic, EditorPosition, SourceFile, TextEdits, front_matter};
use crate::validate::{Declarations, Declared};

pub struct OpenFile {
    pub uri: lsp::Uri,
    pub path: PathBuf,
    pub version: i32,
    source: SourceFile<String>,
    documents: OnceCell<Option<Recovered>>,
    /// Once they have been found.
    pub problems: OnceCell<Vec<Diagnostic>>,
}

/// `None` for a URI that names no local file, as that of an unsaved one.
pub fn path_of(uri: &lsp::Uri) -> Option<PathBuf> {
    let rest = uri.as_ref().strip_prefix("file://")?;
    let path = percent_decode_str(rest.strip_prefix("localhost").unwrap_or(rest)).decode_utf8_lossy();
    // On Windows, `/c:/a` is on a drive, and `host/a` on a share.
    Some(match path.strip_prefix('/') {
        Some(on_drive) if cfg!(windows) => on_drive.into(),
        Some(_) => path.as_ref().into(),
        None => format!("//{path}").into(),
    })
}

impl OpenFile {
    pub fn new(uri: lsp::Uri, path: PathBuf, version: i32, text: String) -> Self {
        Self {
            uri,
            path,
            version,
            source: SourceFile::new("", text),
            documents: OnceCell::new(),
            problems: OnceCell::new(),
        }
    }

    /// With no range, the text is all new.
    pub fn change(&mut self, range: Option<lsp::Range>, new: String) {
        let text = match range.map(|range| self.offsets(range)) {
            Some(range) => [&self.text()[..range.start], &new, &self.text()[range.end..]].concat(),
            None => new,
        };
        (self.source, self.documents, self.problems) =
            (SourceFile::new("", text), OnceCell::new(), OnceCell::new());
    }

    pub fn text(&self) -> &str {
        &self.source.content
    }

    /// All of the text, or the front matter of Markdown.
    pub fn yaml(&self) -> &str {
        if !front_matter::is_markdown(&self.path) {
            return self.text();
        }
        &self.text()[..front_matter::split("", self.text().as_bytes()).map_or(0, |(head, _)| head.len())]
    }

    pub fn documents(&self, workspace: &dyn Workspace) -> Option<&Recovered> {
        let parse = || {
            workspace
                .reading(&self.path)
                .map(|(options, limit)| Recovered::parse(self.yaml(), options, limit))
        };
        self.documents.get_or_init(parse).as_ref()
    }

    pub fn offset(&self, lsp::Position { line, character }: lsp::Position) -> usize {
        self.source.offset_of(EditorPosition { line: line as usize, character: character as usize })
    }

    pub fn offsets(&self, range: lsp::Range) -> Range<usize> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    pub fn position(&self, offset: usize) -> lsp::Position {
        let EditorPosition { line, character } = self.source.editor_position(offset);
        lsp::Position { line: line as u32, character: character as u32 }
    }

    pub fn range(&self, offsets: Range<usize>) -> lsp::Range {
        lsp::Range { start: self.position(offsets.start), end: self.position(offsets.end) }
    }

    /// For offsets that count from the start of a document.
    pub fn range_in(&self, tree: Tree<'_>, span: Range<usize>) -> lsp::Range {
        self.range(tree.table.origin + span.start..tree.table.origin + span.end)
    }

    pub fn edits(&self, edits: &TextEdits) -> Vec<lsp::TextEdit> {
        edits
            .iter()
            .map(|(range, new)| lsp::TextEdit { range: self.range(range), new_text: new.to_owned() })
            .collect()
    }

    pub fn workspace_edit(&self, edits: &TextEdits) -> lsp::WorkspaceEdit {
        lsp::WorkspaceEdit {
            changes: Some([(self.uri.clone(), self.edits(edits))].into()),
            ..Default::default()
        }
    }
}

/// Each document with the schema that it names.
pub fn with_declarations(documents: &Recovered) -> impl Iterator<Item = (Tree<'_>, Option<Declared>)> {
    let mut declarations = Declarations::default();
    documents.trees().map(move |tree| (tree, declarations.next(tree)))
}

/// The scalar or the alias that an offset of the file touches, with its document and the schema that that names.
pub fn leaf_at(documents: &Recovered, offset: usize) -> Option<(Tree<'_>, NodeId, Option<Declared>)> {
    let (tree, declared) =
        with_declarations(documents).take_while(|(tree, _)| tree.table.origin <= offset).last()?;
    let at = offset - tree.table.origin;
    let leaves =
        tree.subtree(ROOT).filter(|&id| !tree.kind(id).is_collection() && !tree.token(id).is_absent());
    let id =
        leaves.take_while(|&id| tree.span(id).start <= at).last().filter(|&id| at <= tree.span(id).end)?;
    Some((tree, id, declared))
}

/// The mapping that `id` is a key of.
pub fn mapping_of_key(tree: Tree<'_>, id: NodeId) -> Option<NodeId> {
    let (parent, key) = tree.parent_and_key(id)?;
    (key.is_none() && tree.kind(parent) == crate::syntax::Kind::Mapping).then_some(parent)
}
