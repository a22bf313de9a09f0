//! The kinds of problem that other code, or another program, must tell apart.

/// Names a kind of problem. A message's words may change, and its code does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Code(pub &'static str);

#[cfg_attr(not(feature = "cli"), allow(dead_code))]
impl Code {
    pub const ALIAS_LIMIT: Self = Self("alias-limit");
    pub const MEMORY_LIMIT: Self = Self("memory-limit");
    pub const DEPTH_LIMIT: Self = Self("depth-limit");
    pub const SIZE_LIMIT: Self = Self("size-limit");

    pub const DUPLICATE_KEY: Self = Self("duplicate-key");
    pub const TEMPLATE: Self = Self("template");
    pub const FLOW_INDENTATION: Self = Self("flow-indentation");
    /// Strict JSON has a comment or a trailing comma.
    pub const LENIENT_JSON: Self = Self("lenient-json");
    pub const YAML_IN_JSON: Self = Self("yaml-in-json");
    pub const JSON_COMMENT_IN_YAML: Self = Self("json-comment-in-yaml");
    pub const OTHER_FORMAT: Self = Self("other-format");
    /// A table seems to have another separator than the one that it is read with.
    pub const CSV_SEPARATOR: Self = Self("csv-separator");
    pub const SCHEMA: Self = Self("schema");
    /// A schema wants a boolean, and the value is one only in YAML 1.1.
    pub const YAML_1_1_BOOLEAN: Self = Self("yaml-1.1-boolean");
    /// A schema that a file named for itself is invalid, and the details are withheld.
    pub const UNTRUSTED_SCHEMA: Self = Self("untrusted-schema");

    pub const DROPPED_JSON_COMMENT: Self = Self("dropped-json-comment");
    pub const DROPPED_TAG: Self = Self("dropped-tag");
    /// Output would have an alias without its anchor.
    pub const ORPHANED_ALIAS: Self = Self("orphaned-alias");
    pub const NEEDS_TREE: Self = Self("needs-tree");

    /// A value that was typed as YAML would not be read as it looks.
    pub const AMBIGUOUS_VALUE: Self = Self("ambiguous-value");
    pub const INHERITED_KEY: Self = Self("inherited-key");
    pub const MISSING_ITEM: Self = Self("missing-item");
    pub const SHARED_NODE: Self = Self("shared-node");
    pub const REPLACED_TAG: Self = Self("replaced-tag");
    pub const DELETED_ANCHOR: Self = Self("deleted-anchor");
    /// The new text would not read back as what was meant.
    pub const UNWRITABLE_CHANGE: Self = Self("unwritable-change");
}
