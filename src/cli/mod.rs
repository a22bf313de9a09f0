//! The command line: from arguments to a mode, and from its outcome to an exit status.

mod command;
mod completions;
mod compose;
mod dump;
mod edit;
mod filter;
mod getopt;
mod handler;
mod install;
mod join;
mod lists;
mod manual;
mod modes;
mod options;
mod os;
mod palette;
mod pieces;
mod read_back;
mod replace;
mod report;
mod results;
mod rewrite;
mod session;
mod settings;
mod source;
mod streams;
mod testsuite;
mod trace;
mod verbatim;
mod ypath;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::FromArgMatches;
use modes::{TOOLS, Tool};
use options::{EditOptions, Options};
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
    let mut command = command::whole();
    let arguments = getopt::spell_out(&command, std::env::args_os().collect())?;
    let program = arguments.first().cloned().unwrap_or_default();
    let mut matches = command.try_get_matches_from_mut(arguments).map_err(command::explain)?;
    let (tool, order) = (command::chosen_tool(&program, &matches), EditOptions::order_in(&matches));
    let mut options = Options::from_arg_matches_mut(&mut matches)?;
    options.edits.order = order;
    reporter.is_quiet = options.general.quiet || options.general.debug_level > 3;
    reporter.is_coloured = palette::is_wanted(options.writing.color, io::stderr());
    let settings = Settings::new(options)?;
    if settings.options.writing.comment
        && !settings.style.writes_comments
        && settings.style.mode != Mode::Preserve
    {
        reporter.warn(&Error::new("this --mode cannot hold comments, so -c has no effect"));
    }

    let mut target: Box<dyn Write + Send> = if settings.options.writing.null_output {
        Box::new(io::sink())
    } else {
        Box::new(streams::standard_output().context("cannot use standard output")?)
    };
    let mut session =
        Session::new(&settings, Printer::new(Output::to(&mut target), &settings.style), reporter);
    let outcome = match errand(&settings.options, tool)? {
        Some(text) => session.printer.out.write(text.as_bytes()).map_err(Into::into),
        None => command::check_options_apply(tool.unwrap_or(&TOOLS[0]), &settings.options)
            .and_then(|run| run(&mut session)),
    };
    session.finish(outcome);
    Ok(())
}

/// Does what the options ask for instead of a mode, and returns what to print.
fn errand(options: &Options, tool: Option<&Tool>) -> Result<Option<String>> {
    Ok(Some(if options.general.help {
        command::documented(tool).render_help().to_string()
    } else if options.general.version {
        concat!(env!("CARGO_PKG_VERSION"), "\n").to_owned()
    } else if options.general.yaml_version {
        "Default version    : 1.2\nSupported versions : 1.1 1.2 1.3\n".to_owned()
    } else if options.setup.print_man {
        manual::page(tool)?
    } else if let Some(shell) = options.setup.print_completions {
        completions::script(shell)
    } else if let Some(folder) = &options.setup.install_links {
        install::install_links(folder.as_deref())?
    } else {
        return Ok(None);
    }))
}
