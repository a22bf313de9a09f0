//! Finds a file whose first line ends in the wrong kind of line break.

use crate::lint::file::LintedFile;
use crate::lint::options::OptionKind::Word;
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::text::{Diagnostic, Lines, Severity, TextEdits};

pub const RULE: Rule = Rule {
    id: "new-lines",
    default_level: Some(Severity::Error),
    about: "It reports a file whose first line ends in the wrong kind of line break.",
    about_fix: "`--fix` changes every line break.",
    options: &[OptionSpec::new(
        "type",
        Word(&["unix", "dos", "platform"]),
        "unix",
        "`unix` is LF, `dos` is CRLF, and `platform` is that of the system.",
    )],
    example: Example { options: "{}", wrong: "a: 1\r\nb: 2\r\n", right: "a: 1\nb: 2\n" },
    check,
};

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    let is_dos =
        options.word("type") == Some("dos") || (options.word("type") == Some("platform") && cfg!(windows));
    let (text, (wanted, name)) = (file.text, if is_dos { ("\r\n", "CRLF") } else { ("\n", "LF") });
    let is_wrong = |&end: &usize| end < text.len() && !text[end..].starts_with(wanted);
    if let Some(first) = file.lines().next().map(|line| line.end).filter(is_wrong) {
        let mut edits = TextEdits::default();
        file.lines()
            .map(|line| line.end)
            .filter(is_wrong)
            .for_each(|end| edits.push(end..text.next_line_start(end), wanted));
        problems.push(
            Diagnostic::at(first, format!("lines must end in {name}"))
                .with_fix(format!("End each line in {name}"), edits),
        );
    }
}
