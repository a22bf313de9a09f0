//! Between an INI file and a mapping of strings, with a mapping for each section. As in yq, comments are not carried.

use super::node::{FormatNode, Ordered, UniqueEntries};
use super::output::{Child, children, scalar_text, unfit};
use crate::document::Data;
use crate::syntax::Kind;
use crate::text::{Error, Lines, Result, quoted};

/// Its keys stand at the top, beside those before any section.
const DEFAULT_SECTION: &str = "DEFAULT";

pub fn read(text: &str) -> Result<FormatNode> {
    let (mut top, mut sections) = (UniqueEntries::default(), Ordered::<(usize, UniqueEntries)>::default());
    let (mut entries, mut at) = (&mut top, 0);
    while at < text.len() {
        at = text.after_blanks(at);
        let line = line_at(text, at);
        if line.starts_with('[') {
            entries = match section_name(line)
                .ok_or_else(|| Error::at(at, "expected `[section]` alone on its line"))?
            {
                DEFAULT_SECTION => &mut top,
                name => &mut sections.entry(name.to_owned()).or_insert((at, UniqueEntries::default())).1,
            };
        } else if !is_remark(line) {
            let (key, length) = key_of(line).ok_or_else(|| Error::at(at, "expected `key = value`"))?;
            let start = text.after_blanks(at + length);
            let (value, end) = read_value(text, start, text.column(at))?;
            entries.insert(
                key,
                at,
                FormatNode { statement: Some(at..end), ..FormatNode::string(start, value) },
            )?;
            at = end;
        }
        at = text.next_line_start(at);
    }
    for (name, (at, entries)) in sections {
        top.insert(&name, at, FormatNode { statement: Some(at..at), ..entries.into_node(at) })?;
    }
    Ok(top.into_node(0))
}

fn line_at(text: &str, at: usize) -> &str {
    text[at..text.line_end(at)].trim_ascii_end()
}

/// Whether the rest of a line is blank or a comment.
fn is_remark(rest: &str) -> bool {
    matches!(rest.trim_ascii_start().bytes().next(), None | Some(b';' | b'#'))
}

fn section_name(line: &str) -> Option<&str> {
    let (end, _) = line.match_indices(']').find(|&(end, _)| is_remark(&line[end + 1..]))?;
    Some(&line[1..end])
}

/// The key, and the length of the line up to and with its `=` or `:`.
fn key_of(line: &str) -> Option<(&str, usize)> {
    let in_quotes = ['`', '"'].into_iter().find_map(|quote| line.strip_prefix(quote)?.split_once(quote));
    let rest = in_quotes.map_or(line, |(_, rest)| rest.trim_ascii_start());
    let sign = rest.find(['=', ':']).filter(|&sign| (sign == 0) == in_quotes.is_some())?;
    Some((
        in_quotes.map_or(rest[..sign].trim_ascii_end(), |(key, _)| key),
        line.len() - rest.len() + sign + 1,
    ))
}

/// The value at `start`, whose key is indented by `margin`, and an offset on its last line.
fn read_value(text: &str, start: usize, margin: usize) -> Result<(String, usize)> {
    for quote in ["\"\"\"", "`", "\"", "'"] {
        let may_span_lines = !matches!(quote, "\"" | "'");
        let reach = if may_span_lines { &text[start..] } else { line_at(text, start) };
        let Some(inside) = reach.strip_prefix(quote) else { continue };
        let Some(length) = inside.find(quote) else {
            if may_span_lines {
                return Err(Error::at(start, "this quote is never closed"));
            }
            break;
        };
        let end = start + length + 2 * quote.len();
        if is_remark(line_at(text, end)) {
            return Ok((inside[..length].replace("\r\n", "\n"), end));
        }
    }
    Ok(read_bare_value(text, start, margin))
}

