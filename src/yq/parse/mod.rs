//! From a program's text to an [`Expression`], by yq's precedence. Operators of one level group to the right, so `2 * 3 + 1` is 8.

mod literals;
mod operands;

use super::expression::{Assignment, Binding, Expression, ExpressionKind, YqOperator};
use super::node::Attribute;
use super::operators::MergeRules;
use crate::runtime::stack::deeper;
use crate::text::{Error, Result, quoted};

/// Each step of a pipe is a level.
const DEEPEST: usize = 10_000;

/// How tightly an operator binds, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum YqPrecedence {
    Union,
    Logic,
    Pipe,
    Reduce,
    Assignment,
    Arithmetic,
}

#[derive(Clone, Copy)]
enum Infix {
    Union,
    Pipe,
    Reduce,
    Bind { is_reference: bool },
    Binary(YqOperator),
    Assign(Assignment),
}

pub struct ExpressionParser<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
    interpolates: bool,
    /// The first name of each function that is called.
    pub calls: Vec<&'static str>,
}

impl<'a> ExpressionParser<'a> {
    pub fn new(text: &'a str, interpolates: bool) -> Self {
        Self { text, at: 0, depth: 0, interpolates, calls: Vec::new() }
    }

    /// An empty text is `.`.
    pub fn whole(&mut self) -> Result<Expression> {
        let expression = if self.rest().is_empty() {
            Expression { form: ExpressionKind::Identity, offset: 0 }
        } else {
            self.expression(YqPrecedence::Union)?
        };
        if self.rest().is_empty() { Ok(expression) } else { Err(self.expected("an operator")) }
    }

    fn expression(&mut self, least: YqPrecedence) -> Result<Expression> {
        let outer_depth = self.depth;
        let mut left = self.nested(Self::operand)?;
        while let Some((infix, level, length)) = infix_at(self.rest()).filter(|&(_, level, _)| level >= least)
        {
            let offset = self.at;
            self.at += length;
            left = Expression { form: self.nested(|parser| parser.joined(left, infix, level))?, offset };
        }
        self.depth = outer_depth;
        Ok(left)
    }

    /// Counts a level, which [`ExpressionParser::expression`] gives back when it ends.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        if self.depth > 2 * DEEPEST {
            return Err(Error::at(self.at, format!("the expression has more than {DEEPEST} levels")));
        }
        deeper(|| parse(self))
    }

    /// Reads what follows an infix operator.
    fn joined(&mut self, left: Expression, infix: Infix, level: YqPrecedence) -> Result<ExpressionKind> {
        Ok(match (infix, left.form) {
            (Infix::Pipe, ExpressionKind::Binding(binding)) => {
                ExpressionKind::Let(binding, self.expression(level)?.into())
            }
            (Infix::Reduce, ExpressionKind::Binding(binding)) => {
                let steps = self
                    .arguments()?
                    .try_into()
                    .map_err(|_| self.expected("`(FIRST; STEP)` after `ireduce`"))?;
                ExpressionKind::Reduce(binding, steps)
            }
            (infix, form) => {
                let left = Expression { form, offset: left.offset };
                let mut sides = |left: Expression| Ok::<_, Error>(Box::new([left, self.expression(level)?]));
                match infix {
                    Infix::Union => ExpressionKind::Union(sides(left)?),
                    Infix::Pipe => ExpressionKind::Pipe(sides(left)?),
                    Infix::Binary(operator) => ExpressionKind::Binary(operator, sides(left)?),
                    Infix::Assign(assignment) => ExpressionKind::Assign(assignment, sides(left)?),
                    Infix::Bind { is_reference } => ExpressionKind::Binding(Binding {
                        source: left.into(),
                        name: self.variable()?,
                        is_reference,
                    }),
                    Infix::Reduce => {
                        return Err(Error::at(left.offset, "`ireduce` needs `SOURCE as $name` before it"));
                    }
                }
            }
        })
    }

    /// The text from the next token on.
    fn rest(&mut self) -> &'a str {
        loop {
            let rest = self.text[self.at..].trim_start();
            self.at = self.text.len() - rest.len();
            if !rest.starts_with('#') {
                return rest;
            }
            self.at += rest.find('\n').unwrap_or(rest.len());
        }
    }

    fn takes(&mut self, token: &str) -> bool {
        let is_next = self.rest().starts_with(token);
        self.at += if is_next { token.len() } else { 0 };
        is_next
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.takes(token) { Ok(()) } else { Err(self.expected(&quoted(token))) }
    }

    fn expected(&mut self, wanted: &str) -> Error {
        let found = self.rest().split_whitespace().next().map_or("the end".to_owned(), quoted);
        Error::at(self.at, format!("expected {wanted}, but found {found}"))
    }
}

