//! From a text to its problems, under the rules that a configuration has for its file.

use std::path::Path;

use super::config::{EnabledRule, LintConfig};
use super::directives::{Directives, disables_file};
use super::file::LintedFile;
use super::portability;
use crate::syntax::{Dialect, FlowIndentation, Syntax};
use crate::text::{Code, Diagnostic};

/// The code of a problem that is no rule's.
pub const SYNTAX: Code = Code("syntax");

#[cfg(feature = "cli")]
pub fn is_rule(code: &str) -> bool {
    code == SYNTAX.0 || super::rules::RULES.iter().any(|rule| rule.id == code)
}

/// The rules for one file.
pub struct Linter<'c> {
    pub(super) rules: Vec<&'c EnabledRule>,
    pub dialect: Dialect,
}

impl LintConfig {
    /// `path` is `None` for a text that is in no file.
    pub fn linter(&self, path: Option<&Path>) -> Linter<'_> {
        // As lenient about indentation as the reader that yamllint uses.
        let dialect =
            Dialect { syntax: Syntax::Yaml, flow_indentation: FlowIndentation::Sloppy, ..Dialect::default() };
        Linter {
            rules: self
                .rules
                .iter()
                .filter(|rule| path.is_none_or(|path| !rule.ignored.cover(path)))
                .collect(),
            dialect,
        }
    }
}

impl Linter<'_> {
    /// The problems in the order of the text, not yet located. Each has its rule's id as its code.
    pub fn check(&self, text: &str) -> Vec<Diagnostic> {
        if disables_file(text) {
            return Vec::new();
        }
        let mut file = LintedFile::parse(text, self.dialect);
        let (directives, mut problems, mut found) = (Directives::of(&file), Vec::new(), Vec::new());
        let templates = file.templates();
        for EnabledRule { rule, level, options, .. } in &self.rules {
            (rule.check)(&file, options, &mut found);
            let disabled = directives.lines_without(&[rule]);
            for problem in found.drain(..).filter(|problem| !disabled.contains(problem.offset().unwrap_or(0)))
            {
                // A template's text belongs to the program that renders it.
                let is_in_template = problem
                    .offset()
                    .is_some_and(|at| templates.contains(at) && !text[at..].starts_with("{{"));
                let problem = if is_in_template { problem.without_fix() } else { problem };
                problems.push(problem.with_code(Code(rule.id)).with_severity(*level));
            }
        }
        let syntax_error = file.syntax_error.take().map(|error| {
            let offset = error.offset().unwrap_or(0);
            error.detached().or_at(offset)
        });
        if let Some(error) = syntax_error.or_else(|| portability::first_refusal(&file)) {
            // Another problem at the same place only follows from it.
            problems.retain(|problem| problem.offset() != error.offset());
            problems.push(if error.is(Code::DEPTH_LIMIT) { error } else { error.with_code(SYNTAX) });
        }
        problems.sort_by_key(Diagnostic::offset);
        problems
    }

    pub(super) fn rule(&self, id: &str) -> Option<&EnabledRule> {
        self.rules.iter().copied().find(|enabled| enabled.rule.id == id)
    }
}
