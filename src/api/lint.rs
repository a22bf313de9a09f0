//! From a yamllint configuration and a text to the text's problems, and to the text with them mended.

use std::fmt;

use crate::lint::{ConfigSource, LintConfig};
use crate::text::{Diagnostic, Result, SourceFile};

/// The rules of a yamllint configuration. Threads can share them.
///
/// ```
/// let rules = fy_tool::LintRules::parse("extends: relaxed")?;
/// let problems = rules.check("ports: [80,443]\n");
/// assert_eq!((problems.len(), problems[0].code()), (1, Some("commas")));
/// assert_eq!(rules.fix("ports: [80,443]\n"), "ports: [80, 443]\n");
/// # Ok::<(), fy_tool::Error>(())
/// ```
#[derive(Clone)]
pub struct LintRules(LintConfig);

impl LintRules {
    /// Reads a configuration, and the files that it names, which start at the current folder.
    pub fn parse(configuration: &str) -> Result<Self> {
        LintConfig::load(ConfigSource::Text { name: "configuration", text: configuration }).map(Self)
    }

    /// The problems in the order of the text. Each has its rule as its code, and its fix if that is safe by itself.
    pub fn check(&self, text: &str) -> Vec<Diagnostic> {
        let file = SourceFile::new("input", text);
        self.0.linter(None).check(text).into_iter().map(|problem| file.locate(problem)).collect()
    }

    /// The text as `fy-lint --fix` leaves it.
    pub fn fix(&self, text: &str) -> String {
        self.0.linter(None).fix(text)
    }
}

impl fmt::Debug for LintRules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LintRules").finish_non_exhaustive()
    }
}
