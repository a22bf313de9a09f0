//! From a scalar as written to its text. The parser has already checked it.

use std::borrow::Cow;
use std::ops::Range;

use super::json::decode_json5;
use super::scalar::read_escape;
use super::{Flags, Kind, Token};
use crate::text::after_break;
use crate::text::scan::{self, Class, Job, LINE_BREAK, NOT_SPACE, Scanner};

impl<'a> Token<'a> {
    /// The text of a scalar, or the name in an alias.
    #[inline]
    pub fn text(self) -> Cow<'a, str> {
        if self.has(Flags::ENCODED) {
            let mut text = String::new();
            self.decode(&mut text);
            text.into()
        } else {
            self.unquoted().into()
        }
    }

    /// [`Token::text`], if that needs no decoding.
    #[inline]
    pub fn unencoded_text(self) -> Option<&'a str> {
        (!self.has(Flags::ENCODED)).then(|| self.unquoted())
    }

    /// [`Token::text`], decoded into `scratch` when it must be.
    #[inline]
    pub fn text_in<'b>(self, scratch: &'b mut String) -> &'b str
    where
        'a: 'b,
    {
        if !self.has(Flags::ENCODED) {
            return self.unquoted();
        }
        scratch.clear();
        self.decode(scratch);
        scratch
    }

    #[inline]
    fn unquoted(self) -> &'a str {
        let (start, end) = (self.event.start, self.event.end);
        match self.kind() {
            Kind::SingleQuoted | Kind::DoubleQuoted => &self.source[start + 1..end - 1],
            Kind::Alias | Kind::Anchor => &self.source[start + 1..end],
            _ => self.raw(),
        }
    }

    fn decode(self, out: &mut String) {
        match self.kind() {
            _ if self.has(Flags::JSON5) => decode_json5(self.unquoted(), out),
            Kind::Literal | Kind::Folded => scan::with_widest(BlockDecoding(self, out)),
            Kind::SingleQuoted => decode_flow(self.unquoted(), Class::of(b"'\n\r"), out),
            Kind::DoubleQuoted => decode_flow(self.unquoted(), Class::of(b"\\\n\r"), out),
            _ => decode_flow(self.raw(), LINE_BREAK, out),
        }
    }
}

#[inline]
fn decode_flow(mut rest: &str, special: Class, out: &mut String) {
    loop {
        let (run, tail) = rest.split_at(scan::find(rest.as_bytes(), 0, special));
        out.push_str(if tail.starts_with(['\n', '\r']) { run.trim_ascii_end() } else { run });
        rest = match tail.as_bytes() {
            [] => return,
            [b'\'', ..] => {
                out.push('\'');
                tail.get(2..).unwrap_or_default()
            }
            [b'\\', b'\n' | b'\r', ..] => fold(&tail[1..], "", out),
            [b'\\', ..] => {
                let (c, length) = read_escape(tail.as_bytes()).unwrap_or(('\\', 1));
                out.push(c);
                &tail[length..]
            }
            _ => fold(tail, " ", out),
        };
    }
}

/// Replaces the line breaks that start `text`: one by `joint`, more by one newline fewer.
fn fold<'a>(text: &'a str, joint: &str, out: &mut String) -> &'a str {
    let bytes = text.as_bytes();
    let (mut at, mut breaks) = (0, 0);
    while let Some(&byte @ (b'\n' | b'\r')) = bytes.get(at) {
        breaks += usize::from(byte == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
        at = scan::find(bytes, at + 1, Class::of(b" \t").inverted());
    }
    if breaks == 1 {
        out.push_str(joint);
    }
    out.extend(std::iter::repeat_n('\n', breaks - 1));
    &text[at..]
}

/// The lines of a block scalar, without their indentation and their breaks.
#[derive(Clone)]
pub struct BlockLines<'a> {
    source: &'a [u8],
    /// At the break before the next line.
    at: usize,
    end: usize,
    indent: usize,
}

impl<'a> BlockLines<'a> {
    fn new(scalar: Token<'a>) -> Self {
        let Token { source, event } = scalar;
        let at = scan::find(source.as_bytes(), event.start, LINE_BREAK);
        Self { source: source.as_bytes(), at, end: event.end, indent: event.indent as usize }
    }

    /// The lines of a literal scalar with the header `|` or `|-`, if its text starts with no blank.
    /// That text is the lines joined by breaks, and one more break unless the flag says it is stripped.
    #[inline(always)]
    pub fn of_simple_literal(scalar: Token<'a>) -> Option<(Self, bool)> {
        let Token { source, event } = scalar;
        let (is_stripped, body) = match source.as_bytes().get(event.start..event.end)? {
            _ if event.kind != Kind::Literal || scalar.has(Flags::UNTERMINATED) => return None,
            [b'|', b'-', body @ ..] => (true, body),
            [b'|', body @ ..] => (false, body),
            _ => return None,
        };
        let ([b'\n', lines @ ..] | [b'\r', b'\n', lines @ ..]) = body else { return None };
        let indent = event.indent as usize;
        let starts_with_text = scan::find(source.as_bytes(), event.end - lines.len(), NOT_SPACE)
            == event.end - lines.len() + indent
            && *lines.get(indent)? > b' ';
        starts_with_text.then(|| {
            (
                Self { source: source.as_bytes(), at: event.end - body.len(), end: event.end, indent },
                is_stripped,
            )
        })
    }

    /// The span of the next line.
    #[inline(always)]
    pub fn next(&mut self, scanner: impl Scanner) -> Option<Range<usize>> {
        if self.at >= self.end {
            return None;
        }
        let start = after_break(self.source, self.at);
        let far = scanner.find_far(self.source, start, LINE_BREAK);
        self.at = far.map_or_else(|| scan::find(self.source, start, LINE_BREAK), |(at, _)| at).min(self.end);
        Some(self.at.min(start + self.indent)..self.at)
    }
}

struct BlockDecoding<'a>(Token<'a>, &'a mut String);

impl Job for BlockDecoding<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, scanner: impl Scanner) {
        decode_block(scanner, self.0, self.1);
    }
}

#[inline(always)]
fn decode_block(scanner: impl Scanner, scalar: Token<'_>, out: &mut String) {
    // The breaks owed since the last line with text, and whether that line may fold.
    let (mut breaks, mut last_folds) = (0, false);
    let mut lines = BlockLines::new(scalar);
    while let Some(span) = lines.next(scanner) {
        let line = &scalar.source[span];
        if !line.is_empty() {
            let folds = scalar.kind() == Kind::Folded && !line.starts_with([' ', '\t']);
            if folds && last_folds {
                breaks -= 1;
                if breaks == 0 {
                    out.push(' ');
                }
            }
            (0..breaks).for_each(|_| out.push('\n'));
            out.push_str(line);
            (breaks, last_folds) = (0, folds);
        }
        breaks += 1;
    }
    // Without `+`, the span ends with the last line that has text.
    let strips = scalar
        .raw()
        .bytes()
        .skip(1)
        .take_while(|byte| b"-+123456789".contains(byte))
        .any(|byte| byte == b'-');
    if !strips && !scalar.has(Flags::UNTERMINATED) {
        out.extend(std::iter::repeat_n('\n', breaks));
    }
}
