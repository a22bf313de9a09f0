//! From the comments that a plan states for a whole document to the lines above and under its root.

use super::ChangeWriter;
use super::output::{BlockOpening, CopiedText};
use crate::change::NodeRef;
use crate::document::ROOT;
use crate::text::{BOM, Lines};

impl<'a> ChangeWriter<'_, 'a> {
    /// Writes what precedes the root with `lines` for its comments. As in yq, a `---` that nothing needs goes too.
    pub(super) fn replace_head(&mut self, source: CopiedText<'a>, lines: &str, is_empty: bool) {
        let (text, header) = (source.tree.text, source.tree.header());
        let marker_end = header.start_marker_offset + "---".len();
        let kept = match header.has_directives() {
            true => 0..marker_end,
            false => 0..text.len() - text.trim_start_matches(BOM).len(),
        };
        self.out.copy(source, kept);
        // An empty document is nothing but its marker.
        if is_empty && !header.has_directives() {
            self.out.copy(source, header.start_marker_offset..marker_end);
        }
        self.out.opening = (!header.has_directives() && !is_empty).then_some(BlockOpening::LineStart);
        if is_empty { self.comment_lines(lines, 0) } else { self.head(lines) }
    }

    pub(super) fn head(&mut self, lines: &str) {
        self.comment_lines(lines, 0);
        self.out.start_line(0, false);
        self.out.opening = Some(BlockOpening::LineStart);
    }

    /// Writes what follows the root, whose old text goes on at `from`, with `lines` for its comments.
    pub(super) fn replace_foot(&mut self, source: CopiedText<'a>, from: usize, lines: &str) {
        let (tree, text) = (source.tree, source.tree.text);
        let own_end = if tree.is_block_collection(ROOT) {
            self.extent_of(NodeRef { tree, id: ROOT }).end
        } else {
            from
        };
        let end = text.line_end(own_end.max(from));
        self.out.copy(source, from..end);
        self.comment_lines(lines, 0);
        if tree.table.has_end_marker {
            self.out.start_line(0, false);
            self.out.push("...");
        }
        let has_same_end = lines.is_empty() && !tree.table.has_end_marker && !text[end..].contains('#');
        let last_break = if has_same_end { end } else { text.before_break(text.len()).unwrap_or(text.len()) };
        self.out.copy(source, last_break.max(end)..text.len());
    }
}
