//! From TOML text to nodes, with toml_edit's parser. A number keeps its digits, and a date is a YAML timestamp.

use std::ops::Range;

use toml_edit::{Array, Document, Item, RawString, Table, TableLike, Value as Toml};

use crate::formats::node::{Entry, FormatNode, Value, add_line};
use crate::text::{Error, Result};

pub fn parse(text: &str) -> Result<Document<&str>> {
    Document::parse(text)
        .map_err(|error| Error::at(start_of(error.span()), error.message().replace('\n', "; ")))
}

pub fn read(text: &str) -> Result<Option<FormatNode>> {
    let document = parse(text)?;
    Ok((!document.is_empty()).then(|| root_of(&document)))
}

pub fn root_of(document: &Document<&str>) -> FormatNode {
    let reader = TomlReader { text: document.raw() };
    FormatNode { below: reader.comments(Some(document.trailing())), ..reader.mapping(document.as_table(), 0) }
}

pub fn start_of(span: Option<Range<usize>>) -> usize {
    span.map_or(0, |span| span.start)
}

struct TomlReader<'a> {
    text: &'a str,
}

impl TomlReader<'_> {
    fn mapping(&self, table: &dyn TableLike, at: usize) -> FormatNode {
        let entry = |(name, item): (&str, &Item)| {
            let key = table.key(name);
            let at = start_of(key.and_then(|key| key.span()));
            let node = match item {
                Item::Value(value) => FormatNode {
                    above: self.comments(key.and_then(|key| key.leaf_decor().prefix())),
                    ..self.value(value, at)
                },
                Item::Table(table) => self.section(table, at),
                Item::ArrayOfTables(tables) => FormatNode::sequence(
                    at,
                    tables.iter().map(|table| self.section(table, start_of(table.span()))).collect(),
                ),
                Item::None => FormatNode::default(),
            };
            Entry { key: name.to_owned(), at, node }
        };
        FormatNode::mapping(at, table.iter().map(entry).collect())
    }

    fn section(&self, table: &Table, at: usize) -> FormatNode {
        let above = self.comments(table.decor().prefix()) + &self.comments(table.decor().suffix());
        FormatNode { above, ..self.mapping(table, at) }
    }

    fn value(&self, value: &Toml, key_at: usize) -> FormatNode {
        let span = value.span().unwrap_or(key_at..key_at);
        let (at, written) = (span.start, &self.text[span]);
        let inline = |yaml: String| FormatNode::new(at, Value::Inline(yaml));
        let node = match value {
            Toml::String(text) => FormatNode::string(at, text.value()),
            Toml::Integer(number) if written.starts_with("0b") => inline(number.value().to_string()),
            Toml::Float(_) if written.ends_with("nan") => inline(".nan".into()),
            Toml::Float(_) if written.ends_with("inf") => inline(written.replace("inf", ".inf")),
            Toml::Integer(_) | Toml::Float(_) | Toml::Boolean(_) => inline(written.replace('_', "")),
            // YAML has no time of day, and 1.1 would read one as a number.
            Toml::Datetime(time) if time.value().date.is_none() => FormatNode::string(at, written),
            Toml::Datetime(_) => inline(written.to_owned()),
            Toml::Array(array) => self.sequence(array, at),
            Toml::InlineTable(table) => self.mapping(table, at),
        };
        FormatNode { beside: self.comments(value.decor().suffix()), ..node }
    }

    fn sequence(&self, array: &Array, at: usize) -> FormatNode {
        let mut items: Vec<FormatNode> = Vec::new();
        // A comment after a comma is in the gap before the next item, and is about the one before.
        let split = |items: &mut Vec<FormatNode>, gap: Option<&RawString>| {
            let gap = self.raw(gap);
            let Some((previous, (beside, above))) = items.last_mut().zip(gap.split_once('\n')) else {
                return comments_in(gap);
            };
            previous.beside += &comments_in(beside);
            comments_in(above)
        };
        for value in array {
            let above = split(&mut items, value.decor().prefix());
            items.push(FormatNode { above, ..self.value(value, at) });
        }
        let below = split(&mut items, Some(array.trailing()));
        if let Some(last) = items.last_mut() {
            last.below = below;
        }
        FormatNode::sequence(at, items)
    }

    fn raw(&self, gap: Option<&RawString>) -> &str {
        gap.and_then(RawString::span).map_or("", |span| &self.text[span])
    }

    fn comments(&self, gap: Option<&RawString>) -> String {
        comments_in(self.raw(gap))
    }
}

fn comments_in(gap: &str) -> String {
    let mut comments = String::new();
    gap.lines()
        .filter_map(|line| line.split_once('#'))
        .for_each(|(_, text)| add_line(&mut comments, text.trim_end()));
    comments
}
