//! `fy-yq` runs an expression in the language of mikefarah/yq, and prints its results or writes them back.

mod options;
mod printing;
mod reading;
mod request;
mod running;

use anyhow::Result;
use options::{DataFormat, EXPRESSION, FORMATS, GENERAL, IN_PLACE, INPUT, OUTPUT};
use request::Request;
use running::run_all;

use super::{CommandLine, Section, ToolMode};
use crate::cli::files::source::Source;
use crate::cli::options::Arguments;
use crate::cli::run::rewrite::write_back;
use crate::cli::run::session::Session;
use crate::emit::{Output, Printer};
use crate::runtime::stack::with_room;
use crate::text::{BOM, Error, FileStyle, decoded, front_matter};

pub const MODE: ToolMode = ToolMode {
    flag: "yq",
    has_name: true,
    about: "Run a yq expression; an update keeps the file's layout",
    operands: "[eval|eval-all] [EXPRESSION] [FILE]...",
    command_line: CommandLine::Yq,
    options: &[EXPRESSION, OUTPUT, IN_PLACE, FORMATS, INPUT, GENERAL],
    examples: &[
        ("Change a value, and keep all else", "fy-yq -i '.image.tag = \"2.0\"' values.yaml"),
        ("Take a value for a script", "fy-yq .image.tag values.yaml"),
        ("Convert to another format", "fy-yq -o props values.yaml"),
    ],
    manual: &[Section {
        title: "COMMANDS",
        terms: &[
            ("eval, e", "Runs the expression on each document in turn. It is the default."),
            ("eval-all, ea", "Reads all documents of all files, and runs the expression once."),
        ],
    }],
    run: |session, arguments| with_room(|| run(session, arguments)),
};

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let request = Request::new(session.settings, arguments)?;
    match request.sources.split_first() {
        Some((first, others)) if request.is_in_place || (first.has_body() && request.keeps_body) => {
            around_first(session, &request, first, others)
        }
        _ => Ok(run_all(session, &request, &request.sources)?),
    }
}

/// A run that needs the bytes of the first file: to replace it, or to print the body under its front matter.
fn around_first(
    session: &mut Session<'_, '_>,
    request: &Request<'_>,
    first: &Source<'_>,
    others: &[Source<'_>],
) -> Result<()> {
    let before = first.path().filter(|_| !session.settings.files.check).map(std::fs::metadata);
    let whole = first.read()?;
    let (old, body) =
        if first.has_body() { front_matter::split(first.name(), &whole)? } else { (&whole[..], &[][..]) };
    let sources: Vec<_> = [first.holding(old)].into_iter().chain(others.iter().cloned()).collect();
    let mut buffered = Session::new(
        session.settings,
        Printer::new(Output::default(), session.printer.style),
        session.reporter,
    );
    run_all(&mut buffered, request, &sources)?;
    let new = buffered.printer.out.into_string();
    if !request.is_in_place {
        return Ok(session.printer.out.write(&[new.as_bytes(), body].concat())?);
    }

    if !others.is_empty() && !request.yq.joins_documents {
        session
            .reporter
            .warn(first.about(Error::new("as in yq, -i writes the results of all files to this one")));
    }
    let new = match request.output {
        DataFormat::Other(format) if request.output == request.format_of(first) => {
            let old = decoded(first.name(), old)?;
            let replacement = format.replacement(old.trim_start_matches(BOM), new, &request.yq.formats);
            replacement.map_err(|error| first.about(error))?
        }
        _ => new,
    };
    let mut new = saved_like(&new, old, first)?;
    if first.has_body() && request.output == DataFormat::Yaml {
        new = front_matter::join(first.name(), old, &new, body)?;
    } else {
        new.extend(body);
    }
    if new == whole { Ok(()) } else { write_back(session, first, before, &whole, &new) }
}

/// `new` in the encoding of `old`, and with its line break unless it has several kinds.
fn saved_like(new: &str, old: &[u8], source: &Source<'_>) -> Result<Vec<u8>> {
    let (mut style, old) = (FileStyle::of(old), decoded(source.name(), old)?);
    if style.restore(&style.normalize(&old)).trim_start_matches(BOM) != old.trim_start_matches(BOM) {
        style.line_break = None;
    }
    Ok(style.save(&style.normalize(new)))
}
