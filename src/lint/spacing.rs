//! From the gap between two tokens of a line, and the spaces that are allowed there, to a problem with its fix.

use super::options::RuleOptions;
use crate::format::Spaces;
use crate::syntax::{Kind, Token};
use crate::text::{Diagnostic, TextEdits};

/// The spaces that two options allow. A negative one sets no limit.
pub fn allowed(options: &RuleOptions, least: Option<&str>, most: &str) -> Spaces {
    Spaces {
        least: least.and_then(|name| options.number(name)).unwrap_or(0),
        most: options.number(most).unwrap_or(usize::MAX),
    }
}

/// `place` says where the gap is, as in "after `:`".
pub fn check_gap(
    left: Option<Token<'_>>,
    right: Option<Token<'_>>,
    spaces: Spaces,
    place: &str,
) -> Option<Diagnostic> {
    let (text, gap) = (left?.source, left?.event.end..right?.event.start);
    let (found, wanted) = (gap.len(), spaces.fit(gap.len()));
    if found == wanted || text[gap.clone()].contains(['\n', '\r']) {
        return None;
    }
    let (at, limit) = if found > wanted { (gap.end - 1, "most") } else { (gap.end, "least") };
    let message = format!("{} {place}, where the {limit} is {wanted}", count(found, "space"));
    let problem = Diagnostic::over(at..gap.end, message);
    if left?.raw() == "," && matches!(right?.raw(), "]" | "}") {
        // By default, no number of spaces suits both the comma and the bracket.
        return Some(
            problem.with_fix("Remove the last `,`", TextEdits::single(left?.event.start..gap.end, "")),
        );
    }
    let safe = if would_run_together(left?, right?) { spaces.allowing_one().fit(found) } else { wanted };
    let title = format!("Leave {} {place}", count(safe, "space"));
    Some(if safe == found {
        problem
    } else {
        problem.with_fix(title, TextEdits::single(gap, &" ".repeat(safe)))
    })
}

/// Whether some reader would take two tokens for one if no space parted them, as PyYAML does with `!Ref]`.
fn would_run_together(left: Token<'_>, right: Token<'_>) -> bool {
    matches!(left.kind(), Kind::Tag | Kind::Anchor)
        || (left.kind() == Kind::Indicator && matches!(left.raw(), ":" | "?" | "-"))
        || (left.kind() == Kind::Alias && right.raw() == ":")
}

pub fn count(number: usize, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}
