//! Joins, edits and queries depend on a document's data, and not on how that is spelt.

use fy_tool::{Document, EmitOptions, Node, NodeKind};
use proptest::prelude::*;

use super::plain::{Content, Plain};
use super::shared_data::{is_empty, lists, sharing, steps};

/// The node at `steps`, if no alias or merge key is near the way. Nothing excuses the refusal of an edit there.
fn own_node<'a>(document: &'a Document, steps: &[&str]) -> Option<Node<'a>> {
    steps.iter().try_fold(document.root(), |parent, &step| {
        let value_under = |name: &str| {
            parent.entries().find(|(key, _)| key.text().unwrap() == name).map(|(_, value)| value)
        };
        let child = if step == "0" { parent.items().next() } else { value_under(step) };
        child.filter(|child| child.kind() != NodeKind::Alias && value_under("<<").is_none())
    })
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
        let own_kind = own_node(&document, &steps).map(Node::kind);
        match document.set(&path, &7) {
            Ok(()) => *place(&mut expected, &steps).unwrap() = new.clone(),
            Err(error) => prop_assert!(own_kind.is_none(), "{}\n{}", text, error),
        }
        prop_assert_eq!(Plain::parse(&document.to_string()), expected, "set {}\n{}{}", path, text, document);

        let (mut expected, mut document) = (Plain::parse(&text), Document::parse(&text).unwrap());
        let outcome = document.append(&path, &7);
        prop_assert!(outcome.is_ok() || own_kind != Some(NodeKind::Sequence), "{}\n{:?}", text, outcome);
        if outcome.is_ok() {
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
        let is_own = own_node(&document, &steps).is_some();
        let outcome = document.delete(&format!("/{}", steps.join("/")));
        prop_assert!(outcome.is_ok() || !is_own, "{}\n{:?}", text, outcome);
        if outcome.is_ok() {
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
