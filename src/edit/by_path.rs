//! From a path and an action to the amendments that they ask for.

use super::EditAction;
use super::action::Edit;
use super::amendments::{Amendment, amend};
use super::targets::Target;
use crate::change::{ChangeKind, Changed, ChangedContent, Context, NodeRef, Restyling, Rewritten, apply};
use crate::document::{Key, NodeId, ROOT, Tree};
use crate::path::{Expr, PathStep, likely_path};
use crate::syntax::scalar::is_safe_plain;
use crate::syntax::{Flags, Kind};
use crate::text::{Code, Error, Result, quoted};

impl Edit {
    /// The path is a ypath expression.
    pub fn new(path: &str, action: EditAction, follows_aliases: bool) -> Result<Self> {
        let edit = Self { path: Expr::ypath(path)?, name: path.to_owned(), action, follows_aliases };
        match edit.path.forgotten_dot() {
            Some(complaint) => {
                Err(Error::new(format!("in the path {}, {complaint}", quoted(path))).without_place())
            }
            None => Ok(edit),
        }
    }

    /// `None` if the path matches nothing.
    pub fn apply(&self, tree: Tree<'_>, context: Context) -> Result<Option<Rewritten>> {
        let (mut amendments, mut removed_until) = (Vec::new(), ROOT);
        let (mut unfit, mut warning) = (None, None);
        for target in self.targets(tree, context)? {
            if target.id < removed_until {
                continue;
            }
            let amendment = match self.amendment(tree, &target) {
                Ok(amendment) => amendment,
                // Among the many matches of a wildcard, those that cannot take the edit are passed over.
                Err(reason) => {
                    unfit.get_or_insert(reason);
                    continue;
                }
            };
            self.check_is_intended(tree, &target, &amendment)?;
            warning = warning.or_else(|| self.warning(tree, target.id, &amendment));
            removed_until = match amendment {
                Amendment::Add(..) => removed_until,
                Amendment::Replace(_) => tree.subtree_end(target.id),
                Amendment::Remove => match tree.parent_and_key(target.id) {
                    Some((parent, key)) => tree.entry_end(parent, key.unwrap_or(target.id)),
                    None => tree.subtree_end(ROOT),
                },
            };
            amendments.push((target.id, amendment));
        }
        if amendments.is_empty() {
            return unfit.map_or(Ok(None), Err);
        }
        let root = amend(NodeRef { tree, id: ROOT }, &mut amendments.into_iter().peekable());
        let root =
            root.ok_or_else(|| self.error_at(tree, ROOT, "is the whole document, which cannot be deleted"))?;
        let rewritten = apply(tree, &root, ChangeKind::Edit, context)?;
        Ok(Some(Rewritten { warning: warning.or(rewritten.warning), ..rewritten }))
    }

