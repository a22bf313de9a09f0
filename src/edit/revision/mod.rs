//! Editing a document so that it has any given data, such as the result of a jq program.
//!
//! The data is paired with the document, and what differs is made in up to four passes, each on the
//! text of the one before: values are replaced and new entries appended; entries are put in order;
//! entries are deleted; and aliases that have lost their anchor get its value. Most revisions need
//! one pass. The result is then read back. Where it is not the data, the collection around the fault
//! is written anew, and all is tried again.

mod anchors;
mod check;
mod comments;
mod plan;
mod rearrange;
mod render;
mod scalars;

pub use comments::end_with_comments;
use hashbrown::HashSet;
use plan::Plan;
use render::{Renderer, SourceText};

use super::detected_style::DetectedStyle;
use super::{Change, Context, Splicer, Splices, verify};
use crate::diff::{Form, Revised};
use crate::document::{NodeId, Owned, Parents, ROOT, Tree};
use crate::emit::Style;
use crate::error::{Error, Result};

/// After this many collections have been written anew in vain, the whole document is.
const MOST_REWRITES: usize = 12;

/// The splices that give `tree` the data `new`.
pub fn revise(
    tree: Tree<'_>,
    new: &Revised<'_>,
    context: Context,
    warnings: &mut Vec<Error>,
) -> Result<Splices> {
    let mut attempt = Attempt { tree, context, avoids_risks: false, rewritten: HashSet::new() };
    loop {
        let fault = match attempt.run(new, warnings) {
            Ok(splices) => return Ok(splices),
            Err(fault) => fault,
        };
        if attempt.rewritten.contains(&ROOT) {
            let message = format!("this result cannot be written into the text: {}", fault.message());
            return Err(tree.error(ROOT, message));
        }
        // The first remedy is new text that cannot run into the lines after it.
        if std::mem::replace(&mut attempt.avoids_risks, true) {
            let offset = fault.offset().filter(|_| attempt.rewritten.len() < MOST_REWRITES);
            attempt.rewritten.insert(offset.map_or(ROOT, |offset| attempt.collection_around(offset)));
        }
    }
}

/// A value as a YAML document of its own. What comes from a document keeps its text and its comments.
pub fn render(value: &Revised<'_>, home: Tree<'_>, indent: Option<usize>) -> String {
    let detected = DetectedStyle::of(home);
    let mut style =
        if detected.is_json() { Style::default().completed(true) } else { detected.block_style() };
    if let Some(indent) = indent {
        style = Style { indent, sequence_indent: style.sequence_indent.min(1) * indent, ..style };
    }
    let header = crate::parse::Header::with_schema(if home.header().version.is_some() {
        Default::default()
    } else {
        home.header().schema
    });
    Renderer::new(&style, &header, SourceText::Copied).document(value, None)
}

/// Whether a result is the document with changes, rather than a part of it or something new.
pub fn is_revision_of(value: &Revised<'_>, tree: Tree<'_>) -> bool {
    source_of(value, tree, &Parents::new(tree)) == Some(ROOT)
}

/// The node that a value stands for. A collection that was built afresh, as `map` and `with_entries`
/// do, stands for one of which it has at least half.
fn source_of(value: &Revised<'_>, tree: Tree<'_>, parents: &Parents<'_>) -> Option<NodeId> {
    if let Some(place) = value.place().filter(|place| place.is_in(tree)) {
        return Some(place.id);
    }
    let (items, entries) = (value.items(), value.entries());
    let children = items.iter().chain(entries.iter().map(|(_, value)| value));
    let parent_of =
        |child: &Revised<'_>| parents.of(crate::stack::deeper(|| source_of(child, tree, parents))?);
    let sources: Vec<NodeId> = children.filter_map(parent_of).collect();
    let candidate = Revised::of(tree, sources.iter().copied().min().unwrap_or(ROOT));
    let id = candidate.place()?.id;
    let (shared, size) = match value.form() {
        form if form != candidate.form() => return None,
        Form::Mapping => (
            crate::diff::Pairing::of_entries(&candidate.entries(), &entries).pairs().count(),
            candidate.entries().len(),
        ),
        _ => (sources.iter().filter(|&&source| source == id).count(), tree.children(id).count()),
    };
    (shared > 0 && 2 * shared >= size).then_some(id)
}

