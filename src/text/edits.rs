//! A change to a text as a list of edits, each a range of the old text and what replaces it. The new
//! text is put together only if it is needed, so the rest of a large file is only copied out.

use std::ops::Range;

/// Changes to a text. They are in order, and none overlaps or touches another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TextEdits {
    /// Each replaced range, with the end of its replacement in `inserted`.
    edits: Vec<(Range<usize>, usize)>,
    /// One buffer for all, since a formatter may edit each of a million lines.
    inserted: String,
}

impl TextEdits {
    pub(crate) fn single(range: Range<usize>, replacement: &str) -> Self {
        Self { edits: vec![(range, replacement.len())], inserted: replacement.to_owned() }
    }

    /// One edit, of all between what the two texts start and end with alike. It cuts no line.
    #[cfg(feature = "cli")]
    pub(crate) fn between(old: &str, new: &str) -> Self {
        fn common<'t>(left: impl Iterator<Item = &'t str>, right: impl Iterator<Item = &'t str>) -> usize {
            left.zip(right).take_while(|(left, right)| left == right).map(|(line, _)| line.len()).sum()
        }
        let start = common(old.split_inclusive('\n'), new.split_inclusive('\n'));
        let end = common(old[start..].split_inclusive('\n').rev(), new[start..].split_inclusive('\n').rev());
        Self::single(start..old.len() - end, &new[start..new.len() - end]).without_no_ops(old)
    }

    /// Adds an edit after all the others.
    #[inline]
    pub(crate) fn push(&mut self, range: Range<usize>, replacement: &str) {
        self.inserted.push_str(replacement);
        match self.edits.last_mut() {
            Some((last, end)) if last.end == range.start => {
                (last.end, *end) = (range.end, self.inserted.len())
            }
            _ => self.edits.push((range, self.inserted.len())),
        }
    }

    /// Adds the edits of a later part of the text, which starts at `offset`.
    pub(crate) fn append(&mut self, later: &Self, offset: usize) {
        later.iter().for_each(|(range, text)| self.push(offset + range.start..offset + range.end, text));
    }

    /// Leaves out the edits that replace a range of `old` with the same text.
    pub(crate) fn without_no_ops(&self, old: &str) -> Self {
        let mut edits = Self::default();
        self.iter()
            .filter(|(range, text)| old[range.clone()] != **text)
            .for_each(|(range, text)| edits.push(range, text));
        edits
    }

    /// Whether nothing changes.
    pub fn is_empty(&self) -> bool {
        self.edits.is_empty()
    }

    /// Each range of the old text with its replacement.
    pub fn iter(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        let mut start = 0;
        self.edits.iter().map(move |(range, end)| {
            (range.clone(), &self.inserted[std::mem::replace(&mut start, *end)..*end])
        })
    }

    /// The new text.
    pub fn applied(&self, old: &str) -> String {
        let mut new = String::with_capacity(self.new_length(old.len()));
        new.extend(self.pieces(old, 0..old.len()));
        new
    }

    /// The part of the old text that is touched.
    pub(crate) fn reach(&self) -> Range<usize> {
        self.edits.first().map_or(0, |first| first.0.start)..self.edits.last().map_or(0, |last| last.0.end)
    }

    /// The kept and the inserted strings that make up the new `old[part]`, which must hold every edit.
    pub(crate) fn pieces<'a>(&'a self, old: &'a str, part: Range<usize>) -> impl Iterator<Item = &'a str> {
        let mut kept_from = part.start;
        let edited = self.iter().flat_map(move |(range, replacement)| {
            [&old[std::mem::replace(&mut kept_from, range.end)..range.start], replacement]
        });
        edited.chain([&old[self.edits.last().map_or(part.start, |last| last.0.end)..part.end]])
    }

    pub(crate) fn new_length(&self, old_length: usize) -> usize {
        old_length + self.inserted.len() - self.edits.iter().map(|(range, _)| range.len()).sum::<usize>()
    }

    /// Where an offset of the new text was in the old.
    pub(crate) fn old_offset(&self, new: usize) -> usize {
        let (mut old_end, mut new_end) = (0, 0);
        for (range, replacement) in self.iter() {
            let new_start = new_end + (range.start - old_end);
            if new < new_start + replacement.len() {
                return range.start - new_start.saturating_sub(new);
            }
            (old_end, new_end) = (range.end, new_start + replacement.len());
        }
        old_end + (new - new_end)
    }
}
