//! Finds a document without `...`, or one with it.

use super::document_start::marker_removal;
use crate::lint::file::{LintedFile, Neighbours};
use crate::lint::options::OptionKind::Flag;
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::syntax::Kind;
use crate::text::{Diagnostic, Lines, TextEdits};

pub const RULE: Rule = Rule {
    id: "document-end",
    default_level: None,
    about: "It reports a document without `...`, or one with it.",
    about_fix: "`--fix` adds or removes the marker.",
    options: &[OptionSpec::new(
        "present",
        Flag,
        "true",
        "`true` requires the marker, and `false` forbids it.",
    )],
    example: Example { options: "{}", wrong: "a: 1\n", right: "a: 1\n...\n" },
    check,
};

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    let (text, is_required) = (file.text, options.is_on("present"));
    let missing = |line: usize, end: usize| {
        let line_break = file.line_break();
        let marker = format!("{}...{line_break}", if text.line_start(end) == end { "" } else { line_break });
        let problem = Diagnostic::at(line, "the document does not end with `...`");
        if end == text.len() && file.ends_inside_block_scalar() {
            problem
        } else {
            problem.with_fix("Add `...`", TextEdits::single(end..end, &marker))
        }
    };
    for Neighbours { token, next, .. } in file.tokens() {
        match (token.kind(), next) {
            (Kind::DocumentEnd, _) if !is_required => {
                problems.push(
                    Diagnostic::over(token.span(), "`...` is not allowed")
                        .with_fix("Remove `...`", marker_removal(token)),
                );
            }
            (Kind::DocumentEnd | Kind::Directive, _) => {}
            (_, Some(next)) if is_required && next.kind() == Kind::DocumentStart => {
                problems.push(missing(next.event.start, next.event.start))
            }
            (_, None) if is_required && file.syntax_error.is_none() => {
                let last_break = text.before_break(text.line_start(text.len()));
                problems.push(missing(text.line_start(last_break.unwrap_or(text.len())), text.len()));
            }
            _ => {}
        }
    }
}
