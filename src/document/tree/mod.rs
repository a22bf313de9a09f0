//! A document's nodes and side tables, and questions about how they are written.

pub(super) mod aliases;
pub(super) mod caches;
pub(super) mod comment_table;
pub(super) mod comments;
pub(super) mod layout;
pub(super) mod nodes;
pub(super) mod parents;
pub(super) mod properties;
pub(super) mod records;
pub(super) mod tokens;
