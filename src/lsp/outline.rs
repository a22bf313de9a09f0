//! From the documents of a file to its outline, and to the ranges of lines that can be folded.

use gen_lsp_types as lsp;

use super::open_file::OpenFile;
use crate::change::{NodeRef, WrittenEntry};
use crate::document::{NodeId, ROOT, Recovered, Tree};
use crate::syntax::Kind;
use crate::syntax::scalar::TypedScalar;

/// Editors refuse JSON that is nested much further.
const DEEPEST_SYMBOL: usize = 40;
/// Past this, a file is data that nobody browses.
const MOST_ENTRIES: usize = 20_000;
const LONGEST_DETAIL: usize = 60;

impl OpenFile {
    /// In a stream, each document is a symbol. A large file gets only as many levels as fit the limit.
    pub fn outline(&self, documents: &Recovered) -> Vec<lsp::DocumentSymbol> {
        let trees: Vec<_> =
            documents.trees().filter(|tree| !tree.is_empty_document()).take(MOST_ENTRIES).collect();
        let levels = levels_that_fit(&trees);
        if let [tree] = trees[..] {
            return self.members(tree, ROOT, levels.max(1));
        }
        let symbol = |(number, tree): (usize, &Tree<'_>)| {
            let root = tree.data(ROOT);
            let names = [root.get("kind"), root.get("metadata").and_then(|metadata| metadata.get("name"))];
            let name =
                names.into_iter().flatten().filter_map(|name| name.string()).collect::<Vec<_>>().join(" ");
            self.symbol(
                WrittenEntry::root(*tree),
                if name.trim().is_empty() { format!("document {}", number + 1) } else { name },
                levels,
            )
        };
        trees.iter().enumerate().map(symbol).collect()
    }

    fn members(&self, tree: Tree<'_>, id: NodeId, levels: usize) -> Vec<lsp::DocumentSymbol> {
        let entries =
            WrittenEntry::all_in(NodeRef { tree, id }).take(if levels == 0 { 0 } else { MOST_ENTRIES });
        let symbol = |(index, entry): (usize, WrittenEntry<'_>)| {
            let name = entry.key.map_or(index.to_string(), |key| tree.data(key).key_text().into_owned());
            // The protocol forbids a blank name.
            self.symbol(entry, if name.trim().is_empty() { format!("{name:?}") } else { name }, levels - 1)
        };
        entries.enumerate().map(symbol).collect()
    }

    fn symbol(&self, entry: WrittenEntry<'_>, name: String, levels: usize) -> lsp::DocumentSymbol {
        let (tree, data) = (entry.tree, entry.node().data());
        let (start, text) =
            (tree.outer_start(entry.first()), if data.kind().is_scalar() { data.text() } else { "".into() });
        let kind = match (data.kind(), tree.value(data.id, &text)) {
            (Kind::Mapping, _) => lsp::SymbolKind::Object,
            (Kind::Sequence, _) => lsp::SymbolKind::Array,
            (_, Ok(TypedScalar::Null)) => lsp::SymbolKind::Null,
            (_, Ok(TypedScalar::Bool(_))) => lsp::SymbolKind::Boolean,
            (_, Ok(TypedScalar::Number(_) | TypedScalar::NonFinite(_))) => lsp::SymbolKind::Number,
            _ => lsp::SymbolKind::String,
        };
        let shown =
            data.get("name").and_then(|name| name.string()).filter(|_| entry.key.is_none()).unwrap_or(text);
        #[allow(deprecated)] // The protocol has the field, and the crate no default for the rest.
        lsp::DocumentSymbol {
            name,
            detail: shown.lines().next().map(|line| line.chars().take(LONGEST_DETAIL).collect()),
            kind,
            range: self.range_in(tree, start..entry.end().max(start)),
            selection_range: self
                .range_in(tree, start..entry.key.map_or(start, |key| tree.span(key).end.max(start))),
            children: Some(self.members(tree, entry.value, levels)).filter(|children| !children.is_empty()),
            tags: None,
            deprecated: None,
        }
    }

    /// One for each entry of several lines, and for each document of a stream.
    pub fn folds(&self, documents: &Recovered) -> Vec<lsp::FoldingRange> {
        let is_stream = documents.trees().nth(1).is_some();
        let entries = documents.trees().flat_map(|tree| {
            let members = tree.subtree(ROOT).flat_map(move |id| WrittenEntry::all_in(NodeRef { tree, id }));
            (is_stream || tree.has_brackets(ROOT))
                .then(|| WrittenEntry::root(tree))
                .into_iter()
                .chain(members)
        });
        let lines = entries
            .filter(|entry| entry.node().kind().is_collection() || entry.node().kind().is_block_scalar())
            .map(|entry| {
                let end = entry.tree.text[..entry.end()].trim_ascii_end().len();
                let lsp::Range { start, end } = self.range_in(entry.tree, entry.start()..end);
                (start.line, end.line)
            });
        let mut lines: Vec<_> = lines.filter(|(start, end)| start < end).take(MOST_ENTRIES).collect();
        // An editor shows one fold for a line, and that must be the outermost.
        lines.sort_by_key(|&(start, end)| (start, std::cmp::Reverse(end)));
        lines.dedup_by_key(|(start, _)| *start);
        lines
            .into_iter()
            .map(|(start_line, end_line)| lsp::FoldingRange { start_line, end_line, ..Default::default() })
            .collect()
    }
}

fn levels_that_fit(trees: &[Tree<'_>]) -> usize {
    let (mut level, mut count): (Vec<_>, _) =
        (trees.iter().map(|&tree| NodeRef { tree, id: ROOT }).collect(), 0);
    let fits = |_: &usize| {
        level = level.iter().flat_map(|&node| WrittenEntry::all_in(node)).map(WrittenEntry::node).collect();
        count += level.len();
        count <= MOST_ENTRIES
    };
    (0..DEEPEST_SYMBOL).take_while(fits).count()
}