fn word_at(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '@').unwrap_or(text.len())]
}

/// The operator that starts `text`, with its level and its length.
fn infix_at(text: &str) -> Option<(Infix, YqPrecedence, usize)> {
    use YqOperator::*;
    let (word, compound) = (word_at(text), |operator| Infix::Assign(Assignment::Compound(operator)));
    if let Some(attribute) = Attribute::named(word) {
        let sign = text[word.len()..].trim_start();
        let (is_relative, length) = assignment_at(sign)?;
        return Some((
            Infix::Assign(Assignment::Attribute { attribute, is_relative }),
            YqPrecedence::Assignment,
            text.len() - sign.len() + length,
        ));
    }
    if let Some((is_relative, length)) = assignment_at(text) {
        let replaces_tag = word_at(&text[length..]) == "c";
        return Some((
            Infix::Assign(Assignment::Value { is_relative, replaces_tag }),
            YqPrecedence::Assignment,
            length + usize::from(replaces_tag),
        ));
    }
    if let Some(rest) = text.strip_prefix('*') {
        let flags = rest.strip_prefix('=').unwrap_or(rest);
        let letters = &flags[..flags.find(|c| !"+?cdn".contains(c)).unwrap_or(flags.len())];
        // In `*null`, the `n` is no flag.
        let letters = if flags[letters.len()..].starts_with(char::is_alphabetic) {
            letters.trim_end_matches(char::is_alphabetic)
        } else {
            letters
        };
        let operator = Multiply(MergeRules::of_flags(letters));
        let infix = if rest.starts_with('=') { compound(operator) } else { Infix::Binary(operator) };
        return Some((infix, YqPrecedence::Arithmetic, text.len() - flags.len() + letters.len()));
    }
    let table = [
        (",", Infix::Union, YqPrecedence::Union),
        ("or", Infix::Binary(Or), YqPrecedence::Logic),
        ("and", Infix::Binary(And), YqPrecedence::Logic),
        ("|", Infix::Pipe, YqPrecedence::Pipe),
        ("ireduce", Infix::Reduce, YqPrecedence::Reduce),
        ("as", Infix::Bind { is_reference: false }, YqPrecedence::Assignment),
        ("ref", Infix::Bind { is_reference: true }, YqPrecedence::Assignment),
        ("+=", compound(Add), YqPrecedence::Assignment),
        ("-=", compound(Subtract), YqPrecedence::Assignment),
        ("==", Infix::Binary(Equal), YqPrecedence::Assignment),
        ("!=", Infix::Binary(NotEqual), YqPrecedence::Assignment),
        ("<=", Infix::Binary(Compare(std::cmp::Ordering::is_le)), YqPrecedence::Assignment),
        (">=", Infix::Binary(Compare(std::cmp::Ordering::is_ge)), YqPrecedence::Assignment),
        ("<", Infix::Binary(Compare(std::cmp::Ordering::is_lt)), YqPrecedence::Assignment),
        (">", Infix::Binary(Compare(std::cmp::Ordering::is_gt)), YqPrecedence::Assignment),
        ("//", Infix::Binary(Alternative), YqPrecedence::Arithmetic),
        ("+", Infix::Binary(Add), YqPrecedence::Arithmetic),
        ("-", Infix::Binary(Subtract), YqPrecedence::Arithmetic),
        ("/", Infix::Binary(Divide), YqPrecedence::Arithmetic),
        ("%", Infix::Binary(Modulo), YqPrecedence::Arithmetic),
    ];
    let found = table
        .into_iter()
        .find(|(token, ..)| if word.is_empty() { text.starts_with(token) } else { word == *token });
    found.map(|(token, infix, level)| (infix, level, token.len()))
}

/// Whether the `=` or `|=` that starts `text` is relative, and its length.
fn assignment_at(text: &str) -> Option<(bool, usize)> {
    match text.as_bytes() {
        [b'|', b'=', ..] => Some((true, 2)),
        [b'=', rest @ ..] if !rest.starts_with(b"=") => Some((false, 1)),
        _ => None,
    }
}
