//! From a call of a function to the values of its arguments.

use crate::text::{Error, Result, quoted};
use crate::yq::expression::Call;
use crate::yq::node::YqNode;
use crate::yq::scalar::Scalar;
use crate::yq::scope::describe;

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
