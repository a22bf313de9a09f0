//! From the planned nodes to text. Whatever has old text is copied, with its lines moved to their new column,
//! and the rest is written in the style around it. One pass does all, be it an edit or a new document.

mod block;
mod flow;
mod lines;
mod margins;
mod output;
mod scalars;
mod surroundings;

use std::cell::OnceCell;
use std::ops::Range;

use output::{BlockOpening, CopiedText, EditedText, OpenScalar};
use surroundings::{FlowContext, Prefix};

use super::entry::{WrittenEntry, block_extent, block_scalar_header};
use super::plan::{ChangePlan, MovedNodes};
use super::planned::Planned;
use super::{ChangeKind, NodeRef, TextEdits};
use crate::document::{Indentation, ROOT, Tree};
use crate::syntax::Flags;
use crate::text::{Lines, line_break_of};

struct ChangeWriter<'p, 'a> {
    out: EditedText<'a>,
    /// The document that is changed, if there is one.
    home: Option<Tree<'a>>,
    /// The document whose style new text has.
    model: Tree<'a>,
    /// The step of indentation, if it is not to be the model's.
    step: Option<usize>,
    is_json: bool,
    /// Where the model shows no habit, new text has yq's: single quotes, and sequences that are indented.
    follows_yq: bool,
    is_dense: OnceCell<bool>,
    moves: &'p MovedNodes,
    /// More lines will follow what is being written.
    is_followed: bool,
    /// Another entry comes right after the one being written, and would take the comments under it for its own.
    has_next_member: bool,
    /// The least column for a line in brackets, which is past that of the block around them.
    min_column: usize,
}

/// A value's old entry, and how its text is copied.
#[derive(Clone, Copy)]
struct OldEntry<'a> {
    source: CopiedText<'a>,
    entry: WrittenEntry<'a>,
    /// Where the value's text starts, after the `:` or the `-`.
    prefix_end: usize,
}

impl<'a> OldEntry<'a> {
    fn new(source: CopiedText<'a>, entry: WrittenEntry<'a>) -> Self {
        Self { source, entry, prefix_end: entry.prefix_end() }
    }
}

/// The edits that turn the text of `home` into that of a plan.
pub fn write_changes<'a>(plan: &ChangePlan<'a>, home: Tree<'a>, line_break: &'static str) -> TextEdits {
    let (text, source, is_json) = (home.text, CopiedText { tree: home, shift: 0 }, plan.destination.is_json);
    let blank = home.flow_level().and_then(|level| level.chars().next()).filter(|_| is_json);
    let out = EditedText::new(text, line_break_of(text).unwrap_or(line_break), blank.unwrap_or(' '));
    let mut writer = ChangeWriter { home: Some(home), is_json, ..ChangeWriter::new(out, plan, home) };

    let (entry, header) = (WrittenEntry::root(home), home.header());
    let start = writer.root_start(home, &plan.root);
    let follows_marker =
        header.has_start_marker && (home.token(ROOT).is_absent() || !text.starts_line(start));
    let prefix_end = match follows_marker {
        true => header.start_marker_offset + "---".len(),
        false if is_json => start,
        false => text.before_blanks(start),
    };
    if let Some(lines) = &plan.margins.above {
        writer.replace_head(source, lines, plan.root.is_absent() && header.has_start_marker);
    } else {
        writer.out.copy(source, 0..prefix_end);
        writer.out.opening = (!follows_marker).then_some(BlockOpening::LineStart);
    }
    let old = OldEntry { source, entry, prefix_end };
    let end = match is_json {
        true => {
            writer.flow_value(&plan.root, FlowContext { margin: Some(0), is_in_flow: true }, Some(old), "")
        }
        false => writer.block_value(&plan.root, Prefix::Root, Some(old)),
    };
    match plan.margins.below {
        Some(lines) => writer.replace_foot(source, end, lines),
        None => writer.out.copy(source, end..text.len()),
    }
    writer.out.finish(false)
}

/// The text of a plan as a document of its own, in the style of `model`.
pub fn write_document<'a>(plan: &ChangePlan<'a>, model: Tree<'a>, step: Option<usize>) -> String {
    let mut writer = ChangeWriter::new(EditedText::new("", "\n", ' '), plan, model);
    (writer.step, writer.is_followed) = (step, true);
    writer.out.opening = Some(BlockOpening::LineStart);
    writer.head(plan.margins.above.as_deref().unwrap_or_default());
    writer.block_value(&plan.root, Prefix::Root, None);
    writer.comment_lines(plan.margins.below.unwrap_or_default(), 0);
    writer.out.finish(true).applied("")
}

