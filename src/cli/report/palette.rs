//! From `--color`, `NO_COLOR` and the stream to whether to colour, and the colours, which are libfyaml's.

use is_terminal::IsTerminal;
use owo_colors::Style;

use crate::cli::options::When;
use crate::emit::{Ink, Palette};
use crate::text::{Highlights, Severity};

/// Whether to colour what is written to `stream`.
pub fn is_wanted(when: When, stream: impl IsTerminal) -> bool {
    match when {
        When::Auto => !anstyle_query::no_color() && stream.is_terminal(),
        when => when == When::On,
    }
}

/// [`is_wanted`] for standard output, where git's pager counts as a terminal.
pub fn is_wanted_in_pager(when: When) -> bool {
    let is_paged = when == When::Auto && std::env::var_os("GIT_PAGER_IN_USE").is_some();
    (is_paged && !anstyle_query::no_color()) || is_wanted(when, std::io::stdout())
}

pub fn output() -> Palette {
    let plain = Style::new();
    Palette(Ink::ALL.map(|ink| {
        start(match ink {
            Ink::Marker => plain.cyan(),
            Ink::Directive | Ink::Quoted => plain.yellow(),
            Ink::Indicator => plain.magenta(),
            Ink::Key => plain.cyan().bold(),
            Ink::Plain => plain.white().bold(),
            Ink::Property => plain.green().bold(),
            Ink::Whitespace => plain.green(),
            Ink::Comment => plain.blue().bold(),
            Ink::SequenceEvent => plain.yellow().bold(),
        })
    }))
}

pub fn highlights(severity: Severity) -> Highlights {
    let bold = Style::new().bold();
    let severity = if severity == Severity::Error { bold.red() } else { bold.yellow() };
    Highlights { place: start(bold), severity: start(severity), reset: bold.suffix_formatter().to_string() }
}

fn start(style: Style) -> String {
    style.prefix_formatter().to_string()
}
