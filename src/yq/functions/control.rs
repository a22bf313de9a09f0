//! The operators that choose nodes, or change them where they are.

use crate::text::{Error, Result};
use crate::yq::evaluate::flat_map;
use crate::yq::node::{Node, Shape, UpdateRules};
use crate::yq::operators::traverse;
use crate::yq::program::YqProgram;
use crate::yq::scope::Body::{Change, Fact, Many, Whole};
use crate::yq::scope::{Call, Function, Scope};

/// An expression that evaluates itself would never end.
const DEEPEST_EVALUATION: usize = 100;

pub const FUNCTIONS: &[Function] = &[
    Function::new(&["select"], 1..=1, Many(selected)),
    Function::new(&["not"], 0..=0, Fact(|_, node| Ok((!node.is_truthy()).into()))),
    Function::new(&["with"], 2..=2, Change(with)),
    Function::new(&["del"], 1..=1, Many(|call, node| Ok(without(node, &call.read(0, node)?)))),
    Function::new(
        &["explode"],
        1..=1,
        Change(|call, node| call.run(0, node).map(|nodes| nodes.iter().for_each(Node::explode))),
    ),
    Function::new(&["set_path"], 2..=2, Change(set_path)),
    Function::new(&["del_paths"], 1..=1, Many(delete_paths)),
    Function::new(&["eval"], 1..=1, Many(evaluate)),
    Function::new(&["error"], 1..=1, Whole(fail)),
    Function::new(&["split_doc"], 0..=0, Whole(split_documents)),
];

/// Whether any result of the call's argument is true.
pub fn holds(call: Call<'_>, node: &Node) -> Result<bool> {
    Ok(call.read(0, node)?.iter().any(Node::is_truthy))
}

pub fn selected(call: Call<'_>, node: &Node) -> Result<Vec<Node>> {
    Ok(Vec::from_iter(holds(call, node)?.then(|| node.clone())))
}

fn with(call: Call<'_>, node: &Node) -> Result<()> {
    let call = Call { scope: call.scope.writable(), ..call };
    call.run(0, node)?.iter().try_for_each(|target| call.run(1, target).map(drop))
}

/// The node without its parts `removed`, or nothing if it is one of them.
fn without(node: &Node, removed: &[Node]) -> Vec<Node> {
    Node::remove_all(removed);
    let is_gone = node.parent().is_none() && removed.iter().any(|other| other.is(node));
    Vec::from_iter((!is_gone).then(|| node.clone()))
}

fn at_path(call: Call<'_>, scope: Scope<'_>, node: &Node, path: &Node) -> Result<Vec<Node>> {
    let keys = path
        .values()
        .iter()
        .map(Node::scalar)
        .collect::<Option<Vec<_>>>()
        .filter(|_| path.shape() == Shape::Sequence);
    let keys = keys.ok_or_else(|| call.needs("a sequence of keys as a path", path))?;
    keys.iter().try_fold(vec![node.clone()], |nodes, key| {
        flat_map(&nodes, |node| traverse::step(scope, node, key, false))
    })
}

fn set_path(call: Call<'_>, node: &Node) -> Result<()> {
    let (targets, value) =
        (at_path(call, call.scope.writable(), node, &call.first(0, node)?)?, call.first(1, node)?);
    targets
        .iter()
        .try_for_each(|target| target.attached().map(|target| target.update(&value, UpdateRules::default())))
}

fn delete_paths(call: Call<'_>, node: &Node) -> Result<Vec<Node>> {
    let paths = call.first(0, node)?;
    if paths.shape() != Shape::Sequence {
        return Err(call.needs("a sequence of paths", &paths));
    }
    let removed = flat_map(paths.values(), |path| at_path(call, call.scope.read_only(), node, &path))?;
    Ok(without(node, &removed))
}

fn evaluate(call: Call<'_>, node: &Node) -> Result<Vec<Node>> {
    let scope = Scope { evaluations: call.scope.evaluations + 1, ..call.scope };
    if scope.evaluations > DEEPEST_EVALUATION {
        return Err(Error::new(format!("`eval` is nested more than {DEEPEST_EVALUATION} times")));
    }
    flat_map(call.read(0, node)?, |text| {
        YqProgram::parse("eval", &text.text(), scope.settings)?.run_in(scope, std::slice::from_ref(node))
    })
}

/// As in yq, it fails even with no input.
fn fail(call: Call<'_>, inputs: &[Node]) -> Result<Vec<Node>> {
    let messages = call.scope.read_only().evaluate(&call.arguments[0], inputs)?;
    Err(Error::new(messages.first().map_or("aborted".to_owned(), Node::text)))
}

fn split_documents(_: Call<'_>, inputs: &[Node]) -> Result<Vec<Node>> {
    let copies: Vec<_> = inputs.iter().map(Node::copy).collect();
    copies.iter().enumerate().for_each(|(index, copy)| copy.make_document(index));
    Ok(copies)
}
