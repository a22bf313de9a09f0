//! `--help`: one screen about the modes for `fy-tool`, and all of its options for a mode.

use clap::Command;

use crate::cli::command::{self, NAME};
use crate::cli::modes::{CommandLine, MODES, ToolMode};

pub const ABOUT: &str = "Query, edit, format, lint, validate, diff and merge YAML and JSON";
/// The overview shows an example of this many modes.
const EXAMPLES_SHOWN: usize = 4;

pub fn overview() -> String {
    let named = || MODES.iter().filter(|mode| mode.has_name);
    let modes: String = named().map(|mode| format!("  --{:<11}{}\n", mode.flag, mode.about)).collect();
    let examples = list_examples(named().take(EXAMPLES_SHOWN).map(|mode| &mode.examples[0]));
    format!(
        "{ABOUT}\n\nUsage: {NAME} [MODE] [OPTIONS] [ARGUMENT]...\n\n\
         Modes (the default is --dump, and each has a name too: fy-edit is {NAME} --edit):\n{modes}\n{examples}\n\n\
         `{NAME} MODE --help` lists a mode's options, and `{NAME} --print-man | man -l -` is the manual.\n\
         --install-links makes the names, and --print-completions SHELL completes them.\n"
    )
}

pub fn of_mode(mode: &ToolMode) -> String {
    let files = about_files(mode).map(|sentence| format!("{sentence}\n\n")).unwrap_or_default();
    let epilogue = files + &list_examples(mode.examples.iter());
    documented(mode).after_help(epilogue).render_help().to_string()
}

/// What may stand for a file, if the mode takes any.
pub fn about_files(mode: &ToolMode) -> Option<&'static str> {
    (!mode.operands.is_empty()).then_some(match mode.command_line {
        CommandLine::Yq => "A FILE is a path, or `-` for standard input. With none, standard input is read.",
        _ => "A FILE is a path, `-` for standard input, or `>text` for the text itself. With none, standard input is read.",
    })
}

/// A mode with the options that apply to it.
pub fn documented(mode: &ToolMode) -> Command {
    command::with_groups(mode.groups()).about(mode.about).override_usage(command::synopsis(mode))
}

fn list_examples<'a>(examples: impl Iterator<Item = &'a (&'a str, &'a str)>) -> String {
    examples.fold("Examples:".to_owned(), |list, (purpose, line)| format!("{list}\n  # {purpose}\n  {line}"))
}
