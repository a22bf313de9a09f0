//! From planned values to text in block context: the root, and the entries of block collections.

use std::ops::Range;

use super::lines::{OutputLine, end_of};
use super::output::{BlockOpening, CopiedText};
use super::surroundings::{FlowContext, Prefix};
use super::{ChangeWriter, OldEntry};
use crate::change::NodeRef;
use crate::change::entry::WrittenEntry;
use crate::change::planned::{Body, MemberView, Planned};
use crate::runtime::stack::deeper;
use crate::syntax::{Flags, Kind};
use crate::text::Lines;

impl<'a> ChangeWriter<'_, 'a> {
    /// Writes a value after its prefix. Returns where the old text goes on.
    pub(super) fn block_value(
        &mut self,
        node: &Planned<'a>,
        prefix: Prefix,
        old: Option<OldEntry<'a>>,
    ) -> usize {
        self.min_column = prefix.column() + usize::from(prefix != Prefix::Root);
        deeper(|| match old.and_then(|old| self.value_in_place(node, prefix, old)) {
            Some(end) => end,
            None => self.replaced_value(node, prefix, old),
        })
    }

    /// A collection on one line becomes a block, if a comment comes into it.
    fn is_written_as_block(&self, node: &Planned<'a>) -> bool {
        let has_own_lines = |source: NodeRef<'a>| {
            source.tree.has(source.id, Flags::FLOW) && !source.tree.token(source.id).is_one_line_flow()
        };
        node.is_block()
            || (matches!(node.body, Body::Collection(_))
                && !node.source().is_some_and(has_own_lines)
                && node.holds_comments())
    }

    /// Writes a value among the old one's properties, blanks and comments, if those can all stay as they are.
    fn value_in_place(&mut self, node: &Planned<'a>, prefix: Prefix, old: OldEntry<'a>) -> Option<usize> {
        let OldEntry { source, entry, prefix_end } = old;
        let (was, tree, span) = (entry.node(), entry.tree, entry.tree.span(entry.value));
        let has_new_comments = node.comments.as_ref().is_some_and(|new| new.beside.or(new.below).is_some());
        if has_new_comments || node.drops_loose_comments() || !node.has_properties_of(was) {
            return None;
        }
        let is_same_node = node.source() == Some(was);
        if is_same_node && matches!(node.body, Body::Copy(..)) {
            let is_foreign_scalar = self.home.is_some() && !self.is_home(was) && was.kind().is_block_scalar();
            return (!is_foreign_scalar)
                .then(|| self.copy_with_replacements(node, source, was, prefix_end..span.end));
        }
        if tree.is_block_collection(was.id) {
            let keeps_columns = is_same_node && node.is_block() && (self.home.is_none() || self.is_home(was));
            return keeps_columns.then(|| self.entries_in_place(node, old));
        }
        if tree.token(was.id).is_absent()
            || was.kind().is_block_scalar()
            || self.is_written_as_block(node)
            || node.is_absent()
            || self.block_scalar(node, prefix, Some(entry)).is_some()
        {
            return None;
        }
        self.out.copy(source, prefix_end..span.start);
        self.inline(node, FlowContext::after(prefix), Some(old));
        Some(span.end)
    }

    /// Copies `range` of the text around a node, but for the values that its plan replaces.
    pub(super) fn copy_with_replacements(
        &mut self,
        node: &Planned<'a>,
        source: CopiedText<'a>,
        copied: NodeRef<'a>,
        range: Range<usize>,
    ) -> usize {
        let (tree, mut at) = (copied.tree, range.start);
        let replacements =
            if let Body::Copy(_, replacements) = &node.body { &replacements.0[..] } else { &[] };
        for (entry, value) in replacements {
            // Most replacements only lead to deeper ones, and need no look at the text around them.
            let was = entry.node();
            if tree.is_block_collection(was.id) && value.keeps_surroundings_of(was) {
                at = deeper(|| self.copy_with_replacements(value, source, was, at..entry.end()));
                continue;
            }
            let old = OldEntry::new(source, *entry);
            self.copy_prefix(old, at);
            at = if tree.has(copied.id, Flags::FLOW) {
                let gap = if entry.key.is_some() { " " } else { "" };
                self.flow_value(value, FlowContext::around(source, *entry), Some(old), gap)
            } else {
                let column = source.column(tree.span(copied.id).start);
                self.block_value(value, Prefix::in_collection(copied.kind(), column), Some(old))
            };
        }
        match replacements
            .last()
            .filter(|(last, _)| tree.subtree_end(last.value) == tree.subtree_end(copied.id))
        {
            Some(_) => self.out.copy(source, at..range.end.max(at)),
            None => self.copy_through(source, copied, at..range.end.max(at)),
        }
        range.end.max(at)
    }

    /// Writes the properties, content and comments of a value that cannot reuse the text around the old one.
    fn replaced_value(&mut self, node: &Planned<'a>, prefix: Prefix, old: Option<OldEntry<'a>>) -> usize {
        if old.is_some_and(|old| old.entry.lacks_colon()) {
            self.out.start_line(prefix.column(), false);
            self.out.push(":");
        }
        let surroundings = old.map(|old| self.surroundings_of(old, node)).unwrap_or_default();
        let new = node.comments.as_deref().cloned().unwrap_or_default();
        let beside = new.beside.unwrap_or(surroundings.beside);
        let inner = prefix.column() + if prefix == Prefix::Root { 0 } else { self.indentation().mapping };
        let (is_block, has_next_member) = (self.is_written_as_block(node), self.has_next_member);
        let emptied = node.source().filter(|source| {
            !is_block && source.tree.is_block_collection(source.id) && node.members().next().is_none()
        });
        if let Some(emptied) = emptied.filter(|_| self.out.opening == Some(BlockOpening::LineStart)) {
            self.leftover_comments(node, emptied, old);
            self.out.start_line(0, false);
            self.out.opening = Some(BlockOpening::LineStart);
        }
        let was_at_line_start = self.out.opening == Some(BlockOpening::LineStart);

        let gap = self.properties(node, surroundings.gap);
        if is_block {
            self.comment_beside(beside);
            let is_bare = node.anchor.is_none() && node.tag.is_none() && beside.is_empty();
            if is_bare && matches!(prefix, Prefix::Dash(_)) {
                self.out.opening = Some(BlockOpening::AfterDash(prefix.column()));
            }
            let column = self.column_for(node, prefix, old);
            self.comment_lines(&surroundings.between, column);
            self.block_collection(node, column, old);
        } else if let Some(scalar) = self.block_scalar(node, prefix, old.map(|old| old.entry)) {
            self.write_block_scalar(scalar, gap, beside);
        } else {
            if !node.is_absent() || (prefix == Prefix::Root && node.tag.is_none()) {
                self.out.word(gap, "");
                self.inline(node, FlowContext::after(prefix), old);
            }
            self.comment_beside(beside);
        }
        if !is_block {
            self.comment_lines(&surroundings.between, inner);
        }
        if let Some(emptied) = emptied.filter(|_| !was_at_line_start) {
            self.leftover_comments(node, emptied, old);
        }
        let Some(below) = new.below else { return surroundings.end };
        let is_foot = below.starts_with('#');
        self.comment_lines(below, if is_foot { prefix.column() } else { inner });
        if is_foot && has_next_member {
            self.out.blank_line();
        }
        old.filter(|_| !is_block).map_or(surroundings.end, |old| end_of(old.entry))
    }

    fn comment_beside(&mut self, comment: &str) {
        if !comment.is_empty() {
            let starts_line = self.out.opening == Some(BlockOpening::LineStart);
            self.out.push(if starts_line { comment.trim_ascii_start() } else { comment });
        }
    }

    /// What a new value keeps of the text around the old one.
    fn surroundings_of(
        &self,
        OldEntry { entry, prefix_end, .. }: OldEntry<'a>,
        new: &Planned<'a>,
    ) -> ValueSurroundings<'a> {
        let (tree, text, was) = (entry.tree, entry.tree.text, entry.node());
        let (start, is_block) = (tree.outer_start(was.id), tree.is_block_collection(was.id));
        let is_on_prefix_line = start > prefix_end && text.after_blanks(prefix_end) == start && !is_block;
        let mut surroundings =
            ValueSurroundings { end: text.line_end(entry.end()), ..ValueSurroundings::default() };
        if is_on_prefix_line {
            surroundings.gap = &text[prefix_end..start];
        }

        let survives =
            new.source() == Some(was) || (self.is_home(was) && self.moves.departure(was.id).is_some());
        if is_block && survives {
            surroundings.end = self.extent_of(was).end;
        }
        let content = if is_block { self.extent_of(was).start } else { tree.span(was.id).start };
        let (mut at, properties) = (prefix_end, tree.property_spans(was.id));
        let mut comments = Vec::new();
        while at < content {
            let next = text.after_blanks(at);
            let property = properties.iter().find(|property| property.start == next && !property.is_empty());
            let comment_end = tree.lexer().comment_end(next).filter(|_| next < content);
            comments.extend(comment_end.map(|end| at..end));
            at = comment_end.or(property.map(|property| property.end)).unwrap_or(next + 1);
        }
        let own = Some(entry.beside()).filter(|beside| !is_block && !beside.is_empty());
        let is_beside = |comment: &Range<usize>| own.is_none() && !text.starts_line(comment.start);
        let leading = comments.first().is_some_and(is_beside).then(|| comments.remove(0));
        surroundings.beside = own.or(leading).map_or("", |range| &text[range]);
        surroundings.between =
            comments.into_iter().map(|range| text[range].trim_ascii_start().to_owned() + "\n").collect();
        surroundings
    }

    /// The column of a block collection: that of the one that it replaces, or else one step in.
    fn column_for(&self, node: &Planned<'a>, prefix: Prefix, old: Option<OldEntry<'a>>) -> usize {
        let is_model = |old: &OldEntry<'a>| {
            let was = old.entry.node();
            was.tree.is_block_collection(was.id)
                && was.kind() == node.kind()
                && (self.home.is_none() || self.is_home(was))
        };
        match (old.filter(is_model), prefix) {
            (Some(old), _) => old.source.column(old.entry.tree.span(old.entry.value).start),
            (_, Prefix::Root) => 0,
            (_, Prefix::Dash(column)) => column + self.indentation().item,
            (_, Prefix::Key(column)) if node.kind() == Kind::Sequence => column + self.indentation().sequence,
            (_, Prefix::Key(column)) => column + self.indentation().mapping,
        }
    }

    /// Writes the entries of a block collection, each on a new line at `column`.
    fn block_collection(&mut self, node: &Planned<'a>, column: usize, old: Option<OldEntry<'a>>) {
        let is_in_place = old.is_some_and(|old| node.source() == Some(old.entry.node()));
        let is_followed = self.is_followed;
        self.is_followed |= !is_in_place;
        match node.source().filter(|source| source.tree.is_block_collection(source.id)) {
            None => {
                let mut members = node.members().peekable();
                while let Some(member) = members.next() {
                    self.has_next_member = members.peek().is_some();
                    self.block_member(&member, None, Prefix::in_collection(node.kind(), column));
                }
            }
            Some(from) => {
                let (text, extent) = (from.tree.text, self.extent_of(from));
                let source =
                    CopiedText::moving(from.tree, text.column(from.tree.span(from.id).start), column);
                if matches!(node.body, Body::Copy(..)) {
                    self.out.start_line_at(source, extent.start, text[extent.start..].starts_with('#'));
                    self.copy_with_replacements(node, source, from, extent);
                } else {
                    self.block_lines(node, source, from, extent);
                }
            }
        }
        self.is_followed = is_followed;
    }

    /// Writes a block collection where it was, after the text that leads up to its first entry.
    fn entries_in_place(
        &mut self,
        node: &Planned<'a>,
        OldEntry { source, entry, prefix_end }: OldEntry<'a>,
    ) -> usize {
        let (text, was) = (entry.tree.text, entry.node());
        let mut entries = WrittenEntry::all_in(was);
        let first = entries.next().unwrap_or(entry);
        let region = text.after_blanks(first.above().start)..end_of(entries.last().unwrap_or(first));
        if !text.starts_line(region.start) {
            self.out.opening = Some(BlockOpening::AfterDash(source.column(prefix_end).saturating_sub(1)));
        } else if let Some(end) =
            text.before_break(text.before_blanks(region.start)).filter(|&end| end >= prefix_end)
        {
            self.out.copy(source, prefix_end..end);
        }
        self.block_lines(node, source, was, region.clone());
        region.end
    }

    /// Writes the comments that stay of a block collection that has lost all of its entries.
    fn leftover_comments(&mut self, node: &Planned<'a>, emptied: NodeRef<'a>, old: Option<OldEntry<'a>>) {
        if let Some(old) = old.filter(|old| old.entry.node() == emptied) {
            self.block_lines(node, old.source, emptied, self.extent_of(emptied));
        }
    }

    fn block_lines(
        &mut self,
        node: &Planned<'a>,
        source: CopiedText<'a>,
        from: NodeRef<'a>,
        region: Range<usize>,
    ) {
        let written: Vec<_> = WrittenEntry::all_in(from).collect();
        let column = source.column(from.tree.span(from.id).start);
        let (lines, is_followed) = (self.lines_of(node, from.tree.text, &written, region), self.is_followed);
        for (number, line) in lines.iter().enumerate() {
            self.is_followed = is_followed || number + 1 < lines.len();
            self.has_next_member = lines.get(number + 1).is_some_and(|next| !next.is_blank());
            match line {
                OutputLine::Member(member) => self.block_member(
                    &member.view(),
                    Some(source),
                    Prefix::in_collection(from.kind(), column),
                ),
                OutputLine::Run(first, last) => {
                    self.start_member(&(**first).into(), Some(source), column);
                    self.copy_entries(source, **first, **last);
                }
                line => self.gap_line(source, line, column),
            }
        }
        self.is_followed = is_followed;
    }

    /// Copies neighbouring entries, with the comments under the last.
    fn copy_entries(&mut self, source: CopiedText<'a>, first: WrittenEntry<'a>, last: WrittenEntry<'a>) {
        let last_node = if last.tree.token(last.value).is_absent() { last.first() } else { last.value };
        self.copy_through(source, last.node().at(last_node), first.start()..end_of(last));
    }

    /// `source` is that of the member's old entry, if that can be copied.
    fn block_member(&mut self, member: &MemberView<'_, 'a>, source: Option<CopiedText<'a>>, prefix: Prefix) {
        let old = source.zip(member.written).filter(|&(_, entry)| self.can_reuse_entry(member, entry));
        self.start_member(member, old.map(|(source, _)| source), prefix.column());
        let Some((source, entry)) = old else {
            match &member.key {
                Some(key) => self.new_key(key, Some(prefix.column())),
                None => self.out.push("-"),
            }
            let comments = Some(member.comments()).filter(|comments| !comments.is_unspecified());
            match (&member.value.comments, member.written) {
                (_, Some(_)) if comments.is_some() => {
                    let commented =
                        Planned { comments: comments.map(Box::new), ..member.value.clone().into_owned() };
                    self.block_value(&commented, prefix, None)
                }
                _ => self.block_value(&member.value, prefix, None),
            };
            return;
        };
        if member.is_kept() && (self.home.is_none() || self.is_home(entry.node())) {
            return self.copy_entries(source, entry, entry);
        }
        let old = OldEntry::new(source, entry);
        self.old_key(member, old);
        let end = self.block_value(&member.value, prefix, Some(old));
        if !member.value.drops_loose_comments() {
            self.out.copy(source, end..end_of(entry).max(end));
        }
    }
}

/// What stays of the text around a value that is replaced.
struct ValueSurroundings<'a> {
    /// The blanks after the `:` or the `-`.
    gap: &'a str,
    beside: &'a str,
    /// The comment lines between the prefix and the value.
    between: String,
    /// Where the old text goes on.
    end: usize,
}

impl Default for ValueSurroundings<'_> {
    fn default() -> Self {
        Self { gap: " ", beside: "", between: String::new(), end: 0 }
    }
}
