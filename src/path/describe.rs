//! An expression as a YAML document, with libfyaml's names for its parts.

use super::expr::{Comparison, Filter};
use super::value::Arithmetic;
use super::{Expr, Step};
use crate::scalar::double_quoted;

impl Expr {
    pub fn to_yaml(&self) -> String {
        let mut yaml = String::new();
        self.describe(0, &mut yaml);
        yaml
    }

    fn describe(&self, indent: usize, yaml: &mut String) {
        let is_yaml = matches!(self.step, Step::Literal(_))
            || (matches!(self.step, Step::Key(_)) && self.written.starts_with(['"', '\'', '[', '{']));
        *yaml += &match self.step {
            Step::Call(_) if self.operands.is_empty() => format!("{}(): []\n", self.written),
            Step::Call(_) => format!("{}():\n", self.written),
            _ if !self.operands.is_empty() => format!("{}:\n", self.name()),
            _ if is_yaml => format!("{}: {}\n", self.name(), self.written),
            _ => format!("{}: {}\n", self.name(), double_quoted(&self.written)),
        };
        for operand in &self.operands {
            *yaml += &format!("{:indent$}- ", "");
            operand.describe(indent + 2, yaml);
        }
    }

    fn name(&self) -> &'static str {
        match self.step {
            Step::Root => "root",
            Step::This => "this",
            Step::Parent => "parent",
            Step::Children => "every-child",
            Step::Descendants => "every-child-recursive",
            Step::Anchor(_) => "alias",
            Step::Key(_) | Step::KeyOrIndex(..) => "map-key",
            Step::Index(_) => "seq-index",
            Step::Slice(..) => "seq-slice",
            Step::Keep(Filter::Scalars) => "filter-scalar",
            Step::Keep(Filter::Collections) => "filter-collection",
            Step::Keep(Filter::Sequences) => "filter-sequence",
            Step::Keep(Filter::Mappings) => "filter-mapping",
            Step::Keep(Filter::Unique) => "filter-unique",
            Step::Literal(_) => "scalar",
            Step::Chain => "chain",
            Step::Union => "multi",
            Step::Or => "logical-or",
            Step::And => "logical-and",
            Step::Compare(Comparison::Equal) => "equals",
            Step::Compare(Comparison::Unequal) => "not-equals",
            Step::Compare(Comparison::Less) => "less-than",
            Step::Compare(Comparison::LessOrEqual) => "less-or-equal-than",
            Step::Compare(Comparison::Greater) => "greater-than",
            Step::Compare(Comparison::GreaterOrEqual) => "greater-or-equal-than",
            Step::Calculate(Arithmetic::Add) => "plus",
            Step::Calculate(Arithmetic::Subtract) => "minus",
            Step::Calculate(Arithmetic::Multiply) => "multiply",
            Step::Calculate(Arithmetic::Divide) => "divide",
            Step::PathGroup => "path-expression",
            Step::ValueGroup => "scalar-expression",
            Step::Call(_) => "method",
        }
    }
}
