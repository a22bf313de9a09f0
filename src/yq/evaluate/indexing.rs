//! From `subject[keys]` and `subject[start:end]` to the members that they name.

use super::flat_map;
use crate::text::{Error, Result};
use crate::yq::expression::Expression;
use crate::yq::node::{Shape, YqNode};
use crate::yq::operators::traverse::step;
use crate::yq::scalar::{Scalar, Type};
use crate::yq::scope::{Scope, describe};

impl Scope<'_> {
    /// `subject[keys]`. The keys are computed from the inputs, and not from the subject.
    pub(super) fn index(
        self,
        subject: &Expression,
        keys: Option<&Expression>,
        is_optional: bool,
        inputs: &[YqNode],
    ) -> Result<Vec<YqNode>> {
        let subjects = self.evaluate(subject, inputs)?;
        let Some(keys) = keys else { return Ok(subjects.iter().flat_map(YqNode::values).collect()) };
        let keys: Vec<_> = self
            .read_only()
            .evaluate(keys, &inputs[..inputs.len().min(1)])?
            .iter()
            .filter_map(YqNode::scalar)
            .collect();
        flat_map(&subjects, |subject| flat_map(&keys, |key| step(self, subject, key, is_optional)))
    }

    pub(super) fn slice(self, subject: &YqNode, start: &Expression, end: &Expression) -> Result<Vec<YqNode>> {
        let range = |length: usize| {
            let [start, end] = [start, end].map(|bound| {
                let index = self
                    .read_only()
                    .on(bound, subject)?
                    .first()
                    .and_then(YqNode::scalar)
                    .and_then(|scalar| scalar.index());
                let index = index
                    .ok_or_else(|| Error::at(bound.offset, "the bound of a slice must be a whole number"))?;
                Ok::<_, Error>(
                    (if index < 0 { index + length as i64 } else { index }).clamp(0, length as i64) as usize,
                )
            });
            let start = start?;
            Ok::<_, Error>(start..end?.max(start))
        };
        Ok(vec![match (subject.shape(), subject.scalar()) {
            (Shape::Sequence, _) => {
                let items = subject.values();
                YqNode::sequence(items[range(items.len())?].iter().map(YqNode::copy)).placed_like(subject)
            }
            (_, Some(Scalar { type_: Type::Null, .. })) => YqNode::sequence([]),
            (_, Some(Scalar { text, type_: Type::String | Type::Timestamp })) => {
                let range = range(text.chars().count())?;
                subject.revised(Scalar::string(
                    &text.chars().take(range.end).skip(range.start).collect::<String>(),
                ))
            }
            _ => {
                return Err(Error::new(format!(
                    "only a sequence or a string has slices, and this is {}",
                    describe(subject)
                )));
            }
        }])
    }
}
