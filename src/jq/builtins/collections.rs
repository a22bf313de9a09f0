//! Builtins that ask about any value, or work on arrays and objects.

use crate::jq::error::{Outcome, error_at, operands_error, value_error};
use crate::jq::term::Native::{Filtering, One, Plain};
use crate::jq::term::{Builtin, Filter};
use crate::jq::value::{Entries, JqValue, ValueView};
use crate::runtime::stack::deeper;

pub const BUILTINS: &[Builtin] = &[
    ("type", Plain(|value| Ok(value.type_name().into()))),
    ("_is", One(|value, name| Ok((name.as_str() == Some(value.type_name())).into()))),
    ("_is_collection", Plain(|value| Ok(value.is_collection().into()))),
    ("length", Plain(length)),
    ("keys_unsorted", Plain(|value| keys(&value))),
    ("keys", Plain(|value| sort(keys(&value)?))),
    ("has", One(|value, key| has(&value, &key))),
    ("contains", One(|value, part| check_containment(&value, &part))),
    ("add", Plain(|items| items.values()?.try_fold(JqValue::Null, |sum, item| sum + item))),
    ("to_entries", Plain(|value| Ok(value.keys_and_values()?.map(entry).collect()))),
    ("from_entries", Plain(|entries| from_entries(entries.values()?))),
    ("with_entries", Filtering(with_entries)),
    ("map_values", Filtering(map_values)),
    ("_map_items", Filtering(map_items)),
    ("reverse", Plain(reverse)),
    ("sort", Plain(sort)),
    ("sort_by", Filtering(|array, key| Ok(with_items(keyed(&array, key)?, array)))),
    (
        "unique_by",
        Filtering(|array, key| {
            let mut sorted = keyed(&array, key)?;
            sorted.dedup_by(|later, first| later.0 == first.0);
            Ok(with_items(sorted, array))
        }),
    ),
    (
        "group_by",
        Filtering(|array, key| {
            let sorted = keyed(&array, key)?;
            let groups = sorted.chunk_by(|left, right| left.0 == right.0);
            Ok(groups.map(|group| group.iter().map(|(_, item)| item.clone()).collect::<JqValue>()).collect())
        }),
    ),
    ("min_by", Filtering(|array, key| extreme(&array, key, |new, best| new < best))),
    ("max_by", Filtering(|array, key| extreme(&array, key, |new, best| new >= best))),
    ("bsearch", One(|array, target| search(&array, &target))),
];

fn length(value: JqValue) -> Outcome {
    Ok(match value.view() {
        ValueView::Null => JqValue::Integer(0),
        ValueView::Bool(_) => return Err(value_error(&value, "has no length")),
        ValueView::Number(number) if number.to_float().is_sign_negative() => return -value,
        ValueView::Number(number) => number.into(),
        ValueView::String(text) => text.chars().count().into(),
        ValueView::Array => value.count().into(),
        ValueView::Object => value.entries().members.len().into(),
    })
}

fn has(value: &JqValue, key: &JqValue) -> Outcome {
    match (value.view(), key.view()) {
        (ValueView::Object, ValueView::String(name)) => Ok(value.get(name).is_some().into()),
        (ValueView::Array, ValueView::Number(index)) => {
            Ok((0.0..value.count() as f64).contains(&libm::trunc(index.to_float())).into())
        }
        (ValueView::Null, _) => Ok(false.into()),
        _ => {
            let (holder, key) = (value.type_name(), key.type_name());
            Err(error_at(&[value], format!("Cannot check whether {holder} has a {key} key")))
        }
    }
}

fn check_containment(value: &JqValue, part: &JqValue) -> Outcome {
    // To jq, true and false are two types here.
    if value.type_name() != part.type_name() || value.is_true() != part.is_true() {
        return Err(operands_error(value, part, "cannot have their containment checked"));
    }
    Ok(contains(value, part).into())
}

fn contains(value: &JqValue, part: &JqValue) -> bool {
    deeper(|| match (value.view(), part.view()) {
        (ValueView::String(text), ValueView::String(part)) => text.contains(part),
        (ValueView::Array, ValueView::Array) => {
            let items = value.items();
            part.items().members.iter().all(|part| items.members.iter().any(|item| contains(item, part)))
        }
        (ValueView::Object, ValueView::Object) => part
            .entries()
            .members
            .iter()
            .all(|(key, part)| value.get(key).is_some_and(|value| contains(&value, part))),
        _ => value == part,
    })
}

fn keys(value: &JqValue) -> Outcome {
    if !value.is_collection() {
        return Err(value_error(value, "has no keys"));
    }
    Ok(value.keys_and_values()?.map(|(key, _)| key).collect())
}

fn entry((key, value): (JqValue, JqValue)) -> JqValue {
    JqValue::object([("key", key), ("value", value)])
}

fn from_entries(entries: impl Iterator<Item = JqValue>) -> Outcome {
    let mut members = Entries::default();
    for entry in entries {
        let mut keys = ["key", "Key", "name", "Name"].into_iter().filter_map(|name| entry.get(name));
        let key = keys
            .find(JqValue::is_true)
            .ok_or_else(|| value_error(&entry, "is no entry with a `key` or a `name`"))?;
        members.insert(key.to_key()?, entry.get("value").or_else(|| entry.get("Value")).unwrap_or_default());
    }
    Ok(members.into())
}

