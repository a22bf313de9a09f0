//! A document can be revised to any other document's data, and what the two share keeps its text.

use proptest::prelude::*;

use super::generate::{sample, value};
use super::plain::Plain;
use super::shared_data::sharing;
use crate::change::{ChangeKind, Context, NodeRef, apply, render};
use crate::document::{AliasLimit, LoadOptions, OwnedTree, ROOT};

fn parse(text: &str) -> OwnedTree {
    OwnedTree::parse("", text.to_owned(), LoadOptions::default()).unwrap().unwrap()
}

fn revised(old: &str, new: &str) -> String {
    let context = Context {
        options: LoadOptions::default(),
        alias_limit: AliasLimit::default(),
        line_break: "\n",
        wants_document: false,
    };
    let (document, wanted) = (parse(old), parse(new));
    let value = NodeRef { tree: wanted.tree(), id: ROOT }.into();
    let rewritten = apply(document.tree(), &value, ChangeKind::Update, context);
    rewritten.unwrap_or_else(|error| panic!("{old}\n=====\n{new}\n{error}")).edits.applied(old)
}

proptest! {
    #![proptest_config(super::seeded(300))]

    #[test]
    fn any_document_becomes_any_other(old in sample(), new in sample(), shared in sharing(1), json in value()) {
        for new in [new.text, shared, json.to_string()] {
            let text = revised(&old.text, &new);
            prop_assert_eq!(Plain::parse(&text).to_json(), Plain::parse(&new).to_json(), "{}\n{}\n{}", old.text, new, text);
            let source = parse(&new);
            let rendered = render(&NodeRef { tree: source.tree(), id: ROOT }.into(), source.tree(), None, AliasLimit::default()).unwrap();
            prop_assert_eq!(Plain::parse(&rendered), Plain::parse(&new), "{}\n{}", new, rendered);
        }
    }

    #[test]
    fn the_same_data_changes_no_byte(sample in sample()) {
        let flow = crate::Document::parse(&sample.text).unwrap().emit(&crate::EmitOptions::new().mode(crate::Mode::Flow).resolve(true)).unwrap();
        prop_assert_eq!(revised(&sample.text, &flow), sample.text);
    }
}
