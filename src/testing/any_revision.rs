//! A document can be revised to any other document's data, and what the two share keeps its text.

use proptest::prelude::*;

use super::generate::{sample, value};
use super::plain::Plain;
use super::shared_data::sharing;
use crate::diff::Revised;
use crate::document::{AliasLimit, LoadOptions, Owned, ROOT};
use crate::edit::{Context, render, revise};

fn parse(text: &str) -> Owned {
    Owned::parse("", text.to_owned(), LoadOptions::default()).unwrap().unwrap()
}

/// The new text, and the warnings.
fn revised(old: &str, new: &str) -> (String, Vec<String>) {
    let context = Context {
        options: LoadOptions::default(),
        alias_limit: AliasLimit::default(),
        line_break: "\n",
        wants_document: false,
    };
    let (document, wanted, mut warnings) = (parse(old), parse(new), Vec::new());
    let splices = revise(document.tree(), &Revised::of(wanted.tree(), ROOT), context, &mut warnings);
    let text = splices.unwrap_or_else(|error| panic!("{old}\n{new}\n{error}")).applied(old);
    (text, warnings.iter().map(|warning| warning.message().to_owned()).collect())
}

proptest! {
    #![proptest_config(super::seeded(300))]

    #[test]
    fn any_document_becomes_any_other(old in sample(), new in sample(), shared in sharing(1), json in value()) {
        for new in [new.text, shared, json.to_string()] {
            let (text, warnings) = revised(&old.text, &new);
            prop_assert_eq!(Plain::parse(&text).to_json(), Plain::parse(&new).to_json(), "{}\n{}\n{}", old.text, new, text);
            prop_assert!(warnings.iter().all(|warning| !warning.contains("anew")), "{}\n=====\n{}\n=====\n{}", old.text, new, text);
            let source = parse(&new);
            let rendered = render(&Revised::of(source.tree(), ROOT), source.tree(), None);
            prop_assert_eq!(Plain::parse(&rendered), Plain::parse(&new), "{}\n{}", new, rendered);
        }
    }

    #[test]
    fn the_same_data_changes_no_byte(sample in sample()) {
        let flow = crate::Document::parse(&sample.text).unwrap().emit(&crate::EmitOptions::new().mode(crate::Mode::Flow).resolve(true)).unwrap();
        prop_assert_eq!(revised(&sample.text, &flow).0, sample.text);
    }
}