    /// Whether the edit can make a document out of none.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn creates(&self) -> bool {
        let is_definite =
            |step: &Expr| matches!(step.step, PathStep::Root | PathStep::Key(_) | PathStep::Index(_));
        !matches!(self.action, EditAction::Delete) && self.path.steps().iter().all(is_definite)
    }

    fn amendment<'a>(&'a self, tree: Tree<'a>, target: &Target<'a>) -> Result<Amendment<'a>> {
        let Target { id, missing, overridden, .. } = *target;
        let (old, appends) = (tree.data(id), matches!(self.action, EditAction::Append(_)));
        let has_flow_items = || {
            let last = tree.children(id).last().filter(|_| old.kind() == Kind::Sequence);
            last.is_some_and(|item| tree.has(item, Flags::FLOW) && tree.subtree(item).len() > 1)
        };
        let Some(value) = self.action.value(appends && has_flow_items()) else {
            return Ok(Amendment::Remove);
        };
        let inherited_key = overridden.map(|key| Changed::from(NodeRef { tree, id: tree.follow(key) }));
        let keys = inherited_key.into_iter().chain(missing.iter().map(typed_key));
        let mut steps: Vec<Option<Changed<'a>>> = keys.map(Some).chain(appends.then_some(None)).collect();
        if steps.is_empty() {
            return Ok(Amendment::Replace(value));
        }
        let first = steps.remove(0);
        let value = steps.into_iter().rfold(value, wrapped);

        // A number may be a new key of a mapping, but nothing says that a missing parent is one.
        let mut in_new_parents =
            missing.iter().skip(usize::from(old.kind() == Kind::Mapping && overridden.is_none()));
        let needs_an_item = in_new_parents.any(|step| matches!(step.step, PathStep::Index(_)));
        let reason = match (tree.kind(id), &first) {
            _ if needs_an_item => {
                return Err(self
                    .error_at(tree, id, "names an item that is not there")
                    .with_code(Code::MISSING_ITEM));
            }
            _ if old.is_null() => return Ok(Amendment::Replace(wrapped(value, first))),
            _ if old.is_template() => {
                return Err(self
                    .error_at(tree, id, "leads into this template, which has no keys")
                    .with_code(Code::TEMPLATE));
            }
            (Kind::Mapping, Some(_)) | (Kind::Sequence, None) => return Ok(Amendment::Add(first, value)),
            _ if missing.is_empty() => "is not a sequence, so nothing can be appended to it",
            (Kind::Sequence, _) => "leads into this sequence, which has no keys",
            (Kind::Alias, _) => return Err(tree.unbound(id)),
            _ => "leads into this scalar, which has no keys",
        };
        Err(self.error_at(tree, id, reason))
    }

    /// Refuses an edit that would do more, or something else, than its path seems to say.
    fn check_is_intended(
        &self,
        tree: Tree<'_>,
        target: &Target<'_>,
        amendment: &Amendment<'_>,
    ) -> Result<()> {
        if target.is_shared && !self.follows_aliases {
            let reason = "goes through an alias or `<<`, so it would change every use of the anchor";
            return Err(self.error_at(tree, target.id, reason).with_code(Code::SHARED_NODE));
        }
        let is_quoted = target.missing.first().is_some_and(|step| step.written.starts_with(['"', '\'']));
        let is_new_key = matches!(amendment, Amendment::Add(..)) && target.overridden.is_none() && !is_quoted;
        match is_new_key.then(|| likely_path(tree.data(target.id), target.missing)).flatten() {
            Some(likely) => {
                let reason = format!(
                    "would make a new key, though there is {}; quote the key if that is meant",
                    quoted(&likely)
                );
                Err(self.error_at(tree, target.id, &reason))
            }
            None => Ok(()),
        }
    }

    /// What follows from an edit that the user may not expect.
    fn warning(&self, tree: Tree<'_>, id: NodeId, amendment: &Amendment<'_>) -> Option<Error> {
        let problem = match amendment {
            Amendment::Replace(Changed { origin: Some(new), .. }) if new.tree.tag(new.id).is_none() => {
                let tag = tree.props(id).tag.filter(|_| tree.data(id).custom_tag().is_some())?;
                let problem = format!("replaces a value that has the tag {}", quoted(tag));
                return Some(self.error_at(tree, id, &problem).with_code(Code::REPLACED_TAG));
            }
            Amendment::Remove => {
                let parent = tree.parent(id)?;
                let key = tree.data(tree.key_of(id)?).key_text();
                tree.data(parent).merges_in(&key).then_some(())?;
                "deletes an override, so the value that is inherited through `<<` applies again".to_owned()
            }
            _ => return None,
        };
        Some(self.error_at(tree, id, &problem))
    }

    fn error_at(&self, tree: Tree<'_>, id: NodeId, problem: &str) -> Error {
        tree.error(id, format!("the path {} {problem}", quoted(&self.name)))
    }
}

/// A new key is written as it was typed, less quotes that only the path needed.
fn typed_key(step: &Expr) -> Changed<'_> {
    match &step.step {
        PathStep::Key(Key::Text(text)) if *text != step.written || !is_safe_plain(text) => {
            ChangedContent::Text((**text).into())
        }
        _ => ChangedContent::Plain((&step.written).into()),
    }
    .into()
}

/// A mapping with `value` under `key`, or a sequence of it if there is no key.
fn wrapped<'a>(value: Changed<'a>, key: Option<Changed<'a>>) -> Changed<'a> {
    let Some(key) = key else { return ChangedContent::sequence([value]).into() };
    let (name, restyling) = (key.key_text(), value.restyling.as_deref().cloned().unwrap_or_default());
    ChangedContent::mapping([(name, value.restyled(Restyling { key: Some(key), ..restyling }))]).into()
}
