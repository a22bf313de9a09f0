//! `fy-fmt` tidies white space, and copies every other byte.

use anyhow::Result;
use clap::{Args, ValueEnum, value_parser};

use super::Mode;
use crate::cli::files::rewrite::{Text, each_output};
use crate::cli::files::source::Source;
use crate::cli::files::verbatim::{VerbatimCopy, check_blocks_stay};
use crate::cli::options::{Arguments, FILES, FOLDERS, Group};
use crate::cli::session::Session;
use crate::document::Loader;
use crate::edit::Splices;
use crate::format::{Formatter, Rules};

pub const MODE: Mode = Mode {
    flag: "fmt",
    has_name: true,
    about: "Tidy white space by yamllint's rules, and change nothing else",
    operands: "[FILE|FOLDER]...",
    takes_libfyaml_options: false,
    options: &[Group::of::<Options>("Formatting"), FILES, FOLDERS],
    examples: &[
        ("Tidy every YAML file below this folder", "fy-fmt --in-place ."),
        ("In CI, fail and show what would change", "fy-fmt --check --show-diff deployment.yaml"),
    ],
    manual: &[],
    run,
};

#[derive(Args, Default)]
#[group(id = "fmt options")]
struct Options {
    /// Indent by N spaces [default: as the file does first]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=9))]
    indent: Option<u8>,
    /// Where a `-` stands under its key
    #[arg(long, value_name = "PLACE", default_value = "indented")]
    sequences: Sequences,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Sequences {
    #[default]
    Indented,
    Flush,
}

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let Options { indent, sequences } = arguments.get()?;
    let rules = Rules { step: indent.map(usize::from), has_flush_sequences: sequences == Sequences::Flush };
    let sources = session.sources_with_folders(&arguments.operands)?;
    each_output(session, &sources, Text::Verbatim, &|session, source| format_file(session, source, rules))
}

fn format_file(session: &mut Session<'_, '_>, source: &Source<'_>, rules: Rules) -> Result<()> {
    let options = session.settings.load_options(source).allowing_no_document();
    let (mut loader, mut copy) = (Loader::new(source.open()?, options), VerbatimCopy::default());
    let mut formatter = Formatter::new(rules, options);
    while session.next_document(&mut loader)? {
        let splices = match formatter.document(loader.tree()) {
            Ok(splices) => splices,
            Err(warning) => session
                .warn_all(vec![warning], |warning| loader.locate(warning))
                .map(|()| Splices::default())?,
        };
        let length = loader.tree().text.len();
        check_blocks_stay(&mut loader, length, splices.new_length(length))
            .map_err(|error| source.about(error))?;
        copy.document(session, loader.tree(), loader.input().encoding(), &splices)?;
    }
    let tail = formatter.tail(loader.tail());
    Ok(copy.finish_with(session, &tail, loader)?)
}
