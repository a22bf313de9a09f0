//! Finds a comment with no space after its `#`, or too close to the content of its line.

use crate::document::is_header_line;
use crate::lint::file::LintedFile;
use crate::lint::options::OptionKind::{Flag, Number};
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::lint::spacing::count;
use crate::text::{Diagnostic, Lines, Severity, TextEdits};

pub const RULE: Rule = Rule {
    id: "comments",
    default_level: Some(Severity::Warning),
    about: "It reports a comment with no space after its `#`, or too close to the content of its line.",
    about_fix: "`--fix` adds the spaces, but leaves a line that other programs look for, such as `#cloud-config`, `#ASDF` or the `#@` of ytt.",
    options: &[
        OptionSpec::new("require-starting-space", Flag, "true", "A space must follow the `#` signs."),
        OptionSpec::new("ignore-shebangs", Flag, "true", "A first line may start with `#!`."),
        OptionSpec::new(
            "min-spaces-from-content",
            Number,
            "2",
            "The fewest spaces between content and a comment.",
        ),
    ],
    example: Example { options: "{}", wrong: "replicas: 2 #per zone\n", right: "replicas: 2  # per zone\n" },
    check,
};

pub fn least_before(options: &RuleOptions) -> usize {
    options.number("min-spaces-from-content").unwrap_or(0)
}

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    let (text, least, needs_space) =
        (file.text, least_before(options), options.is_on("require-starting-space"));
    let first_token = file.token(0).map_or(text.len(), |token| token.event.start);
    for comment in file.comments.iter().filter(|comment| text[comment.start..].starts_with('#')) {
        let gap = text.before_blanks(comment.start)..comment.start;
        if gap.len() < least && !text.starts_line(comment.start) {
            let message =
                format!("{} before the comment, where the least is {least}", count(gap.len(), "space"));
            problems.push(
                Diagnostic::over(comment.clone(), message)
                    .with_fix("Add spaces", TextEdits::single(gap, &" ".repeat(least))),
            );
        }
        let written = &text[comment.clone()];
        let words = comment.end - written.trim_start_matches('#').len();
        let is_shebang = comment.start == file.start()
            && text[words..].starts_with('!')
            && options.is_on("ignore-shebangs");
        if needs_space
            && !is_shebang
            && !matches!(text.as_bytes().get(words), None | Some(b' ' | b'\n' | b'\r'))
        {
            let problem = Diagnostic::over(words..comment.end, "no space follows the `#`");
            let is_for_a_program = written.starts_with("#@")
                || written.starts_with("#!")
                || (comment.start < first_token && is_header_line(written));
            problems.push(if is_for_a_program {
                problem
            } else {
                problem.with_fix("Add a space", TextEdits::single(words..words, " "))
            });
        }
    }
}
