//! Mending the aliases that a revision has parted from their anchors.

use hashbrown::{HashMap, HashSet};

use super::Attempt;
use super::render::Renderer;
use crate::diff::Revised;
use crate::document::{NodeId, ROOT, Tree};
use crate::edit::new_value::NewValue;
use crate::edit::{Change, Splices};
use crate::error::Result;

/// The first alias of an anchor that is gone gets the anchor and its value. An alias that has come
/// before its anchor, which most readers refuse, becomes a copy.
pub fn mend(attempt: &Attempt<'_>, new: Tree<'_>, revised: &HashMap<NodeId, Revised<'_>>) -> Result<Splices> {
    let (old, splicer) = (attempt.tree, attempt.splicer(new));
    let old_anchors: HashMap<&str, NodeId> = old.anchors().map(|(node, name)| (name, node)).collect();
    let is_early = |node: NodeId, target: Option<NodeId>| target.is_some_and(|target| target > node);
    let had_early_aliases = old.aliases_in(ROOT).iter().any(|alias| is_early(alias.node, alias.target));

    let (style, header) = (splicer.detected.block_style(), attempt.header());
    let mut renderer = Renderer::new(&style, &header, attempt.source_text());
    let (mut moved, mut values) = (HashSet::new(), Vec::new());
    for alias in new.aliases_in(ROOT) {
        let name = &new.token(alias.node).raw()[1..];
        let text = match (alias.target, old_anchors.get(name)) {
            (None, Some(&anchored)) if moved.insert(name) => {
                let value = revised.get(&anchored).cloned().unwrap_or(Revised::of(old, anchored));
                let text = renderer.document(&value, None);
                // A tag must stay on the anchor's line, and a block collection must not.
                format!("&{name}{}{text}", if text.starts_with(['!', '|', '>']) { " " } else { "\n" })
            }
            (Some(target), _) if is_early(alias.node, alias.target) && !had_early_aliases => {
                renderer.document(&Revised::of(new, target), None)
            }
            _ => continue,
        };
        values.push((alias.node, attempt.parse(text)?));
    }
    let changes: Vec<_> =
        values.iter().map(|(alias, value)| Change::Replace(*alias, NewValue::rendered(value))).collect();
    splicer.finish(&changes)
}
