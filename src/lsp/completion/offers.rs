//! From a key or a value that is allowed to the text that inserts it, spelt and indented for its place.

use gen_lsp_types as lsp;
use serde_json::Value;

use crate::document::{NodeId, Tree};
use crate::lsp::hover::documentation;
use crate::syntax::Flags;
use crate::syntax::scalar::{double_quoted, least_quoted};
use crate::text::Lines;
use crate::validate::Expectation;

pub struct CompletionOffer {
    pub item: lsp::CompletionItem,
    /// With `\n` for its line breaks.
    pub text: String,
    pub is_required: bool,
}

/// What can take the place of the node `typed`.
pub struct Offers<'t> {
    pub all: Vec<CompletionOffer>,
    tree: Tree<'t>,
    typed: NodeId,
    /// Where what is inserted starts.
    column: usize,
    pub has_colon: bool,
    pub needs_dash: bool,
}

impl<'t> Offers<'t> {
    pub fn new(tree: Tree<'t>, typed: NodeId, has_colon: bool, needs_dash: bool) -> Self {
        let column =
            tree.text.column(tree.span(typed).start).saturating_sub(if needs_dash { "- ".len() } else { 0 });
        Self { all: Vec::new(), tree, typed, column, has_colon, needs_dash }
    }

    fn is_in_flow(&self) -> bool {
        self.tree.parent(self.typed).is_some_and(|parent| self.tree.has(parent, Flags::FLOW))
    }

    fn spelt(&self, text: &str) -> String {
        if self.tree.header().is_json {
            double_quoted(text)
        } else {
            least_quoted(text, self.is_in_flow()).into_owned()
        }
    }

    fn add(&mut self, item: lsp::CompletionItem, text: String, is_required: bool) {
        self.all.push(CompletionOffer {
            item,
            text: if self.needs_dash { format!("- {text}") } else { text },
            is_required,
        });
    }

    pub fn keys(&mut self, expectation: &Expectation<'_>) {
        for (name, is_required) in expectation.keys() {
            self.key(name, is_required, Some(&expectation.member(name).expectation(None, None)));
        }
    }

    /// Nothing is offered for a key that the mapping has. A collection gets its first line too.
    pub fn key(&mut self, name: &str, is_required: bool, value: Option<&Expectation<'_>>) {
        let (tree, types) = (self.tree, value.map(Expectation::types).unwrap_or_default());
        if tree
            .parent(self.typed)
            .is_some_and(|mapping| tree.pairs(mapping).any(|(key, _)| tree.data(key).key_text() == name))
        {
            return;
        }
        let (steps, column) =
            (tree.indentation(), self.column + if self.needs_dash { "- ".len() } else { 0 });
        let after = match types[..] {
            _ if self.has_colon => String::new(),
            ["object"] if !self.is_in_flow() => format!(":\n{}", " ".repeat(column + steps.mapping)),
            ["array"] if !self.is_in_flow() => format!(
                ":\n{}- ",
                " ".repeat(column + if steps.shows_sequence { steps.sequence } else { steps.mapping })
            ),
            _ => ": ".to_owned(),
        };
        let item = lsp::CompletionItem {
            label: name.to_owned(),
            kind: Some(lsp::CompletionItemKind::Property),
            documentation: value.and_then(documentation).map(lsp::Documentation::MarkupContent),
            tags: value
                .is_some_and(Expectation::is_deprecated)
                .then(|| vec![lsp::CompletionItemTag::Deprecated]),
            ..Default::default()
        };
        // A workflow's `on` is written bare, whatever YAML 1.1 makes of it.
        let is_bare = name == "on" && !tree.header().is_json;
        self.add(item, if is_bare { name.to_owned() } else { self.spelt(name) } + &after, is_required);
    }

    pub fn values(&mut self, expectation: &Expectation<'_>) {
        expectation.values().into_iter().for_each(|value| self.value(value));
    }

    pub fn value(&mut self, value: &Value) {
        let (label, text) = value
            .as_str()
            .map_or((value.to_string(), value.to_string()), |text| (text.to_owned(), self.spelt(text)));
        let label = if label.trim().is_empty() { text.clone() } else { label };
        self.add(
            lsp::CompletionItem { label, kind: Some(lsp::CompletionItemKind::Value), ..Default::default() },
            text,
            false,
        );
    }

    pub fn alias(&mut self, anchor: &str) {
        let label = format!("*{anchor}");
        self.add(
            lsp::CompletionItem {
                label: label.clone(),
                kind: Some(lsp::CompletionItemKind::Reference),
                ..Default::default()
            },
            label,
            false,
        );
    }
}
