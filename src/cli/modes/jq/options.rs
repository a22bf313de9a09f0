//! The options of `fy-jq`, and the program that they and its first operand make.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Args, ValueEnum, ValueHint, value_parser};

use crate::cli::files::source::Source;
use crate::cli::options::{Arguments, FileOptions, Group, JsonInput};
use crate::cli::report::Usage;
use crate::cli::run::settings::Settings;
use crate::jq::{Invocation, Library, Program, Variable};
use crate::text::Error;

pub const INPUT: Group = Group {
    heading: "Running",
    add: |command| {
        InputOptions::augment_args(command)
            .mut_arg("operands", |operands| operands.allow_negative_numbers(true))
    },
};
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
    /// Read each document as its events, [PATH, LEAF] and [PATH]
    #[arg(long)]
    pub stream: bool,
    /// Like --stream, with [MESSAGE, PATH] for an error in JSON
    #[arg(long)]
    pub stream_errors: bool,
    /// Read and write application/json-seq, and pass over a broken text
    #[arg(long)]
    pub seq: bool,
    /// Search DIR for modules, and not ~/.jq
    #[arg(short = 'L', long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    library_path: Vec<PathBuf>,
    /// Take FILTER as the name of a file that holds the program
    #[arg(short, long)]
    from_file: bool,
    /// Exit with 3 if the last result is null, false or missing
    #[arg(short, long)]
    pub exit_status: bool,
    /// Print the version, as in jq
    #[arg(short = 'V')]
    pub jq_version: bool,
    /// Print the system that this was built for
    #[arg(long)]
    pub build_configuration: bool,
}

impl InputOptions {
    pub fn is_streamed(&self) -> bool {
        self.stream || self.stream_errors
    }

    /// The options with which the program does not simply run on each document, or does more.
    pub fn changes_to_the_run(&self) -> [(bool, &'static str); 6] {
        [
            (self.null_input, "-n"),
            (self.slurp, "-s"),
            (self.raw_input, "-R"),
            (self.exit_status, "-e"),
            (self.is_streamed(), "--stream"),
            (self.seq, "--seq"),
        ]
    }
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
    #[arg(long, num_args = 0, default_missing_value = "true")]
    args: Vec<bool>,
    /// Like --args, for operands that are JSON values
    #[arg(long, num_args = 0, default_missing_value = "true")]
    jsonargs: Vec<bool>,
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
    /// Like -r, with a NUL after each result
    #[arg(long)]
    pub raw_output0: bool,
    /// Print JSON, with an escape for each character outside ASCII
    #[arg(short, long)]
    pub ascii_output: bool,
    /// Write each result out at once
    #[arg(long)]
    pub unbuffered: bool,
    /// jq's switch for Windows; line breaks are never translated here
    #[arg(short, long, hide = true)]
    binary: bool,
    /// Sort the keys of each object
    #[arg(short = 'S', long)]
    pub sort_keys: bool,
    /// Give no warning about the tags that JSON output drops
    #[arg(long)]
    pub strip_tags: bool,
    /// Indent by N spaces, or with -1 by tabs
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = value_parser!(i8).range(-1..=7), overrides_with_all = ["compact_output", "tab"])]
    pub indent: Option<i8>,
    /// Print JSON, indented by tabs
    #[arg(long, overrides_with = "compact_output")]
    pub tab: bool,
    /// Colour the output, on a terminal or not
    #[arg(short = 'C', long)]
    pub color_output: bool,
    /// Do not colour the output
    #[arg(short = 'M', long)]
    pub monochrome_output: bool,
}

