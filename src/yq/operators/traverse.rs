//! From a node to its members: by key, by wildcard, by index, and all of them at any depth.

use super::compare::matches_wildcards;
use crate::text::{Error, Result, quoted};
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
