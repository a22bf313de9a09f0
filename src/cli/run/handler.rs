//! What a mode does with one document.
//!
//! A handler may run on any thread, and on a batch that was cut at the wrong place. So it changes
//! only the printer and the findings that it is given, which are thrown away with such a batch.

use std::collections::{BTreeMap, BTreeSet};

use crate::document::{Loader, Tree};
use crate::emit::Printer;
use crate::text::{Error, Result};

/// A mode's work on the loader's current document, which it may take out of the loader.
pub type Handler<'a> =
    &'a (dyn Fn(&mut Loader<'_>, &mut Printer<'_, '_>, &mut Findings) -> Result<()> + Sync);
pub type TreeHandler<'a> = &'a (dyn Fn(Tree<'_>, &mut Printer<'_, '_>, &mut Findings) -> Result<()> + Sync);

/// What is noted about documents besides their output. Each mode chooses the numbers that stand for its paths and kinds.
#[derive(Default)]
pub struct Findings {
    pub warnings: Vec<Error>,
    /// The paths that have matched in some document.
    pub matched: BTreeSet<usize>,
    /// For a path, the first explanation of why it did not match.
    pub hints: BTreeMap<usize, String>,
    /// How many documents were of each kind, for a summary.
    pub counts: BTreeMap<usize, usize>,
}

impl Findings {
    /// Notes a hint from `explain`, unless the path has one.
    pub fn hint(&mut self, path: usize, explain: impl FnOnce() -> Option<String>) {
        if !self.hints.contains_key(&path) {
            self.hints.extend(explain().map(|hint| (path, hint)));
        }
    }

    /// Adds the matches, hints and counts of later documents.
    pub fn absorb(&mut self, later: Self) {
        self.matched.extend(later.matched);
        later.counts.into_iter().for_each(|(kind, count)| *self.counts.entry(kind).or_default() += count);
        later.hints.into_iter().for_each(|(path, hint)| self.hint(path, || Some(hint)));
    }
}
