//! Causes that the grammar cannot see. A template or an unfinished merge breaks it in many
//! ways, so they are recognised afterwards, on the lines that an error points at.

use crate::error::Error;

const CONFLICT_MARKERS: [&str; 4] = ["<<<<<<<", "=======", ">>>>>>>", "|||||||"];

/// Names the likely cause of a located error, where its lines show one.
pub fn explain(error: Error) -> Error {
    let lines = error.quoted_lines();
    if lines.iter().any(|line| CONFLICT_MARKERS.iter().any(|marker| line.starts_with(marker))) {
        return error.reworded("this is a merge conflict marker; resolve the conflict first");
    }
    if lines.iter().any(|line| has_template(line)) {
        let message = format!(
            "{}; `{{{{ }}}}` looks like a Helm or Jinja template: render it first, or quote the value",
            error.message()
        );
        return error.reworded(message);
    }
    error
}

/// Templates inside quotes or comments, and GitHub's `${{ }}`, are ordinary text.
fn has_template(line: &str) -> bool {
    line.split_once("{{").is_some_and(|(before, after)| {
        let is_text = before.contains(['"', '\'', '#']) || before.ends_with('$');
        !is_text && after.contains("}}")
    })
}
