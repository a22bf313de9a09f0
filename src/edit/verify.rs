//! The check that an edit changed only what it should. The spliced text is parsed again, and is
//! compared node by node with the old tree as the changes would leave it.

use std::ops::Range;

use hashbrown::HashMap;

use super::detected_style::DetectedStyle;
use super::{Change, Context, Splices};
use crate::document::{NodeId, Owned, Props, ROOT, Tree, Visitor, write_canonical};
use crate::error::{Error, Result, quoted};
use crate::input::Lines;
use crate::parse::{Flags, Header, Kind, Token};

/// Refuses changes that remove an anchor which an alias still names.
pub fn check_anchors_survive(tree: Tree<'_>, changes: &[Change<'_>]) -> Result<()> {
    let aliases = tree.aliases_in(ROOT);
    let mut removed: Vec<Range<NodeId>> = Vec::new();
    for change in changes.iter().filter(|_| !aliases.is_empty()) {
        match change {
            Change::Replace(node, _) => {
                removed.push(node + usize::from(tree.kind(*node) != Kind::Alias)..tree.past(*node))
            }
            Change::Delete(parent, deleted) => {
                removed.extend(deleted.iter().map(|&first| first..tree.entry_past(*parent, first)))
            }
            Change::Extend(..) => {}
        }
    }
    removed.sort_by_key(|range| (range.start, range.end));
    let is_removed = |id: NodeId| {
        removed[..removed.partition_point(|range| range.start <= id)]
            .last()
            .is_some_and(|range| id < range.end)
    };
    match aliases.iter().find(|alias| alias.target.is_some_and(is_removed) && !is_removed(alias.node)) {
        None => Ok(()),
        Some(alias) => {
            let name = quoted(tree.token(alias.node).raw());
            let error =
                tree.error(alias.node, format!("the edit would leave the alias {name} without its anchor"));
            Err(error.with_note(tree.offset(tree.follow(alias.node)), "this anchored node would go"))
        }
    }
}

