//! From the start of a table to the character between its cells, or to an error if it seems to have another.

use crate::text::{Code, Error, Lines, Result};

const USUAL: [(char, &str); 4] = [(';', "semicolons"), ('\t', "tabs"), (',', "commas"), ('|', "`|`")];
/// The lines that are looked at if the first has no separator.
const SAMPLE: usize = 20;

/// The separator, and where the rows start.
pub fn choose(text: &str, is_tsv: bool, given: Option<char>) -> Result<(u8, usize)> {
    let (separator, start) = match (declared(text), given) {
        (Some(declared), _) => (declared, rows_start(text)),
        // In a run that has both formats, the option is meant for CSV.
        _ if is_tsv && text.contains('\t') => ('\t', 0),
        (None, Some(given)) => (given, 0),
        (None, None) => (if is_tsv { '\t' } else { ',' }, 0),
    };
    if !separator.is_ascii() || matches!(separator, '"' | '\n' | '\r') {
        return Err(Error::new("the separator must be an ASCII character, and no quote or line break"));
    }
    let is_sure = start > 0 || (is_tsv && text.contains('\t'));
    match likelier(text, separator, given.is_some()).filter(|_| !is_sure) {
        Some(name) => {
            let message = format!("this table's cells seem to be separated by {name}");
            Err(Error::at(text.len() - text.trim_start().len(), message).with_code(Code::CSV_SEPARATOR))
        }
        None => Ok((separator as u8, start)),
    }
}

/// Excel's `sep=;` on a first line.
pub fn declared(text: &str) -> Option<char> {
    let line = text[..text.line_end(0)].trim_matches('"');
    line.strip_prefix("sep=").or_else(|| line.strip_prefix("SEP="))?.parse().ok()
}

/// After the `sep=` line, if there is one.
pub fn rows_start(text: &str) -> usize {
    declared(text).map_or(0, |_| text.next_line_start(0))
}

/// The name of a character that parts the header as often as `separator` does, or else most rows of one column.
fn likelier(text: &str, separator: char, is_given: bool) -> Option<&'static str> {
    if is_given {
        return None;
    }
    // What is in quotes has no say.
    let mut is_quoted = false;
    let outside = text.split_inclusive(['\n', '\r']).map(|line| {
        let is_outside = |c: &char| {
            is_quoted ^= *c == '"';
            !is_quoted
        };
        line.chars().filter(is_outside).collect::<String>()
    });
    let lines: Vec<String> = outside.filter(|line| !line.trim().is_empty()).take(SAMPLE).collect();
    let in_header = |c: char| lines.first().map_or(0, |header| header.matches(c).count());
    let in_most_lines = |c: char| 2 * lines.iter().filter(|line| line.contains(c)).count() > lines.len();
    let is_likelier = |other: char| match in_header(separator) {
        0 => in_header(other) > 0 || in_most_lines(other),
        count => in_header(other) >= count && in_most_lines(other),
    };
    USUAL.iter().find(|(other, _)| *other != separator && is_likelier(*other)).map(|(_, name)| *name)
}