impl OutputOptions {
    pub fn layout_changes(&self) -> [(bool, &'static str); 6] {
        [
            (self.output_format.is_some(), "-o"),
            (self.pretty_print, "-P"),
            (self.compact_output, "-c"),
            (self.tab, "--tab"),
            (self.ascii_output, "-a"),
            (self.indent.is_some(), "--indent"),
        ]
    }
}

#[derive(Args, Default)]
pub struct WriteOptions {
    /// Write each result to the file that the program NAME gives for it
    #[arg(long, value_name = "NAME")]
    pub split: Option<String>,
    /// Let --split replace files that hold other text
    #[arg(long, requires = "split")]
    pub overwrite: bool,
}

/// Where each use of an option, or each of its values, stood among the arguments.
fn places_of(arguments: &Arguments, option: &str) -> impl Iterator<Item = usize> {
    arguments.matches.indices_of(option).into_iter().flatten()
}

impl VariableOptions {
    /// In the order of the command line. Of two with one name, the first counts.
    fn named(&self, arguments: &Arguments) -> Result<Vec<(String, Variable)>> {
        type Read = fn(&str) -> crate::text::Result<Variable>;
        let kinds: [(&str, &[String], Read); 4] = [
            ("arg", &self.arg, |text| Ok(Variable::Text(text.to_owned()))),
            ("argjson", &self.argjson, |json| Ok(Variable::Json(json.to_owned()))),
            ("slurpfile", &self.slurpfile, |file| {
                Ok(Variable::Documents(file.to_owned(), Source::file(file.into()).read()?))
            }),
            ("rawfile", &self.rawfile, |file| Source::file(file.into()).read_text().map(Variable::Text)),
        ];
        let mut given = Vec::new();
        for (option, words, read) in kinds.into_iter().filter(|(_, words, _)| !words.is_empty()) {
            given.extend(
                places_of(arguments, option)
                    .step_by(2)
                    .zip(words.as_chunks().0)
                    .map(|(place, pair)| (place, pair, read)),
            );
        }
        given.sort_by_key(|(place, ..)| *place);
        let mut named: Vec<(String, Variable)> = Vec::new();
        for (_, [name, word], read) in given {
            if named.iter().all(|(known, _)| known != name) {
                named.push((name.clone(), read(word)?));
            }
        }
        Ok(named)
    }
}

/// Parts the operands after the program into files, and the values that follow `--args` or `--jsonargs`.
fn split_operands<'a>(arguments: &Arguments, operands: &'a [OsString]) -> (&'a [OsString], Vec<Variable>) {
    let value = |(operand, &place): (&OsString, &usize)| {
        let [text, json] =
            ["args", "jsonargs"].map(|option| places_of(arguments, option).filter(|&at| at < place).last());
        let make = if json > text { Variable::Json } else { Variable::Text };
        text.or(json).map(|_| make(operand.to_string_lossy().into_owned()))
    };
    let values: Vec<_> =
        operands.iter().zip(arguments.operand_places.iter().skip(1)).filter_map(value).collect();
    (&operands[..operands.len() - values.len()], values)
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
        None => filter.to_string(),
    };
    let (files, positional) = split_operands(arguments, rest);
    let mut library = Library { has_home_file: true, ..Library::default() };
    if input.from_file {
        library.origin = Path::new(".").join(&*filter).with_file_name("");
    }
    if !input.library_path.is_empty() {
        let absolute = |folder: &PathBuf| folder.canonicalize().unwrap_or_else(|_| folder.clone());
        library.folders =
            input.library_path.iter().map(|folder| absolute(folder).display().to_string()).collect();
    }
    let program = Program::compile(
        &code,
        Invocation {
            named: options.named(arguments)?,
            positional,
            library,
            csv_separator: settings.reading.csv_separator,
        },
        settings.load_options_for(Source::default().syntax(JsonInput::No)),
        settings.trees.alias_limit,
    );
    let names_file = files.is_empty() && Path::new(&code).is_file();
    let advise = |error: Error| {
        if names_file {
            error.with_advice(&format!("the program comes first, as in `fy-jq . {code}`"))
        } else {
            error
        }
    };
    Ok((program.map_err(|error| Usage(advise(error)))?, files))
}
