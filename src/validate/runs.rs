//! Validating a long sequence on several threads.
//!
//! Where a schema asks the same of each item and nothing of them together, runs of items are shown to it
//! as sequences of their own. That can only show a document to be valid: errors come from the whole.

use std::ops::{ControlFlow, Range};

use super::Schema;
use super::graph::Subschema;
use super::instance::Subject;
use crate::document::{NodeId, Tree};
use crate::parallel::{Threads, in_order};
use crate::parse::Kind;
use crate::stack::with_room;

const RUN_NODES: usize = if cfg!(test) { 3 } else { 16 << 10 };

impl Schema {
    /// Whether `id` is a long sequence, and has been found valid.
    pub(super) fn accepts_in_runs(&self, tree: Tree<'_>, id: NodeId, threads: Threads) -> bool {
        let is_long = tree.kind(id) == Kind::Sequence && tree.subtree(id).len() > 4 * RUN_NODES;
        let is_divisible =
            || Subschema::at(&self.registry, &self.uri).is_some_and(Subschema::judges_items_apart);
        if !is_long || threads.count() == 1 || !is_divisible() {
            return false;
        }
        let judge = |items: Range<NodeId>, is_valid: &mut bool| {
            let subject = Subject::new(tree).showing_only(items);
            *is_valid =
                with_room(|| self.validator.is_valid(subject.at(id))) && subject.check_limits().is_ok();
        };
        let go_on =
            |is_valid: &mut bool| if *is_valid { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
        in_order(threads.count(), runs(tree, id), &judge, go_on).is_continue()
    }
}

/// The nodes of each run of a sequence's items.
fn runs(tree: Tree<'_>, sequence: NodeId) -> impl Iterator<Item = Range<NodeId>> {
    let (mut items, end) = (tree.children(sequence).peekable(), tree.past(sequence));
    std::iter::from_fn(move || {
        let start = items.next()?;
        while items.next_if(|&item| item < start + RUN_NODES).is_some() {}
        Some(start..items.peek().copied().unwrap_or(end))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::{LoadOptions, Owned, ROOT};
    use crate::validate::{Access, SchemaFile};

    /// Whether runs accept `items`, and whether the whole is valid.
    fn verdicts(schema: &str, items: &str) -> (bool, bool) {
        let parse =
            |text: &str| Owned::parse("input", text.to_owned(), LoadOptions::default()).unwrap().unwrap();
        let file = SchemaFile::of(parse(schema).tree(), "schema", Default::default());
        let uri = file.uri.clone();
        let (schema, document) = (Schema::compile(file, &uri, &Access::default()).unwrap(), parse(items));
        let violations = |threads| schema.violations(document.tree(), ROOT, threads).unwrap();
        assert_eq!(violations(Threads::AtMost(3)), violations(Threads::One));
        (
            schema.accepts_in_runs(document.tree(), ROOT, Threads::AtMost(3)),
            violations(Threads::One).is_empty(),
        )
    }

    #[test]
    fn runs_find_a_bad_item_wherever_it_is() {
        let schema = "{$ref: '#/$defs/list', $defs: {list: {type: array, items: {items: {type: integer}, maxItems: 2}}}}";
        let good = ["&pair [1, 2]", "[]", "*pair", "3", "[4]", "[5, 6]", "7", "8", "[9]"];
        assert_eq!(verdicts(schema, &format!("[{}]", good.join(", "))), (true, true));
        for place in 0..=good.len() {
            for bad in ["[x]", "[1, 2, 3]"] {
                let items = [&good[..place], &[bad], &good[place..]].concat();
                assert_eq!(verdicts(schema, &format!("[{}]", items.join(", "))), (false, false));
            }
        }
    }

    #[test]
    fn a_rule_about_all_items_needs_the_whole_sequence() {
        let items = "[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 1, 14]";
        for schema in [
            "{uniqueItems: true}",
            "{maxItems: 4}",
            "{allOf: [{maxItems: 4}]}",
            "{$ref: '#/$defs/short', $defs: {short: {maxItems: 4}}}",
            "{prefixItems: [true, true, true], items: false}",
            "{items: [true, true, true, {const: 0}]}",
            "{minItems: 15}",
        ] {
            assert_eq!(verdicts(schema, items), (false, false), "{schema}");
        }
    }
}
