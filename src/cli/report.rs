//! Printing errors and warnings on standard error, and keeping the exit status that they add up to.

use std::fmt;
use std::io::Write;
use std::process::ExitCode;

use super::files::streams;
use super::options::When;
use super::palette;
use super::progress::Progress;
use crate::error::{Error, Highlights};

/// A stream can have the same fault in each of a million documents.
const MOST_WARNINGS: usize = 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Done,
    /// On request: a path matched nothing, or a file would change.
    Signalled,
    Failed,
    Misused,
    /// A jq program has asked for this status.
    Halted(u8),
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(match status {
            Status::Done => 0,
            Status::Failed => 1,
            Status::Misused => 2,
            Status::Signalled => 3,
            Status::Halted(status) => status,
        })
    }
}

/// A fault of the command line rather than of the input.
#[derive(Debug)]
pub struct Usage(pub Error);

impl fmt::Display for Usage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Usage {}

pub fn usage(message: impl Into<String>) -> anyhow::Error {
    Usage(Error::new(message)).into()
}

#[derive(Default)]
pub struct Reporter {
    pub is_quiet: bool,
    pub colour: When,
    pub status: Status,
    warnings: usize,
    pub progress: Progress,
    /// If messages are kept for later, each with its severity.
    held_back: Option<Vec<(String, &'static str)>>,
}

impl Reporter {
    pub fn holding_back(colour: When) -> Self {
        Self { colour, held_back: Some(Vec::new()), ..Self::default() }
    }

    pub fn has_held_back(&self) -> bool {
        self.held_back.as_ref().is_some_and(|messages| !messages.is_empty())
    }

    /// Prints what `other` has held back, and takes its status.
    pub fn absorb(&mut self, other: Self) {
        for (message, severity) in other.held_back.into_iter().flatten() {
            if severity != "warning" || self.admits_warning() {
                self.write(&message);
            }
        }
        self.raise(other.status);
    }

    /// The most serious status wins.
    pub fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    pub fn has_failed(&self) -> bool {
        self.status >= Status::Failed
    }

    pub fn warn(&mut self, warning: &Error) {
        if self.held_back.is_some() || self.admits_warning() {
            self.print(warning, "warning");
        }
    }

    /// Counts a warning. Returns whether it is to be shown.
    fn admits_warning(&mut self) -> bool {
        self.warnings += 1;
        if self.warnings > MOST_WARNINGS && !std::mem::replace(&mut self.is_quiet, true) {
            self.print(&Error::new("further warnings are not shown"), "warning");
        }
        !self.is_quiet
    }

    pub fn fail(&mut self, error: &anyhow::Error) {
        match (error.downcast_ref::<Usage>(), error.downcast_ref::<Error>()) {
            (Some(Usage(error)), _) | (_, Some(error)) => self.print(error, "error"),
            _ => self.print(&Error::new(format!("{error:#}")), "error"),
        }
        self.raise(if error.is::<Usage>() { Status::Misused } else { Status::Failed });
    }

    pub fn print(&mut self, error: &Error, severity: &'static str) {
        let is_coloured = palette::is_wanted(self.colour, std::io::stderr());
        let highlights =
            if is_coloured { palette::highlights(severity == "error") } else { Highlights::default() };
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = error.render(&mut text, severity, &highlights);
        text.push('\n');
        match &mut self.held_back {
            Some(messages) => messages.push((text, severity)),
            None => self.write(&text),
        }
    }

    /// Prints a line that is neither an error nor a warning.
    pub fn inform(&mut self, line: &str) {
        if !self.is_quiet {
            self.write(&format!("{line}\n"));
        }
    }

    fn write(&mut self, text: &str) {
        self.progress.erase();
        // With standard error gone, there is nowhere left to report that.
        let _ = streams::standard_error().and_then(|mut stream| stream.write_all(text.as_bytes()));
    }
}
