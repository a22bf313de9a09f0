//! From aliases and anchored values to their plans. An alias stays if its anchor comes before it and has the value
//! that it should show. Otherwise it is expanded, or the edit is refused.

use std::borrow::Cow;
use std::cell::OnceCell;

use super::anchor_table::{Anchor, Anchors};
use super::{Planner, TargetPlace};
use crate::change::planned::{Body, Planned};
use crate::change::{ChangeKind, Changed, ChangedContent, NodeRef};
use crate::document::ROOT;
use crate::syntax::Kind;
use crate::text::{Code, Result, quoted};

impl<'a> Planner<'a> {
    /// Plans a value with `content`, and gives it the anchor of the node that it replaces, or else its own.
    pub(super) fn anchored(
        &mut self,
        value: &Changed<'a>,
        place: TargetPlace<'a>,
        content: impl FnOnce(&mut Self) -> Result<Planned<'a>>,
    ) -> Result<Planned<'a>> {
        let has_left = |old: NodeRef<'a>| self.is_home(old) && self.moves.departure(old.id).is_some();
        let old = place.old.filter(|&old| place.owns_old && (value.origin == Some(old) || !has_left(old)));
        let replaced = value.replaces.filter(|&node| place.owns_origin && !self.is_home(node));
        let origin = value.origin.filter(|_| place.owns_origin);
        let is_unclaimed = |node: &NodeRef<'a>| {
            node.tree.props(node.id).anchor.is_some() && !self.anchors.by_node.contains_key(node)
        };
        let nodes: Vec<_> = [old, replaced, origin].into_iter().flatten().filter(is_unclaimed).collect();
        let new_name = value.restyling.as_ref().and_then(|restyling| restyling.anchor.clone());
        if nodes.is_empty() && new_name.is_none() {
            return content(self);
        }

        self.anchors.new_values.extend(nodes.iter().map(|&node| (node, value.clone())));
        let name = new_name.or_else(|| nodes.first().map(|&node| self.name_for(node)));
        let Some(name) =
            name.filter(|name| !name.is_empty() && !place.is_exploded && !self.destination.is_json)
        else {
            return content(self);
        };
        let (at, anchors) = (self.anchors.written.len(), &mut self.anchors);
        let (value, is_unchanged, is_exact) = (value.clone(), OnceCell::new(), true);
        anchors.written.push(Anchor { name: name.clone(), value, is_exact, is_open: true, is_unchanged });
        anchors.by_node.extend(nodes.iter().map(|&node| (node, at)));
        anchors.by_name.insert(name.clone(), at);
        let changes_shown = anchors.changes_shown;
        let planned = content(self)?;
        let anchor = &mut self.anchors.written[at];
        (anchor.is_exact, anchor.is_open) = (self.anchors.changes_shown == changes_shown, false);
        Ok(Planned { anchor: Some(name), ..planned })
    }

    /// A name from another document gets a suffix if it is taken, since some readers refuse one that comes twice.
    fn name_for(&mut self, node: NodeRef<'a>) -> Cow<'a, str> {
        let name = node.tree.props(node.id).anchor.unwrap_or_default();
        if self.is_home(node) || self.destination.change_kind == ChangeKind::Edit {
            return name.into();
        }
        let Anchors { home_names, by_name, suffixes, .. } = &mut self.anchors;
        let home_names = home_names.get_or_init(|| {
            let names = self.destination.home.into_iter().flat_map(|home| {
                let aliases =
                    home.aliases_in(ROOT).iter().map(move |alias| &home.token(alias.node).raw()[1..]);
                home.anchors().map(|(_, name)| name).chain(aliases)
            });
            names.collect()
        });
        let (suffix, mut free) = (suffixes.entry(name).or_insert(1), Cow::from(name));
        while home_names.contains(&*free) || by_name.contains_key(&free) {
            *suffix += 1;
            free = format!("{name}_{suffix}").into();
        }
        free
    }

    /// Whether an alias that is left alone shows what its anchor has become, and not what it was.
    pub(super) fn aliases_follow(&self, place: TargetPlace<'a>, is_own: bool) -> bool {
        match self.destination.change_kind {
            ChangeKind::Edit | ChangeKind::Join => true,
            ChangeKind::Update => is_own || place.keeps_aliases,
            ChangeKind::Patch | ChangeKind::Stated => place.keeps_aliases,
        }
    }

    /// The plan for a value that is an alias, or that the alias at its place stands for already.
    pub(super) fn alias_at(
        &mut self,
        value: &Changed<'a>,
        place: TargetPlace<'a>,
    ) -> Result<Option<Planned<'a>>> {
        if let Some(old) = place.old.filter(|old| old.kind() == Kind::Alias) {
            if value.is_untouched(old) {
                return self.alias(old, place, place.owns_old).map(Some);
            }
            let may_stay = !place.is_exploded
                && matches!(self.destination.change_kind, ChangeKind::Update | ChangeKind::Patch);
            let anchor = self.anchors.visible(old.target()).filter(|anchor| may_stay && anchor.is_exact);
            if let Some(anchor) = anchor.filter(|anchor| anchor.value.is_same(value)) {
                return Ok(Some(alias_named(old, anchor.name.clone())));
            }
        }
        match value.content {
            ChangedContent::Node(alias) if alias.kind() == Kind::Alias => {
                self.alias(alias, place, place.owns_origin).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn alias(&mut self, alias: NodeRef<'a>, place: TargetPlace<'a>, is_own: bool) -> Result<Planned<'a>> {
        let Some(target) = self.target_of(alias) else {
            return self.unbound(alias, place);
        };
        // An alias that has been moved into its own anchor has the old value.
        let would_close_circle = self.anchors.is_open(target) && !alias.is_circular();
        let (follows, change_kind) =
            (self.aliases_follow(place, is_own) && !would_close_circle, self.destination.change_kind);
        // An alias cannot take over the anchor of the node that it replaces.
        let drops_anchor = place.old.is_some_and(|old| old.tree.props(old.id).anchor.is_some());
        let may_stay = !place.is_exploded && (!drops_anchor || change_kind == ChangeKind::Edit);
        if let Some(anchor) = self.anchors.named(target).filter(|_| may_stay && !would_close_circle) {
            let is_unchanged =
                matches!(change_kind, ChangeKind::Edit | ChangeKind::Join) || anchor.shows(target);
            if follows || is_unchanged {
                let planned = alias_named(alias, anchor.name.clone());
                self.anchors.changes_shown += usize::from(!is_unchanged);
                return Ok(planned);
            }
        }

        let new_value = if self.is_home(target) || follows { self.anchors.new_value(target) } else { None };
        let is_undecided = new_value.is_none() && self.anchors.all_new_values.is_none();
        let was_early = place.old == Some(alias) && self.is_home(alias) && target.id > alias.id;
        let is_still_early =
            was_early && new_value.as_ref().is_some_and(|new| follows || new.is_untouched(target));
        if may_stay && ((is_undecided && self.is_home(target)) || is_still_early) {
            return Ok(Planned::copy_of(alias));
        }
        if change_kind == ChangeKind::Edit && !self.destination.is_json {
            return Err(self.lost_alias(alias, target));
        }

        if !place.is_expansion {
            self.document_of(alias)
                .expansion
                .admit(alias.id)
                .map_err(|error| self.error_about(alias, error))?;
        }
        // An anchor that is gone moves to its first alias.
        let is_gone =
            new_value.is_none() && self.is_home(target) && self.moves.departure(target.id).is_none();
        let inherits = is_gone && is_own && !place.is_exploded;
        let omits_comments = !inherits && self.is_home(target) && !place.is_exploded;
        let old = place.old.filter(|old| old.kind() != Kind::Alias);
        let value = new_value
            .filter(|_| follows && !place.is_exploded && !place.is_expansion)
            .unwrap_or(target.into());
        let place = TargetPlace { old, owns_origin: inherits, is_expansion: true, omits_comments, ..place };
        self.anchors.changes_shown += usize::from(!value.is_untouched(target));
        self.node(&value, place)
    }

    /// An alias from elsewhere that has no anchor there names the home document's.
    fn target_of(&self, alias: NodeRef<'a>) -> Option<NodeRef<'a>> {
        let in_home = || {
            let tree = self.destination.home.filter(|home| !alias.is_in(*home))?;
            let name = &alias.tree.token(alias.id).raw()[1..];
            let is_unseen =
                self.destination.change_kind == ChangeKind::Join && !self.anchors.by_name.contains_key(name);
            let (id, _) = tree.anchors().filter(|_| is_unseen).rfind(|&(_, anchor)| anchor == name)?;
            Some(NodeRef { tree, id })
        };
        Some(alias.target()).filter(|&target| target != alias).or_else(in_home)
    }

    fn unbound(&self, alias: NodeRef<'a>, place: TargetPlace<'a>) -> Result<Planned<'a>> {
        let name = &alias.tree.token(alias.id).raw()[1..];
        if (place.old == Some(alias) && self.is_home(alias)) || self.anchors.by_name.contains_key(name) {
            return Ok(Planned::copy_of(alias));
        }
        Err(self.error_about(alias, alias.tree.unbound(alias.id)))
    }

    fn lost_alias(&self, alias: NodeRef<'a>, target: NodeRef<'a>) -> crate::text::Error {
        let name = quoted(alias.tree.token(alias.id).raw());
        let error = match self.anchors.by_node.contains_key(&target) {
            true => alias.tree.error(
                alias.id,
                format!("a new anchor would capture the alias {name}; give it another name"),
            ),
            false => alias
                .tree
                .error(alias.id, format!("the edit would leave the alias {name} without its anchor"))
                .with_code(Code::DELETED_ANCHOR),
        };
        self.error_about(alias, error.with_note(target.tree.offset(target.id), "it names this node"))
    }
}

fn alias_named<'a>(alias: NodeRef<'a>, name: Cow<'a, str>) -> Planned<'a> {
    if alias.tree.token(alias.id).raw()[1..] == *name {
        Planned::copy_of(alias)
    } else {
        Body::Alias(name).into()
    }
}
