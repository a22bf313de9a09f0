//! The values that expressions yield, and comparing and calculating with them.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::expr::{Arithmetic, Comparison};
use crate::document::{NodeId, Tree};
use crate::scalar::{Value, double_quoted, is_bare_string};

/// A node that a path has reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    pub id: NodeId,
    /// The way to it led through an alias or a merge key.
    pub is_indirect: bool,
}

impl Found {
    pub fn direct(id: NodeId) -> Self {
        Self { id, is_indirect: false }
    }
}

#[derive(Clone, Debug)]
pub enum Operand {
    Node(Found),
    Computed(Box<Literal>),
}

impl Operand {
    pub fn node(&self) -> Option<Found> {
        if let Self::Node(found) = self { Some(*found) } else { None }
    }
}

impl From<Literal> for Operand {
    fn from(literal: Literal) -> Self {
        Self::Computed(Box::new(literal))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Number(Numeral),
    Text(String),
}

impl Literal {
    pub fn to_yaml(&self) -> String {
        match self {
            Self::Number(Numeral::Integer(integer)) => integer.to_string(),
            Self::Number(Numeral::Float(float)) => crate::scalar::spell_float(*float),
            Self::Text(text) if is_bare_string(text) => text.clone(),
            Self::Text(text) => double_quoted(text),
        }
    }
}

/// Integers stay exact as far as they can, so that long identifiers compare rightly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numeral {
    Integer(i128),
    Float(f64),
}

impl Numeral {
    pub fn from_decimal(text: &str) -> Self {
        text.parse().map_or_else(|_| Self::Float(text.parse().unwrap_or(f64::NAN)), Self::Integer)
    }

    pub fn to_float(self) -> f64 {
        match self {
            Self::Integer(integer) => integer as f64,
            Self::Float(float) => float,
        }
    }

    fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(left), Self::Integer(right)) => Some(left.cmp(&right)),
            _ => self.to_float().partial_cmp(&other.to_float()),
        }
    }

    fn calculate(self, operation: Arithmetic, other: Self) -> Self {
        let exact = match (self, other) {
            (Self::Integer(left), Self::Integer(right)) => match operation {
                Arithmetic::Add => left.checked_add(right),
                Arithmetic::Subtract => left.checked_sub(right),
                Arithmetic::Multiply => left.checked_mul(right),
                Arithmetic::Divide => left.checked_div(right).filter(|quotient| quotient * right == left),
            },
            _ => None,
        };
        let (left, right) = (self.to_float(), other.to_float());
        exact.map(Self::Integer).unwrap_or(Self::Float(match operation {
            Arithmetic::Add => left + right,
            Arithmetic::Subtract => left - right,
            Arithmetic::Multiply => left * right,
            Arithmetic::Divide => left / right,
        }))
    }
}

/// An operand as operators see it. A scalar node is text, and may be a number as well.
pub struct Reading<'a> {
    pub number: Option<Numeral>,
    pub text: Option<Cow<'a, str>>,
    collection: Option<NodeId>,
}

impl<'a> Reading<'a> {
    pub fn of(tree: Tree<'a>, operand: &'a Operand) -> Self {
        let (number, text) = match operand {
            Operand::Computed(literal) => match &**literal {
                Literal::Number(number) => (Some(*number), None),
                Literal::Text(text) => (None, Some(text.into())),
            },
            Operand::Node(found) => {
                let id = tree.follow(found.id);
                if !tree.kind(id).is_scalar() {
                    return Self { number: None, text: None, collection: Some(id) };
                }
                let text = tree.token(id).text();
                let number = match tree.value(id, &text) {
                    Ok(Value::Number(number)) => Some(Numeral::from_decimal(&number.to_decimal())),
                    Ok(Value::NonFinite(float)) => Some(Numeral::Float(float)),
                    _ => None,
                };
                (number, Some(text))
            }
        };
        Self { number, text, collection: None }
    }

    pub fn satisfies(&self, tree: Tree<'_>, comparison: Comparison, other: &Self) -> bool {
        let order = if let (Some(left), Some(right)) = (self.number, other.number) {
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
            Comparison::Equal => order.is_some_and(Ordering::is_eq),
            Comparison::Unequal => order.is_none_or(Ordering::is_ne),
            Comparison::Less => order.is_some_and(Ordering::is_lt),
            Comparison::LessOrEqual => order.is_some_and(Ordering::is_le),
            Comparison::Greater => order.is_some_and(Ordering::is_gt),
            Comparison::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
        }
    }

    pub fn calculate(&self, operation: Arithmetic, other: &Self) -> Option<Literal> {
        if let (Some(left), Some(right)) = (self.number, other.number) {
            return Some(Literal::Number(left.calculate(operation, right)));
        }
        let (left, right) = self.text.as_ref().zip(other.text.as_ref())?;
        (operation == Arithmetic::Add).then(|| Literal::Text(format!("{left}{right}")))
    }
}
