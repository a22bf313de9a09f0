//! Turning a change into splices where the node is in a block collection, or is the root. Here the
//! work is in lines: where a value starts, how far it is indented, and which comments stay.

use std::ops::Range;

use super::new_value::{NewValue, Within, indented};
use super::{Entry, Splicer, Splices, spaced};
use crate::document::NodeId;
use crate::emit::{Mode, Style};
use crate::error::Result;
use crate::input::Lines;
use crate::parse::{Flags, Kind};

/// New text for a node: what stands on the line of its `:` or `-`, and the lines under that.
struct Replacement {
    head: String,
    /// Empty, or starting with a line break.
    body: String,
}

impl Splicer<'_> {
    fn block_style(&self, mode: Mode) -> Style {
        Style {
            avoids_block_scalars: self.avoids_risks,
            is_tidy: true,
            keeps_tagged_flow: true,
            ..self.detected.style(mode)
        }
    }

    fn column_of(&self, node: NodeId) -> usize {
        self.tree.text.column(self.tree.span(node).start)
    }

    /// The end of the last token before the content of `node`: its anchor, its `:` or its `-`.
    /// A root may have none.
    fn lead_end(&self, parent: Option<NodeId>, node: NodeId) -> Option<usize> {
        let (tree, text) = (self.tree, self.tree.text);
        if let Some(label) =
            tree.label_spans(node).into_iter().filter(|span| !span.is_empty()).map(|span| span.end).max()
        {
            return Some(label);
        }
        let Some(parent) = parent else {
            return tree.header().has_start_marker.then(|| tree.header().start_marker_offset + 3);
        };
        if tree.kind(parent) == Kind::Mapping {
            return self.parents.key_of(parent, node).map(|key| tree.next_token(tree.span(key).end) + 1);
        }
        let column = self.column_of(parent);
        let mut line = text.line_start(tree.span(node).start);
        let has_dash = |line: usize| {
            text.as_bytes().get(line + column) == Some(&b'-')
                && !text[line..line + column].contains(['#', '\n', '\r'])
        };
        while !has_dash(line) {
            line = text.line_start(line.checked_sub(1)?);
        }
        Some(line + column + 1)
    }

    pub(super) fn replace_in_block(
        &mut self,
        parent: Option<NodeId>,
        node: NodeId,
        new_value: &NewValue<'_>,
    ) -> Result<()> {
        let (tree, text, span) = (self.tree, self.tree.text, self.tree.span(node));
        let labels = self.relabel(node, new_value);
        let Replacement { head, body } = self.replacement(parent, node, new_value, &labels)?;
        let last_line_end = text.line_end(span.end);
        if self.lacks_colon(parent, node) {
            let margin = " ".repeat(parent.map_or(0, |parent| self.column_of(parent)));
            self.splices.insert(last_line_end, format!("\n{margin}{}{body}", spaced(&[":", &head])));
            return Ok(());
        }

        let is_block = self.tree.is_block_collection(node);
        let hanging_lead = text
            .starts_line(span.start)
            .then(|| self.lead_end(parent, node))
            .flatten()
            .filter(|_| !span.is_empty());
        let after_space = |head: &str| if head.is_empty() { String::new() } else { format!(" {head}") };
        match hanging_lead {
            // The old value starts on a line of its own, and the new one after the `:` or `-`.
            Some(lead_end) if is_block || !body.is_empty() || head.is_empty() => {
                self.splices.insert(lead_end, after_space(&head));
                let keeps_comments_above = parent.is_none() || !is_block;
                let from = if keeps_comments_above {
                    self.previous_line_end(span.start)
                } else {
                    text.line_end(lead_end)
                };
                self.splices.replace(from..last_line_end, body);
                return Ok(());
            }
            _ if span.is_empty() => {
                let spaces = usize::from(
                    text[span.start..last_line_end].starts_with(' ')
                        && text.after_blanks(span.start) == last_line_end,
                );
                self.splices.replace(span.start..span.start + spaces, after_space(&head));
            }
            _ => {
                let head_end = if is_block { last_line_end } else { span.start + self.head_length(node) };
                self.splices.replace(
                    if head.is_empty() { self.end_of_kept_lead(node) } else { span.start }..head_end,
                    head,
                );
            }
        }
        let header_line_end =
            if tree.kind(node).is_block_scalar() { text.line_end(span.start) } else { last_line_end };
        self.splices.replace(header_line_end..last_line_end, body);
        Ok(())
    }

    /// The end of what stays on the line before a value that goes with its tag.
    fn end_of_kept_lead(&self, node: NodeId) -> usize {
        let (text, [_, tag]) = (self.tree.text, self.tree.label_spans(node));
        let end = text.before_blanks(self.tree.span(node).start);
        if !tag.is_empty() && tag.end == end { text.before_blanks(tag.start) } else { end }
    }

    fn previous_line_end(&self, at: usize) -> usize {
        let line = self.tree.text.line_start(at);
        self.tree.text.before_break(line).unwrap_or(line)
    }

    /// The length of a block scalar's header, or of any other node.
    fn head_length(&self, node: NodeId) -> usize {
        let raw = self.tree.token(node).raw();
        if self.tree.kind(node).is_block_scalar() {
            raw.find([' ', '\t', '\n', '\r']).unwrap_or(raw.len())
        } else {
            raw.len()
        }
    }

    fn replacement(
        &self,
        parent: Option<NodeId>,
        node: NodeId,
        new_value: &NewValue<'_>,
        labels: &str,
    ) -> Result<Replacement> {
        let tree = self.tree;
        let is_key = || {
            parent.is_some_and(|parent| {
                tree.kind(parent) == Kind::Mapping && self.parents.key_of(parent, node).is_none()
            })
        };
        let stays_flow = new_value.is_tagged_flow_sequence()
            || (tree.has(node, Flags::FLOW)
                && !(tree.has(node, Flags::EMPTY) && new_value.is_written_as_block()));
        let is_block = if new_value.kind().is_block_scalar() {
            !self.avoids_risks
        } else {
            new_value.has_entries() && !stays_flow
        };
        if !is_block || is_key() {
            return Ok(Replacement {
                head: spaced(&[labels, &new_value.inline(&self.detected, Within::Block)?]),
                body: String::new(),
            });
        }

        let style = self.block_style(if new_value.keeps_layout() { Mode::Original } else { Mode::Block });
        let (written, outer) =
            (new_value.text(&self.detected, &style)?, parent.map_or(0, |parent| self.column_of(parent)));
        let has_lead = self.lead_end(parent, node).is_some();
        if new_value.kind().is_block_scalar()
            || (new_value.keeps_layout() && !new_value.is_written_as_block())
        {
            let written = indented(&written, &" ".repeat(outer));
            let (head, body) = written.split_at(written.line_end(0));
            return Ok(Replacement { head: spaced(&[labels, head]), body: body.to_owned() });
        }
        let is_item = parent.is_some_and(|parent| tree.kind(parent) == Kind::Sequence);
        let column = match parent {
            _ if self.tree.is_block_collection(node) && tree.kind(node) == new_value.kind() => {
                self.column_of(node)
            }
            None => 0,
            Some(_) if is_item => outer + style.item_indent,
            Some(_) if new_value.kind() == Kind::Sequence => outer + style.sequence_indent,
            Some(_) => outer + style.indent,
        };
        let margin = " ".repeat(column);
        let written = indented(&written, &margin);
        let start = tree.span(node).start;
        let has_labels = !labels.is_empty() || tree.has(node, Flags::PROPS);
        let is_in_column = if tree.token(node).is_absent() {
            column == outer + 2
        } else {
            tree.text.column(start) == column && !tree.text.starts_line(start)
        };
        let can_start_here =
            if has_lead { is_item && is_in_column } else { tree.text.column(start) == column };
        if can_start_here && !has_labels {
            let (head, body) = written.split_at(written.line_end(0));
            return Ok(Replacement { head: head.to_owned(), body: body.to_owned() });
        }
        Ok(Replacement { head: labels.to_owned(), body: format!("\n{margin}{written}") })
    }

    /// Whether the last few entries of a block collection each follow a blank line.
    fn spaces_its_entries(&self, collection: NodeId) -> bool {
        let (text, entries) = (self.tree.text, self.entries(collection));
        let follows_blank = |pair: &[Entry]| {
            let gap = text.next_line_start(pair[0].end)..text.line_start(pair[1].start);
            text.get(gap).is_some_and(|gap| gap.lines().any(|line| line.trim_ascii().is_empty()))
        };
        !self.avoids_risks && entries.len() > 1 && entries.windows(2).rev().take(3).all(follows_blank)
    }

    /// Whether `additions` turn an empty `[]` into a block, as they do when one is a mapping.
    pub(super) fn outgrows_brackets(&self, collection: NodeId, additions: &[NewValue<'_>]) -> bool {
        let tree = self.tree;
        let is_in_block = self.parents.of(collection).is_some_and(|parent| !tree.has(parent, Flags::FLOW));
        let is_bare = tree.token(collection).raw() == "[]" && tree.tag(collection).is_none();
        is_bare && is_in_block && additions.iter().any(NewValue::holds_mapping)
    }

    /// A block scalar that ends the file without a line break must not gain one as text, when lines
    /// come after `node`.
    pub(super) fn close_unterminated(&self, node: NodeId, splices: &mut Splices) {
        if let Some(last) = self.tree.unterminated_scalar(node) {
            let header = self.tree.span(last).start..self.tree.span(last).start + self.head_length(last);
            splices
                .replace_unless_touched(header.clone(), self.tree.text[header].replace(['+', '-'], "") + "-");
        }
    }

    /// Replaces an empty `[]` by a block sequence of `additions`.
    pub(super) fn fill_as_block(&mut self, sequence: NodeId, additions: &[NewValue<'_>]) -> Result<()> {
        let (text, span) = (self.tree.text, self.tree.span(sequence));
        let parent = self.parents.of(sequence).unwrap_or(sequence);
        let style = self.block_style(Mode::Block);
        let step =
            if self.tree.kind(parent) == Kind::Sequence { style.item_indent } else { style.sequence_indent };
        let lines = self.entry_lines(additions, self.column_of(parent) + step, Mode::Block, "")?;
        let start = if text.starts_line(span.start) {
            self.previous_line_end(span.start)
        } else {
            text.before_blanks(span.start)
        };
        self.splices.remove(start..span.end);
        self.splices.insert(text.line_end(span.end), lines);
        Ok(())
    }

    /// The lines of new entries, each after `gap` and a line break.
    fn entry_lines(
        &self,
        additions: &[NewValue<'_>],
        column: usize,
        mode: Mode,
        gap: &str,
    ) -> Result<String> {
        let (margin, mut lines) = (" ".repeat(column), String::new());
        for addition in additions {
            let style = self.block_style(if addition.keeps_layout() { Mode::Original } else { mode });
            lines +=
                &format!("{gap}\n{margin}{}", indented(&addition.text(&self.detected, &style)?, &margin));
        }
        Ok(lines)
    }

    pub(super) fn extend_block(&mut self, collection: NodeId, additions: &[NewValue<'_>]) -> Result<()> {
        let (tree, text) = (self.tree, self.tree.text);
        let (column, last_item) = (self.column_of(collection), tree.children(collection).last());
        let follows_flow_items = tree.kind(collection) == Kind::Sequence
            && last_item.is_some_and(|item| tree.has(item, Flags::FLOW) && tree.subtree(item).len() > 1);
        let gap = if self.spaces_its_entries(collection) { "\n" } else { "" };
        let lines = self.entry_lines(
            additions,
            column,
            if follows_flow_items { Mode::Original } else { Mode::Block },
            gap,
        )?;

        let mut splices = std::mem::take(&mut self.splices);
        self.close_unterminated(collection, &mut splices);
        self.splices = splices;
        // Comments indented under the last entry are part of it.
        let mut end = text.line_end(tree.span(collection).end);
        loop {
            let line = text.next_line_start(end);
            let content = text.after_blanks(line);
            if !(text[content..].starts_with('#') && content - line > column) {
                break;
            }
            end = text.line_end(content);
        }
        self.splices.insert(end, lines);
        Ok(())
    }

    pub(super) fn delete_in_block(&mut self, collection: NodeId, entries: &[Entry], is_deleted: &[bool]) {
        let (tree, text) = (self.tree, self.tree.text);
        let first_kept = is_deleted.iter().position(|is_deleted| !is_deleted).map(|kept| entries[kept]);
        let mut deleted = entries
            .iter()
            .zip(is_deleted)
            .filter(|(_, is_deleted)| **is_deleted)
            .map(|(entry, _)| entry)
            .peekable();
        let (first, is_compact) = (entries[0], !text.starts_line(entries[0].start));
        let first_lines = first.start..text.line_end(first.end);
        match first_kept {
            None => {
                let empty = if tree.kind(collection) == Kind::Mapping { "{}" } else { "[]" };
                match self.lead_end(self.parents.of(collection), collection).filter(|_| !is_compact) {
                    Some(lead_end) => self.splices.insert(lead_end, format!(" {empty}")),
                    None => {
                        self.splices.replace(first_lines, empty);
                        deleted.next();
                    }
                }
            }
            // The first entry shares its line with a `-`. The next moves up, unless it has comments.
            Some(kept) if is_compact && is_deleted[0] => {
                deleted.next();
                let gaps = entries.windows(2).take_while(|pair| pair[0].first < kept.first);
                if gaps
                    .map(|pair| &text[text.line_end(pair[0].end)..pair[1].start])
                    .any(|gap| gap.contains('#'))
                {
                    self.splices.remove(text.before_blanks(first.start)..first_lines.end);
                } else {
                    self.splices.remove(first.start..kept.start);
                }
            }
            Some(_) => {}
        }
        deleted.for_each(|entry| {
            self.splices.remove(text.line_start(entry.start)..text.next_line_start(entry.end))
        });
        if first_kept.is_some() && !self.avoids_risks {
            self.delete_spare_blank_lines(entries, is_deleted);
        }
    }

    /// Removes the blank lines that would be left doubled, or at an end of the collection.
    fn delete_spare_blank_lines(&mut self, entries: &[Entry], is_deleted: &[bool]) {
        let text = self.tree.text;
        // The lines between an entry and the one before it.
        let gap_before = |number: usize| {
            text.next_line_start(entries[number - 1].end)..text.line_start(entries[number].start)
        };
        let is_blank = |gap: &Range<usize>| !gap.is_empty() && text[gap.clone()].trim_ascii().is_empty();
        let starts_blank = |gap: &Range<usize>| {
            !gap.is_empty() && text[gap.start..text.line_end(gap.start)].trim_ascii().is_empty()
        };
        let has_comment_above = text[..text.line_start(entries[0].start)]
            .lines()
            .next_back()
            .is_some_and(|line| line.trim_ascii_start().starts_with('#'));
        let mut start = 0;
        for run in is_deleted.chunk_by(|left, right| left == right) {
            let (first, past) = (start, start + run.len());
            start = past;
            if !run[0] {
                continue;
            }
            let (is_first, is_last) = (first == 0, past == entries.len());
            let mut spare: Vec<_> = (first + 1..past).map(gap_before).collect();
            if is_first {
                spare.extend((!has_comment_above).then(|| gap_before(past)));
            } else if is_last || starts_blank(&gap_before(past)) {
                spare.push(gap_before(first));
            }
            spare.into_iter().filter(is_blank).for_each(|gap| self.splices.remove(gap));
        }
    }
}
