//! An expression as a YAML document, with libfyaml's names for its parts.

use super::expr::{Comparator, NodeFilter};
use super::literal::Arithmetic;
use super::{Expr, PathStep};
use crate::syntax::scalar::double_quoted;

impl Expr {
    pub fn to_yaml(&self) -> String {
        let mut yaml = String::new();
        self.describe(0, &mut yaml);
        yaml
    }

    fn describe(&self, indent: usize, yaml: &mut String) {
        let is_yaml = matches!(self.step, PathStep::Literal(_))
            || (matches!(self.step, PathStep::Key(_)) && self.written.starts_with(['"', '\'', '[', '{']));
        *yaml += &match self.step {
            PathStep::Call(_) if self.operands.is_empty() => format!("{}(): []\n", self.written),
            PathStep::Call(_) => format!("{}():\n", self.written),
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
            PathStep::Root => "root",
            PathStep::This => "this",
            PathStep::Parent => "parent",
            PathStep::Children => "every-child",
            PathStep::Descendants => "every-child-recursive",
            PathStep::Anchor(_) => "alias",
            PathStep::Key(_) | PathStep::KeyOrIndex(..) => "map-key",
            PathStep::Index(_) => "seq-index",
            PathStep::Slice(..) => "seq-slice",
            PathStep::Keep(NodeFilter::Scalars) => "filter-scalar",
            PathStep::Keep(NodeFilter::Collections) => "filter-collection",
            PathStep::Keep(NodeFilter::Sequences) => "filter-sequence",
            PathStep::Keep(NodeFilter::Mappings) => "filter-mapping",
            PathStep::Keep(NodeFilter::Unique) => "filter-unique",
            PathStep::Literal(_) => "scalar",
            PathStep::Chain => "chain",
            PathStep::Union => "multi",
            PathStep::Or => "logical-or",
            PathStep::And => "logical-and",
            PathStep::Compare(Comparator::Equal) => "equals",
            PathStep::Compare(Comparator::Unequal) => "not-equals",
            PathStep::Compare(Comparator::Less) => "less-than",
            PathStep::Compare(Comparator::LessOrEqual) => "less-or-equal-than",
            PathStep::Compare(Comparator::Greater) => "greater-than",
            PathStep::Compare(Comparator::GreaterOrEqual) => "greater-or-equal-than",
            PathStep::Calculate(Arithmetic::Add) => "plus",
            PathStep::Calculate(Arithmetic::Subtract) => "minus",
            PathStep::Calculate(Arithmetic::Multiply) => "multiply",
            PathStep::Calculate(Arithmetic::Divide) => "divide",
            PathStep::PathGroup => "path-expression",
            PathStep::ValueGroup => "scalar-expression",
            PathStep::Call(_) => "method",
        }
    }
}
