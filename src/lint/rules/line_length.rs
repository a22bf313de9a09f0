//! Finds a line with too many characters.

use crate::lint::file::LintedFile;
use crate::lint::options::OptionKind::{Flag, Number};
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::syntax::{Dialect, Flags, Kind};
use crate::text::{Diagnostic, Severity};

pub const RULE: Rule = Rule {
    id: "line-length",
    default_level: Some(Severity::Error),
    about: "It reports a line with too many characters.",
    about_fix: "There is no fix, since breaking a line can change a scalar.",
    options: &[
        OptionSpec::new("max", Number, "80", "The most characters in a line."),
        OptionSpec::new(
            "allow-non-breakable-words",
            Flag,
            "true",
            "One word, such as a URL, may be longer, also after `#` or `-`.",
        ),
        OptionSpec::new(
            "allow-non-breakable-inline-mappings",
            Flag,
            "false",
            "So may one word after a key. This implies the option above.",
        ),
    ],
    example: Example {
        options: "{max: 20}",
        wrong: "note: one two three four\n",
        right: "note: one two\n  three four\n",
    },
    check,
};

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    let (most, allows_values) =
        (options.number("max").unwrap_or(0), options.is_on("allow-non-breakable-inline-mappings"));
    let allows_words = allows_values || options.is_on("allow-non-breakable-words");
    for span in file.lines().filter(|line| line.len() > most) {
        let line = &file.text[span.clone()];
        let Some((first_spare, _)) = line.char_indices().nth(most) else { continue };
        let is_unbreakable =
            (allows_words && is_one_word(line)) || (allows_values && has_one_word_as_value(line));
        if !is_unbreakable {
            let message =
                format!("the line has {} characters, where the most is {most}", line.chars().count());
            problems.push(Diagnostic::over(span.start + first_spare..span.end, message));
        }
    }
}

fn is_one_word(line: &str) -> bool {
    let content = line.trim_start_matches(' ');
    let after_sign =
        content.strip_prefix('-').or(content.starts_with('#').then(|| content.trim_start_matches('#')));
    let mut word = after_sign.unwrap_or(content).chars().skip(after_sign.is_some().into());
    !content.is_empty() && !word.any(|c| c == ' ')
}

/// The line is read by itself, so one inside a block scalar counts too.
fn has_one_word_as_value(line: &str) -> bool {
    // Most long lines have no `:` before their last word, and need no parse.
    if !line.rsplit_once(' ').is_some_and(|(before, _)| before.trim_end().ends_with(':')) {
        return false;
    }
    let alone = LintedFile::parse(line, Dialect::default());
    let is_in_block = alone
        .nodes
        .iter()
        .any(|node| node.event.kind == Kind::Mapping && !node.event.flags.contains(Flags::FLOW));
    let value = alone.indicators(b":").find_map(|colon| colon.next.filter(|next| next.kind().is_scalar()));
    is_in_block && value.is_some_and(|value| !line[value.event.start..].contains(' '))
}
