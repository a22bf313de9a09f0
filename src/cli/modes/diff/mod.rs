//! `fy-diff` compares files by their data. It also serves as the external diff of git and of kubectl.

pub mod callers;
mod details;
mod differ;
mod json;
mod operands;
mod options;
mod patch;
mod text;
mod versions;

use anyhow::Result;
use callers::Caller;
use differ::Differ;
use operands::FilePair;
use options::{DiffOptions, Report};

use super::path_manual::YPATH;
use super::{CommandLine, ToolMode};
use crate::cli::options::{Arguments, FOLDERS, Group, READING};
use crate::cli::report::{Status, palette};
use crate::cli::run::session::Session;
use crate::cli::run::settings::{parse_path, refuse};
use crate::path::Expr;

pub const MODE: ToolMode = ToolMode {
    flag: "diff",
    has_name: true,
    about: "Compare two files or folders by their data",
    operands: "OLD NEW",
    command_line: CommandLine::Own,
    options: &[Group::of::<DiffOptions>("Comparing"), FOLDERS, READING],
    examples: &[
        ("Show what differs", "fy-diff values.yaml overrides.yaml"),
        ("Leave out a value, wherever it is", "fy-diff --ignore '/**/value' values.yaml overrides.yaml"),
        ("Write a patch for fy-edit --patch", "fy-diff --report patch values.yaml overrides.yaml"),
    ],
    manual: &[YPATH],
    run,
};

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    let (options, caller): (DiffOptions, _) = (arguments.get()?, Caller::of(&arguments.operands));
    let signals_changes = options.exit_status || caller == Caller::Kubectl;
    session.reporter.exits_as_diff = signals_changes && caller != Caller::Person;
    if options.report == Report::Patch {
        let omissions = [(!options.ignore.is_empty(), "--ignore"), (options.ignore_order, "--ignore-order")];
        refuse("a patch gives all of the new data", &omissions)?;
    }
    let differ = Differ {
        ignored: options.ignore.iter().map(|path| parse_path(path, Expr::ypath)).collect::<Result<_>>()?,
        page: text::TextReport { is_coloured: palette::is_wanted_in_pager(options.color) },
        options: &options,
        caller,
    };
    let signal = |session: &mut Session<'_, '_>, has_changes: bool| {
        if has_changes && signals_changes {
            session.reporter.raise(Status::Signalled);
        }
    };
    if let Some([(old, old_files), (new, new_files)]) = operands::streams(session, &arguments.operands)? {
        let pair = FilePair { old, new, is_one_of_many: true, remarks: Vec::new() };
        let has_changes = differ.streams(session, &pair, [&old_files, &new_files])?;
        signal(session, has_changes);
        return Ok(());
    }
    operands::each_pair(session, &arguments.operands, caller, &|session, pair| {
        let has_changes = differ.files(session, pair)?;
        signal(session, has_changes);
        Ok(())
    })
}
