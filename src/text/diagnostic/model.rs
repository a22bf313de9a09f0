//! The one type for a problem: an error, a warning, a schema's violation or a lint finding.
//!
//! Raising one costs only a message and byte offsets. Whoever holds the input later turns those into a
//! file, a line and a column.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use super::code::Code;
use crate::text::edits::TextEdits;

/// The [`Diagnostic`] with which an operation fails.
pub type Error = Diagnostic;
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

/// How serious a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// It explains another diagnostic.
    Note,
    /// The result is right, but may not be what was meant.
    Warning,
    /// A file is not as it should be, and would be changed.
    Check,
    /// There is no result.
    Error,
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Check => "check",
            Self::Error => "error",
        }
    }
}

/// A change to the input that mends a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, in a few words.
    pub title: String,
    /// Their offsets are those of [`Diagnostic::range`].
    pub edits: TextEdits,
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
// It is boxed so that a `Result` stays small in the parsers' loops.
#[derive(Clone)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone)]
struct Details {
    severity: Severity,
    code: Option<Code>,
    file: Option<String>,
    /// `file` and the excerpts are final.
    is_located: bool,
    cause: Annotation,
    note: Option<Annotation>,
    fix: Option<Fix>,
    /// How many bytes at the start of the message are the path of a value.
    path_length: Option<usize>,
    io: Option<Arc<io::Error>>,
}

/// A message about a range of the input.
#[derive(Clone)]
struct Annotation {
    message: String,
    range: Option<Range<usize>>,
    excerpt: Option<Excerpt>,
}

/// A location with the text around it on its line.
#[derive(Clone, Debug)]
pub struct Excerpt {
    pub location: Location,
    pub before: String,
    pub after: String,
}

impl Diagnostic {
    /// Where in the input the problem starts, if it has a place.
    pub fn location(&self) -> Option<Location> {
        self.excerpt().map(|excerpt| excerpt.location)
    }

    /// The bytes of the input, as UTF-8, that it is about. The range is empty where only a point is known.
    pub fn range(&self) -> Option<Range<usize>> {
        self.0.cause.range.clone()
    }

    /// The cause alone, without the place or the quoted line.
    pub fn message(&self) -> &str {
        &self.0.cause.message
    }

