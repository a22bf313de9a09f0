//! What an edit does at each match: set, append or delete.

use crate::change::{Changed, ChangedContent, NodeRef, RequestedStyle, Restyling};
use crate::document::{OwnedTree, ROOT};
use crate::path::Expr;
use crate::text::{Code, Error, Result, quoted};

pub enum EditAction {
    Set(OwnedTree),
    SetString(String),
    Append(OwnedTree),
    Delete,
}

/// Reads a value that was typed as YAML. Text that YAML would not take as it looks is an error.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub fn typed_value(yaml: &str) -> Result<OwnedTree> {
    let value = OwnedTree::value("value", yaml)?;
    let (tree, error_at) = (value.tree(), |problem: &str| {
        Error::new(format!("the value {} {problem}", quoted(yaml))).with_code(Code::AMBIGUOUS_VALUE)
    });
    if yaml.trim_ascii_start().starts_with('#') && value.text != yaml {
        return Err(error_at("is only a comment"));
    }
    if tree.find_template(ROOT).is_some() {
        return Err(error_at("looks like a template, which YAML reads as a mapping"));
    }
    // A block of several lines is YAML on purpose, and its comments come along.
    let is_block = tree.is_block_collection(ROOT) && yaml.trim_ascii_end().contains('\n');
    if !is_block && tree.has_written_comments() {
        return Err(error_at("is cut short by a comment"));
    }
    Ok(value)
}

impl EditAction {
    /// Sets a value that was never typed, so that a string has no quotes of its own to keep.
    pub fn set_value(value: OwnedTree) -> Self {
        let text = value.tree().data(ROOT).string().map(String::from);
        text.map_or(Self::Set(value), Self::SetString)
    }

    /// The new value, if there is one. A typed collection becomes a block, unless it `keeps_brackets`.
    pub(super) fn value(&self, keeps_brackets: bool) -> Option<Changed<'_>> {
        match self {
            Self::Delete => None,
            Self::SetString(text) => Some(ChangedContent::Text(text.into()).into()),
            Self::Set(value) | Self::Append(value) => {
                let style = (!keeps_brackets).then_some(RequestedStyle::Block);
                let typed = Changed::from(NodeRef { tree: value.tree(), id: ROOT });
                Some(typed.restyled(Restyling { style, ..Restyling::default() }))
            }
        }
    }
}

pub struct Edit {
    pub path: Expr,
    /// The path as it was written.
    pub name: String,
    pub action: EditAction,
    /// An edit may go through an alias, and so change every use of its anchor.
    pub follows_aliases: bool,
}
