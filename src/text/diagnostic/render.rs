//! From a located diagnostic to its text for people: the place, the cause, the line and a caret.

use std::fmt::{self, Display};

use unicode_width::UnicodeWidthStr;

use super::model::{Diagnostic, Excerpt, Severity};
use super::quoting::{inert, is_workflow_command, printable_name, without_passwords};

/// The escape sequences that colour a message.
#[derive(Default)]
pub struct Highlights {
    pub place: String,
    pub severity: String,
    pub reset: String,
}

impl Diagnostic {
    pub(crate) fn render(&self, colours: &Highlights) -> String {
        let mut text = self.paragraph(self.severity(), self.message(), self.excerpt(), colours);
        if let Some((note, excerpt)) = self.note() {
            text += "\n";
            text += &self.paragraph(Severity::Note, note, Some(excerpt), colours);
        }
        text
    }

    fn paragraph(
        &self,
        severity: Severity,
        message: &str,
        excerpt: Option<&Excerpt>,
        colours: &Highlights,
    ) -> String {
        let Highlights { place, severity: tint, reset } = colours;
        let line = excerpt.map(|Excerpt { location, .. }| format!("{}:{}:", location.line, location.column));
        let file = self
            .file()
            .map(|file| format!("{place}{}:{}{reset} ", printable_name(file), line.unwrap_or_default()));
        let mut text = format!(
            "{}{tint}{}:{reset} {}",
            file.unwrap_or_default(),
            severity.name(),
            inert(&without_passwords(message))
        );
        if let Some(excerpt) = excerpt {
            let line = inert(&format!("{}{}", excerpt.before, excerpt.after));
            let margin = if is_workflow_command(&line) { "| " } else { "" };
            let indentation = " ".repeat(margin.len() + inert(&excerpt.before).width());
            text += &format!("\n{margin}{line}\n{indentation}{tint}^{reset}");
        }
        text
    }

    /// The place and the cause, for use inside another message.
    #[cfg_attr(not(any(feature = "jq", feature = "validate")), allow(dead_code))]
    pub(crate) fn on_one_line(&self) -> String {
        let line = self.location().map(|at| format!(":{}:{}", at.line, at.column)).unwrap_or_default();
        let place = self.file().map(|file| format!("{file}{line}: ")).unwrap_or_default();
        format!("{place}{}", self.message())
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(&Highlights::default()))
    }
}

// `main` and `unwrap` print errors with `Debug`, and the readable form serves best there too.
impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
