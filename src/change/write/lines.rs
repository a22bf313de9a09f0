//! From the planned members of a collection that has an entry a line to its new lines.
//!
//! The entries that survive fill the old entries' places, each with its own comments. Blank lines and
//! comments that belong to no entry stay between those places.

use std::ops::Range;

use super::ChangeWriter;
use super::output::CopiedText;
use crate::change::entry::WrittenEntry;
use crate::change::plan::Departure;
use crate::change::planned::{Body, CommentsTaken, MemberView, Planned, PlannedMember};
use crate::document::{ROOT, comment_lines};
use crate::text::Lines;

pub enum OutputLine<'p, 'a> {
    /// An old line with no content, which ends here.
    Blank(usize),
    NewBlank,
    /// An old line, without its indentation.
    Comment(Range<usize>),
    Member(&'p PlannedMember<'a>),
    /// The entries of a block from the one to the other, which all stay as they are.
    Run(&'p WrittenEntry<'a>, &'p WrittenEntry<'a>),
}

impl OutputLine<'_, '_> {
    pub fn is_blank(&self) -> bool {
        matches!(self, Self::Blank(_) | Self::NewBlank)
    }
}

/// Where all that belongs to an entry ends.
pub fn end_of(entry: WrittenEntry<'_>) -> usize {
    if entry.is_in_flow() { entry.beside().end } else { entry.below().end }
}

/// The blank lines and comments in `range`, after the line that it starts in unless `is_whole`.
pub fn gap_lines<'p, 'a>(text: &str, range: Range<usize>, is_whole: bool) -> Vec<OutputLine<'p, 'a>> {
    let (mut lines, mut at, mut is_whole) = (Vec::new(), range.start, is_whole);
    while at < range.end {
        let end = text[at..range.end].find(['\n', '\r']).map_or(range.end, |length| at + length);
        let content = text.after_blanks(at).min(end);
        if content < end {
            lines.push(OutputLine::Comment(
                content..if end == range.end && !text.ends_line(end) { text.before_blanks(end) } else { end },
            ));
        } else if is_whole && end < range.end {
            lines.push(OutputLine::Blank(end));
        }
        (at, is_whole) = (if end < range.end { text.next_line_start(end) } else { end }, true);
    }
    lines
}

/// After a removal, blank lines are not left doubled, or at the start of the collection.
fn add_gap<'p, 'a>(
    lines: &mut Vec<OutputLine<'p, 'a>>,
    mut gap: Vec<OutputLine<'p, 'a>>,
    follows_removal: bool,
) {
    if follows_removal && gap.first().is_some_and(OutputLine::is_blank) {
        while lines.pop_if(|line| line.is_blank()).is_some() {}
        gap.drain(..gap.iter().take_while(|line| lines.is_empty() && line.is_blank()).count());
    }
    lines.extend(gap);
}

