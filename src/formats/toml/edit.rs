//! From a TOML text and the data that it should hold to that text with only the differences changed.

use std::ops::Range;

use hashbrown::HashMap;
use toml_edit::{ArrayOfTables, Datetime, InlineTable, Item, Table, Value};

use super::brackets::{self, NewItem};
use super::lines::TomlLines;
use super::pairing::origins;
use super::read::{parse, root_of};
use super::write::{SectionWriter, assignment, dotted, inline, is_list_of_mappings, is_section, write};
use crate::document::{Data, OwnedTree, ROOT, Tree};
use crate::formats::output::{Child, children, omitted_tag, unfit};
use crate::formats::settings::FormatSettings;
use crate::formats::yaml::MappedYamlWriter;
use crate::syntax::Kind;
use crate::text::{BOM, Error, Lines, Result, SourceFile, line_break_of};

/// The text of `old` with only what differs changed, so that it holds the data of `new`'s root. It is read back
/// and checked. An error about `new` has an offset in that, and is not located.
pub fn edit_toml(name: &str, old: &str, new: Tree<'_>) -> Result<String> {
    let new = new.data(ROOT);
    let body = old.trim_start_matches(BOM);
    let line_break = line_break_of(body).unwrap_or("\n");
    let lacks_last_break = !body.is_empty() && !body.ends_with('\n');
    let text = format!("{body}{}", if lacks_last_break { line_break } else { "" });
    let locate = |error| SourceFile::new(name, &text).locate(error);
    let (document, old_data) = (parse(&text).map_err(locate)?, data_of(&text).map_err(locate)?);
    if new.is_null() && document.is_empty() {
        return Ok(old.to_owned());
    }
    if new.kind() != Kind::Mapping {
        return Err(unfit(new, "a TOML document is a mapping"));
    }
    let meant = omitted_tag(new).map_or_else(|| write(new), Err)?;

    let mut editor = TomlEditor { text: &text, lines: TomlLines(&text), line_break, splices: Vec::new() };
    editor.table(document.as_table(), &TablePath::default(), old_data.tree().data(ROOT), new)?;
    let edited = editor.finish();
    let is_right =
        |(edited, meant): (OwnedTree, OwnedTree)| edited.tree().data(ROOT).is_same(meant.tree().data(ROOT));
    if !data_of(&edited).ok().zip(data_of(&meant).ok()).is_some_and(is_right) {
        return Err(
            Error::new("the changed TOML would not read back as what was meant").located(name, |_| None)
        );
    }
    let edited = edited.strip_suffix(line_break).filter(|_| lacks_last_break).unwrap_or(&edited);
    Ok([&old[..old.len() - body.len()], edited].concat())
}

fn data_of(toml: &str) -> Result<OwnedTree> {
    let mut yaml = MappedYamlWriter::new(toml, &FormatSettings::default());
    yaml.document(&root_of(&parse(toml)?))?;
    OwnedTree::value("", &yaml.text)
}

/// What is inserted at one offset goes in this order, since a line belongs to the header above it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Splice {
    Values,
    SectionsAfter,
    SectionsBefore,
    Replacement,
}

/// A table's keys from the root, and the last of them, which are dotted keys under a header.
#[derive(Default)]
struct TablePath {
    whole: String,
    in_section: String,
}

impl TablePath {
    fn child(&self, key: &str, is_dotted: bool) -> Self {
        let in_section = if is_dotted { dotted(&self.in_section, key) } else { String::new() };
        Self { whole: dotted(&self.whole, key), in_section }
    }
}

struct TomlEditor<'a> {
    text: &'a str,
    lines: TomlLines<'a>,
    line_break: &'a str,
    splices: Vec<(Range<usize>, Splice, String)>,
}

