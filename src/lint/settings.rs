//! From a file of settings to its values, with a located error for each that has the wrong form.

use std::path::Path;

use crate::document::{AliasLimit, Data, LoadOptions, OwnedTree, ROOT};
use crate::syntax::{FlowIndentation, Kind};
use crate::text::{Error, Result, SourceFile, decoded, nearest, quoted};

pub fn read_text(path: &Path) -> Result<String> {
    let name = path.to_string_lossy();
    let bytes =
        std::fs::read(path).map_err(|error| Error::io(&format!("cannot read {}", quoted(&name)), error))?;
    Ok(decoded(&name, &bytes)?.into_owned())
}

/// Parses `text` as leniently as yamllint does, and gives `read` its root, which is null if there is none.
pub fn parse<T>(name: &str, text: &str, read: impl FnOnce(Data<'_>) -> Result<T>) -> Result<T> {
    let mut options = LoadOptions { allows_duplicates: true, ..LoadOptions::default() };
    options.dialect.flow_indentation = FlowIndentation::Sloppy;
    let document =
        OwnedTree::parse(name, text.to_owned(), options)?.map_or_else(|| OwnedTree::value(name, ""), Ok)?;
    let tree = document.tree();
    let value = tree.check_data_and_alias_limit(AliasLimit::default()).and_then(|()| read(tree.data(ROOT)));
    value.map_err(|error| SourceFile::new(name, text).locate(error))
}

pub fn error_at(value: Data<'_>, message: impl Into<String>) -> Error {
    value.tree.error(value.id, message)
}

pub fn mapping<'a>(value: Data<'a>, what: &str) -> Result<Data<'a>> {
    if value.kind() == Kind::Mapping {
        Ok(value)
    } else {
        Err(error_at(value, format!("{what} must be a mapping")))
    }
}

/// The error for a key that is none of `known`. `kind` is what the keys name, such as "rule".
pub fn unknown<'n>(key: Data<'_>, kind: &str, known: impl IntoIterator<Item = &'n str>) -> Error {
    with_nearest(error_at(key, format!("there is no {kind} {}", quoted(&key.key_text()))), key, known)
}

/// Adds the name that `wrong` is most likely a slip for.
pub fn with_nearest<'n>(error: Error, wrong: Data<'_>, known: impl IntoIterator<Item = &'n str>) -> Error {
    match nearest(&wrong.key_text(), known.into_iter()) {
        Some(name) => error.with_advice(&format!("did you mean {}?", quoted(name))),
        None => error,
    }
}

/// A string, or each of a list of strings.
pub fn strings(value: Data<'_>) -> Result<Vec<String>> {
    let values = if value.kind() == Kind::Sequence { value.items().collect() } else { vec![value] };
    let string = |value: Data<'_>| {
        value
            .string()
            .map(Into::into)
            .ok_or_else(|| error_at(value, "expected a string, or a list of strings"))
    };
    values.into_iter().map(string).collect()
}
