//! What an expression is evaluated in: the settings of the run, the variables, and the call that a function serves.

use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex};

use hashbrown::HashMap;
use regex::Regex;

use super::expression::Expression;
use super::node::YqNode;
use super::scalar::Scalar;
use crate::document::{AliasLimit, LoadOptions};
use crate::formats::FormatSettings;
use crate::text::{Error, Result, quoted};

#[derive(Default)]
pub struct YqSettings {
    /// For the files and the strings that an expression reads.
    pub load: LoadOptions,
    pub alias_limit: AliasLimit,
    pub formats: FormatSettings,
    /// Under `eval-all`, an operator sees all documents at once.
    pub joins_documents: bool,
    pub disables_interpolation: bool,
    pub disables_environment: bool,
    pub disables_files: bool,
    /// Each pattern is compiled once.
    pub regexes: Mutex<HashMap<String, Arc<Regex>>>,
}

#[derive(Clone, Copy)]
pub struct Scope<'s> {
    pub settings: &'s YqSettings,
    pub variables: Option<&'s VariableBinding<'s>>,
    /// A missing key gives nothing. Elsewhere it gives a null that can be assigned to.
    pub is_read_only: bool,
    /// Go's layout for times.
    pub time_layout: &'s str,
    /// How many calls of `eval` are under way.
    pub evaluations: usize,
}

pub struct VariableBinding<'s> {
    pub name: &'s str,
    pub value: YqNode,
    pub outer: Option<&'s VariableBinding<'s>>,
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

impl Scope<'_> {
    pub fn read_only(self) -> Self {
        Self { is_read_only: true, ..self }
    }

    pub fn writable(self) -> Self {
        Self { is_read_only: false, ..self }
    }
}

impl Call<'_> {
    /// The results of an argument, which may change the input or reach what it lacks.
    pub fn run(self, argument: usize, input: &YqNode) -> Result<Vec<YqNode>> {
        self.scope.on(&self.arguments[argument], input)
    }

    pub fn read(self, argument: usize, input: &YqNode) -> Result<Vec<YqNode>> {
        self.scope.read_only().on(&self.arguments[argument], input)
    }

    /// The first result of an argument, or null.
    pub fn first(self, argument: usize, input: &YqNode) -> Result<YqNode> {
        Ok(self.read(argument, input)?.into_iter().next().unwrap_or_else(|| Scalar::null().into()))
    }

    /// The text of an argument's first result, or none.
    pub fn text(self, argument: usize, input: &YqNode) -> Result<String> {
        Ok(self.read(argument, input)?.first().map(YqNode::text).unwrap_or_default())
    }

    /// A number that may be left out.
    pub fn number_or(self, input: &YqNode, default: i64) -> Result<i64> {
        let Some(given) = (!self.arguments.is_empty()).then(|| self.first(0, input)).transpose()? else {
            return Ok(default);
        };
        given
            .scalar()
            .and_then(|scalar| scalar.index())
            .ok_or_else(|| self.needs("a whole number as its argument", &given))
    }

    pub fn needs(self, wanted: &str, found: &YqNode) -> Error {
        Error::new(format!("{} needs {wanted}, but has {}", quoted(self.name), describe(found)))
    }
}

/// A node's type and path, for a message.
pub fn describe(node: &YqNode) -> String {
    let path: String = node.path().iter().map(|key| format!(".{}", key.text())).collect();
    if path.is_empty() {
        node.type_tag().to_owned()
    } else {
        format!("{} at {}", node.type_tag(), quoted(&path))
    }
}
