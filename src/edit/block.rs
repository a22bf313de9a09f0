//! Splices in block collections, and at the root.

use super::fresh::{Fresh, indented};
use super::{Entry, Splicer, spaced};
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
        Style { avoids_block_scalars: self.is_cautious, is_tidy: true, ..self.habits.style(mode) }
    }

    fn is_block_collection(&self, node: NodeId) -> bool {
        self.tree.kind(node).is_collection() && !self.tree.has(node, Flags::FLOW)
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
        while text.as_bytes().get(line + column) != Some(&b'-')
            || text[line..line + column].contains(['#', '\n', '\r'])
        {
            line = text.line_start(line.checked_sub(1)?);
        }
        Some(line + column + 1)
    }

    pub(super) fn replace_in_block(
        &mut self,
        parent: Option<NodeId>,
        node: NodeId,
        fresh: &Fresh<'_>,
    ) -> Result<()> {
        let (tree, text, span) = (self.tree, self.tree.text, self.tree.span(node));
        let labels = self.relabel(node, fresh);
        let Replacement { head, body } = self.replacement(parent, node, fresh, &labels)?;
        let last_line_end = text.line_end(span.end);
        if self.lacks_colon(parent, node) {
            let margin = " ".repeat(parent.map_or(0, |parent| self.column_of(parent)));
            self.splices.insert(last_line_end, format!("\n{margin}{}{body}", spaced(&[":", &head])));
            return Ok(());
        }

        let is_block = self.is_block_collection(node);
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
                    if head.is_empty() { text.before_blanks(span.start) } else { span.start }..head_end,
                    head,
                );
            }
        }
        let header_line_end =
            if tree.kind(node).is_block_scalar() { text.line_end(span.start) } else { last_line_end };
        self.splices.replace(header_line_end..last_line_end, body);
        Ok(())
    }

    fn previous_line_end(&self, at: usize) -> usize {
        let before = &self.tree.text[..self.tree.text.line_start(at)];
        before.strip_suffix("\r\n").or_else(|| before.strip_suffix(['\n', '\r'])).unwrap_or(before).len()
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
        fresh: &Fresh<'_>,
        labels: &str,
    ) -> Result<Replacement> {
        let tree = self.tree;
        let is_key = || {
            parent.is_some_and(|parent| {
                tree.kind(parent) == Kind::Mapping && self.parents.key_of(parent, node).is_none()
            })
        };
        let stays_flow =
            tree.has(node, Flags::FLOW) && !(tree.has(node, Flags::EMPTY) && fresh.is_written_as_block());
        let is_block = if fresh.kind().is_block_scalar() {
            !self.is_cautious
        } else {
            fresh.has_entries() && !stays_flow
        };
        if !is_block || is_key() {
            return Ok(Replacement {
                head: spaced(&[labels, &fresh.inline(&self.habits, false)?]),
                body: String::new(),
            });
        }

        let style = self.block_style(if fresh.is_foreign { Mode::Original } else { Mode::Block });
        let (written, outer) =
            (fresh.text(&self.habits, &style)?, parent.map_or(0, |parent| self.column_of(parent)));
        let has_lead = self.lead_end(parent, node).is_some();
        if fresh.kind().is_block_scalar() || (fresh.is_foreign && !fresh.is_written_as_block()) {
            let written = indented(&written, &" ".repeat(outer));
            let (head, body) = written.split_at(written.line_end(0));
            return Ok(Replacement { head: spaced(&[labels, head]), body: body.to_owned() });
        }
        let is_item = parent.is_some_and(|parent| tree.kind(parent) == Kind::Sequence);
        let column = match parent {
            _ if self.is_block_collection(node) && tree.kind(node) == fresh.kind() => self.column_of(node),
            None => 0,
            Some(_) if is_item => outer + style.item_indent,
            Some(_) if fresh.kind() == Kind::Sequence => outer + style.sequence_indent,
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
        if !has_labels && ((is_item && is_in_column) || (!has_lead && tree.text.column(start) == column)) {
            let (head, body) = written.split_at(written.line_end(0));
            return Ok(Replacement { head: head.to_owned(), body: body.to_owned() });
        }
        Ok(Replacement { head: labels.to_owned(), body: format!("\n{margin}{written}") })
    }

    pub(super) fn extend_block(&mut self, collection: NodeId, additions: &[Fresh<'_>]) -> Result<()> {
        let (tree, text) = (self.tree, self.tree.text);
        let (column, last_item) = (self.column_of(collection), tree.children(collection).last());
        let follows_flow_items = tree.kind(collection) == Kind::Sequence
            && last_item.is_some_and(|item| tree.has(item, Flags::FLOW) && tree.subtree(item).len() > 1);
        let margin = " ".repeat(column);
        let mut lines = String::new();
        for addition in additions {
            let mode = if follows_flow_items || addition.is_foreign { Mode::Original } else { Mode::Block };
            lines += &format!(
                "\n{margin}{}",
                indented(&addition.text(&self.habits, &self.block_style(mode))?, &margin)
            );
        }

        // A block scalar that ends the file without a line break must not gain one as text.
        if let Some(last) = tree.unterminated_scalar(collection) {
            let header = tree.span(last).start..tree.span(last).start + self.head_length(last);
            self.splices.replace(header.clone(), text[header].replace(['+', '-'], "") + "-");
        }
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

    pub(super) fn delete_in_block(&mut self, collection: NodeId, entries: &[Entry], is_doomed: &[bool]) {
        let (tree, text) = (self.tree, self.tree.text);
        let first_kept = is_doomed.iter().position(|is_doomed| !is_doomed).map(|kept| entries[kept]);
        let mut doomed = entries
            .iter()
            .zip(is_doomed)
            .filter(|(_, is_doomed)| **is_doomed)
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
                        doomed.next();
                    }
                }
            }
            // The first entry shares its line with a `-`. The next moves up, unless it has comments.
            Some(kept) if is_compact && is_doomed[0] => {
                doomed.next();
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
        doomed.for_each(|entry| {
            self.splices.remove(text.line_start(entry.start)..text.next_line_start(entry.end))
        });
    }
}
