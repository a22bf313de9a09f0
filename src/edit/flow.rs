//! Turning a change into splices where the node is between brackets, as all of JSON is. Here the work
//! is in commas, and in following whether the author puts each entry on a line.

use super::new_value::{NewValue, Within, indented};
use super::{Entry, Splicer, spaced};
use crate::document::{NodeId, ROOT};
use crate::emit::{Mode, Style};
use crate::error::Result;
use crate::input::Lines;
use crate::parse::{Flags, Kind};

impl<'a> Splicer<'a> {
    /// The indentation before `at`, if that starts a line.
    fn margin_before(&self, at: usize) -> Option<&'a str> {
        let text = self.tree.text;
        text.starts_line(at).then(|| &text[text.before_blanks(at)..at])
    }

    /// The indentation of a collection's entries, if they start lines.
    fn margin_in(&self, collection: NodeId) -> Option<&'a str> {
        self.margin_before(self.tree.outer_start(self.tree.children(collection).next()?))
    }

    /// A value for a line that starts with `margin`. JSON that has an entry a line gets more such lines.
    fn flow_text(&self, new_value: &NewValue<'_>, margin: Option<&str>) -> Result<String> {
        let Some((margin, level)) =
            margin.zip(self.detected.flow_indent()).filter(|_| self.detected.is_json())
        else {
            return new_value.inline(&self.detected, Within::Flow);
        };
        let written =
            new_value.text(&self.detected, &Style { mode: Mode::Json, indent: 1, ..Style::default() })?;
        let lines =
            written.split('\n').map(|line| level.repeat(line.after_blanks(0)) + line.trim_ascii_start());
        Ok(indented(&lines.collect::<Vec<_>>().join("\n"), margin))
    }

    pub(super) fn replace_in_flow(
        &mut self,
        parent: Option<NodeId>,
        node: NodeId,
        new_value: &NewValue<'_>,
    ) -> Result<()> {
        let (text, mut span) = (self.tree.text, self.tree.span(node));
        let was_on_one_line = self.tree.subtree(node).len() > 1 && self.margin_in(node).is_none();
        let margin = parent.map_or(Some(""), |parent| self.margin_in(parent)).filter(|_| !was_on_one_line);
        let mut written = spaced(&[&self.relabel(node, new_value), &self.flow_text(new_value, margin)?]);
        if self.lacks_colon(parent, node) {
            written.insert_str(0, if self.tree.kind(node - 1) == Kind::Alias { " : " } else { ": " });
        } else if span.is_empty() {
            span.end +=
                usize::from(text[span.start..].starts_with(" ,") || text[span.start..].starts_with(" }"));
            written.insert(0, ' ');
        } else if !self.detected.is_json() && text[..span.start].ends_with(':') {
            written.insert(0, ' ');
        }
        self.splices.replace(span, written);
        Ok(())
    }

    pub(super) fn extend_flow(&mut self, collection: NodeId, additions: &[NewValue<'_>]) -> Result<()> {
        let (tree, text, span) = (self.tree, self.tree.text, self.tree.span(collection));
        let entries = self.entries(collection);
        let Some(last) = entries.last() else { return self.fill_flow(collection, additions) };
        let margin = self.margin_before(last.start);
        let is_dense = self.detected.is_json() && self.is_dense(&entries);
        let mut added = String::new();
        for addition in additions {
            added += &match margin {
                Some(margin) => format!(",\n{margin}{}", self.entry_text(addition, Some(margin))?),
                None if is_dense => format!(",{}", densified(&self.entry_text(addition, None)?)),
                None => format!(", {}", self.entry_text(addition, None)?),
            };
        }

        let next = tree.next_token(last.end);
        let comma = text[next..]
            .starts_with(',')
            .then_some(next + 1)
            .filter(|_| !tree.has(collection, Flags::BRACELESS));
        if tree.has(collection, Flags::BRACELESS) {
            self.splices.insert(span.start, "{");
            self.splices.insert(span.end, added + "}");
        } else if margin.is_some() && tree.ends_line(comma.unwrap_or(last.end)) {
            // The last entry keeps the comment on its line, and a trailing comma stays the habit.
            let (own_comma, lines) = added.split_at(1);
            self.splices.insert(last.end, if comma.is_some() { "" } else { own_comma });
            self.splices.insert(
                text.line_end(comma.unwrap_or(last.end)),
                format!("{lines}{}", if comma.is_some() { "," } else { "" }),
            );
        } else {
            self.splices.insert(last.end, added);
        }
        Ok(())
    }

    /// Whether JSON is written with no space after `,` and `:`.
    fn is_dense(&self, entries: &[Entry]) -> bool {
        let tree = self.tree;
        match entries {
            [.., before, last] => last.start == before.end + 1,
            [only] if only.first != only.value => {
                tree.span(only.value).start == tree.span(only.first).end + 1
            }
            _ => tree
                .pairs(ROOT)
                .next()
                .is_some_and(|(key, value)| tree.span(value).start == tree.span(key).end + 1),
        }
    }

    /// The one entry of `addition`, without the brackets around it.
    fn entry_text(&self, addition: &NewValue<'_>, margin: Option<&str>) -> Result<String> {
        let level = self.detected.flow_indent().unwrap_or_default();
        let written =
            self.flow_text(addition, margin.map(|margin| margin.strip_suffix(level).unwrap_or(margin)))?;
        Ok(written[1..written.len() - 1].trim_ascii().to_owned())
    }

    fn fill_flow(&mut self, collection: NodeId, additions: &[NewValue<'_>]) -> Result<()> {
        let (text, span) = (self.tree.text, self.tree.span(collection));
        let outer = self
            .parents
            .of(collection)
            .and_then(|parent| self.margin_in(parent))
            .filter(|_| self.detected.is_json());
        let inner = outer.zip(self.detected.flow_indent()).map(|(outer, level)| format!("{outer}{level}"));
        let entries = additions
            .iter()
            .map(|addition| self.entry_text(addition, inner.as_deref()))
            .collect::<Result<Vec<_>>>()?;
        let inside = span.start + 1..span.end - 1;
        let has_comments = text[inside.clone()].contains(['#', '/']);
        match (outer, &inner) {
            (_, Some(inner)) if has_comments && text.starts_line(inside.end) => self.splices.insert(
                text.line_start(inside.end),
                format!("{inner}{}\n", entries.join(&format!(",\n{inner}"))),
            ),
            _ if has_comments => self.splices.insert(inside.start, entries.join(", ")),
            (Some(outer), Some(inner)) => self
                .splices
                .replace(inside, format!("\n{inner}{}\n{outer}", entries.join(&format!(",\n{inner}")))),

            _ => self.splices.replace(inside, entries.join(", ")),
        }
        Ok(())
    }

    pub(super) fn delete_in_flow(&mut self, collection: NodeId, entries: &[Entry], is_deleted: &[bool]) {
        let (tree, text, span) = (self.tree, self.tree.text, self.tree.span(collection));
        let last_kept = is_deleted.iter().rposition(|is_deleted| !is_deleted);
        if tree.has(collection, Flags::BRACELESS) {
            return self.splices.replace(span, "{}");
        }
        let comma_after =
            |entry: &Entry| Some(tree.next_token(entry.end)).filter(|&at| text[at..].starts_with(','));
        let gap_starts = [span.start].into_iter().chain(entries.iter().map(|entry| entry.end));
        let mut gaps = gap_starts
            .zip(entries.iter().map(|entry| entry.start).chain([span.end]))
            .map(|(start, end)| &text[start..end]);
        if last_kept.is_none() && !gaps.any(|gap| gap.contains(['#', '/'])) {
            return self.splices.remove(span.start + 1..span.end - 1);
        }

        // Without a trailing comma before, the last entry that stays must lose its own.
        let has_trailing_comma = entries.last().and_then(comma_after).is_some();
        if let Some(kept) = last_kept.filter(|kept| kept + 1 < entries.len() && !has_trailing_comma) {
            comma_after(&entries[kept]).into_iter().for_each(|comma| self.splices.remove(comma..comma + 1));
        }
        for (number, entry) in entries.iter().enumerate().filter(|(number, _)| is_deleted[*number]) {
            let comma = comma_after(entry);
            let end = comma
                .filter(|&comma| comma == text.after_blanks(entry.end))
                .map_or(entry.end, |comma| comma + 1);
            let (starts_line, ends_line) = (text.starts_line(entry.start), tree.ends_line(end));
            let is_after_all_kept = last_kept < Some(number);
            self.splices.remove(if starts_line && ends_line {
                text.line_start(entry.start)..text.next_line_start(end)
            } else if !starts_line && (is_after_all_kept || ends_line) {
                text.before_blanks(entry.start)..end
            } else {
                entry.start..if is_after_all_kept { end } else { text.after_blanks(end) }
            });
            comma
                .filter(|&comma| comma >= end)
                .into_iter()
                .for_each(|comma| self.splices.remove(comma..comma + 1));
        }
    }
}

/// JSON without the spaces between its tokens.
fn densified(json: &str) -> String {
    let (mut in_string, mut is_escaped) = (false, false);
    let is_kept = |&c: &char| {
        in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        in_string || c != ' '
    };
    json.chars().filter(is_kept).collect()
}
