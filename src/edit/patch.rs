//! Making a join as edits, so that the first document keeps its text. The joined tree is compared
//! with that document, and each difference becomes a change.

use super::new_value::{NewValue, Wrap};
use super::{Change, Context, Rewritten, rewrite};
use crate::document::{MergeOrder, NodeId, ROOT, Tree};
use crate::error::Result;
use crate::parse::Kind;

/// `joined` comes from a forest whose first document is `tree`, so a node that the join left in
/// its place has the same span in both.
pub fn patch(tree: Tree<'_>, joined: Tree<'_>, context: Context) -> Result<Rewritten> {
    let (mut changes, mut pending) = (Vec::new(), vec![(ROOT, ROOT)]);
    // Nodes come in document order, so this is sorted, and has an anchor before its aliases come.
    let mut replaced: Vec<NodeId> = Vec::new();
    while let Some((old, new)) = pending.pop() {
        let target = tree.follow(old);
        let around_target = replaced[..replaced.partition_point(|&node| node < target)].last();
        let has_lost_anchor = target != old && around_target.is_some_and(|&node| target < tree.past(node));
        if has_lost_anchor || tree.span(old) != joined.span(new) || tree.kind(old) != joined.kind(new) {
            // An override that repeats a scalar's value leaves its text alone.
            if target != old || !tree.data(old).is_same_scalar(joined.data(new)) {
                changes.push(Change::Replace(old, foreign(joined, new)));
                replaced.push(old);
            }
            continue;
        }
        let first = pending.len();
        pending.extend(tree.children(old).zip(joined.children(new)));
        pending[first..].reverse();
        let additions = additions(joined, new, pending.len() - first)?;
        changes.extend((!additions.is_empty()).then_some(Change::Extend(old, additions)));
    }
    rewrite(tree, &changes, context)
}

fn foreign(joined: Tree<'_>, node: NodeId) -> NewValue<'_> {
    NewValue { is_foreign: true, ..NewValue::new(joined, node) }
}

/// The entries of a collection after its first `known` children. A new `<<` names an anchor that
/// the document lacks, so the entries that it brings in are written in its place.
fn additions(joined: Tree<'_>, collection: NodeId, known: usize) -> Result<Vec<NewValue<'_>>> {
    if joined.kind(collection) != Kind::Mapping {
        return Ok(joined
            .children(collection)
            .skip(known)
            .map(|item| foreign(joined, item).wrapped(vec![Wrap::Item]))
            .collect());
    }
    let mut pairs: Vec<_> = joined.pairs(collection).skip(known / 2).collect();
    if pairs.iter().any(|&(key, _)| joined.is_merge_key(key)) {
        pairs = joined.merged_pairs(collection, MergeOrder::AsWritten)?.split_off(known / 2);
    }
    Ok(pairs
        .into_iter()
        .map(|(key, value)| foreign(joined, value).wrapped(vec![Wrap::KeyNode(key)]))
        .collect())
}
