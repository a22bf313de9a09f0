//! `fy-jq` runs a jq program on each document, and prints its results or writes them back.

mod in_place;
mod inputs;
mod options;
mod printing;
mod reading;

use std::cell::RefCell;
use std::env::consts::{ARCH, OS};

use anyhow::Result;
use inputs::{Inputs, OneDocument};
use options::{EDITING, INPUT, InputOptions, OUTPUT, OutputOptions, VARIABLES, WriteOptions, compile};
use printing::{ResultFormat, ResultOrigin};

use super::{CommandLine, Section, ToolMode};
use crate::cli::files::source::Source;
use crate::cli::files::split::SplitFiles;
use crate::cli::options::{Arguments, FOLDERS, LABELS, READING};
use crate::cli::report::Status;
use crate::cli::run::each_file::each_file;
use crate::cli::run::labels::labelled;
use crate::cli::run::session::Session;
use crate::cli::run::settings::refuse;
use crate::emit::Printer;
use crate::jq::{self, JqValue, Program, ProgramEnd};
use crate::runtime::stack::with_room;
use crate::text::{Error, diagnostic};

pub const MODE: ToolMode = ToolMode {
    flag: "jq",
    has_name: true,
    about: "Run a jq program; an update changes only the bytes that it must",
    operands: "FILTER [FILE|FOLDER]...",
    command_line: CommandLine::Own,
    options: &[INPUT, VARIABLES, OUTPUT, EDITING, FOLDERS, LABELS, READING],
    examples: &[
        ("Change a value, and keep the comments", "fy-jq -i '.image.tag = \"2.0\"' values.yaml"),
        ("Take values for a script", "fy-jq '.env[] | select(.name == \"MODE\") | .value' values.yaml"),
        ("Write each document to a file", "fy-jq --split '\"out/\\(.kind).yaml\"' . deployment.yaml"),
    ],
    manual: &[Section {
        title: "BUILTINS BEYOND JQ 1.8",
        terms: &[
            (
                "strenv(NAME)  env(NAME)",
                "An environment variable as text, or read as YAML. It is an error if it is not set.",
            ),
            ("load(FILE)  load_str(FILE)", "A file's data, or its text."),
            (
                "with(PATH; UPDATE)",
                "Like PATH |= UPDATE, but a node for which UPDATE has no result is left alone.",
            ),
            ("explode(PATH)", "Writes out the aliases and merge keys there, and drops the anchors."),
            ("filename  document_index", "The input's file, and its number there from 0."),
            ("tag  line", "A value's tag, and its line in the file."),
            ("from_yaml  to_yaml", "Between a value and YAML in a string."),
        ],
    }],
    run: |session, arguments| with_room(|| run(session, arguments)),
};

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let settings = session.settings;
    let (input, output, write): (InputOptions, OutputOptions, WriteOptions) =
        (arguments.get()?, arguments.get()?, arguments.get()?);
    if input.jq_version || input.build_configuration {
        let (version, system) = (env!("CARGO_PKG_VERSION"), format!("{ARCH}-{OS}"));
        return Ok(session
            .printer
            .out
            .write(format!("{}\n", if input.jq_version { version } else { &system }).as_bytes())?);
    }
    let (program, files) = compile(settings, arguments, None)?;
    let (sources, format) = (
        session.sources_with_folders(files)?,
        ResultFormat::new(settings, &output, input.seq, write.split.is_none()),
    );
    if settings.files.in_place || settings.files.check {
        let others = [(write.split.is_some(), "--split"), (settings.with_filename, "--with-filename")];
        refuse(
            "-i writes each document's result back",
            &[&input.changes_to_the_run()[..], &others].concat(),
        )?;
        refuse("-i keeps a file's format and layout (fy-dump changes those)", &output.layout_changes())?;
        return in_place::edit_files(session, &sources, &program, &format);
    }
    let is_one_at_a_time =
        !output.unbuffered && input.changes_to_the_run().iter().all(|(is_given, _)| !is_given);
    if is_one_at_a_time && program.is_independent && write.split.is_none() {
        return run_independently(session, &sources, &program, &format);
    }
    let namer = write.split.as_deref().map(|name| compile(settings, arguments, Some(name))).transpose()?;
    let split = namer.map(|(namer, _)| (namer, SplitFiles::new("--split", &settings.style, &sources)));
    let (split, is_last_true) = {
        let inputs = Inputs::new(session, &sources, &format, &input);
        let mut run = OrderedRun { inputs, program: &program, format: &format, split, is_last_true: false };
        run.all(&input)?;
        (run.split, run.is_last_true)
    };
    if let Some((_, files)) = split.filter(|_| !session.reporter.has_failed()) {
        files.write(write.overwrite)?;
    }
    if input.exit_status && !is_last_true {
        session.reporter.raise(Status::Signalled);
    }
    Ok(())
}

