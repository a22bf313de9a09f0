//! The node that serde is reading, with the document and the limits that it is read under.

use super::buffered::TagUses;
use crate::document::{AliasLimit, NodeId, Tree};

#[derive(Clone, Copy)]
pub struct Limits {
    pub depth: usize,
    pub aliases: AliasLimit,
}

pub struct DeserializedDocument<'t, 'de> {
    pub tree: Tree<'t>,
    pub(super) text: &'de str,
    pub(super) depth_limit: usize,
    pub(super) tag_uses: TagUses,
}

#[derive(Clone, Copy)]
pub struct Deserializer<'t, 'de> {
    pub source: &'t DeserializedDocument<'t, 'de>,
    /// Never an alias.
    pub id: NodeId,
    pub(super) depth: usize,
    /// The tag has been read as the name of a variant.
    pub ignores_tag: bool,
    pub(super) is_key: bool,
}
