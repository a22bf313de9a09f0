//! From one result to its text in the output format, with the `---` that parts it from the one before.

use std::borrow::Cow;

use super::options::DataFormat;
use super::request::Request;
use crate::cli::files::other_formats::with_path;
use crate::cli::report::palette;
use crate::cli::run::revisions::write_lines;
use crate::document::ROOT;
use crate::emit::{Output, Previous, Printer, highlighted};
use crate::formats::{Format, edit_toml};
use crate::syntax::{Header, Syntax};
use crate::text::{BOM, Error, Lines, Result, line_break_of};
use crate::yq::{
    NodeJsonWriter, Provenance, Shape, YqDocument, YqNode, reindented, rendered, revised, with_tree,
};

/// Why a result of YAML needs a `---` before it.
#[derive(Clone, Copy)]
pub struct Separation {
    pub starts_document: bool,
    /// yq would run the two together, and make one mapping of them.
    pub follows_collection: bool,
}

impl Request<'_> {
    pub fn print(
        &self,
        printer: &mut Printer<'_, '_>,
        node: &YqNode,
        position: Separation,
        warnings: &mut Vec<Error>,
    ) -> Result<()> {
        let is_highlighted =
            self.is_coloured && !matches!(self.output, DataFormat::Other(_)) && !self.unwraps(node);
        if !is_highlighted && !self.layout.nul_output {
            return self.write(printer, node, position, warnings);
        }
        let out = std::mem::take(&mut printer.out);
        let outcome = self.write(printer, node, position, warnings);
        let mut text = std::mem::replace(&mut printer.out, out).into_string();
        outcome?;
        if self.layout.nul_output {
            if text.contains('\0') {
                return Err(Error::new("--nul-output cannot print a string that holds a NUL"));
            }
            text.truncate(text.strip_suffix('\n').unwrap_or(&text).len());
        }
        let text = if is_highlighted { highlighted(&text, &palette::output()) } else { text };
        printer.out.write((text + if self.layout.nul_output { "\0" } else { "" }).as_bytes())
    }

    fn unwraps(&self, node: &YqNode) -> bool {
        node.shape() == Shape::Scalar && self.layout.unwrap_scalar.unwrap_or(self.output != DataFormat::Json)
    }

    fn write(
        &self,
        printer: &mut Printer<'_, '_>,
        node: &YqNode,
        position: Separation,
        warnings: &mut Vec<Error>,
    ) -> Result<()> {
        match self.output {
            DataFormat::Other(format) => {
                printer.out.write(self.in_format(format, node, warnings)?.as_bytes())
            }
            DataFormat::Json => self.json(printer, node, warnings),
            _ => self.yaml(printer, node, position, warnings),
        }
    }

    /// A TOML file that stays TOML keeps its text.
    fn in_format(&self, format: Format, node: &YqNode, warnings: &mut Vec<Error>) -> Result<String> {
        let is_toml = |document: &YqDocument| {
            self.sources.get(document.file_index).map(|source| self.format_of(source))
                == Some(DataFormat::Other(Format::Toml))
        };
        let document = node
            .revised_document()
            .filter(|document| format == Format::Toml && node.shape() == Shape::Mapping && is_toml(document));
        with_tree(node, &self.yq, |tree, id| {
            warnings.extend(format.omission(tree, id).map(|warning| warning.detached()));
            let text = match document
                .as_ref()
                .and_then(|document| Some((&document.file.name, document.file.original()?)))
            {
                // As from yq, no blank line ends what is printed.
                Some((name, old)) if !self.is_in_place => {
                    edit_toml(name, &(old.trim_end().to_owned() + line_break_of(old).unwrap_or("\n")), tree)
                }
                Some((name, old)) => edit_toml(name, old, tree),
                None => format.write(tree, id, &self.yq.formats),
            };
            text.map_err(|error| with_path(error, tree))
        })
    }

    fn json(&self, printer: &mut Printer<'_, '_>, node: &YqNode, warnings: &mut Vec<Error>) -> Result<()> {
        if self.unwraps(node) {
            return node.with_text(|text| line(&mut printer.out, text));
        }
        if let Some(document) =
            node.revised_document().filter(|document| self.is_in_place && document.tree().header().is_json)
        {
            let (tree, keeps_layout) =
                (document.tree(), self.layout.indent.is_none() && !self.layout.pretty_print);
            if keeps_layout {
                let syntax = self
                    .sources
                    .get(document.file_index)
                    .map_or(Syntax::Json, |source| self.syntax_of(source));
                return write_lines(
                    printer,
                    revised(node, &document, syntax, &self.yq)?.pieces(tree.text, 0..tree.text.len()),
                );
            } else if tree.has_written_comments() {
                return Err(Error::new(
                    "-I and -P would drop this file's comments; without them its layout stays",
                ));
            }
        }
        end_line(printer)?;
        let mut writer = NodeJsonWriter::new(&mut printer.out, self.yq.formats.indent);
        writer.node(node)?;
        warnings.extend(
            writer.dropped_tag.filter(|_| warnings.is_empty()).map(|warning| warning.with_code(None)),
        );
        printer.out.write(b"\n")
    }

    fn yaml(
        &self,
        printer: &mut Printer<'_, '_>,
        node: &YqNode,
        position: Separation,
        warnings: &mut Vec<Error>,
    ) -> Result<()> {
        if self.layout.pretty_print {
            node.prettify();
        }
        let is_parted = !self.layout.no_doc
            && (position.starts_document
                || (position.follows_collection && node.is_written_collection() && !self.layout.nul_output));
        let keeps_text = |document: &YqDocument| {
            let is_left_empty = node.untouched().is_some()
                && (node.with_text(str::is_empty) || document.provenance == Provenance::Blank);
            // As bare text, a file's one scalar would lose its comments and its quotes.
            let edits_scalar = self.is_in_place && document.tree().kind(ROOT).is_scalar();
            !document.tree().header().is_json && (edits_scalar || !self.unwraps(node) || is_left_empty)
        };
        if let Some(document) = node.revised_document().filter(|document| keeps_text(document)) {
            return self.revision(printer, node, &document, is_parted);
        }
        self.part(printer, &Header::default(), is_parted)?;
        if let Some(name) = node.alias_name() {
            warnings
                .push(Error::new(format!("the result is the alias `*{name}`; `explode(.)` gives its value")));
            return line(&mut printer.out, &format!("*{name}"));
        }
        if self.unwraps(node) {
            return node.with_text(|text| line(&mut printer.out, text));
        }
        printer.out.write(self.indented(rendered(node, &self.yq)?).as_bytes())
    }

    fn indented(&self, text: String) -> String {
        if self.reindents() {
            reindented(text, self.yq.formats.indent, self.layout.yaml_compact_seq_indent)
        } else {
            text
        }
    }

    fn reindents(&self) -> bool {
        self.layout.indent.is_some() || self.layout.yaml_compact_seq_indent
    }

    /// Writes what must precede a document that starts with `header`.
    fn part(&self, printer: &mut Printer<'_, '_>, header: &Header, is_parted: bool) -> Result<()> {
        // Without a marker, the output so far is as good as none.
        printer.previous = match printer.previous {
            _ if !is_parted => Previous::Nothing,
            Previous::Ended => Previous::Ended,
            _ => Previous::Yaml,
        };
        let separator = printer.separator(header);
        printer.is_mid_line = false;
        printer.out.write(separator.as_bytes())
    }

    /// Writes a document's own text, with the edits that make it hold `node`.
    fn revision(
        &self,
        printer: &mut Printer<'_, '_>,
        node: &YqNode,
        document: &YqDocument,
        is_parted: bool,
    ) -> Result<()> {
        let (tree, mut edits) = (document.tree(), revised(node, document, Syntax::Yaml, &self.yq)?);
        let comments = (document.provenance == Provenance::Blank && node.is_null())
            .then(|| without_null(&std::mem::take(&mut edits).applied(tree.text)));
        let text = match comments.as_deref() {
            Some("") if !self.is_in_place => "\n",
            comments => comments.unwrap_or(tree.text),
        };
        let reindented = self.reindents().then(|| self.indented(edits.applied(text)));
        let mut pieces: Vec<&str> = reindented
            .as_deref()
            .map_or_else(|| edits.pieces(text, 0..text.len()).collect(), |text| vec![text]);
        let lead: String = document
            .lead
            .split_inclusive('\n')
            .filter(|line| !self.layout.no_doc || line.trim_end() != "---")
            .collect();
        pieces.retain(|piece| !piece.is_empty());

        let first = pieces.first().copied().unwrap_or_default().trim_start_matches(BOM);
        let unmarked =
            without_marker(first).filter(|_| self.layout.no_doc || (!is_parted && document.index > 0));
        let mut header = tree.header().clone();
        // A new comment for the document takes the place of its marker.
        header.has_start_marker &=
            edits.is_empty() || edits.reach().start > header.start_marker_offset || header.has_directives();
        self.part(printer, &header, is_parted)?;
        write_lines(
            printer,
            [lead.trim_start_matches(BOM), unmarked.as_deref().unwrap_or(first)]
                .into_iter()
                .chain(pieces.into_iter().skip(1)),
        )?;
        printer.previous = if tree.table.has_end_marker { Previous::Ended } else { Previous::Yaml };
        // A line break after a block scalar that lacks one would become part of it.
        if self.is_in_place || tree.unterminated_scalar(ROOT).is_some() { Ok(()) } else { end_line(printer) }
    }
}

