//! From a document to the first indentation step that it uses.
//!
//! One pass settles a file only if its result shows the step that it was given. So a step is measured only
//! where the layout puts exactly one, and from the column that the layout counts from.

use super::layout::is_block_sequence;
use super::{DEFAULT_STEP, Sequences};
use crate::document::{NodeId, ROOT, Tree};
use crate::syntax::{Flags, Kind};
use crate::text::Lines;

/// A collection around the node that is looked at.
#[derive(Clone, Copy)]
struct Parent {
    id: NodeId,
    /// The innermost block collection: this one, or one around it.
    block: Option<NodeId>,
}

/// `None` if the document needs no step.
pub fn first_in(tree: Tree<'_>, mut sequences: Sequences) -> Option<usize> {
    let (text, mut open, mut is_needed) = (tree.text, Vec::<Parent>::new(), false);
    // The end of the last scalar or template that has several lines.
    let (mut id, mut wrapped_end) = (ROOT, 0);
    while id < tree.subtree_end(ROOT) {
        while open.pop_if(|parent| tree.subtree_end(parent.id) <= id).is_some() {}
        let (parent, token) = (open.last().copied(), tree.token(id));
        if let Some(parent) = parent.filter(|_| !token.is_absent())
            && let Some(start) = indented_start(tree, &mut sequences, parent.id, id)
        {
            let is_tabbed = text[text.before_blanks(start)..start].contains('\t');
            let base = base_column(tree, parent, wrapped_end).filter(|_| !is_tabbed);
            match base.and_then(|base| text.column(start).checked_sub(base)) {
                Some(step @ 1..) => return Some(step),
                _ => is_needed = true,
            }
        }
        if token.kind().is_collection() && !tree.data(id).is_template() {
            let block =
                if token.has(Flags::FLOW) { parent.and_then(|parent| parent.block) } else { Some(id) };
            open.push(Parent { id, block });
            id += 1;
        } else {
            if text[..token.event.end].line_end(token.event.start) < token.event.end {
                wrapped_end = token.event.end;
            }
            id = tree.subtree_end(id);
        }
    }
    is_needed.then_some(DEFAULT_STEP)
}

/// Where a node starts a line, if the layout will indent that line by one step.
fn indented_start(tree: Tree<'_>, sequences: &mut Sequences, parent: NodeId, id: NodeId) -> Option<usize> {
    let (text, opening) = (tree.text, tree.span(parent).start);
    if tree.has(parent, Flags::FLOW) {
        // In brackets, the first token may be a `?`, an anchor or a tag.
        let is_first = id == parent + 1 && tree.has_brackets(parent);
        return is_first.then(|| tree.next_token(opening + 1)).filter(|&start| text.starts_line(start));
    }
    let start = Some(tree.span(id).start).filter(|&start| text.starts_line(start))?;
    let is_indented = if tree.kind(parent) == Kind::Mapping && is_block_sequence(tree, id) {
        !sequences.wants_flush(text.column(start) == text.column(opening))
    } else {
        text.column(start) > text.column(opening)
    };
    is_indented.then_some(start)
}

/// The column that the entries of a collection are indented from. `None` if no token starts its bracket's line.
fn base_column(tree: Tree<'_>, Parent { id, block }: Parent, wrapped_end: usize) -> Option<usize> {
    let (text, opening) = (tree.text, tree.span(id).start);
    let (line, block) =
        (text.line_start(opening), block.map_or(0, |block| text.column(tree.span(block).start)));
    if !tree.has(id, Flags::FLOW) {
        return Some(block);
    }
    let follows_comment = tree.header().is_json && text[line..opening].contains("*/");
    (wrapped_end <= line && !follows_comment).then(|| block.max(text.after_blanks(line) - line))
}
