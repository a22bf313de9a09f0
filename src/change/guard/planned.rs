//! From edits and their plan to an error, unless the edited text reads back as planned.

use std::borrow::Cow;
use std::ops::Range;

use super::{ExpectedProperties, ExpectedSide, Guard};
use crate::change::entry::{EntryComments, WrittenEntry};
use crate::change::plan::ChangePlan;
use crate::change::planned::{Body, MemberView, Planned, PlannedMember};
use crate::change::{Context, NodeRef};
use crate::document::{NodeId, OwnedTree, ROOT, Tree};
use crate::runtime::stack::deeper;
use crate::syntax::scalar::ScalarValue;
use crate::syntax::{Flags, Kind};
use crate::text::{Error, Lines, Result, TextEdits};

/// Returns the new document, or the part of it that was read. An error has its offset in the old text.
pub fn check_planned<'a>(
    old: Tree<'a>,
    plan: &ChangePlan<'a>,
    edits: &TextEdits,
    context: Context,
) -> Result<OwnedTree> {
    let root = &plan.root;
    let part = (!context.wants_document).then(|| edited_entries(old, root, edits)).flatten();
    let (range, members) = part.unwrap_or((0..old.text.len(), 0..usize::MAX));
    let check = || {
        let text = edits.pieces(old.text, range.clone()).collect();
        let document = OwnedTree::parse_under(old.header(), text, context.options)?;
        let document = document.ok_or_else(|| Error::new("no document would be left"))?;
        let (new, mut guard) = (document.tree(), Guard::new(document.tree()));
        let sign = if old.header().is_json { '/' } else { '#' };
        guard.uncommented = Some(old).filter(|_| !old.text[range.clone()].contains(sign));
        guard.planned_node(root, false)?;
        if root.kind().is_collection() {
            guard.members(root, members)?;
        }
        if plan.destination.is_json && !new.suits_json() {
            return Err(Error::new("a value would be read differently, as JSON cannot hold it"));
        }
        new.check_merges().or_else(|error| old.check_merges().err().map(drop).ok_or(error))?;
        Ok(document)
    };
    check().map_err(|error: Error| {
        error.unlocated().with_offsets(|offset| old.table.origin + edits.old_offset(range.start + offset))
    })
}

/// Checks the text of a plan that is a document of its own.
#[cfg(feature = "cli")]
pub fn check_written(plan: &ChangePlan<'_>, text: String, context: Context) -> Result<()> {
    let document = OwnedTree::parse("", text, context.options)?
        .ok_or_else(|| Error::new("no document would be left"))?;
    Guard::new(document.tree()).planned(&plan.root, false)
}

/// The text and the numbers of the root's entries that the edits touch, with one more on each side.
/// A block collection's entries read the same without the others, so a large file need not be parsed twice.
fn edited_entries<'a>(
    tree: Tree<'a>,
    root: &Planned<'a>,
    edits: &TextEdits,
) -> Option<(Range<usize>, Range<usize>)> {
    let old_root = NodeRef { tree, id: ROOT };
    let is_self_contained =
        !tree.has_aliases() && tree.anchors().next().is_none() && !tree.header().has_directives();
    if !is_self_contained
        || tree.has(ROOT, Flags::PROPS)
        || root.source() != Some(old_root)
        || !root.is_block()
        || !tree.is_block_collection(ROOT)
    {
        return None;
    }
    let entries: Vec<_> = WrittenEntry::all_in(old_root).collect();
    let entries_up_to =
        |offset: usize| entries.partition_point(|entry| tree.outer_start(entry.first()) <= offset);
    let from = entries_up_to(edits.reach().start).saturating_sub(2);
    let to = entries.len().min(entries_up_to(edits.reach().end) + 2);
    let count = root.members().count();
    let members = from..count.checked_sub(entries.len() - to)?;

    // The plan must leave the others alone, and bring no key that one of them may have.
    let is_as_planned = |(number, member): (usize, MemberView<'_, 'a>)| {
        let entry =
            entries.get(if number < from { number } else { (number + entries.len()).wrapping_sub(count) });
        let is_new_key = |key: &Planned<'a>| {
            !key.kind().is_collection() && old_root.data().node_under(&key.text()).is_none()
        };
        match members.contains(&number) {
            true => member.keeps_key() || member.key.as_deref().is_some_and(is_new_key),
            false => {
                member.is_kept() && member.written.map(|own| own.value) == entry.map(|entry| entry.value)
            }
        }
    };
    let line_of = |number: usize| tree.text.line_start(entries[number].above().start);
    let end = if to == entries.len() { tree.text.len() } else { line_of(to) };
    let range = if from == 0 { 0 } else { line_of(from) }..end;
    let holds_edits = range.start <= edits.reach().start && edits.reach().end <= range.end;
    (holds_edits && root.members().enumerate().all(is_as_planned)).then_some((range, members))
}

/// The first and the last of some neighbouring entries that are left alone.
type UntouchedEntries<'a> = (WrittenEntry<'a>, WrittenEntry<'a>);

