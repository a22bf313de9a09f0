//! `fy-merge` merges two versions of a file with their common ancestor. It also serves as git's merge driver.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueHint, value_parser};

use super::{CommandLine, ToolMode};
use crate::cli::files::replace::replace;
use crate::cli::files::source::Source;
use crate::cli::options::{Arguments, Group, READING};
use crate::cli::report::{Status, usage};
use crate::cli::run::session::Session;
use crate::merge::{DEFAULT_MARKER_SIZE, Merge, Merged};
use crate::text::{Error, diagnostic};

pub const MODE: ToolMode = ToolMode {
    flag: "merge",
    has_name: true,
    about: "Merge the changes of two versions entry by entry, and keep their text",
    operands: "BASE OURS THEIRS",
    command_line: CommandLine::Own,
    options: &[Group::of::<MergeOptions>("Merging"), READING],
    examples: &[(
        "Merge a new tag with more replicas",
        "fy-merge values.yaml <(sed s/1.4/2.0/ values.yaml) <(sed 's/replicas: 2/replicas: 3/' values.yaml)",
    )],
    manual: &[],
    run,
};

#[derive(Args, Default)]
#[group(id = "merge options")]
struct MergeOptions {
    /// Write the result to OURS
    #[arg(short, long)]
    in_place: bool,
    /// The file's own name, which says how it is read; git gives it as %P
    #[arg(long, value_name = "PATH", value_hint = ValueHint::FilePath, allow_hyphen_values = true)]
    name: Option<PathBuf>,
    /// The length of conflict markers; git gives it as %L [default: 7]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    marker_size: Option<u16>,
}

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let (options, settings): (MergeOptions, _) = (arguments.get()?, session.settings);
    let sources = settings.sources(&arguments.operands);
    let [base, ours, theirs] = &sources[..] else {
        return Err(usage("give three files: the base, ours and theirs"));
    };
    if arguments.operands.iter().filter(|operand| *operand == "-").count() > 1 {
        return Err(usage("only one file can be standard input"));
    }
    let target = options
        .in_place
        .then(|| ours.path().ok_or_else(|| usage("--in-place needs the name of a file")))
        .transpose()?;
    let before = target.map(std::fs::metadata);
    let versions = [base.read()?, ours.read()?, theirs.read()?];

    let named =
        options.name.clone().map(|name| Source::file(name).with_front_matter(settings.reading.front_matter));
    let names = [(base, "base"), (ours, "ours"), (theirs, "theirs")].map(|(source, role)| {
        named.as_ref().map_or_else(|| source.name().to_owned(), |named| format!("{} ({role})", named.name()))
    });
    let file = named.as_ref().unwrap_or(ours);
    let merge = Merge {
        names: names.each_ref().map(String::as_str),
        options: settings.load_options(&file.unconverted()),
        alias_limit: settings.trees.alias_limit,
        has_body: file.has_body(),
        marker_size: options.marker_size.map_or(DEFAULT_MARKER_SIZE, usize::from),
    };
    let Merged { text, conflicts, warning } = merge.run(versions.each_ref().map(Vec::as_slice))?;

    match target.zip(before) {
        Some(_) if text == versions[1] => {}
        Some((path, before)) => before
            .and_then(|before| replace(path, &before, &text))
            .map_err(|error| ours.about(Error::io("cannot write", error)))?,
        None => session.printer.out.write(&text)?,
    }
    session.warn_all(Vec::from_iter(warning), |warning| warning)?;
    session.printer.out.flush()?;
    for line in conflicts {
        session.reporter.inform(&format!("{}:{line}: conflict", diagnostic::printable_name(file.name())));
        session.reporter.raise(Status::Signalled);
    }
    Ok(())
}
