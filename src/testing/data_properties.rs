//! Joins, edits and queries depend on a document's data, and not on how that is spelt.

use proptest::prelude::*;

use super::oracles::YAML_MODES;
use super::plain::{Content, Plain};
use super::shared_data::{sharing, steps};
use crate::document::{AliasLimit, Forest, LoadOptions, Owned, Tree, View};
use crate::emit::{Output, Printer, Selection, Style, TreePrinter};
use crate::input::Position;
use crate::join::{Plan, join};
use crate::parallel::Threads;
use crate::{Document, EmitOptions, Lists, Mode};

fn lists() -> impl Strategy<Value = Lists> {
    prop::sample::select(vec![Lists::Append, Lists::Replace, Lists::Unique, Lists::ByKey("name".into())])
}

fn is_empty(text: &str) -> bool {
    text.contains("# nothing")
}

/// What `fy-join` prints for documents of which only the first may be empty.
fn joined(texts: &[&String], lists: &Lists, mode: Mode, view: View) -> String {
    let (mut forest, mut plan) = (Forest::default(), Plan::default());
    for (number, text) in texts.iter().enumerate() {
        let document = Owned::parse("", (*text).clone(), LoadOptions::default()).unwrap().unwrap();
        let root = forest.plant(document.tree(), "", Position::default()).unwrap();
        plan.additions.extend((number > 0).then_some(root));
    }
    let shape = join(&mut forest, &plan, lists, AliasLimit::default()).unwrap();
    let style = Style { mode, ..Style::default() };
    let mut printer = Printer::new(Output::default(), &style);
    let trees = TreePrinter {
        view,
        alias_limit: AliasLimit::default(),
        threads: Threads::One,
        refuses_templates: false,
    };
    let tree = Tree { text: forest.tree().text, shape: &shape };
    trees.print(&mut printer, Selection::whole(tree), &mut Vec::new()).unwrap();
    printer.out.into_string()
}

/// The place that `steps` name, with missing keys created as an edit creates them.
fn place<'a>(data: &'a mut Plain, steps: &[&str]) -> Option<&'a mut Plain> {
    steps.iter().try_fold(data, |parent, step| {
        if parent.content == Content::Scalar(().into()) {
            *parent = Content::Mapping(Default::default()).into();
        }
        if let Content::Mapping(entries) = &mut parent.content {
            entries.entry((*step).to_owned()).or_insert(Content::Scalar(().into()).into());
        }
        parent.child_mut(step)
    })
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
        let view = View { sorts, resolves, ..View::default() };
        for mode in YAML_MODES {
            let output = joined(&texts, &lists, mode, view);
            prop_assert_eq!(&Plain::parse(&output), &expected, "{:#?}\n{}", texts, output);
            for anchor in output.split_whitespace().filter_map(|word| word.find('&').map(|at| &word[at..])) {
                prop_assert_eq!(output.split_whitespace().filter(|word| word.ends_with(anchor)).count(), 1, "{}", output);
            }
        }
        prop_assert_eq!(Plain::parse(&joined(&texts, &lists, Mode::Json, view)).to_json(), expected.to_json());
    }

    #[test]
    fn a_join_into_a_path_changes_that_place_alone(first in sharing(1), second in sharing(2), steps in steps(), lists in lists()) {
        let (mut expected, mut document) = (Plain::parse(&first), Document::parse(&first).unwrap());
        let target = steps.iter().try_fold(&mut expected, |parent, step| parent.child_mut(step));
        let outcome = document.join_with(&steps.join("/"), &Document::parse(&second).unwrap(), &lists);
        prop_assert_eq!(outcome.is_ok(), target.is_some(), "{}{:?}", first, outcome);
        if let Some(target) = target.filter(|_| !is_empty(&second)) {
            target.join(Plain::parse(&second), &lists);
        }
        prop_assert_eq!(Plain::parse(&document.to_string()), expected, "{}{}", first, document);
    }

    #[test]
    fn an_edit_is_refused_or_is_that_of_the_plain_data(text in sharing(1), steps in steps()) {
        let (path, new) = (format!("/{}", steps.join("/")), Plain::parse("7"));
        let (mut expected, mut document) = (Plain::parse(&text), Document::parse(&text).unwrap());
        if document.set(&path, &7).is_ok() {
            *place(&mut expected, &steps).unwrap() = new.clone();
        }
        prop_assert_eq!(Plain::parse(&document.to_string()), expected, "set {}\n{}{}", path, text, document);

        let (mut expected, mut document) = (Plain::parse(&text), Document::parse(&text).unwrap());
        if document.append(&path, &7).is_ok() {
            match &mut place(&mut expected, &steps).unwrap().content {
                Content::Sequence(items) => items.push(new),
                null => *null = Content::Sequence(vec![new]),
            }
        }
        prop_assert_eq!(Plain::parse(&document.to_string()), expected, "append {}\n{}{}", path, text, document);
    }

    #[test]
    fn a_deletion_is_refused_or_is_that_of_the_plain_data(text in sharing(1), steps in steps()) {
        let (mut expected, mut document) = (Plain::parse(&text), Document::parse(&text).unwrap());
        let (last, parents) = steps.split_last().unwrap();
        if document.delete(&format!("/{}", steps.join("/"))).is_ok() {
            match parents.iter().try_fold(&mut expected, |parent, step| parent.child_mut(step)).map(|parent| &mut parent.content) {
                Some(Content::Mapping(entries)) => _ = entries.remove(*last),
                Some(Content::Sequence(items)) if *last == "0" && !items.is_empty() => _ = items.remove(0),
                _ => {}
            }
        }
        let mut got = Plain::parse(&document.to_string());
        // Deleting an override brings the inherited value back, of which the command warns.
        if let Ok(parent) = document.node(&parents.join("/"))
            && parent.entries().any(|(key, _)| key.text().unwrap() == "<<")
            && document.to_string() != text
            && let Content::Mapping(entries) = &mut place(&mut got, parents).unwrap().content
        {
            entries.remove(*last);
        }
        prop_assert_eq!(got, expected, "{:?}\n{}{}", steps, text, document);
    }

    #[test]
    fn expanding_aliases_changes_no_query(text in sharing(1), path in "(/\\*|/\\*\\*|/a|/b|/0)(/\\*|/a|/on|/0|/\\.\\.|/\\.|[$%!]|/select\\(\\./a == \\./b\\)|/select\\(\\./name != 1\\)|/key\\(a\\)){0,4}") {
        let document = Document::parse(&text).unwrap();
        let expanded = Document::parse(&document.emit(&EmitOptions::new().resolve(true).strip_labels(true)).unwrap()).unwrap();
        let [direct, resolved] = [&document, &expanded].map(|document| {
            document.query(&path).unwrap().into_iter().map(|node| Plain::read(node, &mut 100_000)).collect::<Vec<_>>()
        });
        prop_assert_eq!(direct, resolved, "{}", text);
    }
}
