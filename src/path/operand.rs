//! The values that expressions yield, and comparing and calculating with them.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::PathMatch;
use super::expr::Comparator;
use super::literal::{Arithmetic, Literal, Numeral};
use crate::document::{NodeId, Tree};
use crate::syntax::scalar::TypedScalar;

#[derive(Clone, Debug)]
pub enum Operand {
    Node(PathMatch),
    Computed(Box<Literal>),
}

impl Operand {
    pub fn node(&self) -> Option<PathMatch> {
        if let Self::Node(found) = self { Some(*found) } else { None }
    }
}

impl From<Literal> for Operand {
    fn from(literal: Literal) -> Self {
        Self::Computed(Box::new(literal))
    }
}

/// An operand as operators see it. A scalar node is text, and may be a number as well.
pub struct OperandValue<'a> {
    pub number: Option<Numeral>,
    pub text: Option<Cow<'a, str>>,
    collection: Option<NodeId>,
}

impl<'a> OperandValue<'a> {
    pub fn of(tree: Tree<'a>, operand: &'a Operand) -> Self {
        let (number, text) = match operand {
            Operand::Computed(literal) => match &**literal {
                Literal::Number(number) => (Some(number.clone()), None),
                Literal::Text(text) => (None, Some(text.into())),
            },
            Operand::Node(found) => {
                let id = tree.follow(found.id);
                if !tree.kind(id).is_scalar() {
                    return Self { number: None, text: None, collection: Some(id) };
                }
                let text = tree.token(id).text();
                let number = match tree.value(id, &text) {
                    Ok(TypedScalar::Number(number)) => Some(Numeral::from_decimal(&number.to_decimal())),
                    Ok(TypedScalar::NonFinite(float)) => Some(Numeral::Float(float)),
                    _ => None,
                };
                (number, Some(text))
            }
        };
        Self { number, text, collection: None }
    }

    pub fn satisfies(&self, tree: Tree<'_>, comparison: Comparator, other: &Self) -> bool {
        let order = if let (Some(left), Some(right)) = (&self.number, &other.number) {
            left.compare(right)
        } else if let (Some(left), Some(right)) = (&self.text, &other.text) {
            Some(left.cmp(right))
        } else {
            let are_equal = self
                .collection
                .zip(other.collection)
                .is_some_and(|(left, right)| tree.key(left) == tree.key(right));
            are_equal.then_some(Ordering::Equal)
        };
        match comparison {
            Comparator::Equal => order.is_some_and(Ordering::is_eq),
            Comparator::Unequal => order.is_none_or(Ordering::is_ne),
            Comparator::Less => order.is_some_and(Ordering::is_lt),
            Comparator::LessOrEqual => order.is_some_and(Ordering::is_le),
            Comparator::Greater => order.is_some_and(Ordering::is_gt),
            Comparator::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
        }
    }

    pub fn calculate(&self, operation: Arithmetic, other: &Self) -> Option<Literal> {
        if let (Some(left), Some(right)) = (&self.number, &other.number) {
            return Some(Literal::Number(left.calculate(operation, right)));
        }
        let (left, right) = self.text.as_ref().zip(other.text.as_ref())?;
        (operation == Arithmetic::Add).then(|| Literal::Text(format!("{left}{right}")))
    }
}
