use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{message, output, text};

const MODES: [&str; 12] = [
    "dump",
    "jq",
    "fmt",
    "validate",
    "diff",
    "merge",
    "filter",
    "ypath",
    "join",
    "edit",
    "compose",
    "testsuite",
];

#[test]
fn each_link_runs_its_mode() {
    let folder = tempfile::tempdir().unwrap();
    for _twice in 0..2 {
        assert_eq!(
            output(&["--install-links", folder.path().to_str().unwrap()], "").lines().count(),
            MODES.len()
        );
    }
    for mode in MODES {
        let help = Command::new(folder.path().join(format!("fy-{mode}"))).arg("--help").output().unwrap();
        assert!(text(&help.stdout).contains(&format!("Usage: fy-{mode} ")));
    }
}

#[test]
fn links_never_replace_another_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("fy-join"), "mine").unwrap();
    assert!(message(1, &["--install-links", folder.path().to_str().unwrap()], "").contains("fy-join"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    assert_eq!(fs::read_to_string(folder.path().join("fy-join")).unwrap(), "mine");
}

/// With `REGENERATE=1`, this writes the files instead.
#[test]
fn man_pages_completions_and_scripts_are_current() {
    let mut files = vec![("man/fy-tool.1".to_owned(), output(&["--print-man"], ""))];
    files.extend(
        MODES.map(|mode| (format!("man/fy-{mode}.1"), output(&[&format!("--{mode}"), "--print-man"], ""))),
    );
    for (shell, name) in [("bash", "fy-tool.bash"), ("zsh", "_fy-tool"), ("fish", "fy-tool.fish")] {
        files.push((format!("completions/{name}"), output(&["--print-completions", shell], "")));
    }
    let script = |mode: &str| format!("#!/bin/sh\nexec \"${{0%/*}}/fy-tool\" --{mode} \"$@\"\n");
    files.extend(MODES.map(|mode| (format!("packaging/wheel/scripts/fy-{mode}"), script(mode))));
    for (name, content) in files {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(&name);
        if std::env::var_os("REGENERATE").is_some() {
            fs::write(&path, &content).unwrap();
        }
        assert!(
            fs::read_to_string(path).unwrap() == content,
            "{name} is stale: run `REGENERATE=1 cargo test --test cli`"
        );
    }
}
