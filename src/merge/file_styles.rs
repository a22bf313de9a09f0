//! From three texts to one file style for the result: its byte-order mark and line breaks. One side may have
//! changed those, and the other the text.

use super::{Three, pick};
use crate::text::FileStyle;

pub struct MergedStyle {
    style: FileStyle,
    ends_line: bool,
}

impl MergedStyle {
    /// The style of the result, and the texts in one form: no byte-order mark, and `\n` before the first
    /// line and after each. If a version has mixed line breaks, all keep theirs.
    pub fn normalize(texts: Three<&str>) -> (Self, Three<String>) {
        let mut styles = texts.map(FileStyle::of_text);
        if texts.into_iter().any(has_mixed_line_breaks) {
            styles.iter_mut().for_each(|style| style.line_break = None);
        }
        let breaks = styles.map(|style| style.line_break);
        let style = FileStyle {
            has_byte_order_mark: pick(styles.map(|style| style.has_byte_order_mark)) == Some(true),
            line_break: pick(breaks).flatten().or(breaks[1]).or(breaks[2]),
            ..styles[0]
        };
        let uniform = [0, 1, 2].map(|at| {
            format!("\n{}{}", styles[at].normalize(texts[at]), if ends_line(texts[at]) { "" } else { "\n" })
        });
        (Self { style, ends_line: pick(texts.map(ends_line)) == Some(true) }, uniform)
    }

    /// Undoes [`MergedStyle::normalize`].
    pub fn restore(&self, uniform: &str) -> String {
        let text = uniform.strip_prefix('\n').unwrap_or(uniform);
        self.style.restore(text.strip_suffix('\n').filter(|_| !self.ends_line).unwrap_or(text))
    }
}

fn ends_line(text: &str) -> bool {
    text.is_empty() || text.ends_with(['\n', '\r'])
}

fn has_mixed_line_breaks(text: &str) -> bool {
    let counts = [text.matches('\r').count(), text.matches('\n').count()];
    !counts.contains(&0) && counts != [text.matches("\r\n").count(); 2]
}
