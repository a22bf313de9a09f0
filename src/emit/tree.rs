//! From nodes of a tree to printed documents and warnings. Errors are found before the first byte is written.

use super::printer::DocumentOpening;
use super::{Mode, Output, Printer, batches};
use crate::document::{
    AliasLimit, Expansion, NodeId, ROOT, Tree, Visitable, Visitor, Walk, WalkOptions, dropped_tag_diagnostic,
    template_diagnostic,
};
use crate::runtime::parallel::Threads;
use crate::syntax::scalar::is_custom_tag;
use crate::text::{Code, Error, Result, quoted};

/// How trees are printed, beyond the writers' style.
#[derive(Clone, Copy, Debug)]
pub struct TreePrinter {
    pub view: WalkOptions,
    pub alias_limit: AliasLimit,
    pub threads: Threads,
    /// The output replaces the input, so a `{{ name }}` is an error and not a warning.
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
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn whole(tree: Tree<'a>) -> Self {
        Self { tree, roots: &[ROOT], is_marked: false }
    }

    pub(super) fn opening(self, comments: &'a str) -> DocumentOpening<'a> {
        let header = self.tree.header();
        DocumentOpening { header, has_marker: self.is_marked || header.has_start_marker, comments }
    }
}

pub struct Subtree<'a>(pub &'a Walk<'a>, pub NodeId);

impl Visitable for Subtree<'_> {
    fn visit(self, visitor: &mut impl Visitor) -> Result<bool> {
        self.0.visit(self.1, visitor)?;
        Ok(self.0.tree().table.has_end_marker)
    }
}

impl TreePrinter {
    pub fn print(
        &self,
        printer: &mut Printer<'_, '_>,
        selection: Selection<'_>,
        warnings: &mut Vec<Error>,
    ) -> Result<()> {
        let respaced = self.view.sorts.then(|| selection.tree.spaced_for_sorting()).flatten();
        let tree = Tree { table: respaced.as_ref().unwrap_or(selection.tree.table), ..selection.tree };
        let selection = Selection { tree, ..selection };
        if tree.is_regular() && !tree.has_aliases() && printer.style.mode != Mode::Preserve {
            return self.write(printer, &Walk::new(tree, self.view), selection);
        }
        if printer.style.mode == Mode::Preserve {
            warn_of_aliases(&Walk::new(tree, WalkOptions::default()), selection, Aliases::Printed, warnings);
            return printer.verbatim(selection);
        }
        let is_json = printer.writes_json(tree.header());
        let view = WalkOptions { resolves: self.view.resolves || is_json, ..self.view };
        let walk = Walk::new(tree, view);
        if let Some(template) = selection.roots.iter().find_map(|&root| tree.find_template(root)) {
            let diagnostic = template_diagnostic(tree.offset(template));
            if self.refuses_templates || is_json {
                return Err(diagnostic);
            }
            warnings.push(diagnostic);
        }
        let expanded = if view.resolves { self.admit(printer, &walk, selection)? } else { 0 };
        let aliases = match (view.resolves, printer.style.strips_anchors) {
            (true, _) => Aliases::Expanded,
            (false, true) => Aliases::WithoutAnchors,
            (false, false) => Aliases::Printed,
        };
        warn_of_aliases(&walk, selection, aliases, warnings);
        // When the output replaces the input, reading it back reports a lost tag as an error.
        if is_json && !printer.style.strips_tags && printer.printed.is_none() {
            warnings.extend(lost_tag(tree, selection.roots));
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
        let Selection { tree, roots, .. } = selection;
        for &root in roots {
            let opening = selection.opening(if root == ROOT { tree.prologue() } else { "" });
            let is_large = self.threads.should_share(tree.subtree(root).len());
            let is_divisible = is_large && walk.is_divisible() && !printer.style.wraps_entries();
            if is_divisible && printer.out.has_target() {
                batches::write_document(printer, opening, walk, root, self.threads)?;
            } else {
                printer.document(opening, Subtree(walk, root))?;
            }
            printer.record_printed(tree, root, self.view);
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
            } else if target > alias.node && tree.props(target).anchor.is_some() && !tree.table.is_rearranged
            {
                early.get_or_insert(alias.node);
            }
        }
    }
    let warn = |alias: NodeId, what: &str| {
        tree.error(alias, format!("the alias {} {what}", quoted(tree.token(alias).raw())))
    };
    warnings.extend(unbound.map(|alias| tree.unbound(alias)));
    warnings.extend(early.map(|alias| warn(alias, "comes before its anchor, which most readers refuse")));
    warnings.extend(
        orphaned.map(|alias| warn(alias, "is printed without its anchor").with_code(Code::ORPHANED_ALIAS)),
    );
}

/// The warning about the first custom tag that JSON output drops, behind aliases too.
pub fn lost_tag(tree: Tree<'_>, roots: &[NodeId]) -> Option<Error> {
    let node = tree.find_through_aliases(roots, |root| tree.find_tag(root, is_custom_tag))?;
    Some(dropped_tag_diagnostic(tree.offset(node), tree.props(node).tag?))
}
