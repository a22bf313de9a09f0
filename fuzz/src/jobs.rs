//! What must hold for the jobs. Each function panics on a fault, and gives `None` for an input that it has no use for.

use fy_tool::{Document, Lists, ReadOptions, fuzzing};
use serde_json::{Value, json};

use crate::plain::{Content, Plain};

/// Several versions of one text, so that a mutation keeps them alike. After a byte from 1 to 7,
/// text goes to the versions whose bits that byte has.
pub fn versions(text: &str) -> [String; 3] {
    let (mut versions, mut chosen) = (<[String; 3]>::default(), 7);
    for c in text.chars() {
        match u32::from(c) {
            bits @ 1..=7 => chosen = bits,
            _ => (0..3).filter(|at| chosen >> at & 1 == 1).for_each(|at| versions[at].push(c)),
        }
    }
    versions
}

fn document(text: &str) -> Option<Document> {
    ReadOptions::new().depth_limit(40).alias_limit(2000).document(text).ok()
}

pub fn plain(text: &str) -> Option<Plain> {
    let document = document(text)?;
    // An alias inside its own anchor leads as deep as the budget allows.
    fuzzing::with_room(|| Plain::read(document.root(), &mut 5000))
}

/// The data, if JSON holds all of it, and no alias can show a change elsewhere.
pub fn simple_data(text: &str) -> Option<Value> {
    fn has_only_exact_numbers(value: &Value) -> bool {
        match value {
            Value::Array(items) => items.iter().all(has_only_exact_numbers),
            Value::Object(entries) => entries.values().all(has_only_exact_numbers),
            Value::String(text) => !text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)),
            _ => !value.is_f64(),
        }
    }
    let is_simple = !text.contains(['*', '!', '%'])
        && !text.contains("<<")
        && !text.contains(".n")
        && !text.contains(".N");
    let is_finite = !text.contains(".i") && !text.contains(".I");
    plain(text).filter(|_| is_simple && is_finite).map(|data| data.to_json()).filter(has_only_exact_numbers)
}

pub fn reread(text: &str) -> Value {
    fy_tool::from_str(text).unwrap_or_else(|error| panic!("{text:?}\n{error}"))
}

pub fn a_join_is_that_of_the_plain_data(text: &str, setting: u8) -> Option<()> {
    let [first, second, _] = versions(text);
    let (mut expected, more) = (plain(&first)?, plain(&second)?);
    let lists = [Lists::Append, Lists::Replace, Lists::Unique, Lists::ByKey("a".into())]
        [usize::from(setting % 4)]
    .clone();
    let mut joined = document(&first)?;
    if joined.join_with("", &document(&second)?, &lists).is_err() {
        assert_eq!(joined.to_string(), first);
        return None;
    }
    let is_comparable = |text: &str| !text.contains(['%', '!', '.']) && !text.contains("{{");
    // The model has no aliases, which show what is joined to their anchors.
    if matches!(more.content, Content::Mapping(_) | Content::Sequence(_))
        && is_comparable(text)
        && !first.contains('*')
    {
        expected.join(more, &lists);
        let found = Plain::read(document(&joined.to_string())?.root(), &mut 100_000);
        assert_eq!(found, Some(expected), "{first:?} {second:?} {lists:?} {:?}", joined.to_string());
    }
    Some(())
}

pub fn an_update_gives_the_result(text: &str, setting: u8) -> Option<()> {
    const UPDATES: [&str; 8] = [
        "[.]",
        "empty",
        "{wrapped: ., more: \"a\\nb\"}",
        "arrays |= reverse",
        "arrays |= [{}] + .",
        "objects |= (to_entries | reverse | from_entries)",
        "objects |= with_entries(.key += \"x\")",
        "tostring + \": é\\n\"",
    ];
    let mut document = document(text)?;
    let program = format!(
        "([paths][{}]) as $p | if $p then getpath($p) |= ({}) else . end",
        setting / 8 % 8,
        UPDATES[usize::from(setting % 8)]
    );
    // Some edits of an ASDF text are refused. So is one that brings a byte-order mark to a line's start, or an
    // entry with no key under a `? key` with no value.
    let lacks_key = |line: &str| line.trim_start_matches([' ', '\t', '-']).starts_with(':');
    let may_be_refused = text.starts_with("#ASDF")
        || text.trim_start_matches('\u{feff}').contains('\u{feff}')
        || (text.contains('?') && text.split(['\n', '\r']).any(lacks_key));
    let expected = simple_data(text)
        .and_then(|_| document.jq(&format!("{program} | tojson")).ok()?.first()?.get::<String>("").ok());
    match (document.update(&program), expected) {
        (Ok(()), Some(json)) => {
            assert_eq!(reread(&document.to_string()), reread(&json), "{program} {text:?}")
        }
        (Ok(()), None) => {}
        (Err(error), Some(_)) if !may_be_refused => panic!("{program} {text:?}\n{error}"),
        (Err(_), _) => assert_eq!(document.to_string(), text),
    }
    Some(())
}

