//! Finds words such as `yes`, `off` and `True`, which some readers take for booleans.

use crate::lint::file::LintedFile;
use crate::lint::options::OptionKind::{Flag, Words};
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::syntax::Kind;
use crate::text::{Diagnostic, Severity};

pub const RULE: Rule = Rule {
    id: "truthy",
    default_level: Some(Severity::Warning),
    about: "It reports words such as `yes`, `off` and `True`, which some readers take for booleans. Under `%YAML 1.2`, only the spellings of `true` and `false` count.",
    about_fix: "There is no fix, since readers differ; the message gives both spellings.",
    options: &[
        OptionSpec::new(
            "allowed-values",
            Words(&WORDS),
            "['true', 'false']",
            "The words that may stand bare.",
        ),
        OptionSpec::new("check-keys", Flag, "true", "Keys are checked too."),
    ],
    example: Example { options: "{}", wrong: "become: yes\n", right: "become: true\n" },
    check,
};

/// The first six are booleans in YAML 1.2 too.
const WORDS: [&str; 18] = [
    "true", "True", "TRUE", "false", "False", "FALSE", "yes", "Yes", "YES", "no", "No", "NO", "on", "On",
    "ON", "off", "Off", "OFF",
];

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    let (allowed, checks_keys) = (options.words("allowed-values"), options.is_on("check-keys"));
    let mut boundaries = file
        .tokens()
        .map(|at| at.token)
        .filter(|token| matches!(token.kind(), Kind::Directive | Kind::DocumentEnd))
        .peekable();
    let mut words = &WORDS[..];
    for (node, scalar) in file.untagged_plain_scalars().filter(|(_, scalar)| WORDS.contains(&scalar.raw())) {
        while let Some(boundary) = boundaries.next_if(|boundary| boundary.event.start < scalar.event.start) {
            match boundary.raw().strip_prefix("%YAML") {
                Some(version) if version.trim() == "1.2" => words = &WORDS[..6],
                None if boundary.kind() == Kind::Directive => {}
                _ => words = &WORDS,
            }
        }
        let word = scalar.raw();
        if words.contains(&word)
            && !allowed.contains(&word)
            && (checks_keys || node.has_properties() || !file.is_written_key(node))
        {
            let meaning =
                |word: &str| ["true", "yes", "on"].iter().any(|truth| word.eq_ignore_ascii_case(truth));
            let boolean = match allowed.iter().find(|other| meaning(other) == meaning(word)) {
                Some(spelling) => format!("`{spelling}`"),
                None => format!("`!!bool {}`", meaning(word)),
            };
            problems.push(Diagnostic::over(scalar.span(), format!("`{word}` may be read as a boolean; write {boolean} for that, or `\"{word}\"` for the text")));
        }
    }
}
