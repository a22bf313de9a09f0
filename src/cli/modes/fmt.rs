//! `fy-fmt` tidies white space, and copies every other byte.

use anyhow::Result;
use clap::{Args, ValueEnum, value_parser};

use super::{CommandLine, ToolMode};
use crate::cli::files::lint_config;
use crate::cli::files::source::Source;
use crate::cli::options::{Arguments, FILES_WITH_I, FOLDERS, Group, READING};
use crate::cli::report::Usage;
use crate::cli::run::rewrite::{OutputKind, each_output};
use crate::cli::run::session::Session;
use crate::cli::run::verbatim::{VerbatimCopy, check_blocks_stay};
use crate::document::{Loader, NodeTable, Tree};
use crate::format::{FormatRules, Formatter, Sequences, TEMPLATE_OPENING, has_template_line};
use crate::lint::{DIRECTIVE_START, LintConfig};
use crate::syntax::scalar::starts_with_marker;
use crate::text::{Encoding, TextEdits, decoded};

pub const MODE: ToolMode = ToolMode {
    flag: "fmt",
    has_name: true,
    about: "Tidy white space by the rules of yamllint's configuration, and change nothing else",
    operands: "[FILE|FOLDER]...",
    command_line: CommandLine::Own,
    options: &[Group::of::<FmtOptions>("Formatting"), FILES_WITH_I, FOLDERS, READING],
    examples: &[
        ("Tidy every YAML file below this folder", "fy-fmt --in-place ."),
        ("In CI, fail and show what would change", "fy-fmt --check --show-diff deployment.yaml"),
    ],
    manual: &[],
    run,
};

#[derive(Args, Default)]
#[group(id = "fmt options")]
struct FmtOptions {
    /// Indent by N spaces [default: as configured, or as the file does first]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=9))]
    indent: Option<u8>,
    /// Where a `-` stands under its key [default: as configured, or indented]
    #[arg(long, value_name = "PLACE")]
    sequences: Option<DashPlace>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum DashPlace {
    Indented,
    Flush,
}

impl FmtOptions {
    /// `None` if the file is to stay as it is.
    fn rules(&self, config: &LintConfig, source: &Source<'_>, text: &str) -> Option<FormatRules> {
        let configured = config.linter(source.path()).format_rules(text)?;
        source.path().is_none_or(|path| !config.ignores(path)).then(|| FormatRules {
            keeps_indentation: configured.keeps_indentation
                && self.indent.is_none()
                && self.sequences.is_none(),
            step: self.indent.map(usize::from).or(configured.step),
            sequences: self
                .sequences
                .map_or(configured.sequences, |place| Sequences::of(place == DashPlace::Flush)),
            ..configured
        })
    }
}

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let (options, config) = (arguments.get()?, lint_config::find().map_err(Usage)?);
    let mut sources: Vec<_> =
        session.sources_with_folders(&arguments.operands)?.iter().map(Source::unconverted).collect();
    sources.retain(|source| !source.is_found() || source.path().is_none_or(|path| !config.ignores(path)));
    each_output(session, &sources, OutputKind::Verbatim, &|session, source| {
        format_file(session, source, &options, &config)
    })
}

/// A template or a `# yamllint` comment can keep the whole file as it is, so both are looked for before anything is printed.
fn format_file(
    session: &mut Session<'_, '_>,
    source: &Source<'_>,
    options: &FmtOptions,
    config: &LintConfig,
) -> Result<()> {
    let dialect = session.settings.load_options(source).dialect;
    if let Some(rules) = options.rules(config, source, "")
        && (!dialect.syntax.is_yaml()
            || (source.can_be_read_again() && !source.mentions(&[TEMPLATE_OPENING, DIRECTIVE_START])?))
    {
        return format_documents(session, source, &rules);
    }
    let bytes = source.read()?;
    // A file that cannot be decoded may still be read, as ASDF's are, or else gets the parser's message.
    let text = decoded(source.name(), &bytes).ok();
    let known = text.as_deref().unwrap_or_default();
    match options.rules(config, source, known).filter(|_| !has_template_line(known, dialect)) {
        Some(rules) => format_documents(session, &source.holding(&bytes), &rules),
        None if text.is_none() => Ok(session.printer.out.write(&bytes)?),
        None => {
            let mut table = NodeTable::default();
            table.header.has_start_marker = starts_with_marker(known);
            let (whole, encoding) = (Tree { text: known, table: &table }, Encoding::detect(&bytes));
            Ok(VerbatimCopy::default().document(session, whole, encoding, &TextEdits::default())?)
        }
    }
}

fn format_documents(session: &mut Session<'_, '_>, source: &Source<'_>, rules: &FormatRules) -> Result<()> {
    let options = session.settings.load_options(source).allowing_no_document();
    let (mut loader, mut copy) = (Loader::new(source.open()?, options), VerbatimCopy::default());
    let mut formatter = Formatter::new(rules, options);
    while session.next_document(&mut loader)? {
        let edits = match formatter.document(loader.tree()) {
            Ok(edits) => edits,
            Err(warning) => session
                .warn_all(vec![warning], |warning| loader.locate(warning))
                .map(|()| TextEdits::default())?,
        };
        let length = loader.tree().text.len();
        check_blocks_stay(&mut loader, length, edits.new_length(length))
            .map_err(|error| source.about(error))?;
        copy.document(session, loader.tree(), loader.input().encoding(), &edits)?;
    }
    let tail = formatter.tail(&loader).applied(loader.tail());
    Ok(copy.finish_with(session, &tail, loader)?)
}
