//! The infix operators: from the results of their two sides to their own, and assignments to the nodes on their left.

mod arithmetic;
pub mod compare;
mod merge;
pub mod traverse;

use std::cmp::Ordering;

pub use merge::MergeRules;

use super::evaluate::flat_map;
use super::expression::{Assignment, Expression};
use super::node::{UpdateRules, YqNode};
use super::scalar::Scalar;
use super::scope::Scope;
use crate::text::Result;

#[derive(Clone, Copy)]
pub enum YqOperator {
    Or,
    And,
    Alternative,
    Equal,
    NotEqual,
    Compare(fn(Ordering) -> bool),
    Add,
    Subtract,
    Multiply(MergeRules),
    Divide,
    Modulo,
}

/// Applies an operator to each result on the left with each on the right.
pub fn binary(
    scope: Scope<'_>,
    operator: YqOperator,
    [left, right]: &[Expression; 2],
    inputs: &[YqNode],
) -> Result<Vec<YqNode>> {
    let scope = if matches!(operator, YqOperator::Alternative | YqOperator::Equal | YqOperator::Compare(_)) {
        scope
    } else {
        scope.read_only()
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

pub fn assign(
    scope: Scope<'_>,
    assignment: Assignment,
    [targets, value]: &[Expression; 2],
    inputs: &[YqNode],
) -> Result<()> {
    let targets = scope
        .writable()
        .evaluate(targets, inputs)?
        .iter()
        .map(YqNode::attached)
        .collect::<Result<Vec<_>>>()?;
    let rules = UpdateRules { replaces_tag: assignment.replaces_tag(), brings_anchor: false };
    let is_relative = matches!(
        assignment,
        Assignment::Value { is_relative: true, .. } | Assignment::Attribute { is_relative: true, .. }
    );
    let values = if is_relative || targets.is_empty() {
        Vec::new()
    } else {
        scope.read_only().evaluate(value, inputs)?
    };
    // A value may be one of the targets, and must not change while it is handed out.
    let values: Vec<_> = values
        .into_iter()
        .map(|value| if targets.len() > 1 && value.parent().is_some() { value.copy() } else { value })
        .collect();
    match assignment {
        // What is inside a node comes first, since an update of that node replaces it with a copy.
        Assignment::Value { is_relative: true, .. } => {
            for target in targets.iter().rev() {
                scope.writable().on(value, target)?.first().inspect(|result| target.update(result, rules));
            }
        }
        Assignment::Value { .. } => {
            values.last().inspect(|value| targets.iter().for_each(|target| target.update(value, rules)));
        }
        Assignment::Compound(operator) => {
            for (target, value) in targets.iter().zip(values.last().into_iter().cycle()) {
                target.update(&arithmetic::compute(scope, operator, target, value)?, rules);
            }
        }
        Assignment::Attribute { attribute, is_relative } => {
            for target in &targets {
                let own = is_relative.then(|| scope.read_only().on(value, target)).transpose()?;
                let text = own.as_ref().unwrap_or(&values).first().map(YqNode::text);
                target.set_attribute(attribute, &text.unwrap_or_default())?;
            }
        }
    }
    Ok(())
}
