//! Putting merged entries together as a collection, with the dashes and commas that it needs.

use std::borrow::Cow;

use super::entries::MergedEntry;
use super::pieces::{Entry, Layout, new_line};
use super::{Three, pick};
use crate::diff::Holder;

/// How the merged collection is laid out. Each part of that is merged like a value, and ours wins a tie.
pub struct Shape<'a> {
    pub is_flow: bool,
    is_tall: bool,
    has_last_comma: bool,
    opening: Option<&'a str>,
    /// That of its entries.
    pub column: usize,
}

impl<'a> Shape<'a> {
    pub fn of(entries: Three<&Entry<'a>>, layouts: &Three<Layout<'a>>, column: usize) -> Self {
        // An empty collection is always `{}` or `[]`, so it has no say.
        let voters = [0, 1, 2].map(|side| {
            [side, 0, 2, 1].into_iter().find(|&voter| !layouts[voter].entries.is_empty()).unwrap_or(side)
        });
        fn merged<T: Copy + PartialEq>(votes: Three<T>) -> T {
            pick(votes).unwrap_or(votes[1])
        }
        let step = |side: usize| {
            layouts[side]
                .entries
                .first()
                .map_or(0, |first| first.column as isize - entries[side].column as isize)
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
        entry: &Entry<'a>,
        layout: &Layout<'a>,
        column: usize,
    ) -> (Cow<'a, str>, Cow<'a, str>) {
        if layout.entries.is_empty() && !self.is_flow {
            let head = entry.piece(entry.own.start..entry.span(entry.member.id).start, column);
            return (head.trim_end().to_owned().into(), "".into());
        }
        (entry.piece(layout.head.clone(), column), entry.piece(layout.tail.clone(), column))
    }

    pub fn join(&self, holder: Holder, entries: &[MergedEntry<'_>], text: &mut String) {
        for (at, MergedEntry { lead, own, trail }) in entries.iter().enumerate() {
            let follows_comment = at > 0 && !entries[at - 1].trail.trim().is_empty();
            match self.opening {
                Some(opening) if at == 0 && lead.trim().is_empty() => *text += opening,
                _ if lead.contains('\n') => *text += lead,
                _ if !self.is_flow || self.is_tall || follows_comment => {
                    *text += &(new_line(self.column) + lead.trim_start())
                }
                _ => *text += lead,
            }
            if self.is_flow {
                let comma = if at + 1 < entries.len() || self.has_last_comma { "," } else { "" };
                text.extend([own.trim_start(), comma, trail]);
            } else if holder == Holder::Sequence {
                text.extend([
                    "-",
                    if own.is_empty() || own.starts_with(char::is_whitespace) { "" } else { " " },
                    own,
                    trail,
                ]);
            } else {
                text.extend([&**own, trail]);
            }
        }
    }
}
