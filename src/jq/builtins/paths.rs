//! Updates by paths.

use jaq_core::box_iter::box_once;
use jaq_core::{Cv, Exn, ValX};

use super::{Builtin, one, pop_filter, with_argument};
use crate::jq::fault::{Outcome, complain};
use crate::jq::program::Jq;
use crate::jq::value::{Value, View};

pub const BUILTINS: &[Builtin] = &[
    ("!modify", "ff", |call| box_once(modify(call))),
    ("!eagerly", "f", |mut call| {
        let mut results = Vec::new();
        for result in pop_filter(&mut call)(call.1) {
            let is_last = result.is_err();
            results.push(result);
            if is_last {
                break;
            }
        }
        Box::new(results.into_iter())
    }),
    ("setpath", "$$", |mut call| {
        let new = call.0.pop_var();
        with_argument(call, |mut value, path| {
            set_at(&mut value, &steps_of(&path)?, new)?;
            Ok(value)
        })
    }),
    ("delpaths", "$", |call| {
        with_argument(call, |mut value, paths| {
            value.delete_paths(&array(&paths)?.items().members).map(|()| value)
        })
    }),
    ("_explode", "", |mut call| {
        explode(&mut call.1);
        one(Ok(call.1))
    }),
];

pub fn steps_of(path: &Value) -> Outcome<Vec<Value>> {
    Ok(array(path)?.items().members.clone())
}

fn array(path: &Value) -> Outcome<&Value> {
    if matches!(path.view(), View::Array) {
        Ok(path)
    } else {
        Err(complain(path, "is no path; a path is an array"))
    }
}

/// Replaces the value at each path by the update's first result. Those with none are deleted at the end.
fn modify(mut call: Cv<'_, Jq>) -> ValX<'_, Value> {
    let update = pop_filter(&mut call);
    let (targets, context) = call.0.pop_fun();
    let (mut value, mut deleted) = (call.1, Vec::new());
    // With all paths found first, the value has one owner, and changes in place.
    let places = targets.paths((context, (value.clone(), Default::default())));
    let (mut all_steps, mut paths) = (Vec::new(), Vec::new());
    for place in places {
        let start = all_steps.len();
        all_steps.extend(place?.1.iter().cloned());
        all_steps[start..].reverse();
        paths.push(start..all_steps.len());
    }
    for steps in paths.into_iter().map(|path| &all_steps[path]) {
        let is_kept = if value.at_path(steps)?.is_null() {
            // A path that is not there must not be made, if the update turns out to delete it.
            let new = update(Value::Null).next().transpose()?;
            new.map(|new| set_at(&mut value, steps, new)).transpose()?.is_some()
        } else {
            value.edit_at(steps, |slot| {
                let new = update(take_unless_slice(slot, steps)).next().transpose()?;
                Ok::<_, Exn<'_, Value>>(new.map(|new| *slot = new).is_some())
            })?
        };
        if !is_kept {
            deleted.push(Value::array(steps.to_vec()));
        }
    }
    value.delete_paths(&deleted)?;
    Ok(value)
}

/// An array or a string that nothing else holds can grow without a copy.
fn take_unless_slice(slot: &mut Value, path: &[Value]) -> Value {
    let is_slice = path.last().is_some_and(|step| matches!(step.view(), View::Object));
    if is_slice { slot.clone() } else { std::mem::take(slot) }
}

/// Marks all that comes from a document to be written without anchors and aliases.
fn explode(value: &mut Value) {
    if !matches!(value, Value::Node(_)) {
        value.edit_members(explode);
    }
    let node = match value {
        Value::Node(node) => Some(node),
        Value::Array(array) => std::rc::Rc::make_mut(array).origin.as_mut(),
        Value::Object(object) => std::rc::Rc::make_mut(object).origin.as_mut(),
        _ => None,
    };
    node.into_iter().for_each(|node| node.is_exploded = true);
}

fn set_at(value: &mut Value, steps: &[Value], new: Value) -> Outcome<()> {
    value.edit_at(steps, |slot| {
        *slot = new;
        Ok(())
    })
}
