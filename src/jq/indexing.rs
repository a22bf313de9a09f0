//! Reading, writing and deleting by a key, an index, a slice or a path of those.

use std::ops::Range;

use super::fault::{Fault, Outcome, blame, complain};
use super::value::{Value, View};
use crate::stack::deeper;

/// Setting an item further out than this would fill the memory with nulls.
const LARGEST_INDEX: i64 = 1 << 26;

#[cold]
fn cannot_index(value: &Value, key: &Value) -> Fault {
    let key = if key.as_str().is_some() { key.to_string() } else { key.type_name().to_owned() };
    blame(&[value], format!("Cannot index {} with {key}", value.type_name()))
}

/// The items that `{start, end}` names among `length`.
fn bounds(slice: &Value, length: usize) -> Outcome<Range<usize>> {
    let bound = |name: &str, round: fn(f64) -> f64, default: usize| match slice
        .get(name)
        .unwrap_or_default()
        .view()
    {
        View::Null => Ok(default),
        View::Number(number) => Ok(match number.to_float() {
            at if at.is_nan() => default,
            at if at < 0.0 => round(at + length as f64) as usize,
            at => length.min(round(at) as usize),
        }),
        _ => Err(Fault::str("Start and end indices of an array slice must be numbers")),
    };
    let start = bound("start", f64::floor, 0)?;
    Ok(start..bound("end", f64::ceil, length)?.max(start))
}

impl Value {
    pub fn get(&self, key: &str) -> Option<Self> {
        match self {
            Self::Object(object) => object.members.get(key).cloned(),
            Self::Node(node) if matches!(node.view(), View::Object) => node.get(key),
            Self::Amended(object) => object.origin.data().node_under(key).map(|id| object.value_at(id)),
            _ => None,
        }
    }

    /// The number of an array's items.
    pub fn count(&self) -> usize {
        if let Self::Node(node) = self { node.count() } else { self.items().members.len() }
    }

    fn item(&self, index: i64) -> Option<Self> {
        let index = usize::try_from(if index < 0 { index + self.count() as i64 } else { index }).ok()?;
        if let Self::Node(node) = self { node.item(index) } else { self.items().members.get(index).cloned() }
    }

    pub fn at(&self, key: &Self) -> Outcome {
        Ok(match (self.view(), key.view()) {
            (View::Object, View::String(name)) => self.get(name).unwrap_or_default(),
            (View::Array, View::Number(index)) if index.to_float().is_nan() => Self::Null,
            (View::Array, View::Number(index)) => self.item(index.to_integer()).unwrap_or_default(),
            (View::Array, View::Object) => {
                let items = self.items();
                Self::array(items.members[bounds(key, items.members.len())?].to_vec())
            }
            (View::String(text), View::Object) => {
                let range = bounds(key, text.chars().count())?;
                text.chars().skip(range.start).take(range.len()).collect::<String>().into()
            }
            (View::Array, View::Array) => {
                let (items, part) = (self.items(), key.items());
                let starts = items.members.windows(part.members.len().max(1)).enumerate();
                starts
                    .filter(|(_, window)| *window == part.members)
                    .map(|(start, _)| Self::from(start))
                    .collect()
            }
            (View::Null, View::String(_) | View::Number(_) | View::Object | View::Null) => Self::Null,
            _ => return Err(cannot_index(self, key)),
        })
    }

    pub fn at_path(&self, path: &[Self]) -> Outcome {
        path.iter().try_fold(self.clone(), |value, key| value.at(key))
    }

    /// Hands `edit` the value at `path`, and makes what is missing on the way.
    pub fn edit_at<T, E: From<Fault>>(
        &mut self,
        path: &[Self],
        edit: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let Some((key, rest)) = path.split_first() else { return edit(self) };
        let inner = |child: &mut Self| deeper(|| child.edit_at(rest, edit));
        match (self.view(), key.view()) {
            (View::Object | View::Null, View::String(name)) => self.edit_under(name, inner),
            (View::Array | View::Null, View::Number(index)) => self.edit_items(|items| {
                let at = match index.to_integer() {
                    _ if index.to_float().is_nan() => {
                        return Err(Fault::str("Cannot set array element at NaN index").into());
                    }
                    LARGEST_INDEX.. => return Err(Fault::str("Array index too large").into()),
                    at => usize::try_from(if at < 0 { at + items.len() as i64 } else { at })
                        .map_err(|_| Fault::str("Out of bounds negative array index"))?,
                };
                items.resize(items.len().max(at + 1), Self::Null);
                inner(&mut items[at])
            }),
            (View::Array | View::Null, View::Object) => self.edit_items(|items| {
                let range = bounds(key, items.len())?;
                let mut slice = Self::array(items[range.clone()].to_vec());
                let outcome = inner(&mut slice)?;
                if !matches!(slice.view(), View::Array) {
                    return Err(Fault::str("A slice of an array can only be assigned another array").into());
                }
                items.splice(range, slice.items().members.iter().cloned());
                Ok(outcome)
            }),
            _ => Err(cannot_index(self, key).into()),
        }
    }

    /// Deletes all `paths` at once, so that each index means the item that it did before.
    pub fn delete_paths(&mut self, paths: &[Self]) -> Outcome<()> {
        if let Some(path) = paths.iter().find(|path| !matches!(path.view(), View::Array)) {
            return Err(complain(path, "is no path; a path is an array"));
        }
        let paths: Vec<_> = paths.iter().map(Self::items).collect();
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
            View::Object => self.edit_entries(|entries| {
                entries.retain(|name, _| keys.binary_search_by(|key| key.as_str().cmp(&Some(name))).is_err())
            }),
            View::Array => {
                let (count, mut is_deleted) = (self.count(), vec![false; self.count()]);
                for key in keys {
                    let Some(index) = key.as_number() else {
                        is_deleted[bounds(key, count)?].fill(true);
                        continue;
                    };
                    let at = if index.to_integer() < 0 {
                        index.to_integer() + count as i64
                    } else {
                        index.to_integer()
                    };
                    let at = usize::try_from(at).ok().filter(|_| !index.to_float().is_nan());
                    at.and_then(|at| is_deleted.get_mut(at))
                        .into_iter()
                        .for_each(|is_deleted| *is_deleted = true);
                }
                let mut is_deleted = is_deleted.into_iter();
                self.edit_items(|items| items.retain(|_| is_deleted.next() == Some(false)));
            }
            _ => return Err(complain(self, "has no fields to delete")),
        }
        Ok(())
    }
}
