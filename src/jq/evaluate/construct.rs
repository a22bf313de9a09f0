//! Runs the terms that make new values: constructors, operators, native builtins and updates.

use super::Interpreter;
use super::bindings::Bindings;
use super::item::Located;
use crate::jq::builtins::float_of;
use crate::jq::error::{JqError, Outcome};
use crate::jq::term::{Constructor, Emit, Filter, LastResult, Native, Operator, Term};
use crate::jq::value::{Entries, JqValue};

impl<'p> Interpreter<'p> {
    pub(super) fn make(
        &self,
        constructor: &'p Constructor,
        scope: &Bindings<'p>,
        input: JqValue,
        emit: Emit<'_>,
    ) -> LastResult {
        match constructor {
            Constructor::Array(items) => {
                let mut members = Vec::new();
                self.all(items, scope, input, &mut |item| {
                    members.push(item);
                    Ok(())
                })?;
                Ok(Some(JqValue::array(members)))
            }
            Constructor::Object(entries) => {
                let members = Entries::with_capacity_and_hasher(entries.len(), Default::default());
                self.object(entries, scope, &input, members, emit)
            }
            Constructor::Operation(operator, sides) => self.with_both(sides, scope, input, emit, *operator),
            Constructor::Native(native, arguments) => self.native(native, arguments, scope, input, emit),
            Constructor::Range(bounds) => {
                self.and_then((&bounds[0], scope, input.clone()), input, emit, |from, input, emit| {
                    self.and_then((&bounds[1], scope, input), from, emit, |to, from, emit| {
                        range(from, &to, emit)
                    })
                })
            }
            Constructor::Path(paths) => {
                self.and_then((paths, scope, Located::root(input)), (), emit, |found, (), _| {
                    let mut keys = Vec::new();
                    found.write_path(&mut keys).map(|()| Some(JqValue::array(keys)))
                })
            }
            Constructor::Modify(sides) => {
                let update = |old, emit: Emit<'_>| self.run(&sides[1], scope, old, emit);
                self.modify(&sides[0], scope, input, |old| Filter(&update).first(old)).map(Some)
            }
            Constructor::Assign(operator, sides) => {
                self.and_then((&sides[1], scope, input.clone()), input, emit, |new, input, _| {
                    let operator: Operator = operator.unwrap_or(|_, new| Ok(new));
                    self.modify(&sides[0], scope, input, |old| operator(old, new.clone()).map(Some)).map(Some)
                })
            }
        }
    }

    /// The right side varies slowest.
    #[inline]
    fn with_both(
        &self,
        [left, right]: &'p [Term; 2],
        scope: &Bindings<'p>,
        input: JqValue,
        emit: Emit<'_>,
        combine: impl Fn(JqValue, JqValue) -> Outcome,
    ) -> LastResult {
        self.and_then((right, scope, input.clone()), input, emit, |right, input, emit| {
            self.and_then((left, scope, input), right, emit, |left, right, _| combine(left, right).map(Some))
        })
    }

    /// The first entry varies slowest.
    fn object(
        &self,
        entries: &'p [(Term, Option<Term>)],
        scope: &Bindings<'p>,
        input: &JqValue,
        members: Entries,
        emit: Emit<'_>,
    ) -> LastResult {
        let [(key, value), rest @ ..] = entries else { return Ok(Some(members.into())) };
        self.check_stack()?;
        self.and_then((key, scope, input.clone()), members, emit, |key, members, emit| {
            let go_on = |value, mut members: Entries, emit: Emit<'_>| {
                members.insert(key.to_key()?, value);
                self.object(rest, scope, input, members, emit)
            };
            match value {
                Some(value) => self.and_then((value, scope, input.clone()), members, emit, go_on),
                None => go_on(input.at(&key)?, members, emit),
            }
        })
    }

    fn native(
        &self,
        native: &Native,
        arguments: &'p [Term],
        scope: &Bindings<'p>,
        input: JqValue,
        emit: Emit<'_>,
    ) -> LastResult {
        match (native, arguments, <&[Term; 2]>::try_from(arguments)) {
            (Native::Plain(run), ..) => run(input).map(Some),
            (Native::Hosted(run), ..) => run(&self.context, input).map(Some),
            (Native::Math(run), ..) => Ok(Some(run(float_of(&input)?).into())),
            (Native::One(run), [argument], _) => {
                self.and_then((argument, scope, input.clone()), input, emit, |value, input, _| {
                    run(input, value).map(Some)
                })
            }
            (Native::Two(run), [first, second], _) => {
                self.and_then((second, scope, input.clone()), input, emit, |second, input, emit| {
                    let first = (first, scope, input.clone());
                    self.and_then(first, (input, second), emit, |first, (input, second), _| {
                        run(input, first, second).map(Some)
                    })
                })
            }
            (Native::MathOfTwo(run), _, Ok(both)) => {
                self.with_both(both, scope, input, emit, |left, right| {
                    Ok(run(float_of(&left)?, float_of(&right)?).into())
                })
            }
            (Native::Filtering(run), [filter], _) => {
                run(input, Filter(&|item, emit| self.run(filter, scope, item, emit))).map(Some)
            }
            // The compiler has checked the arity, and has replaced each form by its term.
            _ => Ok(None),
        }
    }

    /// Replaces the value at each path by what `update` gives. Those that get none are deleted at the end.
    fn modify(
        &self,
        paths: &'p Term,
        scope: &Bindings<'p>,
        mut whole: JqValue,
        update: impl Fn(JqValue) -> LastResult,
    ) -> Outcome {
        // With all paths found first, the value has one owner, and changes in place.
        let (mut keys, mut ends) = (Vec::new(), Vec::new());
        let search = self.all(paths, scope, Located::root(whole.clone()), &mut |found| {
            found.write_path(&mut keys).map(|()| ends.push(keys.len()))
        });
        let (mut start, mut deleted) = (0, Vec::new());
        for end in ends {
            let path = &keys[std::mem::replace(&mut start, end)..end];
            if !whole.update_at(path, &update)? {
                deleted.push(JqValue::array(path.to_vec()));
            }
        }
        search?;
        whole.delete_paths(&deleted).map(|()| whole)
    }
}

fn range(mut next: JqValue, end: &JqValue, emit: Emit<'_>) -> LastResult {
    let (Some(_), Some(end)) = (next.as_number(), end.as_number().map(|end| end.to_float())) else {
        return Err(JqError::new("Range bounds must be numeric"));
    };
    // Nothing is at or beyond NaN.
    while float_of(&next)?.partial_cmp(&end).is_none_or(|order| order.is_lt()) {
        emit(next.clone())?;
        next = (next + JqValue::Integer(1))?.into_untraced();
    }
    Ok(None)
}
