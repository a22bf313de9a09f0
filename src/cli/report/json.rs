//! From a located diagnostic to a line of JSON.

use serde::Serializer;
use serde_json::{Value, json};

use super::finding::Finding;
use crate::lint::is_rule;

pub fn line(finding: &Finding<'_>) -> String {
    let Finding { diagnostic, line, column, .. } = finding;
    let hidden = crate::text::without_passwords;
    let fields: [(&str, Value); 5] = [
        ("file", json!(hidden(finding.name))),
        ("line", json!(line)),
        ("column", json!(column)),
        ("path", json!(diagnostic.data_path().map(hidden))),
        ("message", json!(hidden(diagnostic.message_without_path()))),
    ];
    let of_lint = diagnostic
        .code()
        .filter(|&code| is_rule(code))
        .map(|rule| [("level", json!(finding.level())), ("rule", json!(rule))]);
    // Unlike a `Value`, this keeps the order. It cannot fail on a vector.
    let mut text = Vec::new();
    let _ = serde_json::Serializer::new(&mut text)
        .collect_map(fields.into_iter().chain(of_lint.into_iter().flatten()));
    String::from_utf8_lossy(&text).into_owned()
}
