//! Finds spaces and tabs at the end of a line.

use crate::lint::file::LintedFile;
use crate::lint::options::RuleOptions;
use crate::lint::rule::{Example, Rule};
use crate::syntax::Kind;
use crate::text::{Diagnostic, Severity, TextEdits};

pub const RULE: Rule = Rule {
    id: "trailing-spaces",
    default_level: Some(Severity::Error),
    about: "It reports spaces and tabs at the end of a line.",
    about_fix: "`--fix` removes them, unless they are part of a scalar.",
    options: &[],
    example: Example { options: "{}", wrong: "a: 1  \n", right: "a: 1\n" },
    check,
};

fn check(file: &LintedFile<'_>, _: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    let text = file.text;
    for line in file.lines() {
        let blanks = line.start + text[line.clone()].trim_ascii_end().len()..line.end;
        if text[blanks.clone()].starts_with([' ', '\t']) {
            let problem = Diagnostic::over(blanks.clone(), "the line ends in blanks");
            let is_data = file.scalar_around(blanks.start).is_some_and(|scalar| match scalar.kind() {
                Kind::Literal | Kind::Folded => {
                    let is_margin = blanks == line && line.len() <= scalar.event.indent as usize;
                    line.start > scalar.event.start
                        && (!is_margin || (line.end == text.len() && file.ends_inside_block_scalar()))
                }
                kind => kind == Kind::DoubleQuoted && text[..blanks.start].ends_with('\\'),
            });
            problems.push(if is_data {
                problem
            } else {
                problem.with_fix("Remove them", TextEdits::single(blanks, ""))
            });
        }
    }
}
