//! From two nodes to their sum, difference, product, quotient or remainder. The result keeps the looks of the left one.

use num_bigint::BigInt;

use super::compare::is_same_data;
use super::merge::{concatenated, merged};
use super::times::{time_of, written_time};
use crate::go;
use crate::text::{Error, Result, quoted};
use crate::yq::expression::YqOperator;
use crate::yq::node::{Shape, YqNode};
use crate::yq::scalar::{Scalar, Type, YqNumber};
use crate::yq::scope::{Scope, describe};

/// yq's own limit.
const LONGEST_REPETITION: usize = 10 << 20;

pub fn compute(scope: Scope<'_>, operator: YqOperator, left: &YqNode, right: &YqNode) -> Result<YqNode> {
    use YqOperator::*;
    let result = match (operator, left.shape(), right.shape()) {
        (Multiply(_), ..) if right.is_null() => Some(left.copy()),
        (Add | Subtract, ..) | (Multiply(_), _, Shape::Mapping | Shape::Sequence)
            if left.is_null() && !matches!(operator, Multiply(rules) if rules.only_existing) =>
        {
            Some(right.copy().placed_like(left))
        }
        (Multiply(rules), Shape::Mapping, Shape::Mapping)
        | (Multiply(rules), Shape::Sequence, Shape::Sequence) => Some(merged(left, right, rules)),
        (Add, Shape::Sequence, _) | (Add, Shape::Mapping, Shape::Mapping) => Some(concatenated(left, right)),
        (Subtract, Shape::Sequence, Shape::Sequence) => {
            let removed = right.values();
            Some(
                left.refilled(
                    left.values()
                        .iter()
                        .filter(|item| !removed.iter().any(|other| is_same_data(item, other)))
                        .map(YqNode::copy),
                ),
            )
        }
        (Divide, ..) if left.type_tag() == "!!str" && right.type_tag() == "!!str" => {
            Some(split(left, &right.text()))
        }
        _ => match left.scalar().zip(right.scalar()) {
            Some((first, second)) => {
                of_scalars(scope, operator, &first, &second)?.map(|scalar| left.revised(scalar))
            }
            None => None,
        },
    };
    let sign = match operator {
        Add => "+",
        Subtract => "-",
        Multiply(_) => "*",
        Divide => "/",
        _ => "%",
    };
    result
        .ok_or_else(|| Error::new(format!("`{sign}` cannot take {} and {}", describe(left), describe(right))))
}

/// An empty string has no parts, and an empty separator gives the characters.
pub fn split(node: &YqNode, separator: &str) -> YqNode {
    let text = node.text();
    let parts =
        text.split(separator).filter(|part| !part.is_empty() || !(separator.is_empty() || text.is_empty()));
    YqNode::sequence(parts.map(|part| Scalar::string(part).into())).placed_like(node)
}

fn of_scalars(
    scope: Scope<'_>,
    operator: YqOperator,
    left: &Scalar,
    right: &Scalar,
) -> Result<Option<Scalar>> {
    use YqOperator::*;
    let may_be_time = left.type_ == Type::Timestamp || scope.time_layout != go::layout::RFC_3339;
    if let Some(time) =
        (may_be_time && matches!(operator, Add | Subtract)).then(|| time_of(scope, left)).flatten()
    {
        let duration = go::time::duration(&right.text)
            .ok_or_else(|| Error::new(format!("{} is no duration, such as `3h10m`", quoted(&right.text))))?;
        return Ok(time
            .plus(if matches!(operator, Add) { duration } else { -duration })
            .map(|time| written_time(&time, scope.time_layout)));
    }
    Ok(match (operator, left.number(), right.number()) {
        (Modulo, Some(YqNumber::Int(_)), Some(YqNumber::Int(divisor))) if divisor == BigInt::ZERO => {
            return Err(Error::new("there is no remainder after dividing by 0"));
        }
        (Add | Subtract | Multiply(_) | Modulo, Some(YqNumber::Int(first)), Some(YqNumber::Int(second))) => {
            Some(spelt_like(left, &apply(operator, first, second)))
        }
        (Divide, Some(first), Some(second)) => Some(Scalar::float(first.to_float() / second.to_float())),
        (_, Some(first), Some(second)) => {
            Some(Scalar::float(apply(operator, first.to_float(), second.to_float())))
        }
        (Add, ..) if left.is_string() && right.type_ == Type::Null => Some(left.clone()),
        (Add, ..) if left.is_string() || right.is_string() => {
            Some(Scalar::string(&format!("{}{}", left.text, right.text)))
        }
        (Multiply(_), None, Some(YqNumber::Int(count))) if left.is_string() => {
            Some(repeated(&left.text, count)?)
        }
        (Multiply(_), Some(YqNumber::Int(count)), None) if right.is_string() => {
            Some(repeated(&right.text, count)?)
        }
        _ => None,
    })
}

fn apply<N>(operator: YqOperator, first: N, second: N) -> N
where
    N: std::ops::Add<Output = N>
        + std::ops::Sub<Output = N>
        + std::ops::Mul<Output = N>
        + std::ops::Rem<Output = N>,
{
    match operator {
        YqOperator::Add => first + second,
        YqOperator::Subtract => first - second,
        YqOperator::Modulo => first % second,
        _ => first * second,
    }
}

/// In the base of `model`.
fn spelt_like(model: &Scalar, integer: &BigInt) -> Scalar {
    let text = match model.text.get(..2).filter(|_| *integer >= BigInt::ZERO) {
        Some("0x") => format!("0x{integer:X}"),
        Some("0o") => format!("0o{integer:o}"),
        _ => integer.to_string(),
    };
    Scalar { text: text.into(), type_: Type::Int }
}

fn repeated(text: &str, count: BigInt) -> Result<Scalar> {
    let count =
        usize::try_from(count).ok().filter(|count| count.saturating_mul(text.len()) <= LONGEST_REPETITION);
    let refusal =
        || Error::new(format!("a string can be repeated from 0 times up to {LONGEST_REPETITION} bytes"));
    count.map(|count| Scalar::string(&text.repeat(count))).ok_or_else(refusal)
}
