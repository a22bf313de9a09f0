//! From a text to whether a template in it forbids formatting.
//!
//! One that starts a line counts columns, as `{{ toYaml .x | nindent 6 }}` does, so no line around it may move.

use crate::document::Stream;
use crate::syntax::{Dialect, Kind, Lexer};
use crate::text::{Input, Lines};

pub const TEMPLATE_OPENING: &str = "{{";

/// Whether a `{{` outside any scalar starts a line, or indents its own result. The text need not be valid YAML, as most templates are not.
pub fn has_template_line(text: &str, dialect: Dialect) -> bool {
    let openings = memchr::memmem::find_iter(text.as_bytes(), TEMPLATE_OPENING);
    let mut suspects =
        openings.filter(|&at| text.starts_line(at) || sets_indentation(&text[at..])).peekable();
    let mut previous_end = 0;
    let mut stream = Stream::new(Input::from_text("", text), dialect);
    while suspects.peek().is_some() {
        let event = match stream.next_event(&mut || Ok(())) {
            Ok(Some(event)) => event,
            Ok(None) => return false,
            // An error that no template has caused is reported as usual.
            Err(error) => return error.quoted_lines().iter().any(|line| line.contains(TEMPLATE_OPENING)),
        };
        while let Some(at) = suspects.next_if(|&at| at < stream.input().origin() + event.end) {
            // YAML takes a template under `key: value` for more of that value, which Helm's `{{-` never is.
            let is_text =
                event.kind.is_scalar() && !(event.kind == Kind::Plain && text[at..].starts_with("{{-"));
            let is_in_gap = at < stream.input().origin() + event.start;
            let before = text.line_start(at).max(previous_end.min(at))..at;
            let is_in_comment = is_in_gap && Lexer { text, is_json: false }.last_comment(before).is_some();
            if !is_text && !is_in_comment {
                return true;
            }
        }
        if event.kind.is_scalar() {
            previous_end = stream.input().origin() + event.end;
        }
    }
    false
}

/// Whether the template that starts `text` calls Helm's `indent` or `nindent`, or Jinja's `indent`.
fn sets_indentation(text: &str) -> bool {
    let code = text[TEMPLATE_OPENING.len()..].split(['{', '}', '\n']).next().unwrap_or_default();
    code.split('|')
        .skip(1)
        .any(|filter| matches!(filter.trim_start().split([' ', '(']).next(), Some("indent" | "nindent")))
}
