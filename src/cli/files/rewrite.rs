//! `--in-place` and `--check`: a file's result goes back to the file, or is compared with it.

use std::fs;

use anyhow::Result;

use super::many::{FileWork, each_file};
use super::read_back::{Reformatted, check_nothing_is_lost, is_json_lines};
use super::replace::replace;
use super::source::Source;
use super::unified_diff::unified_diff;
use crate::cli::report::{Status, usage};
use crate::cli::session::Session;
use crate::cli::settings::refuse;
use crate::document::Digest;
use crate::emit::{Mode, Output, Previous, Printer, Style};
use crate::error::Error;
use crate::input::{BOM, Encoding, front_matter, line_break_of};

/// How a mode comes by its output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Text {
    /// It is the file's own, but for verified splices, and so has its encoding, line ends and comments.
    Verbatim,
    Reformatted,
}

impl Text {
    pub fn of(style: &Style) -> Self {
        if style.mode == Mode::Preserve { Self::Verbatim } else { Self::Reformatted }
    }
}

/// Runs `produce` on each source, and sends its output where the options say.
pub fn each_output(
    session: &mut Session<'_, '_>,
    sources: &[Source<'_>],
    text: Text,
    produce: FileWork<'_>,
) -> Result<()> {
    let settings = session.settings;
    if !settings.files.in_place && !settings.files.check {
        session.mixes_files = sources.len() > 1;
        return each_file(session, sources, &|session, source| match text {
            Text::Verbatim if source.has_body() => print_with_body(session, source, produce),
            _ => produce(session, source),
        });
    }
    if !settings.files.check {
        refuse(
            "--in-place replaces a file with the output",
            &[(settings.writing.null_output, "--null-output")],
        )?;
        if sources.iter().any(|source| source.path().is_none()) {
            return Err(usage("--in-place needs the name of a file"));
        }
    }
    each_file(session, sources, &|session, source| rewrite(session, source, text, produce))
}

/// Runs `produce` on the text `old` of a source, into memory.
fn produce_apart<'a>(
    session: &'a mut Session<'_, '_>,
    printer: Printer<'a, 'static>,
    source: &Source<'_>,
    old: &[u8],
    produce: FileWork<'_>,
) -> Result<Printer<'a, 'static>> {
    let memory_left = Some(session.settings.trees.alias_limit.memory_for(old.len()));
    let mut apart = Session::new(session.settings, Printer { memory_left, ..printer }, session.reporter);
    let outcome = produce(&mut apart, &source.holding(old));
    session.findings.absorb(apart.findings);
    outcome.map(|()| apart.printer)
}

fn print_with_body(session: &mut Session<'_, '_>, source: &Source<'_>, produce: FileWork<'_>) -> Result<()> {
    let (whole, printer) = (source.read()?, Printer::new(Output::default(), session.printer.style));
    let (old, body) = front_matter::split(source.name(), &whole)?;
    let new = produce_apart(session, printer, source, old, produce)?.out.into_bytes();
    Ok(session.printer.out.write(&front_matter::join(source.name(), old, &new, body)?)?)
}

fn rewrite(
    session: &mut Session<'_, '_>,
    source: &Source<'_>,
    text: Text,
    produce: FileWork<'_>,
) -> Result<()> {
    let settings = session.settings;
    let before = source.path().filter(|_| !settings.files.check).map(fs::metadata);
    let (whole, options) = (source.read()?, settings.load_options(source));
    let (old, body) =
        if source.has_body() { front_matter::split(source.name(), &whole)? } else { (&whole[..], &[][..]) };
    let stays_json_lines = matches!(settings.style.mode, Mode::Original | Mode::Json)
        && text == Text::Reformatted
        && is_json_lines(old, options.dialect);
    let style = Style {
        mode: if stays_json_lines { Mode::JsonOneline } else { settings.style.mode },
        ..settings.style.clone()
    };

    let printer = Printer {
        digest: (before.is_some() && text == Text::Reformatted).then(Digest::default),
        ..Printer::new(Output::default(), &style)
    };
    let Printer { out, digest, previous, .. } = produce_apart(session, printer, source, old, produce)?;
    let new = if text == Text::Verbatim { out.into_bytes() } else { saved_like(old, &out.into_string()) };
    let joined = source.has_body().then(|| front_matter::join(source.name(), old, &new, body)).transpose()?;
    let new_whole = joined.as_ref().unwrap_or(&new);
    if *new_whole == whole {
        return Ok(());
    }
    let Some((path, before)) = source.path().zip(before) else {
        return report_change(session, source, &whole, new_whole);
    };

    if text == Text::Reformatted {
        check_nothing_is_lost(old, options, &style).map_err(|error| source.about(error))?;
    }
    let reformatted = digest.map(|intended| Reformatted {
        text: &new,
        intended,
        is_json: previous == Previous::Json,
        style: &style,
    });
    let warning = reformatted
        .map_or(Ok(None), |reformatted| reformatted.read_back(options.dialect))
        .map_err(|error| source.about(error))?;
    before
        .and_then(|before| replace(path, &before, new_whole))
        .map_err(|error| source.about(Error::io("cannot write", error)))?;
    Ok(session.warn_all(Vec::from_iter(warning), |warning| source.about(warning))?)
}

fn report_change(session: &mut Session<'_, '_>, source: &Source<'_>, old: &[u8], new: &[u8]) -> Result<()> {
    session.printer.out.flush()?;
    session.reporter.print(&source.about(Error::new("this file would change")), "check");
    session.reporter.raise(Status::Signalled);
    if session.settings.files.show_diff {
        session.printer.out.write(&unified_diff(source.name(), old, new))?;
    }
    Ok(())
}

/// `text` with the byte-order mark, the line ends and the encoding of `model`.
fn saved_like(model: &[u8], text: &str) -> Vec<u8> {
    let (encoding, mut decoded) = (Encoding::detect(model), String::new());
    encoding.decode(model, &mut decoded);
    let mark = if decoded.starts_with(BOM) { BOM } else { "" };
    encoding.encode(&format!("{mark}{}", text.replace('\n', line_break_of(&decoded).unwrap_or("\n"))))
}
