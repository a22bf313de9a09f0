//! From a path and an action to the changes that they ask for.

use std::collections::BTreeMap;

use super::new_value::{NewValue, Wrap};
use super::targets::Target;
use super::{Action, Change, Context, Rewritten, rewrite};
use crate::document::{Key, NodeId, Parents, Tree};
use crate::error::{Error, Result, quoted};
use crate::parse::Kind;
use crate::path::{Expr, Step, likely_path};
use crate::scalar::{double_quoted, is_bare_string, is_safe_plain};

pub struct Edit {
    pub path: Expr,
    /// The path as it was written.
    pub name: String,
    pub action: Action,
    /// An edit may go through an alias, and so change every use of its anchor.
    pub follows_aliases: bool,
}

/// The changes of one edit while they are gathered.
#[derive(Default)]
struct Plan<'a> {
    replacements: Vec<Change<'a>>,
    additions: BTreeMap<NodeId, Vec<NewValue<'a>>>,
    deletions: BTreeMap<NodeId, Vec<NodeId>>,
    /// The nodes before this one are inside a value that goes.
    removed_until: NodeId,
    /// Why the first match that cannot take the edit cannot.
    unfit: Option<Error>,
    /// The first thing that is probably not what was meant.
    warning: Option<Error>,
}

impl Edit {
    /// The path is a ypath expression.
    pub fn new(path: &str, action: Action, follows_aliases: bool) -> Result<Self> {
        let edit = Self { path: Expr::ypath(path)?, name: path.to_owned(), action, follows_aliases };
        match edit.path.forgotten_dot() {
            Some(complaint) => {
                Err(Error::new(format!("in the path {}, {complaint}", quoted(path))).without_place())
            }
            None => Ok(edit),
        }
    }

    /// `None` if the path matches nothing.
    pub fn apply(
        &self,
        tree: Tree<'_>,
        context: Context,
        warnings: &mut Vec<Error>,
    ) -> Result<Option<Rewritten>> {
        let (mut plan, parents) = (Plan::default(), Parents::new(tree));
        for target in self.targets(tree, context)? {
            if target.id >= plan.removed_until {
                self.add(&mut plan, tree, &parents, &target)?;
            }
        }
        let mut changes = plan.replacements;
        changes.extend(plan.additions.into_iter().map(|(parent, added)| Change::Extend(parent, added)));
        changes.extend(plan.deletions.into_iter().map(|(parent, deleted)| Change::Delete(parent, deleted)));
        changes.sort_by_key(Change::node);
        // Among the many matches of a wildcard, those that cannot take the edit are passed over.
        if changes.is_empty() {
            return plan.unfit.map_or(Ok(None), Err);
        }
        let rewritten = rewrite(tree, &changes, context)?;
        warnings.extend(plan.warning);
        Ok(Some(rewritten))
    }

    /// Whether the edit can make a document out of none.
    pub fn creates(&self) -> bool {
        let is_definite = |step: &Expr| matches!(step.step, Step::Root | Step::Key(_) | Step::Index(_));
        !matches!(self.action, Action::Delete) && self.path.steps().iter().all(is_definite)
    }

