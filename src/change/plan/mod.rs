//! From a changed value to the nodes of the new text, by following origins.
//!
//! Each value is planned at a [`TargetPlace`], in the order of the new text. A value takes over the anchor and
//! the comments of the node that stood there, unless that node has gone elsewhere and taken them along.
//! Which nodes have left is known only at the end, so a change that moves any is planned twice.

mod anchor_table;
mod anchors;
mod brackets;
mod collections;
mod comments;
mod merge_keys;
mod moves;
mod pairing;
mod scalars;
mod stated;

use anchor_table::Anchors;
use hashbrown::HashMap;
pub use moves::{Departure, MovedNodes};

use super::planned::Planned;
use super::{ChangeKind, Changed, ChangedContent, EntryComments, NodeRef, RequestedStyle};
use crate::document::{AliasLimit, Expansion, NodeTable, ROOT, Tree};
use crate::syntax::scalar::ScalarSchema;
use crate::syntax::{Header, Kind};
use crate::text::{Error, Result, quoted};

/// Where the new text goes.
#[derive(Clone, Copy)]
pub struct Destination<'a> {
    /// The home document, which is the one being changed. `None` if a new one is written.
    pub home: Option<Tree<'a>>,
    pub schema: ScalarSchema,
    pub is_json: bool,
    pub change_kind: ChangeKind,
    pub alias_limit: AliasLimit,
}

pub struct ChangePlan<'a> {
    pub root: Planned<'a>,
    pub destination: Destination<'a>,
    /// What is to stand above and under the root.
    pub margins: EntryComments<'a>,
    pub moves: MovedNodes,
    pub warning: Option<Error>,
}

pub fn plan<'a>(value: &Changed<'a>, destination: Destination<'a>) -> Result<ChangePlan<'a>> {
    let (documents, anchors, moves, warning) = Default::default();
    let mut planner = Planner { destination, documents, anchors, moves, warning };
    if destination.change_kind == ChangeKind::Stated {
        let margins =
            value.restyling.as_ref().map(|restyling| restyling.comments.clone()).unwrap_or_default();
        let root = planner.stated_root(value, margins.beside)?;
        return Ok(ChangePlan { root, destination, margins, moves: MovedNodes::default(), warning: None });
    }
    let mut root = planner.root(value)?;
    if planner.moves.find_departures() | planner.anchors.start_again() {
        (planner.documents, planner.warning) = Default::default();
        root = planner.root(value)?;
    }
    Ok(ChangePlan {
        root,
        destination,
        margins: EntryComments::default(),
        moves: planner.moves,
        warning: planner.warning,
    })
}

struct Planner<'a> {
    destination: Destination<'a>,
    documents: HashMap<*const NodeTable, SourceDocument<'a>>,
    anchors: Anchors<'a>,
    moves: MovedNodes,
    warning: Option<Error>,
}

/// A document that values come from.
struct SourceDocument<'a> {
    /// Whether its text means the same at the destination.
    reads_alike: bool,
    is_json: bool,
    expansion: Expansion<'a>,
}

/// The position for which a value is planned, with the settings that it inherits from its parents.
#[derive(Clone, Copy, Default)]
struct TargetPlace<'a> {
    /// The node that stood here.
    old: Option<NodeRef<'a>>,
    /// This is the place of `old` itself, and not one in a copy of what holds it.
    owns_old: bool,
    /// The value is its origin itself, and not a copy of it.
    owns_origin: bool,
    is_key: bool,
    is_exploded: bool,
    /// It is part of what an alias is replaced by.
    is_expansion: bool,
    /// It is part of an implicit copy, such as an expanded alias, which repeats no comments.
    omits_comments: bool,
    /// Its aliases stay even if their anchors have changed, since overrides make up for that.
    keeps_aliases: bool,
    style: Option<RequestedStyle>,
}

impl<'a> Planner<'a> {
    fn root(&mut self, value: &Changed<'a>) -> Result<Planned<'a>> {
        let old = self.destination.home.map(|tree| NodeRef { tree, id: ROOT });
        let mut place = TargetPlace { old, owns_old: true, ..TargetPlace::default() };
        place.owns_origin = self.owns_origin(value, place);
        let mut root = self.node(value, place)?;
        // No alias can name the root of a part that is printed alone.
        if old.is_none() && value.origin.is_some_and(|origin| origin.id != ROOT) {
            root.anchor = None;
        }
        Ok(root)
    }

    fn node(&mut self, value: &Changed<'a>, mut place: TargetPlace<'a>) -> Result<Planned<'a>> {
        let restyling = value.restyling.as_deref();
        place.is_exploded |= value.is_exploded;
        place.style = restyling.and_then(|restyling| restyling.style).or(place.style);
        let mut planned = match self.alias_at(value, place)? {
            Some(planned) => planned,
            None => self.anchored(value, place, |planner| match value.collection_kind() {
                Some(kind) => crate::runtime::stack::deeper(|| planner.collection(value, kind, place)),
                None => planner.scalar(value, place),
            })?,
        };
        if let Some(tag) = restyling.and_then(|restyling| restyling.tag.clone()) {
            planned.tag = Some(tag).filter(|tag| !tag.is_empty());
        }
        if let Some(old) = place.old.filter(|old| self.is_home(*old) && value.origin != Some(*old)) {
            self.record_replacement(old, value, &planned, place.owns_old);
        }
        match planned.tag.as_deref().filter(|_| self.destination.is_json) {
            Some(tag) => Err(Error::new(format!("JSON has no tags, so it cannot hold {}", quoted(tag)))),
            None => Ok(planned),
        }
    }

