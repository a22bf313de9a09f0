//! The anchors that the new text has so far, and the value that each shows.

use std::borrow::Cow;
use std::cell::OnceCell;

use hashbrown::{HashMap, HashSet};

use crate::change::{Changed, NodeRef};

/// The anchors of the new text, up to the node that is being planned.
#[derive(Default)]
pub struct Anchors<'a> {
    pub(super) written: Vec<Anchor<'a>>,
    /// For each old node that had an anchor, and for each name, its latest among `written`.
    pub(super) by_node: HashMap<NodeRef<'a>, usize>,
    pub(super) by_name: HashMap<Cow<'a, str>, usize>,
    /// The new value of each anchored node that survives.
    pub(super) new_values: HashMap<NodeRef<'a>, Changed<'a>>,
    /// `new_values` for the whole document, once it has been planned.
    pub(super) all_new_values: Option<HashMap<NodeRef<'a>, Changed<'a>>>,
    /// An alias has come before its anchor, so its plan depends on `all_new_values`.
    pub(super) needs_second_pass: bool,
    /// How many aliases so far show a change that was made elsewhere.
    pub(super) changes_shown: usize,
    /// The anchor and alias names of the home document.
    pub(super) home_names: OnceCell<HashSet<&'a str>>,
    pub(super) suffixes: HashMap<&'a str, usize>,
}

pub struct Anchor<'a> {
    pub(super) name: Cow<'a, str>,
    pub value: Changed<'a>,
    /// False if an alias inside shows a change, which `value` lacks.
    pub is_exact: bool,
    /// Its node is being planned, so an alias of it would make a circle.
    pub(super) is_open: bool,
    /// Whether `value` is the data of the node that it came from.
    pub(super) is_unchanged: OnceCell<bool>,
}

impl<'a> Anchor<'a> {
    pub fn shows(&self, node: NodeRef<'a>) -> bool {
        let is_same = || self.value.is_untouched(node) || self.value.is_same(&node.into());
        self.is_exact && *self.is_unchanged.get_or_init(is_same)
    }
}

impl<'a> Anchors<'a> {
    /// Readies a second pass. Returns whether an alias needs one.
    pub fn start_again(&mut self) -> bool {
        let first_pass = std::mem::take(self);
        self.all_new_values = Some(first_pass.new_values);
        first_pass.needs_second_pass
    }

    /// The anchor of a node, if an alias can name it here.
    pub fn visible(&self, node: NodeRef<'a>) -> Option<&Anchor<'a>> {
        self.named(node).filter(|anchor| !anchor.is_open)
    }

    pub fn is_open(&self, node: NodeRef<'a>) -> bool {
        self.by_node.get(&node).is_some_and(|&at| self.written[at].is_open)
    }

    pub(super) fn named(&self, node: NodeRef<'a>) -> Option<&Anchor<'a>> {
        let at = *self.by_node.get(&node)?;
        Some(&self.written[at]).filter(|anchor| self.by_name.get(&anchor.name) == Some(&at))
    }

    /// What an anchored node has become, if it survives.
    pub fn new_value(&mut self, node: NodeRef<'a>) -> Option<Changed<'a>> {
        let known = self.new_values.get(&node).or_else(|| self.all_new_values.as_ref()?.get(&node));
        self.needs_second_pass |= known.is_none();
        known.cloned()
    }
}
