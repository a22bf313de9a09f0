//! A parsed expression, and the form of the functions that it calls.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use super::node::{Attribute, YqNode};
use super::operators::MergeRules;
use super::scalar::Scalar;
use super::scope::Scope;
use crate::text::Result;

pub struct Expression {
    pub form: ExpressionKind,
    /// Where it stands in the program's text, for messages.
    pub offset: usize,
}

pub enum ExpressionKind {
    Identity,
    Literal(Scalar),
    /// A string with `\(…)` in it.
    Interpolation(Vec<Expression>),
    Variable(String),
    /// `.name`, and whether a `?` follows.
    Key(Scalar, bool),
    /// `subject[keys]`, or `subject[]` for every member.
    Index {
        subject: Box<Expression>,
        keys: Option<Box<Expression>>,
        is_optional: bool,
    },
    /// The subject, the start and the end.
    Slice(Box<[Expression; 3]>),
    /// `..`, or `...`, which has the keys too.
    Descendants {
        has_keys: bool,
    },
    Sequence(Option<Box<Expression>>),
    Mapping(Vec<[Expression; 2]>),
    Pipe(Box<[Expression; 2]>),
    Union(Box<[Expression; 2]>),
    Binary(YqOperator, Box<[Expression; 2]>),
    Assign(Assignment, Box<[Expression; 2]>),
    /// `source as $name`, which needs a `|` or an `ireduce` after it.
    Binding(Binding),
    Let(Binding, Box<Expression>),
    /// With the first value and the step.
    Reduce(Binding, Box<[Expression; 2]>),
    Call(&'static YqFunction, Vec<Expression>),
}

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

pub struct Binding {
    pub source: Box<Expression>,
    pub name: String,
    /// With `ref`, the variable is the node itself and not a copy.
    pub is_reference: bool,
}

#[derive(Clone, Copy)]
pub enum Assignment {
    /// `=`, or `|=` if relative. With a `c` after it, a custom tag is replaced too.
    Value { is_relative: bool, replaces_tag: bool },
    /// `+=`, `-=` and `*=`.
    Compound(YqOperator),
    /// As in `.a style = "flow"`.
    Attribute { attribute: Attribute, is_relative: bool },
}

pub struct YqFunction {
    /// Each may also be spelt without its `_`, in any case.
    pub names: &'static [&'static str],
    pub arity: RangeInclusive<usize>,
    pub body: FunctionBody,
}

pub enum FunctionBody {
    /// One result for each input.
    One(fn(Call<'_>, &YqNode) -> Result<YqNode>),
    /// A scalar about each input, which has that one's path.
    Fact(fn(Call<'_>, &YqNode) -> Result<Scalar>),
    Many(fn(Call<'_>, &YqNode) -> Result<Vec<YqNode>>),
    /// It changes each input, which is then its result.
    Change(fn(Call<'_>, &YqNode) -> Result<()>),
    /// It takes all inputs at once.
    Whole(fn(Call<'_>, &[YqNode]) -> Result<Vec<YqNode>>),
}

#[derive(Clone, Copy)]
pub struct Call<'s> {
    pub scope: Scope<'s>,
    pub name: &'static str,
    pub arguments: &'s [Expression],
}

impl YqFunction {
    pub const fn new(
        names: &'static [&'static str],
        arity: RangeInclusive<usize>,
        body: FunctionBody,
    ) -> Self {
        Self { names, arity, body }
    }
}

impl Assignment {
    pub fn replaces_tag(self) -> bool {
        matches!(
            self,
            Self::Value { replaces_tag: true, .. }
                | Self::Compound(YqOperator::Multiply(MergeRules { replaces_tags: true, .. }))
        )
    }
}

impl Expression {
    /// Whether its results are its inputs, perhaps changed.
    pub fn gives_inputs(&self) -> bool {
        match &self.form {
            ExpressionKind::Identity | ExpressionKind::Assign(..) => true,
            ExpressionKind::Pipe(sides) | ExpressionKind::Union(sides) => {
                sides.iter().all(Self::gives_inputs)
            }
            ExpressionKind::Call(function, _) => matches!(
                function.names[0],
                "with" | "del" | "explode" | "sort_keys" | "set_path" | "map_values"
            ),
            _ => false,
        }
    }
}
