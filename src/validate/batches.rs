//! From a long sequence to whether it is valid, on several threads.
//!
//! Where a schema asks the same of each item and nothing of them together, batches of items are shown to it
//! as sequences of their own. That can only show a document to be valid: errors come from the whole.

use std::ops::{ControlFlow, Range};

use super::CompiledSchema;
use super::graph::Subschema;
use super::instance::Subject;
use crate::document::{NodeId, Tree};
use crate::runtime::parallel::{Threads, in_order};
use crate::runtime::stack::with_room;
use crate::syntax::Kind;

impl CompiledSchema {
    /// Whether `id` is a long sequence, and has been found valid.
    pub(super) fn accepts_in_batches(&self, tree: Tree<'_>, id: NodeId, threads: Threads) -> bool {
        let is_long = tree.kind(id) == Kind::Sequence && threads.should_share(tree.subtree(id).len());
        let is_divisible =
            || Subschema::at(&self.registry, &self.uri).is_some_and(Subschema::judges_items_apart);
        if !is_long || !is_divisible() {
            return false;
        }
        let judge = |items: Range<NodeId>, is_valid: &mut bool| {
            let subject = Subject::new(tree).showing_only(items);
            *is_valid =
                with_room(|| self.validator.is_valid(subject.at(id))) && subject.check_limits().is_ok();
        };
        let go_on =
            |is_valid: &mut bool| if *is_valid { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
        in_order(threads.count(), tree.entry_batches(id, threads.batch_nodes), &judge, go_on).is_continue()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::{LoadOptions, OwnedTree, ROOT};
    use crate::validate::{Access, SchemaFile};

    /// Whether the batches accept `items`, and whether the whole is valid.
    fn verdicts(schema: &str, items: &str) -> (bool, bool) {
        let parse =
            |text: &str| OwnedTree::parse("input", text.to_owned(), LoadOptions::default()).unwrap().unwrap();
        let file = SchemaFile::of(parse(schema).tree(), "schema", Default::default());
        let uri = file.uri.clone();
        let (schema, document) =
            (CompiledSchema::compile(file, &uri, &Access::default()).unwrap(), parse(items));
        let violations = |threads| {
            schema
                .violations(document.tree(), ROOT, threads)
                .unwrap()
                .iter()
                .map(ToString::to_string)
                .collect::<Vec<_>>()
        };
        assert_eq!(violations(crate::testing::SMALL_BATCHES), violations(Threads::ONE));
        (
            schema.accepts_in_batches(document.tree(), ROOT, crate::testing::SMALL_BATCHES),
            violations(Threads::ONE).is_empty(),
        )
    }

    #[test]
    fn batches_find_a_bad_item_wherever_it_is() {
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
