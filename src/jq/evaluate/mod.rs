//! Runs a term on an input, and gives its results in jq's order.
//!
//! A term hands each result to a callback, except one that it knows to be its last: that it returns. So a
//! term with one result is a plain call, its input has one owner and changes without a copy, and a recursion
//! in the last position is a loop.

mod bindings;
mod construct;
mod item;
mod variables;

use std::borrow::Cow;
use std::cell::Cell;

use bindings::Bindings;
use item::Item;

use super::context::RunContext;
use super::error::{JqError, Outcome};
use super::term::{Compiled, Emit, LastResult, Term};
use super::value::JqValue;
use crate::text::Error;

pub struct Interpreter<'p> {
    program: &'p Compiled,
    context: RunContext<'p>,
    constants: &'p [JqValue],
    /// Recursion stops while this much stack is left, which a result needs on its way out of all those levels.
    stack_reserve: usize,
    labels: Cell<usize>,
}

impl<'p> Interpreter<'p> {
    pub fn new(program: &'p Compiled, context: RunContext<'p>, constants: &'p [JqValue]) -> Self {
        let stack_reserve = stacker::remaining_stack().unwrap_or(0) / 2;
        Self { program, context, constants, stack_reserve, labels: Cell::new(0) }
    }

    pub fn run_main(&self, input: JqValue, emit: Emit<'_>) -> Outcome<()> {
        self.all(&self.program.main, &Bindings::default(), input, emit)
    }

    fn check_stack(&self) -> Outcome<()> {
        if stacker::remaining_stack().is_some_and(|left| left < self.stack_reserve) {
            return Err(JqError::Fatal(Error::new("the program recurses too deeply")));
        }
        Ok(())
    }

    /// Emits the last result too.
    fn all<T: Item>(&self, term: &'p Term, scope: &Bindings<'p>, input: T, emit: Emit<'_, T>) -> Outcome<()> {
        self.run(term, scope, input, emit)?.map_or(Ok(()), emit)
    }

    /// Runs `then` on each result of a term. `kept` is cloned for all but the last.
    #[inline]
    fn and_then<T: Item, K: Clone, U>(
        &self,
        (term, scope, input): (&'p Term, &Bindings<'p>, T),
        kept: K,
        emit: Emit<'_, U>,
        mut then: impl FnMut(T, K, Emit<'_, U>) -> LastResult<U>,
    ) -> LastResult<U> {
        let mut early = |result| then(result, kept.clone(), emit)?.map_or(Ok(()), &mut *emit);
        self.run(term, scope, input, &mut early)?.map_or(Ok(None), |last| then(last, kept, emit))
    }

    #[inline]
    fn run<T: Item>(
        &self,
        term: &'p Term,
        scope: &Bindings<'p>,
        input: T,
        emit: Emit<'_, T>,
    ) -> LastResult<T> {
        match term {
            Term::Identity => Ok(Some(input)),
            Term::Constant(number) => Ok(Some(input.with(self.constants[*number].clone()))),
            Term::Variable(outward) => Ok(Some(input.with(scope.value(*outward)))),
            _ => self.check_stack().and_then(|()| self.run_to_tail(term, scope, input, emit)),
        }
    }

    /// Loops over the terms that end by running another.
    fn run_to_tail<T: Item>(
        &self,
        mut term: &'p Term,
        scope: &Bindings<'p>,
        mut input: T,
        emit: Emit<'_, T>,
    ) -> LastResult<T> {
        let mut scope = Cow::Borrowed(scope);
        loop {
            term = match term {
                Term::Pipe(sides) => {
                    let [left, right] = &**sides;
                    let last =
                        self.run(left, &scope, input, &mut |item| self.all(right, &scope, item, emit))?;
                    let Some(last) = last else { return Ok(None) };
                    input = last;
                    right
                }
                Term::Comma(firsts, last) => {
                    firsts.iter().try_for_each(|first| self.all(first, &scope, input.clone(), emit))?;
                    last
                }
                Term::If(parts) => {
                    let branch = |condition: JqValue| &parts[if condition.is_true() { 1 } else { 2 }];
                    let mut early = |condition| self.all(branch(condition), &scope, input.clone(), emit);
                    let Some(last) = self.run(&parts[0], &scope, input.value().clone(), &mut early)? else {
                        return Ok(None);
                    };
                    branch(last)
                }
                Term::Alternative(sides) => {
                    match self.true_results(&sides[0], &scope, input.clone(), emit)? {
                        Some(last) => return Ok(last),
                        None => &sides[1],
                    }
                }
                Term::Bind(binder, body) => {
                    let mut early = |(inner, item)| self.all(body, &inner, item, emit);
                    let Some((inner, item)) = self.bind(binder, &scope, input, &mut early)? else {
                        return Ok(None);
                    };
                    (scope, input) = (Cow::Owned(inner), item);
                    body
                }
                Term::Parameter(outward) => {
                    let Some((argument, outer)) = scope.filter(*outward) else { return Ok(None) };
                    scope = Cow::Owned(outer);
                    argument
                }
                Term::Call { function, outward, arguments } => {
                    let function = &self.program.functions[*function];
                    let mut early = |inner| self.all(&function.body, &inner, input.clone(), emit);
                    let call = (&function.parameters[..], &arguments[..]);
                    let Some(inner) = self.pass_arguments(
                        call,
                        &scope,
                        input.value(),
                        scope.outer(*outward).clone(),
                        &mut early,
                    )?
                    else {
                        return Ok(None);
                    };
                    // A filter holds the bindings of its caller, so a loop of such calls would fill the memory.
                    if function.parameters.iter().any(|parameter| parameter.is_called) {
                        return self.run(&function.body, &inner, input, emit);
                    }
                    scope = Cow::Owned(inner);
                    &function.body
                }
                Term::Identity | Term::Constant(_) | Term::Variable(_) => {
                    return self.run(term, &scope, input, emit);
                }
                Term::Empty => return Ok(None),
                Term::Recurse => return item::descend(input, emit).map(|()| None),
                Term::Index { target, key, is_optional } => {
                    return self.index((target, &scope, input), key, *is_optional, emit);
                }
                Term::Iterate { target, is_optional } => {
                    return self.and_then((target, &scope, input), (), emit, |item, (), emit| {
                        item.iterate(*is_optional, emit)
                    });
                }
                Term::GetPath(path) => {
                    let path = (&**path, &*scope, input.value().clone());
                    return self.and_then(path, input, emit, |path, input, _| input.follow(&path).map(Some));
                }
                Term::Logic(settling, sides) => return self.logic(*settling, sides, &scope, input, emit),
                Term::Try(parts) => return self.try_catch(parts, &scope, input, emit),
                Term::Label(body) => return self.label(body, &scope, input, emit),
                Term::Limit(parts) => return self.limit(parts, &scope, input, emit),
                Term::Fold(fold) => return self.fold(fold, &scope, input, emit),
                Term::Computed(inner) => {
                    let trace = input.value().trace();
                    return self.and_then((inner, &scope, input), trace, emit, |result, trace, _| {
                        Ok(Some(result.annotated(|value| value.with_trace(trace))))
                    });
                }
                Term::InPlace(inner) => {
                    let place = input.value().place();
                    return self.and_then((inner, &scope, input), place, emit, |result, place, _| {
                        Ok(Some(result.annotated(|value| value.replacing(place))))
                    });
                }
                Term::Construct(constructor) => {
                    return input
                        .construct_from(emit, |value, emit| self.make(constructor, &scope, value, emit));
                }
            }
        }
    }

    /// The results that are neither null nor false, if there are any.
    fn true_results<T: Item>(
        &self,
        term: &'p Term,
        scope: &Bindings<'p>,
        input: T,
        emit: Emit<'_, T>,
    ) -> LastResult<Option<T>> {
        let mut has_any = false;
        let last = self.and_then((term, scope, input), (), emit, |result, (), _| {
            has_any |= result.value().is_true();
            Ok(result.value().is_true().then_some(result))
        })?;
        Ok(has_any.then_some(last))
    }

    /// The key varies slowest.
    fn index<T: Item>(
        &self,
        (target, scope, input): (&'p Term, &Bindings<'p>, T),
        key: &'p Term,
        is_optional: bool,
        emit: Emit<'_, T>,
    ) -> LastResult<T> {
        let look_up = |key: &JqValue, input: T, emit: Emit<'_, T>| {
            self.and_then((target, scope, input), (), emit, |item, (), _| item.index(key, is_optional))
        };
        match key {
            Term::Constant(number) => look_up(&self.constants[*number], input, emit),
            _ => self.and_then((key, scope, input.value().clone()), input, emit, |key, input, emit| {
                look_up(&key, input, emit)
            }),
        }
    }

