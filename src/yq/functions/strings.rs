//! The operators that make strings, or take them apart without a pattern.

use super::collections::items;
use crate::text::Result;
use crate::yq::expression::FunctionBody::{Fact, Many, One};
use crate::yq::expression::{Call, YqFunction};
use crate::yq::node::{YqNode, YqStyle};
use crate::yq::operators::arithmetic::split;
use crate::yq::output::as_text;
use crate::yq::scalar::{Scalar, Type};

pub const FUNCTIONS: &[YqFunction] = &[
    YqFunction::new(
        &["upcase", "ascii_upcase"],
        0..=0,
        One(|call, node| revise(call, node, str::to_uppercase)),
    ),
    YqFunction::new(
        &["downcase", "ascii_downcase"],
        0..=0,
        One(|call, node| revise(call, node, str::to_lowercase)),
    ),
    YqFunction::new(&["trim"], 0..=0, One(|call, node| revise(call, node, |text| text.trim().to_owned()))),
    YqFunction::new(&["join"], 1..=1, Fact(join)),
    YqFunction::new(&["split"], 1..=1, Many(split_unless_null)),
    YqFunction::new(&["to_string"], 0..=0, One(to_string)),
    YqFunction::new(&["to_number"], 0..=0, One(to_number)),
];

/// The text of what must be a string.
pub fn string(call: Call<'_>, node: &YqNode) -> Result<String> {
    if matches!(node.type_tag(), "!!str" | "!!timestamp") {
        Ok(node.text())
    } else {
        Err(call.needs("a string", node))
    }
}

pub fn revise(call: Call<'_>, node: &YqNode, change: impl FnOnce(&str) -> String) -> Result<YqNode> {
    let old = string(call, node)?;
    Ok(Some(change(&old))
        .filter(|new| *new != old)
        .map_or_else(|| node.copy_of_value(), |new| node.revised(Scalar::string(&new))))
}

fn join(call: Call<'_>, node: &YqNode) -> Result<Scalar> {
    let text = |item: &YqNode| match item.scalar() {
        Some(Scalar { type_: Type::Null, .. }) => Ok(String::new()),
        Some(scalar) => Ok(scalar.text.to_string()),
        None => Err(call.needs("items that are scalars", item)),
    };
    Ok(Scalar::string(
        &items(call, node)?.iter().map(text).collect::<Result<Vec<_>>>()?.join(&call.text(0, node)?),
    ))
}

fn split_unless_null(call: Call<'_>, node: &YqNode) -> Result<Vec<YqNode>> {
    (!node.is_null())
        .then(|| string(call, node).and_then(|_| Ok(split(node, &call.text(0, node)?))))
        .into_iter()
        .collect()
}

fn to_string(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    if node.type_tag() == "!!str" {
        return Ok(node.copy_of_value());
    }
    let string = YqNode::from(Scalar::string(&as_text(node, call.scope.settings)?)).placed_like(node);
    string.restyle(|looks| looks.style = YqStyle::Double);
    Ok(string)
}

fn to_number(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    let number = node.scalar().map(|own| if own.number().is_some() { own } else { Scalar::plain(&own.text) });
    number
        .filter(|number| number.number().is_some())
        .map(|number| node.revised(number))
        .ok_or_else(|| call.needs("the text of a number", node))
}
