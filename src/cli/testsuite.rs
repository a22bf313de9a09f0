//! `fy-testsuite`.

use anyhow::Result;

use super::session::Session;
use super::source::Source;
use crate::document::{Expansion, LoadOptions, Loader, ROOT, Stream, Walk};
use crate::emit::{EventWriter, Subtree};
use crate::parse::{FlowIndentation, Syntax};

pub fn run(session: &mut Session<'_, '_>) -> Result<()> {
    let settings = session.settings;
    session.each_source(&settings.sources(&settings.options.operands), print_events)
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

fn print_events(session: &mut Session<'_, '_>, source: &Source<'_>) -> Result<()> {
    let settings = session.settings;
    let (input, options, events) =
        (source.open()?, strict(settings.load_options(source)), &settings.options.events);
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
