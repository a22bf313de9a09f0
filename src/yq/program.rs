//! From the text of an expression to a program, and from a program and its inputs to results or a located error.

use super::expression::Expression;
use super::node::YqNode;
use super::parse::ExpressionParser;
use super::scope::{Scope, VariableBinding, YqSettings};
use crate::go::layout::RFC_3339;
use crate::text::{Result, SourceFile};

pub struct YqProgram {
    source: SourceFile<String>,
    expression: Expression,
    calls: Vec<&'static str>,
}

impl YqProgram {
    /// `name` is what messages call the text.
    pub fn parse(name: &str, text: &str, settings: &YqSettings) -> Result<Self> {
        let (source, mut parser) = (
            SourceFile::new(name, text.to_owned()),
            ExpressionParser::new(text, !settings.disables_interpolation),
        );
        let expression = parser.whole().map_err(|error| source.locate(error))?;
        Ok(Self { source, expression, calls: parser.calls })
    }

    /// Whether its results for a document are the same whichever documents came before.
    pub fn is_independent(&self) -> bool {
        !self.calls.iter().any(|name| {
            matches!(*name, "document_index" | "line" | "split_doc" | "eval") || name.starts_with("load")
        })
    }

    /// Whether its author may mean a path outside the current folder: it spells one, or reads the environment.
    pub fn may_name_other_folders(&self) -> bool {
        ["\"/", "\".."].iter().any(|start| self.source.content.contains(start))
            || self.calls.iter().any(|name| name.contains("env"))
    }

    pub fn run(
        &self,
        inputs: &[YqNode],
        variable: Option<(&str, YqNode)>,
        settings: &YqSettings,
    ) -> Result<Vec<YqNode>> {
        let variable = variable.map(|(name, value)| VariableBinding { name, value, outer: None });
        let scope = Scope {
            settings,
            variables: variable.as_ref(),
            is_read_only: false,
            time_layout: RFC_3339,
            evaluations: 0,
        };
        self.run_in(scope, inputs)
    }

    pub(super) fn run_in(&self, scope: Scope<'_>, inputs: &[YqNode]) -> Result<Vec<YqNode>> {
        scope.evaluate(&self.expression, inputs).map_err(|error| self.source.locate(error))
    }
}
