//! An edited text as a list of splices, each a range of the old text and what replaces it. The new
//! text is never put together unless it is needed, so the rest of a large file is only copied out.

use std::ops::Range;

#[derive(Default)]
pub struct Splices(Vec<(Range<usize>, String)>);

impl Splices {
    /// New text has `\n` for each line break.
    pub(super) fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.0.push((range, text.into()));
    }

    pub(super) fn replace_unless_touched(&mut self, range: Range<usize>, text: String) {
        if !self.0.iter().any(|(touched, _)| touched.contains(&range.start)) {
            self.replace(range, text);
        }
    }

    pub(super) fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.replace(at..at, text);
    }

    pub(super) fn remove(&mut self, range: Range<usize>) {
        self.replace(range, "");
    }

    /// Puts the splices in order and gives them the file's line breaks. Removals may overlap.
    pub(super) fn settle(&mut self, line_break: &str) {
        self.0.sort_by_key(|(range, _)| range.start);
        let mut reached = 0;
        for (range, text) in &mut self.0 {
            *range = range.start.max(reached)..range.end.max(reached);
            reached = range.end;
            if line_break != "\n" {
                *text = text.replace('\n', line_break);
            }
        }
    }

    /// The one splice that turns `old` into `new`.
    pub fn whole(old: &str, new: String) -> Self {
        Self(vec![(0..old.len(), new)])
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The new text.
    pub fn applied(&self, old: &str) -> String {
        let mut new = String::with_capacity(self.new_length(old.len()));
        new.extend(self.pieces(old, 0..old.len()));
        new
    }

    /// The part of the old text that is touched.
    pub(super) fn reach(&self) -> Range<usize> {
        self.0.first().map_or(0, |first| first.0.start)..self.0.last().map_or(0, |last| last.0.end)
    }

    /// The pieces of the new text for `old[part]`, which must hold every splice.
    pub fn pieces<'a>(&'a self, old: &'a str, part: Range<usize>) -> impl Iterator<Item = &'a str> {
        let mut kept_from = part.start;
        let spliced = self.0.iter().flat_map(move |(range, text)| {
            [&old[std::mem::replace(&mut kept_from, range.end)..range.start], text]
        });
        spliced.chain([&old[self.0.last().map_or(part.start, |last| last.0.end)..part.end]])
    }

    pub fn new_length(&self, old_length: usize) -> usize {
        self.0.iter().fold(old_length, |length, (range, text)| length + text.len() - range.len())
    }

    /// Where an offset of the new text was in the old.
    pub fn old_offset(&self, new: usize) -> usize {
        let (mut old_end, mut new_end) = (0, 0);
        for (range, text) in &self.0 {
            let new_start = new_end + (range.start - old_end);
            if new < new_start + text.len() {
                return range.start - new_start.saturating_sub(new);
            }
            (old_end, new_end) = (range.end, new_start + text.len());
        }
        old_end + (new - new_end)
    }
}
