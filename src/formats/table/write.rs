//! From a sequence to a table: scalars are one row, sequences are rows, and mappings are rows under a header.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};

use super::separator::declared;
use crate::document::Data;
use crate::formats::output::{children, scalar_text, unfit};
use crate::syntax::Kind;
use crate::text::{BOM, Error, Result, quoted};

pub fn write(data: Data<'_>, separator: char) -> Result<String> {
    if data.kind() != Kind::Sequence {
        return Err(unfit(data, "a table is a sequence"));
    }
    let Some(first) = data.items().next() else { return Ok(String::new()) };
    if first.kind().is_scalar() {
        return Ok(line(&cells(data)?, separator));
    }
    let (mut text, mut names) = (String::new(), Vec::new());
    if first.kind() == Kind::Mapping {
        names.extend(children(first)?.into_iter().map(|child| child.key));
        text += &line(&names, separator);
        // A header such as `sep=;` would be taken for the line that names the separator.
        if declared(&text).is_some() {
            text.insert_str(0, &format!("sep={separator}\n"));
        }
    }
    for row in data.items() {
        if row.kind() != first.kind() {
            return Err(unfit(row, "each row must be of the same kind as the first"));
        }
        text += &line(
            &if row.kind() == Kind::Mapping { named_cells(row, &names)? } else { cells(row)? },
            separator,
        );
    }
    Ok(text)
}

fn cells(row: Data<'_>) -> Result<Vec<Cow<'_, str>>> {
    row.items().map(|cell| scalar_text(cell, "a cell")).collect()
}

fn named_cells<'a>(row: Data<'a>, names: &[Cow<'a, str>]) -> Result<Vec<Cow<'a, str>>> {
    let values: HashMap<_, _> = row.entries().map(|(key, value)| (key.key_text(), value)).collect();
    names
        .iter()
        .map(|name| values.get(name).map_or(Ok("".into()), |&cell| scalar_text(cell, "a cell")))
        .collect()
}

/// The csv crate would not quote a leading blank, as yq does.
pub fn line(cells: &[Cow<'_, str>], separator: char) -> String {
    let spelt = |cell: &Cow<'_, str>| {
        // Readers skip an empty line.
        let needs_quotes = (cell.is_empty() && cells.len() == 1)
            || cell.contains([separator, '"', '\n', '\r'])
            || cell.starts_with(char::is_whitespace)
            || cell.starts_with(BOM)
            || cell == "\\.";
        if needs_quotes { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell.to_string() }
    };
    cells.iter().map(spelt).collect::<Vec<_>>().join(separator.encode_utf8(&mut [0; 4])) + "\n"
}

/// A warning for the first key that has no column, since the first row lacks it.
pub fn omitted_column(table: Data<'_>) -> Option<Error> {
    let rows = (table.kind() == Kind::Sequence).then(|| table.items())?;
    let mut keys =
        rows.filter(|row| row.kind() == Kind::Mapping).map(|row| row.entries().map(|(key, _)| key));
    let names: HashSet<_> = keys.next()?.map(Data::key_text).collect();
    let key = keys.flatten().find(|key| !names.contains(&key.key_text()))?;
    let message = format!("{} is left out, since the first row gives the columns", quoted(&key.key_text()));
    Some(table.tree.error(key.id, message))
}
