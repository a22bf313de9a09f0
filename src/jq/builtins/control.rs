//! Builtins that also work inside `path(…)`: those that stop, descend, or follow keys.

use std::iter::{empty, from_fn};

use jaq_core::box_iter::{box_once, then};
use jaq_core::{Cv, PathsPtr, ValT};

use super::paths::steps_of;
use super::{Builtin, one, pop_filter, with_argument};
use crate::jq::fault::{Fault, Outcome, check_stack};
use crate::jq::program::Jq;
use crate::jq::value::Value;

const LONGEST_PATH: usize = 2048;

/// Each with what it does inside `path(…)`.
pub const BUILTINS: &[(Builtin, PathsPtr<Jq>)] = &[
    (("empty", "", |_| Box::new(empty())), |_| Box::new(empty())),
    (
        ("!fields", "$", |mut call| one(follow(keys_of(&mut call.0), call.1))),
        |(mut context, (input, path))| {
            let keys = keys_of(&mut context);
            let path = path.extend(keys.iter().map(|key| key.as_str().into()));
            box_once(follow(keys, input).map(|value| (value, path)).map_err(Into::into))
        },
    ),
    (
        ("getpath", "$", |call| with_argument(call, |value, path| value.at_path(&steps_of(&path)?))),
        |(mut context, (input, path))| {
            let found = steps_of(&context.pop_var()).and_then(|steps| {
                check_length(path.iter().chain(&steps))?;
                Ok((input.at_path(&steps)?, path.extend(steps)))
            });
            box_once(found.map_err(Into::into))
        },
    ),
    (("!recurse", "", |call| Box::new(descend(call.1, children).map(Ok))), |(_, start)| {
        let places = descend(start, |(value, path)| {
            let (entries, path) =
                (value.is_collection().then(|| value.clone().key_values().flatten())?, path.clone());
            Some(entries.map(move |(key, child)| (child, path.clone().cons(key))))
        });
        Box::new(places.map(Ok))
    }),
    (("!last_or_null", "f", last_or_null), |(mut context, place)| {
        let (step, context) = context.pop_fun();
        then(check_length(place.1.iter()).map_err(Into::into), |()| step.paths((context, place)))
    }),
    (("!check_stack", "", |call| one(check_stack().map(|()| call.1))), |(_, place)| {
        box_once(
            check_stack().and_then(|()| check_length(place.1.iter())).map(|()| place).map_err(Into::into),
        )
    }),
];

/// jaq keeps a path as a linked list and recurses to drop it, so what can lengthen one without end checks it.
fn check_length(mut steps: impl Iterator) -> Outcome<()> {
    steps
        .nth(LONGEST_PATH)
        .map_or(Ok(()), |_| Err(Fault::str(format!("a path has more than {LONGEST_PATH} steps"))))
}

/// The keys of the path whose number is the last argument.
fn keys_of<'a>(context: &mut jaq_core::Ctx<'a, Jq>) -> &'a [String] {
    let number = context.pop_var().as_number().map_or(0, |number| number.to_integer());
    &context.data().program.field_paths[number as usize]
}

fn follow(keys: &[String], start: Value) -> Outcome {
    keys.iter()
        .try_fold(start, |value, key| value.get(key).map_or_else(|| value.at(&key.as_str().into()), Ok))
}

fn last_or_null(mut call: Cv<'_, Jq>) -> super::Results<'_> {
    box_once(pop_filter(&mut call)(call.1).try_fold(Value::Null, |_, result| result))
}

fn children(value: &Value) -> Option<impl Iterator<Item = Value> + use<>> {
    value.is_collection().then(|| value.clone().values().flatten())
}

/// `start` and all that is below it, parents first.
fn descend<T, I: Iterator<Item = T>>(
    start: T,
    children: impl Fn(&T) -> Option<I>,
) -> impl Iterator<Item = T> {
    let (mut first, mut open) = (Some(start), Vec::<I>::new());
    from_fn(move || {
        loop {
            if let Some(next) = first.take().or_else(|| open.last_mut()?.next()) {
                open.extend(children(&next));
                return Some(next);
            }
            drop(open.pop()?);
        }
    })
}
