//! Finding the indentation step that a file uses first.

use super::{DEFAULT_STEP, Rules};
use crate::document::{NodeId, ROOT, Tree};
use crate::input::Lines;
use crate::parse::{Flags, Kind};

/// `None` if the document needs no step.
pub fn first_in(tree: Tree<'_>, rules: Rules) -> Option<usize> {
    let (text, mut open, mut is_needed) = (tree.text, Vec::<NodeId>::new(), false);
    for id in tree.subtree(ROOT) {
        while open.pop_if(|parent| tree.past(*parent) <= id).is_some() {}
        // In brackets, the first token may be a `?` or a label.
        let follows_bracket =
            open.last().is_some_and(|&parent| id == parent + 1 && tree.has_brackets(parent));
        let start =
            if follows_bracket { tree.next_token(tree.span(id - 1).start + 1) } else { tree.span(id).start };
        if let Some(&parent) = open.last().filter(|_| !tree.token(id).is_absent() && text.starts_line(start))
        {
            let (opening, is_flow) = (tree.span(parent).start, tree.has(parent, Flags::FLOW));
            let is_tabbed = text[text.before_blanks(start)..start].contains('\t');
            let base = if is_flow { text.after_blanks(text.line_start(opening)) } else { opening };
            let step = text.column(start).saturating_sub(text.column(base));
            // A second run would not see this step again, and so would move other block scalars.
            let becomes_flush = rules.step.is_some()
                && rules.has_flush_sequences
                && (tree.kind(parent), tree.kind(id)) == (Kind::Mapping, Kind::Sequence)
                && tree.is_block_collection(id);

            if step > 0 && !is_tabbed && !becomes_flush && (follows_bracket || !is_flow) {
                return Some(step);
            }
            is_needed |= is_flow || (tree.kind(id) == Kind::Sequence && !rules.has_flush_sequences);
        }
        if tree.kind(id).is_collection() {
            open.push(id);
        }
    }
    is_needed.then_some(DEFAULT_STEP)
}
