//! Finds too many spaces after the `-` of an item.

use crate::format::Spaces;
use crate::lint::file::LintedFile;
use crate::lint::options::OptionKind::Number;
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::lint::spacing::{allowed, check_gap};
use crate::text::{Diagnostic, Severity};

pub const RULE: Rule = Rule {
    id: "hyphens",
    default_level: Some(Severity::Error),
    about: "It reports too many spaces after the `-` of an item.",
    about_fix: "`--fix` sets the spaces, and moves the rest of the item along.",
    options: &[OptionSpec::new("max-spaces-after", Number, "1", "The most spaces after a `-`.")],
    example: Example {
        options: "{}",
        wrong: "-   name: web\n    port: 80\n",
        right: "- name: web\n  port: 80\n",
    },
    check,
};

pub fn allowed_after(options: &RuleOptions) -> Spaces {
    allowed(options, None, "max-spaces-after")
}

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    let after = allowed_after(options);
    problems.extend(
        file.indicators(b"-").filter_map(|dash| check_gap(Some(dash.token), dash.next, after, "after `-`")),
    );
}
