//! From a reader's nodes to YAML in yq's layout, with a mark for each node's place in the file.

use super::node::{Entry, FormatNode, Value};
use super::settings::FormatSettings;
use crate::runtime::stack::deeper;
use crate::syntax::LONGEST_KEY;
use crate::syntax::scalar::{is_printable, least_quoted};
use crate::text::{Code, Error, Result};

pub struct MappedYamlWriter {
    pub text: String,
    /// Offsets of `text`, each with that of the same node in the file.
    pub marks: Vec<(usize, usize)>,
    step: usize,
    /// Indentation and a table's column names are repeated, so a small file could ask for a huge text.
    most_bytes: u64,
    hangs_comments: bool,
    /// The next entry goes on the line of a `-`.
    follows_dash: bool,
}

impl MappedYamlWriter {
    pub fn new(source: &str, options: &FormatSettings) -> Self {
        Self {
            text: String::new(),
            marks: Vec::new(),
            step: options.indent.clamp(2, 9),
            most_bytes: options.alias_limit.memory_for(source.len()),
            hangs_comments: options.hangs_comments,
            follows_dash: false,
        }
    }

    pub fn document(&mut self, root: &FormatNode) -> Result<()> {
        self.comment(&root.above, 0);
        if has_entries(root) {
            self.entries(root, 0)?;
        } else {
            self.leaf(root, 0);
        }
        self.comment(&root.below, 0);
        Ok(())
    }

    /// Writes an item of a sequence whose dashes are in `column`.
    pub fn item(&mut self, node: &FormatNode, column: usize) -> Result<()> {
        self.start_entry(node, node.at, column)?;
        self.text.push('-');
        if !has_entries(node) {
            self.leaf(node, column);
        } else if node.beside.is_empty() {
            self.follows_dash = true;
            self.entries(node, column + 2)?;
        } else {
            self.end_line(&node.beside, column);
            self.entries(node, column + 2)?;
        }
        self.comment(&node.below, column);
        Ok(())
    }

    fn entry(&mut self, Entry { key, at, node }: &Entry, column: usize) -> Result<()> {
        self.start_entry(node, *at, column)?;
        // As keys, these are the names of coordinates and counts, which yq leaves bare.
        let key = if matches!(&**key, "y" | "n" | "Y" | "N") {
            key.clone()
        } else {
            least_quoted(key, false).into_owned()
        };
        if key.len() < LONGEST_KEY {
            self.text += &key;
        } else {
            self.text.extend(["? ", &key, "\n"]);
            self.indent(column);
        }
        self.text.push(':');
        if has_entries(node) {
            self.end_line(&node.beside, column);
            self.entries(node, column + self.step)?;
        } else {
            self.leaf(node, column);
        }
        self.comment(&node.below, column);
        Ok(())
    }

    fn entries(&mut self, node: &FormatNode, column: usize) -> Result<()> {
        // As in yq, a blank line parts the comment below an entry from the next one.
        let part = |yaml: &mut Self, previous: Option<&FormatNode>| {
            if previous.is_some_and(|previous| !previous.below.is_empty()) {
                yaml.text.push('\n');
            }
        };
        let mut previous = None;
        deeper(|| match &node.value {
            Value::Sequence(items) => items.0.iter().try_for_each(|item| {
                part(self, previous.replace(item));
                self.item(item, column)
            }),
            Value::Mapping(entries) => entries.0.iter().try_for_each(|entry| {
                part(self, previous.replace(&entry.node));
                self.entry(entry, column)
            }),
            Value::Block(line) => {
                self.indent(column);
                self.mark(node.at);
                self.text.extend([line, "\n"]);
                Ok(())
            }
            Value::String(_) | Value::Inline(_) => Ok(()),
        })
    }

    fn start_entry(&mut self, node: &FormatNode, at: usize, column: usize) -> Result<()> {
        self.comment(&node.above, column);
        self.indent(column);
        self.mark(at);
        // A long string or comment is indented on each of its lines.
        let text = if let Value::String(text) = &node.value { text } else { "" };
        let lines: usize = [text, &node.beside, &node.below].map(|text| text.lines().count()).iter().sum();
        if (self.text.len() + lines * column) as u64 > self.most_bytes {
            return Err(
                Error::at(at, "the file expands to too much to hold in memory").with_code(Code::MEMORY_LIMIT)
            );
        }
        Ok(())
    }

    /// Writes a value that starts on the line of its key or dash, which is in `column`.
    fn leaf(&mut self, node: &FormatNode, column: usize) {
        let is_root = self.text.is_empty() || self.text.ends_with('\n');
        let literal = match &node.value {
            Value::String(text) if !is_root && suits_literal(text) => Some(text),
            _ => None,
        };
        let spelling = match (&node.value, literal) {
            (_, Some(text)) if text.ends_with("\n\n") => "|+".into(),
            (_, Some(text)) => if text.ends_with('\n') { "|" } else { "|-" }.into(),
            (Value::String(text), _) => least_quoted(text, false).into_owned(),
            (Value::Inline(yaml) | Value::Block(yaml), _) => yaml.clone(),
            (Value::Sequence(_), _) => "[]".into(),
            (Value::Mapping(_), _) => "{}".into(),
        };
        if !is_root && !spelling.is_empty() {
            self.text.push(' ');
        }
        self.mark(node.at);
        self.text += &spelling;
        let Some(text) = literal else { return self.end_line(&node.beside, column) };
        self.end_line(&node.beside.lines().collect::<String>(), column);
        for line in text.split_terminator('\n') {
            self.indent(if line.is_empty() { 0 } else { column + self.step });
            self.text.extend([line, "\n"]);
        }
    }

    fn end_line(&mut self, beside: &str, column: usize) {
        let (first, rest) = beside.split_once('\n').unwrap_or((beside, ""));
        if beside.is_empty() {
            self.text.push('\n');
        } else {
            self.text.push(' ');
            self.comment_line(first);
        }
        self.comment(rest, column + if self.hangs_comments { self.step } else { 0 });
    }

    fn comment(&mut self, lines: &str, column: usize) {
        for line in lines.lines() {
            self.indent(column);
            self.comment_line(line);
        }
    }

    fn comment_line(&mut self, line: &str) {
        let printable = |c: char| if fits_comment(c) { c } else { ' ' };
        self.text.extend(['#'].into_iter().chain(line.chars().map(printable)).chain(['\n']));
    }

    fn indent(&mut self, column: usize) {
        let width = if std::mem::take(&mut self.follows_dash) { 1 } else { column };
        self.text.extend(std::iter::repeat_n(' ', width));
    }

    fn mark(&mut self, at: usize) {
        if self.marks.last().is_none_or(|&(_, last)| last != at) {
            self.marks.push((self.text.len(), at));
        }
    }
}

fn has_entries(node: &FormatNode) -> bool {
    match &node.value {
        Value::Sequence(items) => !items.0.is_empty(),
        Value::Mapping(entries) => !entries.0.is_empty(),
        Value::Block(_) => true,
        Value::String(_) | Value::Inline(_) => false,
    }
}

/// Whether a literal block holds `text` with no indentation indicator, and with no blank at the end of a line.
fn suits_literal(text: &str) -> bool {
    text.contains('\n')
        && !text.starts_with([' ', '\t', '\n'])
        && !text.ends_with(' ')
        && !text.contains(" \n")
        && text.split('\t').all(is_printable)
}

/// A comment has no escapes, so any other character becomes a blank in one.
pub fn fits_comment(c: char) -> bool {
    is_printable(c.encode_utf8(&mut [0; 4]))
}
