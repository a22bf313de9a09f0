//! From the problems of one file to their text in one of yamllint's formats.

use clap::ValueEnum;
use owo_colors::Style;

use crate::cli::options::When;
use crate::cli::report::{github, palette};
use crate::lint::SYNTAX;
use crate::text::{Diagnostic, Location, Severity, inert, printable_name, without_passwords};

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum ListingFormat {
    Parsable,
    Standard,
    Colored,
    Github,
    #[default]
    Auto,
}

impl ListingFormat {
    /// Turns `Auto` into the format that suits standard output.
    pub fn resolved(self) -> Self {
        let is_workflow =
            || ["GITHUB_ACTIONS", "GITHUB_WORKFLOW"].iter().all(|name| std::env::var_os(name).is_some());
        match self {
            Self::Auto if is_workflow() => Self::Github,
            Self::Auto if palette::is_wanted(When::Auto, std::io::stdout()) => Self::Colored,
            Self::Auto => Self::Standard,
            chosen => chosen,
        }
    }

    /// What stands before and after the lines of a file that has problems.
    pub fn frame(self, file: &str) -> (String, &'static str) {
        match self {
            Self::Parsable => (String::new(), ""),
            Self::Github => (format!("::group::{}\n", inert(file)), "::endgroup::\n\n"),
            _ => (format!("{}\n", self.style(Style::new().underline()).style(printable_name(file))), "\n"),
        }
    }

    /// `file` is printable.
    pub fn line(self, file: &str, Location { line, column }: Location, problem: &Diagnostic) -> String {
        let (level, rule, message) = (
            problem.severity().name(),
            problem.code().unwrap_or_default(),
            inert(&without_passwords(problem.message())),
        );
        let is_syntax = problem.is(SYNTAX);
        let message = if is_syntax { format!("syntax error: {message} ({rule})") } else { message };
        match self {
            Self::Parsable if is_syntax => format!("{file}:{line}:{column}: [{level}] {message}\n"),
            Self::Parsable => format!("{file}:{line}:{column}: [{level}] {message} ({rule})\n"),
            Self::Github => {
                let rule = if is_syntax { String::new() } else { format!("[{rule}] ") };
                github::annotation(level, file, line, column, &format!("{line}:{column} {rule}{message}"))
                    + "\n"
            }
            _ => {
                let (place, dim) = (format!("{line}:{column}"), self.style(Style::new().dimmed()));
                let colour = self.style(if problem.severity() == Severity::Error {
                    Style::new().red()
                } else {
                    Style::new().yellow()
                });
                let rule =
                    if is_syntax { String::new() } else { format!("  {}", dim.style(format!("({rule})"))) };
                let gap = |text: &str, width: usize| " ".repeat(width.saturating_sub(text.len()));
                format!(
                    "  {}{}{}{}{message}{rule}\n",
                    dim.style(&place),
                    gap(&place, 10),
                    colour.style(level),
                    gap(level, 9)
                )
            }
        }
    }

    fn style(self, colours: Style) -> Style {
        if self == Self::Colored { colours } else { Style::new() }
    }
}
