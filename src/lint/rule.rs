//! What a rule consists of: its docs, its options, and the check that turns a file into diagnostics.

use super::file::LintedFile;
use super::options::{OptionSpec, RuleOptions};
use crate::text::{Diagnostic, Severity};

#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub struct Rule {
    pub id: &'static str,
    /// Its level in the configuration `default`. `None` if it is off there.
    pub default_level: Option<Severity>,
    /// What it reports, for the manual.
    pub about: &'static str,
    /// What `--fix` does about that, or why it cannot.
    pub about_fix: &'static str,
    pub options: &'static [OptionSpec],
    pub example: Example,
    /// Adds the problems. The linter gives each its rule and its level.
    pub check: fn(&LintedFile<'_>, &RuleOptions, &mut Vec<Diagnostic>),
}

/// The manual shows it, and a test runs it.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub struct Example {
    /// The rule's options, as a flow mapping.
    pub options: &'static str,
    pub wrong: &'static str,
    /// What a fix makes of `wrong`, if the rule has one.
    pub right: &'static str,
}
