//! From a scalar's text and style to as many lines of output as it takes.
//!
//! As in libfyaml, a line folds at the first space past the width, and a continued line is
//! measured without its indentation.

use super::{AFTER_EMPTY_LITERAL, YamlPosition, YamlWriter};
use crate::document::Props;
use crate::emit::Ink;
use crate::emit::escaping::MAY_NEED_ESCAPE;
use crate::syntax::scalar::{escaped_width, starts_with_marker_or_bom};
use crate::syntax::{Kind, Token};
use crate::text::Lines;
use crate::text::scan::{self, Class};

const TAB_STOP: usize = 8;

/// Where `line`, which starts at `column`, first folds: at a lone blank past `width`.
fn fold_point(line: &str, mut column: usize, width: usize, kind: Kind) -> Option<usize> {
    let bytes = line.as_bytes();
    let is_quoted = kind == Kind::DoubleQuoted;
    if !is_quoted && column + bytes.len() <= width {
        return None;
    }
    // Up to the first byte that is not one column wide, there is nothing to count.
    let room = (width + 1).saturating_sub(column).min(bytes.len());
    let irregular =
        scan::find(&bytes[..bytes.len().min(room + 31)], 0, Class::of(b"\"\\").or_controls().or_from(0x7f));
    let mut at = irregular.min(room);
    column += at;
    let mut characters = line[at..].chars();
    while column <= width {
        let c = characters.next()?;
        at += c.len_utf8();
        column += match c {
            _ if is_quoted => escaped_width(c),
            '\t' => TAB_STOP - column % TAB_STOP,
            _ => 1,
        };
    }
    let is_blank =
        |at: usize| bytes.get(at).is_some_and(|&byte| byte == b' ' || (byte == b'\t' && !is_quoted));
    loop {
        at = scan::find(bytes, at, Class::of(b" "));
        let follows_blank = kind != Kind::Folded && at > 0 && is_blank(at - 1);
        let ends_folded_line = kind == Kind::Folded && at + 1 == bytes.len();
        if at == bytes.len() || !(follows_blank || is_blank(at + 1) || ends_folded_line) {
            return (at < bytes.len()).then_some(at);
        }
        at += 1;
    }
}

/// libfyaml adds `-` to an empty block scalar, unless it was written without and before an empty line.
fn clips_empty_lines(scalar: Token<'_>) -> bool {
    let rest = &scalar.source[scalar.event.end..];
    let next_line = &rest[rest.next_line_start(0)..];
    !scalar.raw().contains('-')
        && rest.line_end(0) < rest.len()
        && next_line[..next_line.line_end(0)].trim_ascii().is_empty()
}

#[inline]
fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let end = (start <= text.len()).then(|| scan::find(text.as_bytes(), start, Class::of(b"\n")))?;
        Some(&text[std::mem::replace(&mut start, end + 1)..end])
    })
}

impl<const RICH: bool> YamlWriter<'_, '_, RICH> {
    /// At the top level lines continue in column 0, unless one might then be a document marker.
    fn continuation_indent(&self, text: &str) -> usize {
        let has_marker =
            || text.match_indices([' ', '\n']).any(|(at, _)| starts_with_marker_or_bom(&text[at + 1..]));
        match self.inner_indent() {
            0 if has_marker() => self.canvas.style.indent,
            indent => indent,
        }
    }

    /// Starts the line for `text`. libfyaml indents even an empty one.
    #[inline]
    fn text_line(&mut self, indent: usize, text: &str) {
        self.canvas.new_line(if text.is_empty() && self.canvas.style.is_tidy { 0 } else { indent });
    }

    fn folded_line(&mut self, mut line: &str, mut column: usize, indent: usize, kind: Kind, ink: Ink) {
        let width = self.canvas.style.width;
        loop {
            let cut = fold_point(line, column, width, kind);
            let part = &line[..cut.unwrap_or(line.len())];
            if kind == Kind::DoubleQuoted {
                self.canvas.put_escaped(ink, part, false);
            } else {
                self.canvas.put(ink, part);
            }
            let Some(cut) = cut else { return };
            self.canvas.new_line(indent);
            (line, column) = (&line[cut + 1..], 0);
        }
    }

