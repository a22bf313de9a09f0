//! Going through the items of an array or the entries of an object, whether it is a node or was built.

use super::error::{JqError, Outcome, describe, error_at};
use super::value::{JqValue, ValueView};
use crate::runtime::stack::deeper;

type MemberIterator<T> = Box<dyn Iterator<Item = T>>;

impl JqValue {
    pub fn cannot_iterate(&self) -> JqError {
        error_at(&[self], format!("Cannot iterate over {}", describe(self)))
    }

    pub fn values(&self) -> Outcome<MemberIterator<Self>> {
        Ok(match (self.untraced(), self.view()) {
            (Self::Node(node), ValueView::Array) => {
                let (node, children) = (node.clone(), node.data().tree.subtree(node.data().id));
                let mut next = children.start + 1;
                Box::new(std::iter::from_fn(move || {
                    let id = Some(next).filter(|&id| id < children.end)?;
                    next = node.document.tree().subtree_end(id);
                    Some(node.child(id))
                }))
            }
            (Self::Node(node), ValueView::Object) if !node.document.tree().may_have_duplicates() => Box::new(
                node.data().pairs().map(|(_, value)| node.child(value)).collect::<Vec<_>>().into_iter(),
            ),
            (_, ValueView::Array) => {
                let array = self.items();
                Box::new((0..array.members.len()).map(move |at| array.members[at].clone()))
            }
            (_, ValueView::Object) => {
                let object = self.entries();
                Box::new((0..object.members.len()).map(move |at| object.members[at].clone()))
            }
            _ => return Err(self.cannot_iterate()),
        })
    }

    pub fn keys_and_values(&self) -> Outcome<MemberIterator<(Self, Self)>> {
        if !matches!(self.view(), ValueView::Object) {
            return Ok(Box::new(self.values()?.enumerate().map(|(index, item)| (index.into(), item))));
        }
        let object = self.entries();
        Ok(Box::new((0..object.members.len()).filter_map(move |at| {
            object.members.get_index(at).map(|(key, value)| (Self::from(&**key), value.clone()))
        })))
    }

    /// What `tostream` gives: `[path, leaf]` for each leaf, and `[path]` after the last member of a collection.
    pub fn to_events(&self) -> Vec<Self> {
        let mut events = Vec::new();
        self.add_events(&mut Vec::new(), &mut events);
        events
    }

    fn add_events(&self, path: &mut Vec<Self>, events: &mut Vec<Self>) {
        let mut last_key = None;
        for (key, member) in
            self.is_collection().then(|| self.keys_and_values()).into_iter().flatten().flatten()
        {
            path.push(key);
            deeper(|| member.add_events(path, events));
            last_key = path.pop();
        }
        let leaf = last_key.is_none().then(|| self.clone());
        events.push([path.iter().cloned().chain(last_key).collect()].into_iter().chain(leaf).collect());
    }
}
