//! From a node and a cause to the diagnostic for one way in which a document breaks its schema.

use crate::document::{Data, NodeId, Tree};
use crate::syntax::scalar::{double_quoted, least_quoted};
use crate::syntax::{Flags, Kind};
use crate::text::{Code, Diagnostic, TextEdits, quoted};

/// `path` is as `fy-ypath` takes it, but empty for the root.
pub fn violation(tree: Tree<'_>, id: NodeId, path: &str, message: impl Into<String>) -> Diagnostic {
    tree.error(id, message).with_code(Code::SCHEMA).with_data_path(if path.is_empty() { "/" } else { path })
}

/// A violation in a value that is at `path` of its document, as an item of a `kind: List` is.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub fn nested_under(path: &str, violation: Diagnostic) -> Diagnostic {
    match violation.data_path().filter(|_| !path.is_empty()) {
        Some(own) => {
            let whole = format!("{path}{}", if own == "/" { "" } else { own });
            violation.with_data_path(&whole)
        }
        None => violation,
    }
}

/// Puts violations in the order of the text. Aliases show one mistake under many paths, of which the first is kept.
pub fn sort_and_deduplicate(violations: &mut Vec<Diagnostic>) {
    violations.sort_by_key(Diagnostic::offset);
    let mut seen = foldhash::HashSet::default();
    violations
        .retain(|violation| seen.insert((violation.offset(), violation.message_without_path().to_owned())));
}

/// Adds the fix that writes `spelling` in place of a scalar.
pub fn with_replacement(violation: Diagnostic, tree: Tree<'_>, id: NodeId, spelling: &str) -> Diagnostic {
    let (origin, span) = (tree.table.origin, tree.span(id));
    if span.is_empty() || tree.kind(id).is_block_scalar() {
        return violation;
    }
    violation.with_fix(
        format!("Write {}", quoted(spelling)),
        TextEdits::single(origin + span.start..origin + span.end, spelling),
    )
}

/// A string for the place of `old`, with double quotes if that has them.
pub fn respelt(old: Data<'_>, text: &str) -> String {
    if old.kind() == Kind::DoubleQuoted {
        double_quoted(text)
    } else {
        least_quoted(text, old.tree.has(old.id, Flags::FLOW)).into_owned()
    }
}