impl<'p, 'a> ChangeWriter<'p, 'a> {
    fn new(mut out: EditedText<'a>, plan: &'p ChangePlan<'a>, model: Tree<'a>) -> Self {
        let (home, step, is_json, is_dense, is_followed, has_next_member, min_column) = Default::default();
        let follows_yq = plan.destination.change_kind == ChangeKind::Stated;
        out.comments_follow_dash = follows_yq;
        Self {
            out,
            home,
            model,
            step,
            is_json,
            follows_yq,
            is_dense,
            moves: &plan.moves,
            is_followed,
            has_next_member,
            min_column,
        }
    }

    /// Where the root's own text starts. The comments above its first entry are the document's if the root is replaced.
    fn root_start(&self, home: Tree<'a>, new: &Planned<'a>) -> usize {
        let root = NodeRef { tree: home, id: ROOT };
        let survives = new.source() == Some(root) || self.moves.departure(ROOT).is_some();
        let first = WrittenEntry::all_in(root).next().filter(|_| survives && home.is_block_collection(ROOT));
        first
            .map_or(usize::MAX, |first| home.text.after_blanks(first.above().start))
            .min(home.outer_start(ROOT))
    }

    fn indentation(&self) -> Indentation {
        let mut own = self.model.indentation();
        if self.follows_yq && !own.shows_sequence {
            own.sequence = own.mapping;
        }
        self.step.map_or(own, |step| own.with_step(step))
    }

    fn is_home(&self, node: NodeRef<'_>) -> bool {
        self.home.is_some_and(|home| node.is_in(home))
    }

    /// The lines of a block collection that is written elsewhere. The home document keeps its first and last comments.
    fn extent_of(&self, collection: NodeRef<'a>) -> Range<usize> {
        let (text, extent) = (collection.tree.text, block_extent(collection));
        let mut entries = WrittenEntry::all_in(collection);
        match entries.next().filter(|_| collection.id == ROOT && self.is_home(collection)) {
            Some(first) => {
                text.after_blanks(first.above().start)..entries.last().unwrap_or(first).below().end
            }
            None => extent,
        }
    }

    /// Copies the part `range` of the text, which reaches to the end of `node` or beyond.
    fn copy_through(&mut self, source: CopiedText<'a>, node: NodeRef<'a>, mut range: Range<usize>) {
        let tree = node.tree;
        let last = tree.subtree(node.id).rfind(|&id| !tree.token(id).is_absent()).map(|id| node.at(id));
        let scalar =
            last.filter(|last| last.kind().is_block_scalar() && range.start <= tree.span(last.id).start);
        let Some(scalar) = scalar else { return self.out.copy(source, range) };
        let (header, end) = (block_scalar_header(scalar), tree.span(scalar.id).end);
        let is_unterminated = tree.has(scalar.id, Flags::UNTERMINATED);
        // One that ends the file with no line break must not gain that as text.
        if is_unterminated && self.is_followed {
            self.out.copy(source, range.start..header.start);
            self.out.push(&(tree.text[header.clone()].replace(['+', '-'], "") + "-"));
            range.start = header.end;
        }
        self.out.copy(source, range.start..end);
        self.out.open_scalar = (!is_unterminated || self.is_followed).then(|| OpenScalar {
            indent: (tree.token(scalar.id).event.indent as usize).saturating_add_signed(source.shift),
            keeps_blank_lines: !is_unterminated && tree.text[header].contains('+'),
        });
        self.out.copy(source, end..range.end);
    }

    /// Copies from `start` up to the value of an entry. A key that lacks its `:` is followed by one.
    fn copy_prefix(&mut self, OldEntry { source, entry, prefix_end }: OldEntry<'a>, start: usize) {
        let Some(key) = entry.key.filter(|_| entry.lacks_colon()) else {
            return self.out.copy(source, start..prefix_end);
        };
        let is_followed = std::mem::replace(&mut self.is_followed, true);
        self.copy_through(source, entry.node().at(key), start..prefix_end);
        self.is_followed = is_followed;
    }

    /// Writes the anchor and the tag, the first after `gap`. Returns what is to come before the next word.
    fn properties<'g>(&mut self, node: &Planned<'a>, mut gap: &'g str) -> &'g str {
        if let Some(anchor) = &node.anchor {
            self.out.word(std::mem::replace(&mut gap, " "), &format!("&{anchor}"));
        }
        if let Some(tag) = &node.tag {
            self.out.word(std::mem::replace(&mut gap, " "), tag);
        }
        gap
    }
}
