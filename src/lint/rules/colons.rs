//! Finds too many spaces around a `:`, or after the `?` of a key.

use crate::format::Spaces;
use crate::lint::file::{LintedFile, Neighbours, is_indicator};
use crate::lint::options::OptionKind::Number;
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::lint::spacing::{allowed, check_gap};
use crate::syntax::Kind;
use crate::text::{Diagnostic, Severity};

pub const RULE: Rule = Rule {
    id: "colons",
    default_level: Some(Severity::Error),
    about: "It reports too many spaces around a `:`, or after the `?` of a key.",
    about_fix: "`--fix` sets the spaces.",
    options: &[
        OptionSpec::new("max-spaces-before", Number, "0", "The most spaces before a `:`."),
        OptionSpec::new("max-spaces-after", Number, "1", "The most spaces after it."),
    ],
    example: Example { options: "{}", wrong: "name :   web\n", right: "name: web\n" },
    check,
};

pub fn allowed_before(options: &RuleOptions) -> Spaces {
    allowed(options, None, "max-spaces-before")
}

pub fn allowed_after(options: &RuleOptions) -> Spaces {
    allowed(options, None, "max-spaces-after")
}

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    let (before, after) = (allowed_before(options), allowed_after(options));
    for Neighbours { previous, token, next } in file.indicators(b":?") {
        let is_colon = is_indicator(token, b':');
        // Without that space, the `:` would be part of the alias's name.
        if is_colon
            && previous
                .is_some_and(|alias| alias.kind() == Kind::Alias && alias.event.end + 1 == token.event.start)
        {
            continue;
        }
        problems.extend(check_gap(previous.filter(|_| is_colon), Some(token), before, "before `:`"));
        problems.extend(check_gap(
            Some(token),
            next,
            after,
            if is_colon { "after `:`" } else { "after `?`" },
        ));
    }
}
