//! jq's operators, for every pair of types that has one.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};
use std::rc::Rc;

use super::error::{JqError, Outcome, operands_error, value_error};
use super::number::JqNumber;
use super::value::{JqValue, Trace, ValueView};
use crate::runtime::stack::deeper;

const LONGEST_STRING: f64 = (1_u64 << 30) as f64;

#[inline]
fn calculate(
    left: &JqNumber<'_>,
    right: &JqNumber<'_>,
    exact: fn(i64, i64) -> Option<i64>,
    rounded: fn(f64, f64) -> f64,
) -> JqValue {
    match (left, right) {
        (JqNumber::Integer(left), JqNumber::Integer(right)) if let Some(result) = exact(*left, *right) => {
            JqValue::Integer(result)
        }
        _ => rounded(left.to_float(), right.to_float()).into(),
    }
}

/// Runs an operator, whose result remembers the node that an operand came from.
#[inline]
fn traced(left: JqValue, right: JqValue, operator: impl FnOnce(JqValue, JqValue) -> Outcome) -> Outcome {
    let trace = Trace::of_both(&left, &right).filter(|_| !left.is_collection() && !right.is_collection());
    operator(left, right).map(|result| result.with_trace(trace))
}

macro_rules! operators {
    ($($operator:ident $method:ident $implementation:ident),*) => {$(
        impl $operator for JqValue {
            type Output = Outcome;

            fn $method(self, other: Self) -> Outcome {
                traced(self, other, Self::$implementation)
            }
        }
    )*};
}

operators!(Sub sub subtract, Mul mul multiply, Div div divide, Rem rem remainder);

impl Add for JqValue {
    type Output = Outcome;

    #[inline]
    fn add(self, other: Self) -> Outcome {
        match (&self, &other) {
            // Each round of a loop comes here.
            (&Self::Integer(left), &Self::Integer(right)) if let Some(sum) = left.checked_add(right) => {
                Ok(Self::Integer(sum))
            }
            _ => traced(self, other, Self::add_any),
        }
    }
}

impl JqValue {
    fn add_any(mut self, other: Self) -> Outcome {
        if let (Self::String(text), Some(more)) = (self.untraced_mut(), other.as_str()) {
            Rc::make_mut(text).push_str(more);
            return Ok(self);
        }
        let origin = self.node().or(other.node()).cloned();
        match (self.view(), other.view()) {
            (ValueView::Number(left), ValueView::Number(right)) => {
                return Ok(calculate(&left, &right, i64::checked_add, f64::add));
            }
            (ValueView::Null, _) => return Ok(other),
            (_, ValueView::Null) => {}
            (ValueView::String(left), ValueView::String(right)) => return Ok([left, right].concat().into()),
            (ValueView::Array, ValueView::Array) => {
                self.edit_items(|items| items.extend_from_slice(&other.items().members))
            }
            (ValueView::Object, ValueView::Object) => self.edit_entries(|entries| {
                entries
                    .extend(other.entries().members.iter().map(|(key, value)| (key.clone(), value.clone())))
            }),
            _ => return Err(operands_error(&self, &other, "cannot be added")),
        }
        self.set_origin(origin);
        Ok(self)
    }

    fn subtract(mut self, other: Self) -> Outcome {
        match (self.view(), other.view()) {
            (ValueView::Number(left), ValueView::Number(right)) => {
                Ok(calculate(&left, &right, i64::checked_sub, f64::sub))
            }
            (ValueView::Array, ValueView::Array) => {
                let mut unwanted = other.items().members.clone();
                unwanted.sort();
                self.edit_items(|items| {
                    items.retain(|item| !unwanted.binary_search(item).is_ok_and(|at| unwanted[at] == *item))
                });
                Ok(self)
            }
            _ => Err(operands_error(&self, &other, "cannot be subtracted")),
        }
    }

    fn multiply(mut self, other: Self) -> Outcome {
        match (self.view(), other.view()) {
            (ValueView::Number(left), ValueView::Number(right)) => {
                // Only a float has the sign of a zero.
                let exact = |left: i64, right| left.checked_mul(right).filter(|&product| product != 0);
                Ok(calculate(&left, &right, exact, f64::mul))
            }
            (ValueView::String(text), ValueView::Number(count))
            | (ValueView::Number(count), ValueView::String(text)) => match count.to_float() {
                count if count < 0.0 || count.is_nan() => Ok(Self::Null),
                count if count * text.len() as f64 > LONGEST_STRING => {
                    Err(JqError::new("Repeat string result too long"))
                }
                count => Ok(text.repeat(count as usize).into()),
            },
            (ValueView::Object, ValueView::Object) => {
                merge_deeply(&mut self, &other);
                Ok(self)
            }
            _ => Err(operands_error(&self, &other, "cannot be multiplied")),
        }
    }
}

fn merge_deeply(old: &mut JqValue, new: &JqValue) {
    if !matches!((old.view(), new.view()), (ValueView::Object, ValueView::Object)) {
        return old.assign(new.clone());
    }
    let origin = old.node().or(new.node()).cloned();
    old.edit_entries(|entries| {
        for (key, value) in &new.entries().members {
            deeper(|| merge_deeply(entries.entry(key.clone()).or_default(), value));
        }
    });
    old.set_origin(origin);
}

impl JqValue {
    fn divide(self, other: Self) -> Outcome {
        let evenly = |left: i64, right: i64| {
            left.checked_div(right).filter(|quotient| quotient * right == left && left != 0)
        };
        match (self.view(), other.view()) {
            (ValueView::Number(_), ValueView::Number(right)) if right.to_float() == 0.0 => {
                Err(operands_error(&self, &other, "cannot be divided because the divisor is zero"))
            }
            (ValueView::Number(left), ValueView::Number(right)) => {
                Ok(calculate(&left, &right, evenly, f64::div))
            }
            (ValueView::String(text), ValueView::String(separator))
                if separator.is_empty() || text.is_empty() =>
            {
                Ok(text.chars().map(|c| Self::from(c.to_string())).collect())
            }
            (ValueView::String(text), ValueView::String(separator)) => {
                Ok(text.split(separator).map(Self::from).collect())
            }
            _ => Err(operands_error(&self, &other, "cannot be divided")),
        }
    }

    fn remainder(self, other: Self) -> Outcome {
        let (Some(left), Some(right)) = (self.as_number(), other.as_number()) else {
            return Err(operands_error(&self, &other, "cannot be divided"));
        };
        match right.to_integer() {
            _ if self.is_nan() || other.is_nan() => Ok(f64::NAN.into()),
            0 => Err(operands_error(
                &self,
                &other,
                "cannot be divided (remainder) because the divisor is zero",
            )),
            divisor => Ok(Self::Integer(left.to_integer().wrapping_rem(divisor))),
        }
    }
}

impl Neg for JqValue {
    type Output = Outcome;

    fn neg(self) -> Outcome {
        let negated: Self = match self.as_number().ok_or_else(|| value_error(&self, "cannot be negated"))? {
            JqNumber::Written(digits) => {
                let digits = digits.strip_prefix('-').map_or_else(|| format!("-{digits}"), str::to_owned);
                JqNumber::read(digits.into()).into()
            }
            JqNumber::Integer(integer) if integer != i64::MIN => Self::Integer(-integer),
            number => (-number.to_float()).into(),
        };
        Ok(negated.with_trace(self.trace()))
    }
}
