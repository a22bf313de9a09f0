//! What the tool prints or makes about itself: help, man pages, completions and links. All of it
//! follows from the table of modes and their option groups.

mod completions;
mod help;
mod install;
mod manual;

use anyhow::Result;
use clap::ValueEnum;

use super::modes::{CommandLine, STAND_INS, ToolMode};
use super::options::{Arguments, SetupOptions, Shell};
use super::run::settings::Settings;

/// Acts on `--help`, `--version` or a setup option, and returns what to print. `None` if there is no such option.
pub fn run(mode: Option<&ToolMode>, settings: &Settings, arguments: &Arguments) -> Result<Option<String>> {
    let setup: SetupOptions = arguments.get()?;
    let has_commands = mode.is_some_and(|mode| mode.command_line == CommandLine::Yq);
    let command = arguments.operands.first().filter(|_| has_commands);
    let shell = command.filter(|&command| command == "completion").and(arguments.operands.get(1));
    let shell = shell.and_then(|name| Shell::from_str(name.to_str()?, false).ok());
    Ok(Some(if settings.general.help || command.is_some_and(|command| command == "help") {
        mode.map_or_else(help::overview, help::of_mode)
    } else if settings.general.version {
        let replaced = STAND_INS
            .iter()
            .find(|tool| tool.name == arguments.program || mode.is_some_and(|mode| mode.flag == tool.name));
        format!("{}\n", replaced.map_or(env!("CARGO_PKG_VERSION"), |tool| tool.version))
    } else if settings.libfyaml_general.yaml_version {
        "Default version    : 1.2\nSupported versions : 1.1 1.2 1.3\n".to_owned()
    } else if setup.print_man {
        manual::page(mode)?
    } else if let Some(shell) = setup.print_completions.or(shell) {
        completions::script(shell)
    } else if let Some(folder) = &setup.install_links {
        install::install_links(folder.as_deref(), &setup.stand_in_for)?
    } else {
        return Ok(None);
    }))
}
