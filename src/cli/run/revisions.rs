//! Printing a program's results as YAML. A result that is a document with changes is that document's
//! text with edits; any other is rendered, with the text of its parts.

use crate::change::{ChangeKind, Changed, Context, Rewritten, apply, render};
use crate::cli::report::palette;
use crate::document::{LoadOptions, OwnedTree, ROOT, Tree, Walk, WalkOptions};
use crate::emit::{DocumentOpening, Mode, Output, Previous, Printer, Style, Subtree};
use crate::syntax::{Header, Syntax};
use crate::text::{BOM, Error, Result};

/// How collections are printed.
#[derive(Clone, Copy)]
pub struct YamlOutput {
    pub context: Context,
    /// The indentation of values that the program builds. Without it, the document's own indentation is followed.
    pub indent: Option<usize>,
    /// All is reformatted in block style, without needless quotes.
    pub is_pretty: bool,
    pub is_coloured: bool,
    /// The document's `---` only parts it from the one before, and is not needed at the start of the output.
    pub follows_another: bool,
}

impl YamlOutput {
    /// `tree` is the document that the program ran on.
    pub fn print<'a>(
        &self,
        printer: &mut Printer<'_, '_>,
        value: &Changed<'a>,
        tree: Tree<'a>,
        warnings: &mut Vec<Error>,
    ) -> Result<()> {
        if (self.is_pretty && tree.is_json()) || !value.is_revision_of(tree) {
            let text = render(
                value,
                value.origin.map_or(tree, |origin| origin.tree),
                self.indent,
                self.context.alias_limit,
            )?;
            self.write(printer, &Header::default(), [&*text].into_iter())?;
            printer.previous = Previous::Yaml;
            return Ok(());
        }
        let mut context = self.context;
        context.options.dialect.syntax = Syntax::Yaml;
        let Rewritten { edits, warning, .. } = apply(tree, value, ChangeKind::Update, context)?;
        warnings.extend(warning);
        let is_marker_spare = self.follows_another && printer.previous == Previous::Nothing;
        let mut pieces = edits.pieces(tree.text, 0..tree.text.len());
        let start = pieces.next().unwrap_or_default().trim_start_matches(BOM);
        let unmarked = ["---\n", "---\r\n"]
            .iter()
            .find_map(|marker| start.strip_prefix(marker))
            .filter(|_| is_marker_spare);
        self.write(printer, tree.header(), [unmarked.unwrap_or(start)].into_iter().chain(pieces))?;
        printer.previous = if tree.table.has_end_marker { Previous::Ended } else { Previous::Yaml };
        Ok(())
    }

    fn write<'t>(
        &self,
        printer: &mut Printer<'_, '_>,
        header: &Header,
        pieces: impl Iterator<Item = &'t str>,
    ) -> Result<()> {
        let separator = printer.separator(header);
        printer.out.write(separator.as_bytes())?;
        if !self.is_pretty && !self.is_coloured {
            return write_lines(printer, pieces);
        }
        let mut text: String = pieces.collect();
        let options = LoadOptions { keeps_comments: self.is_pretty, ..self.context.options };
        if self.is_pretty {
            text = self.prettified(text, header, options)?;
        }
        if self.is_coloured {
            text = crate::emit::highlighted(&text, &palette::output());
        }
        write_lines(printer, [&*text].into_iter())
    }

    fn prettified(&self, text: String, header: &Header, mut options: LoadOptions) -> Result<String> {
        options.dialect.syntax = Syntax::Yaml;
        let document = OwnedTree::parse_under(header, text, options)?.unwrap_or_default();
        let style = Style {
            mode: Mode::Dejson,
            indent: self.indent.unwrap_or(2).max(1),
            width: Style::UNLIMITED_WIDTH,
            writes_comments: true,
            ..Style::default()
        };
        let style = Style { item_indent: 2, ..style.completed(true) };
        let (mut printer, tree) = (Printer::new(Output::default(), &style), document.tree());
        printer.carried = header.carried_on().filter(|_| header.is_inherited);
        let opening = DocumentOpening { comments: tree.prologue(), ..DocumentOpening::of(tree.header()) };
        printer.document(opening, Subtree(&Walk::new(tree, WalkOptions::default()), ROOT))?;
        Ok(printer.out.into_string())
    }
}

/// Leaves a text that lacks its last line break as it is, unless more follows.
pub fn write_lines<'t>(printer: &mut Printer<'_, '_>, pieces: impl Iterator<Item = &'t str>) -> Result<()> {
    for piece in pieces.filter(|piece| !piece.is_empty()) {
        printer.out.write(piece.as_bytes())?;
        printer.is_mid_line = !piece.ends_with(['\n', '\r']);
    }
    Ok(())
}
