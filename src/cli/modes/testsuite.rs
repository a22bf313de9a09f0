//! `fy-testsuite` prints the events of each file in the notation of the yaml-test-suite.

use anyhow::Result;
use clap::Args;

use super::{CommandLine, ToolMode};
use crate::cli::files::source::Source;
use crate::cli::options::{Arguments, Group};
use crate::cli::run::session::Session;
use crate::document::{Expansion, LoadOptions, Loader, ROOT, Stream, Walk};
use crate::emit::{EventDetails, EventTable, EventWriter, Subtree};
use crate::syntax::{FlowIndentation, Syntax};

pub const MODE: ToolMode = ToolMode {
    flag: "testsuite",
    has_name: true,
    about: "Print parse events in the notation of the yaml-test-suite",
    operands: "[FILE]...",
    command_line: CommandLine::Libfyaml,
    options: &[Group::of::<TestsuiteOptions>("Events")],
    examples: &[("See how a file is read", "fy-testsuite values.yaml")],
    manual: &[],
    run,
};

#[derive(Args, Default)]
#[group(id = "testsuite options")]
struct TestsuiteOptions {
    /// Do not mark flow collections with {} and []
    #[arg(long)]
    disable_flow_markers: bool,
    /// Do not show `---` and `...`
    #[arg(long)]
    disable_doc_markers: bool,
    /// Show each scalar as double-quoted
    #[arg(long)]
    disable_scalar_styles: bool,
    /// Print a table with tabs, which has the place of each event
    #[arg(long)]
    tsv_format: bool,
    /// Build each document first, so that -r and -s apply
    #[arg(long)]
    document_event_stream: bool,
}

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let settings = session.settings;
    let options: TestsuiteOptions = arguments.get()?;
    if options.tsv_format && options.document_event_stream {
        settings.refuse_changes_to_text("--tsv-format gives the places of the events in the text")?;
    }
    session.each_source(&settings.sources(&arguments.operands), |session, source| {
        print_events(session, source, &options)
    })
}

/// The suite judges by the specification alone.
fn strict(mut options: LoadOptions) -> LoadOptions {
    let dialect = &mut options.dialect;
    if dialect.flow_indentation == FlowIndentation::ClosingUnderParent {
        dialect.flow_indentation = FlowIndentation::Strict;
    }
    dialect.is_pedantic = true;
    dialect.syntax = match dialect.syntax {
        Syntax::YamlOrJsonLines => Syntax::Yaml,
        Syntax::Json => Syntax::SingleJson,
        syntax => syntax,
    };
    LoadOptions { allows_duplicates: true, ..options }
}

fn print_events(session: &mut Session<'_, '_>, source: &Source<'_>, events: &TestsuiteOptions) -> Result<()> {
    let settings = session.settings;
    let source = &source.unconverted();
    let (input, options) = (source.open()?, strict(settings.load_options(source)));
    if events.tsv_format {
        let (stream, places_documents) = (Stream::new(input, options.dialect), !events.document_event_stream);
        return Ok(EventTable::new(stream, &mut session.printer.out, places_documents).write()?);
    }
    let details = EventDetails {
        flow_markers: !events.disable_flow_markers,
        document_markers: !events.disable_doc_markers,
        scalar_styles: !events.disable_scalar_styles,
    };
    let mut writer = EventWriter::new(&mut session.printer.out, &settings.style, details);
    writer.marker("+STR")?;
    if events.document_event_stream {
        let mut loader = Loader::new(input, options);
        while loader.advance(&mut || writer.flush())? {
            let (tree, view) = (loader.tree(), settings.trees.view);
            let admitted = if view.resolves {
                Expansion::new(tree, settings.trees.alias_limit).admit(ROOT)
            } else {
                Ok(())
            };
            let written = admitted
                .and_then(|()| writer.document(tree.header().clone(), Subtree(&Walk::new(tree, view), ROOT)));
            written.map_err(|error| loader.locate(error))?;
        }
    } else {
        let mut stream = Stream::new(input, options.dialect);
        while let Some(header) = stream.next_document(&mut || writer.flush())? {
            writer.document(header, &mut stream)?;
        }
    }
    Ok(writer.marker("-STR")?)
}
