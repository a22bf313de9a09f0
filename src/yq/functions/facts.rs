//! The operators that tell about a node: its place, its kind, its looks and its comments.

use crate::text::{Location, Result};
use crate::yq::expression::FunctionBody::{Fact, Many, One};
use crate::yq::expression::{Call, YqFunction};
use crate::yq::node::{Attribute, CommentSide, Shape, YqNode};
use crate::yq::scalar::Scalar;

pub const FUNCTIONS: &[YqFunction] = &[
    YqFunction::new(&["tag", "type"], 0..=0, Fact(|_, node| attribute(node, Attribute::Tag))),
    YqFunction::new(&["style"], 0..=0, Fact(|_, node| attribute(node, Attribute::Style))),
    YqFunction::new(&["anchor"], 0..=0, Fact(|_, node| attribute(node, Attribute::Anchor))),
    YqFunction::new(&["alias"], 0..=0, Fact(|_, node| attribute(node, Attribute::Alias))),
    YqFunction::new(
        &["head_comment"],
        0..=0,
        Fact(|_, node| attribute(node, Attribute::Comment(CommentSide::Head))),
    ),
    YqFunction::new(
        &["line_comment"],
        0..=0,
        Fact(|_, node| attribute(node, Attribute::Comment(CommentSide::Line))),
    ),
    YqFunction::new(
        &["foot_comment"],
        0..=0,
        Fact(|_, node| attribute(node, Attribute::Comment(CommentSide::Foot))),
    ),
    YqFunction::new(&["kind"], 0..=0, Fact(kind)),
    YqFunction::new(&["line"], 0..=0, Fact(|_, node| Ok(location(node).map_or(0, |at| at.line).into()))),
    YqFunction::new(&["column"], 0..=0, Fact(|_, node| Ok(location(node).map_or(0, |at| at.column).into()))),
    YqFunction::new(&["key"], 0..=0, Many(|_, node| Ok(Vec::from_iter(node.key())))),
    YqFunction::new(&["is_key"], 0..=0, Fact(|_, node| Ok(node.is_key().into()))),
    YqFunction::new(&["path"], 0..=0, One(path)),
    YqFunction::new(&["parent"], 0..=1, Many(parent)),
    YqFunction::new(
        &["parents"],
        0..=0,
        One(|_, node| Ok(YqNode::sequence(node.ancestors().map(|parent| parent.copy())))),
    ),
    YqFunction::new(
        &["root"],
        0..=0,
        One(|_, node| Ok(node.ancestors().last().unwrap_or_else(|| node.clone()))),
    ),
    YqFunction::new(
        &["document_index", "di"],
        0..=0,
        Fact(|_, node| Ok(node.document_number().unwrap_or_default().1.into())),
    ),
    YqFunction::new(
        &["file_index", "fi"],
        0..=0,
        Fact(|_, node| Ok(node.document_number().unwrap_or_default().0.into())),
    ),
    YqFunction::new(&["file_name"], 0..=0, Fact(file_name)),
];

fn attribute(node: &YqNode, attribute: Attribute) -> Result<Scalar> {
    Ok(Scalar::string(&node.attribute(attribute)))
}

fn kind(_: Call<'_>, node: &YqNode) -> Result<Scalar> {
    Ok(Scalar::string(match node.shape() {
        _ if node.alias_target().is_some() => "alias",
        Shape::Scalar => "scalar",
        Shape::Sequence => "seq",
        Shape::Mapping => "map",
    }))
}

fn location(node: &YqNode) -> Option<Location> {
    node.origin().map(|origin| origin.document.file.location(origin.document.tree().outer_start(origin.id)))
}

fn path(_: Call<'_>, node: &YqNode) -> Result<YqNode> {
    Ok(YqNode::sequence(node.path().iter().map(|key| key.scalar().map_or_else(|| key.copy(), YqNode::from)))
        .placed_like(node))
}

/// A negative number of levels counts from the root.
fn parent(call: Call<'_>, node: &YqNode) -> Result<Vec<YqNode>> {
    let (levels, chain) = (call.number_or(node, 1)?, || [node.clone()].into_iter().chain(node.ancestors()));
    let levels = if levels < 0 { (chain().count() as i64 + levels).max(0) } else { levels };
    Ok(Vec::from_iter(chain().nth(levels as usize)))
}

fn file_name(_: Call<'_>, node: &YqNode) -> Result<Scalar> {
    let name = node.document().map(|document| document.file.name.clone()).unwrap_or_default();
    Ok(Scalar::string(if name == "stdin" { "-" } else { &name }))
}
