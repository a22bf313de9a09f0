//! From a parsed table to the whole lines of the text that it and its entries are written on.

use std::ops::Range;

use toml_edit::{Item, Table};

use super::read::start_of;
use crate::text::Lines;

#[derive(Clone, Copy)]
pub struct TomlLines<'a>(pub &'a str);

impl TomlLines<'_> {
    /// The lines of the entry `name`, wherever they are. A section is one range, with the comments above it.
    pub fn of_entry(self, table: &Table, name: &str) -> Vec<Range<usize>> {
        match table.get(name) {
            Some(Item::Value(value)) => Vec::from_iter(value.span().map(|span| self.around(span))),
            Some(Item::Table(table)) => self.of_table(table),
            Some(Item::ArrayOfTables(tables)) => {
                tables.iter().flat_map(|table| self.of_table(table)).collect()
            }
            Some(Item::None) | None => Vec::new(),
        }
    }

    pub fn of_table(self, table: &Table) -> Vec<Range<usize>> {
        let mut ranges = self.of_entries(table);
        if let Some(header) = self.header(table) {
            let end = self.last_value(table).unwrap_or(header.clone()).end;
            ranges.retain(|range| !(header.start..end).contains(&range.start));
            ranges.push(self.with_comments(header.start)..end);
        }
        ranges.sort_by_key(|range| range.start);
        ranges
    }

    pub fn of_entries(self, table: &Table) -> Vec<Range<usize>> {
        table.iter().flat_map(|(name, _)| self.of_entry(table, name)).collect()
    }

    pub fn header(self, table: &Table) -> Option<Range<usize>> {
        let start = start_of(table.span());
        (!table.is_implicit() && !table.is_dotted()).then(|| self.around(start..start))
    }

    /// The last `key = value` of a section, or of the keys with one dotted prefix.
    pub fn last_value(self, table: &Table) -> Option<Range<usize>> {
        let spans = table.get_values().into_iter().filter_map(|(_, value)| value.span());
        spans.max_by_key(|span| span.end).map(|span| self.around(span))
    }

    /// Before the blank lines that precede the line at `start`.
    pub fn with_blank_lines(self, start: usize) -> usize {
        self.above(start, str::is_empty)
    }

    /// A first line such as `#:schema` is about the file.
    fn with_comments(self, start: usize) -> usize {
        self.above(start, |line| {
            line.starts_with('#')
                && !line.starts_with("#:")
                && !line.starts_with("#!")
                && !line.ends_with("\"\"\"")
                && !line.ends_with("'''")
        })
    }

    fn above(self, mut start: usize, takes: impl Fn(&str) -> bool) -> usize {
        let text = self.0;
        while let Some(end) =
            text.before_break(start).filter(|&end| takes(text[text.line_start(end)..end].trim()))
        {
            start = text.line_start(end);
        }
        start
    }

    fn around(self, span: Range<usize>) -> Range<usize> {
        self.0.line_start(span.start)..self.0.next_line_start(span.end)
    }
}
