//! A named text that is held whole: from its offsets to lines and columns, and back. A text that was converted
//! from another format gives the places of the original.

use std::sync::{Arc, OnceLock};

use super::diagnostic::{Diagnostic, Location};
use super::lines::{BOM, Lines};
use super::position::Position;

/// A place is counted from the nearest checkpoint, and those are this many bytes apart.
const CHECKPOINT_DISTANCE: usize = 2048;

/// A text with its name, which tells where an offset of a [`Diagnostic`] or a [`TextEdits`](crate::TextEdits) is.
///
/// ```
/// use fy_tool::{EditorPosition, SourceFile};
///
/// let file = SourceFile::new("a.yaml", "a: 1\r\n😀: 2\n");
/// assert_eq!((file.location(10).line, file.location(10).column), (2, 2));
/// assert_eq!(file.editor_position(10), EditorPosition { line: 1, character: 2 });
/// assert_eq!(file.offset_of(EditorPosition { line: 1, character: 2 }), 10);
/// ```
#[derive(Clone, Debug)]
pub struct SourceFile<T> {
    pub(crate) name: String,
    /// The text, or what holds it.
    pub(crate) content: T,
    /// Where the text starts in its file, if it is one document of a stream.
    pub(crate) origin: Position,
    /// Counted on first use, so that many lookups take linear time overall.
    checkpoints: OnceLock<Vec<Position>>,
    /// The line and the offset of each character that takes two units of UTF-16.
    wide_characters: OnceLock<Vec<(usize, usize)>>,
    map: Option<Arc<SourceMap>>,
}

/// The way back from a converted text to its file.
#[derive(Debug)]
pub struct SourceMap {
    pub original: SourceFile<String>,
    /// Ascending offsets of the converted text, each with its offset in the original.
    pub marks: Vec<(usize, usize)>,
}

impl SourceMap {
    fn original_offset(&self, offset: usize) -> usize {
        let passed = self.marks.partition_point(|&(converted, _)| converted <= offset);
        self.marks.get(passed.saturating_sub(1)).map_or(0, |&(_, original)| original)
    }

    pub fn locate(&self, diagnostic: Diagnostic) -> Diagnostic {
        if diagnostic.is_located() {
            return diagnostic;
        }
        self.original.locate(diagnostic.with_offsets(|offset| self.original_offset(offset)))
    }
}

/// A place as the Language Server Protocol gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EditorPosition {
    /// From 0.
    pub line: usize,
    /// In UTF-16 code units, from 0.
    pub character: usize,
}

impl<T: AsRef<str>> SourceFile<T> {
    /// `name` is what messages call the text.
    pub fn new(name: &str, content: T) -> Self {
        Self::starting_at(Position::default(), name, content)
    }

    pub(crate) fn starting_at(origin: Position, name: &str, content: T) -> Self {
        Self {
            name: name.to_owned(),
            content,
            origin,
            checkpoints: OnceLock::new(),
            wide_characters: OnceLock::new(),
            map: None,
        }
    }

    /// Gives the places of the file that the text was converted from, if it was.
    pub(crate) fn mapped(self, map: Option<Arc<SourceMap>>) -> Self {
        Self { map, ..self }
    }

    /// The text that this one was converted from.
    #[cfg(feature = "cli")]
    pub(crate) fn original(&self) -> Option<&str> {
        self.map.as_ref().map(|map| &*map.original.content)
    }

    /// The line and the column of a byte offset, as messages give them.
    pub fn location(&self, offset: usize) -> Location {
        match &self.map {
            Some(map) => map.original.location(map.original_offset(offset)),
            None => self.position(offset).location(),
        }
    }

    /// The line and the column of a byte offset, as editors give them.
    pub fn editor_position(&self, offset: usize) -> EditorPosition {
        let text = self.content.as_ref();
        let offset = text.floor_char_boundary(offset);
        let Location { line, column } = self.location(offset);
        let wide = self.wide_characters.get_or_init(|| {
            let starts = text.bytes().enumerate().filter(|&(_, byte)| byte >= 0xf0);
            starts.map(|(at, _)| (self.location(at).line, at)).collect()
        });
        let extra =
            wide.partition_point(|&own| own < (line, offset)) - wide.partition_point(|&(own, _)| own < line);
        let mark = usize::from(line == 1 && offset > 0 && text.starts_with(BOM));
        EditorPosition { line: line - 1, character: column - 1 + extra + mark }
    }

    /// Undoes [`SourceFile::editor_position`]. A place past the end of its line, or of the text, is at that end.
    pub fn offset_of(&self, EditorPosition { line, character }: EditorPosition) -> usize {
        let (text, checkpoints) = (self.content.as_ref(), self.checkpoints());
        let nearest = checkpoints.partition_point(|known| known.location().line <= line).saturating_sub(1);
        let mut start = text.line_start(text.floor_char_boundary(nearest * CHECKPOINT_DISTANCE));
        // A checkpoint may lie inside a CRLF.
        start += usize::from(text[..start].ends_with('\r') && text[start..].starts_with('\n'));
        for _ in (self.location(start).line - 1..line).take(text.len() - start) {
            start = text.next_line_start(start);
        }
        let (end, mut units) = (text.line_end(start), 0);
        let beyond = text[start..end].char_indices().find(|(_, c)| {
            units += c.len_utf16();
            units > character
        });
        beyond.map_or(end, |(at, _)| start + at)
    }

    /// Gives a diagnostic this file's name, and the lines that its offsets fall on.
    pub(crate) fn locate(&self, diagnostic: Diagnostic) -> Diagnostic {
        if let Some(map) = &self.map {
            return map.locate(diagnostic);
        }
        let text = self.content.as_ref().as_bytes();
        diagnostic.located(&self.name, |at| (at <= text.len()).then(|| self.position(at).excerpt(text, at)))
    }

    fn position(&self, offset: usize) -> Position {
        let text = self.content.as_ref().as_bytes();
        let offset = offset.min(text.len());
        let mut position = self.checkpoints()[offset / CHECKPOINT_DISTANCE];
        position.advance(&text[offset - offset % CHECKPOINT_DISTANCE..offset]);
        position
    }

    fn checkpoints(&self) -> &[Position] {
        self.checkpoints.get_or_init(|| {
            let chunks = self.content.as_ref().as_bytes().chunks(CHECKPOINT_DISTANCE);
            let later = chunks.scan(self.origin, |position, chunk| {
                position.advance(chunk);
                Some(*position)
            });
            [self.origin].into_iter().chain(later).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_offset_comes_back_from_its_editor_position() {
        let text =
            BOM.to_owned() + &["é😀\r\n", "abc\n", "\r", "x\r\n"].repeat(700).concat() + &"long".repeat(2000);
        let file = SourceFile::new("", &text);
        for (offset, _) in text.char_indices().filter(|&(at, c)| c != '\n' || !text[..at].ends_with('\r')) {
            assert_eq!(file.offset_of(file.editor_position(offset)), offset);
        }
        assert_eq!(file.offset_of(EditorPosition { line: 1, character: 99 }), 14);
        assert_eq!(file.offset_of(EditorPosition { line: usize::MAX, character: 0 }), text.len());
    }

    #[test]
    fn a_long_line_is_clipped_on_both_sides() {
        let message = SourceFile::new("f", "é".repeat(1000)).locate(Diagnostic::at(1000, "here")).to_string();
        let shown = format!("…{}…", "é".repeat(141));
        assert_eq!(message, format!("f:1:501: error: here\n{shown}\n{}^", " ".repeat(72)));
    }
}
