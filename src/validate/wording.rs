//! From a mismatch to its message, in the words of someone who writes YAML, with the nearest right spelling.

use jsonschema::JsonType;
use jsonschema::error::ValidationErrorKind as Keyword;
use serde_json::Value as JsonValue;

use super::mismatch::{Cause, Mismatch, Want};
use super::violation::respelt;
use crate::document::Data;
use crate::syntax::Kind;
use crate::syntax::scalar::{ScalarSchema, TypedScalar, double_quoted, is_bare_string};
use crate::text::{Code, nearest, printable, quoted};

/// A longer list of choices is cut short.
const MOST_LISTED: usize = 8;

/// `found` is the value at fault, or its key.
pub fn message(mismatch: &Mismatch, found: Data<'_>) -> (String, Code) {
    let key = || quoted(&found.key_text());
    let message = match &mismatch.cause {
        Cause::Expected(wants) if mismatch.is_of_key => match nearest_value(found, wants) {
            Some(nearest) => format!("unknown key {}; did you mean {}?", key(), quoted(nearest)),
            None => format!("the key {} is not allowed; expected {}", key(), choices(wants)),
        },
        Cause::Expected(wants) => return unexpected(found, wants),
        Cause::Missing(names) if names.len() == 1 => format!("the key {} is missing", quoted(&names[0])),
        Cause::Missing(names) => format!("one of the keys {} is needed", keys(names, "or")),
        Cause::Unknown { nearest: Some(nearest), .. } => {
            format!("unknown key {}; did you mean {}?", key(), quoted(nearest))
        }
        Cause::Unknown { is_named_by_schema: false, .. } => format!("unknown key {}", key()),
        Cause::Unknown { .. } | Cause::Forbidden if mismatch.is_of_key => {
            format!("the key {} is not allowed here", key())
        }
        Cause::Unknown { .. } | Cause::Forbidden => format!("{} is not allowed here", this(found)),
        Cause::Other(message) => message.clone(),
    };
    (message, Code::SCHEMA)
}

fn unexpected(found: Data<'_>, wants: &[Want]) -> (String, Code) {
    if wants.is_empty() {
        return ("the schema allows no value here".to_owned(), Code::SCHEMA);
    }
    let plain = format!("expected {}, found {}", choices(wants), described(found));
    match advice(found, wants) {
        Some((advice, code, _)) => (format!("{plain}; {advice}"), code),
        None => (plain, Code::SCHEMA),
    }
}

/// What to write in place of `found`, where the message has advice.
pub fn correction(mismatch: &Mismatch, found: Data<'_>) -> Option<String> {
    match &mismatch.cause {
        Cause::Expected(wants) if mismatch.is_of_key => {
            nearest_value(found, wants).map(|right| respelt(found, right))
        }
        Cause::Expected(wants) => advice(found, wants).map(|(.., spelling)| spelling),
        Cause::Unknown { nearest, .. } => nearest.as_ref().map(|right| respelt(found, right)),
        _ => None,
    }
}

/// With the spelling that follows it.
fn advice(found: Data<'_>, wants: &[Want]) -> Option<(String, Code, String)> {
    let wants_type = |wanted: JsonType| wants.contains(&Want::Type(wanted));
    if found.kind().is_collection() {
        return None;
    }
    let text = found.text();
    let value = found.tree.value(found.id, &text).ok()?;
    let is_listed_as_string = wants.contains(&Want::Value(text.as_ref().into()));
    if value != TypedScalar::Text
        && (is_listed_as_string || (value != TypedScalar::Null && wants_type(JsonType::String)))
    {
        return Some(("quote it".to_owned(), Code::SCHEMA, double_quoted(&text)));
    }
    let is_listed_bare = |want: &Want| matches!(want, Want::Value(value) if !value.is_string() && spelt(value) == quoted(&text));
    let would_fit_bare = match ScalarSchema::Core.read_plain(&text) {
        TypedScalar::Bool(_) => wants_type(JsonType::Boolean),
        TypedScalar::Number(number) => {
            wants_type(JsonType::Number) || (number.is_integer() && wants_type(JsonType::Integer))
        }
        _ => false,
    };
    if matches!(found.kind(), Kind::SingleQuoted | Kind::DoubleQuoted)
        && (would_fit_bare || wants.iter().any(is_listed_bare))
    {
        return Some(("remove the quotes".to_owned(), Code::SCHEMA, text.to_string()));
    }
    if let (TypedScalar::Text, TypedScalar::Bool(truth)) = (value, ScalarSchema::Yaml11.read_plain(&text))
        && wants_type(JsonType::Boolean)
    {
        return Some((format!("write `{truth}`"), Code::YAML_1_1_BOOLEAN, truth.to_string()));
    }
    nearest_value(found, wants)
        .map(|nearest| (format!("did you mean {}?", quoted(nearest)), Code::SCHEMA, respelt(found, nearest)))
}

fn nearest_value<'w>(found: Data<'_>, wants: &'w [Want]) -> Option<&'w str> {
    let listed =
        wants.iter().filter_map(|want| if let Want::Value(value) = want { value.as_str() } else { None });
    nearest(&found.key_text(), listed)
}

