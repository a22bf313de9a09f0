//! Properties of the formatter, on generated documents whose white space is disturbed.

use proptest::prelude::*;
use serde_json::Value;

use super::generate::sample;
use crate::document::{LoadOptions, OwnedTree, ROOT};
use crate::format::{FormatRules, Formatter, Sequences};
use crate::from_str;

fn parsed(text: &str) -> OwnedTree {
    OwnedTree::parse("", text.to_owned(), LoadOptions::default()).unwrap().unwrap()
}

fn formatted(text: &str, rules: &FormatRules) -> String {
    formatted_under(LoadOptions::default(), text, rules)
}

fn formatted_under(options: LoadOptions, text: &str, rules: &FormatRules) -> String {
    let document = OwnedTree::parse("", text.to_owned(), options).unwrap().unwrap();
    let edits = Formatter::new(rules, options).document(document.tree());
    edits.unwrap_or_else(|error| panic!("{error}\n{text}")).applied(text)
}

fn on_threads(options: LoadOptions) -> LoadOptions {
    LoadOptions { threads: crate::testing::SMALL_BATCHES, ..options }
}

/// Adds blanks at line ends and after commas, and blank lines, wherever no scalar is near.
fn disturbed(text: &str, noise: &[usize]) -> String {
    let document = parsed(text);
    let tree = document.tree();
    let scalars: Vec<_> = tree.subtree(ROOT).filter(|&id| tree.kind(id).is_scalar()).collect();
    let is_free = |at: usize| {
        scalars.iter().all(|&id| {
            at < tree.span(id).start || (at >= tree.span(id).end && !tree.kind(id).is_block_scalar())
        })
    };
    let mut noise = noise.iter().cycle();
    let mut new = String::new();
    for (at, c) in text.char_indices() {
        let count = if is_free(at) { *noise.next().unwrap() } else { 0 };
        match c {
            '\n' if !new.ends_with('\r') => new += &format!("{}\n", " ".repeat(count)).repeat(count + 1),
            ',' => new += &format!("{0},{0}", " ".repeat(count)),
            c => new.push(c),
        }
    }
    new
}

proptest! {
    #![proptest_config(super::seeded(400))]

    #[test]
    fn formatting_keeps_data_and_words_and_settles(
        sample in sample(),
        noise in prop::collection::vec(0..4_usize, 1..9),
        step in prop::option::of(1..6_usize),
        has_flush_sequences: bool,
    ) {
        let rules = &FormatRules { step, sequences: Sequences::of(has_flush_sequences), ..FormatRules::default() };
        let old = disturbed(&sample.text, &noise);
        let new = formatted(&old, rules);
        prop_assert_eq!(&formatted_under(on_threads(LoadOptions::default()), &old, rules), &new, "{}", old);
        prop_assert_eq!(from_str::<Value>(&new).unwrap(), from_str::<Value>(&sample.text).unwrap(), "{}", new);
        prop_assert!(new.lines().all(|line| !line.ends_with(' ')), "{:?}", new);
        let words = |text: &str| text.split_whitespace().collect::<String>();
        prop_assert_eq!(words(&new), words(&sample.text));
        prop_assert_eq!(&formatted(&new, rules), &new);
    }
}
