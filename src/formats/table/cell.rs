//! From the text of a cell to its value. It is a string unless its other reading keeps every character.

use crate::document::{LoadOptions, OwnedTree, ROOT};
use crate::formats::node::Value;
use crate::syntax::scalar::{
    ScalarSchema, TypedScalar, is_bare_string, is_printable, is_special_at_margin, is_timestamp,
    json_number_length,
};
use crate::syntax::{Flags, Kind};

pub fn value_of(cell: &str, parses_collections: bool) -> Value {
    if is_typed(cell) {
        return Value::Inline(cell.to_owned());
    }
    parses_collections.then(|| collection(cell)).flatten().unwrap_or_else(|| Value::String(cell.to_owned()))
}

/// `007`, `+15550100` and `0x10` are not, since as numbers they would be spelt otherwise.
fn is_typed(text: &str) -> bool {
    let is_date = || {
        is_timestamp(text)
            && text.ends_with(|c: char| c.is_ascii_digit() || c == 'Z')
            && text.chars().all(|c| c.is_ascii_digit() || "-+:.TZ ".contains(c))
            && !text.contains(": ")
    };
    matches!(ScalarSchema::Core.read_plain(text), TypedScalar::Null | TypedScalar::Bool(_))
        || json_number_length(text.as_bytes()) == Some(text.len())
        || is_date()
}

/// A cell that is a YAML collection on one line, with nothing that would be lost as data.
fn collection(cell: &str) -> Option<Value> {
    let may_be_one = cell.starts_with(['[', '{']) || cell.starts_with("- ") || cell.contains(": ");
    if !may_be_one
        || cell.contains('\n')
        || cell.trim() != cell
        || !is_printable(cell)
        || is_special_at_margin(cell)
    {
        return None;
    }
    let document = OwnedTree::parse("", cell.to_owned(), LoadOptions::default()).ok()??;
    let tree = document.tree();
    let is_plain_data = |id| match (tree.kind(id), tree.token(id).raw()) {
        _ if tree.has(id, Flags::PROPS) => false,
        (Kind::Plain, text) => {
            !text.is_empty() && (is_typed(text) || is_bare_string(text) || text.len() == 1)
        }
        (kind, _) => !matches!(kind, Kind::Alias | Kind::Literal | Kind::Folded),
    };
    let is_data = tree.kind(ROOT).is_collection()
        && tree.is_surely_data()
        && !tree.has_written_comments()
        && tree.subtree(ROOT).all(is_plain_data);
    is_data.then(|| if tree.has(ROOT, Flags::FLOW) { Value::Inline } else { Value::Block }(cell.to_owned()))
}
