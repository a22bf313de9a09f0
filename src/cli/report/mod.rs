//! Printing errors and warnings on standard error, and keeping the exit status that they add up to.
//!
//! The files beside this one add advice on options, and write the reports for other programs.

mod advice;
mod finding;
mod format;
pub mod github;
mod json;
pub mod palette;
mod progress;
pub mod sarif;

use std::fmt;
use std::io::Write;
use std::process::ExitCode;

pub use advice::{hint_text, with_advice};
pub use finding::Finding;
pub use format::ReportFormat;
pub use progress::FileProgress;

use super::options::When;
use super::os::streams;
use crate::text::{Diagnostic, Error, Highlights, Severity, is_workflow_command, without_passwords};

/// A stream can have the same fault in each of a million documents.
const MOST_WARNINGS: usize = 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Done,
    /// On request: a path matched nothing, or a file would change.
    Signalled,
    /// Under `fy-lint --strict`, there are warnings.
    Warned,
    Failed,
    Misused,
    /// A status that is not ours: one that a jq program asks for, or that a replaced tool has.
    Halted(u8),
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(match status {
            Status::Done => 0,
            Status::Failed => 1,
            Status::Misused | Status::Warned => 2,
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
    /// The caller expects the statuses of diff(1): 1 for a difference, and 2 for trouble.
    pub exits_as_diff: bool,
    warnings: usize,
    pub progress: FileProgress,
    /// If messages are kept for later, each with its severity.
    buffered: Option<Vec<(String, Severity)>>,
}

impl Reporter {
    pub fn buffering(colour: When) -> Self {
        Self { colour, buffered: Some(Vec::new()), ..Self::default() }
    }

    pub fn has_buffered(&self) -> bool {
        self.buffered.as_ref().is_some_and(|messages| !messages.is_empty())
    }

    /// Prints what `other` has held back, and takes its status.
    pub fn absorb(&mut self, other: Self) {
        for (message, severity) in other.buffered.into_iter().flatten() {
            if severity != Severity::Warning || self.admits_warning() {
                self.write(&message);
            }
        }
        self.raise(other.status);
    }

    /// The most serious status wins.
    pub fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    pub fn exit_code(&self) -> ExitCode {
        match self.status {
            Status::Signalled if self.exits_as_diff => ExitCode::from(1),
            Status::Failed if self.exits_as_diff => ExitCode::from(2),
            status => status.into(),
        }
    }

    pub fn has_failed(&self) -> bool {
        self.status >= Status::Failed
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        if self.buffered.is_some() || self.admits_warning() {
            self.print(warning.with_severity(Severity::Warning));
        }
    }

    /// Counts a warning. Returns whether it is to be shown.
    fn admits_warning(&mut self) -> bool {
        self.warnings += 1;
        if self.warnings > MOST_WARNINGS && !std::mem::replace(&mut self.is_quiet, true) {
            self.print(Error::new("further warnings are not shown").with_severity(Severity::Warning));
        }
        !self.is_quiet
    }

    pub fn fail(&mut self, error: anyhow::Error) {
        self.raise(if error.is::<Usage>() { Status::Misused } else { Status::Failed });
        let diagnostic = error.downcast::<Usage>().map(|usage| usage.0).or_else(anyhow::Error::downcast);
        self.print(diagnostic.unwrap_or_else(|other| Error::new(format!("{other:#}"))));
    }

    /// Prints what clap has to say, which quotes the arguments.
    pub fn refuse_arguments(&mut self, misuse: &clap::Error) {
        let (styled, is_coloured) = (misuse.render(), palette::is_wanted(self.colour, std::io::stderr()));
        let text = if is_coloured { styled.ansi().to_string() } else { styled.to_string() };
        for line in without_passwords(&text).split_inclusive('\n') {
            self.write(&format!("{}{line}", if is_workflow_command(line) { "| " } else { "" }));
        }
        self.raise(Status::Misused);
    }

    pub fn print(&mut self, diagnostic: Diagnostic) {
        let (severity, is_coloured) =
            (diagnostic.severity(), palette::is_wanted(self.colour, std::io::stderr()));
        let highlights = if is_coloured { palette::highlights(severity) } else { Highlights::default() };
        let text = with_advice(diagnostic).render(&highlights) + "\n";
        match &mut self.buffered {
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
