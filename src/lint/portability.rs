//! From a file that is valid YAML 1.2 to the first place that PyYAML refuses, which yamllint reports as a syntax error.

use super::file::LintedFile;
use crate::syntax::Kind;
use crate::text::{Diagnostic, Lines, TextEdits};

pub fn first_refusal(file: &LintedFile<'_>) -> Option<Diagnostic> {
    [stray_tab(file), bare_document(file)].into_iter().flatten().min_by_key(Diagnostic::offset)
}

/// PyYAML takes a tab only inside quotes, a comment or the text of a block scalar.
fn stray_tab(file: &LintedFile<'_>) -> Option<Diagnostic> {
    let text = file.text;
    let is_in_comment = |at: usize| {
        let comment = file.comments[..file.comments.partition_point(|comment| comment.start < at)].last();
        comment.is_some_and(|comment| at < comment.end || text.after_blanks(comment.end) > at)
    };
    let is_allowed = |at: usize| {
        file.scalar_around(at).is_some_and(|scalar| scalar.kind() != Kind::Plain) || is_in_comment(at)
    };
    let mut tabs = memchr::memchr_iter(b'\t', text.as_bytes()).filter(|&at| !is_allowed(at)).peekable();
    let (first, mut edits) = (*tabs.peek()?, TextEdits::default());
    tabs.filter(|&at| file.scalar_around(at).is_none()).for_each(|at| edits.push(at..at + 1, " "));
    let problem =
        Diagnostic::over(first..first + 1, "many readers refuse a tab here; use spaces, or quote the text");
    Some(if edits.is_empty() { problem } else { problem.with_fix("Use spaces for such tabs", edits) })
}

fn bare_document(file: &LintedFile<'_>) -> Option<Diagnostic> {
    let is_marker = |kind: Kind| matches!(kind, Kind::DocumentStart | Kind::DocumentEnd | Kind::Directive);
    let follows_end = |previous: Option<crate::syntax::Token<'_>>| {
        previous.is_some_and(|token| token.kind() == Kind::DocumentEnd)
    };
    let first = file.tokens().find(|at| follows_end(at.previous) && !is_marker(at.token.kind()))?.token;
    Some(Diagnostic::over(
        first.span(),
        "many readers refuse a document after `...` that does not start with `---`",
    ))
}