/// Returns the new document if the context wants it.
pub fn verify(
    tree: Tree<'_>,
    changes: &[Change<'_>],
    splices: &Splices,
    detected: &DetectedStyle<'_>,
    context: Context,
) -> Result<Option<Owned>> {
    let blame = changes.first().map_or(ROOT, Change::node);
    let refusal = |cause: &str| {
        tree.error(
            blame,
            format!("this edit cannot be made in the text without changing other data: {cause}"),
        )
    };
    let whole = (0..tree.text.len(), ROOT + 1..tree.past(ROOT));
    let (part, children) =
        neighbourhood(tree, changes, splices).filter(|_| !context.wants_document).unwrap_or(whole);

    let text: String = splices.pieces(tree.text, part).collect();
    let document =
        Owned::parse_under(tree.header(), text, context.options).map_err(|error| refusal(error.message()))?;
    let document = document.ok_or_else(|| refusal("no document would be left"))?;
    let mut check =
        Check { new: document.tree(), at: ROOT, open: Vec::new(), header: tree.header(), anchor: None };
    check.expect(tree, children, changes, detected).map_err(|error| refusal(error.message()))?;
    if document.tree().check_merges().is_err() && tree.check_merges().is_ok() {
        return Err(refusal("a `<<` would be left with something other than mappings to merge"));
    }
    Ok(context.wants_document.then_some(document))
}

/// The text and the nodes of the root's entries that the splices touch, with one more on each side.
/// A block collection's entries read the same without the others, so a large file need not be
/// parsed twice.
pub fn neighbourhood(
    tree: Tree<'_>,
    changes: &[Change<'_>],
    splices: &Splices,
) -> Option<(Range<usize>, Range<NodeId>)> {
    let brings_alias = changes
        .iter()
        .flat_map(Change::new_values)
        .any(|value| !value.is_foreign && value.tree.has_aliases());
    let is_self_contained = !tree.has_aliases()
        && !brings_alias
        && !tree.header().has_directives()
        && !tree.has(ROOT, Flags::PROPS);
    if !is_self_contained || !tree.is_block_collection(ROOT) {
        return None;
    }
    let step = if tree.kind(ROOT) == Kind::Mapping { 2 } else { 1 };
    let firsts: Vec<NodeId> = tree.children(ROOT).step_by(step).collect();
    let changes_root_entries = |change: &Change<'_>| match change {
        Change::Replace(node, _) => *node == ROOT || (step == 2 && firsts.binary_search(node).is_ok()),
        Change::Delete(node, _) | Change::Extend(node, _) => *node == ROOT,
    };
    // The start of the line of an entry's first node, if the entry starts on that line too.
    let line_of = |entry: usize| {
        let start = tree.outer_start(*firsts.get(entry)?);
        let line = tree.text.line_start(start);
        let indicator = if tree.kind(ROOT) == Kind::Mapping { "" } else { "-" };
        let starts_here =
            tree.text[line..start].trim_ascii() == indicator && !tree.has(firsts[entry], Flags::EXPLICIT);
        starts_here.then_some(line)
    };
    let entries_up_to = |offset: usize| firsts.partition_point(|&first| tree.outer_start(first) <= offset);
    let (from, to) =
        (entries_up_to(splices.reach().start).saturating_sub(2), entries_up_to(splices.reach().end) + 2);
    let start = if from == 0 { 0 } else { line_of(from)? };
    let part = start..if to >= firsts.len() { tree.text.len() } else { line_of(to)? };
    let nodes = firsts[from]..firsts.get(to).copied().unwrap_or(tree.past(ROOT));
    let is_inside = |change: &Change<'_>| nodes.contains(&change.node()) && !changes_root_entries(change);
    let is_at_the_end = |change: &Change<'_>| matches!(change, Change::Extend(ROOT, _)) && to >= firsts.len();
    changes.iter().all(|change| is_inside(change) || is_at_the_end(change)).then_some((part, nodes))
}

/// Compares the nodes that it is shown with those of the new tree, in order.
struct Check<'a> {
    new: Tree<'a>,
    at: NodeId,
    /// Each open collection, and how many children it has had.
    open: Vec<(NodeId, usize)>,
    /// What the nodes that are shown are read under.
    header: &'a Header,
    /// The anchor that the next node keeps from the one that it replaces.
    anchor: Option<&'a str>,
}

