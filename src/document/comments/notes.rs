//! The places where a node has comments.

use super::lines::tidied;

/// The comments of one node, in the order that they are written. An empty text means none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Notes<Text> {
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

impl<Text> Notes<Text> {
    pub(super) fn into_array(self) -> [Text; 5] {
        [self.above, self.beside, self.foot, self.after, self.below]
    }

    #[inline]
    pub fn map<'a, New>(&'a self, mut convert: impl FnMut(&'a Text) -> New) -> Notes<New> {
        let Self { above, beside, foot, after, below } = self;
        let (above, beside, foot) = (convert(above), convert(beside), convert(foot));
        Notes { above, beside, foot, after: convert(after), below: convert(below) }
    }
}

impl Notes<&str> {
    /// A copy whose runs of lines have their one tidy spelling.
    pub fn tidied(&self) -> Notes<String> {
        let (above, foot, below) = (tidied(self.above), tidied(self.foot), tidied(self.below));
        Notes { above, beside: self.beside.to_owned(), foot, after: self.after.to_owned(), below }
    }
}

impl Notes<String> {
    /// Adds the comments of a node that this one is joined with, unless they are the same.
    pub fn merged(mut self, other: Notes<&str>, is_collection: bool) -> Self {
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
