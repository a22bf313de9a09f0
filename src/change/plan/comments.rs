//! From a value and its origin to the comments that it brings to its entry, or takes away from it.

use super::{Departure, Planner, TargetPlace};
use crate::change::entry::{EntryComments, WrittenEntry};
use crate::change::{Changed, NodeRef};
use crate::document::comment_lines;

impl<'a> Planner<'a> {
    /// What is to differ from the comments of `written`, the old entry. `None` if nothing is.
    pub(super) fn comments(
        &self,
        value: &Changed<'a>,
        key: Option<&Changed<'a>>,
        written: Option<WrittenEntry<'a>>,
        place: TargetPlace<'a>,
    ) -> Option<EntryComments<'a>> {
        if value.origin == place.old && place.old.is_some() && value.restyling.is_none() {
            return None;
        }
        let comment_source =
            value.origin.filter(|_| place.owns_origin).or(value.replaces.filter(|&node| !self.is_home(node)));
        let comment_source = comment_source
            .filter(|&comment_source| Some(comment_source) != place.old && !place.omits_comments);
        let brought = comment_source
            .map(|comment_source| self.brought_by(comment_source, key, written))
            .unwrap_or_default();
        let asked = value.restyling.as_ref().map(|restyling| restyling.comments.clone()).unwrap_or_default();
        let mut new = if self.destination.is_json { brought } else { asked.or(brought) };
        if place
            .old
            .is_some_and(|old| place.owns_old && self.is_home(old) && self.moves.departure(old.id).is_some())
        {
            new.beside = new.beside.or(Some(""));
        }
        if new.is_unspecified()
            || (self.destination.is_json
                && !comment_source.is_none_or(|comment_source| self.is_home(comment_source)))
        {
            return None;
        }

        let old = written.map(WrittenEntry::comments).unwrap_or_default();
        let is_new_above =
            |lines: &str| !comment_lines(lines).eq(comment_lines(old.above.as_deref().unwrap_or("")));
        let is_new_beside = |comment: &&str| comment.trim_ascii() != old.beside.unwrap_or("").trim_ascii();
        let has_lines_below = written.is_some_and(|entry| !entry.below().is_empty());
        let new = EntryComments {
            above: new.above.filter(|lines| is_new_above(lines)),
            beside: new.beside.filter(is_new_beside),
            below: new.below.filter(|_| !has_lines_below),
        };
        Some(new).filter(|new| !new.is_unspecified())
    }

    /// A node that has moved brings its comments anywhere. One from another document brings them if it
    /// comes as the same entry, and they then replace the old ones.
    fn brought_by(
        &self,
        comment_source: NodeRef<'a>,
        key: Option<&Changed<'a>>,
        written: Option<WrittenEntry<'a>>,
    ) -> EntryComments<'a> {
        let entry = WrittenEntry::of(comment_source);
        if entry.parent.is_none() {
            return EntryComments::default();
        }
        if !self.is_home(comment_source) {
            let is_same_entry =
                entry.key.map(|key| comment_source.tree.data(key).key_text()) == key.map(Changed::key_text);
            let brings_comments = is_same_entry && !comment_source.tree.header().is_json;
            return if brings_comments { entry.comments() } else { EntryComments::default() };
        }
        let own = entry.comments();
        if self.moves.departure(comment_source.id) != Some(Departure::WithEntry) {
            return EntryComments { beside: own.beside, ..EntryComments::default() };
        }
        let lines_there = written.and_then(|entry| entry.comments().above).unwrap_or_default();
        EntryComments { above: own.above.clone().map(|lines| lines_there + lines), ..own }
    }
}
