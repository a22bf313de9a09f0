//! From a file of `key = value` lines and the same format written anew to the first with only the second's changes.

use std::ops::Range;

use hashbrown::HashMap;

use super::node::{FormatNode, Value};
use super::yaml::fits_comment;
use crate::text::{Lines, line_break_of};

/// A value or an INI section, by the keys that lead to it.
type Path = Vec<String>;

/// A text, and the statements that it was read into.
pub struct Statements<'a> {
    text: &'a str,
    /// In the order of the data. A null that fills a gap in a sequence has no lines.
    nodes: Vec<(Path, &'a FormatNode)>,
    /// The end of each statement's last line, ascending.
    ends: Vec<usize>,
}

impl<'a> Statements<'a> {
    pub fn new(text: &'a str, root: Option<&'a FormatNode>) -> Self {
        let (mut pending, mut nodes) = (Vec::from_iter(root.map(|root| (Path::new(), root))), Vec::new());
        while let Some((path, node)) = pending.pop() {
            let below = |key: String, child: &'a FormatNode| ([&path[..], &[key]].concat(), child);
            match &node.value {
                Value::Mapping(entries) => {
                    pending.extend(entries.0.iter().rev().map(|entry| below(entry.key.clone(), &entry.node)))
                }
                Value::Sequence(items) => pending
                    .extend(items.0.iter().enumerate().rev().map(|(at, item)| below(at.to_string(), item))),
                _ => {}
            }
            if node.statement.is_some() || matches!(node.value, Value::Inline(_)) {
                nodes.push((path, node));
            }
        }
        let mut ends: Vec<_> =
            nodes.iter().filter_map(|(_, node)| Some(text.line_end(node.statement.as_ref()?.end))).collect();
        ends.sort_unstable();
        Self { text, nodes, ends }
    }

    /// Whether both have the same values, in any order.
    pub fn has_data_of(&self, other: &Self) -> bool {
        let data = |own: &Self| {
            own.nodes
                .iter()
                .map(|(path, node)| (path.clone(), value_of(node).to_owned()))
                .collect::<HashMap<_, _>>()
        };
        data(self) == data(other)
    }

    /// The blank lines and comments above a statement, and its own lines without the last break.
    fn parts(&self, statement: &Range<usize>) -> (&'a str, Range<usize>) {
        let previous = self.ends[..self.ends.partition_point(|&end| end < statement.start)].last();
        let lines = self.text.line_start(statement.start)..self.text.line_end(statement.end);
        (&self.text[previous.map_or(0, |&end| self.text.next_line_start(end))..lines.start], lines)
    }

    /// This text with the values of `fresh`. The statements keep their order, unless that of the data has changed.
    pub fn revised(&self, fresh: &Self) -> String {
        let numbers: HashMap<_, _> =
            self.nodes.iter().enumerate().map(|(number, (path, _))| (path, number)).collect();
        let (line_break, mut place, mut pieces) = (line_break_of(self.text).unwrap_or("\n"), 0, Vec::new());
        for (path, new) in &fresh.nodes {
            let old = numbers.get(path).map(|&number| self.nodes[number].1);
            let Some((new_above, new_lines)) = new.statement.as_ref().map(|statement| fresh.parts(statement))
            else {
                continue;
            };
            let anew = |text: &str| text.replace('\n', line_break);
            let text = match old.and_then(|old| Some((old, self.parts(old.statement.as_ref()?)))) {
                Some((old, (above, lines))) => {
                    place = lines.end;
                    let above = if words(&old.above).eq(words(&new.above)) {
                        above.to_owned()
                    } else {
                        anew(new_above)
                    };
                    if value_of(old) == value_of(new) {
                        above + &self.text[lines]
                    } else {
                        let remark = if new.beside.is_empty() {
                            remark(&self.text[old.at..lines.end], value_of(old))
                        } else {
                            ""
                        };
                        above
                            + &self.text[lines.start..old.at]
                            + &anew(&fresh.text[new.at..new_lines.end])
                            + remark
                    }
                }
                None if old.is_some_and(|gap| value_of(gap) == value_of(new)) => continue,
                None => anew(&[new_above, &fresh.text[new_lines]].concat()),
            };
            pieces.push((place, text + line_break));
        }
        if fresh.nodes.iter().filter_map(|(path, _)| numbers.get(path)).is_sorted() {
            pieces.sort_by_key(|&(place, _)| place);
        }
        let tail = &self.text[self.ends.last().map_or(0, |&end| self.text.next_line_start(end))..];
        pieces.into_iter().map(|(_, text)| text).collect::<String>() + tail
    }
}

fn value_of(node: &FormatNode) -> &str {
    if let Value::String(text) | Value::Inline(text) = &node.value { text } else { "" }
}

fn words(comment: &str) -> impl Iterator<Item = &str> {
    comment.split(|c: char| c.is_whitespace() || !fits_comment(c) || c == '#').filter(|word| !word.is_empty())
}

/// The comment after a value, with the blanks before it.
fn remark<'t>(written: &'t str, value: &str) -> &'t str {
    let rest = written.split_once(value).map_or("", |(_, rest)| rest.trim_start_matches(['"', '\'', '`']));
    if rest.trim_start().starts_with([';', '#']) { rest } else { "" }
}
