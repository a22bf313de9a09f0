//! From the words of a command line to a mode and its arguments.
//!
//! Building clap's command takes longer than dumping a small file, so a run builds as little as it
//! can: nothing if there is no option, the mode's own groups if they define every option given, and
//! otherwise the groups of all of libfyaml's modes.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use anyhow::{Result, anyhow};
use clap::error::ContextKind;
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};

use super::libfyaml::IGNORED;
use super::libfyaml::getopt::{self, is_option};
use super::modes::diff::{self, callers};
use super::modes::{CommandLine, MODES, STAND_INS, ToolMode};
use super::options::{Arguments, Group, LIBFYAML_COMMON, SETUP};
use super::report::usage;

pub const NAME: &str = "fy-tool";
pub const MODES_HEADING: &str = "Modes";
const OPERANDS: &str = "operands";
const LITERAL_OPERANDS: &str = "literal-operands";
/// The options of libfyaml 0.9's BLAKE3 mode, but for `--raw` and `--check`, which mean something else here.
const BLAKE3_OPTIONS: &str = "--b3sum --backend --derive-key --file-buffer --keyed --length --list-backends \
    --mmap-max-chunk --mmap-min-chunk --no-names --num-threads";

/// Returns the mode, unless neither the program's name nor a flag gives one.
pub fn parse(words: Vec<OsString>) -> Result<(Option<&'static ToolMode>, Arguments)> {
    let words = callers::as_given_to_kubectl(&words).unwrap_or(words);
    let program = words
        .first()
        .and_then(|program| Path::new(program).file_stem())
        .and_then(OsStr::to_str)
        .unwrap_or_default()
        .to_owned();
    let named = program.strip_prefix("fy-").and_then(find_mode).filter(|mode| mode.has_name);
    let replaced = STAND_INS.iter().find(|tool| tool.name == program).map(|tool| tool.mode);
    let (mode, arguments) = parse_under(named.or(replaced), words)?;
    Ok((mode, Arguments { program, ..arguments }))
}

/// `named` is the mode that the program's name gives.
fn parse_under(
    named: Option<&'static ToolMode>,
    mut words: Vec<OsString>,
) -> Result<(Option<&'static ToolMode>, Arguments)> {
    let flagged = words.get(1).and_then(|word| word.to_str()?.strip_prefix("--")).and_then(find_mode);
    let flagged = flagged.filter(|_| named.is_none_or(|named| named.takes_libfyaml_options()));
    if flagged.is_some() {
        words.remove(1);
    }
    let mode = flagged.or(named);
    let own = mode.unwrap_or(&MODES[0]);

    if !words.iter().skip(1).any(|word| is_option(word)) {
        return Ok((
            mode,
            Arguments { operands: words.into_iter().skip(1).collect(), ..Arguments::default() },
        ));
    }
    if !own.takes_libfyaml_options() {
        let command = accepted(own);
        // git passes only its operands after the user's options, and a file's name may look like an option.
        let start = (own.flag == diff::MODE.flag).then(|| callers::git_operand_count(&words[1..])).flatten();
        let start = start.map(|count| words.len() - count);
        let start = start.filter(|&start| getopt::are_all_options(&command, &words[1..start]));
        let from_git = start.map(|start| words.split_off(start));
        let as_the_mode_fails =
            |error| if own.command_line == CommandLine::Yq { as_failure(&error) } else { error.into() };
        let mut arguments = arguments_of(matches_of(command, words).map_err(as_the_mode_fails)?);
        arguments.operands.extend(from_git.into_iter().flatten());
        return Ok((mode, arguments));
    }
    let own_command = with_groups(own.groups());
    if words.iter().skip(1).all(|word| !is_option(word) || getopt::defines(&own_command, word)) {
        return Ok((mode, arguments_of(parse_as_getopt(own_command, words)?)));
    }
    let matches = parse_as_getopt(libfyaml(), words)?;
    Ok((last_flagged(&matches)?.or(mode), arguments_of(matches)))
}

/// Misuse as an ordinary failure, which has the status 1.
fn as_failure(misuse: &clap::Error) -> anyhow::Error {
    let text = misuse.to_string();
    anyhow!("{}; see --help", text.lines().next().unwrap_or_default().trim_start_matches("error: "))
}

fn find_mode(flag: &str) -> Option<&'static ToolMode> {
    MODES.iter().find(|mode| mode.flag == flag)
}

