//! The one error type, which serves for warnings too.
//!
//! Raising an error costs only a message and a byte offset. Whoever holds the input later turns that
//! into a file, a line and a column, and the error then displays with the line and a caret.

use std::fmt::{self, Display};
use std::io;

use unicode_width::UnicodeWidthStr;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A place in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Location {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
}

/// Bad input, a value of the wrong type, a refused edit or failed I/O.
///
/// It displays as the command-line tool's messages do.
///
/// ```
/// let error = fy_tool::Document::parse("a: 1\nb: [").unwrap_err();
/// assert_eq!(error.location().map(|at| (at.line, at.column)), Some((2, 4)));
/// assert!(error.to_string().starts_with("input:2:4: error: this `[` is never closed\nb: [\n   ^"));
/// ```
pub struct Error(Box<Details>);

struct Details {
    file: Option<String>,
    /// `file` and the excerpts are final.
    is_settled: bool,
    cause: Remark,
    note: Option<Remark>,
    io: Option<io::Error>,
}

struct Remark {
    message: String,
    /// Raising an error costs only this offset into the stream; `excerpt` is filled in later.
    offset: Option<usize>,
    excerpt: Option<Excerpt>,
}

/// A location with the text around it on its line.
#[derive(Clone, Debug)]
pub struct Excerpt {
    pub location: Location,
    pub before: String,
    pub after: String,
}

/// The escape sequences that colour a message.
#[derive(Default)]
pub struct Highlights {
    pub place: String,
    pub severity: String,
    pub reset: String,
}

impl Error {
    /// Where in the input the fault is, if it has a place.
    pub fn location(&self) -> Option<Location> {
        self.0.cause.excerpt.as_ref().map(|excerpt| excerpt.location)
    }

    /// The cause alone, without the place or the quoted line.
    pub fn message(&self) -> &str {
        &self.0.cause.message
    }

    #[cold]
    pub(crate) fn new(message: impl Into<String>) -> Self {
        let cause = Remark { message: message.into(), offset: None, excerpt: None };
        Self(Box::new(Details { file: None, is_settled: false, cause, note: None, io: None }))
    }

    #[cold]
    pub(crate) fn at(offset: usize, message: impl Into<String>) -> Self {
        Self::new(message).or_at(offset)
    }

    #[cold]
    pub(crate) fn io(action: &str, source: io::Error) -> Self {
        let mut error = Self::new(format!("{action}: {source}"));
        error.0.io = Some(source);
        error
    }

    pub(crate) fn is_located(&self) -> bool {
        self.0.is_settled
    }

    pub(crate) fn offset(&self) -> Option<usize> {
        self.0.cause.offset
    }

    /// The last offset that the message points at.
    pub(crate) fn reach(&self) -> Option<usize> {
        self.0.cause.offset.max(self.0.note.as_ref().and_then(|note| note.offset))
    }

    /// Gives the error a place, unless it has one.
    pub(crate) fn or_at(mut self, offset: usize) -> Self {
        self.0.cause.offset.get_or_insert(offset);
        self
    }

    /// Marks an error as not about the input, so that it never gets a file or a place.
    pub(crate) fn without_place(mut self) -> Self {
        self.0.is_settled = true;
        self
    }

    /// Moves the places into another text.
    pub(crate) fn with_offsets(mut self, translate: impl Fn(usize) -> usize) -> Self {
        let details = &mut *self.0;
        for remark in details.note.iter_mut().chain([&mut details.cause]) {
            remark.offset = remark.offset.map(&translate);
        }
        self
    }

    pub(crate) fn reworded(mut self, message: impl Into<String>) -> Self {
        self.0.cause.message = message.into();
        self
    }

    /// Adds what would help after the cause.
    pub(crate) fn with_advice(mut self, advice: &str) -> Self {
        self.0.cause.message += &format!("; {advice}");
        self
    }

    /// Adds a second place that explains the first.
    pub(crate) fn with_note(mut self, offset: usize, message: impl Into<String>) -> Self {
        self.0.note = Some(Remark { message: message.into(), offset: Some(offset), excerpt: None });
        self
    }

    /// Names the file and turns offsets into lines and columns. Only the first call counts.
    pub(crate) fn located(
        mut self,
        file: &str,
        mut excerpt_at: impl FnMut(usize) -> Option<Excerpt>,
    ) -> Self {
        let details = &mut *self.0;
        if !std::mem::replace(&mut details.is_settled, true) {
            details.file = Some(file.to_owned());
            for remark in details.note.iter_mut().chain([&mut details.cause]) {
                remark.excerpt = remark.offset.and_then(&mut excerpt_at);
            }
        }
        self
    }

    /// The place and the cause, for use inside another message.
    pub(crate) fn on_one_line(&self) -> String {
        let line = self.location().map(|at| format!(":{}:{}", at.line, at.column)).unwrap_or_default();
        let place = self.0.file.as_ref().map(|file| format!("{file}{line}: ")).unwrap_or_default();
        format!("{place}{}", self.message())
    }

    /// The lines of input that the message shows.
    pub(crate) fn quoted_lines(&self) -> Vec<String> {
        let excerpts = self.0.note.iter().chain([&self.0.cause]).filter_map(|remark| remark.excerpt.as_ref());
        excerpts.map(|excerpt| format!("{}{}", excerpt.before, excerpt.after)).collect()
    }

    pub(crate) fn render(
        &self,
        out: &mut dyn fmt::Write,
        severity: &str,
        colours: &Highlights,
    ) -> fmt::Result {
        let file = self.0.file.as_deref();
        self.0.cause.render(out, file, severity, colours)?;
        if let Some(note) = self.0.note.as_ref().filter(|note| note.excerpt.is_some()) {
            out.write_char('\n')?;
            note.render(out, file, "note", colours)?;
        }
        Ok(())
    }
}

impl Remark {
    fn render(
        &self,
        out: &mut dyn fmt::Write,
        file: Option<&str>,
        severity: &str,
        colours: &Highlights,
    ) -> fmt::Result {
        let Highlights { place, severity: tint, reset } = colours;
        if let Some(file) = file {
            write!(out, "{place}{}:", printable(file))?;
            if let Some(Excerpt { location, .. }) = &self.excerpt {
                write!(out, "{}:{}:", location.line, location.column)?;
            }
            write!(out, "{reset} ")?;
        }
        write!(out, "{tint}{severity}:{reset} {}", printable(&self.message))?;
        if let Some(excerpt) = &self.excerpt {
            let (before, after) = (printable(&excerpt.before), printable(&excerpt.after));
            write!(out, "\n{before}{after}\n{}{tint}^{reset}", " ".repeat(before.width()))?;
        }
        Ok(())
    }
}

/// Spells out the characters with which a file could steer the terminal or reorder the line.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        let is_invisible = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}');
        if c.is_control() || is_invisible {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// Text from the input in backticks, cut short so that it cannot flood a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("`{}…`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.render(f, "error", &Highlights::default())
    }
}

// `main` and `unwrap` print errors with `Debug`, and the readable form serves best there too.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.io.as_ref().map(|source| source as _)
    }
}
