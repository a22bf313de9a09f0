//! Finds too many blank lines in a row.

use crate::format::BlankLines;
use crate::lint::file::{LintedFile, block_header};
use crate::lint::options::OptionKind::Number;
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::lint::spacing::count;
use crate::syntax::Token;
use crate::text::{Diagnostic, Severity, TextEdits};

pub const RULE: Rule = Rule {
    id: "empty-lines",
    default_level: Some(Severity::Error),
    about: "It reports too many blank lines in a row.",
    about_fix: "`--fix` removes them, unless they are part of a scalar.",
    options: &[
        OptionSpec::new("max", Number, "2", "The most blank lines in a row."),
        OptionSpec::new("max-start", Number, "0", "The most at the start of the file."),
        OptionSpec::new("max-end", Number, "0", "The most at its end."),
    ],
    example: Example { options: "{max: 1}", wrong: "a: 1\n\n\nb: 2\n", right: "a: 1\n\nb: 2\n" },
    check,
};

pub fn allowed(options: &RuleOptions) -> BlankLines {
    let most = |name: &str| options.number(name).unwrap_or(0);
    BlankLines { most: most("max"), at_start: most("max-start"), at_end: most("max-end") }
}

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    let (text, allowed, mut blank_lines) = (file.text, allowed(options), Vec::new());
    for line in file.lines() {
        if line.is_empty() && line.end < text.len() {
            blank_lines.push(line.start);
            continue;
        }
        let (Some(&first), Some(&last)) = (blank_lines.first(), blank_lines.last()) else { continue };
        let (most, place) = match (first == file.start(), line.start == text.len()) {
            // A file of one line break is the usual empty file.
            (true, true) if blank_lines.len() == 1 => return,
            (_, true) => (allowed.at_end, "at the end of the file"),
            (true, _) => (allowed.at_start, "at the start of the file"),
            _ => (allowed.most, "in a row"),
        };
        if let Some(&first_spare) = blank_lines.get(most) {
            let problem = Diagnostic::at(
                last,
                format!("{} {place}, where the most is {most}", count(blank_lines.len(), "blank line")),
            );
            let is_data = file.token_before(last).is_some_and(|token| is_part_of(token, line.start));
            problems.push(if is_data {
                problem
            } else {
                problem.with_fix("Remove blank lines", TextEdits::single(first_spare..line.start, ""))
            });
        }
        blank_lines.clear();
    }
}

/// Whether the blank lines that follow the start of a token, and end at `end`, are part of its text.
fn is_part_of(token: Token<'_>, end: usize) -> bool {
    let is_within = token.source.get(end..token.event.end).is_some_and(|rest| !rest.trim_ascii().is_empty());
    is_within || (token.kind().is_block_scalar() && block_header(token).contains('+'))
}
