//! A node's three comments, divided between the key and the value of an entry as yq divides them.

use std::rc::Rc;

use super::YqNode;
use crate::change::{NodeRef, WrittenEntry, end_with_comments};
use crate::document::{ROOT, Tree, comment_lines};
use crate::syntax::Kind;
use crate::text::Lines;
use crate::yq::document::Origin;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CommentSide {
    Head,
    Line,
    Foot,
}

impl CommentSide {
    pub const ALL: [Self; 3] = [Self::Head, Self::Line, Self::Foot];
}

impl YqNode {
    /// Without the `# ` of each line.
    pub fn comment(&self, side: CommentSide) -> String {
        let mut written = self.written_comment(side).to_string();
        if let Some(origin) = self
            .origin()
            .filter(|origin| self.set_comment_of(side).is_none() && origin.document.may_have_comments())
        {
            written += &loose_comment(&origin, side);
        }
        let lines = comment_lines(written.trim_ascii()).map(|line| line.strip_prefix("# ").unwrap_or(line));
        lines.collect::<Vec<_>>().join("\n")
    }

    pub fn set_comment(&self, side: CommentSide, text: &str) {
        let marked = |line: &str| {
            if line.is_empty() || line.starts_with('#') { line.to_owned() } else { format!("# {line}") }
        };
        let lines = text.trim_end().split(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}']).map(str::trim_end);
        let written = if side == CommentSide::Line && !text.trim().is_empty() {
            let old = self.written_comment(side);
            let gap = Some(&old[..old.after_blanks(0)]).filter(|gap| !gap.is_empty()).unwrap_or(" ");
            gap.to_owned() + &marked(lines.collect::<Vec<_>>().join(" ").trim_start())
        } else {
            lines.map(marked).collect::<Vec<_>>().join("\n")
        };
        self.set_written_comment(side, written.into());
    }

    /// The comment that a program has given it, as it is written.
    pub fn set_comment_of(&self, side: CommentSide) -> Option<Rc<str>> {
        self.cell.borrow().comments.as_ref()?[side as usize].clone()
    }

    pub(super) fn set_written_comment(&self, side: CommentSide, written: Rc<str>) {
        self.cell.borrow_mut().comments.get_or_insert_default()[side as usize] = Some(written);
    }

    /// The comment that goes where the node goes.
    pub fn written_comment(&self, side: CommentSide) -> Rc<str> {
        let of_origin = || {
            let origin = self.origin().filter(|origin| origin.document.may_have_comments())?;
            Some(own_comment(&origin, side)?.into())
        };
        self.set_comment_of(side).or_else(of_origin).unwrap_or_default()
    }
}

/// The entry that a node is the key or the value of, and whether it is the key.
fn entry_of(node: NodeRef<'_>) -> (WrittenEntry<'_>, bool) {
    let entry = WrittenEntry::of(node);
    let is_key =
        entry.key.is_none() && entry.parent.is_some_and(|parent| node.tree.kind(parent) == Kind::Mapping);
    if is_key {
        (WrittenEntry { key: Some(node.id), value: node.tree.subtree_end(node.id), ..entry }, true)
    } else {
        (entry, false)
    }
}

fn own_comment(origin: &Origin, side: CommentSide) -> Option<&str> {
    let (entry, is_key) = entry_of(origin.node());
    let (tree, holds_lines) = (entry.tree, is_key || (entry.key.is_none() && entry.parent.is_some()));
    // What stands above the first entry of a file is about the file.
    let heads_file = entry.first() == ROOT + 1 && origin.document.index == 0;
    let key_holds_beside =
        entry.key.is_some() && (tree.is_block_collection(entry.value) || tree.token(entry.value).is_absent());
    match side {
        CommentSide::Head => (holds_lines && !heads_file).then(|| &tree.text[entry.above()]),
        CommentSide::Line => entry.comments().beside.filter(|_| is_key == key_holds_beside),
        CommentSide::Foot => entry.comments().below.filter(|_| holds_lines),
    }
}

/// The comment lines that yq gives to a node, though they stay where they are if it moves.
fn loose_comment(origin: &Origin, side: CommentSide) -> String {
    let (entry, is_key) = entry_of(origin.node());
    let text = entry.tree.text;
    let comments = |range: std::ops::Range<usize>| {
        comment_lines(&text[range])
            .filter(|line| line.is_empty() || line.starts_with('#'))
            .collect::<Vec<_>>()
            .join("\n")
    };
    match side {
        CommentSide::Head if origin.id == ROOT => comments(0..text.line_start(entry.tree.outer_start(ROOT))),
        CommentSide::Foot if origin.id == ROOT => {
            comments(end_with_comments(text, entry.end(), 1)..text.len())
        }
        CommentSide::Foot if (is_key || entry.key.is_none()) && !entry.is_in_flow() => {
            format!("\n{}", lines_under(entry.tree, entry))
        }
        _ => String::new(),
    }
}

/// The comments right under an entry and in its column, unless they are right above the next.
fn lines_under<'a>(tree: Tree<'a>, entry: WrittenEntry<'a>) -> &'a str {
    let (text, column) = (tree.text, tree.text.column(entry.start()));
    let start = text.next_line_start(entry.below().end);
    let is_comment =
        |line: usize| text.after_blanks(line) == line + column && text[line + column..].starts_with('#');
    let end = std::iter::successors(Some(start), |&line| Some(text.next_line_start(line)))
        .find(|&line| !is_comment(line))
        .unwrap_or(start);
    let precedes_entry = text.after_blanks(end) == end + column && !text.ends_line(end);
    if precedes_entry { "" } else { &text[start..end] }
}
