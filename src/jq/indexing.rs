//! Reading, writing and deleting by a key, an index, a slice or a path of those.

use std::ops::Range;
use std::rc::Rc;

use super::error::{JqError, Outcome, error_at, value_error};
use super::value::{JqValue, OwnedCollection, ValueView};
use crate::runtime::stack::deeper;

/// Setting an item further out than this would fill the memory with nulls.
const LARGEST_INDEX: i64 = 1 << 26;

#[cold]
fn cannot_index(value: &JqValue, key: &JqValue) -> JqError {
    let key = if key.as_str().is_some() { key.to_string() } else { key.type_name().to_owned() };
    error_at(&[value], format!("Cannot index {} with {key}", value.type_name()))
}

pub fn steps_of(path: &JqValue) -> Outcome<Rc<OwnedCollection<Vec<JqValue>>>> {
    path.require_array("is no path; a path is an array").map(|()| path.items())
}

/// The items that `{start, end}` names among `length`.
fn bounds(slice: &JqValue, length: usize) -> Outcome<Range<usize>> {
    let bound =
        |name: &str, round: fn(f64) -> f64, default: usize| match slice.get(name).as_ref().map(JqValue::view)
        {
            Some(ValueView::Null) => Ok(default),
            Some(ValueView::Number(number)) => Ok(match number.to_float() {
                at if at.is_nan() => default,
                at if at < 0.0 => round(at + length as f64) as usize,
                at => length.min(round(at) as usize),
            }),
            _ => Err(JqError::new("Start and end indices of an array slice must be numbers")),
        };
    let start = bound("start", f64::floor, 0)?;
    Ok(start..bound("end", f64::ceil, length)?.max(start))
}

impl JqValue {
    pub fn get(&self, key: &str) -> Option<Self> {
        match self.untraced() {
            Self::Object(object) => object.members.get(key).cloned(),
            Self::Node(node) if matches!(node.view(), ValueView::Object) => node.get(key),
            Self::Amended(object) => object.origin.data().node_under(key).map(|id| object.value_at(id)),
            _ => None,
        }
    }

    /// The number of an array's items.
    pub fn count(&self) -> usize {
        if let Self::Node(node) = self.untraced() { node.count() } else { self.items().members.len() }
    }

    fn item(&self, index: i64) -> Option<Self> {
        let index = usize::try_from(if index < 0 { index + self.count() as i64 } else { index }).ok()?;
        if let Self::Node(node) = self.untraced() {
            node.item(index)
        } else {
            self.items().members.get(index).cloned()
        }
    }

    pub fn at(&self, key: &Self) -> Outcome {
        if let Self::String(name) = key
            && let Some(found) = self.get(name)
        {
            return Ok(found);
        }
        Ok(match (self.view(), key.view()) {
            (ValueView::Object, ValueView::String(name)) => self.get(name).unwrap_or_default(),
            (ValueView::Array, ValueView::Number(index)) if index.to_float().is_nan() => Self::Null,
            (ValueView::Array, ValueView::Number(index)) => self.item(index.to_integer()).unwrap_or_default(),
            (ValueView::Array, ValueView::Object) => {
                let items = self.items();
                Self::array(items.members[bounds(key, items.members.len())?].to_vec())
            }
            (ValueView::String(text), ValueView::Object) => {
                let range = bounds(key, text.chars().count())?;
                Self::from(text.chars().skip(range.start).take(range.len()).collect::<String>())
                    .with_trace(self.trace())
            }
            (ValueView::Array, ValueView::Array) => {
                let (items, part) = (self.items(), key.items());
                let starts = items.members.windows(part.members.len().max(1)).enumerate();
                starts
                    .filter(|(_, window)| *window == part.members)
                    .map(|(start, _)| Self::from(start))
                    .collect()
            }
            (ValueView::Null, ValueView::String(_) | ValueView::Number(_) | ValueView::Object) => Self::Null,
            _ => return Err(cannot_index(self, key)),
        })
    }

    pub fn at_path(&self, path: &[Self]) -> Outcome {
        path.iter().try_fold(self.clone(), |value, key| value.at(key))
    }

