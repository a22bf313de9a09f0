//! From the results of an infix operator's two sides to its own.

use std::cmp::Ordering;

use super::flat_map;
use crate::text::Result;
use crate::yq::expression::{Expression, YqOperator};
use crate::yq::node::YqNode;
use crate::yq::operators::{arithmetic, compare};
use crate::yq::scalar::Scalar;
use crate::yq::scope::Scope;

impl Scope<'_> {
    /// Applies an operator to each result on the left with each on the right.
    pub(super) fn binary(
        self,
        operator: YqOperator,
        [left, right]: &[Expression; 2],
        inputs: &[YqNode],
    ) -> Result<Vec<YqNode>> {
        let scope =
            if matches!(operator, YqOperator::Alternative | YqOperator::Equal | YqOperator::Compare(_)) {
                self
            } else {
                self.read_only()
            };
        // A side with no result still takes part once, if there is an input.
        let or_nothing = |results: Vec<YqNode>| {
            let nothing = (results.is_empty() && !inputs.is_empty()).then_some(None);
            results.into_iter().map(Some).chain(nothing)
        };
        flat_map(or_nothing(scope.evaluate(left, inputs)?), |left| {
            let is_truthy = left.as_ref().is_some_and(YqNode::is_truthy);
            match operator {
                YqOperator::Alternative if is_truthy => Ok(Vec::from_iter(left)),
                YqOperator::Or | YqOperator::And if is_truthy == matches!(operator, YqOperator::Or) => {
                    Ok(vec![verdict(is_truthy, left.as_ref())])
                }
                _ => or_nothing(scope.evaluate(right, inputs)?)
                    .filter_map(|right| apply(scope, operator, left.as_ref(), right.as_ref()).transpose())
                    .collect(),
            }
        })
    }
}

fn verdict(truth: bool, about: Option<&YqNode>) -> YqNode {
    let node = YqNode::from(Scalar::from(truth));
    about.map_or(node.clone(), |about| node.placed_like(about))
}

fn apply(
    scope: Scope<'_>,
    operator: YqOperator,
    left: Option<&YqNode>,
    right: Option<&YqNode>,
) -> Result<Option<YqNode>> {
    let truth = match (operator, left, right) {
        (YqOperator::Or | YqOperator::And, ..) => right.is_some_and(YqNode::is_truthy),
        (YqOperator::Equal | YqOperator::NotEqual, ..) => {
            compare::are_equal(left, right) == matches!(operator, YqOperator::Equal)
        }
        (YqOperator::Compare(holds), Some(left), Some(right)) => {
            compare::order(scope, left, right)?.is_some_and(holds)
        }
        (YqOperator::Compare(holds), ..) => left.or(right).is_none() && holds(Ordering::Equal),
        // The right side may have set the left, as in `(.a // (.a = 0)) += 1`.
        (YqOperator::Alternative, ..) => {
            let now = left.map(|left| left.arrived().unwrap_or_else(|| left.clone()));
            return Ok(now.filter(YqNode::is_truthy).or(right.or(left).cloned()));
        }
        (_, Some(left), Some(right)) => return arithmetic::compute(scope, operator, left, right).map(Some),
        (YqOperator::Add, ..) => return Ok(left.or(right).map(YqNode::copy)),
        _ => return Ok(None),
    };
    Ok(Some(verdict(truth, left.or(right))))
}
