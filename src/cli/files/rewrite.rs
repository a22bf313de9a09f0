//! `--in-place` and `--check`: a file's result goes back to the file, or is compared with it.

use std::fs;

use anyhow::Result;

use super::read_back::{Reformatted, check_nothing_is_lost, is_json_lines};
use super::replace::replace;
use super::source::Source;
use crate::cli::report::{Status, usage};
use crate::cli::session::Session;
use crate::cli::settings::refuse;
use crate::document::Digest;
use crate::emit::{Mode, Output, Previous, Printer, Style};
use crate::error::Error;
use crate::input::{BOM, Encoding, line_break_of};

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
    mut produce: impl FnMut(&mut Session<'_, '_>, &Source<'_>) -> Result<()>,
) -> Result<()> {
    let settings = session.settings;
    if !settings.files.in_place && !settings.files.check {
        session.mixes_files = sources.len() > 1;
        return session.each_source(sources, produce);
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
    session.each_source(sources, |session, source| rewrite(session, source, text, &mut produce))
}

fn rewrite(
    session: &mut Session<'_, '_>,
    source: &Source<'_>,
    text: Text,
    produce: impl FnOnce(&mut Session<'_, '_>, &Source<'_>) -> Result<()>,
) -> Result<()> {
    let settings = session.settings;
    let before = source.path().filter(|_| !settings.files.check).map(fs::metadata);
    let (old, options) = (source.read()?, settings.load_options(source));
    let stays_json_lines = matches!(settings.style.mode, Mode::Original | Mode::Json)
        && text == Text::Reformatted
        && is_json_lines(&old, options.dialect);
    let style = Style {
        mode: if stays_json_lines { Mode::JsonOneline } else { settings.style.mode },
        ..settings.style.clone()
    };

    let printer = Printer {
        memory_left: Some(settings.trees.alias_limit.memory_for(old.len())),
        digest: (before.is_some() && text == Text::Reformatted).then(Digest::default),
        ..Printer::new(Output::default(), &style)
    };
    let mut apart = Session::new(settings, printer, session.reporter);
    produce(&mut apart, &source.holding(&old))?;
    let Printer { out, digest, previous, .. } = apart.printer;
    let new = if text == Text::Verbatim { out.into_bytes() } else { saved_like(&old, &out.into_string()) };
    if new == old {
        return Ok(());
    }
    let Some((path, before)) = source.path().zip(before) else {
        session.reporter.print(&source.about(Error::new("this file would change")), "check");
        session.reporter.raise(Status::Signalled);
        return Ok(());
    };

    if text == Text::Reformatted {
        check_nothing_is_lost(&old, options, &style).map_err(|error| source.about(error))?;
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
        .and_then(|before| replace(path, &before, &new))
        .map_err(|error| source.about(Error::io("cannot write", error)))?;
    Ok(session.warn_all(Vec::from_iter(warning), |warning| source.about(warning))?)
}

/// `text` with the byte-order mark, the line ends and the encoding of `model`.
fn saved_like(model: &[u8], text: &str) -> Vec<u8> {
    let (encoding, mut decoded) = (Encoding::detect(model), String::new());
    encoding.decode(model, &mut decoded);
    let mark = if decoded.starts_with(BOM) { BOM } else { "" };
    encoding.encode(&format!("{mark}{}", text.replace('\n', line_break_of(&decoded).unwrap_or("\n"))))
}
