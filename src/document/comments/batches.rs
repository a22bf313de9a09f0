//! From a node table to one with comments. A large document is gathered in batches, on several threads.
//!
//! The nodes are cut into batches at plain scalars. After such a scalar no comment is left over, so a gatherer
//! needs to know only the collections around it.

use std::ops::ControlFlow;

use super::gather::{CommentBatch, OpenCollection, gather};
use crate::document::tree::comment_table::CommentTable;
use crate::document::{NodeTable, ROOT, Tree};
use crate::runtime::pages::Growable;
use crate::runtime::parallel::{Threads, in_order};
use crate::syntax::Kind;

impl NodeTable {
    pub fn with_comments(self, text: &str, threads: Threads) -> Self {
        let (tree, mut comments) = (Tree { text, table: &self }, CommentTable::default());
        comments.counts.try_set_aside(self.nodes.len());
        if !threads.should_share(self.nodes.len()) {
            gather(tree, &CommentBatch { nodes: tree.subtree(ROOT), open: Vec::new() }, &mut comments);
        } else {
            let gather_batch = |batch: CommentBatch, (own_batch, own): &mut (CommentBatch, CommentTable)| {
                own.clear();
                gather(tree, &batch, own);
                *own_batch = batch;
            };
            let _: ControlFlow<()> = in_order(
                threads.count(),
                batches(tree, threads.batch_nodes),
                &gather_batch,
                |(batch, own)| {
                    comments.prologue += &own.prologue;
                    comments.append(text, own, 0, |number| batch.node_at(number));
                    ControlFlow::Continue(())
                },
            );
        }
        Self { comments, ..self }
    }
}

fn batches(tree: Tree<'_>, batch_nodes: usize) -> impl Iterator<Item = CommentBatch> {
    let (mut open, mut next, end) = (Vec::<OpenCollection>::new(), ROOT, tree.subtree_end(ROOT));
    std::iter::from_fn(move || {
        let (start, around) = (next.saturating_sub(1), (next < end).then(|| open.clone())?);
        // Copying the open collections must stay cheap beside the batch.
        let least_end = start + batch_nodes.max(open.len());
        while next < end {
            let id = next;
            while open.pop_if(|open| tree.subtree_end(open.id) <= id).is_some() {}
            if let Some(parent) = open.last_mut() {
                (parent.entry, parent.children) = (id, parent.children + 1);
            }
            next = tree.subtree_end(id);
            if next > least_end && next > id + 1 {
                open.push(OpenCollection { id, entry: id, children: 0 });
                next = id + 1;
            } else if next > least_end && tree.kind(id) == Kind::Plain && !tree.token(id).is_absent() {
                break;
            }
        }
        Some(CommentBatch { nodes: start..next, open: around })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::OwnedTree;

    #[test]
    fn batches_gather_the_comments_that_one_pass_does() {
        let text = "- [\n  1,  # beside\n  # foot\n  ]\n".repeat(50);
        let document = OwnedTree::value("", &text).unwrap();
        let threads = Threads { batch_nodes: 8, ..crate::testing::SMALL_BATCHES };
        assert!(batches(document.tree(), threads.batch_nodes).count() >= 10);
        let [whole, batched] = [Threads::ONE, threads]
            .map(|threads| document.table.clone().with_comments(&text, threads).comments);
        for id in document.tree().subtree(ROOT) {
            let of =
                |comments: &CommentTable| comments.of(&text, id).map(|own| format!("{:?}", own.tidied()));
            assert_eq!(of(&batched), of(&whole), "node {id}");
        }
        // One pass stores comments in the order of the text, and a batch in that of its nodes.
        let order =
            |comments: &CommentTable| comments.nodes().map(|id| comments.counts[id]).collect::<Vec<_>>();
        assert_ne!(order(&batched), order(&whole), "the comments were not gathered in batches");
    }
}
