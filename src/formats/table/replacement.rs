//! From the text of a table and a table written anew to the text that replaces the first.

use std::borrow::Cow;

use super::read::row_reader;
use super::separator::{declared, rows_start};
use super::write::line;
use crate::text::{Error, Lines, Result};

/// A `sep=` line stays, with its separator, and a table with no rows keeps the names of its columns.
/// `separator` is that of `fresh`.
pub fn replacement(old: &str, fresh: String, separator: char) -> Result<String> {
    if fresh.is_empty() {
        let (declaration, rows) = old.split_at(rows_start(old));
        return Ok([declaration, header_of(rows)].concat());
    }
    let Some(old_separator) = declared(old) else { return Ok(fresh) };
    let mut text = format!("{}\n", &old[..old.line_end(0)]);
    for record in row_reader(&fresh[rows_start(&fresh)..], separator as u8).records() {
        let record = record.map_err(|error| Error::new(error.to_string()))?;
        text += &line(&record.iter().map(Cow::Borrowed).collect::<Vec<_>>(), old_separator);
    }
    Ok(text)
}

/// The text up to the end of the first row.
fn header_of(text: &str) -> &str {
    let (start, mut is_quoted) = (text.len() - text.trim_start_matches(['\n', '\r']).len(), false);
    let end = text[start..].find(|c| {
        is_quoted ^= c == '"';
        !is_quoted && matches!(c, '\n' | '\r')
    });
    &text[..end.map_or(text.len(), |end| text.next_line_start(start + end))]
}
