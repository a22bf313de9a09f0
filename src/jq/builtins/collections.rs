//! Builtins that ask about any value, or work on arrays and objects.

use jaq_core::box_iter::box_once;
use jaq_core::{Cv, ValT, ValX};

use super::{Builtin, one, pop_filter, with_argument};
use crate::jq::fault::{Outcome, blame, check_stack, complain, complain_of_both};
use crate::jq::program::Jq;
use crate::jq::value::{Value, View};
use crate::stack::deeper;

pub const BUILTINS: &[Builtin] = &[
    ("null", "", |_| one(Ok(Value::Null))),
    ("true", "", |_| one(Ok(true.into()))),
    ("false", "", |_| one(Ok(false.into()))),
    ("not", "", |call| one(Ok((!call.1.is_true()).into()))),
    ("nan", "", |_| one(Ok(f64::NAN.into()))),
    ("infinite", "", |_| one(Ok(f64::INFINITY.into()))),
    ("isnan", "", |call| one(Ok(call.1.as_number().is_some_and(|number| number.to_float().is_nan()).into()))),
    ("type", "", |call| one(Ok(call.1.type_name().into()))),
    ("isarray", "", |call| one(Ok(matches!(call.1.view(), View::Array).into()))),
    ("isobject", "", |call| one(Ok(matches!(call.1.view(), View::Object).into()))),
    ("length", "", |call| one(length(call.1))),
    ("has", "$", |call| with_argument(call, |value, key| has(&value, &key))),
    ("contains", "$", |call| with_argument(call, |value, part| check_containment(&value, &part))),
    ("add", "", |call| one(call.1.values().try_fold(Value::Null, |sum, item| sum + item?))),
    ("from_entries", "", |call| one(from_entries(call.1))),
    ("walk", "f", |mut call| walk(call.1.clone(), &pop_filter(&mut call))),
    ("map_values", "f", |mut call| {
        let update = pop_filter(&mut call);
        box_once(call.1.map_values(jaq_core::path::Opt::Essential, update))
    }),
    ("_reverse", "", |mut call| {
        let is_array = matches!(call.1.view(), View::Array);
        let reversed = is_array.then(|| call.1.edit_items(|items| items.reverse()));
        one(reversed.ok_or_else(|| complain(&call.1, "cannot be reversed")).map(|()| call.1))
    }),
    ("sort", "", |mut call| {
        one(sortable(&call.1).map(|()| call.1.edit_items(|items| items.sort())).map(|()| call.1))
    }),
    ("sort_by", "f", |call| {
        let mut array = call.1.clone();
        box_once(
            keyed(call)
                .map(|sorted| {
                    array.edit_items(|items| *items = sorted.into_iter().map(|(_, item)| item).collect())
                })
                .map(|()| array),
        )
    }),
    ("group_by", "f", |call| {
        let groups = |sorted: Vec<(Key, Value)>| {
            sorted
                .chunk_by(|left, right| left.0 == right.0)
                .map(|group| group.iter().map(|(_, item)| item.clone()).collect::<Value>())
                .collect()
        };
        box_once(keyed(call).map(groups))
    }),
    ("bsearch", "$", |call| {
        with_argument(call, |array, target| match array.view() {
            View::Array => Ok(array
                .items()
                .members
                .binary_search(&target)
                .map_or_else(|at| Value::from(-1 - at as isize), Value::from)),
            _ => Err(complain(&array, "cannot be searched from")),
        })
    }),
];

fn length(value: Value) -> Outcome {
    Ok(match value.view() {
        View::Null => Value::Integer(0),
        View::Bool(_) => return Err(complain(&value, "has no length")),
        View::Number(number) if number.to_float().is_sign_negative() => return -value,
        View::Number(number) => number.into(),
        View::String(text) => text.chars().count().into(),
        View::Array => value.count().into(),
        View::Object => value.entries().members.len().into(),
    })
}

fn has(value: &Value, key: &Value) -> Outcome {
    match (value.view(), key.view()) {
        (View::Object, View::String(name)) => Ok(value.get(name).is_some().into()),
        (View::Array, View::Number(index)) => {
            Ok((0.0..value.count() as f64).contains(&index.to_float()).into())
        }
        (View::Null, _) => Ok(false.into()),
        _ => Err(blame(
            &[value],
            format!("Cannot check whether {} has a {} key", value.type_name(), key.type_name()),
        )),
    }
}

fn check_containment(value: &Value, part: &Value) -> Outcome {
    if value.type_name() != part.type_name() {
        return Err(complain_of_both(value, part, "cannot have their containment checked"));
    }
    Ok(contains(value, part).into())
}

fn contains(value: &Value, part: &Value) -> bool {
    deeper(|| match (value.view(), part.view()) {
        (View::String(text), View::String(part)) => text.contains(part),
        (View::Array, View::Array) => {
            let items = value.items();
            part.items().members.iter().all(|part| items.members.iter().any(|item| contains(item, part)))
        }
        (View::Object, View::Object) => part
            .entries()
            .members
            .iter()
            .all(|(key, part)| value.get(key).is_some_and(|value| contains(&value, part))),
        _ => value == part,
    })
}

fn from_entries(entries: Value) -> Outcome {
    let pair = |entry: Outcome| {
        let entry = entry?;
        let names = ["key", "k", "name", "Name", "K", "Key"].map(|name| entry.at(&name.into()));
        let key = names
            .into_iter()
            .find(|key| key.as_ref().map_or(true, Value::is_true))
            .unwrap_or(Ok(Value::Null))?;
        let value = ["value", "v", "Value", "V"].into_iter().find_map(|name| entry.get(name));
        Ok((key.into_string(), value.unwrap_or_default()))
    };
    Value::from_map(entries.values().map(pair).collect::<Outcome<Vec<_>>>()?)
}

/// Unlike a definition in jq, this keeps the origin of each collection.
fn walk<'a>(mut value: Value, visit: &dyn Fn(Value) -> super::Results<'a>) -> super::Results<'a> {
    let inner = |member: Value| walk(member, visit);
    let walked = check_stack().map_err(Into::into).and_then(|()| match value.view() {
        View::Array => {
            let members = value.clone().values().flatten().flat_map(inner).collect::<Result<_, _>>()?;
            value.edit_items(|items| *items = members);
            Ok(value)
        }
        _ => value.map_values(jaq_core::path::Opt::Optional, inner),
    });
    jaq_core::box_iter::then(walked, visit)
}

fn sortable(value: &Value) -> Outcome<()> {
    if matches!(value.view(), View::Array) {
        Ok(())
    } else {
        Err(complain(value, "cannot be sorted, as it is not an array"))
    }
}

/// The first result of a filter, which is mostly the only one, and the others.
type Key = (Option<Value>, Vec<Value>);

/// The items of an array, sorted by the results of a filter.
fn keyed(mut call: Cv<'_, Jq>) -> ValX<'_, Vec<(Key, Value)>, Value> {
    let key_of = pop_filter(&mut call);
    sortable(&call.1)?;
    // A scalar is typed once here, and not at each comparison.
    let plain = |key: Value| match key.view() {
        View::Number(number) => number.into(),
        View::String(text) if matches!(key, Value::Node(_)) => text.into(),
        _ => key,
    };
    let mut items = Vec::new();
    for item in call.1.values() {
        let item = item?;
        let mut keys = key_of(item.clone()).map(|key| key.map(plain));
        items.push(((keys.next().transpose()?, keys.collect::<Result<_, _>>()?), item));
    }
    items.sort_by(|left, right| left.0.cmp(&right.0));
    Ok(items)
}
