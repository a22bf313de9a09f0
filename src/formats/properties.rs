//! Between Java properties and a tree of strings. Each `.` of a key is one level, and numbers index sequences.

use hashbrown::HashSet;

use super::node::{Entry, FormatNode, Ordered, Value, add_line, given_twice};
use super::output::{children, header, same_name};
use super::settings::FormatSettings;
use crate::document::{Data, comment_lines};
use crate::runtime::stack::deeper;
use crate::syntax::scalar::double_quoted;
use crate::syntax::{DEFAULT_DEPTH_LIMIT, Kind};
use crate::text::{Error, Lines, Result, quoted};

/// The most nulls that fill the gaps of a sequence. Sparser numbers, as in `error.404`, are the keys of a mapping.
const MOST_MISSING_ITEMS: usize = 16;
const BLANKS: [char; 3] = [' ', '\t', '\x0c'];

/// What the keys that start alike lead to.
#[derive(Default)]
struct Branch {
    /// The first of those keys.
    at: usize,
    value: Option<FormatNode>,
    branches: Ordered<Branch>,
}

pub fn read(text: &str) -> Result<Option<FormatNode>> {
    let (mut root, mut above, mut at) = (Branch::default(), String::new(), 0);
    while at < text.len() {
        at = after_blanks(text, at);
        let line = &text[at..text.line_end(at)];
        if let Some(comment) = line.strip_prefix(['#', '!']) {
            let space = if comment.is_empty() || comment.starts_with([' ', '#']) { "" } else { " " };
            add_line(&mut above, &format!("{space}{comment}"));
        } else if !line.is_empty() {
            let (key, key_end) = unescaped(text, at, |c| matches!(c, '=' | ':') || BLANKS.contains(&c))?;
            let sign = after_blanks(text, key_end);
            let start = after_blanks(text, sign + usize::from(text[sign..].starts_with(['=', ':'])));
            let (value, end) = unescaped(text, start, |_| false)?;
            root.insert(
                &key,
                at,
                FormatNode {
                    above: std::mem::take(&mut above),
                    statement: Some(at..end),
                    ..FormatNode::string(start, value)
                },
            )?;
            at = end;
        }
        at = text.next_line_start(at);
    }
    Ok((!root.branches.is_empty()).then(|| root.into_mapping()))
}

fn after_blanks(text: &str, at: usize) -> usize {
    text.len() - text[at..].trim_start_matches(BLANKS).len()
}

/// The text from `at` to the end of its logical line or to a character that `ends` it, and that place.
fn unescaped(text: &str, mut at: usize, ends: impl Fn(char) -> bool) -> Result<(String, usize)> {
    // An escape is a UTF-16 unit, and may be half of a character.
    let (mut units, start) = (Vec::new(), at);
    while let Some(mut c) = text[at..].chars().next().filter(|&c| !matches!(c, '\n' | '\r') && !ends(c)) {
        at += c.len_utf8();
        if c == '\\' {
            let Some(escaped) = text[at..].chars().next().filter(|c| !matches!(c, '\n' | '\r')) else {
                at = after_blanks(text, text.next_line_start(at));
                continue;
            };
            at += escaped.len_utf8();
            c = match escaped {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'f' => '\x0c',
                'u' => {
                    let digits = text.get(at..at + 4).filter(|digits| !digits.starts_with('+'));
                    let unit = digits.and_then(|digits| u16::from_str_radix(digits, 16).ok());
                    units.push(unit.ok_or_else(|| {
                        Error::at(
                            at - 2,
                            "`\\u` needs four hexadecimal digits; a backslash itself is written `\\\\`",
                        )
                    })?);
                    at += 4;
                    continue;
                }
                other => other,
            };
        }
        units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
    }
    let text = String::from_utf16(&units)
        .map_err(|_| Error::at(start, "a `\\u` here is half of a surrogate pair"))?;
    Ok((text, at))
}