pub fn formatting_keeps_the_data_and_settles(text: &str, setting: u8, is_json: bool) -> Option<()> {
    let format = |text: &str| {
        fuzzing::format(
            text,
            Some(usize::from(setting % 4)).filter(|&step| step > 0),
            setting & 4 != 0,
            is_json,
        )
    };
    let new = format(text)?;
    let words = |text: &str| text.replace([' ', '\t', '\n', '\r'], "");
    assert_eq!(words(&new), words(text), "{text:?} {new:?}");
    if fuzzing::changes([text, text], is_json).is_some() {
        assert_eq!(fuzzing::changes([text, &new], is_json), Some(0), "{text:?} {new:?}");
    }
    // A byte-order mark after blank lines can take a second pass, and so can lone CRs among other line breaks.
    let has_mixed_breaks = text.contains('\n') && text.replace("\r\n", "").contains('\r');
    // Flush sequences, and lines that move inside brackets, may change the first sign of the file's own step.
    let keeps_step = !setting.is_multiple_of(4) || (setting & 4 == 0 && !text.contains(['[', '{']));
    if keeps_step && !has_mixed_breaks && !text.trim_start_matches('\u{feff}').contains('\u{feff}') {
        assert_eq!(format(&new).as_ref().unwrap_or(&new), &new, "{text:?}");
    }
    Some(())
}

/// The first line has operations such as `m /a /b` or `a /c [1]`, with `;` between them.
pub fn a_patch_is_that_of_another_crate(text: &str) -> Option<()> {
    let (operations, text) = text.split_once('\n')?;
    let operation = |written: &str| {
        let [letter, path, rest] = written.splitn(3, ' ').collect::<Vec<_>>().try_into().ok()?;
        let name = ["add", "delete", "replace", "move", "copy", "test"]
            .into_iter()
            .find(|name| name.get(..1) == Some(letter))?;
        Some(
            json!({"op": name.replace("delete", "remove"), "path": path, "from": rest, "value": simple_data(rest)}),
        )
    };
    let patch = Value::from(operations.split(';').take(4).map(operation).collect::<Option<Vec<_>>>()?);
    let ours = fuzzing::patch(text, &patch.to_string())?;
    let mut expected = simple_data(text)?;
    let theirs = serde_json::from_value::<json_patch::Patch>(patch.clone())
        .is_ok_and(|patch| json_patch::patch(&mut expected, &patch).is_ok());
    // That crate takes an index with a sign, and cannot move the whole document onto itself.
    if !operations.contains("/+") && !operations.contains("m  ") {
        assert_eq!(ours.as_deref().map(reread).ok(), theirs.then_some(expected), "{patch} {text:?} {ours:?}");
    }
    Some(())
}

pub fn a_clean_merge_loses_no_change(text: &str, is_json: bool) -> Option<()> {
    fn check([base, ours, theirs, merged]: [Option<&Value>; 4]) -> bool {
        match (base, ours, theirs, merged) {
            _ if ours == base => merged == theirs,
            _ if theirs == base || theirs == ours => merged == ours,
            (
                Some(Value::Object(base)),
                Some(Value::Object(ours)),
                Some(Value::Object(theirs)),
                Some(Value::Object(merged)),
            ) => {
                let all = [base, ours, theirs, merged];
                let is_renamed = |key: &String| ours.contains_key(key) != theirs.contains_key(key);
                let has_rename =
                    base.keys().any(is_renamed) && merged.keys().any(|key| !base.contains_key(key));
                has_rename
                    || all.iter().flat_map(|map| map.keys()).all(|key| check(all.map(|map| map.get(key))))
            }
            // The model knows neither how items pair, nor the lines of a text.
            _ => [base, ours, theirs, merged]
                .iter()
                .all(|value| value.is_some_and(|value| value.is_array() || value.is_string())),
        }
    }
    let versions = versions(text);
    let (merged, is_clean) = fuzzing::merge(versions.each_ref().map(String::as_str), is_json)?;
    let [Some(base), Some(ours), Some(theirs)] = versions.each_ref().map(|text| simple_data(text)) else {
        return None;
    };
    if is_clean
        && !is_json
        && !text.contains('\0')
        && [&base, &ours, &theirs].iter().all(|data| !data.is_null())
    {
        let merged = String::from_utf8(merged).unwrap();
        assert!(check([&base, &ours, &theirs, &reread(&merged)].map(Some)), "{versions:?} {merged:?}");
    }
    Some(())
}

pub fn front_matter_leaves_the_body(text: &str) -> Option<()> {
    let [file, new_head, _] = versions(text);
    let (head, body) = fuzzing::split_front_matter(file.as_bytes())?;
    assert_eq!([head, body].concat(), file.as_bytes());
    assert_eq!(fuzzing::replace_front_matter(file.as_bytes(), head).as_deref(), Some(file.as_bytes()));
    let new = fuzzing::replace_front_matter(file.as_bytes(), new_head.as_bytes())?;
    assert!(
        fuzzing::split_front_matter(&new).is_some_and(|(_, own)| own.ends_with(body)),
        "{file:?} {new_head:?}"
    );
    Some(())
}

pub fn json_with_comments_takes_any_data(text: &str, setting: u8) -> Option<()> {
    let [old, new, _] = versions(text);
    formatting_keeps_the_data_and_settles(&old, setting, true);
    let revised =
        fuzzing::revise_json(&old, &new)?.unwrap_or_else(|error| panic!("{old:?} {new:?}\n{error}"));
    assert_eq!(fuzzing::changes([&revised, &new], true), Some(0), "{old:?} {new:?} {revised:?}");
    Some(())
}
