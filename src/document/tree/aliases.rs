//! From an alias to the node that it names.

use hashbrown::{HashMap, HashSet};

use super::nodes::{NodeTable, Tree};
use super::records::{Alias, NodeId};
use crate::syntax::Kind;
use crate::text::{Error, Result, quoted};

impl NodeTable {
    /// Binds each alias to the latest anchor before it, or else to the first one after it.
    pub fn bind_aliases(&mut self, text: &str) {
        if self.aliases.is_empty() {
            return;
        }
        let mut aliases = std::mem::take(&mut self.aliases);
        let tree = Tree { text, table: self };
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
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn bind(&mut self, alias: NodeId, target: NodeId) {
        if let Ok(at) = self.aliases.binary_search_by_key(&alias, |alias| alias.node) {
            self.aliases[at].target = Some(target);
            self.caches.take();
        }
    }
}

impl<'a> Tree<'a> {
    pub fn has_aliases(self) -> bool {
        !self.table.aliases.is_empty()
    }

    /// The first node that `find` gives for one of `roots`, or for a subtree that their aliases lead to.
    pub fn find_through_aliases(
        self,
        roots: &[NodeId],
        find: impl Fn(NodeId) -> Option<NodeId>,
    ) -> Option<NodeId> {
        if !self.has_aliases() {
            return roots.iter().copied().find_map(find);
        }
        let (mut pending, mut seen) = (roots.iter().rev().copied().collect::<Vec<_>>(), HashSet::new());
        loop {
            let root = pending.pop()?;
            if let Some(node) = find(root) {
                return Some(node);
            }
            let targets = self.aliases_in(root).iter().filter_map(|alias| alias.target);
            pending.extend(
                targets.filter(|target| !self.subtree(root).contains(target) && seen.insert(*target)),
            );
        }
    }

    /// The names that several anchors have, each once for every repetition.
    pub fn redefined_anchors(self) -> impl Iterator<Item = &'a str> {
        let mut seen = HashSet::new();
        self.anchors().map(|(_, name)| name).filter(move |name| !seen.insert(*name))
    }

    /// The aliases in the subtree of `id`.
    pub fn aliases_in(self, id: NodeId) -> &'a [Alias] {
        let aliases = &self.table.aliases[..];
        let before = |end: NodeId| aliases.partition_point(|alias| alias.node < end);
        &aliases[before(id)..before(self.subtree_end(id))]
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
