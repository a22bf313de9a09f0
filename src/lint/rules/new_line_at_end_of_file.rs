//! Finds a last line with no line break.

use crate::lint::file::LintedFile;
use crate::lint::options::RuleOptions;
use crate::lint::rule::{Example, Rule};
use crate::text::{Diagnostic, Severity, TextEdits};

pub const RULE: Rule = Rule {
    id: "new-line-at-end-of-file",
    default_level: Some(Severity::Error),
    about: "It reports a last line with no line break.",
    about_fix: "`--fix` adds one, unless it would become part of a block scalar.",
    options: &[],
    example: Example { options: "{}", wrong: "a: 1", right: "a: 1\n" },
    check,
};

fn check(file: &LintedFile<'_>, _: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    let end = file.text.len();
    if end > file.start() && !file.text.ends_with('\n') {
        let problem = Diagnostic::at(end, "the last line has no line break");
        problems.push(if file.ends_inside_block_scalar() || file.text.ends_with('\r') {
            problem
        } else {
            problem.with_fix("Add a line break", TextEdits::single(end..end, file.line_break()))
        });
    }
}
