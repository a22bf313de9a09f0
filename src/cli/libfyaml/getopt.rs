//! From the words of a command line to those that clap accepts. getopt takes `--strip-l` for `--strip-labels`
//! and clap does not, so such words are spelt out first. That needs to tell options from their values.

use std::ffi::{OsStr, OsString};

use anyhow::Result;
use clap::{Arg, Command};

use crate::cli::report::usage;

/// The long options of libfyaml 0.7.12. Only these can be abbreviated, so that adding an option
/// never makes a script's abbreviation ambiguous.
const ABBREVIABLE: &str = "allow-duplicate-keys collect-errors color comment compose debug-level disable-accel \
    disable-buffering disable-depth-limit disable-diag disable-flow-markers document-event-stream dump dump-path \
    dump-pathexpr enable-diag file filter follow from help hide-diag include indent join json mode noexec \
    null-output parse-dump prefer-recursive quiet resolve scan-dump show-diag sloppy-flow-indentation sort \
    streaming strip-doc strip-empty-kv strip-labels strip-tags testsuite to trim version visible width yaml-1.1 \
    yaml-1.2 yaml-1.3 yaml-version ypath ypath-aliases";

/// Spells out abbreviations. Values and operands that only look like options are left alone.
pub fn spell_out(command: &Command, mut arguments: Vec<OsString>) -> Result<Vec<OsString>> {
    let mut at = 1;
    while let Some(argument) = arguments.get_mut(at) {
        let word = argument.to_string_lossy().into_owned();
        at += 1;
        if word == "--" {
            break;
        } else if let Some((name, value)) = split_long(&word)
            && find_long(command, name).is_none()
            && let full = complete(name)?
            && full != name
        {
            *argument = format!("--{full}{value}").into();
        }
        at += values_after(command, argument);
    }
    Ok(arguments)
}

pub fn is_option(word: &OsStr) -> bool {
    matches!(word.as_encoded_bytes(), [b'-', _, ..])
}

/// Whether `words` are options and their values, with no operand among them.
pub fn are_all_options(command: &Command, words: &[OsString]) -> bool {
    let mut at = 0;
    while let Some(word) = words.get(at).filter(|word| is_option(word)) {
        at += 1 + values_after(command, word);
    }
    at == words.len()
}

/// Whether `command` has the long option, or each of the short ones, in `option`.
pub fn defines(command: &Command, option: &OsStr) -> bool {
    let word = option.to_string_lossy();
    if let Some((name, _)) = split_long(&word) {
        return name.is_empty() || find_long(command, name).is_some();
    }
    let mut letters = word.chars().skip(1).map(|letter| find_short(command, letter));
    letters.find(|arg| arg.is_none_or(|arg| values_taken(arg) > 0)).is_none_or(|arg| arg.is_some())
}

/// How many of the words after `word` are its values.
fn values_after(command: &Command, word: &OsStr) -> usize {
    let word = word.to_string_lossy();
    if let Some((name, value)) = split_long(&word) {
        return find_long(command, name).filter(|_| value.is_empty()).map_or(0, values_taken);
    }
    let takes_value = |letter| find_short(command, letter).is_some_and(|arg| values_taken(arg) > 0);
    let letters = word.strip_prefix('-').unwrap_or_default();
    usize::from(letters.find(takes_value).is_some_and(|at| at + 1 == letters.len()))
}

/// The name of a long option, and its `=value` if it has one.
fn split_long(word: &str) -> Option<(&str, &str)> {
    word.strip_prefix("--").map(|long| long.split_at(long.find('=').unwrap_or(long.len())))
}

fn find_short(command: &Command, letter: char) -> Option<&Arg> {
    command.get_arguments().find(|arg| arg.get_short() == Some(letter))
}

fn find_long<'a>(command: &'a Command, name: &str) -> Option<&'a Arg> {
    command.get_arguments().find(|arg| {
        arg.get_long() == Some(name) || arg.get_all_aliases().is_some_and(|aliases| aliases.contains(&name))
    })
}

fn values_taken(arg: &Arg) -> usize {
    arg.get_num_args().map_or(usize::from(arg.get_action().takes_values()), |count| count.min_values())
}

fn complete(prefix: &str) -> Result<&str> {
    // The manual spells `--noexec` with a hyphen.
    if prefix.len() > "no".len() && "no-exec".starts_with(prefix) {
        return Ok("no-exec");
    }
    match ABBREVIABLE.split(' ').filter(|name| name.starts_with(prefix)).collect::<Vec<_>>()[..] {
        [] => Ok(prefix),
        [only] => Ok(only),
        ref several => Err(usage(format!("--{prefix} is ambiguous: it could be --{}", several.join(", --")))),
    }
}