    /// Whether a node that is left alone needs no planning, as most do.
    #[inline]
    fn stays_as_it_is(&self, node: NodeRef<'a>, place: TargetPlace<'a>) -> bool {
        let (tree, id) = (node.tree, node.id);
        // Another document's blocks get the indentation of this one.
        let is_foreign = self.destination.home.is_some() && !self.is_home(node);
        let may_lose_merge_keys = place.is_exploded && !tree.has_simple_keys();
        let is_laid_out_anew = node.kind().is_collection()
            && (place.omits_comments
                || place.style.is_some()
                || may_lose_merge_keys
                || (is_foreign && tree.is_block_collection(id)));
        !is_laid_out_anew && tree.aliases_in(id).is_empty() && tree.anchors_in(id).next().is_none()
    }

    fn owns_origin(&mut self, value: &Changed<'a>, place: TargetPlace<'a>) -> bool {
        match value.origin.filter(|_| !value.is_copy) {
            None => false,
            Some(origin) if Some(origin) == place.old || place.is_expansion => place.owns_old,
            Some(origin) if self.is_home(origin) => self.moves.arrive(origin.id),
            Some(_) => true,
        }
    }

    fn record_replacement(
        &mut self,
        old: NodeRef<'a>,
        value: &Changed<'a>,
        planned: &Planned<'a>,
        is_own: bool,
    ) {
        if planned.source() != Some(old) {
            let is_computed = matches!(value.content, ChangedContent::Plain(_) | ChangedContent::Text(_));
            if !is_computed && value.origin.is_some_and(|origin| self.is_home(origin)) {
                self.moves.displace(old.id, is_own);
            }
            if is_own {
                self.moves.remove(old.id + 1..old.tree.subtree_end(old.id));
            }
        }
        let is_literal = is_own && value.origin.is_none() && self.moves.departure(old.id).is_none();
        if is_literal
            && planned.tag.is_none()
            && old.kind() != Kind::Alias
            && old.data().custom_tag().is_some()
        {
            let tag = quoted(old.tree.props(old.id).tag.unwrap_or_default());
            let warning = || old.tree.error(old.id, format!("the new value does not have the tag {tag}"));
            self.warning.get_or_insert_with(warning);
        }
    }

    #[inline]
    fn is_home(&self, node: NodeRef<'_>) -> bool {
        self.destination.home.is_some_and(|home| node.is_in(home))
    }

    #[inline]
    fn reads_alike(&mut self, node: NodeRef<'a>) -> bool {
        self.is_home(node) || self.document_of(node).reads_alike
    }

    fn document_of(&mut self, NodeRef { tree, .. }: NodeRef<'a>) -> &mut SourceDocument<'a> {
        let Destination { home, schema, is_json, change_kind, alias_limit } = self.destination;
        self.documents.entry(std::ptr::from_ref(tree.table)).or_insert_with(|| {
            // A typed `["a"]` keeps its quotes, where a JSON file's strings have no choice.
            let is_from_json = change_kind != ChangeKind::Edit && change_kind.takes_for_json(tree);
            let redefines_handles = |header: &Header| {
                ["!", "!!"].iter().any(|handle| header.standalone(&format!("{handle}x")).is_some())
            };
            let are_tags_alike = !tree.header().declares_handles()
                && !home.is_some_and(|home| redefines_handles(home.header()));
            let has_tags = || tree.find_tag(ROOT, |_| true).is_some();
            // What is typed for a document is meant as that document reads it.
            let is_typed_alike = tree.header().schema == schema || change_kind == ChangeKind::Edit;
            SourceDocument {
                reads_alike: !is_json && !is_from_json && is_typed_alike && (are_tags_alike || !has_tags()),
                is_json: is_from_json,
                expansion: Expansion::new(tree, alias_limit.in_memory()),
            }
        })
    }

    /// Drops an error's offset if its node is in another document.
    fn error_about(&self, node: NodeRef<'a>, error: Error) -> Error {
        if self.is_home(node) { error } else { error.detached() }
    }
}
