//! The comments that belong to an entry, and go where it goes.

use std::ops::Range;

use crate::input::Lines;

fn is_comment(text: &str, at: usize) -> bool {
    text[at..].starts_with('#')
}

/// The start of the line before the one that starts at `line`.
fn previous_line(text: &str, line: usize) -> Option<usize> {
    text.before_break(line).map(|end| text.line_start(end))
}

/// The start of the comment lines right above an entry that starts its line at `start`. Those that
/// are indented further belong to the entry before, and a header line stays where it is.
pub fn start_with_comments(text: &str, start: usize) -> usize {
    let (column, own_line) = (text.column(start), text.line_start(start));
    let is_about_entry = |&line: &usize| {
        let content = text.after_blanks(line);
        let is_header = || crate::document::is_header_line(&text[content..text.line_end(content)]);
        is_comment(text, content) && content - line <= column && !is_header()
    };
    std::iter::successors(previous_line(text, own_line), |&line| previous_line(text, line))
        .take_while(is_about_entry)
        .last()
        .unwrap_or(own_line)
}

/// [`start_with_comments`] for JSON, where a comment may have several lines.
pub fn start_with_json_comments(text: &str, start: usize) -> usize {
    let mut start = text.line_start(start);
    while let Some(line) = previous_line(text, start) {
        let content = text[line..start].trim_ascii();
        start = match text[..start].rfind("/*").filter(|_| content.ends_with("*/")) {
            _ if content.starts_with("//") => line,
            Some(opening) if text.starts_line(opening) => text.line_start(opening),
            _ => break,
        };
    }
    start
}

/// The start of the first comment line after the last content before the line of `start`.
pub fn start_with_all_comments(text: &str, start: usize) -> usize {
    let lines =
        std::iter::successors(previous_line(text, text.line_start(start)), |&line| previous_line(text, line));
    let gap = lines.take_while(|&line| text.ends_line(line));
    gap.filter(|&line| is_comment(text, text.after_blanks(line))).last().unwrap_or(text.line_start(start))
}

/// The end of the line of `end`, or of the last comment line after it that is indented at least to `column`.
pub fn end_with_comments(text: &str, end: usize, column: usize) -> usize {
    let (mut end, mut line) = (text.line_end(end), text.next_line_start(end));
    while line < text.len() && text.ends_line(line) {
        let content = text.after_blanks(line);
        if is_comment(text, content) {
            if content - line < column {
                break;
            }
            end = text.line_end(content);
        }
        line = text.next_line_start(content);
    }
    end
}

/// The comment at the end of a line, with the blanks from `at` to it.
pub fn trailing_comment(text: &str, at: usize) -> Range<usize> {
    if is_comment(text, text.after_blanks(at)) { at..text.line_end(at) } else { at..at }
}
