//! Whatever a jq program does to a document, the written text has the program's result as its data,
//! and what the program left alone keeps its bytes.

use fy_tool::{Document, from_str};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::Value;

use super::generate::{Site, sample, value};
use super::plain::Plain;
use super::shared_data::{sharing, steps};

/// Updates of the value at a path. `NEW` stands for any value.
const UPDATES: [&str; 16] = [
    "NEW",
    "[.]",
    "{wrapped: ., more: NEW}",
    "empty",
    "arrays |= reverse",
    "arrays |= [NEW] + .",
    "arrays |= .[:1] + [NEW] + .[2:]",
    "arrays |= sort",
    "arrays |= . + .",
    "objects |= (to_entries | reverse | from_entries)",
    "objects |= with_entries(.key += \"x\")",
    "objects |= {first: NEW} + .",
    "objects |= (del(.[keys_unsorted[0]]?) | .last = NEW)",
    "(.. | strings) |= . + \": é\\n\"",
    "walk(if type == \"array\" then reverse[1:] + [1] elif type == \"object\" then to_entries | reverse | from_entries else . end)",
    "first(.[]?, .)",
];

fn jq_path(site: &Site) -> String {
    site.path.split('/').skip(1).fold(".".to_owned(), |path, step| format!("{path}[{step}]"))
}

/// Runs `program` as an update, checks the text against the program's result, and returns the text.
fn updated(text: &str, program: &str) -> String {
    let mut document = Document::parse(text).unwrap();
    let result =
        document.jq(&format!("{program} | tojson")).unwrap_or_else(|error| panic!("{program}\n{error}"));
    let expected: Value = serde_json::from_str(&result[0].get::<String>("").unwrap()).unwrap();
    let rendered = document.jq(&format!("[{program}]")).unwrap()[0].to_string();
    assert_eq!(from_str::<Vec<Value>>(&rendered).unwrap()[0], expected, "{program}\n{text}\n{rendered}");
    document.update(program).unwrap_or_else(|error| panic!("{program}\n{text}\n{error}"));
    assert_eq!(from_str::<Value>(&document.to_string()).unwrap(), expected, "{program}\n{text}\n{document}");
    document.to_string()
}

proptest! {
    #![proptest_config(super::seeded(300))]

    #[test]
    fn an_update_changes_its_own_place_alone(sample in sample(), site in any::<Index>(), update in select(&UPDATES[..]), new in value()) {
        let site = site.get(&sample.sites);
        let program = format!("({} |= ({}))", jq_path(site), update.replace("NEW", &new.to_string()));
        let text = updated(&sample.text, &program);
        let top = sample.sites.iter().find(|top| site.path.split('/').nth(1) == Some(&top.path[1..])).unwrap();
        let (before, after) = (sample.text[..top.entry.start].trim_end(), sample.text[top.entry.end..].trim_start());
        prop_assert!(text.starts_with(before) && text.ends_with(after), "{}\n{}\n{}", program, sample.text, text);
        prop_assert!(!sample.text.contains('\r') || !text.replace("\r\n", "").contains('\n'), "{:?}", text);
    }

    #[test]
    fn reordering_keeps_every_comment(sample in sample()) {
        let program = "walk(if type == \"object\" then to_entries | reverse | from_entries else arrays |= reverse end)";
        let text = updated(&sample.text, program);
        prop_assert_eq!(text.matches("#c").count(), sample.comments, "{}\n{}", sample.text, text);
    }

    #[test]
    fn rebuilding_changes_no_byte(sample in sample(), shared in sharing(1)) {
        for text in [sample.text, shared] {
            prop_assert_eq!(&updated(&text, "walk(objects |= with_entries(.) | strings |= . + \"\")"), &text);
        }
    }

    #[test]
    fn a_change_through_an_alias_stays_there(text in sharing(1), steps in steps(), update in select(&UPDATES[..])) {
        let path: String = steps.iter().map(|step| if *step == "0" { "[0]?".to_owned() } else { format!("[\"{step}\"]?") }).collect();
        let new = updated(&text, &format!("(objects.{path} |= ({}))", update.replace("NEW", "{n: [1]}")).replace("objects.", "objects"));
        prop_assert_eq!(Plain::parse(&new).child_mut("defs1").cloned(), Plain::parse(&text).child_mut("defs1").cloned());
        updated(&text, "(objects |= del(.defs1))");
        updated(&text, "(objects |= (to_entries | reverse | from_entries))");
        prop_assert!(!updated(&text, "explode(.)").replace("<<", "*").contains(['&', '*']));
    }
}
