//! From a mapping to TOML: its values first, and then a section for each block mapping and each list of mappings.

use toml_edit::Datetime;

use crate::document::Data;
use crate::formats::output::{Child, children, comment_texts, unfit};
use crate::runtime::stack::deeper;
use crate::syntax::scalar::{TypedScalar, double_quoted, is_timestamp};
use crate::syntax::{Flags, Kind};
use crate::text::{Result, quoted};

pub fn write(data: Data<'_>) -> Result<String> {
    if data.kind() != Kind::Mapping {
        return Err(unfit(data, "a TOML document is a mapping"));
    }
    let mut writer = SectionWriter { text: String::new(), spaces_all: false };
    writer.body("", &children(data)?)?;
    Ok(writer.text.trim_start_matches('\n').to_owned())
}

pub struct SectionWriter {
    pub text: String,
    /// A `[[header]]` gets a blank line above it too, which it lacks in yq.
    pub spaces_all: bool,
}

impl SectionWriter {
    /// Writes a value that [`is_section`] under the header `path`.
    pub fn sections(&mut self, path: &str, data: Data<'_>) -> Result<()> {
        if data.kind() == Kind::Sequence {
            return data.items().try_for_each(|item| self.array_item(path, item));
        }
        let entries = children(data)?;
        if !entries.iter().all(|entry| is_section(entry.value)) {
            self.text.extend(["\n[", path, "]\n"]);
        }
        self.body(path, &entries)
    }

    pub fn array_item(&mut self, path: &str, item: Data<'_>) -> Result<()> {
        self.text.extend([if self.spaces_all { "\n[[" } else { "[[" }, path, "]]\n"]);
        self.body(path, &children(item)?)
    }

    fn body(&mut self, path: &str, entries: &[Child<'_>]) -> Result<()> {
        for entry in entries.iter().filter(|entry| !is_section(entry.value)) {
            self.text += &assignment(entry)?;
        }
        let mut sections = entries.iter().filter(|entry| is_section(entry.value));
        sections.try_for_each(|entry| deeper(|| self.sections(&dotted(path, &entry.key), entry.value)))
    }
}

pub fn is_section(data: Data<'_>) -> bool {
    let is_inline = || data.tree.has(data.id, Flags::FLOW) && !data.tree.is_json();
    match data.kind() {
        Kind::Mapping => data.pairs().next().is_some() && !is_inline(),
        Kind::Sequence => is_list_of_mappings(data),
        _ => false,
    }
}

pub fn is_list_of_mappings(data: Data<'_>) -> bool {
    data.kind() == Kind::Sequence
        && data.items().next().is_some()
        && data.items().all(|item| item.kind() == Kind::Mapping)
}

/// `key` after a path, which may be empty.
pub fn dotted(path: &str, key: &str) -> String {
    let is_bare = !key.is_empty() && key.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-'));
    let dot = if path.is_empty() { "" } else { "." };
    format!("{path}{dot}{}", if is_bare { key.to_owned() } else { double_quoted(key) })
}

/// The line `key = value`.
pub fn assignment(entry: &Child<'_>) -> Result<String> {
    let beside = comment_texts(entry.comments.beside).next().filter(|_| entry.value.kind().is_scalar());
    let comment = beside.map(|text| format!("  # {text}")).unwrap_or_default();
    let items = if entry.value.kind() == Kind::Sequence { children(entry.value)? } else { Vec::new() };
    let has_comments = items.iter().any(|item| item.comments.above.contains('#'));
    let value = if has_comments { commented_array(&items)? } else { inline(entry.value)? };
    Ok(format!("{} = {value}{comment}\n", dotted("", &entry.key)))
}

fn commented_array(items: &[Child<'_>]) -> Result<String> {
    let mut lines = Vec::new();
    for item in items {
        let above: String = comment_texts(item.comments.above).map(|text| format!("  # {text}\n")).collect();
        lines.push(format!("{above}  {},\n", inline(item.value)?));
    }
    Ok(format!("[\n{}]", lines.join("\n")))
}

/// Any value, on one line.
pub fn inline(data: Data<'_>) -> Result<String> {
    if data.kind().is_scalar() {
        return scalar(data);
    }
    let is_table = data.kind() == Kind::Mapping;
    let spelt = |child: &Child<'_>| {
        let value = deeper(|| inline(child.value))?;
        Ok(if is_table { format!("{} = {value}", dotted("", &child.key)) } else { value })
    };
    let inside = children(data)?.iter().map(spelt).collect::<Result<Vec<_>>>()?.join(", ");
    Ok(if is_table { format!("{{ {inside} }}") } else { format!("[{inside}]") })
}

fn scalar(data: Data<'_>) -> Result<String> {
    let text = data.text();
    let refusal = |reason: &str| Err(data.tree.error(data.id, format!("{} {reason}", quoted(&text))));
    Ok(match data.tree.value(data.id, &text)? {
        TypedScalar::Null => {
            return Err(data.tree.error(data.id, "TOML has no null; delete this, or give it a value"));
        }
        TypedScalar::Bool(truth) => truth.to_string(),
        TypedScalar::NonFinite(float) => float.to_string().to_lowercase(),
        TypedScalar::Number(number) => match text.parse::<toml_edit::Value>() {
            Ok(toml_edit::Value::Integer(_) | toml_edit::Value::Float(_)) => text.to_string(),
            _ if has_leading_zero(&text) => {
                return refusal("has a leading zero, which TOML forbids; quote it, or write it with `0o`");
            }
            _ if number.to_decimal().parse::<toml_edit::Value>().is_err() => {
                return refusal("is too large for TOML, whose numbers have 64 bits; quote it");
            }
            _ => number.to_decimal().into_owned(),
        },
        TypedScalar::Text if is_date(data, &text) => text.into_owned(),
        TypedScalar::Text => double_quoted(&text),
    })
}

fn has_leading_zero(number: &str) -> bool {
    matches!(number.trim_start_matches(['+', '-']).as_bytes(), [b'0', b'0'..=b'9', ..])
}

fn is_date(data: Data<'_>, text: &str) -> bool {
    data.kind() == Kind::Plain
        && data.tree.tag(data.id).is_none_or(|tag| tag.ends_with(":timestamp"))
        && is_timestamp(text)
        && text.parse::<Datetime>().is_ok()
}