    /// How serious it is.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// A lasting name for the kind of problem, such as `duplicate-key`, if that has one.
    pub fn code(&self) -> Option<&'static str> {
        self.0.code.map(|code| code.0)
    }

    /// A change that mends it, if one is known.
    pub fn fix(&self) -> Option<&Fix> {
        self.0.fix.as_ref()
    }

    #[cold]
    pub(crate) fn new(message: impl Into<String>) -> Self {
        let cause = Annotation { message: message.into(), range: None, excerpt: None };
        let (code, file, note, fix, path_length, io) = Default::default();
        Self(Box::new(Details {
            severity: Severity::Error,
            code,
            file,
            is_located: false,
            cause,
            note,
            fix,
            path_length,
            io,
        }))
    }

    #[cold]
    pub(crate) fn at(offset: usize, message: impl Into<String>) -> Self {
        Self::new(message).or_at(offset)
    }

    #[cold]
    pub(crate) fn over(range: Range<usize>, message: impl Into<String>) -> Self {
        let mut diagnostic = Self::new(message);
        diagnostic.0.cause.range = Some(range);
        diagnostic
    }

    #[cold]
    pub(crate) fn io(action: &str, source: io::Error) -> Self {
        let mut error = Self::new(format!("{action}: {source}"));
        error.0.io = Some(source.into());
        error
    }

    pub(crate) fn is(&self, code: Code) -> bool {
        self.0.code == Some(code)
    }

    pub(crate) fn is_located(&self) -> bool {
        self.0.is_located
    }

    pub(crate) fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    pub(crate) fn excerpt(&self) -> Option<&Excerpt> {
        self.0.cause.excerpt.as_ref()
    }

    /// The note, once it has been located.
    pub(crate) fn note(&self) -> Option<(&str, &Excerpt)> {
        self.0.note.as_ref().and_then(|note| Some((&*note.message, note.excerpt.as_ref()?)))
    }

    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(crate) fn data_path(&self) -> Option<&str> {
        self.0.path_length.map(|length| &self.message()[..length])
    }

    #[cfg_attr(not(feature = "validate"), allow(dead_code))]
    pub(crate) fn message_without_path(&self) -> &str {
        &self.message()[self.0.path_length.map_or(0, |length| length + ": ".len())..]
    }

    pub(crate) fn offset(&self) -> Option<usize> {
        self.range().map(|range| range.start)
    }

    /// The last offset that a caret points at.
    pub(crate) fn reach(&self) -> Option<usize> {
        self.offset().max(self.note_offset())
    }

    pub(crate) fn note_offset(&self) -> Option<usize> {
        self.0.note.as_ref().and_then(|note| Some(note.range.as_ref()?.start))
    }

    #[cfg(feature = "cli")]
    pub(crate) fn note_message(&self) -> Option<&str> {
        self.0.note.as_ref().map(|note| &*note.message)
    }

    /// The lines of input that the message shows.
    pub(crate) fn quoted_lines(&self) -> Vec<String> {
        let excerpts = self.note().map(|(_, excerpt)| excerpt).into_iter().chain(self.excerpt());
        excerpts.map(|excerpt| format!("{}{}", excerpt.before, excerpt.after)).collect()
    }

    /// Gives it a place, unless it has one.
    pub(crate) fn or_at(mut self, offset: usize) -> Self {
        self.0.cause.range.get_or_insert(offset..offset);
        self
    }

    /// Marks it as unrelated to the input, so that it never gets a file or a place.
    pub(crate) fn without_place(mut self) -> Self {
        self.0.is_located = true;
        self
    }

    /// The cause alone, to be placed in another text.
    pub(crate) fn detached(&self) -> Self {
        let mut detached = Self::new(self.message());
        (detached.0.severity, detached.0.code) = (self.0.severity, self.0.code);
        detached
    }

    /// Forgets the file and the lines, so that it can be located in another text.
    pub(crate) fn unlocated(mut self) -> Self {
        let details = &mut *self.0;
        (details.is_located, details.file) = (false, None);
        details.note.iter_mut().chain([&mut details.cause]).for_each(|own| own.excerpt = None);
        self
    }

    /// Moves the places into another text.
    pub(crate) fn with_offsets(mut self, translate: impl Fn(usize) -> usize) -> Self {
        let details = &mut *self.0;
        for range in details.note.iter_mut().chain([&mut details.cause]).flat_map(|own| &mut own.range) {
            *range = translate(range.start)..translate(range.end);
        }
        details.fix = None;
        self
    }

    pub(crate) fn reworded(mut self, message: impl Into<String>) -> Self {
        (self.0.cause.message, self.0.path_length) = (message.into(), None);
        self
    }

    /// Adds what would help after the cause.
    pub(crate) fn with_advice(mut self, advice: &str) -> Self {
        self.0.cause.message += &format!("; {advice}");
        self
    }

    /// Adds a second place that explains the first.
    pub(crate) fn with_note(mut self, offset: usize, message: impl Into<String>) -> Self {
        self.0.note =
            Some(Annotation { message: message.into(), range: Some(offset..offset), excerpt: None });
        self
    }

    /// Starts the message with the path of the value that it is about.
    #[cfg_attr(not(feature = "validate"), allow(dead_code))]
    pub(crate) fn with_data_path(mut self, path: &str) -> Self {
        self.0.cause.message = format!("{path}: {}", self.message_without_path());
        self.0.path_length = Some(path.len());
        self
    }

    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(crate) fn with_severity(mut self, severity: Severity) -> Self {
        self.0.severity = severity;
        self
    }

    pub(crate) fn with_code(mut self, code: impl Into<Option<Code>>) -> Self {
        self.0.code = code.into();
        self
    }

    pub(crate) fn with_fix(mut self, title: impl Into<String>, edits: TextEdits) -> Self {
        self.0.fix = Some(Fix { title: title.into(), edits });
        self
    }

    #[cfg(feature = "lint")]
    pub(crate) fn without_fix(mut self) -> Self {
        self.0.fix = None;
        self
    }

    /// Names the file and turns offsets into lines and columns. Only the first call counts.
    pub(crate) fn located(
        mut self,
        file: &str,
        mut excerpt_at: impl FnMut(usize) -> Option<Excerpt>,
    ) -> Self {
        let details = &mut *self.0;
        if !std::mem::replace(&mut details.is_located, true) {
            details.file = Some(file.to_owned());
            for annotation in details.note.iter_mut().chain([&mut details.cause]) {
                annotation.excerpt = annotation.range.as_ref().and_then(|range| excerpt_at(range.start));
            }
        }
        self
    }
}

impl std::error::Error for Diagnostic {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.io.as_deref().map(|source| source as _)
    }
}