/// Runs documents that know nothing of each other, on several threads if there are many.
fn run_independently(
    session: &mut Session<'_, '_>,
    sources: &[Source<'_>],
    program: &Program,
    format: &ResultFormat,
) -> Result<()> {
    let settings = session.settings;
    each_file(session, sources, &|session, source| {
        let (host, context) = (OneDocument { source, index: 0 }, settings.edit_context(source));
        let mut loader = reading::loader(source, context.options)?;
        Ok(session.each_loaded(&mut loader, &|loader, printer, findings| {
            if loader.is_spare_document()? {
                return Ok(());
            }
            let home = ResultOrigin::take(loader, context, format)?;
            let run = |printer: &mut Printer<'_, '_>| {
                let print = |result| format.print(printer, result, &home, &mut findings.warnings);
                program.run(home.source.root(), &host, print).map(drop)
            };
            labelled(settings, source.name(), printer, run).map_err(|error| home.locate(error))
        })?)
    })
}

/// A run in which the order of documents counts.
struct OrderedRun<'r, 'a, 'w> {
    inputs: Inputs<'r, 'a, 'w>,
    program: &'r Program,
    format: &'r ResultFormat,
    split: Option<(Program, SplitFiles<'a>)>,
    is_last_true: bool,
}

impl OrderedRun<'_, '_, '_> {
    fn all(&mut self, options: &InputOptions) -> diagnostic::Result<()> {
        if options.slurp {
            self.inputs.slurp()?;
        }
        if options.null_input {
            return self.one(JqValue::Null, &self.inputs.nowhere()?).map(drop);
        }
        loop {
            let outcome = match self.inputs.next() {
                Ok(None) => return Ok(()),
                Ok(Some((input, home))) => self.one(input, &home),
                Err(error) => Err(error),
            };
            match outcome {
                Ok(ProgramEnd::Finished) => {}
                Ok(ProgramEnd::Halted(_)) => return Ok(()),
                Err(error) => self.inputs.give_up_file(error)?,
            }
        }
    }

    fn one(&mut self, input: JqValue, home: &ResultOrigin) -> diagnostic::Result<ProgramEnd> {
        let Self { inputs, program, format, split, is_last_true } = self;
        let session: &RefCell<_> = &inputs.session;
        let print = |result: JqValue| {
            *is_last_true = result.is_true();
            let mut warnings = Vec::new();
            match split {
                Some((namer, files)) => format.print(
                    files.printer(&name_for(namer, &result, inputs)?, None)?,
                    result,
                    home,
                    &mut warnings,
                )?,
                None => {
                    let (name, session) =
                        (inputs.last().map_or("", |last| last.source.name()), &mut *session.borrow_mut());
                    labelled(session.settings, name, &mut session.printer, |printer| {
                        format.print(printer, result, home, &mut warnings)
                    })?;
                }
            }
            session.borrow_mut().warn_all(warnings, |warning| warning)
        };
        let ending = program
            .run(input, inputs, print)
            .map_err(|error| inputs.take_failure().unwrap_or_else(|| home.locate(error)))?;
        if let ProgramEnd::Halted(status) = ending
            && status != 0
        {
            session.borrow_mut().reporter.raise(Status::Halted(status as u8));
        }
        Ok(ending)
    }
}

/// The file that the program of `--split` names for a result.
fn name_for(namer: &Program, result: &JqValue, host: &dyn jq::Host) -> diagnostic::Result<String> {
    let mut names = Vec::new();
    let collect = |name: JqValue| {
        names.push(name);
        Ok(())
    };
    namer.run(result.clone(), host, collect)?;
    match &names[..] {
        [name] => name.as_str().map(str::to_owned).ok_or_else(|| {
            Error::new(format!("--split needs a string as a name, but gets {}", name.type_name()))
        }),
        _ => Err(Error::new(format!("--split needs one name for a result, but gets {}", names.len()))),
    }
}
