//! Between the `NAME=value` lines of a `.env` file and one mapping of strings. `$NAME` in a value stays as it is.

use super::node::{FormatNode, UniqueEntries, add_line};
use super::output::{children, comment_texts, header, scalar_text, unfit};
use crate::document::Data;
use crate::syntax::Kind;
use crate::text::{Error, Lines, Result, quoted};

pub fn read(text: &str) -> Result<Option<FormatNode>> {
    let (mut entries, mut above, mut at) = (UniqueEntries::default(), String::new(), 0);
    while at < text.len() {
        at = text.after_blanks(at);
        let line = &text[at..text.line_end(at)];
        if let Some(comment) = line.strip_prefix('#') {
            add_line(&mut above, comment);
        } else if !line.is_empty() {
            if line.starts_with("export ") || line.starts_with("export\t") {
                at = text.after_blanks(at + "export".len());
            }
            let assignment = text[at..text.line_end(at)].split_once('=');
            let Some((name, _)) = assignment.filter(|(name, _)| is_name(name.trim_end())) else {
                return Err(Error::at(at, "expected `NAME=value`"));
            };
            let (node, end) = read_value(text, at + name.len() + 1)?;
            entries.insert(
                name.trim_end(),
                at,
                FormatNode { above: std::mem::take(&mut above), statement: Some(at..end), ..node },
            )?;
            at = end;
        }
        at = text.next_line_start(at);
    }
    Ok((!entries.is_empty()).then(|| FormatNode { below: above, ..entries.into_node(0) }))
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_.-:".contains(c))
}

/// The value that follows a `=`, and an offset on its last line.
fn read_value(text: &str, after_sign: usize) -> Result<(FormatNode, usize)> {
    let start = text.after_blanks(after_sign);
    let (mut value, mut at) = (String::new(), start);
    // A shell joins `'it'"'"'s'` into one word.
    while text[at..].starts_with(['"', '\'']) {
        at = read_quoted(text, at, &mut value)?;
    }
    if at == start {
        let line = &text[after_sign..text.line_end(start)];
        let comment = line.match_indices('#').find(|&(at, _)| line[..at].ends_with([' ', '\t']));
        at = after_sign + comment.map_or(line.len(), |(at, _)| at);
        value += text[after_sign..at].trim_matches([' ', '\t']);
    }
    at = text.after_blanks(at);
    if !text.ends_line(at) {
        return Err(Error::at(at, "only a comment may follow the closing quote"));
    }
    let mut node = FormatNode::string(start, value);
    if let Some(comment) = text[at..text.line_end(at)].strip_prefix('#') {
        add_line(&mut node.beside, comment);
    }
    Ok((node, at))
}

/// Adds the text in the quotes that open at `start`, and returns where they end.
fn read_quoted(text: &str, start: usize, value: &mut String) -> Result<usize> {
    let quote = char::from(text.as_bytes()[start]);
    let mut rest = text[start + 1..].chars();
    while let Some(c) = rest.next() {
        match (c, rest.clone().next()) {
            _ if c == quote => return Ok(text.len() - rest.as_str().len()),
            ('\r', Some('\n')) => {}
            ('\\', Some(escaped @ ('n' | 'r' | '"' | '\\' | '$' | '`'))) if quote == '"' => {
                rest.next();
                value.push(match escaped {
                    'n' => '\n',
                    'r' => '\r',
                    other => other,
                });
            }
            _ => value.push(c),
        }
    }
    Err(Error::at(start, "this quote is never closed"))
}

pub fn write(data: Data<'_>) -> Result<String> {
    if data.kind() != Kind::Mapping {
        return Err(unfit(data, "a .env file is a mapping"));
    }
    let lines = |comments: &str| {
        comment_texts(comments)
            .map(|text| format!("# {text}").trim_end().to_owned() + "\n")
            .collect::<String>()
    };
    let mut text = lines(&header(data));
    for child in children(data)? {
        if !is_name(&child.key) {
            return Err(data
                .tree
                .error(child.first, format!("{} cannot name a variable", quoted(&child.key))));
        }
        let value = spelt(&scalar_text(child.value, "a variable's value")?);
        let beside = lines(child.comments.beside);
        let end = if beside.is_empty() { "\n" } else { " " };
        text.extend([
            &lines(child.comments.above),
            &*child.key,
            "=",
            &value,
            end,
            &beside,
            &lines(child.comments.below),
        ]);
    }
    Ok(text + &lines(super::output::comments(data.tree, data.id).foot))
}

/// Quoted so that nothing in it is expanded.
fn spelt(value: &str) -> String {
    if value.chars().all(|c| c.is_ascii_alphanumeric() || "_-./:,@%+=".contains(c)) {
        return value.to_owned();
    }
    if !value.contains(['\'', '\r']) {
        return format!("'{value}'");
    }
    let escaped =
        ["\\", "\"", "$", "`"].iter().fold(value.to_owned(), |text, c| text.replace(c, &format!("\\{c}")));
    format!("\"{}\"", escaped.replace('\r', "\\r"))
}
