//! Finds the wrong number of spaces inside `{` and `}`, and can forbid flow mappings.

use super::brackets;
use crate::lint::file::LintedFile;
use crate::lint::options::RuleOptions;
use crate::lint::rule::{Example, Rule};
use crate::text::{Diagnostic, Severity};

pub const RULE: Rule = Rule {
    id: "braces",
    default_level: Some(Severity::Error),
    about: "It reports the wrong number of spaces inside `{` and `}`, and can forbid flow mappings.",
    about_fix: "`--fix` sets the spaces, but not those of a `{{ template }}`, and leaves a forbidden collection as it is.",
    options: brackets::RULE.options,
    example: Example { options: "{}", wrong: "limits: { cpu: 1 }\n", right: "limits: {cpu: 1}\n" },
    check,
};

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    brackets::check_pair(b"{}", "mapping", file, options, problems);
}