impl Guard<'_> {
    /// Checks a scalar, or the start of a collection.
    fn planned_node(&mut self, node: &Planned<'_>, is_key: bool) -> Result<()> {
        let (tree, header) = (self.tree, self.tree.header());
        let tag = || node.tag.as_deref().map(|tag| header.resolve(tag));
        let is_expected = |id: NodeId| {
            let (token, is_plain) =
                (tree.token(id), node.kind() == Kind::Plain && !matches!(node.body, Body::Text(..)));
            let is_spelt_alike = is_plain && token.kind() == Kind::Plain && token.raw() == node.text();
            is_spelt_alike
                || if is_key || node.kind() == Kind::Alias {
                    token.text() == node.text()
                } else {
                    ScalarValue::under(header.schema, node.text(), is_plain, tag())
                        == tree.data(id).scalar_value()
                }
        };
        self.node(node.kind(), ExpectedProperties { anchor: node.anchor.as_deref(), tag: tag() }, is_expected)
    }

    fn planned(&mut self, node: &Planned<'_>, is_key: bool) -> Result<()> {
        if node.source().is_some_and(|source| {
            node.is_copy_of(source) && self.passes_copy(source.tree, source.tree.subtree(source.id))
        }) {
            return Ok(());
        }
        self.planned_node(node, is_key)?;
        if node.kind().is_collection() { deeper(|| self.members(node, 0..usize::MAX)) } else { Ok(()) }
    }

    /// Passes over the next nodes if they and all between them are byte for byte `nodes` of `original`, as most are.
    fn passes_copy(&mut self, original: Tree<'_>, nodes: Range<NodeId>) -> bool {
        let own = self.next..self.next + nodes.len();
        let is_copy = own.end <= self.end() && self.tree.is_copy(own.clone(), original, nodes);
        self.next = if is_copy { own.end } else { self.next };
        is_copy
    }

    /// Checks the members of a collection that have the given numbers, and its end.
    fn members(&mut self, collection: &Planned<'_>, numbers: Range<usize>) -> Result<()> {
        let mut run = None;
        match &collection.body {
            Body::Copy(source, replacements) => {
                let mut replacements = replacements.0.iter().peekable();
                for entry in WrittenEntry::all_in(*source).take(numbers.end).skip(numbers.start) {
                    match replacements.next_if(|(replaced, _)| replaced.value == entry.value) {
                        Some((_, value)) => {
                            self.kept_entries(run.take())?;
                            self.member(&MemberView { value: Cow::Borrowed(value), ..entry.into() })?;
                        }
                        None => self.extend(&mut run, entry)?,
                    }
                }
            }
            Body::Collection(collection) => {
                for member in collection.members.0.iter().take(numbers.end).skip(numbers.start) {
                    match member {
                        PlannedMember::Kept(entry) => self.extend(&mut run, *entry)?,
                        PlannedMember::Changed(member) => {
                            self.kept_entries(run.take()).and_then(|()| self.member(&member.view()))?
                        }
                    }
                }
            }
            _ => {}
        }
        self.kept_entries(run)?;
        self.close()
    }

    /// Adds an entry to a run if it came right after it, and else checks the run and starts another.
    fn extend<'a>(&mut self, run: &mut Option<UntouchedEntries<'a>>, entry: WrittenEntry<'a>) -> Result<()> {
        match run {
            Some((_, last)) if last.tree.subtree_end(last.value) == entry.first() => *last = entry,
            _ => self.kept_entries(run.replace((entry, entry)))?,
        }
        Ok(())
    }

    fn kept_entries(&mut self, run: Option<UntouchedEntries<'_>>) -> Result<()> {
        let Some((first, last)) = run else { return Ok(()) };
        let (start, nodes) = (self.next, first.first()..last.tree.subtree_end(last.value));
        if !self.passes_copy(first.tree, nodes) {
            let mut entries = first.onwards().take_while(|entry| entry.value <= last.value);
            return entries.try_for_each(|entry| self.member(&entry.into()));
        }
        if self.has_no_comments(first) {
            return Ok(());
        }
        let (text, last_start) =
            (first.tree.text, self.next - (last.tree.subtree_end(last.value) - last.first()));
        self.comments(start..self.next, &text[first.above()], ExpectedSide::Above)?;
        self.comments(last_start..self.next, &text[last.beside()], ExpectedSide::After)
    }

    fn member(&mut self, member: &MemberView<'_, '_>) -> Result<()> {
        let start = self.next;
        member.key.iter().try_for_each(|key| self.planned(key, true))?;
        self.planned(&member.value, false)?;
        if member.value.comments.is_none() && member.written.is_none_or(|entry| self.has_no_comments(entry)) {
            return Ok(());
        }
        let EntryComments { above, beside, below } = member.comments();
        self.comments(start..self.next, &above.unwrap_or_default(), ExpectedSide::Above)?;
        let mut after = [beside, below].into_iter().flatten();
        after.try_for_each(|lines| self.comments(start..self.next, lines, ExpectedSide::After))
    }

    fn has_no_comments(&self, entry: WrittenEntry<'_>) -> bool {
        self.uncommented.is_some_and(|tree| entry.node().is_in(tree))
    }
}
