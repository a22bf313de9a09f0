//! From character data, references and CDATA sections to one string. Only XML's own entities are replaced,
//! so a document type can neither name a file to read nor multiply the text.

use std::ops::Range;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::BytesRef;

use crate::text::{Error, Result};

const BLANKS: [char; 4] = [' ', '\t', '\n', '\r'];

/// The text between two tags.
#[derive(Default)]
pub struct TextRun {
    /// Where its first character that is no blank is in the file.
    pub at: Option<usize>,
    text: String,
    /// What is left of `text` without the blanks that only lay out the file.
    content: Option<Range<usize>>,
}

impl TextRun {
    /// Adds character data, which is at `at`. If `is_strict`, each `&` must start a known reference.
    pub fn add_escaped(&mut self, raw: &str, mut at: usize, is_strict: bool) -> Result<()> {
        for (number, piece) in raw.split('&').enumerate() {
            let reference = piece.split_once(';').filter(|_| number > 0);
            match reference.and_then(|(name, rest)| Some((resolved(name)?, rest))) {
                Some((character, rest)) => {
                    self.add_exact(&character, at - 1);
                    self.add_literal(rest, at);
                }
                None if number == 0 => self.add_literal(piece, at),
                None if is_strict => {
                    return Err(Error::at(at - 1, "this `&` starts none of XML's own references"));
                }
                None => {
                    self.add_exact("&", at - 1);
                    self.add_literal(piece, at);
                }
            }
            at += piece.len() + 1;
        }
        Ok(())
    }

    /// Adds text whose blanks are all meant.
    pub fn add_exact(&mut self, text: &str, at: usize) {
        let start = self.content.as_ref().map_or(self.text.len(), |content| content.start);
        self.text += text;
        self.content = Some(start..self.text.len());
        self.at.get_or_insert(at);
    }

    fn add_literal(&mut self, raw: &str, at: usize) {
        let (leading, rest) = raw.split_at(raw.len() - raw.trim_start_matches(BLANKS).len());
        let (content, trailing) = rest.split_at(rest.trim_end_matches(BLANKS).len());
        self.text += &with_line_feeds(leading);
        if !content.is_empty() {
            self.add_exact(&with_line_feeds(content), at + leading.len());
        }
        self.text += &with_line_feeds(trailing);
    }

    pub fn into_string(self, keeps_blanks: bool) -> Option<String> {
        if keeps_blanks && !self.text.is_empty() {
            return Some(self.text);
        }
        self.content.map(|content| self.text[content].to_owned())
    }
}

fn resolved(name: &str) -> Option<String> {
    let character = || BytesRef::new(name).resolve_char_ref().ok()?.map(String::from);
    resolve_xml_entity(name).map(String::from).or_else(character)
}

pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
