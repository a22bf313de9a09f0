//! Finds the wrong number of spaces around a `,`.

use crate::format::Spaces;
use crate::lint::file::{LintedFile, Neighbours};
use crate::lint::options::OptionKind::Number;
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::lint::spacing::{allowed, check_gap};
use crate::text::{Diagnostic, Lines, Severity, TextEdits};

pub const RULE: Rule = Rule {
    id: "commas",
    default_level: Some(Severity::Error),
    about: "It reports the wrong number of spaces around a `,`.",
    about_fix: "`--fix` sets the spaces, removes a last comma whose spaces are wrong, and moves a comma that starts a line to the end of its entry.",
    options: &[
        OptionSpec::new(
            "max-spaces-before",
            Number,
            "0",
            "The most spaces before a `,`. With any limit, a `,` may not start a line.",
        ),
        OptionSpec::new("min-spaces-after", Number, "1", "The fewest spaces after it."),
        OptionSpec::new("max-spaces-after", Number, "1", "The most spaces after it."),
    ],
    example: Example { options: "{}", wrong: "ports: [80 ,443]\n", right: "ports: [80, 443]\n" },
    check,
};

pub fn allowed_before(options: &RuleOptions) -> Spaces {
    allowed(options, None, "max-spaces-before")
}

pub fn allowed_after(options: &RuleOptions) -> Spaces {
    allowed(options, Some("min-spaces-after"), "max-spaces-after")
}

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    let (text, before, after) = (file.text, allowed_before(options), allowed_after(options));
    for Neighbours { previous, token, next } in file.indicators(b",") {
        let comma = token.span();
        if let Some(entry) = previous.filter(|_| before != Spaces::ANY && text.starts_line(comma.start)) {
            let mut edits = TextEdits::single(entry.event.end..entry.event.end, ",");
            edits.push(comma.start..text.after_blanks(comma.end), "");
            let start = (comma.start - 1).max(text.line_start(comma.start));
            problems.push(
                Diagnostic::over(start..comma.end, "a `,` starts this line")
                    .with_fix("Move it to its entry", edits),
            );
        }
        problems.extend(check_gap(previous, Some(token), before, "before `,`"));
        problems.extend(check_gap(Some(token), next, after, "after `,`"));
    }
}
