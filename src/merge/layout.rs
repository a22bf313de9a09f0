//! From merged entries to the text of their collection, with the dashes and commas that it needs.

use std::borrow::Cow;

use super::pieces::{CollectionText, EntryText, new_line};
use super::{Three, pick};
use crate::change::diff::Holder;

/// How the merged collection is laid out. Each part of that is merged like a value, and ours wins a tie.
pub struct MergedLayout<'a> {
    pub is_flow: bool,
    is_tall: bool,
    has_last_comma: bool,
    opening: Option<&'a str>,
    /// The column of its entries.
    pub column: usize,
}

impl<'a> MergedLayout<'a> {
    pub fn of(entries: Three<&EntryText<'a>>, layouts: &Three<CollectionText<'a>>, column: usize) -> Self {
        // An empty collection is always `{}` or `[]`, so it has no say.
        let voters = [0, 1, 2].map(|side| {
            [side, 0, 2, 1].into_iter().find(|&voter| !layouts[voter].entries.is_empty()).unwrap_or(side)
        });
        fn merged<T: Copy + PartialEq>(votes: Three<T>) -> T {
            pick(votes).unwrap_or(votes[1])
        }
        let step = |side: usize| {
            let first = layouts[side].entries.first();
            first.map_or(0, |first| first.column as isize - entries[side].column as isize)
        };
        Self {
            is_flow: merged(voters.map(|side| layouts[side].is_flow)),
            is_tall: merged(voters.map(|side| layouts[side].is_tall)),
            has_last_comma: merged(voters.map(|side| layouts[side].has_last_comma)),
            opening: merged(voters.map(|side| layouts[side].opening)),
            column: column.saturating_add_signed(merged(voters.map(step))),
        }
    }

    /// The head and the tail of one version. In a block, an empty version has no use for its brackets.
    pub fn frame(
        &self,
        entry: &EntryText<'a>,
        layout: &CollectionText<'a>,
        column: usize,
    ) -> (Cow<'a, str>, Cow<'a, str>) {
        if layout.entries.is_empty() && !self.is_flow {
            let head = entry.piece(entry.own.start..entry.span(entry.member.id).start, column);
            return (head.trim_end().to_owned().into(), "".into());
        }
        (entry.piece(layout.head.clone(), column), entry.piece(layout.tail.clone(), column))
    }

    pub fn join(&self, holder: Holder, entries: &[MergedEntry<'_>], text: &mut String) {
        for (at, MergedEntry { before, own, after }) in entries.iter().enumerate() {
            let follows_comment = at > 0 && !entries[at - 1].after.trim().is_empty();
            match self.opening {
                Some(opening) if at == 0 && before.trim().is_empty() => *text += opening,
                _ if before.contains('\n') => *text += before,
                _ if !self.is_flow || self.is_tall || follows_comment => {
                    *text += &(new_line(self.column) + before.trim_start())
                }
                _ => *text += before,
            }
            if self.is_flow {
                let comma = if at + 1 < entries.len() || self.has_last_comma { "," } else { "" };
                text.extend([own.trim_start(), comma, after]);
            } else if holder == Holder::Sequence {
                let gap = if own.is_empty() || own.starts_with(char::is_whitespace) { "" } else { " " };
                text.extend(["-", gap, own, after]);
            } else {
                text.extend([&**own, after]);
            }
        }
    }
}

/// The pieces of an entry of the result.
pub struct MergedEntry<'a> {
    pub before: Cow<'a, str>,
    pub own: Cow<'a, str>,
    pub after: Cow<'a, str>,
}

impl<'a> MergedEntry<'a> {
    pub(super) fn copy_of(entry: &EntryText<'a>, column: usize) -> Self {
        Self {
            before: entry.text_before(column),
            own: entry.piece(entry.own.clone(), column),
            after: entry.text_after(column),
        }
    }
}
