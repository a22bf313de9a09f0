//! From a document and its new value to the fewest edits of its text.
//!
//! `fy-edit`, a patch, a join and a jq program each hand over one [`Changed`] value. `plan/` follows its
//! origins to decide what each node of the new text is, `write/` turns that into edits, and `guard/`
//! reads the result back.

mod compare;
mod context;
pub mod diff;
mod entry;
mod guard;
mod node_ref;
mod plan;
mod planned;
mod value;
mod write;

pub use context::{ChangeKind, Context};
pub use entry::{EntryComments, WrittenEntry, end_with_comments};
pub use guard::is_only_respaced;
#[cfg(feature = "lint")]
pub use guard::is_only_restyled;
pub use node_ref::NodeRef;
use plan::{Destination, plan};
pub use value::{Amended, Changed, ChangedContent, ChangedEntry, RequestedStyle, Restyling};
use write::{write_changes, write_document};

#[cfg(feature = "cli")]
pub use self::guard::check_reformatted;
use crate::document::{AliasLimit, OwnedTree, ROOT, Tree};
use crate::syntax::scalar::ScalarSchema;
use crate::text::{Code, Error, Result, TextEdits};

/// The text of a document after a change.
pub struct Rewritten {
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub edits: TextEdits,
    /// The new document, if [`Context::wants_document`].
    pub document: Option<OwnedTree>,
    /// What was written as asked, but may not have been meant.
    pub warning: Option<Error>,
}

/// Changes the text of `tree` so that it holds `value`.
pub fn apply<'a>(
    tree: Tree<'a>,
    value: &Changed<'a>,
    change_kind: ChangeKind,
    context: Context,
) -> Result<Rewritten> {
    let (schema, is_json, alias_limit) =
        (tree.header().schema, change_kind.takes_for_json(tree), context.alias_limit);
    let destination = Destination { home: Some(tree), schema, is_json, change_kind, alias_limit };
    let plan = plan(value, destination).map_err(|error| error.or_at(tree.offset(ROOT)))?;
    let is_left_alone = plan.margins.is_unspecified() && plan.root.is_copy_of(NodeRef { tree, id: ROOT });
    let edits =
        if is_left_alone { TextEdits::default() } else { write_changes(&plan, tree, context.line_break) };
    let mut document = None;
    if context.wants_document || !is_left_alone {
        let checked = guard::check_planned(tree, &plan, &edits, context).map_err(refusal)?;
        document = context.wants_document.then_some(checked);
    }
    Ok(Rewritten { edits, document, warning: plan.warning })
}

fn refusal(error: Error) -> Error {
    let message = format!("this change cannot be made in the text: {}", error.message());
    error.reworded(message).with_code(Code::UNWRITABLE_CHANGE)
}

/// A value as a YAML document of its own, in the style of `model`. What comes from a document keeps its text and
/// its comments, and each alias the value that it had.
#[cfg_attr(not(feature = "jq"), allow(dead_code))]
pub fn render<'a>(
    value: &Changed<'a>,
    model: Tree<'a>,
    step: Option<usize>,
    alias_limit: AliasLimit,
) -> Result<String> {
    let plan = plan(value, new_document(model, ChangeKind::Patch, alias_limit))?;
    Ok(write_document(&plan, model, step))
}

/// [`render`] for a [`ChangeKind::Stated`] value. The text is read back, unless it is one copied node.
#[cfg(feature = "cli")]
pub fn render_stated<'a>(value: &Changed<'a>, model: Tree<'a>, context: Context) -> Result<String> {
    let plan = plan(value, new_document(model, ChangeKind::Stated, context.alias_limit))?;
    let text = write_document(&plan, model, None);
    if !plan.root.source().is_some_and(|source| plan.root.is_copy_of(source)) {
        guard::check_written(&plan, text.clone(), context).map_err(refusal)?;
    }
    Ok(text)
}

fn new_document(model: Tree<'_>, change_kind: ChangeKind, alias_limit: AliasLimit) -> Destination<'static> {
    // The text will have no `%YAML` line.
    let schema = if model.header().version.is_some() { ScalarSchema::Core } else { model.header().schema };
    Destination { home: None, schema, is_json: false, change_kind, alias_limit }
}