fn line(out: &mut Output<'_>, text: &str) -> Result<()> {
    out.push(text.as_bytes());
    out.write(b"\n")
}

fn end_line(printer: &mut Printer<'_, '_>) -> Result<()> {
    printer.out.write(if std::mem::take(&mut printer.is_mid_line) { b"\n" } else { b"" })
}

/// Takes out the `null` that stands in for the document of a file that has only comments.
fn without_null(text: &str) -> String {
    match text.match_indices("null").find(|&(at, _)| text.starts_line(at)) {
        Some((at, null)) => [&text[..at], text[at + null.len()..].trim_start()].concat(),
        None => text.to_owned(),
    }
}

/// `None` unless a `---` has a line to itself, with only comments before it.
fn without_marker(text: &str) -> Option<Cow<'_, str>> {
    let lines = text.split_inclusive('\n');
    let start: usize =
        lines.take_while(|line| matches!(line.trim_ascii().as_bytes(), [] | [b'#', ..])).map(str::len).sum();
    let marker = text[start..]
        .split_inclusive('\n')
        .next()
        .filter(|line| line.trim_ascii_end() == "---" && line.ends_with('\n'))?;
    let rest = &text[start + marker.len()..];
    Some(if start == 0 { rest.into() } else { [&text[..start], rest].concat().into() })
}
