//! From a mode's YAML for a file of another format to that file's new bytes, or to why it stays as it is.

use super::source::Source;
use crate::change::Context;
use crate::document::{Documents, OwnedTree, ROOT, Tree};
use crate::emit::Mode;
use crate::formats::{Format, edit_toml};
use crate::path::path_to;
use crate::syntax::other_format_of;
use crate::text::{Encoding, Error, Result, decoded};

/// Only TOML is edited. The others would be written anew, and lose their layout.
pub fn check_is_editable(source: &Source<'_>, mode: Mode) -> Result<()> {
    let refusal = match source.path().and_then(other_format_of) {
        Some(other) if source.format() != Some(Format::Toml) => {
            format!("this file's name says {}, which only `fy-yq -i` rewrites", other.title)
        }
        _ if mode.is_json() => "this file's name says TOML, so it cannot take JSON".to_owned(),
        _ => return Ok(()),
    };
    Err(source.about(Error::new(refusal)))
}

/// The TOML file `old` with the edits that give it the data of `yaml`.
pub fn toml_holding(source: &Source<'_>, old: &[u8], yaml: &str, context: Context) -> Result<Vec<u8>> {
    let documents =
        Documents::parse("", yaml, context.options).and_then(|all| all.checked("", context.alias_limit));
    let (documents, nothing) =
        (documents.map_err(|error| source.about(error.detached()))?, OwnedTree::value("", "")?);
    if documents.trees().nth(1).is_some() {
        return Err(source.about(Error::new("there are several results, and a TOML file holds one")));
    }
    let new = documents.trees().next().unwrap_or(nothing.tree());
    let text = edit_toml(source.name(), &decoded(source.name(), old)?, new);
    Ok(Encoding::detect(old).encode(&text.map_err(|error| source.about(with_path(error, new)))?))
}

/// The result has no lines that the user could look at, so an error in it names a path.
pub fn with_path(error: Error, result: Tree<'_>) -> Error {
    let is_at_fault = |&id: &usize| Some(result.offset(id)) == error.offset();
    match result.subtree(ROOT).rfind(is_at_fault).filter(|_| !error.is_located()) {
        Some(id) => error.detached().reworded(format!("{}: {}", path_to(result, id), error.message())),
        None => error,
    }
}
