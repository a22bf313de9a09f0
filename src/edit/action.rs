//! What an edit does at each match, and the value that it puts there.

use super::new_value::NewValue;
use crate::document::{NodeId, Owned, ROOT, Tree};
use crate::error::{Error, Result, quoted};
use crate::parse::Kind;
use crate::scalar::{CORE_TAG_PREFIX, Value, double_quoted, is_bare_string, is_printable};

pub enum Action {
    Set(Owned),
    SetString(Box<Spellings>),
    Append(Owned),
    Delete,
}

/// One string in each style that an old value may have.
pub struct Spellings {
    natural: Owned,
    single_quoted: Owned,
    double_quoted: Owned,
    literal: Owned,
    folded: Owned,
    tagged: Owned,
}

/// Reads a value that was typed as YAML. Text that YAML would not take as it looks is an error,
/// or gives a warning.
pub fn typed_value(yaml: &str, warnings: &mut Vec<Error>) -> Result<Owned> {
    const ADVICE: &str = "if it is text, quote it or use --set-string";
    let value = Owned::value("value", yaml)?;
    let about = |remark: &str| Error::new(format!("the value {} {remark}; {ADVICE}", quoted(yaml)));
    if yaml.trim_ascii_start().starts_with('#') && value.text != yaml {
        return Err(about("is only a comment"));
    }
    if value.tree().find_template(ROOT).is_some() {
        return Err(about("looks like a template, which YAML reads as a mapping"));
    }
    if value.tree().has_written_comments() {
        warnings.push(about("has a comment, which is left out"));
    }
    Ok(value)
}

impl Action {
    /// Sets a value that was never typed, so that a string has no quotes of its own to keep.
    pub fn set_value(value: Owned) -> Result<Self> {
        let root = value.tree().token(ROOT);
        let is_string = root.kind().is_scalar() && value.tree().value(ROOT, &root.text())? == Value::Text;
        if is_string { Self::set_string(&root.text()) } else { Ok(Self::Set(value)) }
    }

    pub fn set_string(text: &str) -> Result<Self> {
        let quoted = double_quoted(text);
        let has_lines = text.contains('\n');
        let chomping = if text.ends_with('\n') { "+" } else { "-" };
        let literal =
            format!("|1{chomping}\n {}\n", text.strip_suffix('\n').unwrap_or(text).replace('\n', "\n "));
        let literal = if is_printable(&text.replace('\t', " ")) && !text.trim_ascii().is_empty() {
            &literal
        } else {
            &quoted
        };
        let single_quoted = format!("'{}'", text.replace('\'', "''"));
        let natural = match text {
            _ if is_bare_string(text) => text,
            _ if has_lines => literal,
            _ => &quoted,
        };
        let parse = |spelling: &str| Owned::value("text", spelling);
        Ok(Self::SetString(Box::new(Spellings {
            natural: parse(natural)?,
            single_quoted: parse(if is_printable(text) && !has_lines { &single_quoted } else { &quoted })?,
            double_quoted: parse(&quoted)?,
            literal: parse(literal)?,
            folded: parse(
                &literal
                    .strip_prefix('|')
                    .filter(|_| !text.trim_end_matches('\n').contains('\n'))
                    .map_or(literal.clone(), |rest| format!(">{rest}")),
            )?,
            tagged: parse(&format!("!!str {natural}"))?,
        })))
    }

    /// The new value for the place of `old`, or for a place that is new.
    pub(super) fn value<'a>(&'a self, tree: Tree<'_>, old: Option<NodeId>) -> Option<NewValue<'a>> {
        let value = match self {
            Self::Delete => return None,
            Self::Set(value) | Self::Append(value) => value,
            Self::SetString(spellings) => match old.map(|old| (tree.kind(old), tree.tag(old))) {
                Some((Kind::SingleQuoted, _)) => &spellings.single_quoted,
                Some((Kind::DoubleQuoted, _)) => &spellings.double_quoted,
                Some((Kind::Literal, _)) => &spellings.literal,
                Some((Kind::Folded, _)) => &spellings.folded,
                Some((_, Some(tag))) if tag.strip_prefix(CORE_TAG_PREFIX) == Some("str") => &spellings.tagged,
                _ => &spellings.natural,
            },
        };
        Some(NewValue::new(value.tree(), ROOT))
    }
}
