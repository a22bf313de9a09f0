//! Binding aliases to their anchors, and following them.

use hashbrown::{HashMap, HashSet};

use super::tree::{Alias, NodeId, Shape, Tree};
use crate::error::{Error, Result, quoted};
use crate::parse::Kind;

impl Shape {
    /// Binds each alias to the latest anchor before it, or else to the first one after it.
    pub(super) fn bind_aliases(&mut self, text: &str) {
        if self.aliases.is_empty() {
            return;
        }
        let mut aliases = std::mem::take(&mut self.aliases);
        let tree = Tree { text, shape: self };
        let mut named: HashMap<&str, NodeId> =
            tree.anchors().rev().map(|(node, name)| (name, node)).collect();
        let mut anchors = tree.anchors().peekable();
        for alias in &mut aliases {
            while let Some((node, name)) = anchors.next_if(|&(node, _)| node < alias.node) {
                named.insert(name, node);
            }
            alias.target = named.get(&*tree.token(alias.node).text()).copied();
        }
        drop((anchors, named));
        self.aliases = aliases;
    }

    /// Makes an alias name `target`, which is not an alias.
    pub fn bind(&mut self, alias: NodeId, target: NodeId) {
        if let Ok(at) = self.aliases.binary_search_by_key(&alias, |alias| alias.node) {
            self.aliases[at].target = Some(target);
            self.text_fingerprints.take();
        }
    }
}

impl<'a> Tree<'a> {
    pub fn has_aliases(self) -> bool {
        !self.shape.aliases.is_empty()
    }

    /// The names that several anchors have, each once for every repetition.
    pub fn redefined_anchors(self) -> impl Iterator<Item = &'a str> {
        let mut seen = HashSet::new();
        self.anchors().map(|(_, name)| name).filter(move |name| !seen.insert(*name))
    }

    /// The aliases in the subtree of `id`.
    pub fn aliases_in(self, id: NodeId) -> &'a [Alias] {
        let aliases = &self.shape.aliases[..];
        let before = |end: NodeId| aliases.partition_point(|alias| alias.node < end);
        &aliases[before(id)..before(self.past(id))]
    }

    /// The node that `id` names if it is a bound alias, or else `id`.
    #[inline]
    pub fn follow(self, id: NodeId) -> NodeId {
        if self.kind(id) != Kind::Alias {
            return id;
        }
        self.aliases_in(id).first().and_then(|alias| alias.target).unwrap_or(id)
    }

    /// [`Tree::follow`] where the value is needed, so that an unbound alias is an error.
    #[inline]
    pub fn resolve(self, id: NodeId) -> Result<NodeId> {
        let target = self.follow(id);
        if self.kind(target) == Kind::Alias { Err(self.unbound(id)) } else { Ok(target) }
    }

    pub fn unbound(self, alias: NodeId) -> Error {
        let name = quoted(self.token(alias).raw());
        self.error(alias, format!("the alias {name} has no anchor of that name; quote it if it is text"))
    }
}
