//! From a tree to the reasons why it cannot be used as data: a bad merge key or tag, or a template.

use crate::document::{AliasLimit, Expansion, NodeId, ROOT, Tree};
use crate::text::{Code, Error, Result, quoted};

impl Tree<'_> {
    /// Fails if the document has no data: a `<<` names no mappings, or a scalar does not fit its tag.
    pub fn check_data(self) -> Result<()> {
        self.check_tags().and_then(|()| self.check_merges())
    }

    fn check_tags(self) -> Result<()> {
        // Without a `%TAG`, only `!!int` and `!<…>` can name a type.
        let may_name_type =
            |tag: &[u8]| self.header().declares_handles() || matches!(tag, [_, b'!' | b'<', ..]);
        let properties = self
            .table
            .properties
            .iter()
            .filter(|property| may_name_type(&self.text.as_bytes()[property.tag.clone()]));
        let mut scalars = properties.map(|property| property.node).filter(|&id| self.kind(id).is_scalar());
        scalars.try_for_each(|id| self.value(id, &self.token(id).text()).map(drop))
    }

    /// Whether each key is a scalar, and [`Tree::check_data`] passes.
    pub fn is_surely_data(self) -> bool {
        let mut irregular_pairs =
            self.table.irregular_mappings.iter().flat_map(|&mapping| self.pairs(mapping));
        irregular_pairs.all(|(key, _)| self.kind(key).is_scalar()) && self.check_data().is_ok()
    }

    /// Like [`Tree::check_data`], and it fails too if the aliases stand for more than memory should hold.
    pub fn check_data_and_alias_limit(self, limit: AliasLimit) -> Result<()> {
        Expansion::new(self, limit.in_memory()).admit(ROOT).and_then(|()| self.check_data())
    }

    /// The first unquoted `{{ name }}` under `id`.
    pub fn find_template(self, id: NodeId) -> Option<NodeId> {
        if self.table.irregular_mappings.is_empty() {
            return None;
        }
        let find_all = || self.irregular_mappings_where(|id| self.data(id).is_template());
        let templates = self.caches().templates.get_or_init(find_all);
        let first = templates.get(templates.partition_point(|&template| template < id));
        first.copied().filter(|&template| template < self.subtree_end(id))
    }
}

/// The diagnostic for a custom tag that JSON output drops.
pub fn dropped_tag_diagnostic(offset: usize, tag: &str) -> Error {
    Error::at(offset, format!("JSON has no tags, so {} and any others are dropped", quoted(tag)))
        .with_code(Code::DROPPED_TAG)
}

/// The diagnostic for a `{{ name }}` that would be reformatted as a mapping.
pub fn template_diagnostic(offset: usize) -> Error {
    Error::at(
        offset,
        "this looks like a template, but YAML reads it as a mapping; quote it, or render the template first",
    )
    .with_code(Code::TEMPLATE)
}
