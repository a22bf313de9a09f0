//! Whether two values are the same data, and a hash that finds candidates for that.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hash};
use std::sync::LazyLock;

use foldhash::quality::RandomState;

use super::{Entry, Form, Pairing, Revised};
use crate::document::{Data, Key, NodeId, Tree};
use crate::input::Lines;
use crate::parse::{Flags, Kind};
use crate::stack::deeper;

/// Key order, style, comments and anchors do not count. Custom tags count between nodes of
/// documents; a built value has no say about its tag.
pub fn are_equal(old: &Revised<'_>, new: &Revised<'_>) -> bool {
    if let (Revised::Node(left), Revised::Node(right)) = (old, new) {
        if old.custom_tag() != new.custom_tag() {
            return false;
        }
        if left.is_same(*right) || is_same_text(left.data(), right.data()) {
            return true;
        }
    }
    match (old.form(), new.form()) {
        (Form::Scalar, Form::Scalar) => old.borrowed().canonical() == new.borrowed().canonical(),
        (Form::Sequence, Form::Sequence) => deeper(|| {
            let (old, new) = (old.items(), new.items());
            old.len() == new.len() && old.iter().zip(new.iter()).all(|(old, new)| are_equal(old, new))
        }),
        (Form::Mapping, Form::Mapping) => deeper(|| {
            // A built mapping has only the text of its keys.
            let are_nodes = matches!((old, new), (Revised::Node(_), Revised::Node(_)));
            let name = |key| if are_nodes { name_in_any_layout(key) } else { key.key_text() };
            let (old, new) = (old.entries_named(name), new.entries_named(name));
            let pairing = Pairing::by_key(&old, &new);
            let is_equal = |(from, to): (usize, usize)| are_equal(&old[from].1, &new[to].1);
            old.len() == new.len() && pairing.added().next().is_none() && pairing.pairs().all(is_equal)
        }),
        _ => false,
    }
}

/// A key's text. A collection is named by its structure, so that `[a,b]` and `[a, b]` are one key.
fn name_in_any_layout(key: Data<'_>) -> Cow<'_, str> {
    match key.tree.key(key.id) {
        Key::Text(text) => text,
        Key::Structure(fingerprint) => fingerprint.to_string().into(),
    }
}

/// Whether a mapping is written with just the keys of `entries`, in their order.
pub fn has_keys_of(tree: Tree<'_>, mapping: NodeId, entries: &[Entry<'_>]) -> bool {
    let mut pairs = tree.pairs(mapping);
    let is_next = |(name, _): &Entry<'_>| pairs.next().is_some_and(|(key, _)| tree.is_named(key, name));
    !tree.has(mapping, Flags::MERGES) && entries.iter().all(is_next) && pairs.next().is_none()
}

/// Whether two nodes are spelt alike and so mean the same, which is far quicker to see than their data.
#[inline(always)]
pub fn is_same_text(left: Data<'_>, right: Data<'_>) -> bool {
    let (tree, other) = (left.tree, right.tree);
    let (token, other_token) = (tree.token(left.id), other.token(right.id));
    if left.kind() != right.kind() || !token.is_spelt_as(other_token) {
        return false;
    }
    let is_flow_scalar = matches!(left.kind(), Kind::Plain | Kind::SingleQuoted | Kind::DoubleQuoted);
    if is_flow_scalar && !token.has(Flags::PROPS) && !other_token.has(Flags::PROPS) {
        return tree.header().schema == other.header().schema;
    }
    is_read_alike(left, right)
}

/// Whether nothing outside their spans sets two nodes with the same spelling apart.
fn is_read_alike(left: Data<'_>, right: Data<'_>) -> bool {
    let (tree, other) = (left.tree, right.tree);
    let (token, other_token) = (tree.token(left.id), other.token(right.id));
    if tree.tag(left.id) != other.tag(right.id) {
        return false;
    }
    if !tree.header().reads_like(other.header()) || !tree.aliases_in(left.id).is_empty() {
        return false;
    }
    // The first line of a block node lacks its indentation, and a block scalar's last break is outside it.
    let has_same_indentation =
        || tree.text.column(token.event.start) == other.text.column(other_token.event.start);
    tree.unterminated_scalar(left.id).is_some() == other.unterminated_scalar(right.id).is_some()
        && token.event.indent == other_token.event.indent
        && (!tree.is_block_collection(left.id) || has_same_indentation())
}

pub fn hash(value: impl Hash) -> u64 {
    static STATE: LazyLock<RandomState> = LazyLock::new(RandomState::default);
    STATE.hash_one(value)
}

/// Equal for equal data. Tags are left out.
pub fn fingerprint(value: &Revised<'_>) -> u64 {
    match value.form() {
        Form::Scalar => hash(value.canonical()),
        Form::Sequence => {
            deeper(|| value.items().iter().fold(1, |before, item| hash((before, fingerprint(item)))))
        }
        Form::Mapping => deeper(|| {
            let entries = value.entries_named(name_in_any_layout);
            entries.iter().map(|(key, value)| hash((key, fingerprint(value)))).fold(2, u64::wrapping_add)
        }),
    }
}
