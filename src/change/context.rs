//! The settings of a change: what kind it is, and how its document is read.

use crate::document::{AliasLimit, LoadOptions, Tree};

/// The kinds differ in how they treat aliases, and the comments of a removed entry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ChangeKind {
    /// By paths. A value is written as it was typed, and an edit that would part an alias from its anchor is refused.
    Edit,
    /// Only the places that it names change, so an alias of a changed node is given the old value.
    Patch,
    /// By a program. An alias that is left alone shows a change to its anchor, and a removed item takes its comments.
    Update,
    /// Every alias shows a change to its anchor, even in a copy.
    Join,
    /// The value states each node's style, tag, anchor and comments, and has its aliases. New text is quoted as by yq.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    Stated,
}

impl ChangeKind {
    /// To yq, YAML that happens to be JSON is still YAML.
    pub fn takes_for_json(self, tree: Tree<'_>) -> bool {
        if self == Self::Stated { tree.header().is_json } else { tree.is_json() }
    }
}

/// What a change needs to know beyond the document.
#[derive(Clone, Copy)]
pub struct Context {
    /// How the document was read, and so how the result must read.
    pub options: LoadOptions,
    pub alias_limit: AliasLimit,
    /// The line break for a document that has none to copy.
    pub line_break: &'static str,
    pub wants_document: bool,
}