impl Branch {
    fn insert(&mut self, key: &str, at: usize, node: FormatNode) -> Result<()> {
        let clash = |other: usize| {
            let message =
                format!("{} and another key would make one name both a value and a mapping", quoted(key));
            Error::at(at, message).with_note(other, "this is the other key")
        };
        if key.split('.').count() > DEFAULT_DEPTH_LIMIT {
            return Err(Error::at(at, format!("nesting is deeper than {DEFAULT_DEPTH_LIMIT} levels")));
        }
        let mut branch = self;
        for step in key.split('.') {
            if branch.value.is_some() {
                return Err(clash(branch.at));
            }
            branch = branch.branches.entry(step.to_owned()).or_insert(Self { at, ..Self::default() });
        }
        if !branch.branches.is_empty() {
            return Err(clash(branch.at));
        }
        branch.value.replace(node).map_or(Ok(()), |_| Err(given_twice(key, branch.at, at)))
    }

    fn into_node(self) -> FormatNode {
        if let Some(node) = self.value {
            return node;
        }
        let bound = self.branches.len() + MOST_MISSING_ITEMS;
        let index = |key: &String| {
            key.parse().ok().filter(|&index: &usize| index < bound && index.to_string() == *key)
        };
        let Some(indexes) = self.branches.keys().map(index).collect::<Option<Vec<_>>>() else {
            return self.into_mapping();
        };
        let mut items = Vec::new();
        for (index, branch) in indexes.into_iter().zip(self.branches.into_values()) {
            items.resize_with(items.len().max(index + 1), || {
                FormatNode::new(branch.at, Value::Inline("null".into()))
            });
            items[index] = deeper(|| branch.into_node());
        }
        FormatNode::sequence(self.at, items)
    }

    fn into_mapping(self) -> FormatNode {
        let entry =
            |(key, branch): (String, Self)| Entry { key, at: branch.at, node: deeper(|| branch.into_node()) };
        FormatNode::mapping(self.at, self.branches.into_iter().map(entry).collect())
    }
}

pub fn write(data: Data<'_>, options: &FormatSettings) -> Result<String> {
    let mut writer = PropertiesWriter { text: String::new(), keys: HashSet::new(), options };
    writer.comment(&header(data));
    writer.collection(None, data)?;
    Ok(writer.text)
}

struct PropertiesWriter<'a> {
    text: String,
    keys: HashSet<String>,
    options: &'a FormatSettings,
}

impl PropertiesWriter<'_> {
    fn collection(&mut self, path: Option<&str>, data: Data<'_>) -> Result<()> {
        let has_brackets = self.options.properties_array_brackets && data.kind() == Kind::Sequence;
        for (number, child) in children(data)?.into_iter().enumerate() {
            let key = match path {
                None => child.key.into_owned(),
                Some(path) if has_brackets => format!("{path}[{}]", child.key),
                Some(path) => format!("{path}.{}", child.key),
            };
            let comments = child.comments;
            if child.value.kind().is_collection() {
                // Of the comments on collections, yq carries only the one at the top of the document.
                if path.is_none() && number == 0 {
                    self.comment(comments.above);
                }
                deeper(|| self.collection(Some(&key), child.value))?;
                continue;
            }
            let comment = [comments.above, comments.beside].join("\n");
            if !self.keys.is_empty() && comment.contains('#') {
                self.text.push('\n');
            }
            self.comment(&comment);
            self.property(key, child.value)?;
        }
        Ok(())
    }

    fn comment(&mut self, lines: &str) {
        comment_lines(lines)
            .filter(|line| line.starts_with('#'))
            .for_each(|line| self.text.extend([line, "\n"]));
    }

    fn property(&mut self, key: String, value: Data<'_>) -> Result<()> {
        let mut text = value.text();
        if !self.options.unwraps_scalars && text.contains(' ') {
            text = double_quoted(&text).into();
        }
        self.escaped(&key, |at, c| " :=".contains(c) || (at == 0 && "#!".contains(c)));
        self.text += &self.options.properties_separator;
        self.escaped(&text, |at, c| at == 0 && c == ' ');
        self.text.push('\n');
        self.keys.replace(key).map_or(Ok(()), |key| Err(same_name(value, &key)))
    }

    fn escaped(&mut self, text: &str, is_special: impl Fn(usize, char) -> bool) {
        for (at, c) in text.char_indices() {
            match c {
                '\n' => self.text += "\\n",
                '\r' => self.text += "\\r",
                '\t' => self.text += "\\t",
                '\x0c' => self.text += "\\f",
                _ if c.is_ascii_control() => self.text += &format!("\\u{:04x}", u32::from(c)),
                _ if c == '\\' || is_special(at, c) => self.text.extend(['\\', c]),
                _ => self.text.push(c),
            }
        }
    }
}
