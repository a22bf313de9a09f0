//! Binds aliases that are paths to their nodes: `*/a/b`, `*anchor/b`, or any ypath expression.

use hashbrown::HashSet;

use super::{Evaluator, Expr, Operand, PathRules};
use crate::document::{AliasLimit, NodeId, NodeTable, ROOT, Tree};
use crate::text::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AliasSyntax {
    FilterPath,
    Ypath,
}

/// Binds each alias that names no anchor to the first node that it finds as a path.
pub fn bind_path_aliases(
    text: &str,
    table: &mut NodeTable,
    syntax: AliasSyntax,
    alias_limit: AliasLimit,
) -> Result<()> {
    let tree = Tree { text, table };
    let unbound = tree.aliases_in(ROOT).iter().rev().filter(|alias| alias.target.is_none());
    let mut pending: Vec<NodeId> = unbound.map(|alias| alias.node).collect();
    let mut evaluator =
        Evaluator::new(tree, PathRules { follows_final_alias: true, alias_limit, ..PathRules::default() });
    let mut tried = HashSet::new();
    while let Some(alias) = pending.pop() {
        let Some(path) = parse(tree.token(alias).raw(), syntax) else { continue };
        tried.insert(alias);
        let found = evaluator.run(&path, alias)?.first().and_then(Operand::node);
        match (evaluator.dead_end.take(), found) {
            // The path leads through another such alias, which must be bound first.
            (Some(other), _) if tried.insert(other) => pending.extend([alias, other]),
            (_, Some(found)) if tree.kind(found.id) != crate::syntax::Kind::Alias => {
                _ = evaluator.bindings.insert(alias, found.id)
            }
            _ => {}
        }
    }
    let bindings = std::mem::take(&mut evaluator.bindings);
    drop(evaluator);
    bindings.into_iter().for_each(|(alias, target)| table.bind(alias, target));
    Ok(())
}

fn parse(alias: &str, syntax: AliasSyntax) -> Option<Expr> {
    let starts_at_anchor = alias[1..].starts_with(|c: char| c.is_alphabetic() || c == '_');
    match syntax {
        AliasSyntax::FilterPath if !alias.contains('/') => None,
        AliasSyntax::FilterPath => Expr::filter_path(alias).ok(),
        AliasSyntax::Ypath => Expr::ypath(if starts_at_anchor { alias } else { &alias[1..] }).ok(),
    }
}
