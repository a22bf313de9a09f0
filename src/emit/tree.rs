//! Printing nodes of a tree. Whatever can go wrong is found before the first byte is written.

use super::printer::Opening;
use super::{Mode, Output, Printer, split};
use crate::document::{
    AliasLimit, Content, Expansion, NodeId, ROOT, Tree, View, Visitor, Walk, template_complaint,
};
use crate::error::{Error, Result, quoted};
use crate::parallel::Threads;
use crate::scalar::is_custom_tag;

/// How trees are printed, beyond the writers' style.
#[derive(Clone, Copy, Debug)]
pub struct TreePrinter {
    pub view: View,
    pub alias_limit: AliasLimit,
    pub threads: Threads,
    /// A `{{ name }}` is an error and not a warning, since the output replaces the input.
    pub refuses_templates: bool,
}

/// Nodes of one tree, each to be printed as a document.
#[derive(Clone, Copy)]
pub struct Selection<'a> {
    pub tree: Tree<'a>,
    pub roots: &'a [NodeId],
    /// Each starts with `---`, whether or not the source did.
    pub is_marked: bool,
}

impl<'a> Selection<'a> {
    pub fn whole(tree: Tree<'a>) -> Self {
        Self { tree, roots: &[ROOT], is_marked: false }
    }
}

pub struct Subtree<'a>(pub &'a Walk<'a>, pub NodeId);

impl Content for Subtree<'_> {
    fn visit(self, visitor: &mut impl Visitor) -> Result<bool> {
        self.0.visit(self.1, visitor)?;
        Ok(self.0.tree().shape.has_end_marker)
    }
}

impl TreePrinter {
    pub fn print(
        &self,
        printer: &mut Printer<'_, '_>,
        selection: Selection<'_>,
        warnings: &mut Vec<Error>,
    ) -> Result<()> {
        let tree = selection.tree;
        if tree.is_regular() && !tree.has_aliases() && printer.style.mode != Mode::Preserve {
            return self.write(printer, &Walk::new(tree, self.view), selection);
        }
        if printer.style.mode == Mode::Preserve {
            warn_of_aliases(&Walk::new(tree, View::default()), selection, Aliases::Printed, warnings);
            return printer.verbatim(selection);
        }
        let is_json = printer.writes_json(tree.header());
        let view = View { resolves: self.view.resolves || is_json, ..self.view };
        let walk = Walk::new(tree, view);
        if let Some(template) = selection.roots.iter().find_map(|&root| tree.find_template(root)) {
            let complaint = template_complaint(tree.offset(template));
            if self.refuses_templates || is_json {
                return Err(complaint);
            }
            warnings.push(complaint);
        }
        let expanded = if view.resolves { self.admit(printer, &walk, selection)? } else { 0 };
        let aliases = match (view.resolves, printer.style.strips_anchors) {
            (true, _) => Aliases::Expanded,
            (false, true) => Aliases::WithoutAnchors,
            (false, false) => Aliases::Printed,
        };
        warn_of_aliases(&walk, selection, aliases, warnings);
        if is_json && !printer.style.strips_tags {
            warnings.extend(lost_tag(selection));
        }
        let Some(memory_left) = printer.memory_left.filter(|_| expanded > 0) else {
            return self.write(printer, &walk, selection);
        };
        // Indentation is not counted ahead, and a deep chain of aliases is mostly that.
        let room = memory_left.saturating_add(self.alias_limit.memory_for(tree.text.len()));
        let limit = printer.out.restrict(usize::try_from(room).unwrap_or(usize::MAX));
        let start = printer.out.bytes().len();
        let outcome = self.write(printer, &walk, selection);
        let written = (printer.out.bytes().len() - start).saturating_sub(tree.text.len()) as u64;
        printer.memory_left = Some(memory_left.saturating_sub(expanded.max(written)));
        if printer.out.restore(limit) {
            Err(AliasLimit::out_of_memory().or_at(tree.offset(ROOT)))
        } else {
            outcome
        }
    }