fn read_bare_value(text: &str, start: usize, margin: usize) -> (String, usize) {
    let (mut value, mut last) = (without_comment(line_at(text, start)).to_owned(), start);
    let starts_below = value.is_empty();
    let mut next = text.next_line_start(start);
    while next < text.len() {
        let at = text.after_blanks(next);
        let (line, is_indented) = (line_at(text, at), at - next > margin);
        next = text.next_line_start(at);
        // A Windows folder ends in `\` too, and is followed by a key or a section.
        let stands_alone = line.contains('=') || (line.starts_with('[') && section_name(line).is_some());
        if is_remark(line) {
            continue;
        } else if value.ends_with('\\') && !stands_alone {
            value.pop();
        } else if !(is_indented && (starts_below || (!stands_alone && key_of(line).is_none()))) {
            break;
        } else if !value.is_empty() {
            value.push('\n');
        }
        value += without_comment(line);
        last = at;
    }
    (value, last)
}

/// A `;` or `#` inside a word starts no comment, and nor does the `#` of a value such as `#fff`.
fn without_comment(value: &str) -> &str {
    let starts_comment = |&(at, mark): &(usize, &str)| match at {
        0 => mark == ";" || value[1..].chars().next().is_none_or(char::is_whitespace),
        _ => value[..at].ends_with([' ', '\t']),
    };
    value.match_indices([';', '#']).find(starts_comment).map_or(value, |(at, _)| value[..at].trim_ascii_end())
}

pub fn write(data: Data<'_>) -> Result<String> {
    if data.kind() != Kind::Mapping {
        return Err(unfit(data, "an INI file is a mapping"));
    }
    let (sections, top): (Vec<_>, Vec<_>) =
        children(data)?.into_iter().partition(|child| child.value.kind() == Kind::Mapping);
    let mut text = assignments(&top)?;
    for section in sections {
        let header = format!("[{}]", section.key);
        if header.contains(['\n', '\r']) || section_name(&header) != Some(&section.key) {
            return Err(cannot_spell(&section, &section.key));
        }
        let gap = if text.is_empty() { "" } else { "\n" };
        text.extend([gap, &header, "\n", &assignments(&children(section.value)?)?]);
    }
    Ok(text)
}

/// The lines of one section, with their `=` aligned.
fn assignments(entries: &[Child<'_>]) -> Result<String> {
    let mut lines = Vec::new();
    for entry in entries {
        let value = scalar_text(entry.value, "a value in an INI file")?;
        let key = spelt_key(&entry.key).ok_or_else(|| cannot_spell(entry, &entry.key))?;
        lines.push((key, spelt_value(&value).ok_or_else(|| cannot_spell(entry, &value))?));
    }
    let width = lines.iter().map(|(key, _)| key.len()).max().unwrap_or(0);
    Ok(lines
        .iter()
        .map(|(key, value)| format!("{key}{} = {value}\n", " ".repeat(width - key.len())))
        .collect())
}

fn spelt_key(key: &str) -> Option<String> {
    let is_bare =
        !is_remark(key) && !key.starts_with('[') && !key.contains(['=', ':', '"', '`']) && key.trim() == key;
    let quote = if is_bare { "" } else { "`" };
    (!key.contains(['\n', '\r', '`'])).then(|| format!("{quote}{key}{quote}"))
}

/// In the first kind of quotes in which it reads back as it is.
fn spelt_value(value: &str) -> Option<String> {
    let quotes: &[&str] = if value.contains(['\n', '`']) {
        &["\"\"\"", "`"]
    } else if value.contains([';', '#']) || value.ends_with('\\') {
        &["`"]
    } else if value.trim() != value {
        &["\"", "`"]
    } else {
        &["", "`"]
    };
    let mut spellings = quotes.iter().map(|quote| format!("{quote}{value}{quote}"));
    spellings.find(|spelling| read_value(spelling, 0, 0).is_ok_and(|(read, _)| read == value))
}

fn cannot_spell(entry: &Child<'_>, text: &str) -> Error {
    entry.value.tree.error(entry.first, format!("an INI file has no way to spell {}", quoted(text)))
}