    fn logic<T: Item>(
        &self,
        settling: bool,
        [left, right]: &'p [Term; 2],
        scope: &Bindings<'p>,
        input: T,
        emit: Emit<'_, T>,
    ) -> LastResult<T> {
        let truth = |item: T| Ok(Some(item.with(item.value().is_true().into())));
        self.and_then((left, scope, input.clone()), input, emit, |left, input, emit| {
            if left.value().is_true() == settling {
                return truth(left);
            }
            self.and_then((right, scope, left.with(input.into_value())), (), emit, |right, (), _| {
                truth(right)
            })
        })
    }

    /// `try`. An error of the callback is not the body's, so it is not caught.
    fn try_catch<T: Item>(
        &self,
        [body, handler]: &'p [Term; 2],
        scope: &Bindings<'p>,
        input: T,
        emit: Emit<'_, T>,
    ) -> LastResult<T> {
        let (place, mut is_from_outside) = (input.with(JqValue::Null), false);
        let mut watched = |result| {
            let outcome = emit(result);
            is_from_outside = outcome.is_err();
            outcome
        };
        match self.run(body, scope, input, &mut watched) {
            Err(JqError::Thrown(error)) if !is_from_outside => {
                self.run(handler, scope, place.with(error), emit)
            }
            outcome => outcome,
        }
    }

    /// As in jq, `break` throws a value that a `try` on the way can catch.
    fn label<T: Item>(
        &self,
        body: &'p Term,
        scope: &Bindings<'p>,
        input: T,
        emit: Emit<'_, T>,
    ) -> LastResult<T> {
        let label = JqValue::object([("__jq", self.labels.replace(self.labels.get() + 1).into())]);
        match self.run(body, &scope.with(label.clone()), input, emit) {
            Err(JqError::Thrown(error)) if error == label => Ok(None),
            outcome => outcome,
        }
    }

    fn limit<T: Item>(
        &self,
        [count, generator]: &'p [Term; 2],
        scope: &Bindings<'p>,
        input: T,
        emit: Emit<'_, T>,
    ) -> LastResult<T> {
        self.and_then((count, scope, input.value().clone()), input, emit, |count, input, emit| {
            let (mut left, mut has_enough) = (count.as_number().map_or(0.0, |count| count.to_float()), false);
            let mut counted = |result| {
                left -= 1.0;
                emit(result)?;
                has_enough = left <= 0.0;
                if has_enough { Err(JqError::Enough) } else { Ok(()) }
            };
            match self.run(generator, scope, input, &mut counted) {
                Err(JqError::Enough) if has_enough => Ok(None),
                outcome => outcome,
            }
        })
    }
}
