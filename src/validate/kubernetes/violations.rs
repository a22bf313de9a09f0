//! From paths in the JSON that the server sees to violations in the text that the author wrote.

use crate::document::{NodeId, Tree};
use crate::path::JsonPointer;
use crate::text::Diagnostic;
use crate::validate::locator::{Locator, Site};
use crate::validate::violation::{respelt, sort_and_deduplicate, violation, with_replacement};

/// The path of a value. It is turned into a pointer only if there is a violation.
#[derive(Clone, Copy)]
pub enum ValuePath<'a> {
    Root,
    Key(&'a ValuePath<'a>, &'a str),
    Index(&'a ValuePath<'a>, usize),
}

impl<'a> ValuePath<'a> {
    pub fn key(&'a self, name: &'a str) -> Self {
        Self::Key(self, name)
    }

    pub fn index(&'a self, at: usize) -> Self {
        Self::Index(self, at)
    }

    pub fn pointer(&self) -> String {
        match self {
            Self::Root => String::new(),
            Self::Index(parent, at) => format!("{}/{at}", parent.pointer()),
            Self::Key(parent, name) => format!("{}{}", parent.pointer(), JsonPointer::of([*name])),
        }
    }
}

/// What is wrong with one resource. A value that is not written, such as a default, is shown at what holds it.
pub struct Violations<'a> {
    pub locator: Locator<'a>,
    violations: Vec<Diagnostic>,
}

impl<'a> Violations<'a> {
    pub fn new(tree: Tree<'a>, resource: NodeId) -> Self {
        Self { locator: Locator::new(tree, resource), violations: Vec::new() }
    }

    pub fn at_value(&mut self, path: &ValuePath<'_>, message: String) {
        self.at_pointer(&path.pointer(), message);
    }

    pub fn at_pointer(&mut self, pointer: &str, message: String) {
        let site = self.locator.find(pointer);
        self.add(&site, site.id, message);
    }

    pub fn at_key(&mut self, path: &ValuePath<'_>, message: String) {
        let site = self.locator.find(&path.pointer());
        self.add(&site, site.key.unwrap_or(site.id), message);
    }

    /// Gives the last violation the fix that writes `right` for the key at `path`.
    pub fn respell_key(&mut self, path: &ValuePath<'_>, right: &str) {
        if let Some((key, last)) =
            self.locator.find(&path.pointer()).key.and_then(|key| Some((key, self.violations.pop()?)))
        {
            let tree = self.locator.tree;
            self.violations.push(with_replacement(last, tree, key, &respelt(tree.data(key), right)));
        }
    }

    fn add(&mut self, site: &Site, id: NodeId, message: String) {
        self.violations.push(violation(self.locator.tree, id, &site.path(), message));
    }

    pub fn extend(&mut self, violations: Vec<Diagnostic>) {
        self.violations.extend(violations);
    }

    pub fn is_empty(&self) -> bool {
        self.violations.is_empty()
    }

    /// In the order of the text, and of their words at one place.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.violations.sort_by(|a, b| a.message_without_path().cmp(b.message_without_path()));
        sort_and_deduplicate(&mut self.violations);
        self.violations
    }
}
