//! The schema that a file names for itself: in a comment, as editors read it, or under `$schema`.

use crate::document::{ROOT, Tree};
use crate::input::Lines;

/// A path or a URL, as it is written.
#[derive(Clone)]
pub struct Declared {
    pub location: String,
    /// In the stream.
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

/// The first `# yaml-language-server: $schema=…` or `# $schema: …` in `range` that starts its line.
fn modeline(tree: Tree<'_>, range: std::ops::Range<usize>) -> Option<Declared> {
    const MARK: &str = "$schema";
    let text = tree.text;
    // Further down, an indented one may be a line of a block scalar.
    let may_be_indented = range.start == 0;
    memchr::memmem::find_iter(&text.as_bytes()[range.clone()], MARK).find_map(|found| {
        let at = range.start + found;
        let value = text[at + MARK.len()..].strip_prefix(['=', ':'])?;
        let opening = text[..at].trim_end_matches([' ', '\t']);
        let hash = opening
            .trim_end_matches("yaml-language-server:")
            .trim_end_matches([' ', '\t'])
            .strip_suffix('#')?
            .len();
        let is_comment = text.starts_line(hash) && (may_be_indented || text.column(hash) == 0);
        let start = text.after_blanks(text.len() - value.len());
        let location = is_comment.then(|| text[start..text.line_end(start)].split_whitespace().next())??;
        Some(Declared { location: location.to_owned(), offset: tree.shape.origin + start })
    })
}
