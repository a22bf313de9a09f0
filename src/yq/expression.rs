//! A parsed expression.

use super::node::Attribute;
use super::operators::{MergeRules, Operator};
use super::scalar::Scalar;
use super::scope::Function;

pub struct Expression {
    pub form: Form,
    /// Where it stands in the program's text, for messages.
    pub offset: usize,
}

pub enum Form {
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
    Binary(Operator, Box<[Expression; 2]>),
    Assign(Assignment, Box<[Expression; 2]>),
    /// `source as $name`, which needs a `|` or an `ireduce` after it.
    Binding(Binding),
    Let(Binding, Box<Expression>),
    /// With the first value and the step.
    Reduce(Binding, Box<[Expression; 2]>),
    Call(&'static Function, Vec<Expression>),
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
    Compound(Operator),
    /// As in `.a style = "flow"`.
    Attribute { attribute: Attribute, is_relative: bool },
}

impl Assignment {
    pub fn replaces_tag(self) -> bool {
        matches!(
            self,
            Self::Value { replaces_tag: true, .. }
                | Self::Compound(Operator::Multiply(MergeRules { replaces_tags: true, .. }))
        )
    }
}

impl Expression {
    /// Whether its results are its inputs, perhaps changed.
    pub fn gives_inputs(&self) -> bool {
        match &self.form {
            Form::Identity | Form::Assign(..) => true,
            Form::Pipe(sides) | Form::Union(sides) => sides.iter().all(Self::gives_inputs),
            Form::Call(function, _) => matches!(
                function.names[0],
                "with" | "del" | "explode" | "sort_keys" | "set_path" | "map_values"
            ),
            _ => false,
        }
    }
}
