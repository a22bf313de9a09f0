//! From a place in a file to the keys and the values that its schema allows there, or to the anchors before it.

mod cursor;
mod offers;

use cursor::{PLACEHOLDER, TypingCursor};
use gen_lsp_types as lsp;
use offers::{CompletionOffer, Offers};

use super::open_file::{OpenFile, leaf_at, mapping_of_key};
use super::workspace::Workspace;
use crate::document::{NodeId, ROOT, Recovered, Tree};
use crate::syntax::Kind;
use crate::text::Lines;
use crate::validate::Guide;

impl OpenFile {
    pub fn completions(
        &self,
        workspace: &dyn Workspace,
        position: lsp::Position,
    ) -> Option<Vec<lsp::CompletionItem>> {
        let (text, at) = (self.yaml(), self.offset(position));
        let (cursor, (options, limit)) =
            ((at <= text.len()).then(|| TypingCursor::new(text, at))??, workspace.reading(&self.path)?);
        let mut offers = cursor.trials().find_map(|trial| {
            let documents = Recovered::parse(&trial.text, options, limit);
            let (tree, typed, declared) =
                leaf_at(&documents, trial.at).filter(|(tree, id, _)| tree.token(*id).raw() == PLACEHOLDER)?;
            let mut offers = Offers::new(tree, typed, cursor.has_colon(), trial.needs_dash);
            if text[cursor.word.clone()].starts_with('*') {
                tree.anchors()
                    .filter(|&(id, _)| tree.subtree_end(id) <= typed)
                    .for_each(|(_, name)| offers.alias(name));
                return Some(offers.all);
            }
            workspace.each_guide(&self.path, tree, declared, &mut |guide, top| {
                if tree.subtree(top).contains(&typed) {
                    offer_from(
                        guide,
                        tree,
                        top,
                        typed,
                        text[..cursor.word.start].trim_ascii_end().ends_with('-'),
                        &mut offers,
                    );
                }
            });
            offer_kinds(&workspace.kinds(&self.path), tree, typed, &mut offers);
            Some(offers.all)
        })?;
        offers.sort_by_key(|offer| !offer.is_required);
        let mut seen = foldhash::HashSet::default();
        offers.retain(|offer| seen.insert(offer.item.label.clone()));
        let (range, quote) = (
            self.range(cursor.word.clone()),
            text[cursor.word.clone()]
                .matches(['"', '\''])
                .next()
                .filter(|quote| text[cursor.word.start..].starts_with(quote)),
        );
        let line_break = crate::text::line_break_of(&text[text.line_start(at)..])
            .or(crate::text::line_break_of(text))
            .unwrap_or("\n");
        let item =
            |(rank, CompletionOffer { item, text, .. }): (usize, CompletionOffer)| lsp::CompletionItem {
                sort_text: Some(format!("{rank:05}")),
                filter_text: quote.map(|quote| format!("{quote}{}", item.label)),
                insert_text_mode: Some(lsp::InsertTextMode::AsIs),
                text_edit: Some(lsp::CompletionItemTextEdit::TextEdit(lsp::TextEdit {
                    range,
                    new_text: text.replace('\n', line_break),
                })),
                ..item
            };
        Some(offers.into_iter().enumerate().map(item).collect())
    }
}

/// `guide` is that of the node `top`.
fn offer_from(
    guide: Guide<'_>,
    tree: Tree<'_>,
    top: NodeId,
    typed: NodeId,
    follows_dash: bool,
    offers: &mut Offers<'_>,
) {
    let Some(mapping) = mapping_of_key(tree, typed) else {
        return offers.values(&guide.descend(tree, top, typed, Some(typed)).expectation(None, None));
    };
    let guide = guide.descend(tree, top, mapping, Some(typed));
    offers.keys(&guide.expectation(Some(tree.data(mapping)), Some(typed)));
    // A word alone in a block may also become a scalar, or the first item of a sequence.
    if tree.is_block_collection(mapping) && tree.pairs(mapping).nth(1).is_none() && !offers.has_colon {
        let open = guide.expectation(None, None);
        if follows_dash || offers.needs_dash {
            offers.values(&open);
        } else if open.types().contains(&"array") {
            let item = open.item(0).expectation(None, None);
            offers.needs_dash = true;
            offers.keys(&item);
            offers.values(&item);
            offers.needs_dash = false;
        }
    }
}

/// A resource has no schema until it has its `apiVersion` and its `kind`.
fn offer_kinds(kinds: &[[String; 2]], tree: Tree<'_>, typed: NodeId, offers: &mut Offers<'_>) {
    const KEYS: [&str; 2] = ["apiVersion", "kind"];
    if kinds.is_empty() || tree.parent(typed) != Some(ROOT) || tree.kind(ROOT) != Kind::Mapping {
        return;
    }
    let Some(key) = tree.key_of(typed) else {
        return KEYS.into_iter().for_each(|key| offers.key(key, true, None));
    };
    let Some(own) = KEYS.iter().position(|name| tree.data(key).key_text() == *name) else { return };
    let other = tree.data(ROOT).get(KEYS[1 - own]).and_then(|value| value.string());
    let fitting = kinds.iter().filter(|names| other.as_ref().is_none_or(|other| names[1 - own] == *other));
    fitting.for_each(|names| offers.value(&names[own].as_str().into()));
}
