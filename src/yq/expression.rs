//! A parsed expression.

use super::node::Attribute;
use super::operators::{MergeRules, YqOperator};
use super::scalar::Scalar;
use super::scope::YqFunction;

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
