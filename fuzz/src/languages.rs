//! What must hold for yq's language. Each function panics on a fault, and gives `None` for an input that it has no use for.

use fy_tool::fuzzing::{self, YqResult};

use crate::jobs::{plain, reread, simple_data};

/// `NODE` stands for one node of the document.
const UPDATES: [&str; 16] = [
    "NODE |= [.]",
    "del(NODE)",
    "NODE |= {\"wrapped\": ., \"more\": \"a\\nb\"}",
    "(NODE | select(kind == \"seq\")) |= reverse",
    "(NODE | select(kind == \"seq\")) |= [{}] + .",
    "(NODE | select(kind == \"map\")) |= (to_entries | reverse | from_entries)",
    "(NODE | select(kind == \"map\")) |= with_entries(.key |= to_string + \"x\")",
    "NODE = \": é\\n\"",
    "(NODE | select(kind != \"scalar\")) style = \"flow\"",
    "(NODE | select(tag == \"!!str\")) style = \"literal\"",
    "NODE line_comment = \"c\"",
    "NODE head_comment = \"c\" | NODE foot_comment = \"c\"",
    "... comments = \"\"",
    "sort_keys(..)",
    "explode(.)",
    "NODE",
];

/// The text that is written holds the data that the evaluator has.
fn check_is_written(expression: &str, text: &str, YqResult { json, yaml }: &YqResult) -> Option<()> {
    let yaml = yaml.as_ref().ok()?;
    let expected = simple_data(json.as_ref()?).filter(|_| {
        !text.contains(['%', '!']) && !expression.contains("style") && !expression.contains("tag")
    })?;
    let found = plain(yaml).filter(|_| !yaml.contains('!'))?.to_json();
    assert_eq!(found, expected, "{expression} {text:?} {yaml:?}");
    Some(())
}

/// The first line is the expression.
pub fn any_expression_ends_well(text: &str) -> Option<()> {
    let (expression, text) = text.split_once('\n')?;
    // A string that is repeated, or an index that pads, is rightly large.
    let has_large_number =
        expression.as_bytes().windows(3).any(|digits| digits.iter().all(u8::is_ascii_hexdigit));
    // So is a reduction that copies its result at each of many items.
    let may_multiply = expression.contains("ireduce") && text.matches([',', '\n', '\r']).count() > 6;
    let is_short = expression.len() < 120 && expression.matches("..").count() < 2;
    let results =
        (is_short && !has_large_number && !may_multiply).then(|| fuzzing::yq(expression, text))??;
    results.iter().for_each(|result| _ = check_is_written(expression, text, result));
    Some(())
}

pub fn an_update_is_written_and_keeps_the_rest(text: &str, setting: u8) -> Option<()> {
    // Opening every node, and assigning each scalar to itself, changes no byte.
    let [opened] = fuzzing::yq("(... | select(kind == \"scalar\")) |= .", text)?.try_into().ok()?;
    if !text.contains('*') && plain(text).is_some_and(|data| !data.to_json().is_null()) {
        assert_eq!(opened.yaml.as_deref(), Ok(text));
    }
    let node = format!("(.. | select(path | join(\"/\") == \"{}\"))", path(text, usize::from(setting / 16))?);
    let expression = UPDATES[usize::from(setting % 16)].replace("NODE", &node);
    for result in fuzzing::yq(&expression, text)? {
        // No comment can follow a block scalar whose text starts in column 0.
        if let (Err(error), Some(_)) = (&result.yaml, simple_data(text).filter(|data| !data.is_string())) {
            panic!("{expression} {text:?}\n{error}");
        }
        check_is_written(&expression, text, &result);
    }
    Some(())
}

/// That of the node with this number, if it needs no escapes.
fn path(text: &str, number: usize) -> Option<String> {
    let [result] = fuzzing::yq(&format!("[.. | path | join(\"/\")] | .[{number}]"), text)?.try_into().ok()?;
    let path = reread(&result.json?).as_str()?.to_owned();
    (!path.contains(['"', '\\', '*', '?'])).then_some(path)
}
