//! Causes that the grammar cannot see. A template, an unfinished merge or pasted text breaks it in many
//! ways, so they are recognised afterwards, on the lines that an error points at.

use crate::error::Error;

const NO_BREAK_SPACE: char = '\u{a0}';
const CONFLICT_MARKERS: [&str; 4] = ["<<<<<<<", "=======", ">>>>>>>", "|||||||"];

/// Names the likely cause of a located error, where its lines show one.
pub fn explain(error: Error) -> Error {
    let lines = error.quoted_lines();
    let shows = |sign: &dyn Fn(&str) -> bool| lines.iter().any(|line| sign(line));
    if shows(&|line| CONFLICT_MARKERS.iter().any(|marker| line.starts_with(marker))) {
        return error.reworded("this is a merge conflict marker; resolve the conflict first");
    }
    if shows(&|line| line.starts_with("```")) {
        return error.reworded("this is a Markdown code fence; remove it");
    }
    if shows(&|line| line.starts_with("--- !u!") && line.trim_ascii_end().ends_with(" stripped")) {
        return error.reworded("Unity's `stripped` after an anchor is not YAML");
    }
    let hint = if error.message().contains("template") {
        return error;
    } else if shows(&has_template) {
        "`{{ }}` looks like a Helm or Jinja template: render it first, or quote the value"
    } else if shows(&|line| line.trim_ascii_start().starts_with("{%") && line.contains("%}")) {
        "`{% %}` looks like a Jinja template: render it first"
    } else if shows(&|line| {
        line.trim_ascii_start().starts_with(NO_BREAK_SPACE)
            || line.contains(":\u{a0}")
            || line.contains("-\u{a0}")
    }) {
        "a no-break space (U+00A0) stands here in place of a space"
    } else {
        return error;
    };
    error.with_advice(hint)
}

/// Templates inside quotes or comments, and GitHub's `${{ }}`, are ordinary text.
fn has_template(line: &str) -> bool {
    line.split_once("{{").is_some_and(|(before, after)| {
        let is_text = before.contains(['"', '\'', '#']) || before.ends_with('$');
        !is_text && after.contains("}}")
    })
}
