//! The operators that choose nodes, or change them where they are.

use crate::text::{Error, Result};
use crate::yq::evaluate::flat_map;
use crate::yq::expression::FunctionBody::{Change, Fact, Many, Whole};
use crate::yq::expression::{Call, YqFunction};
use crate::yq::node::{Shape, UpdateRules, YqNode};
use crate::yq::operators::traverse;
use crate::yq::program::YqProgram;
use crate::yq::scope::Scope;

/// An expression that evaluates itself would never end.
const DEEPEST_EVALUATION: usize = 100;

pub const FUNCTIONS: &[YqFunction] = &[
    YqFunction::new(&["select"], 1..=1, Many(selected)),
    YqFunction::new(&["not"], 0..=0, Fact(|_, node| Ok((!node.is_truthy()).into()))),
    YqFunction::new(&["with"], 2..=2, Change(with)),
    YqFunction::new(&["del"], 1..=1, Many(|call, node| Ok(without(node, &call.read(0, node)?)))),
    YqFunction::new(
        &["explode"],
        1..=1,
        Change(|call, node| call.run(0, node).map(|nodes| nodes.iter().for_each(YqNode::explode))),
    ),
    YqFunction::new(&["set_path"], 2..=2, Change(set_path)),
    YqFunction::new(&["del_paths"], 1..=1, Many(delete_paths)),
    YqFunction::new(&["eval"], 1..=1, Many(evaluate)),
    YqFunction::new(&["error"], 1..=1, Whole(fail)),
    YqFunction::new(&["split_doc"], 0..=0, Whole(split_documents)),
];

/// Whether any result of the call's argument is true.
pub fn holds(call: Call<'_>, node: &YqNode) -> Result<bool> {
    Ok(call.read(0, node)?.iter().any(YqNode::is_truthy))
}

pub fn selected(call: Call<'_>, node: &YqNode) -> Result<Vec<YqNode>> {
    Ok(Vec::from_iter(holds(call, node)?.then(|| node.clone())))
}

fn with(call: Call<'_>, node: &YqNode) -> Result<()> {
    let call = Call { scope: call.scope.writable(), ..call };
    call.run(0, node)?.iter().try_for_each(|target| call.run(1, target).map(drop))
}

/// The node without its parts `removed`, or nothing if it is one of them.
fn without(node: &YqNode, removed: &[YqNode]) -> Vec<YqNode> {
    YqNode::remove_all(removed);
    let is_gone = node.parent().is_none() && removed.iter().any(|other| other.is(node));
    Vec::from_iter((!is_gone).then(|| node.clone()))
}

fn at_path(call: Call<'_>, scope: Scope<'_>, node: &YqNode, path: &YqNode) -> Result<Vec<YqNode>> {
    let keys = path
        .values()
        .iter()
        .map(YqNode::scalar)
        .collect::<Option<Vec<_>>>()
        .filter(|_| path.shape() == Shape::Sequence);
    let keys = keys.ok_or_else(|| call.needs("a sequence of keys as a path", path))?;
    keys.iter().try_fold(vec![node.clone()], |nodes, key| {
        flat_map(&nodes, |node| traverse::step(scope, node, key, false))
    })
}

fn set_path(call: Call<'_>, node: &YqNode) -> Result<()> {
    let (targets, value) =
        (at_path(call, call.scope.writable(), node, &call.first(0, node)?)?, call.first(1, node)?);
    targets
        .iter()
        .try_for_each(|target| target.attached().map(|target| target.update(&value, UpdateRules::default())))
}

fn delete_paths(call: Call<'_>, node: &YqNode) -> Result<Vec<YqNode>> {
    let paths = call.first(0, node)?;
    if paths.shape() != Shape::Sequence {
        return Err(call.needs("a sequence of paths", &paths));
    }
    let removed = flat_map(paths.values(), |path| at_path(call, call.scope.read_only(), node, &path))?;
    Ok(without(node, &removed))
}

fn evaluate(call: Call<'_>, node: &YqNode) -> Result<Vec<YqNode>> {
    let scope = Scope { evaluations: call.scope.evaluations + 1, ..call.scope };
    if scope.evaluations > DEEPEST_EVALUATION {
        return Err(Error::new(format!("`eval` is nested more than {DEEPEST_EVALUATION} times")));
    }
    flat_map(call.read(0, node)?, |text| {
        YqProgram::parse("eval", &text.text(), scope.settings)?.run_in(scope, std::slice::from_ref(node))
    })
}

/// As in yq, it fails even with no input.
fn fail(call: Call<'_>, inputs: &[YqNode]) -> Result<Vec<YqNode>> {
    let messages = call.scope.read_only().evaluate(&call.arguments[0], inputs)?;
    Err(Error::new(messages.first().map_or("aborted".to_owned(), YqNode::text)))
}

fn split_documents(_: Call<'_>, inputs: &[YqNode]) -> Result<Vec<YqNode>> {
    let copies: Vec<_> = inputs.iter().map(YqNode::copy).collect();
    copies.iter().enumerate().for_each(|(index, copy)| copy.make_document(index));
    Ok(copies)
}
