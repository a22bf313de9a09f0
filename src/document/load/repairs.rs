//! From an error to the ways in which its text could be overwritten so that a parser gets past it.

use std::ops::Range;

use crate::syntax::scalar::starts_with_marker;
use crate::text::{Code, Error, Lines};

/// Text of the same length for a range.
pub struct Repair {
    pub range: Range<usize>,
    new: String,
    /// It tries what the author meant, where the others only remove text.
    pub is_guess: bool,
}

impl Repair {
    fn guess(range: Range<usize>, new: String) -> Self {
        Self { range, new, is_guess: true }
    }

    fn blanking(text: &str, range: Range<usize>) -> Self {
        let new = text[range.clone()]
            .bytes()
            .map(|byte| if matches!(byte, b'\n' | b'\r') { char::from(byte) } else { ' ' });
        Self { range, new: new.collect(), is_guess: false }
    }

    pub fn applied(&self, text: &str) -> String {
        [&text[..self.range.start], &self.new, &text[self.range.end..]].concat()
    }
}

/// The gentlest comes first. There is always one, since the last gives up the rest of the document.
pub fn repairs(text: &str, at: usize, error: &Error, is_json: bool) -> Vec<Repair> {
    // An error at the end of the text is about what precedes it.
    let at = if text[at..].trim_ascii().is_empty() {
        text.floor_char_boundary(text[..at].trim_ascii_end().len().saturating_sub(1))
    } else {
        at
    };
    let (line, block) = (text.line_start(at)..text.line_end(at), indented_block(text, at));
    let (content, mut repairs) = (text.after_blanks(line.start), Vec::new());
    if [Code::ALIAS_LIMIT, Code::MEMORY_LIMIT, Code::DEPTH_LIMIT].into_iter().all(|limit| !error.is(limit)) {
        let removal = error.fix().and_then(|fix| fix.edits.iter().next()).filter(|(_, new)| new.is_empty());
        repairs.extend(removal.map(|(range, _)| Repair { is_guess: true, ..Repair::blanking(text, range) }));
        if text[line.start..content].contains('\t') {
            repairs.push(Repair::guess(line.start..content, " ".repeat(content - line.start)));
        }
        if is_json && text[..at].ends_with([' ', '\t']) {
            repairs.push(Repair::guess(at - 1..at, ",".to_owned()));
        }
        let earlier = error.note_offset().filter(|&note| note < line.start && !error.is(Code::DUPLICATE_KEY));
        repairs.extend(
            earlier.into_iter().chain([at]).filter_map(|start| as_key(text, start)).filter(|_| !is_json),
        );
        if let Some(value) = value_start(text, content).filter(|&value| value <= at) {
            repairs.extend([line.end, block.end].map(|end| Repair::blanking(text, value..end)));
        }
        let entry = after_dashes(text, content);
        repairs.extend([entry..line.end, line.clone(), block].map(|range| Repair::blanking(text, range)));
    }
    let rest = later_lines(text, at).take_while(|&start| !starts_with_marker(&text[start..])).last();
    repairs.push(Repair::blanking(text, line.start..text.line_end(rest.unwrap_or(at))));
    repairs.dedup_by(|later, earlier| later.range == earlier.range && later.new == earlier.new);
    repairs
}

fn later_lines(text: &str, at: usize) -> impl Iterator<Item = usize> {
    let next = |&start: &usize| Some(text.next_line_start(start)).filter(|&next| next < text.len());
    std::iter::successors(next(&at), next)
}

/// The line of `at`, with those after it that are indented further than its entry.
pub fn indented_block(text: &str, at: usize) -> Range<usize> {
    let start = text.line_start(at);
    let column = after_dashes(text, text.after_blanks(start)) - start;
    let written = later_lines(text, at).filter(|&line| !text.ends_line(line));
    start
        ..text.line_end(
            written.take_while(|&line| text.after_blanks(line) - line > column).last().unwrap_or(at),
        )
}

fn after_dashes(text: &str, mut at: usize) -> usize {
    while text[at..].starts_with("- ") {
        at = text.after_blanks(at + 1);
    }
    at
}

/// After the key and any anchor of the entry on a line, so that both stay.
fn value_start(text: &str, content: usize) -> Option<usize> {
    let line = &text[content..text.line_end(content)];
    let value = text.after_blanks(content + line.find(": ")? + 1);
    let anchor = line[value - content..]
        .strip_prefix('&')
        .and_then(|rest| rest.find(' '))
        .filter(|&length| length > 0);
    Some(value + anchor.map_or(0, |length| length + 1))
}

/// A word that has a line to itself is a key whose `:` has not been typed yet. Its last letter becomes that.
fn as_key(text: &str, start: usize) -> Option<Repair> {
    let word = text.get(start..text.line_end(text.floor_char_boundary(start)))?.trim_ascii_end();
    let (last, letter) = word.char_indices().last().filter(|&(last, _)| last > 0)?;
    let is_alone =
        after_dashes(text, text.after_blanks(text.line_start(start))) == start && !word.contains(": ");
    is_alone
        .then(|| Repair::guess(start + last..start + word.len(), format!("{:1$}", ":", letter.len_utf8())))
}
