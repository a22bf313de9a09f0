//! From the words of a command line to a mode and its arguments.
//!
//! Building clap's command takes longer than dumping a small file, so a run builds as little as it
//! can: nothing if it has no options, then the mode's own groups, and only then all that libfyaml takes.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use anyhow::Result;
use clap::error::ContextKind;
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};

use super::modes::{MODES, Mode};
use super::options::{Arguments, Group, IGNORED, LIBFYAML_COMMON, SETUP, getopt};
use super::report::usage;

pub const NAME: &str = "fy-tool";
pub const MODES_HEADING: &str = "Modes";

/// Returns the mode, unless neither the program's name nor a flag gives one.
pub fn parse(mut words: Vec<OsString>) -> Result<(Option<&'static Mode>, Arguments)> {
    let name = words.first().and_then(|program| Path::new(program).file_stem()).and_then(OsStr::to_str);
    let named =
        name.and_then(|name| name.strip_prefix("fy-")).and_then(find_mode).filter(|mode| mode.has_name);
    let flagged = words.get(1).and_then(|word| word.to_str()?.strip_prefix("--")).and_then(find_mode);
    let flagged = flagged.filter(|_| named.is_none_or(|named| named.takes_libfyaml_options));
    if flagged.is_some() {
        words.remove(1);
    }
    let mode = flagged.or(named);
    let own = mode.unwrap_or(&MODES[0]);

    let is_option = |word: &OsString| matches!(word.as_encoded_bytes(), [b'-', _, ..]);
    if !words.iter().skip(1).any(is_option) {
        return Ok((
            mode,
            Arguments { operands: words.into_iter().skip(1).collect(), ..Arguments::default() },
        ));
    }
    if !own.takes_libfyaml_options {
        return Ok((mode, arguments_of(accepted(own).try_get_matches_from(words)?)));
    }
    if let Ok(matches) = parse_as_getopt(with_groups(own.groups()), words.clone()) {
        return Ok((mode, arguments_of(matches)));
    }
    let matches = parse_as_getopt(libfyaml(), words)?;
    Ok((last_flagged(&matches)?.or(mode), arguments_of(matches)))
}

fn find_mode(flag: &str) -> Option<&'static Mode> {
    MODES.iter().find(|mode| mode.flag == flag)
}

fn last_flagged(matches: &ArgMatches) -> Result<Option<&'static Mode>> {
    let flagged = MODES.iter().filter(|mode| matches.get_flag(mode.flag));
    match flagged.clone().find(|mode| !mode.takes_libfyaml_options) {
        Some(mode) => Err(usage(format!("--{} has options of its own, so it must come first", mode.flag))),
        None => Ok(flagged.max_by_key(|mode| matches.index_of(mode.flag))),
    }
}

fn parse_as_getopt(command: Command, words: Vec<OsString>) -> Result<ArgMatches> {
    let words = getopt::spell_out(&command, words)?;
    command.try_get_matches_from(words).map_err(explain)
}

fn arguments_of(mut matches: ArgMatches) -> Arguments {
    let operand_places = matches.indices_of("operands").into_iter().flatten().collect();
    Arguments {
        operands: matches.remove_many("operands").into_iter().flatten().collect(),
        operand_places,
        matches,
    }
}

pub fn with_groups<'a>(groups: impl Iterator<Item = &'a Group>) -> Command {
    let operands = Arg::new("operands").value_name("FILE").value_hint(ValueHint::AnyPath).hide(true);
    let command = Command::new(NAME)
        .args_override_self(true)
        .disable_help_flag(true)
        .disable_version_flag(true)
        .max_term_width(100)
        .arg(operands.action(ArgAction::Append).value_parser(value_parser!(OsString)));
    groups.fold(command, |command, group| (group.add)(command.next_help_heading(group.heading)))
}

/// The one command line of the modes that take libfyaml's options.
pub fn libfyaml() -> Command {
    let mut groups: Vec<&Group> = Vec::new();
    for group in MODES.iter().filter(|mode| mode.takes_libfyaml_options).flat_map(|mode| mode.options) {
        // Each goes to its last place, which puts the shared groups after the modes' own.
        groups.retain(|known| known.heading != group.heading);
        groups.push(group);
    }
    let flag = |mode: &Mode| Arg::new(mode.flag).long(mode.flag).help(mode.about).action(ArgAction::SetTrue);
    let groups = groups.into_iter().chain(&LIBFYAML_COMMON).chain([&SETUP, &IGNORED]);
    with_groups(groups).next_help_heading(MODES_HEADING).args(MODES.iter().map(flag))
}

/// All that a mode with a command line of its own accepts.
pub fn accepted(mode: &Mode) -> Command {
    with_groups(mode.groups().chain([&SETUP])).name(name_of(mode)).override_usage(synopsis(mode))
}

/// How a mode is called: by its name, or else by its flag.
pub fn name_of(mode: &Mode) -> String {
    mode.name().unwrap_or_else(|| format!("{NAME} --{}", mode.flag))
}

pub fn synopsis(mode: &Mode) -> String {
    format!("{} [OPTIONS] {}", name_of(mode), mode.operands)
}

/// Names `--in-place` where `-i` was typed for it, as for sed or yq.
fn explain(error: clap::Error) -> anyhow::Error {
    let context = |kind: ContextKind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let is_number = context(ContextKind::InvalidValue).parse::<i64>().is_ok();
    if context(ContextKind::InvalidArg).starts_with("--indent ") && !is_number {
        return usage("-i is --indent, and needs a number; to change a file, use --in-place");
    }
    error.into()
}
