//! The command line: from arguments to a mode, and from the mode's outcome to an exit status.
//!
//! `modes/` has a file for each mode, `options/` the option groups that they share, `files/` the
//! reading and writing of files, and `setup/` help and installation. The rest is what a mode runs in.

mod command;
mod files;
mod handler;
mod modes;
mod options;
mod os;
mod palette;
mod pieces;
mod progress;
mod report;
mod results;
mod revisions;
mod session;
mod settings;
mod setup;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};
use modes::MODES;
use report::{Reporter, Status};
use session::Session;
use settings::Settings;

use crate::emit::{Mode, Output, Printer};
use crate::error::Error;

/// Runs the tool on the process's arguments.
pub fn run() -> ExitCode {
    let mut reporter = Reporter::default();
    if let Err(error) = start(&mut reporter) {
        if let Some(misuse) = error.downcast_ref::<clap::Error>() {
            // With standard error gone, the status alone must do.
            let _ = misuse.print();
            reporter.raise(Status::Misused);
        } else {
            reporter.fail(&error);
        }
    }
    reporter.status.into()
}

fn start(reporter: &mut Reporter) -> Result<()> {
    let (chosen, arguments) = command::parse(std::env::args_os().collect())?;
    let mode = chosen.unwrap_or(&MODES[0]);
    let settings = Settings::new(&arguments, mode.takes_libfyaml_options)?;
    reporter.is_quiet = settings.general.quiet || settings.libfyaml_general.debug_level > 3;
    reporter.colour = settings.writing.color;
    if settings.style.mode == Mode::Preserve {
        settings.refuse_changes_to_text("-mpreserve keeps the text as it is")?;
    } else if settings.writing.comment && !settings.style.writes_comments {
        reporter.warn(&Error::new("this --mode cannot hold comments, so -c has no effect"));
    }

    let mut target: Box<dyn Write + Send> = if settings.writing.null_output {
        Box::new(io::sink())
    } else {
        Box::new(files::streams::standard_output().context("cannot use standard output")?)
    };
    let mut session =
        Session::new(&settings, Printer::new(Output::to(&mut target), &settings.style), reporter);
    let outcome = match setup::answer(chosen, &settings, &arguments)? {
        Some(text) => session.printer.out.write(text.as_bytes()).map_err(Into::into),
        None => mode.check_options_apply(&arguments).and_then(|()| (mode.run)(&mut session, &arguments)),
    };
    session.finish(outcome);
    Ok(())
}
