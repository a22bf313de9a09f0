//! Finding the lines of many offsets in one text, without counting from its start for each.

use std::sync::OnceLock;

use super::Position;
use crate::error::Location;

/// A location is counted from the nearest known position, and those are this many bytes apart.
const STEP: usize = 2048;

/// It is built when it is first asked, and must always be asked about the same text.
#[derive(Clone, Default)]
pub struct LineIndex(OnceLock<Vec<Position>>);

impl LineIndex {
    /// The position of `offset` in `text`, which starts at `origin` of its file.
    pub fn position(&self, text: &str, origin: Position, offset: usize) -> Position {
        let known = self.0.get_or_init(|| {
            let later = text.as_bytes().chunks(STEP).scan(origin, |position, chunk| {
                position.advance(chunk);
                Some(*position)
            });
            [origin].into_iter().chain(later).collect()
        });
        let mut position = known[offset / STEP];
        position.advance(&text.as_bytes()[offset - offset % STEP..offset]);
        position
    }

    pub fn location(&self, text: &str, origin: Position, offset: usize) -> Location {
        self.position(text, origin, offset).location()
    }
}
