//! From a syntax error to one that names its likely cause: a template, a merge conflict or pasted text. Those
//! break the grammar in many ways, so they are recognised on the lines that the error points at.

use crate::text::{Code, Error};

const NO_BREAK_SPACE: char = '\u{a0}';
const CONFLICT_MARKERS: [&str; 4] = ["<<<<<<<", "=======", ">>>>>>>", "|||||||"];

/// Names the likely cause of a located error, where its lines show one.
pub fn explain(error: Error) -> Error {
    let lines = error.quoted_lines();
    let shows = |sign: &dyn Fn(&str) -> bool| lines.iter().any(|line| sign(line));
    if shows(&|line| CONFLICT_MARKERS.iter().any(|marker| line.starts_with(marker))) {
        return error.reworded("this is a merge conflict marker; resolve the conflict first").with_code(None);
    }
    if shows(&|line| line.starts_with("```")) {
        return error.reworded("this is a Markdown code fence; remove it").with_code(None);
    }
    if error.is(Code::TEMPLATE) {
        error
    } else if shows(&has_template) {
        error
            .with_advice("`{{ }}` looks like a Helm or Jinja template: render it first, or quote the value")
            .with_code(Code::TEMPLATE)
    } else if shows(&|line| line.trim_ascii_start().starts_with("{%") && line.contains("%}")) {
        error.with_advice("`{% %}` looks like a Jinja template: render it first").with_code(Code::TEMPLATE)
    } else if shows(&|line| {
        line.trim_ascii_start().starts_with(NO_BREAK_SPACE)
            || line.contains(":\u{a0}")
            || line.contains("-\u{a0}")
    }) {
        error.with_advice("a no-break space (U+00A0) stands here in place of a space")
    } else {
        error
    }
}

/// Templates inside quotes or comments, and GitHub's `${{ }}`, are ordinary text.
fn has_template(line: &str) -> bool {
    line.split_once("{{").is_some_and(|(before, after)| {
        let is_text = before.contains(['"', '\'', '#']) || before.ends_with('$');
        !is_text && after.contains("}}")
    })
}