    /// Hands `edit` the value at `path`, and makes what is missing on the way.
    fn edit_at<T>(&mut self, path: &[Self], edit: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let Some((key, rest)) = path.split_first() else { return edit(self) };
        let inner = |child: &mut Self| deeper(|| child.edit_at(rest, edit));
        match (self.view(), key.view()) {
            (ValueView::Object | ValueView::Null, ValueView::String(name)) => self.edit_under(name, inner),
            (ValueView::Array | ValueView::Null, ValueView::Number(index)) => self.edit_items(|items| {
                let at = match index.to_integer() {
                    _ if index.to_float().is_nan() => {
                        return Err(JqError::new("Cannot set array element at NaN index"));
                    }
                    LARGEST_INDEX.. => return Err(JqError::new("Array index too large")),
                    at => usize::try_from(if at < 0 { at + items.len() as i64 } else { at })
                        .map_err(|_| JqError::new("Out of bounds negative array index"))?,
                };
                items.resize(items.len().max(at + 1), Self::Null);
                inner(&mut items[at])
            }),
            (ValueView::Array | ValueView::Null, ValueView::Object) => self.edit_items(|items| {
                let range = bounds(key, items.len())?;
                let mut slice = Self::array(items[range.clone()].to_vec());
                let outcome = inner(&mut slice)?;
                if !matches!(slice.view(), ValueView::Array) {
                    return Err(JqError::new("A slice of an array can only be assigned another array"));
                }
                items.splice(range, slice.items().members.iter().cloned());
                Ok(outcome)
            }),
            _ => Err(cannot_index(self, key)),
        }
    }

    pub fn set_at(&mut self, path: &[Self], new: Self) -> Outcome<()> {
        self.edit_at(path, |slot| {
            slot.assign(new);
            Ok(())
        })
    }

    /// Replaces the value at `path` by what `update` makes of it. Returns whether it made anything.
    pub fn update_at(
        &mut self,
        path: &[Self],
        update: impl FnOnce(Self) -> Outcome<Option<Self>>,
    ) -> Outcome<bool> {
        let old = self.at_path(path)?;
        // What is not there must not be made, and a slice must stay an array, if the update gives nothing.
        if old.is_null() || path.iter().any(Self::is_collection) {
            return Ok(update(old)?.map(|new| self.set_at(path, new)).transpose()?.is_some());
        }
        // An array or a string that nothing else holds can grow without a copy.
        drop(old);
        self.edit_at(path, |slot| {
            let place = slot.place();
            Ok(update(std::mem::take(slot))?.map(|new| *slot = new.replacing(place)).is_some())
        })
    }

    /// Puts `new` in the place of this value.
    pub fn assign(&mut self, new: Self) {
        *self = new.replacing(self.place());
    }

    /// Deletes all `paths` at once, so that each index means the item that it did before.
    pub fn delete_paths(&mut self, paths: &[Self]) -> Outcome<()> {
        let paths = paths.iter().map(steps_of).collect::<Outcome<Vec<_>>>()?;
        let mut paths: Vec<&[Self]> = paths.iter().map(|path| &path.members[..]).collect();
        paths.sort();
        self.delete_sorted(&paths)
    }

    fn delete_sorted(&mut self, paths: &[&[Self]]) -> Outcome<()> {
        if paths.first().is_some_and(|path| path.is_empty()) {
            *self = Self::Null;
        }
        if paths.is_empty() || self.is_null() {
            return Ok(());
        }
        let mut keys = Vec::new();
        for group in paths.chunk_by(|left, right| left[0] == right[0]) {
            let key = &group[0][0];
            if group[0].len() == 1 {
                keys.push(key);
            } else if !self.at(key)?.is_null() {
                let rests: Vec<&[Self]> = group.iter().map(|path| &path[1..]).collect();
                self.edit_at(&group[0][..1], |child| child.delete_sorted(&rests))?;
            }
        }
        self.delete_keys(&keys)
    }

    fn delete_keys(&mut self, keys: &[&Self]) -> Outcome<()> {
        if let Some(error) = keys.iter().find_map(|key| self.at(key).err()) {
            return Err(error);
        }
        match self.view() {
            _ if keys.is_empty() => {}
            // The keys are sorted.
            ValueView::Object => self.edit_entries(|entries| {
                entries.retain(|name, _| keys.binary_search_by(|key| key.as_str().cmp(&Some(name))).is_err())
            }),
            ValueView::Array => {
                let (count, mut is_deleted) = (self.count(), vec![false; self.count()]);
                for key in keys {
                    let Some(index) = key.as_number() else {
                        is_deleted[bounds(key, count)?].fill(true);
                        continue;
                    };
                    let at = index.to_integer() + if index.to_float() < 0.0 { count as i64 } else { 0 };
                    let at = usize::try_from(at).ok().filter(|_| !index.to_float().is_nan());
                    if let Some(at) = at.filter(|&at| at < count) {
                        is_deleted[at] = true;
                    }
                }
                let mut is_deleted = is_deleted.into_iter();
                self.edit_items(|items| items.retain(|_| is_deleted.next() == Some(false)));
            }
            _ => return Err(value_error(self, "has no fields to delete")),
        }
        Ok(())
    }
}
