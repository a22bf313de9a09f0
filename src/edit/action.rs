//! What an edit does at each match: set, append or delete. A string is prepared in every style of
//! quoting, since each match keeps its own.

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

/// A document that is one string, in the style `wanted` or in the nearest that can hold it.
pub fn spell_string(text: &str, wanted: Kind) -> String {
    let has_lines = text.contains('\n');
    let suits_block = is_printable(&text.replace('\t', " ")) && !text.trim_ascii().is_empty();
    let block = |indicator: char| {
        let (chomping, body) = text.strip_suffix('\n').map_or(('-', text), |body| ('+', body));
        format!("{indicator}1{chomping}\n {}\n", body.replace('\n', "\n "))
    };
    match wanted {
        Kind::Plain if is_bare_string(text) => text.to_owned(),
        Kind::Plain if has_lines && suits_block => block('|'),
        Kind::SingleQuoted if is_printable(text) && !has_lines => format!("'{}'", text.replace('\'', "''")),
        Kind::Folded if suits_block && !text.trim_end_matches('\n').contains('\n') => block('>'),
        Kind::Literal | Kind::Folded if suits_block => block('|'),
        _ => double_quoted(text),
    }
}

impl Action {
    /// Sets a value that was never typed, so that a string has no quotes of its own to keep.
    pub fn set_value(value: Owned) -> Result<Self> {
        let root = value.tree().token(ROOT);
        let is_string = root.kind().is_scalar() && value.tree().value(ROOT, &root.text())? == Value::Text;
        if is_string { Self::set_string(&root.text()) } else { Ok(Self::Set(value)) }
    }

    pub fn set_string(text: &str) -> Result<Self> {
        let parse = |kind: Kind| Owned::value("text", &spell_string(text, kind));
        Ok(Self::SetString(Box::new(Spellings {
            natural: parse(Kind::Plain)?,
            single_quoted: parse(Kind::SingleQuoted)?,
            double_quoted: parse(Kind::DoubleQuoted)?,
            literal: parse(Kind::Literal)?,
            folded: parse(Kind::Folded)?,
            tagged: Owned::value("text", &format!("!!str {}", spell_string(text, Kind::Plain)))?,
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
