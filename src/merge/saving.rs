//! How a file is saved, apart from what it says. One side may have changed that, and the other the text.

use super::{Three, pick};
use crate::input::BOM;

pub struct Saving {
    has_mark: bool,
    line_break: &'static str,
    ends_line: bool,
}

impl Saving {
    /// The way in which the result is to be saved, and the texts in one form: no byte-order mark, and
    /// `\n` before the first line and after each. A file of mixed line breaks keeps them.
    pub fn level(texts: Three<&str>) -> (Self, Three<String>) {
        let breaks = texts.map(only_line_break);
        let saving = Self {
            has_mark: pick(texts.map(|text| text.starts_with(BOM))) == Some(true),
            line_break: pick(breaks).flatten().or(breaks[1]).or(breaks[2]).unwrap_or("\n"),
            ends_line: pick(texts.map(ends_line)) == Some(true),
        };
        let is_mixed = |at: usize| breaks[at].is_none() && texts[at].contains(['\n', '\r']);
        let has_mixed = (0..3).any(is_mixed);
        let uniform = [0, 1, 2].map(|at| {
            let text = texts[at].strip_prefix(BOM).unwrap_or(texts[at]);
            let own_break = breaks[at].filter(|_| !has_mixed).unwrap_or("\n");
            format!("\n{}{}", text.replace(own_break, "\n"), if ends_line(text) { "" } else { "\n" })
        });
        (Self { line_break: if has_mixed { "\n" } else { saving.line_break }, ..saving }, uniform)
    }

    /// Undoes [`Saving::level`].
    pub fn restore(&self, uniform: &str) -> String {
        let text = uniform.strip_prefix('\n').unwrap_or(uniform);
        let text = text.strip_suffix('\n').filter(|_| !self.ends_line).unwrap_or(text);
        format!("{}{}", if self.has_mark { BOM } else { "" }, text.replace('\n', self.line_break))
    }
}

fn ends_line(text: &str) -> bool {
    text.is_empty() || text.ends_with(['\n', '\r'])
}

/// `None` if the text has no line break, or several kinds.
fn only_line_break(text: &str) -> Option<&'static str> {
    match [text.matches('\r').count(), text.matches('\n').count()] {
        [0, 0] => None,
        [0, _] => Some("\n"),
        [_, 0] => Some("\r"),
        counts => (counts == [text.matches("\r\n").count(); 2]).then_some("\r\n"),
    }
}
