//! From a tree to one whose blank lines suit sorted output.
//!
//! A blank line belongs to the entry below it. When sorting gives a mapping a new first entry, the old first
//! entry and the new one swap their blank lines.

use super::sorted::sorted_pairs;
use crate::document::tree::comments::{comment_lines, tidied};
use crate::document::{NodeId, NodeTable, ROOT, Tree};
use crate::syntax::Kind;

impl Tree<'_> {
    /// This document's node table with its blank lines placed for sorted output, if any must move.
    pub fn spaced_for_sorting(self) -> Option<NodeTable> {
        if self.table.comments.is_empty() {
            return None;
        }
        let above = |key: NodeId| self.comments(key).map_or("", |comments| comments.above);
        let follows_blank = |key: NodeId| comment_lines(above(key)).next() == Some("");
        let mut table = None;
        for mapping in self.subtree(ROOT).filter(|&id| self.kind(id) == Kind::Mapping) {
            if !self.pairs(mapping).any(|(key, _)| follows_blank(key)) {
                continue;
            }
            let (old_first, new_first) = (mapping + 1, sorted_pairs(self, mapping)[0].0);
            if follows_blank(old_first) == follows_blank(new_first) {
                continue;
            }
            let comments = &mut table.get_or_insert_with(|| self.table.clone()).comments;
            for key in [old_first, new_first] {
                let lines = tidied(above(key));
                let lines = lines.strip_prefix('\n').map_or_else(|| format!("\n{lines}"), str::to_owned);
                comments.stored_for(key).above = comments.keep(lines);
            }
        }
        table
    }
}