fn choices(wants: &[Want]) -> String {
    let is_covered = |want: &Want| match want {
        Want::Type(JsonType::Integer) => wants.contains(&Want::Type(JsonType::Number)),
        Want::Type(_) => false,
        _ => wants.contains(&Want::Type(want.json_type())),
    };
    let (mut values, mut patterns, mut others) = (Vec::new(), Vec::new(), Vec::new());
    for want in wants.iter().filter(|want| !is_covered(want)) {
        match want {
            Want::Value(value) => values.push(spelt(value)),
            Want::Type(wanted) => others.push(type_name(*wanted).to_owned()),
            Want::Pattern(pattern) => patterns.push(printable(pattern)),
            Want::Format(format) => others.push(format!("a string in the format {}", quoted(format))),
        }
    }
    values.dedup();
    if values.len() > MOST_LISTED {
        let rest = values.drain(MOST_LISTED - 2..).count();
        values.push(format!("one of {rest} other values"));
    }
    values.append(&mut others);
    values.extend((!patterns.is_empty()).then(|| format!("a string that matches {}", keys(&patterns, "or"))));
    listed(&values, "or")
}

/// A value of the schema as an author would write it. A collection is never printed.
fn spelt(value: &JsonValue) -> String {
    match value {
        JsonValue::String(text) if is_bare_string(text) => quoted(text),
        JsonValue::Array(items) if !items.is_empty() => "a certain sequence".to_owned(),
        JsonValue::Object(entries) if !entries.is_empty() => "a certain mapping".to_owned(),
        _ => quoted(&value.to_string()),
    }
}

fn type_name(json_type: JsonType) -> &'static str {
    match json_type {
        JsonType::Null => "null",
        JsonType::Boolean => "a boolean",
        JsonType::Integer => "an integer",
        JsonType::Number => "a number",
        JsonType::String => "a string",
        JsonType::Array => "a sequence",
        JsonType::Object => "a mapping",
    }
}

/// A value with its type, such as "the number `1.10`".
fn described(found: Data<'_>) -> String {
    if found.kind().is_collection() {
        return type_name(if found.kind() == Kind::Mapping { JsonType::Object } else { JsonType::Array })
            .to_owned();
    }
    let text = found.text();
    match found.tree.value(found.id, &text) {
        Ok(TypedScalar::Null) if text.is_empty() => "no value".to_owned(),
        Ok(TypedScalar::Null) => "null".to_owned(),
        Ok(TypedScalar::Bool(_)) => format!("the boolean {}", quoted(&text)),
        Ok(TypedScalar::Number(_) | TypedScalar::NonFinite(_)) => format!("the number {}", quoted(&text)),
        _ if text.is_empty() => "an empty string".to_owned(),
        _ if ScalarSchema::Core.read_plain(&text) == TypedScalar::Text => quoted(&text),
        _ => format!("the string {}", quoted(&text)),
    }
}

/// A value as the subject of a sentence.
pub fn this(found: Data<'_>) -> String {
    match found.kind() {
        Kind::Mapping => "this mapping".to_owned(),
        Kind::Sequence => "this sequence".to_owned(),
        _ if found.text().is_empty() => "an empty value".to_owned(),
        _ => quoted(&found.text()),
    }
}

pub fn keys(names: &[impl AsRef<str>], conjunction: &str) -> String {
    let mut shown: Vec<String> = names.iter().take(MOST_LISTED).map(|name| quoted(name.as_ref())).collect();
    shown.extend((names.len() > MOST_LISTED).then(|| "others".to_owned()));
    listed(&shown, conjunction)
}

fn listed(items: &[String], conjunction: &str) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} {conjunction} {last}", most.join(", ")),
        _ => items.concat(),
    }
}

/// What to say when a value is past a limit, or breaks some other rule that has no alternatives.
pub fn broken_keyword(keyword: &Keyword, found: Data<'_>) -> String {
    let bound = |relation: &str, limit: &JsonValue| format!("{} must be {relation} {limit}", this(found));
    let count = |relation: &str, limit: &u64, unit: &str| {
        let actual = match found.kind() {
            Kind::Mapping => found.pairs().count(),
            Kind::Sequence => found.tree.children(found.id).count(),
            _ => found.text().chars().count(),
        };
        format!("expected {relation} {limit} {unit}{}, found {actual}", if *limit == 1 { "" } else { "s" })
    };
    match keyword {
        Keyword::Minimum { limit } => bound("at least", limit),
        Keyword::Maximum { limit } => bound("at most", limit),
        Keyword::ExclusiveMinimum { limit } => bound("more than", limit),
        Keyword::ExclusiveMaximum { limit } => bound("less than", limit),
        Keyword::MultipleOf { multiple_of } => format!("{} must be a multiple of {multiple_of}", this(found)),
        Keyword::MinLength { limit: 1 }
        | Keyword::MinItems { limit: 1 }
        | Keyword::MinProperties { limit: 1 } => "this must not be empty".to_owned(),
        Keyword::MinLength { limit } => count("at least", limit, "character"),
        Keyword::MaxLength { limit } => count("at most", limit, "character"),
        Keyword::MinItems { limit } => count("at least", limit, "item"),
        Keyword::MaxItems { limit } => count("at most", limit, "item"),
        Keyword::MinProperties { limit } => count("at least", limit, "key"),
        Keyword::MaxProperties { limit } => count("at most", limit, "key"),
        Keyword::Contains => "no item is of the kind that this sequence must contain".to_owned(),
        Keyword::MinContains { limit } => {
            format!("at least {limit} of the items must fit the schema's `contains`")
        }
        Keyword::MaxContains { limit } => {
            format!("at most {limit} of the items may fit the schema's `contains`")
        }
        Keyword::UnevaluatedItems { unexpected } => {
            format!("the schema has no place for {} of these items", unexpected.len())
        }
        Keyword::ContentEncoding { content_encoding: wanted }
        | Keyword::ContentMediaType { content_media_type: wanted } => {
            format!("this text is not valid {}", quoted(wanted))
        }
        Keyword::BacktrackLimitExceeded { .. } => {
            "the schema's pattern backtracks too much on this text, so it cannot be checked".to_owned()
        }
        _ => format!("{} breaks the schema's `{}`", this(found), keyword.keyword()),
    }
}
