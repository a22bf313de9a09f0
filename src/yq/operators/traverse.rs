//! From a node to its members: by key, by wildcard, by index, by slice, and all of them at any depth.

use super::compare::matches_wildcards;
use crate::text::{Error, Result, quoted};
use crate::yq::evaluate::flat_map;
use crate::yq::expression::Expression;
use crate::yq::node::{Shape, YqNode};
use crate::yq::scalar::{Scalar, Type};
use crate::yq::scope::{Scope, describe};

/// The members that a key or an index names. A scalar has none, and null has every key.
pub fn step(scope: Scope<'_>, node: &YqNode, key: &Scalar, is_optional: bool) -> Result<Vec<YqNode>> {
    let node = node.followed();
    let found = match (node.shape(), key.index()) {
        (Shape::Mapping, _) if key.text.contains(['*', '?']) => {
            let entries = node.entries().into_iter();
            entries
                .filter(|(own, _)| own.with_text(|text| matches_wildcards(text, &key.text)))
                .map(|(_, value)| value)
                .collect()
        }
        (Shape::Mapping, _) => Vec::from_iter(node.value(&key.text)),
        (Shape::Sequence, Some(index)) => {
            let length = node.child_count();
            let at = usize::try_from(if index < 0 { index + length as i64 } else { index });
            let at = at.map_err(|_| {
                Error::new(format!("the index {index} is before the start of {length} items"))
            })?;
            return Ok(vec![node.child(at).unwrap_or_else(|| node.missing(at.into()))]);
        }
        (Shape::Sequence, None) if !is_optional => {
            return Err(Error::new(format!(
                "{} has no key {}; `[]` goes through its items",
                describe(&node),
                quoted(&key.text)
            )));
        }
        (Shape::Scalar, _) if node.is_null() => Vec::new(),
        _ => return Ok(Vec::new()),
    };
    let is_item = key.type_ == Type::Int && node.is_null();
    Ok(if found.is_empty() && (is_item || !scope.is_read_only) {
        vec![node.missing(key.clone())]
    } else {
        found
    })
}

/// `subject[keys]`. The keys are computed from the inputs, and not from the subject.
pub fn index(
    scope: Scope<'_>,
    subject: &Expression,
    keys: Option<&Expression>,
    is_optional: bool,
    inputs: &[YqNode],
) -> Result<Vec<YqNode>> {
    let subjects = scope.evaluate(subject, inputs)?;
    let Some(keys) = keys else { return Ok(subjects.iter().flat_map(YqNode::values).collect()) };
    let keys: Vec<_> = scope
        .read_only()
        .evaluate(keys, &inputs[..inputs.len().min(1)])?
        .iter()
        .filter_map(YqNode::scalar)
        .collect();
    flat_map(&subjects, |subject| flat_map(&keys, |key| step(scope, subject, key, is_optional)))
}

pub fn slice(
    scope: Scope<'_>,
    subject: &YqNode,
    start: &Expression,
    end: &Expression,
) -> Result<Vec<YqNode>> {
    let range = |length: usize| {
        let [start, end] = [start, end].map(|bound| {
            let index = scope
                .read_only()
                .on(bound, subject)?
                .first()
                .and_then(YqNode::scalar)
                .and_then(|scalar| scalar.index());
            let index = index
                .ok_or_else(|| Error::at(bound.offset, "the bound of a slice must be a whole number"))?;
            Ok::<_, Error>(
                (if index < 0 { index + length as i64 } else { index }).clamp(0, length as i64) as usize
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
            subject
                .revised(Scalar::string(&text.chars().take(range.end).skip(range.start).collect::<String>()))
        }
        _ => {
            return Err(Error::new(format!(
                "only a sequence or a string has slices, and this is {}",
                describe(subject)
            )));
        }
    }])
}

/// Each node, and then those inside it. An alias is not followed.
pub fn descendants(nodes: &[YqNode], has_keys: bool) -> Vec<YqNode> {
    let (mut pending, mut found): (Vec<_>, _) = (nodes.iter().rev().cloned().collect(), Vec::new());
    while let Some(node) = pending.pop() {
        let step = if node.shape() == Shape::Mapping && !has_keys { 2 } else { 1 };
        pending.extend(node.children().into_iter().rev().step_by(step));
        found.push(node);
    }
    found
}
