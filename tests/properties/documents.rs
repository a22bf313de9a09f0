//! Properties of the whole: reading, writing and editing generated documents.

use fy_tool::{Document, EmitOptions, Mode, from_str, to_string};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::{Value, json};

use super::generate::{Sample, Site, damaged, sample, value};
use super::oracles::{self, YAML_MODES};
use super::plain::Plain;

fn comment_numbers(text: &str) -> Vec<usize> {
    text.split("#c").skip(1).map(|rest| rest.split(';').next().unwrap().parse().unwrap()).collect()
}

/// Makes an edit, and checks its data against `expected` and the text outside `site` against the old.
fn check_edit(
    sample: &Sample,
    site: &Site,
    expected: &Value,
    edit: impl FnOnce(&mut Document) -> Result<(), fy_tool::Error>,
) {
    let mut document = Document::parse(&sample.text).unwrap();
    edit(&mut document).unwrap_or_else(|error| panic!("{}\n{error}", sample.text));
    let text = document.to_string();
    assert_eq!(from_str::<Value>(&text).unwrap(), *expected, "{}\n{text}", sample.text);
    let (before, after) =
        (sample.text[..site.entry.start].trim_end(), sample.text[site.entry.end..].trim_start());
    assert!(text.starts_with(before) && text.ends_with(after), "{site:?}\n{}\n{text}", sample.text);
    assert_eq!(text.contains('\r'), sample.text.contains('\r'));
    assert!(!text.contains('\r') || !text.replace("\r\n", "").contains('\n'), "{text:?}");
}

/// The site of the collection around `site`.
fn parent(sample: &Sample, site: &Site) -> Site {
    let pointer = site.pointer.rsplit_once('/').unwrap().0;
    let root = Site { path: "/".into(), pointer: String::new(), entry: 0..sample.text.len() };
    sample.sites.iter().find(|other| other.pointer == pointer).cloned().unwrap_or(root)
}

