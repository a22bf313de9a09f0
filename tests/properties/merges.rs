//! Properties of three-way merges, against a model of lists and on generated documents that each side edits.

use fy_tool::{Document, EmitOptions, MergeResult, Mode, from_str, merge};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::{Value, json};

use super::generate::{Site, sample, value};
use super::merge_model::{BASE, BOTH, Clash, Form, List, OURS, Sides, Steps, THEIRS, list};

fn merge_cleanly(versions @ [base, ours, theirs]: [&str; 3]) -> String {
    let MergeResult { text, conflicts, warning, .. } = merge(base, ours, theirs).unwrap();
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

/// The text with each conflict settled for one side.
fn settled(text: &str, winner: Sides) -> String {
    let mut part = BOTH;
    let is_kept = |line: &&str| {
        let marker = [("<<<<<<<", OURS), ("=======", THEIRS), (">>>>>>>", BOTH)];
        let marker = marker.into_iter().find(|(signs, _)| line.starts_with(signs));
        part = marker.map_or(part, |(_, next)| next);
        marker.is_none() && part & winner != 0
    };
    text.split_inclusive('\n').filter(is_kept).collect()
}

/// A list whose first member the sides disagree on.
fn list_with_clash() -> impl Strategy<Value = List> {
    let clashes = vec![Clash::Values, Clash::Names, Clash::Comments, Clash::Deletion];
    (list(), prop::sample::select(clashes), 0..4, any::<bool>()).prop_map(|(mut list, clash, step, moves)| {
        let first = &mut list.members[0];
        *first = Steps { delete: BASE, ..*first };
        if clash == Clash::Deletion {
            *first = Steps { relocate: if moves { OURS } else { BASE }, ..Steps::default() };
            *[&mut first.change, &mut first.respell, &mut first.comment, &mut first.extend][step as usize] =
                OURS;
        } else if clash == Clash::Names && list.form == Form::Keys {
            first.relocate = BASE;
        }
        List { clash: Some(clash), ..list }
    })
}

proptest! {
    #![proptest_config(super::seeded(400))]

    #[test]
    fn the_steps_of_both_sides_merge_to_the_byte(list in list()) {
        let [base, ours, theirs, both] = [BASE, OURS, THEIRS, BOTH].map(|sides| list.text(sides, BASE));
        for [ours, theirs] in [[&ours, &theirs], [&theirs, &ours]] {
            let merged = merge_cleanly([&base, ours, theirs]);
            prop_assert!(merged == both, "{}===\n{}===\n{}=== gave\n{}", base, ours, theirs, merged);
        }
    }

    #[test]
    fn a_clash_is_a_conflict_and_all_else_merges(list in list_with_clash()) {
        let [base, ours, theirs] = [BASE, OURS, THEIRS].map(|side| list.text(side, side));
        let merged = merge(&base, &ours, &theirs).unwrap().text;
        for winner in [OURS, THEIRS] {
            let is_right = settled(&merged, winner) == list.text(BOTH, winner);
            prop_assert!(is_right, "{}===\n{}===\n{}=== gave\n{}", base, ours, theirs, merged);
        }
    }

    #[test]
    fn changes_to_different_entries_merge_in_either_order(
        base in sample().prop_filter("needs two keys beside `shared`", |base| base.data.as_object().unwrap().len() > 2),
        sites in any::<[Index; 2]>(),
        changes in [(any::<u8>(), value()), (any::<u8>(), value())],
    ) {
        let mut entries = entries(&base.sites);
        let left = *sites[0].get(&entries);
        let holds = |outer: &Site, inner: &Site| format!("{}/", inner.path).starts_with(&format!("{}/", outer.path));
        entries.retain(|other| !holds(left, other) && !holds(other, left));
        let right = *sites[1].get(&entries);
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
        let ours = emit(&plain, EmitOptions::new().mode(Mode::Block).indent(indent).indented_seq_in_map(true));
        prop_assert_ne!(&ours, &plain, "a side that changes nothing leaves nothing to merge");
        prop_assert_eq!(data(&merge_cleanly([&plain, &ours, &theirs])), data(&theirs));
    }

    #[test]
    fn one_value_changed_two_ways_conflicts(base in sample(), site in any::<Index>()) {
        let [ours, theirs] = ["left", "right"].map(|new| edited(&base.text, site.get(&base.sites), &(0, json!(new)), ""));
        let MergeResult { text, conflicts, .. } = merge(&base.text, &ours, &theirs).unwrap();
        prop_assert!(conflicts.len() == 1 && text.contains("left") && text.contains("right"), "{}", text);
    }
}
