//! What the writers share: from a node to its text, its keys and its comments, or to why a format cannot hold it.

use std::borrow::Cow;

use crate::document::{Data, NodeComments, NodeId, ROOT, Tree};
use crate::syntax::Kind;
use crate::syntax::scalar::is_custom_tag;
use crate::text::{Error, Result, quoted};

/// The error for a node that does not suit its place. `rule` says what would.
pub fn unfit(data: Data<'_>, rule: &str) -> Error {
    let kind = match data.kind() {
        Kind::Mapping => "a mapping",
        Kind::Sequence => "a sequence",
        _ if data.is_null() => "null",
        _ => "a scalar",
    };
    data.tree.error(data.id, format!("{rule}, and this is {kind}"))
}

/// The text of a scalar. `role` names its place in the format.
pub fn scalar_text<'a>(data: Data<'a>, role: &str) -> Result<Cow<'a, str>> {
    if data.kind().is_scalar() {
        Ok(data.text())
    } else {
        Err(unfit(data, &format!("{role} must be a scalar")))
    }
}

/// An entry of a mapping or an item of a sequence.
pub struct Child<'a> {
    /// An item's is its index.
    pub key: Cow<'a, str>,
    pub value: Data<'a>,
    /// The key, or else the item, as it is written.
    pub first: NodeId,
    /// Those of the key and the value together.
    pub comments: NodeComments<&'a str>,
}

pub fn children(parent: Data<'_>) -> Result<Vec<Child<'_>>> {
    let tree = parent.tree;
    let child = |key, first, value| {
        let (own, of_value) = (comments(tree, first), comments(tree, value));
        let either = |one: &'_ str| !one.is_empty();
        let beside = [of_value.beside, of_value.after, own.beside].into_iter().find(|text| either(text));
        let comments = NodeComments { above: own.above, beside: beside.unwrap_or_default(), ..of_value };
        Child { key, value: tree.data(value), first, comments }
    };
    if parent.kind() == Kind::Mapping {
        let entry = |(key, value)| Ok(child(scalar_text(tree.data(key), "a key")?, key, value));
        return parent.pairs().map(entry).collect();
    }
    Ok(tree
        .children(parent.id)
        .enumerate()
        .map(|(index, id)| child(index.to_string().into(), id, id))
        .collect())
}

pub fn comments(tree: Tree<'_>, id: NodeId) -> NodeComments<&str> {
    tree.comments(id).unwrap_or_default()
}

/// The comments that precede a whole document, and are not those of its first entry.
pub fn header(data: Data<'_>) -> String {
    if data.id == ROOT {
        [data.tree.prologue(), comments(data.tree, ROOT).above].concat()
    } else {
        String::new()
    }
}

/// Each line of some comments, without its `#` and the space after that. Blank lines are left out.
pub fn comment_texts(lines: &str) -> impl Iterator<Item = &str> {
    let texts = lines.split(['\n', '\r']).filter_map(|line| line.trim_start().strip_prefix('#'));
    texts.map(|text| text.strip_prefix(' ').unwrap_or(text))
}

pub fn omitted_tag(data: Data<'_>) -> Option<Error> {
    let id = data.tree.find_tag(data.id, is_custom_tag)?;
    let tag = data.tree.tag(id)?;
    Some(data.tree.error(id, format!("this format has no place for a tag such as {}", quoted(&tag))))
}

/// The error for two nodes whose paths are spelt alike in a flat format.
pub fn same_name(data: Data<'_>, name: &str) -> Error {
    data.tree.error(data.id, format!("this value and an earlier one would both be named {}", quoted(name)))
}
