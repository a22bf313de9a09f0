//! The options of `fy-jq`, and the program that they and its first operand make.

use std::ffi::OsString;

use anyhow::Result;
use clap::{Args, ValueEnum, ValueHint, value_parser};

use crate::cli::files::source::Source;
use crate::cli::options::{Arguments, FileOptions, Group, JsonInput};
use crate::cli::report::Usage;
use crate::cli::settings::Settings;
use crate::error::Error;
use crate::jq::{Program, Variable};

pub const INPUT: Group = Group::of::<InputOptions>("Running");
pub const VARIABLES: Group = Group::of::<VariableOptions>("Variables");
pub const OUTPUT: Group = Group::of::<OutputOptions>("Output");
pub const EDITING: Group = Group {
    heading: "Changing files",
    add: |command| {
        WriteOptions::augment_args(FileOptions::augment_args(command))
            .mut_arg("in_place", |option| option.short('i').help("Write each file's results back to it"))
    },
};

#[derive(Args, Default)]
pub struct InputOptions {
    /// Run the program once, on null; `input` and `inputs` read the files
    #[arg(short, long)]
    pub null_input: bool,
    /// Run it once, on an array of all documents
    #[arg(short, long)]
    pub slurp: bool,
    /// Read each line as a string, or with -s all of the input
    #[arg(short = 'R', long)]
    pub raw_input: bool,
    /// Take FILTER as the name of a file that holds the program
    #[arg(short, long)]
    from_file: bool,
    /// Exit with 3 if the last result is null, false or missing
    #[arg(short, long)]
    pub exit_status: bool,
}

#[derive(Args, Default)]
struct VariableOptions {
    /// Set $NAME to a string
    #[arg(long, num_args = 2, value_names = ["NAME", "TEXT"], allow_hyphen_values = true)]
    arg: Vec<String>,
    /// Set $NAME to a JSON value
    #[arg(long, num_args = 2, value_names = ["NAME", "JSON"], allow_hyphen_values = true)]
    argjson: Vec<String>,
    /// Set $NAME to an array of a file's documents
    #[arg(long, num_args = 2, value_names = ["NAME", "FILE"], value_hint = ValueHint::FilePath)]
    slurpfile: Vec<String>,
    /// Set $NAME to a file's text
    #[arg(long, num_args = 2, value_names = ["NAME", "FILE"], value_hint = ValueHint::FilePath)]
    rawfile: Vec<String>,
    /// Put the operands that follow into $ARGS.positional, rather than read them as files
    #[arg(long)]
    args: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum OutputFormat {
    #[value(alias = "y")]
    Yaml,
    #[value(alias = "j")]
    Json,
}

#[derive(Args, Default)]
pub struct OutputOptions {
    /// The format of the results [default: that of the input]
    #[arg(short, long, value_name = "FORMAT")]
    pub output_format: Option<OutputFormat>,
    /// Print YAML in block style, without needless quotes
    #[arg(short = 'P', long, alias = "prettyPrint")]
    pub pretty_print: bool,
    /// Print JSON, a result a line
    #[arg(short, long)]
    pub compact_output: bool,
    /// Print a string without quotes, in JSON too
    #[arg(short, long)]
    pub raw_output: bool,
    /// Like -r, with no line break after a result
    #[arg(short, long)]
    pub join_output: bool,
    /// Sort the keys of each object
    #[arg(short = 'S', long)]
    pub sort_keys: bool,
    /// Indent by N spaces
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(..=7))]
    pub indent: Option<u8>,
    /// Print JSON, indented by tabs
    #[arg(long)]
    pub tab: bool,
    /// Colour the output, on a terminal or not
    #[arg(short = 'C', long)]
    pub color_output: bool,
    /// Do not colour the output
    #[arg(short = 'M', long)]
    pub monochrome_output: bool,
}

impl OutputOptions {
    pub fn layout_changes(&self) -> [(bool, &'static str); 5] {
        [
            (self.output_format.is_some(), "-o"),
            (self.pretty_print, "-P"),
            (self.compact_output, "-c"),
            (self.tab, "--tab"),
            (self.indent.is_some(), "--indent"),
        ]
    }
}

#[derive(Args, Default)]
pub struct WriteOptions {
    /// Write each result to the file that the program NAME gives for it
    #[arg(long, value_name = "NAME")]
    pub split: Option<String>,
}

/// Compiles `code`, or else the program of the first operand. Returns it with the operands that are files.
pub fn compile<'a>(
    settings: &Settings,
    arguments: &'a Arguments,
    code: Option<&str>,
) -> Result<(Program, &'a [OsString])> {
    let (input, options): (InputOptions, VariableOptions) = (arguments.get()?, arguments.get()?);
    let (filter, rest) = arguments
        .operands
        .split_first()
        .map_or((".".into(), &[][..]), |(filter, rest)| (filter.to_string_lossy(), rest));
    let code = match code {
        Some(code) => code.to_owned(),
        None if input.from_file => Source::file(filter.as_ref().into()).read_text()?,
        None => filter.into_owned(),
    };
    let first_positional =
        if options.args { arguments.operands_before("args").saturating_sub(1) } else { rest.len() };
    let (files, positional) = rest.split_at(first_positional);
    let positional = positional.iter().map(|text| text.to_string_lossy().into_owned()).collect();

    let mut variables = Vec::new();
    variables.extend(
        options.arg.as_chunks().0.iter().map(|[name, text]| (name.clone(), Variable::Text(text.clone()))),
    );
    variables.extend(
        options.argjson.as_chunks().0.iter().map(|[name, json]| (name.clone(), Variable::Json(json.clone()))),
    );
    for [name, file] in options.slurpfile.as_chunks().0 {
        variables.push((name.clone(), Variable::Documents(file.clone(), Source::file(file.into()).read()?)));
    }
    for [name, file] in options.rawfile.as_chunks().0 {
        variables.push((name.clone(), Variable::Text(Source::file(file.into()).read_text()?)));
    }
    let code = if code.trim().is_empty() { "." } else { &code };
    let program = Program::compile(
        code,
        variables,
        positional,
        settings.load_options_for(Source::default().syntax(JsonInput::No)),
        settings.trees.alias_limit,
    );
    let names_file = files.is_empty() && std::path::Path::new(code).is_file();
    let advise = |error: Error| {
        if names_file {
            error.with_advice(&format!("the program comes first, as in `fy-jq . {code}`"))
        } else {
            error
        }
    };
    Ok((program.map_err(|error| Usage(advise(error)))?, files))
}
