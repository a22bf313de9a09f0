//! `fy-dump` prints each document again: reformatted, converted, or as its own text.

use anyhow::Result;

use super::{CommandLine, ToolMode};
use crate::cli::files::source::Source;
use crate::cli::options::{Arguments, FILES, FOLDERS, WRITING};
use crate::cli::run::rewrite::{OutputKind, each_output};
use crate::cli::run::session::Session;
use crate::cli::run::settings::refuse;
use crate::cli::run::verbatim::VerbatimCopy;
use crate::document::{LoadOptions, Loader, ROOT, Stream, WalkOptions, extract_comments};
use crate::emit::{self, DocumentOpening, Selection};
use crate::formats::Format;
use crate::text::{Error, TextEdits};

pub const MODE: ToolMode = ToolMode {
    flag: "dump",
    has_name: true,
    about: "Reformat or convert YAML and JSON",
    operands: "[FILE|FOLDER]...",
    command_line: CommandLine::Libfyaml,
    options: &[FILES, FOLDERS, WRITING],
    examples: &[
        ("Convert to JSON", "fy-dump -mjson deployment.yaml"),
        ("Turn JSON into plain YAML", "fy-dump -mdejson '>{\"name\": \"web\", \"ports\": [80]}'"),
        ("Sort the keys and keep the comments", "fy-dump -c -s values.yaml"),
    ],
    manual: &[],
    run,
};

pub(super) fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let settings = session.settings;
    let sources = session.sources_with_folders(&arguments.operands)?;
    if (settings.files.in_place || settings.files.check)
        && let Some(source) = sources.iter().find(|source| source.format() == Some(Format::Toml))
    {
        return Err(source
            .about(Error::new("TOML is not laid out anew; `fy-edit` and `fy-jq -i` change its data"))
            .into());
    }
    if !settings.libfyaml_reading.streaming {
        let text = OutputKind::of(&settings.style);
        return each_output(
            session,
            &sources,
            text,
            if text == OutputKind::Verbatim { &dump_text } else { &dump_trees },
        );
    }
    let writing = &settings.writing;
    let needs_a_tree = [
        (writing.sort, "--sort"),
        (writing.resolve, "--resolve"),
        (writing.strip_empty_kv, "--strip-empty-kv"),
        (writing.comment, "--comment"),
        (writing.preserve_flow_layout, "--preserve-flow-layout"),
        (settings.style.mode == emit::Mode::Preserve, "-mpreserve"),
    ];
    refuse("--streaming builds no tree", &needs_a_tree)?;
    each_output(session, &sources, OutputKind::Reformatted, &dump_stream)
}

fn dump_text(session: &mut Session<'_, '_>, source: &Source<'_>) -> Result<()> {
    let (mut loader, mut copy) = (session.loader(source)?, VerbatimCopy::default());
    while session.next_document(&mut loader)? {
        copy.document(session, loader.tree(), loader.input().encoding(), &TextEdits::default())?;
    }
    Ok(copy.finish(session, loader)?)
}

fn dump_trees(session: &mut Session<'_, '_>, source: &Source<'_>) -> Result<()> {
    let (settings, mut loader) = (session.settings, session.loader(source)?);
    session.each_loaded(&mut loader, &|loader, printer, findings| {
        settings.trees.print(printer, Selection::whole(loader.tree_to_write()), &mut findings.warnings)
    })?;
    if settings.style.writes_comments {
        session.printer.loose_comments(&extract_comments(loader.tail()));
    }
    Ok(())
}

fn dump_stream(session: &mut Session<'_, '_>, source: &Source<'_>) -> Result<()> {
    let dialect = session.settings.load_options(source).dialect;
    let mut stream = Stream::new(source.open()?, dialect);
    while let Some(header) = stream.next_document(&mut || session.printer.out.flush())? {
        session.warn_all(header.warnings(), |warning| stream.locate(warning))?;
        session
            .printer
            .document(DocumentOpening::of(&header), &mut stream)
            .map_err(|error| stream.locate(error))?;
    }
    match stream.take_template() {
        Some(complaint) if session.settings.trees.refuses_templates => return Err(complaint.into()),
        complaint => session.warn_all(Vec::from_iter(complaint), |warning| warning)?,
    }
    let style = session.printer.style;
    let drops_tags = style.mode.is_json() && !style.strips_tags && session.printer.printed.is_none();
    let lost_tag = stream.take_dropped_tag().filter(|_| drops_tags);
    session.warn_all(Vec::from_iter(lost_tag), |warning| warning)?;
    if session.printer.printed.is_some() {
        let options = LoadOptions { allows_duplicates: true, ..session.settings.load_options(source) };
        let mut loader = Loader::new(source.open()?, options);
        while loader.advance(&mut || Ok(()))? {
            session.printer.record_printed(loader.tree(), ROOT, WalkOptions::default());
        }
    }
    if session.printer.style.strips_anchors && stream.has_met_alias() {
        let warning = Error::new(
            "aliases are printed without their anchors; --resolve expands them, without --streaming",
        );
        session.warn_all(vec![warning], |warning| stream.locate(warning))?;
    }
    Ok(())
}