    fn add<'a>(
        &'a self,
        plan: &mut Plan<'a>,
        tree: Tree<'_>,
        parents: &Parents<'_>,
        target: &Target<'_>,
    ) -> Result<()> {
        let is_replacement = target.missing.is_empty() && target.overridden.is_none();
        let value = self.action.value(tree, is_replacement.then_some(target.id));
        let change = match value.map(|value| self.change_with(value, tree, target)).transpose() {
            Ok(change) => change,
            Err(unfit) => {
                plan.unfit.get_or_insert(unfit);
                return Ok(());
            }
        };
        if target.is_shared && !self.follows_aliases {
            let reason = "goes through an alias or `<<`, so it would change every use of the anchor; --follow allows that";
            return Err(self.about(tree, target.id, reason));
        }
        if plan.warning.is_none() {
            plan.warning = self.surprise(tree, parents, target, change.as_ref());
        }
        match change {
            Some(Change::Extend(parent, added)) => plan.additions.entry(parent).or_default().extend(added),
            Some(replacement) => {
                plan.removed_until = tree.past(target.id);
                plan.replacements.push(replacement);
            }
            None => {
                let whole = || self.about(tree, target.id, "is the whole document, which cannot be deleted");
                let parent = parents.of(target.id).ok_or_else(whole)?;
                let first = parents.key_of(parent, target.id).unwrap_or(target.id);
                plan.deletions.entry(parent).or_default().push(first);
                plan.removed_until = tree.entry_past(parent, first);
            }
        }
        Ok(())
    }

    fn change_with<'a>(
        &self,
        value: NewValue<'a>,
        tree: Tree<'_>,
        target: &Target<'_>,
    ) -> Result<Change<'a>> {
        let Target { id, missing, overridden, .. } = *target;
        let overridden = overridden.map(|key| spell_inherited_key(tree, key));
        let mut wraps: Vec<Wrap> =
            overridden.iter().cloned().chain(missing.iter().map(spell_key)).map(Wrap::Key).collect();
        if matches!(self.action, Action::Append(_)) {
            wraps.push(Wrap::Item);
        }
        let (value, old) = (value.wrapped(wraps), tree.data(id));
        // A number may be a new key of a mapping, but nothing says that a missing parent is one.
        let mut in_new_parents =
            missing.iter().skip(usize::from(old.kind() == Kind::Mapping && overridden.is_none()));
        let needs_an_item = in_new_parents.any(|step| matches!(step.step, Step::Index(_)));
        let reason = match tree.kind(id) {
            _ if value.wraps.is_empty() => return Ok(Change::Replace(id, value)),
            _ if needs_an_item => "names an item that is not there; --append adds one",
            _ if old.is_null() => return Ok(Change::Replace(id, value)),
            _ if old.is_template() => "leads into this template, which has no keys",
            kind if kind == value.kind() => return Ok(Change::Extend(id, vec![value])),
            _ if missing.is_empty() => "is not a sequence, so nothing can be appended to it",
            Kind::Sequence => "leads into this sequence, which has no keys",
            Kind::Alias => return Err(tree.unbound(id)),
            _ => "leads into this scalar, which has no keys",
        };
        Err(self.about(tree, id, reason))
    }

    /// What a change does that the user probably did not mean. No change means a deletion.
    fn surprise(
        &self,
        tree: Tree<'_>,
        parents: &Parents<'_>,
        target: &Target<'_>,
        change: Option<&Change<'_>>,
    ) -> Option<Error> {
        let (id, old) = (target.id, tree.data(target.id));
        let remark = match change {
            Some(Change::Replace(_, new)) => {
                let tag = tree.props(id).tag.filter(|_| old.custom_tag().is_some() && new.tag().is_none())?;
                format!(
                    "replaces a value that has the tag {}; to keep it, give --set the tag with the value",
                    quoted(tag)
                )
            }
            Some(_) => {
                let likely = likely_path(old, target.missing).filter(|_| target.overridden.is_none())?;
                format!("makes a new key, though there is {}", quoted(&likely))
            }
            None => {
                let parent = parents.of(id)?;
                let key = tree.data(parents.key_of(parent, id)?).key_text();
                tree.data(parent).merges_in(&key).then_some(())?;
                "deletes an override, so the value that is inherited through `<<` applies again".to_owned()
            }
        };
        Some(self.about(tree, id, &remark))
    }

    fn about(&self, tree: Tree<'_>, id: NodeId, remark: &str) -> Error {
        tree.error(id, format!("the path {} {remark}", quoted(&self.name)))
    }
}

/// A new key is written as it was typed, less quotes that only the path needed.
fn spell_key(step: &Expr) -> String {
    match &step.step {
        Step::Key(Key::Text(text))
            if is_bare_string(text) || (*text == step.written && is_safe_plain(text)) =>
        {
            text.to_string()
        }
        Step::Key(Key::Text(text)) => double_quoted(text),
        _ => step.written.clone(),
    }
}

fn spell_inherited_key(tree: Tree<'_>, key: NodeId) -> String {
    let key = tree.data(key);
    let text = key.text();
    let is_bare = is_bare_string(&text) || (key.kind() == Kind::Plain && is_safe_plain(&text));
    if is_bare { text.into_owned() } else { double_quoted(&text) }
}
