//! From one result to its output: JSON, a scalar's text on a line, or a YAML document.

use std::rc::Rc;

use super::options::{OutputFormat, OutputOptions};
use crate::change::{ChangedContent, Context};
use crate::cli::options::When;
use crate::cli::report::palette;
use crate::cli::run::revisions::YamlOutput;
use crate::cli::run::settings::Settings;
use crate::document::{Data, Loader, ROOT, dropped_tag_diagnostic, template_diagnostic};
use crate::emit::{Previous, Printer, lost_tag};
use crate::jq::{Colours, InputDocument, JqValue, JsonStyle, RECORD_SEPARATOR, ValueView, write_json};
use crate::syntax::{Kind, Syntax};
use crate::text::{Error, Result};

/// The document that a result came from.
#[derive(Clone)]
pub struct ResultOrigin {
    pub source: Rc<InputDocument>,
    pub context: Context,
    pub is_json: bool,
    /// Whether the program's input is this document, so that an error can point at it.
    pub is_input: bool,
}

impl ResultOrigin {
    pub fn take(loader: &mut Loader<'_>, context: Context, format: &ResultFormat) -> Result<Self> {
        let (tree, may_be_json) = (loader.tree(), context.options.dialect.syntax != Syntax::Yaml);
        let is_json =
            tree.header().is_json || (may_be_json && tree.suits_json() && !tree.has_written_comments());
        let source = InputDocument::take(loader, context.alias_limit)?;
        if !format.is_in_place && format.is_json(is_json) {
            source.stop_tracing();
        }
        Ok(Self { source, context, is_json, is_input: true })
    }

    pub fn locate(&self, error: Error) -> Error {
        if self.is_input {
            self.source.locate(error.or_at(self.source.tree().offset(ROOT)))
        } else {
            error.without_place()
        }
    }
}

pub struct ResultFormat {
    /// `None` means that of the input.
    format: Option<OutputFormat>,
    json: JsonStyle,
    indent: Option<usize>,
    is_pretty: bool,
    is_raw: bool,
    /// What follows each result that is not a YAML document.
    terminator: &'static [u8],
    has_records: bool,
    is_unbuffered: bool,
    pub sorts_keys: bool,
    strips_tags: bool,
    is_in_place: bool,
}

impl ResultFormat {
    pub fn new(settings: &Settings, options: &OutputOptions, has_records: bool, is_shown: bool) -> Self {
        let has_tabs = options.tab || options.indent == Some(-1);
        let implied = [
            (options.pretty_print, OutputFormat::Yaml),
            (options.compact_output || has_tabs || options.ascii_output || has_records, OutputFormat::Json),
        ];
        let format = options
            .output_format
            .or(implied.into_iter().find_map(|(is_given, format)| is_given.then_some(format)));
        let when = match (options.monochrome_output, options.color_output) {
            (true, _) => When::Off,
            (_, true) => When::On,
            _ => settings.writing.color,
        };
        let spaces = options.indent.and_then(|spaces| usize::try_from(spaces).ok());
        let indent = if has_tabs { "\t".to_owned() } else { " ".repeat(spaces.unwrap_or(2)) };
        let is_coloured = is_shown && palette::is_wanted(when, std::io::stdout());
        Self {
            format,
            json: JsonStyle {
                indent: Some(indent).filter(|_| !options.compact_output),
                colours: is_coloured.then(|| Colours::new(&std::env::var("JQ_COLORS").unwrap_or_default())),
                is_ascii: options.ascii_output,
            },
            indent: spaces.map(|spaces| spaces.max(1)),
            is_pretty: options.pretty_print,
            is_raw: options.raw_output || options.join_output || options.raw_output0,
            terminator: match (options.raw_output0, options.join_output) {
                (true, _) => b"\0",
                (_, true) => b"",
                _ => b"\n",
            },
            has_records,
            is_unbuffered: options.unbuffered,
            sorts_keys: options.sort_keys,
            strips_tags: options.strip_tags,
            is_in_place: settings.files.in_place || settings.files.check,
        }
    }

    fn is_json(&self, is_input_json: bool) -> bool {
        self.format.map_or(is_input_json, |format| format == OutputFormat::Json)
    }

