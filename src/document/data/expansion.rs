//! From aliases to the size of their expansion, or to an error if that passes the limit. It is counted before
//! anything is expanded, so that a small file cannot ask for unbounded time or memory.

use hashbrown::HashMap;

use crate::document::{NodeId, ROOT, Tree};
use crate::text::{Code, Error, Result};

const DEFAULT_NODES: u64 = 100_000_000;
/// What a node is taken to need in memory, beside its text.
const BYTES_PER_NODE: u64 = 32;
const LEAST_MEMORY: u64 = 64_000_000;
const MEMORY_PER_INPUT_BYTE: u64 = 100;

/// How far the aliases of a document may expand.
#[derive(Clone, Copy, Debug, Default)]
pub struct AliasLimit {
    /// The most nodes, if the user has set a limit.
    pub nodes: Option<u64>,
    /// The expansion is held in memory rather than written out, so its bytes count too.
    pub is_in_memory: bool,
}

impl AliasLimit {
    pub fn in_memory(self) -> Self {
        Self { is_in_memory: true, ..self }
    }

    /// The memory that the aliases of an input of this length may expand to.
    pub fn memory_for(self, input_length: usize) -> u64 {
        let granted = self.nodes.unwrap_or(0).saturating_mul(BYTES_PER_NODE);
        granted.max(LEAST_MEMORY).max(input_length as u64 * MEMORY_PER_INPUT_BYTE)
    }

    pub fn out_of_memory() -> Error {
        Error::new("aliases expand to too much to hold in memory").with_code(Code::MEMORY_LIMIT)
    }
}

#[derive(Clone, Copy, Default)]
struct Size {
    nodes: u64,
    text: u64,
}

impl Size {
    fn plus(self, more: Self) -> Self {
        Self { nodes: self.nodes.saturating_add(more.nodes), text: self.text.saturating_add(more.text) }
    }

    fn bytes(self) -> u64 {
        self.nodes.saturating_mul(BYTES_PER_NODE).saturating_add(self.text)
    }
}

/// The aliases with no expansion that a count passes over.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tolerance {
    Nothing,
    Unbound,
    UnboundAndCycles,
}

/// How much one document's aliases have expanded to so far, and how much they may.
pub struct Expansion<'a> {
    tree: Tree<'a>,
    most_nodes: u64,
    most_bytes: u64,
    spent: Size,
    /// The expanded size of each target met. `None` while it is still being counted.
    sizes: HashMap<NodeId, Option<Size>>,
}

impl<'a> Expansion<'a> {
    pub fn new(tree: Tree<'a>, limit: AliasLimit) -> Self {
        let most_bytes = if limit.is_in_memory { limit.memory_for(tree.text.len()) } else { u64::MAX };
        let most_nodes = limit.nodes.unwrap_or(DEFAULT_NODES);
        Self { tree, most_nodes, most_bytes, spent: Size::default(), sizes: HashMap::new() }
    }

    /// Replaces the document's own limit on bytes with what its stream has left.
    pub fn within(self, most_bytes: u64) -> Self {
        Self { most_bytes, ..self }
    }

    pub fn spent_bytes(&self) -> u64 {
        self.spent.bytes()
    }

    /// Charges the aliases under `id` to the limit. Each must be bound, and none may hold itself.
    pub fn admit(&mut self, id: NodeId) -> Result<()> {
        for alias in self.tree.aliases_in(id) {
            self.spent = self.size_behind(alias.node, Tolerance::Nothing)?.plus(self.spent);
            self.check(alias.node, self.spent)?;
        }
        Ok(())
    }

    /// Like [`Expansion::admit`], for a walk that copies no text and stops at unbound aliases and
    /// cycles. The count is then only a lower bound, and is not charged.
    pub fn foresee(&mut self, id: NodeId) -> Result<()> {
        let mut total = self.spent;
        for alias in self.tree.aliases_in(id) {
            total =
                total.plus(Size { text: 0, ..self.size_behind(alias.node, Tolerance::UnboundAndCycles)? });
            self.check(alias.node, total)?;
        }
        Ok(())
    }

    /// Fails if an alias under `id` leads to a node that holds an alias of itself.
    pub fn check_cycles(&mut self, id: NodeId) -> Result<()> {
        let mut aliases = self.tree.aliases_in(id).iter();
        aliases.try_for_each(|alias| self.size_behind(alias.node, Tolerance::Unbound).map(drop))
    }

    /// Charges nodes that are visited or copied for `cause`.
    pub fn spend(&mut self, cause: NodeId, nodes: usize) -> Result<()> {
        self.spent = self.spent.plus(Size { nodes: nodes as u64, text: 0 });
        self.check(cause, self.spent)
    }

    /// Steps such as `/**/**/**` multiply their matches as aliases do, so the same limit holds them.
    pub fn check_matches(&self, count: usize) -> Result<()> {
        const ALWAYS_ALLOWED: u64 = 1 << 20;
        let most = self.most_nodes.max(ALWAYS_ALLOWED).saturating_add(self.tree.subtree_end(ROOT) as u64);
        if count as u64 > most {
            return Err(self
                .tree
                .error(ROOT, format!("the path has more than {most} matches"))
                .with_code(Code::ALIAS_LIMIT));
        }
        Ok(())
    }

    fn check(&self, alias: NodeId, total: Size) -> Result<()> {
        if total.nodes > self.most_nodes {
            let message = format!("aliases expand to more than {} nodes", self.most_nodes);
            return Err(self.tree.error(alias, message).with_code(Code::ALIAS_LIMIT));
        }
        if total.bytes() > self.most_bytes {
            return Err(AliasLimit::out_of_memory().or_at(self.tree.offset(alias)));
        }
        Ok(())
    }

    /// The size of a subtree without what its aliases stand for.
    fn own_size(&self, id: NodeId) -> Size {
        let tree = self.tree;
        let nodes = tree.subtree(id).len() - tree.aliases_in(id).len();
        let text_of = |node: NodeId| {
            let content = if tree.kind(node).is_scalar() { tree.span(node).len() } else { 0 };
            content + tree.property_spans(node)[1].len()
        };
        let text = if self.most_bytes == u64::MAX { 0 } else { tree.subtree(id).map(text_of).sum() };
        Size { nodes: nodes as u64, text: text as u64 }
    }

    fn size_behind(&mut self, alias: NodeId, tolerance: Tolerance) -> Result<Size> {
        let tree = self.tree;
        // A target, its aliases still to count, and its size so far. The first stands for `alias`.
        let mut stack = vec![(alias, tree.aliases_in(alias), Size::default())];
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
                    stack.push((target, tree.aliases_in(target), self.own_size(target)));
                    continue;
                }
                Some((_, Some(Some(known)))) => *size = size.plus(*known),
                Some((_, Some(None))) if tolerance != Tolerance::UnboundAndCycles => {
                    let message = "this alias is inside the node it names, so it has no expansion";
                    return Err(tree.error(next.node, message));
                }
                None if tolerance == Tolerance::Nothing => return Err(tree.unbound(next.node)),
                _ => {}
            }
            *pending = &pending[1..];
        }
        Ok(Size::default())
    }
}
