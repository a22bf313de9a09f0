//! Printing one result: as JSON, as a scalar's text on a line, or as a YAML document.

use std::rc::Rc;

use super::options::{OutputFormat, OutputOptions};
use crate::cli::options::When;
use crate::cli::palette;
use crate::cli::revisions::YamlOutput;
use crate::cli::settings::Settings;
use crate::diff::Revised;
use crate::document::{Loader, ROOT};
use crate::edit::Context;
use crate::emit::{Previous, Printer};
use crate::error::{Error, Result};
use crate::jq::{JsonStyle, Source, Value, View, write_json};
use crate::parse::{Kind, Syntax};

/// The document that a result came from.
#[derive(Clone)]
pub struct Home {
    pub source: Rc<Source>,
    pub context: Context,
    pub is_json: bool,
    /// Whether the program's input is this document, so that an error can point at it.
    pub is_input: bool,
}

impl Home {
    pub fn take(loader: &mut Loader<'_>, context: Context) -> Result<Self> {
        let (tree, may_be_json) = (loader.tree(), context.options.dialect.syntax != Syntax::Yaml);
        let is_json =
            tree.header().is_json || (may_be_json && tree.suits_json() && !tree.has_written_comments());
        Ok(Self { source: Source::take(loader, context.alias_limit)?, context, is_json, is_input: true })
    }

    pub fn locate(&self, error: Error) -> Error {
        if self.is_input {
            self.source.locate(error.or_at(self.source.tree().offset(ROOT)))
        } else {
            error.without_place()
        }
    }
}

pub struct Format {
    /// `None` means that of the input.
    format: Option<OutputFormat>,
    json: JsonStyle,
    indent: Option<usize>,
    is_pretty: bool,
    is_raw: bool,
    ends_lines: bool,
    pub sorts_keys: bool,
}

impl Format {
    pub fn new(settings: &Settings, options: &OutputOptions, is_shown: bool) -> Self {
        let implied = [
            (options.pretty_print, OutputFormat::Yaml),
            (options.compact_output || options.tab, OutputFormat::Json),
        ];
        let format = options
            .output_format
            .or(implied.into_iter().find_map(|(is_given, format)| is_given.then_some(format)));
        let when = match (options.monochrome_output, options.color_output) {
            (true, _) => When::Off,
            (_, true) => When::On,
            _ => settings.writing.color,
        };
        let indent = match (options.compact_output, options.tab) {
            (true, _) => String::new(),
            (_, true) => "\t".to_owned(),
            _ => " ".repeat(options.indent.unwrap_or(2).into()),
        };
        Self {
            format,
            json: JsonStyle { indent, is_coloured: is_shown && palette::is_wanted(when, std::io::stdout()) },
            indent: options.indent.map(|spaces| usize::from(spaces).max(1)),
            is_pretty: options.pretty_print,
            is_raw: options.raw_output || options.join_output,
            ends_lines: !options.join_output,
            sorts_keys: options.sort_keys,
        }
    }

    pub fn print(
        &self,
        printer: &mut Printer<'_, '_>,
        mut result: Value,
        home: &Home,
        warnings: &mut Vec<Error>,
    ) -> Result<()> {
        if self.sorts_keys {
            result.sort_keys();
        }
        let is_json = self.format.map_or(home.is_json, |format| format == OutputFormat::Json);
        if !is_json && result.is_collection() {
            return self.print_yaml(printer, &result, home, warnings);
        }
        if printer.previous == Previous::Yaml {
            printer.out.write(if std::mem::take(&mut printer.is_mid_line) {
                b"\n---\n"
            } else {
                b"---\n"
            })?;
        }
        printer.previous = Previous::Json;
        match (&result, result.view()) {
            (_, View::String(text)) if self.is_raw || !is_json => printer.out.write(text.as_bytes())?,
            _ if is_json => write_json(&mut printer.out, &result, &self.json)?,
            (Value::Node(node), _) if node.data().kind() == Kind::Plain && !node.data().text().is_empty() => {
                printer.out.write(node.data().text().as_bytes())?
            }
            (_, View::Number(_)) => {
                if let Revised::Number(digits) = result.to_revised().unspelt() {
                    printer.out.write(digits.as_bytes())?;
                }
            }
            _ => write_json(&mut printer.out, &result, &JsonStyle::default())?,
        }
        printer.out.write(if self.ends_lines { b"\n" } else { b"" })
    }

    fn print_yaml(
        &self,
        printer: &mut Printer<'_, '_>,
        result: &Value,
        home: &Home,
        warnings: &mut Vec<Error>,
    ) -> Result<()> {
        // A document from `input`, `load` or --slurp is a home of its own.
        let whole = result.node().filter(|node| node.place().id == ROOT && !node.source.is_string());
        let source = whole.map_or(&home.source, |node| &node.source);
        let output = YamlOutput {
            context: home.context,
            indent: self.indent,
            is_pretty: self.is_pretty || (home.is_json && Rc::ptr_eq(source, &home.source)),
            is_coloured: self.json.is_coloured,
            follows_another: source.origin.offset > 0,
        };
        let mut own = Vec::new();
        let outcome = output.print(printer, &result.to_revised(), source.tree(), &mut own);
        warnings.extend(own.into_iter().map(|warning| source.locate(warning)));
        outcome.map_err(|error| source.locate(error))
    }
}
