//! Runs the terms that bind variables and parameters: calls, `as`, `reduce` and `foreach`.

use std::mem::take;

use super::Interpreter;
use super::bindings::Bindings;
use super::item::Item;
use crate::jq::error::JqError;
use crate::jq::term::{Binder, Emit, Fold, LastResult, Parameter, Pattern, Term};
use crate::jq::value::JqValue;

/// The bindings for a body, and its input.
type Bound<'p, T> = (Bindings<'p>, T);

impl<'p> Interpreter<'p> {
    /// Adds the arguments of a call to `inner`, once for each combination of values. The first varies slowest.
    pub(super) fn pass_arguments(
        &self,
        call: (&'p [Parameter], &'p [Term]),
        scope: &Bindings<'p>,
        input: &JqValue,
        inner: Bindings<'p>,
        emit: Emit<'_, Bindings<'p>>,
    ) -> LastResult<Bindings<'p>> {
        let ([parameter, parameters @ ..], [argument, arguments @ ..]) = call else { return Ok(Some(inner)) };
        let go_on = |value, inner: Bindings<'p>, emit: Emit<'_, Bindings<'p>>| {
            let filter = match argument {
                _ if !parameter.is_called => None,
                Term::Parameter(outward) => scope.filter(*outward),
                _ => Some((argument, scope.clone())),
            };
            self.pass_arguments((parameters, arguments), scope, input, inner.with_both(value, filter), emit)
        };
        if parameter.is_value {
            return self.and_then((argument, scope, input.clone()), inner, emit, go_on);
        }
        go_on(JqValue::Null, inner, emit)
    }

    /// `source as patterns`, whose body has the same input.
    pub(super) fn bind<T: Item>(
        &self,
        binder: &'p Binder,
        scope: &Bindings<'p>,
        input: T,
        emit: Emit<'_, Bound<'p, T>>,
    ) -> LastResult<Bound<'p, T>> {
        self.and_then((&binder.source, scope, input.value().clone()), input, emit, |value, input, emit| {
            if binder.patterns.is_empty() {
                return Ok(Some((scope.with(value), input)));
            }
            let restore = |(inner, item): Bound<'p, T>| (inner, item.with(input.value().clone()));
            let last = self
                .match_any(&binder.patterns, scope, input.with(value), &mut |bound| emit(restore(bound)))?;
            Ok(last.map(restore))
        })
    }

    /// As in jq, the next pattern is tried after any error, even one from what follows the body.
    fn match_any<T: Item>(
        &self,
        patterns: &'p [Pattern],
        scope: &Bindings<'p>,
        whole: T,
        emit: Emit<'_, Bound<'p, T>>,
    ) -> LastResult<Bound<'p, T>> {
        let Some((last, others)) = patterns.split_last() else {
            return Ok(Some((scope.with(whole.value().clone()), whole)));
        };
        let start = || (vec![whole.value().clone()], whole.clone());
        for pattern in others {
            match self
                .destructure(pattern, scope, start(), emit)
                .and_then(|last| last.map_or(Ok(()), &mut *emit))
            {
                Err(JqError::Thrown(_) | JqError::Enough) => {}
                outcome => return outcome.map(|()| None),
            }
        }
        self.destructure(last, scope, start(), emit)
    }

    /// Makes the lookups that come after those which gave `parts`.
    fn destructure<T: Item>(
        &self,
        pattern: &'p Pattern,
        scope: &Bindings<'p>,
        (parts, item): (Vec<JqValue>, T),
        emit: Emit<'_, Bound<'p, T>>,
    ) -> LastResult<Bound<'p, T>> {
        self.check_stack()?;
        let Some((part, key)) = pattern.lookups.get(parts.len() - 1) else {
            let values =
                pattern.variables.iter().map(|part| part.map(|part| parts[part].clone()).unwrap_or_default());
            return Ok(Some((values.fold(scope.clone(), |inner, value| inner.with_both(value, None)), item)));
        };
        self.and_then((key, scope, parts[*part].clone()), parts, emit, |key, mut parts, emit| {
            let Some(found) = item.with(parts[*part].clone()).index(&key, false)? else { return Ok(None) };
            parts.push(found.value().clone());
            self.destructure(pattern, scope, (parts, found), emit)
        })
    }

    /// The update takes the state, so one with no result leaves null, and the last of several counts.
    pub(super) fn fold<T: Item>(
        &self,
        fold: &'p Fold,
        scope: &Bindings<'p>,
        input: T,
        emit: Emit<'_, T>,
    ) -> LastResult<T> {
        let Fold { binder, start, update, extract } = fold;
        let mut source_input = input.value().clone();
        self.and_then((start, scope, input), (), emit, |start, (), emit| {
            // jq's `reduce` gives its input to the source for the first start alone.
            let input =
                start.with(if extract.is_some() { source_input.clone() } else { take(&mut source_input) });
            let (place, mut state) = (start.with(JqValue::Null), start.into_value());
            let mut step = |(inner, item): Bound<'p, T>| {
                let current = item.with(take(&mut state));
                self.all(update, &inner, current, &mut |new| match extract {
                    Some(extract) => {
                        state = new.value().clone();
                        self.all(extract, &inner, new, emit)
                    }
                    None => {
                        state = new.into_value();
                        Ok(())
                    }
                })
            };
            self.all(&binder.source, scope, input, &mut |item| {
                self.match_any(&binder.patterns, scope, item, &mut step)?.map_or(Ok(()), &mut step)
            })?;
            Ok(extract.is_none().then(|| place.with(state)))
        })
    }
}
