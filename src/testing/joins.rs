//! What `fy-join` prints, in any mode, is the join of the plain data.

use proptest::prelude::*;

use super::oracles::YAML_MODES;
use super::plain::Plain;
use super::shared_data::{is_empty, lists, sharing};
use crate::document::{AliasLimit, Forest, LoadOptions, OwnedTree, Tree, WalkOptions};
use crate::emit::{Output, Printer, Selection, Style, TreePrinter};
use crate::join::{JoinPlan, join};
use crate::runtime::parallel::Threads;
use crate::text::Position;
use crate::{Document, Lists, Mode};

/// What `fy-join` prints for documents of which only the first may be empty.
fn joined(texts: &[&String], lists: &Lists, mode: Mode, view: WalkOptions) -> String {
    let (mut forest, mut plan) =
        (Forest::default(), JoinPlan { lists: lists.clone(), ..JoinPlan::default() });
    for (number, text) in texts.iter().enumerate() {
        let document = OwnedTree::parse("", (*text).clone(), LoadOptions::default()).unwrap().unwrap();
        let root = forest.add_document(document.tree(), "", Position::default()).unwrap();
        plan.additions.extend((number > 0).then_some(root));
    }
    let table = join(&mut forest, &plan, AliasLimit::default()).unwrap();
    let style = Style { mode, ..Style::default() };
    let mut printer = Printer::new(Output::default(), &style);
    let trees = TreePrinter {
        view,
        alias_limit: AliasLimit::default(),
        threads: Threads::ONE,
        refuses_templates: false,
    };
    let tree = Tree { text: forest.tree().text, table: &table };
    trees.print(&mut printer, Selection::whole(tree), &mut Vec::new()).unwrap();
    printer.out.into_string()
}

proptest! {
    #![proptest_config(super::seeded(200))]

    #[test]
    fn a_join_is_that_of_the_plain_data(first in sharing(1), second in sharing(2), third in sharing(3), lists in lists(), sorts: bool, resolves: bool) {
        let (mut expected, mut document) = (Plain::parse(&first), Document::parse(&first).unwrap());
        let mut texts = vec![&first];
        for text in [&second, &third] {
            document.join_with("/", &Document::parse(text).unwrap(), &lists).unwrap_or_else(|error| panic!("{first}{text}{error}"));
            if !is_empty(text) {
                expected.join(Plain::parse(text), &lists);
                texts.push(text);
            }
        }
        prop_assert_eq!(&Plain::parse(&document.to_string()), &expected, "{:#?}\n{}", texts, document);
        let view = WalkOptions { sorts, resolves, ..WalkOptions::default() };
        for mode in YAML_MODES {
            let output = joined(&texts, &lists, mode, view);
            prop_assert_eq!(&Plain::parse(&output), &expected, "{:#?}\n{}", texts, output);
            for anchor in output.split_whitespace().filter_map(|word| word.find('&').map(|at| &word[at..])) {
                prop_assert_eq!(output.split_whitespace().filter(|word| word.ends_with(anchor)).count(), 1, "{}", output);
            }
        }
        prop_assert_eq!(Plain::parse(&joined(&texts, &lists, Mode::Json, view)).to_json(), expected.to_json());
    }
}
