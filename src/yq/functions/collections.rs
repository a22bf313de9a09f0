//! The operators that search a collection, or make a new one of its members.

use super::control::{holds, selected};
use crate::runtime::stack::deeper;
use crate::text::Result;
use crate::yq::evaluate::flat_map;
use crate::yq::expression::FunctionBody::{Change, Fact, Many, One};
use crate::yq::expression::{Call, YqFunction};
use crate::yq::node::{Shape, UpdateRules, YqNode};
use crate::yq::scalar::{Scalar, Type};

pub const FUNCTIONS: &[YqFunction] = &[
    YqFunction::new(&["length"], 0..=0, Fact(length)),
    YqFunction::new(&["has"], 1..=1, Fact(has)),
    YqFunction::new(&["contains"], 1..=1, Many(contains)),
    YqFunction::new(
        &["any"],
        0..=0,
        Fact(|call, node| Ok(items(call, node)?.iter().any(YqNode::is_truthy).into())),
    ),
    YqFunction::new(
        &["all"],
        0..=0,
        Fact(|call, node| Ok(items(call, node)?.iter().all(YqNode::is_truthy).into())),
    ),
    YqFunction::new(&["any_c"], 1..=1, Fact(|call, node| Ok(has_verdict(call, node, true)?.into()))),
    YqFunction::new(&["all_c"], 1..=1, Fact(|call, node| Ok((!has_verdict(call, node, false)?).into()))),
    YqFunction::new(&["first"], 0..=1, Many(first)),
    YqFunction::new(
        &["collect"],
        1..=1,
        One(|call, node| Ok(YqNode::sequence(call.run(0, node)?.iter().map(YqNode::copy)))),
    ),
    YqFunction::new(&["map"], 1..=1, One(map)),
    YqFunction::new(
        &["filter"],
        1..=1,
        One(|call, node| mapped(node, |members| flat_map(members, |member| selected(call, member)))),
    ),
    YqFunction::new(&["map_values"], 1..=1, Change(map_values)),
    YqFunction::new(&["flatten"], 0..=1, One(flatten)),
];

/// The items of what must be a sequence.
pub fn items(call: Call<'_>, node: &YqNode) -> Result<Vec<YqNode>> {
    if node.shape() == Shape::Sequence { Ok(node.values()) } else { Err(call.needs("a sequence", node)) }
}

fn length(_: Call<'_>, node: &YqNode) -> Result<Scalar> {
    Ok(match node.shape() {
        Shape::Scalar if node.is_null() => 0,
        Shape::Scalar => node.with_text(str::len),
        Shape::Sequence => node.followed().child_count(),
        Shape::Mapping => node.entries().len(),
    }
    .into())
}

fn has(call: Call<'_>, node: &YqNode) -> Result<Scalar> {
    let (key, node) = (call.first(0, node)?.scalar().unwrap_or_else(Scalar::null), node.followed());
    Ok(match node.shape() {
        Shape::Mapping => node.value(&key.text).is_some(),
        Shape::Sequence => {
            key.type_ == Type::Int && key.index().is_some_and(|index| index < node.child_count() as i64)
        }
        Shape::Scalar => false,
    }
    .into())
}

fn contains(call: Call<'_>, node: &YqNode) -> Result<Vec<YqNode>> {
    fn is_within(part: &YqNode, whole: &YqNode) -> bool {
        deeper(|| match (whole.shape(), part.shape(), whole.scalar().zip(part.scalar())) {
            (_, _, Some((whole, part))) if whole.is_string() => whole.text.contains(&*part.text),
            (_, _, Some((whole, part))) => {
                whole.text == part.text || (whole.type_, part.type_) == (Type::Null, Type::Null)
            }
            (Shape::Sequence, Shape::Sequence, _) => {
                part.values().iter().all(|part| whole.values().iter().any(|item| is_within(part, item)))
            }
            (Shape::Sequence, ..) => whole.values().iter().any(|item| is_within(part, item)),
            (Shape::Mapping, Shape::Mapping, _) => part.entries().iter().all(|(key, part)| {
                whole.followed().value(&key.text()).is_some_and(|value| is_within(part, &value))
            }),
            _ => false,
        })
    }
    let verdict = |part: YqNode| match part.shape() == node.shape() {
        true => Ok(YqNode::from(Scalar::from(is_within(&part, node))).placed_like(node)),
        false => Err(call.needs(&format!("an argument of the kind of {}", node.type_tag()), &part)),
    };
    call.read(0, node)?.into_iter().map(verdict).collect()
}

/// Whether the condition gives `wanted` for some item. An item for which it gives nothing does not count.
fn has_verdict(call: Call<'_>, node: &YqNode, wanted: bool) -> Result<bool> {
    for item in items(call, node)? {
        if call.read(0, &item)?.first().is_some_and(|verdict| verdict.is_truthy() == wanted) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// With no condition, the first of a mapping is its first key.
fn first(call: Call<'_>, node: &YqNode) -> Result<Vec<YqNode>> {
    if call.arguments.is_empty() {
        return Ok(Vec::from_iter(node.followed().child(0)));
    }
    let mut matches = node
        .values()
        .into_iter()
        .filter_map(|member| holds(call, &member).map(|holds| holds.then_some(member)).transpose());
    matches.next().into_iter().collect()
}

/// As in yq, a scalar other than null stays as it is.
fn map(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    if node.shape() == Shape::Scalar && !node.is_null() {
        return Ok(node.clone());
    }
    mapped(node, |members| call.scope.evaluate(&call.arguments[0], members))
}

/// A sequence of the results for all members together.
fn mapped(node: &YqNode, results: impl Fn(&[YqNode]) -> Result<Vec<YqNode>>) -> Result<YqNode> {
    let members = node.values();
    let items: Vec<_> =
        if members.is_empty() { members } else { results(&members)?.iter().map(YqNode::copy).collect() };
    if node.shape() == Shape::Sequence {
        return Ok(node.refilled(items));
    }
    let sequence = YqNode::sequence(items);
    if node.shape() == Shape::Mapping {
        sequence.restyle(|looks| looks.style = node.looks().style);
    }
    Ok(sequence)
}

fn map_values(call: Call<'_>, node: &YqNode) -> Result<()> {
    for member in node.values() {
        call.run(0, &member)?.first().inspect(|value| member.update(value, UpdateRules::default()));
    }
    Ok(())
}

fn flatten(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    let depth = call.number_or(node, i64::MAX)?;
    let (mut pending, mut flat): (Vec<_>, _) =
        (items(call, node)?.into_iter().rev().map(|item| (item, depth)).collect(), Vec::new());
    while let Some((item, depth)) = pending.pop() {
        if depth != 0 && item.shape() == Shape::Sequence {
            pending.extend(item.values().into_iter().rev().map(|inner| (inner, depth - 1)));
        } else {
            flat.push(item.copy());
        }
    }
    Ok(node.refilled(flat))
}
