//! The part of the grammar that joins terms: pipes, commas, bindings, and operators by their precedence.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Rem, Sub};

use super::TextCompiler;
use super::lexer::Category;
use crate::jq::error::Outcome;
use crate::jq::term::{Constructor, Operator, Term};
use crate::jq::value::JqValue;
use crate::text::Result;

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Any,
    Alternative,
    Assignment,
    Or,
    And,
    Comparison,
    Sum,
    Product,
}

fn precedence_of(symbol: &str) -> Option<Precedence> {
    Some(match symbol {
        "//" => Precedence::Alternative,
        "=" | "|=" | "+=" | "-=" | "*=" | "/=" | "%=" | "//=" => Precedence::Assignment,
        "or" => Precedence::Or,
        "and" => Precedence::And,
        "==" | "!=" | "<" | "<=" | ">" | ">=" => Precedence::Comparison,
        "+" | "-" => Precedence::Sum,
        "*" | "/" | "%" => Precedence::Product,
        _ => return None,
    })
}

/// In jq, NaN is less than itself.
fn compare(left: &JqValue, right: &JqValue, holds: fn(Ordering) -> bool) -> Outcome {
    Ok(holds(left.cmp(right).then_with(|| if left == right { Ordering::Equal } else { Ordering::Less }))
        .into())
}

fn operator_of(symbol: &str) -> Operator {
    match symbol {
        "+" => JqValue::add,
        "-" => JqValue::sub,
        "*" => JqValue::mul,
        "/" => JqValue::div,
        "%" => JqValue::rem,
        "==" => |left, right| Ok((left == right).into()),
        "!=" => |left, right| Ok((left != right).into()),
        "<" => |left, right| compare(&left, &right, Ordering::is_lt),
        "<=" => |left, right| compare(&left, &right, Ordering::is_le),
        ">" => |left, right| compare(&left, &right, Ordering::is_gt),
        ">=" => |left, right| compare(&left, &right, Ordering::is_ge),
        _ => |left, right| Ok(if left.is_true() { left } else { right }),
    }
}

fn join(symbol: &str, precedence: Precedence, operands: Box<[Term; 2]>) -> Term {
    match (symbol, precedence) {
        ("//", _) => Term::Alternative(operands),
        ("and" | "or", _) => Term::Logic(symbol == "or", operands),
        ("|=", _) => Term::Construct(Constructor::Modify(operands)),
        ("=", _) => Term::Construct(Constructor::Assign(None, operands)),
        (_, Precedence::Assignment) => {
            Term::Construct(Constructor::Assign(Some(operator_of(symbol.trim_end_matches('='))), operands))
        }
        _ => Term::Construct(Constructor::Operation(operator_of(symbol), operands)),
    }
}

impl TextCompiler<'_, '_, '_> {
    /// A whole filter, as it may stand between brackets.
    pub fn query(&mut self) -> Result<Term> {
        self.scoped(|reader| {
            let (mut firsts, mut last) = (Vec::new(), reader.clause()?);
            while reader.eat(",") {
                firsts.push(std::mem::replace(&mut last, reader.clause()?));
            }
            let left = if firsts.is_empty() { last } else { Term::Comma(firsts, last.into()) };
            Ok(if reader.eat("|") { Term::pipe(left, reader.query()?) } else { left })
        })
    }

    /// A query and what must follow it.
    pub fn query_until(&mut self, end: &str) -> Result<Term> {
        let query = self.query()?;
        self.expect(end).map(|()| query)
    }

    /// What stands between commas. One that binds a name takes the rest of the query as its scope.
    fn clause(&mut self) -> Result<Term> {
        if self.next.text == "def" {
            return self.definitions().and_then(|()| self.query());
        }
        if self.eat("label") {
            let name = self.take(Category::Variable, "a `$name`")?;
            self.bind(&format!("*{}", name.text));
            self.expect("|")?;
            return Ok(Term::Label(self.query()?.into()));
        }
        let source = self.expression()?;
        if !self.eat("as") {
            return Ok(source);
        }
        let (binder, variables) = self.binder(source)?;
        variables.iter().for_each(|variable| self.bind(variable));
        self.expect("|")?;
        Ok(Term::Bind(binder.into(), self.query()?.into()))
    }

    /// Operands and operators, without commas and pipes.
    pub fn expression(&mut self) -> Result<Term> {
        self.tighter_than(Precedence::Any)
    }

    fn tighter_than(&mut self, outer: Precedence) -> Result<Term> {
        let (depth, mut left) = (self.depth, self.operand()?);
        while let Some(own) = precedence_of(self.next.text).filter(|&own| own > outer) {
            let symbol = self.advance().text;
            self.deepen()?;
            let right = match own {
                Precedence::Alternative => self.scoped(Self::expression)?,
                _ => self.tighter_than(own)?,
            };
            left = join(symbol, own, [left, right].into());
            let chains = !matches!(own, Precedence::Assignment | Precedence::Comparison);
            if !chains && precedence_of(self.next.text) == Some(own) {
                return Err(self.expected("parentheses, since these operators cannot be chained"));
            }
        }
        self.depth = depth;
        Ok(left)
    }
}
