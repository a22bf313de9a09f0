//! A tag, an anchor and a comment stay with their node through a JSON Patch, and a change can give it new ones.

use proptest::prelude::*;
use proptest::sample::Index;

use super::marked::{Form, members, text_of};
use crate::change::{ChangeKind, Context, NodeRef, RequestedStyle, Restyling, apply};
use crate::document::{AliasLimit, LoadOptions, OwnedTree, ROOT};
use crate::edit::JsonPatch;

fn context() -> Context {
    Context {
        options: LoadOptions::default(),
        alias_limit: AliasLimit::default(),
        line_break: "\n",
        wants_document: false,
    }
}

proptest! {
    #![proptest_config(super::seeded(400))]

    #[test]
    fn marks_follow_their_nodes_through_a_patch(mut members in members(), moves in prop::collection::vec(any::<(Index, Index, bool)>(), 1..5)) {
        let (old, mut operations) = (OwnedTree::value("", &text_of(&members, Form::Items)).unwrap(), Vec::new());
        for (from, to, is_move) in moves {
            let (from, to) = (from.index(members.len()), to.index(members.len()));
            if is_move {
                operations.push(format!("{{op: move, from: /l/{from}, path: /l/{to}}}"));
                let moved = members.remove(from);
                members.insert(to, moved);
            } else {
                members[to].value = members[from].value.clone();
                operations.push(format!("{{op: replace, path: /l/{to}, value: {}}}", members[to].value));
            }
        }
        let patch = OwnedTree::value("", &format!("[{}]", operations.join(", "))).unwrap();
        let rewritten = JsonPatch::new("", patch, AliasLimit::default()).unwrap().apply(old.tree(), context()).unwrap();
        prop_assert_eq!(rewritten.edits.applied(&old.text), text_of(&members, Form::Items), "{:?}", operations);
    }
}

#[test]
fn a_node_can_be_given_a_new_look() {
    let document = OwnedTree::value("", "a: !Old [1, 2]  # old\n").unwrap();
    let node = |id| NodeRef { tree: document.tree(), id };
    let mut restyling = Restyling {
        style: Some(RequestedStyle::Block),
        tag: Some("!New".into()),
        anchor: Some("n".into()),
        ..Restyling::default()
    };
    (restyling.comments.above, restyling.comments.beside) = (Some("# above".into()), Some(" # beside"));
    let value = crate::change::Changed::from(node(2)).restyled(restyling);
    let root = crate::change::Changed {
        origin: Some(node(ROOT)),
        ..crate::change::ChangedContent::mapping([("a".into(), value)]).into()
    };
    let rewritten = apply(document.tree(), &root, ChangeKind::Update, context()).unwrap();
    assert_eq!(rewritten.edits.applied(&document.text), "# above\na: &n !New # beside\n- 1\n- 2\n");
}
