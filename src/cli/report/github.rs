//! From a located diagnostic to the workflow command with which GitHub annotates a line.

use super::finding::Finding;
use crate::text::inert;

pub fn line(finding: &Finding<'_>) -> String {
    annotation(finding.level(), &finding.repository_path(), finding.line, finding.column, &finding.message())
}

pub fn annotation(level: &str, file: &str, line: usize, column: usize, message: &str) -> String {
    let escaped = |text: &str| inert(text).replace('%', "%25");
    let file = escaped(file).replace(':', "%3A").replace(',', "%2C");
    format!("::{level} file={file},line={line},col={column}::{}", escaped(message))
}
