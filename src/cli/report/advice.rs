//! From the code of a diagnostic to the option or the mode that helps. The core knows neither.

use crate::text::{Code, Diagnostic, Severity};

/// The whole message of a diagnostic that explains another one.
pub fn hint_text(hint: Diagnostic) -> String {
    with_advice(hint).message().to_owned()
}

pub fn with_advice(diagnostic: Diagnostic) -> Diagnostic {
    let Some(code) = diagnostic.code().map(Code) else { return diagnostic };
    let advice = match code {
        Code::ALIAS_LIMIT => "--alias-limit N raises the limit",
        Code::MEMORY_LIMIT => "--alias-limit N allows N times 32 bytes",
        Code::DEPTH_LIMIT => "--disable-depth-limit lifts the limit",
        Code::SIZE_LIMIT => "--streaming reads it without a tree",
        Code::DUPLICATE_KEY => "--allow-duplicate-keys keeps both",
        Code::FLOW_INDENTATION => "close it, or accept that line with --sloppy-flow-indentation",
        Code::LENIENT_JSON => "--json=comments does",
        Code::YAML_IN_JSON => "--json=no reads the input as YAML",
        Code::JSON_COMMENT_IN_YAML => "--json=comments reads it as a comment",
        Code::OTHER_FORMAT => "to read it as YAML, pipe it in or pass --json=no",
        Code::CSV_SEPARATOR => "name the separator with --csv-separator",
        Code::YAML_1_1_BOOLEAN => "--yaml-1.1 reads it as a boolean",
        Code::UNTRUSTED_SCHEMA => "name it with --schema to see why",
        Code::DROPPED_JSON_COMMENT => "-c drops them, and fy-fmt keeps them",
        Code::DROPPED_TAG if diagnostic.severity() == Severity::Warning => "--strip-tags silences this",
        Code::DROPPED_TAG => "--strip-tags allows that",
        Code::ORPHANED_ALIAS => "--resolve expands it",
        Code::NEEDS_TREE => "leave out --streaming",
        Code::INHERITED_KEY => "--follow looks into that",
        Code::AMBIGUOUS_VALUE => "if it is text, quote it or use --set-string",
        Code::MISSING_ITEM => "--append adds one",
        Code::SHARED_NODE => "--follow allows that",
        Code::REPLACED_TAG => "to keep it, give --set the tag with the value",
        Code::DELETED_ANCHOR => "fy-jq moves the anchor there",
        Code::UNWRITABLE_CHANGE => {
            "`fy-jq -o json` prints a changed document as data, and `fy-dump -c` lays a file out anew"
        }
        _ => return diagnostic,
    };
    diagnostic.with_advice(advice)
}
