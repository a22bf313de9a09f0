//! From a document to the schema that it names: in a comment, as editors read it, or under `$schema`.

use crate::document::{ROOT, Tree};
use crate::text::Lines;

/// A path or a URL, as it is written.
#[derive(Clone)]
pub struct Declared {
    pub location: String,
    /// The offset in the whole input.
    pub offset: usize,
}

/// Reads the documents of one file in order, since a comment holds for those that follow it.
#[derive(Default)]
pub struct Declarations {
    carried: Option<Declared>,
}

impl Declarations {
    pub fn next(&mut self, tree: Tree<'_>) -> Option<Declared> {
        let start = tree.outer_start(ROOT).min(tree.text.len());
        let (before, later) = (modeline(tree, 0..start), modeline(tree, start..tree.text.len()));
        let key = tree.data(ROOT).get("$schema").filter(|value| value.kind().is_scalar() && !value.is_null());
        let key =
            key.map(|value| Declared { location: value.text().into_owned(), offset: tree.offset(value.id) });
        let declared = before.clone().or(key).or(self.carried.clone()).or(later.clone());
        self.carried = later.or(before).or(self.carried.take());
        declared
    }
}

/// The first modeline in `range`, which is either all that precedes the root or the rest.
fn modeline(tree: Tree<'_>, range: std::ops::Range<usize>) -> Option<Declared> {
    let (text, mut searched) = (tree.text, 0);
    memchr::memmem::find_iter(&text.as_bytes()[range.clone()], "$schema").find_map(|found| {
        let at = Some(range.start + found).filter(|&at| at >= searched)?;
        let start = text.line_start(at);
        searched = text.line_end(at);
        let line = &text[start..searched];
        // Before the root, every `#` starts a comment. Further down, an indented one may be a line of a block scalar.
        let is_in_header = range.start == 0 && at < tree.outer_start(ROOT);
        let comment = if is_in_header { line.split_once('#')?.1 } else { line.strip_prefix('#')? };
        let location = schema_in(comment)?;
        let offset = tree.table.origin + searched - location.len();
        Some(Declared { location: location.split_whitespace().next()?.to_owned(), offset })
    })
}

/// The rest of a comment from its schema on, if yaml-language-server would find one in it.
fn schema_in(comment: &str) -> Option<&str> {
    let words = comment.strip_prefix(char::is_whitespace)?.trim_start();
    let is_for_server =
        words.strip_prefix("yaml-language-server").is_some_and(|rest| rest.trim_start().starts_with(':'));
    if !is_for_server && !words.starts_with("$schema:") {
        return None;
    }
    words.match_indices("$schema").find_map(|(at, mark)| {
        let rest = &words[at + mark.len()..];
        let value = rest.strip_prefix('=').or_else(|| Some(rest.strip_prefix(':')?.trim_start()))?;
        value.starts_with(|c: char| !c.is_whitespace()).then_some(value)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::{LoadOptions, OwnedTree};

    #[test]
    fn modelines_are_those_of_yaml_language_server() {
        for (header, expected) in [
            ("# yaml-language-server: $schema=s", Some("s")),
            ("\u{feff}  #\tyaml-language-server :$schema=s # why\r", Some("s")),
            ("# yaml-language-server: other=1 $schema=s#/a $schema=t", Some("s#/a")),
            ("# yaml-language-server: $schema: s", Some("s")),
            ("# first\n--- # $schema: s", Some("s")),
            ("# # yaml-language-server: $schema=s", None),
            ("#yaml-language-server: $schema=s", None),
            ("# see $schema: s", None),
            ("# $schema=s", None),
            ("b: |\n  # $schema: s", None),
        ] {
            let document = OwnedTree::parse("input", format!("{header}\na: 1\n"), LoadOptions::default());
            let declared = Declarations::default().next(document.unwrap().unwrap().tree());
            assert_eq!(declared.map(|declared| declared.location).as_deref(), expected, "{header}");
        }
    }
}