impl<'a> Check<'a> {
    /// Shows the old tree with the changes made, leaving out the root's entries beyond `children`.
    fn expect(
        &mut self,
        old: Tree<'a>,
        children: Range<NodeId>,
        changes: &[Change<'_>],
        detected: &DetectedStyle<'_>,
    ) -> Result<()> {
        let change_at =
            |id: NodeId| changes.binary_search_by_key(&id, Change::node).ok().map(|at| &changes[at]);
        let (mut moved, mut aliases) = (HashMap::new(), Vec::new());
        let mut open: Vec<(NodeId, NodeId, Option<&Change<'_>>)> = Vec::new();
        let mut id = ROOT;
        loop {
            let change = change_at(id);
            if old.has(id, Flags::PROPS) {
                moved.insert(id, self.at);
            }
            id = match (change, open.last()) {
                (_, Some((parent, _, Some(Change::Delete(_, deleted)))))
                    if deleted.binary_search(&id).is_ok() =>
                {
                    old.entry_past(*parent, id)
                }
                (Some(Change::Replace(_, new_value)), _) => {
                    self.anchor = old.props(id).anchor;
                    new_value.visit(detected, self)?;
                    old.past(id)
                }
                _ => {
                    aliases.extend((old.kind(id) == Kind::Alias).then_some((id, self.at)));
                    self.node(old.token(id), &old.props(id))?;
                    let inside = if id == ROOT { children.clone() } else { id + 1..old.past(id) };
                    open.extend(old.kind(id).is_collection().then_some((id, inside.end, change)));
                    inside.start
                }
            };
            while let Some((_, _, change)) = open.pop_if(|(_, end, _)| *end == id) {
                if let Some(Change::Extend(_, additions)) = change {
                    additions.iter().try_for_each(|addition| {
                        addition.visit(detected, &mut Inside { check: self, depth: 0 })
                    })?;
                }
                self.close()?;
            }
            if open.is_empty() {
                return self.check_aliases(old, &aliases, &moved);
            }
        }
    }

    /// An alias that stays must name the same node, and a new one must name some node.
    fn check_aliases(
        &self,
        old: Tree<'_>,
        kept: &[(NodeId, NodeId)],
        moved: &HashMap<NodeId, NodeId>,
    ) -> Result<()> {
        for alias in self.new.aliases_in(ROOT) {
            let name = self.new.token(alias.node).text();
            let Ok(at) = kept.binary_search_by_key(&alias.node, |(_, new)| *new) else {
                alias
                    .target
                    .filter(|&target| target < alias.node)
                    .ok_or_else(|| self.new.unbound(alias.node))?;
                continue;
            };
            let target =
                Some(old.follow(kept[at].0)).filter(|&target| old.props(target).anchor == Some(&name));
            if target.and_then(|target| moved.get(&target).copied()) != alias.target {
                return Err(Error::new(format!("a new anchor would capture the alias {}", quoted(&name))));
            }
        }
        Ok(())
    }

    fn is_same_scalar(&self, token: Token<'_>, props: &Props<'_>, is_key: bool) -> bool {
        let (found, found_tag) = (self.new.token(self.at), self.new.props(self.at).tag);
        let is_spelt_alike =
            token.kind() == found.kind() && token.raw() == found.raw() && props.tag == found_tag;
        if is_spelt_alike && !token.kind().is_block_scalar() {
            return true;
        }
        let (mut wanted, mut got) = (Vec::new(), Vec::new());
        write_canonical(self.header, token, props.tag, &mut wanted);
        self.new.data(self.at).write_canonical(&mut got);
        let are_scalars = token.kind().is_scalar() && found.kind().is_scalar();
        are_scalars && (wanted == got || (is_key && token.text() == found.text()))
    }
}

fn differs() -> Error {
    Error::new("the result would be read differently")
}

impl Visitor for Check<'_> {
    fn node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        let (new, at) = (self.new, self.at);
        let is_key = self.open.last_mut().is_some_and(|(parent, children)| {
            *children += 1;
            new.kind(*parent) == Kind::Mapping && *children % 2 == 1
        });
        if at >= new.past(self.open.last().map_or(ROOT, |(parent, _)| *parent)) {
            return Err(differs());
        }
        let is_same = if token.kind().is_collection() {
            self.open.push((at, 0));
            token.kind() == new.kind(at) && props.tag.map(|tag| self.header.resolve(tag)) == new.tag(at)
        } else {
            self.is_same_scalar(token, props, is_key)
        };
        self.at += 1;
        if is_same && self.anchor.take().or(props.anchor) == new.props(at).anchor {
            Ok(())
        } else {
            Err(differs())
        }
    }

    fn close(&mut self) -> Result<()> {
        self.open
            .pop()
            .filter(|(collection, _)| self.new.past(*collection) == self.at)
            .map(drop)
            .ok_or_else(differs)
    }
}

/// Passes on the entries of a collection, without the collection itself.
struct Inside<'c, 'a> {
    check: &'c mut Check<'a>,
    depth: usize,
}

impl Visitor for Inside<'_, '_> {
    fn node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        let is_inside = self.depth > 0;
        self.depth += usize::from(token.kind().is_collection());
        if is_inside { self.check.node(token, props) } else { Ok(()) }
    }

    fn close(&mut self) -> Result<()> {
        self.depth -= 1;
        if self.depth > 0 { self.check.close() } else { Ok(()) }
    }
}