struct Attempt<'a> {
    tree: Tree<'a>,
    context: Context,
    avoids_risks: bool,
    /// The nodes whose text is given up.
    rewritten: HashSet<NodeId>,
}

/// The text between passes. An error's offset is in the original text.
struct Passes<'a> {
    original: Tree<'a>,
    context: Context,
    latest: Option<Owned>,
    done: Vec<Splices>,
}

impl Passes<'_> {
    fn tree(&self) -> Tree<'_> {
        self.latest.as_ref().map_or(self.original, Owned::tree)
    }

    fn in_original(&self, error: Error) -> Error {
        error.with_offsets(|offset| {
            self.done.iter().rfold(offset, |offset, splices| splices.old_offset(offset))
        })
    }

    fn apply(&mut self, splices: Splices) -> Result<()> {
        if splices.is_empty() {
            return Ok(());
        }
        let text = splices.applied(self.tree().text);
        self.done.push(splices);
        let document = Owned::parse_under(self.original.header(), text, self.context.options)
            .map_err(|error| self.in_original(error))?;
        self.latest = Some(document.ok_or_else(|| Error::new("no document would be left"))?);
        Ok(())
    }

    fn into_splices(mut self) -> Splices {
        match self.latest {
            Some(latest) if self.done.len() > 1 => Splices::whole(self.original.text, latest.text),
            _ => self.done.pop().unwrap_or_default(),
        }
    }
}

impl Attempt<'_> {
    fn splicer<'t>(&self, tree: Tree<'t>) -> Splicer<'t> {
        Splicer::new(tree, self.context, self.avoids_risks)
    }

    fn run(&self, new: &Revised<'_>, warnings: &mut Vec<Error>) -> Result<Splices> {
        let tree = self.tree;
        let mut splicer = self.splicer(tree);
        let plan = Plan::new(self, &mut splicer, new)?;
        let changes = plan.changes();
        let splices = splicer.finish(&changes)?;

        let touched =
            plan.rearrangement.is_empty().then(|| verify::neighbourhood(tree, &changes, &splices)).flatten();
        let splices = match touched {
            _ if splices.is_empty() && plan.rearrangement.is_empty() => splices,
            Some((part, nodes)) => {
                check::part(tree, &splices, part, nodes, new, self.context).map(|()| splices)?
            }
            None => self.later_passes(&plan, splices, new)?,
        };
        drop(changes);
        warnings.extend(plan.warnings);
        Ok(splices)
    }

    fn later_passes(&self, plan: &Plan<'_>, first: Splices, new: &Revised<'_>) -> Result<Splices> {
        let mut passes =
            Passes { original: self.tree, context: self.context, latest: None, done: Vec::new() };
        passes.apply(first)?;
        passes.apply(plan.rearrangement.reorder(&self.splicer(passes.tree())))?;
        let deletions: Vec<Change<'_>> = plan.rearrangement.deletions(passes.tree());
        passes.apply(self.splicer(passes.tree()).finish(&deletions)?)?;
        if self.tree.has_aliases() {
            passes.apply(anchors::mend(self, passes.tree(), &plan.anchored)?)?;
        }
        check::whole(self.tree, passes.tree(), new).map_err(|error| passes.in_original(error))?;
        Ok(passes.into_splices())
    }

    /// The innermost collection at an offset whose text is not yet given up.
    fn collection_around(&self, offset: usize) -> NodeId {
        let tree = self.tree;
        let holds = |&id: &NodeId| {
            tree.kind(id).is_collection() && (tree.span(id).start..=tree.span(id).end).contains(&offset)
        };
        let around = std::iter::successors(Some(ROOT), |&parent| tree.children(parent).find(holds));
        around.take_while(|id| !self.rewritten.contains(id)).last().unwrap_or(ROOT)
    }
}
