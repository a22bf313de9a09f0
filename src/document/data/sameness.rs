//! Whether two values are the same data. Custom tags count; key order, style, comments and anchors do not.

use std::borrow::Cow;
use std::ops::Range;

use hashbrown::{HashMap, HashSet};

use crate::document::tree::records::NodeRecord;
use crate::document::{Data, Key, NodeId, Tree};
use crate::syntax::scalar::ScalarValue;
use crate::syntax::{Flags, Kind};
use crate::text::Lines;

/// What tells the keys of two mappings apart: the text, and the custom tag.
pub type KeyIdentity<'a> = (Key<'a>, Option<Cow<'a, str>>);

impl<'a> Data<'a> {
    pub fn scalar_value(self) -> ScalarValue<'a> {
        let is_plain = self.kind() == Kind::Plain;
        ScalarValue::under(self.tree.header().schema, self.text(), is_plain, self.tree.tag(self.id))
    }

    #[inline]
    pub fn key_identity(self) -> KeyIdentity<'a> {
        (self.tree.key(self.id), self.custom_tag())
    }

    /// Looks through aliases and merge keys. Scalars go by their [`ScalarValue`], and keys by their [`KeyIdentity`].
    #[inline]
    pub fn is_same(self, other: Data<'_>) -> bool {
        self.is_same_text(other) || self.is_same_data(other)
    }

    fn is_same_data(self, other: Data<'_>) -> bool {
        if !self.kind().is_collection() {
            return self.is_same_leaf(other);
        }
        // Aliases may lead to a pair of collections many times, or round in a circle.
        let (mut seen, has_aliases) = (HashSet::new(), self.tree.has_aliases() && other.tree.has_aliases());
        let mut pending = vec![(self, other)];
        while let Some((left, right)) = pending.pop() {
            if has_aliases && !seen.insert((left.id, right.id)) {
                continue;
            }
            let mut compare = |left: Data<'a>, right| {
                if !left.is_same_text(right) {
                    if !left.kind().is_collection() {
                        return left.is_same_leaf(right);
                    }
                    pending.push((left, right));
                }
                true
            };
            let is_same = left.kind() == right.kind()
                && left.custom_tag() == right.custom_tag()
                && match left.kind() {
                    Kind::Mapping => all_entries(left, right, &mut compare),
                    _ => all_items(left, right, &mut compare),
                };
            if !is_same {
                return false;
            }
        }
        true
    }

    /// For a scalar, or an alias that has no anchor.
    fn is_same_leaf(self, other: Data<'_>) -> bool {
        if self.kind() == Kind::Alias {
            return other.kind() == Kind::Alias && self.text() == other.text();
        }
        other.kind().is_scalar() && self.scalar_value() == other.scalar_value()
    }

    /// Whether both are one node, or are spelt alike and so mean the same. That is far quicker to see than their data.
    #[inline]
    pub fn is_same_text(self, other: Data<'_>) -> bool {
        if self.id == other.id && std::ptr::eq(self.tree.table, other.tree.table) {
            return true;
        }
        let (token, other_token) = (self.tree.token(self.id), other.tree.token(other.id));
        if self.kind() != other.kind() || !token.is_spelt_as(other_token) {
            return false;
        }
        let is_flow_scalar = matches!(self.kind(), Kind::Plain | Kind::SingleQuoted | Kind::DoubleQuoted);
        if is_flow_scalar && !token.has(Flags::PROPS) && !other_token.has(Flags::PROPS) {
            return self.tree.header().schema == other.tree.header().schema;
        }
        is_read_alike(self, other)
    }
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

/// Whether two sequences are of one length, and `test` holds for the items at each place.
fn all_items<'l, 'r>(
    left: Data<'l>,
    right: Data<'r>,
    test: &mut impl FnMut(Data<'l>, Data<'r>) -> bool,
) -> bool {
    let mut others = right.items();
    left.items().all(|item| others.next().is_some_and(|other| test(item, other))) && others.next().is_none()
}

/// Whether two mappings have the same keys, and `test` holds for the values of each. Duplicates pair in order.
fn all_entries<'l, 'r>(
    left: Data<'l>,
    right: Data<'r>,
    test: &mut impl FnMut(Data<'l>, Data<'r>) -> bool,
) -> bool {
    let mut test_entry = |(key, value): (Data<'l>, Data<'l>), (other_key, other_value)| {
        (key.kind().is_scalar() || test(key, other_key)) && test(value, other_value)
    };
    // Keys mostly come in the same order, and need no hashing then.
    let (mut entries, mut others) = (left.entries().peekable(), right.entries().peekable());
    while let Some((&entry, &other)) = entries.peek().zip(others.peek())
        && entry.0.key_identity() == other.0.key_identity()
    {
        if !test_entry(entry, other) {
            return false;
        }
        entries.next();
        others.next();
    }
    let (entries, others): (Vec<_>, Vec<_>) = (entries.collect(), others.collect());
    if entries.len() != others.len() {
        return false;
    }
    let mut by_key = HashMap::<_, Vec<_>>::new();
    for other in others.into_iter().rev() {
        by_key.entry(other.0.key_identity()).or_default().push(other);
    }
    entries.into_iter().all(|entry| {
        by_key
            .get_mut(&entry.0.key_identity())
            .and_then(Vec::pop)
            .is_some_and(|other| test_entry(entry, other))
    })
}

impl Tree<'_> {
    /// Whether neighbouring subtrees are written just as those of `original` are, with no property or alias that
    /// could give them another meaning.
    pub fn is_copy(self, nodes: Range<NodeId>, original: Tree<'_>, originals: Range<NodeId>) -> bool {
        let (nodes, originals) = (&self.table.nodes[nodes], &original.table.nodes[originals]);
        let (Some(first), Some(first_original)) = (nodes.first(), originals.first()) else {
            return nodes.len() == originals.len();
        };
        let (shift, mut end) = (first.start.wrapping_sub(first_original.start), first.start);
        let is_copy = |(node, original): (&NodeRecord, &NodeRecord)| {
            let moved = NodeRecord {
                start: original.start.wrapping_add(shift),
                end: original.end.wrapping_add(shift),
                ..*original
            };
            end = end.max(node.end);
            *node == moved && node.kind != Kind::Alias && !node.flags.contains(Flags::PROPS)
        };
        nodes.len() == originals.len()
            && nodes.iter().zip(originals).all(is_copy)
            && self.header().schema == original.header().schema
            && original.text.as_bytes()[first_original.start as usize..]
                .starts_with(&self.text.as_bytes()[first.start as usize..end as usize])
    }
}
