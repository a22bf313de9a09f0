//! The comments of one node, by their place around it, and from comment lines as written to one tidy
//! spelling.

use crate::text::after_break;
use crate::text::scan::{self, LINE_BREAK};

/// The comments of one node, in the order that they are written. An empty text means none.
#[derive(Clone, Copy, Debug, Default)]
pub struct NodeComments<Text> {
    /// The lines above the entry that this node starts.
    pub above: Text,
    /// The comment at the end of a scalar's line, or of the line that opens a collection.
    pub beside: Text,
    /// The lines inside a collection, after its last entry.
    pub foot: Text,
    /// The comment after a closing bracket.
    pub after: Text,
    /// The lines under a scalar or a flow collection, indented as if they were part of it.
    pub below: Text,
}

impl<Text> NodeComments<Text> {
    pub(super) fn into_array(self) -> [Text; 5] {
        [self.above, self.beside, self.foot, self.after, self.below]
    }

    #[inline]
    pub fn map<'a, New>(&'a self, mut convert: impl FnMut(&'a Text) -> New) -> NodeComments<New> {
        let Self { above, beside, foot, after, below } = self;
        let (above, beside, foot) = (convert(above), convert(beside), convert(foot));
        NodeComments { above, beside, foot, after: convert(after), below: convert(below) }
    }
}

impl NodeComments<&str> {
    /// A copy whose lines are [`tidied`].
    pub fn tidied(&self) -> NodeComments<String> {
        let (above, foot, below) = (tidied(self.above), tidied(self.foot), tidied(self.below));
        NodeComments { above, beside: self.beside.to_owned(), foot, after: self.after.to_owned(), below }
    }
}

impl NodeComments<String> {
    /// Adds the comments of a node that this one is joined with, unless they are the same.
    pub fn merged(mut self, other: NodeComments<&str>, is_collection: bool) -> Self {
        let other = other.tidied();
        let other = other.map(String::as_str);
        for (own, more) in [(&mut self.above, other.above), (&mut self.below, other.below)] {
            if own != more {
                *own += more;
            }
        }
        let spare = if is_collection { &mut self.foot } else { &mut self.below };
        if spare != other.foot {
            *spare += other.foot;
        }
        if !is_collection && self.beside.is_empty() {
            self.beside += other.after;
        }
        let after = if is_collection { &mut self.after } else { &mut self.beside.clone() };
        for (own, more) in [(&mut self.beside, other.beside), (after, other.after)] {
            if own.is_empty() {
                *own += more;
            } else if own != more && !more.is_empty() {
                spare.extend([more, "\n"]);
            }
        }
        self
    }
}

/// Each of some comment lines and blank lines, without its indentation, trailing blanks and break.
#[inline]
pub fn comment_lines(lines: &str) -> impl Iterator<Item = &str> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let end = (next < lines.len()).then(|| scan::find(lines.as_bytes(), next, LINE_BREAK))?;
        Some(lines[std::mem::replace(&mut next, after_break(lines.as_bytes(), end))..end].trim_ascii())
    })
}

/// Comment lines in a form that can be compared and joined: each ends in `\n`, none is indented, and no blank
/// line follows another.
pub fn tidied(lines: &str) -> String {
    let (mut tidy, mut follows_blank) = (String::with_capacity(lines.len()), false);
    for line in comment_lines(lines) {
        if !(std::mem::replace(&mut follows_blank, line.is_empty()) && line.is_empty()) {
            tidy.extend([line, "\n"]);
        }
    }
    tidy
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_has_one_tidy_spelling() {
        assert_eq!(tidied("\n \r\n  # a  b \t\r\n\t#\r\r\n\n # c"), "\n# a  b\n#\n\n# c\n");
        assert_eq!(tidied(""), "");
    }
}
