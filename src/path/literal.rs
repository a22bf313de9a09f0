//! The values that an expression computes, and arithmetic on them.

use std::cmp::Ordering;

use num_bigint::BigInt;

use crate::syntax::scalar::{double_quoted, is_bare_string, spell_float};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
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
            Self::Number(Numeral::Float(float)) => spell_float(*float),
            Self::Text(text) if is_bare_string(text) => text.clone(),
            Self::Text(text) => double_quoted(text),
        }
    }
}

/// Integers of any size stay exact, so that long identifiers compare rightly.
#[derive(Clone, Debug, PartialEq)]
pub enum Numeral {
    Integer(BigInt),
    Float(f64),
}

impl Numeral {
    pub fn from_decimal(text: &str) -> Self {
        text.parse().map_or_else(|_| Self::Float(text.parse().unwrap_or(f64::NAN)), Self::Integer)
    }

    pub fn to_float(&self) -> f64 {
        match self {
            Self::Integer(integer) => integer.to_string().parse().unwrap_or(f64::NAN),
            Self::Float(float) => *float,
        }
    }

    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(left), Self::Integer(right)) => Some(left.cmp(right)),
            _ => self.to_float().partial_cmp(&other.to_float()),
        }
    }

    pub fn calculate(&self, operation: Arithmetic, other: &Self) -> Self {
        if let (Self::Integer(left), Self::Integer(right)) = (self, other) {
            let divides_evenly = || *right != BigInt::ZERO && left % right == BigInt::ZERO;
            match operation {
                Arithmetic::Add => return Self::Integer(left + right),
                Arithmetic::Subtract => return Self::Integer(left - right),
                Arithmetic::Multiply => return Self::Integer(left * right),
                Arithmetic::Divide if divides_evenly() => return Self::Integer(left / right),
                Arithmetic::Divide => {}
            }
        }
        let (left, right) = (self.to_float(), other.to_float());
        Self::Float(match operation {
            Arithmetic::Add => left + right,
            Arithmetic::Subtract => left - right,
            Arithmetic::Multiply => left * right,
            Arithmetic::Divide => left / right,
        })
    }
}
