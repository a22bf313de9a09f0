//! Finds a comment line that is indented like neither the line before it nor the line after it.

use std::ops::Range;

use crate::lint::file::LintedFile;
use crate::lint::options::RuleOptions;
use crate::lint::rule::{Example, Rule};
use crate::syntax::Token;
use crate::text::{Diagnostic, Lines, Severity, TextEdits};

pub const RULE: Rule = Rule {
    id: "comments-indentation",
    default_level: Some(Severity::Warning),
    about: "It reports a comment line that is indented like neither the line before it nor the line after it.",
    about_fix: "`--fix` indents it, and the comments below it, like the line after them.",
    options: &[],
    example: Example { options: "{}", wrong: "a: 1\n  # about b\nb: 2\n", right: "a: 1\n# about b\nb: 2\n" },
    check,
};

fn check(file: &LintedFile<'_>, _: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    let text = file.text;
    let next_token = |comment: &Range<usize>| file.token_from(comment.end).map(|token| token.event.start);
    for group in file.comments.chunk_by(|first, second| text[first.end..second.start].trim_ascii().is_empty())
    {
        let (Some(first), Some(last)) = (group.first(), group.last()) else { continue };
        let (before, below) =
            (file.token_before(first.start), next_token(last).map_or(0, |start| file.column(start)));
        let indentation_of =
            |token: Token<'_>| file.column(text.after_blanks(text.line_start(token.event.start)));
        let (mut above, mut is_fixed) = (before.map_or(0, indentation_of).max(below), false);
        for (number, comment) in
            group.iter().enumerate().filter(|(_, comment)| text.starts_line(comment.start))
        {
            // yamllint takes the first comment after a block scalar for one on the scalar's last line.
            if number == 0 && before.is_some_and(|token| token.kind().is_block_scalar()) {
                continue;
            }
            let column = file.column(comment.start);
            if column != std::mem::replace(&mut above, column) && column != below {
                let problem = Diagnostic::over(
                    comment.clone(),
                    "this comment is indented like neither the line before nor the line after",
                );
                let is_first = !std::mem::replace(&mut is_fixed, true);
                problems.push(if is_first {
                    problem.with_fix("Indent it like the line after", indented(text, &group[number..], below))
                } else {
                    problem
                });
            }
        }
    }
}

fn indented(text: &str, comments: &[Range<usize>], column: usize) -> TextEdits {
    let mut edits = TextEdits::default();
    comments
        .iter()
        .for_each(|comment| edits.push(text.line_start(comment.start)..comment.start, &" ".repeat(column)));
    edits
}
