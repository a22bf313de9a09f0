//! jq's operators, for every pair of types that has one.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};
use std::rc::Rc;

use super::fault::{Fault, Outcome, complain, complain_of_both};
use super::number::Number;
use super::value::{Value, View};
use crate::stack::deeper;

const LONGEST_STRING: f64 = (1_u64 << 30) as f64;

#[inline]
fn calculate(
    left: &Number<'_>,
    right: &Number<'_>,
    exact: fn(i64, i64) -> Option<i64>,
    rounded: fn(f64, f64) -> f64,
) -> Value {
    let result = if let (Number::Integer(left), Number::Integer(right)) = (left, right) {
        exact(*left, *right)
    } else {
        None
    };
    result.map_or_else(|| rounded(left.to_float(), right.to_float()).into(), Value::Integer)
}

impl Add for Value {
    type Output = Outcome;

    #[inline]
    fn add(self, other: Self) -> Outcome {
        match (&self, &other) {
            // Each round of a loop comes here.
            (&Self::Integer(left), &Self::Integer(right)) if let Some(sum) = left.checked_add(right) => {
                Ok(Self::Integer(sum))
            }
            _ => self.add_any(other),
        }
    }
}

impl Value {
    fn add_any(mut self, other: Self) -> Outcome {
        if let (Self::String(text), Some(more)) = (&mut self, other.as_str()) {
            Rc::make_mut(text).push_str(more);
            return Ok(self);
        }
        match (self.view(), other.view()) {
            (View::Number(left), View::Number(right)) => {
                return Ok(calculate(&left, &right, i64::checked_add, f64::add));
            }
            (View::Null, _) => return Ok(other),
            (_, View::Null) => {}
            (View::String(left), View::String(right)) => return Ok([left, right].concat().into()),
            (View::Array, View::Array) => {
                self.edit_items(|items| items.extend_from_slice(&other.items().members))
            }
            (View::Object, View::Object) => match (&self, &other) {
                // jaq builds `{a: 1, b: 2}` as a sum, so this is the common case.
                (_, Self::Object(more)) => self.edit_entries(|entries| {
                    entries.extend(more.members.iter().map(|(key, value)| (key.clone(), value.clone())))
                }),
                _ => self.edit_entries(|entries| entries.extend(other.entries().members.clone())),
            },
            _ => return Err(complain_of_both(&self, &other, "cannot be added")),
        }
        Ok(self)
    }
}

impl Sub for Value {
    type Output = Outcome;

    fn sub(mut self, other: Self) -> Outcome {
        match (self.view(), other.view()) {
            (View::Number(left), View::Number(right)) => {
                Ok(calculate(&left, &right, i64::checked_sub, f64::sub))
            }
            (View::Array, View::Array) => {
                let mut unwanted = other.items().members.clone();
                unwanted.sort();
                self.edit_items(|items| items.retain(|item| unwanted.binary_search(item).is_err()));
                Ok(self)
            }
            _ => Err(complain_of_both(&self, &other, "cannot be subtracted")),
        }
    }
}

impl Mul for Value {
    type Output = Outcome;

    fn mul(mut self, other: Self) -> Outcome {
        match (self.view(), other.view()) {
            (View::Number(left), View::Number(right)) => {
                Ok(calculate(&left, &right, i64::checked_mul, f64::mul))
            }
            (View::String(text), View::Number(count)) | (View::Number(count), View::String(text)) => {
                match count.to_float() {
                    count if count < 0.0 || count.is_nan() => Ok(Self::Null),
                    count if count * text.len() as f64 > LONGEST_STRING => {
                        Err(Fault::str("Repeat string result too long"))
                    }
                    count => Ok(text.repeat(count as usize).into()),
                }
            }
            (View::Object, View::Object) => {
                merge_deeply(&mut self, &other);
                Ok(self)
            }
            _ => Err(complain_of_both(&self, &other, "cannot be multiplied")),
        }
    }
}

fn merge_deeply(old: &mut Value, new: &Value) {
    if !matches!((old.view(), new.view()), (View::Object, View::Object)) {
        return *old = new.clone();
    }
    old.edit_entries(|entries| {
        for (key, value) in &new.entries().members {
            deeper(|| merge_deeply(entries.entry(key.clone()).or_default(), value));
        }
    });
}

impl Div for Value {
    type Output = Outcome;

    fn div(self, other: Self) -> Outcome {
        let evenly =
            |left: i64, right: i64| left.checked_div(right).filter(|quotient| quotient * right == left);
        match (self.view(), other.view()) {
            (View::Number(_), View::Number(right)) if right.to_float() == 0.0 => {
                Err(complain_of_both(&self, &other, "cannot be divided because the divisor is zero"))
            }
            (View::Number(left), View::Number(right)) => Ok(calculate(&left, &right, evenly, f64::div)),
            (View::String(text), View::String(separator)) if separator.is_empty() || text.is_empty() => {
                Ok(text.chars().map(|c| Self::from(c.to_string())).collect())
            }
            (View::String(text), View::String(separator)) => {
                Ok(text.split(separator).map(Self::from).collect())
            }
            _ => Err(complain_of_both(&self, &other, "cannot be divided")),
        }
    }
}

impl Rem for Value {
    type Output = Outcome;

    fn rem(self, other: Self) -> Outcome {
        let (Some(left), Some(right)) = (self.as_number(), other.as_number()) else {
            return Err(complain_of_both(&self, &other, "cannot be divided"));
        };
        match right.to_integer() {
            _ if [&left, &right]
                .iter()
                .any(|number| matches!(number, Number::Float(float) if float.is_nan())) =>
            {
                Ok(f64::NAN.into())
            }
            0 => Err(complain_of_both(
                &self,
                &other,
                "cannot be divided (remainder) because the divisor is zero",
            )),
            divisor => Ok(Self::Integer(left.to_integer().wrapping_rem(divisor))),
        }
    }
}

impl Neg for Value {
    type Output = Outcome;

    fn neg(self) -> Outcome {
        match self.as_number().ok_or_else(|| complain(&self, "cannot be negated"))? {
            Number::Written(digits) => Ok(Number::read(
                digits.strip_prefix('-').map_or_else(|| format!("-{digits}"), str::to_owned).into(),
            )
            .into()),
            Number::Integer(integer) if integer != i64::MIN => Ok(Self::Integer(-integer)),
            number => Ok((-number.to_float()).into()),
        }
    }
}
