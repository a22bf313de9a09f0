//! Finds a key that a mapping has twice.

use hashbrown::HashSet;

use crate::lint::file::LintedFile;
use crate::lint::options::OptionKind::Flag;
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::text::{Diagnostic, Severity, quoted};

pub const RULE: Rule = Rule {
    id: "key-duplicates",
    default_level: Some(Severity::Error),
    about: "It reports a key that a mapping has twice.",
    about_fix: "There is no fix, since either value may be the one that was meant.",
    options: &[OptionSpec::new("forbid-duplicated-merge-keys", Flag, "false", "A second `<<` counts too.")],
    example: Example { options: "{}", wrong: "port: 80\nport: 443\n", right: "ports: [80, 443]\n" },
    check,
};

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    for keys in file.keys_of_mappings() {
        let mut seen = HashSet::new();
        for key in keys {
            if !seen.insert(key.text())
                && (key.text() != "<<" || options.is_on("forbid-duplicated-merge-keys"))
            {
                problems.push(Diagnostic::over(
                    key.span(),
                    format!("the mapping already has the key {}", quoted(&key.text())),
                ));
            }
        }
    }
}
