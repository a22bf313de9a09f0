//! What the tool prints or makes about itself: help, man pages, completions and links. All of it
//! follows from the table of modes and their option groups.

mod completions;
mod help;
mod install;
mod manual;

use anyhow::Result;

use super::modes::Mode;
use super::options::{Arguments, SetupOptions};
use super::settings::Settings;

/// Does what the options ask for instead of a mode, if anything, and returns what to print.
pub fn answer(mode: Option<&Mode>, settings: &Settings, arguments: &Arguments) -> Result<Option<String>> {
    let setup: SetupOptions = arguments.get()?;
    Ok(Some(if settings.general.help {
        mode.map_or_else(help::overview, help::of_mode)
    } else if settings.general.version {
        concat!(env!("CARGO_PKG_VERSION"), "\n").to_owned()
    } else if settings.libfyaml_general.yaml_version {
        "Default version    : 1.2\nSupported versions : 1.1 1.2 1.3\n".to_owned()
    } else if setup.print_man {
        manual::page(mode)?
    } else if let Some(shell) = setup.print_completions {
        completions::script(shell)
    } else if let Some(folder) = &setup.install_links {
        install::install_links(folder.as_deref())?
    } else {
        return Ok(None);
    }))
}
