//! From two trees to whether only their white space differs. Nodes of the same number are compared, in batches.

use std::ops::ControlFlow::{Break, Continue};

use crate::document::{NodeId, ROOT, Tree};
use crate::runtime::parallel::{Threads, in_order};
use crate::syntax::Flags;

pub fn is_only_respaced(old: Tree<'_>, new: Tree<'_>, threads: Threads) -> bool {
    let (count, may_have_comments) = (old.subtree_end(ROOT), old.header().is_json || old.text.contains('#'));
    let compare = |start: NodeId, is_same: &mut bool| {
        let mut nodes = start..count.min(start + threads.batch_nodes);
        *is_same =
            nodes.all(|id| is_same_node(old, new, id) && (!may_have_comments || is_same_gap(old, new, id)));
    };
    let go_on = |is_same: &mut bool| if *is_same { Continue(()) } else { Break(()) };
    let thread_count = if threads.should_share(count) { threads.count() } else { 1 };
    count == new.subtree_end(ROOT)
        && in_order(thread_count, (0..count).step_by(threads.batch_nodes), &compare, go_on).is_continue()
        && is_same_gap(old, new, count)
}

#[inline]
fn is_same_node(old: Tree<'_>, new: Tree<'_>, id: NodeId) -> bool {
    let (before, after) = (old.token(id), new.token(id));
    let has_same_text = || match before.kind() {
        kind if kind.is_collection() => old.subtree_end(id) == new.subtree_end(id),
        kind => (!kind.is_block_scalar() && before.is_spelt_as(after)) || before.text() == after.text(),
    };
    let properties = |tree| Tree::property_spans(tree, id).map(|span| &tree.text[span]);
    let has_properties = before.has(Flags::PROPS) || after.has(Flags::PROPS);
    before.kind() == after.kind()
        && has_same_text()
        && (!has_properties || properties(old) == properties(new))
}

/// Whether the same comments and indicators stand before a node, or after the last one.
#[inline]
fn is_same_gap(old: Tree<'_>, new: Tree<'_>, id: NodeId) -> bool {
    let [before, after] = [old, new].map(|tree| {
        let previous = id.checked_sub(1).map(|id| (tree.kind(id), tree.span(id)));
        let start =
            previous.map_or(0, |(kind, span)| if kind.is_collection() { span.start } else { span.end });
        let end = if id < tree.subtree_end(ROOT) { tree.span(id).start } else { tree.text.len() };
        tree.text.as_bytes().get(start..end).unwrap_or_default()
    });
    let is_content = |byte: &&u8| !byte.is_ascii_whitespace();
    before.iter().filter(is_content).eq(after.iter().filter(is_content))
}
