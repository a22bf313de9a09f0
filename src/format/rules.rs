//! The settings of the formatter. The linter measures white space with the same types.

use std::ops::Range;

pub(super) const DEFAULT_STEP: usize = 2;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormatRules {
    /// A line moves only along with the block that it is in.
    pub keeps_indentation: bool,
    /// The spaces of one level. Without it, the file's first indentation is followed.
    pub step: Option<usize>,
    /// The step that a file is taken to have if it shows none. A block scalar with that step gets the new one.
    pub assumed_step: usize,
    /// Each level starts at a multiple of the step, as in yq, even under the keys of an item.
    pub aligns_levels: bool,
    pub sequences: Sequences,
    pub before_colon: Spaces,
    /// Also after the `?` of a key.
    pub after_colon: Spaces,
    pub after_dash: Spaces,
    pub before_comma: Spaces,
    pub after_comma: Spaces,
    pub braces: InsideBrackets,
    pub brackets: InsideBrackets,
    /// The fewest spaces between content and a comment.
    pub before_comment: usize,
    pub blank_lines: BlankLines,
    pub trims_lines: bool,
    pub ends_last_line: bool,
    /// The lines of the file that keep their indentation.
    pub exempt_from_indentation: LineRanges,
    /// The lines of the file that keep all their other white space.
    pub exempt_from_spacing: LineRanges,
}

/// Where a `-` stands under its key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "lint"), allow(dead_code))]
pub enum Sequences {
    Indented,
    /// In the column of the key.
    Flush,
    AsWritten,
    /// As the first in the file does.
    LikeFirst,
}

/// How many spaces may stand between two tokens of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spaces {
    pub least: usize,
    pub most: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InsideBrackets {
    pub filled: Spaces,
    pub empty: Spaces,
}

/// The most blank lines in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlankLines {
    pub most: usize,
    pub at_start: usize,
    pub at_end: usize,
}

/// Parts of a text, in order and apart.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LineRanges(Vec<Range<usize>>);

/// The spaces of one level, as they were and as they are to be.
#[derive(Clone, Copy)]
pub struct Steps {
    pub old: usize,
    pub new: usize,
    pub aligns_levels: bool,
}

impl Steps {
    /// The column of what stands under an entry in `column`.
    pub fn inside(self, column: usize) -> usize {
        if self.aligns_levels { (column + 1).next_multiple_of(self.new) } else { column + self.new }
    }
}

/// yamllint's defaults.
impl Default for FormatRules {
    fn default() -> Self {
        let (none, at_most_one) = (Spaces { least: 0, most: 0 }, Spaces { least: 0, most: 1 });
        Self {
            keeps_indentation: false,
            step: None,
            assumed_step: DEFAULT_STEP,
            aligns_levels: false,
            sequences: Sequences::Indented,
            before_colon: none,
            after_colon: at_most_one,
            after_dash: at_most_one,
            before_comma: none,
            after_comma: Spaces { least: 1, most: 1 },
            braces: InsideBrackets { filled: none, empty: none },
            brackets: InsideBrackets { filled: none, empty: none },
            before_comment: 2,
            blank_lines: BlankLines { most: 2, at_start: 0, at_end: 0 },
            trims_lines: true,
            ends_last_line: true,
            exempt_from_indentation: LineRanges::default(),
            exempt_from_spacing: LineRanges::default(),
        }
    }
}

impl FormatRules {
    /// Rules that move lines, and change nothing within or between them.
    #[cfg(feature = "cli")]
    pub fn only_indenting(step: usize, sequences: Sequences) -> Self {
        let everything = std::iter::once(0..usize::MAX).collect();
        Self {
            step: Some(step),
            aligns_levels: true,
            sequences,
            exempt_from_spacing: everything,
            ..Self::default()
        }
    }
}

impl Sequences {
    pub fn of(is_flush: bool) -> Self {
        if is_flush { Self::Flush } else { Self::Indented }
    }

    /// Whether a `-` belongs in the column of its key, given whether it stands there. The first settles `LikeFirst`.
    pub fn wants_flush(&mut self, is_flush: bool) -> bool {
        if *self == Self::LikeFirst {
            *self = Self::of(is_flush);
        }
        *self == Self::Flush || (*self == Self::AsWritten && is_flush)
    }
}

impl Spaces {
    pub const ANY: Self = Self { least: 0, most: usize::MAX };

    /// The allowed number that is nearest to `found`.
    pub fn fit(self, found: usize) -> usize {
        found.max(self.least).min(self.most)
    }

    /// For a place where the last space cannot go, since the tokens would run together.
    pub fn allowing_one(self) -> Self {
        Self { most: self.most.max(1), ..self }
    }
}

impl LineRanges {
    #[cfg(feature = "lint")]
    pub fn iter(&self) -> impl Iterator<Item = Range<usize>> {
        self.0.iter().cloned()
    }

    #[inline]
    pub fn contains(&self, offset: usize) -> bool {
        self.0
            .get(self.0.partition_point(|range| range.end <= offset))
            .is_some_and(|range| range.start <= offset)
    }
}

impl FromIterator<Range<usize>> for LineRanges {
    fn from_iter<I: IntoIterator<Item = Range<usize>>>(ranges: I) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().collect();
        ranges.sort_unstable_by_key(|range| range.start);
        ranges.dedup_by(|later, earlier| {
            let overlaps = later.start <= earlier.end;
            if overlaps {
                earlier.end = earlier.end.max(later.end);
            }
            overlaps
        });
        Self(ranges)
    }
}
