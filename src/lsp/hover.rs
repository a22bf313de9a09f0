//! From a place on a key or a value to what its schema says of it.

use gen_lsp_types as lsp;

use super::open_file::{OpenFile, leaf_at, mapping_of_key};
use super::workspace::Workspace;
use crate::validate::Expectation;

const MOST_VALUES: usize = 30;

impl OpenFile {
    pub fn hover(&self, workspace: &dyn Workspace, position: lsp::Position) -> Option<lsp::Hover> {
        let (tree, leaf, declared) = leaf_at(self.documents(workspace)?, self.offset(position))?;
        let (value, mut found) = (mapping_of_key(tree, leaf).map_or(leaf, |_| tree.subtree_end(leaf)), None);
        workspace.each_guide(&self.path, tree, declared, &mut |guide, top| {
            if found.is_none() && tree.subtree(top).contains(&value) {
                let data = Some(tree.data(value)).filter(|data| data.kind().is_collection());
                found = documentation(&guide.descend(tree, top, value, None).expectation(data, None));
            }
        });
        Some(lsp::Hover {
            contents: lsp::Contents::MarkupContent(found?),
            range: Some(self.range_in(tree, tree.span(leaf))),
        })
    }
}

/// It is Markdown only if the schema says so.
pub fn documentation(expectation: &Expectation<'_>) -> Option<lsp::MarkupContent> {
    let (description, values) = (expectation.description(), expectation.values());
    let is_markdown = description.as_ref().is_some_and(|description| description.is_markdown);
    let listed: Vec<_> = values.iter().take(MOST_VALUES).map(ToString::to_string).collect();
    let listed = (!listed.is_empty() && !is_markdown).then(|| {
        format!("Values: {}{}", listed.join(", "), if values.len() > MOST_VALUES { ", …" } else { "" })
    });
    let paragraphs: Vec<_> =
        description.map(|description| description.text.to_owned()).into_iter().chain(listed).collect();
    let kind = if is_markdown { lsp::MarkupKind::Markdown } else { lsp::MarkupKind::PlainText };
    (!paragraphs.is_empty()).then(|| lsp::MarkupContent { kind, value: paragraphs.join("\n\n") })
}
