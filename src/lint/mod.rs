//! From a text and a yamllint configuration to the problems of style in the text, and to the text with them mended.
//!
//! Each rule is one file of `rules/`, which holds its docs, its options, its check and its fix.

mod config;
mod directives;
mod file;
mod fix;
mod formatting;
mod linter;
#[cfg(feature = "cli")]
mod manual;
mod options;
mod patterns;
mod portability;
mod rule;
mod rules;
pub mod settings;
mod spacing;

pub use config::{ConfigSource, LintConfig};

#[cfg(feature = "cli")]
pub use self::{
    directives::DIRECTIVE_START,
    linter::{Linter, SYNTAX, is_rule},
    manual::rules_page,
    patterns::FilePatterns,
    rules::RULES,
};