fn last_flagged(matches: &ArgMatches) -> Result<Option<&'static ToolMode>> {
    let flagged = MODES.iter().filter(|mode| matches.get_flag(mode.flag));
    match flagged.clone().find(|mode| !mode.takes_libfyaml_options()) {
        Some(mode) => Err(usage(format!("--{} has options of its own, so it must come first", mode.flag))),
        None => Ok(flagged.max_by_key(|mode| matches.index_of(mode.flag))),
    }
}

fn parse_as_getopt(command: Command, words: Vec<OsString>) -> Result<ArgMatches> {
    let words = getopt::spell_out(&command, words)?;
    matches_of(command, words).map_err(explain)
}

fn arguments_of(mut matches: ArgMatches) -> Arguments {
    let ids = [OPERANDS, LITERAL_OPERANDS];
    let operand_places = ids.iter().filter_map(|id| matches.indices_of(id)).flatten().collect();
    let literal_count = matches.indices_of(LITERAL_OPERANDS).map_or(0, |places| places.len());
    let operands = ids.iter().filter_map(|id| matches.remove_many(id)).flatten().collect();
    Arguments { operands, operand_places, literal_count, matches, ..Arguments::default() }
}

fn operands(id: &'static str) -> Arg {
    let files = Arg::new(id).value_name("FILE").value_hint(ValueHint::AnyPath).hide(true);
    files.action(ArgAction::Append).value_parser(value_parser!(OsString))
}

/// Parses `words`. The operands after `--` get their own argument only here, since completions need one list.
fn matches_of(command: Command, words: Vec<OsString>) -> Result<ArgMatches, clap::Error> {
    command.arg(operands(LITERAL_OPERANDS).last(true)).try_get_matches_from(words)
}

pub fn with_groups<'a>(groups: impl Iterator<Item = &'a Group>) -> Command {
    let command = Command::new(NAME)
        .args_override_self(true)
        .disable_help_flag(true)
        .disable_version_flag(true)
        .max_term_width(100)
        .arg(operands(OPERANDS));
    groups.fold(command, |command, group| (group.add)(command.next_help_heading(group.heading)))
}

/// The one command line of the modes that take libfyaml's options.
pub fn libfyaml() -> Command {
    let mut groups: Vec<&Group> = Vec::new();
    for group in MODES.iter().filter(|mode| mode.takes_libfyaml_options()).flat_map(|mode| mode.options) {
        // Each goes to its last place, which puts the shared groups after the modes' own.
        groups.retain(|known| known.heading != group.heading);
        groups.push(group);
    }
    let flag =
        |mode: &ToolMode| Arg::new(mode.flag).long(mode.flag).help(mode.about).action(ArgAction::SetTrue);
    let groups = groups.into_iter().chain(&LIBFYAML_COMMON).chain([&SETUP, &IGNORED]);
    with_groups(groups).next_help_heading(MODES_HEADING).args(MODES.iter().map(flag))
}

/// All that a mode with a command line of its own accepts.
pub fn accepted(mode: &ToolMode) -> Command {
    with_groups(mode.groups().chain([&SETUP])).name(name_of(mode)).override_usage(synopsis(mode))
}

/// How a mode is called: by its name, or else by its flag.
pub fn name_of(mode: &ToolMode) -> String {
    mode.name().unwrap_or_else(|| format!("{NAME} --{}", mode.flag))
}

pub fn synopsis(mode: &ToolMode) -> String {
    format!("{} [OPTIONS] {}", name_of(mode), mode.operands)
}

/// Rewords two of clap's errors: `-i` typed for `--in-place`, as for sed or yq, and libfyaml's BLAKE3 options.
fn explain(error: clap::Error) -> anyhow::Error {
    let context = |kind: ContextKind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let is_number = context(ContextKind::InvalidValue).parse::<i64>().is_ok();
    if context(ContextKind::InvalidArg).starts_with("--indent ") && !is_number {
        return usage("-i is --indent, and needs a number; to change a file, use --in-place");
    }
    if let Some(option) = BLAKE3_OPTIONS.split(' ').find(|&name| name == context(ContextKind::InvalidArg)) {
        return usage(format!(
            "{option} belongs to libfyaml's BLAKE3 mode, which this tool lacks; use b3sum"
        ));
    }
    error.into()
}
