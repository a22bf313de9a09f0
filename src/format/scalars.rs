//! From a scalar of several lines to the edits that move those lines along with its block.

use std::ops::Range;

use super::rules::Steps;
use super::spacer::{Column, Spacer};
use crate::syntax::Token;
use crate::text::Lines;

/// The start and the end of each line of `span` after the first.
fn later_lines(text: &str, span: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let text = &text[..span.end];
    let after = move |end: usize| {
        (end < span.end).then(|| text.next_line_start(end)).map(|start| start..text.line_end(start))
    };
    std::iter::successors(after(text.line_end(span.start)), move |line| after(line.end))
}

/// Passes over a plain or quoted scalar of several lines. `block` is the innermost one around it.
pub fn move_flow_scalar(spacer: &mut Spacer<'_>, end: usize, block: Option<Column>) {
    let (text, first) = (&spacer.text[..end], spacer.column());
    let mut previous = spacer.at..text.line_end(spacer.at);
    for line in later_lines(text, spacer.at..end) {
        let trailing = text.before_blanks(previous.end).max(previous.start);
        if !text[..trailing].ends_with('\\') {
            spacer.trim(trailing..previous.end);
        }
        spacer.start_line(line.start);
        let content = text.after_blanks(line.start);
        if let Some(block) = block.filter(|_| content < line.end) {
            let old = content - line.start;
            let new = if old == first.old { first.new } else { block.carry(old) };
            spacer
                .set_spaces(line.start..content, if old > block.old { new.max(block.new + 1) } else { new });
        }
        previous = if content < line.end { content..line.end } else { line };
    }
    spacer.at = end;
}

/// Passes over a literal or folded scalar. Its text keeps its distance from `block`, unless that is one step.
pub fn move_block_scalar(spacer: &mut Spacer<'_>, token: Token<'_>, block: Option<Column>, steps: Steps) {
    let (text, raw) = (spacer.text, token.raw());
    let header = &raw[..raw.find(|c: char| !"|>+-123456789".contains(c)).unwrap_or(raw.len())];
    let (old, keeps_blank_lines) = (token.event.indent as usize, header.contains('+'));
    let may_move_by_itself =
        !header.contains(char::is_numeric) && !spacer.keeps_indentation(token.event.start);
    let new = match block {
        Some(block) if (steps.aligns_levels || old == block.old + steps.old) && may_move_by_itself => {
            steps.inside(block.new)
        }
        Some(block) => block.carry(old),
        None => old,
    };
    let is_blank = |line: &Range<usize>| line.len() <= old && text.after_blanks(line.start) >= line.end;
    let lines = || later_lines(text, token.event.start..token.event.end);
    spacer.at += header.len();
    let Some(last) = lines().filter(|line| keeps_blank_lines || !is_blank(line)).last() else { return };

    spacer.end_line(spacer.at);
    for line in lines().take_while(|line| line.start <= last.start) {
        if !is_blank(&line) || (line.end == text.len() && !line.is_empty() && line.len() == old) {
            spacer.set_spaces(line.start..line.start + old, new);
        } else if line.len() > new {
            // Past the new margin, these blanks would be text.
            spacer.set_spaces(line, 0);
        } else {
            spacer.trim(line);
        }
    }
    (spacer.at, spacer.comment_limit) = (last.end, Some(new));
    spacer.must_end_mid_line = !header.contains('-') && last.end == text.len() && !last.is_empty();
}
