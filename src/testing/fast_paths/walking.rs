//! Subtrees that a walk takes as one run, though it expands or reorders the aliases around them.

use proptest::prelude::*;

use super::{MODES, write_counting};
use crate::document::{LoadOptions, OwnedTree, ROOT, Walk, WalkOptions};
use crate::emit::{DocumentOpening, Output, Printer, Style, Subtree};
use crate::testing::generate::sample;
use crate::testing::shared_data::sharing;

#[test]
fn a_subtree_without_aliases_is_one_run() {
    let list = format!("[{}]", ["1"; 100].join(", "));
    let (style, view) = (
        Style { mode: crate::Mode::FlowOneline, ..Style::default() },
        WalkOptions { resolves: true, ..WalkOptions::default() },
    );
    let (output, counts) = write_counting(&format!("[&a x, *a, {list}]"), style, view);
    assert_eq!((output, counts.alone), (format!("[&a x, x, {list}]\n"), 3));
}

proptest! {
    #![proptest_config(crate::testing::seeded(300))]

    #[test]
    fn subtrees_without_aliases_are_walked_alike(
        text in prop_oneof![sharing(0), sample().prop_map(|sample| sample.text)],
        mode in prop::sample::select(MODES.to_vec()),
        (resolves, sorts, writes_comments) in any::<(bool, bool, bool)>(),
    ) {
        let options = LoadOptions { keeps_comments: writes_comments, ..LoadOptions::default() };
        let document = OwnedTree::parse("input", text, options).unwrap().unwrap();
        let (tree, style) = (document.tree(), Style { mode, writes_comments, ..Style::default() }.completed(false));
        let view = WalkOptions { resolves: resolves || mode.is_json(), sorts, strips_empty: false };
        let written = |walk: Walk<'_>| {
            let mut printer = Printer::new(Output::default(), &style);
            printer.document(DocumentOpening::of(tree.header()), Subtree(&walk, ROOT)).unwrap();
            printer.out.into_string()
        };
        prop_assert_eq!(written(Walk::new(tree, view)), written(Walk::new(tree, view).node_by_node()));
    }
}
