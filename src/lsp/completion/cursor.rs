//! From a text and an offset to the word that is being typed there, and to texts in which a finished one takes its place.
//!
//! The parser then tells what the word is: a key or a value, of which mapping, in brackets or not.

use std::ops::Range;

use crate::text::{BOM, Lines};

/// A scalar that stands for the word. It is quoted, so that it is one in JSON too, and never part of another.
pub const PLACEHOLDER: &str = "\"\u{e000}\"";

pub struct TypingCursor<'t> {
    text: &'t str,
    /// With its quotes, and with what of it follows the cursor.
    pub word: Range<usize>,
    /// Only indentation and dashes precede it on its line.
    starts_entry: bool,
    /// What would close the brackets that its line has opened before it.
    closers: String,
}

/// A text with the placeholder at `at`.
pub struct Trial {
    pub text: String,
    pub at: usize,
    /// It fits only as a new item, so what is inserted needs a `- `.
    pub needs_dash: bool,
}

impl<'t> TypingCursor<'t> {
    /// `None` in a comment.
    pub fn new(text: &'t str, at: usize) -> Option<Self> {
        let mut start = text
            .after_blanks(text.line_start(at).max(text.len() - text.trim_start_matches(BOM).len()).min(at))
            .min(at);
        while text[start..at].starts_with("- ") {
            start = text.after_blanks(start + 1).min(at);
        }
        let (entry, mut closers, mut quote) = (start, String::new(), None);
        for (offset, c) in text[entry..at].char_indices().map(|(offset, c)| (entry + offset, c)) {
            let (is_first, follows_quote) = (offset == start, text[..offset].ends_with('"'));
            let is_separator = match c {
                _ if quote.is_some() => {
                    quote = quote.filter(|&quote| quote != c || text[..offset].ends_with('\\'));
                    false
                }
                '"' | '\'' if is_first => quote.replace(c).is_some(),
                '#' if is_first || text[..offset].ends_with([' ', '\t']) => return None,
                '[' | '{' if is_first => {
                    closers.insert(0, if c == '[' { ']' } else { '}' });
                    true
                }
                ']' | '}' if !closers.is_empty() => closers.drain(..1).count() > 0,
                ',' => !closers.is_empty() || follows_quote,
                ':' => follows_quote || text[offset + 1..at].starts_with([' ', '\t']),
                // An anchor or a tag precedes the word.
                ' ' | '\t' => is_first || text[start..].starts_with(['&', '!']),
                _ => false,
            };
            start = if is_separator { offset + 1 } else { start };
        }
        let rest = &text[at..text.line_end(at)];
        let length = match quote {
            Some(quote) => rest.find(quote).map_or(0, |end| end + 1),
            None => rest.find([' ', '\t', ':', ',', ']', '}']).unwrap_or(rest.len()),
        };
        Some(Self { text, word: start..at + length, starts_entry: start == entry, closers })
    }

    pub fn has_colon(&self) -> bool {
        self.text[self.text.after_blanks(self.word.end)..].starts_with(':')
    }

    /// The likeliest comes first.
    pub fn trials(&self) -> impl Iterator<Item = Trial> {
        let (end, line_end) = (self.word.end, self.text.line_end(self.word.end));
        let forms: Vec<(&str, String, usize)> = match (self.starts_entry, self.has_colon()) {
            (_, true) => vec![("", String::new(), end)],
            (true, _) => [("", ": 0"), ("- ", ": 0"), ("", ": 0,"), ("", ""), ("", ",")]
                .map(|(dash, after)| (dash, after.to_owned(), line_end))
                .into(),
            _ => vec![
                ("", String::new(), end),
                ("", ": 0".to_owned(), end),
                ("", self.closers.clone(), line_end),
            ],
        };
        forms.into_iter().map(move |(dash, after, resume)| Trial {
            text: [&self.text[..self.word.start], dash, PLACEHOLDER, &after, &self.text[resume..]].concat(),
            at: self.word.start + dash.len(),
            needs_dash: !dash.is_empty(),
        })
    }
}
