//! From nodes in a new order to the anchors and aliases to write, so that each alias keeps its meaning.
//!
//! An anchored node is written where it is first needed, and an alias takes its own place. A
//! dry run finds the anchors that another of the same name would hide, and renames those.

use std::borrow::Cow;
use std::ops::Range;

use hashbrown::{HashMap, HashSet};

use crate::document::tree::nodes::Tree;
use crate::document::tree::records::NodeId;
use crate::syntax::Kind;

pub enum Visit<'a, 'name> {
    /// A node to write, with its anchor.
    Node(NodeId, Option<&'name str>),
    /// An alias as it is written.
    Alias(Cow<'a, str>),
}

pub struct AnchorNames<'a> {
    tree: Tree<'a>,
    /// The nodes being written. Empty if their order cannot have changed.
    scope: Range<NodeId>,
    written: HashSet<NodeId>,
    /// The node that each name means at this point of the output.
    latest: HashMap<&'a str, NodeId>,
    clashing: Vec<NodeId>,
    renamed: HashMap<NodeId, String>,
}

impl<'a> AnchorNames<'a> {
    pub fn new(tree: Tree<'a>, root: NodeId, may_misbind: bool) -> Self {
        let scope = if may_misbind && !tree.aliases_in(root).is_empty() { tree.subtree(root) } else { 0..0 };
        let (written, latest, clashing, renamed) = Default::default();
        Self { tree, scope, written, latest, clashing, renamed }
    }

    pub fn needs_dry_run(&self) -> bool {
        !self.scope.is_empty()
    }

    pub fn visit(&mut self, place: NodeId) -> Visit<'a, '_> {
        let tree = self.tree;
        let id = tree.follow(place);
        let name = tree.props(id).anchor;
        let is_alias = tree.kind(place) == Kind::Alias;
        let Some(name) = name.filter(|_| self.scope.contains(&id)) else {
            if !is_alias {
                return Visit::Node(place, name);
            }
            // No anchor of the output may capture an alias that means something else.
            self.clashing.extend(self.latest.remove(&*tree.token(place).text()));
            return Visit::Alias(tree.token(place).raw().into());
        };
        let is_first = self.written.insert(id);
        if is_first && self.needs_dry_run() {
            self.latest.insert(name, id);
        } else if self.latest.get(name) != Some(&id) {
            self.clashing.push(id);
        }
        let name = self.renamed.get(&id).map_or(name, String::as_str);
        if is_first { Visit::Node(id, Some(name)) } else { Visit::Alias(format!("*{name}").into()) }
    }

    /// Ends the dry run.
    pub fn settle_names(&mut self) {
        let tree = self.tree;
        self.written.clear();
        self.latest.clear();
        if self.clashing.is_empty() {
            return;
        }
        let mut taken: HashSet<Cow<'_, str>> = tree.anchors().map(|(_, name)| name.into()).collect();
        taken.extend(tree.table.aliases.iter().map(|alias| tree.token(alias.node).text()));
        let mut suffixes = 2..;
        for id in std::mem::take(&mut self.clashing) {
            let name = tree.props(id).anchor.unwrap_or_default();
            self.renamed.entry(id).or_insert_with(|| {
                let mut candidates = suffixes.by_ref().map(|suffix: u64| format!("{name}_{suffix}"));
                candidates.find(|candidate| !taken.contains(candidate.as_str())).unwrap_or_default()
            });
        }
    }
}