    /// Writes the lines of a plain or single-quoted text, where a break takes an empty line.
    fn spaced_lines(&mut self, text: &str, mut write: impl FnMut(&mut Self, &str, usize, bool)) {
        let indent = self.continuation_indent(text);
        let mut follows_text = true;
        let mut lines = lines(text).enumerate().peekable();
        while let Some((number, line)) = lines.next() {
            if number > 0 {
                if follows_text {
                    self.text_line(indent, "");
                }
                // The closing quote may follow an empty last line.
                self.text_line(indent, if lines.peek().is_none() { "'" } else { line });
                follows_text = !line.is_empty();
            }
            write(self, line, indent, number == 0);
        }
    }

    pub(super) fn plain(&mut self, text: &str, ink: Ink) {
        let fits = self.canvas.out.column_bound() + text.len() <= self.canvas.style.width;
        if !self.may_break_lines() || (fits && !text.contains('\n')) {
            return self.canvas.put(ink, text);
        }
        self.spaced_lines(text, |writer, line, indent, is_first| {
            let column = if is_first { writer.canvas.out.column() } else { 0 };
            writer.folded_line(line, column, indent, Kind::Plain, ink);
        });
    }

    pub(super) fn single_quoted(&mut self, text: &str, ink: Ink) {
        self.canvas.put(ink, "'");
        self.spaced_lines(text, |writer, line, _, _| writer.canvas.put(ink, &line.replace('\'', "''")));
        self.canvas.put(ink, "'");
    }

    pub(super) fn double_quoted(&mut self, text: &str, ink: Ink) {
        self.canvas.put(ink, "\"");
        let fits = self.canvas.out.column_bound() + text.len() <= self.canvas.style.width;
        if !self.may_break_lines()
            || (fits && !scan::any_between(text.as_bytes(), 0, text.len(), MAY_NEED_ESCAPE))
        {
            self.canvas.put_escaped(ink, text, false);
        } else {
            let (column, indent) = (self.canvas.out.column(), self.continuation_indent(text));
            self.folded_line(text, column, indent, Kind::DoubleQuoted, ink);
        }
        self.canvas.put(ink, "\"");
    }

    pub(super) fn block_scalar(&mut self, token: Token<'_>, text: &str, kind: Kind, props: &Props<'_>) {
        let step = self.canvas.style.indent;
        let states_indent = text.trim_start_matches('\n').starts_with([' ', '\t']);
        let step = if states_indent { step.min(9) } else { step };
        let indent = step + if self.top.position == YamlPosition::Root { 0 } else { self.top.indent };
        let body = text.strip_suffix('\n');
        let keeps = body.is_some_and(|body| body.is_empty() || body.ends_with('\n'));

        self.canvas.put(Ink::Indicator, if kind == Kind::Literal { "|" } else { ">" });
        if states_indent {
            self.canvas.put(Ink::Indicator, &step.to_string());
        }
        let is_clipped =
            body.is_some() || (text.is_empty() && !self.canvas.style.is_tidy && clips_empty_lines(token));
        if keeps || !is_clipped {
            self.canvas.put(Ink::Indicator, if keeps { "+" } else { "-" });
        }
        if RICH {
            self.header_comment(props, keeps);
            self.needs_last_break = body.is_some();
        }
        if text.is_empty() {
            // libfyaml leaves an empty line after an empty literal, unless the document ends there.
            if kind == Kind::Literal && !self.canvas.style.is_tidy {
                self.canvas.new_line(0);
                self.prefix_end = Some(AFTER_EMPTY_LITERAL);
            }
        } else if kind == Kind::Literal {
            for line in lines(body.unwrap_or(text)) {
                self.text_line(indent, line);
                self.canvas.put(Ink::Quoted, line);
            }
        } else {
            self.folded_block(body.unwrap_or(text), indent);
        }
    }

    fn folded_block(&mut self, body: &str, indent: usize) {
        // Whether the last line with text could fold, and whether the break after it is doubled.
        let (mut last_folds, mut at) = (false, 0);
        for line in lines(body) {
            let folds = |line: &str| !line.is_empty() && !line.starts_with([' ', '\t']);
            if last_folds && folds(body[at..].trim_start_matches('\n')) {
                self.text_line(indent, "");
            }
            let is_leading = at == 0 && line.is_empty() && !body.trim_start_matches('\n').is_empty();
            self.text_line(if is_leading { 0 } else { indent }, line);
            last_folds = folds(line);
            if last_folds {
                self.folded_line(line, 0, indent, Kind::Folded, Ink::Quoted);
            } else {
                self.canvas.put(Ink::Quoted, line);
            }
            at += line.len() + 1;
        }
    }
}
