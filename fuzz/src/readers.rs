//! What must hold for the linter, the other formats and the recovery from errors. Each function panics on a fault.

use fy_tool::fuzzing;

use crate::jobs::{plain, versions};

const CONFIGS: [&str; 4] = [
    "extends: default",
    "extends: relaxed",
    "{extends: default, rules: {quoted-strings: enable, document-end: enable, indentation: {spaces: 4, indent-sequences: false}}}",
    "{extends: default, rules: {quoted-strings: {required: only-when-needed}, document-start: {present: false}, braces: {min-spaces-inside: 1, max-spaces-inside: 1}}}",
];

pub fn fixes_keep_the_data(config: &str, text: &str) -> Option<()> {
    let (problems, fixed) = fuzzing::lint(config, text)?;
    assert!(problems > 0 || fixed == text, "{text:?} {fixed:?}");
    assert_eq!(fuzzing::changes([text, &fixed], false).unwrap_or(0), 0, "{text:?} {fixed:?}");
    assert_eq!(plain(&fixed), Some(plain(text)?), "{text:?} {fixed:?}");
    Some(())
}

pub fn usual_fixes_keep_the_data(text: &str, setting: u8) -> Option<()> {
    fixes_keep_the_data(CONFIGS[usize::from(setting % 4)], text)
}

/// A configuration that could name a file outside the current folder is left out.
pub fn any_settings_end_well(text: &str) -> Option<()> {
    let [config, text, _] = versions(text);
    (!config.contains(['/', '\\'])).then(|| fixes_keep_the_data(&config, &text))?
}

pub fn a_rewritten_file_has_the_new_data(text: &str, setting: u8) -> Option<()> {
    let name = ["toml", "xml", "csv", "tsv", "props", "ini", "env", "toml"][usize::from(setting % 8)];
    let [old, new, _] = versions(text);
    let (own, wanted) = (fuzzing::read_format(name, &old)?, fuzzing::read_format(name, &new)?);
    assert!(
        fuzzing::recover(&own, false).0.is_empty() || own.matches([':', '-']).count() > 40,
        "{name} {old:?} {own:?}"
    );
    if matches!(name, "toml" | "env" | "ini") && old.ends_with('\n') && !old.contains(['\r', '\u{feff}']) {
        assert_eq!(fuzzing::rewrite_format(name, &old, &own).as_ref().unwrap_or(&old), &old, "{name}");
    }
    // A file with nothing in it is null, whatever it was meant to hold.
    // Properties have no null for the gaps of a sequence.
    let has_data = |yaml: &&String| {
        !matches!(yaml.trim(), "" | "[]" | "{}") && (name != "props" || !yaml.contains("- null"))
    };
    let rewritten = fuzzing::rewrite_format(name, &old, Some(&wanted).filter(has_data)?)?;
    let found = fuzzing::read_format(name, &rewritten);
    // A table of one column is refused if it seems to have another separator.
    assert!(found.is_some() || name.ends_with("sv"), "{name} {old:?} {new:?} {rewritten:?}");
    let found = found?;
    assert_eq!(plain(&found), Some(plain(&wanted)?), "{name} {old:?} {new:?} {rewritten:?}");
    Some(())
}

pub fn recovery_finds_errors_only_in_bad_text(text: &str, is_json: bool) {
    let (errors, documents) = fuzzing::recover(text, is_json);
    assert_eq!(errors.is_empty(), fuzzing::changes([text, text], is_json).is_some(), "{text:?}");
    assert!(errors.iter().all(|&offset| offset <= text.len()), "{text:?}");
    let read = documents.concat();
    assert!(read.len() <= text.len() && (!errors.is_empty() || text.starts_with(&read)), "{text:?}");
}
