//! The forms that Kubernetes wants of names, labels and keys: a text in, and whether it has the form out.

use crate::text::quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameForm {
    /// RFC 1123's label.
    Label,
    /// RFC 1035's label, which starts with a letter.
    LetterLabel,
    Subdomain,
    PathSegment,
    /// The key of a label or an annotation.
    Qualified,
    LabelValue,
}

/// Whether `text` has letters and digits at both ends, and between them also any of `inner`.
fn is_word(text: &str, inner: &str) -> bool {
    let is_end = |c: char| c.is_ascii_alphanumeric();
    text.starts_with(is_end) && text.ends_with(is_end) && text.chars().all(|c| is_end(c) || inner.contains(c))
}

impl NameForm {
    pub fn fits(self, text: &str) -> bool {
        let is_lower_word = |part: &str| is_word(part, "-") && !part.contains(char::is_uppercase);
        match self {
            Self::Label => text.len() <= 63 && is_lower_word(text),
            Self::LetterLabel => Self::Label.fits(text) && text.starts_with(char::is_alphabetic),
            Self::Subdomain => text.len() <= 253 && text.split('.').all(is_lower_word),
            Self::PathSegment => !matches!(text, "." | "..") && !text.contains(['/', '%']),
            Self::LabelValue => text.is_empty() || (text.len() <= 63 && is_word(text, "-_.")),
            Self::Qualified => {
                let (prefix, name) =
                    text.split_once('/').map_or((None, text), |(prefix, name)| (Some(prefix), name));
                prefix.is_none_or(|prefix| Self::Subdomain.fits(prefix))
                    && !name.is_empty()
                    && Self::LabelValue.fits(name)
            }
        }
    }

    /// For the start of a name, to which the server adds letters.
    pub fn fits_prefix(self, text: &str) -> bool {
        match text.strip_suffix('-').filter(|start| !start.is_empty() && !start.ends_with('.')) {
            _ if self == Self::PathSegment => self.fits(&format!("{text}a")),
            Some(start) => self.fits(&format!("{start}a")),
            None => self.fits(text),
        }
    }

    /// The message for a `text` that is meant as a `what`, and does not fit.
    pub fn message(self, text: &str, what: &str) -> String {
        let wanted = match self {
            Self::Label => "up to 63 lowercase letters, digits and inner `-`",
            Self::LetterLabel => "up to 63 lowercase letters, digits and inner `-`, with a letter first",
            Self::Subdomain => "up to 253 lowercase letters, digits and inner `-` and `.`",
            Self::PathSegment => "no `/` or `%`, and neither `.` nor `..`",
            Self::Qualified => {
                "up to 63 letters, digits and inner `-`, `_` and `.`, after an optional domain and `/`"
            }
            Self::LabelValue => "up to 63 letters, digits and inner `-`, `_` and `.`",
        };
        format!("{} is not a valid {what}; expected {wanted}", quoted(text))
    }
}
