//! Printing the nodes that a path has found: as documents, or under `--raw` a scalar as its text.

use super::settings::Settings;
use crate::document::{NodeId, Tree, WalkOptions};
use crate::emit::{Printer, Selection};
use crate::syntax::Kind;
use crate::text::{Error, Result};

pub fn print(
    settings: &Settings,
    printer: &mut Printer<'_, '_>,
    selection: Selection<'_>,
    warnings: &mut Vec<Error>,
) -> Result<()> {
    if !settings.results.raw {
        return settings.trees.print(printer, selection, warnings);
    }
    let tree = selection.tree;
    let is_scalar = |&id: &NodeId| !tree.kind(tree.follow(id)).is_collection();
    for run in selection.roots.chunk_by(|left, right| is_scalar(left) == is_scalar(right)) {
        if run.first().is_some_and(is_scalar) {
            run.iter().try_for_each(|&id| print_raw(printer, tree, id))?;
        } else {
            settings.trees.print(printer, Selection { roots: run, ..selection }, warnings)?;
        }
    }
    Ok(())
}

fn print_raw(printer: &mut Printer<'_, '_>, tree: Tree<'_>, id: NodeId) -> Result<()> {
    let scalar = tree.token(tree.resolve(id)?);
    let text = scalar.text();
    printer.record_printed(tree, tree.follow(id), WalkOptions::default());
    // A block scalar's own final break ends its last line.
    let is_whole_lines = scalar.kind() != Kind::Plain && text.ends_with('\n');
    printer.out.write(text.as_bytes())?;
    printer.out.write(if is_whole_lines { b"" } else { b"\n" })
}
