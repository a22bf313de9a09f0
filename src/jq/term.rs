//! A compiled program: terms in which each name has become a number.
//!
//! A variable or a parameter is counted from the innermost binding outwards. Threads share the terms, so a
//! value that needs memory stands in a table of constants, which each thread makes for itself.

use super::context::RunContext;
use super::error::{JqError, Outcome};
use super::number::JqNumber;
use super::value::JqValue;

#[derive(Default)]
pub struct Compiled {
    pub main: Term,
    pub functions: Vec<Function>,
    pub constants: Vec<Variable>,
    /// Whether a result or an effect depends on the order in which documents are run.
    pub needs_order: bool,
}

/// A literal or the value of a `$name`, in a form that any thread can make a [`JqValue`] of.
#[derive(Clone)]
pub enum Variable {
    Null,
    Bool(bool),
    Number(String),
    Text(String),
    /// One JSON value.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    Json(String),
    /// An array of the documents of a file, from its name and its bytes.
    Documents(String, Vec<u8>),
    Environment,
}

impl Variable {
    /// The value, if it is a scalar that needs no reading.
    pub(super) fn literal(&self) -> Option<JqValue> {
        match self {
            Self::Null => Some(JqValue::Null),
            Self::Bool(truth) => Some((*truth).into()),
            Self::Number(digits) => JqNumber::parse(digits).map(JqValue::from),
            Self::Text(text) => Some(text.as_str().into()),
            _ => None,
        }
    }
}

/// What an operator makes of its left and its right operand.
pub type Operator = fn(JqValue, JqValue) -> Outcome;

#[derive(Default)]
pub enum Term {
    #[default]
    Identity,
    Empty,
    Recurse,
    Constant(usize),
    Variable(usize),
    Parameter(usize),
    /// `outward` counts the bindings between the call and the function's definition.
    Call {
        function: usize,
        outward: usize,
        arguments: Vec<Term>,
    },
    Pipe(Box<[Term; 2]>),
    /// All terms but the last, and the last.
    Comma(Vec<Term>, Box<Term>),
    /// `left // right`
    Alternative(Box<[Term; 2]>),
    /// `and` or `or`: the truth of the left side that settles the result, and both sides.
    Logic(bool, Box<[Term; 2]>),
    If(Box<[Term; 3]>),
    Try(Box<[Term; 2]>),
    /// Binds the value that `break` throws.
    Label(Box<Term>),
    /// `target[key]`, where a slice is a key too.
    Index {
        target: Box<Term>,
        key: Box<Term>,
        is_optional: bool,
    },
    Iterate {
        target: Box<Term>,
        is_optional: bool,
    },
    GetPath(Box<Term>),
    /// A count above zero, and a generator.
    Limit(Box<[Term; 2]>),
    Bind(Box<Binder>, Box<Term>),
    Fold(Box<Fold>),
    /// Its results remember the scalar that is its input.
    Computed(Box<Term>),
    /// Its results stand in the place of its input.
    InPlace(Box<Term>),
    Construct(Constructor),
}

/// A term that makes new values, and so follows no path.
pub enum Constructor {
    Array(Box<Term>),
    /// A key with no value takes that of the input.
    Object(Vec<(Term, Option<Term>)>),
    Operation(Operator, Box<[Term; 2]>),
    Native(&'static Native, Vec<Term>),
    Range(Box<[Term; 2]>),
    Path(Box<Term>),
    /// `paths |= update`
    Modify(Box<[Term; 2]>),
    /// `paths = values`, or with an operator `paths += values`.
    Assign(Option<Operator>, Box<[Term; 2]>),
}

/// `source as PATTERN ?// PATTERN`. With no patterns, it binds one variable to the whole value.
pub struct Binder {
    pub source: Term,
    pub patterns: Vec<Pattern>,
}

/// Part 0 is the whole value, and each lookup gives the next part.
#[derive(Default)]
pub struct Pattern {
    /// The part to look into, and the key.
    pub lookups: Vec<(usize, Term)>,
    /// The part for each variable. Those that only other alternatives name have none.
    pub variables: Vec<Option<usize>>,
}

/// `reduce`, or with `extract` `foreach`.
pub struct Fold {
    pub binder: Binder,
    pub start: Term,
    pub update: Term,
    pub extract: Option<Term>,
}

#[derive(Default)]
pub struct Function {
    pub parameters: Vec<Parameter>,
    pub body: Term,
}

pub struct Parameter {
    /// It is written with a `$`.
    pub is_value: bool,
    /// The body runs it as a filter, which it may do with a `$` parameter too.
    pub is_called: bool,
}

impl Term {
    pub fn pipe(left: Self, right: Self) -> Self {
        match (left, right) {
            (Self::Identity, only) | (only, Self::Identity) => only,
            both => Self::Pipe(Box::new(both.into())),
        }
    }

    pub fn operation(operator: Operator, left: Self, right: Self) -> Self {
        Self::Construct(Constructor::Operation(operator, [left, right].into()))
    }

    pub fn native(native: &'static Native) -> Self {
        Self::Construct(Constructor::Native(native, Vec::new()))
    }
}

/// A builtin that is written in Rust. It takes the input first. Of two arguments, the second varies slowest.
#[derive(Clone, Copy)]
pub enum Native {
    Plain(fn(JqValue) -> Outcome),
    One(fn(JqValue, JqValue) -> Outcome),
    Two(fn(JqValue, JqValue, JqValue) -> Outcome),
    Filtering(fn(JqValue, Filter<'_>) -> Outcome),
    /// Needs files, other inputs or the log.
    Hosted(fn(&RunContext<'_>, JqValue) -> Outcome),
    Math(fn(f64) -> f64),
    /// A function of its two arguments alone.
    MathOfTwo(fn(f64, f64) -> f64),
    /// Compiles to a term of its own. The number is its arity.
    Form(usize, fn(Vec<Term>) -> Term),
}

impl Native {
    pub fn arity(&self) -> usize {
        match self {
            Self::Plain(_) | Self::Hosted(_) | Self::Math(_) => 0,
            Self::One(_) | Self::Filtering(_) => 1,
            Self::Two(_) | Self::MathOfTwo(_) => 2,
            Self::Form(arity, _) => *arity,
        }
    }
}

pub type Builtin = (&'static str, Native);

/// The callback for all results of a term but the last.
pub type Emit<'e, T = JqValue> = &'e mut dyn FnMut(T) -> Outcome<()>;
/// The last result of a term. `None` if the callback has had them all.
pub type LastResult<T = JqValue> = Outcome<Option<T>>;

/// An argument of a builtin, ready to run.
#[derive(Clone, Copy)]
pub struct Filter<'f>(pub &'f dyn Fn(JqValue, Emit<'_>) -> LastResult);

impl Filter<'_> {
    pub fn each(self, input: JqValue, mut take: impl FnMut(JqValue) -> Outcome<()>) -> Outcome<()> {
        self.0(input, &mut take)?.map_or(Ok(()), take)
    }

    pub fn first(self, input: JqValue) -> LastResult {
        let mut first = None;
        let outcome = self.0(input, &mut |result| {
            first.get_or_insert(result);
            Err(JqError::Enough)
        });
        match outcome {
            Err(JqError::Enough) | Ok(None) if first.is_some() => Ok(first),
            outcome => outcome,
        }
    }
}
