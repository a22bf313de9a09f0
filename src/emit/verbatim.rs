//! Printing a document or a node as it was written, for `-mpreserve`. A node is moved to the left
//! margin, and gets the markers that it needs to stand as a document.

use std::borrow::Cow;

use super::{DocumentOpening, Previous, Printer, Selection, Style, Subtree};
use crate::document::{NodeId, ROOT, Tree, Walk, WalkOptions};
use crate::syntax::scalar::starts_with_marker_or_bom;
use crate::syntax::{Flags, Header};
use crate::text::{BOM, Lines, Result, line_break_of};

impl Printer<'_, '_> {
    /// What must come between the output so far and the text of a document from elsewhere.
    pub fn separator(&mut self, header: &Header) -> Cow<'static, str> {
        let corrected = self.correct_directives(header).filter(|_| !self.style.strips_markers);
        let Some(corrected) = corrected else { return self.marker_before(header).into() };
        let marker = if header.has_start_marker { "" } else { "---\n" };
        format!("{}{}\n{marker}", self.marker_before(&corrected), corrected.directives().join("\n")).into()
    }

    fn marker_before(&self, header: &Header) -> &'static str {
        let separator = match self.previous {
            Previous::Json if header.is_json => "\n",
            previous if !previous.is_open() || self.style.strips_markers => "\n",
            _ if header.has_directives() => "\n...\n",
            _ if header.has_start_marker => "\n",
            _ => "\n---\n",
        };
        &separator[usize::from(!self.is_mid_line)..]
    }

    /// Records that the text of a document, ending in `last_text`, has been written.
    pub fn record_verbatim(&mut self, tree: Tree<'_>, last_text: &str) {
        self.is_mid_line = !last_text.is_empty() && !last_text.ends_with(['\n', '\r']);
        self.correct_directives(tree.header());
        self.previous = match self.previous {
            _ if tree.table.has_end_marker => Previous::Ended,
            Previous::Nothing | Previous::Json if tree.header().is_json => Previous::Json,
            _ => Previous::Yaml,
        };
    }

    /// Prints each node as a document made of its own text.
    pub(super) fn verbatim(&mut self, selection: Selection<'_>) -> Result<()> {
        let tree = selection.tree;
        let line_break = line_break_of(tree.text).unwrap_or("\n");
        for &root in selection.roots {
            if root == ROOT {
                let text = if self.previous == Previous::Nothing {
                    tree.text
                } else {
                    tree.text.trim_start_matches(BOM)
                };
                let separator = self.separator(tree.header());
                self.out.write(separator.as_bytes())?;
                self.out.write(text.as_bytes())?;
                self.record_verbatim(tree, text);
                continue;
            }
            self.out.write(if std::mem::take(&mut self.is_mid_line) {
                line_break.as_bytes()
            } else {
                b""
            })?;
            let opening = selection.opening("");
            match own_text(tree, root, line_break) {
                Some(text) => self.fragment(opening, &(own_properties(tree, root, line_break) + &text))?,
                None => self.unfolded(opening, tree, root)?,
            }
        }
        Ok(())
    }

    /// Writes a node the usual way, but for leaving long lines alone.
    fn unfolded(&mut self, opening: DocumentOpening<'_>, tree: Tree<'_>, root: NodeId) -> Result<()> {
        let style = Style { width: Style::UNLIMITED_WIDTH, ..self.style.clone() };
        let mut printer = Printer {
            previous: self.previous,
            carried: self.carried.take(),
            ..Printer::new(std::mem::take(&mut self.out), &style)
        };
        let outcome = printer.document(opening, Subtree(&Walk::new(tree, WalkOptions::default()), root));
        (self.out, self.previous, self.carried) = (printer.out, printer.previous, printer.carried);
        outcome
    }
}

/// A node's anchor and tag, with what parts them from its content.
fn own_properties(tree: Tree<'_>, id: NodeId, line_break: &str) -> String {
    let properties =
        tree.property_spans(id).into_iter().filter(|span| !span.is_empty()).map(|span| &tree.text[span]);
    let properties = properties.collect::<Vec<_>>().join(" ");
    let is_block = tree.is_block_collection(id);
    if properties.is_empty() { properties } else { properties + if is_block { line_break } else { " " } }
}

/// The lines of a node, moved to the left margin. A block collection has its last line's comment.
/// `None` if the text may mean something else there, which the writer sees to.
fn own_text(tree: Tree<'_>, id: NodeId, line_break: &str) -> Option<String> {
    let (text, span, token) = (tree.text, tree.span(id), tree.token(id));
    let is_one_line_scalar = !token.kind().is_collection() && !token.has(Flags::ENCODED);
    if is_one_line_scalar || token.has(Flags::BRACELESS) || tree.unterminated_scalar(id).is_some() {
        return None;
    }
    let is_block = tree.is_block_collection(id);
    let written =
        text[span.start..if is_block { text.line_end(span.end) } else { span.end }].replace("\r\n", "\n");
    let lines: Vec<&str> = written.split(['\n', '\r']).collect();
    let spaces = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let margin = if is_block {
        text.column(span.start)
    } else if token.kind().is_block_scalar() {
        let stated =
            written.bytes().take(3).find(u8::is_ascii_digit).map_or(2, |digit| usize::from(digit - b'0'));
        (token.event.indent as usize).saturating_sub(stated)
    } else {
        let least = lines[1..]
            .iter()
            .filter(|line| !line.trim_ascii().is_empty())
            .map(|line| spaces(line))
            .min()
            .unwrap_or(0);
        if token.kind().is_collection() { least } else { least.saturating_sub(2) }
    };

    let mut own = String::new();
    for line in lines.iter().map(|line| &line[spaces(line).min(margin)..]) {
        if starts_with_marker_or_bom(line) {
            return None;
        }
        own = own + line + line_break;
    }
    Some(own)
}
