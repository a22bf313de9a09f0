//! The clap command: the options with the mode flags, and the view of it that each name shows.

use std::ffi::OsStr;
use std::fmt::Write;
use std::path::Path;

use clap::error::ContextKind;
use clap::{Arg, ArgAction, ArgMatches, Command, CommandFactory};

use super::modes::{Run, TOOLS, Tool};
use super::options::{Options, heading};
use super::report::usage;
use super::settings::refuse;

pub const NAME: &str = "fy-tool";
pub const ABOUT: &str = "Dump, query, join and edit YAML and JSON";
pub const OPERANDS: &str = "A FILE is a path, `-` for standard input, or `>text` for the text itself. With none, standard input is read.";

/// Every name takes every option.
pub fn whole() -> Command {
    let flag = |tool: &Tool| {
        Arg::new(tool.flag)
            .long(tool.flag)
            .help(tool.about)
            .action(ArgAction::SetTrue)
            .help_heading(heading::MODES)
    };
    Options::command().name(NAME).args(TOOLS.iter().map(flag))
}

/// The mode that the last mode flag asks for, or else the one that the binary is named after.
pub fn chosen_tool(program: &OsStr, matches: &ArgMatches) -> Option<&'static Tool> {
    let flagged = TOOLS
        .iter()
        .filter(|tool| matches.get_flag(tool.flag))
        .max_by_key(|tool| matches.index_of(tool.flag));
    let name = Path::new(program).file_stem().and_then(OsStr::to_str);
    flagged.or_else(|| TOOLS.iter().find(|tool| tool.has_name && tool.name().as_deref() == name))
}

pub fn name_of(tool: Option<&Tool>) -> String {
    tool.map_or(NAME.to_owned(), |tool| tool.name().unwrap_or_else(|| format!("{NAME} --{}", tool.flag)))
}

/// A mode's examples, or the first of each named mode.
pub fn examples(tool: Option<&Tool>) -> Vec<(&'static str, &'static str)> {
    match tool {
        Some(tool) => tool.examples.to_vec(),
        None => TOOLS.iter().filter(|tool| tool.has_name).map(|tool| tool.examples[0]).collect(),
    }
}

/// The command as one mode documents it, or as `fy-tool` does.
pub fn documented(tool: Option<&Tool>) -> Command {
    let name = name_of(tool);
    let usage = format!("{name} [OPTIONS] {}", tool.map_or("[ARGUMENT]...", |tool| tool.operands));
    let mut epilogue = format!("{OPERANDS}\n\nExamples:");
    for (purpose, line) in examples(tool) {
        // Writing to a string cannot fail.
        let _ = write!(epilogue, "\n  # {purpose}\n  {line}");
    }
    let applies = |group: &str| {
        tool.is_none_or(|tool| {
            tool.headings.contains(&group) || [heading::READING, heading::GENERAL].contains(&group)
        })
    };
    let command = whole()
        .mut_args(|arg| if arg.get_help_heading().is_some_and(applies) { arg } else { arg.hide(true) });
    command.about(tool.map_or(ABOUT, |tool| tool.about)).override_usage(usage).after_help(epilogue)
}

/// Names `--in-place` where `-i` was typed for it, as for sed or yq.
pub fn explain(error: clap::Error) -> anyhow::Error {
    let context = |kind: ContextKind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let is_number = context(ContextKind::InvalidValue).parse::<i64>().is_ok();
    if context(ContextKind::InvalidArg).starts_with("--indent ") && !is_number {
        return usage("-i is --indent, and needs a number; to change a file, use --in-place");
    }
    error.into()
}

/// Options that do not apply to a mode are ignored, as in libfyaml, but for those that would
/// leave the user believing that a file was changed or checked.
pub fn check_options_apply(tool: &Tool, options: &Options) -> anyhow::Result<Run> {
    let lacks = |group: &str| !tool.headings.contains(&group);
    let misplaced = [
        (lacks(heading::FILES) && options.files.in_place, "--in-place"),
        (lacks(heading::FILES) && options.files.check, "--check"),
        (lacks(heading::EDIT) && options.edits.in_order().next().is_some(), "an edit; use fy-edit or --edit"),
    ];
    refuse(&format!("this is the {} mode", tool.flag), &misplaced).map(|()| tool.run)
}