    /// Finds what would stop a walk that resolves. Returns the bytes that the aliases stand for.
    fn admit(&self, printer: &Printer<'_, '_>, walk: &Walk<'_>, selection: Selection<'_>) -> Result<u64> {
        let mut expansion =
            Expansion::new(selection.tree, self.alias_limit).within(printer.memory_left.unwrap_or(u64::MAX));
        selection.roots.iter().try_for_each(|&root| expansion.admit(root))?;
        if !selection.tree.is_surely_data() {
            let mut nowhere = std::io::sink();
            self.write(&mut Printer::new(Output::to(&mut nowhere), printer.style), walk, selection)?;
        }
        Ok(expansion.spent_bytes())
    }

    fn write(&self, printer: &mut Printer<'_, '_>, walk: &Walk<'_>, selection: Selection<'_>) -> Result<()> {
        let Selection { tree, roots, is_marked } = selection;
        for &root in roots {
            let comments = if root == ROOT { tree.prologue() } else { "" };
            let opening = Opening {
                header: tree.header(),
                has_marker: is_marked || tree.header().has_start_marker,
                comments,
            };
            let is_large = tree.subtree(root).len() > 4 * split::RUN_NODES;
            if is_large && walk.is_divisible() && printer.out.has_target() && self.threads.count() > 1 {
                split::document(printer, opening, walk, root, self.threads.count())?;
            } else {
                printer.document(opening, Subtree(walk, root))?;
            }
            let omissions = printer.omissions(tree.header());
            if let Some(digest) = &mut printer.digest {
                digest.add_document(tree.header(), omissions, Subtree(walk, root))?;
            }
        }
        Ok(())
    }
}

/// What becomes of aliases in the output.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aliases {
    Printed,
    WithoutAnchors,
    Expanded,
}

/// Warns of the first alias of each kind that other readers would refuse.
fn warn_of_aliases(walk: &Walk<'_>, selection: Selection<'_>, aliases: Aliases, warnings: &mut Vec<Error>) {
    let tree = selection.tree;
    let (mut unbound, mut early, mut orphaned) = (None, None, None);
    for &root in selection.roots {
        for alias in tree.aliases_in(root) {
            let Some(target) = alias.target else {
                unbound.get_or_insert(alias.node);
                continue;
            };
            let is_anchor_left_out = walk.is_stripped(target) || !tree.subtree(root).contains(&target);
            if aliases == Aliases::WithoutAnchors || (aliases == Aliases::Printed && is_anchor_left_out) {
                orphaned.get_or_insert(alias.node);
            } else if target > alias.node && tree.props(target).anchor.is_some() {
                early.get_or_insert(alias.node);
            }
        }
    }
    let warn = |alias: NodeId, what: &str| {
        tree.error(alias, format!("the alias {} {what}", quoted(tree.token(alias).raw())))
    };
    warnings.extend(unbound.map(|alias| tree.unbound(alias)));
    warnings.extend(early.map(|alias| warn(alias, "comes before its anchor, which most readers refuse")));
    warnings.extend(orphaned.map(|alias| warn(alias, "is printed without its anchor; --resolve expands it")));
}

/// The warning about the first custom tag that JSON output drops, behind aliases too.
fn lost_tag(Selection { tree, roots, .. }: Selection<'_>) -> Option<Error> {
    let (mut pending, mut seen) =
        (roots.iter().rev().copied().collect::<Vec<_>>(), hashbrown::HashSet::new());
    let node = loop {
        let root = pending.pop()?;
        if let Some(node) = tree.find_tag(root, is_custom_tag) {
            break node;
        }
        let targets = tree.aliases_in(root).iter().filter_map(|alias| alias.target);
        pending.extend(targets.filter(|target| !tree.subtree(root).contains(target) && seen.insert(*target)));
    };
    let tag = quoted(tree.props(node).tag?);
    Some(tree.error(
        node,
        format!("JSON has no tags, so {tag} and any others are dropped; --strip-tags silences this"),
    ))
}