/// Unlike a definition in jq, this tells each new value which entry it was, whatever becomes of the key.
fn with_entries(old: JqValue, update: Filter<'_>) -> Outcome {
    let mut entries = Vec::new();
    for (key, value) in old.keys_and_values()? {
        let place = value.place();
        update.each(entry((key, value)), |mut new| {
            if let Some(value) = new.get("value").filter(|_| place.is_some()) {
                new.edit_under("value", |slot| *slot = value.replacing(place.clone()));
            }
            entries.push(new);
            Ok(())
        })?;
    }
    let mut object = from_entries(entries.into_iter())?;
    object.set_origin(old.node().filter(|_| matches!(old.view(), ValueView::Object)).cloned());
    Ok(object)
}

/// `.[] |= update`, without the paths.
fn map_values(mut collection: JqValue, update: Filter<'_>) -> Outcome {
    let first = |value: JqValue| {
        let place = value.place();
        update.first(value).map(|new| new.map(|new| new.replacing(place))).transpose()
    };
    match collection.view() {
        ValueView::Array => collection.edit_items(|items| {
            let kept = std::mem::take(items).into_iter().filter_map(first);
            kept.collect::<Outcome<_>>().map(|kept| *items = kept)
        })?,
        ValueView::Object => collection.edit_entries(|entries| {
            let kept = std::mem::take(entries)
                .into_iter()
                .filter_map(|(key, value)| Some(first(value)?.map(|new| (key, new))));
            kept.collect::<Outcome<_>>().map(|kept| *entries = kept)
        })?,
        _ => return Err(collection.cannot_iterate()),
    }
    Ok(collection)
}

/// Like `map`, but the array keeps its origin.
fn map_items(mut array: JqValue, update: Filter<'_>) -> Outcome {
    array.edit_items(|items| {
        std::mem::take(items).into_iter().try_for_each(|item| {
            let place = item.place();
            update.each(item, |new| {
                items.push(new.replacing(place.clone()));
                Ok(())
            })
        })
    })?;
    Ok(array)
}

fn reverse(mut value: JqValue) -> Outcome {
    match value.view() {
        ValueView::Array => value.edit_items(|items| items.reverse()),
        _ if length(value.clone())? == JqValue::Integer(0) => value = JqValue::array(Vec::new()),
        _ => return Err(value_error(&value, "cannot be reversed, as it is not an array")),
    }
    Ok(value)
}

fn sort(mut array: JqValue) -> Outcome {
    sortable(&array)?;
    array.edit_items(|items| items.sort());
    Ok(array)
}

fn sortable(value: &JqValue) -> Outcome<()> {
    value.require_array("cannot be sorted, as it is not an array")
}

/// The first result of a filter, which is mostly the only one, and the others.
type SortKey = (Option<JqValue>, Vec<JqValue>);

fn sort_key(item: &JqValue, filter: Filter<'_>) -> Outcome<SortKey> {
    let (mut first, mut others) = (None, Vec::new());
    filter.each(item.clone(), |key| {
        // A scalar is typed once here, and not at each comparison.
        let key = match key.view() {
            ValueView::Number(number) => number.into(),
            ValueView::String(text) if !matches!(key, JqValue::String(_)) => text.into(),
            _ => key,
        };
        if first.is_none() {
            first = Some(key)
        } else {
            others.push(key)
        }
        Ok(())
    })?;
    Ok((first, others))
}

/// The items of an array, sorted by the results of a filter.
fn keyed(array: &JqValue, key: Filter<'_>) -> Outcome<Vec<(SortKey, JqValue)>> {
    sortable(array)?;
    let mut items =
        array.values()?.map(|item| Ok((sort_key(&item, key)?, item))).collect::<Outcome<Vec<_>>>()?;
    items.sort_by(|left, right| left.0.cmp(&right.0));
    Ok(items)
}

fn with_items(keyed: Vec<(SortKey, JqValue)>, mut array: JqValue) -> JqValue {
    array.edit_items(|items| *items = keyed.into_iter().map(|(_, item)| item).collect());
    array
}

fn extreme(array: &JqValue, key: Filter<'_>, is_better: fn(&SortKey, &SortKey) -> bool) -> Outcome {
    sortable(array)?;
    let mut best: Option<(SortKey, JqValue)> = None;
    for item in array.values()? {
        let key = sort_key(&item, key)?;
        if best.as_ref().is_none_or(|(best, _)| is_better(&key, best)) {
            best = Some((key, item));
        }
    }
    Ok(best.map(|(_, item)| item).unwrap_or_default())
}

/// Halves the range where jq does, which decides the result among equal or unsorted items.
fn search(array: &JqValue, target: &JqValue) -> Outcome {
    array.require_array("cannot be searched from")?;
    let (mut start, mut end) = (0, array.count());
    while start < end {
        let middle = start.midpoint(end);
        match target.cmp(&array.at(&middle.into())?) {
            std::cmp::Ordering::Equal => return Ok(middle.into()),
            std::cmp::Ordering::Less => end = middle,
            std::cmp::Ordering::Greater => start = middle + 1,
        }
    }
    Ok(JqValue::Integer(-1 - start as i64))
}