impl<'a> ChangeWriter<'_, 'a> {
    /// The lines of `node`, whose old entries are `written`, and lie in `region` of their text.
    pub(super) fn lines_of<'p>(
        &self,
        node: &'p Planned<'a>,
        text: &str,
        written: &[WrittenEntry<'a>],
        region: Range<usize>,
    ) -> Vec<OutputLine<'p, 'a>> {
        let Body::Collection(collection) = &node.body else { return Vec::new() };
        let mut survives = vec![false; written.len()];
        for entry in collection.members.0.iter().filter_map(PlannedMember::written) {
            written
                .binary_search_by_key(&entry.value, |entry| entry.value)
                .into_iter()
                .for_each(|at| survives[at] = true);
        }
        let gap_before = |at: usize| {
            let before = at.checked_sub(1).map(|before| written[before]);
            let start = before.map_or(region.start, end_of);
            let end = written.get(at).map_or(region.end, |entry| entry.above().start);
            // Commas are written anew, so an old one among the comments is left out.
            let comma = before.and_then(WrittenEntry::comma).filter(|comma| (start..end).contains(comma));
            let mut lines = gap_lines(text, start..comma.unwrap_or(end), false);
            lines.extend(comma.into_iter().flat_map(|comma| gap_lines(text, comma + 1..end, false)));
            if node.drops_loose_comments() && !lines.iter().all(OutputLine::is_blank) {
                lines.clear();
            }
            lines
        };
        let has_blank = |at: usize| gap_before(at).iter().any(OutputLine::is_blank);
        let has_new = collection.members.0.iter().any(|member| member.written().is_none());
        let is_spaced = has_new && written.len() > 1 && (1..written.len()).rev().take(3).all(has_blank);

        let (mut lines, mut follows_removal) = (Vec::new(), false);
        let mut members = collection.members.0.iter().peekable();
        for (at, &entry) in written.iter().enumerate() {
            let staying = members.peek().and_then(|member| self.staying(member, entry));
            if let (Some(next), Some(OutputLine::Run(_, last)), false) =
                (staying, lines.last_mut(), follows_removal || node.drops_loose_comments())
            {
                *last = next;
                members.next();
            } else {
                add_gap(&mut lines, gap_before(at), follows_removal);
                follows_removal = !survives[at];
                if follows_removal {
                    lines.extend(self.left_behind(entry, collection.comments_taken));
                    continue;
                }
                while let Some(new) = members.next_if(|member| member.written().is_none()) {
                    lines.push(OutputLine::Member(new));
                    lines.extend(is_spaced.then_some(OutputLine::NewBlank));
                }
                let line = |member| {
                    self.staying(member, entry)
                        .map_or(OutputLine::Member(member), |kept| OutputLine::Run(kept, kept))
                };
                lines.extend(members.next().map(line));
            }
            while let Some(new) = members.next_if(|member| member.written().is_none()) {
                lines.extend(is_spaced.then_some(OutputLine::NewBlank));
                lines.push(OutputLine::Member(new));
            }
        }
        while lines.pop_if(|line| follows_removal && line.is_blank()).is_some() {}
        lines.extend(gap_before(written.len()));
        lines.extend(members.map(OutputLine::Member));
        lines
    }

    /// The entry of a member that is left alone at `place` in a block, and is copied as it is.
    fn staying<'p>(
        &self,
        member: &'p PlannedMember<'a>,
        place: WrittenEntry<'a>,
    ) -> Option<&'p WrittenEntry<'a>> {
        let is_copied = !place.is_in_flow() && (self.home.is_none() || self.is_home(place.node()));
        match member {
            PlannedMember::Kept(entry) if is_copied && entry.value == place.value => Some(entry),
            _ => None,
        }
    }

    /// The comment lines of a removed entry that stay.
    fn left_behind<'p>(
        &self,
        entry: WrittenEntry<'a>,
        comments_taken: CommentsTaken,
    ) -> Vec<OutputLine<'p, 'a>> {
        let is_home = self.is_home(entry.node());
        if is_home && self.moves.departure(entry.value) == Some(Departure::WithEntry) {
            return Vec::new();
        }
        // What stands above a document's first key may be its licence.
        let heads_document = is_home && entry.key == Some(ROOT + 1);
        let mut lines = Vec::new();
        if matches!(comments_taken, CommentsTaken::None | CommentsTaken::Below) || heads_document {
            lines = gap_lines(entry.tree.text, entry.above(), true);
        }
        if comments_taken == CommentsTaken::None {
            lines.extend(gap_lines(entry.tree.text, entry.below(), false));
        }
        lines
    }

    /// Writes a line that is no member. A comment that did not start its line goes to `column`.
    pub(super) fn gap_line(&mut self, source: CopiedText<'a>, line: &OutputLine<'_, 'a>, column: usize) {
        let text = source.tree.text;
        match line {
            OutputLine::Blank(end) => match text.before_break(text.before_blanks(*end)) {
                Some(start) if self.out.opening.is_none() => self.out.copy(source, start..*end),
                _ => self.out.blank_line(),
            },
            OutputLine::Comment(range) => {
                match text.starts_line(range.start) {
                    true => self.out.start_line_at(source, range.start, true),
                    false => self.out.start_line(column, true),
                }
                self.out.copy(source, range.clone());
            }
            _ => self.out.blank_line(),
        }
    }

    /// Writes the comments above a member, and goes to where it starts. `source` is that of its old entry.
    pub(super) fn start_member(
        &mut self,
        member: &MemberView<'_, 'a>,
        source: Option<CopiedText<'a>>,
        column: usize,
    ) {
        let old = source.zip(member.written);
        match (member.value.comments.as_ref().and_then(|comments| comments.above.as_deref()), old) {
            (None, Some((source, entry))) => gap_lines(entry.tree.text, entry.above(), true)
                .iter()
                .for_each(|line| self.gap_line(source, line, column)),
            _ => self.comment_lines(&member.comments().above.unwrap_or_default(), column),
        }
        match old.filter(|(_, entry)| entry.tree.text.starts_line(entry.start())) {
            Some((source, entry)) => self.out.start_line_at(source, entry.start(), false),
            None => self.out.start_line(column, false),
        }
    }

    /// Writes comment lines from elsewhere at `column`. They keep how they are indented among themselves.
    pub(super) fn comment_lines(&mut self, lines: &str, column: usize) {
        let indents = lines.split(['\n', '\r']).filter(|line| !line.trim_ascii().is_empty());
        let indents: Vec<usize> = indents.map(|line| line.after_blanks(0)).collect();
        let (least, mut indents) = (indents.iter().copied().min().unwrap_or(0), indents.into_iter());
        for line in comment_lines(lines).skip_while(|line| line.is_empty()) {
            if line.is_empty() {
                self.out.blank_line();
                continue;
            }
            self.out.start_line(column + indents.next().unwrap_or(least) - least, true);
            self.out.push(line);
        }
    }
}
