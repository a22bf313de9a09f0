//! Abbreviated long options. getopt takes `--strip-l` for `--strip-labels` and clap does not, so such
//! words are spelt out before clap sees them.

use std::ffi::OsString;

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
        } else if let Some(long) = word.strip_prefix("--") {
            let (name, value) = long.split_at(long.find('=').unwrap_or(long.len()));
            let full = if find_long(command, name).is_some() { name } else { complete(name)? };
            if full != name {
                *argument = format!("--{full}{value}").into();
            }
            at += find_long(command, full).filter(|_| value.is_empty()).map_or(0, values_taken);
        } else if let Some(cluster) = word.strip_prefix('-') {
            let takes_value = |letter: char| {
                command.get_arguments().any(|arg| arg.get_short() == Some(letter) && values_taken(arg) > 0)
            };
            at += usize::from(cluster.find(takes_value).is_some_and(|letter| letter + 1 == cluster.len()));
        }
    }
    Ok(arguments)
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
