//! `fy-lsp` serves an editor with what the other modes would say of its open files.

mod downloads;
mod workspace;

use anyhow::Result;
use clap::{Arg, ArgAction, Args};
use workspace::DiskWorkspace;

use super::validate::SchemaOptions;
use super::{CommandLine, ToolMode};
use crate::cli::options::{Arguments, Group, READING};
use crate::cli::report::{Status, usage};
use crate::cli::run::session::Session;
use crate::lsp::serve;
use crate::runtime::stack::with_room;

pub const MODE: ToolMode = ToolMode {
    flag: "lsp",
    has_name: true,
    about: "Serve an editor, by the Language Server Protocol on standard input and output",
    operands: "",
    command_line: CommandLine::Own,
    options: &[SERVING, READING],
    examples: &[("Check that an editor will find it", "fy-lsp --version")],
    manual: &[],
    run,
};

/// The clients of VS Code add these two by themselves.
const SERVING: Group = Group {
    heading: "Schemas",
    add: |command| {
        let added = [
            Arg::new("stdio").long("stdio").action(ArgAction::SetTrue),
            Arg::new("client").long("clientProcessId"),
        ];
        SchemaOptions::augment_args(command).args(added.map(|option| option.hide(true)))
    },
};

fn run(session: &mut Session<'_, '_>, arguments: &Arguments) -> Result<()> {
    if !arguments.operands.is_empty() {
        return Err(usage("fy-lsp takes no files; an editor starts it, and sends their text"));
    }
    let workspace = DiskWorkspace::new(session.settings, arguments.get()?);
    if !with_room(|| serve(&workspace))? {
        session.reporter.raise(Status::Failed);
    }
    Ok(())
}