proptest! {
    #![proptest_config(super::seeded(200))]

    #[test]
    fn any_value_survives_every_mode(value in value(), indent in 1..12u8, width in 0..90usize) {
        prop_assert_eq!(&from_str::<Value>(&to_string(&value).unwrap()).unwrap(), &value);
        for source in [Document::from_value(&value).unwrap(), Document::parse(&value.to_string()).unwrap()] {
            for mode in YAML_MODES.into_iter().chain([Mode::Json, Mode::JsonOneline]) {
                let output = source.emit(&EmitOptions::new().mode(mode).indent(indent).width(width)).unwrap();
                prop_assert_eq!(&from_str::<Value>(&output).unwrap(), &value, "{:?}\n{}", mode, output);
            }
        }
    }

    #[test]
    fn a_sample_reads_as_its_data(sample in sample()) {
        prop_assert_eq!(&Plain::parse(&sample.text).to_json(), &sample.data);
        prop_assert_eq!(from_str::<Value>(&sample.text).unwrap(), sample.data);
    }

    #[test]
    fn output_keeps_the_data(text in damaged(), indent in 1..6u8, width in 0..90usize) {
        oracles::output_keeps_the_data(&text, indent, width);
    }

    #[test]
    fn splitting_yaml_changes_nothing(text in damaged(), piece in 1..70usize) {
        oracles::splitting_changes_nothing(text.as_bytes(), piece, false);
        let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        oracles::splitting_changes_nothing(&wide, piece, false);
    }

    #[test]
    fn splitting_json_changes_nothing(value in value(), cut in any::<Index>(), piece in 1..9usize) {
        let text = format!("{value}\n{value:#}\n");
        oracles::splitting_changes_nothing(text.as_bytes(), piece, true);
        oracles::splitting_changes_nothing(&text.as_bytes()[..cut.index(text.len())], piece, true);
        oracles::json_is_strict(&String::from_utf8_lossy(&text.as_bytes()[..cut.index(text.len())]));
    }

    #[test]
    fn reformatting_keeps_comments_and_then_rests(sample in sample(), sorts: bool, indent in 2..5u8, mode in prop::sample::select(vec![Mode::Original, Mode::Block])) {
        let options = EmitOptions::new().comments(true).sort(sorts).indent(indent).mode(mode);
        let once = Document::parse(&sample.text).unwrap().emit(&options).unwrap();
        let mut kept = comment_numbers(&once);
        if sorts {
            kept.sort_unstable();
        }
        prop_assert_eq!(kept, (1..=sample.comments).collect::<Vec<_>>(), "{}\n{}", sample.text, once);
        prop_assert_eq!(&from_str::<Value>(&once).unwrap(), &sample.data);
        let twice = Document::parse(&once).unwrap().emit(&options).unwrap();
        prop_assert!(twice == once, "{}\n{}\n{}", sample.text, once, twice);
    }

    #[test]
    fn set_changes_one_entry(sample in sample(), site in any::<Index>(), new in value()) {
        let (site, mut expected) = (site.get(&sample.sites), sample.data.clone());
        *expected.pointer_mut(&site.pointer).unwrap() = new.clone();
        check_edit(&sample, site, &expected, |document| document.set(&site.path, &new));
    }

    #[test]
    fn additions_change_one_collection(sample in sample(), site in any::<Index>(), new in value()) {
        let (site, mut expected) = (parent(&sample, site.get(&sample.sites)), sample.data.clone());
        match expected.pointer_mut(&site.pointer).unwrap() {
            Value::Array(items) => {
                items.push(new.clone());
                check_edit(&sample, &site, &expected, |document| document.append(&site.path, &new));
            }
            mapping => {
                mapping["fresh"] = json!({"inner": new});
                check_edit(&sample, &site, &expected, |document| document.set(&format!("{}/fresh/inner", site.path), &new));
            }
        }
    }

    #[test]
    fn delete_changes_one_collection(sample in sample(), site in any::<Index>()) {
        let (site, mut expected) = (site.get(&sample.sites), sample.data.clone());
        let (parent, name) = (parent(&sample, site), site.pointer.rsplit_once('/').unwrap().1);
        match expected.pointer_mut(&parent.pointer).unwrap() {
            Value::Array(items) => _ = items.remove(name.parse().unwrap()),
            mapping => _ = mapping.as_object_mut().unwrap().remove(name),
        }
        check_edit(&sample, &parent, &expected, |document| document.delete(&site.path).map(|was_there| assert!(was_there)));
    }

    #[test]
    fn any_path_ends_well(sample in sample(), path in "(/|/\\*|/\\*\\*|/k0|/0|/\\.\\.|[$%!,(]|/select\\(\\. > 1\\)){1,4}", value in "[a:&*\\[\\] \n-]{0,6}") {
        oracles::paths_and_edits_end_well(&sample.text, &path, &value);
    }

    #[test]
    fn the_path_of_a_node_takes_its_edits(sample in sample(), site in any::<Index>(), value in value()) {
        oracles::paths_and_edits_end_well(&sample.text, &site.get(&sample.sites).path, &value.to_string());
    }

    #[test]
    fn edits_of_json_stay_json(old in value(), new in value(), is_pretty: bool) {
        let mut expected = json!({"name": "x", "old": old, "list": [old], "gone": 1});
        let mut document = Document::parse(&if is_pretty { format!("{expected:#}") } else { expected.to_string() }).unwrap();
        document.set("/old", &new).unwrap();
        document.append("/list", &new).unwrap();
        document.set("/more/inner", &new).unwrap();
        document.delete("/gone").unwrap();
        expected = json!({"name": "x", "old": new, "list": [old, new], "more": {"inner": new}});
        prop_assert_eq!(fy_tool::ReadOptions::new().json(true).deserialize::<Value>(&document.to_string()).unwrap(), expected);
    }
}
