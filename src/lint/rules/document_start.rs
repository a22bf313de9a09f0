//! Finds a document without `---`, or one with it.

use crate::document::is_header_line;
use crate::lint::file::{LintedFile, Neighbours};
use crate::lint::options::OptionKind::Flag;
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::syntax::{Flags, Kind, Token};
use crate::text::{Diagnostic, Lines, Severity, TextEdits};

pub const RULE: Rule = Rule {
    id: "document-start",
    default_level: Some(Severity::Warning),
    about: "It reports a document without `---`, or one with it.",
    about_fix: "`--fix` adds or removes the marker. It adds none to a lone scalar or to a file in brackets, which may be an encrypted file or JSON.",
    options: &[OptionSpec::new(
        "present",
        Flag,
        "true",
        "`true` requires the marker, and `false` forbids it.",
    )],
    example: Example { options: "{}", wrong: "a: 1\n", right: "---\na: 1\n" },
    check,
};

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    let (text, is_required) = (file.text, options.is_on("present"));
    for Neighbours { previous, token, next } in file.tokens() {
        let opens_document = previous.is_none_or(|previous| previous.kind() == Kind::DocumentEnd);
        if is_required && opens_document && !matches!(token.kind(), Kind::DocumentStart | Kind::Directive) {
            let line = text.line_start(token.event.start);
            let problem = Diagnostic::over(line..token.event.end, "the document does not start with `---`");
            let root = file.nodes.get(file.nodes.partition_point(|node| node.outer_start < line));
            let is_block = root.is_some_and(|root| {
                root.event.kind.is_collection() && !root.event.flags.contains(Flags::FLOW)
            });
            let place = above_own_comments(file, line);
            let marker = TextEdits::single(place..place, &format!("---{}", file.line_break()));
            problems.push(if is_block { problem.with_fix("Add `---`", marker) } else { problem });
        } else if !is_required && token.kind() == Kind::DocumentStart {
            let problem = Diagnostic::over(token.span(), "`---` is not allowed");
            let is_needless =
                previous.is_none() && next.is_some_and(|next| text.starts_line(next.event.start));
            problems.push(if is_needless {
                problem.with_fix("Remove `---`", marker_removal(token))
            } else {
                problem
            });
        }
    }
}

/// The start of the comment lines right above `line`, but for those that must head the file.
fn above_own_comments(file: &LintedFile<'_>, mut line: usize) -> usize {
    let text = file.text;
    for comment in file.comments[..file.comments.partition_point(|comment| comment.start < line)].iter().rev()
    {
        if text.next_line_start(comment.start) != line
            || !text.starts_line(comment.start)
            || is_header_line(&text[comment.clone()])
        {
            break;
        }
        line = text.line_start(comment.start);
    }
    line
}

/// Takes the marker's line along, unless a comment is on it.
pub fn marker_removal(marker: Token<'_>) -> TextEdits {
    let (text, rest) = (marker.source, marker.source.after_blanks(marker.event.end));
    TextEdits::single(
        marker.event.start..if text.line_end(rest) == rest { text.next_line_start(rest) } else { rest },
        "",
    )
}
