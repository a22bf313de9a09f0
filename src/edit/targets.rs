//! From an edit's path to the places that it names in the data.
//!
//! Paths see through aliases and merge keys, so that a filter such as `select(./size > 1)` judges
//! an inherited key like any other. Whether such a place may be changed is decided later.

use super::{Edit, EditAction};
use crate::change::Context;
use crate::document::{Key, NodeId, ROOT, Tree};
use crate::path::{Evaluator, Expr, Operand, PathMatch, PathRules, PathStep};
use crate::syntax::Kind;
use crate::text::Result;

/// Where a path ends: at a node, or at the last node before the keys that are to be created.
pub struct Target<'a> {
    pub id: NodeId,
    /// The way led through an alias or a merge key, so other places share the node.
    pub is_shared: bool,
    /// The key of an inherited value, which the mapping `id` gets as its own.
    pub overridden: Option<NodeId>,
    pub missing: &'a [Expr],
}

impl Edit {
    /// The targets in document order.
    pub(super) fn targets(&self, tree: Tree<'_>, context: Context) -> Result<Vec<Target<'_>>> {
        let merges = self.follows_aliases || tree.check_merges().is_ok();
        let rules = PathRules {
            merges,
            numbers_are_keys: true,
            alias_limit: context.alias_limit,
            ..PathRules::default()
        };
        let mut evaluator = Evaluator::new(tree, rules);
        let steps = self.path.steps();
        let is_key = |step: &Expr| matches!(step.step, PathStep::Key(Key::Text(_)) | PathStep::Index(_));
        let (search, keys) =
            steps.split_at(steps.iter().rposition(|step| !is_key(step)).map_or(0, |at| at + 1));
        // After `**`, creating a key would put it into every mapping of the document.
        let creates = !matches!(self.action, EditAction::Delete)
            && search.last().is_none_or(|step| step.step != PathStep::Descendants);

        let mut reached = Vec::new();
        for mut found in self.search(&mut evaluator, search, keys.is_empty())? {
            let mut missing = keys;
            while let Some(step) = missing.first()
                && let Some(next) = evaluator.single_step(step, found)?
            {
                (found, missing) = (next, &missing[1..]);
            }
            if missing.is_empty() || creates {
                reached.push((found, missing));
            }
        }

        let mut direct: Vec<NodeId> =
            reached.iter().filter(|(found, _)| !found.is_indirect()).map(|(found, _)| found.id).collect();
        direct.sort_unstable();
        let mut targets = Vec::new();
        for (found, missing) in reached {
            // A search that finds the anchor too changes the value there, and needs no override.
            let is_named = creates && !keys.is_empty();
            let may_override =
                !self.follows_aliases && (is_named || direct.binary_search(&found.id).is_err());
            targets.push(self.target(&mut evaluator, tree, found, missing, may_override));
        }
        // A node that is also reached directly is no surprise to the user.
        targets.sort_by_key(|target| (target.id, target.overridden, target.is_shared));
        targets.dedup_by_key(|target| (target.id, target.overridden));
        Ok(targets)
    }

    /// Runs the steps that may match many nodes. Deleting all of a mapping's entries takes its
    /// `<<` too, rather than the entries that this brings in.
    fn search(
        &self,
        evaluator: &mut Evaluator<'_>,
        steps: &[Expr],
        is_whole_path: bool,
    ) -> Result<Vec<PathMatch>> {
        let found = evaluator.run_steps(steps, PathMatch::direct(ROOT))?;
        let mut found: Vec<PathMatch> = found.iter().filter_map(Operand::node).collect();
        if let [parents @ .., last] = steps
            && is_whole_path
            && last.step == PathStep::Children
            && matches!(self.action, EditAction::Delete)
            && !self.follows_aliases
        {
            found.retain(|&value| evaluator.trail.heir(value).is_none());
            for parent in
                evaluator.run_steps(parents, PathMatch::direct(ROOT))?.iter().filter_map(Operand::node)
            {
                found.extend(evaluator.merge_values(parent));
            }
        }
        Ok(found)
    }

    fn target<'a>(
        &self,
        evaluator: &mut Evaluator<'_>,
        tree: Tree<'_>,
        mut found: PathMatch,
        missing: &'a [Expr],
        may_override: bool,
    ) -> Target<'a> {
        let goes_inside = !missing.is_empty() || matches!(self.action, EditAction::Append(_));
        // Nothing is lost where the inherited value is replaced whole, or holds nothing.
        let is_replaced =
            !matches!(self.action, EditAction::Delete) && (!goes_inside || tree.data(found.id).is_null());
        if let Some(heir) = evaluator.trail.heir(found).filter(|_| may_override && is_replaced) {
            let overridden = tree.key_of(found.id).filter(|&key| tree.data(key).kind().is_scalar());
            if overridden.is_some() {
                return Target { id: heir.id, is_shared: heir.is_indirect(), overridden, missing };
            }
        }
        if goes_inside && tree.kind(found.id) == Kind::Alias {
            found = evaluator.follow(found);
        }
        Target { id: found.id, is_shared: found.is_indirect(), overridden: None, missing }
    }
}
