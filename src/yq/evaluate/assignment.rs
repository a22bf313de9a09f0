//! From an assignment to changes of the nodes on its left.

use crate::text::Result;
use crate::yq::expression::{Assignment, Expression};
use crate::yq::node::{UpdateRules, YqNode};
use crate::yq::operators::arithmetic;
use crate::yq::scope::Scope;

impl Scope<'_> {
    pub(super) fn assign(
        self,
        assignment: Assignment,
        [targets, value]: &[Expression; 2],
        inputs: &[YqNode],
    ) -> Result<()> {
        let targets = self
            .writable()
            .evaluate(targets, inputs)?
            .iter()
            .map(YqNode::attached)
            .collect::<Result<Vec<_>>>()?;
        let rules = UpdateRules { replaces_tag: assignment.replaces_tag(), brings_anchor: false };
        let is_relative = matches!(
            assignment,
            Assignment::Value { is_relative: true, .. } | Assignment::Attribute { is_relative: true, .. }
        );
        let values = if is_relative || targets.is_empty() {
            Vec::new()
        } else {
            self.read_only().evaluate(value, inputs)?
        };
        // A value may be one of the targets, and must not change while it is handed out.
        let values: Vec<_> = values
            .into_iter()
            .map(|value| if targets.len() > 1 && value.parent().is_some() { value.copy() } else { value })
            .collect();
        match assignment {
            // What is inside a node comes first, since an update of that node replaces it with a copy.
            Assignment::Value { is_relative: true, .. } => {
                for target in targets.iter().rev() {
                    self.writable().on(value, target)?.first().inspect(|result| target.update(result, rules));
                }
            }
            Assignment::Value { .. } => {
                values.last().inspect(|value| targets.iter().for_each(|target| target.update(value, rules)));
            }
            Assignment::Compound(operator) => {
                for (target, value) in targets.iter().zip(values.last().into_iter().cycle()) {
                    target.update(&arithmetic::compute(self, operator, target, value)?, rules);
                }
            }
            Assignment::Attribute { attribute, is_relative } => {
                for target in &targets {
                    let own = is_relative.then(|| self.read_only().on(value, target)).transpose()?;
                    let text = own.as_ref().unwrap_or(&values).first().map(YqNode::text);
                    target.set_attribute(attribute, &text.unwrap_or_default())?;
                }
            }
        }
        Ok(())
    }
}
