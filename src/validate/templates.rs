//! From a tree to a violation for each unquoted `{{ name }}`, which no schema should be allowed to pass as a mapping.

use super::violation::{sort_and_deduplicate, violation};
use crate::document::{ROOT, Tree, template_diagnostic};
use crate::path::spell_step_to;
use crate::syntax::Kind;
use crate::text::{Code, Diagnostic};

/// Adds those that `violations` lacks, and puts all in the order of the text.
pub fn add_templates(tree: Tree<'_>, violations: &mut Vec<Diagnostic>) {
    let mut found = Vec::new();
    let mut pending = vec![(ROOT, String::new())];
    while let Some((id, path)) = pending.pop() {
        if tree.find_template(id).is_none() {
            continue;
        }
        let holds_one = |id| tree.find_template(id).is_some();
        if tree.data(id).is_template() {
            found.push((id, path));
        } else if tree.kind(id) == Kind::Mapping {
            for (key, value) in tree.pairs(id) {
                pending.extend(holds_one(key).then(|| (key, path.clone())));
                pending.extend(
                    holds_one(value).then(|| (value, format!("{path}/{}", spell_step_to(tree.data(key))))),
                );
            }
        } else {
            let items = tree.children(id).enumerate().filter(|&(_, item)| holds_one(item));
            pending.extend(items.map(|(at, item)| (item, format!("{path}/{at}"))));
        }
    }
    // What a schema says of a template, or of its supposed key, only follows from the missing quotes.
    let starts: foldhash::HashSet<usize> =
        found.iter().flat_map(|&(id, _)| [tree.offset(id), tree.offset(id + 1)]).collect();
    violations.retain(|violation| violation.offset().is_none_or(|offset| !starts.contains(&offset)));
    let complaint = template_diagnostic(0);
    violations.extend(
        found
            .into_iter()
            .map(|(id, path)| violation(tree, id, &path, complaint.message()).with_code(Code::TEMPLATE)),
    );
    sort_and_deduplicate(violations);
}
