//! Finds the wrong number of spaces inside `[` and `]`, and can forbid flow sequences.

use crate::format::{InsideBrackets, Spaces};
use crate::lint::file::{LintedFile, Neighbours, is_indicator};
use crate::lint::options::OptionKind::{FlagOr, Number};
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::lint::spacing::{allowed, check_gap};
use crate::text::{Diagnostic, Severity};

pub const RULE: Rule = Rule {
    id: "brackets",
    default_level: Some(Severity::Error),
    about: "It reports the wrong number of spaces inside `[` and `]`, and can forbid flow sequences.",
    about_fix: "`--fix` sets the spaces, and leaves a forbidden collection as it is.",
    options: &[
        OptionSpec::new(
            "forbid",
            FlagOr(&["non-empty"]),
            "false",
            "`true` forbids them, and `non-empty` all but empty ones.",
        ),
        OptionSpec::new(
            "min-spaces-inside",
            Number,
            "0",
            "The fewest spaces after the opening and before the closing one.",
        ),
        OptionSpec::new("max-spaces-inside", Number, "0", "The most spaces there."),
        OptionSpec::new(
            "min-spaces-inside-empty",
            Number,
            "-1",
            "The fewest spaces in an empty pair; -1 means as above.",
        ),
        OptionSpec::new(
            "max-spaces-inside-empty",
            Number,
            "-1",
            "The most spaces in an empty pair; -1 means as above.",
        ),
    ],
    example: Example { options: "{}", wrong: "ports: [ 80 ]\n", right: "ports: [80]\n" },
    check,
};

pub fn allowed_inside(options: &RuleOptions) -> InsideBrackets {
    let filled = allowed(options, Some("min-spaces-inside"), "max-spaces-inside");
    let empty = Spaces {
        least: options.number("min-spaces-inside-empty").unwrap_or(filled.least),
        most: options.number("max-spaces-inside-empty").unwrap_or(filled.most),
    };
    InsideBrackets { filled, empty }
}

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    check_pair(b"[]", "sequence", file, options, problems);
}

/// The check for either kind of flow `collection`.
pub fn check_pair(
    pair: &'static [u8; 2],
    collection: &str,
    file: &LintedFile<'_>,
    options: &RuleOptions,
    problems: &mut Vec<Diagnostic>,
) {
    let ([opener, closer], inside) = (*pair, allowed_inside(options));
    let place = &format!("inside `{} {}`", char::from(opener), char::from(closer));
    for Neighbours { previous, token, next } in file.indicators(pair) {
        let is_empty = next.is_some_and(|next| is_indicator(next, closer));
        problems.extend(if is_indicator(token, closer) {
            check_gap(
                previous.filter(|&previous| !is_indicator(previous, opener)),
                Some(token),
                inside.filled,
                place,
            )
        } else if options.is_on("forbid") || (options.word("forbid").is_some() && !is_empty) {
            Some(Diagnostic::at(
                token.event.end,
                format!("a flow {collection} is not allowed; write it as a block"),
            ))
        } else {
            check_gap(Some(token), next, if is_empty { inside.empty } else { inside.filled }, place)
        });
    }
}
