//! `fy-testsuite` prints the events of each file in the notation of the yaml-test-suite.

use anyhow::Result;
use clap::Args;

use super::Mode;
use crate::cli::files::source::Source;
use crate::cli::options::{Arguments, Group};
use crate::cli::session::Session;
use crate::document::{Expansion, LoadOptions, Loader, ROOT, Stream, Walk};
use crate::emit::{EventWriter, Subtree};
use crate::parse::{FlowIndentation, Syntax};

pub const MODE: Mode = Mode {
    flag: "testsuite",
    has_name: true,
    about: "Print parse events in the notation of the yaml-test-suite",
    operands: "[FILE]...",
    takes_libfyaml_options: true,
    options: &[Group::of::<Options>("Events")],
    examples: &[("See how a file is read", "fy-testsuite values.yaml")],
    manual: &[],
    run,
};

#[derive(Args, Default)]
#[group(id = "testsuite options")]
struct Options {
    /// Do not mark flow collections with {} and []
    #[arg(long)]
    disable_flow_markers: bool,
    /// Build each document first, so that -r and -s apply
    #[arg(long)]
    document_event_stream: bool,
}

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let settings = session.settings;
    let options = arguments.get()?;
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
    dialect.syntax = match dialect.syntax {
        Syntax::YamlOrJsonLines => Syntax::Yaml,
        Syntax::Json => Syntax::SingleJson,
        syntax => syntax,
    };
    LoadOptions { allows_duplicates: true, ..options }
}

fn print_events(session: &mut Session<'_, '_>, source: &Source<'_>, events: &Options) -> Result<()> {
    let settings = session.settings;
    let (input, options) = (source.open()?, strict(settings.load_options(source)));
    let mut writer =
        EventWriter::new(&mut session.printer.out, &settings.style, !events.disable_flow_markers);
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
