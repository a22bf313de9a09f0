//! The command line: from arguments to a mode, and from the mode's outcome to an exit status.
//!
//! Each part uses only those after it: `setup/` (help and installation), `command.rs` (parsing), `modes/`
//! (a file or folder for each mode), `run/` (the loops over files and documents), `libfyaml/`, `files/`,
//! `report/` (messages and the exit status), `options/` (the shared option groups) and `os/`.

mod command;
mod digest;
mod files;
mod libfyaml;
mod modes;
mod options;
mod os;
mod report;
mod run;
mod setup;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};
use files::unterminated::Unterminated;
use modes::MODES;
use options::WRITING;
use report::Reporter;
use run::session::Session;
use run::settings::Settings;

use crate::emit::{Mode, Output, Previous, Printer};
use crate::text::Error;

/// Runs the tool on the process's arguments.
pub fn run() -> ExitCode {
    let mut reporter = Reporter::default();
    if let Err(error) = start(&mut reporter) {
        if let Some(misuse) = error.downcast_ref::<clap::Error>() {
            reporter.refuse_arguments(misuse);
        } else {
            reporter.fail(error);
        }
    }
    reporter.exit_code()
}

fn start(reporter: &mut Reporter) -> Result<()> {
    let (chosen, arguments) = command::parse(std::env::args_os().collect())?;
    let mode = chosen.unwrap_or(&MODES[0]);
    let settings = Settings::new(&arguments, mode.takes_libfyaml_options())?;
    reporter.is_quiet = settings.general.quiet || settings.libfyaml_general.debug_level > 3;
    reporter.colour = settings.writing.color;
    if settings.style.mode == Mode::Preserve {
        settings.refuse_changes_to_text("-mpreserve keeps the text as it is")?;
    } else if settings.writing.comment && !settings.style.writes_comments {
        reporter.warn(Error::new("this --mode cannot hold comments, so -c has no effect"));
    }

    let mut target: Box<dyn Write + Send> = if settings.writing.null_output {
        Box::new(io::sink())
    } else {
        Box::new(os::streams::standard_output().context("cannot use standard output")?)
    };
    let omits_last_break = settings.style.omits_last_break && mode.has(WRITING);
    if omits_last_break {
        settings.refuse_changes_to_files("--no-ending-newline is for standard output")?;
        target = Box::new(Unterminated::new(target));
    }
    let mut session =
        Session::new(&settings, Printer::new(Output::to(&mut target), &settings.style), reporter);
    let outcome = match setup::run(chosen, &settings, &arguments)? {
        Some(text) => session.printer.out.write(text.as_bytes()).map_err(Into::into),
        None if settings.libfyaml_general.dry_run => {
            settings.refuse_changes_to_files("--dry-run reads no file")
        }
        None => mode.check_options_apply(&arguments).and_then(|()| (mode.run)(&mut session, &arguments)),
    };
    if omits_last_break && session.printer.previous == Previous::BlockScalar {
        // A block scalar's last line break is data, so `Unterminated` gets an extra one to drop.
        session.printer.out.new_line(0);
    }
    session.finish(outcome);
    Ok(())
}
