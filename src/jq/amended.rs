//! Replacing values in a small mapping of a document, without a copy of the mapping.
//!
//! `.[].id += 1` makes an [`AmendedMapping`] for each record, which holds only the new `id`.

use std::rc::Rc;

use super::value::{AmendedMapping, InputNode, JqValue};
use crate::document::NodeId;
use crate::syntax::Kind;

/// Keys are searched one by one, and most other uses list all entries anew.
const MOST_ENTRIES: usize = 32;

impl AmendedMapping {
    /// The node of the value under `key`, if `mapping` has that key and can be amended.
    pub fn amendable_value(mapping: &InputNode, key: &str) -> Option<NodeId> {
        let data = mapping.data();
        let is_small = || {
            data.tree.subtree(data.id).len() <= 2 * MOST_ENTRIES
                || data.tree.pairs(data.id).nth(MOST_ENTRIES).is_none()
        };
        let is_suitable = data.kind() == Kind::Mapping && data.tree.has_simple_keys() && is_small();
        is_suitable.then(|| data.node_under(key))?
    }

    pub fn new(origin: InputNode) -> Self {
        Self { origin, new_values: Vec::with_capacity(1) }
    }

    /// The value that now stands in the place of node `id`.
    pub fn value_at(&self, id: NodeId) -> JqValue {
        let new = self.new_values.iter().find(|(place, _)| *place == id);
        new.map_or_else(|| self.origin.child(id), |(_, value)| value.clone())
    }

    /// [`AmendedMapping::value_at`], to change.
    pub fn value_at_mut(&mut self, id: NodeId) -> &mut JqValue {
        let at = self.new_values.iter().position(|(place, _)| *place == id).unwrap_or_else(|| {
            self.new_values.push((id, self.origin.child(id)));
            self.new_values.len() - 1
        });
        &mut self.new_values[at].1
    }
}

impl JqValue {
    /// Changes the value under `key` of an object, or of a new one in place of any other value.
    pub fn edit_under<T>(&mut self, key: &str, edit: impl FnOnce(&mut Self) -> T) -> T {
        if let Self::Traced(_) = self {
            return self.untraced_mut().edit_under(key, edit);
        }
        let place = match &*self {
            Self::Node(node) => AmendedMapping::amendable_value(node, key),
            Self::Amended(object) => AmendedMapping::amendable_value(&object.origin, key),
            _ => None,
        };
        if let (Self::Node(node), Some(_)) = (&*self, place) {
            *self = Self::Amended(AmendedMapping::new(node.clone()).into());
        }
        if let (Self::Amended(object), Some(id)) = (&mut *self, place) {
            return edit(Rc::make_mut(object).value_at_mut(id));
        }
        self.edit_entries(|entries| {
            let at =
                entries.get_index_of(key).unwrap_or_else(|| entries.insert_full(key.into(), Self::Null).0);
            edit(&mut entries[at])
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::{AliasLimit, LoadOptions};
    use crate::jq::json::compact;
    use crate::jq::value::InputDocument;
    use crate::text::Input;

    /// Checks that clearing `keys` gives what it does in a copy, and returns whether it amended the mapping.
    fn is_amended(text: &str, keys: &[&str]) -> bool {
        let values = InputDocument::read_all(
            Input::from_text("", text),
            LoadOptions::default(),
            AliasLimit::default(),
        );
        let mut value = values.unwrap().remove(0);
        let mut copy = value.clone();
        for &key in keys {
            value.edit_under(key, |old| *old = JqValue::Null);
            copy.edit_entries(|entries| entries.insert(key.into(), JqValue::Null));
        }
        assert_eq!(compact(&value), compact(&copy));
        matches!(value, JqValue::Amended(_))
    }

    #[test]
    fn replacing_values_of_a_small_mapping_amends_it() {
        assert!(is_amended("{a: 1, b: [2], c: 3}", &["c", "a", "c"]));
    }

    #[test]
    fn a_new_key_or_a_large_mapping_takes_a_copy() {
        assert!(!is_amended("{a: 1, b: [2]}", &["a", "new"]));
        let large: String = (0..=MOST_ENTRIES).map(|number| format!("k{number}: 1\n")).collect();
        assert!(!is_amended(&large, &["k0"]));
    }
}
