//! Tidying the white space of a text, by yamllint's default rules.
//!
//! This is no emitter. `layout` goes through a document's tokens and says what belongs before each,
//! and `spacer` changes the white space there if it differs. The result is read back and compared.

mod layout;
mod runs;
mod scalars;
mod spacer;
mod step;

use std::ops::ControlFlow::{Break, Continue};

use spacer::Spacer;

use crate::document::{LoadOptions, NodeId, Owned, ROOT, Tree};
use crate::edit::Splices;
use crate::error::{Error, Result};
use crate::input::line_break_of;
use crate::parallel::{Threads, in_order};
use crate::parse::{Flags, Syntax};
use crate::scan::prefetch;

const DEFAULT_STEP: usize = 2;

#[derive(Clone, Copy, Default)]
pub struct Rules {
    /// The spaces of one level. Without it, the file's first indentation is followed.
    pub step: Option<usize>,
    /// A `-` stands in the column of its key.
    pub has_flush_sequences: bool,
}

/// Formats the documents of one file, in order.
pub struct Formatter {
    rules: Rules,
    /// For reading a result back.
    options: LoadOptions,
    /// The step that the file has.
    old_step: Option<usize>,
    line_break: &'static str,
    /// The blank lines after the last document, which are dropped unless something follows.
    held_back: String,
    has_begun: bool,
}

impl Formatter {
    pub fn new(rules: Rules, options: LoadOptions) -> Self {
        Self { rules, options, old_step: None, line_break: "\n", held_back: String::new(), has_begun: false }
    }

    /// Fails if the tidied text would be other data. The document is then best left as it is.
    pub fn document(&mut self, tree: Tree<'_>) -> Result<Splices> {
        self.old_step = self.old_step.or_else(|| step::first_in(tree, self.rules));
        let old_step = self.old_step.unwrap_or(DEFAULT_STEP);
        let steps = layout::Steps { old: old_step, new: self.rules.step.unwrap_or(old_step) };
        let mut spacer = self.spacer(tree.text);
        layout::lay_out(tree, &mut spacer, steps, self.rules, self.options.threads);
        let Some(new) = self.finish(spacer) else { return Ok(Splices::default()) };
        let new = Owned::parse_under(tree.header(), new, self.options).ok().flatten();
        match new.filter(|new| is_same_but_for_spacing(tree, new.tree(), self.options.threads)) {
            Some(new) => Ok(Splices::whole(tree.text, new.text)),
            None => {
                self.held_back.clear();
                Err(unformattable(tree))
            }
        }
    }

    /// The comments after the last document.
    pub fn tail(&mut self, text: &str) -> String {
        let mut spacer = self.spacer(text);
        spacer.markers_before(text.len());
        self.finish(spacer).unwrap_or_else(|| text.to_owned())
    }

    fn spacer<'a>(&mut self, text: &'a str) -> Spacer<'a> {
        self.line_break = line_break_of(text).unwrap_or(self.line_break);
        let held_back = std::mem::take(&mut self.held_back);
        let mut spacer = Spacer::new(text, held_back, std::mem::replace(&mut self.has_begun, true));
        spacer.is_json = self.options.dialect.syntax == Syntax::JsonWithComments;
        spacer
    }

    fn finish(&mut self, spacer: Spacer<'_>) -> Option<String> {
        let new;
        (new, self.held_back) = spacer.finish(self.line_break);
        new
    }
}

fn unformattable(tree: Tree<'_>) -> Error {
    tree.error(ROOT, "this document is left as it is, since tidying it would change its data")
}

fn is_same_but_for_spacing(old: Tree<'_>, new: Tree<'_>, threads: Threads) -> bool {
    const RUN: usize = 32 << 10;
    let count = old.past(ROOT);
    let compare = |start: NodeId, is_same: &mut bool| {
        *is_same = (start..count.min(start + RUN)).all(|id| is_same_node(old, new, id));
    };
    let go_on = |is_same: &mut bool| if *is_same { Continue(()) } else { Break(()) };
    let threads = if count > RUN { threads.count() } else { 1 };
    count == new.past(ROOT) && in_order(threads, (0..count).step_by(RUN), &compare, go_on).is_continue()
}

#[inline(always)]
fn is_same_node(old: Tree<'_>, new: Tree<'_>, id: NodeId) -> bool {
    let (before, after) = (old.token(id), new.token(id));
    // The text of a large document has left the cache since it was parsed.
    [before, after].iter().for_each(|token| prefetch(token.source.as_bytes(), token.event.start + 2048));
    let has_same_text = || match before.kind() {
        kind if kind.is_collection() => old.past(id) == new.past(id),
        kind => (!kind.is_block_scalar() && before.is_spelt_as(after)) || before.text() == after.text(),
    };
    let labels = |tree: Tree<'_>| tree.label_spans(id).map(|span| span.len());
    let has_labels = before.has(Flags::PROPS) || after.has(Flags::PROPS);
    before.kind() == after.kind() && has_same_text() && (!has_labels || labels(old) == labels(new))
}