impl TomlEditor<'_> {
    fn finish(mut self) -> String {
        self.splices.sort_by_key(|(range, kind, _)| (range.start, *kind));
        let (mut result, mut copied) = (String::new(), 0);
        for (range, _, text) in &self.splices {
            result.extend([&self.text[copied..range.start.max(copied)], text]);
            copied = copied.max(range.end);
        }
        result += &self.text[copied..];
        if self.text.starts_with(['\r', '\n']) {
            result
        } else {
            result.trim_start_matches(['\r', '\n']).to_owned()
        }
    }

    /// `lines` end in `\n`.
    fn insert(&mut self, at: usize, kind: Splice, lines: &str) {
        self.splices.push((at..at, kind, lines.replace("\r\n", "\n").replace('\n', self.line_break)));
    }

    fn remove(&mut self, ranges: Vec<Range<usize>>) {
        for Range { mut start, end } in ranges {
            if self.text[start..end].trim_start().starts_with(['[', '#']) {
                start = self.lines.with_blank_lines(start);
            }
            self.splices.push((start..end, Splice::Replacement, String::new()));
        }
    }

    fn table(&mut self, table: &Table, path: &TablePath, old: Data<'_>, new: Data<'_>) -> Result<()> {
        let entries = children(new)?;
        let mut unwritten: HashMap<&str, Data<'_>> =
            entries.iter().map(|entry| (&*entry.key, entry.value)).collect();
        for ((name, item), (_, old)) in table.iter().zip(old.entries()) {
            match unwritten.get(name) {
                Some(&new) if self.item(item, path, name, old, new)? => drop(unwritten.remove(name)),
                _ => self.remove(self.lines.of_entry(table, name)),
            }
        }
        let added = entries.iter().filter(|entry| unwritten.contains_key(&*entry.key));
        let (sections, values): (Vec<_>, Vec<_>) =
            added.partition(|entry| is_section(entry.value) && !table.is_dotted());
        if !values.is_empty() {
            self.add_values(table, path, &values)?;
        }
        if !sections.is_empty() {
            let mut writer = SectionWriter { text: String::new(), spaces_all: true };
            sections
                .iter()
                .try_for_each(|entry| writer.sections(&dotted(&path.whole, &entry.key), entry.value))?;
            let end = if path.whole.is_empty() { self.text.len() } else { self.end_of(table) };
            self.insert(end, Splice::SectionsAfter, &writer.text);
        }
        Ok(())
    }

    /// Edits an entry where it is. Returns whether its form can hold `new`.
    fn item(
        &mut self,
        item: &Item,
        parent: &TablePath,
        name: &str,
        old: Data<'_>,
        new: Data<'_>,
    ) -> Result<bool> {
        match item {
            _ if old.is_same(new) => {}
            Item::Value(value) => {
                let text = self.value(value, old, new)?;
                self.splices.push((value.span().unwrap_or_default(), Splice::Replacement, text));
            }
            // A table without a header is there only through its entries.
            Item::Table(table)
                if new.kind() == Kind::Mapping
                    && (new.pairs().next().is_some() || self.lines.header(table).is_some()) =>
            {
                self.table(table, &parent.child(name, table.is_dotted()), old, new)?;
            }
            Item::ArrayOfTables(tables) if is_list_of_mappings(new) => {
                self.tables(tables, &parent.child(name, false), old, new)?
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn add_values(&mut self, table: &Table, path: &TablePath, values: &[&Child<'_>]) -> Result<()> {
        let is_root = path.whole.is_empty();
        let previous = self.lines.last_value(table).or_else(|| self.lines.header(table).filter(|_| !is_root));
        let margin =
            previous.as_ref().map_or("", |line| &self.text[line.start..self.text.after_blanks(line.start)]);
        let dot = if path.in_section.is_empty() { "" } else { "." };
        let mut lines = String::new();
        for entry in values {
            lines.extend([margin, &path.in_section, dot, &tidied(assignment(entry)?, entry.value)]);
        }
        let first_section = || self.lines.of_entries(table).iter().map(|range| range.start).min();
        match previous.map(|line| line.end).ok_or_else(first_section) {
            Ok(end) => self.insert(end, Splice::Values, &lines),
            Err(None) => self.insert(self.text.len(), Splice::Values, &lines),
            Err(Some(start)) if is_root => self.insert(start, Splice::Values, &(lines + "\n")),
            Err(Some(start)) => {
                self.insert(start, Splice::SectionsBefore, &format!("[{}]\n{lines}\n", path.whole))
            }
        }
        Ok(())
    }

    fn end_of(&self, table: &Table) -> usize {
        self.lines.of_table(table).last().map_or(self.text.len(), |range| range.end)
    }

    fn tables(
        &mut self,
        tables: &ArrayOfTables,
        path: &TablePath,
        old: Data<'_>,
        new: Data<'_>,
    ) -> Result<()> {
        let (tables, old, new): (Vec<_>, Vec<_>, Vec<_>) =
            (tables.iter().collect(), old.items().collect(), new.items().collect());
        let (mut last_kept, mut is_kept) = (None, vec![false; old.len()]);
        let start = self.lines.of_table(tables[0])[0].start;
        for (origin, &item) in origins(&old, &new).into_iter().zip(&new) {
            let lines = match origin {
                Some(index) if origin > last_kept => {
                    (last_kept, is_kept[index]) = (origin, true);
                    self.table(tables[index], path, old[index], item)?;
                    continue;
                }
                Some(index) => self.moved(tables[index], path, old[index], item)?,
                None => {
                    let mut writer = SectionWriter { text: String::new(), spaces_all: true };
                    writer.array_item(&path.whole, item).map(|()| writer.text)?
                }
            };
            match last_kept {
                Some(index) => self.insert(self.end_of(tables[index]), Splice::SectionsAfter, &lines),
                None => self.insert(start, Splice::SectionsBefore, &format!("{}\n", lines.trim_start())),
            }
        }
        for (table, _) in tables.into_iter().zip(is_kept).filter(|(_, is_kept)| !is_kept) {
            self.remove(self.lines.of_table(table));
        }
        Ok(())
    }

    /// The edited lines of an item that goes to another place, after a blank line.
    fn moved(&self, table: &Table, path: &TablePath, old: Data<'_>, new: Data<'_>) -> Result<String> {
        let sections: Vec<_> =
            self.lines.of_table(table).into_iter().map(|range| &self.text[range]).collect();
        let text = format!("\n{}", sections.join("\n"));
        let document = parse(&text).map_err(|error| error.detached())?;
        let mut alone = document.as_item();
        while let Some((_, inner)) = alone.as_table().and_then(|outer| outer.iter().next()) {
            alone = inner;
        }
        let mut editor = TomlEditor { text: &text, lines: TomlLines(&text), splices: Vec::new(), ..*self };
        if let Some(table) = alone.as_array_of_tables().and_then(|tables| tables.get(0)) {
            editor.table(table, path, old, new)?;
        }
        Ok(editor.finish())
    }

    /// The new text of a value.
    fn value(&self, value: &Value, old: Data<'_>, new: Data<'_>) -> Result<String> {
        let span = value.span().unwrap_or_default();
        let written = &self.text[span.clone()];
        let is_time = |text: &str| text.parse::<Datetime>().is_ok_and(|time| time.date.is_none());
        Ok(match (value, new.string()) {
            _ if old.is_same(new) => written.to_owned(),
            (Value::Array(array), _) if new.kind() == Kind::Sequence => {
                let (values, old, new): (Vec<_>, Vec<_>, Vec<_>) =
                    (array.iter().collect(), old.items().collect(), new.items().collect());
                let item = |(origin, &new): (Option<usize>, _)| {
                    let text =
                        origin.map_or_else(|| fresh(new), |index| self.value(values[index], old[index], new));
                    Ok((origin, text?))
                };
                let items: Vec<NewItem> =
                    origins(&old, &new).into_iter().zip(&new).map(item).collect::<Result<_>>()?;
                brackets::rewritten(
                    self.text,
                    span,
                    &Vec::from_iter(values.iter().filter_map(|value| value.span())),
                    &items,
                )
            }
            (Value::InlineTable(table), _)
                if new.kind() == Kind::Mapping && is_simple(table) && new.pairs().next().is_some() =>
            {
                self.inline_table(table, old, new)?
            }
            (Value::String(_), Some(text))
                if written.starts_with('\'') && !text.contains(|c: char| c == '\'' || c.is_control()) =>
            {
                format!("'{text}'")
            }
            (Value::Datetime(_), Some(text)) if is_time(&text) => text.into_owned(),
            _ => fresh(new)?,
        })
    }

    fn inline_table(&self, table: &InlineTable, old: Data<'_>, new: Data<'_>) -> Result<String> {
        let entries = children(new)?;
        let mut unwritten: HashMap<&str, Data<'_>> =
            entries.iter().map(|entry| (&*entry.key, entry.value)).collect();
        let (mut spans, mut items) = (Vec::new(), Vec::new());
        for (index, ((name, value), (_, old))) in table.iter().zip(old.entries()).enumerate() {
            let (key, span) = (
                table.key(name).and_then(|key| key.span()).unwrap_or_default(),
                value.span().unwrap_or_default(),
            );
            if let Some(new) = unwritten.remove(name) {
                items.push((
                    Some(index),
                    [&self.text[key.start..span.start], &self.value(value, old, new)?].concat(),
                ));
            }
            spans.push(key.start..span.end);
        }
        for entry in entries.iter().filter(|entry| unwritten.contains_key(&*entry.key)) {
            items.push((None, format!("{} = {}", dotted("", &entry.key), fresh(entry.value)?)));
        }
        Ok(brackets::rewritten(self.text, table.span().unwrap_or_default(), &spans, &items))
    }
}

/// Whether it has entries, and no dotted key.
fn is_simple(table: &InlineTable) -> bool {
    !table.is_empty() && table.get_values().iter().all(|(keys, _)| keys.len() == 1)
}

fn fresh(value: Data<'_>) -> Result<String> {
    Ok(tidied(inline(value)?, value))
}

/// An empty table is spelt as people do, and not as yq does.
fn tidied(text: String, value: Data<'_>) -> String {
    let is_empty_table = value.kind() == Kind::Mapping && value.pairs().next().is_none();
    if is_empty_table { text.replace("{  }", "{}") } else { text }
}
