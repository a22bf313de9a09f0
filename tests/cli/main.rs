//! The binary, run as a user runs it.

mod callers;
mod data;
mod diff;
mod editing;
mod files;
mod fixtures;
mod fmt;
mod jq;
mod jq_language;
mod kubernetes;
mod limits;
mod lint;
mod lsp;
mod merge;
mod messages;
mod options;
mod other_formats;
mod paths;
mod project;
mod reading;
mod repositories;
mod setup;
mod streams;
mod validate;
mod validate_safety;
mod writing;
mod yq;

use std::fs;
use std::process::Output;

use assert_cmd::Command;
use tempfile::TempDir;

/// Under an emulator, a script stands in for it.
const BINARY: &str = match option_env!("FY_TOOL_UNDER_TEST") {
    Some(script) => script,
    None => env!("CARGO_BIN_EXE_fy-tool"),
};

fn tool() -> Command {
    let mut command = Command::new(BINARY);
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).env("COLUMNS", "100");
    // Neither a workflow nor the user's own yamllint configuration may change a result.
    command.env_remove("GITHUB_ACTIONS").env("YAMLLINT_CONFIG_FILE", "");
    command
}

fn run(arguments: &[&str], input: impl Into<Vec<u8>>) -> Output {
    tool().args(arguments).write_stdin(input).output().unwrap()
}

fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap()
}

/// The output of a run that must succeed.
#[track_caller]
fn output(arguments: &[&str], input: impl Into<Vec<u8>>) -> String {
    let result = run(arguments, input);
    assert!(result.status.success(), "{arguments:?}: {}", text(&result.stderr));
    text(&result.stdout).to_owned()
}

/// The message of a run that must end with `status`.
#[track_caller]
fn message(status: i32, arguments: &[&str], input: impl Into<Vec<u8>>) -> String {
    let result = run(arguments, input);
    assert_eq!(
        result.status.code(),
        Some(status),
        "{arguments:?}: {}{}",
        text(&result.stdout),
        text(&result.stderr)
    );
    text(&result.stderr).to_owned()
}

fn folder_of(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

/// The status, the output and the messages of a run in `folder`.
fn run_in(folder: &TempDir, arguments: &[&str]) -> (i32, String, String) {
    let result = tool().current_dir(folder).args(arguments).output().unwrap();
    (result.status.code().unwrap(), text(&result.stdout).to_owned(), text(&result.stderr).to_owned())
}

/// Checks rows of arguments, input and output.
#[track_caller]
fn check(common: &[&str], rows: &[(&[&str], &str, &str)]) {
    for (arguments, input, expected) in rows {
        assert_eq!(output(&[common, arguments].concat(), *input), *expected, "{arguments:?} on {input:?}");
    }
}

#[track_caller]
fn snapshot(name: &str, content: &str) {
    insta::with_settings!({snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, content);
    });
}
