//! The colours, which are libfyaml's, and when they are used.

use std::io::IsTerminal;

use owo_colors::Style;

use super::options::When;
use crate::emit::{Ink, Palette};
use crate::error::Highlights;

pub fn is_wanted(when: When, stream: impl IsTerminal) -> bool {
    suits(when, || stream.is_terminal())
}

/// `is_shown` says whether a person sees the text as it is written.
pub fn suits(when: When, is_shown: impl FnOnce() -> bool) -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    when == When::On || (when == When::Auto && !is_refused && is_shown())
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
            Ink::Label => plain.green().bold(),
            Ink::Whitespace => plain.green(),
            Ink::Comment => plain.blue().bold(),
            Ink::SequenceEvent => plain.yellow().bold(),
        })
    }))
}

pub fn highlights(is_error: bool) -> Highlights {
    let bold = Style::new().bold();
    let severity = if is_error { bold.red() } else { bold.yellow() };
    Highlights { place: start(bold), severity: start(severity), reset: bold.suffix_formatter().to_string() }
}

fn start(style: Style) -> String {
    style.prefix_formatter().to_string()
}
