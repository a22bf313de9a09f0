//! Finds a key that is not in alphabetical order.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::lint::file::LintedFile;
use crate::lint::options::OptionKind::Patterns;
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::text::{Diagnostic, quoted};

pub const RULE: Rule = Rule {
    id: "key-ordering",
    default_level: None,
    about: "It reports a key that is not in alphabetical order. That is the order of code points or, if the configuration has a `locale`, of a dictionary, in which case and accents count last.",
    about_fix: "There is no fix, since some readers keep the order of keys; `fy-dump -c -s` sorts them.",
    options: &[OptionSpec::new(
        "ignored-keys",
        Patterns,
        "[]",
        "A key that matches one of these may stand anywhere.",
    )],
    example: Example { options: "{}", wrong: "port: 80\nhost: web\n", right: "host: web\nport: 80\n" },
    check,
};

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    for keys in file.keys_of_mappings() {
        let mut greatest = None::<Cow<'_, str>>;
        for key in keys.filter(|key| !options.matches("ignored-keys", &key.text())) {
            let text = key.text();
            let precedes = |other: &str| {
                if options.has_locale {
                    dictionary_rank(&text) < dictionary_rank(other)
                } else {
                    *text < *other
                }
            };
            match greatest.as_deref().filter(|greatest| precedes(greatest)) {
                Some(later) => problems.push(Diagnostic::over(
                    key.span(),
                    format!("{} belongs before {}", quoted(&text), quoted(later)),
                )),
                None => greatest = Some(text),
            }
        }
    }
}

/// Letters count first, then their accents, and then their case, with small letters before capitals.
fn dictionary_rank(key: &str) -> (Vec<(bool, char)>, String, Vec<bool>) {
    let accented: String = key.to_lowercase().nfd().collect();
    let letters =
        accented.chars().filter(|&c| !is_combining_mark(c)).map(|c| (c.is_alphanumeric(), c)).collect();
    (letters, accented, key.chars().map(char::is_uppercase).collect())
}
