//! Finds numbers that YAML 1.1 or 1.2 reads as octal, and the other does not.

use crate::lint::file::LintedFile;
use crate::lint::options::OptionKind::Flag;
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::text::{Diagnostic, quoted};

pub const RULE: Rule = Rule {
    id: "octal-values",
    default_level: None,
    about: "It reports numbers that YAML 1.1 or 1.2 reads as octal, and the other does not.",
    about_fix: "There is no fix, since readers differ; the message gives both spellings.",
    options: &[
        OptionSpec::new("forbid-implicit-octal", Flag, "true", "A number may not start with `0`."),
        OptionSpec::new("forbid-explicit-octal", Flag, "true", "A number may not start with `0o`."),
    ],
    example: Example { options: "{}", wrong: "mode: 0644\n", right: "mode: \"0644\"\n" },
    check,
};

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    for (_, scalar) in file.untagged_plain_scalars() {
        let written = scalar.raw();
        let (digits, option, version) = match (written.strip_prefix("0o"), written.strip_prefix('0')) {
            (Some(digits), _) => (digits, "forbid-explicit-octal", "1.2"),
            (_, Some(digits)) => (digits, "forbid-implicit-octal", "1.1"),
            _ => continue,
        };
        if !digits.is_empty()
            && digits.bytes().all(|digit| matches!(digit, b'0'..=b'7'))
            && options.is_on(option)
        {
            let number = u128::from_str_radix(digits, 8)
                .map_or("it in decimal".to_owned(), |number| format!("`{number}`"));
            let text = quoted(&format!("\"{written}\""));
            let message = format!(
                "only YAML {version} reads {} as octal; write {number} for that number, or {text} for the text",
                quoted(written)
            );
            problems.push(Diagnostic::at(scalar.event.end, message));
        }
    }
}