    /// Refuses a template in a result that is to be JSON, and warns of the first tag that it drops.
    fn check_suits_json(&self, result: &JqValue, warnings: &mut Vec<Error>) -> Result<()> {
        let template = result.find_node(&|node, is_whole| {
            let Data { tree, id } = node.data();
            let template = tree.find_through_aliases(&[id], |id| tree.find_template(id));
            Some(
                node.document
                    .locate(template_diagnostic(tree.offset(template.filter(|&at| is_whole || at == id)?))),
            )
        });
        template.map_or(Ok(()), Err)?;
        let lost = result.find_node(&|node, is_whole| {
            let data @ Data { tree, id } = node.data();
            let lost = if is_whole {
                lost_tag(tree, &[id])
            } else {
                data.custom_tag()
                    .and(tree.props(id).tag)
                    .map(|tag| dropped_tag_diagnostic(tree.offset(id), tag))
            };
            Some(node.document.locate(lost?))
        });
        // A document with many results gets one warning.
        warnings.extend(lost.filter(|_| !self.strips_tags && warnings.is_empty()));
        Ok(())
    }

    pub fn print(
        &self,
        printer: &mut Printer<'_, '_>,
        mut result: JqValue,
        home: &ResultOrigin,
        warnings: &mut Vec<Error>,
    ) -> Result<()> {
        if self.sorts_keys {
            result.sort_keys();
        }
        let is_json = self.is_json(home.is_json);
        if is_json && !home.is_json && !(self.is_raw && result.as_str().is_some()) {
            self.check_suits_json(&result, warnings)?;
        }
        if !is_json && result.is_collection() {
            self.print_yaml(printer, &result, home, warnings)?;
            if self.terminator == b"\0" {
                printer.out.write(self.terminator)?;
                printer.previous = Previous::Json;
            }
        } else {
            self.print_line(printer, &result, is_json)?;
        }
        if self.is_unbuffered { printer.out.flush() } else { Ok(()) }
    }

    /// Prints JSON, or the text of a scalar.
    fn print_line(&self, printer: &mut Printer<'_, '_>, result: &JqValue, is_json: bool) -> Result<()> {
        if printer.previous == Previous::Yaml {
            printer.out.write(if std::mem::take(&mut printer.is_mid_line) {
                b"\n---\n"
            } else {
                b"---\n"
            })?;
        }
        printer.previous = Previous::Json;
        match (result.untraced(), result.view()) {
            (_, ValueView::String(_)) if self.is_raw && self.json.is_ascii => {
                write_json(&mut printer.out, result, &JsonStyle { is_ascii: true, ..JsonStyle::default() })?
            }
            (_, ValueView::String(text)) if self.terminator == b"\0" && text.contains('\0') => {
                return Err(Error::new("--raw-output0 cannot print a string that holds a NUL"));
            }
            (_, ValueView::String(text)) if self.is_raw || !is_json => printer.out.write(text.as_bytes())?,
            _ if is_json => {
                if self.has_records {
                    printer.out.write(&[RECORD_SEPARATOR])?;
                }
                write_json(&mut printer.out, result, &self.json)?
            }
            (JqValue::Node(node), _)
                if node.data().kind() == Kind::Plain && !node.data().text().is_empty() =>
            {
                printer.out.write(node.data().text().as_bytes())?
            }
            (_, ValueView::Number(_)) => {
                let content = match result.untraced().to_changed().content {
                    ChangedContent::Node(node) => ChangedContent::of_scalar(node.data()),
                    content => content,
                };
                if let ChangedContent::Plain(digits) = content {
                    printer.out.write(digits.as_bytes())?;
                }
            }
            _ => write_json(&mut printer.out, result, &JsonStyle::default())?,
        }
        printer.out.write(self.terminator)
    }

    fn print_yaml(
        &self,
        printer: &mut Printer<'_, '_>,
        result: &JqValue,
        home: &ResultOrigin,
        warnings: &mut Vec<Error>,
    ) -> Result<()> {
        // A document from `input`, `load` or --slurp is printed from its own text.
        let whole = result.node().filter(|node| node.node_ref().id == ROOT && !node.document.is_string());
        let source = whole.map_or(&home.source, |node| &node.document);
        let output = YamlOutput {
            context: home.context,
            indent: self.indent,
            is_pretty: self.is_pretty || (home.is_json && Rc::ptr_eq(source, &home.source)),
            is_coloured: self.json.colours.is_some(),
            follows_another: source.file.origin.offset > 0,
        };
        let mut own = Vec::new();
        let outcome = output.print(printer, &result.to_changed(), source.tree(), &mut own);
        warnings.extend(own.into_iter().map(|warning| source.locate(warning)));
        outcome.map_err(|error| source.locate(error))
    }
}
