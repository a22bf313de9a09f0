//! The changes that turn a document into the result of joining others to it.

use super::fresh::{Fresh, Wrap};
use super::{Change, Context, Rewritten, rewrite};
use crate::document::{NodeId, ROOT, Tree};
use crate::error::Result;
use crate::parse::Kind;

/// `joined` comes from a forest whose first document is `tree`, so a node that the join left in
/// its place has the same span in both.
pub fn patch(tree: Tree<'_>, joined: Tree<'_>, context: Context) -> Result<Rewritten> {
    let fresh = |node: NodeId| Fresh { is_foreign: true, ..Fresh::new(joined, node) };
    let (mut changes, mut pending) = (Vec::new(), vec![(ROOT, ROOT)]);
    while let Some((old, new)) = pending.pop() {
        if tree.span(old) != joined.span(new) || tree.kind(old) != joined.kind(new) {
            if !has_same_value(tree, old, joined, new) {
                changes.push(Change::Replace(old, fresh(new)));
            }
            continue;
        }
        let mut children = joined.children(new);
        pending.extend(tree.children(old).zip(children.by_ref()));
        let mut additions = Vec::new();
        while let Some(first) = children.next() {
            additions.push(match tree.kind(old) {
                Kind::Mapping => fresh(children.next().unwrap_or(first)).wrapped(vec![Wrap::KeyNode(first)]),
                _ => fresh(first).wrapped(vec![Wrap::Item]),
            });
        }
        changes.extend((!additions.is_empty()).then_some(Change::Extend(old, additions)));
    }
    changes.sort_by_key(Change::node);
    rewrite(tree, &changes, context)
}

/// An override that repeats a scalar's value changes nothing, so it leaves the text alone.
fn has_same_value(tree: Tree<'_>, old: NodeId, joined: Tree<'_>, new: NodeId) -> bool {
    let (mut old_form, mut new_form) = (Vec::new(), Vec::new());
    tree.kind(old).is_scalar() && joined.kind(new).is_scalar() && {
        tree.spell_datum(old, &mut old_form);
        joined.spell_datum(new, &mut new_form);
        old_form == new_form
    }
}
