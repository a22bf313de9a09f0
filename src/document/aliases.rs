//! Binding aliases to their anchors, and counting what they would expand to.

use hashbrown::HashMap;

use super::tree::{Alias, NodeId, Shape, Tree};
use crate::error::{Error, Result, quoted};
use crate::parse::Kind;

pub const DEFAULT_ALIAS_LIMIT: u64 = 100_000_000;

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

/// Counts the nodes that aliases stand for, without expanding any.
pub struct Expansion<'a> {
    tree: Tree<'a>,
    limit: u64,
    spent: u64,
    /// The expanded size of each target met. `None` while it is still being counted.
    sizes: HashMap<NodeId, Option<u64>>,
}

impl<'a> Expansion<'a> {
    pub fn new(tree: Tree<'a>, limit: u64) -> Self {
        Self { tree, limit, spent: 0, sizes: HashMap::new() }
    }

    /// Charges the aliases under `id` to the limit. Each must be bound, and none may hold itself.
    pub fn admit(&mut self, id: NodeId) -> Result<()> {
        for alias in self.tree.aliases_in(id) {
            let size = self.size_behind(alias.node, Err)?;
            self.spend(alias.node, size)?;
        }
        Ok(())
    }

    /// Like [`Expansion::admit`], for a walk that stops at unbound aliases and cycles. The count
    /// is then only a lower bound.
    pub fn foresee(&mut self, id: NodeId) -> Result<()> {
        let mut total = self.spent;
        for alias in self.tree.aliases_in(id) {
            total = total.saturating_add(self.size_behind(alias.node, |_| Ok(()))?);
            self.check(alias.node, total)?;
        }
        Ok(())
    }

    pub fn spend(&mut self, alias: NodeId, nodes: u64) -> Result<()> {
        self.spent = self.spent.saturating_add(nodes);
        self.check(alias, self.spent)
    }

    fn check(&self, alias: NodeId, total: u64) -> Result<()> {
        if total <= self.limit {
            return Ok(());
        }
        let message =
            format!("aliases expand to more than {} nodes; --alias-limit N raises the limit", self.limit);
        Err(self.tree.error(alias, message))
    }

    fn size_behind(&mut self, alias: NodeId, on_fault: impl Fn(Error) -> Result<()>) -> Result<u64> {
        let tree = self.tree;
        // A target, its aliases still to count, and its size so far. The first stands for `alias`.
        let mut stack = vec![(alias, tree.aliases_in(alias), 0_u64)];
        while let Some((node, pending, size)) = stack.last_mut() {
            let Some(next) = pending.first() else {
                if *node == alias {
                    return Ok(*size);
                }
                self.sizes.insert(*node, Some(*size));
                stack.pop();
                continue;
            };
            match next.target.map(|target| (target, self.sizes.get(&target))) {
                Some((target, None)) => {
                    self.sizes.insert(target, None);
                    let aliases = tree.aliases_in(target);
                    stack.push((target, aliases, (tree.subtree(target).len() - aliases.len()) as u64));
                    continue;
                }
                Some((_, Some(Some(known)))) => *size = size.saturating_add(*known),
                Some((_, Some(None))) => on_fault(
                    tree.error(next.node, "this alias is inside the node it names, so it has no expansion"),
                )?,
                None => on_fault(tree.unbound(next.node))?,
            }
            *pending = &pending[1..];
        }
        Ok(0)
    }
}
