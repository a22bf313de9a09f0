//! From located errors to a SARIF 2.1.0 log, with every field that GitHub's code scanning requires.

use std::path::Path;

use foldhash::HashMap;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::finding::Finding;
use crate::cli::digest::sha256;
use crate::validate::uri_of;

const ESCAPED_IN_URIS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
const FINGERPRINT: &str = "/partialFingerprints/primaryLocationLineHash";

/// The mode that reports, and the kinds of problem that it looks for.
pub struct Driver<'a> {
    pub name: &'a str,
    pub rules: &'a [SarifRule<'a>],
}

pub struct SarifRule<'a> {
    /// The code of its diagnostics.
    pub id: &'a str,
    pub summary: &'a str,
    pub description: &'a str,
    pub help: &'a str,
}

/// Stands for every problem that is none of a driver's own.
const INPUT: SarifRule<'static> = SarifRule {
    id: "input",
    summary: "A document or its schema cannot be read.",
    description: "The file is not well-formed data, or its schema is bad or cannot be had, so it was not checked.",
    help: "Correct the file or the schema at the place that the message gives.",
};

pub fn result(finding: &Finding<'_>) -> Value {
    let (file, message, Finding { line, column, .. }) =
        (&finding.repository_path(), finding.message(), finding);
    let uri = if Path::new(file).is_absolute() {
        uri_of(file, Path::new(""))
    } else {
        utf8_percent_encode(file, ESCAPED_IN_URIS).to_string()
    };
    // Brackets would make a link, and braces a placeholder.
    let text = message.replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}");
    json!({
        "ruleId": finding.diagnostic.code(),
        "level": finding.level(),
        "message": {"text": text},
        "locations": [{"physicalLocation": {
            "artifactLocation": {"uri": uri},
            "region": {"startLine": line, "startColumn": column, "endLine": line, "endColumn": finding.end_column()},
        }}],
        // It leaves out the line's number, so an alert stays the same when lines are added above it.
        "partialFingerprints": {"primaryLocationLineHash": &sha256(&format!("{file}\n{message}"))[..16]},
    })
}

pub fn log(driver: &Driver<'_>, mut results: Vec<Value>) -> Value {
    // GitHub would take the same fault in two documents of a file for one alert.
    let mut counts = HashMap::<String, usize>::default();
    for fingerprint in results.iter_mut().filter_map(|result| result.pointer_mut(FINGERPRINT)) {
        if let Value::String(hash) = fingerprint {
            let count = counts.entry(hash.clone()).or_default();
            *count += 1;
            *hash += &format!(":{count}");
        }
    }
    for id in results.iter_mut().filter_map(|result| result.get_mut("ruleId")) {
        if driver.rules.iter().all(|rule| id != rule.id) {
            *id = INPUT.id.into();
        }
    }
    let describe = |SarifRule { id, summary, description, help }: &SarifRule<'_>| json!({"id": id, "shortDescription": {"text": summary}, "fullDescription": {"text": description}, "help": {"text": help}});
    let rules: Vec<_> = driver.rules.iter().chain([&INPUT]).map(describe).collect();
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": driver.name, "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    })
}
