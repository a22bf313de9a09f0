//! Properties of three-way merges, on generated documents that each side edits.

use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::{Value, json};

use super::generate::{Site, sample, value};
use crate::document::{AliasLimit, LoadOptions};
use crate::merge::{Merge, Merged};
use crate::{Document, EmitOptions, Mode, from_str};

fn merge(versions: [&str; 3]) -> Merged {
    let (options, alias_limit) = (LoadOptions::default(), AliasLimit::default());
    let merge = Merge { names: [""; 3], options, alias_limit, has_body: false, marker_size: 7 };
    merge.run(versions.map(str::as_bytes)).unwrap()
}

fn merge_cleanly(versions: [&str; 3]) -> String {
    let Merged { text, conflicts, warning } = merge(versions);
    let text = String::from_utf8(text).unwrap();
    assert!(
        conflicts.is_empty() && warning.is_none(),
        "{}\n=== gave\n{text}\n{warning:?}",
        versions.join("\n===\n")
    );
    text
}

/// Sets the site, deletes it, or adds an entry beside it.
fn edited(text: &str, site: &Site, (how, new): &(u8, Value), key: &str) -> String {
    let mut document = Document::parse(text).unwrap();
    match how % 3 {
        0 => document.set(&site.path, new).unwrap(),
        1 => _ = document.delete(&site.path).unwrap(),
        _ => document.set(&format!("{}/{key}", site.path.rsplit_once('/').unwrap().0), new).unwrap(),
    }
    document.to_string()
}

/// Those that only keys lead to, since items have no identity that a test could predict.
fn entries(sites: &[Site]) -> Vec<&Site> {
    sites.iter().filter(|site| site.path.split('/').all(|step| step.parse::<usize>().is_err())).collect()
}

fn data(text: &str) -> Value {
    from_str(text).unwrap()
}

proptest! {
    #![proptest_config(super::seeded(400))]

    #[test]
    fn an_unchanged_side_gives_the_bytes_of_the_other(base in sample(), other in sample()) {
        prop_assert_eq!(&merge_cleanly([&base.text, &base.text, &other.text]), &other.text);
        prop_assert_eq!(&merge_cleanly([&base.text, &other.text, &base.text]), &other.text);
    }

    #[test]
    fn changes_to_different_entries_merge_in_either_order(
        base in sample(),
        sites in any::<[Index; 2]>(),
        changes in [(any::<u8>(), value()), (any::<u8>(), value())],
    ) {
        let [left, right] = sites.map(|site| *site.get(&entries(&base.sites)));
        let holds = |outer: &Site, inner: &Site| format!("{}/", inner.path).starts_with(&format!("{}/", outer.path));
        if holds(left, right) || holds(right, left) {
            return Ok(());
        }
        let (ours, theirs) = (edited(&base.text, left, &changes[0], "ours"), edited(&base.text, right, &changes[1], "theirs"));
        let expected = data(&edited(&ours, right, &changes[1], "theirs"));
        for [ours, theirs] in [[&ours, &theirs], [&theirs, &ours]] {
            let text = merge_cleanly([&base.text, ours, theirs]);
            prop_assert_eq!(&data(&text), &expected, "{}", text);
            for comment in (0..=base.comments).map(|number| format!("#c{number};")) {
                let is_kept = ours.contains(&comment) && theirs.contains(&comment);
                prop_assert!(!is_kept || text.contains(&comment), "{}\n{}\n{}\n{}\n{}", comment, base.text, ours, theirs, text);
            }
        }
    }

    #[test]
    fn a_change_merges_into_another_layout(base in sample(), site in any::<Index>(), indent in 2..6_u8) {
        let emit = |text: &str, options: EmitOptions| Document::parse(text).unwrap().emit(&options).unwrap();
        let plain = emit(&base.text, EmitOptions::new().mode(Mode::Block));
        let theirs = edited(&plain, site.get(&base.sites), &(0, json!("new")), "");
        let ours = emit(&plain, EmitOptions::new().mode(Mode::Block).indent(indent));
        prop_assert_eq!(data(&merge_cleanly([&plain, &ours, &theirs])), data(&theirs));
    }

    #[test]
    fn one_value_changed_two_ways_conflicts(base in sample(), site in any::<Index>()) {
        let [ours, theirs] = ["left", "right"].map(|new| edited(&base.text, site.get(&base.sites), &(0, json!(new)), ""));
        let merged = merge([&base.text, &ours, &theirs]);
        let text = String::from_utf8(merged.text).unwrap();
        prop_assert!(merged.conflicts.len() == 1 && text.contains("left") && text.contains("right"), "{}", text);
    }
}
