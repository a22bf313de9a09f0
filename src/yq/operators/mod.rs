//! The infix operators: from the results of their two sides to their own, and assignments to the nodes on their left.

mod arithmetic;
pub mod compare;
mod merge;
pub mod traverse;

use std::cmp::Ordering;

pub use merge::MergeRules;

use super::evaluate::flat_map;
use super::expression::{Assignment, Expression};
use super::node::{Node, UpdateRules};
use super::scalar::Scalar;
use super::scope::Scope;
use crate::text::Result;

#[derive(Clone, Copy)]
pub enum Operator {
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
    operator: Operator,
    [left, right]: &[Expression; 2],
    inputs: &[Node],
) -> Result<Vec<Node>> {
    let scope = if matches!(operator, Operator::Alternative | Operator::Equal | Operator::Compare(_)) {
        scope
    } else {
        scope.read_only()
    };
    // A side with no result still takes part once, if there is an input.
    let or_nothing = |results: Vec<Node>| {
        let nothing = (results.is_empty() && !inputs.is_empty()).then_some(None);
        results.into_iter().map(Some).chain(nothing)
    };
    flat_map(or_nothing(scope.evaluate(left, inputs)?), |left| {
        let is_truthy = left.as_ref().is_some_and(Node::is_truthy);
        match operator {
            Operator::Alternative if is_truthy => Ok(Vec::from_iter(left)),
            Operator::Or | Operator::And if is_truthy == matches!(operator, Operator::Or) => {
                Ok(vec![verdict(is_truthy, left.as_ref())])
            }
            _ => or_nothing(scope.evaluate(right, inputs)?)
                .filter_map(|right| apply(scope, operator, left.as_ref(), right.as_ref()).transpose())
                .collect(),
        }
    })
}

fn verdict(truth: bool, about: Option<&Node>) -> Node {
    let node = Node::from(Scalar::from(truth));
    about.map_or(node.clone(), |about| node.placed_like(about))
}

fn apply(
    scope: Scope<'_>,
    operator: Operator,
    left: Option<&Node>,
    right: Option<&Node>,
) -> Result<Option<Node>> {
    let truth = match (operator, left, right) {
        (Operator::Or | Operator::And, ..) => right.is_some_and(Node::is_truthy),
        (Operator::Equal | Operator::NotEqual, ..) => {
            compare::are_equal(left, right) == matches!(operator, Operator::Equal)
        }
        (Operator::Compare(holds), Some(left), Some(right)) => {
            compare::order(scope, left, right)?.is_some_and(holds)
        }
        (Operator::Compare(holds), ..) => left.or(right).is_none() && holds(Ordering::Equal),
        // The right side may have set the left, as in `(.a // (.a = 0)) += 1`.
        (Operator::Alternative, ..) => {
            let now = left.map(|left| left.arrived().unwrap_or_else(|| left.clone()));
            return Ok(now.filter(Node::is_truthy).or(right.or(left).cloned()));
        }
        (_, Some(left), Some(right)) => return arithmetic::compute(scope, operator, left, right).map(Some),
        (Operator::Add, ..) => return Ok(left.or(right).map(Node::copy)),
        _ => return Ok(None),
    };
    Ok(Some(verdict(truth, left.or(right))))
}

pub fn assign(
    scope: Scope<'_>,
    assignment: Assignment,
    [targets, value]: &[Expression; 2],
    inputs: &[Node],
) -> Result<()> {
    let targets =
        scope.writable().evaluate(targets, inputs)?.iter().map(Node::attached).collect::<Result<Vec<_>>>()?;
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
                let text = own.as_ref().unwrap_or(&values).first().map(Node::text);
                target.set_attribute(attribute, &text.unwrap_or_default())?;
            }
        }
    }
    Ok(())
}
