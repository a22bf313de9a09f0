//! The choice of `--report`, which any mode that finds problems can offer. Each format has a file beside this one.

use clap::ValueEnum;

use super::finding::Finding;
use super::{github, json, sarif};

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    #[default]
    Text,
    Json,
    Github,
    Sarif,
}

impl ReportFormat {
    /// The line for standard output. `None` for text, which goes to standard error as any message does.
    pub fn line(self, finding: &Finding<'_>) -> Option<String> {
        match self {
            Self::Text => None,
            Self::Json => Some(json::line(finding)),
            Self::Github => Some(github::line(finding)),
            Self::Sarif => Some(sarif::result(finding).to_string()),
        }
    }
}
