//! From planned values to text in flow context, which includes all of JSON. It places the commas, and gives each
//! entry a line if the author does.

use super::lines::{OutputLine, end_of};
use super::output::CopiedText;
use super::surroundings::FlowContext;
use super::{ChangeWriter, OldEntry};
use crate::change::NodeRef;
use crate::change::entry::WrittenEntry;
use crate::change::planned::{Body, MemberView, Planned};
use crate::runtime::stack::deeper;
use crate::syntax::Kind;
use crate::text::Lines;

impl<'a> ChangeWriter<'_, 'a> {
    /// Writes a value inside brackets, after `gap` if it has no blanks of its own. Returns where the old text goes on.
    pub(super) fn flow_value(
        &mut self,
        node: &Planned<'a>,
        layout: FlowContext,
        old: Option<OldEntry<'a>>,
        gap: &str,
    ) -> usize {
        let Some(old @ OldEntry { source, entry, prefix_end }) = old else {
            let gap = self.properties(node, gap);
            self.out.push(gap);
            deeper(|| self.inline(node, layout, None));
            return 0;
        };
        let (was, tree, text, mut span) =
            (entry.node(), entry.tree, entry.tree.text, entry.tree.span(entry.value));
        if node.source() == Some(was) && node.has_properties_of(was) && matches!(node.body, Body::Copy(..)) {
            return deeper(|| self.copy_with_replacements(node, source, was, prefix_end..span.end));
        }
        let start = tree.outer_start(was.id);
        self.out.copy(source, prefix_end..start);
        let is_tight = start == prefix_end && !self.is_json;
        let gap = self.properties(node, if is_tight { gap } else { "" });
        self.out.push(gap);
        if span.is_empty() && (text[span.end..].starts_with(" ,") || text[span.end..].starts_with(" }")) {
            span.end += 1;
        }
        deeper(|| self.inline(node, layout, Some(old)));
        span.end
    }

    /// Writes a scalar or a collection in brackets, without its properties.
    pub(super) fn inline(&mut self, node: &Planned<'a>, layout: FlowContext, old: Option<OldEntry<'a>>) {
        let is_copyable = |from: &NodeRef<'a>| match from.kind() {
            kind if kind.is_collection() => from.tree.has_brackets(from.id),
            kind => {
                !layout.is_in_flow
                    && !kind.is_block_scalar()
                    && from.tree.token(from.id).raw().contains(['\n', '\r'])
            }
        };
        let Some(from) = node.source().filter(is_copyable) else {
            return match node.kind().is_collection() {
                true => self.new_brackets(node, layout, old),
                false => self.out.push(&self.spell(node, layout.is_in_flow)),
            };
        };
        let in_place = old.filter(|old| old.entry.node() == from).map(|old| old.source);
        let source = in_place.unwrap_or_else(|| self.moved_inline(from, layout));
        if matches!(node.body, Body::Copy(..)) {
            self.copy_with_replacements(node, source, from, from.tree.span(from.id));
            return;
        }
        let written: Vec<_> = WrittenEntry::all_in(from).collect();
        match self.flow_layout(node, from, &written) {
            FlowLayout::None => self.new_brackets(node, layout, old),
            FlowLayout::SharedLines => self.entries_on_shared_lines(node, source, from, &written),
            FlowLayout::OwnLines => self.entries_on_lines(node, source, from, &written, layout),
        }
    }

    /// How the further lines of a value move, so that they stand under its new entry.
    fn moved_inline(&self, node: NodeRef<'a>, layout: FlowContext) -> CopiedText<'a> {
        let lines = node.tree.token(node.id).raw().split(['\n', '\r']).skip(1);
        let least =
            lines.filter(|line| !line.trim_ascii().is_empty()).map(|line| self.out.indent_of(line)).min();
        let margin = layout.margin.unwrap_or(least.unwrap_or(0).max(self.min_column));
        let is_flush = node.kind().is_collection() && margin >= self.min_column;
        let column = if is_flush { margin } else { margin + self.indentation().mapping };
        least.map_or(CopiedText { tree: node.tree, shift: 0 }, |least| {
            CopiedText::moving(node.tree, least, column)
        })
    }

    fn flow_layout(&self, node: &Planned<'a>, from: NodeRef<'a>, written: &[WrittenEntry<'a>]) -> FlowLayout {
        let (text, span) = (from.tree.text, from.tree.span(from.id));
        let ends = [span.start].into_iter().chain(written.iter().map(|entry| entry.end()));
        let starts = written.iter().map(|entry| entry.start()).chain([span.end]);
        let gaps: Vec<bool> =
            ends.zip(starts).map(|(end, start)| text[end..start].contains(['#', '/'])).collect();
        let has_comments = gaps.contains(&true);
        let stays = |(member, entry): (MemberView<'_, 'a>, &WrittenEntry<'a>)| {
            member.written.is_some_and(|own| own.value == entry.value)
        };
        let only_grows =
            node.members().zip(written).filter_map(|pair| stays(pair).then_some(())).count() == written.len();
        let brings_comments = || {
            node.members().any(|member| {
                member.value.comments.is_some() || (member.written.is_none() && member.value.holds_comments())
            })
        };
        if !has_comments && (written.is_empty() || node.members().next().is_none()) {
            FlowLayout::None
        } else if written.iter().all(|entry| text.starts_line(entry.start())) || brings_comments() {
            FlowLayout::OwnLines
        } else if !has_comments || (only_grows && gaps.last() == Some(&false)) {
            FlowLayout::SharedLines
        } else {
            FlowLayout::OwnLines
        }
    }

    fn is_dense(&self) -> bool {
        self.is_json && *self.is_dense.get_or_init(|| self.model.is_dense())
    }

    /// How far entries that have a line each stand from their brackets' line.
    fn flow_step(&self) -> usize {
        self.model.flow_level().map_or_else(|| self.indentation().mapping, str::len)
    }

    /// Writes a collection that has no brackets to keep. In JSON that has an entry a line, it gets such lines.
    fn new_brackets(&mut self, node: &Planned<'a>, layout: FlowContext, old: Option<OldEntry<'a>>) {
        let was_on_one_line = |old: OldEntry<'a>| {
            let first = WrittenEntry::all_in(old.entry.node()).next();
            first.is_some_and(|first| !first.tree.text.starts_line(first.start()))
        };
        let has_lines = match self.is_json {
            true => {
                layout.margin.is_some()
                    && self.model.flow_level().is_some()
                    && !old.is_some_and(was_on_one_line)
            }
            false => node.holds_comments(),
        };
        let margin = layout.margin.unwrap_or(self.min_column);
        let column = Some(margin + self.flow_step()).filter(|_| has_lines);
        let inner = FlowContext { margin: column, is_in_flow: true };
        let (opening, closing) = if node.kind() == Kind::Mapping { ("{", "}") } else { ("[", "]") };
        self.out.push(opening);
        let mut members = node.members().peekable();
        let is_empty = members.peek().is_none();
        while let Some(member) = members.next() {
            column.inspect(|&column| self.start_member(&member, None, column));
            self.flow_member(&member, None, inner);
            self.out.push(if members.peek().is_some() { "," } else { "" });
            match column {
                Some(column) => self.comments_after(&member, column),
                None => self.out.push(if members.peek().is_some() && !self.is_dense() { " " } else { "" }),
            }
        }
        if has_lines && !is_empty {
            self.out.start_line(margin.max(self.min_column), false);
        }
        self.out.push(closing);
    }

    fn comments_after(&mut self, member: &MemberView<'_, 'a>, column: usize) {
        let comments = member.comments();
        self.out.push(comments.beside.unwrap_or_default());
        self.comment_lines(comments.below.unwrap_or_default(), column);
    }

    /// Writes an entry without its comma and its comments. `source` is that of its old text.
    fn flow_member(
        &mut self,
        member: &MemberView<'_, 'a>,
        source: Option<CopiedText<'a>>,
        layout: FlowContext,
    ) {
        let old = source.zip(member.written).filter(|&(_, entry)| self.can_reuse_entry(member, entry));
        let old = old.filter(|(_, entry)| !entry.lacks_colon() || member.is_kept());
        let old = old.map(|(source, entry)| OldEntry::new(source, entry));
        match (old, &member.key) {
            (Some(old), _) => self.old_key(member, old),
            (None, Some(key)) => self.new_key(key, None),
            (None, None) => {}
        }
        let gap = if member.key.is_some() && !self.is_dense() { " " } else { "" };
        self.flow_value(&member.value, layout, old, gap);
    }

    /// Entries that share lines. Each old place keeps the comma and the blanks before it.
    fn entries_on_shared_lines(
        &mut self,
        node: &Planned<'a>,
        source: CopiedText<'a>,
        from: NodeRef<'a>,
        written: &[WrittenEntry<'a>],
    ) {
        let (text, span) = (from.tree.text, from.tree.span(from.id));
        let (Some(&first), Some(&last)) = (written.first(), written.last()) else { return };
        let separator = |place: usize| written[place - 1].end()..written[place].start();
        let breaks_line = |place: &usize| text[separator(*place)].contains(['\n', '\r']);
        let last_place = Some(written.len() - 1).filter(|&place| place > 0);
        let usual = last_place.filter(|place| !text[separator(*place)].contains(['#', '/']));
        let usual =
            usual.filter(|place| !breaks_line(place) || (1..written.len()).all(|place| breaks_line(&place)));
        let mut places: Vec<usize> = node
            .members()
            .filter_map(|member| member.written)
            .map(|own| written.partition_point(|entry| entry.value < own.value))
            .collect();
        places.sort_unstable();

        let (mut places, mut previous) = (places.into_iter(), 0);
        self.out.copy(source, span.start..first.start());
        for (number, member) in node.members().enumerate() {
            let place = member.written.and_then(|_| places.next());
            // Of the separators around removed entries, one that ends a line stays.
            let own = place
                .filter(|&place| place > 0)
                .map(|place| (previous + 1..=place).rfind(breaks_line).unwrap_or(place));
            previous = place.unwrap_or(previous);
            match own.or(usual) {
                _ if number == 0 => {}
                Some(place) => self.out.copy(source, separator(place)),
                None => self.out.push(if self.is_dense() { "," } else { ", " }),
            }
            self.flow_member(&member, Some(source), FlowContext::ONE_LINE);
        }
        self.out.copy(source, last.end()..span.end);
    }

    fn entries_on_lines(
        &mut self,
        node: &Planned<'a>,
        source: CopiedText<'a>,
        from: NodeRef<'a>,
        written: &[WrittenEntry<'a>],
        layout: FlowContext,
    ) {
        let (tree, text, span) = (from.tree, from.tree.text, from.tree.span(from.id));
        let (closing, margin) = (span.end - 1, layout.margin.unwrap_or(self.min_column));
        let own_line = written.iter().rfind(|entry| text.starts_line(entry.start()));
        let column = own_line.map_or(margin + self.flow_step(), |entry| source.column(entry.start()));
        let mut opening_end = span.start + 1;
        while let Some(end) = tree.lexer().comment_end(text.after_blanks(opening_end)) {
            opening_end = end;
        }
        self.out.copy(source, span.start..opening_end);

        let has_trailing_comma = written.last().is_some_and(|last| last.comma().is_some());
        let lines = self.lines_of(node, text, written, opening_end..closing);
        let last_member = lines.iter().rposition(|line| matches!(line, OutputLine::Member(_)));
        let mut ends_in_comment = opening_end > span.start + 1;
        for (number, line) in lines.iter().enumerate() {
            let OutputLine::Member(member) = line else {
                self.gap_line(source, line, column);
                ends_in_comment = true;
                continue;
            };
            let member = &member.view();
            self.start_member(member, Some(source), column);
            self.flow_member(member, Some(source), FlowContext { margin: Some(column), is_in_flow: true });
            self.out.push(if has_trailing_comma || Some(number) != last_member { "," } else { "" });
            match member.written.filter(|_| member.value.comments.is_none()) {
                Some(entry) => self.out.copy(source, entry.beside().start..end_of(entry)),
                None => self.comments_after(member, column),
            }
            ends_in_comment = member.comments().beside.is_some() || member.comments().below.is_some();
        }
        match text.starts_line(closing) {
            true => self.out.start_line_at(source, closing, false),
            false if ends_in_comment => self.out.start_line(margin.max(self.min_column), false),
            false => self.out.copy(source, text.before_blanks(closing)..closing),
        }
        self.out.copy(source, closing..span.end);
    }
}

/// How the entries of a collection in brackets are laid out.
enum FlowLayout {
    /// There is no entry, before or after the change, to tell by.
    None,
    SharedLines,
    OwnLines,
}
