//! From a path and an action to the changes that they ask for.

use hashbrown::HashMap;

use super::fresh::{Fresh, Wrap};
use super::{Action, Change, Context, Rewritten, rewrite};
use crate::document::{Key, NodeId, Parents, ROOT, Tree};
use crate::error::{Error, Result, quoted};
use crate::parse::Kind;
use crate::path::{Evaluator, Expr, Found, Operand, Rules, Step};
use crate::scalar::{Value, double_quoted, is_bare_string, is_safe_plain};

pub struct Edit {
    pub path: Expr,
    /// The path as it was written.
    pub name: String,
    pub action: Action,
    /// An edit may go through an alias, and so change every use of its anchor.
    pub follows_aliases: bool,
}

/// Where a path ends: at a node, or at the last node before its missing keys.
struct Target<'a> {
    found: Found,
    missing: &'a [Expr],
}

impl Edit {
    /// `None` if the path matches nothing.
    pub fn apply(&self, tree: Tree<'_>, context: Context) -> Result<Option<Rewritten>> {
        let changes = self.changes(tree, context)?;
        if changes.is_empty() { Ok(None) } else { rewrite(tree, &changes, context).map(Some) }
    }

    /// Whether the edit can make a document out of none.
    pub fn creates(&self) -> bool {
        !matches!(self.action, Action::Delete) && self.is_definite()
    }

    fn is_definite(&self) -> bool {
        self.path.steps().iter().all(|step| matches!(step.step, Step::Root | Step::Key(_) | Step::Index(_)))
    }

    fn targets(&self, tree: Tree<'_>, context: Context) -> Result<Vec<Target<'_>>> {
        let rules = Rules {
            merges: self.follows_aliases,
            numbers_are_keys: true,
            alias_limit: context.alias_limit,
            ..Rules::default()
        };
        let mut evaluator = Evaluator::new(tree, rules);
        let steps = self.path.steps();
        let keys_from = steps
            .iter()
            .rposition(|step| !matches!(step.step, Step::Key(Key::Text(_)) | Step::Index(_)))
            .map_or(0, |at| at + 1);
        // After `**`, creating a key would put it into every mapping of the document.
        let creates = !matches!(self.action, Action::Delete)
            && !steps[..keys_from].last().is_some_and(|step| step.step == Step::Descendants);

        let mut targets = Vec::new();
        for mut found in
            evaluator.run_steps(&steps[..keys_from], Found::direct(ROOT))?.iter().filter_map(Operand::node)
        {
            let mut missing = &steps[keys_from..];
            while let Some(next) =
                missing.first().map(|step| evaluator.single_step(step, found)).transpose()?.flatten()
            {
                (found, missing) = (next, &missing[1..]);
            }
            if !missing.is_empty() || matches!(self.action, Action::Append(_)) {
                found = evaluator.follow(found);
            }
            if missing.is_empty() || creates {
                targets.push(Target { found, missing });
            }
        }
        // A node that is also reached directly is no surprise to the user.
        targets.sort_by_key(|target| (target.found.id, target.found.is_indirect));
        targets.dedup_by_key(|target| target.found.id);
        Ok(targets)
    }

    fn changes<'a>(&'a self, tree: Tree<'_>, context: Context) -> Result<Vec<Change<'a>>> {
        let (mut changes, mut refusal, mut removed_until) = (Vec::new(), None, ROOT);
        let (parents, mut deletions) = (Parents::new(tree), HashMap::<NodeId, Vec<NodeId>>::new());
        for Target { found: Found { id, is_indirect }, missing } in self.targets(tree, context)? {
            if id < removed_until {
                continue;
            }
            let change = match self.action.value(tree, missing.is_empty().then_some(id)) {
                Some(value) => match self.change_with(value, tree, id, missing) {
                    Ok(change) => Some(change),
                    Err(error) => {
                        refusal.get_or_insert(error);
                        continue;
                    }
                },
                None => None,
            };
            if is_indirect && !self.follows_aliases {
                let message =
                    "goes through an alias, so it would change every use of the anchor; --follow allows that";
                return Err(self.refusal(tree, id, message));
            }
            if let Some(change) = change {
                removed_until =
                    if matches!(change, Change::Replace(..)) { tree.past(id) } else { removed_until };
                changes.push(change);
                continue;
            }
            let parent = parents
                .of(id)
                .ok_or_else(|| self.refusal(tree, id, "is the whole document, which cannot be deleted"))?;
            let first = parents.key_of(parent, id).unwrap_or(id);
            deletions.entry(parent).or_default().push(first);
            removed_until = tree.entry_past(parent, first);
        }
        changes.extend(deletions.into_iter().map(|(parent, doomed)| Change::Delete(parent, doomed)));
        changes.sort_by_key(Change::node);
        // Among the many matches of a wildcard, those that cannot take the edit are passed over.
        refusal.filter(|_| changes.is_empty()).map_or(Ok(changes), Err)
    }

    fn change_with<'a>(
        &self,
        value: Fresh<'a>,
        tree: Tree<'_>,
        id: NodeId,
        missing: &[Expr],
    ) -> Result<Change<'a>> {
        let mut wraps: Vec<Wrap> = missing.iter().map(|step| Wrap::Key(spell_key(step))).collect();
        if matches!(self.action, Action::Append(_)) {
            wraps.push(Wrap::Item);
        }
        let fresh = value.wrapped(wraps);
        let is_null =
            tree.kind(id).is_scalar() && matches!(tree.value(id, &tree.token(id).text()), Ok(Value::Null));
        let has_index = |steps: &[Expr]| steps.iter().any(|step| matches!(step.step, Step::Index(_)));
        match tree.kind(id) {
            _ if fresh.wraps.is_empty() => Ok(Change::Replace(id, fresh)),
            // A number may be a new key of a mapping, but nothing says that a missing parent is one.
            kind if has_index(&missing[usize::from(kind == Kind::Mapping).min(missing.len())..]) => {
                Err(self.refusal(tree, id, "names an item that is not there; --append adds one"))
            }
            _ if is_null => Ok(Change::Replace(id, fresh)),
            kind if kind == fresh.kind() => Ok(Change::Extend(id, vec![fresh])),
            _ if missing.is_empty() => {
                Err(self.refusal(tree, id, "is not a sequence, so nothing can be appended to it"))
            }
            Kind::Sequence => Err(self.refusal(tree, id, "leads into this sequence, which has no keys")),
            _ => Err(self.refusal(tree, id, "leads into this scalar, which has no keys")),
        }
    }

    fn refusal(&self, tree: Tree<'_>, id: NodeId, reason: &str) -> Error {
        tree.error(id, format!("the path {} {reason}", quoted(&self.name)))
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
