//! `--in-place` and `--check`: a file's result goes back to the file, or is compared with it.

use std::fs::{self, Metadata};
use std::io;

use anyhow::Result;

use super::each_file::{FileWork, each_file};
use super::session::Session;
use super::settings::refuse;
use crate::cli::files::other_formats::{check_is_editable, toml_holding};
use crate::cli::files::read_back::{check_nothing_is_lost, check_reads_back, is_json_lines};
use crate::cli::files::replace::replace;
use crate::cli::files::source::Source;
use crate::cli::files::unified_diff::unified_diff;
use crate::cli::report::{Status, usage};
use crate::emit::{Mode, Output, Printer, Style};
use crate::formats::Format;
use crate::text::{Error, FileStyle, Severity, front_matter};

/// Whether a mode copies its input or writes it anew.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OutputKind {
    /// The file's own text with verified edits, which keeps its encoding, line ends and comments.
    Verbatim,
    Reformatted,
}

impl OutputKind {
    pub fn of(style: &Style) -> Self {
        if style.mode == Mode::Preserve { Self::Verbatim } else { Self::Reformatted }
    }
}

/// Runs `produce` on each source, and sends its output where the options say.
pub fn each_output(
    session: &mut Session<'_, '_>,
    sources: &[Source<'_>],
    text: OutputKind,
    produce: FileWork<'_>,
) -> Result<()> {
    let settings = session.settings;
    if !settings.files.in_place && !settings.files.check {
        session.mixes_files = sources.len() > 1;
        return each_file(session, sources, &|session, source| match text {
            OutputKind::Verbatim if source.has_body() => print_with_body(session, source, produce),
            OutputKind::Verbatim if source.format() == Some(Format::Toml) => {
                let new = edited_toml(session, source, &source.read()?, produce)?;
                Ok(session.printer.out.write(&new)?)
            }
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
fn produce_in_memory<'a>(
    session: &'a mut Session<'_, '_>,
    printer: Printer<'a, 'static>,
    source: &Source<'_>,
    old: &[u8],
    produce: FileWork<'_>,
) -> Result<Printer<'a, 'static>> {
    let memory_left = Some(session.settings.trees.alias_limit.memory_for(old.len()));
    let mut buffered = Session::new(session.settings, Printer { memory_left, ..printer }, session.reporter);
    let outcome = produce(&mut buffered, &source.holding(old));
    session.findings.absorb(buffered.findings);
    outcome.map(|()| buffered.printer)
}

fn print_with_body(session: &mut Session<'_, '_>, source: &Source<'_>, produce: FileWork<'_>) -> Result<()> {
    let (whole, printer) = (source.read()?, Printer::new(Output::default(), session.printer.style));
    let (old, body) = front_matter::split(source.name(), &whole)?;
    let new = produce_in_memory(session, printer, source, old, produce)?.out.into_bytes();
    Ok(session.printer.out.write(&front_matter::join(source.name(), old, &new, body)?)?)
}

/// The TOML file `old`, changed to hold the data that `produce` makes of it.
fn edited_toml(
    session: &mut Session<'_, '_>,
    source: &Source<'_>,
    old: &[u8],
    produce: FileWork<'_>,
) -> Result<Vec<u8>> {
    let settings = session.settings;
    let style = Style { palette: None, shows_whitespace: false, ..settings.style.clone() };
    let yaml = produce_in_memory(session, Printer::new(Output::default(), &style), source, old, produce)?
        .out
        .into_string();
    Ok(toml_holding(source, old, &yaml, settings.edit_context(source))?)
}

fn rewrite(
    session: &mut Session<'_, '_>,
    source: &Source<'_>,
    text: OutputKind,
    produce: FileWork<'_>,
) -> Result<()> {
    let settings = session.settings;
    let before = source.path().filter(|_| !settings.files.check).map(fs::metadata);
    let (whole, options) = (source.read()?, settings.load_options(source));
    if source.format().is_some() {
        check_is_editable(source, settings.style.mode)?;
        let new = edited_toml(session, source, &whole, produce)?;
        return if new == whole { Ok(()) } else { write_back(session, source, before, &whole, &new) };
    }
    let (old, body) =
        if source.has_body() { front_matter::split(source.name(), &whole)? } else { (&whole[..], &[][..]) };
    let stays_json_lines = matches!(settings.style.mode, Mode::Original | Mode::Json)
        && text == OutputKind::Reformatted
        && is_json_lines(old, options.dialect);
    let style = Style {
        mode: if stays_json_lines { Mode::JsonOneline } else { settings.style.mode },
        ..settings.style.clone()
    };

    let printer = Printer {
        printed: (before.is_some() && text == OutputKind::Reformatted).then(Vec::new),
        ..Printer::new(Output::default(), &style)
    };
    let Printer { out, printed, .. } = produce_in_memory(session, printer, source, old, produce)?;
    let new = if text == OutputKind::Verbatim {
        out.into_bytes()
    } else {
        FileStyle::of(old).save(&out.into_string())
    };
    let joined = source.has_body().then(|| front_matter::join(source.name(), old, &new, body)).transpose()?;
    let new_whole = joined.as_ref().unwrap_or(&new);
    if *new_whole == whole {
        return Ok(());
    }
    if let Some(printed) = printed {
        let check = check_nothing_is_lost(old, options, &style)
            .and_then(|()| check_reads_back(&printed, &new, options));
        check.map_err(|error| source.about(error))?;
    }
    write_back(session, source, before, &whole, new_whole)
}

/// Replaces the file, which `before` describes as it was read. Without that, only reports the change.
pub fn write_back(
    session: &mut Session<'_, '_>,
    source: &Source<'_>,
    before: Option<io::Result<Metadata>>,
    old: &[u8],
    new: &[u8],
) -> Result<()> {
    let Some((path, before)) = source.path().zip(before) else {
        return report_change(session, source, old, new);
    };
    let outcome = before.and_then(|before| replace(path, &before, new));
    Ok(outcome.map_err(|error| source.about(Error::io("cannot write", error)))?)
}

fn report_change(session: &mut Session<'_, '_>, source: &Source<'_>, old: &[u8], new: &[u8]) -> Result<()> {
    session.printer.out.flush()?;
    session.reporter.print(source.about(Error::new("this file would change")).with_severity(Severity::Check));
    session.reporter.raise(Status::Signalled);
    if session.settings.files.show_diff {
        session.printer.out.write(&unified_diff(source.name(), old, new))?;
    }
    Ok(())
}
